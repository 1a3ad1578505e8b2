"""The one exception that bad input raises."""


class HandbookError(ValueError):
    """Bad input. The message names the cause and the fix.

    Parameters
    ----------
    message : str
        The cause and the fix.
    argument : str, optional
        The name of the input at fault, where there is one, so that a calculator can put the message beside
        the right control. It is kept as the attribute ``argument``.
    """

    def __init__(self, message: str, argument: str | None = None) -> None:
        super().__init__(message)
        self.argument = argument

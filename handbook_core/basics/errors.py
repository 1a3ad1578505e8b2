"""The one exception that bad input raises."""


class HandbookError(ValueError):
    """The error that is raised for invalid input. Its message says what is wrong and how to correct it.

    Parameters
    ----------
    message : str
        What is wrong, and how to correct it.
    argument : str, optional
        The name of the input that is wrong, if there is one, so that a calculator can show the message beside
        the right control. It is kept as the attribute ``argument``.
    """

    def __init__(self, message: str, argument: str | None = None) -> None:
        super().__init__(message)
        self.argument = argument

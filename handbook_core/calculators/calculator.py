"""A calculator: typed inputs and a pure function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from handbook_core.basics.errors import HandbookError
from handbook_core.calculators.inputs import Files, Input, Text, named_as_given
from handbook_core.calculators.result import Result
from handbook_core.calculators.snippet import Snippet


class Preset(NamedTuple):
    """Example values that the user loads with one click. All the other inputs return to their defaults.

    Attributes
    ----------
    label : str
        The words on its button.
    values : mapping of str to object
        Numbers or typed text, by the input's key.
    """

    label: str
    values: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Calculator:
    """An interactive calculation: its inputs, and the function that computes its result.

    Attributes
    ----------
    title : str
        The title, which is the question that the calculator answers.
    inputs : sequence of Number, Choice, Toggle, Text or Files
        The controls, in the order shown.
    compute : callable
        Takes one keyword argument for each input, named by its key and in its unit, and returns a `Result`.
    presets : sequence of Preset
        One-click examples.
    slow : bool
        Whether a calculation can take seconds. If so, the book runs it in a way that lets the user stop it.
    python : str, callable or None
        The source of the code that "Show as Python" displays. It is a template for `Snippet.add`, or a
        function that takes a `Snippet` and adds the lines itself.
    """

    title: str
    inputs: Sequence[Input]
    compute: Callable[..., Result]
    presets: Sequence[Preset] = ()
    slow: bool = False
    python: str | Callable[[Snippet], None] | None = None

    def run(self, **given: object) -> Result:
        """Compute the result.

        Some inputs apply only when another input has a certain value. Changing an input that does not apply
        raises an error.

        Parameters
        ----------
        **given : object
            Numbers or typed text, by the input's key. Inputs that are not given take their defaults.

        Returns
        -------
        Result
            The result. If information is still missing, so that the result has ``needs``, an error is raised
            instead.
        """
        return self.attempt(given).refuse_needs()

    def attempt(self, given: Mapping[str, object]) -> Result:
        """The same as `run`, except that a result that still has ``needs`` is returned, with no error.

        Parameters
        ----------
        given : mapping of str to object
            Numbers or typed text, by the input's key. Inputs that are not given take their defaults.

        Returns
        -------
        Result
            The answer, or what was read and what is still needed.
        """
        values, errors = self.read(given)
        for key, message in errors.items():
            raise HandbookError(f"{key}: {message}", key)
        for item in self.unused_inputs(values):
            if item.key in given and not _is_default(item, given[item.key]):
                message = f"It applies only when {item.condition}. Change that, or leave {item.key} out."
                raise HandbookError(f"{item.key}: {message}", item.key)
        return self.compute(**values)

    def as_python(self, given: Mapping[str, object], result: Result | None = None) -> str:
        """A short program that gets the same answer from the public functions of ``handbook_core``.

        Parameters
        ----------
        given : mapping of str to object
            Numbers or typed text, by the input's key. Inputs that are not given take their defaults.
        result : Result, optional
            The result for these inputs, if you have it. Otherwise it is computed, which checks them.

        Returns
        -------
        str
            Python code that prints the first answer and any verdict. If the result still has ``needs``, the
            code only reads the files.
        """
        if self.python is None:
            raise HandbookError("This calculator cannot be shown as Python: it declares no `python`.")
        values, _ = self.read(given)
        files = [item for item in self.inputs if isinstance(item, Files) and values[item.key]]
        values |= {item.key: named_as_given(given[item.key], values[item.key]) for item in files}
        code = Snippet(values, result or self.attempt(given))
        if files:
            code.add("# Files are opened by name, from the folder where this runs.")
        if isinstance(self.python, str):
            code.add(self.python)
        else:
            self.python(code)
        return str(code)

    def deciding_defaults(self, given: Mapping[str, object]) -> list[Input]:
        """The inputs that were not given, and whose default value affects the verdict or an answer.

        To find them, the calculation is repeated with other values of each input. If the calculator is slow
        or reads files, it is not repeated, and every default is assumed to have an effect.

        Parameters
        ----------
        given : mapping of str to object
            Numbers or typed text, by the input's key. Inputs that are not given take their defaults.

        Returns
        -------
        list
            Those inputs, in the order declared.
        """
        values, _ = self.read(given)
        unused = self.unused_inputs(values)
        assumed = [
            item
            for item in self.inputs
            if item.key not in given and item not in unused and item.other_values()
        ]
        if self.slow or any(isinstance(item, Files) and values[item.key] for item in self.inputs):
            return assumed
        answers = repr(self.compute(**values))

        def changes_them(item: Input, value: object) -> bool:
            try:
                return repr(self.compute(**self.read({**given, item.key: value})[0])) != answers
            except HandbookError:
                # A text that cannot be left empty is in use.
                return isinstance(item, Text)

        return [item for item in assumed if any(changes_them(item, value) for value in item.other_values())]

    def read(self, given: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, str]]:
        """Read the inputs without computing.

        Parameters
        ----------
        given : mapping of str to object
            Numbers or typed text, by the input's key. Inputs that are not given take their defaults.

        Returns
        -------
        values : dict of str to object
            Every input's value, in its unit.
        errors : dict of str to str
            A message for each key that could not be read.
        """
        values: dict[str, Any] = {item.key: item.default for item in self.inputs}
        errors = {
            key: f"There is no such input; use {', '.join(values)}." for key in given if key not in values
        }
        for item in self.inputs:
            if item.key in given:
                try:
                    values[item.key] = item.read(given[item.key])
                except HandbookError as error:
                    errors[item.key] = str(error)
        for item in self.unused_inputs(values):
            values[item.key] = item.default
            errors.pop(item.key, None)
        return values, errors

    def unused_inputs(self, values: Mapping[str, object]) -> list[Input]:
        """The inputs that do not apply, because of the values of the other inputs.

        Parameters
        ----------
        values : mapping of str to object
            Every input's value, as `read` gives them.

        Returns
        -------
        list
            The inputs whose ``only_when`` is not met.
        """
        return [
            item
            for item in self.inputs
            if any(values[key] not in wanted for key, wanted in item.only_when.items())
        ]

    def input_blamed_for(self, error: HandbookError) -> str | None:
        """The key of the input that an error is about.

        For example, an error about the argument ``power_w`` belongs to the input ``power``.

        Parameters
        ----------
        error : HandbookError
            An error that ``compute`` raised.

        Returns
        -------
        str or None
            The key, or None if the error names no input.
        """
        keys = [item.key for item in self.inputs if f"{error.argument}_".startswith(f"{item.key}_")]
        return max(keys, key=len, default=None)


def _is_default(item: Input, given: object) -> bool:
    try:
        return bool(item.read(given) == item.default)
    except HandbookError:
        return False

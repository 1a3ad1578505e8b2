"""A calculator's "Show as Python": lines of public API, with the reader's values put in."""

import re
from collections.abc import Mapping
from textwrap import dedent
from typing import Any

from handbook_core.calculators._source import imports_for, literal, wrapped
from handbook_core.calculators.result import Result

_VALUE = re.compile(r"\$\??(\w+)")
_OPTIONAL_ARGUMENT = re.compile(r"\w+=\$\?(\w+)(?:, )?")


class Snippet:
    """Builds the Python program that reproduces a calculator's result.

    If ``code`` is a snippet, ``code["erp"]`` is the value of the input ``erp``, and ``str(code)`` is the
    program, with its imports.

    Parameters
    ----------
    values : mapping of str to object
        Each input's value by its key, in the input's unit.
    result : Result
        The calculator's result for those values.
    """

    def __init__(self, values: Mapping[str, Any], result: Result) -> None:
        self.result = result
        self._values = values
        self._lines: list[str] = []

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def add(self, template: str, /, **more: object) -> None:
        """Add lines of code.

        Parameters
        ----------
        template : str
            Python code without imports. ``$erp`` is replaced by the value of ``erp``. An argument written
            ``name=$?erp`` is left out when that value is None, False or empty. Never insert a value in any
            other way, because this replacement is what prevents a user's text from being run as code.
        **more : object
            Further values for these lines: numbers, text, files, and lists or tuples of them.
        """
        values = {**self._values, **more}
        text = _one_line_each(dedent(template).removeprefix("\n").rstrip())
        text = _OPTIONAL_ARGUMENT.sub(lambda found: "" if _is_unset(values[found[1]]) else found[0], text)
        text = _VALUE.sub(lambda found: literal(values[found[1]]), text.replace(", )", ")"))
        self._lines += text.split("\n")

    def __str__(self) -> str:
        body = "".join(f"{part}\n" for line in self._lines for part in wrapped(line))
        return imports_for(body) + body


def _one_line_each(template: str) -> str:
    """Where a statement must break depends on the values, so the template's own breaks are undone."""
    template = re.sub(r"(?<=[(\[])\n\s*|,?\n\s*(?=[)\]])", "", template)
    return re.sub(r",\n\s*", ", ", template)


def _is_unset(value: object) -> bool:
    return value is None or value is False or (isinstance(value, str | tuple | list) and not value)

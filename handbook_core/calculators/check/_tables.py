"""Reading corrections and limit lines, of which a file may hold several."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from handbook_core.basics import HandbookError, LimitLine, Reference, UserFile

_Read = TypeVar("_Read")


class TableChoice:
    """One name for all the files: each that has a table or column of that name gives it."""

    def __init__(self, name: str | None, encoding: str | None) -> None:
        self._name, self._encoding, self.is_used = name or None, encoding or None, False

    def read(self, reader: Callable[..., _Read], file: UserFile, **options: Any) -> _Read:
        try:
            if self._name:
                found = reader(file, column=self._name, encoding=self._encoding, **options)
                self.is_used = True
                return found
        except HandbookError as error:
            if error.argument != "column":
                raise
        try:
            return reader(file, encoding=self._encoding, **options)
        except HandbookError as error:
            if error.argument != "column":
                raise
            raise HandbookError(f"{error} Name it with --table.", "table") from None

    def refuse_if_unused(self) -> None:
        if self._name and not self.is_used:
            raise HandbookError(
                f"No correction or limit file has “{self._name}”; leave out --table.", "table"
            )


def are_in_dbc(lines: Sequence[LimitLine]) -> bool:
    return any(segment.reference is Reference.CARRIER for line in lines for segment in line.segments)

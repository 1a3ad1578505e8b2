"""What a calculator returns: plain data that any view can show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from handbook_core.basics.citations import Citation
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.calculators.chart import Chart


class Answer(NamedTuple):
    """A headline value: a number with its unit, or words where there is no number."""

    label: str
    value: float | str
    unit: str = ""
    detail: str = ""
    digits: int = 4

    @property
    def text(self) -> str:
        """The value as it is shown."""
        return (
            self.value if isinstance(self.value, str) else format_quantity(self.value, self.unit, self.digits)
        )


class Step(NamedTuple):
    """One line of working, in plain Unicode with the numbers put in: ``E = 7 × √2 / 1 = 9.9 V/m``."""

    label: str
    text: str


class Download(NamedTuple):
    """A text file that the user can save."""

    label: str
    filename: str
    text: str


class Need(NamedTuple):
    """Something that the user must still give, and the key of the input that takes it."""

    key: str
    text: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """Shown in this order: verdict, answers, warnings, charts, tables, working, sources."""

    answers: Sequence[Answer]
    charts: Sequence[Chart]
    working: Sequence[Step]
    sources: Sequence[Citation]
    verdict: Verdict | None = None
    summary: str = ""
    """One sentence that says what the answer means, or gives the verdict's reason."""
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    downloads: Sequence[Download] = ()
    scope: str = ""
    """Words that limit the verdict, and are shown with it: "over the measured range only"."""
    needs: Sequence[Need] = ()
    """While there are any, the result shows only what was read, and is no answer."""
    subject: Sequence[Step] = ()
    """What was tested, and against what. A report opens with it."""
    sign_off: Sequence[Step] = ()
    """A report's fields. One with no text is left to be filled in."""

    def refuse_needs(self) -> "Result":
        """The result itself, or an error that names everything it still needs."""
        if self.needs:
            raise HandbookError(" ".join(f"{key}: {text}" for key, text in self.needs), self.needs[0].key)
        return self

    def __repr__(self) -> str:
        lines = [f"Verdict: {self.verdict} {self.scope}".strip()] if self.verdict else []
        lines += [f"Needed: {need.text}" for need in self.needs]
        return "\n".join(lines + [f"{answer.label}: {answer.text}" for answer in self.answers])

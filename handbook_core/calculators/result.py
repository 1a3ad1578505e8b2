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
    """One of the main values of a result: a number with its unit, or words where there is no number.

    Attributes
    ----------
    label : str
        The name of the value.
    value : float or str
        The number, in ``unit``, or the words.
    unit : str
        Empty for words and for a plain number.
    detail : str
        A few words that are shown under it.
    digits : int
        The significant digits to show.
    """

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
    """One step of a calculation, as plain text with the numbers in it: ``E = 7 × √2 / 1 = 9.9 V/m``.

    Attributes
    ----------
    label : str
        The name of what the step calculates.
    text : str
        The line itself.
    """

    label: str
    text: str


class Download(NamedTuple):
    """A text file that the user can save.

    Attributes
    ----------
    label : str
        The words on its button.
    filename : str
        The name that it is saved under.
    text : str
        Its contents.
    """

    label: str
    filename: str
    text: str


class Need(NamedTuple):
    """Information that the user must still give before the result can be computed.

    Attributes
    ----------
    key : str
        The key of the input in which to give it.
    text : str
        The question to ask.
    """

    key: str
    text: str


class Link(NamedTuple):
    """A link to another page of the book, where the user can continue.

    Attributes
    ----------
    label : str
        The words to click.
    address : str
        The address, relative to a chapter's page. A query string sets a calculator's inputs, as in
        ``?k49-field.erp=2``.
    """

    label: str
    address: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The result of a calculator.

    It is shown in this order: verdict, answers, warnings, charts, tables, working, sources.

    Attributes
    ----------
    answers : sequence of Answer
        The main values, with the most important first.
    charts : sequence of Chart
        The first is shown beside the controls.
    working : sequence of Step
        The steps by which the answers were calculated.
    sources : sequence of Citation
        The clauses that were applied.
    verdict : Verdict or None
        The verdict. None if the calculator compares nothing with a limit.
    summary : str
        One sentence that says what the answer means, or gives the verdict's reason.
    warnings : sequence of str
        Reasons why the answers may be less reliable.
    tables : sequence of Table
        Further values.
    downloads : sequence of Download
        Files that the user can save.
    scope : str
        Words that restrict the verdict and are shown with it, such as "over the measured range only".
    needs : sequence of Need
        Information that the user must still give. If there is any, the result only shows what was read, and
        is not yet an answer.
    subject : sequence of Step
        What was tested, and which limits it was compared with. A report starts with this.
    sign_off : sequence of Step
        The fields at the end of a report, such as the date and the signature. A field with no text is left
        blank for the user to fill in.
    links : sequence of Link
        Links to pages where the user can continue. They are shown under the answers.
    """

    answers: Sequence[Answer]
    charts: Sequence[Chart]
    working: Sequence[Step]
    sources: Sequence[Citation]
    verdict: Verdict | None = None
    summary: str = ""
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    downloads: Sequence[Download] = ()
    scope: str = ""
    needs: Sequence[Need] = ()
    subject: Sequence[Step] = ()
    sign_off: Sequence[Step] = ()
    links: Sequence[Link] = ()

    def refuse_needs(self) -> "Result":
        """Raise an error that names everything the result still needs, if it needs anything.

        Returns
        -------
        Result
            The result itself.
        """
        if self.needs:
            raise HandbookError(" ".join(f"{key}: {text}" for key, text in self.needs), self.needs[0].key)
        return self

    def __repr__(self) -> str:
        lines = [f"Verdict: {self.verdict} {self.scope}".strip()] if self.verdict else []
        lines += [f"Needed: {need.text}" for need in self.needs]
        return "\n".join(lines + [f"{answer.label}: {answer.text}" for answer in self.answers])

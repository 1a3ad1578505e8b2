"""One exercise with its numbers drawn, and the marking of an answer to it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity, parse_quantity
from handbook_core.calculators.result import Step

TEN_LOG_FOR_TWENTY = (
    "Check the logarithm: a field, voltage or distance takes 20 log, and a power takes 10 log."
)
ERP_FOR_EIRP = f"Check the reference antenna: e.i.r.p. is {DIPOLE_GAIN_DBI} dB above e.r.p."
DBW_FOR_DBM = "Your answer differs by 30 dB: check dBW against dBm. 0 dBW is 30 dBm."
STRICTER_OPTION = "You took the stricter option. The table asks for the less strict one."
_NUMBER_AND_NEXT_WORD = re.compile(r"(?<![\w.])([−-]?\d+(?:\.\d+)?)(?=( ?[^\s,;:]*))")


class Slip(NamedTuple):
    """The wrong answer that a common mistake gives, and the hint to show for it.

    Attributes
    ----------
    value : float
        The wrong answer, in the problem's unit.
    hint : str
        What to tell a student who gives it.
    """

    value: float
    hint: str


class Feedback(NamedTuple):
    """Whether an answer is right, and what to tell the student.

    Attributes
    ----------
    correct : bool
        Whether the answer is right.
    message : str
        The right answer, a hint, or why the text could not be read.
    """

    correct: bool
    message: str


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A question with one numeric answer.

    Attributes
    ----------
    title : str
        The heading.
    question : str
        The question, with its numbers.
    answer : float
        The right answer, in ``unit``.
    unit : str
        The answer's unit.
    solution : sequence of Step
        The steps of the worked solution.
    slips : sequence of Slip
        The common mistakes, each with its hint.
    tolerance : float or None
        The largest difference from ``answer`` that is still accepted as right, in ``unit``. By default it is
        0.2 for an answer in decibels, and 2 % of any other answer.
    """

    title: str
    question: str
    answer: float
    unit: str
    solution: Sequence[Step]
    slips: Sequence[Slip] = ()
    tolerance: float | None = None

    @property
    def margin(self) -> float:
        """The largest difference from ``answer`` that is still accepted as right, in ``unit``."""
        if self.tolerance is not None:
            return self.tolerance
        return 0.2 if self.unit.startswith("dB") else 0.02 * abs(self.answer)

    @property
    def answer_text(self) -> str:
        """The answer as it is written in the solution's last step, so that an answer key shows one value."""
        if written := self._right_values_in_last_step():
            in_own_unit = [text for text in written if text.endswith(f" {self.unit}")]
            return min(reversed(in_own_unit or written), key=lambda text: abs(self._read(text) - self.answer))
        needed = math.log10(abs(self.answer) / self.margin) + 2 if self.answer and self.margin else 0
        digits = 4 if self.unit.startswith("dB") else max(4, math.ceil(needed))
        return format_quantity(self.answer, self.unit, digits)

    def check(self, typed: str) -> Feedback:
        """Check a student's answer.

        Parameters
        ----------
        typed : str
            The answer, in any unit of the right quantity. A number without a unit is assumed to be in
            ``unit``. A level below the carrier may have either sign: "49 dBc" and "−49 dBc" are the same
            answer.

        Returns
        -------
        Feedback
            Whether it is right, and what to tell the student.
        """
        try:
            value = self._read(typed)
        except HandbookError as error:
            return Feedback(False, str(error))
        if abs(value - self.answer) <= self.margin:
            return Feedback(True, f"Right: {self.answer_text}.")
        for slip in (*self.slips, *self._unit_slips()):
            scale = (
                1
                if self.unit.startswith("dB") or self.tolerance is not None
                else abs(slip.value / self.answer)
            )
            if abs(value - slip.value) <= self.margin * scale:
                return Feedback(False, slip.hint)
        side = "high" if value > self.answer else "low"
        return Feedback(False, f"Not correct: {format_quantity(value, self.unit, 6)} is too {side}.")

    def _read(self, typed: str) -> float:
        value = parse_quantity(typed, self.unit)
        is_below_carrier = self.unit == "dBc" or (self.unit == "dB" and typed.strip().lower().endswith("dbc"))
        return math.copysign(value, self.answer) if is_below_carrier else value

    def _right_values_in_last_step(self) -> list[str]:
        right = []
        for number, word in _NUMBER_AND_NEXT_WORD.findall(self.solution[-1].text if self.solution else ""):
            text = number + word.removesuffix(".") * bool(self.unit)
            with suppress(HandbookError):
                if (text != number or not self.unit) and abs(self._read(text) - self.answer) <= self.margin:
                    right.append(text)
        return right

    def _unit_slips(self) -> list[Slip]:
        slips = []
        number, _, unit = self.answer_text.partition(" ")
        if unit and unit != self.unit:
            hint = f"A number without a unit is read in {self.unit}. If you mean {unit}, type that unit too."
            slips.append(Slip(self._read(number), hint))
        if self.unit in ("dBm", "dBW"):
            slips += [Slip(self.answer + offset_db, DBW_FOR_DBM) for offset_db in (-30, 30)]
        return slips

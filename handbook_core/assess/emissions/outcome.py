"""The outcome of checking a measurement."""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from handbook_core.assess.emissions.coverage import spans_text
from handbook_core.assess.emissions.findings import Emission
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.correction import Correction
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Requirement, limit_name
from handbook_core.basics.table import Table
from handbook_core.basics.trace import Trace
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329 import Transmitter

_LINE_WIDTH = 76


class JudgedTrace(NamedTuple):
    """A trace in its limit's unit, NaN wherever it was not judged or another limit's unit holds."""

    name: str
    unit: str
    frequency_hz: FloatArray
    corrected: FloatArray
    """The readings with their corrections, in the analyser's own bandwidth. The carrier is included."""
    level: FloatArray
    """The same in the reference bandwidth."""
    is_swept: bool
    """False for a list of peaks."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EmissionsCheck:
    """A verdict for the span that was measured, with all that it rests on."""

    verdict: Verdict
    emissions: tuple[Emission, ...]
    """Worst first: failures, then doubts, then passes, each in order of margin. At most 200."""
    unmeasured_hz: tuple[tuple[float, float], ...]
    """The parts of the required range that the verdict says nothing about."""
    measure_again: tuple[str, ...]
    """What the files could not settle, and how to settle it."""
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    limit: LimitLine
    transmitter: Transmitter | None
    traces: tuple[Trace, ...]
    corrections: tuple[Correction, ...]
    judged: tuple[JudgedTrace, ...]
    requirement: Requirement | None = None
    """All that was applied. ``limit`` is its main line."""

    def __repr__(self) -> str:
        return textwrap.fill(f"{self.verdict.capitalize()}. {self.headline}", _LINE_WIDTH)

    @property
    def worst_margin_db(self) -> float | None:
        """The margin of the emission that decides the verdict; positive is under the limit."""
        return self.emissions[0].margin_db if self.emissions else None

    @property
    def worst_frequency_hz(self) -> float | None:
        """Where that emission lies. None if no point could be judged."""
        return self.emissions[0].frequency_hz if self.emissions else None

    @property
    def headline(self) -> str:
        """The verdict's reason, and what was not measured."""
        whose = "Table 1's range" if self.transmitter else "the limit's range"
        if self.unmeasured_hz:
            extent = f"Not measured in {whose}: {spans_text(self.unmeasured_hz)}."
        else:
            extent = f"The whole of {whose} was measured." if self.emissions else ""
        return f"{self._reason()} {extent}".strip()

    def table(self, most_rows: int = 20) -> Table:
        """The worst emissions, in order of frequency."""
        rows = [
            (
                format_quantity(emission.frequency_hz, "Hz", 7),
                emission.kind,
                _level_text(emission),
                format_quantity(emission.limit, emission.unit),
                format_quantity(emission.reference_bandwidth_hz, "Hz")
                if emission.reference_bandwidth_hz
                else None,
                format_quantity(emission.margin_db, "dB"),
                str(emission.verdict),
            )
            for emission in sorted(self.emissions[:most_rows], key=lambda emission: emission.frequency_hz)
        ]
        title = "Emissions" if len(self.emissions) <= most_rows else f"The {most_rows} worst emissions"
        return Table(title, ["Frequency", "What", "Level", "Limit", "In", "Margin", "Verdict"], rows)

    def _reason(self) -> str:
        if not self.emissions:
            return "No point of the measurement lies where there is a limit."
        worst = self.emissions[0]
        what = (
            "The noise"
            if worst.is_noise
            else f"Harmonic {worst.harmonic}"
            if worst.harmonic
            else "An emission"
        )
        where = f"{what} at {format_quantity(worst.frequency_hz, 'Hz', 7)}"
        size, limit = format_quantity(abs(worst.margin_db), "dB"), self._limit_name(worst)
        if worst.verdict is Verdict.FAIL:
            up_to = "up to " if worst.level - (worst.least_level or worst.level) > 1 else ""
            return f"{where} is {up_to}{size} over the {limit}."
        if worst.verdict is Verdict.INCONCLUSIVE:
            side = "under" if worst.margin_db >= 0 else "over"
            return f"{where} reads {size} {side} the {limit}, but the measurement cannot settle it."
        if self.verdict is Verdict.INCONCLUSIVE:
            return "What could be judged is under the limit, but part of the measurement could not be."
        return f"{where} comes nearest, {size} under the {limit}."

    def _limit_name(self, emission: Emission) -> str:
        limits = (self.requirement or Requirement.of(self.limit)).limits_at(emission.frequency_hz)
        own = min(limits, key=lambda limit: abs((limit.level or 0) - emission.limit), default=None)
        return limit_name(own, limits) if own else "limit"


def _level_text(emission: Emission) -> str:
    text = format_quantity(emission.level, emission.unit)
    if (
        emission.verdict is Verdict.PASS
        or emission.least_level is None
        or emission.level - emission.least_level < 0.5
    ):
        return text
    return f"{format_quantity(emission.least_level, 'dB').removesuffix(' dB')} to {text}"

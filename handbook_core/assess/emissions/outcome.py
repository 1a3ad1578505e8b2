"""The outcome of checking a measurement."""

import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from handbook_core.assess.emissions.coverage import spans_text
from handbook_core.assess.emissions.findings import Emission
from handbook_core.assess.emissions.harmonics import orders_text
from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.correction import Correction
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.reference import DBC, EIRP_DBM, ERP_DBM, level_in
from handbook_core.basics.requirement import Requirement, scope_of_a_pass
from handbook_core.basics.summary import Summary
from handbook_core.basics.table import Column, Table
from handbook_core.basics.trace import Trace
from handbook_core.basics.units import format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329 import Transmitter

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_LINE_WIDTH = 76


class JudgedTrace(NamedTuple):
    """A trace after its corrections, converted to the unit of its limit.

    Both arrays of levels are NaN wherever the limit is in another unit.

    Attributes
    ----------
    name : str
        The trace's name.
    unit : str
        The limit's unit.
    frequency_hz : array
        The frequencies, in Hz.
    corrected : array
        The readings with their corrections, in the analyser's resolution bandwidth. The carrier is included.
    level : array
        The corrected readings, converted to the limit's reference bandwidth. It is NaN at every point that
        was not compared with the limit.
    is_swept : bool
        Whether the points form a sweep. False for a list of peaks.
    """

    name: str
    unit: str
    frequency_hz: FloatArray
    corrected: FloatArray
    level: FloatArray
    is_swept: bool


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EmissionsCheck:
    """The verdict for the span that was measured, with the data and the assumptions that it is based on.

    Attributes
    ----------
    verdict : Verdict
        Pass, fail or inconclusive.
    emissions : tuple of Emission
        At most 200 emissions. Those that fail come first, then the inconclusive ones, then those that pass.
        Within each group, the lowest margin comes first.
    unmeasured_hz : tuple
        The parts of the required frequency range that the verdict does not cover, each as (start, stop) in
        Hz.
    measure_again : tuple of str
        What could not be decided from the files, and what to measure in order to decide it.
    warnings : tuple of str
        Conditions that you must check before you rely on the verdict.
    assumptions : tuple of str
        What was assumed about the files and the set-up.
    limit : LimitLine
        The main limit line of ``requirement``.
    transmitter : Transmitter or None
        The transmitter, if the limit was calculated for a transmitter from SM.329. Otherwise None.
    traces : tuple of Trace
        The traces that were judged.
    corrections : tuple of Correction
        The corrections that were applied.
    judged : tuple of JudgedTrace
        The traces with their corrections, for drawing beside ``limit``.
    requirement : Requirement or None
        All the limit lines and conditions that were applied. ``limit`` is its main line.
    reason : str
        The reason for the verdict, in words.
    missed_harmonics : tuple of int
        The numbers of the low-order harmonics that have a limit but were not measured.
    carrier_dbm : float or None
        The carrier level that values in dBc are relative to, in dBm. It is the measured level if that can be
        used, and otherwise the stated power. None if the carrier is not known as a power.
    carrier_confirmed : bool
        Whether the carrier was found in a trace, at its stated power.
    uncertainty : str
        The uncertainty that was given, and its decision rule.
    ambient : tuple of Trace
        The traces that were taken with the device off.
    sources : tuple of Citation
        The clauses that give the limits and the method.
    """

    verdict: Verdict
    emissions: tuple[Emission, ...]
    unmeasured_hz: tuple[tuple[float, float], ...]
    measure_again: tuple[str, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    limit: LimitLine
    transmitter: Transmitter | None
    traces: tuple[Trace, ...]
    corrections: tuple[Correction, ...]
    judged: tuple[JudgedTrace, ...]
    requirement: Requirement | None = None
    reason: str = ""
    missed_harmonics: tuple[int, ...] = ()
    carrier_dbm: float | None = None
    carrier_confirmed: bool = False
    uncertainty: str = ""
    ambient: tuple[Trace, ...] = ()
    sources: tuple[Citation, ...] = ()

    def __str__(self) -> str:
        verdict = "" if self.scope else f"{self.verdict.capitalize()}. "
        return textwrap.fill(verdict + self.headline, _LINE_WIDTH)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        warnings = [*self.measure_again, *self.warnings]
        return Summary(str(self), warnings, self.sources, [self.table()], self.assumptions)

    @property
    def complete(self) -> bool:
        """Whether the verdict covers the whole of the required range."""
        return bool(self.emissions) and not self.unmeasured_hz

    @property
    def scope(self) -> str:
        """The words that must follow "pass" when the pass has a restriction. Otherwise it is empty.

        For example, only part of the range was measured, or the limits come from one second-hand source.
        """
        if self.verdict is not Verdict.PASS:
            return ""
        missed = f", which misses {orders_text(self.missed_harmonics)}" if self.missed_harmonics else " only"
        extent = "" if self.complete else f"over the measured range{missed}"
        return ", ".join(filter(None, (extent, scope_of_a_pass(self.requirement, self.sources))))

    @property
    def measure_again_hz(self) -> tuple[float, ...]:
        """The frequencies in Hz of the emissions whose verdict is inconclusive, in rising order."""
        doubtful = (each for each in self.emissions if each.verdict is Verdict.INCONCLUSIVE)
        return tuple(sorted(each.frequency_hz for each in doubtful if not each.is_noise))

    @property
    def worst_margin_db(self) -> float | None:
        """The margin in dB of the emission that decides the verdict. It is positive under the limit."""
        return self.emissions[0].margin_db if self.emissions else None

    @property
    def worst_frequency_hz(self) -> float | None:
        """The frequency in Hz of the emission that decides the verdict. None if no point was judged."""
        return self.emissions[0].frequency_hz if self.emissions else None

    @property
    def headline(self) -> str:
        """The verdict's reason, and what was not measured."""
        whose = "the required range" if self.transmitter else "the limit's range"
        if self.unmeasured_hz:
            extent = f"Not measured in {whose}: {spans_text(self.unmeasured_hz)}."
        else:
            extent = f"The whole of {whose} was measured." if self.emissions else ""
        basis = self.requirement.basis if self.requirement else ""
        return " ".join(filter(None, (self.scope and f"Pass {self.scope}.", self.reason, extent, basis)))

    def table(self, most_rows: int = 20) -> Table:
        """The worst emissions, in order of frequency.

        Parameters
        ----------
        most_rows : int, optional
            How many emissions to list at most.

        Returns
        -------
        Table
            A row for each emission, with its level, limit, margin and verdict.
        """
        rows = [
            (
                format_quantity(emission.frequency_hz, "Hz", 7),
                emission.kind,
                _level_text(emission),
                self._dbc_text(emission),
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
        kind, bandwidth = Column("What", "Kind"), Column("In", "Bandwidth")
        columns = ["Frequency", kind, "Level", "dBc", "Limit", bandwidth, "Margin", "Verdict"]
        table = Table(title, columns, rows)
        return table if any(row[3] for row in rows) else table.without("dBc")

    def dbc(self, emission: Emission) -> float | None:
        """An emission's level minus the carrier's level.

        Parameters
        ----------
        emission : Emission
            One of ``emissions``.

        Returns
        -------
        float or None
            The level in dBc, which is negative below the carrier. None if the emission or the carrier is not
            known as a power.
        """
        if emission.unit == DBC:
            return emission.level
        if self.carrier_dbm is None or emission.unit not in ("dBm", EIRP_DBM, ERP_DBM):
            return None
        return level_in(emission.level, emission.unit, DBC, self.carrier_dbm)

    def _dbc_text(self, emission: Emission) -> str | None:
        dbc = self.dbc(emission)
        return None if dbc is None else format_quantity(dbc, "dB", 3).removesuffix(" dB")

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the corrected readings against the limit, with each emission marked by its verdict.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The emissions, worst first.

        The rows do not say what was not measured: read ``verdict`` and ``scope`` for that.

        Returns
        -------
        pandas.DataFrame
            One row for each emission, with its frequency in Hz, its verdict, its margin in dB and its level.
            Levels in different units are in separate columns.
        """
        return bridge.to_frame(self)


def _level_text(emission: Emission) -> str:
    text = format_quantity(emission.level, emission.unit)
    if (
        emission.verdict is Verdict.PASS
        or emission.least_level is None
        or emission.level - emission.least_level < 0.5
    ):
        return text
    return f"{format_quantity(emission.least_level, 'dB').removesuffix(' dB')} to {text}"

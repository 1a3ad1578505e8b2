"""A set of exposure limits, and the level that it allows at a frequency or across a band."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, one_of, positive, single, unwrap
from handbook_core.basics.citations import Citation, cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.companions.exposure.documents import (
    FCC,
    ICNIRP_2020_SUMS,
    LEVEL_SOURCES,
    SAFETY_CODE_6_SAR,
    SAFETY_CODE_6_SUMS,
    SAR_SOURCES,
)

QUANTITIES = {"E": "V/m", "H": "A/m", "S": "W/m²"}
_DENSITY_PER_SQUARED_FIELD = {"E": 1 / FREE_SPACE_IMPEDANCE_OHM, "H": FREE_SPACE_IMPEDANCE_OHM}


def plane_wave_density(quantity: str, value: FloatArray) -> FloatArray:
    return value if quantity == "S" else value**2 * _DENSITY_PER_SQUARED_FIELD[quantity]


def plane_wave_value(quantity: str, density: FloatArray) -> FloatArray:
    return density if quantity == "S" else np.sqrt(density / _DENSITY_PER_SQUARED_FIELD[quantity])


@cites(*LEVEL_SOURCES)
class Levels(NamedTuple):
    """The three columns of a table of reference levels.

    Attributes
    ----------
    electric : LimitLine
        The rms electric field E, in V/m.
    magnetic : LimitLine
        The rms magnetic field H, in A/m.
    power_density : LimitLine
        The power density S, in W/m².
    """

    electric: LimitLine
    magnetic: LimitLine
    power_density: LimitLine


def allowed_by(levels: Levels, quantity: str, frequency_hz: FloatArray) -> FloatArray:
    """A quantity's own column, else the strictest other one as a plane wave; infinite outside the table."""
    columns = {
        symbol: np.asarray(np.ma.filled(line.levels(frequency_hz), math.inf))
        for symbol, line in zip(QUANTITIES, levels, strict=True)
    }
    strictest = np.min([plane_wave_density(symbol, level) for symbol, level in columns.items()], axis=0)
    return np.where(np.isfinite(columns[quantity]), columns[quantity], plane_wave_value(quantity, strictest))


@cites(*SAR_SOURCES)
class SarLimits(NamedTuple):
    """The basic restrictions on the specific absorption rate (SAR).

    Local SAR is averaged over the mass of tissue that is stated here.

    Attributes
    ----------
    whole_body_w_per_kg : float
        The limit on the average over the whole body, in W/kg.
    head_and_trunk_w_per_kg : float
        The local limit in the head and trunk, in W/kg.
    limbs_w_per_kg : float
        The local limit in the limbs, in W/kg.
    head_and_trunk_mass_kg : float
        The mass that SAR in the head and trunk is averaged over, in kg.
    limbs_mass_kg : float
        The mass that SAR in the limbs is averaged over, in kg.
    source : Citation
        The document that sets them.
    """

    whole_body_w_per_kg: float
    head_and_trunk_w_per_kg: float
    limbs_w_per_kg: float
    head_and_trunk_mass_kg: float
    limbs_mass_kg: float
    source: Citation


@cites(*LEVEL_SOURCES)
class BandLimit(NamedTuple):
    """The lowest reference level in a band of frequencies.

    Attributes
    ----------
    level : float
        The level: in V/m for E, in A/m for H, or in W/m² for S.
    frequency_hz : float
        The lowest frequency at which the limit has this level, in Hz. If the limit has a step there, the
        level may apply on only one side of the step.
    """

    level: float
    frequency_hz: float


@cites(*LEVEL_SOURCES)
class LimitSet(NamedTuple):
    """One document's limits for the public or for workers. Get one from :func:`limit_set`.

    To check compliance, use :meth:`level` or :func:`total_exposure`, which apply every rule of the set. A
    value from ``reference`` alone can be too high. For example, at 1 MHz ICNIRP 2020 allows 300 V/m for
    heating, but only 83 V/m for nerve stimulation.

    Attributes
    ----------
    name : str
        The name that :func:`limit_set` accepts, such as ``"icnirp-1998-public"``.
    title : str
        The name that is shown in tables and reports.
    tier : str
        The group of people that the limits protect: ``"public"`` or ``"occupational"`` (workers).
    reference : Levels
        The main table of reference levels, as the document prints it.
    heating : Levels
        The levels for the heating sum. Each time-averaged field is divided by its level, and the squares of
        these ratios are added.
    stimulation : Levels or None
        The levels for the nerve stimulation sum. Each field, with no time averaging, is divided by its level,
        and these ratios are added without squaring. It is None if the document has no such levels.
    both_fields_up_to_hz : float
        Up to this frequency, in Hz, both E and H are needed to show compliance, unless the field is known to
        be a plane wave.
    averaging_rule : callable
        The averaging time in seconds, as a function of frequency in Hz.
    least_duty_rule : callable or None
        The smallest duty cycle that time averaging may use, as a function of frequency in Hz. This applies
        the document's limit on the field during a pulse. It is None if the set applies no such limit.
    sar : SarLimits or None
        The basic restrictions on SAR. It is None for Safety Code 6, because the handbook does not have those
        values.
    sources : tuple of Citation
        Where the levels come from, the main table first.
    sum_source : Citation
        Where the rule for adding several frequencies comes from.
    local : LimitSet or None
        ICNIRP 2020's levels for local exposure, which apply to the most exposed point of the body, averaged
        over 6 minutes. They must be met *in addition to* the whole-body levels. It is None for other
        documents.
    """

    name: str
    title: str
    tier: str
    reference: Levels
    heating: Levels
    stimulation: Levels | None
    both_fields_up_to_hz: float
    averaging_rule: Callable[[FloatArray], FloatArray]
    least_duty_rule: Callable[[FloatArray], FloatArray] | None
    sar: SarLimits | None
    sources: tuple[Citation, ...]
    sum_source: Citation
    local: "LimitSet | None" = None

    def __repr__(self) -> str:
        return f"LimitSet({self.name!r})"

    @property
    def span_hz(self) -> tuple[float, float]:
        """The lowest and highest frequencies that the set covers."""
        segments = self.reference.electric.segments
        return segments[0].start_hz, segments[-1].stop_hz

    @property
    def is_partial(self) -> bool:
        """Whether the handbook has only the set's levels and averaging times. This is true of Safety Code 6.

        The verdict is then inconclusive if a pass would depend on the document's rules for several
        frequencies, for pulses or for averaging over the body.
        """
        return self.sum_source == SAFETY_CODE_6_SUMS

    @property
    def is_fcc(self) -> bool:
        """Whether these are the FCC's limits.

        If so, the FCC's rules on warning signs apply. So does its rule that each licensee who causes more
        than 5 % of the limit shares the responsibility for compliance.
        """
        return FCC in self.sources

    @property
    def restrictions_source(self) -> Citation:
        """The source of the basic restrictions. For Safety Code 6, it says that the handbook lacks them."""
        return self.sar.source if self.sar else SAFETY_CODE_6_SAR

    @property
    def one_field_needs_far_field(self) -> bool:
        """Whether both E and H are required in the radiating near field too, as in ICNIRP 2020."""
        return self.sum_source == ICNIRP_2020_SUMS

    @property
    def fields_may_add_up_to_hz(self) -> float:
        """The frequency, in Hz, up to which the heating sum may have to include the terms of both E and H.

        It is 0 if the sum uses only the larger of the two terms. No source confirms that ICNIRP 2020's
        whole-body sum adds both terms. So adding them can make a verdict inconclusive, but never causes a
        fail.
        """
        return self.both_fields_up_to_hz if self.sum_source == ICNIRP_2020_SUMS and self.local else 0.0

    def grade_notes(self, lowest_hz: float) -> list[str]:
        """A note on how reliable the handbook's source for these levels is, to show with a result.

        Parameters
        ----------
        lowest_hz : float
            The lowest frequency that the result uses, in Hz, within ``span_hz``.

        Returns
        -------
        list of str
            One sentence if ``is_partial`` is true, and otherwise an empty list.
        """
        if not self.is_partial:
            return []
        if single("lowest_hz", self.covered(lowest_hz, "lowest_hz")) <= self.both_fields_up_to_hz:
            return [
                "Up to 10 MHz the levels of Safety Code 6 (2015) are from one second-hand source: check them."
            ]
        return ["The power densities of Safety Code 6 (2015) are from two second-hand sources that agree."]

    def limits_both_fields(self, frequency_hz: float | FloatArray) -> bool:
        """Whether the table has levels for both E and H at all these frequencies.

        Both are needed to assess a place in the reactive near field.

        Parameters
        ----------
        frequency_hz : float or array
            The frequency in Hz, within ``span_hz``.

        Returns
        -------
        bool
            False if the table has only a power density at any of them.
        """
        return not np.ma.is_masked(self.reference.magnetic.levels(np.atleast_1d(self.covered(frequency_hz))))

    def covered(self, frequency_hz: object, argument: str = "frequency_hz") -> FloatArray:
        """Return the frequencies as floats. Raise ``HandbookError`` if any is outside the set's range.

        Parameters
        ----------
        frequency_hz : object
            The frequency in Hz, within ``span_hz``.
        argument : str, optional
            The name to use for the frequencies in the error message.

        Returns
        -------
        array
            The same frequencies, in Hz.
        """
        frequencies = np.asarray(positive(argument, frequency_hz))
        low, high = self.span_hz
        outside = frequencies[(frequencies < low) | (frequencies > high)]
        if outside.size:
            given, start, stop = (format_quantity(float(hz), "Hz", 9) for hz in (outside[0], low, high))
            raise HandbookError(
                f"{argument} has {given}, but {self.name} covers only {start} to {stop}. "
                "Check the frequency, or choose a set that covers it.",
                argument,
            )
        return frequencies

    def level(self, quantity: str, frequency_hz: Values) -> Values:
        """The highest field or power density that is allowed from one continuous source.

        The limits for both heating and nerve stimulation are applied. If the table has no value for the
        quantity at this frequency, the level is calculated for a plane wave from the strictest of the other
        quantities.

        Parameters
        ----------
        quantity : str
            ``"E"``, ``"H"`` or ``"S"``.
        frequency_hz : float or array
            The frequency in Hz, within ``span_hz``.

        Returns
        -------
        float or array
            The level: E in V/m rms, H in A/m rms or S in W/m².

        Examples
        --------
        >>> from handbook_core.companions.exposure import limit_set
        >>> limit_set("icnirp-1998-public").level("E", 900e6)
        41.25
        >>> limit_set("icnirp-2020-public").level("E", 1e6)
        83.0
        """
        one_of("quantity", quantity, QUANTITIES)
        frequencies = self.covered(frequency_hz)
        return unwrap(np.min([allowed_by(table, quantity, frequencies) for table in self._tables()], axis=0))

    def stimulation_level(self, quantity: str, frequency_hz: Values) -> Values:
        """The limit for nerve stimulation, which applies with no time averaging. :meth:`level` includes it.

        Parameters
        ----------
        quantity : str
            ``"E"``, ``"H"`` or ``"S"``.
        frequency_hz : float or array
            The frequency in Hz, within ``span_hz``.

        Returns
        -------
        float or array
            The level in V/m, A/m or W/m². It is infinite where the set has no limit for nerve stimulation.
        """
        one_of("quantity", quantity, QUANTITIES)
        frequencies = self.covered(frequency_hz)
        if self.stimulation is None:
            return unwrap(np.full(frequencies.shape, math.inf))
        return unwrap(allowed_by(self.stimulation, quantity, frequencies))

    def strictest(self, quantity: str, start_hz: float, stop_hz: float) -> BandLimit:
        """The lowest :meth:`level` in a band. Compare a broadband probe's reading with this value.

        Below 10 MHz, the rule for nerve stimulation adds the fields of several signals linearly. An rms probe
        reads less than that sum.

        Parameters
        ----------
        quantity : str
            ``"E"``, ``"H"`` or ``"S"``.
        start_hz : float
            The lowest frequency of the band in Hz, within ``span_hz``.
        stop_hz : float
            The highest frequency of the band in Hz, within ``span_hz`` and not below ``start_hz``.

        Returns
        -------
        BandLimit
            The level in V/m, A/m or W/m², with its frequency.

        Examples
        --------
        >>> from handbook_core.companions.exposure import limit_set
        >>> limit_set("icnirp-1998-public").strictest("E", 100e6, 3e9)
        BandLimit(level=27.5, frequency_hz=400000000.0)
        """
        candidates, levels = self._extremes(quantity, start_hz, stop_hz)
        lowest = int(np.argmin(levels))
        return BandLimit(float(f"{levels[lowest]:.12g}"), float(f"{candidates[lowest]:.12g}"))

    def laxest(self, quantity: str, start_hz: float, stop_hz: float) -> float:
        """The highest :meth:`level` in a band.

        Parameters
        ----------
        quantity : str
            ``"E"``, ``"H"`` or ``"S"``.
        start_hz : float
            The lowest frequency of the band in Hz, within ``span_hz``.
        stop_hz : float
            The highest frequency of the band in Hz, within ``span_hz`` and not below ``start_hz``.

        Returns
        -------
        float
            The level, in V/m, A/m or W/m².
        """
        return float(f"{self._extremes(quantity, start_hz, stop_hz)[1].max():.12g}")

    def averaging_time(self, frequency_hz: Values) -> Values:
        """The period over which S, E² or H² is averaged for heating.

        Parameters
        ----------
        frequency_hz : float or array
            The frequency in Hz, within ``span_hz``.

        Returns
        -------
        float or array
            The period in seconds. It is 0 where no averaging is allowed.
        """
        return unwrap(self.averaging_rule(self.covered(frequency_hz)))

    def table(self) -> Table:
        """The main table of reference levels, with its formulas as text."""
        rows = [
            [
                f"{format_quantity(cells[0].start_hz, 'Hz')} to {format_quantity(cells[0].stop_hz, 'Hz')}",
                *map(_cell_text, cells),
            ]
            for cells in zip(*(line.segments for line in self.reference), strict=True)
        ]
        columns = ["Frequency", *(f"{symbol}, {unit}" for symbol, unit in QUANTITIES.items())]
        return Table(f"{self.title} (f in MHz)", columns, rows, self.sources[0])

    def _extremes(self, quantity: str, start_hz: float, stop_hz: float) -> tuple[FloatArray, FloatArray]:
        start = single("start_hz", self.covered(start_hz, "start_hz"))
        stop = single("stop_hz", self.covered(stop_hz, "stop_hz"))
        if stop < start:
            raise HandbookError(f"stop_hz is {stop:g}, below start_hz, {start:g}; swap them.", "stop_hz")
        # Every row rises or falls steadily, so an extreme lies at an end or on one side of an edge.
        edges = np.array([row.stop_hz for table in self._tables() for row in table.electric.segments])
        beside_edges = [start, stop, *edges, *np.nextafter(edges, 0), *np.nextafter(edges, math.inf)]
        candidates = np.unique(np.clip(beside_edges, start, stop))
        return candidates, self.level(quantity, candidates)

    def _tables(self) -> list[Levels]:
        return [table for table in (self.reference, self.heating, self.stimulation) if table]


def _cell_text(segment: Segment) -> str | None:
    if isinstance(segment.level, Coverage):
        return None if segment.level is Coverage.NO_LIMIT else segment.level.value
    return str(segment.level) if callable(segment.level) else f"{segment.level:g}"

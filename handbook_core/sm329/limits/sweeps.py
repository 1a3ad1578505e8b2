"""A mask as a list of sweeps for a spectrum analyser."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.requirement import spurious_mask
from handbook_core.sm329.limits.transmitter import Transmitter, check_transmitter
from handbook_core.sm329.measuring.resolution import nearest_measurable_boundary, widest_resolution_bandwidth

if TYPE_CHECKING:
    from pandas import DataFrame

NEAR_THE_CARRIER = Citation(SM329, "Annex 2, § 2.1")
_PLAN = (Citation(SM329, "§ 2.5"), Citation(SM329, "§ 4.1"), NEAR_THE_CARRIER)
# The least selective of the analyser filters that Annex 2, § 1.1.4 calls typical.
WORST_SHAPE_FACTOR = 15.0


@cites(*_PLAN)
class Sweep(NamedTuple):
    """The settings and the limit for one sweep of a spectrum analyser.

    The limit applies to the power in the reference bandwidth. If the resolution bandwidth (RBW) is narrower,
    integrate the measured power over the reference bandwidth.

    Attributes
    ----------
    start_hz : float
        The start frequency, in Hz.
    stop_hz : float
        The stop frequency, in Hz.
    rbw_hz : float
        The resolution bandwidth to set, in Hz.
    reference_bandwidth_hz : float
        The reference bandwidth, in Hz. The limit applies to the power in this bandwidth.
    least_points : int
        The smallest number of points for which neighbouring points are no more than one RBW apart.
    start_limit : float
        The limit at the start, in ``unit``.
    stop_limit : float
        The limit at the stop, in ``unit``.
    unit : str
        The limit's unit, such as ``"dBm"``.
    distance_m : float or None
        For a limit on a field, the measuring distance in metres. For other limits it is None.
    detector : str or None
        The kind of power that the limit applies to, such as ``"mean"`` or ``"PEP"``. It is None if the limit
        does not state one.
    source : Citation
        The clause that sets the limit.
    """

    start_hz: float
    stop_hz: float
    rbw_hz: float
    reference_bandwidth_hz: float
    least_points: int
    start_limit: float
    stop_limit: float
    unit: str
    distance_m: float | None
    detector: str | None
    source: Citation


@cites(*_PLAN)
class SweepPlan(NamedTuple):
    """The sweeps that cover every frequency at which a mask has a limit.

    Attributes
    ----------
    name : str
        The mask's name.
    sweeps : tuple of Sweep
        The sweeps, grouped by limit line. Within each group they are in order of increasing frequency.
    """

    name: str
    sweeps: tuple[Sweep, ...]

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    def table(self) -> Table:
        """The plan as a table for people to read."""
        rows = [
            (
                *(format_quantity(edge_hz, "Hz", 9) for edge_hz in (sweep.start_hz, sweep.stop_hz)),
                format_quantity(sweep.rbw_hz, "Hz"),
                _limit_text(sweep),
                sweep.detector,
                sweep.least_points,
                "; ".join(place.split(", ")[-1] for place in sweep.source.clause.split("; ")),
            )
            for sweep in self.sweeps
        ]
        columns = ["Start", "Stop", "RBW", "Limit", "Power", "Points", "Source"]
        return Table(f"Test plan: {self.name}", columns, rows)

    def to_csv(self) -> str:
        """The plan as CSV text, with one row for each sweep and frequencies in Hz."""
        rows = [(*sweep[:-1], str(sweep.source)) for sweep in self.sweeps]
        return Table(self.name, Sweep._fields, rows).to_csv()

    def to_frame(self) -> "DataFrame":
        """The plan, as numbers.

        Returns
        -------
        pandas.DataFrame
            One row for each sweep, with frequencies in Hz. Each unit of level has its own columns.
        """
        return bridge.to_frame(self)


@cites(*_PLAN)
def sweep_plan(
    transmitter: Transmitter, mask: LimitLine | None = None, *, shape_factor: float = WORST_SHAPE_FACTOR
) -> SweepPlan:
    """A test plan: the start, stop, resolution bandwidth (RBW) and limit of each sweep.

    The RBW is normally the reference bandwidth. Close to the carrier, a filter of that width and of the given
    shape factor would not reject the carrier. There, the RBW is the widest setting that does reject it,
    from the series 1 Hz, 3 Hz, 10 Hz, 30 Hz and so on.

    Parameters
    ----------
    transmitter : Transmitter
        The transmitter to test.
    mask : LimitLine, optional
        A spurious mask made for this transmitter, such as F.1191's. By default its `spurious_mask`.
    shape_factor : float, optional
        The analyser filter's 60 dB bandwidth divided by its 3 dB bandwidth. It must be above 1, and is 15 by
        default.

    Returns
    -------
    SweepPlan
        The sweeps. They cover every limit line of the requirement that the mask belongs to.

    Examples
    --------
    >>> radio = Transmitter("A", "general", 10, 450e6, necessary_bandwidth_hz=16e3)
    >>> plan = sweep_plan(radio)
    >>> [sweep.rbw_hz for sweep in plan.sweeps]
    [100000.0, 3000.0, 3000.0, 100000.0, 1000000.0]
    """
    check_transmitter(transmitter)
    mask = mask or spurious_mask(transmitter)
    segments = [segment for line in Requirement.of(mask).measured_lines for segment in line.segments]
    sweeps = [
        sweep
        for segment in segments
        if segment.coverage is Coverage.LIMITED
        for sweep in _sweeps_over(segment, transmitter, shape_factor)
    ]
    return SweepPlan(mask.name, tuple(sweeps))


def _sweeps_over(segment: Segment, transmitter: Transmitter, shape_factor: float) -> Iterator[Sweep]:
    carrier_hz, reference_hz = transmitter.fundamental_hz, segment.bandwidth_hz
    nearest_hz = max(segment.start_hz - carrier_hz, carrier_hz - segment.stop_hz)
    # With only a boundary to go on, the emission is taken to be an unmodulated carrier.
    width_hz = transmitter.emission_width_hz or math.ulp(carrier_hz)
    if reference_hz is None or nearest_hz <= width_hz / 2:
        raise HandbookError(
            "mask has a limit with no bandwidth, or a limit inside the necessary bandwidth; give a "
            "spurious mask made for this transmitter.",
            "mask",
        )
    clear_hz = nearest_measurable_boundary(reference_hz, width_hz, shape_factor)
    close_start_hz = min(max(segment.start_hz, carrier_hz - clear_hz), segment.stop_hz)
    close_stop_hz = max(min(segment.stop_hz, carrier_hz + clear_hz), segment.start_hz)
    narrow_hz = _analyser_setting(widest_resolution_bandwidth(nearest_hz, width_hz, shape_factor))
    for start_hz, stop_hz, rbw_hz in (
        (segment.start_hz, close_start_hz, reference_hz),
        (close_start_hz, close_stop_hz, narrow_hz),
        (close_stop_hz, segment.stop_hz, reference_hz),
    ):
        if start_hz < stop_hz:
            first, last = segment.levels(np.array([start_hz, stop_hz])).tolist()
            points = math.ceil((stop_hz - start_hz) / rbw_hz) + 1
            yield Sweep(
                *(start_hz, stop_hz, rbw_hz, reference_hz, points, first, last),
                *(segment.unit, segment.distance_m, segment.detector, segment.source),
            )


def _analyser_setting(widest_hz: float) -> float:
    decade = 10.0 ** math.floor(math.log10(widest_hz))
    return 3 * decade if 3 * decade <= widest_hz else decade


def _limit_text(sweep: Sweep) -> str:
    ends = dict.fromkeys(
        format_quantity(level, sweep.unit) for level in (sweep.start_limit, sweep.stop_limit)
    )
    text = f"{' to '.join(ends)} in {format_quantity(sweep.reference_bandwidth_hz, 'Hz')}"
    return f"{text} at {sweep.distance_m:g} m" if sweep.distance_m else text

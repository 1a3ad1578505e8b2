"""A radio relay's whole spurious limit, as F.1191 draws it."""

from itertools import groupby, pairwise
from typing import NamedTuple

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import F1191, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.units import format_quantity
from handbook_core.f1191 import categories, domains
from handbook_core.sm329 import Transmitter
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.bandwidths import BANDWIDTHS_HZ
from handbook_core.sm329.limits.requirement import carrier_of
from handbook_core.sm329.limits.rows import Row
from handbook_core.sm329.limits.span import Span

_SOURCES = (Citation(F1191, "§ 2.11"), Citation(F1191, "Annex 2, § 3"), domains.NEAR_CARRIER_NOTE)


class _LocalLimit(NamedTuple):
    """The limit at one frequency, with its source and reference bandwidth."""

    level: float | Coverage
    source: Citation
    bandwidth_hz: float | None
    note: str


class _Rules:
    """The zones around one carrier. At the edge of a zone, the stricter rule outside it applies."""

    def __init__(self, transmitter: Transmitter) -> None:
        centre_hz, separation_hz = transmitter.fundamental_hz, transmitter.channel_separation_hz
        self._power_w = transmitter.power_w
        self._row_a = categories.category_a_fixed_row()
        self._rows_b = categories.category_b_rows(transmitter.service) if transmitter.category == "B" else []
        reach_hz = transition_hz = 0.0
        if separation_hz:
            reach_hz = domains.reduced_bandwidth_reach(centre_hz, separation_hz, self._power_w)
        if self._rows_b:
            transition_hz = categories.category_b_transition(_necessary_bandwidth(transmitter))
        self._own_domain, self._narrow_zone, self._transition = (
            Span(centre_hz - offset_hz, centre_hz + offset_hz, "()")
            for offset_hz in (_boundary(transmitter), reach_hz, transition_hz)
        )

    def edges(self) -> set[float]:
        zones = (self._own_domain, self._narrow_zone, self._transition)
        spans = (*zones, *BANDWIDTHS_HZ, *(row.frequency for row in self._rows_b))
        return {edge for span in spans for edge in (span.low, span.high)}

    def limit_at(self, frequency_hz: float) -> _LocalLimit:
        if self._own_domain.holds(frequency_hz):
            note = "The emission and its out-of-band domain. Spurious limits do not apply here."
            return _LocalLimit(Coverage.NOT_COVERED, domains.OUT_OF_BAND_RULE, None, note)
        row, note = self._row_at(frequency_hz)
        source, bandwidth_hz = row.source, domains.reference_bandwidth(frequency_hz)
        if self._narrow_zone.holds(frequency_hz) and bandwidth_hz > domains.ZONE_BANDWIDTH_HZ:
            source = source._replace(clause=f"{source.clause}; {domains.NEAR_CARRIER_NOTE.clause}")
            bandwidth_hz = domains.ZONE_BANDWIDTH_HZ
        return _LocalLimit(
            categories.level_of(row, self._power_w), source, bandwidth_hz, f"{row.name}. {note}".strip()
        )

    def _row_at(self, frequency_hz: float) -> tuple[Row, str]:
        if not self._rows_b:
            return self._row_a, ""
        if self._transition.holds(frequency_hz):
            return (
                self._row_a,
                "Category A applies this close to the carrier, unless administrations agree otherwise.",
            )
        for row in self._rows_b:
            if row.frequency.holds(frequency_hz):
                return row, ""
        return self._row_a, "Category B has no row at these frequencies, so Category A applies."


@cites(*_SOURCES)
def requirement(transmitter: Transmitter, *, practical: bool = True) -> Requirement:
    """The spurious limits that F.1191 sets for a radio relay.

    Parameters
    ----------
    transmitter : Transmitter
        An ``sm329.Transmitter`` of Category A or B, in the service ``"fixed"`` or ``"fixed-terminal"``. For
        Category B, it must have a necessary bandwidth.
    practical : bool, optional
        Whether a test has to cover only the shorter, practical range that `measurement_range` describes. The
        limit still applies above that range.

    Returns
    -------
    Requirement
        The limit in dBm at the feeder, with the carrier and the range to measure.

    Examples
    --------
    >>> radio = Transmitter("B", "fixed", 1, 7.5e9, 28e6, channel_separation_hz=28e6)
    >>> print(requirement(radio).judge(15e9, -47))
    Fail, margin −3 dB. Over the limit.
    """
    _check_is_radio_relay(transmitter)
    low_hz, high_hz = _range(transmitter, practical)
    line = _line(transmitter, low_hz, max(high_hz, _range(transmitter, practical=False)[1]))
    cautions = []
    if transmitter.category == "B":
        transition = format_quantity(
            categories.category_b_transition(_necessary_bandwidth(transmitter)), "Hz"
        )
        cautions.append(
            f"For a digital system, F.1191-1 applies Category A up to {transition} from the carrier. It "
            "quotes an earlier edition of SM.329, so check which text your administration applies."
        )
    return Requirement(
        line.name,
        [line],
        range_hz=(low_hz, high_hz),
        carrier=carrier_of(transmitter, _boundary(transmitter)),
        cautions=tuple(cautions),
        elsewhere="This frequency lies outside the range that F.1191-1 covers for this transmitter.",
    )


@cites(*_SOURCES)
def spurious_mask(transmitter: Transmitter, *, practical: bool = True) -> LimitLine:
    """The limit in dBm at the feeder across F.1191's `measurement_range`, with no gap and no overlap.

    Parameters
    ----------
    transmitter : Transmitter
        An ``sm329.Transmitter`` of Category A or B, in the service ``"fixed"`` or ``"fixed-terminal"``. For
        Category B, it must have a necessary bandwidth.
    practical : bool, optional
        If True, the line covers the shorter, practical range that `measurement_range` describes. If False, it
        covers the full range.

    Returns
    -------
    LimitLine
        The limit, in dBm. It includes the whole width of the last harmonic.

    Examples
    --------
    >>> radio = Transmitter("B", "fixed", 1, 7.5e9, 28e6, channel_separation_hz=28e6)
    >>> mask = spurious_mask(radio)
    >>> print(mask.at(7.6e9), "|", mask.at(7.7e9))
    −13 dBm in 1 MHz, mean | −50 dBm in 1 MHz, mean
    """
    return requirement(transmitter, practical=practical).line


def _line(transmitter: Transmitter, low_hz: float, high_hz: float) -> LimitLine:
    rules = _Rules(transmitter)
    edges = sorted({low_hz, high_hz, *(edge for edge in rules.edges() if low_hz < edge < high_hz)})
    runs = groupby(pairwise(edges), lambda stretch: rules.limit_at(sum(stretch) / 2))
    starts, limits = zip(*((next(stretches)[0], limit) for limit, stretches in runs), strict=True)
    neighbours = [None, *limits, None]
    segments = [
        Segment(
            *(start_hz, stop_hz, limit.level, "dBm", limit.source, limit.bandwidth_hz),
            detector="mean" if limit.bandwidth_hz else None,
            note=limit.note,
            includes_start=rules.limit_at(start_hz) != below,
            includes_stop=rules.limit_at(stop_hz) != above,
        )
        for (start_hz, stop_hz), limit, below, above in zip(
            pairwise([*starts, high_hz]), limits, neighbours, neighbours[2:], strict=False
        )
    ]
    return LimitLine(f"F.1191-1 Category {transmitter.category}, {transmitter.service}", segments)


def _check_is_radio_relay(transmitter: Transmitter) -> None:
    if not isinstance(transmitter, Transmitter):
        raise HandbookError(
            f"transmitter is {transmitter!r}; it must be an sm329.Transmitter.", "transmitter"
        )
    one_of("service", transmitter.service, services.FIXED)
    if transmitter.category not in ("A", "B"):
        raise HandbookError(
            f"category is {transmitter.category!r}; F.1191 has only Categories A and B for a transmitter. "
            "Its Category C is for information technology equipment: use category_c_limit.",
            "category",
        )


def _necessary_bandwidth(transmitter: Transmitter) -> float:
    # The channel separation is no substitute: if it were wider, Category B would start too far out.
    if transmitter.necessary_bandwidth_hz is None:
        raise HandbookError(
            "F.1191's Category B starts at an offset that depends on the emission's width; give "
            "necessary_bandwidth_hz.",
            "necessary_bandwidth_hz",
        )
    return transmitter.necessary_bandwidth_hz


def _boundary(transmitter: Transmitter) -> float:
    return transmitter.boundary_hz or domains.spurious_boundary(
        transmitter.fundamental_hz, transmitter.channel_separation_hz, transmitter.necessary_bandwidth_hz
    )


def _range(transmitter: Transmitter, practical: bool) -> tuple[float, float]:
    centre_hz = transmitter.fundamental_hz
    top_hz = min(centre_hz + (transmitter.emission_width_hz or 0) / 2, domains.HIGHEST_FUNDAMENTAL_HZ)
    low_hz, _ = domains.measurement_range(centre_hz, transmitter.waveguide_cutoff_hz)
    return low_hz, domains.measurement_range(top_hz, practical=practical)[1]

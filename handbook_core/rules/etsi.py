"""Europe's harmonised standards for short-range and 2.4 GHz devices. Their own texts were not read."""

from dataclasses import replace

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.open_limits import with_relief
from handbook_core.basics.reference import EIRP_DBM, ERP_DBM
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.rules.masks import Zone, in_reference_bandwidths, mask
from handbook_core.rules.pieces import inside, layered, not_known, own_domain
from handbook_core.rules.rule import Band, Rule, band_of, megahertz, stated_band
from handbook_core.sm329 import measurement_range
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

_EN_220 = Citation("ETSI EN 300 220-1 V3.1.1 (2017-02)", "", Sourcing.TWO_SOURCES)
_EN_328 = Citation("ETSI EN 300 328 V2.2.2 (2019-07)", "", Sourcing.TWO_SOURCES)
_BROADCAST_HZ = megahertz((47, 74), (87.5, 118), (174, 230))
_SHORT_RANGE_HZ, _WIDEBAND_HZ = megahertz((25, 1000)), (2400e6, 2483.5e6)
_WIDEBAND_RANGE_HZ = (30e6, 12.75e9)
_NOT_SEEN = (
    "The standard's scan range, its detector, and its bandwidths far from the carrier were not seen: "
    "SM.329's are taken. Nor were the limits of EN 300 220-2 V3.3.1 (2025-03)."
)
_PERHAPS_ERP = "It is under the limit as an e.r.p., and which of the two the standard means was not seen."
_NO_BAND = "the permitted band's own mask may be stricter here. Give the band's start and stop."


def _spurious(
    source: Citation, low_dbm: float, high_dbm: float, quiet_hz: tuple[Band, ...] = ()
) -> list[Segment]:
    """One level up to 1 GHz and another above it, with −54 dBm in the ``quiet_hz`` bands."""
    return layered(
        inside(in_reference_bandwidths(-54.0, source), quiet_hz),
        inside(in_reference_bandwidths(low_dbm, source), [(LOWEST_HZ, 1e9)]),
        inside(in_reference_bandwidths(high_dbm, source), [(1e9, HIGHEST_HZ)]),
    )


def _port_or_erp(name: str, segments: list[Segment]) -> LimitLine:
    return LimitLine(
        name, [with_relief(each, replace(each, unit=ERP_DBM, note=_PERHAPS_ERP)) for each in segments]
    )


def _slope(from_hz: float, over_hz: float) -> Zone:
    """From 0 dBm down to −36 dBm, in 1 kHz."""

    def level(offset_hz: FloatArray) -> FloatArray:
        return -36 * (offset_hz - from_hz) / over_hz

    return Zone(from_hz + over_hz, level, 1e3)


def _short_range(
    carrier_hz: float,
    bandwidth_hz: float,
    band_start_hz: float | None = None,
    band_stop_hz: float | None = None,
) -> Requirement:
    band_of(carrier_hz, _SHORT_RANGE_HZ, _EN_220)
    name, half_hz = "EN 300 220, transmitting", bandwidth_hz / 2
    sloped, table = _EN_220._replace(clause="out-of-band masks"), _EN_220._replace(clause="§ 5.9.2")
    stepped = Citation(_EN_220.document, "bandwidths near the carrier", Sourcing.ONE_SOURCE)
    quiet_hz = (*_BROADCAST_HZ, (470e6, 790e6))
    far = _spurious(table, -36.0, -30.0, quiet_hz)
    steps = [Zone(4 * bandwidth_hz, -36.0, 1e3), Zone(max(10 * bandwidth_hz, 500e3), -36.0, 10e3)]
    # A step changes the bandwidth. In a broadcast band the level stays at −54 dBm.
    near = mask(carrier_hz, 2.5 * bandwidth_hz, steps, stepped)
    near = layered([replace(each, level=-54.0) for each in inside(near, quiet_hz)], near)
    slope = mask(carrier_hz, half_hz, [_slope(half_hz, 2 * bandwidth_hz)], sloped)
    channel_hz = (carrier_hz - half_hz, carrier_hz + half_hz)
    lines = [_port_or_erp(name, layered(slope, [own_domain(channel_hz, sloped)], near, far))]

    # Beyond four channel widths, the limits above are never less strict than the band's mask.
    reach_hz = (max(carrier_hz - 4 * bandwidth_hz, LOWEST_HZ), carrier_hz + 4 * bandwidth_hz)
    edges: list[Segment] = []
    cautions = [_NOT_SEEN]
    if band_hz := stated_band(band_start_hz, band_stop_hz, channel_hz):
        middle_hz, edge_hz = sum(band_hz) / 2, (band_hz[1] - band_hz[0]) / 2
        first = mask(middle_hz, edge_hz, [_slope(edge_hz, 200e3), Zone(edge_hz + 400e3, -36.0, 1e3)], sloped)
        rest = mask(middle_hz, edge_hz + 400e3, [Zone(HIGHEST_HZ, -36.0, 10e3)], stepped)
        edges = inside(layered(first, rest), [reach_hz])
    elif 2 * bandwidth_hz > 200e3:
        unknown = layered([own_domain(channel_hz, sloped)], [not_known(reach_hz, "dBm", sloped, _NO_BAND)])
        edges = [each for each in unknown if each.start_hz != channel_hz[0]]
        cautions.insert(0, "So wide a channel cannot pass close to its carrier until you give its band.")
    lines += [_port_or_erp("EN 300 220, edges of the band", edges)] if edges else []
    return Requirement(
        name,
        lines,
        range_hz=measurement_range(carrier_hz, bandwidth_hz, edition="SM.329-13"),
        carrier=Carrier(carrier_hz, bandwidth_hz, boundary_hz=2.5 * bandwidth_hz),
        cautions=tuple(cautions),
    )


def _short_range_idle() -> Requirement:
    line = _port_or_erp("EN 300 220, idle", _spurious(_EN_220._replace(clause="§ 5.9.2"), -57.0, -47.0))
    # The widest of the ranges that SM.329 gives these carriers.
    range_hz = (LOWEST_HZ, measurement_range(_SHORT_RANGE_HZ[0][1])[1])
    return Requirement(line.name, [line], range_hz=range_hz, cautions=(_NOT_SEEN,))


def _radiated(segments: list[Segment], low_unit: str) -> list[Segment]:
    return [
        replace(each, unit=EIRP_DBM if each.start_hz >= 1e9 else low_unit)
        for each in inside(segments, [_WIDEBAND_RANGE_HZ])
    ]


def _wideband(carrier_hz: float, bandwidth_hz: float) -> Requirement:
    band_of(carrier_hz, (_WIDEBAND_HZ,), _EN_328)
    table = _EN_328._replace(clause="transmitter's spurious limits")
    earlier = Citation("ETSI EN 300 328, an earlier version", "out-of-band mask", Sourcing.ONE_SOURCE)
    middle_hz, edge_hz = sum(_WIDEBAND_HZ) / 2, (_WIDEBAND_HZ[1] - _WIDEBAND_HZ[0]) / 2
    width_hz = max(bandwidth_hz, 1e6)
    zones = [Zone(edge_hz + width_hz, -10.0, 1e6), Zone(edge_hz + 2 * width_hz, -20.0, 1e6)]
    close = _radiated(mask(middle_hz, edge_hz, zones, earlier), EIRP_DBM)
    far = _radiated(_spurious(table, -36.0, -30.0, (*_BROADCAST_HZ, (470e6, 694e6))), "dBm")
    line = LimitLine("EN 300 328, transmitting", layered([own_domain(_WIDEBAND_HZ, table)], close, far))
    return Requirement(line.name, [line], carrier=Carrier(carrier_hz, bandwidth_hz))


def _wideband_idle() -> Requirement:
    table = _EN_328._replace(clause="receiver's spurious limits")
    line = LimitLine("EN 300 328, idle", _radiated(_spurious(table, -57.0, -47.0), ERP_DBM))
    return Requirement(line.name, [line])


RULES = (
    Rule(
        "en-300-220",
        "Short-range device, 25 to 1000 MHz",
        _EN_220,
        _short_range,
        "the operating channel's width",
    ),
    Rule("en-300-220-idle", "Short-range device, not transmitting", _EN_220, _short_range_idle),
    Rule(
        "en-300-328", "Wi-Fi, Bluetooth or similar, at 2.4 GHz", _EN_328, _wideband, "the occupied bandwidth"
    ),
    Rule("en-300-328-idle", "2.4 GHz device, not transmitting", _EN_328, _wideband_idle),
)

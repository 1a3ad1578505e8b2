"""3GPP's general spurious limits at a base station's antenna connector: LTE, and NR type 1-C."""

from functools import partial

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.rules.masks import in_reference_bandwidths
from handbook_core.rules.pieces import inside, layered, own_domain, perhaps_free
from handbook_core.rules.rule import Rule, band_of, stated_band
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

_BOTH = Citation("3GPP TS 36.104 V19.2.0 (2025-12) and TS 38.104 V18.9.0 (2025-04)", "", Sourcing.COPY)
_NR = Citation("3GPP TS 38.104 V18.9.0 (2025-04)", "", Sourcing.COPY)
# Up to 1 GHz, and above it.
_LEVELS_DBM = {"a": (-13.0, -13.0), "b": (-36.0, -30.0)}
_CARRIERS_HZ = (410e6, 7.125e9)
_MARGIN_HZ, _WIDE_MARGIN_HZ = 10e6, 40e6
_NARROW_BAND_HZ, _WIDEST_BAND_HZ = 200e6, 900e6
_IN_THE_BAND = "The downlink band and its margins have another mask, which the handbook does not have."
_GENERAL_ONLY = "The stricter limits that protect the station's own uplink and other bands are not covered."
_NO_BAND = "It may lie in the downlink band or its margin. Give the band's start and stop."
_LTE_ONLY = "The limit holds here for LTE, but not for NR. For NR, name the rule that ends in -nr."


def _base_station(
    category: str,
    is_nr: bool,
    carrier_hz: float,
    bandwidth_hz: float,
    band_start_hz: float | None = None,
    band_stop_hz: float | None = None,
) -> Requirement:
    source = _NR._replace(clause="§ 6.6.5") if is_nr else _BOTH._replace(clause="§ 6.6.4 and § 6.6.5")
    band_of(carrier_hz, (_CARRIERS_HZ,), source)
    channel_hz = (carrier_hz - bandwidth_hz / 2, carrier_hz + bandwidth_hz / 2)
    band_hz = stated_band(band_start_hz, band_stop_hz, channel_hz)
    least_hz = band_hz or channel_hz
    if least_hz[1] - least_hz[0] > _WIDEST_BAND_HZ:
        argument = "band_stop_hz" if band_hz else "bandwidth_hz"
        raise HandbookError(f"{argument} makes the band wider than 900 MHz, which is not covered.", argument)
    most_hz = band_hz or (channel_hz[1] - _WIDEST_BAND_HZ, channel_hz[0] + _WIDEST_BAND_HZ)
    nr_margin_hz = _WIDE_MARGIN_HZ if most_hz[1] - most_hz[0] > _NARROW_BAND_HZ else _MARGIN_HZ
    margin_hz = nr_margin_hz if is_nr and band_hz else _MARGIN_HZ

    low_dbm, high_dbm = _LEVELS_DBM[category]
    table = layered(
        inside(in_reference_bandwidths(low_dbm, source), [(LOWEST_HZ, 1e9)]),
        inside(in_reference_bandwidths(high_dbm, source), [(1e9, HIGHEST_HZ)]),
    )
    left_out = own_domain((max(least_hz[0] - margin_hz, 0), least_hz[1] + margin_hz), source, _IN_THE_BAND)
    doubtful = [
        perhaps_free(each, _LTE_ONLY if band_hz else _NO_BAND)
        for each in inside(table, [(max(most_hz[0] - nr_margin_hz, 0), most_hz[1] + nr_margin_hz)])
    ]
    name = f"3GPP base station, Category {category.upper()}"
    # NR's range, which is never narrower than LTE's.
    top_hz = 12.75e9 if most_hz[1] <= 2.55e9 else 5 * most_hz[1] if most_hz[1] <= 5.2e9 else 26e9
    return Requirement(
        name,
        [LimitLine(name, layered([left_out], doubtful, table))],
        range_hz=(LOWEST_HZ, top_hz),
        carrier=Carrier(carrier_hz, bandwidth_hz),
        cautions=(_IN_THE_BAND, _GENERAL_ONLY),
    )


RULES = tuple(
    Rule(
        f"3gpp-base-station-{category}{'-nr' * is_nr}",
        f"{'NR' if is_nr else 'LTE or NR'} base station, Category {category.upper()}",
        _NR if is_nr else _BOTH,
        partial(_base_station, category, is_nr),
        "the channel's width",
    )
    for is_nr in (False, True)
    for category in _LEVELS_DBM
)

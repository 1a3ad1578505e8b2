"""What Part 15's radiated limits share: 15.209's table, its detectors, distances and restricted bands."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, positive, unwrap, within
from handbook_core.basics.cispr_bandwidths import (
    BANDWIDTHS_SOURCE,
    HF_BANDWIDTH_HZ,
    LF_BANDWIDTH_HZ,
    LF_TOP_HZ,
    VHF_BANDWIDTH_HZ,
)
from handbook_core.basics.citations import Citation, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.distance_rule import HF_DB_PER_DECADE, HF_TOP_HZ, DistanceRule
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.open_limits import relief_of, with_relief
from handbook_core.rules.fcc.texts import cfr
from handbook_core.rules.pieces import inside, raised
from handbook_core.rules.rule import Band, megahertz
from handbook_core.sm329.limits.span import HIGHEST_HZ

FIELD_UNIT = "dB(µV/m)"
QUASI_PEAK_TOP_HZ = 1e9
PEAK_OVER_AVERAGE_DB = 20.0
_FARTHEST_M = 30.0
_GENERAL, _RESTRICTED = cfr("15.209", "(a)"), cfr("15.205", "(b)")
RESTRICTED_NOTE = "Restricted band"
RESTRICTED_BANDS_HZ = (
    *megahertz((0.090, 0.110), (0.495, 0.505), (2.1735, 2.1905), (4.125, 4.128), (4.17725, 4.17775)),
    *megahertz((4.20725, 4.20775), (6.215, 6.218), (6.26775, 6.26825), (6.31175, 6.31225), (8.291, 8.294)),
    *megahertz((8.362, 8.366), (8.37625, 8.38675), (8.41425, 8.41475), (12.29, 12.293), (12.51975, 12.52025)),
    *megahertz((12.57675, 12.57725), (13.36, 13.41), (16.42, 16.423), (16.69475, 16.69525)),
    *megahertz((16.80425, 16.80475), (25.5, 25.67), (37.5, 38.25), (73, 74.6), (74.8, 75.2), (108, 121.94)),
    *megahertz((123, 138), (149.9, 150.05), (156.52475, 156.52525), (156.7, 156.9), (162.0125, 167.17)),
    *megahertz((167.72, 173.2), (240, 285), (322, 335.4), (399.9, 410), (608, 614), (960, 1240)),
    *megahertz((1300, 1427), (1435, 1626.5), (1645.5, 1646.5), (1660, 1710), (1718.8, 1722.2), (2200, 2300)),
    *megahertz((2310, 2390), (2483.5, 2500), (2690, 2900), (3260, 3267), (3332, 3339), (3345.8, 3358)),
    *megahertz((3600, 4400), (4500, 5150), (5350, 5460), (7250, 7750), (8025, 8500), (9000, 9200)),
    *megahertz((9300, 9500), (10600, 12700), (13250, 13400), (14470, 14500), (15350, 16200), (17700, 21400)),
    *megahertz((22010, 23120), (23600, 24000), (31200, 31800), (36430, 36500)),
    (38.6e9, HIGHEST_HZ),
)
# In µV/m at 3 m. 15.109(a) has the same rows.
GENERAL_ROWS = ((30e6, 88e6, 100), (88e6, 216e6, 150), (216e6, 960e6, 200), (960e6, HIGHEST_HZ, 500))


def field_rows(rows: Iterable[tuple[float, float, float]], metres: float, source: Citation) -> list[Segment]:
    """Rows in µV/m from 30 MHz up: quasi-peak up to and including 1 GHz, and average above (15.35)."""
    segments = []
    for start_hz, stop_hz, microvolts in rows:
        # 15.31(f)(1) keeps the antenna out of the near field, which is taken to end at λ/2π.
        nearest_m = SPEED_OF_LIGHT_M_PER_S / start_hz / (2 * math.pi)
        whole = Segment(
            *(start_hz, stop_hz, 20 * math.log10(microvolts), FIELD_UNIT, source),
            distance_m=metres,
            distance_rule=DistanceRule(nearest_m=nearest_m, farthest_m=_FARTHEST_M),
            further_sources=(cfr("15.31", "(f)"), cfr("15.35")),
        )
        for part in LimitLine("", [whole]).split_at(QUASI_PEAK_TOP_HZ).segments:
            if part.stop_hz <= QUASI_PEAK_TOP_HZ:
                part = replace(part, bandwidth_hz=VHF_BANDWIDTH_HZ, detector="quasi-peak", includes_stop=True)
            else:
                has_start = part.start_hz != QUASI_PEAK_TOP_HZ
                part = replace(part, bandwidth_hz=1e6, detector="average", includes_start=has_start)
            segments.append(part)
    return segments


def _below_30_mhz(
    band_hz: Band, level: float | Callable[[FloatArray], FloatArray], metres: float, detector: str, edges: str
) -> Segment:
    return Segment(
        *(*band_hz, level, FIELD_UNIT, _GENERAL),
        *(LF_BANDWIDTH_HZ if band_hz[1] <= LF_TOP_HZ else HF_BANDWIDTH_HZ, detector, metres),
        includes_start=edges[0] == "[",
        includes_stop=edges[1] == "]",
        distance_rule=DistanceRule(closer_db_per_decade=HF_DB_PER_DECADE, farthest_m=metres),
        further_sources=(cfr("15.31", "(f)"), cfr("15.35"), BANDWIDTHS_SOURCE),
    )


def _over_kilohertz(microvolts: float) -> Callable[[FloatArray], FloatArray]:
    return lambda frequency_hz: 20 * np.log10(microvolts / (frequency_hz / 1e3))


# Where the distance or the detector changes, the edge goes to the stricter side.
GENERAL = (
    _below_30_mhz((9e3, 90e3), _over_kilohertz(2400), 300, "average", "[)"),
    _below_30_mhz((90e3, 110e3), _over_kilohertz(2400), 300, "quasi-peak", "[]"),
    _below_30_mhz((110e3, LF_TOP_HZ), _over_kilohertz(2400), 300, "average", "(]"),
    _below_30_mhz((LF_TOP_HZ, 490e3), _over_kilohertz(2400), 300, "average", "[)"),
    _below_30_mhz((490e3, 1.705e6), _over_kilohertz(24000), 30, "quasi-peak", "[]"),
    _below_30_mhz((1.705e6, HF_TOP_HZ), 20 * math.log10(30), 30, "quasi-peak", "[)"),
    *field_rows(GENERAL_ROWS, 3, _GENERAL),
)
# One band starts at 960 MHz, where the row below it is the stricter. A sliver of that row keeps the edge.
RESTRICTED = tuple(
    replace(each, source=_RESTRICTED, note=RESTRICTED_NOTE, further_sources=(_GENERAL, *each.further_sources))
    for each in inside(
        GENERAL,
        [(math.nextafter(low, 0) if low == 960e6 else low, high) for low, high in RESTRICTED_BANDS_HZ],
    )
)


def peak_cap(segment: Segment) -> Segment:
    cap = replace(raised(segment, PEAK_OVER_AVERAGE_DB), detector="peak", source=cfr("15.35", "(b)"))
    relief = relief_of(segment)
    return with_relief(replace(cap, further_sources=(segment.source,)), relief and peak_cap(relief))


def with_peak_caps(name: str, segments: Sequence[Segment]) -> list[LimitLine]:
    """A line, and the limit on the peak that goes with each of its average limits."""
    caps = [peak_cap(segment) for segment in segments if segment.detector == "average"]
    return [LimitLine(name, segments), *[LimitLine(f"{name}, peak", caps)] * bool(caps)]


@cites(cfr("15.205", "(a)"))
def is_restricted(frequency_hz: float | FloatArray) -> bool | FloatArray:
    """Whether a frequency lies in one of the United States' restricted bands, edges included.

    Parameters
    ----------
    frequency_hz : float or array
        The emission's frequency in Hz, above 0.

    Returns
    -------
    bool or array
        True if the frequency is in a restricted band. Only spurious emissions are allowed in such a band, and
        they must meet the limit of 47 CFR 15.209.

    Examples
    --------
    >>> is_restricted(3 * 915e6), is_restricted(2 * 915e6)
    (True, False)
    """
    frequency = np.asarray(positive("frequency_hz", frequency_hz))[..., None]
    starts, stops = np.array(RESTRICTED_BANDS_HZ).T
    found: bool | FloatArray = unwrap(((frequency >= starts) & (frequency <= stops)).any(axis=-1))
    return found


@cites(cfr("15.35", "(c)"))
def average_from_peak(peak_db: Values, on_fraction: Values | float) -> Values:
    """The average level of a carrier that is keyed on and off. The voltage is averaged, not the power.

    Parameters
    ----------
    peak_db : float or array
        The level while the carrier is on, in any unit of decibels.
    on_fraction : float or array
        The fraction of one pulse train during which the carrier is on, above 0 and up to 1. If the train is
        longer than 0.1 s, use the 0.1 s interval that has the highest fraction.

    Returns
    -------
    float or array
        The average, in the unit of ``peak_db``.

    Examples
    --------
    >>> average_from_peak(70, 0.1)
    50.0
    """
    fraction = within("on_fraction", positive("on_fraction", on_fraction), 0, 1)
    return unwrap(finite("peak_db", peak_db) + 20 * np.log10(fraction))

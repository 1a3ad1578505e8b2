"""Appendix 5: the Republic of Korea's limits and protected bands."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, one_of
from handbook_core.basics.cispr_bandwidths import (
    BANDWIDTHS_SOURCE,
    HF_BANDWIDTH_HZ,
    LF_BANDWIDTH_HZ,
    LF_TOP_HZ,
)
from handbook_core.basics.citations import SM1879, Citation, Sourcing, cites
from handbook_core.basics.distance_rule import HF_TOP_HZ, DistanceRule
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.table import Column, Table
from handbook_core.sm1879.bands import Band, band_text, bands_from_khz
from handbook_core.sm1879.national.conducted import CLASS_B_MAINS, ConductedRow, conducted_line
from handbook_core.sm1879.national.segments import (
    FIELD_UNIT,
    QUASI_PEAK,
    cut_in,
    field_db,
    noting,
    radiated,
)

CONDUCTED_SOURCE = Citation(SM1879, "Appendix 5, § 1.1")
CISPR_MAINS_SOURCE = Citation("CISPR 22", "mains port", Sourcing.SECONDARY)
LIMITS_SOURCE = Citation(SM1879, "Appendix 5, § 1.2, Table 8")
PROTECTED_SOURCE = Citation(SM1879, "Appendix 5, § 1.3, Table 9")
SETUP_SOURCE = Citation(SM1879, "Appendix 5, § 2")

SITES = {
    "indoor": "indoors, over 1 km from a maritime base station",
    "outdoor": "outdoors, over 1 km from a maritime base station",
    "maritime": "within 1 km of a maritime base station",
}
NEAR_DISTANCE_M, FAR_DISTANCE_M = 3.0, 10.0
NEAR_CORRECTION_DB = 10.5
LEAST_LINE_LENGTH_M, LEAST_LINE_HEIGHT_M, TABLE_HEIGHT_M, LOOP_HEIGHT_M = 3.0, 3.0, 0.8, 1.0

# Table 8, notes 1 and 2.
_HF_DISTANCES = DistanceRule(permitted_m=(NEAR_DISTANCE_M,))
_VHF_DISTANCES = {
    "A": DistanceRule(permitted_m=(FAR_DISTANCE_M,)),
    "B": DistanceRule(
        permitted_m=(NEAR_DISTANCE_M, FAR_DISTANCE_M),
        correction_db=NEAR_CORRECTION_DB,
        condition="Korea accepts a reading at 3 m only on a noisy site, for equipment smaller than a 1 m "
        "cube. In a dispute, the reading at 10 m is used.",
    ),
}

_LOWEST_HZ, _FLAT_FROM_HZ = 9e3, 450e3
_SLOPE_AT_1_MHZ_DB, _FLAT_DB = 47, 54.0
_VHF_LEVELS_DB = {(30e6, 230e6): {"A": 40.0, "B": 30.0}, (230e6, 1e9): {"A": 47.0, "B": 37.0}}
_MAINS = {"A": (ConductedRow(150e3, 500e3, 79, 66), ConductedRow(500e3, 30e6, 73, 60)), "B": CLASS_B_MAINS}


class _Protection(NamedTuple):
    service: str
    microvolts_per_m: float
    sites: tuple[str, ...]
    condition: str
    bands_hz: tuple[Band, ...]


_AMATEUR_BANDS_HZ = bands_from_khz(
    *((1800, 2000), (3500, 4000), (7000, 7300), (10100, 10150), (14000, 14350), (18068, 18168)),
    *((21000, 21450), (24890, 24990), (28000, 29700)),
)
_SAFETY_BANDS_HZ = bands_from_khz(
    *((2850, 3025), (3400, 3500), (6525, 6685), (8815, 8965), (10005, 10100), (13260, 13360)),
    *((17900, 17970), (2173.5, 2190.5), (4176.5, 4178.5), (8413.5, 8415.5), (27819.9, 27824.9)),
)
_PROTECTIONS = (
    _Protection("AM broadcasting", 6.3, tuple(SITES), "Always", ((526.5e3, 1605.5e3),)),
    _Protection("Amateur", 16, tuple(SITES), "Always", _AMATEUR_BANDS_HZ),
    _Protection("Aeronautical and maritime safety", 16, ("outdoor",), "Outdoors", _SAFETY_BANDS_HZ),
    _Protection("Maritime", 16, ("maritime",), SITES["maritime"].capitalize(), ((450e3, 30e6),)),
)


@cites(LIMITS_SOURCE, PROTECTED_SOURCE)
def korea_limit(equipment_class: str, site: str, *, at_3_m: bool = False) -> LimitLine:
    """Korea's radiated limit in dB(µV/m) from 9 kHz to 1 GHz.

    It includes the lower limits in the protected bands that apply at the site.

    Parameters
    ----------
    equipment_class : str
        ``"A"`` (for commercial and industrial places) or ``"B"`` (for homes).
    site : str
        ``"indoor"``, ``"outdoor"`` or ``"maritime"`` (within 1 km of a maritime base station).
    at_3_m : bool, optional
        If True, the limit above 30 MHz is stated at 3 m, and is 10.5 dB higher. This is allowed only for
        Class B equipment that is smaller than a 1 m cube, on a test site with high ambient noise.

    Returns
    -------
    LimitLine
        The quasi-peak limit in dB(µV/m), at 3 m below 30 MHz and otherwise at 10 m.

    Examples
    --------
    >>> print(korea_limit("B", "indoor").at(7.1e6))
    24.08 dB(µV/m) in 9 kHz at 3 m, quasi-peak
    """
    one_of("equipment_class", equipment_class, _MAINS)
    one_of("site", site, SITES)
    if at_3_m and equipment_class == "A":
        raise HandbookError("Table 8 allows 3 m for Class B only; measure Class A at 10 m.", "at_3_m")
    segments = [
        Segment(
            *(start, stop, _below_450_khz, FIELD_UNIT, LIMITS_SOURCE, width, QUASI_PEAK, NEAR_DISTANCE_M),
            distance_rule=_HF_DISTANCES,
            further_sources=(BANDWIDTHS_SOURCE,),
        )
        for start, stop, width in (
            (_LOWEST_HZ, LF_TOP_HZ, LF_BANDWIDTH_HZ),
            (LF_TOP_HZ, _FLAT_FROM_HZ, HF_BANDWIDTH_HZ),
        )
    ]
    segments.append(
        radiated(_FLAT_FROM_HZ, HF_TOP_HZ, _FLAT_DB, NEAR_DISTANCE_M, LIMITS_SOURCE, "", _HF_DISTANCES)
    )
    for protection in _PROTECTIONS:
        if site in protection.sites:
            segments = cut_in(segments, protection.bands_hz, partial(_protected, protection))
    metres, correction_db = (NEAR_DISTANCE_M, NEAR_CORRECTION_DB) if at_3_m else (FAR_DISTANCE_M, 0)
    vhf = [
        radiated(
            *band,
            levels[equipment_class] + correction_db,
            metres,
            LIMITS_SOURCE,
            "",
            _VHF_DISTANCES[equipment_class],
        )
        for band, levels in _VHF_LEVELS_DB.items()
    ]
    if site == "maritime":
        # Here the HF limit is the stricter one at 30 MHz.
        segments[-1], vhf[0] = (
            replace(segments[-1], includes_stop=True),
            replace(vhf[0], includes_start=False),
        )
    return LimitLine(f"Korea, Class {equipment_class}, {SITES[site]}", segments + vhf)


@cites(CONDUCTED_SOURCE, CISPR_MAINS_SOURCE)
def korea_conducted_limit(equipment_class: str, detector: str = "quasi-peak") -> LimitLine:
    """Korea's limit at the mains port in dB(µV), while the modem is not transmitting.

    The values are those of the standard CISPR 22. SM.1879 refers to that standard, but does not give them.

    Parameters
    ----------
    equipment_class : str
        ``"A"`` (for commercial and industrial places) or ``"B"`` (for homes).
    detector : str, optional
        ``"quasi-peak"`` or ``"average"``. A modem has to meet both.

    Returns
    -------
    LimitLine
        The limit in dB(µV), from 150 kHz to 30 MHz.

    Examples
    --------
    >>> korea_conducted_limit("A", "average").at(1e6).level
    60.0
    """
    rows = _MAINS[one_of("equipment_class", equipment_class, _MAINS)]
    name = f"Korea, Class {equipment_class}, mains port"
    return conducted_line(name, rows, detector, "dB(µV)", CISPR_MAINS_SOURCE, "With transmission stopped")


@cites(LIMITS_SOURCE)
def korea_radiated_table() -> Table:
    """Table 8: Korea's general radiated limits, quasi-peak, in dB(µV/m).

    Returns
    -------
    Table
        A row for each band, with the limit of each class and its distance.
    """
    slope = f"{_SLOPE_AT_1_MHZ_DB} − 20 log f, f in MHz"
    rows: list[tuple[str | float, ...]] = [
        (band_text((_LOWEST_HZ, _FLAT_FROM_HZ)), slope, slope, NEAR_DISTANCE_M),
        (band_text((_FLAT_FROM_HZ, HF_TOP_HZ)), _FLAT_DB, _FLAT_DB, NEAR_DISTANCE_M),
        *(
            (band_text(band), levels["A"], levels["B"], FAR_DISTANCE_M)
            for band, levels in _VHF_LEVELS_DB.items()
        ),
    ]
    columns = ["Band", "Class A", "Class B", "Distance, m"]
    return Table("Korea: quasi-peak limits, dB(µV/m)", columns, rows, LIMITS_SOURCE)


@cites(PROTECTED_SOURCE)
def korea_protected_bands_table() -> Table:
    """Table 9: Korea's protected bands, with the field allowed at 3 m and when it applies.

    Returns
    -------
    Table
        A row for each protected service.
    """
    rows = [
        (
            *(protection.service, ", ".join(map(band_text, sorted(protection.bands_hz)))),
            *(
                protection.microvolts_per_m,
                round(field_db(protection.microvolts_per_m), 1),
                protection.condition,
            ),
        )
        for protection in _PROTECTIONS
    ]
    columns = ["Service", "Bands", "µV/m", "dB(µV/m)", Column("Binds", "Applies")]
    return Table("Korea: protected bands, at 3 m", columns, rows, PROTECTED_SOURCE)


@cites(SETUP_SOURCE)
def korea_setup_table() -> Table:
    """The dimensions of Korea's test arrangement below 30 MHz.

    Returns
    -------
    Table
        A row for each item, with what is required.
    """
    rows = (
        ("Length of the horizontal wire, L", f"over {LEAST_LINE_LENGTH_M:g} m"),
        ("Height of that wire, H", f"over {LEAST_LINE_HEIGHT_M:g} m"),
        ("Height of the modems and computers", f"{TABLE_HEIGHT_M:g} m"),
        ("Height of the loop antenna", f"{LOOP_HEIGHT_M:g} m"),
        ("From the loop to the outermost unscreened cable", f"{NEAR_DISTANCE_M:g} m"),
        ("Supports and tables", "insulating"),
    )
    return Table("Korea: the set-up from 9 kHz to 30 MHz", ["Item", "Requirement"], rows, SETUP_SOURCE)


def _below_450_khz(frequency_hz: FloatArray) -> FloatArray:
    return np.asarray(_SLOPE_AT_1_MHZ_DB - 20 * np.log10(frequency_hz / 1e6))


def _protected(protection: _Protection, segment: Segment) -> Segment:
    level_db = field_db(protection.microvolts_per_m)
    if segment.curve()[1][0] <= level_db:
        return segment
    note = f"Protected: {protection.service}"
    protected = replace(segment, level=level_db, source=PROTECTED_SOURCE, note=note, cautions=())
    return noting(
        protected, f"{note}. Korea's Table 9 names no detector; quasi-peak is inferred from Table 8."
    )

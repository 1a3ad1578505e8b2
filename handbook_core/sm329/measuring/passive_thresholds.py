"""Annex 3: the bands of the passive services, and the levels that harm them."""

from typing import NamedTuple

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import convert, format_quantity

ASTRONOMY_TABLE = Citation(SM329, "Annex 3, Table 8")
SENSOR_TABLE = Citation(SM329, "Annex 3, Table 9")
GEOSTATIONARY_RULE = Citation(SM329, "Annex 3, § 2")
GEOSTATIONARY_MARGIN_DB = 15
PFD_UNIT = "dB(W/m²)"
ADVISORY = "A threshold for reference, not a mandatory limit"

# Band in MHz; continuum dB(W/m²) and MHz; spectral line dB(W/m²) and kHz.
_ASTRONOMY = (
    (13.36, 13.41, (-201, 0.05), None),
    (25.55, 25.67, (-199, 0.12), None),
    (73, 74.6, (-196, 1.6), None),
    (150.05, 153, (-194, 2.95), None),
    (322, 328.6, (-189, 6.6), (-204, 10)),
    (406.1, 410, (-189, 3.9), None),
    (608, 614, (-185, 6), None),
    (1400, 1427, (-180, 27), (-196, 20)),
    (1610.6, 1613.8, None, (-194, 20)),
    (1660, 1670, (-181, 10), (-194, 20)),
    (2690, 2700, (-177, 10), None),
    (4990, 5000, (-171, 10), None),
    (10_600, 10_700, (-160, 100), None),
    (15_350, 15_400, (-156, 50), None),
    (22_210, 22_500, None, (-162, 250)),
    (23_600, 24_000, (-147, 400), (-161, 250)),
    (31_300, 31_800, (-141, 500), None),
    (42_500, 43_500, (-137, 1000), (-153, 500)),
    (86_000, 92_000, (-125, 6000), (-144, 1000)),
    (105_000, 116_000, (-121, 11_000), (-141, 1000)),
    (164_000, 168_000, (-120, 4000), None),
    (182_000, 185_000, None, (-136, 1500)),
    (217_000, 231_000, (-114, 14_000), (-133, 2500)),
    (265_000, 275_000, (-113, 10_000), (-131, 2500)),
)
# Band in GHz; dBW; dBW for a cross-track scanner, where that differs; MHz.
_SENSORS = (
    (1.4, 1.427, -171, None, 27),
    (2.69, 2.7, -174, None, 10),
    (4.2, 4.4, -161, None, 100),
    (6.5, 6.7, -164, None, 100),
    (10.6, 10.7, -163, None, 20),
    (15.2, 15.4, -166, None, 50),
    (18.6, 18.8, -155, None, 100),
    (21.2, 21.4, -163, None, 100),
    (22.21, 22.5, -160, None, 100),
    (23.6, 24, -163, None, 100),
    (31.3, 31.8, -163, None, 100),
    (36, 37, -156, None, 100),
    (50.2, 50.4, -161, -166, 100),
    (52.6, 59, -161, -166, 100),
    (60.3, 61.3, -161, -166, 100),
    (86, 92, -153, None, 200),
    (100, 102, -160, None, 200),
    (105, 126, -160, None, 200),
    (150, 151, -160, None, 200),
    (155.5, 158.5, -160, None, 200),
    (164, 168, -160, None, 200),
    (175, 192, -160, None, 200),
    (200, 202, -160, None, 200),
    (217, 231, -160, None, 200),
    (235, 238, -160, None, 200),
    (250, 252, -160, None, 200),
    (275, 277, -160, None, 200),
    (300, 302, -160, None, 200),
    (324, 326, -160, None, 200),
    (345, 347, -160, None, 200),
    (363, 365, -160, None, 200),
    (379, 381, -160, None, 200),
)
_UNDER_STUDY_FROM_GHZ = 18.6
_LINE_COLUMNS = {"continuum": (0, 1e6), "spectral-line": (1, 1e3)}


@cites(ASTRONOMY_TABLE, SENSOR_TABLE)
class PassiveBand(NamedTuple):
    """A band of a passive service, which is a service that only receives.

    Attributes
    ----------
    start_hz : float
        The lower edge, in Hz.
    stop_hz : float
        The upper edge, in Hz.
    service : str
        ``"radio-astronomy"`` or ``"passive-sensor"``.
    source : Citation
        The table that lists it.
    """

    start_hz: float
    stop_hz: float
    service: str
    source: Citation

    def __str__(self) -> str:
        unit = "GHz" if self.start_hz >= 10e9 else "MHz"
        return f"{convert(self.start_hz, 'Hz', unit):g}–{convert(self.stop_hz, 'Hz', unit):g} {unit}"


@cites(Citation(SM329, "§ 6"), ASTRONOMY_TABLE, SENSOR_TABLE)
def passive_bands(service: str | None = None) -> tuple[PassiveBand, ...]:
    """The bands of radio astronomy (Table 8) and of passive sensors (Table 9). Some are in both tables.

    Parameters
    ----------
    service : str, optional
        ``"radio-astronomy"`` or ``"passive-sensor"``. By default both.

    Returns
    -------
    tuple of PassiveBand
        The bands, in rising order.

    Examples
    --------
    >>> print(passive_bands("passive-sensor")[0])
    1400–1427 MHz
    """
    bands = [PassiveBand(*_hertz(row[:2], 1e6), "radio-astronomy", ASTRONOMY_TABLE) for row in _ASTRONOMY]
    bands += [PassiveBand(*_hertz(row[:2], 1e9), "passive-sensor", SENSOR_TABLE) for row in _SENSORS]
    if service is not None:
        one_of("service", service, ("radio-astronomy", "passive-sensor"))
    return tuple(sorted(band for band in bands if service in (None, band.service)))


@cites(Citation(SM329, "§ 6.1"), GEOSTATIONARY_RULE, ASTRONOMY_TABLE)
def radio_astronomy_thresholds(observation: str = "continuum", *, geostationary: bool = False) -> LimitLine:
    """The power flux density that causes harmful interference to a radio-astronomy observation.

    The levels assume that the interference arrives through antenna side lobes with a gain of 0 dBi, and that
    the integration time is 2000 s.

    Parameters
    ----------
    observation : str, optional
        ``"continuum"`` or ``"spectral-line"``.
    geostationary : bool, optional
        Whether the source is a geostationary satellite, for which the levels are 15 dB lower.

    Returns
    -------
    LimitLine
        The thresholds in dB(W/m²), each in its own bandwidth.

    Examples
    --------
    >>> print(radio_astronomy_thresholds(geostationary=True).at(1413e6))
    −195 dB(W/m²) in 27 MHz
    """
    column, unit_hz = _LINE_COLUMNS[one_of("observation", observation, _LINE_COLUMNS)]
    margin_db = GEOSTATIONARY_MARGIN_DB if geostationary else 0
    segments = [
        Segment(
            *_hertz((start, stop), 1e6),
            cell[0] - margin_db,
            PFD_UNIT,
            ASTRONOMY_TABLE,
            bandwidth_hz=round(cell[1] * unit_hz),
            note=ADVISORY,
        )
        for start, stop, *cells in _ASTRONOMY
        if (cell := cells[column])
    ]
    return LimitLine(f"Radio astronomy, {observation}{', geostationary' if geostationary else ''}", segments)


@cites(Citation(SM329, "§ 6.2"), SENSOR_TABLE)
def passive_sensor_thresholds(*, cross_track: bool = False) -> LimitLine:
    """The interference allowed at a satellite sensor's receiver input, in dBW, after its antenna.

    Parameters
    ----------
    cross_track : bool, optional
        Whether the sensor is a cross-track scanner, which scans across the satellite's direction of travel.
        Its thresholds are 5 dB lower in the bands from 50.2 to 61.3 GHz.

    Returns
    -------
    LimitLine
        The thresholds in dBW, each in its own bandwidth.

    Examples
    --------
    >>> print(passive_sensor_thresholds().at(23.8e9))
    −163 dBW in 100 MHz
    """
    segments = [
        Segment(
            *_hertz((start, stop), 1e9),
            scanner_dbw if cross_track and scanner_dbw else level_dbw,
            "dBW",
            SENSOR_TABLE,
            bandwidth_hz=bandwidth_mhz * 1e6,
            note=f"{ADVISORY}; under study" if start == _UNDER_STUDY_FROM_GHZ else ADVISORY,
        )
        for start, stop, level_dbw, scanner_dbw, bandwidth_mhz in _SENSORS
    ]
    return LimitLine(f"Passive sensors{', cross-track' if cross_track else ''}", segments)


@cites(ASTRONOMY_TABLE)
def radio_astronomy_table() -> Table:
    """Table 8: the power flux densities that cause harmful interference to radio astronomy.

    A cell has no value if the band has no threshold for that kind of observation.

    Returns
    -------
    Table
        A row for each band, with its thresholds in dB(W/m²) and their bandwidths.
    """
    columns = [
        "Band",
        f"Continuum, {PFD_UNIT}",
        Column("in, MHz", "Continuum bandwidth, MHz"),
        f"Spectral line, {PFD_UNIT}",
        Column("in, kHz", "Line bandwidth, kHz"),
    ]
    rows = [
        [str(band), *(continuum or (None, None)), *(line or (None, None))]
        for band, (_, _, continuum, line) in zip(passive_bands("radio-astronomy"), _ASTRONOMY, strict=True)
    ]
    return Table("Power flux density that is harmful to radio astronomy", columns, rows, ASTRONOMY_TABLE)


@cites(SENSOR_TABLE)
def passive_sensor_table() -> Table:
    """Table 9: the interference allowed at the receiver of a passive sensor on a satellite.

    The levels for cross-track scanners are in a separate column.

    Returns
    -------
    Table
        A row for each band, with its thresholds in dBW and their bandwidth.
    """
    rows: list[list[str | float | None]] = [
        [str(band), level, scanner, format_quantity(bandwidth_mhz * 1e6, "Hz")]
        for band, (_, _, level, scanner, bandwidth_mhz) in zip(
            passive_bands("passive-sensor"), _SENSORS, strict=True
        )
    ]
    title = (
        "Interference allowed at the input of a sensor's receiver; the level at "
        f"{_UNDER_STUDY_FROM_GHZ} GHz is under study"
    )
    return Table(title, ["Band", "Level, dBW", "Cross-track scanner, dBW", "Bandwidth"], rows, SENSOR_TABLE)


def _hertz(edges: tuple[float, float], unit_hz: float) -> tuple[float, float]:
    return float(round(edges[0] * unit_hz)), float(round(edges[1] * unit_hz))

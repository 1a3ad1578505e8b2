"""Annex 1: how much power-line interference each radio service can accept."""

from enum import StrEnum
from typing import NamedTuple

from handbook_core.basics.checks import one_of, positive, single
from handbook_core.basics.citations import SM1879, Citation, cites
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm1879.bands import Band, band_text

HF_SOURCE = Citation(SM1879, "Annex 1, Table 1")
VHF_SOURCE = Citation(SM1879, "Annex 1, Table 2")
VHF_RANGE_HZ = (80e6, 470e6)
OTHER = "other"
SERVICES = {
    "broadcasting": "Broadcasting",
    "amateur": "Amateur",
    "aeronautical-mobile": "Aeronautical mobile",
    "aeronautical-radionavigation": "Aeronautical radionavigation",
    "maritime-mobile": "Maritime mobile",
    "radiolocation": "Radiolocation",
    "radio-astronomy": "Radio astronomy",
    "mobile-satellite": "Mobile-satellite",
    "radionavigation-satellite": "Radionavigation-satellite",
    OTHER: "Any other service or band",
}


@cites(HF_SOURCE, VHF_SOURCE)
class Measure(StrEnum):
    """What a criterion's value measures."""

    NOISE_RISE = "noise rise"
    """The rise of the total noise, in dB."""
    NOISE_SHARE = "noise share"
    """The rise of the noise power, or of the noise temperature (ΔT/T), in per cent."""
    POWER = "power"
    """The power at the receiving antenna, in dBm in the criterion's bandwidth."""
    FIELD = "field"
    """The field in dB(µV/m) in the criterion's bandwidth."""
    ELSEWHERE = "elsewhere"
    """The table refers to another Recommendation, so there is no value."""


@cites(HF_SOURCE, VHF_SOURCE)
class Criterion(NamedTuple):
    """One protection criterion: a row of Table 1 (below 30 MHz) or Table 2 (80 to 470 MHz).

    Attributes
    ----------
    service : str
        The service that it protects, such as ``"amateur"``.
    measure : Measure
        What ``value`` measures, and so its unit.
    value : float or None
        In dB, per cent, dBm or dB(µV/m), as ``measure`` says. It is None if the table refers to another
        Recommendation.
    source : Citation
        The table that the row is in.
    bands_hz : tuple of tuple
        Each band's (start, stop), in Hz. It is empty if the table gives no band edges.
    nominal_hz : tuple of float
        The approximate frequencies of the bands in Hz, if the table gives these instead of band edges.
    bandwidth_hz : float or None
        The bandwidth, in Hz, in which a power or a field is stated. For other criteria it is None.
    case : str
        Any further condition of the row, such as ``"airborne"``.
    distance_m : float or None
        The distance from the source in metres, if the field is specified near the source and not at the
        receiver. Otherwise it is None.
    """

    service: str
    measure: Measure
    value: float | None
    source: Citation
    bands_hz: tuple[Band, ...] = ()
    nominal_hz: tuple[float, ...] = ()
    bandwidth_hz: float | None = None
    case: str = ""
    distance_m: float | None = None

    @property
    def bands_text(self) -> str:
        """The bands or the nominal frequencies, in words."""
        if self.nominal_hz:
            return f"near {', '.join(f'{frequency / 1e6:g}' for frequency in self.nominal_hz)} MHz"
        return ", ".join(map(band_text, self.bands_hz)) or "any"

    def __str__(self) -> str:
        if self.value is None:
            return self.case
        width = f" in {format_quantity(self.bandwidth_hz, 'Hz')}" if self.bandwidth_hz else ""
        text = {
            Measure.NOISE_RISE: f"noise rise under {self.value:g} dB",
            Measure.NOISE_SHARE: f"noise rise of at most {self.value:g} %",
            Measure.POWER: format_quantity(self.value, "dBm") + ("/Hz" if self.bandwidth_hz == 1 else width),
            Measure.FIELD: format_quantity(self.value, "dB(µV/m)") + width,
        }[self.measure]
        if self.distance_m:
            text += f" at {self.distance_m:g} m"
        return f"{text} ({self.case})" if self.case else text


def _bands(*bands_mhz: Band) -> tuple[Band, ...]:
    return tuple((float(round(start * 1e6)), float(round(stop * 1e6))) for start, stop in bands_mhz)


def _near(*frequencies_mhz: float) -> tuple[float, ...]:
    return tuple(float(round(frequency * 1e6)) for frequency in frequencies_mhz)


_HF_DEFAULT = Criterion(OTHER, Measure.NOISE_RISE, 0.5, HF_SOURCE)
_VHF_DEFAULT = Criterion(OTHER, Measure.NOISE_RISE, 0.05, VHF_SOURCE)


def _hf_rise(service: str, *nominal_mhz: float) -> Criterion:
    return _HF_DEFAULT._replace(service=service, nominal_hz=_near(*nominal_mhz))


def _vhf_rise(service: str, *bands_mhz: Band, case: str = "") -> Criterion:
    return _VHF_DEFAULT._replace(service=service, bands_hz=_bands(*bands_mhz), case=case)


def _one_per_cent(service: str, case: str, *bands_mhz: Band) -> Criterion:
    return Criterion(service, Measure.NOISE_SHARE, 1, VHF_SOURCE, _bands(*bands_mhz), case=case)


def _in_band(
    service: str, measure: Measure, value: float, band_mhz: Band, bandwidth_hz: float, case: str = ""
) -> Criterion:
    source = HF_SOURCE if band_mhz[1] * 1e6 < HF_TOP_HZ else VHF_SOURCE
    return Criterion(service, measure, value, source, _bands(band_mhz), (), bandwidth_hz, case)


_AIR, _NAVIGATION, _ASTRONOMY = "aeronautical-mobile", "aeronautical-radionavigation", "radio-astronomy"
_AIS_MHZ = ((161.9625, 161.9875), (162.0125, 162.0375))
_ROWS = (
    _hf_rise("broadcasting", 2, 3, 4, 5, 6, 7, 9, 12, 13, 15, 17, 19, 21, 26),
    _hf_rise("amateur", 1.8, 3.5, 7, 10, 14, 18, 21, 24, 28),
    _hf_rise(_AIR, 2, 3, 4, 5, 6, 8, 10, 11, 13, 15, 18, 22, 23),
    _in_band(_NAVIGATION, Measure.POWER, -107, (0.19, 0.535), 1, "airborne"),
    Criterion(
        *("radiolocation", Measure.POWER, -147, HF_SOURCE),
        nominal_hz=_near(5, 8, 9.2, 12, 13, 16, 24.5, 25),
        bandwidth_hz=500,
        case="main beam",
    ),
    _in_band(_ASTRONOMY, Measure.FIELD, -55.2, (13.36, 13.41), 50e3),
    _in_band(_ASTRONOMY, Measure.FIELD, -53.2, (25.55, 25.67), 120e3),
    _one_per_cent("broadcasting", "", (76, 108), (174, 240)),
    *(
        _in_band("amateur", Measure.FIELD, 6, band, 120e3, case)._replace(distance_m=3)
        for band, case in (((144, 148), ""), ((220, 225), "Region 2 only"), ((420, 450), ""))
    ),
    _in_band(_AIR, Measure.POWER, -165, (108, 117.975), 1, "airborne"),
    _in_band(_AIR, Measure.POWER, -177, (108, 117.975), 1, "ground"),
    _in_band(_AIR, Measure.POWER, -170, (117.975, 137), 1, "airborne"),
    _in_band(_AIR, Measure.POWER, -181, (117.975, 137), 1, "ground"),
    _vhf_rise(_AIR, (132, 137), (138, 143.6), case="off-route"),
    _vhf_rise(
        "maritime-mobile",
        *((156.4875, 156.5625), (156.7625, 156.8375), *_AIS_MHZ, (216, 220), (456, 459), (460, 470)),
    ),
    _in_band(_NAVIGATION, Measure.POWER, -177, (108, 112), 1, "airborne"),
    _in_band(_NAVIGATION, Measure.POWER, -171, (112, 117.975), 1, "airborne"),
    _in_band(_NAVIGATION, Measure.POWER, -168, (328.6, 335.4), 1, "airborne"),
    _vhf_rise(_NAVIGATION, (200, 225), (223, 225), (420, 460)),
    _vhf_rise("radiolocation", (138, 144), (216, 220), (430, 450)),
    _in_band(_ASTRONOMY, Measure.FIELD, -48.2, (150.05, 153), 2.95e6),
    _in_band(_ASTRONOMY, Measure.FIELD, -43.2, (322, 328.6), 6.6e6, "continuum"),
    _in_band(_ASTRONOMY, Measure.FIELD, -58.2, (322, 328.6), 10e3, "spectral line"),
    _in_band(_ASTRONOMY, Measure.FIELD, -43.2, (406.1, 410), 3.9e6),
    _one_per_cent(
        *("mobile-satellite", "ΔT/T", (137, 138), (148, 150.05), *_AIS_MHZ, (235, 322), (312, 315)),
        *((335.4, 399.9), (387, 390), (399.9, 400.05), (400.15, 401)),
    ),
    Criterion(
        *("mobile-satellite", Measure.ELSEWHERE, None, VHF_SOURCE, _bands((406, 406.1))),
        case="special protection for Cospas-Sarsat: see ITU-R M.1478",
    ),
    _one_per_cent("radionavigation-satellite", "ΔT/T", (149.9, 150.05), (399.9, 400.05)),
)


@cites(HF_SOURCE, VHF_SOURCE)
def protection_criteria(frequency_hz: float, service: str | None = None) -> tuple[Criterion, ...]:
    """Every criterion that may apply at a frequency, for one service or for all services.

    A band includes both of its edges. A service or a band that is not listed has the table's default
    criterion. For some services, Table 1 gives only approximate frequencies and no band edges. Their rows are
    returned for any frequency below 30 MHz, followed by the default criterion if that is different.

    Parameters
    ----------
    frequency_hz : float
        In Hz: above 0 and below 30 MHz, or from 80 to 470 MHz. Annex 1 gives no criteria at other
        frequencies, except for broadcasting, whose band starts at 76 MHz.
    service : str, optional
        ``"broadcasting"``, ``"amateur"``, ``"aeronautical-mobile"``, ``"aeronautical-radionavigation"``,
        ``"maritime-mobile"``, ``"radiolocation"``, ``"radio-astronomy"``, ``"mobile-satellite"``,
        ``"radionavigation-satellite"`` or ``"other"``. By default all of them.

    Returns
    -------
    tuple of Criterion
        The criteria. The result is never empty.

    Examples
    --------
    >>> criteria = protection_criteria(125e6, "aeronautical-mobile")
    >>> [str(criterion) for criterion in criteria]
    ['−170 dBm/Hz (airborne)', '−181 dBm/Hz (ground)']
    """
    frequency = single("frequency_hz", positive("frequency_hz", frequency_hz))
    if service is not None:
        one_of("service", service, SERVICES)
    found = [row for row in _ROWS if service in (None, row.service) and _holds(row, frequency)]
    default = _default_at(frequency)
    has_own_row = service is not None and any(row.bands_hz or row.value == _HF_DEFAULT.value for row in found)
    if default and not has_own_row:
        found.append(default)
    if not found:
        raise HandbookError(
            f"SM.1879 has no criterion at {format_quantity(frequency, 'Hz', 9)}; "
            "it covers frequencies below 30 MHz and from 80 to 470 MHz.",
            "frequency_hz",
        )
    return tuple(found)


@cites(HF_SOURCE)
def hf_criteria_table() -> Table:
    """Table 1: the criteria below 30 MHz.

    Returns
    -------
    Table
        A row for each criterion, with its service and its bands.
    """
    return _table("Protection criteria below 30 MHz", _HF_DEFAULT)


@cites(VHF_SOURCE)
def vhf_criteria_table() -> Table:
    """Table 2: the criteria from 80 to 470 MHz.

    Returns
    -------
    Table
        A row for each criterion, with its service and its bands.
    """
    return _table("Protection criteria from 80 to 470 MHz", _VHF_DEFAULT)


@cites(HF_SOURCE, VHF_SOURCE)
def service_criteria(service: str) -> tuple[Criterion, ...]:
    """The rows of both tables that name a service, at any frequency. The default criteria are not included.

    Parameters
    ----------
    service : str
        One of the services that `protection_criteria` takes.

    Returns
    -------
    tuple of Criterion
        The rows of Table 1 (below 30 MHz), and then those of Table 2 (80 to 470 MHz).

    Examples
    --------
    >>> criteria = service_criteria("radionavigation-satellite")
    >>> [criterion.bands_text for criterion in criteria]
    ['149.9–150.05 MHz, 399.9–400.05 MHz']
    """
    one_of("service", service, SERVICES)
    return tuple(row for row in _ROWS if row.service == service)


def _holds(row: Criterion, frequency_hz: float) -> bool:
    if row.nominal_hz:
        return frequency_hz < HF_TOP_HZ
    return any(start <= frequency_hz <= stop for start, stop in row.bands_hz)


def _default_at(frequency_hz: float) -> Criterion | None:
    if frequency_hz < HF_TOP_HZ:
        return _HF_DEFAULT
    return _VHF_DEFAULT if VHF_RANGE_HZ[0] <= frequency_hz <= VHF_RANGE_HZ[1] else None


def _table(title: str, default: Criterion) -> Table:
    rows = [
        (SERVICES[row.service], row.bands_text, str(row))
        for row in (*_ROWS, default)
        if row.source == default.source
    ]
    return Table(title, ["Service", "Bands", "Criterion"], rows, default.source)

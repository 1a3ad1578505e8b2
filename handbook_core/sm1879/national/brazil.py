"""Appendix 4: Brazil's limits, under Anatel's Resolution 527."""

from collections.abc import Iterable

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import SM1879, Citation, Sourcing, cites
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.table import Table
from handbook_core.sm1879.bands import Band, band_text, checked_bands
from handbook_core.sm1879.national.segments import (
    HF_NOTCH_DB,
    excluded,
    field_db,
    notched,
    perhaps_excluded,
    radiated,
)

LOW_VOLTAGE_SOURCE = Citation(SM1879, "Appendix 4, § 2, Table 6")
MEDIUM_VOLTAGE_SOURCE = Citation(SM1879, "Appendix 4, § 2, Table 7")
NOTCH_SOURCE = Citation(SM1879, "Appendix 4, § 2")
EXCLUSION_SOURCE = Citation(SM1879, "Appendix 4, § 4.1", Sourcing.INFERRED)
COORDINATION_SOURCE = Citation(SM1879, "Appendix 4, § 4")

# Start and stop in Hz, the field in µV/m, the distance in metres.
_HF_ROW = (1.705e6, 30e6, 30, 30)
_VOLTAGES = {
    "lv": ("below 1 kV", (_HF_ROW, (30e6, 50e6, 100, 3)), LOW_VOLTAGE_SOURCE),
    "mv": ("from 1 to 69 kV", (_HF_ROW, (30e6, 50e6, 90, 10)), MEDIUM_VOLTAGE_SOURCE),
}


@cites(LOW_VOLTAGE_SOURCE, MEDIUM_VOLTAGE_SOURCE, NOTCH_SOURCE, EXCLUSION_SOURCE)
def brazil_limit(
    voltage: str, *, excluded_bands_hz: Iterable[Band] | None = None, notches_hz: Iterable[Band] = ()
) -> LimitLine:
    """Brazil's radiated limit from 1.705 to 50 MHz.

    In each band that you give, the limit is lowered by the required depth of a notch. Give each band as a
    (start, stop) pair in Hz, with 0 < start < stop.

    Parameters
    ----------
    voltage : str
        ``"lv"`` for lines below 1 kV, or ``"mv"`` for those from 1 to 69 kV.
    excluded_bands_hz : iterable of tuple, optional
        The excluded bands, as listed by Anatel, Brazil's regulator. SM.1879 says that aeronautical and
        amateur bands are excluded, but does not list them. Without this list, no reading can get the verdict
        "pass". Give an empty list to state that your carriers are not in any excluded band.
        SM.1879 does not give the exclusion zones around coast stations either. If the line is inside such a
        zone, add the zone's bands to this list.
    notches_hz : iterable of tuple, optional
        Any bands that an operator has agreed to notch.

    Returns
    -------
    LimitLine
        The quasi-peak limit in dB(µV/m), each segment at its own distance.

    Examples
    --------
    >>> print(brazil_limit("lv").at(40e6))
    40 dB(µV/m) in 120 kHz at 3 m, quasi-peak
    """
    title, rows, source = _VOLTAGES[one_of("voltage", voltage, _VOLTAGES)]
    segments = [radiated(start, stop, field_db(field), metres, source) for start, stop, field, metres in rows]
    listed = checked_bands("excluded_bands_hz", () if excluded_bands_hz is None else excluded_bands_hz)
    segments = excluded(segments, listed, EXCLUSION_SOURCE, "one of the bands that you listed", HF_NOTCH_DB)
    segments = notched(segments, checked_bands("notches_hz", notches_hz), NOTCH_SOURCE, HF_NOTCH_DB)
    if excluded_bands_hz is None:
        unknown = perhaps_excluded(
            segments, "Brazil may forbid this frequency, but SM.1879 does not list its bands or zones"
        )
        return LimitLine(f"Brazil, lines {title}", unknown)
    scope = "zones" if listed else "bands and zones"
    return LimitLine(f"Brazil, lines {title}, outside excluded {scope}", segments)


@cites(LOW_VOLTAGE_SOURCE)
def brazil_low_voltage_table() -> Table:
    """Table 6: Brazil's radiated limits for lines below 1 kV.

    Returns
    -------
    Table
        A row for each band, with its field and its distance.
    """
    return _limits_table("lv")


@cites(MEDIUM_VOLTAGE_SOURCE)
def brazil_medium_voltage_table() -> Table:
    """Table 7: Brazil's radiated limits for lines from 1 to 69 kV.

    Returns
    -------
    Table
        A row for each band, with its field and its distance.
    """
    return _limits_table("mv")


@cites(COORDINATION_SOURCE)
def brazil_coordination_table() -> Table:
    """The obligations of a power-line operator in Brazil towards each kind of radio user.

    Returns
    -------
    Table
        A row for each kind of user.
    """
    rows = (
        ("Aeronautical mobile and amateur services", "Not use their excluded bands anywhere in the country"),
        ("A coast station, or another protected fixed station", "Comply with the exclusion zone around it"),
        (
            "A public-safety user who announces an area and a band",
            "Adjust the network to prevent interference",
        ),
        (
            "A primary station that suffers harmful interference",
            "Stop transmitting immediately, and remove the interference",
        ),
        (
            "A secondary station that suffers harmful interference",
            "Coordinate the use of frequencies with that station",
        ),
    )
    return Table("Brazil: coordination", ["Radio user", "The operator must"], rows, COORDINATION_SOURCE)


def _limits_table(voltage: str) -> Table:
    title, limits, source = _VOLTAGES[voltage]
    rows = [
        (band_text((start, stop)), field, round(field_db(field), 1), metres)
        for start, stop, field, metres in limits
    ]
    return Table(
        f"Brazil: lines {title}", ["Band", "Quasi-peak, µV/m", "dB(µV/m)", "Distance, m"], rows, source
    )

"""Appendix I: the handsets and base stations that the test levels were chosen for."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from handbook_core.basics.citations import K49, Citation, cites
from handbook_core.basics.table import Table

Band: TypeAlias = tuple[float, float]

HANDSETS_SOURCE = Citation(K49, "Appendix I, Table I.1")
BASE_STATIONS_SOURCE = Citation(K49, "Appendix I, Table I.2")


@cites(HANDSETS_SOURCE, BASE_STATIONS_SOURCE)
class MobileSystem(NamedTuple):
    """A kind of transmitter: its bands, and the lowest and highest of its rated powers.

    Attributes
    ----------
    name : str
        The system's name, such as ``"GSM"``.
    bands_hz : tuple of tuple
        Each transmitting band's (start, stop), in Hz.
    lowest_power_w : float
        The lowest rated power, in watts.
    highest_power_w : float
        The highest rated power, in watts.
    """

    name: str
    bands_hz: tuple[Band, ...]
    lowest_power_w: float
    highest_power_w: float


def bands_from_mhz(*bands_mhz: Band) -> tuple[Band, ...]:
    return tuple((start * 1e6, stop * 1e6) for start, stop in bands_mhz)


@cites(HANDSETS_SOURCE, BASE_STATIONS_SOURCE)
def bands_text(bands_hz: Iterable[Band]) -> str:
    """Format frequency bands as text, in the style of K.49's tables.

    Parameters
    ----------
    bands_hz : iterable of tuple
        Each band's (start, stop), in Hz.

    Returns
    -------
    str
        The bands in MHz, separated by commas.

    Examples
    --------
    >>> bands_text([(940e6, 956e6), (1429e6, 1501e6)])
    '940–956, 1429–1501'
    """
    return ", ".join(f"{start / 1e6:g}–{stop / 1e6:g}" for start, stop in bands_hz)


HANDSETS = {
    "gsm": MobileSystem("GSM", bands_from_mhz((890, 915)), 2, 8),
    "pdc": MobileSystem("PDC", bands_from_mhz((940, 956), (1429, 1501)), 0.8, 2),
    "phs": MobileSystem("PHS", bands_from_mhz((1895, 1918)), 0.01, 0.01),
    "dcs-1800": MobileSystem("DCS 1800", bands_from_mhz((1710, 1784)), 0.25, 1),
    "dect": MobileSystem("DECT", bands_from_mhz((1880, 1960)), 0.25, 0.25),
    "ct2": MobileSystem("CT2", bands_from_mhz((864, 868)), 0.01, 0.01),
}
BASE_STATIONS = {
    "gsm": MobileSystem("GSM", bands_from_mhz((935, 960)), 2.5, 320),
    "pdc": MobileSystem("PDC", bands_from_mhz((810, 826), (1477, 1501)), 1, 96),
    "phs": MobileSystem("PHS", bands_from_mhz((1895, 1918)), 0.01, 0.5),
    "dcs-1800": MobileSystem("DCS 1800", bands_from_mhz((1800, 1880)), 2.5, 200),
    "dect": MobileSystem("DECT", bands_from_mhz((1880, 1960)), 0.25, 0.25),
}


@cites(HANDSETS_SOURCE)
def handsets_table() -> Table:
    """Table I.1 of K.49: the bands and powers of mobile handsets.

    Returns
    -------
    Table
        A row for each system, with its bands in MHz and its power in watts.
    """
    return _table("Handsets", HANDSETS, HANDSETS_SOURCE)


@cites(BASE_STATIONS_SOURCE)
def base_stations_table() -> Table:
    """Table I.2 of K.49: the bands and powers of base stations.

    Returns
    -------
    Table
        A row for each system, with its bands in MHz and its power in watts.
    """
    return _table("Base stations", BASE_STATIONS, BASE_STATIONS_SOURCE)


def _table(title: str, systems: Mapping[str, MobileSystem], source: Citation) -> Table:
    rows = [
        (name, bands_text(bands), f"{low:g}" if low == high else f"{low:g} to {high:g}")
        for name, bands, low, high in systems.values()
    ]
    return Table(title, ["System", "Bands, MHz", "Power, W"], rows, source)

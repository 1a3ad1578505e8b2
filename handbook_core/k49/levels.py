"""The test signal: its levels, its modulation and the frequencies that it sweeps."""

from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, one_of, unwrap, within
from handbook_core.basics.citations import K49, Citation, Sourcing, cites
from handbook_core.basics.table import Column, Table
from handbook_core.k49.systems import Band, bands_from_mhz, bands_text

TEST_LEVELS_SOURCE = Citation(K49, "§ 8, Table 1")
SIGNAL_SOURCE = Citation(K49, "§ 8")
BANDS_SOURCE = Citation(K49, "§ 8, Table 2")
SWEEP_SOURCE = BANDS_SOURCE._replace(sourcing=Sourcing.INFERRED)


class ImmunityLevel(NamedTuple):
    """The unmodulated test field, and the performance criterion that must hold in it."""

    field_v_per_m: float
    criterion: str


TEST_LEVELS = {"base-station": ImmunityLevel(3, "A"), "handset": ImmunityLevel(10, "B")}
MODULATION_DEPTH = 0.8
TONE_HZ = 1e3
SWEEP_RANGES_HZ = bands_from_mhz((800, 960), (1420, 1500), (1700, 1960))
REGIONS = {"worldwide": "Worldwide", "japan": "Japan", "europe": "Europe", "us": "United States"}
_MOBILE_BANDS_HZ = {
    "worldwide": bands_from_mhz((890, 960), (1710, 1880)),
    "japan": bands_from_mhz((810, 956), (1429, 1501), (1895, 1918)),
    "europe": bands_from_mhz((1880, 1960)),
    "us": bands_from_mhz((824, 849), (930, 941), (1850, 1915)),
}


@cites(SIGNAL_SOURCE)
def modulated_envelope(
    time_s: Values, field_v_per_m: Values, depth: Values | float = MODULATION_DEPTH
) -> Values:
    """The test field's envelope: E·(1 + m·sin 2πft), with f = 1 kHz.

    Parameters
    ----------
    time_s : float or array
        The time t, in seconds.
    field_v_per_m : float or array
        The unmodulated rms field E, in V/m, 0 or more.
    depth : float or array, optional
        The depth of modulation m, from 0 to 1. The test uses 0.8.

    Returns
    -------
    float or array
        The envelope, in V/m rms.

    Examples
    --------
    >>> round(modulated_envelope(0.25e-3, field_v_per_m=3), 1)
    5.4
    """
    swing = within("depth", depth, 0, 1) * np.sin(2 * np.pi * TONE_HZ * finite("time_s", time_s))
    return unwrap(non_negative("field_v_per_m", field_v_per_m) * (1 + swing))


@cites(SIGNAL_SOURCE)
def modulated_peak(field_v_per_m: Values, depth: Values | float = MODULATION_DEPTH) -> Values:
    """The rms field in V/m at the peak of the modulation: E·(1 + m).

    With the test's depth of 0.8, this is 5.1 dB above the unmodulated field.

    Parameters
    ----------
    field_v_per_m : float or array
        The unmodulated rms field E, in V/m, 0 or more.
    depth : float or array, optional
        The depth of modulation m, from 0 to 1. The test uses 0.8.

    Returns
    -------
    float or array
        The field at the peak of the modulation, in V/m rms.

    Examples
    --------
    >>> modulated_peak(10)
    18.0
    """
    return unwrap(non_negative("field_v_per_m", field_v_per_m) * (1 + within("depth", depth, 0, 1)))


@cites(SIGNAL_SOURCE)
def modulated_rms(field_v_per_m: Values, depth: Values | float = MODULATION_DEPTH) -> Values:
    """The rms field in V/m over whole cycles of the tone: E·√(1 + m²/2).

    Parameters
    ----------
    field_v_per_m : float or array
        The unmodulated rms field E, in V/m, 0 or more.
    depth : float or array, optional
        The depth of modulation m, from 0 to 1. The test uses 0.8.

    Returns
    -------
    float or array
        The modulated field, in V/m rms.

    Examples
    --------
    >>> round(modulated_rms(10), 2)
    11.49
    """
    return unwrap(
        non_negative("field_v_per_m", field_v_per_m) * np.sqrt(1 + within("depth", depth, 0, 1) ** 2 / 2)
    )


@cites(BANDS_SOURCE)
def mobile_bands(region: str) -> tuple[Band, ...]:
    """The mobile bands of a region, together with the bands that are used worldwide.

    Parameters
    ----------
    region : str
        ``"worldwide"``, ``"japan"``, ``"europe"`` or ``"us"``.

    Returns
    -------
    tuple of tuple
        Each band's (start, stop) in Hz, in rising order.
    """
    own = _MOBILE_BANDS_HZ[one_of("region", region, REGIONS)]
    return tuple(sorted({*own, *_MOBILE_BANDS_HZ["worldwide"]}))


@cites(SIGNAL_SOURCE, SWEEP_SOURCE)
def sweep_ranges(region: str) -> tuple[Band, ...]:
    """The frequency ranges of the test, in Hz, that overlap a region's mobile bands.

    K.49 ends the middle range at 1500 MHz, although Japan's band ends at 1501 MHz. This function returns the
    range as K.49 prints it.

    Parameters
    ----------
    region : str
        ``"worldwide"``, ``"japan"``, ``"europe"`` or ``"us"``.

    Returns
    -------
    tuple of tuple
        Each range's (start, stop) in Hz, in rising order.

    Examples
    --------
    >>> [(start / 1e6, stop / 1e6) for start, stop in sweep_ranges("europe")]
    [(800.0, 960.0), (1700.0, 1960.0)]
    """
    bands = mobile_bands(region)
    return tuple(
        (start, stop)
        for start, stop in SWEEP_RANGES_HZ
        if any(low < stop and start < high for low, high in bands)
    )


@cites(TEST_LEVELS_SOURCE)
def immunity_levels_table() -> Table:
    """Table 1 of K.49: the two test levels, each with the field at the peak of the modulation.

    Returns
    -------
    Table
        A row for each level, with its fields in V/m and its criterion.
    """
    rows = [
        (name.replace("-", " ").capitalize(), field, modulated_peak(field), criterion)
        for name, (field, criterion) in TEST_LEVELS.items()
    ]
    columns = [
        Column("Stands for", "Source represented"),
        "Unmodulated field, V/m",
        "At the crest, V/m",
        "Criterion",
    ]
    return Table("Test levels", columns, rows, TEST_LEVELS_SOURCE)


@cites(BANDS_SOURCE)
def mobile_bands_table() -> Table:
    """Table 2 of K.49: the mobile bands of each region, with the frequency ranges to test for it.

    Returns
    -------
    Table
        A row for each region, in MHz.
    """
    rows = [
        (REGIONS[region], bands_text(bands), bands_text(sweep_ranges(region)))
        for region, bands in _MOBILE_BANDS_HZ.items()
    ]
    return Table("Mobile bands", ["Region", "Bands, MHz", "Ranges to sweep, MHz"], rows, BANDS_SOURCE)

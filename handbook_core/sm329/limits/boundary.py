"""Where the out-of-band domain ends and the spurious domain begins."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, one_of, positive, single, unwrap, within
from handbook_core.basics.citations import SM329, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.editions import LATER_FIXED_SATELLITE_UPPER_HZ, LATEST
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, Span, check_fits_above_zero

GENERAL_RULE = Citation(SM329, "§ 2.3")
TABLE_14 = Citation(SM329, "Annex 8, § 2.1, Table 14")
TABLE_15 = Citation(SM329, "Annex 8, § 2.2, Table 15")
TABLE_16 = Citation(SM329, "Annex 8, § 3.2, Table 16")
RADAR_RULE = Citation(SM329, "Annex 8, § 3.3")
SM1539 = Citation("ITU-R SM.1539", "", Sourcing.SECONDARY)
EDITIONS = {"SM.329-8": TABLE_15, "SM.1539": SM1539, LATEST: SM1539}

NORMAL_FACTOR = 2.5
WIDEBAND_FACTOR = 1.5


class _Thresholds(NamedTuple):
    from_hz: float
    upper_hz: float
    lower_hz: float
    sm1539_lower_hz: float


_THRESHOLDS = (
    _Thresholds(LOWEST_HZ, 10e3, 250, 250),
    _Thresholds(150e3, 100e3, 4e3, 4e3),
    _Thresholds(30e6, 10e6, 25e3, 25e3),
    _Thresholds(1e9, 50e6, 100e3, 100e3),
    _Thresholds(3e9, 100e6, 100e3, 100e3),
    _Thresholds(10e9, 250e6, 100e3, 300e3),
    _Thresholds(15e9, 500e6, 100e3, 500e3),
    _Thresholds(26e9, 500e6, 1e6, 1e6),
)
FIXED_SATELLITE_UPPER_HZ = {
    Span(3.4e9, 4.2e9): 250e6,
    Span(5.925e9, 6.725e9): 250e6,
    Span(7.25e9, 7.75e9): 250e6,
    Span(7.9e9, 8.4e9): 250e6,
    Span(10.7e9, 12.7e9): 500e6,
}


@cites(TABLE_15, TABLE_16)
def boundary_thresholds(
    centre_hz: Values,
    necessary_bandwidth_hz: Values,
    *,
    fixed_satellite: bool = False,
    edition: str = "SM.329-8",
) -> tuple[Values, Values]:
    """The two bandwidths, in Hz, that separate narrowband, normal and wideband emissions.

    For a necessary bandwidth between these two thresholds, the spurious domain begins at an offset of 250 %
    of that bandwidth.

    Table 15 gives the thresholds for each range of frequencies. If an emission is centred on the edge between
    two ranges, or extends across that edge, the higher range is used.

    Parameters
    ----------
    centre_hz : float or array
        The emission's centre in Hz, from 9 kHz to 300 GHz.
    necessary_bandwidth_hz : float or array
        The necessary bandwidth in Hz, above 0 and under twice ``centre_hz``.
    fixed_satellite : bool, optional
        Whether to use the upper threshold of the fixed-satellite service, in the bands that have one.
    edition : str, optional
        ``"SM.329-8"``, or ``"SM.1539"`` for that Recommendation's lower threshold, which is larger from 10 to
        26 GHz. Both take the upper thresholds of the fixed-satellite service from Table 16. ``"SM.329-13"``
        takes both the lower threshold and the fixed-satellite bands from SM.1539.

    Returns
    -------
    tuple
        The lower and the upper threshold, in Hz.

    Examples
    --------
    >>> boundary_thresholds(26e6, 1.8e3)
    (4000.0, 100000.0)
    """
    one_of("edition", edition, EDITIONS)
    centre = within("centre_hz", centre_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")
    bandwidth = positive("necessary_bandwidth_hz", necessary_bandwidth_hz)
    check_fits_above_zero("necessary_bandwidth_hz", bandwidth, centre)
    starts, uppers, lowers, sm1539_lowers = np.array(_THRESHOLDS).T
    # An emission that only touches a break point from below stays in the lower range.
    row = np.searchsorted(starts[1:], centre + bandwidth / 2)
    upper = uppers[row]
    if fixed_satellite:
        bands = LATER_FIXED_SATELLITE_UPPER_HZ if edition == LATEST else FIXED_SATELLITE_UPPER_HZ
        for band, upper_hz in bands.items():
            upper = np.where(band.holds(centre), upper_hz, upper)
    return unwrap((sm1539_lowers if EDITIONS[edition] is SM1539 else lowers)[row]), unwrap(upper)


@cites(GENERAL_RULE, TABLE_14, Citation(SM329, "Annex 8, § 3.1"))
def spurious_boundary(
    centre_hz: Values,
    necessary_bandwidth_hz: Values,
    *,
    fixed_satellite: bool = False,
    edition: str = "SM.329-8",
) -> Values:
    """The offset from the centre, in Hz, at which the spurious domain begins.

    For a necessary bandwidth B between the two `boundary_thresholds`, the offset is 2.5·B. For a narrowband
    emission it is 2.5 times the lower threshold, and for a wideband one it is the upper threshold plus 1.5·B.
    A channel separation may be used for B.

    Parameters
    ----------
    centre_hz : float or array
        The emission's centre in Hz, from 9 kHz to 300 GHz.
    necessary_bandwidth_hz : float or array
        The necessary bandwidth in Hz, above 0 and under twice ``centre_hz``.
    fixed_satellite : bool, optional
        Whether to use the upper threshold of the fixed-satellite service, in the bands that have one.
    edition : str, optional
        ``"SM.329-8"``, ``"SM.1539"`` or ``"SM.329-13"``: see `boundary_thresholds`.

    Returns
    -------
    float or array
        The offset, in Hz.

    Examples
    --------
    >>> spurious_boundary(26e6, 1.8e3)
    10000.0
    >>> spurious_boundary(8e9, 200e6)
    400000000.0
    """
    lower, upper = boundary_thresholds(
        centre_hz, necessary_bandwidth_hz, fixed_satellite=fixed_satellite, edition=edition
    )
    bandwidth: FloatArray = np.asarray(necessary_bandwidth_hz, dtype=float)
    wideband = upper + WIDEBAND_FACTOR * bandwidth
    return unwrap(np.where(bandwidth > upper, wideband, NORMAL_FACTOR * np.maximum(bandwidth, lower)))


@cites(TABLE_14)
def boundary_case(necessary_bandwidth_hz: float, lower_hz: float, upper_hz: float) -> str:
    """Whether an emission is narrowband, normal or wideband (Table 14), given the two `boundary_thresholds`.

    Parameters
    ----------
    necessary_bandwidth_hz : float
        The necessary bandwidth in Hz, above 0.
    lower_hz : float
        The lower threshold in Hz, above 0.
    upper_hz : float
        The upper threshold in Hz, no less than the lower.

    Returns
    -------
    str
        ``"narrowband"``, ``"normal"`` or ``"wideband"``.

    Examples
    --------
    >>> boundary_case(1.8e3, *boundary_thresholds(26e6, 1.8e3))
    'narrowband'
    """
    given = {"necessary_bandwidth_hz": necessary_bandwidth_hz, "lower_hz": lower_hz, "upper_hz": upper_hz}
    bandwidth, lower, upper = (single(name, positive(name, value)) for name, value in given.items())
    if upper < lower:
        raise HandbookError(
            "upper_hz is less than lower_hz; give the lower threshold first, then the upper threshold.",
            "upper_hz",
        )
    return "narrowband" if bandwidth < lower else "wideband" if bandwidth > upper else "normal"


@cites(RADAR_RULE)
def radar_boundary(necessary_bandwidth_hz: Values, alpha: Values | float = 1.0) -> Values:
    """The offset in Hz at which a primary radar's spurious domain begins: α × 2.5 × necessary bandwidth.

    Parameters
    ----------
    necessary_bandwidth_hz : float or array
        The necessary bandwidth in Hz, above 0.
    alpha : float or array, optional
        The factor α, 1 or more. The Recommendation gives no value. It expects a value from 1 to 10 or more if
        the bandwidth is measured 20 dB below the peak of the spectrum.

    Returns
    -------
    float or array
        The offset from the centre, in Hz.

    Examples
    --------
    >>> radar_boundary(10e6, alpha=2)
    50000000.0
    """
    bandwidth = positive("necessary_bandwidth_hz", necessary_bandwidth_hz)
    return unwrap(within("alpha", alpha, 1, math.inf) * NORMAL_FACTOR * bandwidth)


def check_boundary_outside(boundary_hz: float | FloatArray, bandwidth_hz: float | FloatArray) -> None:
    if np.any(boundary_hz <= bandwidth_hz / 2):
        raise HandbookError(
            "boundary_hz lies inside the necessary bandwidth; give more than half of that bandwidth.",
            "boundary_hz",
        )


@cites(TABLE_14)
def boundary_rule_table() -> Table:
    """Table 14: the three formulas for the boundary of the spurious domain.

    Returns
    -------
    Table
        The boundary's offset for a narrowband, a normal and a wideband emission.
    """
    rows = [
        ("Narrowband", "below the lower threshold", f"{NORMAL_FACTOR} × lower threshold"),
        ("Normal", "between the two thresholds", f"{NORMAL_FACTOR} × necessary bandwidth"),
        (
            "Wideband",
            "above the upper threshold",
            f"upper threshold + {WIDEBAND_FACTOR} × necessary bandwidth",
        ),
    ]
    return Table(
        "The three cases of the boundary",
        ["Emission", Column("B_N", "Necessary bandwidth"), "Offset of the boundary"],
        rows,
        TABLE_14,
    )


@cites(TABLE_15)
def boundary_thresholds_table(edition: str = "SM.329-8") -> Table:
    """Table 15, or its later version: the bandwidths that separate narrowband, normal and wideband emissions.

    Parameters
    ----------
    edition : str, optional
        ``"SM.329-8"``, ``"SM.1539"`` or ``"SM.329-13"``. The last two give the same table.

    Returns
    -------
    Table
        The two thresholds for each range of centre frequency.
    """
    source = EDITIONS[one_of("edition", edition, EDITIONS)]
    stops_hz = (*(row.from_hz for row in _THRESHOLDS[1:]), math.inf)
    rows = [
        (
            Span(row.from_hz, stop_hz, "[)").text("fc", "Hz"),
            format_quantity(row.sm1539_lower_hz if source is SM1539 else row.lower_hz, "Hz"),
            format_quantity(row.upper_hz, "Hz"),
        )
        for row, stop_hz in zip(_THRESHOLDS, stops_hz, strict=True)
    ]
    return Table(
        "Bandwidth thresholds",
        ["Centre frequency", Column("B_NL", "Lower threshold"), Column("B_NU", "Upper threshold")],
        rows,
        source,
    )


@cites(TABLE_16)
def fixed_satellite_thresholds_table() -> Table:
    """Table 16: the bands in which the fixed-satellite service has its own upper threshold of bandwidth.

    Returns
    -------
    Table
        The upper threshold in each band.
    """
    rows = [
        (band.text("fc", "Hz"), format_quantity(upper_hz, "Hz"))
        for band, upper_hz in FIXED_SATELLITE_UPPER_HZ.items()
    ]
    return Table(
        "Exceptions for the fixed-satellite service",
        ["Centre frequency", Column("B_NU", "Upper threshold")],
        rows,
        TABLE_16,
    )

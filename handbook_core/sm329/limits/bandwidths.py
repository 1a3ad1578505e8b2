"""The bandwidth in which a spurious level is stated."""

import numpy as np

from handbook_core.basics.checks import Values, positive, unwrap, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, Span

REFERENCE_BANDWIDTHS = Citation(SM329, "§ 4.1")
SPACE_BANDWIDTH_HZ = 4e3
# The wider bandwidth is the stricter, so it takes a shared edge. 1 MHz is printed as "above 1 GHz".
BANDWIDTHS_HZ = {
    Span(LOWEST_HZ, 150e3, "[)"): 1e3,
    Span(150e3, 30e6, "[)"): 10e3,
    Span(30e6, 1e9): 100e3,
    Span(1e9, HIGHEST_HZ, "(]"): 1e6,
}


@cites(REFERENCE_BANDWIDTHS)
def reference_bandwidth(frequency_hz: Values, space_service: bool = False) -> Values:
    """The reference bandwidth at a spurious frequency.

    At exactly 150 kHz and exactly 30 MHz, the wider of the two neighbouring bandwidths applies. At exactly
    1 GHz, the bandwidth is still 100 kHz.

    Parameters
    ----------
    frequency_hz : float or array
        The spurious emission's frequency in Hz, from 9 kHz to 300 GHz.
    space_service : bool, optional
        Whether the transmitter is in a space service. Space services use 4 kHz at all frequencies.

    Returns
    -------
    float or array
        The reference bandwidth, in Hz.

    Examples
    --------
    >>> reference_bandwidth(450e6)
    100000.0
    """
    frequency = within("frequency_hz", frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")
    if space_service:
        return unwrap(np.full(np.shape(frequency), SPACE_BANDWIDTH_HZ))
    return unwrap(np.select([span.holds(frequency) for span in BANDWIDTHS_HZ], list(BANDWIDTHS_HZ.values())))


@cites(REFERENCE_BANDWIDTHS)
def pulse_reference_bandwidth(length_s: Values) -> Values:
    """A pulsed radar's reference bandwidth in Hz: 1 / pulse length.

    Parameters
    ----------
    length_s : float or array
        The length of an uncoded pulse, or of one chip of a phase-coded pulse, in seconds, above 0.

    Returns
    -------
    float or array
        The reference bandwidth, in Hz.

    Examples
    --------
    >>> pulse_reference_bandwidth(2e-6)
    500000.0
    """
    return unwrap(1 / positive("length_s", length_s))


@cites(REFERENCE_BANDWIDTHS)
def chirp_reference_bandwidth(sweep_hz: Values, length_s: Values) -> Values:
    """A chirp radar's reference bandwidth in Hz: √(frequency swept / pulse length).

    Parameters
    ----------
    sweep_hz : float or array
        The width of the frequency sweep during one pulse, in Hz, above 0.
    length_s : float or array
        The pulse's length in seconds, above 0.

    Returns
    -------
    float or array
        The reference bandwidth, in Hz.

    Examples
    --------
    >>> round(chirp_reference_bandwidth(30e6, 10e-6))
    1732051
    """
    return unwrap(np.sqrt(positive("sweep_hz", sweep_hz) / positive("length_s", length_s)))


@cites(REFERENCE_BANDWIDTHS)
def reference_bandwidth_table() -> Table:
    """The reference bandwidths of § 4.1.

    Returns
    -------
    Table
        A row for each range of spurious frequency, and one for the space services.
    """
    rows = [(span.text("f", "Hz"), format_quantity(width, "Hz")) for span, width in BANDWIDTHS_HZ.items()]
    rows.append(("Any frequency, for a space service", format_quantity(SPACE_BANDWIDTH_HZ, "Hz")))
    return Table(
        "Reference bandwidths",
        ["Spurious frequency", Column("Bandwidth", "Reference bandwidth")],
        rows,
        REFERENCE_BANDWIDTHS,
    )

"""The three domains of an emission, and the bandwidth from which they are measured out."""

from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, Values, non_negative, one_of, positive, unwrap
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Column, Table
from handbook_core.sm329.limits.boundary import GENERAL_RULE, check_boundary_outside, spurious_boundary

TERMS = Citation(SM329, "§ 1")
NECESSARY_BANDWIDTH = Citation(SM329, "§ 1.4")


class Kind(NamedTuple):
    """``equipment_bandwidth`` names what counts in place of one signal's bandwidth, if anything does."""

    label: str
    equipment_bandwidth: str | None


KINDS = {
    "single-carrier": Kind("One modulated carrier", None),
    "multicarrier": Kind("Several carriers through one amplifier", "the transmitter's 3 dB bandwidth"),
    "base-station": Kind("Base station of a mobile service, even with several carriers", None),
    "space-beacon": Kind("Space transmitter, almost unmodulated", "the amplifier's bandwidth"),
    "agile-radar": Kind("Frequency-agile radar", "the part of the allocated band over which the radar tunes"),
}


@cites(NECESSARY_BANDWIDTH)
def governing_bandwidth(
    kind: str, signal_bandwidth_hz: Values, equipment_bandwidth_hz: Values | None = None
) -> Values:
    """The bandwidth to use as the necessary bandwidth, for a given kind of transmitter.

    Multicarrier radio-relay systems follow F.1191 instead.

    Parameters
    ----------
    kind : str
        ``"single-carrier"``, ``"base-station"``, ``"multicarrier"``, ``"space-beacon"`` or ``"agile-radar"``.
    signal_bandwidth_hz : float or array
        The bandwidth of one signal in Hz, above 0.
    equipment_bandwidth_hz : float or array, optional
        A bandwidth in Hz, no narrower than the signal. Three kinds need it. For ``"multicarrier"`` it is the
        transmitter's 3 dB bandwidth. For ``"space-beacon"`` it is the amplifier's bandwidth. For
        ``"agile-radar"`` it is the part of the allocated band over which the radar tunes. See
        `governing_bandwidth_table`.

    Returns
    -------
    float or array
        The bandwidth, in Hz.

    Examples
    --------
    >>> governing_bandwidth("multicarrier", 2e6, equipment_bandwidth_hz=36e6)
    36000000.0
    """
    needed = KINDS[one_of("kind", kind, KINDS)].equipment_bandwidth
    signal = positive("signal_bandwidth_hz", signal_bandwidth_hz)
    if needed is None:
        return unwrap(signal)
    name = "equipment_bandwidth_hz"
    if equipment_bandwidth_hz is None:
        raise HandbookError(f"{name} is missing; for {kind}, give {needed}.", name)
    equipment = positive(name, equipment_bandwidth_hz)
    if np.any(equipment < signal):
        raise HandbookError(f"{name} is narrower than the signal that it carries; give {needed}.", name)
    return unwrap(np.maximum(equipment, signal))


@cites(NECESSARY_BANDWIDTH)
def governing_bandwidth_table() -> Table:
    """The bandwidth to use as the necessary bandwidth, for each kind of transmitter.

    Returns
    -------
    Table
        A row for each ``kind`` that `governing_bandwidth` takes.
    """
    rows = [
        (name, kind.label, kind.equipment_bandwidth or "the bandwidth of the signal")
        for name, kind in KINDS.items()
    ]
    columns = [Column("Kind", "Name in Python"), "Transmitter", "Necessary bandwidth"]
    return Table("What is taken as the necessary bandwidth", columns, rows, NECESSARY_BANDWIDTH)


@overload
def emission_domain(
    frequency_hz: float, centre_hz: float, necessary_bandwidth_hz: float, boundary_hz: float | None = None
) -> str: ...
@overload
def emission_domain(
    frequency_hz: float | FloatArray,
    centre_hz: float | FloatArray,
    necessary_bandwidth_hz: float | FloatArray,
    boundary_hz: float | FloatArray | None = None,
) -> str | NDArray[np.str_]: ...
@cites(TERMS, GENERAL_RULE)
def emission_domain(
    frequency_hz: float | FloatArray,
    centre_hz: float | FloatArray,
    necessary_bandwidth_hz: float | FloatArray,
    boundary_hz: float | FloatArray | None = None,
) -> str | NDArray[np.str_]:
    """The domain that a frequency lies in. A frequency exactly on the boundary is in the spurious domain.

    Parameters
    ----------
    frequency_hz : float or array
        In Hz, 0 or more.
    centre_hz : float or array
        The emission's centre in Hz, from 9 kHz to 300 GHz. If you give ``boundary_hz``, it may be any
        frequency above 0.
    necessary_bandwidth_hz : float or array
        The necessary bandwidth in Hz, above 0.
    boundary_hz : float or array, optional
        The boundary's offset in Hz, more than half the necessary bandwidth. By default the
        `spurious_boundary`.

    Returns
    -------
    str or array
        ``"necessary"``, ``"out-of-band"`` or ``"spurious"``, or an array of them.

    Examples
    --------
    >>> emission_domain(150.05e6, centre_hz=150e6, necessary_bandwidth_hz=16e3)
    'out-of-band'
    """
    offset = np.abs(non_negative("frequency_hz", frequency_hz) - positive("centre_hz", centre_hz))
    half_width = positive("necessary_bandwidth_hz", necessary_bandwidth_hz) / 2
    if boundary_hz is None:
        boundary_hz = spurious_boundary(centre_hz, necessary_bandwidth_hz)
    boundary = positive("boundary_hz", boundary_hz)
    check_boundary_outside(boundary, half_width * 2)
    return unwrap(
        np.where(offset >= boundary, "spurious", np.where(offset > half_width, "out-of-band", "necessary"))
    )

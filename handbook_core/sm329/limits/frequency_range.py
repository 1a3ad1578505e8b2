"""How far up and down the spectrum a test must look."""

from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import Values, non_negative, one_of, unwrap, whole, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.editions import DEFAULT, LATER_TABLE_1, LATEST
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, Span, check_fits_above_zero

TABLE_1 = Citation(SM329, "§ 2.5, Table 1")
WAVEGUIDE_FRACTION = 0.7
# Above this fundamental, the third harmonic and beyond may have to be tested as well.
MAY_EXTEND_ABOVE_HZ = 13e9
# § 2.5's example of such a test.
VEHICLE_RADAR_BAND, VEHICLE_RADAR_HARMONIC = Span(76e9, 77e9), 3
# From about here, § 2.5 suggests a bolometer in place of the methods of Annex 2.
BOLOMETER_ABOVE_HZ = 110e9


class RangeRow(NamedTuple):
    """The test stops at ``stop_hz`` or at a ``harmonic``; the one that is not used is 0."""

    highest_fundamental_hz: float
    start_hz: float
    stop_hz: float = 0
    harmonic: int = 0

    def stop_text(self) -> str:
        return f"harmonic {self.harmonic}" if self.harmonic else format_quantity(self.stop_hz, "Hz")


# On an edge the lower row's range is never the narrower, so it takes the edge.
ROWS = (
    RangeRow(100e6, LOWEST_HZ, stop_hz=1e9),
    RangeRow(300e6, LOWEST_HZ, harmonic=10),
    RangeRow(5.2e9, 30e6, harmonic=5),
    RangeRow(13e9, 30e6, stop_hz=26e9),
    RangeRow(150e9, 30e6, harmonic=2),
    RangeRow(HIGHEST_HZ, 30e6, stop_hz=HIGHEST_HZ),
)
_ROWS_OF = {DEFAULT: ROWS, LATEST: (*ROWS[:2], RangeRow(600e6, 30e6, stop_hz=3e9), *ROWS[2:])}


@cites(TABLE_1)
def measurement_range(
    fundamental_hz: Values,
    necessary_bandwidth_hz: Values | float = 0.0,
    waveguide_cutoff_hz: Values | float = 0.0,
    *,
    edition: str = DEFAULT,
    include_harmonic: int = 1,
) -> tuple[Values, Values]:
    """The lowest and highest frequencies to measure.

    Parameters
    ----------
    fundamental_hz : float or array
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    necessary_bandwidth_hz : float or array, optional
        In Hz, 0 or more and under twice the fundamental. If you give it, the range includes the whole width
        of the last harmonic. The nth harmonic is n times as wide as the emission.
    waveguide_cutoff_hz : float or array, optional
        The cut-off frequency, in Hz, of a waveguide that is part of the antenna and is at least two cut-off
        wavelengths long. It must be below the fundamental. Give 0 if there is no such waveguide. The range
        starts no lower than 0.7 times the cut-off frequency.
    edition : str, optional
        ``"SM.329-8"`` (the default) or ``"SM.329-13"``. In SM.329-13, the range for a carrier from 300 to
        600 MHz extends to 3 GHz.
    include_harmonic : int, optional
        A harmonic that the range must include even if the range in Table 1 ends below it: a whole number from
        1 to 100. For a vehicle radar at 76 to 77 GHz, § 2.5 gives the third harmonic. The range never goes
        above 300 GHz.

    Returns
    -------
    tuple
        The lowest and the highest frequency, in Hz.

    Examples
    --------
    >>> measurement_range(150e6)
    (9000.0, 1500000000.0)
    >>> measurement_range(77e9, include_harmonic=3)
    (30000000.0, 231000000000.0)
    """
    fundamental, bandwidth, cutoff = np.broadcast_arrays(
        within("fundamental_hz", fundamental_hz, LOWEST_HZ, HIGHEST_HZ, "Hz"),
        non_negative("necessary_bandwidth_hz", necessary_bandwidth_hz),
        non_negative("waveguide_cutoff_hz", waveguide_cutoff_hz),
    )
    check_fits_above_zero("necessary_bandwidth_hz", bandwidth, fundamental)
    if np.any(cutoff >= fundamental):
        raise HandbookError(
            "waveguide_cutoff_hz is not below the fundamental, so the waveguide would not carry the "
            "signal; lower it or leave it out.",
            "waveguide_cutoff_hz",
        )
    edges, starts, stops, harmonics = np.array(_ROWS_OF[one_of("edition", edition, _ROWS_OF)]).T
    row = np.searchsorted(edges, fundamental)
    # A fixed stop may cut through a harmonic too. Table 1 follows none beyond the tenth.
    last_begun = np.minimum(np.floor(stops[row] / (fundamental - bandwidth / 2)), harmonics.max())
    wanted = whole("include_harmonic", within("include_harmonic", include_harmonic, 1, 100))
    last_harmonic = np.maximum(np.maximum(harmonics[row], last_begun), wanted)
    harmonic_top = last_harmonic * (fundamental + bandwidth / 2)
    high = np.minimum(np.maximum(stops[row], harmonic_top), HIGHEST_HZ)
    return unwrap(np.maximum(starts[row], WAVEGUIDE_FRACTION * cutoff)), unwrap(high)


@cites(TABLE_1)
def measurement_range_table(edition: str = DEFAULT) -> Table:
    """Table 1: the range of frequencies over which spurious emissions are measured.

    Parameters
    ----------
    edition : str, optional
        ``"SM.329-8"`` (the default) or ``"SM.329-13"``.

    Returns
    -------
    Table
        Where to start and stop, for each range of the fundamental.
    """
    table = _ROWS_OF[one_of("edition", edition, _ROWS_OF)]
    lows_hz = (LOWEST_HZ, *(row.highest_fundamental_hz for row in table))
    rows = [
        (
            f"{format_quantity(low_hz, 'Hz')} to {format_quantity(row.highest_fundamental_hz, 'Hz')}",
            format_quantity(row.start_hz, "Hz"),
            row.stop_text(),
        )
        for low_hz, row in zip(lows_hz, table, strict=False)
    ]
    source = LATER_TABLE_1 if edition == LATEST else TABLE_1
    return Table("Measurement range", ["Fundamental", "Measure from", "Up to"], rows, source)

"""The occupied bandwidth of a measured trace."""

import numpy as np

from handbook_core import f1191
from handbook_core.assess.emissions.sources import Source, traces_from
from handbook_core.assess.emissions.sweep import NOTHING_DB
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.trace import Trace
from handbook_core.basics.units import format_quantity
from handbook_core.f1191.sampled import INTEGRATION_RULE

# Not from F.1191: beyond this share, the filter's own width shows in the result.
_WIDEST_RBW_SHARE = 0.05


@cites(INTEGRATION_RULE)
def measure_occupied_bandwidth(
    trace: Trace | Source, *, start_hz: float | None = None, stop_hz: float | None = None
) -> f1191.OccupiedBand:
    """The occupied bandwidth of a trace, which is the band that contains 99 % of its power.

    All the power in the span is counted, so choose a span that contains no neighbouring signal.

    Parameters
    ----------
    trace : Trace, UserFile or path
        A trace, or a file whose first trace is used. The levels need no unit and no calibration, but the
        resolution bandwidth (RBW) must be the same over the whole span.
    start_hz : float, optional
        The lowest frequency of the span, in Hz, 0 or more. By default it is the start of the trace.
    stop_hz : float, optional
        The highest frequency of the span, in Hz, 0 or more. By default it is the end of the trace.

    Returns
    -------
    OccupiedBand
        The band's width and edges in Hz, with any warnings.
    """
    first = traces_from(traces_from(trace)[0], start_hz, stop_hz)[0]
    if first.frequency_unit_guessed:
        raise HandbookError(
            f"{first.name}: No frequency unit is stated: give --frequency-unit.", "frequency_unit"
        )
    if isinstance(first.rbw_hz, np.ndarray):
        raise HandbookError(f"{first.name}: the RBW changes along the trace; narrow the span.", "start_hz")
    band = f1191.sampled_occupied_bandwidth(first.frequency_hz, np.maximum(first.level, NOTHING_DB))
    if first.rbw_hz and first.rbw_hz > _WIDEST_RBW_SHARE * band.bandwidth_hz:
        narrower = format_quantity(_WIDEST_RBW_SHARE * band.bandwidth_hz, "Hz", 2)
        warning = f"The RBW is wide enough to broaden the emission. Sweep again with {narrower} or less."
        return band._replace(warnings=(*band.warnings, warning))
    return band

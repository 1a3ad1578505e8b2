"""§ 5.3: how much the building and the antenna's vertical pattern weaken a base station's field."""

import numpy as np

from handbook_core.basics.checks import Values, finite, non_negative, unwrap, within
from handbook_core.basics.citations import K49, Citation, cites

LOSSES_SOURCE = Citation(K49, "§ 5.3")
BUILDING_LOSS_DB = 10.0
OFF_BEAM_DEG = 60.0
# The pattern gives 20 to 50 dB; K.49 uses the smallest value.
PATTERN_LOSS_DB, DEEPEST_PATTERN_LOSS_DB = 20.0, 50.0
NEAREST_BASE_STATION_M = 10.0


@cites(LOSSES_SOURCE)
def off_beam_angle(drop_m: Values, horizontal_m: Values, downtilt_deg: Values | float = 0.0) -> Values:
    """The angle between a base station's main beam and the direction from its antenna to a telephone.

    Parameters
    ----------
    drop_m : float or array
        How far the telephone is below the antenna, in metres. Negative if it is above.
    horizontal_m : float or array
        The horizontal distance between them, in metres, 0 or more.
    downtilt_deg : float or array, optional
        The beam's angle below the horizon, from −90° to 90°.

    Returns
    -------
    float or array
        The angle in degrees, from 0 to 180.

    Examples
    --------
    >>> off_beam_angle(drop_m=10, horizontal_m=10, downtilt_deg=5)
    40.0
    """
    below_horizon = np.arctan2(finite("drop_m", drop_m), non_negative("horizontal_m", horizontal_m))
    return unwrap(np.abs(np.degrees(below_horizon) - within("downtilt_deg", downtilt_deg, -90, 90, "°")))


@cites(LOSSES_SOURCE)
def base_station_distance(drop_m: Values, horizontal_m: Values) -> Values:
    """The straight-line distance from a base station's antenna to a telephone.

    Parameters
    ----------
    drop_m : float or array
        How far the telephone is below the antenna, in metres. Negative if it is above.
    horizontal_m : float or array
        The horizontal distance between them, in metres, 0 or more.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> base_station_distance(drop_m=12, horizontal_m=5)
    13.0
    """
    return unwrap(np.hypot(finite("drop_m", drop_m), non_negative("horizontal_m", horizontal_m)))


@cites(LOSSES_SOURCE)
def base_station_loss(off_beam_deg: Values, building_loss_db: Values | float = BUILDING_LOSS_DB) -> Values:
    """The loss in dB caused by the building and by a base station's vertical radiation pattern.

    The pattern adds 20 dB at 60° or more from the main beam. For smaller angles K.49 gives no value, so
    nothing is added.

    Parameters
    ----------
    off_beam_deg : float or array
        The angle from the main beam, from 0° to 180°.
    building_loss_db : float or array, optional
        The building's loss in dB, 0 or more. K.49 assumes 10 dB.

    Returns
    -------
    float or array
        The total loss, in dB.

    Examples
    --------
    >>> base_station_loss(off_beam_deg=75)
    30.0
    """
    pattern_db = np.where(
        within("off_beam_deg", off_beam_deg, 0, 180, "°") >= OFF_BEAM_DEG, PATTERN_LOSS_DB, 0
    )
    return unwrap(non_negative("building_loss_db", building_loss_db) + pattern_db)

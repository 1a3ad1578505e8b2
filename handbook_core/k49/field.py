"""The field that a handset or a base station produces at a telephone."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, non_negative, positive, unwrap
from handbook_core.basics.citations import K49, Citation, cites
from handbook_core.basics.table import Table

FIELD_FORMULA = Citation(K49, "§ 6")
FIELD_TABLE = Citation(K49, "Appendix I, Table I.3")
# As printed. A half-wave dipole gives 7.01, but Table I.3 was computed with 7.
FREE_SPACE_CONSTANT = 7.0

_TABLE_POWERS_W = (0.25, 1, 2, 4, 6, 8, 10, 20, 32, 50)
_TABLE_DISTANCES_M = (0.5, 1, 2, 3, 5, 10, 20)
# One wavelength at the bottom of the test range, 800 MHz, is 0.375 m.
NEAREST_TABULATED_M = _TABLE_DISTANCES_M[0]


@cites(Citation(K49, "§ 6.1"))
class Scenario(NamedTuple):
    """One of the two worst cases from which K.49 derives its test levels.

    Attributes
    ----------
    erp_w : float
        The e.r.p. during a burst, in watts.
    distance_m : float
        The distance to the telephone, in metres.
    loss_db : float
        The additional loss between the antenna and the telephone, such as that of a wall, in dB.
    source : Citation
        The clause that describes the case.
    """

    erp_w: float
    distance_m: float
    loss_db: float
    source: Citation


SCENARIOS = {
    "base-station": Scenario(200, 10, 10, Citation(K49, "§ 6.1.1")),
    "handset": Scenario(2, 1, 0, Citation(K49, "§ 6.1.2")),
}


@cites(FIELD_FORMULA)
def field_strength(erp_w: Values, distance_m: Values, loss_db: Values | float = 0.0) -> Values:
    """The rms far field during a burst, in V/m: E = 7·√P / d, reduced by ``loss_db``.

    Parameters
    ----------
    erp_w : float or array
        The e.r.p. during a burst, in watts, 0 or more.
    distance_m : float or array
        The distance from the antenna, in metres, above 0.
    loss_db : float or array, optional
        The total loss caused by the building and by the antenna's radiation pattern, in dB, 0 or more.

    Returns
    -------
    float or array
        The rms field, in V/m.

    Examples
    --------
    >>> round(field_strength(erp_w=2, distance_m=1), 1)
    9.9
    """
    erp = non_negative("erp_w", erp_w)
    return unwrap(
        _field_of_one_watt_at_one_metre(loss_db) * np.sqrt(erp) / positive("distance_m", distance_m)
    )


@cites(FIELD_FORMULA)
def distance_for_field(erp_w: Values, field_v_per_m: Values, loss_db: Values | float = 0.0) -> Values:
    """The distance in metres at which the field has fallen to a given value: d = 7·√P / E, with no loss.

    Parameters
    ----------
    erp_w : float or array
        The e.r.p. during a burst, in watts, 0 or more.
    field_v_per_m : float or array
        The rms field in V/m, above 0.
    loss_db : float or array, optional
        The total loss caused by the building and by the antenna's radiation pattern, in dB, 0 or more.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> distance_for_field(erp_w=4, field_v_per_m=7)
    2.0
    """
    field = positive("field_v_per_m", field_v_per_m)
    return unwrap(_field_of_one_watt_at_one_metre(loss_db) * np.sqrt(non_negative("erp_w", erp_w)) / field)


@cites(FIELD_FORMULA)
def erp_for_field(field_v_per_m: Values, distance_m: Values, loss_db: Values | float = 0.0) -> Values:
    """The e.r.p. in watts that gives a field at a distance: P = (E·d / 7)², with no loss.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms field in V/m, 0 or more.
    distance_m : float or array
        The distance from the antenna, in metres, above 0.
    loss_db : float or array, optional
        The total loss caused by the building and by the antenna's radiation pattern, in dB, 0 or more.

    Returns
    -------
    float or array
        The e.r.p. during a burst, in watts.

    Examples
    --------
    >>> erp_for_field(field_v_per_m=7, distance_m=2)
    4.0
    """
    product = non_negative("field_v_per_m", field_v_per_m) * positive("distance_m", distance_m)
    return unwrap((product / _field_of_one_watt_at_one_metre(loss_db)) ** 2)


@cites(FIELD_TABLE)
def field_strength_table() -> Table:
    """Table I.3 of K.49: the field for several powers and distances.

    The values are calculated with `field_strength`. A final 5 is rounded up, as in the Recommendation.

    Returns
    -------
    Table
        The field in V/m, with a row for each e.r.p. and a column for each distance.
    """
    rows = [
        [f"{erp_w:g} W", *(_to_one_decimal(field_strength(erp_w, metres)) for metres in _TABLE_DISTANCES_M)]
        for erp_w in _TABLE_POWERS_W
    ]
    columns = ["Burst e.r.p.", *(f"{metres:g} m" for metres in _TABLE_DISTANCES_M)]
    return Table("Field during a burst, V/m", columns, rows, FIELD_TABLE)


def _field_of_one_watt_at_one_metre(loss_db: object) -> FloatArray:
    return FREE_SPACE_CONSTANT * 10 ** (-non_negative("loss_db", loss_db) / 20)


def _to_one_decimal(value: float) -> str:
    return f"{math.floor(round(value * 10, 9) + 0.5) / 10:.1f}"

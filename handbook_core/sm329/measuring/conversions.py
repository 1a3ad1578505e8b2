"""Annex 1: one emission as a power, a field or a flux."""

import math

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, non_negative, positive, unwrap
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.constants import DIPOLE_GAIN_DBI, FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import convert
from handbook_core.sm329.measuring.large_arrays import root_over_distance

ERP_RULE = Citation(SM329, "Annex 1, § 1.1.3")
FREE_SPACE_RULE = Citation(SM329, "Annex 1, § 3")
CONVERSION_TABLE = Citation(SM329, "Annex 1, Table 7")

# Tables 6 and 7 were computed with 4 dB. The factor 1.6 that § 3 also gives is 4.08 dB.
OPEN_SITE_GAIN_DB = 4.0
TABLE_DISTANCE_M = 10.0

_FIELD_OF_ONE_WATT_AT_ONE_METRE = math.sqrt(30)
_DBUV_OF_ONE_MILLIWATT_AT_ONE_METRE = 120 + 10 * math.log10(30e-3)
_DIPOLE_GAIN = 10 ** (DIPOLE_GAIN_DBI / 10)


@cites(ERP_RULE)
def eirp_from_erp(erp_w: Values) -> Values:
    """The e.i.r.p. in watts, which is 2.15 dB above the e.r.p.

    Parameters
    ----------
    erp_w : float or array
        The e.r.p. in watts, 0 or more.

    Returns
    -------
    float or array
        The e.i.r.p., in watts.

    Examples
    --------
    >>> round(eirp_from_erp(1), 2)
    1.64
    """
    return unwrap(non_negative("erp_w", erp_w) * _DIPOLE_GAIN)


@cites(ERP_RULE)
def erp_from_eirp(eirp_w: Values) -> Values:
    """The e.r.p. in watts, which is 2.15 dB below the e.i.r.p.

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. in watts, 0 or more.

    Returns
    -------
    float or array
        The e.r.p., in watts.
    """
    return unwrap(non_negative("eirp_w", eirp_w) / _DIPOLE_GAIN)


@cites(FREE_SPACE_RULE)
def field_from_eirp(eirp_w: Values, distance_m: Values) -> Values:
    """The rms far field in free space, in V/m: E = √(30·e.i.r.p.) / D.

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. in watts, 0 or more.
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.

    Returns
    -------
    float or array
        The rms field, in V/m.

    Examples
    --------
    >>> round(field_from_eirp(eirp_w=30, distance_m=10), 6)
    3.0
    """
    field = root_over_distance(eirp_w, distance_m, _FIELD_OF_ONE_WATT_AT_ONE_METRE)
    if field is None:
        root = np.sqrt(non_negative("eirp_w", eirp_w))
        field = root * _FIELD_OF_ONE_WATT_AT_ONE_METRE / positive("distance_m", distance_m)
    return unwrap(field)


@cites(FREE_SPACE_RULE)
def eirp_from_field(field_v_per_m: Values, distance_m: Values) -> Values:
    """The e.i.r.p. in watts that produces a free-space field: (E·D)² / 30.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms electric field E in V/m, 0 or more.
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.

    Returns
    -------
    float or array
        The e.i.r.p., in watts.
    """
    product = non_negative("field_v_per_m", field_v_per_m) * positive("distance_m", distance_m)
    return unwrap((product / _FIELD_OF_ONE_WATT_AT_ONE_METRE) ** 2)


@cites(FREE_SPACE_RULE)
def pfd_from_field(field_v_per_m: Values) -> Values:
    """The power flux density of a plane wave, in W/m²: E² / (120π).

    Parameters
    ----------
    field_v_per_m : float or array
        The rms electric field E in V/m, 0 or more.

    Returns
    -------
    float or array
        The power flux density, in W/m².
    """
    return unwrap(non_negative("field_v_per_m", field_v_per_m) ** 2 / FREE_SPACE_IMPEDANCE_OHM)


@cites(FREE_SPACE_RULE)
def field_from_pfd(pfd_w_per_m2: Values) -> Values:
    """The rms field of a plane wave, in V/m: √(120π·pfd).

    Parameters
    ----------
    pfd_w_per_m2 : float or array
        The power flux density in W/m², 0 or more.

    Returns
    -------
    float or array
        The rms field, in V/m.

    Examples
    --------
    >>> round(field_from_pfd(10), 1)
    61.4
    """
    return unwrap(np.sqrt(non_negative("pfd_w_per_m2", pfd_w_per_m2) * FREE_SPACE_IMPEDANCE_OHM))


@cites(FREE_SPACE_RULE)
def pfd_from_eirp(eirp_w: Values, distance_m: Values) -> Values:
    """The power flux density in free space, in W/m²: e.i.r.p. / (4πD²).

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. in watts, 0 or more.
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.

    Returns
    -------
    float or array
        The power flux density, in W/m².
    """
    return unwrap(non_negative("eirp_w", eirp_w) / _sphere_area(distance_m))


@cites(FREE_SPACE_RULE)
def eirp_from_pfd(pfd_w_per_m2: Values, distance_m: Values) -> Values:
    """The e.i.r.p. in watts that produces a given power flux density in free space: 4πD²·pfd.

    Parameters
    ----------
    pfd_w_per_m2 : float or array
        The power flux density in W/m², 0 or more.
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.

    Returns
    -------
    float or array
        The e.i.r.p., in watts.
    """
    return unwrap(non_negative("pfd_w_per_m2", pfd_w_per_m2) * _sphere_area(distance_m))


@cites(Citation(SM329, "Annex 1, § 2.2"), FREE_SPACE_RULE)
def magnetic_from_electric_field(field_v_per_m: Values) -> Values:
    """The magnetic field of a plane wave, in A/m: E / (120π). It is not valid in the near field.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms electric field E in V/m, 0 or more.

    Returns
    -------
    float or array
        The rms magnetic field, in A/m.
    """
    return unwrap(non_negative("field_v_per_m", field_v_per_m) / FREE_SPACE_IMPEDANCE_OHM)


@cites(Citation(SM329, "Annex 1, § 2.2"), FREE_SPACE_RULE)
def electric_from_magnetic_field(field_a_per_m: Values) -> Values:
    """The electric field of a plane wave, in V/m: 120π·H. It is not valid in the near field.

    Parameters
    ----------
    field_a_per_m : float or array
        The rms magnetic field H in A/m, 0 or more.

    Returns
    -------
    float or array
        The rms electric field, in V/m.
    """
    return unwrap(non_negative("field_a_per_m", field_a_per_m) * FREE_SPACE_IMPEDANCE_OHM)


@cites(FREE_SPACE_RULE)
def field_level_from_eirp(eirp_dbm: Values, distance_m: Values, *, open_site: bool = False) -> Values:
    """The field in dB(µV/m): e.i.r.p. + 104.77 − 20·log D.

    Parameters
    ----------
    eirp_dbm : float or array
        The e.i.r.p., in dBm.
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.
    open_site : bool, optional
        Whether the field is the highest reading over a ground plane, which is 4 dB more than in free space.

    Returns
    -------
    float or array
        The field, in dB(µV/m).

    Examples
    --------
    >>> round(field_level_from_eirp(-30, 10), 1)
    54.8
    >>> round(field_level_from_eirp(-30, 10, open_site=True), 1)
    58.8
    """
    return unwrap(finite("eirp_dbm", eirp_dbm) + _field_over_eirp_db(distance_m, open_site))


@cites(FREE_SPACE_RULE)
def eirp_level_from_field(field_dbuv_per_m: Values, distance_m: Values, *, open_site: bool = False) -> Values:
    """The e.i.r.p. that produces a field, in decibels: the inverse of `field_level_from_eirp`.

    Parameters
    ----------
    field_dbuv_per_m : float or array
        The field, in dB(µV/m).
    distance_m : float or array
        The distance D from the antenna, in metres, above 0.
    open_site : bool, optional
        Whether the field is the highest reading over a ground plane, which is 4 dB more than in free space.

    Returns
    -------
    float or array
        The e.i.r.p., in dBm.

    Examples
    --------
    >>> round(eirp_level_from_field(40, 10, open_site=True))
    -49
    """
    return unwrap(finite("field_dbuv_per_m", field_dbuv_per_m) - _field_over_eirp_db(distance_m, open_site))


@cites(CONVERSION_TABLE)
def conversion_table() -> Table:
    """Table 7, computed from the formulas: e.i.r.p. from −90 to 0 dBm, in every unit, at 10 m.

    Returns
    -------
    Table
        A row for every 10 dB of e.i.r.p.
    """
    columns = [f"e.i.r.p., {unit}" for unit in ("dBm", "nW", "dBpW", "dBW")]
    columns += ["e.r.p., dBm", "E, dB(µV/m)", Column("E on an open site", "E on an open site, dB(µV/m)")]
    columns += ["pfd, dB(W/m²)", Column("pfd on an open site", "pfd on an open site, dB(W/m²)")]
    rows = [_table_row(eirp_dbm) for eirp_dbm in range(-90, 1, 10)]
    return Table(f"Power, and the field and flux at {TABLE_DISTANCE_M:g} m", columns, rows, CONVERSION_TABLE)


def _table_row(eirp_dbm: float) -> list[float]:
    eirp_w = convert(eirp_dbm, "dBm", "W")
    powers = [convert(eirp_dbm, "dBm", unit) for unit in ("dBm", "nW", "dBpW", "dBW")]
    erp = convert(erp_from_eirp(eirp_w), "W", "dBm")
    field = field_level_from_eirp(eirp_dbm, TABLE_DISTANCE_M)
    pfd = convert(pfd_from_eirp(eirp_w, TABLE_DISTANCE_M), "W/m²", "dB(W/m²)")
    at_a_distance = [round(level + gain, 1) for level in (field, pfd) for gain in (0, OPEN_SITE_GAIN_DB)]
    return [*(round(power, 3) for power in powers), round(erp, 2), *at_a_distance]


def _sphere_area(distance_m: object) -> FloatArray:
    return 4 * math.pi * positive("distance_m", distance_m) ** 2


def _field_over_eirp_db(distance_m: object, open_site: bool) -> FloatArray:
    at_one_metre = _DBUV_OF_ONE_MILLIWATT_AT_ONE_METRE + (OPEN_SITE_GAIN_DB if open_site else 0)
    return np.asarray(at_one_metre - 20 * np.log10(positive("distance_m", distance_m)))

"""Category Z: CISPR's radiation limits for information technology equipment (ITE) that holds a radio."""

from dataclasses import replace

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.reference import EIRP_DBM
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.measuring.conversions import eirp_level_from_field

TABLE_6 = Citation(SM329, "§ 4.6, Table 6")
MODES_CLAUSE = Citation(SM329, "§ 4.6")

DISTANCE_M = 10
FIELD_UNIT = "dB(µV/m)"
_BANDS_HZ = ((30e6, 230e6), (230e6, 1e9))
_FIELDS = {"A": (40, 47), "B": (30, 37)}
SETTINGS = {"A": "industrial", "B": "domestic"}


@cites(TABLE_6)
def category_z_limit(ite_class: str) -> LimitLine:
    """The Category Z limit for information technology equipment: its field at 10 m on an open-area test site.

    Table 6 gives no detector or bandwidth. Its values come from the standard CISPR 22, so the handbook uses
    the quasi-peak detector and the 120 kHz bandwidth of that standard.

    Parameters
    ----------
    ite_class : str
        ``"A"`` (industrial) or ``"B"`` (domestic).

    Returns
    -------
    LimitLine
        The limit, in dB(µV/m). It does not cover frequencies below 30 MHz or above 1 GHz.

    Examples
    --------
    >>> category_z_limit("B").at(100e6).level
    30.0
    """
    fields = _FIELDS[one_of("ite_class", ite_class, _FIELDS)]
    note = "The detector and bandwidth are those of CISPR 22."
    return LimitLine(
        f"Category Z, Class {ite_class} ({SETTINGS[ite_class]})",
        [
            Segment(start_hz, stop_hz, field, FIELD_UNIT, TABLE_6, 120e3, "quasi-peak", DISTANCE_M, note)
            for (start_hz, stop_hz), field in zip(_BANDS_HZ, fields, strict=True)
        ],
    )


@cites(TABLE_6)
def category_z_eirp(ite_class: str) -> LimitLine:
    """The e.i.r.p. that produces the Category Z field on a site where the ground reflection adds 4 dB.

    This value is for information only. The limit itself applies to the field.

    Parameters
    ----------
    ite_class : str
        ``"A"`` (industrial) or ``"B"`` (domestic).

    Returns
    -------
    LimitLine
        The limit in dBm e.i.r.p., from 30 MHz to 1 GHz.

    Examples
    --------
    >>> round(category_z_eirp("B").at(100e6).level)
    -59
    """
    field = category_z_limit(ite_class)
    segments = [
        replace(segment, level=_eirp_dbm(level), unit=EIRP_DBM, distance_m=None)
        for segment, level in zip(field.segments, _FIELDS[ite_class], strict=True)
    ]
    return LimitLine(f"{field.name}, as e.i.r.p.", segments)


@cites(TABLE_6)
def category_z_table() -> Table:
    """Table 6: the Category Z limits, for information technology equipment.

    The e.i.r.p. is calculated from the field, and rounded to a whole number of decibels.

    Returns
    -------
    Table
        A row for each class and band, in dB(µV/m) and in dBm.
    """
    rows: list[tuple[str | float, ...]] = [
        (
            f"{ite_class}, {SETTINGS[ite_class]}",
            " to ".join(format_quantity(edge_hz, "Hz") for edge_hz in band_hz),
            field,
            round(_eirp_dbm(field)),
        )
        for ite_class, fields in _FIELDS.items()
        for band_hz, field in zip(_BANDS_HZ, fields, strict=True)
    ]
    columns = ["Class", "Frequency", f"Field at {DISTANCE_M} m, {FIELD_UNIT}", "e.i.r.p., dBm"]
    return Table("Category Z", columns, rows, TABLE_6)


@cites(MODES_CLAUSE)
def ite_limits(transmitting: bool, separable: bool = False) -> tuple[str, ...]:
    """The limits that apply to a product that combines information technology equipment (ITE) with a radio.

    Parameters
    ----------
    transmitting : bool
        Whether the radio is transmitting.
    separable : bool, optional
        Whether the ITE part still works when detached. Each part is then tested alone.

    Returns
    -------
    tuple of str
        ``"radio"`` (Category A to D), ``"Z"`` or both.

    Examples
    --------
    >>> ite_limits(transmitting=False)
    ('Z',)
    """
    if separable:
        return ("radio", "Z")
    return ("radio",) if transmitting else ("Z",)


def _eirp_dbm(field_dbuv_per_m: float) -> float:
    return eirp_level_from_field(field_dbuv_per_m, DISTANCE_M, open_site=True)

"""Annex 2, § 3: three categories of limit. The levels are SM.329's; where they apply is F.1191's own."""

from dataclasses import replace

from handbook_core import sm329
from handbook_core.basics.arrays import for_each
from handbook_core.basics.checks import Values, positive, unwrap
from handbook_core.basics.citations import F1191, Citation, cites
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.table import Column, Table
from handbook_core.f1191.domains import HIGHEST_FUNDAMENTAL_HZ, USUAL_BOUNDARY
from handbook_core.sm329.limits import category_b, services
from handbook_core.sm329.limits.category_a import category_a_row
from handbook_core.sm329.limits.rows import Level, Row, rows_table

TABLE_2 = Citation(F1191, "Annex 2, Table 2")
TABLE_3 = Citation(F1191, "Annex 2, Table 3")
TABLE_4 = Citation(F1191, "Annex 2, Table 4")
TRANSITION_HZ = 56e6


def category_a_fixed_row() -> Row:
    # F.1191 has no separate rows below 30 MHz, so SM.329-8's microwave row applies to every carrier.
    row = category_a_row("fixed", HIGHEST_FUNDAMENTAL_HZ, power_w=1)
    return Row("Fixed service", services.FIXED, row.level, TABLE_2)


def level_of(row: Row, power_w: float) -> float:
    assert isinstance(row.level, Level)  # every fixed-service row is a power
    return row.level.at(power_w)


@cites(TABLE_2)
def category_a_level(power_w: Values) -> Values:
    """The highest spurious level that Category A allows, in dBm.

    The required attenuation below the mean power P is 43 + 10 log P dB or 70 dB, whichever is less strict.

    Parameters
    ----------
    power_w : float or array
        The mean power P at the feeder, in watts, above 0.

    Returns
    -------
    float or array
        The limit, in dBm in the reference bandwidth.

    Examples
    --------
    >>> category_a_level(1)
    -13.0
    """
    row = category_a_fixed_row()
    return unwrap(for_each(lambda watts: level_of(row, watts), positive("power_w", power_w)))


def category_b_rows(service: str) -> list[Row]:
    return [
        Row(row.name, row.services, row.level, TABLE_3, frequency=row.frequency)
        for row in category_b.ROWS
        if service in row.services
    ]


@cites(TABLE_3)
def category_b_transition(necessary_bandwidth_hz: Values) -> Values:
    """The offset from the centre, in Hz, at which the limit changes from Category A to Category B.

    It is 2.5 times the necessary bandwidth, plus 56 MHz.

    Parameters
    ----------
    necessary_bandwidth_hz : float or array
        The necessary bandwidth in Hz, above 0.

    Returns
    -------
    float or array
        The offset, in Hz.

    Examples
    --------
    >>> category_b_transition(28e6)
    126000000.0
    """
    return unwrap(USUAL_BOUNDARY * positive("necessary_bandwidth_hz", necessary_bandwidth_hz) + TRANSITION_HZ)


@cites(TABLE_4)
def category_c_limit(ite_class: str) -> LimitLine:
    """The highest field that Category C allows at 10 m from information technology equipment.

    SM.329-8 calls the same limits Category Z, and uses the name Category C for different limits.

    Parameters
    ----------
    ite_class : str
        ``"A"`` (industrial) or ``"B"`` (domestic).

    Returns
    -------
    LimitLine
        The limit, in dB(µV/m).

    Examples
    --------
    >>> category_c_limit("B").at(500e6).level
    37.0
    """
    segments = [replace(segment, source=TABLE_4) for segment in sm329.category_z_limit(ite_class).segments]
    return LimitLine(f"F.1191-1 Category C, Class {ite_class}", segments)


@cites(TABLE_2)
def category_a_table() -> Table:
    """Table 2: the attenuation of spurious emissions that Category A requires of a radio relay worldwide.

    Returns
    -------
    Table
        One row, with the attenuation below the mean power.
    """
    row = category_a_fixed_row()
    return Table(
        "Category A",
        ["Equipment", Column("Below the mean power P", "Attenuation below the mean power P")],
        [[row.name, row.limit_text()]],
        TABLE_2,
    )


@cites(TABLE_3)
def category_b_table() -> Table:
    """Table 3: the Category B limits. They apply at offsets of `category_b_transition` or more.

    Returns
    -------
    Table
        A row for each kind of station and range of frequencies, with its limit.
    """
    rows = [row for service in services.FIXED for row in category_b_rows(service)]
    return rows_table("Category B", rows, TABLE_3)


@cites(TABLE_4)
def category_c_table() -> Table:
    """Table 4: the Category C limits, for information technology equipment.

    The equivalent isotropically radiated power (e.i.r.p.) is calculated from the field, and rounded to a
    whole number of decibels.

    Returns
    -------
    Table
        The limits of each class, as a field and as an e.i.r.p.
    """
    return replace(sm329.category_z_table(), title="Category C", source=TABLE_4)

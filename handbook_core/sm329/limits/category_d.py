"""Category D: the limits adopted in Japan."""

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.table import Table
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.rows import Level, Row, rows_table
from handbook_core.sm329.limits.span import ANY, Span, under

TABLE_5 = Citation(SM329, "§ 4.5, Table 5")

_VHF = Span(30e6, 335.4e6, "(]")
_UHF = Span(335.4e6, 470e6, "(]")
_AIRCRAFT_TELEPHONES = Span(830e6, 887e6, "(]")
_FROM_10_KW = Span(10e3)


def _fixed(fundamental: Span, power: Span, level: Level) -> Row:
    return Row("Fixed service", services.FIXED, level, TABLE_5, fundamental, power)


def _maritime(frequency: Span, level_dbm: float, dbc: float, highest_w: float) -> list[Row]:
    remark = "The row is for FM telephony (emission class F3E) from ship stations and on-board stations."
    return [
        Row("Maritime mobile", ("maritime-mobile",), level, TABLE_5, _VHF, power, frequency, remark=remark)
        for level, power in ((Level(dbm=level_dbm), under(20)), (Level(dbc=dbc), Span(20, highest_w, "[)")))
    ]


def _aeronautical(fundamental: Span, power: Span, level: Level) -> Row:
    remark = "The row is for aircraft radiotelephony."
    return Row(
        "Aeronautical mobile", ("aeronautical-mobile",), level, TABLE_5, fundamental, power, remark=remark
    )


def _cordless(frequency: Span, level_dbm: float) -> Row:
    return Row(
        "Digital cordless telephones and PHS",
        ("cordless-telephone", "land-mobile"),
        Level(dbm=level_dbm),
        TABLE_5,
        Span(1893.65e6, 1919.45e6, "(]"),
        frequency=frequency,
    )


# The gaps in power are meant: each opens where Category A becomes the stricter limit.
ROWS = (
    _fixed(_VHF, under(50), Level(dbc=60)),
    _fixed(_VHF, _FROM_10_KW, Level(dbm=0)),
    _fixed(_UHF, under(25), Level(dbm=-26)),
    _fixed(_UHF, Span(25, 10e3, "[)"), Level(dbc=70)),
    _fixed(_UHF, _FROM_10_KW, Level(dbm=0)),
    *_maritime(Span(146e6, 162.0375e6, "(]"), -26, 69, 400),
    *_maritime(Span(high=146e6), -20, 63, 100),
    *_maritime(Span(162.0375e6, edges="(]"), -20, 63, 100),
    _aeronautical(Span(118e6, 142e6, "(]"), Span(high=25), Level(dbm=-16)),
    _aeronautical(_UHF, under(50), Level(dbc=60)),
    _aeronautical(_UHF, _FROM_10_KW, Level(dbm=0)),
    _aeronautical(_AIRCRAFT_TELEPHONES, Span(high=25), Level(dbm=-26)),
    _aeronautical(_AIRCRAFT_TELEPHONES, Span(25, edges="(]"), Level(dbc=70)),
    Row("SSB, fixed and land stations", ("ssb-fixed",), Level(dbc=50), TABLE_5, Span(high=30e6), under(5)),
    Row(
        "Analogue portable and car telephones", ("analogue-cellular",), Level(dbc=60), TABLE_5, ANY, under(50)
    ),
    _cordless(Span(1893.5e6, 1919.6e6, "(]"), -36),
    _cordless(Span(high=1893.5e6), -26),
    _cordless(Span(1919.6e6, edges="(]"), -26),
)


@cites(TABLE_5)
def category_d_table() -> Table:
    """Table 5: the Category D limits (Japan).

    If no row matches the service, the frequency and the power, Category A applies.

    Returns
    -------
    Table
        A row for each kind of equipment, with its conditions and its limit.
    """
    return rows_table("Category D", ROWS, TABLE_5)

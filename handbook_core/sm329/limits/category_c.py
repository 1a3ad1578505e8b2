"""Category C: the limits adopted in the United States and Canada."""

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.reference import EIRP_DBM
from handbook_core.basics.table import Table
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.rows import Level, Row, rows_table
from handbook_core.sm329.limits.span import Span, under

TABLE_4 = Citation(SM329, "§ 4.4, Table 4")

_AM_AND_FM = Level(43, 80)
_NAVIGATION_BAND = Row(
    "Non-geostationary mobile earth terminals",
    ("non-gso-terminal",),
    Level(dbm=-40),
    TABLE_4,
    Span(1610e6, 1660.5e6),
    frequency=Span(1559e6, 1605e6),
    unit=EIRP_DBM,
    bandwidth_hz=1e6,
    remark="Table 4 marks this limit as a proposal. A second limit also applies: −50 dBm e.i.r.p. in any "
    "300 Hz.",
)
# Holds at the same frequencies as the row above, so it cannot share a limit line with it.
NARROWBAND_ROW = _NAVIGATION_BAND._replace(
    level=Level(dbm=-50), bandwidth_hz=300, remark="Table 4 marks this limit as a proposal."
)

ROWS = (
    *(
        Row("Land mobile", services.LAND_MOBILE, level, TABLE_4, band, channels_hz=channels_hz, remark=remark)
        for band in (Span(150e6, 174e6), Span(421e6, 512e6))
        for level, channels_hz, remark in (
            (Level(50, 70), (12.5e3,), ""),
            (
                Level(55, 65),
                (6.5e3, 6.25e3),
                "Table 4 gives this row for 6.5 kHz channels. It is also used for the usual 6.25 kHz.",
            ),
        )
    ),
    Row("Aeronautical telemetry", ("aeronautical-telemetry",), Level(55), TABLE_4, bandwidth_hz=3e3),
    Row("HF broadcasting", ("mf-hf-broadcast",), Level(dbc=80), TABLE_4, Span(3e6, 30e6)),
    Row("AM broadcasting", ("mf-hf-broadcast",), _AM_AND_FM, TABLE_4, under(3e6)),
    Row("FM broadcasting", ("fm-broadcast",), _AM_AND_FM, TABLE_4),
    _NAVIGATION_BAND,
)


@cites(TABLE_4)
def category_c_table() -> Table:
    """Table 4: the Category C limits (United States and Canada), with the e.i.r.p. limits in dBm.

    If no row matches the transmitter, Category A applies.

    Returns
    -------
    Table
        A row for each kind of equipment, with its conditions and its limit.
    """
    return rows_table("Category C", (*ROWS, NARROWBAND_ROW), TABLE_4)

"""Category A: the limits of the Radio Regulations, which apply where no other category has a row."""

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.limit_line import Coverage
from handbook_core.basics.table import Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.bandwidths import SPACE_BANDWIDTH_HZ
from handbook_core.sm329.limits.rows import Level, Row, dbm_from_watts, rows_table
from handbook_core.sm329.limits.span import Span, under

TABLE_2 = Citation(SM329, "§ 4.2, Table 2")
TABLE_10 = Citation(SM329, "Annex 5, Table 10")
RADIATED = "For a radar, the attenuation applies to the radiated emission, not to the power at the feeder."

_EVERY_SERVICE = tuple(services.SERVICES)
BELOW_30_MHZ, LOW_POWER = under(30e6), under(0.1)
_SPACE_LEVEL = Level(43, 60)
_OTHERS_BELOW_30_MHZ = Level(43, 60)


def _television(band: str, fundamental: Span, cap_w: float | None) -> Row:
    remark = (
        "For analogue television, P is the mean power with the picture signal that gives the highest "
        "mean power."
    )
    level = Level(46, 60, cap_w=cap_w)
    return Row(f"Television, {band}", ("tv-broadcast",), level, TABLE_2, fundamental, remark=remark)


# The first row that fits is the one that applies, so the catch-all rows come last.
ROWS = (
    Row("Mobile earth stations", services.MOBILE_EARTH, _SPACE_LEVEL, TABLE_2),
    Row("Fixed earth stations", services.FIXED_EARTH, _SPACE_LEVEL, TABLE_2),
    Row(
        "Space stations",
        ("space-station",),
        _SPACE_LEVEL,
        TABLE_2,
        remark="No limit applies in a band in which the same satellite transmits to the same area (Table "
        "2, note 5).",
    ),
    Row(
        "Deep-space stations",
        ("deep-space",),
        Coverage.NO_LIMIT,
        TABLE_2,
        remark="A space station more than 2 million km from the Earth is exempt (Table 2, note 6).",
    ),
    Row("Radiodetermination", services.RADAR, Level(43, 60), TABLE_2, detector="PEP", remark=RADIATED),
    _television("VHF", Span(high=300e6), 1e-3),
    _television("UHF", Span(300e6, 3e9, "(]"), 12e-3),
    _television("above UHF", Span(3e9, edges="(]"), None),
    Row("FM broadcasting", ("fm-broadcast",), Level(46, 70, cap_w=1e-3), TABLE_2),
    Row(
        "MF and HF broadcasting", ("mf-hf-broadcast",), Level(dbc=50, cap_w=50e-3), TABLE_2, Span(300e3, 30e6)
    ),
    Row("SSB from mobile stations", ("ssb-mobile",), Level(dbc=43), TABLE_2, detector="PEP"),
    # Note 4 moves amateur earth stations to the amateur row, but only below 30 MHz.
    Row(
        "Amateur, below 30 MHz",
        ("amateur", "amateur-earth-station"),
        Level(43, 50),
        TABLE_2,
        BELOW_30_MHZ,
        detector="PEP",
    ),
    Row(
        "Amateur earth stations, from 30 MHz",
        ("amateur-earth-station",),
        _SPACE_LEVEL,
        TABLE_2,
        Span(30e6),
        bandwidth_hz=SPACE_BANDWIDTH_HZ,
    ),
    Row(
        "Low-power devices",
        (*services.SHORT_RANGE, *services.PERSONAL),
        Level(56, 40),
        TABLE_2,
        power=LOW_POWER,
    ),
    Row(
        "Distress beacons and emergency transmitters",
        ("emergency",),
        Coverage.NO_LIMIT,
        TABLE_2,
        remark="Distress beacons (EPIRB, ELT, PLB), search and rescue transponders (SART), transmitters "
        "of survival craft and transmitters in emergency use have no limit.",
    ),
    Row(
        "Other services below 30 MHz, SSB",
        ("ssb-fixed", "ssb-coast"),
        _OTHERS_BELOW_30_MHZ,
        TABLE_2,
        BELOW_30_MHZ,
        detector="PEP",
    ),
    Row(
        "Other services below 30 MHz",
        tuple(service for service in _EVERY_SERVICE if service != "mf-hf-broadcast"),
        _OTHERS_BELOW_30_MHZ,
        TABLE_2,
        BELOW_30_MHZ,
    ),
    Row("All other services", _EVERY_SERVICE, Level(43, 70), TABLE_2),
)

_SSB_ABOVE_30_MHZ = (
    "At 30 MHz and above, only mobile stations have a row for single sideband (SSB). The general row "
    "applies, so give the mean power."
)
_NOT_LOW_POWER = "The row for low-power devices applies only below 100 mW (Table 2, note 10)."
# Why a service that has a row of its own was given a catch-all row.
_WHY_GENERAL_ROW = {
    "amateur": "The amateur row applies only below 30 MHz. The general row applies, so give the mean power.",
    "mf-hf-broadcast": "The MF and HF broadcasting row is for carriers from 300 kHz to 30 MHz.",
    "ssb-fixed": _SSB_ABOVE_30_MHZ,
    "ssb-coast": _SSB_ABOVE_30_MHZ,
} | dict.fromkeys(services.SHORT_RANGE, _NOT_LOW_POWER)


def category_a_row(service: str, fundamental_hz: float, power_w: float) -> Row:
    row = next(row for row in ROWS if row.is_for(service, fundamental_hz, power_w))
    is_catch_all = "general" in row.services
    return row._replace(remark=_WHY_GENERAL_ROW.get(service, "")) if is_catch_all else row


@cites(TABLE_2)
def category_a_table() -> Table:
    """Table 2: the Category A limits, as an attenuation below the power at the feeder.

    The first row that matches the transmitter applies.

    Returns
    -------
    Table
        A row for each kind of equipment, with its conditions and its limit.
    """
    return rows_table("Category A", ROWS, TABLE_2)


@cites(TABLE_10)
def category_a_levels_table() -> Table:
    """Table 10: the Category A limits as absolute levels, calculated from Table 2.

    The Recommendation rounds the powers at which the formula changes. For example, it prints 500 W where the
    calculation gives 501.2 W.

    Returns
    -------
    Table
        The limit in dBm for each kind of equipment and range of power.
    """
    cells = [
        ("" if index else row.name, powers, level)
        for row in ROWS
        for index, (powers, level) in enumerate(_absolute_levels(row))
    ]
    return Table("Category A as absolute levels", ["Equipment", "Power", "Level, dBm"], cells, TABLE_10)


def _absolute_levels(row: Row) -> list[tuple[str | None, str]]:
    level = row.level
    if not isinstance(level, Level) or level.dbc is None:
        return [(None, row.limit_text())]
    crossover_w, capped_w = level.break_points_w()
    pieces = []
    if crossover_w and level.scaled_db:
        pieces.append((Span(high=_rounded(crossover_w)), f"−{level.scaled_db - 30:g}"))
    top = row.power._replace(high=_rounded(capped_w)) if capped_w else row.power
    rising = Span(_rounded(crossover_w or 0), top.high, "(" + top.edges[1])
    pieces.append((rising, f"10 log {row.symbol} − {level.dbc - 30:g}"))
    if capped_w and level.cap_w:
        cap = format_quantity(dbm_from_watts(level.cap_w), "dBm").removesuffix(" dBm")
        pieces.append((Span(_rounded(capped_w), edges="(]"), cap))
    return [(span.text(row.symbol, "W"), text) for span, text in pieces]


def _rounded(power_w: float) -> float:
    return float(f"{power_w:.4g}")

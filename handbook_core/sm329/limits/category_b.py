"""Category B: the limits adopted in Europe."""

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import SM329, Citation, Sourcing, cites
from handbook_core.basics.limit_line import Coverage
from handbook_core.basics.table import Table
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.category_a import RADIATED
from handbook_core.sm329.limits.rows import FieldLevel, Level, Row, rows_table
from handbook_core.sm329.limits.span import ANY, Span, under

TABLE_3 = Citation(SM329, "§ 4.3, Table 3")
# The second short-range row is printed as "below 30 MHz", like the first.
_TABLE_3_INFERRED = TABLE_3._replace(sourcing=Sourcing.INFERRED)
MAGNETIC_UNIT = "dB(µA/m)"

_HF = Span(3e6, 30e6, "()")
_BROADCAST_BANDS = (Span(47e6, 74e6), Span(87.5e6, 118e6), Span(174e6, 230e6), Span(470e6, 862e6))


def _fixed(name: str, service: str, level_dbm: float) -> list[Row]:
    return [
        Row(name, (service,), Level(dbm=level), TABLE_3, frequency=frequency, exempt=_HF)
        for level, frequency in ((level_dbm, Span(30e6, 21.2e9, "[)")), (-30, Span(21.2e9)))
    ]


def _fm(frequency: Span, *steps: tuple[float, Level], top: Level) -> list[Row]:
    """``steps`` pair each level with the power in dBW at which the next takes over."""
    edges_w = [0, *(10 ** (power_dbw / 10) for power_dbw, _ in steps), ANY.high]
    levels = [*(level for _, level in steps), top]
    return [
        Row("FM broadcasting", ("fm-broadcast",), level, TABLE_3, ANY, Span(low, high, "[)"), frequency)
        for level, low, high in zip(levels, edges_w, edges_w[1:], strict=False)
    ]


def _fm_outside_its_band(frequency: Span) -> list[Row]:
    return _fm(frequency, (4, Level(dbm=-36)), (40, Level(dbc=70)), top=Level(dbm=0))


def _short_range(pattern: Row, lowest_hz: float) -> list[Row]:
    return [
        *(pattern._replace(level=Level(dbm=-54), frequency=band) for band in _BROADCAST_BANDS),
        pattern._replace(frequency=Span(lowest_hz, 1e9, "[)")),
        pattern._replace(level=Level(dbm=-30), frequency=Span(1e9)),
    ]


def _falling_field(frequency_hz: FloatArray) -> FloatArray:
    return np.asarray(29 - 10 * np.log10(frequency_hz / 9e3))


_LAND_MOBILE = Row("Land mobile", services.LAND_MOBILE, Level(dbm=-36), TABLE_3, frequency=under(1e9))
_LOOP_DEVICE = Row(
    "Short-range devices below 30 MHz", services.SHORT_RANGE, Level(dbm=-36), TABLE_3, under(30e6)
)
_MAGNETIC = _LOOP_DEVICE._replace(unit=MAGNETIC_UNIT)

# The first row that fits is the one that applies.
ROWS = (
    *_fixed("Fixed service", "fixed", -50),
    *_fixed("Fixed service, terminal station", "fixed-terminal", -40),
    _LAND_MOBILE,
    _LAND_MOBILE._replace(level=Level(dbm=-30), frequency=Span(1e9)),
    Row(
        "VSAT",
        ("vsat",),
        Coverage.NOT_COVERED,
        TABLE_3,
        remark="The limits are those of Recommendation ITU-R S.726, which the handbook does not have.",
    ),
    *_fm(
        Span(87.5e6, 137e6),
        (9, Level(dbm=-36)),
        (29, Level(dbc=75)),
        (39, Level(dbm=-16)),
        (50, Level(dbc=85)),
        top=Level(dbm=-5),
    ),
    *_fm_outside_its_band(Span(30e6, 87.5e6, "()")),
    *_fm_outside_its_band(Span(137e6, edges="(]")),
    Row(
        "Fixed radar stations",
        ("radiodetermination",),
        Level(dbc=100, dbm=-30),
        TABLE_3,
        detector="PEP",
        remark=f"{RADIATED} The row is for fixed radars installed after 1 January 2006. For a mobile, "
        "wind-profiler, multi-frequency or active-array radar, choose the service "
        f"{services.label_and_name('other-radar')}. "
        "Choose it also for a ship's radar on a fixed site, if the administration allows the "
        "mobile limit at that site (Table 3, note 7). Any interference is handled case by case "
        "(note 8).",
    ),
    _MAGNETIC._replace(
        level=FieldLevel(_falling_field, "29 − 10 log(f / 9 kHz)", 10), frequency=Span(high=10e6)
    ),
    _MAGNETIC._replace(level=FieldLevel(-1, "−1", 10), frequency=Span(10e6, 30e6, "()")),
    *_short_range(_LOOP_DEVICE, 30e6),
    *_short_range(
        Row(
            "Other short-range and personal radio",
            (*services.SHORT_RANGE, *services.PERSONAL),
            Level(dbm=-36),
            _TABLE_3_INFERRED,
        ),
        0,
    ),
)


@cites(TABLE_3)
def category_b_table() -> Table:
    """Table 3: the Category B limits (Europe).

    The first row that matches the transmitter applies. If no row matches, Category A applies.

    Returns
    -------
    Table
        A row for each kind of equipment, with its conditions and its limit.
    """
    return rows_table("Category B", ROWS, TABLE_3, power_unit="dBW")

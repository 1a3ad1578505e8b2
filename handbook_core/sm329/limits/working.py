"""A row of Tables 2 to 5 as it applies to one transmitter, with the arithmetic written out."""

import math
from dataclasses import dataclass, field

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.rows import FieldLevel, Level, Row, dbm_from_watts
from handbook_core.sm329.limits.rulings import Ruling


@cites(Citation(SM329, "§ 4"))
@dataclass(frozen=True, kw_only=True)
class AppliedRow:
    """The row of Tables 2 to 5 that sets a limit, with the calculation of that limit.

    Attributes
    ----------
    name : str
        The kind of equipment that the row is for.
    formula : str
        The limit, as the table writes it.
    source : Citation
        The table that the row is in.
    fall_back : str
        Why Category A is used instead of the category that was asked for. It is empty if there was no such
        change.
    caveats : tuple of str
        The table's footnotes that apply, and advice on other rows that may fit the transmitter better.
    working : tuple
        The steps of the calculation. Each is a pair of a label and the arithmetic, as text.
    deciding_option : str or None
        The option that sets the level. An option is one of the row's alternative formulas, such as
        ``"43 + 10 log P"`` or ``"70 dBc"``, and the least strict one applies. It is None if the absolute
        maximum ``cap_dbm`` sets the level, or if the row does not give a limit on power.
    cap_dbm : float or None
        The row's absolute maximum in dBm, which the limit never exceeds at any transmitter power. It is None
        if the row has no such maximum.
    """

    name: str
    formula: str
    source: Citation
    fall_back: str
    caveats: tuple[str, ...]
    working: tuple[tuple[str, str], ...]
    deciding_option: str | None
    cap_dbm: float | None
    _row: Row = field(repr=False)

    def options_dbm(self, power_w: float) -> dict[str, float]:
        """The level that each option (alternative formula) of the row allows at this transmitter power.

        Parameters
        ----------
        power_w : float
            The transmitter's power in watts, above 0.

        Returns
        -------
        dict
            Each key is a formula, and its value is the level in dBm. The dictionary is empty if the row does
            not give a limit on power.
        """
        level = self._row.level
        return level.options(power_w, self._row.symbol) if isinstance(level, Level) else {}


def applied_row(ruling: Ruling, power_w: float, frequency_hz: float) -> AppliedRow:
    row, level = ruling.row, ruling.row.level
    deciding = cap_dbm = None
    if isinstance(level, Level):
        options = level.options(power_w, row.symbol)
        deciding = next((name for name, dbm in options.items() if dbm == level.at(power_w)), None)
        deciding = deciding if level.at(power_w) == max(options.values()) else None
        cap_dbm = None if level.cap_w is None else dbm_from_watts(level.cap_w)
    return AppliedRow(
        name=row.name,
        formula=row.limit_text(),
        source=row.source,
        fall_back=ruling.fall_back,
        caveats=ruling.caveats,
        working=tuple(_steps(row, power_w, frequency_hz)),
        deciding_option=deciding,
        cap_dbm=cap_dbm,
        _row=row,
    )


def _dbm(level_dbm: float) -> str:
    return format_quantity(level_dbm, "dBm")


def _steps(row: Row, power_w: float, frequency_hz: float) -> list[tuple[str, str]]:
    steps = [("Row of the table", f"{row.name}: {row.limit_text()}")]
    level = row.level
    if isinstance(level, FieldLevel) and callable(level.level):
        steps.append(("Frequency ratio", f"f / 9 kHz = {frequency_hz / 9e3:.5g}"))
    if not isinstance(level, Level):
        return steps
    power_dbm = dbm_from_watts(power_w)
    steps.append(("Power", f"{row.symbol} = {format_quantity(power_w, 'W', 6)} = {_dbm(power_dbm)}"))
    if level.scaled_db is not None:
        attenuation_db = level.scaled_db + 10 * math.log10(power_w)
        text = f"{level.scaled_db:g} + 10 log {power_w:.8g} = {format_quantity(attenuation_db, 'dB')}"
        steps.append(
            (
                "Attenuation that depends on the power",
                f"{text}, which gives a level of {_dbm(power_dbm - attenuation_db)}",
            )
        )
    if level.dbc is not None:
        steps.append(
            ("Fixed attenuation", f"{_dbm(power_dbm)} − {level.dbc:g} dB = {_dbm(power_dbm - level.dbc)}")
        )
    options = level.options(power_w)
    if len(options) > 1:
        steps.append(("Less strict option", f"the higher level, {_dbm(max(options.values()))}"))
    if level.cap_w is not None:
        cap = f"{format_quantity(level.cap_w, 'W')} = {_dbm(dbm_from_watts(level.cap_w))}"
        steps.append(("Absolute maximum", f"no more than {cap}, so the limit is {_dbm(level.at(power_w))}"))
    return steps

"""Turns the rows of an exposure table into limit lines."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.companions.exposure.levels import QUANTITIES, Levels


class Law:
    """A level of ``factor`` × f^``exponent``, with f in units of ``unit_hz``."""

    def __init__(self, factor: float, exponent: float, unit_hz: float = 1e6) -> None:
        self.factor, self.exponent, self.unit_hz = factor, exponent, unit_hz

    def __call__(self, frequency_hz: FloatArray) -> FloatArray:
        scaled = (frequency_hz / self.unit_hz) ** self.exponent
        # Dividing, as the table does, keeps f/200 exact, so that a value on the limit is not a hair over it.
        return np.asarray(scaled / (1 / self.factor) if self.exponent == 1 else self.factor * scaled)

    def __str__(self) -> str:
        symbol = "f" if self.unit_hz == 1e6 else f"(f/{self.unit_hz / 1e6:g})"
        size = abs(self.exponent)
        power = {0.5: f"√{symbol}", 1: symbol, 2: f"{symbol}²"}.get(size, f"{symbol}^{size:g}")
        if self.exponent == 1:
            divisor = round(1 / self.factor, 6)
            return f"{symbol}/{divisor:g}" if divisor.is_integer() else f"{self.factor:g}·{symbol}"
        return f"{self.factor:g}{'/' if self.exponent < 0 else '·'}{power}"


class Capped:
    """A law that gives way to a printed value at the last frequency of its table."""

    def __init__(self, law: Law, last_hz: float, last_level: float) -> None:
        self.law, self.last_hz, self.last_level = law, last_hz, last_level

    def __call__(self, frequency_hz: FloatArray) -> FloatArray:
        return np.where(frequency_hz < self.last_hz, self.law(frequency_hz), self.last_level)

    def __str__(self) -> str:
        return f"{self.law}; {self.last_level:g} at {self.last_hz / 1e9:g} GHz"


Cell: TypeAlias = float | Law | Capped | Coverage | None
Row: TypeAlias = tuple[float, float, Cell, Cell, Cell]
"""From and to in Hz, then E in V/m, H in A/m and S in W/m²."""


def levels_from(name: str, rows: Sequence[Row], source: Citation, *, shared_edges: bool = True) -> Levels:
    """Without ``shared_edges`` each row starts just above the one before, as in ">30-400 MHz"."""

    def line(column: int, symbol: str) -> LimitLine:
        segments = [
            Segment(
                start_hz,
                stop_hz,
                Coverage.NO_LIMIT if (cell := cells[column]) is None else cell,
                QUANTITIES[symbol],
                source,
                note=_note(cell),
                includes_start=shared_edges or index == 0,
            )
            for index, (start_hz, stop_hz, *cells) in enumerate(rows)
        ]
        return LimitLine(f"{name}: {symbol}", segments)

    return Levels(*(line(column, symbol) for column, symbol in enumerate(QUANTITIES)))


def _note(cell: Cell) -> str:
    if cell is None:
        return "the table limits another quantity here"
    if cell is Coverage.NOT_COVERED:
        return "the handbook has no source for this column"
    return f"{cell}, f in MHz" if callable(cell) else ""

"""A table that was written for reading, as columns to compute with."""

import math
import re
from collections.abc import Sequence
from typing import TypeAlias

from handbook_core.basics.reference import EIRP_DBM, ERP_DBM
from handbook_core.basics.units import convert, without_prefix

Cell: TypeAlias = str | float | None

# As `format_quantity` writes them, so that a name such as "007" stays a name.
_QUANTITY = re.compile(r"([-−]?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-−+]\d+)?)(?: (.+)|(°))?")


def numeric_columns(names: Sequence[str], rows: Sequence[Sequence[Cell]]) -> dict[str, Sequence[Cell]]:
    """A column of quantities of one kind becomes numbers, with the unit in its name. Any other stays."""
    columns: dict[str, Sequence[Cell]] = {}
    for index, name in enumerate(names):
        cells = [row[index] for row in rows]
        unit, column = _as_numbers(cells) or ("", cells if index else _filled_down(cells))
        title = heading = f"{name}, {unit}" if unit else name
        repeats = 1
        while heading in columns:
            repeats += 1
            heading = f"{title} ({repeats})"
        columns[heading] = column
    return columns


def _as_numbers(cells: Sequence[Cell]) -> tuple[str, Sequence[Cell]] | None:
    numbers, units = [], set()
    for cell in cells:
        if cell is None:
            numbers.append(math.nan)
        elif quantity := _quantity(cell):
            numbers.append(quantity[0])
            units.add(quantity[1])
        else:
            return None
    return (units.pop(), numbers) if len(units) == 1 else None


def _quantity(cell: str | float) -> tuple[float, str] | None:
    if not isinstance(cell, str):
        return cell, ""
    match = _QUANTITY.fullmatch(cell)
    if not match:
        return None
    number, unit = float(match[1].replace("−", "-")), match[2] or match[3] or ""
    base = unit if unit in (EIRP_DBM, ERP_DBM, "°") else without_prefix(unit)
    return None if base is None else (convert(number, unit, base), base)


def _filled_down(cells: Sequence[Cell]) -> list[Cell]:
    """An empty first cell means "as above", which a sorted or filtered row can no longer show."""
    filled: list[Cell] = []
    for cell in cells:
        filled.append(filled[-1] if cell == "" and filled else cell)
    return filled

"""Finds the table in a survey file, and reads its cells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.readers.dialect import Dialect, reads_two_ways
from handbook_core.readers.exposure.columns import Column, FieldUnit, band_in, field_unit, understand

KEY_ROLES = {"time", "date", "frequency", "low", "position", "coordinate", "height", "source", "name"}
KEY_ROLES |= {"latitude"}
_LONGEST_PREAMBLE = 400
_OTHER_MARK = {".": ",", ",": "."}
_RANGE = re.compile(r"\d ?(\D?hz ?)?(-|to|\.\.)", re.I)
_BAND_WIDTH = re.compile("band ?width", re.I)
_BARE_UNIT = re.compile(r"\W*([kmg]?hz|h|seconds|minutes)\W*", re.I)
_MISSING = re.compile(r"|-+|nan|n/?a|#n/a|null|none|--\.-+", re.I)
_OVERLOAD = re.compile(r"ov[a-z. ]*|o\.?l\.?|hi(gh)?|\+?inf|\++|\*+|!+", re.I)
_UNDER_RANGE = re.compile(r"low?|under[a-z ]*|-inf|<\s*lod", re.I)
_MARKED = re.compile(r"([<>]?)=?\s*([+-]?[\d.,' ]*\d(?:e[+-]?\d+)?)\s*([!*]?)\s*(.*)", re.I)
_SUMMARY = re.compile(
    r"(total|sum|average|avg|mean|max(imum)?|min(imum)?)( \(?(rss|rms|value|field)\)?)?:?", re.I
)


class Row(NamedTuple):
    line: int
    cells: list[str]


class Readings(NamedTuple):
    """A column of fields, NaN where one is missing, and the rows that the meter marked as overloaded."""

    v_per_m: FloatArray
    overloaded: list[int]


class LogTable(NamedTuple):
    """The rows of readings, each as wide as the headings, and the text above them."""

    name: str
    preamble: list[str]
    header_line: int
    columns: list[Column]
    rows: list[Row]
    dialect: Dialect
    assumptions: list[str]
    summaries: list[Row]
    """Rows such as “Total”, which are not among ``rows``."""

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def cells(self, column: Column) -> list[str]:
        return [row.cells[column.number] for row in self.rows]

    def error(self, index: int | None, problem: str) -> HandbookError:
        """An error about the row with this index, or about the headings."""
        line = self.header_line if index is None else self.rows[index].line
        return HandbookError(f"{self.name}, line {line}: {problem}")

    def number(self, index: int, column: Column, digits: str | None = None) -> float:
        cell = self.rows[index].cells[column.number]
        value = self.dialect.number(cell if digits is None else digits)
        if value is not None and np.isfinite(value):
            return value
        if reads_two_ways(digits or cell):
            raise self.error(index, f"“{cell}” can be read two ways. Write it without a thousands mark.")
        raise self.error(index, f"“{cell[:40]}” under “{column.heading}” is not a number. Correct the cell.")

    def readings(self, column: Column, unit: FieldUnit) -> Readings:
        cells, overloaded = self.cells(column), list[int]()
        values = self._plain_numbers(cells)
        if values is None:
            values = np.array([self._reading(i, column, unit, overloaded) for i in range(len(cells))])
        if not unit.decibels and (values < 0).any():
            index = int(np.argmax(values < 0))
            raise self.error(
                index, f"“{cells[index]}” is negative. If the readings are in dB, head them “E (dBµV/m)”."
            )
        return Readings(np.minimum(unit.to_v_per_m(np.minimum(values, 1e30)), 1e30), overloaded)

    def _plain_numbers(self, cells: list[str]) -> FloatArray | None:
        if self.dialect.decimal != ".":
            return None
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            return None
        return values if np.isfinite(values).all() else None

    def _reading(self, index: int, column: Column, unit: FieldUnit, overloaded: list[int]) -> float:
        cell = self.rows[index].cells[column.number].removeprefix("'")[:80]
        if _MISSING.fullmatch(cell):
            return np.nan
        if _UNDER_RANGE.fullmatch(cell):
            return -np.inf if unit.decibels else 0.0
        if _OVERLOAD.fullmatch(cell):
            overloaded.append(index)
            return np.nan
        marked = _MARKED.fullmatch(cell)
        if not marked:
            return self.number(index, column)
        if marked[4] and not field_unit(marked[4]):
            return self.number(index, column)
        if marked[4] and field_unit(marked[4]) != unit:
            raise self.error(index, f"“{cell}” is not in its column's unit. Use one unit to a column.")
        if marked[1] == ">" or marked[3]:
            overloaded.append(index)
        return self.number(index, column, marked[2])


def find_table(name: str, lines: list[str]) -> LogTable | None:
    """The table under the first line that heads a field strength and a time, frequency or position."""
    for position, line in enumerate(lines[:_LONGEST_PREAMBLE]):
        found = [_headings(line, separator, lines[position + 1 : position + 6]) for separator in "\t;|, "]
        for dialect, columns in filter(None, found):
            rows = [
                Row(number, dialect.split(text))
                for number, text in enumerate(lines[position + 1 :], position + 2)
                if text.strip() and not _is_comment(text, columns[0])
            ]
            table = LogTable(name, lines[:position], position + 1, columns, rows, dialect, [], [])
            return _with_decimal_mark(_readings_only(_with_band_widths(table)))
    return None


def _is_comment(line: str, first: Column) -> bool:
    """Places are often numbered #1, #2 and so on."""
    is_numbered = first.role in ("position", "name", "") and re.match(r'[" ]*# ?\d+\w?"?[\t;|,]', line)
    return line.lstrip('" ').startswith("#") and not is_numbered


def _headings(line: str, separator: str, following: Sequence[str]) -> tuple[Dialect, list[Column]] | None:
    line = line.lstrip("# ")[:50_000]
    if separator not in line:
        return None
    dialect = Dialect(separator)
    # Among blanks, a unit in brackets belongs to the word before it.
    cells = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", line) if separator == " " else dialect.split(line)
    below = [dialect.split(text) for text in following if text.strip(f" {separator}")]
    if not below or any(dialect.number(cell) is not None for cell in cells):
        return None
    if _is_row_of_units(below[0]) and not any(map(_names_a_key, below[0])):
        cells = [
            f"{cell} {unit}".strip() for cell, unit in zip(cells, below[0] + [""] * len(cells), strict=False)
        ]
    columns = [understand(number, cell) for number, cell in enumerate(cells)]
    fields = [column.number for column in columns if column.role == "field"]
    if not fields or not any(column.role in KEY_ROLES for column in columns):
        return None
    is_title = _is_row_of_units(below[0]) and any(map(_names_a_key, below[0]))
    if is_title and not any(column.unit for column in columns):
        return None
    # A line of settings, such as “Frequency range;100 kHz-8 GHz”, has no readings under it.
    if columns[0].role in ("frequency", "low", "source") and all(columns[n].band_hz for n in fields):
        return None
    readings = (row[n] for row in below for n in fields if n < len(row))
    if not any(_MARKED.fullmatch(cell.lstrip("'")[:80]) or _OVERLOAD.fullmatch(cell) for cell in readings):
        return None
    if separator == " " and not any(len(row) == len(cells) for row in below):
        return None
    return dialect, columns


def _is_row_of_units(cells: list[str]) -> bool:
    return any(map(field_unit, cells)) and not any(re.match(r"[+-]?\d", cell) for cell in cells)


def _names_a_key(cell: str) -> bool:
    """A line with such a cell is the headings themselves, under a title."""
    return understand(0, cell).role in KEY_ROLES and not _BARE_UNIT.fullmatch(cell)


def _with_band_widths(table: LogTable) -> LogTable:
    """An ExpoM log heads each band with its centre, and gives its width in the next row."""
    widths = next((row for row in table.rows[:2] if any(map(_BAND_WIDTH.fullmatch, row.cells))), None)
    if widths is None:
        return table
    columns = list(table.columns)
    for column, cell in zip(table.columns, widths.cells, strict=False):
        if column.band_hz and (width := band_in(cell)):
            low_hz, high_hz = column.band_hz
            columns[column.number] = column._replace(band_hz=(low_hz - width[0] / 2, high_hz + width[0] / 2))
    return table._replace(columns=columns, rows=[row for row in table.rows if row is not widths])


def _readings_only(table: LogTable) -> LogTable:
    width = len(table.columns)
    fields = [column.number for column in table.having("field")]
    keys = [column.number for column in table.having(*KEY_ROLES)]
    stamps = [column.number for column in table.having("time", "date", "frequency", "low")]
    first_heading = table.columns[fields[0]].heading
    rows: list[Row] = []
    for row in table.rows:
        cells = row.cells + [""] * (width - len(row.cells))
        has_values = any(re.search(r"\d", cells[n]) or _OVERLOAD.fullmatch(cells[n]) for n in fields)
        has_stamp = any(re.match(r"'?\d", cells[n]) for n in stamps)
        is_heading = first_heading.startswith(cells[fields[0]] or "\n") and not has_stamp
        if is_heading or (not has_stamp and _is_row_of_units(cells)):
            if rows and not all(cell in c.heading for cell, c in zip(cells, table.columns, strict=False)):
                raise HandbookError(
                    f"{table.name}, line {row.line}: a table with other headings starts here. "
                    "Join the two under one line of headings, or save each in a file of its own."
                )
            continue
        if not has_stamp and any(_SUMMARY.fullmatch(cells[n]) for n in (0, *keys)):
            table.assumptions.append(f"Line {row.line} sums up the other rows, and is left out.")
            table.summaries.append(Row(row.line, cells[:width]))
        elif has_stamp or (has_values and (len(row.cells) >= width or not stamps or _all_in(row, fields))):
            if any(cells[width:]) and not any("$GP" in cell for cell in cells):
                raise HandbookError(
                    f"{table.name}, line {row.line}: there are more cells than headings. If the numbers "
                    "have decimal commas, separate the columns with semicolons."
                )
            if _SUMMARY.fullmatch(cells[0]):
                table.assumptions.append(f"Line {row.line}, “{cells[0]}”, is counted like any other row.")
            rows.append(Row(row.line, cells[:width]))
        elif (
            not stamps and len(row.cells) >= width and any(cells[n] for n in keys) and _is_between(row, table)
        ):
            rows.append(Row(row.line, cells[:width]))  # a position whose reading is missing or unreadable
    if not rows:
        raise table.error(None, "there are no readings under these headings. Export the log again.")
    return table._replace(rows=rows)


def _all_in(row: Row, fields: list[int]) -> bool:
    return max(fields) < len(row.cells)


def _is_between(row: Row, table: LogTable) -> bool:
    """A last row with nothing but a sentence in its first cell is a footnote."""
    is_sentence = ":" in row.cells[0] or len(row.cells[0].split()) > 3
    return row is not table.rows[-1] or any(row.cells[1:]) or not is_sentence


def _with_decimal_mark(table: LogTable) -> LogTable:
    sampled = table.rows[:: len(table.rows) // 200 + 1]
    numeric = table.having("field", "frequency", "low", "high", "height")
    cells = [row.cells[column.number] for row in sampled for column in numeric]
    plain = [cell for cell in cells if not reads_two_ways(cell)]
    # The last mark in a number is its decimal mark, unless it repeats.
    numbers = [
        found for cell in plain if (found := re.findall(r"[.,](?=\d)", cell)) and not _RANGE.search(cell)
    ]
    marks = [found[-1] if found.count(found[-1]) == 1 else _OTHER_MARK[found[-1]] for found in numbers]
    grouped = any(len(found) > 1 for found in numbers)
    if marks:
        decimal = max(".,", key=marks.count)
    elif any("," in cell for cell in cells):
        decimal = "," if table.dialect.separator == ";" and not any("." in cell for cell in cells) else ""
    else:
        decimal = "."
    return table._replace(dialect=Dialect(table.dialect.separator, decimal, grouped))

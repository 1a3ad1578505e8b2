"""Finds the tables in a sheet: by their runs of numbers, or by the headings that a format expects."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise, zip_longest

import numpy as np

from handbook_core.readers.dialect import SEPARATORS, Dialect, detect_dialect
from handbook_core.readers.sheet import LOST_NUMBER, ROWS_AT_ONCE, Sheet, is_remark
from handbook_core.readers.spelling import (
    A_FREQUENCY,
    FREQUENCY_WORD,
    SUMMARY,
    hertz_in,
    level_unit_in,
    units_in_row,
)
from handbook_core.readers.table import Table, joined, read_rows

_HEADING_WORD = re.compile(r"trace|scan|sweep|freq|hz|sheet|begin|data|values|points|range|rbw|band", re.I)
_ANOTHER_TRACE = re.compile(r"trace|rbw|resolution|detector|unit|freq", re.IGNORECASE)
_LOST = re.compile(rf"^((?i:n/?a|nan|null|none|err(or)?)|{LOST_NUMBER})$|\d[.,]\d+$|\d{{5}}$")
_LIKE_A_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:e[+-]?\d*)?(?:[^\s/:-]{0,6}| ?[kmg]?h?z?)$|[+-]$", re.I)
_UNIT_ALONE = re.compile(r"\W*(?:db.*|(?:\w{0,3}|\w+[/:]\S+|seconds|minutes|degrees)(?: rms)?)\W*", re.I)
_A_SETTING = re.compile(r"[^,;\t]*(unit|interpolation|scaling|control)s?\b\W*(\w+\W*)?([,;\t]|$)", re.I)
_LONGEST_PREAMBLE = 400
_LINES_SEARCHED_FOR_A_HEADER = 6
_MOST_TEXT_LINES = 50_000
# A table this long is data, whatever its layout. Markers and settings come in shorter runs.
_LONG_TABLE = 25
_ROWS_OF_NOTES = 10


def table_under(
    sheet: Sheet,
    are_headings: Callable[[list[str], list[list[str]]], bool],
    begins_with_names: Callable[[str], bool] = lambda heading: False,
) -> Table | None:
    """Every row under the first headings that a format knows. It is shown the first rows under them too."""
    head = [(n, line) for n, line in enumerate(sheet.lines[:_LONGEST_PREAMBLE], 1) if line.strip(" ,;\t")]
    for place, (number, line) in enumerate(head):
        following = [(n, text) for n, text in head[place + 1 :] if not is_remark(text, among_names=True)][:6]
        separators = [mark for mark in SEPARATORS if mark in line and mark != " "] or [" "]
        for dialect in map(Dialect, separators if following else ()):
            below = [dialect.split(text) for _, text in following]
            names = _heading_cells(dialect, line, len(below[0]) if dialect.separator == " " else 0)
            if len(names) < 2 or any(dialect.number(name) is not None for name in names):
                continue
            has_units = _is_row_of_units(below[0]) and re.search(r"(?i)hz|db|/|^[- ]+$", "".join(below[0]))
            names = _with_units(names, below.pop(0)) if has_units else names
            if are_headings(names, below):
                first = (following[0][0] if has_units else number) + 1
                sheet = sheet._replace(dialect=detect_dialect(sheet.lines, dialect.separator, first - 1))
                table = read_rows(sheet, first, len(sheet.lines), among_names=begins_with_names(names[0]))
                return table._replace(names=names, header_line=number)
    return None


def tables_of_numbers(sheet: Sheet, fewest_numbers: int = 2) -> list[Table]:
    """The longest run of rows of numbers, and any laid out like it. A damaged row is never skipped."""
    runs = [_with_header(_without_notes(run)) for run in _runs(sheet, fewest_numbers)]
    runs = list(filter(_may_be_data, runs))
    main = max(runs, key=lambda run: run.lines.size, default=None)
    tables = [
        run
        for run in runs
        if (main and run.numbers.keys() == main.numbers.keys())
        or run.lines.size >= _LONG_TABLE
        or (main and run.names and main.lines.size < _LONG_TABLE)
    ]
    for table in tables:
        for step, edge in ((-1, table.lines[0]), (1, table.lines[-1])):
            line, cells = next_row(sheet, int(edge), step)
            is_a_year = step < 0 and re.fullmatch(r"\d{4}", "".join(cells))
            is_half = line != table.header_line and not is_a_year and _is_half_a_row(table, cells)
            if is_half or (line == edge + step and _has_a_word_for_a_number(table, line, cells)):
                raise sheet.damaged(line)
    # Text may part two tables, but not the rows of one.
    for upper, lower in pairwise(tables):
        if not _HEADING_WORD.search("".join(sheet.lines[upper.lines[-1] : lower.lines[0] - 1])):
            raise sheet.damaged(next_row(sheet, int(upper.lines[-1]), 1)[0])
    if tables:
        tables[-1].refuse_cut_end()
    return tables


def next_row(sheet: Sheet, line: int, step: int) -> tuple[int, list[str]]:
    while 1 <= (line := line + step) <= len(sheet.lines):
        if any(cells := sheet.cells(line)):
            return line, cells
    return line, []


def begins_like_a_number(cell: str) -> bool:
    return bool(_LIKE_A_NUMBER.match(cell))


def _runs(sheet: Sheet, fewest_numbers: int) -> Iterator[Table]:
    line, text_lines = 1, 0
    while line <= len(sheet.lines):
        if not is_remark(sheet.lines[line - 1]):
            text_lines += 1
            if text_lines > _MOST_TEXT_LINES:
                raise sheet.error(
                    line, "there is far more text than numbers. Export the table alone, as CSV."
                )
            numbers = (n for n, cell in enumerate(sheet.cells(line)) if sheet.dialect.quantity(cell))
            if len(first := list(numbers)) >= fewest_numbers and (
                run := _run(sheet, line, first, fewest_numbers)
            ):
                yield run
                line = int(run.lines[-1])
        line += 1


def _run(sheet: Sheet, line: int, first: list[int], fewest_numbers: int) -> Table | None:
    """The rows from a line on with numbers much where it has them, past empty lines and most comments."""
    parts, count, width = list[Table](), 16, len(sheet.cells(line))
    end = len(sheet.lines) - (not sheet.lines[-1])
    while line <= end:
        last = min(line + count - 1, end)
        part = read_rows(sheet, line, last)
        filled = np.zeros((max([*part.numbers, *first]) + 1, part.lines.size), dtype=bool)
        for position, values in part.numbers.items():
            filled[position] = ~np.isnan(values)
        fits = filled[first[0]] & ~filled[: first[0]].any(axis=0)
        if not (fits.all() and filled[first].all()):
            # A peak list may number its harmonics and name its other rows.
            fits |= (part.widths == width) & (filled[first].sum(axis=0) > 1)
            fits &= filled.sum(axis=0) >= fewest_numbers
        stops = part.lines[~fits][:1].tolist()
        if part.lines.size <= last - line:
            remarks = np.setdiff1d(np.arange(line, last + 1), part.lines).tolist()
            stops += [remark for remark in remarks if _ANOTHER_TRACE.search(sheet.lines[remark - 1])][:1]
        parts.append(part.only(part.lines < min(stops)) if stops else part)
        line, count = (end if stops else last) + 1, min(4 * count, ROWS_AT_ONCE)
    return run if (run := joined(parts)).lines.size else None


def _without_notes(run: Table) -> Table:
    """A few numbers at the top right, past a column that has none, are notes beside the table."""
    numbers = dict(run.numbers)
    while len(numbers) > 2 and (last := max(numbers)) - 1 not in numbers:
        if run.lines.size < _LONG_TABLE or not np.isnan(numbers[last][_ROWS_OF_NOTES:]).all():
            break
        del numbers[last]
    return run._replace(numbers=numbers)


def _may_be_data(run: Table) -> bool:
    headings = " ".join(run.names).lower()
    if "start" in headings and re.search(r"\brbw\b", headings) and not any(map(level_unit_in, run.names)):
        return False  # a receiver's scan table
    if 0 in run.numbers or hertz_in(headings) or FREQUENCY_WORD.search(headings) or "db" in headings:
        return True
    # Settings such as "Start,1,MHz,Stop,3,MHz" carry units too, but never a level on every row.
    units = set(units_in_row(run.sheet.dialect, run.sheet.cells(run.lines[0])).values())
    return bool(units - {"Hz"}) if units else run.lines.size >= _LONG_TABLE


def _with_header(run: Table) -> Table:
    """Names the columns from the lines above, with a second row of units joined on."""
    sheet, width = run.sheet, max(run.numbers) + 1
    above = ((number, sheet.lines[number - 1]) for number in range(int(run.lines[0]) - 1, 0, -1))
    filled = ((number, line) for number, line in above if line.strip(" ,;\t"))
    names, header_line, is_sure = list[str](), 0, False
    for distance, (number, line) in enumerate(islice(filled, _LINES_SEARCHED_FOR_A_HEADER)):
        cells = _heading_cells(sheet.dialect, line, width)
        # In a spreadsheet, notes may stand to the right of the table, past an empty column.
        cells = cells[:width] if "" in cells[width:][:1] else cells
        if any(map(sheet.dialect.quantity, cells)) or A_FREQUENCY.search("".join(cells[:1])):
            break
        found = [cells[position] for position in run.numbers if position < len(cells) and cells[position]]
        if len(found) < 2 - is_sure or _A_SETTING.match(line):
            if is_sure:
                break
        elif any(FREQUENCY_WORD.search(name) or hertz_in(name) or level_unit_in(name) for name in found):
            if is_sure and not (any(map(FREQUENCY_WORD.search, found)) and _is_row_of_units(names)):
                break
            names, header_line = (
                _with_units(cells, names if is_sure else []),
                header_line if is_sure else number,
            )
            is_sure = True
        elif not distance and len(found) == len(run.numbers) and not any(map(begins_like_a_number, found)):
            names, header_line = cells, number
    return run._replace(names=names, header_line=header_line)


def _heading_cells(dialect: Dialect, line: str, width: int) -> list[str]:
    line = re.sub(r"^(?:[#!%]|//)+ *(?:DATA +(?!UNIT))?(?=[^,;\t])", "", line[:50_000].strip(" "))
    if re.fullmatch(r"(\[[^\]]*\]\s*){2,}", line):
        return re.findall(r"\[([^\]]*)\]", line)
    cells = dialect.split(line)
    if len(cells) >= width and (dialect.separator != " " or len(cells) == width):
        return cells
    # Between blanks, a name may itself hold a blank: "Frequency (MHz)   Antenna factor".
    for gap in (r"\s*[\t,;]\s*", r"\s{2,}", r"(?<=[)\]])\s+", r"\s+(?![(\[]|[kMG]?Hz\b|dB)"):
        if len(pieces := re.split(gap, line.strip())) == width:
            return pieces
    return [] if dialect.separator == " " else cells


def _is_row_of_units(cells: list[str]) -> bool:
    return all(_UNIT_ALONE.fullmatch(cell) and not re.match(r"(?i)\W?\d|#.|n/a", cell) for cell in cells)


def _with_units(names: list[str], units: list[str]) -> list[str]:
    return [" ".join(pair).strip() for pair in zip_longest(names, units, fillvalue="")]


def _has_a_word_for_a_number(table: Table, line: int, cells: list[str]) -> bool:
    """Under headings with their units, a first or last line that is as wide as the rows is one of them."""
    headings = " ".join(table.names if line > table.lines[0] else next_row(table.sheet, line, -1)[1])
    has_units = hertz_in(headings) and level_unit_in(headings) and not _A_SETTING.match(headings)
    has_number = any(table.sheet.dialect.quantity(cell) for cell in cells[1:])
    is_label = has_number and (SUMMARY.fullmatch(cells[0]) or re.search(r"(?i)[:=#!%]|bw|points", cells[0]))
    return bool(has_units and has_number and len(cells) == table.widths[0] and not is_label)


def _is_half_a_row(table: Table, cells: list[str]) -> bool:
    """A setting above a table, or a total below it, also holds a number, but it begins with a word."""
    positions = list(table.numbers)[:2]
    if any(re.fullmatch(LOST_NUMBER, cells[position]) for position in positions if position < len(cells)):
        return True
    in_place = [begins_like_a_number(cells[position]) for position in positions if position < len(cells)]
    words = re.findall(r"[^\W\d]{3,}", " ".join(cells))
    is_prose = table.sheet.dialect.separator == " " and len(words) > 1
    if not any(in_place) or not re.search(r"\d", "".join(cells)) or is_prose:
        return False
    if not any(cells[: positions[0] + 1]):
        return True
    return in_place[0] or bool(_LOST.search(cells[0])) or not (words or cells[0][:1].isalpha())

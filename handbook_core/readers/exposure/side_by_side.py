"""A table with a column to each place or height, turned into one with a row to each."""

import re

from handbook_core.readers.exposure.columns import Column, understand
from handbook_core.readers.exposure.log_table import LogTable, Row

# "Position 1" and "Reading 1" may be a probe's three axes, and "Site A" a source, so those still add.
_PLACE = re.compile(r"\b(?:point|location|place|spot|room|punto) ?(?:\d+|[a-z]\d*)\b", re.I)
_HEIGHT = re.compile(
    r"(?:\b(?:at|h|z) ?=? ?)?(?<![\w.,])(\d{1,3}(?:[.,]\d{1,3})?) ?(c?m)\b(?![/-]| band)", re.I
)
_FEWEST_HEIGHTS = 3
# Radio amateurs name their bands in metres too, so the top one must be a height on a standing person.
_TOP_HEIGHT = {"m": (1, 2.2), "cm": (100, 220)}


def one_place_a_row(table: LogTable) -> LogTable:
    """Columns such as “Point 1 (V/m)” or “E at 1.5 m (V/m)” are not sources, and must not be added."""
    fields = table.having("field")
    places = [found for column in fields if (found := _PLACE.search(column.heading))]
    if len(places) == len(fields) and len({place[0] for place in places}) > 1:
        return _stacked(table, Column(0, "", "coordinate"), places, [place[0] for place in places])
    heights = [found for column in fields if (found := _HEIGHT.search(column.heading))]
    if len(heights) == len(fields) and _span_a_body(heights) and not table.having("height"):
        labels = [re.sub("[.,]", table.dialect.decimal or ".", height[1]) for height in heights]
        return _stacked(table, Column(0, f"height ({heights[0][2]})", "height"), heights, labels)
    return table


def _span_a_body(heights: list[re.Match[str]]) -> bool:
    values = {float(height[1].replace(",", ".")) for height in heights}
    unit, *other_units = {height[2].lower() for height in heights}
    low, high = _TOP_HEIGHT[unit]
    return not other_units and len(values) >= _FEWEST_HEIGHTS and low <= max(values) <= high


def _stacked(table: LogTable, key: Column, marks: list[re.Match[str]], labels: list[str]) -> LogTable:
    headings = [" ".join(mark.string.replace(mark[0], " ").split()) for mark in marks]
    source = dict(zip(zip(labels, headings, strict=True), table.having("field"), strict=True))
    distinct = list(dict.fromkeys(headings))
    fields = [understand(0, heading) for heading in distinct]
    is_full_grid = len(source) == len(marks) == len(set(labels)) * len(distinct)
    if not is_full_grid or any(column.role != "field" for column in fields):
        return table
    kept = [column for column in table.columns if column.role != "field"]

    def stack(rows: list[Row]) -> list[Row]:
        return [
            Row(
                row.line,
                [row.cells[column.number] for column in kept]
                + [label, *(row.cells[source[label, heading].number] for heading in distinct)],
            )
            for row in rows
            for label in dict.fromkeys(labels)
        ]

    table.assumptions.append(
        f"The columns are taken as different {'heights' if key.role == 'height' else 'places'}, and are "
        "not added."
    )
    columns = [column._replace(number=number) for number, column in enumerate([*kept, key, *fields])]
    return table._replace(columns=columns, rows=stack(table.rows), summaries=stack(table.summaries))

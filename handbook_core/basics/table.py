"""A table that prints in a terminal, shows in a notebook and exports as CSV."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from handbook_core.basics import bridge
from handbook_core.basics.citations import Citation

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAIN_NUMBER = re.compile(r"[+-]?\d+\.?\d*(e[+-]?\d+)?")


class Column(str):
    """A column's name, which programs rely on, with a clearer heading to display."""

    heading: str

    def __new__(cls, name: str, heading: str = "") -> "Column":
        column = super().__new__(cls, name)
        column.heading = heading or name
        return column


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text or numbers under a title.

    Attributes
    ----------
    title : str
        The caption.
    columns : sequence of str
        The columns' names, as they appear in pandas data frames and CSV files. A few columns are displayed
        with a longer heading.
    rows : sequence of sequence
        One cell for each column in each row. ``None`` is a missing value, which is shown as a dash.
    source : Citation or None
        Where the values come from, if they have one source.
    """

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    source: Citation | None = None

    def __repr__(self) -> str:
        grid = [self._headings(), *self._text_rows()]
        widths = [max(len(cell) for cell in column) for column in zip(*grid, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in grid)
        return "\n".join([self._caption(), *lines])

    def __iter__(self) -> Iterator[dict[str, str | float | None]]:
        """Each row as a dictionary, so that ``pandas.DataFrame(table)`` has the columns of `to_frame`."""
        from handbook_core.basics.table_numbers import numeric_columns

        columns = numeric_columns(self.columns, self.rows)
        return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))

    def _repr_html_(self) -> str:
        from html import escape  # its table of entities is slow to load

        from handbook_core.basics.typesetting import typeset

        head = "".join(
            f'<th scope="col"{_wrapping(name, 8)}>{escape(name)}</th>' for name in self._headings()
        )
        body = "".join(
            "<tr>" + "".join(f"<td{_wrapping(cell, 16)}>{escape(cell)}</td>" for cell in row) + "</tr>"
            for row in self._text_rows()
        )
        return typeset(
            '<div class="rfh-table tex2jax_ignore mathjax_ignore" tabindex="0" role="group" '
            f'aria-label="{escape(self.title)}"><table><caption>{escape(self._caption())}</caption>'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )

    def without(self, *columns: str) -> "Table":
        """A copy of the table without some of its columns.

        Parameters
        ----------
        *columns : str
            The names of the columns to leave out.

        Returns
        -------
        Table
            A new table, with the same title and source.
        """
        kept = [index for index, name in enumerate(self.columns) if name not in columns]
        rows = [[row[index] for index in kept] for row in self.rows]
        return Table(self.title, [self.columns[index] for index in kept], rows, self.source)

    def to_csv(self) -> str:
        """The table as CSV text.

        Text that looks like a formula is written so that a spreadsheet shows it and does not run it.
        """
        import csv  # only an export needs it

        output = io.StringIO()
        csv.writer(output, lineterminator="\n").writerows(
            [_spreadsheet_cell(cell) for cell in row] for row in (self.columns, *self.rows)
        )
        return output.getvalue()

    def _headings(self) -> list[str]:
        return [name.heading if isinstance(name, Column) else name for name in self.columns]

    def _caption(self) -> str:
        return f"{self.title} — {self.source}" if self.source else self.title

    def _text_rows(self) -> list[list[str]]:
        return [[_shown_cell(cell) for cell in row] for row in self.rows]

    def to_frame(self) -> "DataFrame":
        """The table as a pandas data frame.

        A column of quantities, such as "4 kHz" and "1 MHz", is converted to numbers, and the unit is added to
        the column's name. The numbers have the same rounding as in the table. A column of ranges, formulas or
        mixed units remains text.

        Returns
        -------
        pandas.DataFrame
            The rows. A missing value in a column of numbers is NaN.
        """
        return bridge.to_frame(self)


def _wrapping(text: str, longest: int) -> str:
    """A short cell is a quantity, whose unit should stay beside its number."""
    return ' style="white-space:nowrap"' if len(text) <= longest and " " in text else ""


def _shown_cell(cell: str | float | None) -> str:
    if cell is None:
        return "—"
    return cell if isinstance(cell, str) else f"{cell:.10g}".replace("-", "−")


def _spreadsheet_cell(cell: str | float | None) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) and not _PLAIN_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell

"""A user's own limit line, typed as a table or saved by an analyser."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.finding import table_under
from handbook_core.readers.settings import RBW, Settings
from handbook_core.readers.sheet import Sheet, read_sheet
from handbook_core.readers.spectra import find_spectra, one_chosen
from handbook_core.readers.spelling import (
    ABSOLUTE_UNITS,
    HERTZ,
    detector_in,
    hertz_in,
    in_decibels,
    level_unit_in,
)
from handbook_core.readers.table import Table

_ROLES = {
    "start_level": r"start.?(level|limit)",
    "stop_level": r"(stop|end).?(level|limit)",
    "bandwidth": r"^(?!.*db).*(bandwidth|rbw)",
    "start": r"start|^(?!.*db).*(from|(low|min).*hz)",
    "stop": r"stop|^(?!.*db).*(end|to\b|(high|upper|max).*hz)",
    "frequency": r"freq|^f\b|^\W*[kmg]?hz",
    "unit": r"^units?$",
    "detector": r"^(?!.*db).*detector",
    "distance": r"^(?!.*db).*distance",
    "coverage": r"coverage",
    "source": r"source",
    "note": r"note",
    "joined": r"^connected$",
    "level": r"level|limit|db|v/m",
}
# Keysight's .csv and .lim files, and Rohde & Schwarz's.
_ANALYSER_FORMAT = r"^type\W+(upper|lower|rs_limitline)"
_ANALYSER_COLUMNS = {
    2: "frequency ({0}),limit ({1})",
    3: "frequency ({0}),limit ({1}),connected",
    4: "start ({0}),start level ({1}),stop ({0}),stop level ({1})",
}
_UNUSABLE = {
    r"^(type|mode)\W+lower": "a lower limit",
    r"^([xy] control|[xy]axisscalemode|mode)\W+rel": "relative to the analyser's settings",
    r"^domain\W+time": "a limit against time",
    r"^[xy] offset\W+[0.]*[1-9]": "moved by an offset",
    r"^amplitude interpolation\W+lin": "interpolated in linear amplitude",
}
_MOST_ROWS = 2000
_PER_BANDWIDTH = re.compile(r" ?(?:/|\bin\b) ?(\d+(?:\.\d+)?)? ?([kmg]?hz)", re.IGNORECASE)
_AT_DISTANCE = re.compile(r"(?:\bat|@|distance(?: \(m\))?\W*) ?(\d+(?:[.,]\d+)?) ?(?:m\b|met|$)", re.I | re.M)
_ANY_DISTANCE = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?) ?(?:m|met(?:re|er)s?)\b(?! band)")
_A_DETECTOR = re.compile(r"quasi\W?peak|(?<![a-z])(?:qpk?|average|avg?|peak)(?![a-z])", re.IGNORECASE)


def read_limit(
    source: UserFile | str | os.PathLike[str], *, column: str | int | None = None, encoding: str | None = None
) -> LimitLine:
    """Read a limit line from a file.

    The file may be the output of `LimitLine.to_csv`, an analyser's limit file, or a table that states its
    units and lists the frequency and level at each corner of the line. Between two corners, the level is a
    straight line on a logarithmic frequency scale, unless the file says that the scale is linear. Two rows
    with the same frequency make a step. Columns for the bandwidth, the detector and the distance are
    optional.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. It may have up to 2000 rows.
    column : str or int, optional
        Which column of levels to read, if the file has several. Give its name, or its number counted from 1.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    LimitLine
        The limit in decibels against frequency in Hz, named after the file.

    Examples
    --------
    >>> corners = b"Frequency (MHz),Limit (dBm)\\n"
    >>> corners += b"30,-36\\n1000,-36\\n1000,-30\\n4000,-30\\n"
    >>> print(read_limit(UserFile("mine.csv", corners)).at(2e9))
    −30 dBm
    """
    sheet = read_sheet(UserFile.load(source), encoding)
    table = _analyser_table(sheet) if _is_analyser_file(sheet) else table_under(sheet, _are_headings)
    if table is None:
        raise sheet.error(1, "a limit needs a header with its units, such as “Frequency (MHz),Limit (dBm)”.")
    if table.lines.size > _MOST_ROWS:
        raise table.error(
            _MOST_ROWS,
            f"a limit may have at most {_MOST_ROWS} rows. Keep only the points where its slope changes.",
        )
    table.refuse_cut_end()
    table.refuse_surplus_cells()
    roles = _one_column_a_role(table, str(column or "").strip())
    title = Settings(sheet.lines[: (table.header_line or table.lines[0]) - 1], table.sheet.dialect)
    rows = [_Row(table, index, roles, title) for index in range(table.lines.size)]
    rows = [row for row in rows if not row.is_remark()]
    segments = list(map(_segment, rows) if "start" in roles else _between_corners(rows))
    if not segments:
        raise table.error(None, "the limit covers no range. Give at least two frequencies.")
    segments.sort(key=lambda segment: segment.start_hz)
    for index, (lower, upper) in enumerate(pairwise(segments)):
        # Two such limits cannot be ranked on the edge that they share.
        are_alike = (lower.unit, lower.distance_m) == (upper.unit, upper.distance_m)
        if not are_alike and lower.stop_hz == upper.start_hz:
            segments[index] = replace(lower, includes_stop=upper.coverage is not Coverage.LIMITED)
    return LimitLine(sheet.name, segments)


def is_limit(sheet: Sheet) -> bool:
    def are_limit_headings(names: list[str], below: list[list[str]]) -> bool:
        levels = [name for name in names if level_unit_in(name)]
        has_only_limits = levels and all("limit" in name.lower() for name in levels)
        return _are_headings(names, below) and bool(has_only_limits or "start_level" in map(_role, names))

    return _is_analyser_file(sheet) or table_under(sheet, are_limit_headings) is not None


def _is_analyser_file(sheet: Sheet) -> bool:
    return Settings(sheet.lines[:30], sheet.dialect).has(_ANALYSER_FORMAT)


def _analyser_table(sheet: Sheet) -> Table:
    """Its rows, under the headings that its settings imply."""
    (table, _, _, settings, _), *more = find_spectra(sheet)
    for pattern, what in _UNUSABLE.items():
        if settings.has(pattern):
            raise table.error(
                0, f"this line is {what}. Save an upper limit in plain frequencies and decibels."
            )
    units = settings.frequency_unit(), next(iter(settings.level_units()), None)
    if more or not all(units) or list(table.numbers) not in ([0, 1], [0, 1, 2], [0, 1, 2, 3]):
        raise table.error(
            0, "this limit file lacks its units, or is laid out in an unknown way. Save it again."
        )
    return table._replace(
        names=_ANALYSER_COLUMNS[len(table.numbers)].format(*units).split(","), header_line=0
    )


def _role(name: str) -> str:
    return next((role for role, words in _ROLES.items() if re.search(words, name, re.IGNORECASE)), "")


def _are_headings(names: list[str], below: list[list[str]]) -> bool:
    roles = set(map(_role, names))
    has_edges = "frequency" in roles or {"start", "stop"} <= roles
    has_numbers = any(re.match(r"\W?\d", cell) for row in below[:2] for cell in row)
    return has_edges and bool(roles & {"level", "start_level"}) and has_numbers


def _one_column_a_role(table: Table, wanted: str) -> dict[str, int]:
    named = [(name, position) for position, name in enumerate(table.names)]
    roles = {_role(name): position for name, position in reversed(named)}
    first, *more = [name for name, _ in named if _role(name) == "frequency"] or [""]
    if more:
        raise table.error(
            None,
            f"“{first}” and “{more[0]}” both give a frequency. Give them the headings “Start” and “Stop”.",
        )
    levels = [pair for pair in named if _role(pair[0]) == "level"]
    if levels or wanted:
        advice = "Choose one with the column option, or save each limit in its own file."
        roles["level"] = one_chosen(table, levels, wanted, advice)
    return roles


class _Row(NamedTuple):
    """One row, read by the role of each column."""

    table: Table
    row: int
    roles: dict[str, int]
    title: Settings

    def is_remark(self) -> bool:
        """The headings again, or a caption."""
        cells = list(filter(None, self.table.sheet.cells(self.table.lines[self.row])))
        has_no_values = len(cells) == 1 or not re.search(r"(?i)\d|nan|null", "".join(cells))
        is_caption = has_no_values and re.match(r"[^\W\d]{3}", cells[0])
        return bool(is_caption) or all(cell in " ".join(self.table.names) and len(cell) > 2 for cell in cells)

    def text(self, role: str) -> str:
        return self.table.cell(self.row, self.roles[role]) if role in self.roles else ""

    def name(self, role: str) -> str:
        return self.table.name(self.roles[role])

    def first_of(self, *roles: str) -> str:
        return next((role for role in roles if role in self.roles), roles[0])

    def quantity(self, role: str) -> tuple[float, str]:
        found = self.table.sheet.dialect.quantity(_PER_BANDWIDTH.sub("", self.text(role)))
        if found is None or not math.isfinite(found[0]):
            raise self.table.damaged(self.row)
        return found

    def hertz(self, role: str) -> float:
        value, unit = self.quantity(role)
        size = hertz_in(unit or self.name(role))
        if size is None:
            raise self.table.error(
                None, f"“{self.name(role)}” has no unit. Add one to the heading, such as “(MHz)”."
            )
        return round(value * size, 4)

    def level(self, role: str) -> tuple[float, str]:
        """In decibels, with the unit as a segment writes it."""
        value, suffix = self.quantity(role)
        written = [self.text("unit"), suffix, self.name(role), self.level_name(), *self.title.level_units()]
        units = list(filter(None, (level_unit_in(_PER_BANDWIDTH.sub("", text)) for text in written)))
        # A heading such as "e.r.p. limit (dBm)" adds to a plain dBm in the row.
        unit = next((unit for unit in units if unit.startswith(f"{units[0]} ")), "".join(units[:1]))
        if unit not in (*ABSOLUTE_UNITS, "dBc"):
            raise self.table.error(self.row, "the limit needs a unit such as dBm or dB(µV/m). Add one.")
        level, unit = in_decibels(np.asarray(value), unit)
        if not np.isfinite(level):
            raise self.table.error(self.row, "a limit that is not in decibels must be above 0.")
        return float(level), re.sub(r"dBu(.*)", r"dB(µ\1)", unit)

    def level_name(self) -> str:
        return self.name(self.first_of("level", "start_level"))

    def bandwidth_hz(self) -> float | None:
        """From its column, else from a unit such as dBm/MHz, else from the lines above the table."""
        if self.text("bandwidth"):
            return self.hertz("bandwidth")
        level = self.text(self.first_of("level", "start_level"))
        if found := _PER_BANDWIDTH.search(f"{self.text('unit')} {level} {self.level_name()}"):
            return float(found[1] or 1) * HERTZ[found[2].lower()]
        above = Settings(
            [self.level_name(), *self.title.text.split("\n")],
            self.table.sheet.dialect._replace(separator="\t"),
        )
        stated = above.numbers(f"{RBW}|(?:reference )?bandwidth", in_prose=True)
        return next((setting.value for setting in stated if setting.has_unit), None)

    def distance_m(self, unit: str) -> float | None:
        if not self.text("distance"):
            text = f"{self.level_name()}\n{self.title.text}"
            # Only for a field is any length in the title sure to be its distance.
            found = set(_AT_DISTANCE.findall(text)[:1] or _ANY_DISTANCE.findall(text * ("/m" in unit)))
            return float(found.pop().replace(",", ".")) if len(found) == 1 else None
        if re.search(r"(?<![a-z])(ft|f[eo]+t|[ckm]m)(?![a-z])", self.name("distance").lower()):
            raise self.table.error(None, "the distance is not in metres. Convert it.")
        metres = self.table.sheet.dialect.number(self.text("distance").removesuffix("m").strip())
        return metres if metres is not None and math.isfinite(metres) else self.quantity("distance")[0]

    def detector(self) -> str | None:
        written = self.text("detector") or self.title.word("detector")
        if not written:
            for text in (self.level_name(), self.title.text):
                if len(named := set(map(detector_in, _A_DETECTOR.findall(text)))) == 1:
                    return named.pop()
        detector = {"mean": "mean", "pep": "PEP"}.get(written.lower()) or detector_in(written)
        if written and detector in (None, "sample", "negative-peak"):
            problem = f"“{written}” is not one of mean, PEP, peak, quasi-peak or average."
            raise self.table.error(self.row, problem)
        return "mean" if detector == "rms" else detector

    def segment(
        self, start_hz: float, stop_hz: float, start: tuple[float, str], stop: tuple[float, str]
    ) -> Segment:
        (first, unit), (last, last_unit) = start, stop
        is_linear = self.title.interpolation() == "linear"

        def sloping(frequency_hz: FloatArray) -> FloatArray:
            if is_linear:
                return first + (last - first) * (frequency_hz - start_hz) / (stop_hz - start_hz)
            return first + (last - first) * np.log(frequency_hz / start_hz) / math.log(stop_hz / start_hz)

        bandwidth_hz, distance_m = self.bandwidth_hz(), self.distance_m(unit)
        if not 0 <= start_hz < stop_hz or (first != last and not start_hz and not is_linear):
            raise self.table.error(self.row, "the frequencies must rise, and a slope must start above 0 Hz.")
        if unit != last_unit:
            raise self.table.error(
                self.row,
                f"the unit changes from {unit} to {last_unit}. Write that frequency twice, once with each "
                "unit.",
            )
        if any(value is not None and value <= 0 for value in (bandwidth_hz, distance_m)):
            raise self.table.error(self.row, "a bandwidth or a distance must be above 0.")
        details = (bandwidth_hz, self.detector(), distance_m, self.text("note"))
        return Segment(start_hz, stop_hz, first if first == last else sloping, unit, self.source(), *details)

    def source(self) -> Citation:
        """The file answers for its numbers, whatever it says of their origin."""
        cited = self.text("source")
        return Citation(self.table.sheet.name, f"which cites {cited}" if cited else "")


def _segment(row: _Row) -> Segment:
    start_hz, stop_hz = row.hertz("start"), row.hertz("stop")
    coverage = row.text("coverage").lower()
    if coverage in (Coverage.NO_LIMIT, Coverage.NOT_COVERED):
        try:
            return Segment(start_hz, stop_hz, Coverage(coverage), row.text("unit"), row.source())
        except HandbookError as error:
            raise row.table.error(row.row, str(error)) from None
    first, last = row.first_of("start_level", "level"), row.first_of("stop_level", "level", "start_level")
    return row.segment(start_hz, stop_hz, row.level(first), row.level(last))


def _between_corners(rows: list[_Row]) -> Iterator[Segment]:
    corners = [(row, row.hertz("frequency"), row.level("level")) for row in rows]
    is_falling = corners and corners[0][1] > corners[-1][1]
    for (lower, start_hz, first), (upper, stop_hz, last) in pairwise(
        corners[::-1] if is_falling else corners
    ):
        if upper.text("joined") not in ("", "0", "1"):
            raise upper.table.damaged(upper.row)
        if start_hz != stop_hz and upper.text("joined") != "0":
            yield lower.segment(start_hz, stop_hz, first, last)

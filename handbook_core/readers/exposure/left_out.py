"""What the rows and columns that are left out of a survey's sum still say about the field."""

import re
from collections.abc import Iterator

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.survey import Channel
from handbook_core.readers.exposure.columns import Column
from handbook_core.readers.exposure.fields import UNEXPLAINED_SHARE, Fields, read_fields
from handbook_core.readers.exposure.log_table import LogTable, Row
from handbook_core.readers.exposure.meters import PLAIN_TABLE, Meter

# The lowest of any set: ICNIRP 1998's cap on a pulse, and ICNIRP 2020's level for stimulation.
_PULSE_CAP_V_PER_M = 27.5 * 1000**0.5
_STIMULATION_V_PER_M = 83
_STIMULATION_UP_TO_HZ = 10e6
_MAGNETIC = re.compile(r"[hb]([ -]?field)?|.*[(\[ ]([mnuµμ]t|mg|gauss|tesla)[)\]]?", re.I)
_SERVICE = re.compile(
    r"(fm|dab|tv|dvb-?t2?|gsm|dcs|umts|lte|nr|[2-6]g|wi-?fi|wlan|tetra|dect|radar)[ \d]*", re.I
)
_INSTRUMENT = re.compile(r"(probe|sensor|meter|device)( ?(id|no\.?|number))?", re.I)
_REMARK = re.compile("note|comment|remark|status", re.I)


def unread_columns(table: LogTable, meter: Meter, fields: Fields) -> Iterator[str]:
    """Doubts for columns of numbers that play no part, yet look as if they would raise the result."""
    if meter.make != PLAIN_TABLE:
        return
    has_magnetic = any(channel.quantity == "H" for channel in fields.channels)
    for column in table.having("", "height"):
        heading = column.heading
        if not any(table.dialect.number(cell) for cell in table.cells(column)):
            continue
        # A small h is a height.
        if _MAGNETIC.fullmatch(heading) and heading != "h" and not has_magnetic:
            yield f"“{heading}” is not read. If it is a magnetic field, give it as “H (A/m)”; else rename it."
        elif _SERVICE.fullmatch(heading):
            yield f"“{heading}” has no unit, and is not read. If it is a field, head it “{heading} (V/m)”."
        elif "extrapol" in heading.lower() and not fields.at_full_traffic:
            yield f"“{heading}” is not applied. Give the extrapolated field, or a column of “carriers”."


def high_peaks(table: LogTable, fields: Fields, sources: list[Channel] | None) -> Iterator[str]:
    """A doubt if a peak that was left out could break a limit that allows no averaging."""
    for column, v_per_m in fields.peaks:
        bands = [source.band_hz for source in sources] if sources else [column.band_hz]
        is_low = np.array([band is not None and band[1] <= _STIMULATION_UP_TO_HZ for band in bands])
        over = v_per_m > np.where(is_low & (not column.is_magnetic), _STIMULATION_V_PER_M, _PULSE_CAP_V_PER_M)
        if over.any():
            yield (
                f"“{column.heading}” on line {table.rows[int(over.argmax())].line} is high enough to break "
                "a limit on pulses or on nerve stimulation. Check it against those, then delete the column."
            )
            return


def changing_label(table: LogTable, meter: Meter) -> Column | None:
    """An unknown column of a log that may say where the probe was, or which probe it was."""
    if meter.make != PLAIN_TABLE:
        return None
    for column in table.having(""):
        cells = set(table.cells(column)) - {""}
        labels = {cell for cell in cells if _INSTRUMENT.fullmatch(column.heading) or cell[0].isalpha()}
        if len(labels) > 1 and not _REMARK.search(column.heading):
            return column
    return None


def unexplained_summaries(
    table: LogTable, meter: Meter, fields: Fields
) -> Iterator[tuple[int, int, FloatArray]]:
    """Each “Total” or “Max” row that is above the root sum of squares of its rows.

    Gives its line, the index of the last of those rows, and the field that they leave unexplained.
    """
    numbers = [column.number for column in table.having("field")]
    summaries = [row for row in table.summaries if any(re.match(r"\d", row.cells[n]) for n in numbers)]
    if not summaries:
        return
    try:
        both = read_fields(table._replace(rows=table.rows + summaries, assumptions=[]), meter, is_log=False)
    except HandbookError:
        return  # such as a total in % of the limit
    if both.channels != fields.channels:
        return
    for summary, total in zip(summaries, both.v_per_m[len(table.rows) :], strict=True):
        covered = _rows_summed_up(table, summary, summaries)
        rest = np.nan_to_num(total**2 - np.nansum(fields.v_per_m[covered] ** 2, axis=0))
        # A spreadsheet's plain sum of the fields is no reading of their total.
        rest[np.isclose(total, np.nansum(fields.v_per_m[covered], axis=0), rtol=0.01)] = 0
        if covered and (rest > UNEXPLAINED_SHARE * total**2).any():
            yield summary.line, covered[-1], np.sqrt(np.maximum(rest, 0))


def _rows_summed_up(table: LogTable, summary: Row, summaries: list[Row]) -> list[int]:
    """The rows back to the summary before, or on to the next in a table that puts its summaries first."""
    way = 1 if summaries[0].line < table.rows[0].line else -1
    keys = [column.number for column in table.having("coordinate", "height")]
    beside = {
        index: distance
        for index, row in enumerate(table.rows)
        if (distance := way * (row.line - summary.line)) > 0
        and all(summary.cells[n] in ("", row.cells[n]) for n in keys)
    }
    reach = min((gap for row in summaries if (gap := way * (row.line - summary.line)) > 0), default=np.inf)
    # One summary straight after another may cover the whole table.
    return [index for index, distance in beside.items() if distance < reach] or list(beside)

"""A meter's log, or a plain table of field strength by frequency, time or position."""

import os
from functools import reduce

import numpy as np

from handbook_core.basics.checks import positive, single
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.survey import Channel, Survey
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.exposure import left_out, sweeps
from handbook_core.readers.exposure import sources as row_sources
from handbook_core.readers.exposure.arrangement import Rows, arranged
from handbook_core.readers.exposure.columns import field_unit
from handbook_core.readers.exposure.fields import Fields, read_fields
from handbook_core.readers.exposure.log_table import LogTable, first_rows, headed_table, readings_only
from handbook_core.readers.exposure.meters import (
    PLAIN_TABLE,
    Meter,
    has_travelled,
    identify,
    narda_monitor_table,
)
from handbook_core.readers.exposure.positions import places_of_columns, places_of_rows
from handbook_core.readers.exposure.timestamps import times_of
from handbook_core.readers.sheet import Sheet, read_sheet
from handbook_core.readers.trace import read_traces

# Each number costs about 35 bytes at the peak, and each row as much as this many more.
_MOST_NUMBERS, _NUMBERS_TO_A_ROW = 36_000_000, 2.5


def read_survey(
    source: UserFile | str | os.PathLike[str],
    *,
    unit: str | None = None,
    rbw_hz: float | None = None,
    encoding: str | None = None,
) -> Survey:
    """Read an ExpoM-RF, Narda or Wavecontrol log, or a table of fields by frequency, time or position.

    If the file has peak, rms and averaged columns, only one kind is used, so that nothing is counted twice.
    If the rows are a frequency sweep, the power of each row is multiplied by the frequency step divided by
    the resolution bandwidth before the rows are added.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. Its size may be up to 200 MB.
    unit : str, optional
        The readings' unit where the file does not state it, such as ``"V/m"``, ``"A/m"``, ``"W/m²"``,
        ``"mW/cm²"`` or ``"dBµV/m"``.
    rbw_hz : float, optional
        The resolution bandwidth in Hz, above 0, where the file does not state it.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    Survey
        The readings as rms fields in V/m, with what was assumed and any reasons why the true field may be
        higher.
    """
    given_unit = field_unit(unit) if unit else None
    if unit and not given_unit:
        raise HandbookError(
            f"“{unit}” is not a unit of field strength. Use V/m, A/m, W/m², mW/cm² or dBµV/m.", "unit"
        )
    rbw_hz = None if rbw_hz is None else single("rbw_hz", positive("rbw_hz", rbw_hz))
    file = UserFile.load(source)
    sheet = read_sheet(file, encoding, allows_noise=True)
    _refuse_too_many_numbers(sheet)
    table = readings_only(survey_table(sheet, bool(unit)) or _analyser_table(file, sheet, unit, encoding))
    table.assumptions.extend(sheet.guesses)
    meter = identify(table, given_unit)
    stamps = table.having("date")[:1] + table.having("time")[:1]
    time_s = times_of(table, stamps, meter.date_order) if stamps else None
    place, places = places_of_rows(table, meter, bool(stamps))
    dominant = None if time_s is None else row_sources.dominant_frequency(table, place, time_s)
    table = table._replace(columns=[column for column in table.columns if column is not dominant])
    rows = Rows(table.rows.lines, place, None, time_s, np.zeros(0))

    # A table with a column to each place is read once for each.
    columns_of = places_of_columns(table)
    parts = [_part(table._replace(columns=own), meter, rows, rbw_hz) for own in columns_of.values()]
    fields, _, sources = max(parts, key=lambda part: len(part[0].channels))
    samples = int(np.any([(~np.isnan(part.v_per_m)).any(axis=1) for part, _, _ in parts], axis=0).sum())
    rows = reduce(Rows.then, (_as_part(own, n, len(parts), fields) for n, (_, own, _) in enumerate(parts)))
    places = [column.within(row) for row in places for column in columns_of]
    channels = fields.channels
    if dominant:
        sum_bounds = row_sources.if_separate_sources(table, dominant, np.nansum(fields.v_per_m**2, axis=1))
        channels = [channel._replace(sum_bounds=sum_bounds) for channel in channels]
    moving = time_s is not None and _has_moved(table, meter, sheet)
    all_channels, spots = arranged(table, rows, channels, places, sources)
    # Only a log may skip a row. A time beside a single reading makes no log.
    if (noise := table.rows.sheet.noise) and any(spot.time_s is None for spot in spots):
        table.doubts.append(f"Line {noise[0]} is noise, and may hide a reading. Restore it or delete it.")
    earliest = 0 if time_s is None else int(time_s.argmin())
    return Survey(
        file,
        meter.make,
        all_channels,
        spots,
        samples,
        fields.statistic,
        " ".join(table.rows.cell(earliest, column.number) for column in stamps),
        fields.logged_total_v_per_m,
        moving,
        tuple(dict.fromkeys(table.assumptions)),
        tuple(dict.fromkeys(table.doubts)),
    )


def survey_table(sheet: Sheet, has_unit: bool) -> LogTable | None:
    return narda_monitor_table(sheet) or headed_table(sheet, has_unit)


def _refuse_too_many_numbers(sheet: Sheet) -> None:
    """Very short numbers can pack more into a file of the largest size than fits in memory."""
    sampled = sheet.lines[:: len(sheet.lines) // 100 + 1]
    numbers = np.mean(
        [sum(bool(sheet.dialect.quantity(c)) for c in sheet.dialect.split(line)) for line in sampled]
    )
    if len(sheet.lines) > 1000 and len(sheet.lines) * (numbers + _NUMBERS_TO_A_ROW) > _MOST_NUMBERS:
        raise sheet.error(1, f"{len(sheet.lines)} rows of this width are too many to assess. Split the file.")


def _analyser_table(file: UserFile, sheet: Sheet, unit: str | None, encoding: str | None) -> LogTable:
    """An analyser's export of field strength has settings where a table has headings."""
    try:
        traces = read_traces(file, unit=unit, encoding=encoding)
    except HandbookError:
        traces = []
    if traces and not traces[0].frequency_unit_guessed and field_unit(traces[0].unit or ""):
        trace = max(traces, key=lambda trace: np.sum(10 ** (trace.level / 10)))
        columns = np.broadcast_arrays(
            trace.frequency_hz, trace.level, 0 if trace.rbw_hz is None else trace.rbw_hz
        )
        lines = [f"{hz},{db},{rbw}\n".replace("-inf", "") for hz, db, rbw in zip(*columns, strict=True) if hz]
        text = f"frequency (Hz),level ({trace.unit}),RBW (Hz)\n{''.join(lines)}"
        if table := headed_table(sheet.rewritten(text.encode()), False):
            table.assumptions.extend(trace.assumptions)
            table.assumptions.extend([f"The strongest is used: {trace.name}."] * (len(traces) > 1))
            return table
    if traces and traces[0].unit in ("dBm", "dBuV"):
        problem = f"these are a receiver's levels in {traces[0].unit}, not a field."
        raise sheet.error(1, f"{problem} Apply the antenna factor, and export them in dBµV/m.")
    raise sheet.error(
        1,
        "the file is not recognised: no table of field strengths was found. It needs a line of headings, "
        "with a field such as “E (V/m)” beside “time”, “frequency (MHz)” or “position”, above its readings.",
    )


def _part(
    table: LogTable, meter: Meter, rows: Rows, given_rbw_hz: float | None
) -> tuple[Fields, Rows, list[Channel]]:
    """The fields in some of a table's columns, their rows, and the sources that the rows name."""
    fields = read_fields(table, meter, is_log=rows.time_s is not None)
    if fields.at_full_traffic and table.having("carriers"):
        table.assumptions.append("The fields are at full traffic already, so the carriers are not applied.")
        table = table._replace(columns=[column for column in table.columns if column.role != "carriers"])
    source, sources = row_sources.sources_of_rows(table, meter) or (None, [])
    for column in table.having("carriers")[:1] if source is None else ():
        codes, cells = table.labels(column)
        firsts = zip(first_rows(codes).tolist(), cells, strict=True)
        count = max(row_sources.carriers_in(table, index, column, cell) for index, (cell,) in firsts)
        fields = fields._replace(channels=[channel._replace(carriers=count) for channel in fields.channels])
    rows = rows._replace(source=source, v_per_m=fields.v_per_m)
    table.doubts.extend(left_out.unread_columns(table, fields, rows) if meter.make == PLAIN_TABLE else ())
    table.doubts.extend(left_out.high_peaks(table, fields, rows, sources))
    if sources and (swept := sweeps.summed_with_rbw(table, rows, sources, given_rbw_hz)):
        rows, sources = swept
    elif given_rbw_hz:
        table.assumptions.append("The rows are not a frequency sweep, so the RBW that was given is not used.")
    summaries = list(left_out.unexplained_summaries(table, meter, fields, bool(sources)))
    line = next((line for line, _, rest in summaries if rest.any()), None)
    if line and not sources:
        table.doubts.append(
            f"Line {line} looks like a summary, but it is higher than the other rows allow. "
            "If it is a place, rename it."
        )
    elif line:
        table.assumptions.append(
            f"Line {line} is above the sum of its rows. The difference counts as one more source."
        )
        lines, indices, excesses = map(np.array, zip(*summaries, strict=True))
        outside = np.full(lines.size, len(sources))
        rows = rows.then(rows.only(indices)._replace(line=lines, source=outside, v_per_m=excesses))
    return fields, rows, [*sources, Channel("Outside the bands", meter.band_hz)]


def _as_part(rows: Rows, number: int, count: int, widest: Fields) -> Rows:
    """Gives each part places of its own, and zeros for a channel that only another has."""
    if count == 1:
        return rows
    lacking = len(widest.channels) - rows.v_per_m.shape[1]
    return rows._replace(
        place=rows.place * count + number, v_per_m=np.pad(rows.v_per_m, ((0, 0), (0, lacking)))
    )


def _has_moved(table: LogTable, meter: Meter, sheet: Sheet) -> bool:
    if label := (left_out.changing_label(table) if meter.make == PLAIN_TABLE else None):
        table.assumptions.append(
            f"“{label.heading}” changes during the log, so the meter is taken to have moved. "
            "Give that column the heading “position” if it names places, or “notes” if the meter stood still."
        )
    return bool(label) or has_travelled(table, sheet)

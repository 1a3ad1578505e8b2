"""An analyser's export, a peak list or a plain table, as traces."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, finite, one_of, positive, single
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.trace import DETECTORS, LEVEL_UNITS, UNCALIBRATED, Trace
from handbook_core.basics.units import format_quantity
from handbook_core.basics.user_file import UserFile
from handbook_core.readers import receiver
from handbook_core.readers.settings import DETECTOR, STOP, Settings
from handbook_core.readers.sheet import Indices, Sheet, read_sheet
from handbook_core.readers.spectra import Column, Spectrum, chosen, find_spectra
from handbook_core.readers.spelling import (
    ABSOLUTE_UNITS,
    OTHER_UNITS,
    RELATIVE_UNITS,
    detector_in,
    hertz_in,
    in_decibels,
    level_unit_in,
    typed_hertz,
)
from handbook_core.readers.vendors import RowSweeps, in_plain_form, row_sweeps

_A_LIMIT = re.compile(r"\blimit(?!er)|limit\b|margin|delta|threshold|^spec\b|^mask\b", re.IGNORECASE)
_NOT_A_LEVEL = re.compile(
    r"phase|deg|compens|correction|corr\b|offset|atten|loss|gain|factor|transd|height|"
    r"azim|angle|(?<!real)time|date|index|harmonic ?(no|num|#|$)|order|count|ampcor|[rv]bw|band ?width|"
    r"^(no|nr|n|#|id|marker|mrk|sig|trc|run)\W*$",
    re.IGNORECASE,
)
_RUN_NUMBER = re.compile(r"^(measurement|run|sweep|scan)[ _]?(index|number|no\.?|id)?$", re.IGNORECASE)
_CORRECTED = re.compile(r"(?<![a-z])(corrected|result)", re.IGNORECASE)
# Instruments fill what they did not measure with −893, −999 or SCPI's 9.91e37. No reading comes near.
_NO_READING_BELOW_DB, _NO_READING_ABOVE = -300, 9e37
_UNUSED_TRACE_DB = -199
_HIGHEST_READING_DB = 300


class _Given(NamedTuple):
    """What the user says of a file."""

    unit: str | None
    rbw_hz: float | None
    detector: str | None
    frequency_unit_hz: float | None
    offset_db: float | None


def read_traces(
    source: UserFile | str | os.PathLike[str],
    *,
    column: str | int | None = None,
    unit: str | None = None,
    frequency_unit: str | None = None,
    rbw_hz: float | None = None,
    detector: str | None = None,
    offset_db: float | None = None,
    encoding: str | None = None,
) -> list[Trace]:
    """Read every trace in a file from a spectrum analyser or a receiver.

    ``unit``, ``frequency_unit``, ``rbw_hz`` and ``detector`` supply what the file does not state. They never
    replace a value that the file states.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. Its size may be up to 200 MB.
    column : str or int, optional
        Which part of the file to read. Give the name of a column of levels or of a table, or the number of a
        trace counted from 1.
    unit : str, optional
        The levels' unit, such as ``"dBm"``, ``"dBuV"`` or ``"dBuV/m"``.
    frequency_unit : str, optional
        The frequencies' unit, such as ``"MHz"``.
    rbw_hz : float, optional
        The resolution bandwidth in Hz, above 0.
    detector : str, optional
        ``"peak"``, ``"quasi-peak"``, ``"rms"``, ``"average"``, ``"sample"`` or ``"negative-peak"``.
    offset_db : float, optional
        A value that is added to every level, in dB. Use it to calibrate a sweep from a software-defined
        radio.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    list of Trace
        The traces in the file's order, in decibels against frequency in Hz. A trace with no readings is left
        out.

    Examples
    --------
    >>> file = UserFile("peaks.csv", b"MHz;dBm\\n146,52;37,0\\n293,04;-20,5\\n")
    >>> read_traces(file)
    [peaks.csv: 2 points, 146.52 MHz to 293.04 MHz, in dBm]
    """
    given = _Given(
        _typed_unit(unit) if unit else None,
        None if rbw_hz is None else single("rbw_hz", positive("rbw_hz", rbw_hz)),
        one_of("detector", detector.lower(), DETECTORS) if detector else None,
        typed_hertz(frequency_unit) if frequency_unit else None,
        None if offset_db is None else single("offset_db", finite("offset_db", offset_db)),
    )
    file = UserFile.load(source)
    sheet, notes = in_plain_form(read_sheet(file, encoding))
    wanted = "" if column is None else str(column).strip()
    name = "" if wanted.isdecimal() else wanted
    in_rows = row_sweeps(sheet)
    traces = list(_from_rows(sheet, in_rows, given) if in_rows else _from_tables(sheet, name, given))
    if not traces:
        raise sheet.error(1, "every trace in the file is blank. Save it again after a full sweep.")
    if len(traces) > 1:
        traces = [replace(trace, name=f"{trace.name}, trace {n}") for n, trace in enumerate(traces, 1)]
    if wanted.isdecimal() or (name and in_rows):
        if name or not 1 <= int(wanted) <= len(traces):
            raise HandbookError(f"{file.name} has no trace {wanted}; give 1 to {len(traces)}.", "column")
        traces = [traces[int(wanted) - 1]]
    for trace in traces:
        # These are new and not yet shared, and a copy would check a million points again.
        object.__setattr__(trace, "assumptions", notes + trace.assumptions)
        object.__setattr__(trace, "file", file)
    return traces


def _typed_unit(unit: str) -> str:
    known = level_unit_in(unit)
    if known not in ABSOLUTE_UNITS:
        raise HandbookError(
            f"“{unit}” is not a level unit; use one of {', '.join(LEVEL_UNITS[:-1])}.", "unit"
        )
    return str(known)


def _from_rows(sheet: Sheet, found: RowSweeps, given: _Given) -> Iterator[Trace]:
    for frequency_hz, values in found.sweeps:
        level, unit, notes = _calibrated(sheet, values, found.unit, given)
        if level.max() > -np.inf:
            assumptions = found.assumptions + notes
            yield Trace(
                frequency_hz,
                level,
                unit,
                given.rbw_hz,
                given.detector,
                name=sheet.name,
                assumptions=assumptions,
            )


def _from_tables(sheet: Sheet, name: str, given: _Given) -> list[Trace]:
    spectra = find_spectra(sheet)
    if not name:
        picked = [(spectrum, *_level_columns(spectrum)) for spectrum in spectra]
    else:
        picked = [(each, chosen([(c.name, c) for c in each.others], name), ()) for each in spectra]
        if not any(columns for _, columns, _ in picked):
            picked = [(each, *_level_columns(each)) for each in chosen([(s.title, s) for s in spectra], name)]
    if not any(columns for _, columns, _ in picked):
        known = [text for each in spectra for text in (each.title, *(column.name for column in each.others))]
        names = ", ".join(f"“{text}”" for text in list(dict.fromkeys(known))[:20] if text) or "no names"
        problem = f"no column is called “{name}”" if name else "no column holds levels"
        advice = f"Give --column a name or a trace's number; the file has {names}."
        raise spectra[0].table.error(0, f"{problem}. {advice}", "column")
    traces = [
        trace
        for spectrum, columns, notes in picked
        for column in columns
        for trace in _from_column(spectrum, column, given, notes, is_main=column is columns[0])
    ]
    _refuse_short_sweep(spectra[-1], traces)
    return traces


def _level_columns(spectrum: Spectrum) -> tuple[list[Column], tuple[str, ...]]:
    columns = list(filter(_may_hold_levels, spectrum.others))
    if any(map(_is_absolute, columns)):
        # A detector's name shows a level too, in the unit of its neighbour.
        columns = [
            c for c in columns if _is_absolute(c) or not (c.unit or (c.name and not detector_in(c.name)))
        ]
    # A constant beside a real trace is a filler, a limit or an unused imaginary part.
    columns = [c for c in columns if c.values.size < 10 or np.any(c.values != c.values[0])] or columns[:1]
    # Of a max;min pair the maximum leads, whichever is written first.
    columns.sort(key=lambda column: detector_in(column.name) == "negative-peak")
    corrected = [column for column in columns if _CORRECTED.search(column.name)]
    if corrected and len(corrected) < len(columns):
        return corrected, (f"The levels are those of “{corrected[0].name}”; --column picks another column.",)
    return columns, ()


def _is_absolute(column: Column) -> bool:
    return column.unit is not None and column.unit not in RELATIVE_UNITS


def _may_hold_levels(column: Column) -> bool:
    """A column in dBm is a level unless it is a limit, whatever else its name mentions."""
    if _A_LIMIT.search(column.name) or column.unit == "Hz":
        return False
    is_other = hertz_in(column.name) or _NOT_A_LEVEL.search(column.name) or _RUN_NUMBER.match(column.name)
    return column.unit in ABSOLUTE_UNITS or not is_other


def _from_column(
    spectrum: Spectrum, column: Column, given: _Given, notes: tuple[str, ...], *, is_main: bool
) -> Iterator[Trace]:
    sheet, frequencies = spectrum.table.sheet, spectrum.frequencies_for(column, given.frequency_unit_hz)
    frequency_hz = frequencies.hertz
    stated_unit, unit_notes = _stated_unit(spectrum, column, given)
    level, unit, level_notes = _calibrated(sheet, column.values, stated_unit, given)
    kept = _whole_rows(spectrum, column, frequency_hz, level, is_main)
    if level.max(where=kept, initial=-np.inf) <= _UNUSED_TRACE_DB:
        return
    found = receiver.resolution(spectrum, frequency_hz)
    rbw_hz = found.rbw_hz if found.is_certain or not given.rbw_hz else given.rbw_hz
    notes += frequencies.assumptions + unit_notes + level_notes
    notes += found.assumptions if rbw_hz is found.rbw_hz else ()
    if given.rbw_hz and np.any(rbw_hz != given.rbw_hz):
        notes += ("The file states its own RBW, which is used in place of the one given.",)
    if np.any(frequency_hz < 0):
        notes += ("Points below 0 Hz are left out.",)
    for detector, own_rows in _by_detector(spectrum, column, kept):
        overruled = f"The file states a {detector} detector, which is used in place of the one given."
        averages = detector in ("rms", "average", "quasi-peak")
        for rows in _sweeps(spectrum, frequency_hz, own_rows):
            if level[rows].max() > -np.inf:
                yield Trace(
                    frequency_hz[rows],
                    level[rows],
                    unit,
                    rbw_hz[rows] if isinstance(rbw_hz, np.ndarray) else rbw_hz,
                    detector or given.detector,
                    name=sheet.name,
                    rbw_at_6_db=receiver.has_emi_filter(spectrum),
                    smoothed=not averages and receiver.is_smoothed(spectrum, column, rbw_hz),
                    frequency_unit_guessed=frequencies.guessed,
                    assumptions=notes
                    + (overruled,) * bool(detector and given.detector not in (None, detector)),
                )


def _whole_rows(
    spectrum: Spectrum, column: Column, frequency_hz: FloatArray, level: FloatArray, is_main: bool
) -> NDArray[np.bool_]:
    """The rows to keep. A second trace may leave cells empty, but no trace may hold anything unreadable."""
    table, missing = spectrum.table, np.isnan(level) | np.isnan(frequency_hz)
    cells = (
        cell for (part,) in table.only(missing, with_numbers=False).texts(column.position) for cell in part
    )
    # A signal list has dashes where one of its detectors was not used.
    has_others = any(detector_in(other.name) for other in spectrum.others if other is not column)
    for index, cell in zip(np.flatnonzero(missing), cells, strict=True):
        if cell.strip("- ") or (
            is_main and len(spectrum.frequencies) == 1 and not ("--" in cell and has_others)
        ):
            raise table.damaged(index)
    if np.any(too_high := level > _HIGHEST_READING_DB):
        problem = (
            f"{column.values[too_high.argmax()]:g} is not a possible level in decibels. "
            "Check --column and --unit."
        )
        raise table.error(int(too_high.argmax()), problem)
    below_zero = frequency_hz < 0
    if np.count_nonzero(below_zero) > 0.1 * below_zero.size:
        problem = "the frequencies are negative. Export absolute frequencies, not offsets from the centre."
        raise table.error(int(below_zero.argmax()), problem)
    return ~(missing | below_zero)


def _by_detector(
    spectrum: Spectrum, column: Column, kept: NDArray[np.bool_]
) -> list[tuple[str | None, NDArray[np.bool_]]]:
    """A list of final measurements may name each row's detector in a column."""
    stated = receiver.detector_of(spectrum, column)
    named = [n for n, name in enumerate(spectrum.table.names) if re.fullmatch(DETECTOR, name, re.IGNORECASE)]
    if not named or detector_in(column.name) in ("quasi-peak", "average"):
        return [(stated, kept)]
    codes, labels = spectrum.table.labels(
        min(named, key=lambda position: abs(position - column.position - 0.5))
    )
    detectors = np.array([detector_in(label) or stated or "" for (label,) in labels])[codes]
    return [(name or None, kept & (detectors == name)) for name in dict.fromkeys(detectors[kept].tolist())]


def _stated_unit(spectrum: Spectrum, column: Column, given: _Given) -> tuple[str | None, tuple[str, ...]]:
    units = receiver.nearest(spectrum, Settings.level_units)
    if column.unit and (column.unit != "dB" or not units):
        return column.unit, ()
    if units:
        return receiver.for_column(spectrum, column, units), ()
    beside = {other.unit for other in spectrum.others if _is_absolute(other) and _may_hold_levels(other)}
    if len(beside) == 1 and column.name:
        return beside.pop(), ()
    unit = None if given.unit else spectrum.preamble.reference_level_unit()
    return unit, (
        f"The levels are assumed to be in {unit}, which is the unit of the reference level.",
    ) if unit else ()


def _calibrated(
    sheet: Sheet, values: FloatArray, stated: str | None, given: _Given
) -> tuple[FloatArray, str | None, tuple[str, ...]]:
    """The levels in decibels with the offset added, their unit, and what was assumed."""
    notes: tuple[str, ...] = ()
    unit = stated or given.unit
    if stated in (*RELATIVE_UNITS, UNCALIBRATED):
        unit = given.unit if stated == "dB" and given.unit else UNCALIBRATED
        if given.offset_db is not None:
            unit = given.unit or "dBm"
            notes = (f"It is assumed that the offset converts the relative levels to {unit}.",)
    elif stated and stated not in ABSOLUTE_UNITS:
        raise HandbookError(
            f"{sheet.name}: the values are in {stated}, not levels in a bandwidth. Export the trace in "
            "dBm or dBµV, or give a table of factors as a correction."
        )
    elif stated and given.unit not in (None, stated):
        # Only the user may know that an analyser's dBm are a radiated power.
        if str(given.unit).split()[0] != stated:
            raise HandbookError(f"{sheet.name} is in {stated}, not {given.unit}. Leave out --unit.", "unit")
        unit = given.unit
    level = np.where(np.isfinite(values) & (values > _NO_READING_ABOVE), -np.inf, values)
    if unit in OTHER_UNITS:
        if not unit.startswith("dB") and np.any(values < 0):
            raise HandbookError(
                f"{sheet.name}: a level in {unit} cannot be negative. Check the unit.", "unit"
            )
        level, unit = in_decibels(level, unit)
    blank = level < _NO_READING_BELOW_DB
    if blank.any():
        level[blank] = -np.inf
        notes += (f"{blank.sum()} of the points hold no reading.",)
    if given.offset_db:
        level += given.offset_db
        notes += (f"An offset of {format_quantity(given.offset_db, 'dB')} is added to every level.",)
    return level, unit, notes


def _sweeps(
    spectrum: Spectrum, frequency_hz: FloatArray, kept: NDArray[np.bool_]
) -> Iterator[Indices | slice]:
    """Each sweep's rows. Another begins where the first two frequencies return or the run's number rises."""
    rows = np.flatnonzero(kept)
    own_hz = frequency_hz if rows.size == kept.size else frequency_hz[rows]
    begins = np.zeros(rows.size, dtype=bool)
    if rows.size > 3 and own_hz[0] != own_hz[1]:
        begins[2:-1] = (own_hz[2:-1] == own_hz[0]) & (own_hz[3:] == own_hz[1])
    for column in spectrum.others:
        if _RUN_NUMBER.match(column.name) and np.unique(column.values).size < rows.size:
            begins[1:] |= np.diff(column.values[rows]) > 0
    for start, stop in pairwise([0, *np.flatnonzero(begins), rows.size]):
        yield slice(start, stop) if rows.size == kept.size else rows[start:stop]


def _refuse_short_sweep(last: Spectrum, traces: list[Trace]) -> None:
    stops = last.preamble.numbers(STOP)
    if not traces or not stops or traces[0].frequency_unit_guessed:
        return
    top_hz = max(float(trace.frequency_hz[-1]) for trace in traces)
    steps = np.diff(traces[0].frequency_hz)
    is_even = steps.size > 2 and np.median(np.abs(steps - np.median(steps))) < 0.1 * np.median(steps)
    stop_hz = min(stop.value for stop in stops[-1:] + stops[:1])
    if is_even and top_hz + 1.5 * np.median(steps) < stop_hz * (1 - 1e-9):
        raise last.table.error(
            -1,
            f"the sweep ends at {format_quantity(top_hz, 'Hz', 7)}, but the header's stop frequency is "
            f"{format_quantity(stop_hz, 'Hz', 7)}: the file is cut short. Export it again.",
        )

"""Antenna factors, tables of loss or gain, and Touchstone files, as corrections."""

import os
import re

import numpy as np

from handbook_core.basics.correction import Correction
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.sheet import Sheet, read_sheet
from handbook_core.readers.spectra import Column, Spectrum, find_spectra, one_chosen
from handbook_core.readers.spelling import ABSOLUTE_UNITS, typed_hertz
from handbook_core.readers.touchstone import is_touchstone, transmission

_ANTENNA_FACTOR = re.compile(r"(?<![a-z])(a[c]?f|afe)(?![a-z])|anten+[ae]n?[ _-]?fa[ck]tor|db ?/ ?m\b", re.I)
_LOSS = re.compile(r"loss|atten|d[äa]e?mpf|cable|(?<![a-z])(pad|il)(?![a-z])", re.IGNORECASE)
_GAIN = re.compile(r"gain|s21|s12|^(pre-?amp\w*|amplifier|lna)\W*(db\W*)?$", re.IGNORECASE)
_AN_AMPLIFIER = re.compile(r"(?<!a)gain|pre-?amp|amplifier|(?<![a-z])(lna|amp)(?![a-z])", re.IGNORECASE)
_TOTAL = re.compile(r"total|overall|combined|\bsum\b", re.IGNORECASE)
_NO_TRANSMISSION = re.compile(r"s11|s22|return|phase|deg|swr|uncert|delay", re.IGNORECASE)
_ROW_NUMBER_HEADING = re.compile(r"\W*(entry|index|no|nr|n|id|point|row)?\W*", re.IGNORECASE)
# Keysight and Rohde & Schwarz mark an antenna's or a probe's table by the unit that it gives the readings.
_OUTPUT_UNIT = r"^(antenna|transducer|y ?axis) ?unit\W+(level_)?db[uµ]"
_ANALYSER_FORMAT = r"^amplitude correction\s*$|^type\W+rs_transducer"
_NOT_TO_BE_ADDED = {
    r"\b(real|imag\w*|lin(ear)?|linmag)\b|s(21|12)\W*(re|im)\b": (
        "these values are not decibels. Save S21 in dB, or as a Touchstone file."
    ),
    r"db ?(/|per) ?(\d+ ?)?(k?m|ft|feet|foot|met)": (
        "this is a loss per metre or other length. Multiply it by the cable's length."
    ),
    r"db\W*s ?/ ?m": "this is a magnetic antenna factor. Add 51.5 dB and use the heading “AF (dB/m)”.",
    r"s11|s22|return|swr": "this is a reflection coefficient, not the loss of a path. Save S21.",
}
_ANY_CORRECTION = re.compile(r"correction|transducer|factor|compensation", re.IGNORECASE)
_LARGEST_USUAL_DB = 60
_SETTINGS_OF_A_TRACE = r"\b(rbw|vbw|resolution|sweep time|ref(erence)? level)"


def read_correction(
    source: UserFile | str | os.PathLike[str],
    *,
    kind: str | None = None,
    frequency_unit: str | None = None,
    column: str | int | None = None,
    encoding: str | None = None,
) -> Correction:
    """Read a correction from a table of decibels against frequency, or from the S21 of a Touchstone file.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. Its size may be up to 200 MB.
    kind : str, optional
        ``"loss"``, ``"gain"``, ``"offset"``, ``"antenna-factor"`` or ``"transfer-impedance"``. By default the
        kind is taken from the file's header. If the header does not say, the table is treated as a loss,
        which can only raise the readings.
    frequency_unit : str, optional
        The unit of the frequencies, such as ``"MHz"``, where the file does not state it.
    column : str or int, optional
        Which table or column to read, if the file has several. Give its name, or its number counted from 1.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    Correction
        The values in decibels against frequency in Hz, with their kind and what was assumed in reading them.

    Examples
    --------
    >>> rows = b"MHz,Attenuation (dB)\\n10,-30.1\\n900,-30.9\\n"
    >>> pad = read_correction(UserFile("pad.csv", rows))
    >>> pad.kind, pad.added_db(455e6)
    ('loss', 30.5)
    """
    file = UserFile.load(source)
    sheet, wanted = read_sheet(file, encoding), str(column or "").strip()
    if is_touchstone(sheet):
        frequency_hz, value_db, path = transmission(sheet, wanted)
        notes: tuple[str, ...] = (f"The values are the Touchstone file's {path}.",)
        return Correction(
            frequency_hz, value_db, kind or "gain", name=file.name, assumptions=notes, file=file
        )
    spectra = find_spectra(sheet)
    spectrum, values, name = _one_column(spectra, wanted)
    if problem := _why_unusable(spectrum, values):
        raise spectrum.table.error(0, problem)
    if values.unit in ABSOLUTE_UNITS and not kind and not _names_a_correction(values.name):
        problem = f"these are levels in {values.unit}. A correction is a table in dB or dB/m."
        raise spectrum.table.error(0, problem)
    frequencies = spectrum.frequencies_for(values, typed_hertz(frequency_unit) if frequency_unit else None)
    unreadable = ~np.isfinite(values.values) | ~(frequencies.hertz >= 0)
    if unreadable.any():
        raise spectrum.table.damaged(unreadable.argmax())
    kind, notes = _kind(spectrum, values, kind)
    if len(spectra) > 1 or len(spectrum.others) > 1:
        notes += (f"Of several columns, “{name}” is used.",)
    return Correction(
        frequencies.hertz,
        values.values,
        kind,
        name=file.name,
        assumptions=frequencies.assumptions + notes,
        file=file,
        interpolation=spectrum.heading.interpolation() or spectrum.preamble.interpolation() or "linear",
    )


def is_correction(sheet: Sheet) -> bool:
    """Whether a file's units, or failing those its words, are a correction's and not a trace's."""
    if is_touchstone(sheet):
        return True
    try:
        spectrum = find_spectra(sheet)[0]
    except HandbookError:
        return False
    preamble, columns = spectrum.preamble, _value_columns(spectrum) or spectrum.others
    units = [column.unit for column in spectrum.others] + preamble.level_units()
    if preamble.has(_SETTINGS_OF_A_TRACE):
        return False
    is_named = _names_a_correction(preamble.text)
    if any(unit in ABSOLUTE_UNITS for unit in units):
        return is_named and preamble.has(_OUTPUT_UNIT)
    # A sweep's file is often named after its cable or its attenuator.
    is_small = np.abs(columns[0].values).max() <= _LARGEST_USUAL_DB
    is_a_loss = columns[0].unit == "dB" and columns[0].values.min() >= 0
    return "dBΩ" in units or is_named or bool(is_small and (is_a_loss or _names_a_correction(sheet.name)))


def _names_a_correction(text: str) -> bool:
    return any(words.search(text) for words in (_ANTENNA_FACTOR, _LOSS, _GAIN, _ANY_CORRECTION))


def _one_column(spectra: list[Spectrum], wanted: str) -> tuple[Spectrum, Column, str]:
    def listed(*, every: bool) -> list[tuple[str, tuple[Spectrum, Column, str]]]:
        return [
            (
                name := f"{title} {column.name}".strip() or f"column {column.position + 1}",
                (each, column, name),
            )
            for each in spectra
            for title in [each.title * (len(spectra) > 1)]
            for column in (each.others if every else _value_columns(each))
        ]

    # A number counts among the choices that an error lists; a name may pick any column.
    choices = listed(every=bool(wanted) and not wanted.isdecimal()) or listed(every=True)[:1]
    advice = (
        "Any of them could be the correction. "
        "Choose one with the column option, or save each correction in its own file."
    )
    return one_chosen(spectra[0].table, choices, wanted, advice)


def _value_columns(spectrum: Spectrum) -> list[Column]:
    """An antenna's sheet may list its gain too, and a network analyser's its reflection."""
    columns = [column for column in spectrum.others if not _NO_TRANSMISSION.search(column.name)]
    factors, losses, gains, totals = (
        [column for column in columns if words.search(column.name)]
        for words in (_ANTENNA_FACTOR, _LOSS, _GAIN, _TOTAL)
    )
    if totals and not factors:
        return totals
    gains = [gain for gain in gains if "s21" in gain.name.lower()][:1] or gains
    named = {column.position: column for column in factors + losses + ([] if factors else gains)}
    in_decibels = [column for column in columns if column.unit]
    others = [column for column in columns if not _ROW_NUMBER_HEADING.fullmatch(column.name)]
    return list(named.values()) or in_decibels or others or columns[:1]


def _why_unusable(spectrum: Spectrum, column: Column) -> str | None:
    name = column.name.lower()
    if column.unit in ("dBi", "dBd") or ("gain" in name and spectrum.preamble.has(r"antenna'?s?[ _]gain")):
        return "this is an antenna's gain. Give its antenna factor, in dB/m."
    if spectrum.preamble.has(rf"{_OUTPUT_UNIT}a[/_]m|^antenna unit\W+db(pt|g)\b"):
        return "this table gives a magnetic field. Give the loop's electric antenna factor, as “AF (dB/m)”."
    if column.unit == "dB/m" and not _LOSS.search(name):
        return None
    # A FieldFox states its format on a line of its own.
    name += f" {spectrum.heading.word('data unit')}"
    return next((problem for words, problem in _NOT_TO_BE_ADDED.items() if re.search(words, name)), None)


def _kind(spectrum: Spectrum, column: Column, given: str | None) -> tuple[str, tuple[str, ...]]:
    """What the values mean, and what that assumes."""
    stated = _stated_kind(spectrum, column)
    # A gain lowers the readings, so it never overrules the file.
    if given == "gain" and stated == "offset":
        return stated, ("The analyser's table already writes a gain as negative.",)
    if given == "gain" and stated not in (None, "gain") and (stated != "loss" or column.values.max() > 0):
        problem = (
            f"the file says that its values are of the kind “{stated}”. Give it as a correction, not a gain."
        )
        raise spectrum.table.error(None, problem)
    if kind := given or stated:
        return kind, ()
    context = f"{spectrum.preamble.text} {spectrum.table.sheet.name}"
    if _LOSS.search(context):
        return "loss", ("The column does not say loss or gain; the file's name or title suggests a loss.",)
    if _ANTENNA_FACTOR.search(context):
        return "antenna-factor", ()
    if _AN_AMPLIFIER.search(context.replace(column.name, "") if column.name else context):
        problem = "this may be an amplifier's gain, but its column does not say so."
        raise spectrum.table.error(
            None, f"{problem} Give it with --gain, or give the column the heading “Gain (dB)” or “Loss (dB)”."
        )
    return "loss", (
        "The file does not say loss or gain. A loss is assumed, as it can only raise the readings.",
    )


def _stated_kind(spectrum: Spectrum, column: Column) -> str | None:
    units, preamble = [column.unit, *spectrum.preamble.level_units()], spectrum.preamble
    if "dBΩ" in units:
        return "transfer-impedance"
    if "dB/m" in units and _LOSS.search(column.name):
        raise spectrum.table.error(0, "this is a loss per metre. Multiply it by the cable's length.")
    if "dB/m" in units or preamble.has(f"{_OUTPUT_UNIT}v[/_]m") or _ANTENNA_FACTOR.search(column.name):
        return "antenna-factor"
    if preamble.has(f"{_OUTPUT_UNIT}a"):
        problem = (
            "this table gives a current. Give the probe's transfer impedance, under the heading “Zt (dBΩ)”."
        )
        raise spectrum.table.error(0, problem)
    if preamble.has(_ANALYSER_FORMAT):
        return "offset"
    return "loss" if _LOSS.search(column.name) else "gain" if _GAIN.search(column.name) else None

"""Antenna patterns in the MSI (Planet) format."""

import os
import re
from typing import NamedTuple

import numpy as np

from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.pattern import Cut, Pattern
from handbook_core.basics.units import convert
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.text import opening, plain_text

GAIN_RANGE_DBI = (-60.0, 80.0)
_WIDEST_STEP_DEG = 30
# Rounding leaves some vendors' cuts a little below 0 dB.
_ROUNDING_DB = 0.5
_NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?"
_BLOCK = re.compile(r"(HORIZONTAL|VERTICAL)(?:[ ,:=]+(\d+)(?:[.,]0+)?)?", re.I)
_PAIR = re.compile(rf"({_NUMBER})(?: ?, ?| )({_NUMBER})", re.I)
_KEYWORD = re.compile(r"(NAME|GAIN|FREQUENCY)(?![a-z_])[ ,:=]*(.*)", re.I)
_GAIN = re.compile(rf"(?:[(\[]?(db[id]?)[)\]]?[ ,:=]*)?({_NUMBER})[ ,]*[(\[]?([a-z]*)[)\]]?", re.I)
_FREQUENCY = re.compile(rf"({_NUMBER})(?: ?[-/] ?({_NUMBER}))?[ ,]*([kmg]?hz)?", re.I)


class _Block(NamedTuple):
    line: int
    declared: int | None
    pairs: list[tuple[float, float]]


def is_pattern(file: UserFile) -> bool:
    """By its name, or by a line that opens one of the format's two cuts, with its count."""
    cut = r'^[ \t"]*(HORIZONTAL|VERTICAL)["\t ,;:=]+\d+["\t ,;]*$'
    return file.name.lower().endswith((".msi", ".pln")) or bool(re.search(cut, opening(file), re.I | re.M))


def read_pattern(source: UserFile | str | os.PathLike[str], *, encoding: str | None = None) -> Pattern:
    """Read an MSI or Planet file: a gain in dBd or dBi, then a horizontal and a vertical cut.

    The cuts hold attenuation in dB. Vertical angles are positive below the horizon.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. It may hold up to 200 MB.
    encoding : str, optional
        The code page of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    Pattern
        The gain in dBi, which must be from −60 to 80, and the two cuts.
    """
    file = UserFile.load(source)
    keywords, blocks = _scan(file, encoding)
    assumptions: list[str] = []
    horizontal, vertical = (_cut(file.name, name, blocks, assumptions) for name in ("HORIZONTAL", "VERTICAL"))
    if "GAIN" not in keywords:
        raise HandbookError(f"{file.name}, line 1: there is no GAIN line. Add one, such as “GAIN 17 dBi”.")
    gain_dbi = _gain_dbi(file.name, *keywords["GAIN"], assumptions)
    name = keywords.get("NAME", (0, ""))[1] or file.name
    frequency_hz = _frequency_hz(keywords.get("FREQUENCY", (0, ""))[1])
    return Pattern(name, gain_dbi, horizontal, vertical, frequency_hz, tuple(assumptions))


def _scan(file: UserFile, encoding: str | None) -> tuple[dict[str, tuple[int, str]], dict[str, _Block]]:
    keywords: dict[str, tuple[int, str]] = {}
    blocks: dict[str, _Block] = {}
    block = None
    for number, written in enumerate(plain_text(file, encoding).data.decode().split("\n"), 1):
        line = " ".join(re.sub('[";|]', " ", written[:500]).split()).strip(", ")
        if cut := _BLOCK.fullmatch(line):
            if cut[1].upper() in blocks:
                raise HandbookError(
                    f"{file.name}, line {number}: a second {cut[1]} cut starts here. "
                    "Keep one pattern to a file."
                )
            block = blocks[cut[1].upper()] = _Block(number, int(cut[2]) if cut[2] else None, [])
        elif keyword := _KEYWORD.fullmatch(line):
            keywords.setdefault(keyword[1].upper(), (number, keyword[2]))
        elif block and re.match(r"[+-]?[.,]?\d", line):
            pair = _PAIR.fullmatch(line) if " " in line or line.count(",") == 1 else None
            if not pair:
                raise HandbookError(
                    f"{file.name}, line {number}: “{line[:40]}” is not an angle and an attenuation. "
                    "Write two numbers, such as “12 3.5”."
                )
            block.pairs.append((_number(pair[1]), _number(pair[2])))
    return keywords, blocks


def _cut(file_name: str, name: str, blocks: dict[str, _Block], assumptions: list[str]) -> Cut:
    if name not in blocks:
        raise HandbookError(
            f"{file_name}, line 1: there is no {name} cut. An MSI pattern has the lines “HORIZONTAL 360” "
            "and “VERTICAL 360”, each followed by its angles and attenuations."
        )
    line, declared, pairs = blocks[name]

    def fault(problem: str) -> HandbookError:
        return HandbookError(f"{file_name}, line {line}: the {name} cut {problem}")

    if len(pairs) < (declared or 1):
        raise fault(f"has {len(pairs)} of its {declared or 360} values. Copy the whole file again.")
    angle_deg, attenuation_db = np.array(pairs).T
    if np.abs(angle_deg).max() > 360 or np.abs(attenuation_db).max() > 1000:
        raise fault("has an angle beyond 360° or a level beyond 1000 dB. Check its two columns.")
    if attenuation_db.min() < -_ROUNDING_DB:
        if attenuation_db.max() > _ROUNDING_DB:
            raise fault("mixes positive and negative levels. Give each as dB below the peak gain.")
        attenuation_db = -attenuation_db
        assumptions.append(f"The {name.lower()} cut is negative, so it is read as gain relative to the peak.")
    # Of two values for one direction, such as 0° and 360°, the stronger comes first and is kept.
    order = np.argsort(attenuation_db)
    angle_deg, first = np.unique(angle_deg[order] % 360, return_index=True)
    steps_deg = np.diff(angle_deg, append=angle_deg[0] + 360)
    if steps_deg.max() > _WIDEST_STEP_DEG and np.ptp(attenuation_db) > 0:
        raise fault(
            f"has no values for {steps_deg.max():g}° after {angle_deg[steps_deg.argmax()]:g}°. "
            "Give the whole circle."
        )
    if round(attenuation_db.min(), 2) > 0:
        assumptions.append(
            f"The {name.lower()} cut never reaches 0 dB. It is raised by {attenuation_db.min():g} dB, "
            "so that its best direction has the full gain."
        )
    return Cut(angle_deg, attenuation_db[order][first])


def _gain_dbi(file_name: str, line: int, text: str, assumptions: list[str]) -> float:
    place = f"{file_name}, line {line}: GAIN “{text}”"
    match = _GAIN.fullmatch(text)
    unit = (match[3] or match[1] or "").lower() if match else None
    if not match or unit not in ("dbi", "dbd", "db", ""):
        raise HandbookError(f"{place} is not a gain. Write it as “GAIN 17 dBi” or “GAIN 14.85 dBd”.")
    if unit == "db":
        raise HandbookError(
            f"{place} is ambiguous: dBi and dBd differ by {DIPOLE_GAIN_DBI} dB. "
            f"Write “{match[2]} dBi” or “{match[2]} dBd”, as the data sheet has it."
        )
    if not unit:
        assumptions.append(
            "The gain has no unit. It is read as dBd, the format's default and the higher gain."
        )
    gain_dbi = round(_number(match[2]) + (0 if unit == "dbi" else DIPOLE_GAIN_DBI), 10)
    low, high = GAIN_RANGE_DBI
    if not low <= gain_dbi <= high:
        raise HandbookError(f"{place} is out of range. Give a gain from {low:g} to {high:g} dBi.")
    return gain_dbi


def _frequency_hz(text: str) -> float | None:
    """The frequency, or the middle of a range. It is only ever compared with the antenna's own."""
    match = _FREQUENCY.match(text)
    if not match:
        return None
    middle = (_number(match[1]) + _number(match[2] or match[1])) / 2
    return convert(middle, match[3] or "MHz", "Hz") if 0 < middle < 1e15 else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))

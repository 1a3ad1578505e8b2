"""Units and detectors, in the many ways that instruments and people spell them."""

import re
from functools import lru_cache

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.reference import EIRP_DBM, ERP_DBM
from handbook_core.basics.trace import LEVEL_UNITS
from handbook_core.readers.dialect import Dialect

HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
RELATIVE_UNITS = ("dB", "dBc", "dBFS")
# Each other unit's decibel unit, its decibels per decade, and the level of 1. At 0 per decade, of 0.
OTHER_UNITS = {
    "W": ("dBm", 10, 30),
    "mW": ("dBm", 10, 0),
    "uW": ("dBm", 10, -30),
    "nW": ("dBm", 10, -60),
    "pW": ("dBm", 10, -90),
    "V": ("dBuV", 20, 120),
    "mV": ("dBuV", 20, 60),
    "uV": ("dBuV", 20, 0),
    "V/m": ("dBuV/m", 20, 120),
    "mV/m": ("dBuV/m", 20, 60),
    "uV/m": ("dBuV/m", 20, 0),
}
_LINEAR_SPELLINGS = {unit.lower(): unit for unit in OTHER_UNITS}
_LINEAR_SPELLINGS |= {"watt": "W", "watts": "W", "volt": "V", "volts": "V"}
_POWERS = {unit: law[1:] for unit, law in OTHER_UNITS.items() if law[0] == "dBm"}
_POWERS |= {"dBW": (0, 30), "dBpW": (0, -90)}
OTHER_UNITS |= {
    unit + to.removeprefix("dBm"): (to, *_POWERS[unit]) for unit in _POWERS for to in (EIRP_DBM, ERP_DBM)
}
ABSOLUTE_UNITS = (*LEVEL_UNITS, *OTHER_UNITS)
_DECIBEL_UNITS = {unit.lower(): unit for unit in (*LEVEL_UNITS, *RELATIVE_UNITS, "dB/m", "dBi", "dBd")}
_DECIBEL_UNITS |= {"db1/m": "dB/m", "dbm-1": "dB/m", "dbohm": "dBΩ", "dbω": "dBΩ", "dbmw": "dBm"}
_DECIBELS = re.compile(
    r"(?<![a-z])db(?: ?\(?(?:[umµ] ?[va]|pw|1(?=/))|\(?(?:mw|m-1|ohm|ω|fs|[mwvcid]))?\)?"
    r"(?: ?/ ?[a-z0-9²]+)*(?![a-z])"
)
_HERTZ = re.compile(r"(?:(?<![a-z/])|(?<=freq)|(?<=frequency))[kmg]?hz(?![a-z])")
A_FREQUENCY = re.compile(r"\b\d[\d.]* ?[kmg]?hz", re.IGNORECASE)
FREQUENCY_WORD = re.compile(
    r"fr[eé][qck]|^\W*(\w+_)?[fx](_?\d+)?\W*$|stimulus|частот|频率|周波数|주파수", re.I
)
SUMMARY = re.compile(
    r"((grand|sub|overall) ?-?)?(totals?|totale|sum|summe|suma|somme|gesamt|average|avg|mean|max(imum)?|"
    r"min(imum)?|overall|итого|всего|сумма|合计|总计|合計|總計|합계)"
    r"( (rss|rms|value|field|exposure|e|of .*|all.*))?( ?[(\[].*[)\]])?[:.]?",
    re.IGNORECASE,
)
"""How a row that sums up the others is labelled."""
_RADIATED = re.compile(r"(?<![a-z])e\.? ?(i\.? ?)?r\.? ?p(?![a-z])\.?|(?<=dbm)e(i)?rp")
_DETECTORS = {
    "negative-peak": r"\bneg|\bmin(?:imum|us)? ?(?:peak|pk|hold|$)|^- ?p(?:ea)?k",
    "quasi-peak": r"quasi|\bq ?-?p(?:k|d|eak)?\b|cisprqp",
    "rms": r"rms|\bravg\b",
    "average": r"aver|avg|\bc?av\b",
    "sample": r"sampl|\bsmp",
    "peak": r"peak|pk\b|\bpos|\bnorm(?:al)?\b",
}


def hertz_in(text: str) -> float | None:
    """The size of the frequency unit that a heading names: 10⁶ for ``Freq. [MHz]``."""
    found = _HERTZ.search(re.sub(r"(?<![a-z])([kmg])[ _-]hz", r"\1hz", A_FREQUENCY.sub("", text).lower()))
    return HERTZ[found[0]] if found else None


@lru_cache(maxsize=256)
def level_unit_in(text: str) -> str | None:
    """The level unit that a heading names. A decibel unit that is not known comes back as written."""
    spaced = re.sub(r"(?i)\bd b", "db", text.replace("dB", " dB").replace("Db", " db"))
    # A micro sign that passed through the wrong code page arrives as one of these.
    folded = re.sub(r"(?<=db)(\(?)(?:âµ|î¼|ƒê|¦ì|[\ufffd?]+)", r"\1u", spaced.lower())
    folded = re.sub("[µμ]", "u", folded).replace("permeter", "/m").replace("perhz", "/hz")
    folded = re.sub(r"(?<=dbu[va])[_ ](?:per_)?m\b|(?<=db)_(?:per_)?m\b", "/m", folded)
    folded = re.sub(r"(?<=dbm)_(?:per_)?hz", "/hz", folded)
    radiated = _RADIATED.search(folded)
    folded = re.sub(r"[ _]+(?=[)\]]|$)", "", _RADIATED.sub("", folded)).strip()
    if spellings := [re.sub(r"[ ()]", "", found) for found in _DECIBELS.findall(folded)]:
        # "Level after 30 dB pad (dBm)" is in dBm.
        spelling = next((spelling for spelling in spellings if spelling != "db"), "db")
        unit: str | None = _DECIBEL_UNITS.get(spelling, f"dB{spelling[2:]}")
    else:
        last = re.search(r"(?:^|[(\[_])([a-z/]+)(?:[)\]](?![^(\[]*[(\[])|$)", folded)
        unit = _LINEAR_SPELLINGS.get(last[1]) if last else None
    if radiated and unit in ("dBm", *_POWERS):
        return f"{unit}{(EIRP_DBM if 'i' in radiated[0] else ERP_DBM).removeprefix('dBm')}"
    return unit


def in_decibels(values: FloatArray, unit: str) -> tuple[FloatArray, str]:
    """Levels in one of a trace's own units."""
    if unit not in OTHER_UNITS:
        return values, unit
    unit, per_decade, level_of_one = OTHER_UNITS[unit]
    with np.errstate(divide="ignore"):
        return (per_decade * np.log10(np.maximum(values, 0)) if per_decade else values) + level_of_one, unit


def unit_beside(dialect: Dialect, cell: str, next_cell: str) -> tuple[str, float]:
    """The unit after a number, in its cell or the next: a level unit, or "Hz" with its size, or nothing."""
    unit = (dialect.quantity(cell) or (0, ""))[1] or next_cell
    if unit.lower() in HERTZ:
        return "Hz", HERTZ[unit.lower()]
    return (unit[:1].isalpha() and len(unit) < 14 and level_unit_in(unit)) or "", 1


def units_in_row(dialect: Dialect, cells: list[str]) -> dict[int, str]:
    pairs = enumerate(zip(cells, [*cells[1:], ""], strict=True))
    return {
        n: unit for n, pair in pairs if dialect.quantity(pair[0]) and (unit := unit_beside(dialect, *pair)[0])
    }


def detector_in(text: str) -> str | None:
    folded = re.sub(r"[_(\[].*db.*|_", " ", text.lower()).strip()
    return next((name for name, pattern in _DETECTORS.items() if re.search(pattern, folded)), None)


def typed_hertz(frequency_unit: str) -> float:
    if frequency_unit.strip().lower() not in HERTZ:
        raise HandbookError(f"“{frequency_unit}” is not one of Hz, kHz, MHz or GHz.", "frequency_unit")
    return HERTZ[frequency_unit.strip().lower()]


def in_hertz(values: FloatArray, unit_hz: float) -> FloatArray:
    """Rounded, so that 146.52 MHz is a whole number of hertz and lands on a table's edge."""
    with np.errstate(over="ignore"):
        return values if unit_hz == 1 else np.round(values * unit_hz, 4)

"""Quantities as people type and read them: ``146.52MHz``, ``37 dBm``, ``2,4 GHz``."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.arrays import as_floats
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.errors import HandbookError


class _Unit(NamedTuple):
    base: str
    size: float  # in base units; for a decibel unit, its reference level in dB
    db_per_decade: int = 0


_EXPONENTS = {"p": -12, "n": -9, "µ": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
# The prefixes that engineers use with each unit, smallest first.
_PREFIXES = {
    "Hz": ("", "k", "M", "G", "T"),
    "Bd": ("", "k", "M", "G"),
    "bit/s": ("", "k", "M", "G"),
    "W": ("p", "n", "µ", "m", "", "k", "M", "G"),
    "m": ("µ", "m", "", "k"),
    "s": ("p", "n", "µ", "m", ""),
    "V": ("n", "µ", "m", "", "k"),
    "A": ("n", "µ", "m", ""),
    "V/m": ("n", "µ", "m", "", "k"),
    "A/m": ("n", "µ", "m", ""),
    "W/m²": ("p", "n", "µ", "m", "", "k"),
    "W/kg": ("n", "µ", "m", ""),
    "Ω": ("", "k", "M"),
}
_UNITS = {
    prefix + base: _Unit(base, 10.0 ** _EXPONENTS[prefix])
    for base, prefixes in _PREFIXES.items()
    for prefix in prefixes
} | {
    "cm": _Unit("m", 0.01),
    "ft": _Unit("m", 0.3048),
    "min": _Unit("s", 60),
    "h": _Unit("s", 3600),
    "mW/cm²": _Unit("W/m²", 10),
    "µW/cm²": _Unit("W/m²", 0.01),
    "dBW": _Unit("W", 0, 10),
    "dBm": _Unit("W", -30, 10),
    "dBpW": _Unit("W", -120, 10),
    "dB(µV)": _Unit("V", -120, 20),
    "dB(mV)": _Unit("V", -60, 20),
    "dB(µA)": _Unit("A", -120, 20),
    "dB(V/m)": _Unit("V/m", 0, 20),
    "dB(µV/m)": _Unit("V/m", -120, 20),
    "dB(µA/m)": _Unit("A/m", -120, 20),
    "dB(W/m²)": _Unit("W/m²", 0, 10),
    "dBi": _Unit("gain", 0, 10),
    "dBd": _Unit("gain", DIPOLE_GAIN_DBI, 10),
    "dB": _Unit("ratio", 0, 10),
    "dBc": _Unit("ratio", 0, 10),
    "": _Unit("number", 1),
    "%": _Unit("number", 0.01),
}
_WORDS = {"deg": "°", "degrees": "°", "ohm": "Ω", "ohms": "Ω", "watt": "W", "watts": "W", "baud": "Bd"}
_QUANTITY = re.compile(r"([+-]?(?:\d+(?: \d{3})*(?:[.,]\d*)?|[.,]\d+))(?:[eE]([+-]?\d+))?\s*([^\d.,].*)?")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


@lru_cache(maxsize=512)
def _folded(unit: str) -> str:
    """One spelling for all of a unit's forms. Only milli and mega keep their case."""
    plain = re.sub(r"[\s()^]", "", unit).replace("²", "2").replace("µ", "u").replace("μ", "u")
    return plain if plain == "MW" else plain.lower()


_BY_SPELLING = {_folded(name): name for name in _UNITS} | _WORDS


@overload
def convert(value: float, from_unit: str, to_unit: str) -> float: ...
@overload
def convert(
    value: Sequence[float] | NDArray[np.floating], from_unit: str, to_unit: str
) -> NDArray[np.float64]: ...
def convert(
    value: float | Sequence[float] | NDArray[np.floating], from_unit: str, to_unit: str
) -> float | NDArray[np.float64]:
    """Express a value in another unit of the same quantity.

    Parameters
    ----------
    value : float or array
        The value in ``from_unit``. It must be above 0 to go from a linear unit to decibels.
    from_unit : str
        Its unit, such as ``"W"``, ``"dBm"``, ``"MHz"`` or ``"dBuV/m"``.
    to_unit : str
        The unit wanted.

    Returns
    -------
    float or array
        The value in ``to_unit``. A masked array keeps its mask.

    Examples
    --------
    >>> convert(10, "W", "dBm")
    40.0
    >>> convert([1, 100], "W", "dBm")
    array([30., 50.])
    """
    if not isinstance(value, (float, int)):
        return _convert_array(value, from_unit, to_unit)
    if _folded(from_unit) == _folded(to_unit):
        return value
    source, target = _units_of_one_quantity(from_unit, to_unit)
    if source.db_per_decade and target.db_per_decade:
        return value + (source.size - target.size)
    if source.db_per_decade:
        decades = (value + source.size) / source.db_per_decade
        return math.inf if decades > 300 else 10**decades / target.size
    # Rounded, so that 146.52 MHz is 146 520 000 Hz exactly and lands on a table's edge.
    in_base_units = float(f"{value * source.size:.15g}")
    if not target.db_per_decade:
        return float(f"{in_base_units / target.size:.15g}")
    if in_base_units <= 0:
        raise _no_decibels(value, from_unit, to_unit)
    return target.db_per_decade * math.log10(in_base_units) - target.size


def _units_of_one_quantity(from_unit: str, to_unit: str) -> tuple[_Unit, _Unit]:
    source, target = (_UNITS.get(_BY_SPELLING.get(_folded(name), name)) for name in (from_unit, to_unit))
    if source is None or target is None or source.base != target.base:
        raise HandbookError(f"“{from_unit}” is not a unit for this value; {_unit_advice(to_unit)}.")
    return source, target


def _convert_array(value: object, from_unit: str, to_unit: str) -> float | NDArray[np.float64]:
    if isinstance(value, np.ma.MaskedArray):
        converted = _convert_array(np.ma.filled(value * 1.0, np.nan), from_unit, to_unit)
        return np.ma.MaskedArray(converted, np.ma.getmaskarray(value).copy())
    numbers = as_floats("value", value)
    if not numbers.ndim:
        return convert(float(numbers), from_unit, to_unit)
    if _folded(from_unit) == _folded(to_unit):
        return numbers.copy()
    source, target = _units_of_one_quantity(from_unit, to_unit)
    if source.db_per_decade and target.db_per_decade:
        return numbers + (source.size - target.size)
    if source.db_per_decade:
        with np.errstate(over="ignore"):
            return np.asarray(10 ** ((numbers + source.size) / source.db_per_decade) / target.size)
    if not target.db_per_decade:
        return _rounded(_rounded(numbers * source.size) / target.size)
    if np.any(numbers <= 0):
        raise _no_decibels(np.nanmin(numbers), from_unit, to_unit)
    return np.asarray(target.db_per_decade * np.log10(numbers * source.size) - target.size)


def _rounded(numbers: NDArray[np.float64]) -> NDArray[np.float64]:
    """To 15 digits, as one number is. Scaling by a power of ten is exact only up to 10²²."""
    in_range = (np.abs(numbers) >= 1e-8) & (np.abs(numbers) < 1e15)
    usual = np.where(in_range, numbers, 1.0)
    scale = 10.0 ** (14 - np.floor(np.log10(np.abs(usual))))
    rounded = np.rint(usual * scale) / scale
    rounded[~in_range] = [float(f"{number:.15g}") for number in numbers[~in_range].tolist()]
    return np.asarray(rounded)


def _no_decibels(value: float, from_unit: str, to_unit: str) -> HandbookError:
    return HandbookError(f"{value:g} {from_unit} has no value in {to_unit}; it must be above 0.")


def without_prefix(unit: str) -> str | None:
    """Hz for kHz, and any other unit as it is. None for text that is no unit."""
    if unit not in _UNITS:
        return None
    base = _UNITS[unit].base
    return base if unit.removesuffix(base) in _PREFIXES.get(base, ()) else unit


def parse_quantity(text: str, unit: str) -> float:
    """Convert text, such as "2.4 GHz", to a number in the unit that you choose.

    Parameters
    ----------
    text : str
        A number with a decimal point or a decimal comma, and optionally a unit. An ambiguous number raises an
        error: for example, ``"1,500"`` could mean 1.5 or 1500.
    unit : str
        The unit wanted. A number without a unit is assumed to be in this unit.

    Returns
    -------
    float
        The value in ``unit``.

    Examples
    --------
    >>> parse_quantity("2,4 GHz", "Hz")
    2400000000.0
    >>> parse_quantity("30dBm", "W")
    1.0
    """
    tidy = _tidied(text)
    match = _QUANTITY.fullmatch(tidy)
    if not match:
        raise HandbookError(f"“{tidy}” is not a number; type one such as {f'2.5 {unit}'.strip()}.")
    digits, exponent, its_unit = match.groups()
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        raise HandbookError(
            f"“{digits}” can be read two ways; write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    value = float(f"{digits.replace(' ', '').replace(',', '.')}e{exponent or 0}")
    if its_unit:
        value = convert(value, _WORDS.get(its_unit.lower(), its_unit), unit)
    if not math.isfinite(value):
        raise HandbookError(f"“{tidy}” is too large; type a smaller number.")
    return value


def typed_unit(text: str) -> str | None:
    """The unit as it was typed: empty for a bare number, and None if the text is no number."""
    match = _QUANTITY.fullmatch(_tidied(text))
    return (match[3] or "") if match else None


def _tidied(text: str) -> str:
    return " ".join(text.replace("−", "-").replace("–", "-").split())


@overload
def format_quantity(value: float, unit: str = "", digits: int = 4) -> str: ...
@overload
def format_quantity(
    value: Sequence[float] | NDArray[np.floating], unit: str = "", digits: int = 4
) -> NDArray[np.str_]: ...
def format_quantity(
    value: float | Sequence[float] | NDArray[np.floating], unit: str = "", digits: int = 4
) -> str | NDArray[np.str_]:
    """Write a value and its unit as text, with a suitable SI prefix such as k or M.

    Parameters
    ----------
    value : float or array
        The value, in ``unit``.
    unit : str, optional
        Its unit with no prefix, such as ``"Hz"`` or ``"dBm"``. Empty for a plain number.
    digits : int, optional
        The number of significant digits. A value in decibels is rounded to ``digits - 2`` decimal places
        instead.

    Returns
    -------
    str or array of str
        The number and its unit. A negative number has the Unicode minus sign (−), and not a hyphen.

    Examples
    --------
    >>> format_quantity(146.52e6, "Hz", digits=6)
    '146.52 MHz'
    >>> format_quantity(-42.9897, "dBW")
    '−42.99 dBW'
    """
    if not isinstance(value, (float, int)):
        return _format_array(value, unit, digits)
    if math.isinf(value):
        number = "∞" if value > 0 else "-∞"
    elif unit.startswith("dB"):
        number = f"{round(value, max(digits - 2, 0)) + 0.0:.15g}"
    else:
        value = float(f"{value:.{digits}g}") + 0.0
        prefix = _best_prefix(value, unit)
        value, unit = value / 10.0 ** _EXPONENTS[prefix], prefix + unit
        number = f"{value:.12g}" if 1e-4 <= abs(value) < 1e9 else f"{value:.{digits}g}"
    gap = "" if unit in ("", "°") else " "
    return f"{number.replace('-', '−')}{gap}{unit}"


def _format_array(value: object, unit: str, digits: int) -> str | NDArray[np.str_]:
    numbers = as_floats("value", value)
    texts = np.array([format_quantity(number, unit, digits) for number in numbers.ravel().tolist()], str)
    if isinstance(value, np.ma.MaskedArray):
        texts = np.where(np.ma.getmaskarray(value).ravel(), "—", texts)
    return texts.reshape(numbers.shape) if numbers.ndim else str(texts[0])


def format_span(start_hz: float, stop_hz: float) -> str:
    """Write a range of frequencies, or one frequency if its ends are the same.

    Parameters
    ----------
    start_hz : float
        The bottom of the range, in Hz.
    stop_hz : float
        The top of the range, in Hz.

    Returns
    -------
    str
        The text, with up to seven significant digits at each end.

    Examples
    --------
    >>> format_span(9e3, 146.52e6)
    '9 kHz to 146.52 MHz'
    """
    return " to ".join(dict.fromkeys(format_quantity(float(edge), "Hz", 7) for edge in (start_hz, stop_hz)))


def _best_prefix(value: float, unit: str) -> str:
    prefixes = _PREFIXES.get(unit)
    # 0.5 m and 0.7 V/m read better than 500 mm and 700 mV/m.
    if prefixes is None or value == 0 or (unit != "W" and 0.1 <= abs(value) < 1):
        return ""
    fitting = [prefix for prefix in prefixes if abs(value) >= 10.0 ** _EXPONENTS[prefix]]
    return fitting[-1] if fitting else prefixes[0]


def _unit_advice(unit: str) -> str:
    if not unit:
        return "type a plain number"
    known = _UNITS.get(unit)
    names = [name for name, other in _UNITS.items() if name and known and other.base == known.base]
    return f"use {', '.join(names or [unit])}"

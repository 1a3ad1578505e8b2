"""Argument checks that work alike on numbers and arrays."""

import math
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.arrays import as_floats
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity

FloatArray: TypeAlias = NDArray[np.float64]
Values = TypeVar("Values", bound=float | FloatArray)
"""A float gives a float; arrays broadcast and give an array."""

_Declared = TypeVar("_Declared")

Progress: TypeAlias = Callable[[int, int], None]
"""Long work calls this with the steps done and the steps in all."""


def finite(name: str, value: object) -> FloatArray:
    """The value as floats, refusing NaN, infinity and anything that is not a number."""
    return _checked(name, value, math.isfinite, lambda: "a finite number")


def positive(name: str, value: object) -> FloatArray:
    return _checked(name, value, lambda x: 0 < x < math.inf, lambda: "a finite number above 0")


def non_negative(name: str, value: object) -> FloatArray:
    return _checked(name, value, lambda x: 0 <= x < math.inf, lambda: "a finite number, 0 or more")


def within(name: str, value: object, low: float, high: float, unit: str = "") -> FloatArray:
    """The value as floats, from ``low`` to ``high`` inclusive. ``high`` may be infinite."""

    def allowed() -> str:
        if high == math.inf:
            return f"at least {format_quantity(low, unit)}"
        return f"from {format_quantity(low, unit)} to {format_quantity(high, unit)}"

    return _checked(name, value, lambda x: low <= x <= high and math.isfinite(x), allowed)


def whole(name: str, value: object, low: int = 1) -> FloatArray:
    """The value as floats that are whole numbers, ``low`` or more."""
    numbers = within(name, value, low, math.inf)
    if np.any(numbers != np.floor(numbers)):
        raise HandbookError(f"{name} is {value}; it must be a whole number.", name)
    return numbers


def single(name: str, numbers: FloatArray) -> float:
    """A checked value, for an argument that cannot be an array."""
    if numbers.ndim:
        raise HandbookError(f"{name} is an array; give one number.", name)
    return float(numbers)


def one_of(name: str, value: str, allowed: Iterable[str]) -> str:
    choices = list(allowed)
    if not isinstance(value, str) or value not in choices:
        raise HandbookError(f"{name} is {value!r}; it must be one of: {', '.join(choices)}.", name)
    return value


def unwrap(result: Any) -> _Declared:  # type: ignore[type-var]
    """A plain Python number where the inputs were scalars, else the array."""
    return cast(_Declared, result.item() if getattr(result, "ndim", None) == 0 else result)


def _checked(
    name: str, value: object, in_interval: Callable[[float], bool], allowed: Callable[[], str]
) -> FloatArray:
    if type(value) is float or type(value) is int:
        if in_interval(value):
            # A numpy scalar behaves as a 0-d array and is several times cheaper.
            return cast(FloatArray, np.float64(value))
        raise HandbookError(f"{name} is {value:.10g}; it must be {allowed()}.", name)
    numbers = as_floats(name, value)
    if numbers.size:
        # NaN survives min and max, so the two extremes vouch for the whole array.
        for extreme in (float(numbers.min()), float(numbers.max())):
            if not in_interval(extreme):
                verb = "contains" if numbers.ndim else "is"
                raise HandbookError(f"{name} {verb} {extreme:.10g}; it must be {allowed()}.", name)
    return numbers

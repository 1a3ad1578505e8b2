"""Takes numbers and arrays alike."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.errors import HandbookError


def as_floats(name: str, value: object) -> NDArray[np.float64]:
    try:
        numbers = np.asarray(value)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "fiu":
        raise HandbookError(f"{name} is {value!r}; it must be a real number or an array of them.", name)
    return numbers.astype(np.float64, copy=False)


def for_each(formula: Callable[..., object], *arguments: NDArray[np.float64], dtype: type = float) -> Any:
    """Broadcast checked arguments through a formula that takes one number of each."""
    if not any(argument.ndim for argument in arguments):
        return formula(*map(float, arguments))
    together = np.broadcast(*arguments)
    results = (formula(*map(float, numbers)) for numbers in together)
    return np.fromiter(results, dtype, together.size).reshape(together.shape)

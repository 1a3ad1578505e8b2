"""Turns numpy's complaint about arrays that do not broadcast into one that names the arguments."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from itertools import combinations
from typing import Any, TypeVar, cast

import numpy as np

from handbook_core.basics.errors import HandbookError

_Function = TypeVar("_Function", bound=Callable[..., object])


class _ShapeError(HandbookError):
    """A caller further out words it again, with the arguments that the user gave."""


def names_mismatched_shapes(function: _Function) -> _Function:
    """Wrap a function that broadcasts. Shapes are looked at only once a call has failed."""

    @wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> object:
        try:
            return function(*args, **kwargs)
        except ValueError as error:
            if _is_about_broadcasting(error):
                _refuse_mismatch(inspect.signature(function).bind(*args, **kwargs).arguments)
            raise

    return cast(_Function, wrapper)


def _is_about_broadcasting(error: ValueError) -> bool:
    return isinstance(error, _ShapeError) or (type(error) is ValueError and "broadcast" in str(error))


def _refuse_mismatch(arguments: Mapping[str, object]) -> None:
    shapes = {name: _shape(value) for name, value in arguments.items()}
    # Shapes that broadcast in pairs broadcast all together, so one pair is always to blame.
    for (first, first_shape), (second, second_shape) in combinations(shapes.items(), 2):
        sizes = zip(reversed(first_shape), reversed(second_shape), strict=False)
        if any(one != other and 1 not in (one, other) for one, other in sizes):
            raise _ShapeError(
                f"{first} has the shape {first_shape} and {second} has the shape {second_shape}; give arrays "
                "that broadcast together, such as two of one shape, or an array and one number.",
                first,
            ) from None


def _shape(value: object) -> tuple[int, ...]:
    try:
        numbers = np.asarray(value)
    except ValueError:
        return ()
    return numbers.shape if numbers.dtype.kind in "fiu" else ()

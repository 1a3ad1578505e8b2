"""Positions and field vectors in space, as the moment method and the ray tracer take and give them."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, finite
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity

ComplexArray: TypeAlias = NDArray[np.complex128]
Point: TypeAlias = tuple[float, float, float]


def checked_points(name: str, value: object) -> FloatArray:
    """An array whose last axis holds x, y and z."""
    points = finite(name, value)
    if points.shape[-1:] != (3,):
        raise HandbookError(f"{name} has the shape {points.shape}; give (x, y, z) or an array of them.", name)
    return points


def checked_point(name: str, value: object) -> FloatArray:
    point = finite(name, value)
    if point.shape != (3,):
        raise HandbookError(f"{name} has the shape {point.shape}; give one (x, y, z).", name)
    return point


def refuse_underground(name: str, points: FloatArray) -> None:
    if np.any(points[..., 2] < 0):
        raise HandbookError(
            f"{name} goes down to z = {points[..., 2].min():g} m, under the ground; keep z at 0 or more.",
            name,
        )


def magnitude(vectors: ComplexArray | FloatArray) -> FloatArray:
    """The root of the summed squares of the three components: what an isotropic probe reads."""
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def cross(first: FloatArray, second: FloatArray) -> FloatArray:
    """The cross product along the last axis, without the cost of ``np.cross`` on a handful of vectors."""
    a, b, c = first[..., 0], first[..., 1], first[..., 2]
    x, y, z = second[..., 0], second[..., 1], second[..., 2]
    return np.stack([b * z - c * y, c * x - a * z, a * y - b * x], axis=-1)


def field_text(strength_v_per_m: float | FloatArray) -> str:
    values = np.ravel(strength_v_per_m)
    ends = dict.fromkeys(
        format_quantity(each, "V/m") for each in np.sort(values)[[0, -1] if values.size else []]
    )
    return f"Field at {values.size} point{'s' * (values.size != 1)}: {' to '.join(ends) or 'none'}."

"""The one way up from the core to ``views``, taken only when a user asks an object to draw or tabulate.

The modules are named in text, so that importing the core loads neither them nor matplotlib nor pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def plot(item: object, ax: "Axes | None") -> "Axes":
    return cast("Axes", import_module("handbook_core.views.plotting").plot(item, ax))


def to_frame(item: object) -> "DataFrame":
    return import_module("handbook_core.views.frames").to_frame(item)

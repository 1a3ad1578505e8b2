"""A chart as data. plotly draws it on screen and matplotlib draws it for print."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.limit_line import Coverage, LimitLine
from handbook_core.basics.table import Table

Colour: TypeAlias = Literal["blue", "orange", "green", "red", "purple", "sky", "grey"]
Numbers: TypeAlias = Sequence[float] | FloatArray


@dataclass(frozen=True)
class Axis:
    """An axis of a chart. Give frequencies in Hz, and the ticks are labelled in kHz, MHz and GHz.

    Attributes
    ----------
    label : str
        The quantity's name.
    unit : str
        Its unit. Empty for a plain number.
    log : bool
        Whether the scale is logarithmic.
    limits : tuple of float, or None
        Its two ends, in ``unit``. If it is None, the ends are chosen to fit what is drawn.
    names : sequence of str
        Words for the ticks at 0, 1, 2 and so on, in place of numbers.
    """

    label: str
    unit: str = ""
    _: KW_ONLY
    log: bool = False
    limits: tuple[float, float] | None = None
    names: Sequence[str] = ()

    @property
    def has_prefixes(self) -> bool:
        """Whether each tick is labelled with the unit and its own prefix, such as 100 kHz or 10 mW."""
        return self.unit == "Hz" or (self.log and self.unit == "W")

    @property
    def title(self) -> str:
        """The label with its unit."""
        return f"{self.label}, {self.unit}" if self.unit else self.label


@dataclass(frozen=True)
class Line:
    """A curve. It has a gap wherever ``y`` is NaN.

    Attributes
    ----------
    label : str
        Its entry in the legend. If the label is empty, the curve is not in the legend.
    x : sequence of float
        The positions along the x axis, in its unit.
    y : sequence of float
        The positions along the y axis, in its unit.
    colour : str or None
        ``"blue"``, ``"orange"``, ``"green"``, ``"red"``, ``"purple"``, ``"sky"`` or ``"grey"``. If it is
        None, the next of the default colours is used.
    dashed : bool
        Whether it is dashed.
    fill : bool
        Whether it is drawn as a shaded polygon.
    """

    label: str
    x: Numbers
    y: Numbers
    _: KW_ONLY
    colour: Colour | None = None
    dashed: bool = False
    fill: bool = False

    @classmethod
    def from_limit(
        cls, limit: LimitLine, label: str, *, unit: str, colour: Colour | None = "red", dashed: bool = False
    ) -> "Line":
        """Make a curve from a limit line, with a gap wherever there is no numerical limit.

        Parameters
        ----------
        limit : LimitLine
            The line to draw.
        label : str
            Its entry in the legend.
        unit : str
            Only the segments in this unit are drawn.
        colour : str or None, optional
            One of the colours that `Line` lists. If it is None, the next of the default colours is used.
        dashed : bool, optional
            Whether it is dashed.

        Returns
        -------
        Line
            Levels in ``unit`` against frequency in Hz.
        """
        x: list[float] = []
        y: list[float] = []
        for segment in limit.segments:
            if segment.coverage is Coverage.LIMITED and segment.unit == unit:
                if x and x[-1] != segment.start_hz:
                    x.append(x[-1])
                    y.append(np.nan)
                frequency_hz, levels = segment.curve()
                x.extend(frequency_hz)
                y.extend(levels)
        return cls(label, x, y, colour=colour, dashed=dashed)


@dataclass(frozen=True)
class Points:
    """Separate points, each drawn as a marker.

    Attributes
    ----------
    label : str
        Its entry in the legend.
    x : sequence of float
        The positions along the x axis, in its unit.
    y : sequence of float
        The positions along the y axis, in its unit.
    colour : str or None
        One of the colours that `Line` lists. If it is None, the next of the default colours is used.
    captions : sequence of str
        The text beside each marker. Leave it empty for no text.
    """

    label: str
    x: Numbers
    y: Numbers
    _: KW_ONLY
    colour: Colour | None = None
    captions: Sequence[str] = ()


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, the first on top.

    Attributes
    ----------
    label : str
        Its entry in the legend.
    names : sequence of str
        Each bar's name, down the y axis.
    values : sequence of float
        Each bar's length, in the x axis's unit.
    colour : str or None
        One of the colours that `Line` lists. If it is None, the next of the default colours is used.
    """

    label: str
    names: Sequence[str]
    values: Numbers
    _: KW_ONLY
    colour: Colour | None = None


@dataclass(frozen=True)
class HeatMap:
    """Values on a grid, shown as colours behind everything else in the chart.

    Attributes
    ----------
    scale : Axis
        The colour bar's label, unit and limits. The scale is linear, so give values in decibels if they cover
        a wide range.
    x : sequence of float
        The cells' centres along the x axis, in its unit.
    y : sequence of float
        The cells' centres along the y axis, in its unit.
    z : array
        The values, as ``z[row of y, column of x]``. NaN is left blank.
    diverging : bool
        Whether values above and below the middle of the scale are shown in two different colours.
    zones : sequence of tuple
        Each zone's name and colour. If zones are given, each value of ``z`` is an index into them.
    """

    scale: Axis
    x: Numbers
    y: Numbers
    z: FloatArray
    _: KW_ONLY
    diverging: bool = False
    zones: Sequence[tuple[str, Colour]] = ()


@dataclass(frozen=True)
class Band:
    """A shaded range of x.

    Attributes
    ----------
    label : str
        Its entry in the legend. Bands that share a label share one entry.
    start : float
        Its left edge, in the x axis's unit.
    stop : float
        Its right edge, in the x axis's unit.
    colour : str
        One of the colours that `Line` lists.
    """

    label: str
    start: float
    stop: float
    _: KW_ONLY
    colour: Colour = "grey"


@dataclass(frozen=True)
class Rule:
    """A labelled, dotted line across the whole chart, at one ``x`` or one ``y``.

    Attributes
    ----------
    label : str
        The words beside it.
    x : float or None
        The position of a vertical line, in the x axis's unit.
    y : float or None
        The position of a horizontal line, in the y axis's unit. Give this or ``x``.
    colour : str
        One of the colours that `Line` lists.
    """

    label: str
    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    colour: Colour = "grey"


@dataclass(frozen=True)
class Note:
    """Text centred on a point.

    Attributes
    ----------
    text : str
        The words.
    x : float
        The position along the x axis, in its unit.
    y : float
        The position along the y axis, in its unit.
    """

    text: str
    x: float
    y: float


Mark: TypeAlias = Line | Points | Bars | HeatMap | Band | Rule | Note


@dataclass(frozen=True, repr=False)
class Chart:
    """A chart: two axes, and the marks (curves, points, bars and so on) that are drawn on them.

    Attributes
    ----------
    title : str
        The words above it.
    x : Axis
        The horizontal axis.
    y : Axis
        The vertical axis.
    marks : sequence of Line, Points, Bars, HeatMap, Band, Rule or Note
        What is drawn.
    to_scale : bool
        Whether a metre has the same length on both axes.
    """

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    _: KW_ONLY
    to_scale: bool = False

    def __repr__(self) -> str:
        return f"Chart: {self.title}"

    def table(self) -> Table:
        """Every plotted value as a table, with one value in each row.

        Returns
        -------
        Table
            The series, x, y and any heat map's value, in the axes' units.
        """
        rows: list[tuple[str | float | None, ...]] = []
        scales = [mark.scale.title for mark in self.marks if isinstance(mark, HeatMap)][:1]
        blank = (None,) * len(scales)
        for mark in self.marks:
            if isinstance(mark, Line | Points):
                pairs = zip(mark.x, mark.y, strict=True)
                rows += [(mark.label, x, y, *blank) for x, y in pairs if np.isfinite(y)]
            elif isinstance(mark, Bars):
                rows += [(mark.label, x, y, *blank) for x, y in zip(mark.values, mark.names, strict=True)]
            elif isinstance(mark, Rule):
                rows.append((mark.label, mark.x, mark.y, *blank))
            elif isinstance(mark, HeatMap):
                cells = np.argwhere(np.isfinite(mark.z))
                rows += [(mark.scale.label, mark.x[i], mark.y[j], mark.z[j, i]) for j, i in cells]
        return Table(self.title, ["Series", self.x.title, self.y.title, *scales], rows)

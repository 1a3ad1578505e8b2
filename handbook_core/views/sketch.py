"""Line drawings as SVG, inked in the page's own text colour so that they suit either theme."""

import math
from collections.abc import Sequence
from html import escape
from typing import Literal, TypeAlias

from handbook_core.basics.typesetting import typeset
from handbook_core.calculators.chart import Colour
from handbook_core.views.palette import COLOURS

Point: TypeAlias = tuple[float, float]
WIDTH = 640
# On a narrower screen the drawing scrolls sideways, so that its text stays at least 12 px high.
_NARROWEST_PX = 560


class Sketch:
    """A canvas 640 wide, with y running down. Text is 14 high and about 7.5 wide a letter."""

    def __init__(self, caption: str, height: int) -> None:
        self.caption = caption
        self._height = height
        self._elements: list[str] = []

    def line(
        self, *points: Point, colour: Colour | None = None, dashed: bool = False, width: float = 1.5
    ) -> None:
        self._elements.append(
            f'<polyline points="{_path(points)}" fill="none" {_stroke(colour, dashed, width)}/>'
        )

    def arrow(
        self, *points: Point, colour: Colour | None = None, dashed: bool = False, both_ends: bool = False
    ) -> None:
        self.line(*points, colour=colour, dashed=dashed)
        self._arrowhead(points[-2], points[-1], colour)
        if both_ends:
            self._arrowhead(points[1], points[0], colour)

    def polygon(self, *points: Point, colour: Colour | None = None, dashed: bool = False) -> None:
        """An outline, tinted if it has a colour."""
        self._elements.append(
            f'<polygon points="{_path(points)}" {_tint(colour)} {_stroke(colour, dashed)}/>'
        )

    def circle(
        self, centre: Point, radius: float, *, colour: Colour | None = None, dashed: bool = False
    ) -> None:
        self._elements.append(
            f'<circle cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}" '
            f"{_tint(colour)} {_stroke(colour, dashed)}/>"
        )

    def box(
        self,
        corner: Point,
        size: Point,
        label: str = "",
        *,
        colour: Colour | None = None,
        dashed: bool = False,
    ) -> None:
        """A rectangle from its top left corner, with a label in the middle."""
        (x, y), (width, height) = corner, size
        self._elements.append(
            f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" rx="4" '
            f"{_tint(colour)} {_stroke(colour, dashed)}/>"
        )
        self.text((x + width / 2, y + height / 2), label)

    def text(
        self,
        at: Point,
        text: str,
        *,
        align: Literal["start", "middle", "end"] = "middle",
        size: float = 14,
        bold: bool = False,
    ) -> None:
        """Text centred vertically on a point. A newline starts another line."""
        lines = text.splitlines()
        for number, line in enumerate(lines):
            y = at[1] + (number - (len(lines) - 1) / 2) * size * 1.25 + size * 0.35
            self._elements.append(
                f'<text x="{at[0]:.1f}" y="{y:.1f}" text-anchor="{align}" font-size="{size}" '
                f'font-weight="{600 if bold else 400}" fill="currentColor">{escape(line)}</text>'
            )

    def __repr__(self) -> str:
        return f"Diagram: {self.caption}"

    def _repr_html_(self) -> str:
        caption = escape(self.caption)
        return (
            '<figure class="rfh-sketch">'
            '<div tabindex="0" role="group" aria-label="Diagram" style="overflow-x:auto">'
            f'<svg viewBox="0 0 {WIDTH} {self._height}" role="img" aria-label="{caption}" '
            f'style="width:100%;min-width:{_NARROWEST_PX}px;max-width:{WIDTH * 1.15:.0f}px;overflow:visible">'
            f"{''.join(self._elements)}</svg></div>"
            f"<figcaption>{typeset(caption)}</figcaption></figure>"
        )

    def _arrowhead(self, tail: Point, tip: Point, colour: Colour | None) -> None:
        heading = math.atan2(tip[1] - tail[1], tip[0] - tail[0])
        barbs = [
            (tip[0] - 9 * math.cos(heading + spread), tip[1] - 9 * math.sin(heading + spread))
            for spread in (-0.4, 0.4)
        ]
        self._elements.append(f'<polygon points="{_path([tip, *barbs])}" fill="{_ink(colour)}"/>')


def _ink(colour: Colour | None) -> str:
    return COLOURS[colour] if colour else "currentColor"


def _tint(colour: Colour | None) -> str:
    return f'fill="{COLOURS[colour]}" fill-opacity="0.18"' if colour else 'fill="none"'


def _stroke(colour: Colour | None, dashed: bool, width: float = 1.5) -> str:
    dashes = ' stroke-dasharray="5 4"' if dashed else ""
    return f'stroke="{_ink(colour)}" stroke-width="{width}" stroke-linejoin="round"{dashes}'


def _path(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)

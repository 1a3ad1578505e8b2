"""The geometry cards, which make straight wires with tag numbers."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.wire_model import Wire
from handbook_core.readers.nec.cards import Card, Notes

MAX_SEGMENTS = 10_000
"""Checked before a card makes anything, because a few GM cards can ask for billions."""
# NEC-2 takes a wire to lie in a plane of reflection if its ends are this near to it.
_IN_PLANE = 1e-5
_NO_SHIFT = np.zeros(3)


class TaggedWire(NamedTuple):
    card: Card
    tag: int
    segments: int
    ends: FloatArray
    radius: float

    def wire(self) -> Wire:
        # Rounding removes what a rotation leaves in place of 0, so that an end on the ground stays on it.
        (x1, y1, z1), (x2, y2, z2) = (np.round(self.ends, 12) + 0.0).tolist()
        if (x1, y1, z1) == (x2, y2, z2):
            raise self.card.error("makes a wire of no length. Give it two different ends.")
        with self.card.named_in_errors():
            return Wire((x1, y1, z1), (x2, y2, z2), self.radius, segments=self.segments)


class Symmetry(NamedTuple):
    """The structure is its first ``wires`` wires, and the copies of them that a GX or GR card made."""

    card: Card
    wires: int
    wires_over_ground: int | None
    """The same number when there is a ground. None if the ground leaves no symmetry."""


class Structure:
    """The wires so far, in NEC's order, which is what numbers their segments."""

    def __init__(self, notes: Notes) -> None:
        self.wires: list[TaggedWire] = []
        self.symmetry: Symmetry | None = None
        self._segments = 0
        self._notes = notes

    def apply(self, card: Card) -> None:
        makers = {"GW": self._straight, "GA": self._arc, "GH": self._helix}
        changes = {"GM": self._move, "GR": self._rotate, "GX": self._reflect, "GS": self._scale}
        if card.name in changes and not self.wires:
            raise card.error("comes before any wire, so it changes nothing. Put it after the wires.")
        with np.errstate(all="ignore"):  # a coordinate that overflows is refused when its Wire is made
            (makers | changes)[card.name](card)

    def _reserve(self, card: Card, segments: int) -> None:
        self._segments += segments
        if self._segments > MAX_SEGMENTS:
            raise card.error(
                f"brings the antenna to {self._segments:.6g} segments, and a deck may have at most "
                f"{MAX_SEGMENTS}. Use fewer segments or fewer copies."
            )

    def _start_wire(self, card: Card, radius: float) -> int:
        segments = card.whole[1]
        if segments < 1:
            raise card.error(f"has {segments} segments. Give 1 or more.")
        if radius <= 0:
            raise card.error(f"has a wire radius of {radius:g}. Give a radius above 0.")
        self._reserve(card, segments)
        self.symmetry = None
        return segments

    def _straight(self, card: Card) -> None:
        card.require(9, "the tag, the number of segments, x, y and z of each end, and the wire's radius")
        *ends, radius = card.real
        segments = self._start_wire(card, radius)
        self.wires.append(TaggedWire(card, card.whole[0], segments, np.reshape(ends, (2, 3)), radius))

    def _arc(self, card: Card) -> None:
        card.require(6, "the tag, the number of segments, the arc's radius, two angles and the wire's radius")
        arc_radius, first_deg, last_deg, radius = card.real[:4]
        if abs(last_deg - first_deg) > 360.00001:
            raise card.error("turns through more than 360°, so the wire lies on itself. Check its angles.")
        angle = np.radians(np.linspace(first_deg, last_deg, self._start_wire(card, radius) + 1))
        self._add_chords(card, arc_radius * np.array([np.cos(angle), 0 * angle, np.sin(angle)]), radius)

    def _helix(self, card: Card) -> None:
        card.require(
            9,
            "the tag, the number of segments, the spacing of the turns, the length, "
            "the radii in x and y at each end, and the wire's radius",
        )
        spacing, length, first_x, first_y, last_x, last_y, radius = card.real
        if not spacing or not length:
            raise card.error("has a turn spacing or a length of 0. Write a flat spiral as GW wires.")
        along = np.linspace(0, 1, self._start_wire(card, radius) + 1)
        if first_x == last_x:
            if last_y not in (0, first_y or first_x):
                raise card.error(
                    "changes the radius in y but not in x, and NEC-2 would ignore that change. "
                    "Give the same radius in y at both ends, or change the radius in x too."
                )
            first_y = last_y = first_y or first_x
        z = along * abs(length)
        x = (first_x + (last_x - first_x) * along) * np.cos(2 * np.pi * z / spacing)
        y = (first_y + ((last_y or last_x) - first_y) * along) * np.sin(2 * np.pi * z / spacing)
        # A negative length makes the helix left-handed, by exchanging x and y.
        self._add_chords(card, np.array([x, y, z] if length > 0 else [y, x, z]), radius)

    def _add_chords(self, card: Card, xyz: FloatArray, radius: float) -> None:
        self.wires += [TaggedWire(card, card.whole[0], 1, np.array(ends), radius) for ends in pairwise(xyz.T)]

    def _move(self, card: Card) -> None:
        tag_step, copies = card.whole
        first_tag = card.real[6]
        if copies < 0:
            raise card.error(f"asks for {copies} copies. Give 0 to move the wires, or the number of copies.")
        if first_tag % 1:
            raise card.error(
                f"has {first_tag:g} as its first tag. A range of tags is not part of NEC-2. "
                "Give one tag: that wire and all the wires after it are moved."
            )
        tags = [wire.tag for wire in self.wires]
        if first_tag and first_tag not in tags:
            raise card.error(
                f"starts at tag {first_tag:g}, but no wire before it has that tag. Check the tag."
            )
        first = tags.index(int(first_tag)) if first_tag else 0
        turn, shift = _rotation(*card.real[:3]), np.array(card.real[3:6])
        if copies or first:
            self.symmetry = None
        elif self.symmetry and any(card.real[:2]):
            self.symmetry = self.symmetry._replace(wires_over_ground=None)
        if copies:
            self._repeat(card, self.wires[first:], copies, tag_step, turn, shift)
        else:
            self.wires[first:] = _transformed(self.wires[first:], tag_step, turn, shift)

    def _rotate(self, card: Card) -> None:
        tag_step, total = card.whole
        if total < 1:
            raise card.error(f"asks for the structure {total} times. Give 1 or more, counting the original.")
        self.symmetry = Symmetry(card, len(self.wires), len(self.wires))
        self._repeat(card, self.wires, total - 1, tag_step, _rotation(0, 0, 360 / total))

    def _reflect(self, card: Card) -> None:
        tag_step, planes = card.whole
        digits = f"{planes:03d}"
        if len(digits) > 3 or set(digits) - {"0", "1"}:
            raise card.error(f"has {planes} as its planes. Give three digits of 0 or 1, for x, y and z.")
        # Over a ground, a wire and its reflection in z are not alike, so they are one section.
        self.symmetry = Symmetry(card, len(self.wires), len(self.wires) * (1 + int(digits[2])))
        for axis in (2, 1, 0):
            if digits[axis] == "0":
                continue
            for wire in self.wires:
                start, end = wire.ends[:, axis]
                if abs(start) + abs(end) <= _IN_PLANE or (
                    start * end < 0 and min(abs(start), abs(end)) > _IN_PLANE
                ):
                    raise card.error(
                        f"reflects in the plane {'xyz'[axis]} = 0, but the wire from line {wire.card.line} "
                        "lies in that plane or crosses it. Put that wire after the GX card."
                    )
            self._repeat(card, self.wires, 1, tag_step, np.diag(np.where(np.arange(3) == axis, -1.0, 1.0)))
            tag_step *= 2

    def _repeat(
        self,
        card: Card,
        wires: Sequence[TaggedWire],
        copies: int,
        tag_step: int,
        matrix: FloatArray,
        shift: FloatArray = _NO_SHIFT,
    ) -> None:
        """Each copy is made from the one before it."""
        self._reserve(card, copies * sum(wire.segments for wire in wires))
        for _ in range(copies):
            wires = _transformed(wires, tag_step, matrix, shift)
            self.wires += wires

    def _scale(self, card: Card) -> None:
        (first_tag, last_tag), factor = card.whole, card.real[0]
        if factor <= 0:
            raise card.error(
                f"has a scale factor of {factor:g}. For feet, as an example, write “GS 0 0 0.3048”."
            )
        chosen = list(range(len(self.wires)))
        if first_tag or last_tag:
            chosen = [index for index in chosen if first_tag <= self.wires[index].tag <= last_tag]
            if first_tag < 1 or not chosen:
                raise card.error(
                    f"scales the tags from {first_tag} to {last_tag}, which is not a range of this deck's "
                    f"tags. To scale every wire, write “GS 0 0 {factor:g}”."
                )
            if len(chosen) < len(self.wires):
                self.symmetry = None
                self._notes.warnings.append(
                    f"The GS card on line {card.line} scales only the tags from {first_tag} to {last_tag}, "
                    "as it does in xnec2c. NEC-2 itself would scale every wire."
                )
        for index in chosen:
            wire = self.wires[index]
            self.wires[index] = wire._replace(ends=wire.ends * factor, radius=wire.radius * factor)


def _transformed(
    wires: Sequence[TaggedWire], tag_step: int, matrix: FloatArray, shift: FloatArray
) -> list[TaggedWire]:
    """Tag 0 means "no tag", and stays 0."""
    moved = np.array([wire.ends for wire in wires]) @ matrix.T + shift
    return [
        wire._replace(tag=wire.tag and wire.tag + tag_step, ends=ends)
        for wire, ends in zip(wires, moved, strict=True)
    ]


def _rotation(x_deg: float, y_deg: float, z_deg: float) -> FloatArray:
    """Right-handed turns about x, then y, then z."""
    matrix = np.eye(3)
    for axis, angle in enumerate(map(math.radians, (x_deg, y_deg, z_deg))):
        turn, i, j = np.eye(3), (axis + 1) % 3, (axis + 2) % 3
        turn[i, i] = turn[j, j] = math.cos(angle)
        turn[j, i], turn[i, j] = math.sin(angle), -math.sin(angle)
        matrix = turn @ matrix
    return matrix

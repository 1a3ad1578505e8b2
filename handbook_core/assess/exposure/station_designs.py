"""The wires of the usual amateur antennas, from their sizes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from handbook_core.assess.exposure.station_lengths import metres_and_feet
from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.wire_model import DistributedLoad, Feed, Wire
from handbook_core.solvers.points import Point

YAGI_DESIGNS = Citation("NBS Technical Note 688 (1976)", "Table 1", Sourcing.TWO_SOURCES)

_WIRE_RADIUS_M = 0.001
_COPPER_S_PER_M = 5.8e7
# The rest are in wavelengths. A wire resonates a little short of a half or a quarter of a wave.
_HALF_WAVE, _QUARTER_WAVE, _COUNTERPOISE = 0.485, 0.245, 0.05
_SHORTEST_WIRE, _LONGEST_WIRE, _LARGEST_LOOP = 0.02, 10, 1 / 3
_YAGI_RADIUS, _REFLECTOR, _REFLECTOR_SPACING, _DRIVEN = 0.00425, 0.482, 0.2, 0.45
# The spacing and the lengths of the directors. Copies give 0.424 or 0.442 for three elements.
_DIRECTORS = {
    3: (0.2, (0.442,)),
    5: (0.2, (0.428, 0.424, 0.428)),
    6: (0.25, (0.428, 0.420, 0.420, 0.428)),
    12: (0.2, (0.432, 0.415, 0.407, 0.398, 0.390, 0.390, 0.390, 0.390, 0.398, 0.407)),
}
_SEGMENT_WAVELENGTHS = 1 / 40
# With longer segments, the field of a wire that is just out of reach could not be trusted.
_LONGEST_SEGMENT_M = 1.0
_NARROWEST_V_DEG = 30
_LOOP_SIDES = 12
LOWEST_WIRE_M = 0.1

_NO_LOSS = "The antenna has no loss, and all the power enters it. A real antenna has weaker fields."


class _Design(NamedTuple):
    wires: list[Wire]
    feed: Feed
    description: str
    assumptions: tuple[str, ...] = (_NO_LOSS,)
    warnings: tuple[str, ...] = ()
    loads: tuple[DistributedLoad, ...] = ()
    sources: tuple[Citation, ...] = ()


def segmented_wire(start: Point, end: Point, wavelength_m: float, fewest: int = 10) -> Wire:
    """With an even number of segments, so that a feed in the middle lies between two of them."""
    longest_m = min(_SEGMENT_WAVELENGTHS * wavelength_m, _LONGEST_SEGMENT_M)
    segments = max(2 * math.ceil(math.dist(start, end) / longest_m / 2), fewest)
    return Wire(start, end, min(_WIRE_RADIUS_M, wavelength_m / 2000), segments=segments)


def raised_wires(wires: Sequence[Wire], rise_m: float) -> list[Wire]:
    def raised(point: Point) -> Point:
        return point[0], point[1], point[2] + rise_m

    return [replace(wire, start_m=raised(wire.start_m), end_m=raised(wire.end_m)) for wire in wires]


def _length(length_m: float | None, resonant: float, wavelength_m: float) -> float:
    if length_m is None:
        return resonant * wavelength_m
    low_m, high_m = _SHORTEST_WIRE * wavelength_m, _LONGEST_WIRE * wavelength_m
    if not low_m <= length_m <= high_m:
        raise HandbookError(
            f"At this frequency the wire may be from {metres_and_feet(low_m)} to {metres_and_feet(high_m)} "
            "long. Check the length and the frequency.",
            "length_m",
        )
    return length_m


def _level_run(wire_m: float, height_m: float, end_height_m: float, most_m: float, what: str) -> float:
    """How far a sloping wire goes along the ground, if its ends may differ in height by ``most_m``."""
    drop_m = abs(height_m - end_height_m)
    if drop_m > most_m:
        raise HandbookError(
            f"{what} is {metres_and_feet(wire_m)} long, so the heights of its two ends can differ by at most "
            f"{metres_and_feet(most_m)}. They differ by {metres_and_feet(drop_m)}. Change one of the "
            "heights.",
            "end_height_m",
        )
    return math.sqrt(wire_m**2 - drop_m**2)


def _dipole(wavelength_m: float, height_m: float, length_m: float | None = None) -> _Design:
    length = _length(length_m, _HALF_WAVE, wavelength_m)
    wire = segmented_wire((-length / 2, 0, height_m), (length / 2, 0, height_m), wavelength_m, 20)
    description = f"A dipole {metres_and_feet(length)} long, at a height of {metres_and_feet(height_m)}"
    straight = "The wire is straight and level. If it hangs in a curve, give the height of its lowest point."
    return _Design([wire], Feed(0, 0.5), description, (_NO_LOSS, straight))


def _inverted_v(
    wavelength_m: float, height_m: float, end_height_m: float, length_m: float | None = None
) -> _Design:
    leg_m = _length(length_m, _HALF_WAVE, wavelength_m) / 2
    most_m = leg_m * math.cos(math.radians(_NARROWEST_V_DEG / 2))
    run_m = _level_run(leg_m, height_m, end_height_m, most_m, "Each half of the V")
    corners = [(-run_m, 0.0, end_height_m), (0.0, 0.0, height_m), (run_m, 0.0, end_height_m)]
    description = (
        f"An inverted V {metres_and_feet(2 * leg_m)} long, with its middle at a height of "
        f"{metres_and_feet(height_m)} and its ends at {metres_and_feet(end_height_m)}"
    )
    return _Design(
        [segmented_wire(*ends, wavelength_m) for ends in pairwise(corners)], Feed(0, 1), description
    )


def _end_fed(
    wavelength_m: float, height_m: float, end_height_m: float, length_m: float | None = None
) -> _Design:
    length = _length(length_m, _HALF_WAVE, wavelength_m)
    run_m = _level_run(length, height_m, end_height_m, length, "The wire")
    counterpoise_m = _COUNTERPOISE * wavelength_m
    feed = (-run_m / 2, 0.0, end_height_m)
    wires = [
        segmented_wire((feed[0] - counterpoise_m, 0, end_height_m), feed, wavelength_m, 4),
        segmented_wire(feed, (run_m / 2, 0, height_m), wavelength_m, 20),
    ]
    description = (
        f"An end-fed wire {metres_and_feet(length)} long, fed at a height of "
        f"{metres_and_feet(end_height_m)}, with its far end at {metres_and_feet(height_m)}"
    )
    warning = (
        f"The model has a level counterpoise of {metres_and_feet(counterpoise_m)} at the feed, and no "
        "current on the feed cable. Without a choke, the cable radiates too, and this result does not cover "
        "places near it."
    )
    return _Design(wires, Feed(1, 0), description, warnings=(warning,))


def _vertical(wavelength_m: float, length_m: float | None = None) -> _Design:
    length = _length(length_m, _QUARTER_WAVE, wavelength_m)
    wire = segmented_wire((0, 0, 0), (0, 0, length), wavelength_m, 20)
    return _Design([wire], Feed(0, 0), f"A vertical {metres_and_feet(length)} tall, standing on the ground")


def _ground_plane(wavelength_m: float, height_m: float, length_m: float | None = None) -> _Design:
    length, radial_m = _length(length_m, _QUARTER_WAVE, wavelength_m), wavelength_m / 4
    tips = [(0.0, 0.0, height_m + length)]
    tips += [(x * radial_m, y * radial_m, height_m) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    description = (
        f"A vertical {metres_and_feet(length)} tall, with four level radials of {metres_and_feet(radial_m)} "
        f"at a height of {metres_and_feet(height_m)}"
    )
    return _Design(
        [segmented_wire((0, 0, height_m), tip, wavelength_m) for tip in tips], Feed(0, 0), description
    )


def _yagi(wavelength_m: float, height_m: float, elements: float) -> _Design:
    if elements not in _DIRECTORS:
        known = ", ".join(map(str, _DIRECTORS))
        raise HandbookError(f"elements is {elements:g}; use one of {known}, or give a deck.", "elements")
    spacing, directors = _DIRECTORS[int(elements)]
    places = [-_REFLECTOR_SPACING, *(spacing * index for index in range(len(directors) + 1))]
    middle = (places[0] + places[-1]) / 2
    segments = max(2 * math.ceil(_REFLECTOR * wavelength_m / _LONGEST_SEGMENT_M / 2), 12)
    wires = []
    for place, length in zip(places, (_REFLECTOR, _DRIVEN, *directors), strict=True):
        x_m, half_m = (place - middle) * wavelength_m, length * wavelength_m / 2
        ends = (x_m, -half_m, height_m), (x_m, half_m, height_m)
        wires.append(Wire(*ends, _YAGI_RADIUS * wavelength_m, segments=min(segments, 26)))
    description = (
        f"A horizontal Yagi with {elements:g} elements on a boom of "
        f"{metres_and_feet((places[-1] - places[0]) * wavelength_m)}, at a height of "
        f"{metres_and_feet(height_m)}"
    )
    typical = (
        "This is a published design at full size. A Yagi with a longer boom, shortened elements or closer "
        "spacing has other fields, so give its deck. If it rotates, measure from the circle that it sweeps."
    )
    return _Design(wires, Feed(1, 0.5), description, warnings=(typical,), sources=(YAGI_DESIGNS,))


def _loop(wavelength_m: float, height_m: float, loop_diameter_m: float, tube_diameter_m: float) -> _Design:
    largest_m = _LARGEST_LOOP * wavelength_m / math.pi
    if loop_diameter_m > largest_m:
        raise HandbookError(
            f"At this frequency a small loop has a diameter of at most {metres_and_feet(largest_m)}. Check "
            "the diameter and the frequency, or give a deck.",
            "loop_diameter_m",
        )
    if tube_diameter_m > loop_diameter_m / 20:
        raise HandbookError(
            f"The tube of this loop may have a diameter of at most "
            f"{format_quantity(loop_diameter_m / 20, 'm', 3)}. Check both diameters.",
            "tube_diameter_m",
        )
    # The polygon has the circle's area, so that the same current gives the same field.
    turn = 2 * math.pi / _LOOP_SIDES
    corner_m = loop_diameter_m / 2 * math.sqrt(turn / math.sin(turn))
    if height_m < loop_diameter_m / 2 + LOWEST_WIRE_M:
        least = metres_and_feet(loop_diameter_m / 2 + LOWEST_WIRE_M)
        raise HandbookError(f"The centre of this loop must be at least {least} high.", "height_m")
    angles = [turn * (index % _LOOP_SIDES - 0.5) for index in range(_LOOP_SIDES + 1)]
    corners = [(corner_m * math.sin(angle), 0.0, height_m - corner_m * math.cos(angle)) for angle in angles]
    wires = [Wire(*ends, tube_diameter_m / 2, segments=2) for ends in pairwise(corners)]
    losses = (
        "The only loss is that of the copper tube. The capacitor and the joints add more, so a real loop "
        "has weaker fields. The capacitor is at the bottom."
    )
    description = (
        f"An upright loop {metres_and_feet(loop_diameter_m)} across, of "
        f"{format_quantity(tube_diameter_m, 'm', 3)} copper tube, with its centre at a height of "
        f"{metres_and_feet(height_m)}"
    )
    loads = tuple(DistributedLoad(n, conductivity_s_per_m=_COPPER_S_PER_M) for n in range(_LOOP_SIDES))
    # A source in the capacitor's gap gives the currents and charges of the tuned loop, with no tuning.
    return _Design(wires, Feed(0, 0.5), description, (losses,), loads=loads)


# Each kind's builder, the arguments that it needs, and those that it may take.
KINDS: dict[str, tuple[Callable[..., _Design], tuple[str, ...], tuple[str, ...]]] = {
    "dipole": (_dipole, ("height_m", "soil"), ("length_m",)),
    "inverted-v": (_inverted_v, ("height_m", "end_height_m", "soil"), ("length_m",)),
    "end-fed": (_end_fed, ("height_m", "end_height_m", "soil"), ("length_m",)),
    "vertical": (_vertical, (), ("length_m", "radials", "radial_length_m")),
    "ground-plane": (_ground_plane, ("height_m", "soil"), ("length_m",)),
    "yagi": (_yagi, ("height_m", "elements", "soil"), ()),
    "loop": (_loop, ("height_m", "loop_diameter_m", "tube_diameter_m", "soil"), ()),
}

"""How far each antenna's field stays above a limit."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from handbook_core.assess.exposure.beam import Beam
from handbook_core.assess.exposure.placed_deck import PlacedDeck
from handbook_core.assess.exposure.radiators import NEAREST_M, Radiator
from handbook_core.assess.exposure.sources import Sources, Weights
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.pattern import Cut, Pattern
from handbook_core.basics.site import Antenna, axes_of
from handbook_core.companions import k52

_FARTHEST_M = 1e12
_PRECISION = 1e-12


@cites(k52.GROUND_FACTOR)
class ComplianceDistance(NamedTuple):
    """The distances at which one antenna alone meets a limit, in metres from its centre.

    All the distances except ``main_beam_m`` are to the faces of a box. The box is upright, faces the
    antenna's azimuth, and contains every place where the limit is exceeded. It takes the antenna's own length
    into account. It also contains every part of the reactive near field where an upper bound on the electric
    and magnetic fields (E and H) is not under the limit.

    For an antenna that is given as a NEC-2 deck, ``main_beam_m`` is the distance from the nearest wire in any
    direction, and the centre is the middle of the wires.

    Attributes
    ----------
    main_beam_m : float
        The distance in the direction of maximum gain.
    front_m : float
        The distance to the front of the box.
    behind_m : float
        The distance to the back of the box.
    side_m : float
        The distance to each side of the box.
    above_m : float
        The distance to the top of the box.
    below_m : float
        The distance to the bottom of the box.
    """

    main_beam_m: float
    front_m: float
    behind_m: float
    side_m: float
    above_m: float
    below_m: float


def compliance_distances(sources: Sources, *tiers: Weights) -> list[list[ComplianceDistance]]:
    """For each antenna, its distances against each tier."""
    found = {
        row: [_around_deck(deck, _own_weights(tier, row, sources.deck_rows[row])) for tier in tiers]
        for row, deck in sources.decks.items()
    }
    for row, radiator in sources.radiators.items():
        reach = _reach(radiator.antenna, radiator.beam)
        strengths = (float(max(tier.heating[row], tier.stimulation[row] ** 2)) for tier in tiers)
        found[row] = [_around_radiator(radiator, reach, strength) for strength in strengths]
    return [found[row] for row in sorted(found)]


def joint_distance(sources: Sources, weights: Weights) -> float:
    """Beyond this distance from every antenna, their sum is within the limit in any direction."""
    by_formula_m = max(math.sqrt(weights.heating.sum()), float(weights.stimulation.sum()))
    radiators = sources.radiators.values()
    if not sources.decks and all(radiator.follows_formula(by_formula_m) for radiator in radiators):
        return by_formula_m
    return _least_distance(lambda distance_m: weights.ratio(sources.upper_beyond(distance_m)))


def _least_distance(ratio: Callable[[float], FloatArray], high_m: float = _FARTHEST_M) -> float:
    """Where a ratio that falls with distance reaches 1, or ``high_m`` if it is still over 1 there."""
    low_m = NEAREST_M
    if ratio(low_m) <= 1:
        return 0.0
    while high_m > low_m * (1 + _PRECISION):
        middle_m = math.sqrt(low_m * high_m)
        low_m, high_m = (middle_m, high_m) if ratio(middle_m) > 1 else (low_m, middle_m)
    return high_m


def _own_weights(weights: Weights, row: int, rows: list[int]) -> Weights:
    return Weights(weights.heating[rows], weights.stimulation[rows], (0,), (0,) * (row in weights.added))


def _around_deck(deck: PlacedDeck, weights: Weights) -> ComplianceDistance:
    distance_m = _least_distance(lambda distance_m: weights.ratio(deck.upper_beyond(distance_m)))
    level_axes = axes_of(deck.antenna._replace(tilt_deg=0))
    ahead, right, down = level_axes @ (deck.ends_m - deck.centre_m).T
    faces = (float(face.max()) + distance_m for face in (ahead, -ahead, np.abs(right), -down, down))
    return ComplianceDistance(distance_m, *faces)


def _around_radiator(radiator: Radiator, reach: list[float], strength: float) -> ComplianceDistance:
    """``strength`` is the exposure ratio 1 m away in the best direction, by the far-field formula."""
    antenna, aperture = radiator.antenna, radiator.aperture
    beam_m, half_m = math.sqrt(strength), antenna.size_m / 2
    main_m = beam_m
    if not radiator.follows_formula(beam_m):
        main_m = _least_distance(lambda distance_m: strength * radiator.upper_beyond(np.array(distance_m)))
    reactive_m = radiator.reactive_m
    if strength * radiator.reactive_bound(np.array(reactive_m)) <= 1:
        reactive_m = _least_distance(
            lambda at_m: strength * radiator.reactive_bound(np.array(at_m)), reactive_m
        )
    lean = abs(math.sin(math.radians(antenna.tilt_deg)))
    level_m = min(reactive_m, max(radiator.rod_m + half_m * lean, radiator.sphere_m))
    least = [level_m] * 3 + [reactive_m] * 2 if radiator.beam else [main_m] * 5
    margins = [0, 0, 0, half_m, half_m]
    if aperture and main_m <= radiator.reactive_m * (1 + 2 * _PRECISION):
        beam_m = 0
    elif aperture:
        margins = [aperture.beam_radius_m(1 / strength, beam_m)] * 5
    faces = (max(beam_m * face + more, low) for face, more, low in zip(reach, margins, least, strict=True))
    return ComplianceDistance(main_m, *faces)


def _reach(antenna: Antenna, beam: Beam | None) -> list[float]:
    """The box's faces, for a main-beam distance of 1."""
    if beam is None or not isinstance(antenna.pattern, Pattern):
        return [1.0] * 5
    bearing, depression = np.meshgrid(
        _directions(antenna.pattern.horizontal, 180, 5),
        _directions(antenna.pattern.vertical, 90, 2),
        sparse=True,
    )
    radius = np.sqrt(beam.either_way_up.gain(bearing, depression))
    ahead, down = radius * np.cos(depression) * np.cos(bearing), radius * np.sin(depression)
    tilt = math.radians(antenna.tilt_deg)
    forward = ahead * math.cos(tilt) - down * math.sin(tilt)
    drop = ahead * math.sin(tilt) + down * math.cos(tilt)
    side = np.abs(radius * np.cos(depression) * np.sin(bearing))
    return [float(face.max()) for face in (forward, -forward, side, -drop, drop)]


def _directions(cut: Cut, widest_deg: float, step_deg: float) -> FloatArray:
    """Even steps, and finer ones across the main lobe however narrow it is."""
    lobe_deg = cut.peak_deg(widest_deg) + cut.beamwidth_deg(widest_deg) * np.linspace(-1.2, 1.2, 25)
    angle_deg = np.concatenate([np.arange(-widest_deg, widest_deg + 1, step_deg), lobe_deg])
    return np.asarray(np.radians(np.clip(angle_deg, -widest_deg, widest_deg)))

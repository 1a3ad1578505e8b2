"""A NEC-2 deck's fields in its own axes, and the highest of them at each distance from its wires."""

import math
from functools import lru_cache

import numpy as np

from handbook_core.assess.exposure.wire_fields import (
    WireFields,
    least_clearances,
    wire_clearance,
    wire_fields,
)
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.wire_model import WireModel
from handbook_core.solvers.moment_method import solve

# The distances from the wires at which the highest field is looked for are powers of this.
_DISTANCE_STEP = 1.04
_STEPS_BETWEEN_CHECKS = 10
_SAMPLES_AROUND = 1500
_LEAST_DIRECTIONS = 40
# A beam with the gain G fills 1/G of all directions, so this many samples fall in it.
_SAMPLES_IN_BEAM = 12
_MOST_DIRECTIONS = 50_000
_SEARCH_STARTS = 5
# As shares of the distance. The places that the last one gives are not computed.
_SEARCH_RADII = (0.2, 0.06, 0.02, 0)


class SolvedDeck:
    """A model's fields for 1 W, in its own axes. A new position or power needs no new solution."""

    def __init__(self, model: WireModel, frequency_hz: float) -> None:
        self.wires = model.wires
        self.solution = solve(model, frequency_hz)
        self.gain_dbi = self.solution.max_gain_dbi
        self.least_m = least_clearances(self.solution, self.wires)
        self.ends_m = np.array([(wire.start_m, wire.end_m) for wire in self.wires], dtype=float)
        self.low_m, self.high_m = self.ends_m.min(axis=(0, 1)), self.ends_m.max(axis=(0, 1))
        self.highest_current_a = max(float(np.abs(each).max()) for each in self.solution.currents_a)
        self._highest: dict[int, FloatArray] = {}

    def relative(self, fields: WireFields) -> FloatArray:
        """E²/Z₀ and Z₀H² as two rows, each a multiple of the far-field power density 1 m away."""
        densities = [
            fields.e_v_per_m**2 / FREE_SPACE_IMPEDANCE_OHM,
            fields.h_a_per_m**2 * FREE_SPACE_IMPEDANCE_OHM,
        ]
        return np.asarray(np.array(densities) * 4 * math.pi / 10 ** (self.gain_dbi / 10))

    def highest_beyond(self, distance_m: float) -> FloatArray:
        """The highest of ``relative`` at this distance from the wires or further."""
        first = math.floor(math.log(distance_m, _DISTANCE_STEP))
        # Between the wires of a large antenna, the field can rise again with distance.
        last = math.ceil(math.log(float(np.linalg.norm(self.high_m - self.low_m)), _DISTANCE_STEP))
        further = [step for step in range(first, last) if step % _STEPS_BETWEEN_CHECKS == 0]
        for step in {first, *further} - self._highest.keys():
            self._highest[step] = self._highest_at(_DISTANCE_STEP**step)
        return np.asarray(np.max([self._highest[step] for step in (first, *further)], axis=0))

    def _highest_at(self, distance_m: float) -> FloatArray:
        """Samples all round the wires, and then ever closer round the highest samples."""
        places, highest = np.vstack([self._surface(distance_m), self._beams(distance_m)]), np.zeros(2)
        for radius in _SEARCH_RADII:
            if self.solution.ground:
                places[:, 2] = np.maximum(places[:, 2], 0)
            clearance_m, _ = wire_clearance(self.wires, places, self.least_m)
            places = places[clearance_m >= min(distance_m / _DISTANCE_STEP, clearance_m.max())]
            levels = self.relative(wire_fields(self.solution, self.wires, places))
            highest = np.maximum(highest, levels.max(axis=1))
            best = places[np.unique(levels.argsort(axis=1)[:, -_SEARCH_STARTS:])]
            around = best[:, None] + radius * distance_m * _directions(_LEAST_DIRECTIONS)
            places = np.vstack([best, around.reshape(-1, 3)])
        return highest

    def _surface(self, distance_m: float) -> FloatArray:
        """Places at this distance from some part of the wires. Many are nearer to another part."""
        along = np.vstack(
            [
                np.linspace(start, end, 2 + int(4 * math.dist(start, end) / distance_m))
                for start, end in self.ends_m
            ]
        )
        _, apart = np.unique(np.floor(2 * along / distance_m), axis=0, return_index=True)
        # The ends of the wires have the strongest E.
        centres = np.vstack([along[apart], np.unique(self._outermost(_LEAST_DIRECTIONS), axis=0)])
        count = max(_SAMPLES_AROUND // len(centres), _LEAST_DIRECTIONS)
        return np.asarray((centres[:, None] + distance_m * _directions(count)).reshape(-1, 3))

    def _beams(self, distance_m: float) -> FloatArray:
        """Places at this distance outside the whole antenna, in so many directions that no beam is missed."""
        count = int(np.clip(_SAMPLES_IN_BEAM * 10 ** (self.gain_dbi / 10), 1, _MOST_DIRECTIONS))
        directions, starts = _directions(count), self._outermost(count)
        places = starts + distance_m * directions
        if not self.solution.ground:
            return places
        # The reflection can double a field, so a beam can be stronger further out, on the ground.
        lands = (places[:, 2] > 0) & (starts[:, 2] + 2 * distance_m * directions[:, 2] < 0)
        on_ground = starts[lands] - starts[lands, 2:] / directions[lands, 2:] * directions[lands]
        return np.vstack([places[places[:, 2] >= 0], on_ground])

    def _outermost(self, count: int) -> FloatArray:
        """For each of ``_directions(count)``, the end of a wire that is furthest that way."""
        corners = np.unique(self.ends_m.reshape(-1, 3), axis=0)
        parts = np.array_split(_directions(count), 1 + count // 1000)
        return np.vstack([corners[(part @ corners.T).argmax(axis=1)] for part in parts])


@lru_cache(maxsize=16)
def solved_deck(model: WireModel, frequency_hz: float) -> SolvedDeck:
    return SolvedDeck(model, frequency_hz)


def _directions(count: int) -> FloatArray:
    """Unit vectors that are spread evenly over a sphere, along a spiral."""
    index = np.arange(count)
    up, turn = 1 - (2 * index + 1) / count, index * math.pi * (3 - math.sqrt(5))
    level = np.sqrt(1 - up**2)
    return np.stack([level * np.cos(turn), level * np.sin(turn), up], axis=-1)

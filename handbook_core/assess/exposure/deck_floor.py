"""The floor under a deck that has no ground of its own. It may be metal, which changes the currents."""

from dataclasses import replace

import numpy as np

from handbook_core.assess.exposure.solved_deck import solved_deck
from handbook_core.assess.exposure.wire_fields import wire_clearance, wire_fields
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.site import Antenna, Site, deck_axes
from handbook_core.basics.wire_model import Wire, WireModel
from handbook_core.companions import k52

# Rounding must not put a wire that lies on a floor under it.
_ROUNDING_M = 1e-9


def floor_under(antenna: Antenna, site: Site, reach_m: float) -> float | None:
    """The highest floor under all the wires: the roof, the mast's base, or that of a point within reach.

    None if there is none, or if only points give one and another point within reach does not.
    """
    lowest_m = antenna.wires_m[..., 2].min() + _ROUNDING_M
    roof, mast_base_m = site.structures.roof, site.structures.mast_bases_m.get(antenna.name)
    built_m = [z for z in (roof.height_m if roof else None, mast_base_m) if z is not None and z <= lowest_m]
    wires = [Wire(tuple(start), tuple(end), _ROUNDING_M) for start, end in antenna.wires_m.tolist()]
    places_m = np.reshape([point.position_m for point in site.points], (-1, 3))
    clearances_m, _ = wire_clearance(wires, places_m, np.zeros(len(wires)))
    is_near = clearances_m <= reach_m + site.body_height_m
    floors_m = [point.floor_m for point, near in zip(site.points, is_near, strict=True) if near]
    if None in floors_m and not built_m:
        return None
    return max([*built_m, *(z for z in floors_m if z is not None and z <= lowest_m)], default=None)


class MetalFloor:
    """The deck solved over metal at that height. Its levels have the scale of the deck's own."""

    def __init__(self, antenna: Antenna, model: WireModel, floor_m: float, ground_reflection: float) -> None:
        # The solver refuses a wire that touches the metal along its side.
        highest_m = antenna.wires_m[..., 2].min() - 2 * max(wire.radius_m for wire in model.wires)
        x_m, y_m, z_m = antenna.position_m
        self._origin_m = np.array([x_m, y_m, min(floor_m, highest_m)])
        self._axes = deck_axes(antenna._replace(tilt_deg=0))
        ends_m = antenna._replace(position_m=(0, 0, z_m - self._origin_m[2]), azimuth_deg=0).wires_m
        wires = [
            replace(wire, start_m=tuple(start), end_m=tuple(end))
            for wire, (start, end) in zip(model.wires, ends_m.tolist(), strict=True)
        ]
        self.solved = solved_deck(replace(model, wires=wires, ground=True), antenna.frequency_hz)
        gain = 10 ** ((self.solved.gain_dbi - antenna.gain_dbi) / 10)
        self._scale = gain / float(k52.reflection_factor(ground_reflection))

    def levels(self, places: FloatArray) -> FloatArray:
        """At rows of x, y and z. It is 0 under the floor."""
        own = (places.T - self._origin_m) @ self._axes.T
        is_above = own[:, 2] >= -_ROUNDING_M
        own[:, 2] = np.maximum(own[:, 2], 0)
        levels = self.solved.relative(wire_fields(self.solved.solution, self.solved.wires, own))
        return np.asarray(self._scale * levels * is_above)

    def highest_beyond(self, distance_m: float) -> FloatArray:
        return self._scale * self.solved.highest_beyond(distance_m)

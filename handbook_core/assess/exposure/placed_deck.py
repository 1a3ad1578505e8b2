"""A NEC-2 deck, solved and placed in a site."""

import numpy as np
from numpy.typing import NDArray

from handbook_core.assess.exposure.deck_floor import MetalFloor, floor_under
from handbook_core.assess.exposure.near_bound import UNBOUNDED, image_factor
from handbook_core.assess.exposure.solved_deck import solved_deck
from handbook_core.assess.exposure.wire_fields import (
    SOLVER_ERROR,
    WireFields,
    unproven_reason,
    wire_fields,
)
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.deck import Deck, with_wire_lines
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.site import Antenna, Site, deck_axes
from handbook_core.basics.wire_model import WireModel
from handbook_core.companions.exposure import LimitSet
from handbook_core.k61.regions import TRANSITION_WAVELENGTHS


class PlacedDeck:
    """The deck's origin is at the antenna's position, and its y axis points along the antenna's azimuth."""

    def __init__(self, antenna: Antenna, deck: Deck, site: Site, needs_plane_wave: bool) -> None:
        self.has_ground = bool(deck.model.ground)
        if self.has_ground and antenna.tilt_deg:
            raise HandbookError(
                f"{antenna.name} cannot be tilted, because {deck.file.name} includes the ground. Set its "
                "tilt_deg to 0, and tilt the wires in the deck.",
                "tilt_deg",
            )
        try:
            self.solved = solved_deck(deck.model, antenna.frequency_hz)
        except HandbookError as error:
            problem = with_wire_lines(deck, str(error))
            raise HandbookError(f"{antenna.name}, {deck.file.name}: {problem}", "site") from error
        self.antenna = antenna._replace(gain_dbi=self.solved.gain_dbi)
        self.warnings = [with_wire_lines(deck, warning) for warning in self.solved.solution.warnings]
        self.ends_m = antenna.wires_m.reshape(-1, 3)
        self.centre_m = np.array(antenna.centre_m)
        self._reactive_m = TRANSITION_WAVELENGTHS * antenna.wavelength_m
        self._floor: MetalFloor | None = None
        self._reactive_factor, self.unknown_floor = 1.0, ""
        if site.ground_reflection and not self.has_ground:
            self._add_floor(site, deck.model)
        self._reactive_is_unproven = needs_plane_wave or bool(self.warnings or self.unknown_floor)

    def _add_floor(self, site: Site, model: WireModel) -> None:
        floor_m = floor_under(self.antenna, site, self._reactive_m)
        if floor_m is None:
            self.unknown_floor = (
                f"The deck of {self.antenna.name} has no ground, and the site does not say what is under its "
                "wires. Metal close under a wire can raise its current many times, so no place within three "
                "wavelengths can pass. Add the ground to the deck with a GN card. Or give the antenna's "
                "mast_base_m, the roof, or the floor_m of every point that is this near."
            )
            return
        try:
            self._floor = MetalFloor(self.antenna, model, floor_m, site.ground_reflection)
        except HandbookError:
            self.warnings.append(
                "The wires are too close to the floor under them to find how much it raises their currents. "
                "Add the ground to the deck with a GN card, and the wires' conductivity with an LD card."
            )
            return
        rise = max(self._floor.solved.highest_current_a / self.solved.highest_current_a, 1.0)
        self._reactive_factor = image_factor(site.ground_reflection) * rise**2

    def fields(self, places: FloatArray) -> tuple[WireFields, NDArray[np.bool_]]:
        """For 1 W, at rows of x, y and z; and which places are under the ground, where nothing is known."""
        own = (places.T - self.antenna.position_m) @ deck_axes(self.antenna).T
        # Rounding must not put a place that is on the ground under it.
        underground = (own[:, 2] < -1e-9) & self.has_ground
        if self.has_ground:
            own[:, 2] = np.maximum(own[:, 2], 0)
        return wire_fields(self.solved.solution, self.solved.wires, own), underground

    def levels(self, places: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """``SolvedDeck.relative`` as computed, its upper bound, and the distance from the wires."""
        fields, underground = self.fields(places)
        computed = self.solved.relative(fields) * ~underground
        over_metal, is_near = np.zeros_like(computed), fields.clearance_m <= self._reactive_m
        if self._floor and is_near.any():
            over_metal[:, is_near] = self._floor.levels(places[:, is_near])
        upper = self._upper(computed, over_metal, fields.clearance_m)
        return computed, np.where(fields.too_close | underground, UNBOUNDED, upper), fields.clearance_m

    def upper_beyond(self, distance_m: float) -> FloatArray:
        """The highest upper bound at this distance from the wires or further, above the deck's ground."""
        if distance_m < self.solved.least_m.max():
            return np.full(2, UNBOUNDED)
        is_near = distance_m <= self._reactive_m
        over_metal = self._floor.highest_beyond(distance_m) if self._floor and is_near else 0
        return self._upper(self.solved.highest_beyond(distance_m), over_metal, np.array(distance_m))

    def unproven_reason(self, limits: LimitSet, places: FloatArray) -> str:
        """Why these places cannot pass however weak the fields are, or an empty string."""
        fields, underground = self.fields(places)
        name = self.antenna.name
        if underground.any():
            return (
                f"A person here is partly or wholly under the ground of the deck of {name}, which is at z = "
                f"{self.antenna.position_m[2]:g} m. The solver gives no field there. Check position_m, and "
                "give the point's floor_m."
            )
        if self.warnings:
            return (
                f"The solver warns about the deck of {name}, so its fields may be wrong. {self.warnings[0]}"
            )
        return unproven_reason(limits, fields) or self.unknown_floor

    def _upper(
        self, computed: FloatArray, over_metal: FloatArray | float, clearance_m: FloatArray
    ) -> FloatArray:
        if self._reactive_is_unproven:
            near = np.array(UNBOUNDED)
        else:
            near = SOLVER_ERROR * np.maximum(computed * self._reactive_factor, over_metal)
        return np.where(clearance_m <= self._reactive_m, near, SOLVER_ERROR * computed)

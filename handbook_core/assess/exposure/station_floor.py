"""The verdict, the distance to keep and the maps for people who stand at one height near a station."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from handbook_core.assess.exposure import wire_fields as near
from handbook_core.assess.exposure.station_antennas import StationAntenna
from handbook_core.assess.exposure.station_designs import raised_wires
from handbook_core.assess.exposure.station_lengths import feet_rounded_up
from handbook_core.assess.exposure.station_radials import distance_over_limit
from handbook_core.assess.exposure.station_search import (
    BODY_HEIGHT_M,
    FloorSearch,
    Footprint,
    body_heights,
    columns,
)
from handbook_core.assess.exposure.wording import share_of_limit
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM, SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.verdict import Verdict
from handbook_core.basics.wire_model import MOMENT_METHOD, Wire
from handbook_core.companions.exposure import LimitSet
from handbook_core.k61.averaging import SPACE_AVERAGE
from handbook_core.k61.regions import TRANSITION_WAVELENGTHS
from handbook_core.solvers.moment_method import NearField, Solution, solve
from handbook_core.solvers.moment_method.solution import field_over_metal_floor
from handbook_core.solvers.points import magnitude

# The handbook's own figures for what a standing person can touch: up from the floor, and sideways or down.
HIGHEST_REACH_M, ARM_REACH_M = 2.5, 1.25
_MAP_CELLS_ACROSS, _MOST_MAP_HEIGHTS = 41, 9
_LEAST_MAP_BORDER_M = 4.0
_FLOOR_REFLECTS = (
    "A floor of concrete or metal reflects the field and makes it stronger. The margin is too small to "
    "cover that."
)


@cites(MOMENT_METHOD, SPACE_AVERAGE)
@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FloorExposure:
    """The exposure of people who stand at one height. Distances are horizontal, from the nearest wire.

    Attributes
    ----------
    floor_m : float
        The height of their feet, in metres.
    distance_m : float
        How near they can come, in metres.
    verdict : Verdict
        Pass, fail or inconclusive, for every place at that distance or further.
    reason : str
        The reason for the verdict, in words.
    keep_distance_m : float or None
        The distance that people must keep, in metres, rounded up to a multiple of 0.1 m. At this distance or
        further, the fields are within the limits even with the solver's error added, and no wire can be
        touched. None if the solver gives a warning about the model.
    exposure_ratio : float
        The highest computed exposure at ``distance_m`` or further, divided by the limit. It is proportional
        to the power, and 1 is the limit. Places within 0.2 m of a wire are not included in it, and can never
        pass.
    upper_ratio : float
        An upper estimate of the exposure ratio. The solver's error is added, and where it is not certain how
        a rule applies, the stricter interpretation is used. Upstairs, it also covers a floor that reflects as
        strongly as metal.
    place_m : tuple of float
        The (x, y, z) at which ``exposure_ratio`` occurs, in metres.
    e_v_per_m : float
        The rms electric field at ``place_m``, at the peak envelope power, in V/m.
    h_a_per_m : float
        The rms magnetic field at ``place_m``, at the peak envelope power, in A/m.
    map_x_m : array
        The x of the maps' columns, in metres.
    map_y_m : array
        The y of the maps' rows, in metres.
    map_v_per_m : array
        A map of the rms electric field at the peak envelope power, in V/m. Each cell has the highest value
        among five to nine heights on a standing body. The verdict comes from a finer search, and not from
        this grid.
    map_a_per_m : array
        The same for the magnetic field, in A/m.
    """

    floor_m: float
    distance_m: float
    verdict: Verdict
    reason: str
    keep_distance_m: float | None
    exposure_ratio: float
    upper_ratio: float
    place_m: tuple[float, float, float]
    e_v_per_m: float
    h_a_per_m: float
    map_x_m: FloatArray
    map_y_m: FloatArray
    map_v_per_m: FloatArray
    map_a_per_m: FloatArray

    def __repr__(self) -> str:
        return f"{self.verdict.capitalize()}. {self.reason}"

    @property
    def keep_distance_ft(self) -> float | None:
        """``keep_distance_m`` in feet, rounded up to a multiple of 0.1 ft."""
        return None if self.keep_distance_m is None else feet_rounded_up(self.keep_distance_m)


@dataclass(frozen=True)
class Transmission:
    """A solved antenna, with the limits and the duty that its fields are judged by."""

    solution: Solution
    antenna: StationAntenna
    limits: LimitSet
    duty: float
    on_other_soils: tuple[Solution, ...] = ()
    on_metal_floor: Solution | None = None
    """With z counted from the floor."""

    @property
    def wires(self) -> Sequence[Wire]:
        return self.antenna.model.wires

    @property
    def wavelength_m(self) -> float:
        return SPEED_OF_LIGHT_M_PER_S / self.solution.frequency_hz

    def fields(self, places_m: FloatArray) -> near.WireFields:
        return near.wire_fields(self.solution, self.wires, places_m)

    def shares(self, places_m: FloatArray) -> near.FieldShares:
        return self._shares_of(self.fields(places_m))

    def upper_at(self, floor_m: float, places_m: FloatArray) -> FloatArray:
        """The upper ratio in the worst of the surroundings that are possible."""
        fields = self.fields(places_m)

        def shares_in(field: NearField) -> near.FieldShares:
            electric, magnetic = map(magnitude, field)
            return self._shares_of(replace(fields, e_v_per_m=electric, h_a_per_m=magnetic))

        uppers = [self.upper_ratio(self._shares_of(fields))]
        # The allowance is for an unknown soil, so a soil that is computed needs none.
        uppers += [shares_in(each.field(places_m)).upper_ratio for each in self.on_other_soils]
        if floor_m:
            # A floor that reflects only a part of the field gives a ratio between those of none and of metal.
            first, *others = (
                shares_in(field_over_metal_floor(each, floor_m, places_m))
                for each in (self.solution, *self.on_other_soils)
            )
            uppers += [self.upper_ratio(first), *(each.upper_ratio for each in others)]
        if self.on_metal_floor:
            above_floor_m = np.maximum(places_m - (0, 0, floor_m), (-np.inf, -np.inf, 0))
            uppers.append(shares_in(self.on_metal_floor.field(above_floor_m)).upper_ratio)
        return np.asarray(np.max(uppers, axis=0))

    def _shares_of(self, fields: near.WireFields) -> near.FieldShares:
        """0 right beside a wire, where the field is huge at any power. The rule on touching covers that."""
        counts = fields.clearance_m >= near.LEAST_CLEARANCE_M
        counted = replace(fields, e_v_per_m=fields.e_v_per_m * counts, h_a_per_m=fields.h_a_per_m * counts)
        return near.field_shares(self.limits, counted, self.duty)

    def upper_ratio(self, shares: near.FieldShares) -> FloatArray:
        return np.asarray(shares.upper_ratio * 10 ** (self.antenna.allowance_db / 10))

    def radials_distance_m(self, floor_m: float) -> float:
        if not self.antenna.radials:
            return 0.0
        return distance_over_limit(
            self.antenna.model,
            self.antenna.radials,
            self.solution,
            floor_m,
            lambda fields: self.upper_ratio(self._shares_of(fields)),
        )

    def margin_reason(self, floor_m: float, place_m: FloatArray) -> str:
        shares = self.shares(place_m)
        if floor_m and replace(self, on_metal_floor=None).upper_at(0, place_m) <= 1:
            return _FLOOR_REFLECTS
        if shares.upper_ratio > 1:
            return near.margin_reason(self.limits, self.fields(place_m), self.duty)
        return f"The margin is too small. {self.antenna.allowance_reason}".strip()

    def compliant_beyond_m(self) -> float:
        """A distance at which the limits would be met even if every current and its image added in phase."""
        moment_a_m = max(
            np.dot([wire.length_m for wire in self.wires], [np.abs(each).max() for each in solved.currents_a])
            for solved in filter(None, (self.solution, *self.on_other_soils, self.on_metal_floor))
        )
        distances_m = np.geomspace(1, 1e6, 121)
        radians = 2 * math.pi * distances_m / self.wavelength_m
        magnetic = moment_a_m / (self.wavelength_m * distances_m) * (1 + 2 / radians)
        electric = FREE_SPACE_IMPEDANCE_OHM * magnetic * (1 + 2 / radians)
        bound = near.WireFields(self.solution.frequency_hz, electric, magnetic, distances_m, distances_m < 0)
        is_over = self.upper_ratio(near.field_shares(self.limits, bound, self.duty)) > 1
        return float(distances_m[min(is_over.sum(), len(distances_m) - 1)])


def assess_floor(transmission: Transmission, floor_m: float, distance_m: float) -> FloorExposure:
    footprint = Footprint(transmission.wires)
    if 0 < floor_m < footprint.low_m[2]:
        transmission = replace(transmission, on_metal_floor=_solved_on_floor(transmission, floor_m))
    least_m, why_not_nearer = _least_distance(transmission, footprint, floor_m, distance_m)
    # Under a high antenna, the strongest field on the floor can lie several heights away.
    beyond_m = 2 * max(distance_m, least_m) + 5 * max(footprint.high_m[2], floor_m + BODY_HEIGHT_M)
    reach_m = max(transmission.compliant_beyond_m(), beyond_m)
    search_for = partial(FloorSearch, transmission.wires, transmission.wavelength_m, floor_m, reach_m)
    search = search_for(partial(transmission.upper_at, floor_m))
    upper, doubtful_place = search.highest(distance_m)
    place, shares = doubtful_place, transmission.shares(doubtful_place)
    if floor_m or transmission.on_other_soils or shares.cautious_heating > shares.heating:
        # The upper ratio is then no multiple of the computed ratio, which may be highest elsewhere.
        _, place = search_for(lambda places_m: transmission.shares(places_m).ratio).highest(distance_m)
        shares = transmission.shares(place)
    ratio, fields = float(shares.ratio), transmission.fields(place)
    is_clear_everywhere = upper <= 1 and not distance_m and not least_m
    start_m = max(least_m, distance_m + 1e-6 if upper > 1 else 0)
    keep_m = 0.0 if is_clear_everywhere else search.distance_to_keep(start_m)

    where = "Upstairs" if floor_m else "On the ground"
    field = "electric" if shares.electric >= shares.magnetic else "magnetic"
    finding = f"{where}, the highest exposure is {share_of_limit(ratio)}, from the {field} field."
    keep = f"{keep_m:g} m ({feet_rounded_up(keep_m):g} ft)"
    advice = f"Keep people at least {keep} from the nearest wire, measured horizontally."
    if is_unreliable := bool(transmission.solution.warnings):
        advice = "The solver warns about this model, so its fields may be wrong, and no distance is given."
    doubt = why_not_nearer or (
        transmission.margin_reason(floor_m, doubtful_place) if ratio <= 1 < upper else ""
    )
    if ratio > 1:
        verdict, sentences = Verdict.FAIL, [finding, why_not_nearer, advice]
    elif doubt or is_unreliable:
        verdict, sentences = Verdict.INCONCLUSIVE, [finding, doubt, advice]
    else:
        verdict, sentences = Verdict.PASS, [finding]

    border_m = 1.3 * max(keep_m, distance_m, footprint.distance(place[None, :2])[0], _LEAST_MAP_BORDER_M)
    x_m, y_m = _map_axes(footprint, border_m)
    plan_m = np.stack(np.meshgrid(x_m, y_m), axis=-1)
    count = min(len(body_heights(floor_m, transmission.wavelength_m)), _MOST_MAP_HEIGHTS)
    mapped = transmission.solution.field(columns(plan_m, floor_m + np.linspace(0, BODY_HEIGHT_M, count)))
    return FloorExposure(
        floor_m=floor_m,
        distance_m=distance_m,
        verdict=verdict,
        reason=" ".join(filter(None, sentences)),
        keep_distance_m=None if is_unreliable else keep_m,
        exposure_ratio=ratio,
        upper_ratio=upper,
        place_m=(float(place[0]), float(place[1]), float(place[2])),
        e_v_per_m=float(fields.e_v_per_m),
        h_a_per_m=float(fields.h_a_per_m),
        map_x_m=x_m,
        map_y_m=y_m,
        map_v_per_m=magnitude(mapped.e_v_per_m).max(axis=-1),
        map_a_per_m=magnitude(mapped.h_a_per_m).max(axis=-1),
    )


def _solved_on_floor(transmission: Transmission, floor_m: float) -> Solution:
    """Metal close under the wires can raise their currents many times for the same power."""
    # The solver refuses a wire that touches the metal along its side.
    highest_m = min(min(wire.start_m[2], wire.end_m[2]) - 2 * wire.radius_m for wire in transmission.wires)
    wires = raised_wires(transmission.wires, -min(floor_m, highest_m))
    model = replace(transmission.antenna.model, wires=wires, ground=True)
    return solve(model, transmission.solution.frequency_hz, transmission.solution.power_w)


def _least_distance(
    transmission: Transmission, footprint: Footprint, floor_m: float, distance_m: float
) -> tuple[float, str]:
    """The distance within which no field is weak enough to pass, and why, if a person can be within it."""
    lowest_m, highest_m = footprint.ends_m[..., 2].min(axis=1), footprint.ends_m[..., 2].max(axis=1)
    radii_m = np.array([wire.radius_m for wire in transmission.wires])
    gaps_m = np.maximum(np.maximum(lowest_m - floor_m - BODY_HEIGHT_M, floor_m - highest_m), 0)

    def clearing(clearance_m: float | FloatArray) -> float:
        return float(np.sqrt(np.maximum((clearance_m + radii_m) ** 2 - gaps_m**2, 0)).max())

    can_touch = (lowest_m - radii_m < floor_m + HIGHEST_REACH_M) & (highest_m > floor_m - ARM_REACH_M)
    limits, frequency_hz = transmission.limits, transmission.solution.frequency_hz
    rules = [
        (
            ARM_REACH_M * can_touch.any(),
            "A person may be able to touch the antenna. That can cause a burn even at low power, and the "
            "limits on fields do not cover it.",
        ),
        (
            clearing(near.least_clearances(transmission.solution, transmission.wires)),
            "A person can be nearer to a wire than half the length of one of its segments, where the "
            "computed field can be too low. Give the deck's wires more segments.",
        ),
        (
            transmission.radials_distance_m(floor_m),
            "A person may stand on a radial or close to it, where the field can be much stronger than that "
            "figure and may be over the limit. With more radials, each has a weaker field.",
        ),
    ]
    if near.needs_plane_wave(limits, frequency_hz):
        reach_m = TRANSITION_WAVELENGTHS * transmission.wavelength_m
        rules.append((clearing(reach_m), near.plane_wave_reason(limits, frequency_hz)))
    broken = (reason for least_m, reason in rules if distance_m < least_m)
    return max(least_m for least_m, _ in rules), next(broken, "")


def _map_axes(footprint: Footprint, border_m: float) -> tuple[FloatArray, FloatArray]:
    """Square cells, with one at the middle of the antenna. The map is at least half as deep as it is wide."""
    middle_m, half_m = (footprint.low_m + footprint.high_m) / 2, (footprint.high_m - footprint.low_m) / 2
    half_m = half_m[:2] + border_m
    step_m = half_m.max() / (_MAP_CELLS_ACROSS // 2)
    x_cells, y_cells = np.ceil(np.maximum(half_m, half_m.max() / 2) / step_m - 1e-9)
    return (
        middle_m[0] + step_m * np.arange(-x_cells, x_cells + 1),
        middle_m[1] + step_m * np.arange(-y_cells, y_cells + 1),
    )

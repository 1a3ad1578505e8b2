"""Is my station safe? The verdict on one wire antenna, for people on the ground and upstairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from handbook_core.assess.exposure.station_antennas import StationAntenna
from handbook_core.assess.exposure.station_floor import (
    ARM_REACH_M,
    HIGHEST_REACH_M,
    FloorExposure,
    Transmission,
    assess_floor,
)
from handbook_core.assess.exposure.station_lengths import metres_and_feet
from handbook_core.assess.exposure.station_search import BODY_HEIGHT_M
from handbook_core.assess.exposure.station_tables import MODE_FACTORS, MODES, SOIL_SPREAD_DB
from handbook_core.basics.checks import non_negative, one_of, positive, single, within
from handbook_core.basics.citations import Citation, cites
from handbook_core.basics.deck import with_wire_lines
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.basics.summary import Summary
from handbook_core.basics.verdict import SEVERITY, Verdict
from handbook_core.basics.wire_model import MOMENT_METHOD, Earth
from handbook_core.companions.exposure import LimitSet, limit_set, total_exposure
from handbook_core.k61.averaging import SPACE_AVERAGE, TIME_AVERAGE
from handbook_core.solvers.moment_method import Solution, solve

_FURTHEST_M = 10_000
# Under this, the losses that a model states lower its exposure by more than the solver's error.
_DOUBTFUL_EFFICIENCY = 0.8
_ASSUMPTIONS = (
    f"A person is {metres_and_feet(BODY_HEIGHT_M)} tall, and can reach {metres_and_feet(HIGHEST_REACH_M)} up "
    f"and {metres_and_feet(ARM_REACH_M)} sideways. The limit is applied to the most exposed part of the "
    "body.",
    "The ground is flat, and only this antenna transmits. The feed cable does not radiate. Walls, masts, "
    "fences and house wiring are not modelled: near such metal, the field can be stronger.",
)
_UPSTAIRS = (
    "The floor upstairs may reflect the field as well as metal does, and a pass allows for that. If "
    "the whole antenna is higher than that floor, a pass also allows for metal under the antenna. "
    "If the antenna stands on a flat roof, assess that roof as the ground."
)


@cites(MOMENT_METHOD, TIME_AVERAGE, SPACE_AVERAGE)
@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StationAssessment:
    """The verdict on a station and the exposure on each floor, as `assess_station` returns them.

    Attributes
    ----------
    antenna : StationAntenna
        The antenna that was assessed.
    solution : moment_method.Solution
        The antenna's currents at the peak envelope power, from which you can compute the field anywhere.
    limits : LimitSet
        The set of limits that the station was compared with.
    mode_factor : float
        The mean power during a transmission, divided by the peak envelope power.
    on_air_share : float
        The fraction of the averaging time that is spent transmitting, from 0 to 1.
    allowed_v_per_m : float
        The highest rms electric field, at the peak envelope power, that meets the limits with this
        ``mode_factor`` and ``on_air_share``, in V/m.
    allowed_a_per_m : float
        The same for the magnetic field, in A/m.
    ground : FloorExposure
        The exposure of people who stand on the ground.
    upstairs : FloorExposure or None
        The exposure of people upstairs. None if no height was given.
    warnings : tuple of str
        What to check before you trust the result.
    """

    antenna: StationAntenna
    solution: Solution
    limits: LimitSet
    mode_factor: float
    on_air_share: float
    allowed_v_per_m: float
    allowed_a_per_m: float
    ground: FloorExposure
    upstairs: FloorExposure | None
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.verdict.capitalize()}. {self.summary}"

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(str(self), self.warnings, self.sources, assumptions=self.assumptions)

    @property
    def floors(self) -> tuple[FloorExposure, ...]:
        """The ground, and then the floor upstairs if there is one."""
        return (self.ground, self.upstairs) if self.upstairs else (self.ground,)

    @property
    def verdict(self) -> Verdict:
        """The worst of the floors' verdicts."""
        return Verdict.worst(floor.verdict for floor in self.floors)

    @property
    def scope(self) -> str:
        """Words that say which people the verdict is about, such as "for people on the ground"."""
        deciding = [floor for floor in self.floors if floor.verdict is self.verdict]
        return "for people " + " and ".join(
            "upstairs" if each.floor_m else "on the ground" for each in deciding
        )

    @property
    def summary(self) -> str:
        """The reason for each floor's verdict, with the worst first."""
        floors = sorted(self.floors, key=lambda floor: -SEVERITY[floor.verdict])
        return " ".join(floor.reason for floor in floors)

    @property
    def feed_voltage_v(self) -> float:
        """The peak voltage across the first feed, in volts, if all the peak envelope power goes into it.

        For the small loop of `station_antenna`, this is the voltage across the tuning capacitor.
        """
        impedance = self.solution.impedances_ohm[0]
        return abs(impedance) * math.sqrt(2 * self.solution.power_w / abs(impedance.real))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The assumptions that the result is based on."""
        own = (self.antenna.allowance_reason, *self.antenna.assumptions)
        return tuple(filter(None, (*own, *_ASSUMPTIONS, _UPSTAIRS if self.upstairs else "")))

    @property
    def sources(self) -> tuple[Citation, ...]:
        """Where the limits, the method and the constants come from."""
        modes = (MODE_FACTORS,) if self.mode_factor in [mode.factor for mode in MODES.values()] else ()
        return (*self.limits.sources, MOMENT_METHOD, TIME_AVERAGE, *modes, *self.antenna.sources)


@cites(MOMENT_METHOD, TIME_AVERAGE, SPACE_AVERAGE, MODE_FACTORS)
def assess_station(
    antenna: StationAntenna,
    power_w: float,
    *,
    mode: str | float = "carrier",
    on_air_share: float = 1.0,
    limits: str = DEFAULT_LIMITS,
    distance_m: float = 0.0,
    upstairs_height_m: float | None = None,
    upstairs_distance_m: float = 0.0,
) -> StationAssessment:
    """Compare the fields E and H with their limits wherever a person can stand near a wire antenna.

    The search covers every direction and the whole height of a body. The station fails if a computed field is
    over its limit. It passes only if three conditions are met: both fields stay within their limits when 1 dB
    is added for the solver's error, no wire can be touched, and the solver gives no warning. Otherwise it is
    inconclusive.

    Parameters
    ----------
    antenna : StationAntenna
        As `station_antenna` or `station_antenna_from_deck` gives it.
    power_w : float
        The peak envelope power into the antenna, in watts, above 0.
    mode : str or float, optional
        The mode of transmission: ``"carrier"`` (also for FM, radioteletype and digital modes), ``"ssb"``
        (single sideband), ``"ssb-processed"`` (with a speech processor) or ``"cw"`` (Morse code). For any
        other mode, give its mean power divided by its peak envelope power, above 0 and up to 1.
    on_air_share : float, optional
        The greatest fraction of any 6 minutes that is spent transmitting, above 0 and up to 1. Under the
        FCC's limits for the public, the period is 30 minutes.
    limits : str, optional
        One of ``companions.exposure.limit_set_names(partial=True)``. The default is ``"icnirp-1998-public"``.
    distance_m : float, optional
        How near a person on the ground can come, in metres, from 0 to 10 000. It is measured along the ground
        from the nearest point under a wire, so 0 means that a person can stand under the antenna.
    upstairs_height_m : float, optional
        The height of an upper floor or a balcony in metres, above 0. By default only the ground is assessed.
    upstairs_distance_m : float, optional
        The same as ``distance_m``, for a person on the upper floor.

    Returns
    -------
    StationAssessment
        The verdict. For each floor it gives the highest exposure, the distance that people must keep from the
        antenna, and maps of the fields.

    Examples
    --------
    >>> from handbook_core.assess import station_antenna
    >>> dipole = station_antenna("dipole", 7.3e6, height_m=10, soil="average")
    >>> station = assess_station(dipole, power_w=100, mode="cw", on_air_share=0.5)
    >>> station.verdict.value, station.ground.keep_distance_m
    ('pass', 0.0)
    """
    if not isinstance(antenna, StationAntenna):
        raise HandbookError(
            "antenna must be a StationAntenna; get one from station_antenna or station_antenna_from_deck.",
            "antenna",
        )
    if antenna.model.ground is False:
        raise HandbookError("The antenna is in free space; give its model a ground to stand on.", "antenna")
    chosen = limit_set(limits)
    frequency_hz = single("frequency_hz", chosen.covered(antenna.frequency_hz))
    factor = MODES[one_of("mode", mode, MODES)].factor if isinstance(mode, str) else _share("mode", mode)
    share = _share("on_air_share", on_air_share)
    floors = [(0.0, _distance("distance_m", distance_m))]
    if upstairs_height_m is not None:
        height_m = _distance("upstairs_height_m", positive("upstairs_height_m", upstairs_height_m))
        floors.append((height_m, _distance("upstairs_distance_m", upstairs_distance_m)))
    elif upstairs_distance_m:
        raise HandbookError("upstairs_distance_m needs upstairs_height_m; give both.", "upstairs_height_m")
    single("allowance_db", non_negative("allowance_db", antenna.allowance_db))
    try:
        solution, *on_other_soils = (
            solve(replace(antenna.model, ground=ground), frequency_hz, power_w)
            for ground in (antenna.model.ground, *antenna.other_soils)
        )
    except HandbookError as error:
        raise HandbookError(_with_lines(antenna, str(error)), error.argument) from error
    transmission = Transmission(solution, antenna, chosen, factor * share, tuple(on_other_soils))
    ground, *upstairs = (assess_floor(transmission, *floor) for floor in floors)
    allowed_v_per_m, allowed_a_per_m = _allowed_fields(chosen, frequency_hz, factor * share)
    return StationAssessment(
        antenna=antenna,
        solution=solution,
        limits=chosen,
        mode_factor=factor,
        on_air_share=share,
        allowed_v_per_m=allowed_v_per_m,
        allowed_a_per_m=allowed_a_per_m,
        ground=ground,
        upstairs=upstairs[0] if upstairs else None,
        warnings=tuple(_warnings(antenna, solution, chosen, [ground, *upstairs])),
    )


def _with_lines(antenna: StationAntenna, message: str) -> str:
    return with_wire_lines(antenna.deck, message) if antenna.deck else message


def _share(name: str, value: float) -> float:
    return single(name, within(name, positive(name, value), 0, 1))


def _distance(name: str, value: object) -> float:
    return single(name, within(name, non_negative(name, value), 0, _FURTHEST_M, "m"))


def _allowed_fields(limits: LimitSet, frequency_hz: float, duty: float) -> tuple[float, float]:
    unit = np.eye(2)
    ratios = total_exposure(
        limits, frequency_hz, electric_v_per_m=unit[0], magnetic_a_per_m=unit[1], duty=duty
    )
    electric, magnetic = np.asarray(ratios.ratio) ** -0.5
    return float(electric), float(magnetic)


def _warnings(
    antenna: StationAntenna, solution: Solution, limits: LimitSet, floors: list[FloorExposure]
) -> Iterator[str]:
    yield from (_with_lines(antenna, warning) for warning in solution.warnings)
    yield from antenna.warnings
    yield from limits.grade_notes(solution.frequency_hz)
    if solution.efficiency < _DOUBTFUL_EFFICIENCY:
        yield (
            f"The wires and loads of this model turn {100 * (1 - solution.efficiency):.0f} % of the power "
            "into heat. If the real losses are smaller, the fields are stronger than computed here."
        )
    highest = max((floor.upper_ratio for floor in floors if floor.verdict is Verdict.PASS), default=0)
    if (
        isinstance(solution.ground, Earth)
        and not antenna.other_soils
        and highest * 10 ** ((SOIL_SPREAD_DB - antenna.allowance_db) / 10) > 1
    ):
        yield (
            "The margin is small enough for the soil to decide the result. If you are not sure of your soil, "
            "assess the station with the soil set to unknown."
        )

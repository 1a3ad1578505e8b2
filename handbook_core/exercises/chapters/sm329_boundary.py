"""Exercises on the boundary of the spurious domain."""

from random import Random

from handbook_core import sm329
from handbook_core.calculators import Step
from handbook_core.calculators._text import hertz
from handbook_core.calculators.sm329._working import boundary_step
from handbook_core.exercises.chapters._sm329 import asked_in
from handbook_core.exercises.problem import Problem, Slip
from handbook_core.sm329.limits.boundary import NORMAL_FACTOR, WIDEBAND_FACTOR

_RULE = (
    f"If B is below the lower threshold, the boundary is {NORMAL_FACTOR} × that threshold. If B is above the "
    f"upper threshold, the boundary is that threshold + {WIDEBAND_FACTOR} × B. Otherwise the boundary is "
    f"{NORMAL_FACTOR} × B."
)


def _boundary_problem(title: str, story: str, transmitter: sm329.Transmitter, slip: Slip) -> Problem:
    emission = (transmitter.fundamental_hz, transmitter.necessary_bandwidth_hz or 0)
    lower_hz, upper_hz = sm329.boundary_thresholds(*emission)
    exception = ""
    if transmitter.fixed_satellite:
        own_upper_hz = sm329.boundary_thresholds(*emission, fixed_satellite=True)[1]
        exception = f", or {hertz(own_upper_hz)} for the fixed-satellite service"
    offset_hz = transmitter.spurious_offset_hz or 0
    solution = [boundary_step(transmitter)]
    if offset_hz >= 1e9:
        solution.append(Step("In megahertz", f"{hertz(offset_hz)} = {offset_hz / 1e6:g} MHz"))
    problem = Problem(
        title=title,
        question=f"{story} At that frequency, the lower threshold is {hertz(lower_hz)} and the upper "
        f"threshold is {hertz(upper_hz)}{exception}. {_RULE} How far from the centre does the "
        "spurious domain begin?",
        answer=offset_hz,
        unit="Hz",
        solution=solution,
        slips=[slip],
    )
    return asked_in("kHz" if problem.answer < 1e6 else "MHz", problem)


def narrowband_telemetry(rng: Random) -> Problem:
    centre_hz, width_hz = rng.choice([169e6, 458e6, 1.43e9]), rng.choice([4e3, 8.5e3, 11e3, 16e3])
    return _boundary_problem(
        "The telemetry link",
        f"A telemetry transmitter at {hertz(centre_hz)} has a necessary bandwidth B of {hertz(width_hz)}.",
        sm329.Transmitter("A", "general", 1, centre_hz, width_hz),
        Slip(
            NORMAL_FACTOR * width_hz,
            "That is 250 % of the bandwidth. First compare the bandwidth with the lower threshold.",
        ),
    )


def wide_backhaul(rng: Random) -> Problem:
    centre_hz, width_hz = rng.choice([73.5e9, 83.5e9]), rng.choice([750e6, 1e9, 1.5e9, 2e9])
    return _boundary_problem(
        "The millimetre-wave link",
        f"A link at {hertz(centre_hz)} has a necessary bandwidth B of {hertz(width_hz)}.",
        sm329.Transmitter("A", "fixed", 1, centre_hz, width_hz),
        Slip(
            NORMAL_FACTOR * width_hz,
            "That is 250 % of the bandwidth, but this signal is wider than the upper threshold.",
        ),
    )


def satellite_uplink(rng: Random) -> Problem:
    centre_hz, width_hz = rng.choice([6.2e9, 6.4e9, 8.15e9]), rng.randrange(150, 331, 30) * 1e6
    return _boundary_problem(
        "The satellite earth station",
        "An earth station of the fixed-satellite service transmits a necessary bandwidth B of "
        f"{hertz(width_hz)} at {hertz(centre_hz)}.",
        sm329.Transmitter("A", "fixed-earth-station", 1, centre_hz, width_hz, fixed_satellite=True),
        Slip(
            sm329.spurious_boundary(centre_hz, width_hz),
            "You used the general upper threshold. Use the one for the fixed-satellite service.",
        ),
    )


EXERCISES = (narrowband_telemetry, wide_backhaul, satellite_uplink)

"""Exercises on the exposure limits, their sums and K.52's first estimate."""

import math
from random import Random

import numpy as np

from handbook_core import k61
from handbook_core.calculators import Step
from handbook_core.companions import exposure, k52
from handbook_core.exercises.problem import Problem, Slip

_PUBLIC = "icnirp-1998-public"


def fence_on_the_roof(rng: Random) -> Problem:
    power_w, gain_dbi = rng.randrange(20, 121, 10), rng.randrange(14, 19)
    frequency_mhz = rng.choice([780, 940, 1840])
    eirp_w = power_w * 10 ** (gain_dbi / 10)
    public, workers = (
        exposure.limit_set(_PUBLIC, tier).level("S", frequency_mhz * 1e6)
        for tier in ("public", "occupational")
    )
    distance_m = k52.compliance_distance(eirp_w, public)
    return Problem(
        title="The fence on the roof",
        question=f"A panel of {gain_dbi} dBi is fed {power_w} W at {frequency_mhz} MHz. By the far-field "
        "formula in free space, how far along the beam does ICNIRP 1998 keep the public?",
        answer=distance_m,
        unit="m",
        solution=[
            Step("e.i.r.p.", f"{power_w} × 10^({gain_dbi}/10) = {eirp_w:.4g} W"),
            Step("Limit", f"S = {frequency_mhz}/200 = {public:g} W/m²"),
            Step("Distance", f"R = √({eirp_w:.4g} / (4π × {public:g})) = {distance_m:.3g} m"),
        ],
        slips=[
            Slip(k52.compliance_distance(eirp_w, workers), "That is the distance for trained workers."),
            Slip(k52.compliance_distance(power_w * gain_dbi, public), "Turn the dBi into a ratio first."),
        ],
    )


def shared_tower(rng: Random) -> Problem:
    radio, mobile = rng.randrange(10, 21), rng.randrange(15, 31)
    frequencies, fields = np.array([98e6, 2.1e9]), np.array([radio, mobile], dtype=float)
    low, high = levels = exposure.limit_set(_PUBLIC).level("E", frequencies)
    ratio = float(exposure.total_exposure(_PUBLIC, frequencies, electric_v_per_m=fields).ratio)
    return Problem(
        title="The shared tower",
        question=f"A balcony gets {radio} V/m at 98 MHz and {mobile} V/m at 2.1 GHz. What percentage of "
        "ICNIRP 1998's public limit is that, counted in power?",
        answer=100 * ratio,
        unit="%",
        solution=[
            Step("Sum", f"({radio}/{low:g})² + ({mobile}/{high:g})² = {ratio:.3g}, or {100 * ratio:.3g} %")
        ],
        slips=[
            Slip(100 * float(np.sum(fields / levels)), "Above 10 MHz it is the squares that add."),
            Slip(100 * math.sqrt(ratio), "That is ρ, a ratio of fields. Square it."),
        ],
    )


def room_for_a_second_station(rng: Random) -> Problem:
    present = rng.randrange(35, 66)
    level = exposure.limit_set(_PUBLIC).level("E", 900e3)
    used = exposure.total_exposure(_PUBLIC, 700e3, electric_v_per_m=present)
    room = level * (1 - float(used.stimulation))
    return Problem(
        title="A second medium-wave station",
        question=f"A station on 700 kHz puts {present} V/m on a footpath. A second is planned on 900 kHz. "
        "What electric field may it add there under ICNIRP 1998's public limits?",
        answer=room,
        unit="V/m",
        solution=[
            Step("Rule", f"Up to 10 MHz fields add linearly for stimulation: (E₁ + E₂)/{level:g} ≤ 1"),
            Step("Room left", f"{level:g} − {present} = {room:g} V/m; heating would allow more"),
        ],
        slips=[
            Slip(math.sqrt(level**2 - present**2), "You added squares. Nerves respond to the summed peaks.")
        ],
    )


def thermometer_in_a_phantom(rng: Random) -> Problem:
    rise_mk, seconds, capacity = rng.randrange(8, 25), rng.choice([20, 30, 40]), 3500.0
    sar = k61.sar_from_heating(rise_mk / 1000 / seconds, capacity)
    return Problem(
        title="A thermometer in a phantom",
        question=f"A gel with a heat capacity of {capacity:g} J/(kg·K) warms by {rise_mk / 1000:g} K in "
        f"the first {seconds} s of exposure. What is the SAR there?",
        answer=sar,
        unit="W/kg",
        solution=[Step("SAR", f"c × dT/dt = {capacity:g} × {rise_mk / 1000:g} / {seconds} = {sar:.3g} W/kg")],
        slips=[Slip(sar * seconds, "That is SA, in J/kg. Divide by the time.")],
    )


EXERCISES = (fence_on_the_roof, shared_tower, room_for_a_second_station, thermometer_in_a_phantom)

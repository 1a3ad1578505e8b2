"""Exercises on sweeping a parameter, comparing two rules and checking a batch."""

from random import Random

import numpy as np

from handbook_core import sm329
from handbook_core.basics import convert, format_quantity
from handbook_core.calculators import Step
from handbook_core.exercises.problem import STRICTER_OPTION, Problem, Slip

_CARRIER_HZ = 150e6


def _limit_dbm(category: str, service: str, power_w: float, frequency_hz: float) -> float:
    radio = sm329.Transmitter(category, service, power_w, _CARRIER_HZ, 16e3)
    level_dbm = sm329.spurious_mask(radio).at(frequency_hz).level
    assert level_dbm is not None  # every harmonic asked about lies in Table 1's range
    return level_dbm


def _dbm(level: float) -> str:
    return format_quantity(level, "dBm")


def larger_amplifier(rng: Random) -> Problem:
    low_w, high_w = rng.choice([10, 25, 50, 100]), rng.choice([1000, 2000, 5000])
    powers_dbm = convert([low_w, high_w], "W", "dBm")
    low_db, high_db = powers_dbm - [_limit_dbm("A", "general", w, 2 * _CARRIER_HZ) for w in (low_w, high_w)]
    return Problem(
        title="A larger amplifier",
        question=f"The power P of a transmitter on 150 MHz is raised from {low_w} W to {high_w} W. "
        "Category A requires an attenuation of 43 + 10 log P dB, with P in watts, but never more than 70 dB. "
        "How much more attenuation does the second harmonic need?",
        answer=float(high_db - low_db),
        unit="dB",
        solution=[
            Step(f"At {low_w} W", f"43 + 10·log({low_w}) = {low_db:.2f} dB"),
            Step(f"At {high_w} W", f"43 + 10·log({high_w}) is over {high_db:g}, so use {high_db:g} dB"),
            Step("Difference", f"{high_db:g} − {low_db:.2f} = {high_db - low_db:.2f} dB"),
        ],
        slips=[Slip(float(powers_dbm[1] - powers_dbm[0]), STRICTER_OPTION)],
    )


def second_market(rng: Random) -> Problem:
    power_w, margin_db, order = rng.choice([5, 10, 25]), rng.randrange(3, 13), rng.choice([2, 3, 7, 8])
    a_dbm, b_dbm = (_limit_dbm(category, "land-mobile", power_w, order * _CARRIER_HZ) for category in "AB")
    level_dbm = a_dbm - margin_db
    return Problem(
        title="A second market",
        question=f"A land mobile radio sends {power_w} W on 150 MHz. Harmonic {order} is {margin_db} dB "
        "under Category A's limit of −13 dBm. Category B allows −36 dBm up to 1 GHz and −30 dBm above it. "
        "By how much must the harmonic fall to meet Category B?",
        answer=level_dbm - b_dbm,
        unit="dB",
        solution=[
            Step("The harmonic", f"{_dbm(a_dbm)} − {margin_db} dB = {_dbm(level_dbm)}"),
            Step(f"Category B at {order * 150} MHz", _dbm(b_dbm)),
            Step("Excess", f"{_dbm(level_dbm)} − ({_dbm(b_dbm)}) = {level_dbm - b_dbm:g} dB"),
        ],
        slips=[Slip(a_dbm - b_dbm, "That is the difference between the limits. Subtract the margin.")],
    )


def worst_of_a_batch(rng: Random) -> Problem:
    loss_db = rng.choice([20, 30, 40])
    readings_dbm = np.array(rng.sample(range(-24, -8), 4), dtype=float) - loss_db
    limit_dbm = _limit_dbm("A", "general", 5, 2 * _CARRIER_HZ)
    margins_db = limit_dbm - (readings_dbm + loss_db)
    level, margin = _dbm(readings_dbm.max() + loss_db), format_quantity(margins_db.min(), "dB")
    return Problem(
        title="The worst of four radios",
        question=f"Four 5 W radios on 150 MHz are measured through a {loss_db} dB attenuator. Their second "
        f"harmonics read {', '.join(map(_dbm, readings_dbm[:-1]))} and {_dbm(readings_dbm[-1])}. "
        f"The limit at a radio's output is {_dbm(limit_dbm)}. "
        "What is the worst margin? It is negative if the level is over the limit.",
        answer=float(margins_db.min()),
        unit="dB",
        solution=[
            Step("Highest level", f"{_dbm(readings_dbm.max())} + {loss_db} dB = {level}"),
            Step("Margin", f"{_dbm(limit_dbm)} − ({level}) = {margin}"),
        ],
        slips=[
            Slip(float(margins_db.min()) + loss_db, "Add the attenuator's loss to each reading."),
            Slip(float(margins_db.max()), "That is the best radio. The worst has the highest reading."),
        ],
    )


EXERCISES = (larger_amplifier, second_market, worst_of_a_batch)

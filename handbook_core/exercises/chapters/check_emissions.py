"""Exercises on checking a measurement."""

import math
from random import Random

import numpy as np

from handbook_core import sm329
from handbook_core.assess.emissions import check_emissions
from handbook_core.assess.emissions.samples import CARRIER_HZ
from handbook_core.basics.correction import Correction
from handbook_core.basics.trace import Trace
from handbook_core.calculators import Step
from handbook_core.exercises.problem import TEN_LOG_FOR_TWENTY, Problem, Slip


def _signed(decibels: float) -> str:
    return f"{round(decibels, 2):g}".replace("-", "−")


def harmonic_behind_a_pad(rng: Random) -> Problem:
    reading, pad_db, cable_db = rng.randrange(-58, -49), rng.choice([30, 40]), rng.randrange(8, 25) / 10
    radio = sm329.Transmitter("A", "general", 5, CARRIER_HZ, 16e3)
    path = Correction(CARRIER_HZ * np.array([1.0, 3.0]), np.full(2, -pad_db - cable_db))
    harmonic = Trace(np.full(1, 2 * CARRIER_HZ), np.full(1, float(reading)), "dBm")
    found = check_emissions(harmonic, radio, path, discrete=True).emissions[0]
    return Problem(
        title="A harmonic measured through an attenuator",
        question=f"A radio's second harmonic reads {_signed(reading)} dBm through an attenuator and a cable. "
        f"The attenuator's data sheet gives its loss as −{pad_db} dB. The cable loses {cable_db:g} dB. "
        f"The limit at the radio's output is {_signed(found.limit)} dBm. "
        "What is the margin? It is negative if the level is over the limit.",
        answer=found.margin_db,
        unit="dB",
        solution=[
            Step(
                "At the feeder", f"{_signed(reading)} + {pad_db} + {cable_db:g} = {_signed(found.level)} dBm"
            ),
            Step(
                "Margin", f"{_signed(found.limit)} − ({_signed(found.level)}) = {_signed(found.margin_db)} dB"
            ),
        ],
        slips=[
            Slip(
                found.margin_db + 2 * pad_db,
                "An attenuator is a loss with either sign. Add it to the reading.",
            ),
            Slip(found.margin_db + cable_db, "The cable loses power too."),
            Slip(
                found.limit - reading, "That is the margin at the analyser. The limit applies at the feeder."
            ),
        ],
    )


def noise_in_a_narrow_filter(rng: Random) -> Problem:
    reading, rbw_khz = rng.randrange(-45, -24), rng.choice([1, 3, 10, 30])
    reference_hz = sm329.reference_bandwidth(450e6)
    level, in_voltage = (
        sm329.level_in_reference_bandwidth(float(reading), rbw_khz * 1e3, reference_hz, kind)
        for kind in ("noise", "impulsive")
    )
    ratio = f"{reference_hz / 1e3:g}/{rbw_khz}"
    return Problem(
        title="Noise measured in a narrow filter",
        question=f"An amplifier's noise has a constant level near 450 MHz. After all corrections it reads "
        f"{_signed(reading)} dBm, with an rms detector and a noise bandwidth of {rbw_khz} kHz. "
        f"What is its level in the reference bandwidth of {reference_hz / 1e3:g} kHz?",
        answer=level,
        unit="dBm",
        solution=[
            Step("In the reference bandwidth", f"{_signed(reading)} + 10 log({ratio}) = {_signed(level)} dBm")
        ],
        slips=[
            Slip(reading, "Noise grows with bandwidth. Sum it over the reference bandwidth."),
            Slip(in_voltage, TEN_LOG_FOR_TWENTY),
        ],
    )


def points_for_a_sweep(rng: Random) -> Problem:
    start_mhz, stop_mhz = 30, rng.randrange(300, 1001, 50)
    rbw_hz = sm329.reference_bandwidth(stop_mhz * 1e6)
    points = math.ceil((stop_mhz - start_mhz) * 1e6 / (rbw_hz / 2)) + 1
    return Problem(
        title="An analyser with no peak detector",
        question=f"Your analyser has only a sample detector. You sweep from {start_mhz} to {stop_mhz} MHz "
        f"with a resolution bandwidth (RBW) of {rbw_hz / 1e3:g} kHz. The points must be half an RBW apart, "
        "with one at each end. How many points do you need?",
        answer=points,
        unit="",
        solution=[
            Step("Spacing", f"{rbw_hz / 1e3:g} kHz / 2 = {rbw_hz / 2e3:g} kHz"),
            Step("Points", f"{stop_mhz - start_mhz} MHz / {rbw_hz / 2e3:g} kHz + 1 = {points}"),
        ],
        slips=[Slip(points / 2, "That puts the points a whole RBW apart, where a line can read 3 dB low.")],
    )


EXERCISES = (harmonic_behind_a_pad, noise_in_a_narrow_filter, points_for_a_sweep)

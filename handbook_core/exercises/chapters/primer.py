"""Exercises on decibels, fields and bandwidth."""

from random import Random

from handbook_core import sm329
from handbook_core.basics import convert
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.calculators import Step
from handbook_core.exercises.problem import ERP_FOR_EIRP, TEN_LOG_FOR_TWENTY, Problem, Slip


def licence_form(rng: Random) -> Problem:
    power_w, loss_db, gain_dbd = rng.randrange(5, 55, 5), rng.randrange(2, 9) / 2, rng.randrange(3, 13)
    power_dbm = convert(power_w, "W", "dBm")
    gain_dbi = convert(gain_dbd, "dBd", "dBi")
    eirp_dbm = power_dbm - loss_db + gain_dbi
    return Problem(
        title="The e.i.r.p. of a base station",
        question=f"A base station sends {power_w} W through a cable that loses {loss_db:g} dB, to an "
        f"antenna with a gain of {gain_dbd} dBd. A dipole has a gain of {DIPOLE_GAIN_DBI} dBi. "
        "What is the station's e.i.r.p.?",
        answer=eirp_dbm,
        unit="dBm",
        solution=[
            Step("Power", f"10·log({power_w * 1000} mW / 1 mW) = {power_dbm:.2f} dBm"),
            Step("Gain", f"{gain_dbd} dBd + {DIPOLE_GAIN_DBI} = {gain_dbi:.2f} dBi"),
            Step("Sum", f"{power_dbm:.2f} − {loss_db:g} + {gain_dbi:.2f} = {eirp_dbm:.2f} dBm"),
        ],
        slips=[Slip(eirp_dbm - DIPOLE_GAIN_DBI, ERP_FOR_EIRP)],
    )


def anechoic_field(rng: Random) -> Problem:
    eirp_mw, distance_m = rng.choice([1, 10, 25, 100, 500]), rng.choice([3, 10, 30])
    field = sm329.field_from_eirp(eirp_mw / 1000, distance_m)
    level = convert(field, "V/m", "dB(µV/m)")
    return Problem(
        title="The field of a sensor",
        question=f"A sensor radiates {eirp_mw} mW e.i.r.p. What is its field {distance_m} m away, in a fully "
        "anechoic room (free space)? Use E = √(30 P) / d, with E in V/m, P in watts and d in metres.",
        answer=level,
        unit="dB(µV/m)",
        solution=[
            Step("Field", f"E = √(30 × {eirp_mw / 1000:g}) / {distance_m} = {field:.4g} V/m"),
            Step("In decibels", f"20·log({field:.4g} V/m / 1 µV/m) = {level:.2f} dB(µV/m)"),
        ],
        slips=[Slip(level / 2, TEN_LOG_FOR_TWENTY), Slip(level + DIPOLE_GAIN_DBI, ERP_FOR_EIRP)],
    )


def noise_in_the_wrong_bandwidth(rng: Random) -> Problem:
    reading_dbm, filter_khz = -rng.randrange(45, 75), rng.choice([3, 10, 30, 100])
    noise, impulsive = (
        sm329.level_in_reference_bandwidth(reading_dbm, filter_khz * 1e3, 1e6, kind)
        for kind in ("noise", "impulsive")
    )
    return Problem(
        title="Noise in another bandwidth",
        question=f"An amplifier's noise is the same at all frequencies. It reads −{-reading_dbm} dBm in a "
        f"{filter_khz} kHz filter. What is its level in a bandwidth of 1 MHz?",
        answer=noise,
        unit="dBm",
        solution=[
            Step("Noise", f"{reading_dbm} + 10·log(1000 / {filter_khz}) = {noise:.2f} dBm".replace("-", "−"))
        ],
        slips=[
            Slip(impulsive, TEN_LOG_FOR_TWENTY),
            Slip(reading_dbm, "Only a tone reads the same in every filter. Noise grows with the bandwidth."),
        ],
    )


EXERCISES = (licence_form, anechoic_field, noise_in_the_wrong_bandwidth)

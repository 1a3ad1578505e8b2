"""Exercises on SM.329's units and measurement arithmetic."""

from random import Random

from handbook_core import sm329
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.calculators import Step
from handbook_core.calculators.sm329._working import dbm
from handbook_core.exercises.problem import ERP_FOR_EIRP, Problem, Slip
from handbook_core.sm329.measuring.conversions import OPEN_SITE_GAIN_DB
from handbook_core.sm329.measuring.methods import PATH_LOSS_CONSTANT_DB


def report_in_the_wrong_unit(rng: Random) -> Problem:
    field, distance_m = rng.randrange(48, 72), rng.choice([3, 10])
    free_space = sm329.eirp_level_from_field(field, distance_m)
    eirp = sm329.eirp_level_from_field(field, distance_m, open_site=True)
    erp = eirp - DIPOLE_GAIN_DBI
    return Problem(
        title="A report in the wrong unit",
        question="A laboratory raised its antenna over a ground plane until your harmonic peaked, and read "
        f"{field} dB(µV/m) at {distance_m} m. Your product standard asks for e.r.p. What is it, in dBm?",
        answer=erp,
        unit="dBm",
        solution=[
            Step("As if in free space", f"{field} + 20 log {distance_m} − 104.77 = {dbm(free_space)}"),
            Step("Less the ground", f"{dbm(free_space)} − {OPEN_SITE_GAIN_DB:g} dB = {dbm(eirp)} e.i.r.p."),
            Step("Against a dipole", f"{dbm(eirp)} − {DIPOLE_GAIN_DBI} dB = {dbm(erp)}"),
        ],
        slips=[
            Slip(eirp, ERP_FOR_EIRP),
            Slip(free_space - DIPOLE_GAIN_DBI, "The ground plane added 4 dB to that reading. Take it off."),
        ],
    )


def noise_in_a_narrow_filter(rng: Random) -> Problem:
    reading, rbw_khz, chain = rng.randrange(-98, -80), rng.choice([10, 30, 100]), rng.randrange(24, 37)
    at_the_port = sm329.power_from_reading(reading, chain)
    level, as_voltage = (
        sm329.level_in_reference_bandwidth(at_the_port, rbw_khz * 1e3, 1e6, law)
        for law in ("noise", "impulsive")
    )
    return Problem(
        title="Noise in a narrow filter",
        question=f"Near 2 GHz your amplifier's flat noise reads {dbm(reading)} in a {rbw_khz} kHz filter, "
        f"behind {chain} dB of coupler and cable. What is it at the antenna port, in the 1 MHz reference "
        "bandwidth?",
        answer=level,
        unit="dBm",
        solution=[
            Step("At the port", f"{dbm(reading)} + {chain} dB = {dbm(at_the_port)}"),
            Step("In 1 MHz", f"{dbm(at_the_port)} + 10 log(1000 / {rbw_khz}) = {dbm(level)}"),
        ],
        slips=[
            Slip(at_the_port, "That would do for a single line. Noise grows with the bandwidth."),
            Slip(as_voltage, "Noise adds in power, so the ratio of bandwidths takes 10 log."),
            Slip(level - 2 * chain, "The emission was stronger before the losses: add them."),
        ],
    )


def measuring_beside_the_carrier(rng: Random) -> Problem:
    width_khz, shape = rng.choice([8.5, 11, 16, 20, 180]), rng.choice([5, 11, 15])
    boundary_khz = 2.5 * width_khz
    widest_khz = sm329.widest_resolution_bandwidth(boundary_khz * 1e3, width_khz * 1e3, shape) / 1e3
    return Problem(
        title="Measuring beside the carrier",
        question=f"A transmitter's necessary bandwidth is {width_khz:g} kHz, and you must measure from 250 % "
        f"of it. Your analyser's filters have a shape factor of {shape}. What is the widest that you may "
        "use?",
        answer=widest_khz,
        unit="kHz",
        solution=[
            Step("Boundary", f"2.5 × {width_khz:g} = {boundary_khz:g} kHz"),
            Step(
                "Filter", f"2 × ({boundary_khz:g} − {width_khz / 2:g}) / ({shape} − 1) = {widest_khz:.3g} kHz"
            ),
        ],
        slips=[
            Slip(
                widest_khz / 2,
                "Only one of the filter's two skirts faces the carrier: you lost the factor 2.",
            ),
            Slip(
                2 * boundary_khz / (shape - 1),
                "The skirt must clear the emission's edge, not only its centre.",
            ),
        ],
    )


def harmonic_in_the_chamber(rng: Random) -> Problem:
    reading, chain, gain = rng.randrange(-85, -65), rng.randrange(2, 8), rng.randrange(6, 13)
    megahertz = rng.choice([1736, 2604, 4880])
    eirp = sm329.eirp_from_reading(reading, chain, gain, megahertz * 1e6, 3)
    path_db = sm329.path_loss(megahertz * 1e6, 3)
    return Problem(
        title="A harmonic in the chamber",
        question=f"In a fully anechoic room, a horn of {gain} dBi, 3 m from a sensor, picks up a harmonic "
        f"at {megahertz} MHz. Behind {chain} dB of filter and cable it reads {dbm(reading)}. What is its "
        "e.i.r.p.?",
        answer=eirp,
        unit="dBm",
        solution=[
            Step("Path", f"20 log {megahertz} + 20 log 3 − {PATH_LOSS_CONSTANT_DB} = {path_db:.2f} dB"),
            Step("e.i.r.p.", f"{dbm(reading)} + {chain} − {gain} + {path_db:.2f} = {dbm(eirp)}"),
        ],
        slips=[
            Slip(eirp + 2 * gain, "The horn's gain made the reading larger: subtract it."),
            Slip(eirp - OPEN_SITE_GAIN_DB, "A fully anechoic room has no ground reflection to take off."),
        ],
    )


EXERCISES = (
    report_in_the_wrong_unit,
    noise_in_a_narrow_filter,
    measuring_beside_the_carrier,
    harmonic_in_the_chamber,
)

"""Exercises on reading a mask and planning its test."""

from random import Random

from handbook_core import sm329
from handbook_core.basics import convert
from handbook_core.calculators import Step
from handbook_core.calculators._text import hertz
from handbook_core.exercises.chapters._sm329 import asked_in, db, level_dbm
from handbook_core.exercises.problem import Problem, Slip


def output_filter(rng: Random) -> Problem:
    power_w, carrier_hz, raw_dbc = (
        rng.choice([10, 25, 40]),
        rng.randrange(440, 470) * 1e6,
        rng.randrange(28, 41),
    )
    harmonic_dbm = convert(power_w, "W", "dBm") - raw_dbc
    limit_dbm, worldwide_dbm = (
        level_dbm(name, "land-mobile", power_w, carrier_hz, 3 * carrier_hz) for name in "BA"
    )
    below_1_ghz_dbm = level_dbm("B", "land-mobile", power_w, carrier_hz, 2 * carrier_hz)
    return Problem(
        title="Sizing the output filter",
        question=f"A {power_w} W land mobile base station at {hertz(carrier_hz)} is for sale in Europe. Its "
        f"amplifier's third harmonic is {raw_dbc} dB below the carrier. How much must the filter take off?",
        answer=harmonic_dbm - limit_dbm,
        unit="dB",
        solution=[
            Step(
                "Harmonic", f"{db(harmonic_dbm + raw_dbc, 'dBm')} − {raw_dbc} dB = {db(harmonic_dbm, 'dBm')}"
            ),
            Step("Limit", f"Category B at {hertz(3 * carrier_hz)}: {db(limit_dbm, 'dBm')}"),
            Step("Filter", f"the difference, {db(harmonic_dbm - limit_dbm)}"),
        ],
        slips=[
            Slip(harmonic_dbm - worldwide_dbm, "That meets Category A. Europe uses Category B."),
            Slip(
                harmonic_dbm - below_1_ghz_dbm, "The third harmonic is above 1 GHz, where the level changes."
            ),
        ],
    )


def margin_in_a_broadcast_band(rng: Random) -> Problem:
    carrier_hz, reading_dbm = rng.choice([169.4e6, 173.2e6, 160.5e6]), -rng.randrange(40, 51)
    decision = sm329.requirement(sm329.Transmitter("B", "short-range", 0.01, carrier_hz)).judge(
        3 * carrier_hz, reading_dbm
    )
    limit_dbm, margin_db = decision.limit.level, decision.margin_db
    assert limit_dbm is not None and margin_db is not None
    elsewhere_dbm = level_dbm("B", "short-range", 0.01, carrier_hz, 2 * carrier_hz)
    return Problem(
        title="The meter reader's third harmonic",
        question=f"A short-range device at {hertz(carrier_hz)} shows a third harmonic of "
        f"{db(reading_dbm, 'dBm')}. What is its margin under Category B? A failure counts as negative.",
        answer=margin_db,
        unit="dB",
        solution=[
            Step("Limit", f"{hertz(3 * carrier_hz)} is in a broadcast band: {db(limit_dbm, 'dBm')}"),
            Step("Margin", f"limit − reading = {db(margin_db)}, so it fails"),
        ],
        slips=[
            Slip(elsewhere_dbm - reading_dbm, "Look at where the harmonic lands: four bands are stricter.")
        ],
    )


def booking_the_analyser(rng: Random) -> Problem:
    carrier_hz = rng.randrange(2402, 2481) * 1e6
    top_hz = sm329.measurement_range(carrier_hz)[1]
    problem = Problem(
        title="Booking the analyser",
        question=f"You have a narrowband transmitter at {hertz(carrier_hz)} to test. How high must the "
        "analyser reach?",
        answer=top_hz,
        unit="Hz",
        solution=[Step("Table 1", f"the fifth harmonic: 5 × {hertz(carrier_hz)} = {hertz(top_hz)}")],
        slips=[Slip(10 * carrier_hz, "The tenth harmonic is for carriers from 100 to 300 MHz.")],
    )
    return asked_in("GHz", problem)


EXERCISES = (output_filter, margin_in_a_broadcast_band, booking_the_analyser)

"""Exercises on Categories B, C and D."""

import math
from random import Random

from handbook_core import sm329
from handbook_core.basics import convert
from handbook_core.calculators import Step
from handbook_core.calculators._text import hertz
from handbook_core.exercises.chapters._sm329 import db, level_dbm
from handbook_core.exercises.problem import TEN_LOG_FOR_TWENTY, Problem, Slip


def fm_station_near_an_airport(rng: Random) -> Problem:
    power_w = rng.choice([20, 50, 100, 250, 500])
    air_band_dbm, harmonic_dbm = (
        level_dbm("B", "fm-broadcast", power_w, 104e6, hz) for hz in (121.5e6, 208e6)
    )
    return Problem(
        title="The community station by the airport",
        question=f"A {power_w} W FM station at 104 MHz is under Category B. What may it emit at 121.5 MHz?",
        answer=air_band_dbm,
        unit="dBm",
        solution=[
            Step("Row", f"87.5 to 137 MHz, with P = {db(convert(power_w, 'W', 'dBW'), 'dBW')}: 75 dBc"),
            Step("Level", f"{db(convert(power_w, 'W', 'dBm'), 'dBm')} − 75 dB = {db(air_band_dbm, 'dBm')}"),
        ],
        slips=[Slip(harmonic_dbm, "That row is for frequencies outside 87.5 to 137 MHz.")],
    )


def one_radio_for_two_markets(rng: Random) -> Problem:
    power_w, carrier_hz = rng.choice([5, 25, 45]), rng.randrange(450, 470) * 1e6
    europe_dbm, worldwide_dbm = (
        level_dbm(name, "land-mobile", power_w, carrier_hz, 2 * carrier_hz) for name in "BA"
    )
    america_dbm = sm329.spurious_limit(
        2 * carrier_hz,
        "C",
        "land-mobile",
        power_w=power_w,
        fundamental_hz=carrier_hz,
        channel_separation_hz=12.5e3,
    ).level_dbm
    return Problem(
        title="One radio for two markets",
        question=f"A {power_w} W mobile at {hertz(carrier_hz)}, on 12.5 kHz channels, only just meets "
        "Category C at its second harmonic. How much more filtering does it need for Category B?",
        answer=america_dbm - europe_dbm,
        unit="dB",
        solution=[
            Step(
                "Category C", f"50 + 10 log P is the less strict option, and leaves {db(america_dbm, 'dBm')}"
            ),
            Step("Category B", f"below 1 GHz, {db(europe_dbm, 'dBm')}"),
            Step("Difference", db(america_dbm - europe_dbm)),
        ],
        slips=[
            Slip(
                worldwide_dbm - europe_dbm,
                "That starts from Category A. Category C has a row for this radio.",
            )
        ],
    )


def noise_beside_a_link(rng: Random) -> Problem:
    offset_hz = rng.choice([2e6, 3e6, 5e6, 6e6, 9e6, 12e6, 40e6])
    limit = sm329.spurious_limit(
        7.5e9 + offset_hz, "B", "fixed", power_w=1, fundamental_hz=7.5e9, channel_separation_hz=500e3
    )
    relief_db = 10 * math.log10(1e6 / limit.reference_bandwidth_hz)
    bandwidth = hertz(limit.reference_bandwidth_hz)
    return Problem(
        title="Noise beside a narrow link",
        question=f"A Category B hub at 7.5 GHz uses 500 kHz channels. How much flat noise may it make "
        f"{hertz(offset_hz)} from the carrier, stated as the power in 1 MHz?",
        answer=limit.level_dbm + relief_db,
        unit="dBm",
        solution=[
            Step("Table 11", f"{db(limit.level_dbm, 'dBm')} in {bandwidth}"),
            Step("In 1 MHz", f"add 10 log(1 MHz / {bandwidth}): {db(limit.level_dbm + relief_db, 'dBm')}"),
        ],
        slips=[
            Slip(limit.level_dbm, "This close in, that level holds in a narrower bandwidth: see Table 11."),
            Slip(limit.level_dbm + 2 * relief_db, TEN_LOG_FOR_TWENTY),
        ],
    )


EXERCISES = (fm_station_near_an_airport, one_radio_for_two_markets, noise_beside_a_link)

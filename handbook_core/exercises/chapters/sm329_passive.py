"""Exercises on protecting radio astronomy and satellite sensors."""

import math
from random import Random

from handbook_core import sm329
from handbook_core.basics import LimitLine, convert, format_quantity
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.calculators import Step
from handbook_core.calculators.sm329._working import scientific
from handbook_core.exercises.problem import DBW_FOR_DBM, Problem, Slip
from handbook_core.sm329.measuring.passive_protection import TYPICAL_SENSOR_ALTITUDE_M
from handbook_core.sm329.measuring.passive_thresholds import GEOSTATIONARY_MARGIN_DB, PFD_UNIT

_FREE_SPACE = "In free space, the power flux density at a distance d is e.i.r.p. / (4πd²)."


def _threshold(line: LimitLine, frequency_hz: float) -> tuple[float, float]:
    limit = line.at(frequency_hz)
    assert (
        limit.level is not None and limit.segment and limit.segment.bandwidth_hz
    )  # each question is in a band
    return limit.level, limit.segment.bandwidth_hz


def _signed(decibels: float) -> str:
    return format_quantity(decibels, "dB").removesuffix(" dB")


def _in_dbw_and_dbm(level_dbm: float) -> str:
    return f"{_signed(convert(level_dbm, 'dBm', 'dBW'))} dBW, which is {_signed(level_dbm)} dBm"


def harmonic_near_an_observatory(rng: Random) -> Problem:
    megahertz, eirp_dbm, loss_db = rng.randrange(702, 713), rng.randrange(-45, -29), rng.randrange(15, 36, 5)
    threshold, _ = _threshold(sm329.radio_astronomy_thresholds(), 2e6 * megahertz)
    eirp_w = convert(eirp_dbm, "dBm", "W")

    def kilometres(power_w: float, shielding_db: float) -> float:
        return sm329.protection_distance(power_w, threshold, shielding_db) / 1e3

    distance_km = kilometres(eirp_w, loss_db)
    allowed_w_per_m2 = convert(threshold + loss_db, PFD_UNIT, "W/m²")
    return Problem(
        title="A harmonic near an observatory",
        question=f"A base station at {megahertz} MHz radiates its second harmonic at {_signed(eirp_dbm)} "
        "dBm e.i.r.p. towards a radio telescope. The telescope's continuum threshold is "
        f"{format_quantity(threshold, PFD_UNIT)}. A hill adds {loss_db} dB to the loss of free "
        f"space. {_FREE_SPACE} At what distance does the power flux density equal the threshold?",
        answer=distance_km,
        unit="km",
        solution=[
            Step(
                "Threshold", f"{2 * megahertz} MHz has a threshold of {format_quantity(threshold, PFD_UNIT)}"
            ),
            Step(
                "Flux allowed before the hill's loss is subtracted",
                f"{_signed(threshold)} + {loss_db} = {_signed(threshold + loss_db)} {PFD_UNIT}",
            ),
            Step(
                "Distance",
                f"√({scientific(eirp_w, 3)} W / (4π × {scientific(allowed_w_per_m2, 3)} W/m²)) = "
                f"{distance_km:.3g} km",
            ),
        ],
        slips=[
            Slip(kilometres(eirp_w, 0), "That is the distance without the hill. Include its loss."),
            Slip(kilometres(1000 * eirp_w, loss_db), DBW_FOR_DBM),
        ],
    )


def geostationary_downlink(rng: Random) -> Problem:
    gigahertz, range_km = rng.choice([2.695, 4.995, 10.65]), rng.randrange(36_000, 41_001, 500)
    threshold, width_hz = _threshold(sm329.radio_astronomy_thresholds(geostationary=True), gigahertz * 1e9)
    in_band_dbm = convert(
        sm329.eirp_from_pfd(convert(threshold, PFD_UNIT, "W/m²"), range_km * 1e3), "W", "dBm"
    )
    in_4_khz = sm329.level_in_reference_bandwidth(in_band_dbm, width_hz, 4e3, "noise")
    width = format_quantity(width_hz, "Hz")
    return Problem(
        title="Noise from a geostationary satellite",
        question="A geostationary satellite emits noise with a flat spectrum across the radio astronomy "
        f"band at {gigahertz} GHz. An observatory is {range_km} km away. Its threshold is "
        f"{format_quantity(threshold + GEOSTATIONARY_MARGIN_DB, PFD_UNIT)} in {width}, and "
        f"{GEOSTATIONARY_MARGIN_DB} dB lower for a geostationary satellite. {_FREE_SPACE} What e.i.r.p. "
        "in 4 kHz gives exactly that threshold, in dBm?",
        answer=in_4_khz,
        unit="dBm",
        solution=[
            Step(
                "Threshold",
                f"{_signed(threshold + GEOSTATIONARY_MARGIN_DB)} − {GEOSTATIONARY_MARGIN_DB} = "
                f"{format_quantity(threshold, PFD_UNIT)} in {width}",
            ),
            Step(
                f"e.i.r.p. in {width}",
                f"{_signed(threshold)} + 10 log(4π × ({range_km} × 10³)²) = {_in_dbw_and_dbm(in_band_dbm)}",
            ),
            Step("In 4 kHz", f"{_signed(in_band_dbm)} − 10 log({width} / 4 kHz) = {_signed(in_4_khz)} dBm"),
        ],
        slips=[
            Slip(
                in_4_khz + GEOSTATIONARY_MARGIN_DB,
                "For a geostationary satellite, the threshold is 15 dB lower.",
            ),
            Slip(in_band_dbm, f"That is the power in the whole {width}. Convert it to the power in 4 kHz."),
        ],
    )


def crowd_under_a_sensor(rng: Random) -> Problem:
    count, gain_dbi, frequency_hz = rng.choice([200, 500, 2000, 5000]), rng.randrange(34, 47), 23.8e9
    level_dbw, width_hz = _threshold(sm329.passive_sensor_thresholds(), frequency_hz)
    flux = sm329.sensor_flux_threshold(level_dbw, frequency_hz, gain_dbi)
    total_w = sm329.eirp_from_pfd(convert(flux, PFD_UNIT, "W/m²"), TYPICAL_SENSOR_ALTITUDE_M)
    total_dbm, each_dbm = convert(total_w, "W", "dBm"), convert(total_w / count, "W", "dBm")
    height = format_quantity(TYPICAL_SENSOR_ALTITUDE_M, "m")
    return Problem(
        title="Many transmitters under a weather satellite",
        question=f"A 23.8 GHz sensor at a height of {height} points down at {count} equal transmitters. Its "
        f"antenna has a gain G of {gain_dbi} dBi, and an effective area of Gλ²/(4π), where the wavelength "
        f"λ is {format_quantity(SPEED_OF_LIGHT_M_PER_S / frequency_hz, 'm', 3)}. The "
        f"interference at its receiver must not exceed {_signed(level_dbw)} dBW in "
        f"{format_quantity(width_hz, 'Hz')}. {_FREE_SPACE} Ignore any loss in the air. What e.i.r.p. "
        "may each transmitter send upwards in that bandwidth, in dBm?",
        answer=each_dbm,
        unit="dBm",
        solution=[
            Step("Flux allowed", f"{_signed(level_dbw)} dBW − 10 log(Gλ²/(4π)) = {_signed(flux)} {PFD_UNIT}"),
            Step(
                "e.i.r.p. of all the transmitters",
                f"{_signed(flux)} + 10 log(4π × {TYPICAL_SENSOR_ALTITUDE_M:g}²) = "
                f"{_in_dbw_and_dbm(total_dbm)}",
            ),
            Step("e.i.r.p. of each", f"{_signed(total_dbm)} − 10 log {count} = {_signed(each_dbm)} dBm"),
        ],
        slips=[
            Slip(total_dbm, "That is the total for all the transmitters. Divide the power among them."),
            Slip(
                each_dbm + gain_dbi,
                "The threshold applies after the sensor's antenna. Its gain reduces the e.i.r.p. that "
                "is allowed.",
            ),
            Slip(
                total_dbm - 20 * math.log10(count),
                "The powers of independent transmitters add, so use 10 log of their number.",
            ),
        ],
    )


EXERCISES = (harmonic_near_an_observatory, geostationary_downlink, crowd_under_a_sensor)

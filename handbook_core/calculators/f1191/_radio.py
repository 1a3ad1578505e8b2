"""What the F.1191 calculators share: the controls that describe a radio, and its spectrum as a line."""

import numpy as np

from handbook_core import f1191
from handbook_core.basics import db_from_power_ratio, format_quantity, power_ratio_from_db
from handbook_core.basics.checks import FloatArray
from handbook_core.calculators import Number, Step
from handbook_core.calculators._text import rounded_hertz

ROLL_OFF = Number(
    "roll_off",
    "Roll-off α",
    "",
    0.25,
    0,
    1,
    help="0 gives a spectrum with vertical sides, and 1 the most gradual slopes.",
)
RATE = Number("rate", "Symbol rate", "Bd", 24e6, 10e3, 2e9, log=True)
POWER = Number(
    "power", "Mean power into the antenna feeder", "W", 1, 1e-3, 1e3, log=True, transmitter="power"
)
CENTRE = Number("centre", "Carrier frequency", "Hz", 7.5e9, 300e6, 100e9, log=True, transmitter="carrier")
SEPARATION = Number(
    "separation", "Channel separation", "Hz", 28e6, 25e3, 250e6, log=True, transmitter="separation"
)
FLOOR_DB = -50


def bandwidth_step(
    rate_bd: float, roll_off: float, symbol: str = "B₀", name: str = "Occupied bandwidth"
) -> Step:
    factor, width_hz = f1191.bandwidth_factor(roll_off), f1191.occupied_bandwidth(rate_bd, roll_off)
    product = f"2 × {factor:.4f} × {format_quantity(rate_bd, 'Bd')}"
    return Step(
        f"{name} (Annex 1, equation 4)",
        f"{symbol} = 2 × K({roll_off:g}) / T = {product} = {rounded_hertz(width_hz)}",
    )


def offsets_across(rate_bd: float, roll_off: float) -> FloatArray:
    """Offsets for drawing one carrier. They are closely spaced on its two slopes, and end just past them."""
    slope = rate_bd / 2 * np.linspace(1 - roll_off - 1e-6, 1 + roll_off + 1e-6, 81)
    return np.sort(np.concatenate([-slope, slope]))


def decibels(density: FloatArray, floor_db: float = FLOOR_DB) -> FloatArray:
    return db_from_power_ratio(np.maximum(density, power_ratio_from_db(floor_db)))


def outline(rate_bd: float, roll_off: float) -> tuple[FloatArray, FloatArray]:
    """Offsets in Hz and levels in dB that rise from the chart's floor and return to it."""
    offsets_hz = offsets_across(rate_bd, roll_off)
    return offsets_hz, decibels(np.asarray(f1191.power_spectrum(offsets_hz, rate_bd, roll_off)))

"""ICNIRP's guidelines of 1998, the ones that K.61 cites."""

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.companions.exposure.documents import (
    ICNIRP_1998,
    ICNIRP_1998_CONSTANTS,
    ICNIRP_1998_SAR,
    ICNIRP_1998_SUMS,
    ICNIRP_1998_WORKERS_SUMS,
)
from handbook_core.companions.exposure.levels import LimitSet, SarLimits
from handbook_core.companions.exposure.rows import Law, Row, levels_from

HEATING_FROM_HZ = 100e3
STIMULATION_UP_TO_HZ = 10e6
# Above this the power density is itself the basic restriction, and holds on any small patch of skin.
SKIN_ABOVE_HZ = 10e9
_PULSE_POWER_FACTOR = 1000

_REFERENCE: dict[str, list[Row]] = {
    "public": [
        (3e3, 150e3, 87, 5, None),
        (150e3, 1e6, 87, Law(0.73, -1), None),
        (1e6, 10e6, Law(87, -0.5), Law(0.73, -1), None),
        (10e6, 400e6, 28, 0.073, 2),
        (400e6, 2e9, Law(1.375, 0.5), Law(0.0037, 0.5), Law(1 / 200, 1)),
        (2e9, 300e9, 61, 0.16, 10),
    ],
    "occupational": [
        (3e3, 65e3, 610, 24.4, None),
        (65e3, 1e6, 610, Law(1.6, -1), None),
        (1e6, 10e6, Law(610, -1), Law(1.6, -1), None),
        (10e6, 400e6, 61, 0.16, 10),
        (400e6, 2e9, Law(3, 0.5), Law(0.008, 0.5), Law(1 / 40, 1)),
        (2e9, 300e9, 137, 0.36, 50),
    ],
}
SAR = {
    "public": SarLimits(0.08, 2, 4, 0.01, 0.01, ICNIRP_1998_SAR),
    "occupational": SarLimits(0.4, 10, 20, 0.01, 0.01, ICNIRP_1998_SAR),
}


def averaging_time(frequency_hz: FloatArray) -> FloatArray:
    """In seconds: 6 minutes up to 10 GHz, then 68/f^1.05 minutes with f in GHz."""
    return 60 * np.where(frequency_hz <= SKIN_ABOVE_HZ, 6, 68 / (frequency_hz / 1e9) ** 1.05)


def build(tier: str) -> LimitSet:
    title = f"ICNIRP 1998, {tier}"
    plateau, second, (_, _, *sloping), *upper = _REFERENCE[tier]
    # In the sums, c and d are the 1-10 MHz formulas carried down, and a and b the first row carried up.
    heating: list[Row] = [(HEATING_FROM_HZ, STIMULATION_UP_TO_HZ, sloping[0], sloping[1], None), *upper]
    # Under 100 kHz no heating sum applies, so the table itself must bind there.
    unaveraged: list[Row] = [
        (start_hz, min(stop_hz, HEATING_FROM_HZ), electric, magnetic, None)
        for start_hz, stop_hz, electric, magnetic, _ in (plateau, second)
        if start_hz < HEATING_FROM_HZ
    ]
    unaveraged.append((HEATING_FROM_HZ, STIMULATION_UP_TO_HZ, plateau[2], plateau[3], None))
    constants = ICNIRP_1998_CONSTANTS if tier == "public" else ICNIRP_1998_WORKERS_SUMS
    return LimitSet(
        name=f"icnirp-1998-{tier}",
        title=title,
        tier=tier,
        reference=levels_from(title, _REFERENCE[tier], ICNIRP_1998),
        heating=levels_from(f"{title}, heating", heating, constants),
        stimulation=levels_from(f"{title}, stimulation", unaveraged, constants),
        both_fields_up_to_hz=STIMULATION_UP_TO_HZ,
        averaging_rule=_averaging_time_where_allowed,
        least_duty_rule=_least_duty,
        sar=SAR[tier],
        sources=(ICNIRP_1998,),
        sum_source=ICNIRP_1998_SUMS if tier == "public" else ICNIRP_1998_WORKERS_SUMS,
    )


def _averaging_time_where_allowed(frequency_hz: FloatArray) -> FloatArray:
    return np.where(frequency_hz < HEATING_FROM_HZ, 0.0, averaging_time(frequency_hz))


def _least_duty(frequency_hz: FloatArray) -> FloatArray:
    """The duty at which a pulse meets its cap just as its average meets the level."""
    crest_factor = 10 ** (0.665 * np.log10(frequency_hz / HEATING_FROM_HZ) + 0.176)
    # Up to 10 MHz the cap is on the crest of the wave, √2 times the rms field in the pulse.
    below = np.minimum(2 / crest_factor**2, 1)
    return np.where(frequency_hz <= STIMULATION_UP_TO_HZ, below, 1 / _PULSE_POWER_FACTOR)

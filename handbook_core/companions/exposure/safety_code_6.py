"""Health Canada's Safety Code 6 (2015), as far as it is sourced."""

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.limit_line import Coverage
from handbook_core.companions.exposure.documents import SAFETY_CODE_6, SAFETY_CODE_6_SUMS
from handbook_core.companions.exposure.levels import LimitSet
from handbook_core.companions.exposure.rows import Law, Row, levels_from

_FIELDS_UP_TO_HZ = 10e6
_FIELDS: dict[str, Row] = {
    "public": (100e3, _FIELDS_UP_TO_HZ, Law(87, -0.5), Law(0.73, -1), None),
    "occupational": (100e3, _FIELDS_UP_TO_HZ, Law(193, -0.5), Law(1.6, -1), None),
}
_STIMULATION: dict[str, Row] = {
    "public": (100e3, _FIELDS_UP_TO_HZ, 83, 90, None),
    "occupational": (100e3, _FIELDS_UP_TO_HZ, 170, 180, None),
}
_POWER_DENSITY: dict[str, list[tuple[float, float, float | Law]]] = {
    "public": [
        (10e6, 20e6, 2),
        (20e6, 48e6, Law(8.944, -0.5)),
        (48e6, 300e6, 1.291),
        (300e6, 6e9, Law(0.02619, 0.6834)),
        (6e9, 150e9, 10),
        (150e9, 300e9, Law(6.67e-5, 1)),
    ],
    "occupational": [
        (10e6, 20e6, 10),
        (20e6, 48e6, Law(44.72, -0.5)),
        (48e6, 100e6, 6.455),
        (100e6, 6e9, Law(0.6455, 0.5)),
        (6e9, 150e9, 50),
        (150e9, 300e9, Law(3.33e-4, 1)),
    ],
}


def build(tier: str) -> LimitSet:
    title = f"Safety Code 6, {tier}"
    upper: list[Row] = [
        (start_hz, stop_hz, Coverage.NOT_COVERED, Coverage.NOT_COVERED, density)
        for start_hz, stop_hz, density in _POWER_DENSITY[tier]
    ]
    levels = levels_from(title, [_FIELDS[tier], *upper], SAFETY_CODE_6)
    return LimitSet(
        name=f"safety-code-6-{tier}",
        title=title,
        tier=tier,
        reference=levels,
        heating=levels,
        stimulation=levels_from(f"{title}, stimulation", [_STIMULATION[tier]], SAFETY_CODE_6),
        both_fields_up_to_hz=_FIELDS_UP_TO_HZ,
        averaging_rule=_averaging_time,
        least_duty_rule=None,
        sar=None,
        sources=(SAFETY_CODE_6,),
        sum_source=SAFETY_CODE_6_SUMS,
    )


def _averaging_time(frequency_hz: FloatArray) -> FloatArray:
    return 60 * np.where(frequency_hz <= 15e9, 6, 616_000 / (frequency_hz / 1e6) ** 1.2)

"""K.49's field against distance, beside its two test levels."""

from collections.abc import Mapping

import numpy as np

from handbook_core import k49
from handbook_core.basics import format_quantity, power_ratio_from_db
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Rule,
    Step,
)
from handbook_core.k49.field import FIELD_FORMULA, FREE_SPACE_CONSTANT, NEAREST_TABULATED_M
from handbook_core.k49.levels import TEST_LEVELS, TEST_LEVELS_SOURCE

_DISTANCE = Number("distance", "Distance to the telephone", "m", 1, 0.1, 300, log=True)


def compute(erp: float, distance: float, loss: float) -> Result:
    field = k49.field_strength(erp, distance, loss)
    field_text = format_quantity(field, "V/m", 3)
    levels = sorted(level.field_v_per_m for level in TEST_LEVELS.values())
    clearances = {level: k49.distance_for_field(erp, level, loss) for level in levels}
    reaching = erp * power_ratio_from_db(-loss)
    after_loss = f"P = {erp:g} W × 10^(−{loss:g}/10) = {reaching:.4g} W"
    numerator = f"{FREE_SPACE_CONSTANT:g} × √{reaching:.4g}"
    return Result(
        answers=[
            Answer("Field during a burst", field, "V/m", "rms", digits=3),
            *(
                Answer(f"Distance for {level:g} V/m", metres, "m", digits=3)
                for level, metres in clearances.items()
            ),
        ],
        summary=_against_test_levels(field, *levels),
        warnings=_range_warnings(min(distance, *clearances.values())),
        charts=[_chart(erp, distance, loss)],
        working=[
            *([Step("Power after the loss", after_loss)] if loss else []),
            Step("Field", f"E = k√P / d = {numerator} / {distance:g} = {field_text}"),
            *(
                Step(f"Distance for {level:g} V/m", f"d = k√P / E = {numerator} / {level:g} = {metres:.3g} m")
                for level, metres in clearances.items()
            ),
        ],
        sources=[FIELD_FORMULA, TEST_LEVELS_SOURCE],
    )


def _against_test_levels(field_v_per_m: float, continuous: float, brief: float) -> str:
    criterion = k49.criterion_in_field(field_v_per_m)
    if criterion == "A":
        return f"The field is at most {continuous:g} V/m, so a telephone that meets K.49 stays quiet."
    if criterion == "B":
        return (
            f"The field is between {continuous:g} and {brief:g} V/m. A telephone that meets K.49 may buzz, "
            "but its call stays connected."
        )
    return (
        f"The field is above {brief:g} V/m, the highest test level. Even a telephone that meets K.49 may "
        "stop working."
    )


def _range_warnings(nearest_m: float) -> list[str]:
    if nearest_m >= NEAREST_TABULATED_M:
        return []
    return [
        f"The formula is valid only in the far field. At distances under {NEAREST_TABULATED_M} m, its "
        "result is only a rough estimate."
    ]


def _chart(erp_w: float, distance_m: float, loss_db: float) -> Chart:
    distances_m = np.geomspace(_DISTANCE.low, _DISTANCE.high, 60)
    return Chart(
        "Field against distance",
        Axis("Distance", "m", log=True),
        Axis("Field", "V/m", log=True),
        [
            *(
                Rule(f"{level.field_v_per_m:g} V/m, {name} test", y=level.field_v_per_m)
                for name, level in TEST_LEVELS.items()
            ),
            Line("Field", distances_m, np.asarray(k49.field_strength(erp_w, distances_m, loss_db))),
            Points("Your telephone", [distance_m], [k49.field_strength(erp_w, distance_m, loss_db)]),
        ],
    )


def _scenario(label: str, name: str) -> Preset:
    case = k49.SCENARIOS[name]
    return Preset(label, {"erp": case.erp_w, "distance": case.distance_m, "loss": case.loss_db})


def _strongest(kind: str, systems: Mapping[str, k49.MobileSystem], name: str) -> list[Preset]:
    """Each system of Table I.1 or I.2 at its highest power, taken as e.r.p., in one of the two scenarios."""
    case = k49.SCENARIOS[name]
    place = {"distance": case.distance_m, "loss": case.loss_db}
    return [
        Preset(
            f"{system.name} {kind}, {system.highest_power_w:g} W", {"erp": system.highest_power_w, **place}
        )
        for system in systems.values()
    ]


PYTHON = """
field = k49.field_strength(erp_w=$erp, distance_m=$distance, loss_db=$loss)
print("Field during a burst:", format_quantity(field, "V/m", digits=3))
"""


CALCULATOR = Calculator(
    title="How strong is the field at the telephone?",
    inputs=[
        Number("erp", "e.r.p. during a burst", "W", 2, 0.01, 1000, log=True),
        _DISTANCE,
        Number(
            "loss",
            "Extra loss",
            "dB",
            0,
            0,
            60,
            help="The loss in walls and roofs. Add a further loss if the antenna does not point at the "
            "telephone.",
        ),
    ],
    presets=[
        _scenario("Handset, § 6.1.2", "handset"),
        _scenario("Base station, § 6.1.1", "base-station"),
        *_strongest("handset", k49.HANDSETS, "handset"),
        *_strongest("base station", k49.BASE_STATIONS, "base-station"),
    ],
    compute=compute,
    python=PYTHON,
)

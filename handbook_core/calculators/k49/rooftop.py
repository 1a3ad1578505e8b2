"""A base station's field indoors, with K.49's building and pattern losses."""

import numpy as np

from handbook_core import k49
from handbook_core.basics import format_quantity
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
from handbook_core.k49.criteria import FIELD_A_V_PER_M
from handbook_core.k49.field import FIELD_FORMULA, FREE_SPACE_CONSTANT
from handbook_core.k49.losses import BUILDING_LOSS_DB, LOSSES_SOURCE, NEAREST_BASE_STATION_M, OFF_BEAM_DEG

_HORIZONTAL = Number("horizontal", "Horizontal distance", "m", 4, 0, 60)


def compute(horizontal: float, drop: float, erp: float, building: float, tilt: float) -> Result:
    angle = k49.off_beam_angle(drop, horizontal, tilt)
    loss = k49.base_station_loss(angle, building)
    distance = k49.base_station_distance(drop, horizontal)
    field = k49.field_strength(erp, distance, loss)
    is_quiet = k49.criterion_in_field(field) == "A"
    warnings = []
    if angle < OFF_BEAM_DEG:
        warnings.append(
            f"K.49 gives no pattern loss at less than {OFF_BEAM_DEG:g}° from the main beam, so none is "
            "included. The real field may be lower."
        )
    if distance < NEAREST_BASE_STATION_M:
        warnings.append(
            f"K.49 does not cover a telephone within {NEAREST_BASE_STATION_M:g} m of a base station."
        )
    formula = f"({FREE_SPACE_CONSTANT:g} × √{erp:g} / {distance:.4g}) × 10^(−{loss:g}/20)"
    return Result(
        answers=[
            Answer("Field at the telephone", field, "V/m", "rms", 3),
            Answer("Angle from the main beam", angle, "°", digits=3),
            Answer("Loss", loss, "dB", "building and pattern"),
        ],
        summary=f"The field is {'at most' if is_quiet else 'above'} {FIELD_A_V_PER_M:g} V/m, so a telephone "
        f"that meets K.49 {'stays quiet' if is_quiet else 'may buzz'}.",
        warnings=warnings,
        charts=[_chart(horizontal, field, drop, erp, building, tilt)],
        working=[
            Step("Angle", f"|arctan({drop:g} / {horizontal:g}) − {tilt:g}°| = {angle:.3g}°"),
            Step(
                "Loss", f"{building:g} dB building loss + {loss - building:.3g} dB pattern loss = {loss:g} dB"
            ),
            Step("Distance", f"d = √({drop:g}² + {horizontal:g}²) = {distance:.4g} m"),
            Step("Field", f"E = {formula} = {format_quantity(field, 'V/m', 3)}"),
        ],
        sources=[LOSSES_SOURCE, FIELD_FORMULA],
    )


def _chart(
    horizontal_m: float, field: float, drop_m: float, erp_w: float, building_db: float, tilt_deg: float
) -> Chart:
    across_m = np.linspace(_HORIZONTAL.low, _HORIZONTAL.high, 601)
    distances_m = k49.base_station_distance(drop_m, across_m)
    losses_db = k49.base_station_loss(k49.off_beam_angle(drop_m, across_m, tilt_deg), building_db)
    return Chart(
        f"Along a floor {drop_m:g} m below the antenna",
        Axis("Horizontal distance", "m"),
        Axis("Field", "V/m", log=True),
        [
            Rule(f"{FIELD_A_V_PER_M:g} V/m test", y=FIELD_A_V_PER_M),
            Line(
                "No losses",
                across_m,
                np.asarray(k49.field_strength(erp_w, distances_m)),
                colour="grey",
                dashed=True,
            ),
            Line(
                "With losses",
                across_m,
                np.asarray(k49.field_strength(erp_w, distances_m, losses_db)),
                colour="blue",
            ),
            Points("Your telephone", [horizontal_m], [field], colour="red"),
        ],
    )


PYTHON = """
angle_deg = k49.off_beam_angle(drop_m=$drop, horizontal_m=$horizontal, downtilt_deg=$tilt)
loss_db = k49.base_station_loss(off_beam_deg=angle_deg, building_loss_db=$building)
distance_m = k49.base_station_distance(drop_m=$drop, horizontal_m=$horizontal)
field = k49.field_strength(erp_w=$erp, distance_m=distance_m, loss_db=loss_db)
print("Field at the telephone:", format_quantity(field, "V/m", digits=3))
"""


CALCULATOR = Calculator(
    title="How strong is a base station's field indoors?",
    inputs=[
        _HORIZONTAL,
        Number("drop", "Height of the antenna above the telephone", "m", 10, 0.5, 60),
        Number("erp", "e.r.p. in the main beam", "W", 200, 0.01, 5000, log=True),
        Number("building", "Building loss", "dB", BUILDING_LOSS_DB, 0, 30),
        Number("tilt", "Downtilt", "°", 0, 0, 15, help="The angle of the main beam below the horizon."),
    ],
    presets=[
        Preset("Directly under the antenna, § 5.3", {"horizontal": 0}),
        Preset(
            "The building opposite",
            {"horizontal": 25, "drop": 2, "erp": k49.BASE_STATIONS["gsm"].highest_power_w},
        ),
    ],
    compute=compute,
    python=PYTHON,
)

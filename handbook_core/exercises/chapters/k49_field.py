"""Exercises on K.49's field against distance."""

from random import Random

from handbook_core import k49, sm329
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.calculators import Step
from handbook_core.exercises.problem import ERP_FOR_EIRP, TEN_LOG_FOR_TWENTY, Problem, Slip
from handbook_core.k49.levels import TEST_LEVELS

_FORMULA = (
    "In free space the field is E = 7√P / d, where P is the e.r.p. in watts and d is the distance in metres."
)


def mobile_on_the_desk(rng: Random) -> Problem:
    erp_w, distance_m = rng.choice([0.25, 0.8, 2]), rng.randrange(5, 25) / 10
    field = k49.field_strength(erp_w, distance_m)
    return Problem(
        title="The buzzing desk telephone",
        question=f"A mobile phone is {distance_m:g} m from your desk telephone. During a burst, its e.r.p. "
        f"is {erp_w:g} W. {_FORMULA} What is the field at the telephone during a burst?",
        answer=field,
        unit="V/m",
        solution=[Step("Field", f"E = 7 × √{erp_w:g} / {distance_m:g} = {field:.3g} V/m")],
        slips=[
            Slip(
                k49.field_strength(erp_w**2, distance_m),
                "The field is proportional to the square root of the power.",
            ),
            Slip(k49.field_strength(erp_w, distance_m, DIPOLE_GAIN_DBI), ERP_FOR_EIRP),
        ],
    )


def office_under_the_mast(rng: Random) -> Problem:
    erp_w, distance_m, loss_db = rng.randrange(60, 321, 20), rng.randrange(10, 25), rng.randrange(6, 15)
    outside, inside = (k49.field_strength(erp_w, distance_m, loss) for loss in (0, loss_db))
    return Problem(
        title="The top-floor office",
        question=f"A rooftop base station radiates {erp_w} W e.r.p. towards an office {distance_m} m away. "
        f"The roof weakens the signal by {loss_db} dB. {_FORMULA} What is the field in the office?",
        answer=inside,
        unit="V/m",
        solution=[
            Step("Without the roof", f"E = 7 × √{erp_w} / {distance_m} = {outside:.3g} V/m"),
            Step("With the roof", f"E = {outside:.3g} × 10^(−{loss_db}/20) = {inside:.3g} V/m"),
        ],
        slips=[
            Slip(k49.field_strength(erp_w, distance_m, 2 * loss_db), TEN_LOG_FOR_TWENTY),
            Slip(outside, "That is the field without the roof. Now apply the roof's loss."),
        ],
    )


def siting_a_small_cell(rng: Random) -> Problem:
    eirp_w, field = rng.randrange(4, 41), TEST_LEVELS["base-station"].field_v_per_m
    erp_w = sm329.erp_from_eirp(float(eirp_w))
    distance_m = k49.distance_for_field(erp_w, field)
    return Problem(
        title="Placing an indoor base station",
        question=f"The data sheet of an indoor base station gives an e.i.r.p. of {eirp_w} W. Its e.r.p. is "
        f"{DIPOLE_GAIN_DBI} dB lower. {_FORMULA} How far from the nearest telephone must the base station "
        f"be, so that the field is at most {field:g} V/m?",
        answer=distance_m,
        unit="m",
        solution=[
            Step("e.r.p.", f"P = {eirp_w} × 10^(−{DIPOLE_GAIN_DBI}/10) = {erp_w:.4g} W"),
            Step("Distance", f"d = 7 × √{erp_w:.4g} / {field:g} = {distance_m:.3g} m"),
        ],
        slips=[Slip(k49.distance_for_field(eirp_w, field), ERP_FOR_EIRP)],
    )


EXERCISES = (mobile_on_the_desk, office_under_the_mast, siting_a_small_cell)

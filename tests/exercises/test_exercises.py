import math

import pytest

from handbook_core.basics import format_quantity
from handbook_core.calculators import Step
from handbook_core.exercises import Problem, Slip, chapter_names, problems

every_chapter = pytest.mark.parametrize("chapter", chapter_names())
SEEDS = range(12)


def typed(value, unit):
    return format_quantity(value, unit, 12)


@every_chapter
def test_seeds_repeat_and_differ(chapter):
    sheets = [problems(chapter, seed) for seed in SEEDS]
    assert len(sheets[0]) >= 3
    assert sheets[0] == problems(chapter, SEEDS[0])
    for drawings in zip(*sheets, strict=True):
        assert len({problem.question for problem in drawings}) > 2, drawings[0].title


@every_chapter
def test_the_key_is_marked_right_and_every_slip_wrong(chapter):
    for seed in SEEDS:
        for problem in problems(chapter, seed):
            assert math.isfinite(problem.answer) and problem.margin > 0 and problem.solution
            assert problem.check(problem.answer_text).correct, problem.title
            assert not problem.check(typed(problem.answer + 1.5 * problem.margin, problem.unit)).correct
            for slip in problem.slips:
                assert not problem.check(typed(slip.value, problem.unit)).correct, (problem.title, seed, slip)


@pytest.mark.parametrize("unit", ["dBc", "dB"])
def test_a_level_below_the_carrier_may_have_either_sign(unit):
    problem = Problem(title="", question="", answer=49, unit=unit, solution=[])
    assert problem.check("49 dBc").correct and problem.check("−49 dBc").correct
    assert not problem.check("-48 dBc").correct
    assert problem.check("-49").correct == (unit == "dBc")


def test_the_key_repeats_the_last_step():
    steps = [Step("Points", "620 MHz / 50 kHz + 1 = 12401")]
    assert Problem(title="", question="", answer=12401, unit="", solution=steps).answer_text == "12401"
    steps = [Step("Field", "3 V/m × 0.994 = 2.98 V/m, which is under 3 V/m.")]
    assert Problem(title="", question="", answer=2.981, unit="V/m", solution=steps).answer_text == "2.98 V/m"


@every_chapter
def test_a_key_gives_one_value(chapter):
    for seed in SEEDS:
        for problem in problems(chapter, seed):
            assert problem.answer_text in problem.solution[-1].text, (problem.title, seed)


def test_a_wide_boundary_is_given_in_the_unit_that_was_asked_for():
    # A link of 1 GHz: 500 MHz + 1.5 × 1000 MHz.
    problem = problems("sm329_boundary")[1]
    assert "of 1 GHz" in problem.question
    assert (problem.unit, problem.answer_text) == ("MHz", "2000 MHz")


def test_marking_converts_units_and_names_the_slip():
    problem = Problem(title="", question="", answer=-13, unit="dBm", solution=[], slips=[Slip(-30, "strict")])
    assert problem.check("-43 dBW").correct
    assert problem.check("50 uW").correct
    assert "dBW against dBm" in problem.check("-43 dBm").message
    assert problem.check("-30").message == "strict"
    assert "too high" in problem.check("-10 dBm").message
    assert "not a unit" in problem.check("3 V/m").message


def test_a_number_copied_from_a_solution_in_another_unit_gets_a_hint():
    problem = Problem(title="", question="", answer=0.00518, unit="m", solution=[Step("Cell", "5.18 mm")])
    assert problem.check("5.18 mm").correct and problem.check("0.00518").correct
    assert problem.check("5.18") == (
        False,
        "A number without a unit is read in m. If you mean mm, type that unit too.",
    )

"""Annex 2's verdicts on a measured level, worked by hand."""

import pytest
from pytest import approx

from handbook_core import HandbookError, sm329
from handbook_core.calculators import get_calculator


@pytest.mark.parametrize(("level", "verdict"), [(-66.1 + 36.1, "pass"), (-29.99, "fail")])
def test_a_level_on_the_limit_meets_it(level, verdict):
    decision = sm329.judge_level(level, -30)
    assert (decision.verdict, decision.margin_db) == (verdict, approx(-30 - level, abs=1e-9))


# A 1.2 m dish at 14 GHz needs 134.5 m. A small antenna at 30 MHz needs a wavelength, 9.99 m.
@pytest.mark.parametrize(
    ("hertz", "size_m", "near_m", "far_m"), [(14e9, 1.2, 134, 135), (30e6, 0.5, 9.9, 10)]
)
@pytest.mark.parametrize(("level", "verdict"), [(-40, "pass"), (-20, "fail")])
def test_method_2_settles_nothing_in_the_near_field(hertz, size_m, near_m, far_m, level, verdict):
    assert sm329.judge_eirp(level, -30, hertz, near_m, size_m).verdict == "inconclusive"
    assert sm329.judge_eirp(level, -30, hertz, far_m, size_m).verdict == verdict


@pytest.mark.parametrize(
    ("reading", "rbw_hz", "emission", "bounds", "verdict"),
    [
        (-45, 1e5, "noise", (-35, -35), "pass"),
        (-45, 1e5, "impulsive", (-25, -25), "fail"),
        (-45, 1e5, "unknown", (-35, -25), "inconclusive"),
        (-25, 1e7, "noise", (-35, -35), "pass"),
        (-25, 1e7, "discrete", (-25, -25), "fail"),
        (-25, 1e7, "unknown", (-35, -35), "inconclusive"),
        (-31, 1e7, "unknown", (-41, -41), "pass"),
    ],
)
def test_one_reading_against_minus_30_dbm_in_1_mhz(reading, rbw_hz, emission, bounds, verdict):
    level = sm329.judge_scaled_reading(reading, rbw_hz, 1e6, emission, -30)
    assert ((level.lowest_dbm, level.highest_dbm), level.verdict) == (approx(bounds), verdict)


@pytest.mark.parametrize(
    ("readings", "emission", "verdict"),
    [
        ([-41] * 10, "noise", "pass"),
        ([-41] * 9, "noise", "inconclusive"),
        ([-41] * 9, "discrete", "pass"),
        ([-32] * 2, "noise", "fail"),
        ([-90] * 10 + [-39] * 10, "noise", "fail"),
    ],
)
def test_readings_in_100_khz_against_the_same_limit(readings, emission, verdict):
    assert sm329.judge_summed_readings(readings, 1e5, 1e6, emission, -30).verdict == verdict


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: sm329.judge_level([-40, -20], -30), "level_dbm"),
        (lambda: sm329.judge_eirp(-40, -30, 1e9, 0, 0.3), "distance_m"),
        (lambda: sm329.judge_scaled_reading(-40, 1e5, 1e6, "hum", -30), "emission"),
        (lambda: sm329.judge_summed_readings([-40], 2e6, 1e6, "noise", -30), "resolution_bandwidth_hz"),
        (lambda: get_calculator("sm329-resolution").run(taken="several", rbw=2e6), "rbw"),
        (lambda: get_calculator("sm329-reading").run(repeats="-60 -61"), "repeats"),
    ],
)
def test_bad_input_is_named(call, argument):
    with pytest.raises(HandbookError) as caught:
        call()
    assert caught.value.argument == argument

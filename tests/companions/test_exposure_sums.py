"""The sums over several frequencies, worked by hand."""

from math import sqrt

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.basics import Verdict
from handbook_core.companions.exposure import limit_set, limit_set_names, total_exposure

PUBLIC = "icnirp-1998-public"
Z0 = 120 * np.pi
every_set = pytest.mark.parametrize("name", limit_set_names(partial=True))


@every_set
@pytest.mark.parametrize(
    ("quantity", "argument", "power"),
    [("E", "electric_v_per_m", 2), ("H", "magnetic_a_per_m", 2), ("S", "power_density_w_per_m2", 1)],
)
def test_one_source_on_its_level_uses_the_whole_limit(name, quantity, argument, power):
    limits = limit_set(name)
    for frequency_hz in np.geomspace(*limits.span_hz, 25).clip(*limits.span_hz):
        level = limits.level(quantity, frequency_hz)
        assert total_exposure(name, frequency_hz, **{argument: level}).ratio == pytest.approx(1)
        assert total_exposure(name, frequency_hz, **{argument: 2 * level}).ratio == pytest.approx(2**power)


def test_the_limit_itself_passes_and_a_hair_over_fails():
    assert total_exposure(PUBLIC, 100e6, electric_v_per_m=28).verdict is Verdict.PASS
    assert total_exposure(PUBLIC, 100e6, electric_v_per_m=28.0001).verdict is Verdict.FAIL


def test_heating_adds_squares_each_against_its_own_limit():
    total = total_exposure(PUBLIC, [100e6, 900e6, 3e9], electric_v_per_m=[14, 33, 30.5])
    assert total.heating_shares == pytest.approx([0.25, 0.64, 0.25])
    assert (total.ratio, total.stimulation, total.verdict) == (pytest.approx(1.14), 0, Verdict.FAIL)


@pytest.mark.parametrize(
    ("tier", "a", "b", "c", "d"),
    [
        ("public", 87, 5, lambda f: 87 / sqrt(f), lambda f: 0.73 / f),
        ("occupational", 610, 24.4, lambda f: 610 / f, lambda f: 1.6 / f),
    ],
)
@pytest.mark.parametrize("mhz", [0.100001, 0.5, 5, 10])
def test_icnirp_1998_constants(tier, a, b, c, d, mhz):
    electric = total_exposure(f"icnirp-1998-{tier}", mhz * 1e6, electric_v_per_m=10)
    magnetic = total_exposure(f"icnirp-1998-{tier}", mhz * 1e6, magnetic_a_per_m=0.1)
    assert (electric.stimulation, electric.heating) == pytest.approx((10 / a, (10 / c(mhz)) ** 2))
    assert (magnetic.stimulation, magnetic.heating) == pytest.approx((0.1 / b, (0.1 / d(mhz)) ** 2))


def test_heating_starts_at_100_khz_and_stimulation_ends_at_10_mhz():
    total = total_exposure(PUBLIC, [100e3 - 1, 100e3, 10e6, 10e6 + 1], electric_v_per_m=[1, 1, 1, 1])
    assert (total.heating_shares > 0).tolist() == [False, True, True, True]
    assert (total.stimulation_shares > 0).tolist() == [True, True, True, False]


def test_under_100_khz_the_workers_sloping_row_still_binds():
    assert total_exposure("icnirp-1998-occupational", 80e3, magnetic_a_per_m=20).ratio == pytest.approx(1)


def test_two_medium_wave_stations_fail_on_stimulation_though_heating_passes():
    total = total_exposure(PUBLIC, [600e3, 900e3], electric_v_per_m=[50, 50], plane_wave=True)
    assert total.heating == pytest.approx(2500 * (0.6 + 0.9) / 87**2)
    assert total.stimulation == pytest.approx(100 / 87)
    assert (total.ratio, total.verdict) == (pytest.approx((100 / 87) ** 2), Verdict.FAIL)


def test_power_densities_add_as_fields_for_stimulation():
    total = total_exposure(PUBLIC, [600e3, 900e3], power_density_w_per_m2=[50**2 / Z0] * 2)
    assert total.stimulation == pytest.approx(100 / 87)


def test_the_fcc_has_no_sum_for_stimulation():
    total = total_exposure("fcc-public", [600e3, 900e3], electric_v_per_m=[307, 307])
    assert (total.ratio, total.stimulation) == (pytest.approx(0.5), 0)


def test_each_frequency_counts_with_its_worst_quantity():
    total = total_exposure(PUBLIC, [20e6, 30e6], electric_v_per_m=[14, 1], magnetic_a_per_m=[0.001, 0.0365])
    assert total.heating_shares == pytest.approx([0.25, 0.25])


@pytest.mark.parametrize(
    ("name", "top_hz"), [(PUBLIC, 10e6), ("icnirp-2020-public", 30e6), ("fcc-public", 30e6)]
)
def test_a_lone_field_cannot_pass_at_low_frequencies(name, top_hz):
    def verdict(frequency_hz, **given):
        return total_exposure(name, frequency_hz, **given).verdict

    assert verdict(top_hz, electric_v_per_m=1) is Verdict.INCONCLUSIVE
    assert verdict(top_hz, magnetic_a_per_m=0.001) is Verdict.INCONCLUSIVE
    assert verdict(top_hz, electric_v_per_m=1000) is Verdict.FAIL
    above = Verdict.INCONCLUSIVE if "2020" in name else Verdict.PASS
    assert verdict(top_hz + 1, electric_v_per_m=1) is above
    assert verdict(top_hz + 1, electric_v_per_m=1, plane_wave=True) is Verdict.PASS
    assert verdict(top_hz, electric_v_per_m=1, plane_wave=True) is Verdict.PASS
    assert verdict(top_hz, electric_v_per_m=1, magnetic_a_per_m=0.001) is Verdict.PASS


def test_a_plane_wave_within_the_h_limit_can_break_the_e_limit():
    total = total_exposure(PUBLIC, 1e6, magnetic_a_per_m=0.5, plane_wave=True)
    assert total.ratio == pytest.approx((0.5 * Z0 / 87) ** 2)


def test_duty_lessens_heating_but_not_stimulation():
    total = total_exposure("icnirp-2020-public", 1e6, electric_v_per_m=150, duty=0.1)
    assert (total.heating, total.stimulation) == pytest.approx((0.025, 150 / 83))
    assert total_exposure(PUBLIC, 1e9, power_density_w_per_m2=50, duty=0).ratio == 0


def test_icnirp_1998_caps_a_pulse_at_1000_times_the_level():
    def ratio(density, name=PUBLIC):
        return total_exposure(name, 3e9, power_density_w_per_m2=density, duty=1e-6).ratio

    assert ratio(10_000) == pytest.approx(1)
    assert ratio(10_000, "fcc-public") == pytest.approx(0.001)


@pytest.mark.parametrize(("frequency_hz", "crest"), [(100e3, 1.5), (1e6, 6.93), (10e6, 32)])
def test_icnirp_1998_caps_the_crest_up_to_10_mhz(frequency_hz, crest):
    level = 0.73e6 / frequency_hz
    total = total_exposure(PUBLIC, frequency_hz, magnetic_a_per_m=level * crest / sqrt(2), duty=1e-6)
    assert total.heating == pytest.approx(1, rel=0.005)


@pytest.mark.parametrize(
    ("frequency_hz", "density", "verdict"),
    [
        (3e9, 40, Verdict.PASS),
        (3e9, 40.1, Verdict.INCONCLUSIVE),
        (3e9, 101, Verdict.FAIL),
        (400e6, 15, Verdict.PASS),
        (401e6, 15, Verdict.INCONCLUSIVE),
    ],
)
def test_bursts_over_icnirp_2020s_local_level_cannot_pass(frequency_hz, density, verdict):
    total = total_exposure("icnirp-2020-public", frequency_hz, power_density_w_per_m2=density, duty=0.1)
    assert total.verdict is verdict
    assert bool(total.missing) == (verdict is Verdict.INCONCLUSIVE)


def test_leading_axes_are_places_and_the_worst_decides():
    total = total_exposure(PUBLIC, [100e6, 3e9], power_density_w_per_m2=[[1, 1], [1, 6], [0, 0]])
    assert total.ratio == pytest.approx([0.6, 1.1, 0])
    assert total.verdict is Verdict.FAIL
    assert total_exposure(PUBLIC, 100e6, power_density_w_per_m2=[1, 2]).ratio == pytest.approx([0.5, 1])


def test_a_result_that_rests_on_a_sum_says_that_it_is_unchecked():
    def is_flagged(frequency_hz, field):
        return "not checked" in " ".join(
            map(str, total_exposure(PUBLIC, frequency_hz, electric_v_per_m=field).sources)
        )

    assert is_flagged([1e8, 1e9], [1, 1]) and is_flagged(1e6, 1)
    assert not is_flagged(1e9, 1)


@pytest.mark.parametrize(
    ("frequency_hz", "given", "message"),
    [
        (1e9, {}, "nothing to assess"),
        ([], {"electric_v_per_m": []}, "flat list"),
        (1e9, {"electric_v_per_m": []}, "shape"),
        ([1e9, 2e9], {"electric_v_per_m": 1}, "each of the 2"),
        ([1e9, 2e9], {"electric_v_per_m": [1, np.nan]}, "contains nan"),
        ([1e9, 2e9], {"electric_v_per_m": [1, 1], "duty": [1, 1, 1]}, r"\(2,\).*\(3,\)"),
        (1e9, {"electric_v_per_m": -1}, "0 or more"),
        (1e9, {"electric_v_per_m": 1, "duty": 50}, "duty"),
        (50, {"electric_v_per_m": 1}, "covers only"),
    ],
)
def test_bad_input(frequency_hz, given, message):
    with pytest.raises(HandbookError, match=message):
        total_exposure(PUBLIC, frequency_hz, **given)

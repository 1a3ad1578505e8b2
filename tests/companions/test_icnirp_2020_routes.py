"""ICNIRP 2020's conditions give one verdict on every route.

At 20 MHz the public's levels are 300/20^0.7 = 36.85 V/m and 2.2/20 = 0.11 A/m, the H of a 41.47 V/m wave.
So a plane wave fails above 36.85 V/m, and its two terms add up to 1 at 27.54 V/m.
"""

from math import pi, sqrt

import pytest

from handbook_core.assess import assess_site
from handbook_core.companions.exposure import allowed_power_density, total_exposure
from tests.exposure.files import antenna, assessed, log, point, site

NAME = "icnirp-2020-public"
Z0 = 120 * pi


def site_at_100_m(field):
    power_w = (100 * field) ** 2 / 30
    return site(antenna(frequency='"20 MHz"', gain='"0 dBi"', power=f'"{power_w} W"'), point(100, 0, 10))


def table(heading, cells, mhz=20):
    return f"frequency (MHz),{heading}\n{mhz},{cells}"


@pytest.mark.parametrize(
    ("field", "verdict"), [(27.5, "pass"), (27.6, "inconclusive"), (36.8, "inconclusive"), (36.9, "fail")]
)
def test_what_only_the_addition_would_fail_is_inconclusive(field, verdict):
    magnetic, density = field / Z0, field**2 / Z0
    results = [
        total_exposure(NAME, 20e6, electric_v_per_m=field, magnetic_a_per_m=magnetic),
        total_exposure(NAME, 20e6, electric_v_per_m=field, plane_wave=True),
        total_exposure(NAME, 20e6, magnetic_a_per_m=magnetic, plane_wave=True),
        total_exposure(NAME, [20e6], power_density_w_per_m2=[density]),
        assess_site(site_at_100_m(field), NAME),
        assessed(table("E (V/m),H (A/m)", f"{field},{magnetic}"), NAME),
        assessed(table("E (V/m)", field), NAME, far_field=True),
        assessed(table("H (A/m)", magnetic), NAME, far_field=True),
        assessed(table("S (W/m²)", density), NAME, far_field=True),
        assessed(log((0, 1800, 60, field), heading="20 MHz (V/m)"), NAME, far_field=True),
    ]
    assert [result.verdict for result in results] == [verdict] * len(results)


@pytest.mark.parametrize(("field", "verdict"), [(19.4, "pass"), (19.6, "inconclusive"), (26.2, "fail")])
def test_the_addition_meets_the_limit_as_lowered_for_uncertainty(field, verdict):
    # 10 dB of uncertainty takes 3 dB off: 19.50 V/m and 26.09 V/m.
    assert assess_site(site_at_100_m(field), NAME, 10).verdict == verdict
    assert assessed(table("E (V/m)", field), NAME, 10, far_field=True).verdict == verdict


@pytest.mark.parametrize(("name", "mhz"), [(NAME, 31), ("icnirp-1998-public", 20), ("fcc-public", 29)])
def test_nothing_else_adds_the_two_fields(name, mhz):
    assert total_exposure(name, mhz * 1e6, electric_v_per_m=27, magnetic_a_per_m=0.07).verdict == "pass"
    assert assessed(table("E (V/m),H (A/m)", "27,0.07", mhz), name).verdict == "pass"


def test_the_added_terms_join_those_of_higher_frequencies():
    # 0.25 + 0.25 at 20 MHz, and 0.64 or 0.49 at 100 MHz.
    for share, verdict in ((0.8, "inconclusive"), (0.7, "pass")):
        fields = {"electric_v_per_m": [18.42, 27.7 * share], "magnetic_a_per_m": [0.055, 0.05]}
        assert total_exposure(NAME, [20e6, 100e6], **fields).verdict == verdict
        text = table("E (V/m),H (A/m)", f"18.42,0.055\n100,{27.7 * share},0.05")
        assert assessed(text, NAME).verdict == verdict


def test_distances_and_zones_leave_no_undecided_place_outside():
    assert allowed_power_density(NAME, 20e6) == pytest.approx(27.54**2 / Z0, rel=1e-3)
    found = assess_site(site_at_100_m(30), NAME)
    assert found.joint_distance_m == pytest.approx(100 * 30 / 27.54, rel=1e-3)
    assert found.antennas[0].public.main_beam_m == pytest.approx(found.joint_distance_m)
    assert found.points[0].zone == "occupational" and "undecided" in found.warnings[-1]
    # 1000 W e.i.r.p. while on the air meets the local 40 W/m² further out than its average meets 10.
    bursts = assess_site(site(antenna(frequency='"3 GHz"', duty=0.01)), NAME)
    assert bursts.joint_distance_m == pytest.approx(sqrt(1000 / (4 * pi * 40)))


def test_a_survey_of_one_field_passes_only_in_the_far_field():
    alone = table("E (V/m)", 10, 900)
    assert "only in the far field" in assessed(alone, NAME).summary
    assert assessed(alone, NAME).verdict == "inconclusive"
    assert assessed(alone, NAME, far_field=True).verdict == "pass"
    assert assessed(table("E (V/m),H (A/m)", "10,0.03", 900), NAME).verdict == "pass"
    assert assessed(table("E (V/m)", 50, 900), NAME).verdict == "fail"


@pytest.mark.parametrize(("top_mhz", "verdict"), [(1000, "inconclusive"), (3000, "pass")])
def test_the_probe_for_h_must_cover_the_band_of_the_one_for_e(top_mhz, verdict):
    text = log((0, 1800, 60, "10,0.03"), heading=f"100-3000 MHz (V/m),100-{top_mhz} MHz (A/m)")
    assert assessed(text, NAME).verdict == verdict


def test_a_site_asks_for_both_fields_in_the_radiating_near_field():
    near = site(antenna(power='"1 nW"', size_m=2), point(5, 0, 10))
    assert assess_site(near, NAME).points[0].method.endswith("measure E and H")
    assert assess_site(near).points[0].method.endswith("measure E")

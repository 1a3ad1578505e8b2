"""Verdicts: the basic restrictions together, the regions, and the handbook's readings."""

from math import nan

import pytest
from typer.testing import CliRunner

from handbook_core import HandbookError, k61
from handbook_core.assess import exposure_ratio
from handbook_core.calculators import get_calculator
from handbook_core.cli import app
from handbook_core.companions.exposure import limit_set, total_exposure
from tests.exposure.files import antenna, assessed, site

OLD, RECENT = "icnirp-1998-public", "icnirp-2020-public"


def run(topic, **given):
    return get_calculator(f"k61-{topic}").run(**given)


def text_of(result):
    return " ".join([result.summary, *result.warnings])


BODY = {"whole_body": 0.08, "limbs": 4}
# With σ = 1 S/m, 1000 V/m is 1000 W/kg, so 2 µs is 2 mJ/kg. On for a thousandth of the time it is 1 W/kg.
RADAR = BODY | {"frequency": 3e9, "field": 1000, "pulsed": True, "pause": 2e-3}


@pytest.mark.parametrize(
    ("given", "verdict", "named"),
    [
        ({}, None, "does not show compliance"),
        ({"frequency": 900e6}, "inconclusive", "whole-body SAR, SAR in the limbs"),
        (BODY | {"frequency": 900e6, "field": 44.7}, "pass", "is met"),
        (BODY | {"frequency": 900e6, "field": 44.8}, "fail", "head and trunk"),
        (BODY | {"frequency": 900e6, "whole_body": 0.081}, "fail", "whole-body"),
        (BODY | {"frequency": 900e6, "limbs": 4.1}, "fail", "limbs"),
        # At 1 MHz the limit is 2 A/m², where SAR is only 0.004 W/kg.
        (BODY | {"frequency": 1e6, "field": 2.1}, "fail", "current density"),
        (BODY | {"frequency": 1e6, "field": 2.1, "highest_current": 1}, "fail", "current density"),
        (BODY | {"frequency": 1e6, "field": 2.1, "pulsed": True}, "fail", "current density"),
        (BODY | {"frequency": 1e6, "field": 1}, "inconclusive", "current density"),
        (BODY | {"frequency": 1e6, "field": 1, "highest_current": 2}, "pass", "is met"),
        (BODY | {"frequency": 1e6, "field": 1, "highest_current": 2.1}, "fail", "current density"),
        ({"frequency": 50e3, "field": 0.1, "highest_current": 0.1}, "pass", "do not restrict SAR"),
        (BODY | {"frequency": 1e6, "limits": RECENT}, "inconclusive", "no figure for the induced"),
        (RADAR | {"pulse": 2e-6}, "pass", "is met"),
        (RADAR | {"pulse": 2.1e-6}, "fail", "SA of any pulses"),
        (RADAR | {"pulse": 2.1e-6, "frequency": 200e6}, "pass", "is met"),
        (RADAR | {"pulse": 2e-6, "pause": 0.9e-3}, "fail", "head and trunk"),
        (RADAR | {"limits": "icnirp-1998-occupational"}, "inconclusive", "no figure for the SA"),
        (RADAR | {"limits": RECENT}, "inconclusive", "no figure for the SA"),
        (BODY | {"frequency": 11e9}, "inconclusive", "the power density itself"),
        (BODY | {"frequency": 7e9, "limits": "fcc-public"}, "inconclusive", "the power density itself"),
        (BODY | {"frequency": 7e9, "limits": RECENT}, "inconclusive", "absorbed power density"),
    ],
)
def test_every_basic_restriction_must_be_met(given, verdict, named):
    result = run("sar", conductivity=1, **given)
    assert result.verdict == verdict and named in text_of(result)


@pytest.mark.parametrize("given", [{"whole_body": 0.01}, {"pulsed": True}])
def test_a_value_that_needs_a_frequency_is_not_ignored(given):
    with pytest.raises(HandbookError, match="Give the frequency"):
        run("sar", **given)


def test_the_command_advises_no_sar_at_28_ghz():
    typed = ["readings=28 GHz; 20 V/m; 0.05 A/m", "limits=fcc-public", "distant=no"]
    done = CliRunner().invoke(app, ["calc", "k61-several-sources", *typed], catch_exceptions=False)
    text = " ".join(done.stdout.split())
    assert done.exit_code == 3 and "SAR" not in text and "Assess the power density itself." in text


@pytest.mark.parametrize(("document", "top_hz"), [("fcc", 6e9), ("icnirp-1998", 10e9), ("icnirp-2020", 6e9)])
def test_the_calculators_advise_local_sar_only_where_it_applies(document, top_hz):
    for frequency_hz, applies in ((top_hz, True), (1.01 * top_hz, False)):
        given = {"frequency": frequency_hz, "limits": document, "distance": 0.01}
        assert ("local SAR" in run("field-regions", **given).summary) == applies
        assert ("SAR cannot show" in text_of(run("method", **given, quantity="sar"))) != applies


@pytest.mark.parametrize(
    ("topic", "given"),
    [("several-sources", {"readings": "900 MHz; 10"}), ("time-average", {}), ("full-traffic", {})],
)
def test_icnirp_2020_takes_e_alone_only_in_the_far_field(topic, given):
    assert run(topic, **given).verdict == "pass"
    near = run(topic, limits=RECENT, **given)
    assert near.verdict == "inconclusive" and "only in the far field" in near.summary
    assert run(topic, limits=RECENT, far_field=True, **given).verdict == "pass"


def test_icnirp_2020_takes_both_fields_in_the_radiating_near_field():
    assert run("several-sources", readings="900 MHz; 10; 0.03", limits=RECENT).verdict == "pass"
    assert run("several-sources", readings="900 MHz; 10; 0.03\n2 GHz; 1", limits=RECENT).verdict != "pass"
    assert run("field-regions", limits="icnirp-2020").answers[1].value == "E and H"
    assert (
        run("field-regions", limits="icnirp-2020", distance=0.5, impedance=500).answers[1].value == "E and H"
    )
    assert run("field-regions", limits="icnirp-2020", distance=50).answers[1].value == "E"
    assert run("probe-choice", limits=RECENT).answers[0].value == "E and H"


@pytest.mark.parametrize(
    ("field", "uncertainty", "verdict"),
    [
        (27.5, 3, "pass"),
        (27.6, 3, "inconclusive"),
        (36.9, 3, "fail"),
        (19.4, 10, "pass"),
        (19.6, 10, "inconclusive"),
    ],
)
def test_the_calculators_leave_undecided_what_only_the_addition_would_fail(field, uncertainty, verdict):
    # At 20 MHz a plane wave meets the level at 36.85 V/m, and its two terms add up to 1 at 27.54 V/m.
    given = {"limits": RECENT, "uncertainty": uncertainty}
    both = f"20 MHz; {field}; {field / 376.99}"
    assert run("several-sources", readings=both, distant=False, **given).verdict == verdict
    assert run("several-sources", readings=f"20 MHz; {field}", far_field=True, **given).verdict == verdict
    half_the_time = {"on": 1, "off": 1, "field": field * 2**0.5, "frequency": 20e6}
    assert run("time-average", far_field=True, **half_the_time, **given).verdict == verdict


def test_distances_and_zones_allow_for_the_addition():
    given = {"limits": "icnirp-2020", "frequency": 20e6, "reflection": 0}
    # 300 kW e.i.r.p. gives 3000 V/m at 1 m.
    distance = run("compliance-distance", power=300e3, gain=0, **given)
    assert distance.answers[0].value == pytest.approx(3000 / 27.54, rel=1e-3) and "may add" in text_of(
        distance
    )
    zones = [
        run("two-rays", eirp=300e3, mast=2, lobes=0, distance=metres, **given).answers[1].value
        for metres in (81, 82, 108, 110)
    ]
    assert zones == ["occupational", "not known", "not known", "compliance"]


def test_a_burst_is_held_to_the_local_level_as_lowered_for_uncertainty():
    # 30 W/m² is under the local 40 W/m², and over it once 3 dB are taken off.
    given = {"limits": RECENT, "frequency": 3e9, "field": (30 * 377) ** 0.5, "on": 1, "off": 99}
    verdicts = [run("time-average", far_field=True, uncertainty=u, **given).verdict for u in (4, 10)]
    assert verdicts == ["pass", "inconclusive"]


def test_other_systems_meet_the_level_just_above_an_edge():
    # ICNIRP 2020 has 27.7 V/m at 400 MHz, and 27.5 V/m just above.
    assert k61.judge_full_traffic(limit_set(RECENT), 900e6, 0, 27.6, region="far field").verdict == "fail"


@pytest.mark.parametrize(("uncertainty", "verdict"), [(4, "pass"), (4.1, "fail")])
def test_full_traffic_does_not_waive_the_4_db_rule(uncertainty, verdict):
    given = {"bcch": 20.62, "carriers": 4, "frequency": 900e6, "others": 0, "uncertainty": uncertainty}
    assert run("full-traffic", **given).verdict == verdict
    assert assessed("frequency (MHz),E (V/m)\n900,20.62", OLD, uncertainty, carriers=4).verdict == verdict


@pytest.mark.parametrize(
    ("mhz", "field", "verdict"),
    [(9.9, 86, "pass"), (9.9, 88, "fail"), (10.1, 860, "pass"), (10.1, 890, "fail")],
)
def test_one_pulsed_source_on_either_side_of_10_mhz(mhz, field, verdict):
    hz = mhz * 1e6
    assert total_exposure(OLD, hz, electric_v_per_m=field, duty=1e-4, plane_wave=True).verdict == verdict
    assert run("time-average", frequency=hz, field=field, on=1e-4, off=1).verdict == verdict
    pulsed = antenna(frequency=f'"{mhz} MHz"', gain='"0 dBi"', power=f'"{field**2 / 30} W"', duty=1e-4)
    assert (exposure_ratio(site(pulsed), [1, 0, 10]) <= 1) == (verdict == "pass")
    rows = "".join(f"{step / 4},{field * (step == 9)}\n" for step in range(1500))
    assert assessed(f"time (s),{mhz} MHz (V/m)\n{rows}", far_field=True).verdict == verdict


@pytest.mark.parametrize(
    ("arguments", "blamed"),
    [
        (([1e8, 1e9], [1]), "electric_v_per_m"),
        (([1e8, 1e9], [1, 1], [nan]), "magnetic_a_per_m"),
        (([1e8, 1e9], [1, 1], [nan, -1]), "magnetic_a_per_m"),
        ((1e9, 1, "strong"), "magnetic_a_per_m"),
        ((1e9, nan), "electric_v_per_m"),
    ],
)
def test_bad_readings_are_named(arguments, blamed):
    with pytest.raises(HandbookError) as caught:
        k61.judge_readings(limit_set(OLD), *arguments, region="far field")
    assert caught.value.argument == blamed


def test_a_limit_set_may_be_given_by_name():
    assert k61.judge_readings("fcc-public", [100e6], [30.0], region="far field").verdict == "fail"

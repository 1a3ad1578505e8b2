"""The basic restrictions, and the advice that follows from them."""

import pytest

from handbook_core import HandbookError
from handbook_core.assess import assess_site
from handbook_core.companions.exposure import assessment_advice, basic_restrictions
from tests.exposure.files import antenna, assessed, point, site


def sar(whole_body, head_and_trunk, limbs):
    return {"WHOLE_BODY_SAR": whole_body, "HEAD_AND_TRUNK_SAR": head_and_trunk, "LIMB_SAR": limbs}


PUBLIC, WORKERS = sar(0.08, 2, 4), sar(0.4, 10, 20)
ABSORBED = {"WHOLE_BODY_SAR": 0.08, "ABSORBED_POWER_DENSITY": 20, "PULSE_ENERGY_DENSITY": None}


@pytest.mark.parametrize(
    ("name", "frequency_hz", "expected"),
    [
        ("icnirp-1998-public", 99e3, {"CURRENT_DENSITY": 0.198}),
        ("icnirp-1998-public", 100e3, PUBLIC | {"CURRENT_DENSITY": 0.2}),
        ("icnirp-1998-public", 10e6, PUBLIC | {"CURRENT_DENSITY": 20}),
        ("icnirp-1998-public", 10.1e6, PUBLIC),
        ("icnirp-1998-public", 299e6, PUBLIC),
        ("icnirp-1998-public", 300e6, PUBLIC | {"PULSE_SA": 0.002}),
        ("icnirp-1998-public", 10e9, PUBLIC | {"PULSE_SA": 0.002, "POWER_DENSITY": 10}),
        ("icnirp-1998-public", 10.1e9, {"POWER_DENSITY": 10}),
        ("icnirp-1998-occupational", 1e6, WORKERS | {"CURRENT_DENSITY": 10}),
        ("icnirp-1998-occupational", 1e9, WORKERS | {"PULSE_SA": None}),
        ("icnirp-1998-occupational", 28e9, {"POWER_DENSITY": 50}),
        ("icnirp-2020-public", 10e6, PUBLIC | {"INDUCED_FIELD": None}),
        ("icnirp-2020-public", 400e6, PUBLIC),
        ("icnirp-2020-public", 6e9, PUBLIC | {"PULSE_SA": None}),
        ("icnirp-2020-public", 6.1e9, ABSORBED),
        ("icnirp-2020-occupational", 28e9, ABSORBED | {"WHOLE_BODY_SAR": 0.4, "ABSORBED_POWER_DENSITY": 100}),
        ("fcc-public", 6e9, sar(0.08, 1.6, 4)),
        ("fcc-public", 6.1e9, {"POWER_DENSITY": 10}),
        ("fcc-occupational", 28e9, {"POWER_DENSITY": 50}),
    ],
)
def test_the_restrictions_at_a_frequency(name, frequency_hz, expected):
    found = {each.quantity.name: each.limit for each in basic_restrictions(name, frequency_hz)}
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "frequency_hz", "advice"),
    [
        ("icnirp-1998-public", 1e6, "Assess whole-body SAR, local SAR and current density."),
        ("icnirp-1998-public", 28e9, "Assess the power density itself."),
        (
            "icnirp-2020-public",
            28e9,
            "Assess whole-body SAR, absorbed power density and the absorbed energy density of any pulses.",
        ),
        (
            "fcc-public",
            [900e6, 28e9],
            "Assess whole-body SAR up to 6 GHz, local SAR up to 6 GHz and the power density itself above "
            "6 GHz.",
        ),
    ],
)
def test_the_advice(name, frequency_hz, advice):
    assert assessment_advice(name, frequency_hz) == advice


@pytest.mark.parametrize(("name", "top_hz"), [("fcc-public", 300e6), ("icnirp-2020-public", 2e9)])
def test_e_and_h_are_offered_only_where_the_table_has_them(name, top_hz):
    assert assessment_advice(name, top_hz, reactive=True).startswith("Measure both E and H, or")
    assert assessment_advice(name, [1e6, 1.01 * top_hz], reactive=True).startswith("Assess")


def test_no_frequency_is_refused():
    with pytest.raises(HandbookError, match="empty"):
        assessment_advice("fcc-public", [])


@pytest.mark.parametrize(
    ("name", "ghz", "has_local_sar"),
    [
        ("fcc-public", 6, True),
        ("fcc-public", 7, False),
        ("icnirp-1998-public", 7, True),
        ("icnirp-1998-public", 11, False),
        ("icnirp-2020-public", 6, True),
        ("icnirp-2020-public", 7, False),
    ],
)
def test_a_site_and_a_survey_advise_sar_only_where_it_applies(name, ghz, has_local_sar):
    touching = site(antenna(frequency=f'"{ghz} GHz"', power='"1 nW"'), point(0.01, 0, 10))
    rows = "".join(f"A,{height},{ghz},{field}\n" for height, field in ((1, 1), (1.3, 1), (1.6, 70)))
    survey = assessed(f"position,height (m),frequency (GHz),E (V/m)\n{rows}", name, far_field=True)
    for text in (assess_site(touching, name).summary, " ".join(survey.warnings)):
        assert ("local SAR" in text) == has_local_sar
        assert ("SAR" in text) == (has_local_sar or "2020" in name)

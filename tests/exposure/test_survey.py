"""The public limits of ICNIRP 1998 are 28 V/m at 100 MHz, 41.25 V/m at 900 MHz and 61 V/m above 2 GHz."""

import numpy as np
import pytest

from handbook_core import HandbookError
from tests.exposure.files import assessed, log, survey

LIMIT = 41.25
HEIGHTS = "position,height (m),frequency (MHz),E (V/m)\n"


def outcome(text, *arguments, **options):
    found = assessed(text, *arguments, **options)
    return found.verdict, pytest.approx(found.worst_place.exposure_ratio, rel=1e-3)


def test_sources_add_and_are_ranked_by_their_share_of_the_limit():
    place = assessed("frequency (MHz),E (V/m)\n2600,30.5\n100,21\n900,8.25").worst_place
    assert [source.name for source in place.sources] == ["100 MHz", "2.6 GHz", "900 MHz"]
    assert [source.exposure_ratio for source in place.sources] == pytest.approx([0.5625, 0.25, 0.04])
    assert place.exposure_ratio == pytest.approx(0.8525)
    assert sum(source.share for source in place.sources) == pytest.approx(1)


@pytest.mark.parametrize(("field", "verdict"), [(41.25, "pass"), (41.26, "fail")])
def test_the_edge(field, verdict):
    assert assessed(f"frequency (MHz),E (V/m)\n900,{field}").verdict == verdict


@pytest.mark.parametrize(
    ("band_hz", "limit"), [(None, 27.5), ((100e3, 6e9), 27.5), ((900e6, 3e9), 41.25), ((3e9, 9e9), 61)]
)
def test_broadband_meets_the_strictest_limit_in_its_band(band_hz, limit):
    assert outcome("position,E (V/m)\nA,20", band_hz=band_hz) == ("pass", (20 / limit) ** 2)


def test_a_calibration_frequency_is_not_the_probes_band():
    assert outcome("Correction frequency;2.6 GHz\nposition;E (V/m)\nA;55") == ("fail", 4)
    assert outcome("Probe range;3-6 GHz\nposition;E (V/m)\nA;55") == ("pass", (55 / 61) ** 2)


def test_the_worst_window_slides():
    # The burst straddles minute 6, so that fixed blocks would halve it.
    text = log((0, 300, 10, 0), (300, 420, 10, 2 * LIMIT), (420, 900, 10, 0))
    assert outcome(text) == ("fail", 4 * 120 / 360)
    assert outcome(text, "icnirp-1998-occupational") == ("pass", (82.5 / 90) ** 2 / 3)


def test_readings_count_by_their_time_and_not_their_number():
    assert outcome(log((0, 60, 1, 2 * LIMIT), (60, 900, 30, 0))) == ("pass", 4 / 6)


def test_the_sliding_average_equals_a_brute_force_one():
    rng = np.random.default_rng(3)
    steps, fields = rng.integers(1, 20, 200), rng.uniform(0, 60, 200).round(2)
    times = np.cumsum(steps) - steps
    fields[-1] = 0
    each_second = np.repeat(fields**2, steps)
    worst = np.convolve(each_second, np.ones(360) / 360, "valid").max() / LIMIT**2
    text = "time (s),900 MHz (V/m)\n" + "".join(f"{t},{e}\n" for t, e in zip(times, fields, strict=True))
    assert assessed(text).worst_place.exposure_ratio == pytest.approx(worst, rel=1e-9)


@pytest.mark.parametrize(
    ("seconds", "limits", "verdict"),
    [
        (350, "icnirp-1998-public", "inconclusive"),
        (360, "icnirp-1998-public", "pass"),
        (1790, "fcc-public", "inconclusive"),
        (1800, "fcc-public", "pass"),
        (900, "icnirp-2020-public", "inconclusive"),
    ],
)
def test_a_short_log_never_passes(seconds, limits, verdict):
    assert assessed(log((0, seconds, 10, 1)), limits).verdict == verdict


def test_a_short_log_is_not_padded_with_silence():
    assert outcome(log((0, 60, 10, 2 * LIMIT))) == ("fail", 4)


def test_a_gap_is_reported_and_never_counted_as_silence():
    found = assessed(log((0, 400, 10, 1), (400, 460, 10, 2 * LIMIT), (1000, 1400, 10, 1)))
    assert found.worst_place.log.gaps_s == ((460, 1000),)
    assert (found.verdict, found.worst_place.exposure_ratio) == ("inconclusive", pytest.approx(4))
    assert any("1 gap, 9 min" in warning for warning in found.warnings)


def test_gaps_allow_a_pass_only_with_a_whole_period_and_every_reading_under():
    assert assessed(log((0, 400, 10, 30), (1000, 1100, 10, 30))).verdict == "pass"
    assert assessed(log((0, 200, 10, 30), (1000, 1200, 10, 30))).verdict == "inconclusive"


def test_sparse_high_readings_after_dense_low_ones_fail():
    assert outcome(log((0, 360, 1, 1), (360, 840, 60, 2 * LIMIT))) == ("fail", 4)


def test_a_journey_does_not_average_away_a_hot_spot():
    rows = [f"{t},{40 + t / 1e4},3,{60 if t == 200 else 1}" for t in range(0, 600, 10)]
    found = assessed("\n".join(["time (s),lat,lon,900 MHz (V/m)", *rows]))
    assert found.verdict == "inconclusive" and "moving" in found.summary


def test_the_meters_own_averages_are_not_averaged_again():
    text = log((0, 300, 60, 1), (300, 360, 60, 2 * LIMIT), (360, 900, 60, 1), heading="900 MHz avg (V/m)")
    assert outcome(text) == ("fail", 4)


def test_the_window_shortens_above_10_ghz():
    window_s = 60 * 68 / 28**1.05
    text = log((0, 60, 5, 122), (60, 600, 5, 0), heading="28 GHz (V/m)")
    assert outcome(text) == ("fail", 4 * 60 / window_s)


def test_the_local_level_of_2020_holds_over_six_minutes():
    # 45 W/m² for 6 minutes is 0.9 of the whole-body level over 30, but over the local 40 W/m².
    text = log((0, 360, 10, 45), (360, 2000, 10, 0), heading="3.5 GHz (W/m²)")
    assert outcome(text, "icnirp-2020-public") == ("fail", 45 / 40)
    burst = log((0, 10, 10, 400), (10, 2000, 10, 0), heading="3.5 GHz (W/m²)")
    assert outcome(burst, "icnirp-2020-public") == ("inconclusive", 400 / 36 / 40)


def test_stimulation_adds_fields_and_is_never_averaged():
    two = "frequency (MHz),E (V/m)\n0.2,50\n0.4,50"
    assert outcome(two) == ("fail", (100 / 87) ** 2)
    burst = (0, 10, 10, 100), (10, 600, 10, 0)
    assert outcome(log(*burst, heading="1 MHz (V/m)")) == ("fail", (100 / 87) ** 2)
    assert assessed(log(*burst, heading="E (V/m)")).verdict == "inconclusive"
    assert assessed(log(*burst, heading="E (V/m)"), band_hz=(30e6, 6e9)).verdict == "pass"


def test_a_pulse_is_capped_at_a_thousand_times_the_level():
    rows = "".join(f"{t / 10},{1500 * 4.5 if t == 9 else 0}\n" for t in range(3700))
    assert outcome(f"time (s),900 MHz (W/m²)\n{rows}") == ("fail", 1.5)


def test_low_frequencies_need_both_fields():
    alone = "frequency (MHz),E (V/m)\n1,8.7"
    assert outcome(alone) == ("inconclusive", 0.01)
    assert outcome(alone, far_field=True) == ("pass", 0.01)
    both = "frequency (MHz),E (V/m),H (A/m)\n1,8.7,{}"
    assert outcome(both.format(0.365)) == ("pass", 0.25)
    assert outcome(both.format(1.46)) == ("fail", 4)


def test_in_the_far_field_a_lone_h_is_held_to_the_limit_on_e_too():
    assert outcome("frequency (MHz),H (A/m)\n1,0.5", far_field=True) == ("fail", (0.5 * 376.99 / 87) ** 2)


def test_heights_are_averaged_in_power():
    found = assessed(f"{HEIGHTS}A,1.1,900,10\nA,1.5,900,20\nA,1.7,900,50")
    assert (found.verdict, found.worst_place.field_v_per_m) == ("pass", pytest.approx(1000**0.5))
    assert any("one reading is over" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        "A,1.1,900,10\nB,1.5,900,20\nC,1.7,900,50",
        "A,1.5,900,10\nA,4.5,900,20\nA,7.5,900,50",
        "A,1.1,900,10\nA,1.7,900,50",
    ],
    ids=["different places", "different floors", "too few heights"],
)
def test_what_is_not_one_body_is_not_averaged(rows):
    assert outcome(HEIGHTS + rows) == ("fail", (50 / LIMIT) ** 2)


def test_repeats_with_no_times_keep_the_worst():
    assert outcome("position,E (V/m)\nA,1\nA,55\nA,1") == ("fail", 4)


def test_positions_are_averaged_on_request():
    assert outcome("position,E (V/m)\nA,5\nB,35", one_place=True) == ("pass", (25 / 27.5) ** 2)
    with pytest.raises(HandbookError, match="heights span 3 m"):
        assessed(f"{HEIGHTS}A,1,900,1\nB,4,900,1", one_place=True)


def test_full_traffic():
    text = "frequency (MHz),E (V/m)\n900,20.625\n100,14"
    assert outcome(text, carriers={900e6: 4}) == ("fail", 1.25)
    assert outcome(text, carriers=3, apc=0.5, dtx=0.5) == ("pass", 0.75)
    assert outcome("frequency (MHz),E (V/m),carriers\n900,20.625,3\n100,14,") == ("pass", 1)
    with pytest.raises(HandbookError, match="no reading there"):
        assessed(text, carriers={1800e6: 4})


@pytest.mark.parametrize(("uncertainty_db", "verdict"), [(0, "pass"), (10, "pass"), (10.1, "fail")])
def test_uncertainty(uncertainty_db, verdict):
    text = "frequency (MHz),S (W/m²)\n900,2.25"  # 3.01 dB under the limit
    assert outcome(text, uncertainty_db=uncertainty_db) == (verdict, 0.5)


def test_a_source_outside_the_limits_is_refused():
    with pytest.raises(HandbookError, match="covers only"):
        assessed("frequency (Hz),E (V/m)\n900,5")


def test_the_largest_reading_is_before_any_averaging():
    assert survey(log((0, 10, 10, 9), (10, 600, 10, 1))).max_v_per_m == 9


def test_a_power_density_passes_icnirp_2020_only_in_the_far_field():
    text = "frequency (MHz),S (W/m2)\n900,2.25"
    assert outcome(text, "icnirp-2020-public") == ("inconclusive", 0.5)
    assert outcome(text, "icnirp-2020-public", far_field=True) == ("pass", 0.5)

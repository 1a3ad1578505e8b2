"""The station's verdict and distance. Expected fields come from nec2c, or from formulas worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.assess import StationAntenna, assess_station, station_antenna, station_antenna_from_deck
from handbook_core.assess.exposure.station_search import FloorSearch, Footprint
from handbook_core.basics import UserFile
from handbook_core.calculators import get_calculator
from handbook_core.readers import read_deck
from handbook_core.solvers.moment_method import Earth, Feed, Load, Wire, WireModel, solve
from handbook_core.solvers.moment_method.solution import field_over_metal_floor
from handbook_core.views.live import LiveCalculator
from tests.command import without_nowrap
from tests.exposure.garden_deck import deck_file
from tests.snippets import assert_tidy, checked_code
from tests.solvers.nec2c import run_nec2c, skip_without_nec2c

AVERAGE = Earth(13, 0.005)
LOOP = {"height_m": 1.5, "loop_diameter_m": 1, "tube_diameter_m": 0.022, "soil": "average"}
# ICNIRP 1998's public levels from 10 to 400 MHz.
E_LIMIT, H_LIMIT = 28, 0.073


def dipole(height_m, frequency_hz=14.35e6):
    return station_antenna("dipole", frequency_hz, height_m=height_m, soil="average")


def deck(**cards):
    return read_deck(deck_file(**cards))


def as_nec_can_feed_it(model):
    """NEC feeds the middle of a segment, so the wires get odd counts and the feed the nearest middle."""
    (feed,) = model.feeds
    wires = [replace(wire, segments=2 * wire.segments + 1) for wire in model.wires]
    count = wires[feed.wire].segments
    at = (min(int(feed.at * count), count - 1) + 0.5) / count
    return replace(model, wires=wires, feeds=[Feed(feed.wire, at)])


def ratios_by_nec2c(model, frequency_hz, power_w, places):
    nec = run_nec2c(model, frequency_hz, np.array(places, float))
    return power_w * np.maximum(nec.e_v_per_m / E_LIMIT, nec.h_a_per_m / H_LIMIT) ** 2


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [
        ("dipole", {"height_m": 4, "soil": "very-poor"}),
        ("inverted-v", {"height_m": 6, "end_height_m": 2.2, "soil": "average"}),
        ("end-fed", {"height_m": 7, "end_height_m": 2, "soil": "very-good"}),
        ("vertical", {}),
        ("ground-plane", {"height_m": 2.6, "soil": "average"}),
        ("yagi", {"height_m": 3.5, "elements": 3, "soil": "average"}),
    ],
)
def test_nec2c_agrees_at_the_most_exposed_place_and_finds_no_excess_at_the_distance_to_keep(kind, sizes):
    skip_without_nec2c()
    antenna = station_antenna(kind, 14.35e6, **sizes)
    # nec2c's fields over soil are sound only within a wavelength, and a Yagi's would reach further.
    power_w = 100 if kind == "yagi" else 400
    ground = assess_station(antenna, power_w, distance_m=1.3).ground
    assert ground.verdict == "fail"
    at_keep = assess_station(antenna, power_w, distance_m=ground.keep_distance_m).ground
    assert at_keep.verdict == "pass"
    corners = Footprint(antenna.model.wires).ends_m[..., :2].reshape(-1, 2)
    angles = np.radians(np.arange(5, 180, 34))
    outwards = np.c_[np.cos(angles), np.sin(angles)]
    edge = corners[(outwards @ corners.T).argmax(axis=1)] + ground.keep_distance_m * outwards
    places = [(x, y, max(z, 0.05)) for x, y, z in (ground.place_m, at_keep.place_m)]
    places += [(*plan, z) for plan in edge for z in (0.05, 2)]
    worst, *at_edge = ratios_by_nec2c(as_nec_can_feed_it(antenna.model), 14.35e6, power_w, places)
    assert abs(10 * math.log10(ground.exposure_ratio / worst)) < 1
    # The distance is safe by nec2c, and is not much longer than it needs to be.
    assert 0.6 / 10 ** (antenna.allowance_db / 10) < max(at_edge) < 1


def test_the_loop_has_the_fields_and_the_voltage_of_a_loop_that_nec2c_tunes_with_a_capacitor():
    skip_without_nec2c()
    antenna = station_antenna("loop", 14.35e6, **LOOP)
    station = assess_station(antenna, 25, distance_m=1.3)
    sides = [replace(wire, segments=3) for wire in antenna.model.wires]
    open_at_bottom = replace(antenna.model, wires=sides)
    (at_gap,) = run_nec2c(open_at_bottom, 14.35e6).impedances_ohm
    capacitor = Load(0, 0.5, resistance_ohm=0, reactance_ohm=-at_gap.imag)
    tuned = replace(open_at_bottom, feeds=[Feed(6, 0.5)], loads=[*antenna.model.loads, capacitor])
    places = np.array([station.ground.place_m, (0, 1.3, 1), (0, 0.5, 0.9)])
    nec, ours = run_nec2c(tuned, 14.35e6, places), station.solution.field(places)
    assert np.abs(20 * np.log10(ours.strength_v_per_m / (5 * nec.e_v_per_m))).max() < 1
    assert np.abs(20 * np.log10(ours.strength_a_per_m / (5 * nec.h_a_per_m))).max() < 1
    crest_v = at_gap.imag * math.sqrt(2 * 25 / at_gap.real)
    assert station.feed_voltage_v == pytest.approx(crest_v, rel=0.03)


def test_the_loop_loses_no_more_than_its_copper():
    # R = circumference / (π·tube diameter) × √(π·f·µ₀/σ) for the loss, and 31 171·(area/λ²)² for radiation.
    model = replace(station_antenna("loop", 7.3e6, **LOOP).model, ground=False)
    loss, radiation = (
        math.sqrt(math.pi * 7.3e6 * 4e-7 * math.pi / 5.8e7) / 0.022,
        31171 * (0.7854 / 41.07**2) ** 2,
    )
    assert solve(model, 7.3e6).efficiency == pytest.approx(radiation / (radiation + loss), rel=0.06)


@pytest.mark.parametrize(("elements", "measured_dbd"), [(3, 7.1), (5, 9.2), (6, 10.2), (12, 12.25)])
def test_each_yagi_has_about_its_published_gain(elements, measured_dbd):
    model = station_antenna("yagi", 148e6, height_m=5, elements=elements, soil="average").model
    assert solve(replace(model, ground=False), 148e6).gain_dbi(0) == pytest.approx(
        measured_dbd + 2.15, abs=0.6
    )


def test_the_verticals_allowance_covers_radials_on_very_poor_soil():
    vertical = station_antenna("vertical", 7.3e6)
    tips = [(10 * math.cos(angle), 10 * math.sin(angle), 0.05) for angle in np.arange(16) * math.pi / 8]
    wires = [Wire((0, 0, 0.05), tip, 0.001, segments=8) for tip in [(0, 0, 10.1), *tips]]
    real = solve(WireModel(wires, [Feed(0, 0)], ground=Earth(5, 0.001)), 7.3e6)
    places = [(x, 0.2 * x, 1.5) for x in (1.3, 2, 3, 5, 8, 12)]
    more_db = 20 * np.log10(
        real.field(places).strength_v_per_m / solve(vertical.model, 7.3e6).field(places).strength_v_per_m
    )
    assert 0.5 < more_db.max() < vertical.allowance_db
    ground = assess_station(vertical, 100, distance_m=5).ground
    assert ground.upper_ratio == pytest.approx(ground.exposure_ratio * 10**0.3)


def test_a_quarter_wave_on_metal_must_be_kept_at_the_distance_of_its_formula():
    # On the ground H = I / (2π·r) exactly, with I = √(P / 36.5 Ω). The distance has 1 dB in hand.
    antenna = replace(station_antenna("vertical", 29.7e6), allowance_db=0)
    expected_m = math.sqrt(1500 / 36.5) / (2 * math.pi * H_LIMIT) * 10**0.05
    ground = assess_station(antenna, 1500).ground
    assert ground.keep_distance_m == pytest.approx(expected_m, rel=0.03)
    assert ground.map_x_m[-1] > ground.keep_distance_m
    assert ground.keep_distance_ft == pytest.approx(ground.keep_distance_m / 0.3048 + 0.05, abs=0.05)


def test_the_distance_to_keep_passes_and_a_step_nearer_does_not():
    keep_m = assess_station(dipole(3), 100).ground.keep_distance_m
    assert assess_station(dipole(3), 100, distance_m=keep_m).verdict == "pass"
    assert assess_station(dipole(3), 100, distance_m=keep_m - 0.1).verdict != "pass"


def test_a_beam_that_lands_beyond_the_stated_distance_fails():
    yagi = station_antenna("yagi", 54e6, height_m=9, elements=6, soil="average")
    station = assess_station(yagi, 1500, distance_m=0)
    under = station.solution.field([(0, 0, z) for z in np.linspace(0, 2, 9)])
    assert under.strength_v_per_m.max() < E_LIMIT and under.strength_a_per_m.max() < H_LIMIT
    assert station.verdict == "fail" and station.ground.place_m[0] > 6


def test_the_search_finds_a_peak_between_its_samples():
    wires, peak = [Wire((-5, 0, 6), (5, 0, 6), 0.001)], np.array([7.31, -9.87, 0.77])
    search = FloorSearch(wires, 20, 0, 60, lambda places: 1.02 / (1 + ((places - peak) ** 2).sum(-1) / 16))
    ratio, place = search.highest(2)
    assert ratio == pytest.approx(1.02, rel=0.005) and place == pytest.approx(peak, abs=0.3)
    # The ratio is 1 at 0.566 m from the peak, which is 10.137 m from the wire's end.
    assert search.distance_to_keep(0) == pytest.approx(10.8)


def test_distance_is_from_the_nearest_wire_even_between_two():
    footprint = Footprint([Wire((0, 0, 5), (20, 0, 5), 0.001), Wire((0, 0, 5), (0, 20, 9), 0.001)])
    assert footprint.distance(np.array([[6.0, 4], [-3, -4]])) == pytest.approx([4, 5])
    assert footprint.moved_out(np.array([[1.0, 2]]), 3) == pytest.approx(np.array([[3, 3]]))


def test_a_result_within_the_solvers_error_of_the_limit_is_inconclusive():
    at_one_watt = assess_station(dipole(6), 1).ground.exposure_ratio
    verdicts = [assess_station(dipole(6), share / at_one_watt) for share in (0.79, 0.8, 1.01)]
    assert [each.verdict for each in verdicts] == ["pass", "inconclusive", "fail"]
    assert "1 dB too low" in verdicts[1].summary and "soil" in verdicts[0].warnings[0]


def test_unknown_soil_passes_only_what_very_good_soil_would():
    # A low dipole on 2 MHz is the case in which the soil matters most.
    unknown, good = (
        station_antenna("dipole", 2e6, height_m=3, soil=soil) for soil in ("unknown", "very-good")
    )
    power_w = 1.01 / assess_station(good, 1).ground.upper_ratio
    station = assess_station(unknown, power_w)
    assert station.ground.exposure_ratio < 0.5
    assert station.verdict == "inconclusive" and "Choose your soil" in station.summary


def test_a_wire_within_reach_never_passes():
    low_ends = station_antenna("inverted-v", 7.3e6, height_m=10, end_height_m=2.4, soil="average")
    station = assess_station(low_ends, 0.001)
    assert station.verdict == "inconclusive" and "touch" in station.summary
    assert station.ground.keep_distance_m == 1.3
    assert assess_station(low_ends, 0.001, distance_m=1.25).verdict == "pass"
    assert assess_station(dipole(1), 0.001).verdict == "inconclusive"


def test_people_upstairs_are_judged_at_their_own_height():
    station = assess_station(dipole(8), 100, upstairs_height_m=6, upstairs_distance_m=1.5)
    assert (station.ground.verdict, station.upstairs.verdict, station.verdict) == ("pass", "fail", "fail")
    assert 6 <= station.upstairs.place_m[2] <= 8 and station.summary.startswith("Upstairs")
    assert station.scope == "for people upstairs"


@pytest.mark.parametrize(
    ("frequency_hz", "height_m", "distance_m", "place"),
    [(148e6, 7, 8, (0, 8, 1.15)), (3.6e6, 6, 1.5, (18.5, 1.5, 2)), (3.6e6, 6, 3.2, (18.5, 3.2, 2))],
    ids=["reflection", "rise of the current", "further away than the height"],
)
def test_upstairs_does_not_pass_what_a_metal_floor_puts_over_the_limit(
    frequency_hz, height_m, distance_m, place
):
    skip_without_nec2c()
    over_floor = replace(dipole(height_m - 3, frequency_hz).model, ground=True)
    nec = run_nec2c(as_nec_can_feed_it(over_floor), frequency_hz, np.array([place]))
    # The power at which nec2c's E is at 110 % of ICNIRP 1998's limit.
    power_w = 1.1 * (max(87 / math.sqrt(frequency_hz / 1e6), E_LIMIT) / nec.e_v_per_m[0]) ** 2
    upstairs = assess_station(
        dipole(height_m, frequency_hz), power_w, upstairs_height_m=3, upstairs_distance_m=distance_m
    ).upstairs
    assert upstairs.exposure_ratio < 0.79 and upstairs.upper_ratio > 1.1
    assert upstairs.verdict == "inconclusive" and "reflects" in upstairs.reason
    assert upstairs.keep_distance_m > distance_m


def test_a_floor_through_the_middle_of_an_upright_dipole_leaves_its_field_unchanged():
    # The image of the upper half is the lower half.
    solution = solve([Wire((0, 0, 1), (0, 0, 11), 0.001, feed_v=1, segments=20)], 14.2e6)
    places = np.array([(2.0, 0, 6), (1, 1, 7.5), (30, 0, 8)])
    for with_floor, alone in zip(
        field_over_metal_floor(solution, 6, places), solution.field(places), strict=True
    ):
        assert with_floor == pytest.approx(alone, abs=1e-6)


def test_unknown_soil_does_not_pass_a_short_low_wire_that_very_good_soil_puts_over_the_limit():
    skip_without_nec2c()
    sizes = {"height_m": 1.5, "length_m": 3.5}
    on_good_soil = station_antenna("dipole", 1.8e6, soil="very-good", **sizes).model
    nec = run_nec2c(as_nec_can_feed_it(on_good_soil), 1.8e6, np.array([(1.5, 3, 1.7)]))
    power_w = 1.1 * (87 / math.sqrt(1.8) / nec.e_v_per_m[0]) ** 2
    station = assess_station(station_antenna("dipole", 1.8e6, soil="unknown", **sizes), power_w, distance_m=3)
    assert station.ground.exposure_ratio * 10**0.4 < 1
    assert station.verdict == "inconclusive" and "very good soil" in station.summary
    assert station.ground.keep_distance_m > 3


def test_an_antenna_of_a_fixed_size_is_assessed_at_the_worse_edge_of_its_band(tmp_path):
    skip_without_nec2c()
    model = as_nec_can_feed_it(station_antenna("vertical", 3.5e6, length_m=7).model)
    live = LiveCalculator("check-station")
    given = {"antenna": "vertical", "band": "80m", "length": 7, "mode": "ssb", "distance": 4.2}
    given |= {"radial_length": 2}
    live.compute(given)
    assert live.result.verdict != "pass" and "is for 3.5 MHz" in live.result.warnings[0]
    keep_m = live.result.answers[0].value
    nec = run_nec2c(model, 3.5e6, np.array([(keep_m, 0, z) for z in (0.05, 1, 2)]))
    # The limit against stimulation is 87 V/m, and the distance has 3 dB in hand.
    assert 100 * (nec.e_v_per_m.max() / 87) ** 2 == pytest.approx(0.5, rel=0.15)
    assert_tidy([checked_code(live.calculator, given, live.result)], tmp_path)


def test_mode_and_time_lessen_heating_but_not_stimulation():
    full, brief = (assess_station(dipole(6), 100, **how) for how in ({}, {"mode": "cw", "on_air_share": 0.5}))
    assert brief.ground.exposure_ratio == pytest.approx(0.2 * full.ground.exposure_ratio)
    assert brief.allowed_v_per_m == pytest.approx(E_LIMIT / math.sqrt(0.2))
    low = assess_station(dipole(3, 4e6), 400, mode="ssb", on_air_share=0.05, limits="icnirp-2020-public")
    assert low.allowed_v_per_m == pytest.approx(83) and low.verdict == "fail"
    assert low.ground.exposure_ratio == pytest.approx((low.ground.e_v_per_m / 83) ** 2)


def test_a_limit_that_the_handbook_lacks_is_shown_as_a_gap():
    station = assess_station(dipole(10), 1, limits="safety-code-6-public")
    assert station.verdict == "inconclusive" and "only the power density" in station.summary
    # Three wavelengths, less what the 8 m between head and wire gives.
    assert station.ground.keep_distance_m == pytest.approx(math.sqrt(62.675**2 - 8**2), abs=0.1)


def test_a_model_that_the_solver_warns_about_gets_no_pass_and_no_distance():
    on_soil = WireModel([Wire((0, 0, 0), (0, 0, 5), 0.001, segments=20)], [Feed(0, 0)], ground=AVERAGE)
    station = assess_station(StationAntenna(on_soil, 14.2e6), 1, distance_m=20)
    assert station.verdict == "inconclusive" and station.ground.keep_distance_m is None


def test_a_deck_gives_nec2cs_fields():
    # nec2c gives 4.28 V/m at 1.8 m under the middle of this dipole, at 100 W.
    station = assess_station(station_antenna_from_deck(deck()), 100)
    assert station.solution.field((0, 0, 1.8)).strength_v_per_m == pytest.approx(4.28, rel=0.05)
    assert station.verdict == "pass" and not station.warnings


def test_every_change_to_a_deck_is_used_and_announced():
    changed = station_antenna_from_deck(deck(), 14.2e6, soil="very-good", height_m=5)
    assert (changed.frequency_hz, changed.model.ground) == (14.2e6, Earth(20, 0.0303))
    assert changed.model.wires[0].start_m[2] == 5
    for words, warning in zip(("written for 7.1 MHz", "is replaced", "3 m"), changed.warnings, strict=True):
        assert words in warning


def test_a_decks_vertical_on_metal_needs_the_margin_for_real_radials():
    cards = b"CE\nGW 1 21 0 0 0 0 0 5.1 0.005\nGE 1\nGN 1\nEX 0 1 1 0 1 0\nFR 0 1 0 0 14.2 0\nEN"
    antenna = station_antenna_from_deck(read_deck(UserFile("vertical.nec", cards)))
    assert (
        antenna.allowance_db == 2 and "stand on a radial" in assess_station(antenna, 20, distance_m=4).summary
    )
    two = cards.replace(b"GE", b"GW 2 21 5 0 0 5 0 5.1 0.005\nGE")
    with pytest.raises(HandbookError, match="several places"):
        station_antenna_from_deck(read_deck(UserFile("two.nec", two)))


def test_a_person_who_stands_on_a_radial_does_not_pass_by_the_field_over_metal():
    skip_without_nec2c()
    tips = [(0, 0, 10.1), (10.3, 0, 0.1), (0, 10.3, 0.1), (-10.3, 0, 0.1), (0, -10.3, 0.1)]
    wires = [Wire((0, 0, 0.1), tip, 0.001, segments=21) for tip in tips]
    real = WireModel(wires, [Feed(0, 0.5 / 21)], ground=AVERAGE)
    # At the ankle, over the end of a radial. ICNIRP 1998 allows 87/√f V/m.
    assert 100 * (run_nec2c(real, 7.3e6, np.array([(10.2, 0, 0.31)])).e_v_per_m[0] / 32.2) ** 2 > 1.5
    vertical = station_antenna("vertical", 7.3e6)
    ground = assess_station(vertical, 100, distance_m=7).ground
    assert ground.upper_ratio < 1 and ground.verdict == "inconclusive"
    assert 10.3 < ground.keep_distance_m < 11.6
    assert assess_station(vertical, 1, distance_m=2).verdict == "pass"


def test_more_radials_share_the_current():
    # Each of 4 carries √(5 W / 36 Ω) / 4 = 0.093 A, which is 0.074 A/m at 0.2 m. The limit is 0.073 A/m.
    few, more = (
        assess_station(station_antenna("vertical", 29.7e6, radials=count), 5, distance_m=2.2)
        for count in (4, 8)
    )
    assert few.ground.keep_distance_m > more.ground.keep_distance_m and few.verdict == "inconclusive"


def test_a_warning_about_a_decks_wire_names_its_line():
    low = station_antenna_from_deck(deck(z=0.03))
    assert "wire 1 is from line 2" in assess_station(low, 1, distance_m=5).warnings[0]


def test_a_decks_large_losses_are_announced():
    lossy = station_antenna_from_deck(deck(more="LD 4 1 21 21 70 0"))
    assert "50 % of the power" in assess_station(lossy, 100).warnings[0]


@pytest.mark.parametrize(
    ("cards", "given", "key"),
    [
        ({"frequency": ""}, {}, "deck_frequency"),
        ({"frequency": "FR 0 3 0 0 7 0.1"}, {}, "deck_frequency"),
        ({"ground": "GE 0"}, {}, "deck_soil"),
        ({"ground": "GE 1\nGN 1"}, {}, "deck_soil"),
        ({"ground": "GE 0", "z": 0}, {"deck_soil": "average"}, "deck_height"),
    ],
)
def test_what_a_deck_leaves_open_is_asked_for(cards, given, key):
    result = get_calculator("check-station").attempt({"antenna": "deck", "deck": deck_file(**cards), **given})
    assert result.verdict is None and [need.key for need in result.needs] == [key]


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: station_antenna("dipole", 7e6, soil="average"), "height_m"),
        (lambda: station_antenna("dipole", 7e6, height_m=8), "soil"),
        (lambda: station_antenna("vertical", 7e6, height_m=8), "height_m"),
        (lambda: station_antenna("vertical", 7e6, radials=2), "radials"),
        (lambda: station_antenna("vertical", 7e6, radial_length_m=100), "radial_length_m"),
        (
            lambda: station_antenna("inverted-v", 28e6, height_m=9, end_height_m=2, soil="sandy"),
            "end_height_m",
        ),
        (lambda: station_antenna("yagi", 28e6, height_m=9, elements=4, soil="sandy"), "elements"),
        (lambda: station_antenna("loop", 54e6, **LOOP), "loop_diameter_m"),
        (lambda: station_antenna("loop", 7e6, **LOOP | {"height_m": 0.5}), "height_m"),
        (lambda: station_antenna_from_deck(deck(), height_m=0), "height_m"),
        (lambda: assess_station(dipole(8), 100, mode="am"), "mode"),
        (lambda: assess_station(dipole(8), 100, on_air_share=50), "on_air_share"),
        (lambda: assess_station(dipole(8), 100, distance_m=math.nan), "distance_m"),
        (lambda: assess_station(dipole(8), 100, upstairs_distance_m=3), "upstairs_height_m"),
        (lambda: assess_station(StationAntenna(deck(ground="GE 0").model, 7e6), 100), "antenna"),
    ],
)
def test_bad_input_is_refused_by_name(call, argument):
    with pytest.raises(HandbookError) as refusal:
        call()
    assert refusal.value.argument == argument


def test_a_deck_as_python_and_in_the_record(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "<b>it's.nec"
    (tmp_path / name).write_bytes(deck_file().data)
    given = {"antenna": "deck", "deck": name, "deck_height": "10 ft", "mode": "own", "mode_factor": 30}
    live = LiveCalculator("check-station")
    live.compute(given | {"units": "ft"})
    assert_tidy([checked_code(live.calculator, given | {"units": "ft"}, live.result)], tmp_path)
    record = without_nowrap(live.export("report", pictures=[])["text"])
    for words in ("&lt;b&gt;it", deck_file().sha256(), "100 W × 0.3 × 1 = 30 W", "Signature", "(10 ft)"):
        assert words in record
    assert "<b>" not in record

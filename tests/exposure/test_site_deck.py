"""Decks in a site. The fields are compared with nec2c, and the sums are worked by hand."""

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.assess import assess_site, exposure_ratio, fcc_duties
from handbook_core.assess.exposure.distances import joint_distance
from handbook_core.assess.exposure.sources import Sources
from handbook_core.basics import UserFile
from handbook_core.calculators.check._site_result import site_result
from handbook_core.companions.exposure import limit_set
from handbook_core.readers import read_deck, read_site
from tests.charts.harness import Shown
from tests.exposure.files import antenna, point, site_text
from tests.solvers.nec2c import run_nec2c, skip_without_nec2c

FCC = 'limits = "fcc-public"'
# A sloping dipole, fed off its centre, so that no turn or mirror image of it has the same field.
SLOPER = "CE\nGW 1 21 0 0 3 0 9 7 0.001\nGE 1\nGN 1\nEX 0 1 8 0 1 0\nFR 0 1 0 0 14.2 0\nEN\n"
FREE = SLOPER.replace("GE 1\nGN 1", "GE 0")


def wires(**changes):
    keys = {
        "frequency": '"14.2 MHz"',
        "deck": '"a.nec"',
        "position_m": "[0, 0, 0]",
        "gain": None,
        "size_m": None,
    }
    return antenna(**keys | changes)


def site(*tables, deck=SLOPER, top=FCC):
    described = UserFile("site.toml", site_text(*tables, top=top).encode())
    return read_site(described, [UserFile("a.nec", deck.encode())])


def by_nec2c(places, deck=SLOPER):
    """E and H for 100 W."""
    skip_without_nec2c()
    found = run_nec2c(read_deck(UserFile("a.nec", deck.encode())).model, 14.2e6, np.array(places, float))
    return 10 * found.e_v_per_m, 10 * found.h_a_per_m


def test_a_deck_is_moved_turned_and_given_its_power():
    # Turned to 90°, the deck's y axis points east and its x axis south.
    placed = wires(position_m="[100, 200, 30]", azimuth_deg=90, power='"1 kW"', feeder_loss='"10 dB"')
    (found,) = assess_site(site(placed, point(102, 197, 32))).points
    (part,), fields = found.contributions, np.ravel(by_nec2c([(3, 2, 2)]))
    assert (part.e_v_per_m, part.h_a_per_m) == pytest.approx(fields, rel=0.05)
    assert found.field_v_per_m == pytest.approx(fields[0], rel=0.05)


@pytest.mark.parametrize(
    ("limits", "v_per_m", "a_per_m"),
    [("fcc-public", 824 / 14.2, 2.19 / 14.2), ("icnirp-2020-public", 300 / 14.2**0.7, 2.2 / 14.2)],
)
def test_e_and_h_each_meet_their_own_limit(limits, v_per_m, a_per_m):
    places = [(2, 4.5, 5), (1.5, 10, 7)]
    electric, magnetic = (by_nec2c(places) / np.c_[[v_per_m, a_per_m]]) ** 2
    assert list(magnetic > electric) == [True, False]
    found = exposure_ratio(site(wires(duty=0.5)), places, limits)
    assert found == pytest.approx(np.maximum(electric, magnetic) / 2, rel=0.1)


def test_the_body_average_and_the_sum_with_another_antenna():
    body = [(3, 4, 0.1 + 0.2 * slice_) for slice_ in range(9)]
    ratios = ((by_nec2c(body) / np.c_[[824 / 14.2, 2.19 / 14.2]]) ** 2).max(axis=0)
    # 2.56 × 1000 W / (4π × 400) is 0.5093 W/m², against 6.
    mast = antenna(position_m="[23, 4, 0.9]")
    (found,) = assess_site(site(mast, wires(), point(3, 4, 0.9, "floor_m = 0"))).points
    assert found.exposure_ratio - 0.08488 == pytest.approx(ratios[4], rel=0.1)
    assert found.body_average_ratio - 0.0848 == pytest.approx(ratios.mean(), rel=0.1)
    assert found.contributions[0].share * found.exposure_ratio == pytest.approx(0.08488, rel=1e-3)
    assert found.verdict == "pass"


def test_only_a_deck_without_a_ground_gets_the_sites_reflection():
    def ratio(deck, reflection):
        return exposure_ratio(site(wires(), deck=deck, top=f"ground_reflection = {reflection}"), (3, 4, 2))

    assert ratio(FREE, 0.6) / ratio(FREE, 0) == pytest.approx(2.56)
    assert ratio(SLOPER, 0.6) == pytest.approx(ratio(SLOPER, 0))


@pytest.mark.parametrize(("ratio", "verdict"), [(0.75, "pass"), (0.85, "inconclusive"), (1.05, "fail")])
def test_a_pass_needs_room_for_the_solvers_error(ratio, verdict):
    power_w = 100 * ratio / exposure_ratio(site(wires()), (20, 4, 1))
    found = assess_site(
        site(wires(power=f'"{power_w:.0f} W"'), point(20, 4, 1), top=f"{FCC}\nbody_height_m = 0.3")
    )
    assert found.verdict == verdict
    assert ("1 dB too low" in found.summary) == (verdict == "inconclusive")


def test_the_terms_of_e_and_h_may_add_under_icnirp_2020():
    terms = (np.ravel(by_nec2c([(20, 4, 1)])) / [300 / 14.2**0.7, 2.2 / 14.2]) ** 2
    strong = wires(power=f'"{100 * 0.74 / terms.max():.0f} W"')
    assert 0.74 * 1.26 * terms.sum() / terms.max() > 1.05
    found = assess_site(site(strong, point(20, 4, 1), top="body_height_m = 0.3"), "icnirp-2020-public")
    assert found.verdict == "inconclusive" and "may add the terms" in found.summary


@pytest.mark.parametrize(
    ("place", "limits", "reason"),
    [
        (point(0.1, 0, 3), "fcc-public", "from a wire"),
        (point(5, 0, -3), "fcc-public", "under the ground"),
        (point(5, 0, 0.5), "fcc-public", "under the ground"),
        (point(5, 0, 2), "safety-code-6-public", "only the power density"),
    ],
)
def test_places_that_cannot_pass(place, limits, reason):
    found = assess_site(site(wires(power='"1 µW"'), place), limits)
    assert found.verdict == "inconclusive" and reason in found.summary


def test_a_deck_that_the_solver_warns_about_gives_no_pass_and_no_short_distance():
    on_soil = SLOPER.replace("0 0 3 0 9 7", "0 0 0 0 0 7").replace("GN 1", "GN 2 0 0 0 13 0.005")
    found = assess_site(site(wires(power='"1 µW"'), point(500, 0, 2), deck=on_soil))
    assert found.verdict == "inconclusive" and "solver warns" in found.summary
    assert found.joint_distance_m == pytest.approx(63.34, rel=1e-3)  # 3λ


@pytest.mark.parametrize("power", ["20 W", "1 kW", "100 kW"])
def test_the_distance_the_box_and_the_zones_hold_everything_over_the_limit(power):
    described = site(wires(power=f'"{power}"', azimuth_deg=90))
    found = assess_site(described)
    box, start, span = found.antennas[0].public, np.array([0, 0, 3]), np.array([9, 0, 4])
    assert box.main_beam_m == pytest.approx(found.joint_distance_m)
    rng = np.random.default_rng(0)
    places = start + span * rng.uniform(size=(20_000, 1)) + rng.normal(size=(20_000, 3)) * box.main_beam_m
    places = places[places[:, 2] > 0]
    over = places[exposure_ratio(described, places) > 1] - start
    from_wire_m = np.linalg.norm(over - np.clip(over @ span / 97, 0, 1)[:, None] * span, axis=1)
    assert 0.7 * box.main_beam_m < from_wire_m.max() < box.main_beam_m
    assert np.array(box[1:]) - box.main_beam_m == pytest.approx([4.5, 4.5, 0, 2, 2], abs=1e-6)
    side = found.side
    u_m, v_m = np.meshgrid(side.u_m, side.v_m)
    cells = side.origin_m + u_m[..., None] * side.u_axis + v_m[..., None] * side.v_axis
    assert side.v_m[0] == 0 and np.array_equal(side.zones >= 2, exposure_ratio(described, cells) > 10**-0.1)


def test_the_distance_holds_the_narrow_beam_of_four_yagis():
    elements = [(0.47, 0), (0.5, -0.2), *((0.43, 0.3 * n) for n in range(1, 10))]
    corners = [(x, z) for z in (5, 7.5) for x in (0, 2.5)]
    cards = [
        f"GW {1 + (y != 0)} 9 {x - length / 2:.3f} {y:.1f} {z} {x + length / 2:.3f} {y:.1f} {z} 0.002"
        for x, z in corners
        for length, y in elements
    ]
    feeds = [f"EX 0 1 {5 + 9 * n} 0 1 0" for n in range(4)]
    deck = "\n".join(["CE", *cards, "GE 1", "GN 1", *feeds, "EN"])
    sources = Sources(site(wires(frequency='"299.8 MHz"', power='"50 kW"'), deck=deck))
    distance_m = joint_distance(sources, sources.weights(limit_set("fcc-public")))
    skip_without_nec2c()
    model = sources.antennas[0].deck.model
    gain = 10 ** (run_nec2c(model, 299.8e6, (), np.arange(1.5, 3.1, 0.25), (90,)).gains_dbi.max() / 10)
    # The far-field formula, against 0.0729 A/m.
    assert 1 < distance_m / np.sqrt(50e3 * gain / (4 * np.pi * 376.73 * 0.0729**2)) < 1.25


LOW = "CE\nGW 1 21 0 -5 1 0 5 1 0.001\nGE 0\nEX 0 1 11 0 1 0\nEN\n"
ROOF = "[roof]\noutline_m = [[-9, -9], [9, -9], [0, 9]]\nheight_m = 0\n"


@pytest.mark.parametrize(
    ("keys", "tables", "is_known"),
    [
        ({}, [point(0.5, 0, 1, "floor_m = 0")], True),
        ({}, [point(0.5, 0, 1), ROOF], True),
        ({"mast_base_m": 0}, [point(0.5, 0, 1)], True),
        ({}, [point(0.5, 0, 1)], False),
        ({}, [point(0.5, 0, 1), point(30, 0, -19, "floor_m = -20")], False),
        ({}, [point(0.5, 0, 1.1, "floor_m = 1.1")], False),
    ],
)
def test_a_metal_floor_can_raise_the_currents_of_a_deck_without_a_ground(keys, tables, is_known):
    _, (true_a_per_m,) = by_nec2c([(0.5, 0, 1.1)], LOW.replace("GE 0", "GE 1\nGN 1"))
    assert true_a_per_m * 0.02**0.5 > 2.19 / 14.2
    found = assess_site(site(wires(power='"2 W"', **keys), *tables, deck=LOW))
    assert found.points[0].verdict == "inconclusive" and "GN card" in found.points[0].reason
    # Without a floor, the distance is 3λ.
    assert 0.5 < found.joint_distance_m < 10 if is_known else found.joint_distance_m > 63.3


def test_an_unknown_floor_does_not_matter_far_away_or_where_no_ground_reflects():
    assert assess_site(site(wires(), point(100, 0, 1), deck=LOW)).verdict == "pass"
    free = site(wires(power='"1 W"'), point(3, 0, 1), deck=LOW, top="ground_reflection = 0")
    assert assess_site(free).verdict == "pass"


def test_a_metal_floor_changes_the_pattern_of_a_yagi():
    elements = [(-4.2, 5.1), (0, 4.75), (4.2, 4.67)]
    cards = [f"GW {n} 11 {x} {-half} 2 {x} {half} 2 0.09" for n, (x, half) in enumerate(elements, 1)]
    yagi = "\n".join(["CE", *cards, "GE 0", "EX 0 2 6 0 1 0", "EN"])
    # In front of the director, the field is more than twice that of free space, even for the higher current.
    places = np.array([(5, 2.5, 0.1), (5.5, 0, 0.1), (-8, 0, 1), (0, 8, 1)])
    electric, magnetic = by_nec2c(places, yagi.replace("GE 0", "GE 1\nGN 1"))
    sources = Sources(site(wires(), ROOF, deck=yagi))
    upper = sources.view(places.T).upper.max(axis=0) * sources.density_at_1_m[0]
    # The bound has a margin of 1 dB, and the two programs may differ by 1 dB.
    assert 10**-0.2 < (np.maximum(electric**2 / 376.73, magnetic**2 * 376.73) / upper).max() < 1


def test_a_loop_that_almost_lies_on_a_floor_gives_no_pass():
    flat = "CE\nGA 1 12 0.4 0 360 0.01\nGM 0 0 90 0 0 0 0 1\nGE 0\nEX 0 1 1 0 1 0\nEN\n"
    weak = wires(frequency='"1.8 MHz"', power='"1 W"')
    found = assess_site(site(weak, point(5, 0, 2, "floor_m = 0.99"), deck=flat))
    assert found.verdict == "inconclusive" and "too close to the floor" in found.summary


def test_a_raised_floor_reflects_the_field_of_a_deck_with_a_ground():
    # A metal roof at 10 m is the same as a metal ground that is 10 m nearer to the wire.
    high = "CE\nGW 1 21 0 -5 20 0 5 20 0.001\nGE 1\nGN 2 0 0 0 3 0.0001\nEX 0 1 11 0 1 0\nEN\n"
    _, (true_a_per_m,) = by_nec2c([(0, 0, 1)], high.replace(" 20 ", " 10 ").replace("GN 2", "GN 1"))
    assert true_a_per_m * 21**0.5 > 2.19 / 14.2
    tables = wires(power='"2.1 kW"'), point(0, 0, 11, "floor_m = 10")
    found = assess_site(site(*tables, deck=high, top=f"{FCC}\nground_reflection = 1"))
    assert found.verdict == "inconclusive" and "floor may reflect" in found.summary


def test_the_side_view_stops_at_a_decks_ground_unless_it_shows_something_lower():
    on_roof = wires(position_m="[0, 0, 20]")
    assert assess_site(site(on_roof, point(900, 0, -300))).side.v_m[0] == 20
    # The zone of the antenna at z = 10 m has a radius of √(2.56 × 1000 / (4π × 6)) = 5.83 m.
    assert assess_site(site(on_roof, antenna())).side.v_m[0] < 10 - 5.83


def test_the_maps_draw_the_wires():
    shown = Shown(site_result(assess_site(site(wires(position_m="[1, 2, 3]", azimuth_deg=90)))), None)
    assert np.array(shown.xy("Wires")) == pytest.approx(np.array([[1, 10], [2, 2]]))
    assert np.array(shown.xy("Wires", 1)) == pytest.approx(np.array([[-4.5, 4.5], [6, 10]]))


def test_the_fccs_duties_count_a_deck():
    described = site(wires(power='"20 kW"'), point(2, 4.5, 5))
    (duties,) = fcc_duties(assess_site(described))
    assert duties.shares[0].exposure_ratio >= exposure_ratio(described, (2, 4.5, 5)) > 50
    assert duties.category == 4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gain": '"2 dBi"'}, "“gain” and “deck” are both given"),
        ({"size_m": 10}, "“size_m” is not used with “deck”"),
        ({"tilt_deg": 5}, "“tilt_deg” cannot be used"),
        ({"power": None, "erp": '"1 W"'}, "“deck” works only with “power”"),
        ({"deck": '"lost.nec"'}, 'deck = "lost.nec".*not given'),
    ],
)
def test_keys_that_do_not_go_with_a_deck(changes, message):
    with pytest.raises(HandbookError, match=message):
        site(wires(**changes))


def test_a_deck_for_another_frequency_is_pointed_out():
    assert "states 14.2 MHz" in site(wires(frequency='"7 MHz"')).warnings[0]

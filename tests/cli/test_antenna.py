"""rf-handbook antenna."""

import math
from pathlib import Path

import pytest

from handbook_core.basics import UserFile
from handbook_core.cli.antenna_result import antenna_result, solve_deck
from handbook_core.readers import read_deck
from tests.command import run

DECKS = Path(__file__).parent / "decks"
# A half wave at 299.79 MHz, along z.
DIPOLE = "GW 1 11 0 0 -0.25 0 0 0.25 0.0001\nGE 0\nEX 0 1 6 0 1\nFR 0 2 0 0 299.79 100\nEN\n"


@pytest.fixture
def saved(tmp_path):
    def save(text=DIPOLE):
        (tmp_path / "a.nec").write_text(text, "utf-8")
        return tmp_path / "a.nec"

    return save


@pytest.mark.parametrize(
    ("name", "point", "nec2c_ohm", "nec2c_dbi", "nec2c_fields"),
    [
        ("garden-dipole", "0,0,1.8", 69.7 + 2.9j, 6.18, (4.28, 0.0413)),
        ("inverted-v", "3,8,1.8", 48.4 + 25.1j, 1.8, (15.37, 0.01638)),
        ("monopole", "2,0,1.5", 36.5 + 2.8j, 5.15, (25.36, 0.1208)),
    ],
)
def test_the_answers_are_those_of_nec2c(name, point, nec2c_ohm, nec2c_dbi, nec2c_fields):
    status, found, _ = run("antenna", DECKS / f"{name}.nec", "--power", "100W", "--point", point, "--json")
    assert (status, found["warnings"]) == (0, [])
    assert abs(complex(*found["impedance_ohm"]) - nec2c_ohm) <= 5 + 0.1 * abs(nec2c_ohm)
    assert found["max_gain_dbi"] == pytest.approx(nec2c_dbi, abs=0.3)
    for key, expected in zip(("e_v_per_m", "h_a_per_m"), nec2c_fields, strict=True):
        assert abs(20 * math.log10(found["points"][0][key] / expected)) <= 1


def test_points_keep_their_order_and_follow_the_power(saved):
    found = run(
        "antenna", saved(), "--power", "40dBm", "--point", "-100,0,0", "--point", "(0, 50, 0)", "--json"
    ).out
    assert [point["position_m"] for point in found["points"]] == [[-100, 0, 0], [0, 50, 0]]
    # E = √(30 × 10 W × 1.64) / r.
    assert [point["e_v_per_m"] for point in found["points"]] == pytest.approx([0.2218, 0.4436], rel=0.01)


def test_the_defaults_are_said(saved):
    found = run("antenna", saved(), "--point", "100,0,0", "--json").out
    assert (found["frequency_hz"], found["power_w"]) == (299.79e6, 1)
    assert ["only the first" in found["assumptions"][0], "for 1 W" in found["assumptions"][1]] == [True, True]


def test_a_given_frequency_replaces_the_decks(saved):
    found = run("antenna", saved(), "--frequency", "30MHz", "--json").out
    # A short dipole has a gain of 1.5.
    assert (found["max_gain_dbi"], found["assumptions"]) == (pytest.approx(1.76, abs=0.02), [])


def test_a_point_in_a_wire_has_no_field_and_one_beside_it_has_a_warning(saved):
    found = run("antenna", saved(), "--point", "0,0,0.1", "--point", "0.05,0,0", "--json").out
    inside, beside = found["points"]
    assert (inside["e_v_per_m"], inside["h_a_per_m"], beside["too_close"]) == (None, None, True)
    assert "inside a wire" in found["warnings"][0]
    assert "only 50 mm from a wire" in found["warnings"][1]


def test_the_text_lists_every_feed_and_names_the_lines_of_wires(saved):
    crossing = "CM\nGW 2 11 -0.25 0 0.1 0.25 0 0.1 0.0001\nGE 0\nEX 0 2 3 0 1"
    status, text, _ = run("antenna", saved(DIPOLE.replace("GE 0", crossing)))
    assert status == 0
    assert "the first of 2 feeds" in text
    assert "wire 1 is from line 1, wire 2 is from line 3" in text and "indices" not in text


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (DIPOLE, ["--power", "1W", "--power", "2W"], "--power is given 2 times"),
        (DIPOLE, ["--power", "0"], "--power"),
        (DIPOLE, ["--power", "5MHz"], "--power"),
        (DIPOLE, ["--frequency", "7.1"], "with its unit"),
        (DIPOLE, ["--frequency", "200GHz"], "a.nec: "),
        *(
            (DIPOLE, ["--point", point], "three numbers")
            for point in ("1,2", "1,2,1,8", "1,nan,2", "1e99,0,0")
        ),
        (DIPOLE.replace("FR", "CM"), [], "has no FR card"),
        (DIPOLE.replace("GE 0", "SY h=3"), [], "line 2: the SY card"),
        ((DECKS / "monopole.nec").read_text("utf-8"), ["--point", "1,0,-1"], "under the ground"),
    ],
)
def test_bad_input_is_named(saved, text, options, said):
    status, printed, error = run("antenna", saved(text), *options)
    assert (status, printed) == (2, "")
    assert said in error


def test_a_report_keeps_comments_as_text_and_replaces_no_other_file(saved, tmp_path):
    deck, report = saved(f"CM <script>x</script>\n{DIPOLE}"), tmp_path / "report.html"
    report.write_text("my notes")
    assert run("antenna", deck, "--report", report).status == 2
    assert report.read_text() == "my notes"
    report.unlink()
    assert run("antenna", deck, "--report", report).status == 0
    page = report.read_text("utf-8")
    assert "&lt;script&gt;x" in page
    assert page.count("<img") == 4


def test_the_charts_show_the_wire_and_a_dipoles_pattern():
    solved = solve_deck(
        read_deck(UserFile("a.nec", DIPOLE.encode())), None, None, [(1, 2, 3)], lambda *_: None
    )
    above, side, upright, around = antenna_result(solved, with_charts=True).charts
    assert list(side.marks[0].y[:2]) == [-0.25, 0.25]
    assert [above.marks[2].x[0], above.marks[2].y[0], side.marks[1].y[0]] == [1, 2, 0]
    # 1.64 × (cos(90° × sin 45°) / cos 45°)² is −1.89 dBi.
    assert dict(zip(upright.marks[0].x, upright.marks[0].y, strict=True))[45] == pytest.approx(-1.89, abs=0.1)
    assert around.marks[0].y == pytest.approx(2.15, abs=0.05)


def test_inspect_describes_a_deck():
    found = run("inspect", DECKS / "inverted-v.nec", "--json").out
    assert (found["kind"], found["wires"], found["segments"], found["start_hz"]) == ("deck", 3, 85, 7.15e6)

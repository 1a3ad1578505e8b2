"""What an answer shows in a terminal and in a notebook."""

from dataclasses import replace
from html import unescape

import numpy as np
import pytest

from handbook_core import assess, readers, sm329, sm1879
from handbook_core.basics import Citation, LimitLine, Requirement, Segment, UserFile
from handbook_core.basics.pattern import Cut
from handbook_core.readers import Antenna, Correction, Pattern, Point, Site, Trace
from handbook_core.solvers import fdtd, hybrid, moment_method, multi_region, rays
from tests.command import without_nowrap

MARKUP = "<img src=x>"
RADIO = sm329.Transmitter("A", "general", 5, 146.52e6, 16e3)
LINE = LimitLine(
    MARKUP,
    [Segment(1e6, 1e9, -36, "dBm", Citation("Rule 1", "§ 2"), 100e3, "rms", cautions=(f"Mind {MARKUP}",))],
)


def both(item):
    return " ".join(repr(item).split()), unescape(without_nowrap(item._repr_html_()))


def test_a_limit_is_a_sentence_with_its_warning_and_source():
    assert repr(LINE.at(2e6)) == f"−36 dBm in 100 kHz, rms\nWarning: Mind {MARKUP}\nSource: Rule 1, § 2"
    assert str(LINE.at(2e6)) == "−36 dBm in 100 kHz, rms"
    assert repr(LINE.at(2e9)) == "not covered"


def test_a_spurious_limit_is_a_sentence_for_one_number_or_many():
    one, many = (
        sm329.spurious_limit(450e6, power_w=watts, fundamental_hz=150e6)
        for watts in (10, np.array([10, 1e4]))
    )
    for shown in both(one):
        assert "−13 dBm in 100 kHz, mean (53 dB below" in shown and "SM.329-8, § 4.2, Table 2" in shown
    for shown in both(many):
        assert "shape (2,): −13 dBm to 0 dBm." in shown and "Table 2" in shown


def test_a_decision_shows_its_limit_and_what_it_depends_on():
    decision = Requirement.of(LINE).judge(2e6, -40)
    assert str(decision) == "Pass, margin 4 dB. Under the limit."
    for shown in both(decision):
        assert "−36 dBm in 100 kHz" in shown and f"Mind {MARKUP}" in shown and "Rule 1, § 2" in shown


def test_a_prohibition_shows_with_the_limits():
    japan = sm1879.radiated_requirements("lv")["Japan"]
    for shown in (*both(japan), *both(japan.line)):
        assert "Japan allows in-house systems only." in shown


def test_a_check_shows_all_that_it_warns_of():
    check = assess.check_emissions(assess.sample_trace(), RADIO)
    check = replace(check, warnings=("First warning.",), measure_again=("Sweep again.",))
    for shown in both(check):
        assert "First warning." in shown and "Sweep again." in shown and "Table 2" in shown
    assert "First warning." not in str(check)


def answers_with_markup():
    mast = Antenna("A", 900e6, power_w=100, gain_dbi=10, size_m=0.5, position_m=(0, 0, 10))
    site = Site("Mast", (mast,), (Point(MARKUP, (10, 0, 10)),), warnings=(f"Mind {MARKUP}",))
    survey = readers.read_survey(UserFile("a.csv", b"frequency (MHz),E (V/m)\n100,14\n"))
    peaks = Trace([293.04e6], [-40.0], "dBm", 100e3, "rms", name=MARKUP)
    wire = moment_method.Wire((0, 0, -0.078), (0, 0, 0.078), radius_m=0.001, feed_v=1)
    warnings = (f"Mind {MARKUP}",)
    grid = fdtd.Grid(900e6, 0.01, (0, 0, 0), (30, 30, 30), 8, 60)
    unused = dict.fromkeys(("feed_impedance_ohm", "_absorption", "_phasors", "_scene_box"))
    body = fdtd.Solution(grid=grid, periods=5, warnings=warnings, **unused)
    return [
        *(LINE, LINE.at(2e6), Requirement.of(LINE), Requirement.of(LINE).judge(2e6, -40)),
        sm1879.judge_reading(LINE, 2e6, -40, "peak"),
        assess.check_emissions(peaks, limit=LINE),
        assess.assess_site(site),
        assess.assess_survey(survey)._replace(warnings=warnings),
        replace(moment_method.solve([wire], 900e6), warnings=warnings),
        rays.Scene(rays.Source((0, 0, 10), 900e6, 30)).field((10, 0, 10))._replace(warnings=warnings),
        body,
        hybrid.HybridSolution((), body, 0.01, grid, warnings),
        multi_region.MultiRegionSolution(
            multi_region.SourceRegion(dipole=None, solids=(), solution=body, _currents=None),
            body,
            0,
            grid,
            warnings,
        ),
    ]


def test_every_answer_shows_its_warnings_and_source_and_keeps_markup_as_text():
    for answer in answers_with_markup():
        assert "<img" not in answer._repr_html_(), type(answer)
        for shown in both(answer):
            assert f"Mind {MARKUP}" in shown and "Source" in shown, type(answer)


CUT = Cut(np.array([0.0, 180]), np.array([0.0, 25]))


@pytest.mark.parametrize(
    "read",
    [
        Trace([1e6], [0.0], None, name=MARKUP, assumptions=("Taken as MHz.",), file=UserFile(MARKUP, b"")),
        Correction([1e6, 2e6], [1.0, 2.0], name=MARKUP, assumptions=("Taken as MHz.",)),
        Pattern(MARKUP, 17, CUT, CUT, assumptions=("Taken as MHz.",)),
    ],
    ids=["trace", "correction", "pattern"],
)
def test_what_was_read_shows_what_was_assumed(read):
    html = read._repr_html_()
    assert "Taken as MHz." in html and "<img" not in html and MARKUP in unescape(html)


def test_a_column_keeps_its_name_under_a_clearer_heading():
    table = sm329.boundary_thresholds_table()
    assert "B_NL" in table.columns and "B_NL" in table.to_csv()
    assert "B_NL" not in repr(table) + table._repr_html_()
    assert "Lower threshold" in repr(table.without("B_NU"))

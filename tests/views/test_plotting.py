"""Objects that draw themselves. Expected levels are the printed ones, or worked by hand."""

import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from handbook_core import HandbookError, assess, readers, sm329, sm1879
from handbook_core.basics import Citation, Coverage, LimitLine, Segment, UserFile
from handbook_core.basics.pattern import Cut
from handbook_core.calculators import Band, HeatMap
from handbook_core.readers import Antenna, Correction, Pattern, Point, Site, Trace
from handbook_core.solvers import fdtd, moment_method, rays
from handbook_core.views.plotting import chart_of, use_drawer

SOURCE = Citation("A test", "")
RADIO = sm329.Transmitter("A", "general", 5, 146.52e6, 16e3)


@pytest.fixture
def ax():
    return Figure().add_subplot()


def flat(level, unit, name="limit"):
    return LimitLine(name, [Segment(1e6, 1e9, level, unit, SOURCE)])


def trace(unit, name="trace"):
    return Trace([1e6, 2e6, 3e6], [10.0, 20.0, -np.inf], unit, name=name)


def test_without_axes_a_pyplot_figure_is_made():
    pyplot.switch_backend("agg")
    ax = sm329.category_z_limit("B").plot()
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)
    assert ax.lines[0].get_xydata().tolist() == [[30e6, 30], [230e6, 30], [230e6, 37], [1e9, 37]]
    assert ax.get_ylabel() == "Level, dB(µV/m)"


def test_two_spellings_of_a_unit_overlay_in_two_colours(ax):
    assert flat(30, "dB(µV/m)").plot(trace("dBuV/m").plot(ax)) is ax
    flat(40, "dBuV/m").plot(ax)
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), [10, 20, np.nan])
    assert [line.get_ydata()[0] for line in ax.lines[1:]] == [30, 40]
    assert len({line.get_color() for line in ax.lines}) == 3
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["trace", "limit", "limit"]


@pytest.mark.parametrize(
    ("held", "added", "drawn"),
    [
        ("dBm", flat(-43, "dBW"), -13),
        ("dBm", trace("dBW"), 40),
        ("dB(µV/m)", flat(1, "V/m"), 120),
        ("V/m", flat(120, "dB(µV/m)"), 1),
        ("dBm e.i.r.p.", flat(-36, "dBm e.r.p."), -33.85),
        ("dBm e.r.p.", trace("dBm e.i.r.p."), 7.85),
    ],
)
def test_another_unit_of_the_same_quantity_is_converted(ax, held, added, drawn):
    added.plot(flat(1, held).plot(ax))
    assert ax.lines[1].get_ydata()[0] == pytest.approx(drawn)
    assert ax.get_ylabel() == f"Level, {held}"


@pytest.mark.parametrize(
    ("held", "added"),
    [
        (trace("dBm"), flat(30, "dB(µV/m)")),
        (trace("dBm"), flat(-60, "dBc")),
        (trace("dBm"), flat(-30, "dBm e.i.r.p.")),
        (trace("dBm"), trace("dBuV")),
        (trace("dBuV/m"), trace("dBuA/m")),
        (trace(None), flat(-13, "dBm")),
        (flat(-60, "dBc"), Correction([1e6, 2e6], [3.0, 4.0])),
    ],
)
def test_another_quantity_is_refused_and_nothing_is_drawn(ax, held, added):
    held.plot(ax)
    with pytest.raises(HandbookError, match="cannot be converted"):
        added.plot(ax)
    assert len(ax.lines) == 1
    ax.clear()
    assert len(added.plot(ax).lines) == 1


def test_a_limit_in_two_quantities_follows_the_axes_and_names_the_rest(ax):
    line = LimitLine(
        "mixed",
        [
            Segment(1e4, 30e6, -3, "dB(µA/m)", SOURCE, distance_m=10, includes_stop=False),
            Segment(30e6, 100e6, -36, "dBm", SOURCE),
            Segment(100e6, 200e6, Coverage.NO_LIMIT, "dBm", SOURCE),
            Segment(200e6, 1e9, -30, "dBm", SOURCE),
        ],
    )
    assert chart_of(line).marks[0].label == "mixed, at 10 m"
    assert Band("Limit in dB(µA/m), not drawn", 1e4, 30e6) in chart_of(line, "dBm").marks
    line.plot(trace("dBm").plot(ax))
    np.testing.assert_array_equal(ax.lines[1].get_ydata(), [-36, -36, np.nan, -30, -30])


def test_a_requirement_draws_every_line_and_says_if_it_prohibits(ax):
    mains = sm1879.requirement("japan-mains")
    quasi_peak, average = mains.plot(ax).lines
    assert (quasi_peak.get_ydata()[-1], average.get_ydata()[-1]) == (20, 10)
    assert "fails at any level" in chart_of(replace(mains, prohibition="Not allowed.")).marks[0].label


def test_a_correction_is_drawn_as_what_it_adds(ax):
    Correction([1e6, 100e6], [-10.0, -30.0], interpolation="log").plot(ax)
    frequency_hz, added_db = ax.lines[0].get_data()
    assert added_db == pytest.approx(10 + 10 * np.log10(frequency_hz / 1e6))


def test_a_pattern_is_drawn_as_gain_round_boresight(ax):
    cut = Cut(np.array([0.0, 90, 180, 270]), np.array([0.0, 10, 30, 20]))
    Pattern("panel", 17, cut, cut).plot(ax)
    assert ax.lines[0].get_xydata().tolist() == [[-180, -13], [-90, -3], [0, 17], [90, 7], [180, -13]]
    with pytest.raises(HandbookError, match="Angle"):
        trace("dBm").plot(ax)


def test_a_check_marks_its_failures_and_a_later_trace_comes_into_view(ax):
    assess.check_emissions(assess.sample_trace(), RADIO, assess.sample_attenuator()).plot(ax)
    (fails,) = [line for line in ax.lines if line.get_label() == "Fails"]
    assert fails.get_xdata() == pytest.approx([2 * 146.52e6, 3 * 146.52e6], abs=0.5e6)
    Trace([2e9, 3e9], [-50.0, -50.0], "dBm").plot(ax)
    assert ax.get_xlim()[1] >= 3e9


def test_assessments_draw_their_zones_and_their_sources(ax):
    mast = Antenna("A", 900e6, power_w=100, gain_dbi=10, size_m=0.5, position_m=(0, 0, 10))
    site = assess.assess_site(Site("Mast", (mast,), (Point("Window", (5, 0, 10)),)))
    assert site.plot(ax).get_xlabel() == "East, m"
    assert site.side.plot(Figure().add_subplot()).get_ylabel() == "Height, m"
    with pytest.raises(HandbookError, match="cannot share"):
        site.plot(ax)
    # ICNIRP 1998 allows 28 V/m at 100 MHz.
    survey = assess.assess_survey(
        readers.read_survey(UserFile("a.csv", b"frequency (MHz),E (V/m)\n100,14\n"))
    )
    assert survey.plot(Figure().add_subplot()).patches[0].get_width() == pytest.approx(25)


def test_a_half_wave_dipole_draws_its_gain_and_a_free_ray_its_field(ax):
    wire = moment_method.Wire((0, 0, -0.078), (0, 0, 0.078), radius_m=0.001, feed_v=1)
    solution = moment_method.solve([wire], 900e6)
    elevation_deg, gain_dbi = solution.plot(ax).lines[0].get_data()
    assert (elevation_deg[gain_dbi.argmax()], gain_dbi.max()) == pytest.approx((0, 2.15), abs=0.05)
    assert chart_of(solution.field(np.ones((2, 4, 3)))).marks[0].z.shape == (2, 4)
    field = rays.Scene(rays.Source((0, 0, 10), 900e6, eirp_w=30)).field([(10, 0, 10), (30, 0, 10)])
    assert field.plot(Figure().add_subplot()).lines[0].get_ydata() == pytest.approx([3, 1], rel=1e-3)


def test_fdtd_results_draw_a_plane_with_x_across():
    block = fdtd.Block((0, 0, 0), (0.08, 0.02, 0.04), fdtd.Material(4, 0.1, 1000))
    solution = fdtd.simulate(
        900e6, [block], fdtd.PlaneWave((0, 0, 1)), 0.01, settings=fdtd.Settings(backend="numpy")
    )
    (field,), (sar,) = chart_of(solution).marks, chart_of(solution.absorption).marks
    assert isinstance(field, HeatMap) and len(field.x) > len(field.y)
    assert field.z.shape == (len(field.y), len(field.x)) and sar.z.shape == (len(sar.y), len(sar.x))
    assert np.nanmax(sar.z) == np.nanmax(solution.absorption.local_sar_w_per_kg)
    assert solution.plot(Figure().add_subplot()).get_ylabel() == "z, m"


def test_a_file_name_is_not_mathematics(ax):
    trace("dBm", r"$\nonsense$.csv").plot(ax).figure.draw_without_rendering()
    assert ax.get_legend().get_texts()[0].get_text() == r"$\nonsense$.csv"


def test_something_other_than_axes_is_refused():
    with pytest.raises(HandbookError, match="of type Figure"):
        trace("dBm").plot(Figure())


def test_another_drawer_gets_charts_in_one_unit():
    use_drawer(lambda chart, ax: SimpleNamespace(charts=[*(ax.charts if ax else []), chart]))
    try:
        first, second = flat(-43, "dBW").plot(trace("dBm").plot()).charts
    finally:
        use_drawer(None)
    assert (first.y.unit, second.y.unit, second.marks[0].y[0]) == ("dBm", "dBm", -13)


def test_charts_need_neither_matplotlib_nor_pandas():
    program = """
import sys, handbook_core
assert "handbook_core.sm329" not in sys.modules and "sm329" in dir(handbook_core)
assert not hasattr(handbook_core, "sm330") and handbook_core.solvers.rays.Scene
line = handbook_core.sm329.category_z_limit("A")
assert "handbook_core.views" not in sys.modules
import handbook_core.views.plotting
handbook_core.views.plotting.use_drawer(lambda chart, ax: print(chart.y.unit) or type("Axes", (), {})())
line.plot()
print("matplotlib" in sys.modules, "pandas" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout.split() == ["dB(µV/m)", "False", "False"], run.stderr

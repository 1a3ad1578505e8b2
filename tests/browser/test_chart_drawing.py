"""Draws charts in an empty page, and measures their labels, ticks and maps."""

import base64
import io
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from handbook_core.calculators import Axis, Chart, HeatMap, Line, Note, Points, Rule
from handbook_core.views.document import static_text
from handbook_core.views.page import RESULT_SCRIPTS
from handbook_core.views.plotly_figure import plotly_figure
from handbook_core.views.widgets.panel import plotly_script
from tests.browser.chromium import offline_context

# The width that a chart has on a screen of 390 px.
PHONE_PX = 356


@pytest.fixture(scope="module")
def page(browser):
    with offline_context(browser, []) as profile:
        page = profile.new_page()
        page.add_style_tag(content=static_text("result.css", "calculator.css"))
        page.add_script_tag(path=plotly_script())
        page.add_script_tag(content=static_text(*RESULT_SCRIPTS))
        page.add_script_tag(path=Path(__file__).with_name("chart_drawing.js"))
        page.evaluate("plotlyHasLoaded()")
        yield page


def drawn(page, chart, width=PHONE_PX):
    return page.evaluate("([figure, width]) => drawChart(figure, width)", [plotly_figure(chart), width])


def square(*marks):
    return Chart("", Axis("x", limits=(0, 10)), Axis("y", limits=(0, 10)), marks)


def test_labels_avoid_lines_each_other_and_the_edges_also_after_a_zoom(page):
    chart = square(
        Line("", [0, 10], [9, 9]),
        Line("", [9, 9], [0, 10]),
        Rule("Your offset", x=5),
        Rule("Limit <b>", y=8),
        Points("", [0.1, 9.9, 2, 2.1], [5, 9.9, 8.7, 8.7], captions=["0.112 m", "Corner", "One", "Two"]),
        Note("No limit", 0, 0),
    )
    seen = drawn(page, chart)
    assert set(seen["labels"]) == {"Your offset", "Limit <b>", "0.112 m", "Corner", "One", "Two", "No limit"}
    assert seen["crossed"] == seen["cut"] == seen["touching"] == seen["backed"] == []
    seen = page.evaluate("Plotly.relayout(chart.plot, {'xaxis.range': [4, 6]}).then(measureChart)")
    assert set(seen["labels"]) == {"Your offset", "Limit <b>"}
    assert seen["crossed"] == seen["cut"] == []


def test_a_label_with_no_clear_place_has_the_pages_background_behind_it(page):
    page.evaluate("document.body.style.setProperty('--pst-color-background', 'rgb(20, 24, 30)')")
    seen = drawn(page, square(Line("", np.linspace(0, 10, 20), [0, 10] * 10), Rule("Test level", y=5)))
    assert seen["crossed"] == ["Test level"] and seen["backed"] == ["rgb(20, 24, 30)"]


@pytest.mark.parametrize(
    ("axis", "some_ticks"),
    [
        (Axis("f", "Hz", limits=(-6e7, 6e7)), {"−50 MHz", "0 Hz", "50 MHz"}),
        (Axis("f", "Hz", limits=(433.9e6, 433.925e6)), {"433.9 MHz", "433.92 MHz"}),
        (Axis("f", "Hz", log=True, limits=(9e6, 1.1e9)), {"10 MHz", "100 MHz", "1 GHz"}),
        (Axis("P", "W", log=True, limits=(1.5e-4, 6e-3)), {"500 µW", "1 mW", "2 mW"}),
    ],
)
def test_ticks_have_a_space_before_the_unit_and_do_not_touch(page, axis, some_ticks):
    seen = drawn(page, Chart("", axis, Axis("y"), [Line("", axis.limits, [0, 1])]))
    assert some_ticks <= set(seen["ticks"])
    assert seen["touching"] == []


def test_a_logarithmic_axis_reaches_the_lines_and_the_rules(page):
    drawn(page, Chart("", Axis("x"), Axis("y", log=True), [Line("", [0, 1], [100, 3000]), Rule("", y=50)]))
    low, high = 10 ** np.array(page.evaluate("chart.plot.layout.yaxis.range"))
    assert low < 50.001 and high > 3000


def test_a_map_fills_a_phones_width_under_its_colour_bar(page):
    x, y = np.arange(20.0), np.arange(10.0)
    field = HeatMap(Axis("E", "V/m"), x, y, x + y[:, None])
    chart = Chart(
        "", Axis("x", "m"), Axis("y", "m"), [field, Points("", [9], [5], captions=["A"])], to_scale=True
    )
    wide = drawn(page, chart, 720)
    assert wide["bar"]["left"] > wide["area"]["right"]
    seen = drawn(page, chart)
    assert seen["barTitles"] == ["E, V/m"] and seen["labels"] == ["A"]
    area, bar = seen["area"], seen["bar"]
    assert area["width"] > 0.8 * PHONE_PX
    assert area["width"] == pytest.approx(2 * area["height"], abs=2)
    assert bar["width"] > bar["height"] and bar["bottom"] < area["top"]


def test_a_saved_picture_has_the_labels(page):
    def dark_pixels(note):
        drawn(page, square(Note(note, 5, 5)))
        png = base64.b64decode(page.evaluate("chart.picture()").partition(",")[2])
        return np.count_nonzero(imread(io.BytesIO(png))[400:650, 700:1200, 0] < 0.3)

    assert dark_pixels("") == 0 < dark_pixels("No limit")

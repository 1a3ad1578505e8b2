import csv
import io
import json
from datetime import datetime
from xml.etree import ElementTree

import numpy as np
import pytest
from traitlets import Bunch

from handbook_core import assess
from handbook_core.basics import Citation, Table
from handbook_core.calculators import Answer, Axis, Chart, Line, Number, Result, Rule, Step, calculator_names
from handbook_core.views.figure import draw, picture
from handbook_core.views.live import LiveCalculator
from handbook_core.views.notebook import calculator, exercises
from handbook_core.views.page import START_BLOCK, calculator_html, chart_html
from handbook_core.views.plain_text import brief_text, result_text
from handbook_core.views.plotly_figure import plotly_figure
from handbook_core.views.report import report_html

ODD_NAME = "=1+1 <b>&amp; $x^$ </script>\x1b[2J.csv"


@pytest.mark.parametrize("name", calculator_names())
def test_every_calculator_shows_as_a_widget_a_page_and_a_figure(name):
    widget = calculator(name)
    live = LiveCalculator(name)
    first = live.result.answers[0]
    assert f"{first.label}: {first.text}" in repr(widget)
    assert calculator_html(live).count('class="rfh-field') == len(live.calculator.inputs) - len(
        live.editor_keys
    )
    json.dumps(live.view(), allow_nan=False)
    for chart in live.result.charts:
        assert draw(chart).axes[0].get_title("left") == chart.title


def test_both_libraries_draw_the_same_data():
    chart = Chart("T", Axis("f", "Hz", log=True), Axis("L"), [Line("a", [1e6, 2e6, 3e6], [1, np.nan, 3])])
    assert plotly_figure(chart)["data"][0]["y"] == [1, None, 3]
    axes = draw(chart).axes[0]
    np.testing.assert_array_equal(axes.lines[0].get_ydata(), [1, np.nan, 3])
    assert axes.xaxis.get_major_formatter()(2e6) == "2 MHz"


def test_only_a_dashed_line_has_wide_gaps_in_its_swatch():
    lines = [Line("a", [0, 1], [0, 1]), Line("b", [0, 1], [1, 0], dashed=True)]
    legend = plotly_figure(Chart("T", Axis("x"), Axis("y"), lines))["legend"]
    solid, dashed = ElementTree.fromstring(f"<p>{legend}</p>").iter("path")
    dash, gap = map(float, dashed.get("stroke-dasharray").split())
    assert solid.get("stroke-dasharray") is None and gap >= max(4, dash / 2)


def test_a_printed_rules_label_moves_away_from_a_curve():
    marks = [Line("", [0, 10], [9.5, 9.5]), Rule("Your offset", x=5)]
    figure = draw(Chart("T", Axis("x"), Axis("y", limits=(0, 10)), marks))
    figure.draw_without_rendering()
    (axes,) = figure.axes
    assert 5 < axes.texts[0].get_window_extent().transformed(axes.transData.inverted()).y1 < 9.5


def test_a_users_text_stays_text_everywhere():
    chart = Chart(ODD_NAME, Axis("x"), Axis("y"), [Line(ODD_NAME, [0, 1], [0, 1])])
    table = Table(ODD_NAME, [ODD_NAME], [[ODD_NAME], ["-3.5"], [-3.5]])
    result = Result(
        answers=[Answer(ODD_NAME, ODD_NAME, detail=ODD_NAME)],
        charts=[chart],
        working=[Step(ODD_NAME, ODD_NAME)],
        sources=[Citation(ODD_NAME, "")],
        summary=ODD_NAME,
        warnings=[ODD_NAME],
        tables=[table],
    )
    figure = plotly_figure(chart)
    for html in (report_html(ODD_NAME, result), figure["legend"], figure["data"][0]["name"]):
        assert "<b>" not in html and "&lt;b&gt;&amp;amp;" in html
    assert chart_html(chart).removesuffix(START_BLOCK).count("</script>") == 1
    assert "$x^$ </script>" in "".join(ElementTree.fromstring(picture(chart)).itertext())
    assert "\x1b" not in result_text(result, ODD_NAME)
    assert list(csv.reader(io.StringIO(table.to_csv())))[1:] == [[f"'{ODD_NAME}"], ["-3.5"], ["-3.5"]]


def test_the_widget_follows_its_controls_and_marks_a_stale_result():
    widget = calculator("k49-field", distance="2 m")
    erp = widget.controls["erp"]
    erp.box.value = "8 W"
    assert widget.result.answers[0].text == "9.9 V/m"
    erp.box.value = "lots"
    assert widget.panel.problem and widget.result.answers[0].text == "9.9 V/m"
    erp.slider.value = erp.slider.max
    assert (erp.box.value, widget.panel.problem) == ("1 kW", "")
    widget.preset_buttons[1].click()
    assert widget.result.answers[0].text == "3.13 V/m"


def test_a_slider_keeps_feet():
    widget = calculator("k49-field", distance="10 ft")
    distance = widget.controls["distance"]
    for step in (0, distance.slider.max, 100):
        distance.slider.value = step
        assert not widget.panel.problem
    feet, unit = distance.box.value.split()
    assert unit == "ft" and 0.3048 * float(feet) == pytest.approx(distance.item.value_at(0.5), rel=0.005)


def test_the_exercise_widget_draws_new_numbers_from_a_seed():
    widget = exercises("k49_field")
    questions = [box.children[0].value for box in widget.problems.children]
    widget.seed.value = 5
    assert [box.children[0].value for box in widget.problems.children] != questions


@pytest.mark.parametrize(
    "item", [Number("a", "", "Hz", 1e6, 9e3, 3e11, log=True), Number("a", "", "", 0.5, 0, 1)]
)
def test_every_slider_step_gives_a_new_value_in_range(item):
    values = [item.value_at(step / item.slider_steps()) for step in range(item.slider_steps() + 1)]
    assert (values[0], values[-1]) == (item.low, item.high)
    assert np.all(np.diff(values) > 0)


def test_the_widget_judges_an_uploaded_file():
    file = assess.sample_trace("wide", filtered=True)
    widget = calculator("check-emissions", offset=41)
    upload = {
        "name": "mine.csv",
        "type": "",
        "size": 0,
        "content": file.data,
        "last_modified": datetime.now(),
    }
    widget.controls["traces"].box.value = (Bunch(upload),)
    assert widget.result.verdict is None and "Needed" in widget.controls["power"].widget.children[-1].value
    widget.controls["power"].box.value, widget.controls["bandwidth"].box.value = "5 W", "16 kHz"
    assert widget.result.verdict == "pass" and "mine.csv" in widget.panel.view["details"]
    widget.controls["traces"].box.value = (Bunch(upload | {"content": b"no numbers here"}),)
    assert "mine.csv" in widget.panel.problem and not widget.panel.view["answers"]


def test_the_short_output_keeps_the_words_that_qualify_a_number():
    result = Result(
        answers=[Answer("Keep away by", 2, "m", "from the nearest wire")], charts=[], working=[], sources=[]
    )
    assert "Keep away by: 2 m (from the nearest wire)" in brief_text(result)

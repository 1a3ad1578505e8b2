"""One calculator in the built book, from a reader's side. Expected fields are from K.49, Table I.3."""

import csv
import io
import json

import pytest
from playwright.sync_api import expect

from handbook_core.calculators import get_calculator
from handbook_core.exercises import problems
from tests.browser.book_page import BookPage, type_into

pytestmark = pytest.mark.full_chromium


def native_answers(**values):
    return [answer.text for answer in get_calculator("k49-field").run(**values).answers]


def test_controls_change_the_answer_and_the_chart(open_page):
    book = open_page("k49_field")
    field = book.calculator("k49-field")
    assert field.answers()[0] == "9.9 V/m"
    expect(book.page.locator("div.math mjx-container").first).to_be_visible()

    expect(field.root.locator(".rfh-plot svg").first).to_be_visible()
    chart_before = field.drawn()
    field.press("erp", "PageUp")
    erp = field.box("erp").input_value()
    assert erp != "2 W"
    assert field.answers() == native_answers(erp=erp)
    assert field.drawn() != chart_before

    field.set("erp", "8000 mW")
    assert field.answers()[0] == "19.8 V/m"

    field.set("distance", "two metres")
    assert field.is_stale() and field.answers()[0] == "19.8 V/m"
    assert "not a number" in field.field("distance").locator(".rfh-error").inner_text()
    field.set("distance", "2")
    assert not field.is_stale() and field.answers()[0] == "9.9 V/m"

    field.click("Base station, § 6.1.1")
    assert field.answers()[0] == "3.13 V/m"

    field.drag("erp", 0.5, 0.8, 1.2)
    assert field.box("erp").input_value() == "1 kW"
    # 7 × √1000 / 10 m, behind a wall of 10 dB.
    assert field.answers()[0] == "7 V/m"


def test_a_typed_value_stays_and_a_bare_number_takes_the_unit_on_show(open_page):
    book = open_page("sm329_my_limit")
    limit = book.calculator("sm329-my-limit")
    assert limit.box("fundamental").input_value().endswith(" MHz")
    for key, typed, shown in [
        ("power", "33 dBm", "33 dBm"),
        ("power", "40", "40 dBm"),
        ("fundamental", "868.1", "868.1 MHz"),
        ("fundamental", "2,4GHz", "2,4GHz"),
        ("fundamental", "1.2", "1.2 GHz"),
    ]:
        limit.set(key, typed)
        assert limit.box(key).input_value() == shown and not limit.is_stale()
    starting = json.loads(limit.text("script"))["starting"]
    native = get_calculator("sm329-my-limit").run(**starting | {"power": 10, "fundamental": 1.2e9})
    assert limit.answers() == [answer.text for answer in native.answers]

    book.page.wait_for_url("**fundamental=1.2+GHz*")
    book.page.reload()
    assert book.calculator("sm329-my-limit").box("power").input_value() == "40 dBm"


def test_a_what_if_travels_as_a_link(open_page):
    book = open_page("k49_field", "?k49-field.erp=32+W&k49-field.distance=50cm")
    field = book.calculator("k49-field")
    assert field.answers()[0] == "79.2 V/m"
    field.set("distance", "3 m")
    book.page.wait_for_url("**k49-field.distance=3+m*")
    assert "k49-field.erp=32+W" in book.page.url


def test_a_fast_drag_computes_only_where_it_has_got_to(open_page):
    field = open_page("k49_field").calculator("k49-field")
    field.root.evaluate(
        """root => {
          window.drawings = 0;
          root.addEventListener("rfh-drawn", () => window.drawings++);
          const slider = root.querySelector("[type=range]");
          for (let step = 150; step <= 200; step++) {
            slider.value = step;
            slider.dispatchEvent(new Event("input"));
          }
        }"""
    )
    field.settle()
    assert field.root.evaluate("window.drawings") == 2
    assert field.answers() == native_answers(erp=1000)


def test_downloads_full_screen_print_and_exercises(open_page):
    book = open_page("k49_field", "?seed=7")
    page, field = book.page, book.calculator("k49-field")
    field.set("erp", "8 W")

    assert field.download("Picture").read_bytes().startswith(b"\x89PNG")
    rows = list(csv.reader(io.StringIO(field.download("CSV").read_text(encoding="utf-8-sig"))))
    assert rows[0] == ["Series", "Distance, m", "Field, V/m"]
    assert rows[-1][:2] == ["Your telephone", "1"] and round(float(rows[-1][2]), 1) == 19.8
    report = field.download("Save report").read_text(encoding="utf-8")
    assert "19.8 V/m" in report and "data:image/png" in report

    field.root.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement?.id === 'k49-field'")
    field.root.get_by_role("button", name="Full screen").click()
    page.wait_for_function("!document.fullscreenElement")

    problem, form = problems("k49_field", 7)[1], page.locator(".rfh-problem").nth(1)
    expect(form).to_contain_text(problem.question)
    expect(form.locator(".rfh-working")).to_be_hidden()
    for value, feedback in ((problem.slips[0].value, "takes 20 log"), (problem.answer, "Right")):
        type_into(form.locator("input"), f"{value * 1000} mV/m")
        expect(form.locator(".rfh-feedback")).to_contain_text(feedback)

    page.emulate_media(media="print")
    expect(field.root.locator(".rfh-actions")).to_be_hidden()
    expect(page.locator(".bd-sidebar-primary")).to_be_hidden()
    expect(field.root.locator(".rfh-plot svg").first).to_be_visible()


def test_without_python_the_default_result_stays_and_says_why(context, site):
    book = BookPage(context.new_page())
    book.page.goto((site / "notebooks" / "k49_field.html").resolve().as_uri() + "?k49-field.erp=8W")
    field = book.calculator("k49-field", state="static")
    assert field.answers()[0] == "9.9 V/m"
    assert field.is_stale(), "the link's values were not applied, so this is not their answer"
    assert "rf-handbook serve" in field.text(".rfh-status")
    expect(field.root.locator(".rfh-plot svg").first).to_be_visible()
    expect(field.box("erp")).to_be_disabled()

"""Visits each page of the built book once, and checks all that can go wrong with it."""

import json
import re
from functools import cache
from html import unescape
from urllib.parse import unquote, urldefrag, urljoin

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from handbook_core import HandbookError
from handbook_core.calculators import Choice, Number, Toggle, get_calculator
from handbook_core.publishing.sources import chapters, page_order
from tests.browser.layout import layout_faults
from tests.public_surface import pinned

OUR_PARTS = ".rfh-calculator, .rfh-exercises, .rfh-fixed-chart, .rfh-sketch, .rfh-table"
RAW_LATEX = re.compile(r"\\[a-zA-Z]{2,}|\\[(\[]|\$\$|\$[^$\s][^$\n]*\$")
PROSE = """() => {
  const article = document.querySelector("article").cloneNode(true);
  article.querySelectorAll("pre, code, script, mjx-container, dt.sig").forEach((part) => part.remove());
  return article.textContent;
}"""


@pytest.fixture
def context(profile):
    """The storage is kept, so that later pages are also checked with a remembered transmitter on show."""
    yield profile
    for page in profile.pages:
        page.close()


def changes(calculator, starting):
    """Other values for the inputs that are on show at first."""
    values, _ = calculator.read(starting)
    for item in calculator.inputs:
        if item in calculator.unused_inputs(values):
            continue
        if isinstance(item, Number):
            yield from ((item.key, item.text(item.value_at(position))) for position in (0.43, 0.77))
        elif isinstance(item, Choice):
            yield from ((item.key, option) for option in item.options)
        elif isinstance(item, Toggle):
            yield item.key, not item.default


def a_change_that_matters(calculator, starting, answers_before):
    for key, value in changes(calculator, starting):
        try:
            result = calculator.run(**starting | {key: value})
        except HandbookError:
            continue
        if [answer.text for answer in result.answers] != answers_before:
            return key, value, result
    pytest.fail(f"No control changes the answer to: {calculator.title}")


@cache
def anchors(path):
    return {unescape(name) for name in re.findall(r'\sid="([^"]+)"', path.read_text(encoding="utf-8"))}


def broken_links(page, site, site_address):
    for address in set(
        page.locator("a[href], img").evaluate_all("all => all.map(one => one.href ?? one.src)")
    ):
        if address.startswith("http://127.0.0.1"):
            target, fragment = urldefrag(address)
            path = site / unquote(target.removeprefix(site_address).partition("?")[0])
            if not path.is_file() or (fragment and unquote(fragment) not in anchors(path)):
                yield address


def test_every_anchor_of_an_earlier_release_still_leads_somewhere(site):
    links = [pin.removeprefix("anchor ").split("#") for pin in pinned() if pin.startswith("anchor ")]
    assert links
    assert [(page, name) for page, name in links if name not in anchors(site / f"{page}.html")] == []


@pytest.mark.parametrize("name", page_order())
def test_page(name, open_page, site, site_address):
    book = open_page(name)
    page = book.page
    chapter = next((each for each in chapters() if name == f"notebooks/{each.name}"), None)
    assert book.calculator_names() == (chapter.calculators if chapter else [])
    for calculator_name in book.calculator_names():
        book.calculator(calculator_name)
    page.evaluate("window.MathJax?.startup?.promise")
    assert list(layout_faults(page)) == []
    page.locator(".rfh-controls details").evaluate_all("folds => folds.forEach(fold => fold.open = false)")

    for calculator_name in book.calculator_names():
        shown = book.calculator(calculator_name)
        expect(shown.root.locator(".rfh-plot svg").first).to_be_visible()
        starting = json.loads(shown.text("script"))["starting"]
        key, value, native = a_change_that_matters(get_calculator(calculator_name), starting, shown.answers())
        shown.set(key, value)
        assert not shown.is_stale(), shown.text(".rfh-stale-banner")
        assert shown.answers() == [answer.text for answer in native.answers], (calculator_name, key, value)
        assert shown.verdict() == (native.verdict or "")
    if chapter:
        expect(page.locator(".rfh-exercises")).to_have_attribute("data-state", "ready")
        notebook = page.locator(f"a[href$='{chapter.name}.ipynb']").first.get_attribute("href")
        assert page.request.get(urljoin(page.url, notebook)).json()["cells"]

    assert page.locator("mjx-merror").count() == 0
    assert RAW_LATEX.findall(page.evaluate(PROSE)) == []
    assert list(broken_links(page, site, site_address)) == []

    if page.locator(OUR_PARTS).count():
        options = {"resultTypes": ["violations"], "preload": False}
        violations = Axe().run(page, OUR_PARTS, options).response["violations"]
        serious = [each for each in violations if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


@pytest.mark.parametrize(
    ("link", "name"),
    [
        ("What is my limit?", "sm329-my-limit"),
        ("Safe distance from my antenna", "k61-compliance-distance"),
        ("Convert units", "sm329-convert"),
    ],
)
def test_the_sites_own_address_leads_to_the_front_page(link, name, context, site_address):
    page = context.new_page()
    page.goto(site_address)
    expect(page.locator(".rfh-fixed-chart .scatterlayer .js-line").first).to_be_attached()
    page.locator("article").get_by_role("link", name=link).first.click()
    expect(page.locator(f"#{name} .rfh-value").first).to_be_attached()
    if "#" in page.url:
        expect(page.locator(f"#{name} .rfh-value").first).to_be_in_viewport()

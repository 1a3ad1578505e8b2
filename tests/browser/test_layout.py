"""On every page and screen, each control can be clicked, and nothing covers anything."""

import pytest

from handbook_core.publishing.sources import page_order
from tests.browser.book_page import BookPage
from tests.browser.chromium import offline_context
from tests.browser.layout import layout_faults


@pytest.fixture(scope="module")
def book(browser):
    """One tab for all the pages, so that Python starts once."""
    blocked = []
    with offline_context(browser, blocked) as profile:
        yield BookPage(profile.new_page())
    assert blocked == []


def load(book, address):
    book.page.goto(address)
    for name in book.calculator_names():
        book.calculator(name)
    book.page.evaluate("window.MathJax?.startup?.promise")
    return book.page


@pytest.mark.parametrize("name", page_order())
def test_layout(name, book, site_address):
    assert list(layout_faults(load(book, f"{site_address}{name}.html"))) == []


def test_controls_that_slide_over_the_results_are_caught(book, site_address):
    page = load(book, f"{site_address}notebooks/k49_field.html")
    page.add_style_tag(content=".rfh-details { position: relative; top: -20em; z-index: 1; height: 20em; }")
    faults = " ".join(layout_faults(page))
    assert "overlaps" in faults and "cannot be clicked" in faults

"""The layout check, which test_every_page.py runs on each page, notices a fault."""

from tests.browser.layout import layout_faults


def test_controls_that_slide_over_the_results_are_caught(open_page):
    book = open_page("k49_field")
    for name in book.calculator_names():
        book.calculator(name)
    book.page.add_style_tag(
        content=".rfh-details { position: relative; top: -20em; z-index: 1; height: 20em; }"
    )
    faults = " ".join(layout_faults(book.page))
    assert "overlaps" in faults and "cannot be clicked" in faults

"""Presses Run on the cells of every chapter, and compares what appears with the notebook's stored output."""

import re

import nbformat
import pytest

from handbook_core.publishing.sources import BOOK_ROOT, chapters
from tests.browser.book_page import BookPage
from tests.browser.chromium import leave_out_drawing

# One start of Python serves all the chapters: the cells' worker outlives its page, and no other starts.
KEEP_THE_WORKER = """{
  const Lasting = SharedWorker;
  window.Worker = window.SharedWorker = function (address, options) {
    const forCells = options.name === "cells";
    return forCells ? new Lasting(address, { ...options, extendedLifetime: true }) : { postMessage() {} };
  };
}"""
FORGET_EVERY_NAME = """cellPython.ask({ action: "run", index: 0, cells: [{ label: "test", source:
  "from handbook_core.views.cells import api; api._session = api.Session()" }] })"""
SHOWN = """(cell) => {
  const all = (selector) => [...cell.querySelectorAll(selector)];
  const text = (selector, read = (each) => each.textContent) => all(selector).map(read).join("");
  return {
    text: text(".rfh-output:not(.rfh-output-chart)", (each) => each.dataset.text || each.textContent),
    charts: all(".rfh-output-chart").length,
    html: text(".rfh-output-html"),
    htmlInTheBook: text(".cell_output .text_html"),
  };
}"""
NEEDS_MORE = re.compile(r"\b(import (pandas|matplotlib)|from ipywidgets|to_frame)\b")


@pytest.fixture(scope="module")
def book(profile):
    profile.add_init_script(KEEP_THE_WORKER)
    leave_out_drawing(profile)
    return BookPage(profile.new_page())


def stored_cells(name):
    cells = nbformat.read(BOOK_ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    hiding = {"remove-cell", "remove-input"}
    return [c for c in cells if c.cell_type == "code" and not hiding & set(c.metadata.get("tags", ()))]


@pytest.mark.parametrize("name", [chapter.name for chapter in chapters()])
def test_each_cell_gives_its_stored_output(name, book, site_address):
    book.page.goto(f"{site_address}notebooks/{name}.html")
    assert book.page.evaluate(FORGET_EVERY_NAME)["failed"] is False
    # From the last to the first, so that no cell can count on the ones above it having been run.
    for cell, stored in reversed(list(zip(book.cells(), stored_cells(name), strict=True))):
        cell.button("Run").click()
        cell.wait()
        shown = cell.root.evaluate(SHOWN)
        if NEEDS_MORE.search(stored.source):
            assert shown["text"].startswith("The Python in your browser has no package"), stored.source
            continue
        texts = [output.get("text") or output.data["text/plain"] for output in stored.outputs]
        # A stored figure has no text to compare.
        figures = [text for text in texts if text.startswith(("<Figure", "Chart: "))]
        assert shown["text"] == "".join(text for text in texts if text not in figures), stored.source
        assert shown["charts"] == len(figures), stored.source
        assert shown["html"].split() == shown["htmlInTheBook"].split(), stored.source
    assert book.script_errors == []

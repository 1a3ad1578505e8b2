"""Editing and running the book's cells, as a reader does."""

import json
from pathlib import Path
from urllib.parse import quote

import nbformat
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from handbook_core.assess import sample_trace
from tests.browser.book_page import BookPage, PageCell, drop_on
from tests.browser.chromium import checked_profile, leave_out_drawing
from tests.browser.layout import PHONE

OVERLAY = """from handbook_core import readers
readers.Trace([1e6, 2e6], [-60, -70], "dBW").plot(readers.Trace([1e6, 2e6], [-10, -20], "dBm").plot())"""


def saved_notebook(page, control):
    with page.expect_download() as saved:
        control.click()
    notebook = nbformat.read(Path(saved.value.path()), 4)
    nbformat.validate(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_a_cell_is_edited_and_run_by_keyboard_and_shows_each_kind_of_output(open_page, context):
    fetched = []
    context.on("request", lambda request: fetched.append(request.url))
    book = open_page("k49_field")
    book.calculator("k49-field")
    first, second, *_ = book.cells()
    assert book.page.workers == [] and not [address for address in fetched if "/editor/" in address]

    # The name k49 comes from the cell above. 7 × √8 / 1 = 19.8 V/m.
    second.write("for watts in [8]:")
    second.keyboard.type('\nprint(f"{k49.field_strength(watts, 1):.1f}")')
    expect(second.root.locator(".cm-content .k").first).to_have_text("for")
    second.keyboard.press("Tab")
    expect(second.button("Run")).to_be_focused()
    second.keyboard.press("Enter")
    assert second.settle() == "19.8\n"
    expect(second.root.locator(".cell_output")).to_be_hidden()
    violations = Axe().run(book.page, ".rfh-cell-tools, .rfh-code", {"preload": False}).response["violations"]
    # The colours of code are the theme's.
    assert [each["id"] for each in violations if each["id"] != "color-contrast"] == []

    assert second.run("1 / 0") == "Line 1: 1 / 0\nZeroDivisionError: division by zero"
    assert "no package named “pandas”" in second.run("import pandas") and "JupyterLab" in second.settle()
    assert second.run("print('<b>text</b>')") == "<b>text</b>\n"
    second.run(OVERLAY)
    expect(second.root.locator(".scatterlayer .point")).to_have_count(4)
    assert "19.8 V/m" in second.run('calculator("k49-field", erp="8 W")')
    assert book.calculator_names() == ["k49-field"]
    second.run('display(diagram("k49_field", "scenarios"), exercises("k49_field"))')
    expect(second.root.locator(".rfh-sketch svg")).to_be_visible()
    expect(second.root.locator(".rfh-exercises")).to_have_attribute("data-state", "ready")

    second.button("Reset").click()
    assert second.code().startswith("losses_db = ") and second.outputs.count() == 0
    expect(second.root.locator(".cell_output")).to_be_visible()
    first.run("from handbook_core import k49")
    expect(second.status).to_contain_text("An earlier cell has changed")


def test_an_endless_loop_is_stopped_and_the_files_and_calculators_carry_on(open_page, context, tmp_path):
    leave_out_drawing(context)
    (tmp_path / "mine.csv").write_bytes(sample_trace(filtered=True).data)
    (tmp_path / "my notes.txt").write_text("from my disk")
    book = open_page("check_emissions")
    check = book.calculator("check-emissions")
    check.drop("traces", tmp_path / "mine.csv")
    cell = book.cells()[1]
    drop_on(book.page.locator("article h1"), tmp_path / "my notes.txt")
    expect(book.cells()[0].status).to_contain_text('can now open "my notes.txt"')

    cell.write("while True: pass")
    cell.keyboard.press("Shift+Enter")
    expect(cell.status).to_have_text("Running…")
    check.set("power", "4 W")
    assert not check.is_stale()
    cell.button("Stop").click()
    expect(cell.status).to_have_text("You stopped the cell.")

    code = 'print(open("my notes.txt").read(), readers.read_traces("mine.csv")[0].unit)'
    assert cell.run(code) == "from my disk dBm\n"
    (tmp_path / "my notes.txt").write_text("a newer copy")
    with book.page.expect_file_chooser() as chooser:
        cell.button("Add a file").click()
    chooser.value.set_files(tmp_path / "my notes.txt")
    expect(cell.status).to_contain_text("can now open")
    assert cell.run() == "a newer copy dBm\n"
    check.set("power", "6 W")
    assert not check.is_stale() and "mine.csv" in check.text("td")

    check.click("Show as Python")
    snippet = PageCell(check.root.locator(".rfh-cell"))
    assert "mine.csv" in snippet.code() and check.verdict() in snippet.run().lower()
    expect(snippet.status).to_have_text("Done.")


def test_edits_survive_a_reload_and_download_but_nothing_runs_by_itself(open_page, context):
    leave_out_drawing(context)
    book = open_page("k49_field")
    page = book.page
    original = book.cells()[1].code()
    book.cells()[1].write("print('mine')")
    code = quote("print('from a link')")
    book.go_to("k49_field", f"?code={code}&cell=1&run=1&k49-field.erp={code}#{code}")
    book.calculator("k49-field")
    first, second, *_ = book.cells()
    assert second.code() == "print('mine')" and "from a link" not in first.code()
    expect(second.status).to_contain_text("The code has changed")
    assert page.workers == [] and page.locator(".rfh-output").count() == 0

    page.get_by_label("Download this page").click()
    for control in (page.locator("a[href$='k49_field.ipynb']"), second.button("Download notebook")):
        cells = saved_notebook(page, control)
        (edited,) = (cell for cell in cells if cell.source == "print('mine')")
        assert edited.outputs == [] and original not in [cell.source for cell in cells]
        assert cells[cells.index(edited) - 1].outputs[0].text == "Formula:  9.9 V/m\nHandbook: 9.9 V/m\n"

    key = page.evaluate("savedEdits.key")
    old = {"original": "a cell of an earlier book", "repeat": 0, "text": "print('old')"}
    newer = {"version": 2, "edits": [old | {"original": original}]}
    for stored in ("{damaged", json.dumps(newer), json.dumps({"version": 1, "edits": [None, 7, old]})):
        page.evaluate("([key, text]) => localStorage.setItem(key, text)", [key, stored])
        page.reload()
        assert book.cells()[1].code() == original
    page.locator(".rfh-old-edit summary").click()
    expect(page.locator(".rfh-old-edit pre")).to_have_text("print('old')")
    page.get_by_role("button", name="Forget it").click()
    assert page.evaluate("key => localStorage.getItem(key)", key) is None


def test_show_as_python_follows_the_controls_until_it_is_edited(open_page, context):
    leave_out_drawing(context)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    book = open_page("k49_field", "?k49-field.erp=8W")
    field = book.calculator("k49-field")
    field.click("Show as Python")
    cell = PageCell(field.root.locator(".rfh-cell"))
    assert "19.8" in cell.run()
    field.set("erp", "32 W")
    expect(cell.status).to_contain_text("The code has changed")
    assert "39.6" in cell.run()
    cell.button("Copy").click()
    assert book.page.evaluate("navigator.clipboard.readText()") == cell.code()

    cell.write("mine = 1")
    field.set("erp", "8 W")
    expect(field.root.locator(".rfh-as-python > p")).to_contain_text("The inputs have changed")
    assert cell.code() == "mine = 1"
    cell.button("Reset").click()
    assert "19.8" in cell.run()


def test_on_a_phone_a_cell_works_with_the_editor_and_without_it(browser, site_address):
    with checked_profile(browser, viewport=PHONE, has_touch=True, is_mobile=True) as profile:
        leave_out_drawing(profile)
        book = BookPage(profile.new_page())
        book.page.goto(f"{site_address}notebooks/k49_field.html")
        first, second, *_ = book.cells()
        first.box.tap()
        expect(first.root.locator(".cm-content")).to_be_focused()
        # As in a book that was built with no editor.
        book.page.evaluate("CodeBox.address = null")
        second.box.tap()
        for cell, is_editor in ((first, True), (second, False)):
            cell.write(f"print({'6 * 7, ' * 12})", is_editor)
            cell.button("Run").tap()
            assert cell.settle().split() == ["42"] * 12
        assert second.root.locator("textarea").count() == 1
        assert book.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert book.script_errors == []

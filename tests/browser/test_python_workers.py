"""When Python starts, whom it serves, and how it is stopped. Expected fields are from K.49, Table I.3."""

import shutil
import threading
import zipfile
from http.server import SimpleHTTPRequestHandler

import pytest
from playwright.sync_api import expect

from handbook_core.assess import sample_trace
from handbook_core.publishing import browser_python, bytecode, runtime
from tests.browser.book_page import BookPage
from tests.browser.built_site import served
from tests.browser.chromium import checked_profile

pytestmark = pytest.mark.full_chromium


@pytest.fixture
def context(browser):
    """A new profile for each test, in which Python has not started."""
    with checked_profile(browser) as profile:
        yield profile


class Downloads:
    """Counts the starts of Python that the server sees, and can hold them back."""

    def __init__(self, monkeypatch):
        self.starts = 0
        self.allowed = threading.Event()
        self.allowed.set()
        send = SimpleHTTPRequestHandler.do_GET

        def watched(handler):
            if handler.path.endswith(".wasm"):
                self.starts += 1
                self.allowed.wait()
            send(handler)

        def never_cached(handler):
            handler.send_header("Cache-Control", "no-store")
            end_headers(handler)

        end_headers = SimpleHTTPRequestHandler.end_headers
        monkeypatch.setattr(SimpleHTTPRequestHandler, "do_GET", watched)
        monkeypatch.setattr(SimpleHTTPRequestHandler, "end_headers", never_cached)


@pytest.fixture
def downloads(monkeypatch):
    watched = Downloads(monkeypatch)
    yield watched
    watched.allowed.set()


def test_python_starts_once_for_a_visit(open_page, downloads):
    book = open_page("k49_field")
    book.calculator("k49-field")
    book.page.locator(".bd-sidenav").get_by_role("link", name="Glossary").click()
    book.page.wait_for_url("**/glossary.html")
    book.go_to("sm329_my_limit")
    book.calculator("sm329-my-limit")
    book.go_to("k49_field")
    field = book.calculator("k49-field")
    field.set("erp", "8 W")
    assert field.answers()[0] == "19.8 V/m"
    assert downloads.starts == 1


def test_a_change_made_before_python_is_up_is_applied(open_page, downloads):
    downloads.allowed.clear()
    book = open_page("k49_field")
    field = book.at_once("k49-field")
    field.enter("erp", "8 W")
    expect(field.root.locator(".rfh-status")).to_contain_text("Your change is kept")
    expect(field.root.locator("progress")).to_be_visible()
    assert field.root.get_attribute("data-state") is None and field.answers()[0] == "9.9 V/m"

    downloads.allowed.set()
    assert book.calculator("k49-field").answers()[0] == "19.8 V/m"
    expect(field.root.locator("progress")).to_be_hidden()


def test_two_tabs_keep_their_own_files_and_values(open_page, tmp_path):
    (tmp_path / "mine.csv").write_bytes(sample_trace(filtered=True).data)
    one, other = (open_page("check_emissions").calculator("check-emissions") for _ in range(2))
    one.root.page.bring_to_front()
    one.drop("traces", tmp_path / "mine.csv")
    one.set("power", "4 W")
    other.root.page.bring_to_front()
    other.set("power", "6 W")
    assert "synthetic sample" in other.text(".rfh-warning") and "mine.csv" not in other.text("td")

    one.root.page.bring_to_front()
    report = one.download("Save report").read_text(encoding="utf-8")
    assert "mine.csv" in report and "4 W" in report and "6 W" not in report


def test_a_long_solve_holds_up_no_other_page_and_can_be_stopped(open_page):
    field = open_page("k49_field").calculator("k49-field")
    solver = open_page("solver_fdtd").calculator("solver-fdtd")
    before = solver.answers()
    solver.enter("radius", "6 cm")
    solver.enter("cell", "2 mm")
    stop = solver.root.get_by_role("button", name="Stop")
    expect(stop).to_be_visible()

    field.root.page.bring_to_front()
    field.set("erp", "8 W")
    assert field.answers()[0] == "19.8 V/m"

    solver.root.page.bring_to_front()
    assert stop.is_visible(), "the solve was over too soon to show anything"
    solver.click("Stop")
    assert "You stopped" in solver.text(".rfh-stale-banner") and solver.answers() == before
    solver.root.locator("[data-preset]").first.click()
    solver.settle()
    assert not solver.is_stale()


def test_a_new_build_is_answered_by_its_own_code_even_without_bytecode(context, site, tmp_path, monkeypatch):
    copy = shutil.copytree(site, tmp_path / "site")
    packed, chapter = copy / "_static/handbook/runtime", copy / "notebooks/k49_field.html"
    old_build = browser_python.worker_settings(packed)["build"]
    with served(copy) as address:
        old_tab, new_tab = BookPage(context.new_page()), BookPage(context.new_page())
        old_tab.page.goto(f"{address}notebooks/k49_field.html")
        old_tab.calculator("k49-field")

        shutil.rmtree(packed)
        monkeypatch.setattr(bytecode, "_compilers", lambda _: [])
        monkeypatch.setattr(bytecode, "cache_folder", lambda: tmp_path)
        assert not browser_python.pack_python(packed, runtime.runtime_folder(), "new")
        rename_an_answer(packed / "handbook_core-new.zip")
        chapter.write_text(chapter.read_text(encoding="utf-8").replace(old_build, "new"), encoding="utf-8")

        new_tab.page.goto(f"{address}notebooks/k49_field.html?k49-field.erp=8W")
        field = new_tab.calculator("k49-field")
        assert field.answers()[0] == "19.8 V/m" and "New build" in field.text(".rfh-answers")


def rename_an_answer(archive_path):
    with zipfile.ZipFile(archive_path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = "handbook_core/calculators/k49/field.py"
    members[name] = members[name].replace(b'Answer("', b'Answer("New build: ')
    with zipfile.ZipFile(archive_path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)

"""From opening a page to a control's answer and its chart, beside a stock Pyodide that imports numpy."""

import json
import shutil
import statistics
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from marionette_driver import Wait
from marionette_driver.errors import JavascriptException, NoSuchWindowException
from playwright.sync_api import sync_playwright

from handbook_core.calculators import Number, get_calculator
from handbook_core.publishing import runtime
from handbook_core.publishing.sources import chapters
from tests.benchmarks.timing import Comparison
from tests.browser.built_site import built_site, served
from tests.browser.chromium import PATIENCE_MS, launch_with_profile
from tests.browser.firefox import find_firefox, running_firefox
from tests.browser.layout import LAPTOP

VISITS = 5
READING_S = 2
STOCK_PAGE = """<!doctype html><script>
new Worker("stock.js", {type: "module"}).onmessage = () => (document.documentElement.dataset.state = "ready");
</script>"""
STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ packages: ["numpy"] });
postMessage(python.runPython("import numpy; float(numpy.sqrt(2))"));"""
# The page's own clock, which starts with the navigation.
WHEN_FOUND = """(selector) => new Promise((resolve) => {
  const look = () => (document.querySelector(selector) ? resolve(performance.now()) : setTimeout(look, 10));
  look();
})"""


def write_stock_site(folder):
    folder.mkdir()
    for name in runtime.PINS:
        shutil.copy(runtime.runtime_folder() / name, folder)
    numpy = {"name": "numpy", "version": "2.0.2", "file_name": runtime.NUMPY_WHEEL, "depends": []}
    numpy |= {"sha256": runtime.PINS[runtime.NUMPY_WHEEL], "install_dir": "site", "imports": ["numpy"]}
    lock = json.loads(runtime.lock_file()) | {"packages": {"numpy": numpy | {"package_type": "package"}}}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    (folder / "index.html").write_text(STOCK_PAGE)
    (folder / "stock.js").write_text(STOCK_WORKER)
    return folder


def changed_control(chapter):
    """A link that changes one control of the first calculator, and what is there once it has answered."""
    name = chapter.calculators[0]
    calculator = get_calculator(name)
    unused = calculator.unused_inputs(calculator.read({})[0])
    item = next(i for i in calculator.inputs if isinstance(i, Number) and i not in unused)
    query = urlencode({f"{name}.{item.key}": item.text(item.value_at(item.position(item.default) + 0.01))})
    answered = f"#{name}[data-state=ready]:not(.rfh-stale) .rfh-plot svg"
    return f"notebooks/{chapter.name}.html?{query}#{name}", answered


@contextmanager
def chromium_visit():
    # No route is set, because that turns the cache off. The browser's own flags refuse every other host.
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        launch_with_profile(playwright, folder, viewport=LAPTOP) as profile,
    ):
        page = profile.pages[0]
        time.sleep(READING_S)

        def seconds_until(address, selector):
            page.goto(address, wait_until="commit")
            return page.evaluate(WHEN_FOUND, selector) / 1000

        yield seconds_until


@contextmanager
def firefox_visit():
    with running_firefox() as firefox:
        firefox.timeout.script = PATIENCE_MS / 1000
        time.sleep(2 * READING_S)

        def seconds_until(address, selector):
            firefox.navigate(address)
            changing = (JavascriptException, NoSuchWindowException)
            Wait(firefox, 60, 0.05, changing).until(
                lambda _: firefox.execute_script("return location.pathname") == urlsplit(address).path
            )
            return firefox.execute_script(f"return ({WHEN_FOUND})(arguments[0])", [selector]) / 1000

        yield seconds_until


def compare(browser, visit, stock_address, book_address, later_target):
    first, *later = (chapter for chapter in chapters() if chapter.calculators)
    stock_s, first_s, later_s = [], [], {}

    def open_chapter(seconds_until, chapter):
        link, answered = changed_control(chapter)
        return seconds_until(book_address + link, answered)

    for number in range(VISITS):
        with visit() as seconds_until:
            stock_s.append(seconds_until(f"{stock_address}index.html", "[data-state=ready]"))
        with visit() as seconds_until:
            first_s.append(open_chapter(seconds_until, first))
            for chapter in later[number::VISITS]:
                time.sleep(READING_S)
                later_s[chapter] = open_chapter(seconds_until, chapter)
    stock = ("stock Pyodide with numpy", statistics.median(stock_s))
    yield Comparison(
        f"First page, {browser}", statistics.median(first_s), *stock, 0.8 if later_target else None
    )
    quick = {c.name: s for c, s in later_s.items() if not get_calculator(c.calculators[0]).slow}
    slowest = max(quick, key=quick.get)
    yield Comparison(
        f"Later page, median, {browser}", statistics.median(quick.values()), *stock, later_target
    )
    yield Comparison(f"Later page, slowest, {browser}", quick[slowest], *stock, later_target, slowest)
    solving = [seconds for chapter, seconds in later_s.items() if chapter.name not in quick]
    yield Comparison(f"Later page with an FDTD solve, slowest, {browser}", max(solving), *stock, None)


def comparisons():
    with (
        tempfile.TemporaryDirectory() as scratch,
        served(write_stock_site(Path(scratch, "stock"))) as stock_address,
        served(built_site()) as book_address,
    ):
        yield from compare("Chromium", chromium_visit, stock_address, book_address, 0.2)
        if find_firefox():
            yield from compare("Firefox", firefox_visit, stock_address, book_address, None)

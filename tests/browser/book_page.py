"""A page of the book, and a calculator on it, as a reader uses them."""

from pathlib import Path
from urllib.parse import urljoin

from playwright.sync_api import expect

from tests.browser.chromium import PATIENCE_MS

# Playwright's own waits poll, which would add seconds to each chapter.
_WHEN_CELL_IS_IDLE = """(cell, patience) => new Promise((done, fail) => {
  const look = () => cell.matches(".rfh-running") || done();
  new MutationObserver(look).observe(cell, { attributes: true });
  setTimeout(() => fail(new Error("the cell is still running")), patience);
  look();
})"""


def type_into(box, text):
    box.click()
    box.page.keyboard.press("ControlOrMeta+A")
    box.page.keyboard.press("Delete")
    box.page.keyboard.type(text)
    box.page.keyboard.press("Enter")


def drop_on(target, *paths):
    """Drag files in from the desktop."""
    target.hover()
    place = target.bounding_box()
    files = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    devtools = target.page.context.new_cdp_session(target.page)
    for step in ("dragEnter", "dragOver", "drop"):
        event = {"type": step, "x": place["x"] + 5, "y": place["y"] + 5, "data": files}
        devtools.send("Input.dispatchDragEvent", event)


class BookPage:
    def __init__(self, page):
        self.page = page
        self.script_errors = []
        self.failed_requests = []
        page.on("pageerror", lambda error: self.script_errors.append(error.stack or str(error)))
        page.on("response", lambda reply: reply.status >= 400 and self.failed_requests.append(reply.url))

    def go_to(self, chapter, query=""):
        self.page.goto(urljoin(self.page.url, f"../notebooks/{chapter}.html{query}"))

    def at_once(self, name):
        """A calculator, whether or not Python has answered."""
        return PageCalculator(self.page.locator(f".rfh-calculator#{name}"))

    def calculator(self, name, state="ready"):
        calculator = self.at_once(name)
        self.page.wait_for_selector(f"#{name}[data-state]", state="attached")
        assert calculator.root.get_attribute("data-state") == state, calculator.text(".rfh-status")
        return calculator

    def cells(self):
        return [PageCell(root) for root in self.page.locator(".cell.rfh-cell").all()]

    def calculator_names(self):
        return [found.get_attribute("id") for found in self.page.locator(".rfh-calculator").all()]


class PageCalculator:
    def __init__(self, root):
        self.root = root

    def field(self, key):
        return self.root.locator(f'.rfh-field[data-key="{key}"]')

    def box(self, key):
        return self.field(key).locator(".rfh-input")

    def text(self, selector):
        return " ".join(self.root.locator(selector).all_text_contents())

    def answers(self):
        return self.root.locator(".rfh-value").all_text_contents()

    def verdict(self):
        return self.text(".rfh-verdict").lower().partition(" ")[0]

    def is_stale(self):
        return "rfh-stale" in self.root.get_attribute("class")

    def drawn(self):
        """What plotly has drawn: each chart's traces and shapes."""
        return self.root.locator(".rfh-plot").evaluate_all(
            "plots => plots.map(plot => JSON.stringify([plot.data, plot.layout.shapes]))"
        )

    def set(self, key, value):
        self.enter(key, value)
        self.settle()

    def enter(self, key, value):
        """Type a value, pick an option or set a toggle, with the mouse and the keyboard."""
        box = self.box(key)
        for fold in self.root.locator(f'details:not([open]):has([data-key="{key}"]) summary').all():
            fold.click()
        if isinstance(value, bool):
            box.set_checked(value)
        elif options := box.locator("option").evaluate_all("all => all.map(one => one.value)"):
            box.click()
            for keystroke in ("Home", *["ArrowDown"] * options.index(value), "Enter"):
                self.root.page.keyboard.press(keystroke)
            assert box.input_value() == value
        else:
            type_into(box, value)

    def click(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def press(self, key, keystroke):
        """Move a slider by keyboard."""
        self.field(key).locator("[type=range]").press(keystroke)
        self.settle()

    def drag(self, key, *fractions):
        """Press on a slider at the first fraction of its length, and drag it through the others."""
        slider, mouse = self.field(key).locator("[type=range]"), self.root.page.mouse
        slider.hover()
        track = slider.bounding_box()
        for index, fraction in enumerate(fractions):
            mouse.move(track["x"] + fraction * track["width"], track["y"] + track["height"] / 2)
            if not index:
                mouse.down()
        mouse.up()
        self.settle()

    def drop(self, key, *paths):
        drop_on(self.field(key).locator("label"), *paths)
        expect(self.field(key).locator(".rfh-chosen")).to_have_text(", ".join(path.name for path in paths))
        self.settle()

    def download(self, label):
        """Press a button and return the path of the file that it saves."""
        with self.root.page.expect_download() as saved:
            self.root.get_by_role("button", name=label, exact=True).first.click()
        return Path(saved.value.path())

    def settle(self):
        self.root.and_(self.root.page.locator(":not([aria-busy])")).wait_for(state="attached")


class PageCell:
    def __init__(self, root):
        self.root = root
        self.keyboard = root.page.keyboard
        self.box = root.get_by_role("textbox", name="Code", exact=True)
        self.status = root.locator(".rfh-cell-tools .rfh-status")
        self.outputs = root.locator(".rfh-output")

    def button(self, label):
        return self.root.locator(".rfh-cell-tools").get_by_role("button", name=label, exact=True)

    def code(self):
        return self.box.evaluate(
            "box => box.value ?? [...box.children].map(line => line.textContent).join('\\n')"
        )

    def write(self, code, editor=True):
        self.box.click()
        if editor:
            expect(self.root.locator(".cm-content")).to_be_focused()
        self.keyboard.press("ControlOrMeta+A")
        self.keyboard.insert_text(code)

    def run(self, code=None):
        """Press Run, or write other code and press Shift+Enter. Return the text under the cell."""
        if code is None:
            self.button("Run").click()
        else:
            self.write(code)
            self.keyboard.press("Shift+Enter")
        return self.settle()

    def wait(self):
        self.root.evaluate(_WHEN_CELL_IS_IDLE, PATIENCE_MS)

    def settle(self):
        self.wait()
        return "".join(self.outputs.all_text_contents())

"""Scrolls through a page and clicks each control with the mouse, at each size of screen."""

from pathlib import Path

LAPTOP, MONITOR, PHONE = ({"width": w, "height": h} for w, h in ((1366, 768), (1920, 1080), (390, 760)))
_TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def layout_faults(page):
    """Blocks that overlap, controls that a click misses, and answers that leave the screen."""
    page.add_script_tag(path=Path(__file__).with_suffix(".js"))
    for size in (MONITOR, PHONE, LAPTOP):
        page.set_viewport_size(size)
        yield from (f"{size['width']} px: {fault}" for fault in _faults_on_this_screen(page))
    for calculator in page.locator(".rfh-calculator").all():
        toggle = calculator.get_by_role("button", name="Full screen")
        toggle.press("Enter")
        page.wait_for_function("document.fullscreenElement")
        yield from (f"full screen: {fault}" for fault in _faults_on_this_screen(page))
        toggle.press("Enter")
        page.wait_for_function("!document.fullscreenElement")


def _faults_on_this_screen(page):
    page.evaluate(_TWO_FRAMES)
    for index in range(page.evaluate("layout.begin()")):
        page.mouse.click(*page.evaluate("layout.reach", index))
    return page.evaluate("layout.end()")

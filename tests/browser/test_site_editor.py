"""A reader edits a site with the mouse, a finger and the keyboard."""

import math

import pytest
from playwright.sync_api import expect

from tests.browser.book_page import type_into
from tests.browser.chromium import leave_out_drawing
from tests.browser.site_editor import COMMENTED, PageEditor, edit_the_commented_site, exposure_percent
from tests.exposure.files import antenna, msi, point, site_text


def open_editor(book):
    return PageEditor(book.calculator("check-site").root)


def drop_a_site_and_then_its_pattern(editor, tmp_path):
    site, pattern = tmp_path / "roof.toml", tmp_path / "panel.msi"
    site.write_text(site_text(antenna(gain=None, pattern='"panel.msi"'), point(0, 5, 10)), encoding="utf-16")
    pattern.write_text(msi(tilt=0))
    assert "synthetic" in editor.text(".rfh-warning")

    editor.open(site)
    assert editor.is_stale() and "panel.msi is not open" in editor.row("pattern").text_content()
    assert not editor.verdict()

    editor.open(pattern)
    # 100 W × 10^1.5 / (4π × 5²) is 2.24 times 4.5 W/m², and 0.447 times 22.5 W/m².
    assert (editor.verdict(), editor.answers()[0]) == ("fail", "224 %")
    assert "synthetic" not in editor.text(".rfh-warning")
    editor.set("limits", "icnirp-1998-occupational")
    assert (editor.verdict(), editor.answers()[0]) == ("pass", "44.7 %")
    editor.set("limits", "file")


def drag_a_point_while_edits_fail(editor):
    """The verdict is still that of the old place, so the point must be drawn there again."""
    editor.root.evaluate(
        """() => {
          const { apply } = SiteEditor.prototype;
          SiteEditor.prototype.apply = () => {
            SiteEditor.prototype.apply = apply;
            throw new Error("Python has stopped");
          };
        }"""
    )

    def offset():
        (x, y), (from_x, from_y) = editor.centre("point-position-0"), editor.centre("antenna-position-0")
        return x - from_x, y - from_y

    before = offset()
    editor.drag_to("point-position-0", *editor.centre("antenna-position-0"))
    expect(editor.notice).to_contain_text("The change was not made")
    assert offset() == pytest.approx(before, abs=1)


def test_files_are_dropped_edited_and_saved(open_page, tmp_path):
    editor = open_editor(open_page("exposure_site"))
    drop_a_site_and_then_its_pattern(editor, tmp_path)
    edit_the_commented_site(editor)

    # Neither an example, a pattern nor another site takes the edits away.
    editor.select("North")
    editor.type("power", "30")
    editor.click("Ten times the power")
    editor.click("No extra power or tilt")
    editor.open(tmp_path / "panel.msi")
    assert editor.values("power") == ["30 W"] and "School" not in editor.page.url
    editor.pick("pattern", "panel.msi")
    editor.open(COMMENTED)
    expect(editor.notice).to_contain_text("was not saved")
    assert editor.values("power") == ["100 W"]
    editor.click("Undo")
    # 30 W and 15 dBi, at 5 m.
    assert exposure_percent(editor) == pytest.approx(100 * 30 * 10**1.5 / (4 * math.pi * 25) / 4.5, rel=0.005)
    assert "pattern = &quot;panel.msi&quot;" in editor.download("Save report").read_text(encoding="utf-8")

    # A value that is still being typed dims the result, and a file that is saved then includes it.
    editor.row("power").locator("input").fill("9000 W")
    expect(editor.root.locator(".rfh-answers")).to_have_css("opacity", "0.4", timeout=5000)
    saved_at_once = editor.download("CSV").read_bytes()
    editor.settle()
    assert saved_at_once == editor.download("CSV").read_bytes()


def test_a_site_is_drawn_from_nothing(context, open_page):
    leave_out_drawing(context)
    editor = open_editor(open_page("exposure_site"))
    page = editor.page
    drag_a_point_while_edits_fail(editor)
    editor.click("New site")
    assert not editor.verdict()
    for key, text in (("frequency", "900 MHz"), ("power", "1 kW")):
        expect(editor.row(key)).to_contain_text("Type a value")
        editor.type(key, text)
    editor.pick("power", "e.i.r.p.")
    assert not editor.is_stale()

    editor.click("Draw roof")
    x, y = editor.centre("antenna-position-0")
    for right, down in ((-90, -60), (90, -60), (90, 60), (-90, 60), (-90, -60)):
        page.mouse.click(x + right, y + down)
    editor.type("height_m", "7")
    assert editor.centre("roof-corner-2") == pytest.approx((x + 90, y + 60), abs=15)
    editor.drag_to("roof-edge-0", x, y - 90)
    assert len(editor.saved()["roof"]["outline_m"]) == 5
    editor.plan.press("Delete")

    editor.click("Add point")
    for part, text in enumerate(("6", "8", "8.7")):
        editor.type("position_m", text, part)
    expect(editor.row("floor_m")).to_contain_text("floor_m")
    # With the default ground reflection of 0.6.
    expected = 100 * 1.6**2 * 1000 / (4 * math.pi * (6**2 + 8**2 + 1.3**2)) / 4.5
    assert exposure_percent(editor) == pytest.approx(expected, rel=0.005)

    editor.select("Antenna 1")
    editor.type("mast_base_m", "8")
    editor.click("Side view")
    editor.touch_to(
        "antenna-base-0",
        editor.centre("antenna-base-0")[0],
        editor.plan.locator(".rfh-roof").bounding_box()["y"],
    )
    editor.click("Plan view")
    editor.click("Duplicate")
    editor.touch_to("antenna-position-1", *editor.centre("point-position-0"))
    saved = editor.saved()
    (west, north), _, (east, south), _ = saved["roof"]["outline_m"]
    assert west == -east and north == -south and east / north == pytest.approx(1.5, abs=0.05)
    for sector in saved["antenna"]:
        assert sector["position_m"] == pytest.approx([6, 8, 10], abs=0.15)
        assert (sector["eirp"], sector["mast_base_m"]) == ("1 kW", pytest.approx(7, abs=0.15))

    type_into(editor.row("name").locator("input"), "Not saved yet")
    editor.settle()
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    editor.click("Restore it")
    assert asked == ["beforeunload"] and editor.saved()["antenna"][1]["name"] == "Not saved yet"

"""The site editor's edits, without a browser."""

import json
import math
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from handbook_core.basics import UserFile
from handbook_core.calculators import get_calculator
from handbook_core.readers import read_site
from handbook_core.views.live import LiveCalculator
from handbook_core.views.site_editor.fields import FIELDS
from handbook_core.views.site_editor.requests import answer
from tests.exposure.files import FORMAT_1, antenna, msi, point, site_text
from tests.snippets import assert_tidy, checked_code

COMMENTED = FORMAT_1.parents[1] / "commented.toml"
TEXT = COMMENTED.read_text(encoding="utf-8")
PANEL = UserFile("panel.msi", msi(tilt=0).encode())
DECK = UserFile("dipole.nec", b"GW 1 11 0 0 -0.08 0 0 0.08 0.001\nGE 0\nEX 0 1 6 0 1 0\nFR 0 1 0 0 900\nEN\n")


def change(do, table="antenna", index=0, **details):
    return {"do": do, "table": table, "index": index if table in ("antenna", "point") else None, **details}


def typed(key, text, table="antenna", index=0, **more):
    return change("type", table, index, key=key, text=text, **more)


def edited(*changes, text=TEXT, files=()):
    site = UserFile("site.toml", text if isinstance(text, bytes) else text.encode())
    reply = answer([site, *files], "", {"do": "change", "changes": changes})
    json.dumps(reply, allow_nan=False)
    return reply


def problems(reply):
    return {
        (each["table"], each["number"], each["key"]): each["message"] for each in reply["form"]["problems"]
    }


@pytest.mark.parametrize(
    ("edit", "before", "after"),
    [
        (typed("power", "50"), '"100 W"   # from', '"50 W"   # from'),
        (typed("position_m", "2,5", part=1), "[0.0, 0.0, 10.0]", "[0.0, 2.5, 10.0]"),
        (typed("mast_base_m", "10 ft"), "mast_base_m = 8", "mast_base_m = 3.048"),
        (typed("azimuth_deg", "−30°"), "mast_base_m = 8\n", "mast_base_m = 8\nazimuth_deg = -30\n"),
        (typed("size_m", "", index=1), "size_m = 0.2\n", ""),
        (typed("name", 'A "1" \\ # x', "point"), '"Window"', r'"A \"1\" \\ # x"'),
        (typed("limits", "fcc-public", ""), "reflection = 0\n", 'reflection = 0\nlimits = "fcc-public"\n'),
        (change("move", index=1, to=[1, 2.5, None]), "[-6, -3, 10]", "[1, 2.5, 10]"),
        (change("move", "point", to=[None, None, 11.2]), "10]\nfloor_m = 8.5", "11.2]\nfloor_m = 9.7"),
        (change("outline", "roof", corners=[[-8, -5], [9, -5], [8, 5], [-8, 5]]), "[8, -5]", "[9, -5]"),
        (typed("outline_m", "-8, -5\n8 -5\n8,5; 5\n-8,5", "roof"), "[8, 5]", "[8.5, 5]"),
        (typed("step_m", "0.5", "map"), "west\n]\n", "west\n]\n\n[map]\nstep_m = 0.5\n"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_an_edit_changes_only_its_own_characters(edit, before, after, line_end):
    reply = edited(edit, text=TEXT.replace("\n", line_end))
    assert TEXT.count(before) == 1
    assert reply["text"] == TEXT.replace(before, after).replace("\n", line_end)
    assert (reply["notice"], problems(reply)) == ("", {})


def test_removing_a_table_keeps_the_next_ones_comment_and_names_its_own():
    reply = edited(change("remove", "point"))
    start, stop = TEXT.index("# The nearest"), TEXT.index("# ---- Operator B")
    assert reply["text"] == TEXT[:start] + TEXT[stop:]
    assert "“# The nearest window”" in reply["notice"] and "Operator B" not in reply["notice"]


def test_a_new_corner_leaves_each_comment_at_its_own_corner():
    text = edited(change("outline", "roof", corners=[[-8, -5], [0, -7], [8, -5], [8, 5], [-8, 5]]))["text"]
    assert "[-8, -5],  # south-west\n  [0, -7],\n  [8, -5],   # south-east" in text


def test_another_kind_of_power_keeps_the_number_and_says_so():
    reply = edited(change("rename", index=1, key="power", to="eirp"))
    assert reply["text"] == TEXT.replace("power = '0 W'", "eirp = '0 W'")
    assert "0 W is not converted" in reply["notice"]


def test_another_kind_of_power_names_the_value_that_it_replaces():
    both = TEXT.replace("power = '0 W'", "power = '0 W'\neirp = '2 kW'")
    reply = edited(change("rename", index=1, key="power", to="eirp"), text=both)
    assert reply["text"] == TEXT.replace("power = '0 W'", "eirp = '0 W'")
    assert "eirp = 2 kW, and that line is removed" in reply["notice"]


def test_a_duplicate_is_the_next_sector():
    first, _, copy = tomllib.loads(edited(change("duplicate"))["text"])["antenna"]
    assert copy == first | {"name": "North, copy 1", "azimuth_deg": 120}


@pytest.mark.parametrize(("key", "factor"), [("eirp", 1), ("erp", 1.64)])
def test_a_radiated_power_includes_the_gain_and_the_feeder(key, factor):
    reply = edited(change("rename", key="power", to=key))
    assert "Feeder loss" in reply["notice"] and "the radio is at the antenna" in reply["notice"]
    exposure = get_calculator("check-site").run(site=reply["text"]).assessment.worst_point.exposure_ratio
    assert exposure == pytest.approx(factor * 100 / (4 * math.pi * 10**2) / 4.5, rel=1e-3)


def test_choosing_a_file_replaces_the_gain_and_says_so():
    reply = edited(change("choose", key="pattern", file="panel.msi"), files=[PANEL, DECK])
    values = tomllib.loads(reply["text"])["antenna"][0]
    assert values["pattern"] == "panel.msi" and not {"gain", "horizontal_beamwidth_deg"} & set(values)
    assert "“Gain”" in reply["notice"] and not problems(reply)
    assert [file["key"] for file in reply["form"]["files"]] == ["pattern", "deck"]
    back = edited(change("choose", key="gain", file=""), text=reply["text"])
    assert list(problems(back)) == [("antenna", 0, "gain")]


def test_another_pattern_file_does_not_get_the_earlier_ones_direction():
    text = site_text(antenna(gain=None, pattern='"panel.msi"', pattern_direction='"anticlockwise"'))
    other = PANEL._replace(name="other.msi")
    reply = edited(change("choose", key="pattern", file=other.name), text=text, files=[PANEL, other])
    assert "anticlockwise" not in reply["text"] and "Direction of the pattern" in reply["notice"]


def test_a_file_with_a_long_dash_in_its_name_is_found_in_the_page_and_beside_the_saved_site(tmp_path):
    panel = PANEL._replace(name="panel – 900\u00a0MHz.msi")
    reply = edited(change("choose", key="pattern", file=panel.name), files=[panel])
    assert not problems(reply)
    (tmp_path / panel.name).write_bytes(panel.data)
    (tmp_path / "site.toml").write_text(reply["text"], encoding="utf-8")
    assert read_site(tmp_path / "site.toml").files[1] == panel


def test_typing_in_one_box_keeps_what_the_other_boxes_show():
    reply = edited(typed("position_m", "4", "point", part=1), text=TEXT.replace("[0, 10, 10]", "7"))
    assert tomllib.loads(reply["text"])["point"][0]["position_m"] == [7, 4, ""]


def test_a_pattern_file_that_has_no_gain_asks_for_one():
    flat = UserFile("flat.ant", b"0\n" * 720)
    assert opened([], [flat])[0] == [flat]
    reply = edited(change("choose", key="pattern", file="flat.ant"), files=[flat])
    assert list(problems(reply)) == [("antenna", 0, "gain")]
    assert not problems(edited(typed("gain", "3 dBi"), text=reply["text"], files=[flat]))


def test_a_deck_is_chosen_drawn_and_not_tilted_by_the_what_if():
    reply = edited(change("choose", key="deck", file="dipole.nec"), files=[DECK])
    assert not problems(reply) and "Largest dimension" in reply["notice"] and "origin" in reply["notice"]
    live = LiveCalculator("check-site", {"files": [DECK], "site": reply["text"], "extra_tilt": 10})
    assert live.view()["site"]["wires"] == [[[[0, 0, -0.08], [0, 0, 0.08]]], []]
    assert [antenna.tilt_deg for antenna in live.result.assessment.site.antennas] == [0, 10]
    assert "not applied" in live.result.warnings[0]


def test_a_form_that_cannot_be_edited_in_place_is_written_again_with_a_notice():
    text = (
        "# Mine\nformat = 1\nmap.step_m = 1\npoint = [{position_m = [0, 9, 9], odd = nan}] # inline\n"
        + antenna()
    )
    reply = edited(change("move", "point", to=[3, None, None]), text=text)
    data = tomllib.loads(reply["text"])
    assert data["point"][0]["position_m"] == [3, 9, 9] and math.isnan(data["point"][0]["odd"])
    assert data["map"] == {"step_m": 1} and data["antenna"] == tomllib.loads(text)["antenna"]
    assert reply["text"].startswith("# Mine\n# inline\n") and "written again" in reply["notice"]


def test_an_unknown_key_is_kept_and_can_be_deleted():
    reply = edited(
        typed("power", "1 W"), text=site_text(antenna(owner='"A"'), "[notes]\nvisit = 2024-05-01\n")
    )
    assert 'owner = "A"' in reply["text"] and "visit = 2024-05-01" in reply["text"]
    assert set(problems(reply)) == {("", None, "notes"), ("antenna", 0, "owner")}
    assert not problems(edited(typed("owner", ""), typed("notes", "", ""), text=reply["text"]))


@pytest.mark.parametrize(
    ("table", "field"),
    [
        (table, field)
        for table, fields in FIELDS.items()
        for field in fields
        if field.kind not in ("text", "file")
    ],
    ids=lambda value: getattr(value, "key", value),
)
def test_every_field_gets_the_message_about_its_own_bad_value(table, field):
    text = FORMAT_1.read_text().replace("Sector B", "B”): gain = “duty”") + TEXT[TEXT.index("[roof]") :]
    index = {"antenna": 2 if field.key == "pattern_direction" else 1, "point": 0}.get(table)
    before = [change("rename", index=1, key="power", to=field.key)] if field.key in ("erp", "eirp") else []
    bad = typed(field.key, "lots", table, index, part=0 if field.parts else None)
    found = problems(edited(*before, bad, text=text, files=[PANEL]))
    assert list(found) == [(table, index, field.key)]
    assert not any(word in found[table, index, field.key] for word in ("quotes", "brackets", ".toml"))


def test_an_empty_site_asks_for_each_value_and_assumes_none():
    found = problems(answer([], "", {"do": "empty"}))
    assert {key for _, _, key in found} == {"frequency", "power", "gain"}


def test_a_gain_with_no_unit_is_not_guessed():
    reply = edited(typed("gain", ""), typed("gain", "15"))
    assert problems(reply) == {("antenna", 0, "gain"): "Type the unit too, as in 17 dBi."}


def opened(earlier, chosen, text=""):
    files = [*earlier, *chosen]
    reply = answer(files, text, {"do": "open", "count": len(chosen)})
    return [files[index] for index in reply["kept"]], reply


def test_a_dropped_file_that_is_no_site_leaves_the_edits():
    site, photo = UserFile.load(COMMENTED), UserFile("roof.png", b"\x89PNG\r\n")
    files, reply = opened([site], [PANEL, photo], "# edited\n" + TEXT)
    assert files == [site, PANEL] and reply["text"] == "# edited\n" + TEXT and not reply["replaced"]
    assert "roof.png is not opened" in reply["notice"]
    files, reply = opened([], [site, site._replace(name="other.toml")], TEXT)
    assert (files, reply["text"]) == ([], TEXT) and "Nothing is opened" in reply["notice"]


def test_another_site_says_that_it_uses_a_pattern_from_before():
    site = UserFile.load(FORMAT_1)
    files, reply = opened([UserFile.load(COMMENTED), PANEL], [site], TEXT)
    assert (files, reply["text"], reply["replaced"]) == ([PANEL, site], "", True)
    assert "panel.msi, which you opened earlier" in reply["notice"]


@pytest.mark.parametrize("text", ["format = = 1", "format = 1\n[antenna]\n", "format = 1\nroof = 3\n", ""])
def test_a_file_that_has_no_form_is_shown_as_text_with_its_error(text):
    form = opened([], [UserFile("site.toml", text.encode())])[1]["form"]
    assert (form["items"], form["text"]) == ([], text) and "site.toml" in form["problems"][0]["message"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_in_another_encoding_keeps_its_letters(encoding):
    reply = edited(typed("power", "1 W"), text=("# Ático\n" + site_text(antenna())).encode(encoding))
    assert reply["text"].startswith("# Ático\n")
    assert ("UTF-8" in reply["notice"]) == (encoding != "utf-8-sig")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.sampled_from(["add", "duplicate", "remove"]), st.integers(0, 9)), max_size=6))
def test_any_run_of_additions_and_removals_is_made_in_place(steps):
    text, counts = TEXT, {"antenna": 2, "point": 1}
    for do, number in steps:
        table = "antenna" if number % 2 else "point"
        do = do if counts[table] else "add"
        reply = edited(change(do, table, number % (counts[table] or 1), at=[1, 2]), text=text)
        counts[table] += -1 if do == "remove" else 1
        text = reply["text"]
        assert "written again" not in reply["notice"]
    assert {table: len(tomllib.loads(text).get(table, [])) for table in counts} == counts


def test_the_python_and_the_report_hold_the_edited_site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.toml").write_text(TEXT, encoding="utf-8")
    (tmp_path / "panel.msi").write_bytes(PANEL.data)
    text = site_text(antenna(name='"<i>$x"', gain=None, pattern='"panel.msi"'), point(0, 5, 10))
    from_sample = answer([], "", {"do": "change", "changes": [typed("power", "400 W")]})["text"]
    calculator, codes = get_calculator("check-site"), []
    for inputs in ({"site": from_sample}, {"files": ["site.toml", "panel.msi"], "site": text}):
        live = LiveCalculator("check-site", inputs)
        codes.append(checked_code(calculator, inputs, live.result))
    # 100 W × 10^1.5 / (4π × 5²) is 2.24 times 4.5 W/m².
    assert live.result.answers[0].text == "224 %"
    report = live.export("report", pictures=["", ""])["text"]
    assert "position_m = [0, 5, 10]" in report and "<i>$x" not in report
    assert "synthetic" in calculator.run(site=from_sample).warnings[0]
    assert_tidy(codes, tmp_path)

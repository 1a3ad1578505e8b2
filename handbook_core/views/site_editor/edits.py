"""What each of the editor's actions does to the site file."""

from collections.abc import Iterator, Mapping
from typing import Any

from handbook_core.views.site_editor.fields import FIELDS, FILE_KEYS, field_for, is_number, plain_number
from handbook_core.views.site_editor.toml_text import TomlText

SECTOR_STEP_DEG = 120
# A new item only needs a place to appear at. The form shows it, and the reader then moves it.
_ANTENNA_ABOVE_ROOF_M = 3
_HEAD_ABOVE_FLOOR_M = 1.7

EMPTY_SITE = """\
format = 1
name = "My site"

[[antenna]]
name = "Antenna 1"
position_m = [0, 0, 10]
"""


def apply(site: TomlText, edit: Mapping[str, Any]) -> Iterator[str]:
    """Make one edit, and yield what the reader should be told about it."""
    table, index = edit["table"], edit["index"]
    match edit:
        case {"do": "type", "key": key, "text": typed}:
            _type(site, table, index, key, edit.get("part"), typed)
        case {"do": "move", "to": to}:
            _move(site, table, index, to)
        case {"do": "outline", "corners": corners}:
            site.change(table, None, {"outline_m": [list(map(plain_number, corner)) for corner in corners]})
        case {"do": "rename", "key": key, "to": new_key}:
            yield from _change_kind_of_power(site, index, key, new_key)
        case {"do": "choose", "key": key, "file": name}:
            yield from _choose_file(site, index, key, name)
        case {"do": "add", "at": [x_m, y_m]}:
            _add(site, table, plain_number(x_m), plain_number(y_m))
        case {"do": "duplicate"}:
            yield from _duplicate(site, table, index)
        case {"do": "remove"}:
            name = site.table(table, index).get("name")
            site.remove(table, index)
            yield f"The {table} “{name}” is removed." if name else f"The {table} is removed."
        case _:
            raise ValueError(f"Unknown edit: {edit}")


def _type(site: TomlText, table: str, index: int | None, key: str, part: int | None, typed: str) -> None:
    field, before = field_for(table, key), site.table(table, index).get(key)
    value = field.read(typed, before)
    if part is not None:
        items = field.items(before)
        items[part] = "" if value is None else value
        value = items if any(item != "" for item in items) else None
    site.change(table, index, {key: value})
    if table in ("roof", "map") and not site.table(table, None):
        site.remove(table, None)


def _move(site: TomlText, table: str, index: int, to: list[float | None]) -> None:
    """None leaves a coordinate as it is. A point's floor goes up and down with it."""
    values = site.table(table, index)
    before = values["position_m"]
    after = [old if new is None else plain_number(new) for old, new in zip(before, to, strict=True)]
    changes: dict[str, Any] = {"position_m": after}
    if is_number(values.get("floor_m")):
        changes["floor_m"] = plain_number(round(values["floor_m"] + after[2] - before[2], 9))
    site.change(table, index, changes)


def _change_kind_of_power(site: TomlText, index: int, key: str, new_key: str) -> Iterator[str]:
    values = site.table("antenna", index)
    if key not in values or key == new_key:
        return
    old, new = (field_for("antenna", each).options[each] for each in (key, new_key))
    if new_key in values:
        yield f"The file also had {new_key} = {values[new_key]}, and that line is removed."
        site.change("antenna", index, {new_key: None})
    site.rename("antenna", index, key, new_key)
    yield (
        f"The kind of power is changed from “{old}” to “{new}”. The value {values[new_key]} is not "
        "converted, so the exposure changes. Check the value."
    )
    yield from _drop_unused(site, index, {key}, new_key)


def _choose_file(site: TomlText, index: int, key: str, name: str) -> Iterator[str]:
    """``key`` is "pattern" or "deck", or "gain" for an antenna that has no file."""
    gone = {"gain", *FILE_KEYS} - {key}
    if name != site.table("antenna", index).get(key):
        gone.add("pattern_direction")  # it describes the earlier file, and would mirror this one
    if name:
        site.change("antenna", index, {key: name})
    if key == "deck":
        yield "The position is now the deck's origin. If the deck has a ground, set z to the ground's height."
    yield from _drop_unused(site, index, gone, key)


def _drop_unused(site: TomlText, index: int, gone: set[str], chosen: str) -> Iterator[str]:
    """Delete these keys, and those that the site's reader would refuse without them or beside ``chosen``."""
    values = site.table("antenna", index)
    for field in FIELDS["antenna"]:
        if gone & set(field.needs) or chosen in field.hidden_by:
            gone = gone | {field.key}
    dropped = [key for key in values if key in gone]
    if labels := [f"“{field_for('antenna', key).label}”" for key in dropped if key not in FILE_KEYS]:
        yield f"These values no longer apply, and are removed: {', '.join(labels)}."
    site.change("antenna", index, dict.fromkeys(dropped))


def _add(site: TomlText, table: str, x_m: float, y_m: float) -> None:
    roof_m = site.table("roof", None).get("height_m")
    floor_m = roof_m if is_number(roof_m) else 0
    above_m = _ANTENNA_ABOVE_ROOF_M if table == "antenna" else _HEAD_ABOVE_FLOOR_M
    values = {
        "name": _unused_name(site, table, table.capitalize(), len(site.data.get(table, [])) + 1),
        "position_m": [x_m, y_m, plain_number(round(floor_m + above_m, 9))],
        "mast_base_m" if table == "antenna" else "floor_m": floor_m,
    }
    site.change(table, site.append(table), values)


def _duplicate(site: TomlText, table: str, index: int) -> Iterator[str]:
    values = site.table(table, index)
    changes: dict[str, Any] = {"name": _unused_name(site, table, f"{values.get('name', table)}, copy", 1)}
    azimuth_deg = values.get("azimuth_deg", 0)
    if is_number(azimuth_deg) and {"pattern", "horizontal_beamwidth_deg"} & set(values):
        changes["azimuth_deg"] = plain_number(round((azimuth_deg + SECTOR_STEP_DEG) % 360, 9))
        yield f"The copy is at the same place, and is turned by {SECTOR_STEP_DEG}° to make the next sector."
    else:
        yield "The copy is at the same place. Drag it, or type its position."
    site.change(table, site.append(table, copy_of=index), changes)


def _unused_name(site: TomlText, table: str, stem: str, number: int) -> str:
    names = [values.get("name") for values in site.data.get(table, [])]
    while f"{stem} {number}" in names:
        number += 1
    return f"{stem} {number}"

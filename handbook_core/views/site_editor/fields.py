"""The form's fields: what each key of a site file is called, and how its typed text becomes a value."""

import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, TypeGuard

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import parse_quantity, typed_unit
from handbook_core.calculators.check._exposure import LIMIT_TITLES
from handbook_core.readers.exposure import site_keys
from handbook_core.readers.exposure.site import FORMAT
from handbook_core.readers.exposure.site_keys import Key
from handbook_core.views.site_editor.toml_text import TOP

FILE_KEYS = ("pattern", "deck")


@dataclass(frozen=True)
class Field:
    """A ``quantity`` is text with its unit, an ``outline`` is a list of [x, y], and ``toml`` is any value."""

    key: str
    label: str
    kind: Literal["text", "quantity", "number", "choice", "file", "outline", "toml"]
    unit: str = ""
    _: KW_ONLY
    parts: tuple[str, ...] = ()
    """The labels of a list's items, which have a box each."""
    options: Mapping[str, str] = field(default_factory=dict)
    empty: str = ""
    """What an empty box means."""
    help: str = ""
    needs: tuple[str, ...] = ()
    """An empty box is shown only while the table has one of these keys."""
    hidden_by: tuple[str, ...] = ()
    """An empty box is hidden while the table has one of these keys."""
    advanced: bool = False
    row: str = ""
    """Fields of which a table has only one share a row of the form."""

    def read(self, typed: str, before: object) -> Any:
        """None for an empty box. Unreadable text is kept as text, which the site's reader refuses."""
        typed = typed.strip()
        if not typed:
            return None
        match self.kind:
            case "number":
                return _number(typed, self.unit)
            case "quantity" if typed_unit(typed) == "":
                return f"{typed} {typed_unit(str(before)) or self.unit}".strip()
            case "outline":
                lines = filter(None, map(str.strip, typed.splitlines()))
                return [[_number(part, "m") for part in _coordinates(line)] for line in lines]
            case "toml":
                with suppress(ValueError, RecursionError):
                    return tomllib.loads(f"value = {typed}")["value"]
        return typed

    def items(self, value: object) -> list[Any]:
        """One value for each box. An empty box has an empty text."""
        given = value if isinstance(value, list) else [] if value is None else [value]
        return [*given, *[""] * len(self.parts)][: len(self.parts)]

    def text(self, value: object) -> str | list[str]:
        if self.parts:
            return list(map(_text, self.items(value)))
        if self.kind == "outline" and isinstance(value, list):
            return "\n".join(_text(corner).strip("[]") for corner in value)
        return _text(value).lower() if self.kind == "choice" else _text(value)


def is_number(value: object) -> TypeGuard[float]:
    """One that can be drawn and moved: not true or false, infinite or nan."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e9


def plain_number(value: float) -> float:
    """A whole number is written without a decimal point."""
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else value


def _number(typed: str, unit: str) -> float | str:
    try:
        return plain_number(float(f"{parse_quantity(typed, unit):.12g}"))
    except HandbookError:
        return typed


def _coordinates(line: str) -> list[str]:
    """A comma is a decimal comma where a space or a semicolon separates the numbers."""
    parts = re.split(r"\s*;\s*|,?\s+(?=[-−+\d.])", line)
    return parts if len(parts) > 1 else line.split(",")


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _field(key: Key) -> Field:
    """The reader's own description of a key, with what only a form needs."""
    default = key.default.strip('"')
    made = Field(
        key.name,
        key.label,
        "number" if key.kind == "position" or key.kind == "span" else key.kind,
        _UNITS.get(key.name.rpartition("_")[2], "dB" if key.example.endswith(' dB"') else ""),
        empty=default,
        needs=(key.needs,) if key.needs and key.kind != "file" else (),
        advanced=key.needs.endswith(("beamwidth_deg", "pattern")),
    )
    if key.kind == "position":
        made = replace(made, parts=("East x, m", "North y, m", "Height z, m"))
    elif key.kind == "span":
        made = replace(made, parts=(key.label, "to"), empty="automatic")
    elif key.kind == "file":
        made = replace(made, label="Pattern file or deck", row="file")
    elif key.kind == "choice":
        titles = {choice: LIMIT_TITLES.get(choice, choice.capitalize()) for choice in key.choices}
        made = replace(made, options={"": f"Not set: {titles[default]}"} | titles)
    elif key.name in site_keys.POWER_KEYS:
        made = replace(made, label="Power per carrier", row="power", options=_POWER_KINDS)
    return replace(made, **_DETAILS.get(key.name, {}))


_POWER_KINDS = {"power": "Transmitter", "erp": "e.r.p.", "eirp": "e.i.r.p."}
_UNITS = {"m": "m", "deg": "°"}
_DETAILS: Mapping[str, Mapping[str, Any]] = {
    "ground_reflection": {"help": "The fraction of the field that the ground reflects, from 0 to 1."},
    "duty": {"label": "Share of the time on the air, 0 to 1"},
    # A pattern file that has no gain makes the reader ask for one, and the box is then shown.
    **{
        key: {"hidden_by": FILE_KEYS}
        for key in ("gain", "horizontal_beamwidth_deg", "vertical_beamwidth_deg")
    },
    "size_m": {"empty": "estimated", "hidden_by": ("deck",)},
    "azimuth_deg": {"empty": "0, north"},
    "mast_base_m": {"empty": "no mast"},
    "floor_m": {"help": "A person stands on this floor. If it is empty, the body is centred on the point."},
    "outline_m": {
        "label": "Corners x, y in metres, one on each line",
        "help": "The roof does not shield anyone in the calculation.",
    },
    **{key: {"empty": "automatic"} for key in ("step_m", "plan_height_m", "side_azimuth_deg")},
}
# What every antenna needs comes first. The other keys follow in the reader's order.
_FIRST = (
    *("name", "frequency", *site_keys.POWER_KEYS, *FILE_KEYS, "gain", "size_m"),
    *("horizontal_beamwidth_deg", "vertical_beamwidth_deg", "position_m", "azimuth_deg", "tilt_deg"),
    *("mast_base_m", "height_m"),
)
_KEYS = {
    TOP: (*site_keys.SETTINGS, Key("format", "Format of the file", "number", str(FORMAT))),
    "antenna": site_keys.ANTENNA,
    "point": site_keys.POINT,
    "roof": site_keys.ROOF,
    "map": site_keys.MAP,
}
EXAMPLES = {table: site_keys.examples(keys) for table, keys in _KEYS.items()}
FIELDS = {
    table: sorted(map(_field, keys), key=lambda each: (*_FIRST, each.key).index(each.key))
    for table, keys in _KEYS.items()
}


def field_for(table: str, key: str) -> Field:
    """A key that the form does not know is shown under its own name, so that it can be changed or deleted."""
    return next((each for each in FIELDS[table] if each.key == key), None) or Field(key, key, "toml")

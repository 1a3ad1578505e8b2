"""From a deck's text to its cards: a two-letter name, whole numbers and then real numbers."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from handbook_core.basics.errors import HandbookError

MAX_LINES = 100_000
GEOMETRY = ("GW", "GA", "GH", "GM", "GR", "GS", "GX", "GE")
CONTROLS = ("GN", "LD", "TL", "EX", "FR")
STARTS_A_RUN = ("XQ", "RP", "NE", "NH")
# ZO is xnec2c's reference impedance for its VSWR plot.
OUTPUT_REQUESTS = (*STARTS_A_RUN, "PT", "PQ", "PL", "CP", "GP", "WG", "ZO", "Z0")
NUMERICAL_OPTIONS = ("EK", "KH")
_WIRE_GRID = "Model the surface as a grid of GW wires."
# What each card does, and what to do without it.
_UNSUPPORTED = {
    "SY": ("a 4nec2 symbol", "Write each value as a number, or use the .inp file that 4nec2 gives to NEC-2."),
    "GC": ("a tapered wire", "Write the taper as several GW wires, each with its own radius."),
    "GF": ("a structure stored in another file", "Copy that structure's own cards into this deck."),
    "SP": ("a surface patch", _WIRE_GRID),
    "SM": ("a surface of patches", _WIRE_GRID),
    "SC": ("a corner of a surface patch", _WIRE_GRID),
    "NT": ("a two-port network", "Use LD for a load, TL for a line, and EX 0 for a source."),
    "GD": ("a second ground medium", "Delete the card to solve the antenna over one flat ground."),
    "NX": ("the start of another structure", "Save each structure as its own deck."),
    "IS": ("an insulated wire in NEC-4", "Delete the card to solve the bare wire."),
    "CW": ("a sagging wire in NEC-4", "Write the curve as several GW wires."),
    "UM": ("an upper medium other than air in NEC-4", "Delete the card to solve the antenna in air."),
}
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?", re.I | re.A)
# "#12" is a wire gauge in 4nec2, and "33'" is a length in feet. Neither starts a comment.
_COMMENT = re.compile(r"(?<![\d.])['’]|['’](?=[^\W\d])|!|#(?!\d)|^#|//|^\*")
# A spreadsheet puts these round a cell. One that only follows a number means inches.
_QUOTED = re.compile(r'(?<![^\s,;|])"((?:[^"]|"")*)"')
_SEPARATOR = re.compile(r"\s*[,;|]\s*|\s+")
_LARGEST = 1e30


class _Layout(NamedTuple):
    """The widths of the fields on a punched card, after its name."""

    whole: tuple[int, ...]
    real: tuple[int, ...]


_GEOMETRY_LAYOUT, _CONTROL_LAYOUT = _Layout((3, 5), (10,) * 7), _Layout((3, 5, 5, 5), (10,) * 6)


@dataclass(frozen=True)
class Card:
    """Fields that the line leaves off are 0, as in NEC. ``given`` counts up to the last one that it has."""

    file_name: str
    line: int
    name: str
    whole: tuple[int, ...] = ()
    real: tuple[float, ...] = ()
    given: int = 0

    def error(self, problem: str) -> HandbookError:
        return HandbookError(f"{self.file_name}, line {self.line}: the {self.name} card {problem}")

    def require(self, count: int, fields: str) -> None:
        if self.given < count:
            raise self.error(f"has {self.given} of its {count} numbers. Give {fields}.")

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Adds the card and its line to an error from the model's own checks."""
        try:
            yield
        except HandbookError as error:
            raise self.error(f"has a value that cannot be used: {error}") from error


@dataclass
class Notes:
    comments: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def read_cards(file_name: str, text: str, notes: Notes) -> list[Card]:
    """Every card before EN, except the comments."""
    lines = text.rstrip().split("\n", MAX_LINES)
    if len(lines) > MAX_LINES:
        raise HandbookError(f"{file_name}, line {MAX_LINES}: a deck may have at most {MAX_LINES} lines.")
    named = list(_named_lines(file_name, lines, notes))
    has_points = any("." in rest for card, rest in named if card.name in (*GEOMETRY, *CONTROLS))
    return [
        _with_numbers(card, rest, has_points, notes) if card.name in (*GEOMETRY, *CONTROLS) else card
        for card, rest in named
    ]


def _named_lines(file_name: str, lines: list[str], notes: Notes) -> Iterator[tuple[Card, str]]:
    for number, written in enumerate(lines, 1):
        # A spreadsheet adds separators for its empty cells.
        line = _QUOTED.sub(r"\1", written).strip(" \t\f,;|")
        name = line[:2].upper()
        if name in ("CM", "CE"):
            notes.comments.extend(filter(None, [line[2:].strip(" \t,;|")]))
            continue
        line = _COMMENT.split(line, maxsplit=1)[0].rstrip(" \t,;|")
        if not line or line.lower() == "sep=":
            continue
        card = Card(file_name, number, name)
        if name in _UNSUPPORTED and not line[2:3].isalpha():
            what, fix = _UNSUPPORTED[name]
            raise card.error(f"describes {what}, which is not supported and would change the result. {fix}")
        if line[2:3].isalpha() or name not in (
            *GEOMETRY,
            *CONTROLS,
            *OUTPUT_REQUESTS,
            *NUMERICAL_OPTIONS,
            "EN",
        ):
            raise HandbookError(
                f"{file_name}, line {number}: “{line[:40]}” is not a NEC-2 card. "
                "If it is a comment, start the line with CM."
            )
        if name == "EN":
            if any(later.strip(" \t,;|") for later in lines[number:]):
                notes.assumptions.append(
                    f"The deck ends at the EN card on line {number}. The rest is not read."
                )
            return
        yield card, line[2:]
    raise HandbookError(
        f"{file_name}, line {len(lines)}: the deck has no EN card, so it may be cut short. "
        "Copy the whole file again, or add a last line “EN”."
    )


def _with_numbers(card: Card, text: str, deck_has_points: bool, notes: Notes) -> Card:
    layout = _GEOMETRY_LAYOUT if card.name in GEOMETRY else _CONTROL_LAYOUT
    wholes, most = len(layout.whole), len(layout.whole) + len(layout.real)
    words = _separated_fields(card, text, deck_has_points)
    columns = _fixed_fields(text, layout)
    # Columns decide only where they keep every number whole, or where numbers touch each other.
    if columns and (list(filter(None, columns)) == words or not all(map(_NUMBER.fullmatch, words))):
        if "" in columns:
            notes.warnings.append(
                f"Line {card.line} is read in NEC-2's fixed columns, so its blank fields are 0. "
                "Other programs, such as nec2c, would skip the blanks. Write 0 in each blank field."
            )
        words = [column or "0" for column in columns]
    values = [_number(card, position, word) for position, word in enumerate(words, 1)]
    if any(values[most:]) or (card.name == "GW" and len(values) > most):
        raise card.error(
            f"has {len(values)} numbers, but NEC-2 reads at most {most}. "
            "Write decimals with a point, and start a comment with an apostrophe."
        )
    values += [0.0] * most
    for position, value in enumerate(values[:wholes], 1):
        if value % 1:
            raise card.error(
                f"has {value:g} as its field {position}, but its first {wholes} fields are whole numbers. "
                "Write 0 for each field that is not used."
            )
    whole = tuple(map(int, values[:wholes]))
    return Card(card.file_name, card.line, card.name, whole, tuple(values[wholes:most]), len(words))


def _separated_fields(card: Card, text: str, deck_has_points: bool) -> list[str]:
    text = re.sub(r"^\s*[,;|]?\s*", "", text)
    words = re.split(r"\s*[;|]\s*|\s+", text)
    could_be_decimal_commas = (
        len(words) > 2
        and "," in text
        and "." not in text
        and all(re.fullmatch(r"[^,]+|[+-]?\d+,\d[^,]*", word) for word in words)
    )
    if not could_be_decimal_commas:
        return _SEPARATOR.split(text) if text else []
    if deck_has_points:
        doubtful = next(word for word in words if "," in word)
        raise card.error(
            f"has “{doubtful[:20]}”, which could be one number or two. "
            "Write a decimal with a point, or put a space after the comma."
        )
    return [word.replace(",", ".") for word in words]


def _fixed_fields(text: str, layout: _Layout) -> list[str] | None:
    """The fields by their columns, if the line fits them: whole numbers end at their field's last column."""
    edges = [0, *accumulate((*layout.whole, *layout.real))]
    if len(text) > edges[-1] or "\t" in text:
        return None
    cells = [text[start:stop].ljust(stop - start) for start, stop in pairwise(edges) if start < len(text)]
    wholes = len(layout.whole)
    fits = all(re.fullmatch(r" *(?:[+-]?\d+)?", cell) for cell in cells[:wholes]) and all(
        cell.isspace() or _NUMBER.fullmatch(cell.strip()) for cell in cells[wholes:]
    )
    return [cell.strip() for cell in cells] if fits else None


def _number(card: Card, position: int, word: str) -> float:
    if not word:
        raise card.error(f"has nothing in its field {position}. Write the number there, even if it is 0.")
    if not _NUMBER.fullmatch(word):
        raise card.error(
            f"has “{word[:20]}” as its field {position}, which is not a number. Write a plain number, "
            "with no unit, symbol, formula or wire gauge. Start a comment with a space and an apostrophe."
        )
    value = float(word.lower().replace("d", "e"))
    if abs(value) > _LARGEST:
        raise card.error(f"has “{word[:20]}” as its field {position}, which is too large. Check the number.")
    return value

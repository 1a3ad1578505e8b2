"""Checks the order of a deck's cards, and puts the model together."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from handbook_core.basics.deck import Deck
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.user_file import UserFile
from handbook_core.basics.wire_model import DistributedLoad, Earth, Load, Wire, WireModel
from handbook_core.readers.nec.cards import GEOMETRY, NUMERICAL_OPTIONS, STARTS_A_RUN, Card, Notes, read_cards
from handbook_core.readers.nec.controls import (
    Segments,
    read_feeds,
    read_frequencies_hz,
    read_ground,
    read_line,
    read_loads,
)
from handbook_core.readers.nec.geometry import MAX_SEGMENTS, Structure
from handbook_core.readers.text import opening, plain_text

_MAX_LOADS = 3 * MAX_SEGMENTS
_CHANGES_THE_MODEL = ("EX", "LD", "TL", "GN")
_ALLOWED_WITHIN_A_GROUP = ("PT", "PQ", "PL")
# NEC-2 joins an end to the ground when it is within this fraction of a segment's length.
_CONTACT = 1e-3
_OTHER_PROGRAMS = {".ez": "EZNEC", ".maa": "MMANA-GAL", ".mma": "MMANA-GAL"}


def is_deck(file: UserFile) -> bool:
    """Whether a file is a NEC-2 deck (the input file of an antenna model), by its name or its contents.

    Parameters
    ----------
    file : UserFile
        The file.

    Returns
    -------
    bool
        True if its name ends in ``.nec``, or if it has a card (a line) that defines a wire and, later, a GE
        card, which ends the geometry.
    """
    if file.name.lower().endswith((".nec", *_OTHER_PROGRAMS)):
        return True
    text = opening(file)
    wire = re.search(r'^[ \t"]*G[WAH][ \t",;|]*\d', text, re.I | re.M)
    return bool(
        wire and re.search(r'^[ \t"]*GE(?:[ \t",;|]*-?\d|[ \t",;|]*$)', text[wire.end() :], re.I | re.M)
    )


def read_deck(source: UserFile | str | os.PathLike[str], *, encoding: str | None = None) -> Deck:
    """Read a NEC-2 deck, which is the input file of an antenna model.

    Each line of a deck is called a card. The cards GW, GA, GH, GM, GR, GS, GX, GE, GN, LD, TL, EX and FR are
    read. Cards that only request output are accepted and not used. Any other card or option that would change
    the result raises an error, which gives its name and its line number.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. The antenna may have up to 10 000 segments.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    Deck
        The model, in metres, and the frequencies in Hz.
    """
    file, notes = UserFile.load(source), Notes()
    if program := _OTHER_PROGRAMS.get(file.name[file.name.rfind(".") :].lower()):
        raise HandbookError(f"{file.name} is in {program}'s own format. Convert the model to a NEC-2 deck.")
    text = plain_text(file, encoding)
    notes.assumptions += text.guesses
    geometry, end, controls = _sections(file.name, read_cards(file.name, text.data.decode(), notes))
    structure = Structure(notes)
    for card in geometry:
        structure.apply(card)
    if not structure.wires:
        raise end.error("ends a geometry that has no wire. Put a GW card before it.")
    _check_one_run(controls, notes)
    wires, segments = [tagged.wire() for tagged in structure.wires], Segments(structure.wires)
    lines = tuple(tagged.card.line for tagged in structure.wires)
    feeds = read_feeds(_named(controls, "EX"), segments, notes)
    if not feeds:
        raise end.error(
            "is followed by no EX card, so nothing feeds the antenna. Add one, such as “EX 0 1 5 0 1”."
        )
    loads = _loads(_without_reset(controls, "LD"), structure, segments, end, notes)
    transmission_lines = [read_line(card, segments) for card in _without_reset(controls, "TL")]
    ground = _ground(end, _named(controls, "GN"), notes)
    if ground:
        _check_contacts(end, wires, lines)
    notes.assumptions += [
        f"The {card.name} card on line {card.line} sets one of NEC's own approximations, and is not used."
        for card in _named(controls, *NUMERICAL_OPTIONS)
    ]
    return Deck(
        WireModel(wires, feeds, loads, transmission_lines, ground),
        read_frequencies_hz(_named(controls, "FR")),
        tuple(notes.comments),
        tuple(notes.warnings),
        file,
        tuple(notes.assumptions),
        lines,
    )


def _named(cards: Sequence[Card], *names: str) -> list[Card]:
    return [card for card in cards if card.name in names]


def _sections(file_name: str, cards: list[Card]) -> tuple[list[Card], Card, list[Card]]:
    """The geometry, the GE card that ends it, and the cards after that."""
    cards = [card for card in cards if card.name != "GP"]
    for index, card in enumerate(cards):
        if card.name == "GE":
            if late := _named(cards[index + 1 :], *GEOMETRY):
                raise late[0].error(
                    f"comes after the GE card on line {card.line}. Put all the geometry before one GE."
                )
            return cards[:index], card, cards[index + 1 :]
        if card.name not in GEOMETRY:
            raise card.error(
                "comes before the geometry has ended. Put a GE card between the wires and this card."
            )
    raise HandbookError(
        f"{file_name}, line {cards[-1].line if cards else 1}: the deck has no GE card. "
        "It needs its wires, then GE, then an EX card for the source."
    )


def _check_one_run(controls: Sequence[Card], notes: Notes) -> None:
    """NEC-2 obeys its cards one after another, so a deck can describe several antennas in turn."""
    first_of: dict[str, Card] = {}
    run: Card | None = None
    late: list[Card] = []
    previous = ""
    for card in controls:
        if card.name in STARTS_A_RUN and late:
            raise late[0].error(
                f"changes the antenna between two runs, the second on line {card.line}. "
                "Save each run as its own deck."
            )
        if card.name in STARTS_A_RUN and "EX" in first_of:
            run = run or card
        elif card.name in _CHANGES_THE_MODEL:
            first = first_of.setdefault(card.name, card)
            if first is not card and (run if card.name == "GN" else previous != card.name):
                raise card.error(
                    f"is separated from the {card.name} card on line {first.line}, and NEC-2 would then drop "
                    f"the earlier one. Put the {card.name} cards together, or delete the one that you do not "
                    "want."
                )
            late += [card] if run else []
        if card.name not in _ALLOWED_WITHIN_A_GROUP:
            previous = card.name
    if run and late:
        notes.warnings.append(
            f"The {late[0].name} card on line {late[0].line} comes after the {run.name} card on line "
            f"{run.line}. Every card is used here, as in xnec2c. "
            f"NEC-2 itself would stop at {run.name} and not use it."
        )


def _without_reset(controls: Sequence[Card], name: str) -> list[Card]:
    """“LD -1” and “TL 0 -1” cancel an earlier run's cards. NEC-2 obeys them only at the start of a group."""
    cards = _named(controls, name)
    resets = [card for card in cards if card.whole[0 if name == "LD" else 1] == -1]
    if late := [card for card in resets if card is not cards[0]]:
        raise late[0].error(
            f"has -1, but NEC-2 does not cancel the {name} cards directly before it. "
            f"Delete this card, and any {name} cards that you do not want."
        )
    return cards[len(resets) :]


def _loads(
    cards: Sequence[Card], structure: Structure, segments: Segments, end: Card, notes: Notes
) -> list[Load | DistributedLoad]:
    """NEC-2 gives every section of a symmetric structure the loads of the first section."""
    symmetry, total = structure.symmetry, len(structure.wires)
    section = (symmetry and (symmetry.wires_over_ground if end.whole[0] else symmetry.wires)) or total
    written: list[Load | DistributedLoad] = []
    used: list[Load | DistributedLoad] = []
    for card in cards:
        for load in read_loads(card, segments):
            written.append(load)
            if load.wire < section:
                used += [replace(load, wire=wire) for wire in range(load.wire, total, section)]
        if max(len(written), len(used)) > _MAX_LOADS:
            raise card.error(f"brings the deck to more than {_MAX_LOADS} loads. Use fewer loads.")
    if not symmetry or Counter(used) == Counter(written):
        return written
    notes.warnings.append(
        f"The {symmetry.card.name} card on line {symmetry.card.line} makes {total // section} symmetric "
        "sections. As in NEC-2, every section gets the loads of the first section, and no others. "
        "To put each load only where its LD card says, add the line “GX 0 0” before the GE card."
    )
    return used


def _ground(end: Card, cards: Sequence[Card], notes: Notes) -> bool | Earth:
    if end.whole[0] not in (-1, 0, 1):
        raise end.error(f"has {end.whole[0]} as its first field. Give 1 with a ground, or 0 without one.")
    if not cards:
        if end.whole[0]:
            raise end.error(
                "says that there is a ground, but no GN card describes it. "
                "Add “GN 1” for a perfect conductor or a card such as “GN 2 0 0 0 13 0.005” for earth. "
                "For free space, write “GE 0”."
            )
        return False
    *earlier, last = cards
    if any((card.whole, card.real) != (last.whole, last.real) for card in earlier):
        notes.warnings.append(f"The GN cards differ. As in NEC-2, the last one is used, on line {last.line}.")
    return read_ground(last, notes)


def _check_contacts(end: Card, wires: Sequence[Wire], lines: Sequence[int]) -> None:
    for wire, line in zip(wires, lines, strict=True):
        lowest_m = min(wire.start_m[2], wire.end_m[2])
        contact_m = _CONTACT * wire.length_m / (wire.segments or 1)
        if lowest_m < -contact_m:
            raise HandbookError(
                f"{end.file_name}, line {line}: this wire goes down to z = {lowest_m:g} m, which is under "
                "the ground. NEC-2 has no buried wires: raise it to z = 0 or above."
            )
        if lowest_m <= contact_m and end.whole[0] != 1:
            raise end.error(
                f"does not join wires to the ground, but the wire from line {line} touches it. "
                "Write “GE 1” to join them, or raise the wire."
            )

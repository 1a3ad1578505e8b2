"""A wire antenna that was read from a NEC-2 deck."""

import re
from dataclasses import dataclass

from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_quantity, format_span
from handbook_core.basics.user_file import UserFile
from handbook_core.basics.wire_model import Earth, WireModel


@dataclass(frozen=True, repr=False)
class Deck:
    """An antenna model from a NEC-2 input file (a deck), as `read_deck` returns it.

    Each line of a deck is called a card, and its first two letters give its type. To compute the currents,
    give ``model`` and a frequency to ``moment_method.solve``.

    Attributes
    ----------
    model : WireModel
        The wires, feeds, loads, transmission lines and ground. Each segment of an arc or a helix is one wire.
    frequencies_hz : tuple of float
        The frequencies of the FR (frequency) cards in Hz, in the deck's order. Empty if the deck has no FR
        card.
    comments : tuple of str
        The text of the CM and CE (comment) cards.
    warnings : tuple of str
        The parts of the deck that different NEC programs interpret differently, and which interpretation was
        used.
    file : UserFile
        The file that was read.
    assumptions : tuple of str
        What was assumed in reading the file, and which cards were not used.
    wire_lines : tuple of int
        For each wire of the model, the line number of the GW (wire), GA (arc) or GH (helix) card that it
        comes from.
    """

    model: WireModel
    frequencies_hz: tuple[float, ...]
    comments: tuple[str, ...]
    warnings: tuple[str, ...]
    file: UserFile
    assumptions: tuple[str, ...] = ()
    wire_lines: tuple[int, ...] = ()

    def __repr__(self) -> str:
        return f"Deck({self.file.name!r}, {self.segments} segments, {describe_ground(self.model.ground)})"

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(
            f"{self.file.name}: {self.segments} segments. Ground: {describe_ground(self.model.ground)}. "
            f"Frequency: {describe_frequencies(self.frequencies_hz)}.",
            warnings=self.warnings,
            assumptions=self.assumptions,
        )

    @property
    def segments(self) -> int:
        """The number of segments in all the wires."""
        return sum(wire.segments or 0 for wire in self.model.wires)


def with_wire_lines(deck: Deck, message: str) -> str:
    """A solver's message gives wires' numbers, which are not in the deck. This adds their lines.

    It also leaves out their indices, which only a Python program uses.
    """
    message = re.sub(r" \((?:index \d+|indices \d+ and \d+)\)", "", message)
    named = re.findall(r"\b[Ww]ires? (\d+)(?: and (\d+))?", message)
    numbers = sorted({int(number) for pair in named for number in pair if number})
    lines = [
        f"wire {n} is from line {deck.wire_lines[n - 1]}" for n in numbers if 0 < n <= len(deck.wire_lines)
    ]
    return f"{message} In the deck, {', '.join(lines)}." if lines else message


def describe_ground(ground: bool | Earth) -> str:
    if not isinstance(ground, Earth):
        return "perfect conductor" if ground else "free space"
    return (
        f"earth with a relative permittivity of {ground.relative_permittivity:g} "
        f"and a conductivity of {ground.conductivity_s_per_m:g} S/m"
    ) + ", with a screen of radial wires" * ground.radials


def describe_frequencies(frequencies_hz: tuple[float, ...]) -> str:
    if len(frequencies_hz) < 2:
        return format_quantity(frequencies_hz[0], "Hz", 7) if frequencies_hz else "not stated"
    return f"{len(frequencies_hz)} frequencies, {format_span(min(frequencies_hz), max(frequencies_hz))}"

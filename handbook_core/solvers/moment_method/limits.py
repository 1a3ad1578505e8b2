"""What the thin-wire model cannot describe: the refusals, and the warnings for milder cases."""

import math
from collections.abc import Iterator, Sequence

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.wire_model import Earth, Wire, WireModel
from handbook_core.solvers.moment_method.junctions import (
    Span,
    name_pairs,
    nearly_grounded,
    pair_numbers,
    unjoined_contacts,
    wire_number,
)
from handbook_core.solvers.moment_method.mesh import DOUBTFUL_SEGMENT, MIN_SEGMENT_RADII, Mesh

# In wavelengths: the handbook warns beyond the first figure and refuses beyond the second.
DOUBTFUL_RADIUS, MAX_RADIUS = 0.01, 0.03
MAX_SEGMENT, MIN_SEGMENT = 0.25, 1e-6
# In wavelengths: the lowest height over real earth at which the solver is tested against NEC-2.
LOWEST_OVER_EARTH = 0.001
DOUBTFUL_LENGTH_RADII = 40
_HOW_TO_JOIN = (
    "To join two wires, give an end of one exactly the same coordinates as an end of the other, or as a "
    "point between two of its segments."
)


def refuse_bad_proportions(
    wires: Sequence[Wire], counts: Sequence[int], wavelength_m: float, refine: bool
) -> None:
    """With ``refine``, the solver chooses segments that suit the wire, so the given ones do not matter."""
    steps_m = [wire.length_m / count for wire, count in zip(wires, counts, strict=True)]
    for index, (wire, step_m) in enumerate(zip(wires, steps_m, strict=True)):
        number = wire_number(index)
        if wire.radius_m > MAX_RADIUS * wavelength_m:
            raise HandbookError(
                f"Wire too thick for the thin-wire model: wire {number} has a radius of "
                f"{_metres(wire.radius_m)}. At this frequency it must be at most "
                f"{_metres(MAX_RADIUS * wavelength_m)}.",
                "radius_m",
            )
        if not refine and step_m < MIN_SEGMENT_RADII * wire.radius_m:
            raise HandbookError(
                f"Wire too thick for its segments: wire {number} has a radius of {_metres(wire.radius_m)} "
                f"and segments of {_metres(step_m)}. Each must be at least {MIN_SEGMENT_RADII} radii long; "
                "use fewer segments or a thinner wire.",
                "radius_m",
            )
        if not refine and step_m > MAX_SEGMENT * wavelength_m:
            enough = math.ceil(wire.length_m / wavelength_m / DOUBTFUL_SEGMENT)
            raise HandbookError(
                f"Segments too coarse: those of wire {number} are {step_m / wavelength_m:.3g} wavelengths "
                f"long, over the limit of {MAX_SEGMENT}. Use {enough} or more.",
                "segments",
            )
    if max(steps_m) < MIN_SEGMENT * wavelength_m:
        raise HandbookError(
            f"Segments too short: the longest is {max(steps_m) / wavelength_m:.2g} wavelengths long. Below "
            f"{MIN_SEGMENT:g}, rounding errors are larger than the radiation. Check that frequency_hz is in "
            "hertz.",
            "frequency_hz",
        )


def contact_warnings(
    model: WireModel,
    spans: Sequence[Span],
    repeated: Sequence[tuple[int, int]],
    wavelength_m: float,
    refine: bool,
) -> Iterator[str]:
    """Without ``refine``, wires that touch away from a junction are refused."""
    touching, nearly = unjoined_contacts(spans, model.wires, wavelength_m)
    if not refine and (touching or repeated):
        one, other = min([*touching, *repeated])
        raise HandbookError(
            f"Wires {pair_numbers(one, other)} touch or overlap at a place that is not a junction. "
            f"{_HOW_TO_JOIN}",
            "wires",
        )
    if repeated:
        yield (
            f"Repeated wires: the same place is taken by {name_pairs(repeated)}. The solver "
            "kept one of each pair, with its feeds and loads, and left out the other."
        )
    if touching:
        yield (
            f"Wires touch without a junction: {name_pairs(touching)}. The solver lets no current pass "
            f"between them there, so the result is wrong if they are really connected. {_HOW_TO_JOIN}"
        )
    if nearly:
        yield (
            f"Wires nearly meet but are not joined: {name_pairs(nearly)}. The space between them is an open "
            f"circuit. {_HOW_TO_JOIN}"
        )
    if model.ground and (low := nearly_grounded(spans, model.wires, wavelength_m)):
        yield (
            f"Wire nearly meets the ground: wire {wire_number(low[0])} ends just above it, and is not "
            "connected to it. To connect it, put its end at exactly z = 0."
        )


def mesh_warnings(model: WireModel, mesh: Mesh, wavelength_m: float) -> Iterator[str]:
    radius = mesh.segments.radii_m.max() / wavelength_m
    # A short wire that only ends a transmission line is a terminal, and not a part that radiates.
    terminals = {wire for line in model.lines for wire in (line.from_wire, line.to_wire)}
    alone = [
        model.wires[span.wire]
        for span, *_ in mesh.pieces
        if span.first.free
        and span.last.free
        and not (span.wire in terminals and model.wires[span.wire].length_m < DOUBTFUL_SEGMENT * wavelength_m)
    ]
    length_radii = min((wire.length_m / wire.radius_m for wire in alone), default=math.inf)
    step_radii = (mesh.segments.steps_m / mesh.segments.radii_m).min()
    if radius > DOUBTFUL_RADIUS:
        yield (
            f"Thick wire: a radius of {radius:.2g} wavelengths is over the {DOUBTFUL_RADIUS} up to which the "
            "thin-wire model is accurate. The impedance is the least reliable result."
        )
    elif length_radii < DOUBTFUL_LENGTH_RADII:
        yield (
            f"Thick wire: one is only {length_radii:.3g} radii long, and the thin-wire model needs "
            f"{DOUBTFUL_LENGTH_RADII}. The impedance is the least reliable result."
        )
    elif step_radii < 1:
        yield (
            f"Thick wire: one segment is only {step_radii:.2g} radii long, and the thin-wire model needs "
            f"{MIN_SEGMENT_RADII}. The impedance is the least reliable result."
        )
    longest = max(
        model.wires[span.wire].length_m * (span.high - span.low) / (len(nodes_m) - 1)
        for span, _, _, nodes_m, *_ in mesh.pieces
    )
    if longest > DOUBTFUL_SEGMENT * wavelength_m:
        yield (
            f"Coarse segments: the longest is {longest / wavelength_m:.2g} wavelengths. "
            f"Use enough to bring it under {DOUBTFUL_SEGMENT}."
        )


def earth_warnings(model: WireModel, spans: Sequence[Span], wavelength_m: float) -> Iterator[str]:
    if not isinstance(model.ground, Earth):
        return
    if model.ground.radials:
        yield (
            "Radial screen taken as perfect: the currents are those over metal ground, and only their "
            "fields include the soil. A real screen has some loss, and does not reach under every wire. "
            "The impedance, the gain and the fields are estimates."
        )
        return
    if connected := [span.wire for span in spans if span.first.grounded or span.last.grounded]:
        yield (
            f"Wire connected to real earth: wire {wire_number(connected[0])} ends on the soil. The solver "
            "assumes a connection with no resistance. A real ground rod loses more power, and radials lose "
            "less, which makes the fields stronger. The impedance, the gain and the fields are estimates "
            "that have not been checked against another program."
        )
        return
    height_m, wire = min((joint.point_m[2], span.wire) for span in spans for joint in (span.first, span.last))
    if height_m < LOWEST_OVER_EARTH * wavelength_m:
        yield (
            f"Wire very close to real earth: wire {wire_number(wire)} comes down to {_metres(height_m)}. "
            f"The solver has been checked only for wires at least {LOWEST_OVER_EARTH} wavelengths up, which "
            f"is {_metres(LOWEST_OVER_EARTH * wavelength_m)} at this frequency."
        )


def _metres(length_m: float) -> str:
    return format_quantity(length_m, "m", 3)

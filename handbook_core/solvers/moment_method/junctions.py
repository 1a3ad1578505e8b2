"""Finding where wires join each other and the ground, and where they touch without being joined."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.wire_model import Wire
from handbook_core.solvers.moment_method.numerics import IndexArray

# Two points are the same point within this share of a segment's length, as in NEC-2.
_SAME_POINT = 1e-3
# Only for that tolerance, on a wire that leaves its number of segments to the solver.
_NOMINAL_SEGMENTS = 20
# A free end this close to another wire or to the ground was probably meant to touch it.
_NEARLY_WAVELENGTHS, _NEARLY_RADII = 0.002, 2
# No two points of a regular grid are at the same distance along this direction.
_SORTING_DIRECTION = np.array([0.5377, 0.3188, 0.7805])
_MOST_LISTED = 3


class Joint(NamedTuple):
    """A point at which one or more spans end."""

    number: int
    point_m: FloatArray
    grounded: bool
    free: bool


class Span(NamedTuple):
    """The part of a wire from one joint to the next. ``low`` and ``high`` are fractions of the wire."""

    wire: int
    low: float
    high: float
    first: Joint
    last: Joint


def find_spans(wires: Sequence[Wire], ground: bool) -> list[Span]:
    """The wires, cut at each junction, with the ends that meet moved to exactly the same point."""
    starts, ends = np.array([(wire.start_m, wire.end_m) for wire in wires], float).swapaxes(0, 1)
    steps_m = np.array([wire.length_m / (wire.segments or _NOMINAL_SEGMENTS) for wire in wires])
    fractions = [
        np.arange(wire.segments + 1) / wire.segments
        if wire.segments
        else _where_ends_meet(start, end, np.concatenate([starts, ends]), _SAME_POINT * step_m)
        for wire, start, end, step_m in zip(wires, starts, ends, steps_m, strict=True)
    ]
    owner = np.repeat(np.arange(len(wires)), [len(each) for each in fractions])
    fraction = np.concatenate(fractions)
    points = starts[owner] + fraction[:, None] * (ends - starts)[owner]
    labels = _label_same_points(points, steps_m[owner])
    is_end = (fraction == 0) | (fraction == 1)
    sharing = np.bincount(labels)
    grounded = np.zeros(len(points), bool)
    if ground:
        grounded[labels[is_end & (np.abs(points[:, 2]) <= _SAME_POINT * steps_m[owner])]] = True
        points[grounded, 2] = 0
    cuts = np.flatnonzero(is_end | (sharing[labels] > 1)).tolist()
    joints = {
        label: Joint(label, points[label], bool(grounded[label]), sharing[label] == 1 and not grounded[label])
        for label in set(labels[cuts].tolist())
    }
    spans = [
        Span(int(owner[a]), float(fraction[a]), float(fraction[b]), joints[labels[a]], joints[labels[b]])
        for a, b in pairwise(cuts)
        if owner[a] == owner[b] and labels[a] != labels[b]
    ]
    if ground:
        _refuse_buried(spans, wires)
    return spans


def without_repeats(spans: Sequence[Span], preferred: set[int]) -> tuple[list[Span], list[tuple[int, int]]]:
    """One span for each pair of joints, on a preferred wire if possible, and the wires that were repeated."""
    kept: dict[frozenset[int], Span] = {}
    repeated = []
    for span in sorted(spans, key=lambda span: span.wire not in preferred):
        earlier = kept.setdefault(frozenset((span.first.number, span.last.number)), span)
        if earlier is not span:
            repeated.append((min(earlier.wire, span.wire), max(earlier.wire, span.wire)))
    sharing = Counter(number for numbers in kept for number in numbers)

    def recounted(joint: Joint) -> Joint:
        return joint._replace(free=sharing[joint.number] == 1 and not joint.grounded)

    ordered = sorted(kept.values(), key=lambda span: (span.wire, span.low))
    return [
        span._replace(first=recounted(span.first), last=recounted(span.last)) for span in ordered
    ], repeated


def unjoined_contacts(
    spans: Sequence[Span], wires: Sequence[Wire], wavelength_m: float
) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """The pairs of wires that touch away from a junction, and those where a free end nearly touches."""
    starts, ends = np.array([(span.first.point_m, span.last.point_m) for span in spans]).swapaxes(0, 1)
    vectors, centres = ends - starts, (starts + ends) / 2
    lengths = np.linalg.norm(vectors, axis=1)
    radii = np.array([wires[span.wire].radius_m for span in spans])
    reach = lengths / 2 + np.maximum(_NEARLY_RADII * radii, _NEARLY_WAVELENGTHS * wavelength_m / 2)
    candidates = [
        np.flatnonzero(((centres[:index] - centre) ** 2).sum(axis=1) <= (reach[:index] + reach[index]) ** 2)
        for index, centre in enumerate(centres)
    ]
    a, b = np.concatenate(candidates), np.repeat(np.arange(len(spans)), [len(each) for each in candidates])
    if not len(a):
        return [], []
    contact_m = radii[a] + radii[b]
    _, gaps_m = closest_approach(starts[a] - starts[b], vectors[a], vectors[b])
    nearly_m = np.maximum(
        _NEARLY_RADII * contact_m,
        np.minimum(_NEARLY_WAVELENGTHS * wavelength_m, np.minimum(lengths[a], lengths[b]) / 20),
    )
    # From each of the four ends to the other span of the pair.
    from_ends_m = np.array(
        [
            _distance_to_span(points[one] - starts[other], vectors[other])
            for one, other in ((a, b), (b, a))
            for points in (starts, ends)
        ]
    )
    joints = np.array([(span.first.number, span.last.number) for span in spans]).T
    free = np.array([(span.first.free, span.last.free) for span in spans]).T
    joined = (joints[:, None, a] == joints[None, :, b]).any(axis=(0, 1))
    # Joined spans have two ends on each other. A third means that one lies along the other.
    folded = joined & (
        (from_ends_m < np.minimum(contact_m, np.minimum(lengths[a], lengths[b])) / 4).sum(0) > 2
    )
    nearly = (np.concatenate([free[:, a], free[:, b]]) & (from_ends_m <= nearly_m)).any(axis=0)
    neighbours = defaultdict(list)
    for (first, last), length_m in zip(joints.T.tolist(), lengths.tolist(), strict=True):
        neighbours[first].append((last, length_m))
        neighbours[last].append((first, length_m))
    touching: list[tuple[int, int]] = []
    almost: list[tuple[int, int]] = []
    for pair in np.flatnonzero(folded | ~joined & (nearly | (gaps_m <= contact_m))):
        one, other = a[pair], b[pair]
        if folded[pair] or not _linked(neighbours, joints[:, one], joints[:, other], 2 * nearly_m[pair]):
            (touching if gaps_m[pair] <= contact_m[pair] else almost).append(
                (spans[one].wire, spans[other].wire)
            )
    return touching, almost


def nearly_grounded(spans: Sequence[Span], wires: Sequence[Wire], wavelength_m: float) -> list[int]:
    """The steep wires with a free end just above the ground."""
    found = []
    for span in spans:
        wire = wires[span.wire]
        lower, upper = sorted((span.first, span.last), key=lambda joint: joint.point_m[2])
        nearly_m = max(2 * _NEARLY_RADII * wire.radius_m, _NEARLY_WAVELENGTHS * wavelength_m)
        if lower.free and lower.point_m[2] <= min(nearly_m, upper.point_m[2] / 20):
            found.append(span.wire)
    return found


def wire_number(index: int) -> str:
    """Such as "2 (index 1)": people count wires from 1, and a `Feed` counts them from 0."""
    return f"{index + 1} (index {index})"


def pair_numbers(one: int, other: int) -> str:
    return f"{one + 1} and {other + 1} (indices {one} and {other})"


def name_pairs(pairs: Sequence[tuple[int, int]]) -> str:
    names = [f"wires {pair_numbers(*pair)}" for pair in sorted(set(pairs))]
    more = len(names) - _MOST_LISTED
    return "; ".join(names[:_MOST_LISTED]) + (f"; and {more} more" if more > 0 else "")


def closest_approach(
    offsets: FloatArray, spans: FloatArray, others: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """For s and t from 0 to 1: the s that makes |offset + s·span − t·other| least, and that least value."""
    own, shared, other = _dot(spans, spans), _dot(spans, others), _dot(others, others)
    own_lead, other_lead = _dot(offsets, spans), _dot(offsets, others)
    skew = own * other - shared**2
    s = np.divide(
        shared * other_lead - other * own_lead,
        skew,
        out=np.zeros_like(skew),
        where=skew > 1e-12 * own * other,
    )
    t = np.clip((shared * np.clip(s, 0, 1) + other_lead) / other, 0, 1)
    s = np.clip((shared * t - own_lead) / own, 0, 1)
    return s, np.linalg.norm(offsets + s[:, None] * spans - t[:, None] * others, axis=1)


def _dot(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.asarray(np.einsum("ij,ij->i", first, second))


def _distance_to_span(offsets: FloatArray, spans: FloatArray) -> FloatArray:
    along = np.clip(_dot(offsets, spans) / _dot(spans, spans), 0, 1)
    return np.asarray(np.linalg.norm(offsets - along[:, None] * spans, axis=1))


def _linked(
    neighbours: dict[int, list[tuple[int, float]]],
    origins: IndexArray,
    goals: IndexArray,
    most_m: float,
) -> bool:
    """Whether a path along the wires, no longer than ``most_m``, leads from an origin to a goal."""
    shortest_m = dict.fromkeys(origins, 0.0)
    waiting = list(origins)
    while waiting:
        joint = waiting.pop()
        for following, length_m in neighbours[joint]:
            if shortest_m[joint] + length_m < shortest_m.get(following, most_m):
                shortest_m[following] = shortest_m[joint] + length_m
                waiting.append(following)
    return any(goal in shortest_m for goal in goals)


def _where_ends_meet(
    start: FloatArray, end: FloatArray, points: FloatArray, tolerance_m: float
) -> FloatArray:
    """0, 1 and each fraction between them at which one of the points lies on the wire's axis."""
    vector = end - start
    along = (points - start) @ vector / (vector @ vector)
    margin = tolerance_m / np.linalg.norm(vector)
    on_axis = ((points - start - along[:, None] * vector) ** 2).sum(axis=1) <= tolerance_m**2
    return np.array([0, *sorted(along[on_axis & (along > margin) & (along < 1 - margin)]), 1], float)


def _label_same_points(points: FloatArray, steps_m: FloatArray) -> IndexArray:
    """For each point, the lowest index among the points that coincide with it."""
    keys = points @ _SORTING_DIRECTION
    order = np.argsort(keys)
    labels = np.arange(len(points))
    pairs = []
    for shift in range(1, len(points)):
        a, b = order[:-shift], order[shift:]
        possible = keys[b] - keys[a] <= _SAME_POINT * steps_m.max()
        if not possible.any():
            break
        a, b = a[possible], b[possible]
        shorter_m, longer_m = np.sort([steps_m[a], steps_m[b]], axis=0)
        same = np.linalg.norm(points[a] - points[b], axis=1) <= np.minimum(
            _SAME_POINT * longer_m, shorter_m / 10
        )
        pairs += [(a[same], b[same]), (b[same], a[same])]
    while any((labels[a] != labels[b]).any() for a, b in pairs):
        for a, b in pairs:
            labels[a] = np.minimum(labels[a], labels[b])
    return labels


def _refuse_buried(spans: Sequence[Span], wires: Sequence[Wire]) -> None:
    for span in spans:
        radius_m = wires[span.wire].radius_m
        heights_m = [joint.point_m[2] for joint in (span.first, span.last) if not joint.grounded]
        if min(heights_m, default=0) <= 0 or (len(heights_m) == 2 and min(heights_m) <= radius_m):
            raise HandbookError(
                f"Wire {wire_number(span.wire)} touches the ground along its side, or lies under it. "
                f"Raise it by more than its radius, {format_quantity(radius_m, 'm', 3)}. To connect a wire "
                "to the ground, put one of its ends at exactly z = 0.",
                "height_m",
            )

"""Feeds, loads and transmission lines: what is connected to the wires, and the currents that result."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.constants import VACUUM_PERMEABILITY_H_PER_M
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.wire_model import DistributedLoad, Feed, Load, TransmissionLine, Wire, WireModel
from handbook_core.solvers.moment_method.junctions import wire_number
from handbook_core.solvers.moment_method.mesh import Mesh, Place
from handbook_core.solvers.moment_method.numerics import bessel_j0_over_j1, gauss_rule
from handbook_core.solvers.points import ComplexArray

# A parallel circuit with no loss has no admittance at resonance. This one leaves the wire open there.
_OPEN_CIRCUIT_S = 1e-12


class Currents(NamedTuple):
    """The result for the feeds' own voltages."""

    amplitudes_a: ComplexArray
    impedances_ohm: tuple[complex, ...]
    input_w: float
    lost_w: float


def all_feeds(model: WireModel) -> list[Feed]:
    own = [Feed(index, wire.feed_at, wire.feed_v) for index, wire in enumerate(model.wires) if wire.feed_v]
    feeds = [*own, *model.feeds]
    if not any(feed.volts for feed in feeds):
        raise HandbookError(
            "wires has no feed; give at least one wire a feed_v other than 0, or give a WireModel a Feed.",
            "wires",
        )
    seen = set()
    for feed in feeds:
        if _place(feed.wire, feed.at) in seen:
            raise HandbookError(
                f"Two feeds are at the same place on wire {wire_number(feed.wire)}; remove one.", "feeds"
            )
        seen.add(_place(feed.wire, feed.at))
    return feeds


def all_places(model: WireModel, feeds: Sequence[Feed]) -> list[Place]:
    """Each gap once, with the feeds' first."""
    places = [_place(part.wire, part.at) for part in (*feeds, *model.loads) if isinstance(part, Feed | Load)]
    return list(dict.fromkeys(places + [end for line in model.lines for end in _ends(line)]))


def distributed_impedances(model: WireModel, mesh: Mesh, frequency_hz: float) -> ComplexArray:
    """∫ f·g·Z′ in ohms, for the two halves f and g of each segment and the impedance Z′ per metre."""
    series_ohm = np.zeros((len(mesh.segments.steps_m), 2, 2), complex)
    on_wire = defaultdict(list)
    for load in model.loads:
        if isinstance(load, DistributedLoad):
            on_wire[load.wire].append(load)
    for piece, rows in mesh.pieces_and_rows():
        for load in on_wire[piece.span.wire]:
            halves, lengths_m = _samples(mesh, rows, piece.fractions, load.start, load.end)
            per_metre = _impedance_per_metre(load, model.wires[load.wire], 2 * math.pi * frequency_hz)
            series_ohm[rows] += per_metre * (halves * lengths_m[:, None]) @ halves.swapaxes(1, 2)
    return series_ohm


def solve_circuit(
    model: WireModel,
    feeds: Sequence[Feed],
    mesh: Mesh,
    matrix: ComplexArray,
    series_ohm: ComplexArray,
    frequency_hz: float,
) -> Currents:
    """``matrix`` already holds ``series_ohm``. The lumped loads are added to it in place."""
    places = all_places(model, feeds)
    gaps = {place: _gap_shares(mesh, place) for place in places}
    loads = [
        (gaps[_place(load.wire, load.at)], _lumped_impedance(load, 2 * math.pi * frequency_hz))
        for load in model.loads
        if isinstance(load, Load)
    ]
    for gap, ohm in loads:
        used = np.flatnonzero(gap)
        matrix[np.ix_(used, used)] += ohm * np.outer(gap[used], gap[used])
    line_ends = [end for line in model.lines for end in _ends(line)]
    ports = list(dict.fromkeys(places[: len(feeds)] + line_ends))
    shunts_s = np.zeros(len(ports), complex)
    for line in model.lines:
        for end, siemens in zip(_ends(line), (line.from_admittance_s, line.to_admittance_s), strict=True):
            shunts_s[ports.index(end)] += siemens
    shares = np.array([gaps[port] for port in ports])
    try:
        per_volt = np.linalg.solve(matrix, shares.T)
        volts, feed_a = _solve_network(
            shares @ per_volt + np.diag(shunts_s), ports, feeds, model, mesh.wavenumber
        )
    except np.linalg.LinAlgError:
        raise HandbookError(
            "The equations have no solution. Look for wires that lie on top of each other, and for a "
            "transmission line that short-circuits a feed.",
            "wires",
        ) from None
    amplitudes = per_volt @ volts
    at_ends = mesh.basis.spread(amplitudes, len(series_ohm))
    lost_w = (
        np.einsum("na,nab,nb->", at_ends.conj(), series_ohm.real, at_ends).real
        + sum(ohm.real * abs(gap @ amplitudes) ** 2 for gap, ohm in loads)
        + shunts_s.real @ np.abs(volts) ** 2
    )
    feed_v = np.array([feed.volts for feed in feeds], complex)
    impedances = np.divide(feed_v, feed_a, out=np.zeros_like(feed_v), where=feed_v != 0)
    return Currents(
        amplitudes, tuple(impedances.tolist()), float(np.vdot(feed_a, feed_v).real), float(lost_w)
    )


def _solve_network(
    admittances_s: ComplexArray,
    ports: list[Place],
    feeds: Sequence[Feed],
    model: WireModel,
    wavenumber: float,
) -> tuple[ComplexArray, ComplexArray]:
    """The voltage across each port, and the current out of each feed.

    The currents into each line are unknowns too, because a line half a wavelength long has no admittance
    matrix.
    """
    count, fed = len(ports), len(feeds)
    system = np.zeros((count + 2 * len(model.lines),) * 2, complex)
    system[:count, :count] = admittances_s
    for number, line in enumerate(model.lines):
        near, far = (ports.index(end) for end in _ends(line))
        into_near, into_far = count + 2 * number, count + 2 * number + 1
        system[near, into_near] = system[far, into_far] = 1
        angle, sign = wavenumber * _line_length_m(line, model.wires), -1 if line.crossed else 1
        cosine, sine = sign * math.cos(angle), sign * 1j * math.sin(angle)
        system[into_near, near] = system[into_far, into_near] = 1
        system[into_near, [far, into_far]] += -cosine, sine * line.impedance_ohm
        system[into_far, [far, into_far]] += -sine / line.impedance_ohm, cosine
    known = np.array([feed.volts for feed in feeds], complex)
    unknowns = np.concatenate([known, np.linalg.solve(system[fed:, fed:], -system[fed:, :fed] @ known)])
    return unknowns[:count], system[:fed] @ unknowns


def _place(wire: int, at: float) -> Place:
    return Place(wire, round(float(at), 9))


def _ends(line: TransmissionLine) -> tuple[Place, Place]:
    return _place(line.from_wire, line.from_at), _place(line.to_wire, line.to_at)


def _line_length_m(line: TransmissionLine, wires: Sequence[Wire]) -> float:
    near, far = (
        (1 - at) * np.array(wires[wire].start_m) + at * np.array(wires[wire].end_m)
        for wire, at in _ends(line)
    )
    return line.length_m or math.dist(near, far)


def _gap_shares(mesh: Mesh, place: Place) -> FloatArray:
    """The mean of each basis function across the gap."""
    if place not in mesh.gaps:
        raise HandbookError(
            f"A feed, load or line is on wire {wire_number(place.wire)}, but another wire with one lies in "
            "the same place. Remove one of the two wires.",
            "wires",
        )
    low, high = mesh.gaps[place]
    piece, rows = next(
        (piece, rows)
        for piece, rows in mesh.pieces_and_rows()
        if piece.span.wire == place.wire and piece.span.low <= place.at <= piece.span.high
    )
    span = piece.span
    if (place.at == span.low and span.first.free) or (place.at == span.high and span.last.free):
        raise HandbookError(
            f"A feed, load or line is at the very end of wire {wire_number(place.wire)}, where nothing is "
            "joined, so no current can flow through it. Move it along the wire, or join that end to another "
            "wire or to the ground.",
            "at",
        )
    # A gap with no width is measured over a very short length.
    halves, lengths_m = _samples(mesh, rows, piece.fractions, low - 1e-9, high + 1e-9)
    by_half = np.zeros((len(mesh.segments.steps_m), 2))
    by_half[rows] = (halves * lengths_m[:, None]).sum(axis=2) / lengths_m.sum()
    return mesh.basis.combine(by_half.ravel())


def _samples(
    mesh: Mesh, rows: slice, fractions: FloatArray, low: float, high: float
) -> tuple[FloatArray, FloatArray]:
    """The halves' values at Gauss points between two fractions of a wire, and the length that each covers."""
    positions, shares = gauss_rule(3)
    segments = mesh.segments.rows(rows)
    first, last = (
        np.clip((edge - fractions[:-1]) / (fractions[1:] - fractions[:-1]), 0, 1)[:, None]
        for edge in (low, high)
    )
    halves, _ = segments.halves(first + (last - first) * positions, mesh.wavenumber)
    return halves, (last - first) * shares * segments.steps_m[:, None]


def _lumped_impedance(load: Load, omega: float) -> complex:
    parts = _impedances(load.resistance_ohm, load.inductance_h, load.capacitance_f, omega)
    return _combined(parts + ([] if load.reactance_ohm is None else [1j * load.reactance_ohm]), load.parallel)


def _impedance_per_metre(load: DistributedLoad, wire: Wire, omega: float) -> complex:
    farad_metres = None
    if load.capacitance_f_per_m is not None:
        if wire.segments is None:
            raise HandbookError(
                f"Wire {wire_number(load.wire)} has a capacitance_f_per_m, which puts one capacitor in each "
                "segment. Give that wire its number of segments.",
                "segments",
            )
        farad_metres = load.capacitance_f_per_m * (wire.length_m / wire.segments) ** 2
    parts = _impedances(load.resistance_ohm_per_m, load.inductance_h_per_m, farad_metres, omega)
    total = _combined(parts, load.parallel) if parts else 0j
    if (sigma := load.conductivity_s_per_m) is not None:
        inside = (1 - 1j) * math.sqrt(omega * VACUUM_PERMEABILITY_H_PER_M * sigma / 2)
        total += inside * bessel_j0_over_j1(inside * wire.radius_m) / (2 * math.pi * wire.radius_m * sigma)
    return total


def _impedances(
    ohms: float | None, henries: float | None, farads: float | None, omega: float
) -> list[complex]:
    parts = [] if ohms is None else [complex(ohms)]
    parts += [] if henries is None else [1j * omega * henries]
    return parts + ([] if farads is None else [1 / (1j * omega * farads)])


def _combined(parts: list[complex], parallel: bool) -> complex:
    if not parallel:
        return sum(parts)
    if 0 in parts:
        return 0j
    siemens = sum(1 / part for part in parts)
    return 1 / (siemens if abs(siemens) > _OPEN_CIRCUIT_S else 1j * _OPEN_CIRCUIT_S)

"""From a model to its currents."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from handbook_core.basics.checks import Progress, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM, SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.wire_model import MOMENT_METHOD, Earth, Wire, WireModel, checked_ground
from handbook_core.solvers.moment_method import circuit, earth, limits, sommerfeld
from handbook_core.solvers.moment_method.junctions import find_spans, without_repeats
from handbook_core.solvers.moment_method.matrix import impedance_matrix
from handbook_core.solvers.moment_method.mesh import (
    REFINED_SEGMENT,
    cut_into_segments,
    refuse_too_many,
    segment_counts,
)
from handbook_core.solvers.moment_method.solution import Solution

# Each term of the matrix's real part carries a rounding error of about this size.
_ROUNDING_OHM = 1e-16 * FREE_SPACE_IMPEDANCE_OHM


@cites(MOMENT_METHOD)
def solve(
    wires: Sequence[Wire] | WireModel,
    frequency_hz: float,
    power_w: float = 1.0,
    *,
    ground: bool | Earth = False,
    progress: Progress | None = None,
) -> Solution:
    """The currents in a wire antenna that is fed with a given power.

    The current is a sum of overlapping piecewise-sinusoidal basis functions. The solver finds their
    amplitudes from Z·I = V, which sets the weighted average of the electric field along the wire to zero for
    each basis function.

    An antenna that the thin-wire model cannot describe raises an error. Less serious problems are listed in
    the solution's ``warnings``. Messages number the wires from 1, and give each wire's index, which counts
    from 0, in brackets.

    Parameters
    ----------
    wires : WireModel, or sequence of Wire
        The antenna, with at least one feed. A radius may be up to 0.03 wavelengths, and there may be up to
        5000 segments. For a `WireModel`, the solver divides segments that are too long and merges those that
        are too short, and each gap has the same capacitance as in the program NEC-2. For a list of wires, the
        solver does not change the segments, so each must be from two radii to a quarter of a wavelength long.
    frequency_hz : float
        The frequency in Hz, above 0.
    power_w : float, optional
        The power into all the feeds together, in watts, above 0.
    ground : bool or Earth, optional
        What lies under z = 0: False for free space, True for metal, or an `Earth`. If a `WireModel` has its
        own ground, that ground is used, and giving a different one here raises an error.
    progress : callable, optional
        A function that is called with two numbers: the steps completed and the total number of steps.

    Returns
    -------
    Solution
        The currents and the feed impedances, with methods for the gain and the fields.

    Examples
    --------
    >>> wire = Wire((0, 0, -0.078), (0, 0, 0.078), radius_m=0.001, feed_v=1)
    >>> antenna = solve([wire], 900e6)
    >>> field = antenna.field((10, 0, 0))
    >>> round(antenna.gain_dbi(0), 1), round(field.strength_v_per_m, 2)
    (2.1, 0.7)
    """
    frequency = single("frequency_hz", positive("frequency_hz", frequency_hz))
    power = single("power_w", positive("power_w", power_w))
    model, refine = _model(wires, checked_ground(ground)), isinstance(wires, WireModel)
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / frequency
    feeds = circuit.all_feeds(model)
    places = circuit.all_places(model, feeds)
    refuse_too_many(sum(wire.segments or 1 for wire in model.wires))
    spans, repeated = without_repeats(
        find_spans(model.wires, bool(model.ground)), {wire for wire, _ in places}
    )
    counts = segment_counts(model.wires, spans, wavelength_m)
    least = sum(wire.length_m for wire in model.wires) / (REFINED_SEGMENT * wavelength_m)
    refuse_too_many(max(sum(counts), least * refine))
    limits.refuse_bad_proportions(model.wires, counts, wavelength_m, refine)
    warnings = list(limits.contact_warnings(model, spans, repeated, wavelength_m, refine))
    mesh = cut_into_segments(model.wires, spans, counts, places, wavelength_m, refine)
    warnings += [
        *limits.mesh_warnings(model, mesh, wavelength_m),
        *limits.earth_warnings(model, spans, wavelength_m),
    ]

    series_ohm = circuit.distributed_impedances(model, mesh, frequency)
    soil = earth.sample_wires(mesh, model.ground, frequency) if isinstance(model.ground, Earth) else None
    if soil and not soil.radials:
        image = sommerfeld.image_strength(soil.permittivity)
        matrix = impedance_matrix(mesh, image, series_ohm, progress)
        matrix += earth.remainder_matrix(soil) + earth.contact_matrix(mesh, soil.permittivity)
    else:
        matrix = impedance_matrix(mesh, 1 if model.ground else 0, series_ohm, progress)
    currents = circuit.solve_circuit(model, feeds, mesh, matrix, series_ohm, frequency)
    _refuse_no_power(currents)

    amplitudes_a = currents.amplitudes_a * math.sqrt(power / currents.input_w)
    filaments = mesh.filaments(amplitudes_a)
    return Solution(
        frequency_hz=frequency,
        power_w=power,
        ground=model.ground,
        impedances_ohm=currents.impedances_ohm,
        warnings=tuple(warnings),
        currents_a=mesh.evenly_spaced_currents(filaments),
        efficiency=min(max(1 - currents.lost_w / currents.input_w, 0.0), 1.0),
        _filaments=filaments,
        _soil=soil._replace(moments=soil.moments @ amplitudes_a) if soil else None,
    )


def _model(wires: Sequence[Wire] | WireModel, ground: bool | Earth) -> WireModel:
    if not isinstance(wires, WireModel):
        return WireModel(wires, ground=ground)
    if ground and wires.ground and ground != wires.ground:
        raise HandbookError(
            f"ground is {ground!r}, but the model has its own ground, {wires.ground!r}. Give only one of "
            "them.",
            "ground",
        )
    return replace(wires, ground=ground) if ground else wires


def _refuse_no_power(currents: circuit.Currents) -> None:
    """The currents are scaled by the power that they take, so that power must be known well."""
    if (
        not currents.input_w
        > 100 * _ROUNDING_OHM * np.vdot(currents.amplitudes_a, currents.amplitudes_a).real
    ):
        raise HandbookError(
            "The antenna takes too little power to calculate: its resistance is lost in the errors of the "
            "method. Check that frequency_hz is in hertz and that no feed is short-circuited, or give the "
            "wires their conductivity with a DistributedLoad.",
            "frequency_hz",
        )

"""Junctions, loads and lines against circuit theory and conservation laws, and what a model is warned of."""

import math
from dataclasses import replace

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.solvers.moment_method import (
    DistributedLoad,
    Earth,
    Feed,
    Load,
    TransmissionLine,
    Wire,
    WireModel,
    collinear_array,
    dipole,
    solve,
)
from tests.solvers.wire_antennas import ABOVE_GROUND, ON_THE_GROUND, copper, path, ring

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ONE_METRE_HZ, MU_0 = 299_792_458.0, 4e-7 * math.pi
CENTRE = [Feed(0, 0.5)]
ROD = Wire((0, 0, -0.24), (0, 0, 0.24), 0.0005, segments=21)
# A short wire far away, as NEC decks use for the end of a line.
TERMINAL = Wire((900, 0, 0), (900, 0, 0.001), 0.00001, segments=1)


def impedance(*parts, **named):
    return solve(WireModel(*parts, **named), ONE_METRE_HZ).impedances_ohm[0]


def test_a_wire_cut_in_three_is_the_same_wire_whichever_way_its_parts_point():
    cuts = [(0, 0, z) for z in (-0.24, -0.08, 0.08, 0.24)]
    lower, middle, upper = path(cuts, 0.0005, 7)
    backwards = replace(upper, start_m=upper.end_m, end_m=upper.start_m)
    whole = solve(WireModel([ROD], CENTRE), ONE_METRE_HZ)
    parts = solve(WireModel([middle, backwards, lower], CENTRE), ONE_METRE_HZ)
    assert parts.impedances_ohm == pytest.approx(whole.impedances_ohm, abs=0.2)
    assert parts.currents_a[1] == pytest.approx(-whole.currents_a[0][:13:-1], abs=1e-3)
    for point in [(0.01, 0, 0.08), (0, 0, 0.5), (0.3, 0.2, -0.1)]:
        assert parts.field(point).e_v_per_m == pytest.approx(whole.field(point).e_v_per_m, rel=0.01, abs=1e-6)


def test_the_currents_into_a_junction_add_up_to_nothing():
    solution = solve(*ABOVE_GROUND["vertical with three sloping radials"])
    upward, *radials = (current[0] for current in solution.currents_a)
    assert abs(upward) > 0.1 and radials == pytest.approx([-upward / 3] * 3, rel=0.01)


def test_a_wire_without_segments_is_joined_wherever_an_end_meets_it():
    mast = Wire((0, 0, 0), (0, 0, 0.15), 0.0005, feed_v=1, feed_at=0.05)
    corners = [(0, -0.037, 0.15), (0, 0, 0.15), (0, 0.1, 0.15)]
    whole, cut = (
        solve([mast, *path(points, 0.0005, None)], ONE_METRE_HZ, ground=True)
        for points in (corners[::2], corners)
    )
    assert whole.impedances_ohm == pytest.approx(cut.impedances_ohm, rel=0.01)


def test_a_monopole_has_half_the_impedance_of_its_dipole():
    monopole = Wire((0, 0, 0.24), (0, 0, 0), 0.0005, segments=10)
    (whole,) = solve([replace(ROD, segments=20, feed_v=1)], ONE_METRE_HZ).impedances_ohm
    assert impedance([monopole], [Feed(0, 1)], ground=True) == pytest.approx(whole / 2, abs=1)


@pytest.mark.parametrize("radius_m", [3e-4, 3e-3])
def test_a_small_loop_has_the_textbook_resistance_inductance_and_field(radius_m):
    wires = ring(radius_m, 0, radius_m / 100, sides=36, upright=False)
    solution = solve(WireModel(wires, CENTRE), ONE_METRE_HZ)
    area_m2 = 18 * radius_m**2 * math.sin(math.tau / 36)
    resistance = 320 * math.pi**4 * area_m2**2
    reactance = math.tau * ONE_METRE_HZ * MU_0 * radius_m * (math.log(800) - 2)
    (ohm,) = solution.impedances_ohm
    assert (ohm.real / resistance, ohm.imag / reactance) == pytest.approx((1, 1), rel=0.01)
    assert solution.max_gain_dbi == pytest.approx(1.76, abs=0.03)
    assert solution.field((0, 0, 0)).strength_a_per_m == pytest.approx(
        resistance**-0.5 / (2 * radius_m), rel=0.01
    )


def test_a_loop_too_small_to_calculate_is_refused_unless_it_has_loss():
    wires = ring(1e-5, 0, 1e-7, upright=False)
    with pytest.raises(HandbookError, match="too little power"):
        impedance(wires, CENTRE)
    # The wire is much thinner than the skin depth, so it has its resistance at 0 Hz.
    by_hand = sum(wire.length_m for wire in wires) / (5.8e7 * math.pi * 1e-14)
    assert impedance(wires, CENTRE, copper(wires)).real == pytest.approx(by_hand, rel=1e-3)


def test_a_thick_copper_wire_has_the_resistance_of_its_skin():
    wires = ring(0.003, 0, 0.0002, upright=False)
    skin_ohm = math.sqrt(math.pi * ONE_METRE_HZ * MU_0 / 5.8e7)
    by_hand = skin_ohm * sum(wire.length_m for wire in wires) / (math.tau * 0.0002)
    assert impedance(wires, CENTRE, copper(wires)).real == pytest.approx(by_hand, rel=0.02)


# NEC-2 fails this on the first two: a step in radius, and a feed beside a junction of many wires.
STEPPED = [
    Wire((0, 0, 0.3), (0, 0, 0.4), 0.006, segments=3),
    Wire((0, 0, 0.4), (0.1, 0, 0.55), 0.0003, segments=2),
    Wire((0, 0, 0.3), (0, 0, 0.1), 0.002, segments=1),
]
CONE = [Wire((0, 0, 0), (0, 0, 0.01), 0.0002, segments=1)] + [
    Wire((0, 0, 0.01), (0.15 * math.cos(n), 0.15 * math.sin(n), 0.2), 0.0002, segments=5) for n in range(6)
]


@pytest.mark.parametrize(
    ("model", "hertz"),
    [
        (WireModel(STEPPED, CENTRE), ONE_METRE_HZ),
        (WireModel(CONE, CENTRE), ONE_METRE_HZ),
        ABOVE_GROUND["trap dipole"],
        ABOVE_GROUND["dipole with distributed loads"],
        ABOVE_GROUND["two dipoles phased by a line"],
        ON_THE_GROUND["T joined in the middle of a wire"],
    ],
)
def test_the_power_that_is_not_lost_is_radiated(model, hertz):
    solution = solve(model, hertz, ground=True)
    sines, shares = np.polynomial.legendre.leggauss(24)
    gains = 10 ** (
        solution.gain_dbi(np.degrees(np.arcsin((sines + 1) / 2)), np.arange(0, 360, 15)[:, None]) / 10
    )
    assert gains.mean(axis=0) @ shares / 4 == pytest.approx(solution.efficiency, rel=0.003)


@pytest.mark.parametrize(
    ("parts", "added_ohm"),
    [
        ({"resistance_ohm": 20, "reactance_ohm": -7}, 20 - 7j),
        ({"inductance_h": 1e-7, "capacitance_f": 1e-11}, 188.365j - 53.088j),
        ({"inductance_h": 1e-7, "capacitance_f": 1e-11, "parallel": True}, 1 / (1 / 188.365j - 1 / 53.088j)),
        ({"resistance_ohm": 0, "inductance_h": 1e-7, "parallel": True}, 0),
    ],
)
def test_a_load_at_the_feed_adds_its_impedance(parts, added_ohm):
    loaded = impedance([ROD], CENTRE, [Load(0, 0.5, **parts)])
    assert loaded - impedance([ROD], CENTRE) == pytest.approx(added_ohm, abs=0.01)


@pytest.mark.parametrize("length_m", [0.1, 0.25, 0.5, 1])
def test_a_line_transforms_the_impedance(length_m):
    load, angle = impedance([ROD], CENTRE), math.tau * length_m
    by_hand = 50 * (load + 50j * math.tan(angle)) / (50 + 1j * load * math.tan(angle))
    line = TransmissionLine(1, 0.5, 0, 0.5, 50, length_m=length_m)
    assert impedance([ROD, TERMINAL], [Feed(1, 0.5)], lines=[line]) == pytest.approx(by_hand, rel=0.01)


def test_a_shorted_stub_is_in_parallel_with_the_feed():
    stub = TransmissionLine(0, 0.5, 1, 0.5, 50, length_m=0.125, to_admittance_s=1e10)
    by_hand = 1 / (1 / impedance([ROD], CENTRE) + 1 / 50j)
    assert impedance([ROD, TERMINAL], CENTRE, lines=[stub]) == pytest.approx(by_hand, rel=1e-4)


@pytest.mark.parametrize("segments", [1, 3, 601])
def test_a_model_s_segments_may_be_too_long_or_too_short(segments):
    solution = solve(WireModel([replace(ROD, segments=segments)], CENTRE), ONE_METRE_HZ)
    assert not solution.warnings and solution.max_gain_dbi == pytest.approx(2.14, abs=0.03)


def test_the_greatest_gain_is_found_in_a_narrow_lobe():
    solution = solve(
        collinear_array(12, 0.47, 0.75, 0.003, phase_step_deg=31, height_m=30), ONE_METRE_HZ, ground=True
    )
    assert solution.max_gain_dbi == pytest.approx(solution.gain_dbi(np.arange(0, 15, 0.004)).max(), abs=0.002)


def beside_the_rod(start_m, end_m, segments=5):
    return [ROD, Wire(start_m, end_m, 0.0005, segments=segments)]


@pytest.mark.parametrize(
    ("wires", "expected"),
    [
        (beside_the_rod((0, 0, 0.24001), (0.1, 0, 0.3)), []),
        (beside_the_rod((0, 0, 0.2405), (0.1, 0, 0.3)), ["Wires touch without a junction"]),
        (beside_the_rod((0, 0, 0.2415), (0.1, 0, 0.3)), ["Wires nearly meet but are not joined"]),
        (beside_the_rod((0, 0, 0.25), (0.1, 0, 0.3)), []),
        (beside_the_rod((0, 0, 0.08), (0.1, 0, 0.3)), []),
        (beside_the_rod((0, 0, 0.09), (0.1, 0, 0.3)), ["Wires touch without a junction"]),
        (beside_the_rod((-0.1, 0, 0.08), (0.1, 0, 0.08), 4), []),
        (beside_the_rod((-0.1, 0, 0.08), (0.1, 0, 0.08)), ["Wires touch without a junction"]),
        (beside_the_rod((0, 0, 0.24), (0, 0, 0.15)), ["Wires touch without a junction"]),
        ([ROD, ROD], ["Repeated wires"]),
        (ring(0.01, 0, 0.0008, sides=48), []),
    ],
)
def test_doubtful_contacts_are_warned_of(wires, expected):
    warnings = solve(WireModel(wires, CENTRE), ONE_METRE_HZ).warnings
    assert [warning.partition(":")[0].partition(" (")[0] for warning in warnings] == expected


def test_an_end_just_above_the_ground_is_warned_of():
    (warning,) = solve(dipole(0.47, 0.0005, height_m=0.236), ONE_METRE_HZ, ground=True).warnings
    assert warning.startswith("Wire nearly meets the ground")


def test_a_repeated_wire_changes_nothing():
    assert impedance([ROD, ROD], [Feed(1, 0.5)]) == pytest.approx(impedance([ROD], CENTRE), abs=1)


@pytest.mark.parametrize(
    ("attempt", "message", "argument"),
    [
        (lambda: impedance([ROD], [Feed(0, 0)]), r"very end of wire 1 \(index 0\)", "at"),
        (lambda: impedance([ROD], CENTRE * 2), "Two feeds", "feeds"),
        (lambda: impedance([ROD, ROD], [*CENTRE, Feed(1, 0.5)]), "same place", "wires"),
        (lambda: impedance([ROD], [Feed(0, 0.5, 0)]), "no feed", "wires"),
        (lambda: impedance([ROD], [Feed(1, 0.5)]), "count from 0", "feeds"),
        (lambda: impedance([ROD], Feed(0, 0.5)), "list of Feed", "feeds"),
        (lambda: impedance([ROD], CENTRE, ground=Earth(13, 0.005)), "lies under it", "height_m"),
        (lambda: impedance(dipole(0.5, 1e-3, horizontal=True), ground=True), "along its side", "height_m"),
        (lambda: impedance(dipole(900, 1e-3, segments=5)), "Too big for memory", "segments"),
        (
            lambda: impedance(dipole(0.5, 1e-3), loads=[DistributedLoad(0, capacitance_f_per_m=1)]),
            "one cap",
            "segments",
        ),
        (lambda: Feed(0, 1.5), "from 0 to 1", "at"),
        (lambda: Feed(-1, 0.5), "at least 0", "wire"),
        (lambda: Load(0, 0.5), "empty", "loads"),
        (lambda: Load(0, 0.5, capacitance_f=0), "above 0", "capacitance_f"),
        (lambda: DistributedLoad(0, 0.6, 0.4, resistance_ohm_per_m=1), "above start", "end"),
        (lambda: TransmissionLine(0, 0.5, 1, 0.5, 50, to_admittance_s=-1), "real part", "to_admittance_s"),
        (lambda: Earth(0.005, 13), "at least 1", "relative_permittivity"),
        (lambda: Earth(13, 0.005, radials=16), "True or False", "radials"),
    ],
)
def test_a_bad_model_is_refused_by_name(attempt, message, argument):
    with pytest.raises(HandbookError, match=message) as raised:
        attempt()
    assert raised.value.argument == argument

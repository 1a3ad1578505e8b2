"""The moment method against textbook results and conservation laws, and what it refuses."""

import math

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.solvers.moment_method import Wire, collinear_array, dipole, solve, yagi

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ONE_METRE_HZ = 299_792_458.0
DIPOLE = dipole(0.47, 0.003)
SKEW = [
    Wire((0, -0.15, 0.3), (0.15, 0.15, 0.63), 0.002, feed_v=1),
    Wire((0.3, 0, 0.15), (0.12, -0.24, 0.5), 0.003, feed_v=0.5j, feed_at=0.3),
]


def one_arch(x_m=0.0, feed_v=1):
    """Two segments carry a single sine arch: the current that the induced-EMF method assumes."""
    half_m = 0.25 - 1e-9
    return Wire((x_m, 0, -half_m), (x_m, 0, half_m), 1e-6, feed_v=feed_v, segments=2)


def test_one_arch_gives_the_induced_emf_impedance():
    solution = solve([one_arch()], ONE_METRE_HZ)
    assert solution.impedances_ohm[0] == pytest.approx(73.1 + 42.5j, abs=0.1)
    assert solution.gain_dbi(0) == pytest.approx(2.15, abs=0.005)


def test_two_arches_half_a_wave_apart_have_the_textbook_mutual_impedance():
    even, odd = (solve([one_arch(), one_arch(0.5, sign)], ONE_METRE_HZ).impedances_ohm[0] for sign in (1, -1))
    assert (even - odd) / 2 == pytest.approx(-12.5 - 29.9j, abs=0.1)


def test_a_short_dipole_is_hertzian():
    solution = solve(dipole(0.01, 1e-6), ONE_METRE_HZ)
    assert solution.gain_dbi(np.array([0, 60])) == pytest.approx(10 * np.log10([1.5, 0.375]), abs=0.01)
    x = 2 * math.pi * 0.2
    by_hand = 376.73 * abs(1 + 1 / (1j * x) - 1 / x**2) / abs(1 + 1 / (1j * x))
    assert solution.field((0.2, 0, 0)).wave_impedance_ohm == pytest.approx(by_hand, rel=0.002)


@pytest.mark.parametrize("ground", [False, True])
def test_all_the_power_crosses_any_sphere(ground):
    solution = solve(SKEW, ONE_METRE_HZ, 7, ground=ground)
    sines, shares = np.polynomial.legendre.leggauss(40)
    if ground:
        sines, shares = (sines + 1) / 2, shares / 2
    up, around = np.meshgrid(np.arcsin(sines), np.arange(48) * math.tau / 48)
    outward = np.stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)], axis=-1)
    flow = (solution.field(1.2 * outward).power_flow_w_per_m2 * outward).sum(axis=-1)
    assert math.tau * 1.2**2 * flow.mean(axis=0) @ shares == pytest.approx(7, rel=0.002)
    gain = 10 ** (solution.gain_dbi(np.degrees(up), np.degrees(around)) / 10)
    assert gain.mean(axis=0) @ shares / 2 == pytest.approx(1, rel=0.002)


def test_perfect_ground_has_no_field_along_it():
    field = solve(SKEW, ONE_METRE_HZ, ground=True).field([(0.1, 0.2, 0), (-3, 1, 0)])
    assert np.abs(field.e_v_per_m[:, :2]).max() < 1e-9 < 0.1 < np.abs(field.e_v_per_m[:, 2]).min()
    assert np.abs(field.h_a_per_m[:, 2]).max() < 1e-12


def test_the_order_of_the_wires_does_not_matter():
    forwards, backwards = (solve(wires, ONE_METRE_HZ, ground=True) for wires in (SKEW, SKEW[::-1]))
    assert forwards.impedances_ohm == pytest.approx(backwards.impedances_ohm[::-1], rel=1e-4)


def test_the_feed_current_carries_the_power():
    solution = solve(DIPOLE, ONE_METRE_HZ, 50)
    (current_a,) = solution.currents_a
    assert abs(current_a[len(current_a) // 2]) ** 2 * solution.impedances_ohm[0].real == pytest.approx(50)
    assert current_a[0] == current_a[-1] == 0


def test_a_phase_step_tilts_the_beam_down():
    wires = collinear_array(8, 0.47, 0.75, 0.003, phase_step_deg=360 * 0.75 * math.sin(math.radians(6)))
    elevations_deg = np.linspace(-20, 20, 401)
    beam_deg = elevations_deg[solve(wires, ONE_METRE_HZ).gain_dbi(elevations_deg).argmax()]
    assert beam_deg == pytest.approx(-6, abs=0.3)


def test_on_the_axis_and_inside_the_wire():
    solution = solve(DIPOLE, ONE_METRE_HZ)
    on_axis, beside = solution.field((0, 0, 1)), solution.field((1e-4, 0, 1))
    assert on_axis.strength_v_per_m == pytest.approx(beside.strength_v_per_m, rel=1e-4)
    assert on_axis.wave_impedance_ohm == math.inf
    assert solution.gain_dbi(90) == -120
    assert not solution.field([(0, 0, 0), (0.002, 0, 0.1)]).strength_v_per_m.any()


def test_a_large_grid_keeps_its_shape_and_reports_progress():
    solving, mapping = [], []
    solution = solve(SKEW, ONE_METRE_HZ, progress=lambda *step: solving.append(step))
    grid = np.random.default_rng(1).uniform(1, 2, (50, 80, 3))
    strengths = solution.field(grid, lambda *step: mapping.append(step)).strength_v_per_m
    last = solution.field(grid[-1, -1]).strength_v_per_m
    assert strengths.shape == (50, 80) and type(last) is float and strengths[-1, -1] == pytest.approx(last)
    assert solving == [(1, 1)]
    assert len(mapping) > 2 and mapping == [(done + 1, len(mapping)) for done in range(len(mapping))]


@pytest.mark.parametrize(
    ("wires", "expected"),
    [
        (dipole(0.47, 0.0099), []),
        (dipole(0.47, 0.0101), ["Thick wire"]),
        (dipole(0.1, 0.003), ["Thick wire"]),
        (dipole(0.47, 0.003, segments=5), []),
        (dipole(0.47, 0.003, segments=4), ["Coarse segments"]),
    ],
)
def test_doubtful_wires_are_warned_of_by_name(wires, expected):
    assert [warning.partition(":")[0] for warning in solve(wires, ONE_METRE_HZ).warnings] == expected


@pytest.mark.parametrize(
    ("wires", "options", "message", "argument"),
    [
        (dipole(0.47, 0.031), {}, "too thick for the thin-wire model", "radius_m"),
        (dipole(0.47, 0.003, segments=80), {}, "too thick for its segments", "radius_m"),
        (dipole(1.5, 0.003, segments=5), {}, "too coarse.*15 or more", "segments"),
        (dipole(200, 0.001), {}, "Too big for memory: 8000 segments", "segments"),
        (DIPOLE, {"frequency_hz": 900}, "in hertz", "frequency_hz"),
        (DIPOLE, {"frequency_hz": math.nan}, "finite", "frequency_hz"),
        (DIPOLE, {"power_w": -1}, "above 0", "power_w"),
        (DIPOLE, {"ground": True}, "touches the ground", "height_m"),
        (
            DIPOLE + dipole(0.47, 0.003, horizontal=True),
            {},
            r"Wires 1 and 2 \(indices 0 and 1\) touch",
            "wires",
        ),
        (collinear_array(2, 0.47, 0.4, 0.003), {}, r"Wires 1 and 2 \(indices 0 and 1\) touch", "wires"),
        (yagi([0.5, 0.47, 0.4], [-0.2, 0, 0.005], 0.003), {}, r"2 and 3 \(indices 1 and 2\)", "wires"),
        ([Wire((0, 0, 0), (0, 0, 1), 0.003)], {}, "no feed", "wires"),
        ([], {}, "no feed", "wires"),
        (DIPOLE[0], {}, "list of Wire", "wires"),
    ],
)
def test_what_the_model_cannot_describe_is_refused_by_name(wires, options, message, argument):
    with pytest.raises(HandbookError, match=message) as raised:
        solve(wires, **{"frequency_hz": ONE_METRE_HZ} | options)
    assert raised.value.argument == argument


@pytest.mark.parametrize(
    ("attempt", "argument"),
    [
        (lambda: Wire((0, 0), (0, 0, 1), 0.001), "start_m"),
        (lambda: Wire((0, 0, 1), (0, 0, 1), 0.001), "end_m"),
        (lambda: Wire((0, 0, 0), (0, 0, 1), 0), "radius_m"),
        (lambda: Wire((0, 0, 0), (0, 0, 1), 0.001, feed_v="1 V"), "feed_v"),
        (lambda: Wire((0, 0, 0), (0, 0, 1), 0.001, feed_at=1), "feed_at"),
        (lambda: dipole(1, 0.001, segments=2.5), "segments"),
        (lambda: yagi([0.5, 0.47], [0], 0.001), "positions_m"),
        (lambda: yagi([0.5, 0.47], [0, 0.2], 0.001, driven=2), "driven"),
        (lambda: collinear_array(0, 0.47, 0.75, 0.001), "count"),
        (lambda: solve(DIPOLE, ONE_METRE_HZ).field((1, 2)), "points_m"),
        (lambda: solve(SKEW, ONE_METRE_HZ, ground=True).field((1, 0, -1)), "points_m"),
        (lambda: solve(SKEW, ONE_METRE_HZ, ground=True).gain_dbi(-1), "elevation_deg"),
    ],
)
def test_bad_input_names_its_argument(attempt, argument):
    with pytest.raises(HandbookError) as raised:
        attempt()
    assert raised.value.argument == argument

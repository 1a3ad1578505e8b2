"""Helpers that take an array where they take a number."""

import numpy as np
import pytest

from handbook_core import HandbookError, f1191
from handbook_core.basics import convert, format_quantity
from handbook_core.companions import exposure, k52
from handbook_core.solvers import fdtd, moment_method


@pytest.mark.parametrize(
    ("values", "units", "expected"),
    [
        ([[1, 10], [100, 0.001]], ("W", "dBm"), [[30, 40], [50, 0]]),
        ((0, 30, -np.inf, 4000), ("dBm", "W"), [0.001, 1, 0, np.inf]),
        (np.array([120, np.nan], np.float32), ("dBuV/m", "V/m"), [1, np.nan]),
        ([-43], ("dBW", "dBm"), [-13]),
        ([5], ("dBuV/m", "dB(µV/m)"), [5]),
        ([], ("W", "dBm"), []),
    ],
)
def test_convert(values, units, expected):
    np.testing.assert_allclose(convert(values, *units), np.array(expected, float), atol=1e-12, strict=True)


def test_an_array_lands_on_a_tables_edges_exactly():
    kilohertz = np.arange(1, 300_000)
    assert (convert(kilohertz / 1000, "MHz", "Hz") == 1000 * kilohertz).all()
    assert convert([4, 0, -250, 0.7], "nW", "W").tolist() == [4e-9, 0, -250e-9, 0.7e-9]


def test_a_missing_limit_stays_missing():
    assert convert(np.ma.MaskedArray([1, 0], [False, True]), "W", "dBm").tolist() == [30, None]


@pytest.mark.parametrize(
    ("values", "unit", "message"),
    [([1, 0], "dBm", "0 W has no value in dBm"), ([1], "Hz", "not a unit"), (["1"], "dBm", "real number")],
)
def test_convert_refuses(values, unit, message):
    with pytest.raises(HandbookError, match=message):
        convert(values, "W", unit)


def test_formulas():
    assert f1191.category_a_level(np.array([1, 1e4])) == pytest.approx([-13, 0])
    # ICNIRP 1998: 2 W/m² at 100 MHz, and f/200 at 900 MHz.
    allowed = exposure.allowed_power_density("icnirp-1998-public", [100e6, 900e6], [[1], [0.5]])
    np.testing.assert_allclose(allowed, [[2, 4.5], [4, 9]])
    assert k52.is_inherently_compliant([2, 2.1]).tolist() == [True, False]
    assert k52.is_inherently_compliant([1, 3], 0.1).tolist() == [True, True]
    assert moment_method.phase_step_for_tilt([0, 30], 0.5, 299_792_458) == pytest.approx([0, 90])
    assert fdtd.wavelength_in(fdtd.Material(4, 0), [299_792_458, 2 * 299_792_458]) == pytest.approx(
        [0.5, 0.25]
    )


def test_small_spheres_absorb_in_proportion_to_their_volume():
    # Rayleigh: C = 4π·k·a³·Im((ε − 1)/(ε + 2)).
    material, radius_m = fdtd.Material(4, 0.05), np.array([1e-4, 2e-4])
    permittivity = 4 + 0.05j / (2 * np.pi * 900e6 * 8.8541878e-12)
    area_m2 = (
        8 * np.pi**2 * 900e6 / 299_792_458 * radius_m**3 * ((permittivity - 1) / (permittivity + 2)).imag
    )
    assert fdtd.mie_absorption_cross_section(900e6, radius_m, material) / area_m2 == pytest.approx(
        1, rel=1e-3
    )
    power_w = fdtd.mie_absorbed_power(900e6, radius_m, material, fdtd.PlaneWave((0, 0, 1)))
    assert power_w * 120 * np.pi / area_m2 == pytest.approx(1, rel=1e-3)


def test_format_quantity():
    assert format_quantity([[9e3, 2.4e9]], "Hz").tolist() == [["9 kHz", "2.4 GHz"]]
    assert format_quantity(np.ma.MaskedArray([-13, 0], [False, True]), "dBm").tolist() == ["−13 dBm", "—"]
    assert format_quantity(np.int64(5000), "W") == "5 kW"

"""The dielectric properties of body tissues, for SAR calculations."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import Values, one_of, unwrap, within
from handbook_core.basics.citations import Citation, Sourcing, cites
from handbook_core.basics.constants import VACUUM_PERMITTIVITY_F_PER_M
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import format_quantity

__all__ = [
    "conductivity",
    "density",
    "head_liquid_table",
    "relative_permittivity",
    "tissue_names",
    "tissue_table",
]

GABRIEL = Citation("Gabriel, Lau and Gabriel (1996)", "four-term Cole-Cole model", Sourcing.SECONDARY)
HEAD_LIQUID = Citation("IEEE 1528", "head liquid", Sourcing.SECONDARY)
DENSITIES = Citation("IT'IS tissue database", "density", Sourcing.SECONDARY)

_LOWEST_HZ, _HIGHEST_HZ = 10.0, 100e9
_TABULATED_HZ = (900e6, 1800e6, 2450e6)


class _Tissue(NamedTuple):
    label: str
    density_kg_per_m3: float
    high_frequency_permittivity: float
    ionic_s_per_m: float
    relaxations: tuple[tuple[float, float, float], ...]
    """Δε, τ in s, and α."""


TISSUES = {
    "muscle": _Tissue(
        "Muscle",
        1090,
        4,
        0.2,
        ((50, 7.234e-12, 0.1), (7000, 353.678e-9, 0.1), (1.2e6, 318.31e-6, 0.1), (2.5e7, 2.274e-3, 0)),
    ),
    "dry-skin": _Tissue("Dry skin", 1109, 4, 0.0002, ((32, 7.234e-12, 0), (1100, 32.481e-9, 0.2))),
    "fat": _Tissue(
        "Fat, not infiltrated",
        911,
        2.5,
        0.01,
        ((3, 7.958e-12, 0.2), (15, 15.915e-9, 0.1), (3.3e4, 159.155e-6, 0.05), (1e7, 7.958e-3, 0.01)),
    ),
    "infiltrated-fat": _Tissue(
        "Fat, average infiltrated",
        911,
        2.5,
        0.035,
        ((9, 7.958e-12, 0.2), (35, 15.915e-9, 0.1), (3.3e4, 159.155e-6, 0.05), (1e7, 15.915e-3, 0.01)),
    ),
}

HEAD_LIQUID_KG_PER_M3 = 1000.0
# Relative permittivity, S/m, and how well each row is known.
HEAD_LIQUIDS = {
    900e6: (41.5, 0.97, Sourcing.SECONDARY),
    1800e6: (40.0, 1.40, Sourcing.UNCHECKED),
    2450e6: (39.2, 1.80, Sourcing.UNCHECKED),
}


@cites(GABRIEL)
def tissue_names() -> list[str]:
    """The names of the tissues that this module has data for.

    The dielectric properties of the two kinds of fat differ by a factor of about two.

    Returns
    -------
    list of str
        The names that a ``tissue`` argument takes.
    """
    return list(TISSUES)


@cites(GABRIEL)
def relative_permittivity(tissue: str, frequency_hz: Values) -> Values:
    """A tissue's relative permittivity, from the Cole-Cole model.

    It is the real part of ε = ε∞ + Σ Δε / (1 + (jωτ)^(1−α)) + σᵢ / (jωε₀).

    Parameters
    ----------
    tissue : str
        ``"muscle"``, ``"dry-skin"``, ``"fat"`` or ``"infiltrated-fat"``.
    frequency_hz : float or array
        The frequency in Hz, from 10 Hz to 100 GHz.

    Returns
    -------
    float or array
        The permittivity, relative to that of a vacuum.

    Examples
    --------
    >>> round(relative_permittivity("muscle", 900e6), 2)
    55.03
    """
    return unwrap(_cole_cole(tissue, frequency_hz).real)


@cites(GABRIEL)
def conductivity(tissue: str, frequency_hz: Values) -> Values:
    """A tissue's conductivity in S/m: σ = −ωε₀ Im ε, with the same model of ε as `relative_permittivity`.

    Parameters
    ----------
    tissue : str
        ``"muscle"``, ``"dry-skin"``, ``"fat"`` or ``"infiltrated-fat"``.
    frequency_hz : float or array
        The frequency in Hz, from 10 Hz to 100 GHz.

    Returns
    -------
    float or array
        The conductivity, in S/m.

    Examples
    --------
    >>> round(conductivity("muscle", 900e6), 3)
    0.943
    """
    loss = -_cole_cole(tissue, frequency_hz).imag
    return unwrap(loss * 2 * math.pi * np.asarray(frequency_hz) * VACUUM_PERMITTIVITY_F_PER_M)


@cites(DENSITIES)
def density(tissue: str) -> float:
    """A tissue's mass density. It is the same for both kinds of fat.

    Parameters
    ----------
    tissue : str
        ``"muscle"``, ``"dry-skin"``, ``"fat"`` or ``"infiltrated-fat"``.

    Returns
    -------
    float
        The density, in kg/m³.
    """
    return float(TISSUES[one_of("tissue", tissue, TISSUES)].density_kg_per_m3)


@cites(GABRIEL, DENSITIES)
def tissue_table() -> Table:
    """Each tissue's relative permittivity, conductivity and density at three common frequencies.

    Returns
    -------
    Table
        A row for each tissue, at 900, 1800 and 2450 MHz.
    """
    rows: list[list[str | float]] = [
        [
            tissue.label,
            *(f"{relative_permittivity(name, hz):.2f}, {conductivity(name, hz):.3f}" for hz in _TABULATED_HZ),
            density(name),
        ]
        for name, tissue in TISSUES.items()
    ]
    frequencies = [format_quantity(hz, "Hz") for hz in _TABULATED_HZ]
    columns = [
        "Tissue",
        *(Column(name, f"εᵣ, σ at {name}") for name in frequencies),
        Column("kg/m³ (IT'IS)", "Density, kg/m³"),
    ]
    return Table("Relative permittivity and conductivity in S/m", columns, rows, GABRIEL)


@cites(HEAD_LIQUID)
def head_liquid_table() -> Table:
    """The properties of the liquid that fills the phantom (the model of a head) in a SAR test.

    Returns
    -------
    Table
        A row for each frequency, with the permittivity, conductivity and density.
    """
    rows: list[list[str | float]] = [
        [format_quantity(hz, "Hz"), permittivity, s_per_m, HEAD_LIQUID_KG_PER_M3, str(sourcing)]
        for hz, (permittivity, s_per_m, sourcing) in HEAD_LIQUIDS.items()
    ]
    columns = [
        "Frequency",
        "Relative permittivity",
        Column("S/m", "Conductivity, S/m"),
        Column("kg/m³", "Density, kg/m³"),
        Column("Sourcing", "Origin of the values"),
    ]
    return Table("The head liquid of SAR tests", columns, rows, HEAD_LIQUID)


def _cole_cole(name: str, frequency_hz: object) -> NDArray[np.complex128]:
    tissue = TISSUES[one_of("tissue", name, TISSUES)]
    j_omega = 2j * math.pi * within("frequency_hz", frequency_hz, _LOWEST_HZ, _HIGHEST_HZ, "Hz")
    relaxing = sum(step / (1 + (j_omega * tau) ** (1 - alpha)) for step, tau, alpha in tissue.relaxations)
    ionic = tissue.ionic_s_per_m / (j_omega * VACUUM_PERMITTIVITY_F_PER_M)
    return np.asarray(tissue.high_frequency_permittivity + relaxing + ionic)

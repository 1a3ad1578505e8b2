"""What the body absorbs: SA, and the three ways to SAR."""

import math
from dataclasses import dataclass

from handbook_core.basics.checks import Values, non_negative, positive, single, unwrap
from handbook_core.basics.citations import K61, Citation, cites

SPECIFIC_ABSORPTION = Citation(K61, "§ 3.4")
SAR = Citation(K61, "§ 3.5")


@cites(SPECIFIC_ABSORPTION)
def specific_absorption(energy_j_per_m3: Values, density_kg_per_m3: Values) -> Values:
    """The specific absorption (SA), the energy absorbed per kilogram: SA = (dW/dV) / ρ.

    Parameters
    ----------
    energy_j_per_m3 : float or array
        The energy absorbed in each unit of volume, in J/m³, 0 or more.
    density_kg_per_m3 : float or array
        The tissue's density ρ, in kg/m³, above 0.

    Returns
    -------
    float or array
        SA, in J/kg.

    Examples
    --------
    >>> specific_absorption(energy_j_per_m3=2000, density_kg_per_m3=1000)
    2.0
    """
    energy = non_negative("energy_j_per_m3", energy_j_per_m3)
    return unwrap(energy / positive("density_kg_per_m3", density_kg_per_m3))


@cites(SAR)
def sar_from_field(field_v_per_m: Values, conductivity_s_per_m: Values, density_kg_per_m3: Values) -> Values:
    """The specific absorption rate (SAR) from the electric field in a tissue: σ·E² / ρ.

    Parameters
    ----------
    field_v_per_m : float or array
        The rms field E *inside* the tissue, in V/m, 0 or more.
    conductivity_s_per_m : float or array
        The tissue's conductivity σ, in S/m, 0 or more.
    density_kg_per_m3 : float or array
        The tissue's density ρ, in kg/m³, above 0.

    Returns
    -------
    float or array
        SAR, in W/kg.

    Examples
    --------
    >>> sar_from_field(40, conductivity_s_per_m=1, density_kg_per_m3=1000)
    1.6
    """
    conductivity = non_negative("conductivity_s_per_m", conductivity_s_per_m)
    heating = conductivity * non_negative("field_v_per_m", field_v_per_m) ** 2
    return unwrap(heating / positive("density_kg_per_m3", density_kg_per_m3))


@cites(SAR)
def sar_from_heating(warming_k_per_s: Values, heat_capacity_j_per_kg_k: Values) -> Values:
    """The specific absorption rate (SAR) from the rate at which a tissue's temperature rises: c·dT/dt.

    Parameters
    ----------
    warming_k_per_s : float or array
        The initial rate of temperature rise dT/dt, before any heat has flowed away, in K/s, 0 or more.
    heat_capacity_j_per_kg_k : float or array
        The tissue's specific heat capacity c, in J/(kg·K), above 0.

    Returns
    -------
    float or array
        SAR, in W/kg.

    Examples
    --------
    >>> sar_from_heating(warming_k_per_s=0.001, heat_capacity_j_per_kg_k=3500)
    3.5
    """
    capacity = positive("heat_capacity_j_per_kg_k", heat_capacity_j_per_kg_k)
    return unwrap(capacity * non_negative("warming_k_per_s", warming_k_per_s))


@cites(SAR)
def sar_from_current(
    current_a_per_m2: Values, conductivity_s_per_m: Values, density_kg_per_m3: Values
) -> Values:
    """The specific absorption rate (SAR) from the current density in a tissue: J² / (ρ·σ).

    Parameters
    ----------
    current_a_per_m2 : float or array
        The rms current density J in the tissue, in A/m², 0 or more.
    conductivity_s_per_m : float or array
        The tissue's conductivity σ, in S/m, above 0.
    density_kg_per_m3 : float or array
        The tissue's density ρ, in kg/m³, above 0.

    Returns
    -------
    float or array
        SAR, in W/kg.

    Examples
    --------
    >>> sar_from_current(40, conductivity_s_per_m=1, density_kg_per_m3=1000)
    1.6
    """
    conductivity = positive("conductivity_s_per_m", conductivity_s_per_m)
    heating = non_negative("current_a_per_m2", current_a_per_m2) ** 2 / conductivity
    return unwrap(heating / positive("density_kg_per_m3", density_kg_per_m3))


@cites(SPECIFIC_ABSORPTION, SAR)
@dataclass(frozen=True)
class Tissue:
    """A piece of tissue with a known specific absorption rate (SAR).

    It gives the field, the current density, the temperature rise and the absorbed energy for that SAR.

    Attributes
    ----------
    sar_w_per_kg : float
        Its SAR in W/kg, 0 or more.
    conductivity_s_per_m : float
        The tissue's conductivity σ, in S/m, above 0.
    density_kg_per_m3 : float
        The tissue's density ρ, in kg/m³, above 0.

    Examples
    --------
    >>> tissue = Tissue(1.6, conductivity_s_per_m=1, density_kg_per_m3=1000)
    >>> tissue.field_v_per_m
    40.0
    """

    sar_w_per_kg: float
    conductivity_s_per_m: float
    density_kg_per_m3: float

    def __post_init__(self) -> None:
        single("sar_w_per_kg", non_negative("sar_w_per_kg", self.sar_w_per_kg))
        for name in ("conductivity_s_per_m", "density_kg_per_m3"):
            single(name, positive(name, getattr(self, name)))

    @property
    def field_v_per_m(self) -> float:
        """The rms electric field inside the tissue, in V/m: E = √(SAR·ρ/σ)."""
        return math.sqrt(self.sar_w_per_kg * self.density_kg_per_m3 / self.conductivity_s_per_m)

    @property
    def current_a_per_m2(self) -> float:
        """The rms current density, in A/m²: J = σ·E."""
        return self.conductivity_s_per_m * self.field_v_per_m

    def warming_k_per_s(self, heat_capacity_j_per_kg_k: Values) -> Values:
        """The initial rate of temperature rise, before any heat has flowed away: dT/dt = SAR / c.

        Parameters
        ----------
        heat_capacity_j_per_kg_k : float or array
            The tissue's specific heat capacity c, in J/(kg·K), above 0.

        Returns
        -------
        float or array
            The rate of warming, in K/s.
        """
        return unwrap(self.sar_w_per_kg / positive("heat_capacity_j_per_kg_k", heat_capacity_j_per_kg_k))

    def absorbed_in(self, duration_s: Values) -> Values:
        """The specific absorption over a time: SA = SAR × t.

        Parameters
        ----------
        duration_s : float or array
            The time t in seconds, 0 or more.

        Returns
        -------
        float or array
            SA, in J/kg.
        """
        return unwrap(self.sar_w_per_kg * non_negative("duration_s", duration_s))

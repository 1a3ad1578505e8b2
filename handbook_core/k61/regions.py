"""The four regions around an antenna, and what to measure in each."""

from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, Values, non_negative, one_of, positive, single, unwrap
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Table
from handbook_core.k61.scope import in_scope, wavelength

if TYPE_CHECKING:
    from handbook_core.companions.exposure import LimitSet

REGIONS = Citation(K61, "§ 6.3, Table 1")
WHAT_TO_MEASURE = Citation(K61, "§ 7.6")
TRANSITION_WAVELENGTHS = 3


@cites(REGIONS)
class FieldRegion(StrEnum):
    """The four field regions, in order of increasing distance from the antenna."""

    REACTIVE = "reactive near field"
    TRANSITION = "reactive-radiating near field"
    RADIATING = "radiating near field"
    FAR = "far field"

    @property
    def is_reactive(self) -> bool:
        """Whether the reactive field is significant here, so that H cannot be calculated from E."""
        return self in (FieldRegion.REACTIVE, FieldRegion.TRANSITION)


class RegionProperties(NamedTuple):
    inner_edge: str
    outer_edge: str
    power_density: str
    perpendicular: str
    impedance: str


_FAR_EDGE = f"max({TRANSITION_WAVELENGTHS}λ, 2D²/λ)"
_BOUNDED, _PLANE = "≤ |E||H|", "≤ |E||H| = |E|²/Z₀ = Z₀|H|²"
PROPERTIES = {
    FieldRegion.REACTIVE: RegionProperties("0", "λ", _BOUNDED, "no", "≠ Z₀"),
    FieldRegion.TRANSITION: RegionProperties("λ", f"{TRANSITION_WAVELENGTHS}λ", _BOUNDED, "no", "≠ Z₀"),
    FieldRegion.RADIATING: RegionProperties(
        f"{TRANSITION_WAVELENGTHS}λ", _FAR_EDGE, _PLANE, "locally", "≈ Z₀"
    ),
    FieldRegion.FAR: RegionProperties(_FAR_EDGE, "∞", _PLANE, "yes", "= Z₀"),
}


@cites(Citation(K61, "§ 6.3.4"), REGIONS)
def far_field_distance(frequency_hz: Values, antenna_size_m: Values) -> Values:
    """The distance at which the far field starts: the greater of 3λ and 2D²/λ.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> round(far_field_distance(900e6, antenna_size_m=2), 1)
    24.0
    """
    length = np.asarray(wavelength(frequency_hz))
    aperture = 2 * positive("antenna_size_m", antenna_size_m) ** 2 / length
    return unwrap(np.maximum(TRANSITION_WAVELENGTHS * length, aperture))


@cites(REGIONS)
def region_boundaries(frequency_hz: Values, antenna_size_m: Values) -> tuple[Values, Values, Values]:
    """The outer edges of the three near-field regions.

    Parameters
    ----------
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    tuple
        λ, 3λ and the far-field distance, in metres. The last two are equal for a small antenna, which has no
        radiating near field.

    Examples
    --------
    >>> [round(edge, 2) for edge in region_boundaries(900e6, 2)]
    [0.33, 1.0, 24.02]
    """
    far = far_field_distance(frequency_hz, antenna_size_m)
    length = np.asarray(wavelength(frequency_hz)) * np.ones(np.shape(far))
    return unwrap(length), unwrap(TRANSITION_WAVELENGTHS * length), far


@cites(REGIONS)
def field_region(distance_m: float, frequency_hz: float, antenna_size_m: float) -> FieldRegion:
    """The field region of one place.

    A place exactly on a boundary belongs to the region nearer to the antenna, where the requirements on a
    measurement are stricter.

    Parameters
    ----------
    distance_m : float
        The distance from the antenna, in metres, 0 or more.
    frequency_hz : float
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    FieldRegion
        The region that the place lies in.

    Examples
    --------
    >>> field_region(5, 900e6, antenna_size_m=2).value
    'radiating near field'
    """
    index = field_region_indices(distance_m, frequency_hz, antenna_size_m)
    if index.ndim:
        raise HandbookError("field_region takes single numbers; use field_region_indices for arrays.")
    return list(FieldRegion)[int(index)]


@cites(REGIONS)
def field_region_indices(
    distance_m: float | FloatArray, frequency_hz: float | FloatArray, antenna_size_m: float | FloatArray
) -> NDArray[np.int8]:
    """The field regions of many places, as an array of indices.

    Parameters
    ----------
    distance_m : float or array
        The distance from the antenna, in metres, 0 or more.
    frequency_hz : float or array
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_size_m : float or array
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    array
        Indices into ``list(FieldRegion)``.

    Examples
    --------
    >>> field_region_indices([0.1, 0.5, 5, 50], 900e6, 2).tolist()
    [0, 1, 2, 3]
    """
    distance = non_negative("distance_m", distance_m)
    passed = [distance > edge for edge in region_boundaries(frequency_hz, antenna_size_m)]
    return np.asarray(np.sum(passed, axis=0, dtype=np.int8))


@cites(REGIONS)
def innermost_region(distance_m: float, band_hz: tuple[float, float], antenna_size_m: float) -> FieldRegion:
    """The field region of one place for a band of frequencies: the region nearest to the antenna.

    The reactive near field is largest at the lowest frequency of the band, and the radiating near field is
    largest at the highest frequency. The function therefore checks both frequencies.

    Parameters
    ----------
    distance_m : float
        The distance from the antenna, in metres, 0 or more.
    band_hz : tuple of float
        The lowest and the highest frequency in Hz, each from 9 kHz to 300 GHz.
    antenna_size_m : float
        The antenna's largest dimension D, in metres, above 0.

    Returns
    -------
    FieldRegion
        Of the regions at the lowest and the highest frequency, the one that is nearer to the antenna.

    Examples
    --------
    >>> innermost_region(20, (800e6, 3e9), antenna_size_m=1.3).value
    'radiating near field'
    """
    edges_hz = in_scope(band_hz, "band_hz")
    if edges_hz.shape != (2,):
        raise HandbookError(f"band_hz is {band_hz}; give the lowest and the highest frequency.", "band_hz")
    regions = (field_region(distance_m, edge_hz, antenna_size_m) for edge_hz in edges_hz)
    return min(regions, key=list(FieldRegion).index)


@cites(Citation(K61, "§ 6.2"), WHAT_TO_MEASURE)
def fields_to_measure(
    region: FieldRegion | str, impedance_ohm: float | None = None, limits: "LimitSet | None" = None
) -> tuple[str, ...]:
    """Which fields a survey must measure in a field region: electric (E), magnetic (H) or both.

    In the reactive-radiating near field, one is enough if the ratio E/H is known. Measure E if the ratio is
    above 120π Ω (377 Ω), and H if it is below. Then calculate the other field from the ratio, and compare it
    with its own limit too. This is needed because § 7.6 requires a conservative result, and the ratio of the
    two limits is not always 120π Ω. For example, it is only 119 Ω for the ICNIRP 1998 public limits at 1 MHz.

    Parameters
    ----------
    region : FieldRegion or str
        The field region, as a `FieldRegion` or its string value.
    impedance_ohm : float, optional
        The ratio E/H in ohms, above 0, if it is known.
    limits : LimitSet, optional
        A limit set. It may require more than K.61 does: ICNIRP 2020 requires both fields everywhere except in
        the far field.

    Returns
    -------
    tuple of str
        ``"E"``, ``"H"`` or both.

    Examples
    --------
    >>> fields_to_measure(FieldRegion.TRANSITION)
    ('E', 'H')
    >>> fields_to_measure(FieldRegion.TRANSITION, impedance_ohm=200)
    ('H',)
    """
    place = FieldRegion(one_of("region", region, FieldRegion))
    known = (
        None if impedance_ohm is None else single("impedance_ohm", positive("impedance_ohm", impedance_ohm))
    )
    if limits and limits.one_field_needs_far_field and place is not FieldRegion.FAR:
        return ("E", "H")
    if not place.is_reactive:
        return ("E",)
    if place is FieldRegion.REACTIVE or known is None:
        return ("E", "H")
    return ("H",) if known < FREE_SPACE_IMPEDANCE_OHM else ("E",)


@cites(Citation(K61, "§ 7.1.1.3"), REGIONS)
def power_density_from_electric(electric_v_per_m: Values) -> Values:
    """The power density from the electric field: S = E²/Z₀. It is valid at more than 3λ from the antenna.

    Parameters
    ----------
    electric_v_per_m : float or array
        The rms electric field in V/m, 0 or more.

    Returns
    -------
    float or array
        The power density, in W/m².

    Examples
    --------
    >>> round(power_density_from_electric(61.4), 2)
    10.0
    """
    return unwrap(non_negative("electric_v_per_m", electric_v_per_m) ** 2 / FREE_SPACE_IMPEDANCE_OHM)


@cites(Citation(K61, "§ 7.1.1.3"), REGIONS)
def power_density_from_magnetic(magnetic_a_per_m: Values) -> Values:
    """The power density from the magnetic field: S = Z₀·H². It is valid at more than 3λ from the antenna.

    Parameters
    ----------
    magnetic_a_per_m : float or array
        The rms magnetic field in A/m, 0 or more.

    Returns
    -------
    float or array
        The power density, in W/m².

    Examples
    --------
    >>> round(power_density_from_magnetic(0.163), 1)
    10.0
    """
    return unwrap(non_negative("magnetic_a_per_m", magnetic_a_per_m) ** 2 * FREE_SPACE_IMPEDANCE_OHM)


@cites(REGIONS)
def electric_from_power_density(power_density_w_per_m2: Values) -> Values:
    """The rms electric field of a plane wave from its power density: E = √(S·Z₀).

    Parameters
    ----------
    power_density_w_per_m2 : float or array
        The power density in W/m², 0 or more.

    Returns
    -------
    float or array
        The rms electric field, in V/m.

    Examples
    --------
    >>> round(electric_from_power_density(10), 1)
    61.4
    """
    density = non_negative("power_density_w_per_m2", power_density_w_per_m2)
    return unwrap(np.sqrt(density * FREE_SPACE_IMPEDANCE_OHM))


@cites(REGIONS)
def power_density_bound(electric_v_per_m: Values, magnetic_a_per_m: Values) -> Values:
    """The upper bound |E|·|H| on the power density, in W/m². It is valid in every field region.

    Parameters
    ----------
    electric_v_per_m : float or array
        The rms electric field in V/m, 0 or more.
    magnetic_a_per_m : float or array
        The rms magnetic field in A/m, 0 or more.

    Returns
    -------
    float or array
        The upper bound, in W/m².

    Examples
    --------
    >>> power_density_bound(20, 0.5)
    10.0
    """
    electric = non_negative("electric_v_per_m", electric_v_per_m)
    return unwrap(electric * non_negative("magnetic_a_per_m", magnetic_a_per_m))


@cites(REGIONS)
def field_regions_table() -> Table:
    """Table 1 of K.61: the properties of each field region, with the fields to measure there (§ 7.6).

    Returns
    -------
    Table
        Each region's edges, its properties and the fields to measure.
    """
    rows = [
        [region.capitalize(), *properties, " and ".join(fields_to_measure(region))]
        for region, properties in PROPERTIES.items()
    ]
    columns = ["Region", "From", "To", "Power density S", "E ⊥ H", "E/H", "Measure"]
    return Table("The field regions", columns, rows, REGIONS)

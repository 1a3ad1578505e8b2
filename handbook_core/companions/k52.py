"""The simple estimates of exposure in ITU-T K.52: exposure zones, a vertical pattern and a two-ray model.

K.61 gives the more accurate methods.
"""

import math
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, Values, non_negative, positive, single, unwrap, within
from handbook_core.basics.citations import K61, Citation, Sourcing, cites
from handbook_core.basics.errors import HandbookError

__all__ = [
    "Zone",
    "compliance_distance",
    "cylindrical_compliance_distance",
    "cylindrical_power_density",
    "is_inherently_compliant",
    "power_density",
    "reflection_factor",
    "two_ray_power_density",
    "vertical_pattern",
    "zone",
    "zone_indices",
]

ZONES = Citation("ITU-T K.52", "exposure zones", Sourcing.SECONDARY)
INHERENT_COMPLIANCE = Citation("ITU-T K.52", "inherently compliant sources", Sourcing.SECONDARY)
VERTICAL_PATTERN = Citation("ITU-T K.52", "directivity category 2", Sourcing.SECONDARY)
TWO_RAYS = Citation("ITU-T K.52", "two-ray model", Sourcing.UNCHECKED)
GROUND_FACTOR = Citation("FCC OET Bulletin 65", "far field with ground reflection", Sourcing.SECONDARY)
CYLINDER = Citation("FCC OET Bulletin 65", "cylindrical model", Sourcing.UNCHECKED)

TYPICAL_GROUND_REFLECTION = 0.6
INHERENTLY_COMPLIANT_EIRP_W = 2.0
INHERENTLY_COMPLIANT_MICROWAVE_W = 0.1
# (sin x / x)² is one half here.
_HALF_POWER_ARGUMENT = 1.392
_PEAK_OVER_AVERAGE = 2


@cites(ZONES, Citation(K61, "§ 5"))
class Zone(StrEnum):
    """The exposure zones, which say who may be in a place.

    Anyone may be in the compliance zone, only trained workers in the occupational zone, and nobody in the
    exceedance zone.
    """

    COMPLIANCE = "compliance"
    OCCUPATIONAL = "occupational"
    EXCEEDANCE = "exceedance"


@cites(ZONES)
def zone(public_ratio: float, occupational_ratio: float) -> Zone:
    """The exposure zone of one place, from its exposure ratios for the public and for workers.

    A ratio of exactly 1 complies.

    Parameters
    ----------
    public_ratio : float
        The exposure ratio calculated with the limits for the public, 0 or more.
    occupational_ratio : float
        The exposure ratio calculated with the limits for workers, 0 or more.

    Returns
    -------
    Zone
        The zone that the place lies in.

    Examples
    --------
    >>> zone(public_ratio=3, occupational_ratio=0.6).value
    'occupational'
    """
    public = single("public_ratio", non_negative("public_ratio", public_ratio))
    occupational = single("occupational_ratio", non_negative("occupational_ratio", occupational_ratio))
    return list(Zone)[int(zone_indices(public, occupational))]


@cites(ZONES)
def zone_indices(
    public_ratio: float | FloatArray, occupational_ratio: float | FloatArray
) -> NDArray[np.int8]:
    """The exposure zones of many places, as an array of indices.

    Parameters
    ----------
    public_ratio : float or array
        The exposure ratio calculated with the limits for the public, 0 or more.
    occupational_ratio : float or array
        The exposure ratio calculated with the limits for workers, 0 or more.

    Returns
    -------
    array
        Indices into ``list(Zone)``.
    """
    over_public = non_negative("public_ratio", public_ratio) > 1
    over_occupational = non_negative("occupational_ratio", occupational_ratio) > 1
    return np.where(over_occupational, np.int8(2), over_public).astype(np.int8, copy=False)


@cites(INHERENT_COMPLIANCE)
def is_inherently_compliant(
    eirp_w: float | FloatArray, small_microwave_power_w: float | FloatArray | None = None
) -> bool | NDArray[np.bool_]:
    """Whether a source needs no assessment because its e.i.r.p. is 2 W or less.

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. in watts, 0 or more.
    small_microwave_power_w : float or array, optional
        The total radiated power in watts, 0 or more, of a small, low-gain antenna for microwaves or
        millimetre waves. If you give it, the result is True only if it is 100 mW or less,
        and the e.i.r.p. is not tested.

    Returns
    -------
    bool or array
        True if the source needs no assessment.

    Examples
    --------
    >>> is_inherently_compliant(2)
    True
    >>> is_inherently_compliant(1, small_microwave_power_w=0.2)
    False
    """
    eirp = non_negative("eirp_w", eirp_w)
    if small_microwave_power_w is None:
        return unwrap(eirp <= INHERENTLY_COMPLIANT_EIRP_W)
    _, power = np.broadcast_arrays(eirp, non_negative("small_microwave_power_w", small_microwave_power_w))
    return unwrap(power <= INHERENTLY_COMPLIANT_MICROWAVE_W)


@cites(VERTICAL_PATTERN)
def vertical_pattern(
    depression_deg: Values,
    beamwidth_deg: Values | float,
    tilt_deg: Values | float,
    side_lobe_db: Values | float,
) -> Values:
    """Power gain relative to the beam's peak: (sin x / x)², x = 1.392·sin(θ − tilt) / sin(beamwidth / 2).

    The formula is used only for the main lobe. Beyond its first null, the gain is ``side_lobe_db``.

    Parameters
    ----------
    depression_deg : float or array
        The direction θ, from −90° to 90°, positive below the horizon.
    beamwidth_deg : float or array
        The vertical half-power beamwidth, above 0° and up to 180°.
    tilt_deg : float or array
        The beam's angle below the horizon, from −90° to 90°.
    side_lobe_db : float or array
        The side-lobe level, from −100 to 0 dB. The pattern is never lower than this, so that a null cannot
        be the only reason why a place complies.

    Returns
    -------
    float or array
        The ratio of powers, from the side-lobe level to 1.

    Examples
    --------
    >>> round(vertical_pattern(9, beamwidth_deg=10, tilt_deg=4, side_lobe_db=-20), 3)
    0.5
    """
    off_beam = within("depression_deg", depression_deg, -90, 90) - within("tilt_deg", tilt_deg, -90, 90)
    half_width = np.radians(within("beamwidth_deg", positive("beamwidth_deg", beamwidth_deg), 0, 180)) / 2
    floor = 10 ** (within("side_lobe_db", side_lobe_db, -100, 0) / 10)
    argument = _HALF_POWER_ARGUMENT * np.sin(np.radians(np.minimum(abs(off_beam), 90))) / np.sin(half_width)
    return unwrap(np.maximum(np.sinc(np.minimum(argument / math.pi, 1)) ** 2, floor))


@cites(GROUND_FACTOR)
def reflection_factor(reflection: Values) -> Values:
    """The factor (1 + Γ)² by which an in-phase reflection from the ground raises the power density.

    Parameters
    ----------
    reflection : float or array
        The ground's field reflection coefficient Γ, from 0 to 1. Use 0 for free space and 1 for metal. The
        usual value for ground is 0.6, which multiplies the power density by 2.56.

    Returns
    -------
    float or array
        The ratio of power densities, from 1 to 4.

    Examples
    --------
    >>> round(reflection_factor(0.6), 2)
    2.56
    """
    return unwrap((1 + within("reflection", reflection, 0, 1)) ** 2)


@cites(GROUND_FACTOR)
def power_density(eirp_w: Values, distance_m: Values, reflection: Values | float = 0.0) -> Values:
    """The far-field power density in W/m²: S = (1 + Γ)²·e.i.r.p. / (4π·R²).

    The ray that the ground reflects is assumed to arrive in phase with the direct ray.

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. towards the place, in watts, 0 or more.
    distance_m : float or array
        The distance from the antenna, in metres, above 0.
    reflection : float or array, optional
        The ground's field reflection coefficient Γ, from 0 to 1. Use 0 for free space and 1 for metal. The
        usual value for ground is 0.6, which multiplies the power density by 2.56.

    Returns
    -------
    float or array
        The power density, in W/m².

    Examples
    --------
    >>> round(power_density(1000, 10, reflection=0.6), 3)
    2.037
    """
    return unwrap(_density_at_one_metre(eirp_w, reflection) / positive("distance_m", distance_m) ** 2)


@cites(GROUND_FACTOR)
def compliance_distance(eirp_w: Values, limit_w_per_m2: Values, reflection: Values | float = 0.0) -> Values:
    """The distance at which :func:`power_density` equals a limit S: R = (1 + Γ)·√(e.i.r.p. / (4π·S)).

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. towards the place, in watts, 0 or more.
    limit_w_per_m2 : float or array
        The limit on power density, in W/m², above 0.
    reflection : float or array, optional
        The ground's field reflection coefficient Γ, from 0 to 1. Use 0 for free space and 1 for metal. The
        usual value for ground is 0.6, which multiplies the power density by 2.56.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> round(compliance_distance(1000, 4.5), 2)
    4.21
    """
    limit = positive("limit_w_per_m2", limit_w_per_m2)
    return unwrap(np.sqrt(_density_at_one_metre(eirp_w, reflection) / limit))


@cites(TWO_RAYS, Citation(K61, "Appendix I, § I.2.3"))
def two_ray_power_density(
    eirp_w: Values | float,
    ground_distance_m: Values,
    antenna_height_m: Values | float,
    height_m: Values | float,
    reflection: Values | float = TYPICAL_GROUND_REFLECTION,
    *,
    direct_gain: Values | float = 1.0,
    reflected_gain: Values | float = 1.0,
) -> Values:
    """The power density of the direct ray and the ground-reflected ray, added in phase, in W/m².

    S = e.i.r.p.·(√(F)/R + Γ·√(F′)/R′)² / (4π), where R and R′ are the lengths of the direct and the reflected
    ray. This is the highest value that any phase difference between the rays can give.

    Parameters
    ----------
    eirp_w : float or array
        The e.i.r.p. at the beam's peak, in watts, 0 or more.
    ground_distance_m : float or array
        The distance along the ground, in metres, 0 or more. The place must not be at the antenna itself.
    antenna_height_m : float or array
        The antenna's height above the ground, in metres, 0 or more.
    height_m : float or array
        The place's height above the ground, in metres, 0 or more.
    reflection : float or array, optional
        The ground's field reflection coefficient Γ, from 0 to 1. The default is 0.6.
    direct_gain : float or array, optional
        The power gain F along the direct ray, relative to the peak, from 0 to 1.
    reflected_gain : float or array, optional
        The power gain F′ along the reflected ray, relative to the peak, from 0 to 1.

    Returns
    -------
    float or array
        The power density, in W/m².

    Examples
    --------
    >>> round(two_ray_power_density(1000, 8, antenna_height_m=6, height_m=0), 3)
    2.037
    """
    along = non_negative("ground_distance_m", ground_distance_m)
    antenna, place = non_negative("antenna_height_m", antenna_height_m), non_negative("height_m", height_m)
    direct_m, reflected_m = np.hypot(along, antenna - place), np.hypot(along, antenna + place)
    if np.any(direct_m == 0):
        raise HandbookError("The place is at the antenna itself; move it away.", "ground_distance_m")
    direct = np.sqrt(within("direct_gain", direct_gain, 0, 1)) / direct_m
    reflected = np.sqrt(within("reflected_gain", reflected_gain, 0, 1)) / reflected_m
    both = direct + within("reflection", reflection, 0, 1) * reflected
    return unwrap(_density_at_one_metre(eirp_w, 0.0) * both**2)


@cites(CYLINDER, Citation(K61, "Appendix I, § I.3"))
def cylindrical_power_density(
    power_w: Values,
    distance_m: Values,
    length_m: Values,
    beamwidth_deg: Values | float = 360.0,
    *,
    peak: bool = False,
) -> Values:
    """The power density close to a tall antenna, in W/m²: S = 180·P / (π·δ·r·L).

    The model spreads the power uniformly over the side of a cylinder of radius r around the antenna. The
    result is the average over the antenna's length and its horizontal beamwidth. Beyond the distance at which
    it equals :func:`power_density`, the result is too high.

    Parameters
    ----------
    power_w : float or array
        The power P into the antenna, in watts, 0 or more.
    distance_m : float or array
        The distance from the antenna, in metres, above 0.
    length_m : float or array
        The antenna's length L, in metres, above 0.
    beamwidth_deg : float or array, optional
        The horizontal beamwidth δ, above 0° and up to 360°.
    peak : bool, optional
        Whether to use the highest power density in place of the average. It is assumed to be twice the
        average.

    Returns
    -------
    float or array
        The power density, in W/m².

    Examples
    --------
    >>> antenna = dict(length_m=1, beamwidth_deg=60)
    >>> round(cylindrical_power_density(10, distance_m=1, **antenna), 2)
    9.55
    """
    at_one_metre = _cylinder_at_one_metre(power_w, length_m, beamwidth_deg, peak)
    return unwrap(at_one_metre / positive("distance_m", distance_m))


@cites(CYLINDER, Citation(K61, "Appendix I, § I.3"))
def cylindrical_compliance_distance(
    power_w: Values,
    limit_w_per_m2: Values,
    length_m: Values,
    beamwidth_deg: Values | float = 360.0,
    *,
    peak: bool = False,
) -> Values:
    """The distance at which :func:`cylindrical_power_density` equals a limit, in metres.

    Parameters
    ----------
    power_w : float or array
        The power P into the antenna, in watts, 0 or more.
    limit_w_per_m2 : float or array
        The limit on power density, in W/m², above 0.
    length_m : float or array
        The antenna's length L, in metres, above 0.
    beamwidth_deg : float or array, optional
        The horizontal beamwidth δ, above 0° and up to 360°.
    peak : bool, optional
        Whether to use the highest power density in place of the average. It is assumed to be twice the
        average.

    Returns
    -------
    float or array
        The distance, in metres.

    Examples
    --------
    >>> antenna = dict(length_m=1, beamwidth_deg=60)
    >>> round(cylindrical_compliance_distance(10, 10, **antenna, peak=True), 2)
    1.91
    """
    at_one_metre = _cylinder_at_one_metre(power_w, length_m, beamwidth_deg, peak)
    return unwrap(at_one_metre / positive("limit_w_per_m2", limit_w_per_m2))


def _density_at_one_metre(eirp_w: object, reflection: float | FloatArray) -> FloatArray:
    return reflection_factor(reflection) * non_negative("eirp_w", eirp_w) / (4 * math.pi)


def _cylinder_at_one_metre(
    power_w: object, length_m: object, beamwidth_deg: object, peak: bool
) -> FloatArray:
    arc = np.radians(within("beamwidth_deg", positive("beamwidth_deg", beamwidth_deg), 0, 360))
    average: FloatArray = non_negative("power_w", power_w) / (arc * positive("length_m", length_m))
    return average * _PEAK_OVER_AVERAGE if peak else average

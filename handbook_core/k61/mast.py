"""An antenna over flat ground: K.52's two rays, and the zone that they prove in K.61's regions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, non_negative, unwrap
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.companions import k52
from handbook_core.k61.regions import REGIONS, FieldRegion, field_region

if TYPE_CHECKING:
    from handbook_core.companions.exposure import LimitSet

TWO_RAY_MODEL = Citation(K61, "Appendix I, § I.2.3")


@cites(TWO_RAY_MODEL, k52.TWO_RAYS)
@dataclass(frozen=True)
class MastRay:
    """One ray from the antenna to a place.

    Attributes
    ----------
    length_m : float or array
        Its length, in metres.
    depression_deg : float or array
        Its angle below the horizon, in degrees.
    gain : float or array
        The antenna's power gain in the direction of the ray, divided by its maximum gain, from 0 to 1.
    """

    length_m: float | FloatArray
    depression_deg: float | FloatArray
    gain: float | FloatArray


@cites(TWO_RAY_MODEL, REGIONS, k52.TWO_RAYS, k52.VERTICAL_PATTERN, k52.ZONES)
@dataclass(frozen=True, kw_only=True)
class Mast:
    """An antenna above flat ground, with the vertical radiation pattern of ITU-T K.52.

    The methods take a place as its distance along the ground from the mast, and its height.

    Attributes
    ----------
    eirp_w : float
        The e.i.r.p. at the beam's peak, in watts, 0 or more.
    frequency_hz : float
        The frequency in Hz, from 9 kHz to 300 GHz.
    antenna_height_m : float
        The antenna's height above the ground, in metres, 0 or more.
    antenna_size_m : float
        The antenna's largest dimension D, in metres, above 0.
    beamwidth_deg : float
        The vertical half-power beamwidth, above 0° and up to 180°.
    tilt_deg : float
        The beam's angle below the horizon, from −90° to 90°.
    side_lobe_db : float
        The side-lobe level relative to the maximum gain, from −100 to 0 dB. The pattern is never lower than
        this.
    reflection : float
        The ground's field reflection coefficient Γ, from 0 to 1.
    """

    eirp_w: float
    frequency_hz: float
    antenna_height_m: float
    antenna_size_m: float
    beamwidth_deg: float
    tilt_deg: float
    side_lobe_db: float
    reflection: float = k52.TYPICAL_GROUND_REFLECTION

    def rays(self, ground_distance_m: float | FloatArray, height_m: float) -> tuple[MastRay, MastRay]:
        """The direct ray to a place, and the ray that the ground reflects to it.

        Parameters
        ----------
        ground_distance_m : float or array
            The distance along the ground from the mast, in metres, 0 or more.
        height_m : float
            The place's height above the ground, in metres, 0 or more.

        Returns
        -------
        tuple of MastRay
            The direct ray, then the reflected one.
        """
        along = non_negative("ground_distance_m", ground_distance_m)
        antenna = non_negative("antenna_height_m", self.antenna_height_m)
        place = non_negative("height_m", height_m)

        def ray(drop_m: FloatArray) -> MastRay:
            angle = np.degrees(np.arctan2(drop_m, along))
            gain = k52.vertical_pattern(angle, self.beamwidth_deg, self.tilt_deg, self.side_lobe_db)
            return MastRay(unwrap(np.hypot(along, drop_m)), unwrap(angle), gain)

        return ray(antenna - place), ray(antenna + place)

    def power_density(self, ground_distance_m: Values, height_m: float) -> Values:
        """The power density at a place if the direct ray and the reflected ray arrive in phase.

        Parameters
        ----------
        ground_distance_m : float or array
            The distance along the ground from the mast, in metres, 0 or more.
        height_m : float
            The place's height above the ground, in metres, 0 or more.

        Returns
        -------
        float or array
            The power density, in W/m².
        """
        direct, reflected = self.rays(ground_distance_m, height_m)
        return unwrap(self._density(ground_distance_m, height_m, direct.gain, reflected.gain))

    def region(self, ground_distance_m: float, height_m: float) -> FieldRegion:
        """The field region of one place.

        Parameters
        ----------
        ground_distance_m : float
            The distance along the ground from the mast, in metres, 0 or more.
        height_m : float
            The place's height above the ground, in metres, 0 or more.

        Returns
        -------
        FieldRegion
            The field region, found from the length of the direct ray.
        """
        direct, _ = self.rays(ground_distance_m, height_m)
        return field_region(unwrap(direct.length_m), self.frequency_hz, self.antenna_size_m)

    def zone(self, limits: "LimitSet", ground_distance_m: float, height_m: float) -> k52.Zone | None:
        """The exposure zone of one place, from the limits for the public and the limits for workers.

        Parameters
        ----------
        limits : LimitSet
            A limit set from ``companions.exposure.limit_set``. It may be the set for the public or the set
            for workers, because both sets of that document are used.
        ground_distance_m : float
            The distance along the ground from the mast, in metres, 0 or more.
        height_m : float
            The place's height above the ground, in metres, 0 or more.

        Returns
        -------
        k52.Zone or None
            The zone, or None if this model cannot determine it with certainty, as can happen in the near
            field.
        """
        from handbook_core.companions import exposure  # spares `import k61` every limit table

        region = self.region(ground_distance_m, height_m)
        tiers = [exposure.limit_set(limits.name, tier) for tier in ("public", "occupational")]
        density = self.power_density(ground_distance_m, height_m)
        zone = k52.zone(*(density / tier.level("S", self.frequency_hz) for tier in tiers))
        if zone is k52.Zone.EXCEEDANCE:
            return zone
        if region.is_reactive:
            return None
        # Short of the far field the pattern has not formed, so the full gain must give the same zone.
        most = density if region is FieldRegion.FAR else self._density(ground_distance_m, height_m, 1.0, 1.0)
        allowed = [exposure.allowed_power_density(tier, self.frequency_hz) for tier in tiers]
        return zone if zone is k52.zone(*(float(most) / each for each in allowed)) else None

    def _density(
        self,
        along_m: float | FloatArray,
        height_m: float,
        direct: float | FloatArray,
        reflected: float | FloatArray,
    ) -> float | FloatArray:
        return k52.two_ray_power_density(
            self.eirp_w,
            along_m,
            self.antenna_height_m,
            height_m,
            self.reflection,
            direct_gain=direct,
            reflected_gain=reflected,
        )

"""How far each antenna's field stays above a limit."""

import math
from typing import NamedTuple

import numpy as np

from handbook_core.assess.exposure.beam import Beam
from handbook_core.assess.exposure.sources import Sources, Weights
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import cites
from handbook_core.basics.pattern import Cut
from handbook_core.basics.site import Antenna
from handbook_core.companions import k52


@cites(k52.GROUND_FACTOR)
class ComplianceDistance(NamedTuple):
    """Where one antenna on its own meets a limit, in metres from its centre.

    All but the first are the faces of an upright box, turned to the antenna's azimuth, that holds everything
    above the limit. The box allows for the antenna's own length.

    Attributes
    ----------
    main_beam_m : float
        Along the best direction.
    front_m : float
        To the box's front.
    behind_m : float
        To its back.
    side_m : float
        To either side.
    above_m : float
        To its top.
    below_m : float
        To its bottom.
    """

    main_beam_m: float
    front_m: float
    behind_m: float
    side_m: float
    above_m: float
    below_m: float


def compliance_distances(sources: Sources, *tiers: Weights) -> list[list[ComplianceDistance]]:
    """For each antenna, its distances against each tier."""
    found = []
    for row, (antenna, beam) in enumerate(zip(sources.antennas, sources.beams, strict=True)):
        front, behind, side, above, below = _reach(antenna, beam)
        half_m = antenna.size_m / 2
        found.append(
            [
                ComplianceDistance(r, r * front, r * behind, r * side, r * above + half_m, r * below + half_m)
                for r in (max(math.sqrt(tier.heating[row]), float(tier.stimulation[row])) for tier in tiers)
            ]
        )
    return found


def _reach(antenna: Antenna, beam: Beam | None) -> list[float]:
    """The box's faces, for a main-beam distance of 1."""
    if beam is None or antenna.pattern is None:
        return [1.0] * 5
    bearing, depression = np.meshgrid(
        _directions(antenna.pattern.horizontal, 180, 5),
        _directions(antenna.pattern.vertical, 90, 2),
        sparse=True,
    )
    radius = np.sqrt(beam.gain(bearing, depression))
    ahead, down = radius * np.cos(depression) * np.cos(bearing), radius * np.sin(depression)
    tilt = math.radians(antenna.tilt_deg)
    forward = ahead * math.cos(tilt) - down * math.sin(tilt)
    drop = ahead * math.sin(tilt) + down * math.cos(tilt)
    side = np.abs(radius * np.cos(depression) * np.sin(bearing))
    return [float(face.max()) for face in (forward, -forward, side, -drop, drop)]


def _directions(cut: Cut, widest_deg: float, step_deg: float) -> FloatArray:
    """Even steps, and finer ones across the main lobe however narrow it is."""
    lobe_deg = cut.peak_deg(widest_deg) + cut.beamwidth_deg(widest_deg) * np.linspace(-1.2, 1.2, 25)
    angle_deg = np.concatenate([np.arange(-widest_deg, widest_deg + 1, step_deg), lobe_deg])
    return np.asarray(np.radians(np.clip(angle_deg, -widest_deg, widest_deg)))

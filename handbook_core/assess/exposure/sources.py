"""A site's antennas as sources of exposure, and their sum at any number of places."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from handbook_core import k61
from handbook_core.assess.exposure.beam import Beam, Offsets, axes_of
from handbook_core.basics.checks import FloatArray, Progress, finite, non_negative, unwrap
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.site import MAX_MAP_POINTS, Antenna, Site
from handbook_core.companions import k52
from handbook_core.companions.exposure import Exposure, LimitSet, limit_set, total_exposure
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES, cautious_shares

# Few enough places at a time that the working arrays stay in the processor's cache.
_BATCH = 8192
# Nearer than this the formula has long lost its meaning, and it must not divide by zero.
_NEAREST_M = 1e-3


class Weights(NamedTuple):
    """Each antenna's terms in a limit set's two sums, 1 m away in its best direction."""

    heating: FloatArray
    stimulation: FloatArray

    def ratio(self, spread: FloatArray) -> FloatArray:
        """The exposure ratio, given each antenna's gain over distance squared as a row."""
        heating = self.heating @ spread
        nervous = self.stimulation > 0
        if not nervous.any():
            return heating
        return np.asarray(np.maximum(heating, (self.stimulation[nervous] @ np.sqrt(spread[nervous])) ** 2))

    def shares(self, spread: FloatArray) -> FloatArray:
        """Each antenna's part, from 0 to 1, of whichever sum is the greater at one place."""
        heating, stimulation = self.heating * spread, self.stimulation * np.sqrt(spread)
        terms = heating if heating.sum() >= stimulation.sum() ** 2 else stimulation
        return terms / terms.sum() if terms.any() else terms


class View(NamedTuple):
    """How every antenna (a row) sees some places (the columns)."""

    spread: FloatArray
    """Relative gain over distance squared, by the far-field pattern."""
    filled: FloatArray
    """The same, but in the near field with the best gain that any part of the antenna aims that way."""
    distance_m: FloatArray
    clearance_m: FloatArray
    """To the nearest part of the antenna, taken as a rod along its own vertical."""
    reactive: NDArray[np.bool_]
    """Within 3λ of that rod, or within λ of where the antenna could reach if it lies some other way."""


class Sources:
    """The antennas of a site, made ready for many places."""

    def __init__(self, site: Site) -> None:
        if not site.antennas:
            raise HandbookError("The site has no antennas; add one.", "site")
        self.site = site
        self.antennas = site.antennas
        shared = {id(antenna.pattern): antenna.pattern for antenna in site.antennas if antenna.pattern}
        beams = {key: Beam(pattern) for key, pattern in shared.items()}
        self.beams = [beams.get(id(antenna.pattern)) for antenna in site.antennas]
        self.frequency_hz = np.array([antenna.frequency_hz for antenna in site.antennas], dtype=float)
        self.size_m = np.array([antenna.size_m for antenna in site.antennas], dtype=float)
        self.duty = np.array([antenna.duty for antenna in site.antennas], dtype=float)
        self.edges_m = np.array(k61.region_boundaries(self.frequency_hz, self.size_m)).T
        self._centres = finite("position_m", [antenna.position_m for antenna in site.antennas])
        self._axes = finite("azimuth_deg or tilt_deg", [axes_of(antenna) for antenna in site.antennas])
        eirp_w = non_negative("eirp_w", [antenna.eirp_w for antenna in site.antennas])
        self.density_at_1_m = np.asarray(k52.power_density(eirp_w, np.ones(()), site.ground_reflection))
        self._while_on_at_1_m = self.density_at_1_m / np.where(self.duty > 0, self.duty, 1)

    def exposure(self, limits: LimitSet, spread: FloatArray) -> Exposure:
        """By every rule of the set. The last axis of ``spread`` runs over the antennas."""
        while_on = spread * self._while_on_at_1_m
        return total_exposure(limits, self.frequency_hz, power_density_w_per_m2=while_on, duty=self.duty)

    def weights(self, limits: LimitSet) -> Weights:
        for antenna in self.antennas:
            limits.covered(antenna.frequency_hz, f"The frequency of {antenna.name}")
        exposure = self.exposure(limits, np.ones(len(self.antennas)))
        # Carriers at different frequencies add in amplitude for stimulation.
        carriers = np.sqrt([antenna.carriers for antenna in self.antennas])
        return Weights(
            np.asarray(exposure.heating_shares), np.asarray(exposure.stimulation_shares) * carriers
        )

    def cautious(self, limits: LimitSet, weights: Weights) -> Weights:
        """For zones and distances, which cannot be inconclusive: what is in doubt counts as over."""
        heating = cautious_shares(limits, self.frequency_hz, weights.heating, self._while_on_at_1_m)
        return weights._replace(heating=heating)

    def spread(self, places: FloatArray) -> FloatArray:
        """``View.spread`` alone, for places given as rows of x, y and z."""
        spread = np.empty((len(self.antennas), places.shape[1]))
        for row, beam, offsets in zip(spread, self.beams, self._offsets(places), strict=True):
            level_squared, squared = _squares(offsets)
            np.divide(beam.gain(*_angles(offsets, level_squared)) if beam else 1, squared, out=row)
        return spread

    def view(self, places: FloatArray) -> View:
        spread, filled, distance_m, clearance_m = np.empty((4, len(self.antennas), places.shape[1]))
        half_m = self.size_m[:, None] / 2
        for row, (beam, offsets) in enumerate(zip(self.beams, self._offsets(places), strict=True)):
            level_squared, squared = _squares(offsets)
            distance_m[row] = np.sqrt(squared)
            clearance_m[row] = np.sqrt(level_squared + np.maximum(np.abs(offsets.down) - half_m[row], 0) ** 2)
            if beam is None:
                filled[row] = spread[row] = 1 / squared
                continue
            bearing, depression = _angles(offsets, level_squared)
            filled[row] = spread[row] = beam.gain(bearing, depression) / squared
            near = np.flatnonzero(distance_m[row] <= self.edges_m[row, 2])
            if near.size:
                subtended = np.arcsin(np.minimum(half_m[row] / distance_m[row, near], 1))
                highest = beam.highest_gain(bearing[near], depression[near], subtended) / squared[near]
                filled[row, near] = np.maximum(highest, spread[row, near])
        reactive = (clearance_m <= self.edges_m[:, 1:2]) | (distance_m <= half_m + self.edges_m[:, :1])
        return View(spread, filled, distance_m, clearance_m, reactive)

    def _offsets(self, places: FloatArray) -> Iterator[Offsets]:
        for centre, axes in zip(self._centres, self._axes, strict=True):
            yield Offsets(*(axes @ (places - centre[:, None])))


def batches(count: int, progress: Progress | None = None) -> Iterator[slice]:
    for start in range(0, count, _BATCH):
        yield slice(start, min(start + _BATCH, count))
        if progress:
            progress(min(start + _BATCH, count), count)


def strongest(antennas: Sequence[Antenna], weights: Weights) -> Antenna:
    return antennas[int(np.argmax(np.maximum(weights.heating, weights.stimulation**2)))]


@cites(SEVERAL_SOURCES, k52.GROUND_FACTOR)
def exposure_ratio(
    site: Site, position_m: ArrayLike, limits: str | None = None, progress: Progress | None = None
) -> float | FloatArray:
    """Σ S/S_limit over a site's antennas, with S = (1 + Γ)²·e.i.r.p.·F(θ, φ) / (4π·R²).

    This is the far-field formula alone, for your own maps and profiles: :func:`assess_site` also judges the
    near field.

    Parameters
    ----------
    site : Site
        A site with at least one antenna, as `read_site` gives it.
    position_m : array_like
        Up to 4 million places, in metres. The last axis holds x, y and z.
    limits : str, optional
        One of ``companions.exposure.limit_set_names(partial=True)``. By default the set that the site names.
    progress : callable, optional
        Called with the steps done and the steps in all.

    Returns
    -------
    float or array
        The exposure ratio at each place; 1 is the limit. Up to 10 MHz it is the greater of that sum and the
        square of the sum for nerve stimulation.

    Examples
    --------
    >>> from handbook_core.readers.exposure import Antenna, Site
    >>> mast = Site("Mast", (Antenna("A", 900e6, 100, 10, 1, (0, 0, 10)),), ground_reflection=0)
    >>> round(exposure_ratio(mast, [5, 0, 10]), 3)
    0.707
    """
    shape = np.shape(position_m)
    if shape[-1:] != (3,):
        raise HandbookError(
            f"position_m has the shape {shape}; its last axis must hold x, y and z.", "position_m"
        )
    if np.prod(shape[:-1], dtype=float) > MAX_MAP_POINTS:
        raise HandbookError(
            f"position_m has over {MAX_MAP_POINTS} places; give fewer at a time.", "position_m"
        )
    places = finite("position_m", position_m).reshape(-1, 3)
    sources = Sources(site)
    weights = sources.weights(limit_set(limits or site.limits))
    ratio = np.empty(len(places))
    for batch in batches(len(places), progress):
        ratio[batch] = weights.ratio(sources.spread(np.ascontiguousarray(places[batch].T)))
    return unwrap(ratio.reshape(shape[:-1]))


def _squares(offsets: Offsets) -> tuple[FloatArray, FloatArray]:
    level_squared = offsets.ahead**2 + offsets.right**2
    return level_squared, np.maximum(level_squared + offsets.down**2, _NEAREST_M**2)


def _angles(offsets: Offsets, level_squared: FloatArray) -> tuple[FloatArray, FloatArray]:
    return np.arctan2(offsets.right, offsets.ahead), np.arctan2(offsets.down, np.sqrt(level_squared))

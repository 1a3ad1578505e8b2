"""A site's antennas as sources of exposure, and their sum at any number of places."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core import k61
from handbook_core.assess.exposure.aperture import APERTURE_MODEL
from handbook_core.assess.exposure.beam import Beam
from handbook_core.assess.exposure.placed_deck import PlacedDeck
from handbook_core.assess.exposure.radiators import NEAREST_M, Radiator, View
from handbook_core.assess.exposure.wire_fields import (
    SOLVER_ERROR,
    FieldShares,
    WireFields,
    field_shares,
    needs_plane_wave,
)
from handbook_core.basics.checks import FloatArray, Progress, finite, non_negative, unwrap
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.site import MAX_MAP_POINTS, Site
from handbook_core.companions import k52
from handbook_core.companions.exposure import Exposure, LimitSet, limit_set, total_exposure
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES, addition_factor, cautious_shares

# Few enough places at a time that the working arrays stay in the processor's cache.
_BATCH = 8192


class Weights(NamedTuple):
    """The terms in a limit set's two sums for a level of 1, which is 1 m away in the best direction.

    Like an array of levels, each has a row for every antenna. For a deck that row is for E, and a further row
    for its H follows after those of all the antennas.
    """

    heating: FloatArray
    stimulation: FloatArray
    decks: tuple[int, ...] = ()
    """The antennas that are decks."""
    added: tuple[int, ...] = ()
    """The decks whose terms of E and H are added. For the others, the greater counts."""

    def heating_terms(self, levels: FloatArray) -> FloatArray:
        """A row for each antenna."""
        return _by_antenna((self.heating * levels.T).T, self.decks, self.added)

    def stimulation_terms(self, levels: FloatArray) -> FloatArray:
        return _by_antenna((self.stimulation * np.sqrt(levels.T)).T, self.decks)

    def ratio(self, levels: FloatArray) -> FloatArray:
        """The exposure ratio at each place."""
        heating = self.heating_terms(levels).sum(axis=0) if self.decks else self.heating @ levels
        if not self.stimulation.any():
            return np.asarray(heating)
        return np.asarray(np.maximum(heating, self.stimulation_terms(levels).sum(axis=0) ** 2))

    def each_ratio(self, levels: FloatArray) -> FloatArray:
        """The exposure ratio of each antenna alone."""
        return np.maximum(self.heating_terms(levels), self.stimulation_terms(levels) ** 2)

    def shares(self, levels: FloatArray) -> FloatArray:
        """Each antenna's part, from 0 to 1, of whichever sum is the greater at one place."""
        heating, stimulation = self.heating_terms(levels), self.stimulation_terms(levels)
        terms = heating if heating.sum() >= stimulation.sum() ** 2 else stimulation
        return terms / terms.sum() if terms.any() else terms

    def lowered(self, allowed: float) -> "Weights":
        """For limits that are multiplied by ``allowed``, in power."""
        return self._replace(heating=self.heating / allowed, stimulation=self.stimulation / allowed**0.5)


def _by_antenna(rows: FloatArray, decks: tuple[int, ...], added: tuple[int, ...] = ()) -> FloatArray:
    count = len(rows) - len(decks)
    joined = rows[:count].copy()
    for row, magnetic in zip(decks, rows[count:], strict=True):
        joined[row] = joined[row] + magnetic if row in added else np.maximum(joined[row], magnetic)
    return joined


class Sources:
    """The antennas of a site, made ready for many places. Arrays of levels have the rows of ``Weights``."""

    def __init__(self, site: Site, limits: LimitSet | None = None) -> None:
        if not site.antennas:
            raise HandbookError("The site has no antennas; add one.", "site")
        limits = limits or limit_set(site.limits)
        self.site = site
        self.frequency_hz = np.array([antenna.frequency_hz for antenna in site.antennas], dtype=float)
        self.duty = np.array([antenna.duty for antenna in site.antennas], dtype=float)
        size_m = np.array([antenna.size_m for antenna in site.antennas], dtype=float)
        self.edges_m = np.array(k61.region_boundaries(self.frequency_hz, size_m)).T
        patterns = {id(a.pattern): a.pattern for a in site.antennas if isinstance(a.pattern, Pattern)}
        beams = {key: Beam(pattern) for key, pattern in patterns.items()}
        self.radiators: dict[int, Radiator] = {}
        self.decks: dict[int, PlacedDeck] = {}
        for row, (antenna, edges_m) in enumerate(zip(site.antennas, self.edges_m, strict=True)):
            limits.covered(antenna.frequency_hz, f"The frequency of {antenna.name}")
            plane_wave = needs_plane_wave(limits, antenna.frequency_hz)
            if antenna.deck:
                self.decks[row] = PlacedDeck(antenna, antenna.deck, site, plane_wave)
            else:
                beam = beams.get(id(antenna.pattern))
                self.radiators[row] = Radiator(antenna, beam, edges_m, site.ground_reflection, plane_wave)
        models = [self.decks.get(row) or self.radiators[row] for row in range(len(site.antennas))]
        self.antennas = [model.antenna for model in models]
        self.centres_m = np.array([model.centre_m for model in models])
        self.antenna_of_row = [*range(len(models)), *self.decks]
        self.deck_rows = {row: [row, len(models) + number] for number, row in enumerate(self.decks)}
        eirp_w = non_negative("eirp_w", [antenna.eirp_w for antenna in self.antennas])
        self.density_at_1_m = np.asarray(k52.power_density(eirp_w, np.ones(()), site.ground_reflection))
        for row, deck in self.decks.items():
            if deck.has_ground:
                self.density_at_1_m[row] /= k52.reflection_factor(site.ground_reflection)
        self.while_on_at_1_m = self.density_at_1_m / np.where(self.duty > 0, self.duty, 1)

    def strongest_field(self, levels: FloatArray) -> FloatArray:
        """A row for each antenna, with the greater of a deck's two."""
        return _by_antenna(levels, tuple(self.decks))

    def exposure(self, limits: LimitSet, levels: FloatArray) -> Exposure:
        """By every rule of the set, for plane waves of these levels."""
        while_on = self.strongest_field(levels).T * self.while_on_at_1_m
        return total_exposure(limits, self.frequency_hz, power_density_w_per_m2=while_on, duty=self.duty)

    def weights(self, limits: LimitSet) -> Weights:
        exposure = self.exposure(limits, np.ones(len(self.antenna_of_row)))
        heating, stimulation = (
            np.asarray(shares)[self.antenna_of_row]
            for shares in (exposure.heating_shares, exposure.stimulation_shares)
        )
        for row, rows in self.deck_rows.items():
            shares = self._field_shares(limits, row)
            heating[rows], stimulation[rows] = shares.heating, shares.stimulation
        # Carriers at different frequencies add in amplitude for stimulation.
        carriers = np.sqrt([self.antennas[row].carriers for row in self.antenna_of_row])
        return Weights(heating, stimulation * carriers, tuple(self.decks))

    def with_fields_added(self, limits: LimitSet, weights: Weights) -> Weights:
        """If ICNIRP 2020 adds the terms of E and H, up to 30 MHz."""
        factor = addition_factor(limits, self.frequency_hz[self.antenna_of_row])
        for rows in self.deck_rows.values():
            factor[rows] = 1
        added = tuple(row for row in self.decks if self.frequency_hz[row] <= limits.fields_may_add_up_to_hz)
        return weights._replace(heating=weights.heating * factor, added=added)

    def cautious(self, limits: LimitSet, weights: Weights) -> Weights:
        """For zones and distances, which cannot be inconclusive: what is in doubt counts as over."""
        rows = self.antenna_of_row
        heating = cautious_shares(
            limits, self.frequency_hz[rows], weights.heating, self.while_on_at_1_m[rows]
        )
        for row, rows in self.deck_rows.items():
            heating[rows] = self._field_shares(limits, row).cautious_heating
        return self.with_fields_added(limits, weights)._replace(heating=heating)

    def _field_shares(self, limits: LimitSet, row: int) -> FieldShares:
        """A deck's terms for E alone, and then for H alone, at a level of 1."""
        volts = (self.while_on_at_1_m[row] * FREE_SPACE_IMPEDANCE_OHM) ** 0.5
        electric, magnetic = np.diag([volts, volts / FREE_SPACE_IMPEDANCE_OHM])
        fields = WireFields(self.frequency_hz[row], electric, magnetic, np.full(2, np.inf), np.zeros(2, bool))
        return field_shares(limits, fields, self.duty[row])

    def spread(self, places: FloatArray) -> FloatArray:
        """``View.spread`` alone, for places given as rows of x, y and z."""
        spread = np.empty((len(self.antenna_of_row), places.shape[1]))
        for row, radiator in self.radiators.items():
            spread[row] = radiator.spread(places)
        for row, deck in self.decks.items():
            spread[self.deck_rows[row]] = deck.levels(places)[0]
        return spread

    def view(self, places: FloatArray) -> View:
        spread, filled, upper = np.empty((3, len(self.antenna_of_row), places.shape[1]))
        distance_m, clearance_m = np.empty((2, len(self.antennas), places.shape[1]))
        view = View(spread, filled, upper, distance_m, clearance_m, np.zeros(distance_m.shape, dtype=bool))
        for row, radiator in self.radiators.items():
            for whole, part in zip(view, radiator.view(places), strict=True):
                whole[row] = part
        for row, deck in self.decks.items():
            rows = self.deck_rows[row]
            spread[rows], upper[rows], clearance_m[row] = deck.levels(places)
            filled[rows] = SOLVER_ERROR * spread[rows]
            distance_m[row] = np.maximum(np.linalg.norm(places.T - deck.centre_m, axis=1), NEAREST_M)
        return view

    def upper_beyond(self, distance_m: float) -> FloatArray:
        """The highest ``View.upper`` at this distance or further from each centre, or from a deck's wires."""
        upper = np.empty(len(self.antenna_of_row))
        for row, radiator in self.radiators.items():
            upper[row] = radiator.upper_beyond(np.array(distance_m))
        for row, deck in self.decks.items():
            upper[self.deck_rows[row]] = deck.upper_beyond(distance_m)
        return upper


def batches(count: int, progress: Progress | None = None) -> Iterator[slice]:
    for start in range(0, count, _BATCH):
        yield slice(start, min(start + _BATCH, count))
        if progress:
            progress(min(start + _BATCH, count), count)


@cites(SEVERAL_SOURCES, k52.GROUND_FACTOR, APERTURE_MODEL)
def exposure_ratio(
    site: Site, position_m: ArrayLike, limits: str | None = None, progress: Progress | None = None
) -> float | FloatArray:
    """The exposure ratio at any positions: the sum of each antenna's power density divided by its limit.

    Each antenna's power density is S = (1 + Γ)²·P·F / (4π·R²). Γ is the ground's reflection coefficient, P is
    the e.i.r.p., F is the gain towards the position relative to the maximum gain, and R is the distance.
    Close to a dish, S comes from the aperture model of the FCC's OET Bulletin 65. For an antenna that is
    given as a NEC-2 deck, E and H come from the moment method.

    The result is only the best estimate, for your own maps and profiles. It can be far too low in a reactive
    near field. Also, a deck adds no exposure at positions below its own ground. `assess_site` checks for both
    of these cases.

    Parameters
    ----------
    site : Site
        A site with at least one antenna, as `read_site` gives it.
    position_m : array_like
        Up to 4 million places, in metres. The last axis holds x, y and z.
    limits : str, optional
        One of ``companions.exposure.limit_set_names(partial=True)``. By default the set that the site names.
    progress : callable, optional
        A function that is called with the number of steps done and the total number of steps.

    Returns
    -------
    float or array
        The exposure ratio at each position, where 1 is the limit. Up to 10 MHz there are also limits against
        nerve stimulation, with their own sum of field ratios. The result is then the greater of two values:
        the sum of the power density ratios, and the square of the sum of the field ratios.

    Examples
    --------
    >>> from handbook_core.readers import Antenna, Site
    >>> antenna = Antenna("A", 900e6, 100, 10, 1, (0, 0, 10))
    >>> mast = Site("Mast", (antenna,), ground_reflection=0)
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
    chosen = limit_set(limits or site.limits)
    sources = Sources(site, chosen)
    weights = sources.weights(chosen)
    ratio = np.empty(len(places))
    for batch in batches(len(places), progress):
        ratio[batch] = weights.ratio(sources.spread(np.ascontiguousarray(places[batch].T)))
    return unwrap(ratio.reshape(shape[:-1]))

"""A transmitting site: its antennas, and the places where people may be.

x is east, y north and z up. Azimuth runs clockwise from north, and tilt is positive downwards.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.deck import Deck
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.user_file import UserFile

Position: TypeAlias = tuple[float, float, float]
Span: TypeAlias = tuple[float, float]

DEFAULT_LIMITS = "icnirp-1998-public"
DEFAULT_GROUND_REFLECTION = 0.6
DEFAULT_BODY_HEIGHT_M = 1.8
MAX_MAP_POINTS = 4_000_000


class EstimatedSize(float):
    """An antenna's ``size_m`` that was estimated from its beam, because the site file gives none."""


class Antenna(NamedTuple):
    """One antenna at one frequency. Without a pattern it has ``gain_dbi`` in every direction.

    Attributes
    ----------
    name : str
        The name that is used for the antenna in results.
    frequency_hz : float
        Its frequency in Hz: from 9 kHz to 300 GHz, and within the frequency range of the site's limits.
    power_w : float
        The power of one carrier while it is on, in watts, at the input of the feeder (the cable to the
        antenna).
    gain_dbi : float
        The maximum gain, in dBi.
    size_m : float
        Its largest dimension in metres, above 0.
    position_m : tuple of float
        Its centre in metres: x east, y north and z up.
    pattern : Pattern or Deck or None
        Its radiation pattern, if it is known, or a `Deck` (a NEC-2 model of its wires). With a deck, the
        fields are computed by the moment method. ``position_m`` is then the deck's origin, the deck's y axis
        points along ``azimuth_deg``, and ``gain_dbi`` is not used. `read_site` sets the gain of such an
        antenna to NaN, and the result of an assessment has the computed gain.
    azimuth_deg : float
        The direction that it faces (its boresight), in degrees clockwise from north.
    tilt_deg : float
        The mechanical tilt in degrees, positive downwards. It adds to any tilt that is built into the
        pattern.
    feeder_loss_db : float
        The loss between the transmitter and the antenna, in dB.
    duty : float
        The fraction of the averaging time for which it transmits, from 0 to 1.
    carriers : int
        The number of carriers. Each has the power ``power_w``.
    """

    name: str
    frequency_hz: float
    power_w: float
    gain_dbi: float
    size_m: float
    position_m: Position
    pattern: Pattern | Deck | None = None
    azimuth_deg: float = 0.0
    tilt_deg: float = 0.0
    feeder_loss_db: float = 0.0
    duty: float = 1.0
    carriers: int = 1

    @property
    def deck(self) -> Deck | None:
        """The NEC-2 deck from which its fields are computed. None unless ``pattern`` is a `Deck`."""
        return self.pattern if isinstance(self.pattern, Deck) else None

    @property
    def wires_m(self) -> FloatArray:
        """The start and the end of each wire of its deck, as (x, y, z) in the site. Empty without a deck."""
        ends_m = [(wire.start_m, wire.end_m) for wire in self.deck.model.wires] if self.deck else []
        return np.asarray(np.reshape(ends_m, (-1, 2, 3)) @ deck_axes(self) + self.position_m)

    @property
    def centre_m(self) -> Position:
        """The middle of its deck's wires, in metres. Without a deck, it is ``position_m``."""
        if self.deck is None:
            return self.position_m
        ends_m = self.wires_m
        x_m, y_m, z_m = ((ends_m.min(axis=(0, 1)) + ends_m.max(axis=(0, 1))) / 2).tolist()
        return x_m, y_m, z_m

    @property
    def wavelength_m(self) -> float:
        """The wavelength in free space, in metres."""
        return SPEED_OF_LIGHT_M_PER_S / self.frequency_hz

    @property
    def eirp_w(self) -> float:
        """The time-averaged e.i.r.p. of all the carriers in the direction of maximum gain, in watts."""
        return float(
            self.power_w * self.carriers * self.duty * 10 ** ((self.gain_dbi - self.feeder_loss_db) / 10)
        )


def axes_of(antenna: Antenna) -> FloatArray:
    """The antenna's ahead, right and down, each a row in site axes."""
    azimuth, tilt = math.radians(antenna.azimuth_deg), math.radians(antenna.tilt_deg)
    level = np.array([math.sin(azimuth), math.cos(azimuth), 0])
    down = np.array([0, 0, -1])
    right = [math.cos(azimuth), -math.sin(azimuth), 0]
    return np.array(
        [
            math.cos(tilt) * level + math.sin(tilt) * down,
            right,
            math.cos(tilt) * down - math.sin(tilt) * level,
        ]
    )


def deck_axes(antenna: Antenna) -> FloatArray:
    """The x, y and z of the antenna's deck, each a row in site axes."""
    ahead, right, down = axes_of(antenna)
    return np.array([right, ahead, -down])


class Point(NamedTuple):
    """A named place.

    Attributes
    ----------
    name : str
        The name that is used for the place in results.
    position_m : tuple of float
        In metres: x east, y north and z up.
    floor_m : float or None
        The height (z) of the floor that a person at this point stands on, in metres. If it is None, the
        person's body is centred on the point.
    """

    name: str
    position_m: Position
    floor_m: float | None = None


class MapGrid(NamedTuple):
    """Where the plan and the side view lie. Whatever is None is chosen to show the zones whole."""

    x_m: Span | None = None
    y_m: Span | None = None
    z_m: Span | None = None
    step_m: float | None = None
    plan_height_m: float | None = None
    side_azimuth_deg: float | None = None


@dataclass(frozen=True)
class Roof:
    """A flat roof: the (x, y) of its corners, in order, and its z. All are in metres."""

    outline_m: tuple[tuple[float, float], ...]
    height_m: float


@dataclass(frozen=True)
class Structures:
    """What the maps draw besides the antennas and points. Each is a floor for a deck with no ground."""

    roof: Roof | None = None
    mast_bases_m: Mapping[str, float] = field(default_factory=dict)
    """The z at which each mast starts, by the name of its antenna."""


class MapWithStructures(MapGrid):
    """Programs unpack ``Site`` and its ``map``, so the structures cannot be a field of either."""

    structures = Structures()

    @classmethod
    def of(cls, grid: MapGrid, structures: Structures) -> "MapWithStructures":
        made = cls(*grid)
        made.structures = structures
        return made

    def _replace(self, /, **changes: Any) -> "MapWithStructures":
        return self.of(super()._replace(**changes), self.structures)

    __replace__ = _replace


class Site(NamedTuple):
    """Antennas and points, with the limits to compare them with and the files that they came from.

    Attributes
    ----------
    name : str
        The site's name.
    antennas : tuple of Antenna
        The antennas that transmit.
    points : tuple of Point
        The places to assess.
    limits : str
        The name of a limit set, one of ``companions.exposure.limit_set_names(partial=True)``.
    ground_reflection : float
        The ground's field reflection coefficient, from 0 to 1.
    body_height_m : float
        The height of the body that the field is averaged over, in metres.
    map : MapGrid
        The extent and position of the two maps, which are the view from above and the side view. It has the
        ranges ``x_m``, ``y_m`` and ``z_m``, and the values ``step_m``, ``plan_height_m`` and
        ``side_azimuth_deg``. Any that is None is chosen automatically, so that the maps show the whole of
        each zone.
    files : tuple of UserFile
        The site file, with its pattern files and decks.
    assumptions : tuple of str
        What was assumed in reading the files.
    warnings : tuple of str
        Possible mistakes that were found in the files.
    """

    name: str
    antennas: tuple[Antenna, ...]
    points: tuple[Point, ...] = ()
    limits: str = DEFAULT_LIMITS
    ground_reflection: float = DEFAULT_GROUND_REFLECTION
    body_height_m: float = DEFAULT_BODY_HEIGHT_M
    map: MapGrid = MapGrid()
    files: tuple[UserFile, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Site({self.name!r}, {len(self.antennas)} antennas, {len(self.points)} points)"

    @property
    def structures(self) -> Structures:
        """The roof and the masts that are drawn on the maps.

        It has ``roof``, with its ``outline_m`` and ``height_m``, and ``mast_bases_m``, the height at which
        each mast starts.
        """
        return self.map.structures if isinstance(self.map, MapWithStructures) else Structures()

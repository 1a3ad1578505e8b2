"""Measured field strengths, by band, time and position."""

import math
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.user_file import UserFile

Statistic: TypeAlias = Literal["rms", "averaged", "peak"]
Quantity: TypeAlias = Literal["E", "H", "S"]

MAX_CARRIERS = 10_000
METER_POSITION = "the meter's position"


class SumBounds(NamedTuple):
    """How far a channel's true power may lie from what is held, as factors, and what would settle it."""

    least: float
    most: float
    reason: str


class Channel(NamedTuple):
    """One thing that a meter reads: a frequency, a band, or everything that its probe can see."""

    name: str
    band_hz: tuple[float, float] | None
    """Both edges are equal for one frequency. None where the file does not say."""
    quantity: Quantity = "E"
    """What the file gave: electric field, magnetic field or power density."""
    carriers: int = 1
    """Above 1, the reading is of the control channel alone and is extrapolated to this many."""
    sum_bounds: SumBounds | None = None
    """For a bin of a sweep, and for a reading that may be only one of several sources."""


class Spot(NamedTuple):
    """The readings at one position and height."""

    position: str
    height_m: float | None
    field_v_per_m: FloatArray
    """One row a time and one column a channel. H and S are held as the E of a plane wave."""
    time_s: FloatArray | None = None
    """From the survey's first reading, never falling. None with no times: the worst row then stands."""
    unread: tuple[int, ...] = ()
    """The channels that have no reading here. They are held as 0."""

    @property
    def name(self) -> str:
        """The position with its height."""
        height = "" if self.height_m is None else f"{self.height_m:g} m high"
        return ", ".join(filter(None, (self.position, height))) or METER_POSITION


class Survey(NamedTuple):
    """Measured fields, from a meter's log or a table of readings.

    All the channels have the same kind of reading, which ``statistic`` gives.

    Attributes
    ----------
    file : UserFile
        The file that it was read from.
    format : str
        The name of the file's format.
    channels : tuple of Channel
        What the meter measures. Each channel is one frequency, one band, or the whole frequency range of the
        probe.
    spots : tuple of Spot
        The readings at each position and height, in V/m. A magnetic field (H) or a power density (S) is
        stored as the electric field (E) of the equivalent plane wave.
    samples : int
        The number of rows of readings in the file.
    statistic : str
        The kind of reading: ``"rms"``, ``"averaged"`` (already averaged over time by the meter) or
        ``"peak"``.
    start : str
        The time of the first reading, as it is written in the file.
    logged_total_v_per_m : array or None
        The total of all the bands as the meter itself recorded it, in V/m, for each row in the file's order.
        None if the meter recorded no total.
    moving : bool
        Whether the log's coordinates show that the meter was moving.
    assumptions : tuple of str
        What was assumed in reading the file.
    doubts : tuple of str
        Reasons why the true field may be above the readings, such as an overload. If there are any, the
        survey cannot pass.
    """

    file: UserFile
    format: str
    channels: tuple[Channel, ...]
    spots: tuple[Spot, ...]
    samples: int
    statistic: Statistic = "rms"
    start: str = ""
    logged_total_v_per_m: FloatArray | None = None
    moving: bool = False
    assumptions: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Survey({self.file.name!r}, {self.format}, {self.samples} samples)"

    @property
    def max_v_per_m(self) -> float:
        """The highest total field of any reading, in V/m, as the root sum of squares of the channels.

        Channels that measure the magnetic field are counted only if the survey has no other kind.
        """
        magnetic = np.array([channel.quantity == "H" for channel in self.channels])
        chosen = magnetic if magnetic.all() else ~magnetic
        return math.sqrt(max((spot.field_v_per_m**2 @ chosen).max() for spot in self.spots))

    @property
    def duration_s(self) -> float | None:
        """The time from the first reading to the last, in seconds. None if the readings have no times."""
        return max((float(spot.time_s[-1]) for spot in self.spots if spot.time_s is not None), default=None)

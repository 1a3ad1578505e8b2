"""A wire as the user describes it."""

import cmath
import math
from dataclasses import KW_ONLY, dataclass
from numbers import Complex

from handbook_core.basics.checks import positive, single, whole, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.solvers.points import Point, checked_point

MOMENT_METHOD = Citation(K61, "Appendix I, § I.2.5")


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class Wire:
    """A straight wire with two free ends. Current counts as positive from start to end.

    Attributes
    ----------
    start_m : tuple of float
        One end (x, y, z), in metres.
    end_m : tuple of float
        The other end, in metres. It must differ from the first.
    radius_m : float
        The radius in metres, above 0.
    feed_v : complex
        The complex voltage across a gap, in volts; 0 leaves the wire unbroken. Only the ratios and phases of
        the voltages matter, because `solve` sets the power.
    feed_at : float
        Where the gap is, as a fraction of the length from 0.05 to 0.95.
    segments : int or None
        A whole number, 2 or more. By default about 40 to the wavelength.
    """

    start_m: Point
    end_m: Point
    radius_m: float
    _: KW_ONLY
    feed_v: complex = 0
    feed_at: float = 0.5
    segments: int | None = None

    def __post_init__(self) -> None:
        checked_point("start_m", self.start_m)
        checked_point("end_m", self.end_m)
        if self.length_m == 0:
            raise HandbookError("end_m is the same as start_m; give the wire some length.", "end_m")
        single("radius_m", positive("radius_m", self.radius_m))
        if not isinstance(self.feed_v, Complex) or not cmath.isfinite(self.feed_v):
            raise HandbookError(f"feed_v is {self.feed_v!r}; it must be a finite number.", "feed_v")
        single("feed_at", within("feed_at", self.feed_at, 0.05, 0.95))
        if self.segments is not None:
            single("segments", whole("segments", self.segments, 2))

    @property
    def length_m(self) -> float:
        """The distance between the two ends."""
        return math.dist(self.start_m, self.end_m)

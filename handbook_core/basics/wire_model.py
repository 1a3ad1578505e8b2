"""A wire antenna as the user describes it: wires, feeds, loads, transmission lines and the ground."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Complex

import numpy as np

from handbook_core.basics.checks import FloatArray, finite, non_negative, positive, single, whole, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError

MOMENT_METHOD = Citation(K61, "Appendix I, § I.2.5")


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class Wire:
    """A straight wire. Current counts as positive from start to end.

    Two wires are joined where their ends meet, or where an end of one meets a point between two segments of
    the other. A wire that ends at z = 0 is joined to the ground, if there is one.

    Attributes
    ----------
    start_m : tuple of float
        One end (x, y, z), in metres.
    end_m : tuple of float
        The other end, in metres. It must differ from the first.
    radius_m : float
        The radius in metres, above 0.
    feed_v : complex
        The complex voltage of a source in a gap in the wire, in volts. With 0, there is no source and no gap.
        Only the ratios and phases of the voltages matter, because `solve` scales them to give the stated
        power.
    feed_at : float
        The position of the gap, as a fraction of the length from 0.05 to 0.95. For a gap nearer to an end,
        use a `Feed`.
    segments : int or None
        The number of segments: a whole number, 1 or more. The default is about 40 per wavelength.
    """

    start_m: tuple[float, float, float]
    end_m: tuple[float, float, float]
    radius_m: float
    _: KW_ONLY
    feed_v: complex = 0
    feed_at: float = 0.5
    segments: int | None = None

    def __post_init__(self) -> None:
        for name in ("start_m", "end_m"):
            if (shape := finite(name, getattr(self, name)).shape) != (3,):
                raise HandbookError(f"{name} has the shape {shape}; give one (x, y, z).", name)
        if self.length_m == 0:
            raise HandbookError("end_m is the same as start_m; give the wire some length.", "end_m")
        single("radius_m", positive("radius_m", self.radius_m))
        _check_complex("feed_v", self.feed_v)
        single("feed_at", within("feed_at", self.feed_at, 0.05, 0.95))
        if self.segments is not None:
            single("segments", whole("segments", self.segments))

    @property
    def length_m(self) -> float:
        """The distance between the two ends."""
        return math.dist(self.start_m, self.end_m)


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class Earth:
    """Flat, uniform soil or water that fills the space under z = 0.

    Attributes
    ----------
    relative_permittivity : float
        The relative permittivity, 1 or more. It has no unit.
    conductivity_s_per_m : float
        The conductivity in S/m, 0 or more.
    radials : bool
        Whether a screen of radial wires lies on the soil under the antenna. The solver treats the screen as
        perfect: it calculates the currents as if the ground were metal, and then calculates their fields
        above the soil. This is an approximation, and the solution has a warning about it.
    """

    relative_permittivity: float
    conductivity_s_per_m: float
    _: KW_ONLY
    radials: bool = False

    def __post_init__(self) -> None:
        name = "relative_permittivity"
        single(name, within(name, self.relative_permittivity, 1, math.inf))
        single("conductivity_s_per_m", non_negative("conductivity_s_per_m", self.conductivity_s_per_m))
        if not isinstance(self.radials, bool):
            raise HandbookError(f"radials is {self.radials!r}; it must be True or False.", "radials")


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class Feed:
    """A voltage source in a gap in a wire. It drives current from the wire's start towards its end.

    Attributes
    ----------
    wire : int
        The index of the wire, counting from 0.
    at : float
        Where the gap is, as a fraction of the wire's length from 0 to 1. The middle of segment n of N is at
        (n − 0.5)/N.
    volts : complex
        The complex voltage, in volts. Only the ratios and phases of the voltages matter, because `solve`
        scales them to give the stated power.
    """

    wire: int
    at: float
    volts: complex = 1

    def __post_init__(self) -> None:
        _check_place(self, "wire", "at")
        _check_complex("volts", self.volts)


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class Load:
    """A resistor, a coil, a capacitor or a fixed impedance in a gap in a wire.

    A component whose value is None is not included.

    Attributes
    ----------
    wire : int
        The index of the wire, counting from 0.
    at : float
        Where the gap is, as a fraction of the wire's length from 0 to 1.
    resistance_ohm : float or None
        The resistance in ohms, 0 or more.
    inductance_h : float or None
        The inductance in henries, 0 or more.
    capacitance_f : float or None
        The capacitance in farads, above 0.
    reactance_ohm : float or None
        A reactance that is the same at every frequency, in ohms, of either sign.
    parallel : bool
        Whether the components are in parallel with each other, as in an antenna trap (a parallel resonant
        circuit). Otherwise they are in series.
    """

    wire: int
    at: float
    _: KW_ONLY
    resistance_ohm: float | None = None
    inductance_h: float | None = None
    capacitance_f: float | None = None
    reactance_ohm: float | None = None
    parallel: bool = False

    def __post_init__(self) -> None:
        _check_place(self, "wire", "at")
        _check_parts(
            self,
            resistance_ohm=non_negative,
            inductance_h=non_negative,
            capacitance_f=positive,
            reactance_ohm=finite,
        )


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class DistributedLoad:
    """An impedance that is distributed along a wire, such as the resistance of its metal.

    A component whose value is None is not included.

    Attributes
    ----------
    wire : int
        The index of the wire, counting from 0.
    start : float
        Where the load starts, as a fraction of the wire's length from 0 to 1.
    end : float
        Where it ends, as a fraction above ``start`` and up to 1.
    conductivity_s_per_m : float or None
        The conductivity of the wire's metal in S/m, above 0. The skin effect is included.
    resistance_ohm_per_m : float or None
        The resistance per unit length in Ω/m, 0 or more.
    inductance_h_per_m : float or None
        The inductance per unit length in H/m, 0 or more.
    capacitance_f_per_m : float or None
        The capacitance per unit length in F/m, above 0. As in the program NEC-2, each segment has a capacitor
        of this value multiplied by the segment's length. You must therefore give the wire's number of
        ``segments``.
    parallel : bool
        Whether the resistance, inductance and capacitance are in parallel. Otherwise they are in series.
    """

    wire: int
    start: float = 0.0
    end: float = 1.0
    _: KW_ONLY
    conductivity_s_per_m: float | None = None
    resistance_ohm_per_m: float | None = None
    inductance_h_per_m: float | None = None
    capacitance_f_per_m: float | None = None
    parallel: bool = False

    def __post_init__(self) -> None:
        _check_place(self, "wire", "start", "end")
        if self.end <= self.start:
            raise HandbookError(f"end is {self.end:g}; it must be above start, {self.start:g}.", "end")
        _check_parts(
            self,
            conductivity_s_per_m=positive,
            resistance_ohm_per_m=non_negative,
            inductance_h_per_m=non_negative,
            capacitance_f_per_m=positive,
        )


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class TransmissionLine:
    """A line that has no loss and does not radiate, connected across a gap in each of two wires.

    A feed at the same place as an end of the line is in parallel with it. A load there is in series with the
    wire.

    Attributes
    ----------
    from_wire : int
        The index of the wire at the first end, counting from 0.
    from_at : float
        Where the gap is on that wire, as a fraction of its length from 0 to 1.
    to_wire : int
        The index of the wire at the second end, counting from 0.
    to_at : float
        Where the gap is on that wire, as a fraction of its length from 0 to 1.
    impedance_ohm : float
        The characteristic impedance in ohms, above 0.
    length_m : float or None
        The electrical length in metres, above 0: the cable's length divided by its velocity factor. By
        default, the straight distance between the two gaps.
    crossed : bool
        Whether the two conductors are crossed between the ends of the line, which reverses the phase.
    from_admittance_s : complex
        An admittance across the first end, in siemens. Its real part is 0 or more.
    to_admittance_s : complex
        An admittance across the second end, in siemens. Its real part is 0 or more.
    """

    from_wire: int
    from_at: float
    to_wire: int
    to_at: float
    impedance_ohm: float
    _: KW_ONLY
    length_m: float | None = None
    crossed: bool = False
    from_admittance_s: complex = 0
    to_admittance_s: complex = 0

    def __post_init__(self) -> None:
        _check_place(self, "from_wire", "from_at")
        _check_place(self, "to_wire", "to_at")
        single("impedance_ohm", positive("impedance_ohm", self.impedance_ohm))
        if self.length_m is not None:
            single("length_m", positive("length_m", self.length_m))
        for name in ("from_admittance_s", "to_admittance_s"):
            admittance = getattr(self, name)
            _check_complex(name, admittance)
            if admittance.real < 0:
                raise HandbookError(f"{name} is {admittance!r}; its real part must be 0 or more.", name)


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class WireModel:
    """A whole antenna, for `solve`.

    Attributes
    ----------
    wires : sequence of Wire
        The wires. The feeds, loads and lines refer to a wire by its index in this sequence.
    feeds : sequence of Feed
        The sources. A wire's own ``feed_v`` is a source too.
    loads : sequence of Load or DistributedLoad
        The loads. Loads at the same position are in series.
    lines : sequence of TransmissionLine
        The transmission lines.
    ground : bool or Earth
        What lies under z = 0: False for free space, True for metal, or an `Earth`.
    """

    wires: Sequence[Wire]
    feeds: Sequence[Feed] = ()
    loads: Sequence[Load | DistributedLoad] = ()
    lines: Sequence[TransmissionLine] = ()
    ground: bool | Earth = False

    def __post_init__(self) -> None:
        kinds: dict[str, tuple[type, ...]] = {
            "wires": (Wire,),
            "feeds": (Feed,),
            "loads": (Load, DistributedLoad),
            "lines": (TransmissionLine,),
        }
        for name, allowed in kinds.items():
            parts = getattr(self, name)
            if not isinstance(parts, Sequence) or not all(isinstance(part, allowed) for part in parts):
                listed = " or ".join(kind.__name__ for kind in allowed)
                raise HandbookError(f"{name} must be a list of {listed} objects.", name)
            object.__setattr__(self, name, tuple(parts))
        used = {
            "feeds": [feed.wire for feed in self.feeds],
            "loads": [load.wire for load in self.loads],
            "lines": [max(line.from_wire, line.to_wire) for line in self.lines],
        }
        for name, indices in used.items():
            if indices and max(indices) >= len(self.wires):
                raise HandbookError(
                    f"One of the {name} is on the wire with index {max(indices)}, but the model has "
                    f"{len(self.wires)} wires, and their indices count from 0.",
                    name,
                )
        object.__setattr__(self, "ground", checked_ground(self.ground))


def checked_ground(ground: object) -> bool | Earth:
    if isinstance(ground, Earth):
        return ground
    if isinstance(ground, int | np.integer | np.bool_) and ground in (0, 1):
        return bool(ground)
    raise HandbookError(
        f"ground is {ground!r}. Give False for free space, True for metal, or for real soil "
        "Earth(relative_permittivity, conductivity_s_per_m), such as Earth(13, 0.005).",
        "ground",
    )


def _check_complex(name: str, value: object) -> None:
    if not isinstance(value, Complex) or not cmath.isfinite(value):
        raise HandbookError(f"{name} is {value!r}; it must be a finite number.", name)


def _check_place(part: object, wire: str, *fractions: str) -> None:
    object.__setattr__(part, wire, int(single(wire, whole(wire, getattr(part, wire), 0))))
    for name in fractions:
        single(name, within(name, getattr(part, name), 0, 1))


def _check_parts(load: object, **checks: Callable[[str, object], FloatArray]) -> None:
    given = [name for name in checks if getattr(load, name) is not None]
    if not given:
        raise HandbookError(f"The load is empty. Give at least one of: {', '.join(checks)}.", "loads")
    for name in given:
        single(name, checks[name](name, getattr(load, name)))

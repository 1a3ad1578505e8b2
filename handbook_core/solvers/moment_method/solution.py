"""The solved currents, and everything that follows from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Progress, Values, finite, unwrap, within
from handbook_core.basics.citations import cites
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.shapes import names_mismatched_shapes
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_quantity
from handbook_core.basics.wire_model import MOMENT_METHOD, Earth
from handbook_core.solvers.moment_method.earth import Soil
from handbook_core.solvers.moment_method.filament import Filament
from handbook_core.solvers.moment_method.radiation import Radiator
from handbook_core.solvers.points import (
    ComplexArray,
    checked_points,
    field_text,
    magnitude,
    refuse_underground,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

NULL_DBI = -120.0


@cites(MOMENT_METHOD)
class NearField(NamedTuple):
    """Complex rms E and H vectors, with x, y and z along the last axis. Both are 0 inside a wire.

    Attributes
    ----------
    e_v_per_m : array
        The electric field, in V/m.
    h_a_per_m : array
        The magnetic field, in A/m.
    """

    e_v_per_m: ComplexArray
    h_a_per_m: ComplexArray

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(field_text(self.strength_v_per_m), sources=[MOMENT_METHOD])

    @property
    def strength_v_per_m(self) -> float | FloatArray:
        """The rms electric field that an isotropic probe would read."""
        return unwrap(magnitude(self.e_v_per_m))

    @property
    def strength_a_per_m(self) -> float | FloatArray:
        """The rms magnetic field that an isotropic probe would read."""
        return unwrap(magnitude(self.h_a_per_m))

    @property
    def wave_impedance_ohm(self) -> float | FloatArray:
        """The wave impedance |E|/|H|, in ohms. It is infinite where H is 0, as on a dipole's axis."""
        electric, magnetic = magnitude(self.e_v_per_m), magnitude(self.h_a_per_m)
        return unwrap(
            np.divide(electric, magnetic, out=np.full(electric.shape, math.inf), where=magnetic > 0)
        )

    @property
    def equivalent_density_w_per_m2(self) -> float | FloatArray:
        """The equivalent plane-wave power density, in W/m²: the greater of E²/Z₀ and Z₀·H².

        Z₀ is the impedance of free space.
        """
        electric, magnetic = magnitude(self.e_v_per_m), magnitude(self.h_a_per_m)
        return unwrap(
            np.maximum(electric**2 / FREE_SPACE_IMPEDANCE_OHM, magnetic**2 * FREE_SPACE_IMPEDANCE_OHM)
        )

    @property
    def power_flow_w_per_m2(self) -> FloatArray:
        """The time-averaged Poynting vector, Re(E × H*), in W/m²."""
        return np.asarray(np.cross(self.e_v_per_m, self.h_a_per_m.conj()).real)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the electric field: a curve for a line of points, or a map for a plane.

        The result does not keep its points, so they are numbered in the order in which they were given.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The rms fields.

        Returns
        -------
        pandas.DataFrame
            One row for each point, with E in V/m, H in A/m, the wave impedance in Ω and the power density in
            W/m².
        """
        return bridge.to_frame(self)


@cites(MOMENT_METHOD)
@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Solution:
    """The currents in a wire antenna, as `solve` returns them. Its methods give the gain and the fields.

    Attributes
    ----------
    frequency_hz : float
        The frequency, in Hz.
    power_w : float
        The power into all the feeds together, in watts.
    ground : bool or Earth
        What lies under z = 0: False for free space, True for metal, or an `Earth`.
    impedances_ohm : tuple of complex
        The impedance at each feed in ohms, while all the feeds are driven. The feeds given by the wires'
        ``feed_v`` are first, followed by the model's ``feeds``.
    warnings : tuple of str
        The reasons why the result may be inaccurate.
    currents_a : tuple of array
        An array for each wire: the complex rms current in amperes, at evenly spaced nodes from its start to
        its end. Where another wire joins at one of these nodes, it is the current just after the junction.
    efficiency : float
        The fraction of the input power that is not lost as heat in the wires, the loads and the admittances
        at the ends of transmission lines, from 0 to 1. Power that the earth absorbs does not lower this
        value, but it does lower the gain.
    """

    frequency_hz: float
    power_w: float
    ground: bool | Earth
    impedances_ohm: tuple[complex, ...]
    warnings: tuple[str, ...]
    currents_a: tuple[ComplexArray, ...]
    efficiency: float = 1.0
    _filaments: Sequence[Filament]
    _soil: Soil | None = None

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        feeds = ", ".join(
            f"{ohm.real:.1f} {'−' if ohm.imag < 0 else '+'} j{abs(ohm.imag):.1f} Ω"
            for ohm in self.impedances_ohm
        )
        where = "over metal ground" if self.ground else "in free space"
        if isinstance(self.ground, Earth):
            where = (
                f"over earth with a relative permittivity of {self.ground.relative_permittivity:g} and a "
                f"conductivity of {self.ground.conductivity_s_per_m:g} S/m"
            )
        sentence = (
            f"Wire currents for {format_quantity(self.power_w, 'W')} "
            f"at {format_quantity(self.frequency_hz, 'Hz')}, "
            f"{where}. Feed impedance: {feeds}."
        )
        return Summary(sentence, self.warnings, [MOMENT_METHOD])

    @cached_property
    def max_gain_dbi(self) -> float:
        """The greatest gain in any direction, in dBi."""
        elevation, azimuth = self._radiator.main_beam()
        return self.gain_dbi(math.degrees(elevation), math.degrees(azimuth))

    @property
    def _radiator(self) -> Radiator:
        return Radiator(self._filaments, bool(self.ground), self._soil)

    @names_mismatched_shapes
    def gain_dbi(self, elevation_deg: Values, azimuth_deg: Values | float = 0.0) -> Values:
        """The far-field gain, G = 4π·r²·E²/(Z₀·P).

        E is the field at a distance r, P is the power into the feeds, and Z₀ is the impedance of free space.
        Above real earth this is the gain of the sky wave, whose field is 0 at the horizon. `field` includes
        the ground wave too.

        Parameters
        ----------
        elevation_deg : float or array
            The angle above the horizon, from −90° to 90°. If there is a ground, it must be from 0° to 90°.
        azimuth_deg : float or array, optional
            The angle from +x towards +y, in degrees.

        Returns
        -------
        float or array
            The gain, in dBi. It is −120 dBi in a direction with no radiation.
        """
        volts = self._radiator.far_field_v(
            np.radians(within("elevation_deg", elevation_deg, 0 if self.ground else -90, 90, "°")),
            np.radians(finite("azimuth_deg", azimuth_deg)),
        )
        gain = 4 * math.pi * volts**2 / (FREE_SPACE_IMPEDANCE_OHM * self.power_w)
        return unwrap(10 * np.log10(np.maximum(gain, 10 ** (NULL_DBI / 10))))

    def field(self, points_m: ArrayLike, progress: Progress | None = None) -> NearField:
        """The electric and magnetic fields at points in the near field or the far field.

        The result is less accurate within one segment length of a wire's end or feed. There the field depends
        on the exact shape of the metal, which the model does not include.

        Parameters
        ----------
        points_m : array_like
            One (x, y, z), or an array of them of any shape, in metres. If there is a ground, z must be
            0 or more.
        progress : callable, optional
            A function that is called with two numbers: the steps completed and the total number of steps.

        Returns
        -------
        NearField
            The rms vectors in V/m and A/m, in the same shape as the points.
        """
        given = checked_points("points_m", points_m)
        points = given.reshape(-1, 3)
        if self.ground:
            refuse_underground("points_m", points)
        electric, magnetic = self._radiator.near_field(points, progress)
        return NearField(electric.reshape(given.shape), magnetic.reshape(given.shape))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the gain against elevation, at the azimuth of the main beam to the nearest 5°.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The currents.

        Returns
        -------
        pandas.DataFrame
            One row for each node of each wire, with the rms current in A and its phase in degrees.
        """
        return bridge.to_frame(self)


def field_over_metal_floor(solution: Solution, floor_m: float, points_m: FloatArray) -> NearField:
    """The field of the solved currents above a floor, and of their image in it. The points are above it."""
    filaments = [part for filament in solution._filaments if (part := filament.above(floor_m))]
    raised = replace(solution, ground=True, _filaments=filaments, _soil=None)
    return raised.field(np.maximum(points_m - (0, 0, floor_m), (-np.inf, -np.inf, 0)))

"""An antenna's gain and its two principal cuts."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class Cut(NamedTuple):
    """Attenuation in dB against angle in degrees. The angles rise from 0 and stay under 360."""

    angle_deg: FloatArray
    attenuation_db: FloatArray

    def at(self, angle_deg: FloatArray) -> FloatArray:
        """The attenuation below the cut's own best direction, interpolated in dB round the circle."""
        relative_db = self.attenuation_db - self.attenuation_db.min()
        return np.asarray(np.interp(angle_deg, self.angle_deg, relative_db, period=360))

    def peak_deg(self, within_deg: float = 180) -> float:
        """The best direction within this angle of 0, from −180 to 180. Of equals, the nearest to 0."""
        signed_deg = (self.angle_deg + 180) % 360 - 180
        attenuation_db = np.where(np.abs(signed_deg) <= within_deg, self.attenuation_db, np.inf)
        return float(signed_deg[np.lexsort((np.abs(signed_deg), attenuation_db))[0]])

    def beamwidth_deg(self, within_deg: float = 180) -> float:
        """The half-power width of the lobe at ``peak_deg``, to 0.1°. 360 if the cut never falls so far."""
        around_db = self.at(self.peak_deg(within_deg) + np.arange(3601) / 10)
        outside = np.flatnonzero(around_db - around_db[0] > 3)
        return float(3599 + outside[0] - outside[-1]) / 10 if outside.size else 360.0

    def mirrored(self) -> "Cut":
        """The same cut with its angles running the other way."""
        angle_deg = -self.angle_deg % 360
        order = np.argsort(angle_deg)
        return Cut(angle_deg[order], self.attenuation_db[order])


class UnconfirmedCut(Cut):
    """A vertical cut that peaks at the horizon, so that nothing in its file shows which way up it is."""


def strongest_of(cuts: Sequence[Cut]) -> Cut:
    """In each direction, the highest gain that any of the cuts has."""
    if len(cuts) == 1:
        return cuts[0]
    angle_deg = np.unique(np.concatenate([cut.angle_deg for cut in cuts]).round(6) % 360)
    return Cut(angle_deg, np.min([cut.at(angle_deg) for cut in cuts], axis=0))


class Pattern(NamedTuple):
    """A radiation pattern, in the antenna's own axes.

    It has two cuts, which are the pattern in the horizontal plane and in the vertical plane. The horizontal
    angle increases clockwise from boresight (the direction that the antenna faces), seen from above. The
    vertical angle is positive below the horizon: 90° is straight down and 180° is straight back.

    Attributes
    ----------
    name : str
        The antenna's name.
    gain_dbi : float
        The maximum gain, in dBi.
    horizontal : Cut
        The horizontal cut: ``attenuation_db`` against ``angle_deg``, which rises from 0 and stays under 360.
    vertical : Cut
        The vertical cut, in the same form.
    frequency_hz : float or None
        The frequency that the pattern is for, in Hz. None where it is not stated.
    assumptions : tuple of str
        What was assumed in reading the file.
    """

    name: str
    gain_dbi: float
    horizontal: Cut
    vertical: Cut
    frequency_hz: float | None = None
    assumptions: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Pattern({self.name!r}, {self.gain_dbi:.2f} dBi, tilted {self.downtilt_deg:g}°)"

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(
            f"{self.name}: {self.gain_dbi:.2f} dBi, tilted {self.downtilt_deg:g}°, "
            f"{self.horizontal.beamwidth_deg():g}° wide and {self.vertical.beamwidth_deg(90):g}° high.",
            assumptions=self.assumptions,
        )

    @property
    def downtilt_deg(self) -> float:
        """The downward tilt that is built into the pattern, in degrees.

        It is the angle of maximum gain in the front half of the vertical cut.
        """
        return self.vertical.peak_deg(90)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the gain in both cuts against the angle.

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
        """The horizontal and vertical cuts, as a table.

        Returns
        -------
        pandas.DataFrame
            One row for each angle of each cut, in degrees, with the gain in dBi.
        """
        return bridge.to_frame(self)

"""A spectrum as an analyser measured it."""

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, non_negative, one_of, positive
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.reference import EIRP_DBM, ERP_DBM
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_quantity, format_span
from handbook_core.basics.user_file import UserFile

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

DETECTORS = ("peak", "quasi-peak", "rms", "average", "sample", "negative-peak")
UNCALIBRATED = "dB (uncalibrated)"
LEVEL_UNITS = (
    *("dBm", "dBW", "dBpW", EIRP_DBM, ERP_DBM, "dBuV", "dBmV", "dBV"),
    *("dBuV/m", "dBmV/m", "dBV/m", "dBuA", "dBuA/m", UNCALIBRATED),
)
_HIGHEST_LEVEL_DB = 400


@dataclass(frozen=True, repr=False, eq=False)
class Trace:
    """Measured levels in decibels against frequency. The points are sorted by frequency when it is created.

    Attributes
    ----------
    frequency_hz : array
        One or more frequencies in Hz, each 0 or more.
    level : array
        One level for each frequency, in ``unit``. Each must be less than 400. Use −inf for a point with no
        reading.
    unit : str or None
        ``"dBm"``, ``"dBW"``, ``"dBpW"``, ``"dBm e.i.r.p."``, ``"dBm e.r.p."``, ``"dBuV"``, ``"dBmV"``,
        ``"dBV"``, ``"dBuV/m"``, ``"dBmV/m"``, ``"dBV/m"``, ``"dBuA"``, ``"dBuA/m"`` or
        ``"dB (uncalibrated)"``. None where it is unknown.
    rbw_hz : float or array or None
        The resolution bandwidth (RBW) in Hz, above 0. Give one value or, if it changes along the sweep, one
        value for each point. None if it is unknown.
    detector : str or None
        ``"peak"``, ``"quasi-peak"``, ``"rms"``, ``"average"``, ``"sample"`` or ``"negative-peak"``. None
        where it is unknown.
    name : str
        The name that is used for it in messages and reports.
    rbw_at_6_db : bool
        Whether the RBW is the filter's width at −6 dB, as in an electromagnetic interference (EMI) receiver,
        and not its width at −3 dB.
    smoothed : bool
        Whether trace averaging, or a video bandwidth narrower than the RBW, has lowered the readings of noise
        and of peaks.
    frequency_unit_guessed : bool
        Whether the unit of frequency was guessed, because the file did not state it.
    assumptions : tuple of str
        What was assumed in reading the file.
    file : UserFile or None
        The file that it was read from, if any.

    Examples
    --------
    >>> Trace([293.04e6, 146.52e6], [-20.0, 37.0], "dBm").peak_hz
    146520000.0
    """

    frequency_hz: FloatArray
    level: FloatArray
    unit: str | None
    rbw_hz: float | FloatArray | None = None
    detector: str | None = None
    _: KW_ONLY
    name: str = "trace"
    rbw_at_6_db: bool = False
    smoothed: bool = False
    frequency_unit_guessed: bool = False
    assumptions: tuple[str, ...] = ()
    file: UserFile | None = None

    def __post_init__(self) -> None:
        frequency_hz = non_negative("frequency_hz", self.frequency_hz)
        level = np.asarray(self.level)
        if frequency_hz.ndim != 1 or not frequency_hz.size or level.shape != frequency_hz.shape:
            raise HandbookError(
                "frequency_hz and level must be flat lists of one length, not empty.", "level"
            )
        if level.dtype.kind not in "fiu" or not -np.inf < level.max() < _HIGHEST_LEVEL_DB:
            raise HandbookError("level must hold readings in decibels, with no NaN.", "level")
        order = np.argsort(frequency_hz, kind="stable") if np.any(np.diff(frequency_hz) < 0) else slice(None)
        object.__setattr__(self, "frequency_hz", frequency_hz[order])
        object.__setattr__(self, "level", level.astype(float, copy=False)[order])
        if self.rbw_hz is not None:
            rbw_hz = positive("rbw_hz", self.rbw_hz)
            if rbw_hz.ndim and rbw_hz.shape != level.shape:
                raise HandbookError("rbw_hz must be one value, or one for each point.", "rbw_hz")
            varies = rbw_hz.min() < rbw_hz.max()
            object.__setattr__(self, "rbw_hz", rbw_hz[order] if varies else float(rbw_hz.min()))
        if self.unit is not None:
            one_of("unit", self.unit, LEVEL_UNITS)
        if self.detector is not None:
            one_of("detector", self.detector, DETECTORS)

    def __repr__(self) -> str:
        span = format_span(self.frequency_hz[0], self.frequency_hz[-1])
        return f"{self.name}: {self.frequency_hz.size} points, {span}, in {self.unit or 'an unknown unit'}"

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        rbws = [] if self.rbw_hz is None else [format_quantity(hz, "Hz") for hz in np.unique(self.rbw_hz)]
        rbw, detector = ", ".join(rbws) or "not stated", self.detector or "not stated"
        return Summary(
            f"{self!r}. RBW: {rbw}. Detector: {detector}.",
            sources=[self.file.name] if self.file else [],
            assumptions=self.assumptions,
        )

    @property
    def peak_level(self) -> float:
        """The highest reading, in ``unit``."""
        return float(self.level.max())

    @property
    def peak_hz(self) -> float:
        """The frequency of the highest reading, in Hz. It is not always the carrier."""
        return float(self.frequency_hz[self.level.argmax()])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the readings against frequency, with no correction.

        If the axes already show levels, the readings are converted to their unit, and an error is raised if
        that is not possible.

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
        """The readings.

        Returns
        -------
        pandas.DataFrame
            One row for each point, with its frequency in Hz, its level in ``unit``, and its RBW in Hz if that
            is known.
        """
        return bridge.to_frame(self)

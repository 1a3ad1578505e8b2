"""What stands between the transmitter and the analyser, as decibels against frequency."""

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

import numpy as np

from handbook_core.basics import bridge
from handbook_core.basics.checks import FloatArray, Values, finite, non_negative, one_of, unwrap
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_span
from handbook_core.basics.user_file import UserFile

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

CORRECTION_UNITS = {"loss": "dB", "gain": "dB", "offset": "dB"}
CORRECTION_UNITS |= {"antenna-factor": "dB/m", "transfer-impedance": "dBΩ"}
# A measured cable may cross 0 dB by this much at its low end.
_CALIBRATION_RIPPLE_DB = 0.5


@dataclass(frozen=True, repr=False, eq=False)
class Correction:
    """A table of corrections against frequency, such as the loss of a cable or an antenna factor.

    The values are kept as they were written, and ``kind`` says how they are applied to the readings.

    Attributes
    ----------
    frequency_hz : array
        Two or more frequencies in Hz, each 0 or more. They are sorted when the object is created.
    value_db : array
        One value for each frequency: in dB, in dB/m for an antenna factor, or in dBΩ for a transfer
        impedance.
    kind : str
        A ``"loss"`` raises the readings, whether it is written as positive or as negative numbers. It must
        not have both values above +0.5 dB and values below −0.5 dB. A ``"gain"``, such as S21, is subtracted,
        and so is a current probe's ``"transfer-impedance"``. An ``"antenna-factor"`` is added. An
        ``"offset"``, such as an analyser's own table of corrections, is added with its sign.
    name : str
        The name that is used for it in messages and reports.
    assumptions : tuple of str
        What was assumed in reading the file.
    file : UserFile or None
        The file that it was read from, if any.
    interpolation : str
        The frequency scale on which the values are interpolated between the rows: ``"linear"`` or ``"log"``.

    Examples
    --------
    >>> Correction([100e6, 200e6], [-30.0, -31.0]).added_db(150e6)
    30.5
    """

    frequency_hz: FloatArray
    value_db: FloatArray
    kind: str = "loss"
    _: KW_ONLY
    name: str = "correction"
    assumptions: tuple[str, ...] = ()
    file: UserFile | None = None
    interpolation: str = "linear"

    def __post_init__(self) -> None:
        frequency_hz = non_negative("frequency_hz", self.frequency_hz)
        value_db = finite("value_db", self.value_db)
        one_of("kind", self.kind, CORRECTION_UNITS)
        one_of("interpolation", self.interpolation, ("linear", "log"))
        if frequency_hz.ndim != 1 or frequency_hz.size < 2 or value_db.shape != frequency_hz.shape:
            raise HandbookError(
                f"{self.name}: a correction needs two or more frequencies, each with a value. "
                "For one flat value, use --offset.",
                "corrections",
            )
        if self.kind == "loss" and min(value_db.max(), -value_db.min()) > _CALIBRATION_RIPPLE_DB:
            raise HandbookError(
                f"{self.name}: the values have both signs, so loss cannot be told from gain. Head the column "
                "“Gain (dB)” and write loss as negative, or “AF (dB/m)” for an antenna factor.",
                "corrections",
            )
        order = np.argsort(frequency_hz, kind="stable")
        object.__setattr__(self, "frequency_hz", frequency_hz[order])
        object.__setattr__(self, "value_db", value_db[order])

    def __repr__(self) -> str:
        return f"{self.name}: {self.kind}, {format_span(*self.span_hz)}"

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        sources = [self.file.name] if self.file else []
        return Summary(f"{self!r}. {self.convention}", sources=sources, assumptions=self.assumptions)

    @property
    def span_hz(self) -> tuple[float, float]:
        """The lowest and highest frequency of the table, in Hz. It cannot be used outside this range."""
        return float(self.frequency_hz[0]), float(self.frequency_hz[-1])

    @property
    def sign(self) -> int:
        """+1 if the values are added to the readings, and −1 if they are subtracted."""
        if self.kind == "loss":
            return 1 if self.value_db.max() >= -self.value_db.min() else -1
        return 1 if self.kind in ("antenna-factor", "offset") else -1

    @property
    def convention(self) -> str:
        """Sentences that say whether the values are added or subtracted, and how they are interpolated."""
        written = "positive" if self.sign > 0 else "negative"
        taken = {
            "loss": f"The values are {written}, and are taken as a loss that is added back to the readings.",
            "offset": "Taken as an analyser's correction: it is added to the readings, with its sign.",
            "gain": "Taken as a gain, with loss written negative: it is subtracted from the readings.",
            "antenna-factor": "Taken as an antenna factor: it is added to the readings in dB(µV).",
            "transfer-impedance": "Taken as a transfer impedance: it is subtracted from readings in dB(µV).",
        }[self.kind]
        scale = "logarithmic" if self.interpolation == "log" else "linear"
        return f"{taken} Between its rows, the table is interpolated on a {scale} frequency scale."

    def added_db(self, frequency_hz: Values) -> Values:
        """The correction to add to a reading. It is interpolated in decibels, and never extrapolated.

        Parameters
        ----------
        frequency_hz : float or array
            In Hz, within ``span_hz``.

        Returns
        -------
        float or array
            The amount to add, in dB.
        """
        frequency = non_negative("frequency_hz", frequency_hz)
        start_hz, stop_hz = self.span_hz
        if np.any(frequency < start_hz) or np.any(frequency > stop_hz):
            raise HandbookError(
                f"{self.name} covers only {format_span(start_hz, stop_hz)}; extend it.", "frequency_hz"
            )
        value_db = np.interp(frequency, self.frequency_hz, self.value_db)
        if self.interpolation == "log" and stop_hz:
            # 0 Hz has no logarithm, so a stretch that starts there stays linear.
            above = self.frequency_hz > 0
            lowest_hz = self.frequency_hz[above][0]
            logs = np.log(np.maximum(frequency, lowest_hz)), np.log(self.frequency_hz[above])
            value_db = np.where(frequency < lowest_hz, value_db, np.interp(*logs, self.value_db[above]))
        return unwrap(self.sign * value_db)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what is added to the readings against frequency. A transfer impedance is drawn as written.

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
        """The rows of the table.

        Returns
        -------
        pandas.DataFrame
            One row for each frequency in Hz, with the value as written and the decibels that are added to a
            reading.
        """
        return bridge.to_frame(self)

"""The limit at a given spurious frequency."""

from collections.abc import Iterator
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.checks import FloatArray, positive, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.limit_line import Coverage, Limit, LimitLine
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import format_quantity
from handbook_core.sm329.limits.mask import main_line
from handbook_core.sm329.limits.rows import dbm_from_watts
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ
from handbook_core.sm329.limits.transmitter import Transmitter

_Numbers = TypeVar("_Numbers", bound=float | FloatArray | None)
# As the standard library's stubs do: a float to a type checker, with no test for None forced on every use.
_FloatOrNone: TypeAlias = float | Any
_Objects: TypeAlias = NDArray[np.object_]

_LIMITS = Citation(SM329, "§ 4")
_NUMBERS = ("level_dbm", "attenuation_db", "reference_bandwidth_hz", "level", "distance_m")


@cites(_LIMITS)
class SpuriousLimit(NamedTuple, Generic[_Numbers]):
    """The limit at one frequency or at an array of frequencies, as `spurious_limit` returns it.

    A numeric field that has no value is None, and ``coverage`` and ``note`` give the reason. If an input is
    an array, every field is an array, and the missing numbers are masked (see ``numpy.ma``).

    Attributes
    ----------
    level_dbm : float, array or None
        The highest power allowed in the reference bandwidth, in dBm. None for a limit on the magnetic field.
    attenuation_db : float, array or None
        How far the limit is below the transmitter's power, in dB. None for a limit on a field or an e.i.r.p.
    reference_bandwidth_hz : float, array or None
        The reference bandwidth, in Hz. The limit applies to the power in this bandwidth.
    source : Citation or array
        The `Citation` of the row that applies.
    coverage : Coverage or array
        The `Coverage`: whether a numeric limit applies at this frequency, and if not, why not.
    detector : str, array or None
        ``"mean"`` or ``"PEP"``: how both the transmitter's power and the spurious emission are measured.
    level : float, array or None
        The limit in ``unit``. It may be a power at the feeder, an e.i.r.p. or a magnetic field.
    unit : str or array
        ``"dBm"``, ``"dBm e.i.r.p."`` or ``"dB(µA/m)"``.
    distance_m : float, array or None
        For a limit on a field, the measuring distance in metres. For other limits it is None.
    note : str or array
        The name of the row, the reason why Category A is used instead of the requested category (if it is),
        and the footnotes that apply.
    """

    level_dbm: _Numbers
    attenuation_db: _Numbers
    reference_bandwidth_hz: _Numbers
    source: Citation | _Objects
    coverage: Coverage | _Objects
    detector: str | _Objects | None
    level: _Numbers
    unit: str | _Objects
    distance_m: _Numbers
    note: str | _Objects

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        if isinstance(self.source, Citation):
            return Summary(f"{_level_text(self)}. {self.note}".strip(), sources=[self.source])
        levels: FloatArray = np.ma.filled(np.ma.asarray(self.level, float), np.nan)
        units = np.asarray(self.unit)
        spans = []
        for unit in dict.fromkeys(units.flat):
            if (found := levels[(units == unit) & ~np.isnan(levels)]).size:
                ends = dict.fromkeys(format_quantity(level, unit) for level in (found.min(), found.max()))
                spans.append(" to ".join(ends))
        if gaps := np.count_nonzero(np.isnan(levels)):
            spans.append(f"{gaps} with no number")
        sentence = f"Limits in an array of shape {units.shape}: {'; '.join(spans) or 'none'}."
        return Summary(" ".join([sentence, *dict.fromkeys(np.ravel(self.note))]), sources=self.source.ravel())


@overload
def spurious_limit(
    frequency_hz: float,
    category: str = ...,
    service: str = ...,
    *,
    power_w: float,
    fundamental_hz: float,
    **details: Any,
) -> SpuriousLimit[_FloatOrNone]: ...
@overload
def spurious_limit(
    frequency_hz: float | FloatArray,
    category: str = ...,
    service: str = ...,
    *,
    power_w: float | FloatArray,
    fundamental_hz: float | FloatArray,
    **details: Any,
) -> SpuriousLimit[FloatArray]: ...
@cites(_LIMITS, Citation(SM329, "Annex 5"))
def spurious_limit(
    frequency_hz: float | FloatArray,
    category: str = "A",
    service: str = "general",
    *,
    power_w: float | FloatArray,
    fundamental_hz: float | FloatArray,
    **details: Any,
) -> SpuriousLimit[_FloatOrNone] | SpuriousLimit[FloatArray]:
    """The spurious limit at any frequency from 9 kHz to 300 GHz.

    The limit comes from the main limit line of the transmitter's `requirement`. Where Category A is stricter
    than the requested category, the result is the limit of Category A.

    Parameters
    ----------
    frequency_hz : float or array
        The spurious emission's frequency in Hz, from 9 kHz to 300 GHz.
    category : str, optional
        ``"A"``, ``"B"``, ``"C"`` or ``"D"``.
    service : str, optional
        A name from `service_table`, or a common word for the service.
    power_w : float or array
        The power at the feeder in watts, above 0: the mean power, or the peak envelope power (PEP) if the
        limit is stated in PEP.
    fundamental_hz : float or array
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    **details : object
        The other fields of `Transmitter`. If you give no bandwidth, every frequency is assumed to be in the
        spurious domain. The narrower reference bandwidths that Category B has close to the carrier are then
        not used.

    Returns
    -------
    SpuriousLimit
        The limit in dBm and as an attenuation, with its bandwidth and its source.

    Examples
    --------
    >>> limit = spurious_limit(
    ...     450e6, category="A", service="general", power_w=10, fundamental_hz=150e6
    ... )
    >>> limit.level_dbm, limit.attenuation_db, limit.reference_bandwidth_hz
    (-13.0, 53.0, 100000.0)
    """
    frequency = within("frequency_hz", frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")
    power = positive("power_w", power_w)
    fundamental = within("fundamental_hz", fundamental_hz, LOWEST_HZ, HIGHEST_HZ, "Hz")

    def line_for(power_w: float, fundamental_hz: float) -> LimitLine:
        transmitter = Transmitter(category, service, power_w, fundamental_hz, **details)
        return main_line(transmitter)

    if not (frequency.ndim or power.ndim or fundamental.ndim):
        return _answer(line_for(float(power), float(fundamental)).at(float(frequency)), float(power))

    frequencies = np.broadcast_arrays(frequency, power, fundamental)[0]
    columns = {
        name: np.full(frequencies.size, np.nan, float if name in _NUMBERS else object)
        for name in SpuriousLimit._fields
    }
    flat_hz = frequencies.ravel()
    for (watts, carrier_hz), places in _places_by_transmitter(power, fundamental, frequencies.shape):
        _fill(columns, line_for(watts, carrier_hz), flat_hz, places, watts)
    shaped = {name: column.reshape(frequencies.shape) for name, column in columns.items()}
    return SpuriousLimit(
        *(np.ma.masked_invalid(column) if name in _NUMBERS else column for name, column in shaped.items())
    )


def _places_by_transmitter(
    power: FloatArray, fundamental: FloatArray, shape: tuple[int, ...]
) -> Iterator[tuple[tuple[float, float], NDArray[np.intp]]]:
    """Each distinct power and carrier, with the flat indices of the answers that it needs."""
    numbers: dict[Any, int] = {}
    pairs = np.broadcast(power, fundamental)
    labels = np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs], dtype=np.intp)
    labels = np.broadcast_to(labels.reshape(pairs.shape), shape).ravel()
    ends = np.cumsum(np.bincount(labels, minlength=len(numbers)))
    return zip(numbers, np.split(np.argsort(labels, kind="stable"), ends), strict=False)


def _fill(
    columns: dict[str, Any],
    line: LimitLine,
    frequencies: FloatArray,
    places: NDArray[np.intp],
    power_w: float,
) -> None:
    indices = line.segment_indices(frequencies[places])
    for index in np.unique(indices):
        segment, inside = line.segments[index], places[indices == index]
        levels: Any = segment.levels(frequencies[inside]) if segment.coverage is Coverage.LIMITED else None
        for name, value in _answer(Limit(segment.coverage, levels, segment), power_w)._asdict().items():
            if name in _NUMBERS:
                columns[name][inside] = np.nan if value is None else value
            else:
                # Boxed, or numpy would unpack a citation into its three parts.
                columns[name][inside] = np.fromiter([value], object)


def _answer(limit: Limit, power_w: float) -> SpuriousLimit[_FloatOrNone]:
    segment, level = limit.segment, limit.level
    assert segment is not None  # the line spans every frequency that the checks let through
    is_at_feeder = segment.unit == "dBm"
    return SpuriousLimit(
        level_dbm=level if segment.unit.startswith("dBm") else None,
        attenuation_db=dbm_from_watts(power_w) - level if is_at_feeder and level is not None else None,
        reference_bandwidth_hz=segment.bandwidth_hz,
        source=segment.source,
        coverage=limit.coverage,
        detector=segment.detector,
        level=level,
        unit=segment.unit,
        distance_m=segment.distance_m,
        note=segment.note,
    )


def _level_text(limit: SpuriousLimit[Any]) -> str:
    if limit.level is None:
        return str(limit.coverage).capitalize()
    text = format_quantity(float(limit.level), str(limit.unit))
    if limit.reference_bandwidth_hz:
        text += f" in {format_quantity(limit.reference_bandwidth_hz, 'Hz')}"
    if limit.distance_m:
        text += f" at {format_quantity(limit.distance_m, 'm')}"
    if limit.detector:
        text += f", {limit.detector}"
    if limit.attenuation_db is not None:
        text += f" ({format_quantity(limit.attenuation_db, 'dB')} below the transmitter's power)"
    return text

"""The limit, the averaging time and the traffic factor for each channel of a survey."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core import k61
from handbook_core.basics.checks import FloatArray, positive, single, whole
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.survey import Channel
from handbook_core.basics.units import format_quantity
from handbook_core.companions.exposure import LimitSet
from handbook_core.companions.exposure.levels import QUANTITIES, allowed_by
from handbook_core.companions.exposure.summation import addition_factor
from handbook_core.readers.exposure.columns import band_in

# Where a probe's band is unknown, its readings are averaged as they would be at this frequency.
_USUAL_FREQUENCY_HZ = 1e9
_LOWEST_RADIO_PROBE_HZ = 100e3
_NEAREST_CHANNEL = 0.02


class ChannelLimits(NamedTuple):
    """One entry a channel. Levels are the E of a plane wave, and infinite where a sum does not apply."""

    heating_v_per_m: FloatArray
    stimulation_v_per_m: FloatArray
    least_duty: FloatArray
    """The smallest share of a reading that averaging may leave."""
    lowest_hz: FloatArray
    highest_hz: FloatArray
    magnetic: NDArray[np.bool_]
    windows_s: list[float]
    """The shortest and the longest averaging time of any channel. Empty where no averaging is allowed."""
    added: NDArray[np.bool_]
    """The channels whose E and H are added, and not counted once."""

    def counted_once(self, terms: FloatArray) -> FloatArray:
        """Where E and H were both read in one stretch of spectrum, each row keeps only the worse of them."""
        if self.magnetic.all() or not self.magnetic.any():
            return terms
        kept = terms.copy()
        for together in self.overlapping():
            electric, magnetic = (together & ~self.added & field for field in (~self.magnetic, self.magnetic))
            is_magnetic = terms[:, magnetic].sum(axis=1) > terms[:, electric].sum(axis=1)
            kept[np.ix_(is_magnetic, electric)] = kept[np.ix_(~is_magnetic, magnetic)] = 0
        return kept

    def overlapping(self) -> list[NDArray[np.bool_]]:
        """A mask for each run of channels whose bands overlap."""
        order = np.argsort(self.lowest_hz)
        reached_hz = np.maximum.accumulate(self.highest_hz[order])
        run = np.zeros(len(order), dtype=int)
        run[order[1:]] = np.cumsum(self.lowest_hz[order[1:]] > reached_hz[:-1])
        return [run == number for number in range(run.max() + 1)]


def channel_limits(
    channels: Sequence[Channel],
    limits: LimitSet,
    plane_waves: NDArray[np.bool_] | None = None,
    *,
    adding_fields: bool = False,
) -> ChannelLimits:
    """A band, or a probe of unknown band, gets the strictest level anywhere in it.

    A channel among ``plane_waves`` stands for both fields, as a power density does. ``adding_fields`` gives
    the levels for the reading of ICNIRP 2020's sum in which the terms of E and H add.
    """
    bottom_hz, top_hz = limits.span_hz
    unknown_hz = (max(bottom_hz, _LOWEST_RADIO_PROBE_HZ), top_hz)
    low_hz, high_hz = np.array([channel.band_hz or unknown_hz for channel in channels], dtype=float).T
    for index in np.flatnonzero((high_hz < bottom_hz) | (low_hz > top_hz))[:1]:
        limits.covered(low_hz[index], f"The channel “{channels[index].name}”")
    low_hz, high_hz = np.clip(low_hz, bottom_hz, top_hz), np.clip(high_hz, bottom_hz, top_hz)
    # Every row of a table rises or falls steadily, so the least level is at an end or beside an edge.
    edges_hz = np.array(
        [
            row.stop_hz
            for table in (limits.heating, limits.stimulation)
            if table
            for row in table.electric.segments
        ]
    )
    beside_hz = np.concatenate(
        [[0, np.inf], edges_hz, np.nextafter(edges_hz, 0), np.nextafter(edges_hz, np.inf)]
    )
    tried_hz = np.clip(beside_hz, low_hz[:, None], high_hz[:, None])
    heating, stimulation = np.full((2, len(channels)), np.inf)
    quantities = np.array([channel.quantity for channel in channels])
    is_plane = (quantities == "S") | (False if plane_waves is None else plane_waves)
    for_both = is_plane[:, None] & (tried_hz <= limits.both_fields_up_to_hz)
    for levels, table in ((heating, limits.heating), (stimulation, limits.stimulation)):
        if table:
            fields = {each: _as_field(each, allowed_by(table, each, tried_hz)) for each in QUANTITIES}
            own = np.select([quantities[:, None] == each for each in fields], list(fields.values()))
            tried = np.where(for_both, np.minimum(own, np.minimum(fields["E"], fields["H"])), own)
            if adding_fields and levels is heating:
                tried /= np.sqrt(np.where(for_both, addition_factor(limits, tried_hz), 1))
            levels[:] = tried.min(axis=1)
    known = np.array([channel.band_hz is not None for channel in channels])
    usual_hz = np.clip(_USUAL_FREQUENCY_HZ, low_hz, high_hz)
    times_s = limits.averaging_time(np.append(usual_hz, high_hz[known]))
    times_s = times_s[times_s > 0]
    return ChannelLimits(
        heating,
        stimulation,
        limits.least_duty_rule(high_hz) if limits.least_duty_rule else np.zeros(len(channels)),
        low_hz,
        high_hz,
        quantities == "H",
        sorted({float(times_s.min()), float(times_s.max())}) if times_s.size else [],
        adding_fields & (low_hz <= limits.fields_may_add_up_to_hz),
    )


def probe_band(typed: str | None) -> tuple[float, float] | None:
    """Convert text that gives a probe's frequency range into two numbers, for :func:`assess_survey`.

    Parameters
    ----------
    typed : str or None
        The lowest frequency and then the highest, both above 0 Hz, such as ``"100kHz-6GHz"``.

    Returns
    -------
    tuple of float or None
        The edges in Hz, or None if nothing was typed.

    Examples
    --------
    >>> probe_band("100kHz-6GHz")
    (100000.0, 6000000000.0)
    """
    if not typed or not typed.strip():
        return None
    band_hz = band_in(" ".join(typed.replace("–", "-").split()))
    # One frequency may be a range that was half understood, and would get too high a limit.
    if band_hz is None or not 0 < band_hz[0] < band_hz[1]:
        raise HandbookError(f"“{typed}” is not a band. Write both its ends, as in 100kHz-6GHz.", "band_hz")
    return band_hz


def with_probe_band(channels: Sequence[Channel], band_hz: tuple[float, float] | None) -> list[Channel]:
    """The channels, with this band for those whose file gave none."""
    if band_hz is None:
        return list(channels)
    edges_hz = positive("band_hz", band_hz)
    if edges_hz.shape != (2,) or edges_hz[0] > edges_hz[1]:
        raise HandbookError(
            f"band_hz is {band_hz}; give the probe's lowest and highest frequency.", "band_hz"
        )
    return [channel._replace(band_hz=channel.band_hz or band_hz) for channel in channels]


def with_carriers(channels: Sequence[Channel], carriers: int | Mapping[float, int] | None) -> list[Channel]:
    """The channels, with a count for all that have none, or for the ones at the given frequencies."""
    if carriers is None:
        return list(channels)
    if not isinstance(carriers, Mapping):
        count = int(single("carriers", whole("carriers", carriers)))
        return [
            channel._replace(carriers=count) if channel.carriers == 1 else channel for channel in channels
        ]
    changed = list(channels)
    for frequency_hz, count in carriers.items():
        found = _channels_at(channels, single("carriers", positive("carriers", frequency_hz)))
        for index in found:
            changed[index] = changed[index]._replace(
                carriers=int(single("carriers", whole("carriers", count)))
            )
    return changed


def traffic_factors(channels: Sequence[Channel], apc: float, dtx: float) -> FloatArray:
    """Each channel's power at full traffic over its power as measured."""
    counts = np.array([channel.carriers for channel in channels], dtype=float)
    return np.asarray(k61.extrapolated_power(np.ones(len(channels)), counts, apc, dtx))


def _channels_at(channels: Sequence[Channel], frequency_hz: float) -> list[int]:
    """Every channel whose band holds the frequency, else the nearest if it is very near."""
    misses = np.array(
        [
            max(band[0] - frequency_hz, frequency_hz - band[1], 0) if (band := channel.band_hz) else 0
            for channel in channels
        ]
    )
    if misses.min() > _NEAREST_CHANNEL * frequency_hz:
        raise HandbookError(
            f"carriers names {format_quantity(frequency_hz, 'Hz')}, but the survey has no reading there. "
            f"Use the frequency of one of: {', '.join(channel.name for channel in channels[:40])}.",
            "carriers",
        )
    return [int(index) for index in np.flatnonzero(misses == misses.min())]


def _as_field(quantity: str, level: FloatArray) -> FloatArray:
    if quantity == "S":
        return np.sqrt(level * FREE_SPACE_IMPEDANCE_OHM)
    return level * FREE_SPACE_IMPEDANCE_OHM if quantity == "H" else level

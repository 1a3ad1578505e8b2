"""Adds up several frequencies, each weighed against its own limit."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from handbook_core.basics.arrays import for_each
from handbook_core.basics.checks import FloatArray, Values, non_negative, positive, unwrap, within
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.verdict import Verdict
from handbook_core.companions.exposure import gaps
from handbook_core.companions.exposure.documents import ICNIRP_2020_SUMS, SUM_SOURCES
from handbook_core.companions.exposure.levels import (
    LimitSet,
    allowed_by,
    plane_wave_density,
    plane_wave_value,
)
from handbook_core.companions.exposure.sets import as_limit_set

SEVERAL_SOURCES = Citation(K61, "§ 7.7")
BURST_CAP_ABOVE_HZ = 400e6
_BRIEF_EXPOSURE = (
    "During transmission the field is over ICNIRP 2020's local level, so its limit on the energy of a burst "
    "may be exceeded. The handbook does not have that limit. Check it in the guidelines, or assess the "
    "source as continuous, with a duty of 1."
)
ADDED_FIELDS = (
    "Up to 30 MHz, ICNIRP 2020's whole-body sum may add the terms of E and H, and their sum is over the "
    "limit here. The handbook could not confirm that rule: check it in the guidelines."
)
_ARGUMENTS = {"E": "electric_v_per_m", "H": "magnetic_a_per_m", "S": "power_density_w_per_m2"}


@cites(SEVERAL_SOURCES, *SUM_SOURCES)
class Exposure(NamedTuple):
    """The exposure relative to the limits. Each sum is a float, or an array with a value for each place.

    Attributes
    ----------
    ratio : float or array
        The exposure ratio: ``heating`` or the square of ``stimulation``, whichever is greater. It is a ratio
        of powers, and 1 is the limit.
    heating : float or array
        The sum for heating, averaged over time: Σ (E / limit)², Σ (H / limit)² or Σ S / limit.
    stimulation : float or array
        The sum for nerve stimulation, not averaged over time: Σ E / limit or Σ H / limit for frequencies up
        to 10 MHz.
    heating_shares : float or array
        Each frequency's term of ``heating``.
    stimulation_shares : float or array
        Each frequency's term of ``stimulation``.
    missing : str
        The reason why a ratio under 1 is not enough to show compliance. It is an empty string if there is no
        such reason.
    sources : tuple of Citation
        Where the levels and the sums come from.
    """

    ratio: float | FloatArray
    heating: float | FloatArray
    stimulation: float | FloatArray
    heating_shares: float | FloatArray
    stimulation_shares: float | FloatArray
    missing: str
    sources: tuple[Citation, ...]

    @property
    def verdict(self) -> Verdict:
        """The verdict for the place with the highest ratio, with no allowance for measurement uncertainty."""
        if np.any(np.asarray(self.ratio) > 1):
            return Verdict.FAIL
        return Verdict.INCONCLUSIVE if self.missing else Verdict.PASS


@cites(SEVERAL_SOURCES, *SUM_SOURCES)
def total_exposure(
    limits: LimitSet | str,
    frequency_hz: float | FloatArray,
    *,
    electric_v_per_m: float | FloatArray | None = None,
    magnetic_a_per_m: float | FloatArray | None = None,
    power_density_w_per_m2: float | FloatArray | None = None,
    duty: float | FloatArray = 1.0,
    plane_wave: bool = False,
) -> Exposure:
    """Compare rms fields or power densities with a limit set, applying every rule of the set.

    If you give more than one of E, H and S, the one with the highest ratio to its limit is used at each
    frequency. A power density is treated as that of a plane wave. If you give only E or only H, it is treated
    as a plane wave when ``plane_wave`` is true.

    In the following cases the verdict cannot be a pass, and the result's ``missing`` gives the reason:

    - Only E or only H is given, without ``plane_wave``, at a low frequency where both must comply. With
      ICNIRP 2020, this applies at every frequency.
    - Above 400 MHz, bursts exceed ICNIRP 2020's level for local exposure. The energy of such bursts has its
      own limit, which the handbook does not have.
    - At frequencies up to 30 MHz, the sum exceeds ICNIRP 2020's limit only if the terms of E and H are added
      together.
    - With Safety Code 6, E or H is given above 10 MHz without ``plane_wave``, or a burst exceeds 1000 times
      the level in power, or the total of the sources exceeds the lowest of their limits.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set, or one of the names that `limit_set_names` returns.
    frequency_hz : float or array
        One frequency or a one-dimensional list, in Hz, within the limit set's ``span_hz``. With a list, the
        last axis of each array of values has one value for each frequency, and the sum is taken along it. Any
        other axes are places or times.
    electric_v_per_m : float or array, optional
        The rms electric field E while each source is transmitting, in V/m, 0 or more. Give at least one of E,
        H and S.
    magnetic_a_per_m : float or array, optional
        The rms magnetic field H while each source is transmitting, in A/m, 0 or more.
    power_density_w_per_m2 : float or array, optional
        The power density S while each source is transmitting, in W/m², 0 or more.
    duty : float or array, optional
        The largest fraction of any averaging period during which each source is on, from 0 to 1. For
        ICNIRP 2020, use a period of 6 minutes, so that the levels for local exposure are met too. A duty
        under 1 reduces the sum for heating, but never the sum for nerve stimulation.
    plane_wave : bool, optional
        Whether E or H is known to be that of a plane wave.

    Returns
    -------
    Exposure
        The exposure ratio, with the sums for heating and nerve stimulation, and the verdict.

    Examples
    --------
    >>> both = total_exposure(
    ...     "icnirp-1998-public", [100e6, 900e6], electric_v_per_m=[14, 20.625]
    ... )
    >>> round(both.ratio, 3), both.verdict.value
    (0.5, 'pass')
    """
    chosen = as_limit_set(limits)
    frequencies = chosen.covered(frequency_hz)
    given = _readings(frequencies, electric_v_per_m, magnetic_a_per_m, power_density_w_per_m2)
    credited_duty = within("duty", duty, 0, 1)
    _check_shapes(frequencies, given, credited_duty)
    if chosen.least_duty_rule:
        least = chosen.least_duty_rule(frequencies)
        credited_duty = np.where(credited_duty > 0, np.maximum(credited_duty, least), 0)

    needs_both = frequencies <= chosen.both_fields_up_to_hz
    lone_field = next(iter(given)) if len(given) == 1 and "S" not in given else ""
    if lone_field and plane_wave:
        other = "H" if lone_field == "E" else "E"
        given[other] = plane_wave_value(other, plane_wave_density(lone_field, given[lone_field])) * needs_both

    heating_shares = credited_duty * _heating_terms(chosen, frequencies, given)
    stimulation_shares = np.broadcast_to(_stimulation_terms(chosen, frequencies, given), heating_shares.shape)
    heating, stimulation = (
        shares.sum(axis=-1) if frequencies.ndim else shares for shares in (heating_shares, stimulation_shares)
    )
    uses_sums = frequencies.size > 1 or (chosen.stimulation is not None and bool(np.any(stimulation)))
    ratio = np.maximum(heating, stimulation**2)
    missing = ""
    if lone_field and not plane_wave and (needs_both.any() or chosen.one_field_needs_far_field):
        missing = _missing(chosen, lone_field, bool(needs_both.any()))
    elif np.any(credited_duty < 1) and np.any(_strong_bursts(chosen, frequencies, given) & (ratio <= 1)):
        missing = gaps.NO_PULSE_CAP if chosen.is_partial else _BRIEF_EXPOSURE
    elif chosen.is_partial and np.any(ratio <= 1):
        missing = _gap(chosen, frequencies, given, credited_duty, plane_wave)
    elif np.any(frequencies <= chosen.fields_may_add_up_to_hz):
        added = np.maximum(heating_shares, credited_duty * _added_terms(chosen, frequencies, given))
        if np.any(((added.sum(axis=-1) if frequencies.ndim else added) > 1) & (ratio <= 1)):
            missing = ADDED_FIELDS
    return Exposure(
        ratio=unwrap(ratio),
        heating=unwrap(heating),
        stimulation=unwrap(stimulation),
        heating_shares=unwrap(heating_shares),
        stimulation_shares=unwrap(stimulation_shares),
        missing=missing,
        sources=(*chosen.sources, SEVERAL_SOURCES, chosen.sum_source) if uses_sums else chosen.sources,
    )


@cites(SEVERAL_SOURCES, *SUM_SOURCES)
def allowed_power_density(limits: LimitSet | str, frequency_hz: Values, duty: Values | float = 1.0) -> Values:
    """The highest power density of a plane wave from one source that passes :func:`total_exposure`.

    Even with a duty of 1, it is lower than ``LimitSet.level`` in the cases where a value just under that
    level would be inconclusive.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set, or one of the names that `limit_set_names` returns.
    frequency_hz : float or array
        The frequency in Hz, within the limit set's ``span_hz``.
    duty : float or array, optional
        The largest fraction of any averaging period during which the source is on, above 0 and up to 1.

    Returns
    -------
    float or array
        The power density while the source is on, in W/m².

    Examples
    --------
    >>> round(allowed_power_density("icnirp-1998-public", 900e6, duty=0.5), 3)
    9.0
    """
    chosen = as_limit_set(limits)

    def alone(source_hz: float, its_duty: float) -> float:
        frequency = np.asarray(source_hz)
        unit = total_exposure(chosen, frequency, power_density_w_per_m2=1.0, duty=its_duty)
        heating = cautious_shares(chosen, frequency, np.asarray(unit.heating), np.ones(()))
        return 1 / max(float(heating), float(unit.ratio))

    return unwrap(for_each(alone, chosen.covered(frequency_hz), positive("duty", duty)))


def cautious_shares(
    limits: LimitSet, frequencies: FloatArray, heating_shares: FloatArray, while_on_w_per_m2: FloatArray
) -> FloatArray:
    """Plane waves' terms for heating, raised so that a sum of 1 or less is never inconclusive."""
    bursts = _burst_terms(limits, frequencies, {"S": while_on_w_per_m2})
    return np.maximum(heating_shares * addition_factor(limits, frequencies), bursts)


def addition_factor(limits: LimitSet, frequencies: FloatArray) -> FloatArray:
    """For a plane wave, the terms of E and H together over the worse of them; 1 where they cannot add."""
    electric, magnetic = (
        1 / plane_wave_density(field, allowed_by(limits.heating, field, frequencies)) for field in "EH"
    )
    may_add = frequencies <= limits.fields_may_add_up_to_hz
    worse = np.where(may_add, np.maximum(electric, magnetic), 1)
    return np.where(may_add, (electric + magnetic) / worse, 1.0)


def _readings(frequencies: FloatArray, *values: object) -> dict[str, FloatArray]:
    if frequencies.ndim > 1 or not frequencies.size:
        raise HandbookError("frequency_hz must be one frequency or a flat list of them.", "frequency_hz")
    given = {
        quantity: np.asarray(non_negative(argument, value))
        for (quantity, argument), value in zip(_ARGUMENTS.items(), values, strict=True)
        if value is not None
    }
    if not given:
        raise HandbookError(f"There is nothing to assess; give one of {', '.join(_ARGUMENTS.values())}.")
    return given


def _check_shapes(frequencies: FloatArray, given: dict[str, FloatArray], duty: FloatArray) -> None:
    for quantity, values in given.items():
        if not values.size or (frequencies.ndim and values.shape[-1:] != frequencies.shape):
            raise HandbookError(
                f"{_ARGUMENTS[quantity]} has the shape {values.shape}; give a value for each of the "
                f"{frequencies.size} frequencies along its last axis.",
                _ARGUMENTS[quantity],
            )
    np.broadcast_shapes(duty.shape, frequencies.shape, *(values.shape for values in given.values()))


def _heating_terms(limits: LimitSet, frequencies: FloatArray, given: dict[str, FloatArray]) -> FloatArray:
    worst = np.zeros(())
    for quantity, values in given.items():
        share = values / allowed_by(limits.heating, quantity, frequencies)
        worst = np.maximum(worst, share if quantity == "S" else share**2)
    return worst


def _added_terms(limits: LimitSet, frequencies: FloatArray, given: dict[str, FloatArray]) -> FloatArray:
    """The term of E plus that of H, where the two may add, and 0 elsewhere."""
    terms = {quantity: _heating_terms(limits, frequencies, {quantity: given[quantity]}) for quantity in given}
    of_density = terms.pop("S", 0) * addition_factor(limits, frequencies)
    added = np.maximum(sum(terms.values()), of_density)
    return np.where(frequencies <= limits.fields_may_add_up_to_hz, added, 0)


def _stimulation_terms(limits: LimitSet, frequencies: FloatArray, given: dict[str, FloatArray]) -> FloatArray:
    worst = np.zeros(())
    if limits.stimulation is None:
        return worst
    for quantity, values in given.items():
        allowed = allowed_by(limits.stimulation, quantity, frequencies)
        if np.isfinite(allowed).any():
            share = values / allowed
            worst = np.maximum(worst, np.sqrt(share) if quantity == "S" else share)
    return worst


def _gap(
    limits: LimitSet,
    frequencies: FloatArray,
    given: dict[str, FloatArray],
    duty: FloatArray,
    plane_wave: bool,
) -> str:
    """What a partial set would need, to let a sum under 1 pass."""
    if not plane_wave and given.keys() != {"S"} and not limits.limits_both_fields(frequencies):
        return gaps.NO_FIELD_LEVELS
    if frequencies.size == 1:
        return ""
    # However the sources are weighted, a total under the lowest of their limits complies.
    worst = np.zeros(())
    for quantity, values in given.items():
        share = values / allowed_by(limits.heating, quantity, frequencies).min()
        worst = np.maximum(worst, share if quantity == "S" else share**2)
    return gaps.NO_SUM_RULE if np.any((duty * worst).sum(axis=-1) > 1) else ""


def _burst_terms(limits: LimitSet, frequencies: FloatArray, given: dict[str, FloatArray]) -> FloatArray:
    if limits.is_partial:
        return _heating_terms(limits, frequencies, given) / gaps.DOUBTFUL_PULSE_FACTOR
    if limits.sum_source != ICNIRP_2020_SUMS:
        return np.zeros(frequencies.shape)
    return _heating_terms(limits.local or limits, frequencies, given) * (frequencies > BURST_CAP_ABOVE_HZ)


def _strong_bursts(
    limits: LimitSet, frequencies: FloatArray, given: dict[str, FloatArray]
) -> NDArray[np.bool_]:
    """Where a missing limit on bursts might be exceeded. ICNIRP 2020's is met under the local level."""
    shares = _burst_terms(limits, frequencies, given)
    return np.asarray((shares.sum(axis=-1) if frequencies.ndim else shares) > 1)


def both_fields_rule(limits: LimitSet, at_low_frequency: bool) -> str:
    """Why one field is not enough, as the start of a sentence."""
    if at_low_frequency:
        return f"Up to {limits.both_fields_up_to_hz / 1e6:g} MHz E and H must each comply"
    return "ICNIRP 2020 accepts one field alone only in the far field"


def _missing(limits: LimitSet, lone_field: str, at_low_frequency: bool) -> str:
    return (
        f"{both_fields_rule(limits, at_low_frequency)}, and only {lone_field} was given. "
        "Measure the other too, or show that the place is in the far field."
    )

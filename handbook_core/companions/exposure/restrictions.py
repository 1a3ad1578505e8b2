"""The basic restrictions: the limits inside the body, for a place that the reference levels do not clear."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, single
from handbook_core.basics.citations import K61, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.companions.exposure.documents import (
    FCC_SAR,
    ICNIRP_2020_SAR,
    SAR_SOURCES,
)
from handbook_core.companions.exposure.icnirp_1998 import HEATING_FROM_HZ, SKIN_ABOVE_HZ, STIMULATION_UP_TO_HZ
from handbook_core.companions.exposure.levels import LimitSet
from handbook_core.companions.exposure.rows import Law
from handbook_core.companions.exposure.sets import as_limit_set
from handbook_core.companions.exposure.summation import BURST_CAP_ABOVE_HZ

ALL_RESTRICTIONS = Citation(K61, "§ 5.1")
_LOCAL_SAR_UP_TO_HZ = 6e9
_PULSES_FROM_HZ = 300e6


@cites(ALL_RESTRICTIONS, *SAR_SOURCES)
class Restricted(StrEnum):
    """The quantities that a basic restriction may limit."""

    WHOLE_BODY_SAR = "whole-body SAR"
    HEAD_AND_TRUNK_SAR = "SAR in the head and trunk"
    LIMB_SAR = "SAR in the limbs"
    CURRENT_DENSITY = "current density"
    INDUCED_FIELD = "the induced electric field"
    POWER_DENSITY = "the power density itself"
    ABSORBED_POWER_DENSITY = "absorbed power density"
    PULSE_SA = "the SA of any pulses"
    PULSE_ENERGY_DENSITY = "the absorbed energy density of any pulses"
    NOT_COVERED = "Safety Code 6's basic restrictions"

    @property
    def only_for_pulses(self) -> bool:
        """Whether this quantity is restricted only for pulsed sources, and not for continuous ones."""
        return self in (Restricted.PULSE_SA, Restricted.PULSE_ENERGY_DENSITY)


@cites(ALL_RESTRICTIONS, *SAR_SOURCES)
@dataclass(frozen=True)
class BasicRestriction:
    """One basic restriction at one frequency.

    Attributes
    ----------
    quantity : Restricted
        What is restricted.
    limit : float or None
        The highest value allowed, in ``unit``. It is None if the handbook has no source for the value.
    unit : str
        Such as ``"W/kg"`` or ``"A/m²"``.
    source : Citation
        The document that sets it.
    """

    quantity: Restricted
    limit: float | None
    unit: str
    source: Citation


class _Row(NamedTuple):
    quantity: Restricted
    start_hz: float
    stop_hz: float
    limit: float | Law | None
    unit: str
    includes_start: bool = True

    def meets(self, lowest_hz: float, highest_hz: float) -> bool:
        has_started = highest_hz >= self.start_hz if self.includes_start else highest_hz > self.start_hz
        return has_started and lowest_hz <= self.stop_hz


@cites(ALL_RESTRICTIONS, *SAR_SOURCES)
def basic_restrictions(limits: LimitSet | str, frequency_hz: float) -> tuple[BasicRestriction, ...]:
    """Every basic restriction of a limit set at one frequency. All of them must be met.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set, or one of the names that `limit_set_names` returns.
    frequency_hz : float
        The frequency in Hz, within the limit set's ``span_hz``.

    Returns
    -------
    tuple of BasicRestriction
        The restrictions, each with its limit and unit.

    Examples
    --------
    >>> restrictions = basic_restrictions("icnirp-1998-public", 50e3)
    >>> [(each.quantity.value, each.limit) for each in restrictions]
    [('current density', 0.1)]
    """
    chosen = as_limit_set(limits)
    hz = single("frequency_hz", chosen.covered(frequency_hz))
    return tuple(
        BasicRestriction(
            row.quantity,
            float(row.limit(np.asarray(hz))) if callable(row.limit) else row.limit,
            row.unit,
            chosen.restrictions_source,
        )
        for row in _rows(chosen)
        if row.meets(hz, hz)
    )


@cites(ALL_RESTRICTIONS, Citation(K61, "§ 7.6"), *SAR_SOURCES)
def assessment_advice(
    limits: LimitSet | str, frequency_hz: float | FloatArray, *, reactive: bool = False
) -> str:
    """A sentence that says which quantities to assess when the reference levels cannot give a verdict.

    It covers the whole range from the lowest of the given frequencies to the highest.

    Parameters
    ----------
    limits : LimitSet or str
        A limit set, or one of the names that `limit_set_names` returns.
    frequency_hz : float or array
        One or more frequencies in Hz, within the set's ``span_hz``.
    reactive : bool, optional
        Whether the place is in a reactive near field. If so, and the set has levels for both E and H, the
        sentence also suggests measuring both.

    Returns
    -------
    str
        One sentence.

    Examples
    --------
    >>> assessment_advice("fcc-public", 100e6, reactive=True)
    'Measure both E and H, or assess whole-body SAR and local SAR.'
    >>> assessment_advice("fcc-public", 28e9, reactive=True)
    'Assess the power density itself.'
    """
    chosen = as_limit_set(limits)
    frequencies = chosen.covered(frequency_hz)
    if not frequencies.size:
        raise HandbookError("frequency_hz is empty; give at least one.", "frequency_hz")
    band_hz = float(frequencies.min()), float(frequencies.max())
    *others, last = dict.fromkeys(_named(row, *band_hz) for row in _rows(chosen) if row.meets(*band_hz))
    names = f"{', '.join(others)} and {last}" if others else last
    if reactive and chosen.limits_both_fields(frequencies):
        return f"Measure both E and H, or assess {names}."
    return f"Assess {names}."


def _named(row: _Row, lowest_hz: float, highest_hz: float) -> str:
    """The quantity, with each end of its range that lies inside the band."""
    is_local = row.quantity in (Restricted.HEAD_AND_TRUNK_SAR, Restricted.LIMB_SAR)
    name = "local SAR" if is_local else str(row.quantity)
    if not row.meets(lowest_hz, lowest_hz):
        name += f" {'from' if row.includes_start else 'above'} {format_quantity(row.start_hz, 'Hz')}"
    return f"{name} up to {format_quantity(row.stop_hz, 'Hz')}" if highest_hz > row.stop_hz else name


def _rows(limits: LimitSet) -> list[_Row]:
    sar, is_public = limits.sar, limits.tier == "public"
    if sar is None:
        return [_Row(Restricted.NOT_COVERED, 0, math.inf, None, "")]

    def sar_rows(whole_body_up_to_hz: float, local_up_to_hz: float) -> list[_Row]:
        return [
            _Row(quantity, HEATING_FROM_HZ, stop_hz, limit, "W/kg")
            for quantity, stop_hz, limit in (
                (Restricted.WHOLE_BODY_SAR, whole_body_up_to_hz, sar.whole_body_w_per_kg),
                (Restricted.HEAD_AND_TRUNK_SAR, local_up_to_hz, sar.head_and_trunk_w_per_kg),
                (Restricted.LIMB_SAR, local_up_to_hz, sar.limbs_w_per_kg),
            )
        ]

    # Where the power density is the restriction, its figure is that of the table's last row.
    top_density = limits.level("S", limits.span_hz[1])
    edge_hz = _LOCAL_SAR_UP_TO_HZ
    if sar.source == FCC_SAR:
        return [
            *sar_rows(edge_hz, edge_hz),
            _Row(Restricted.POWER_DENSITY, edge_hz, math.inf, top_density, "W/m²", False),
        ]
    if sar.source == ICNIRP_2020_SAR:
        absorbed = 20 if is_public else 100
        return [
            *sar_rows(math.inf, edge_hz),
            _Row(Restricted.INDUCED_FIELD, HEATING_FROM_HZ, STIMULATION_UP_TO_HZ, None, "V/m"),
            _Row(Restricted.ABSORBED_POWER_DENSITY, edge_hz, math.inf, absorbed, "W/m²", False),
            _Row(Restricted.PULSE_SA, BURST_CAP_ABOVE_HZ, edge_hz, None, "J/kg", False),
            _Row(Restricted.PULSE_ENERGY_DENSITY, edge_hz, math.inf, None, "J/m²", False),
        ]
    # f/500 and f/100 mA/m² with f in Hz are f/500 and f/100 A/m² with f in kHz.
    current = Law(1 / 500 if is_public else 1 / 100, 1, 1e3)
    return [
        *sar_rows(SKIN_ABOVE_HZ, SKIN_ABOVE_HZ),
        _Row(Restricted.CURRENT_DENSITY, 0, STIMULATION_UP_TO_HZ, current, "A/m²"),
        _Row(Restricted.POWER_DENSITY, SKIN_ABOVE_HZ, math.inf, top_density, "W/m²"),
        _Row(Restricted.PULSE_SA, _PULSES_FROM_HZ, SKIN_ABOVE_HZ, 0.002 if is_public else None, "J/kg"),
    ]

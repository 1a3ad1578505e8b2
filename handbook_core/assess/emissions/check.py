"""Traces, corrections and a limit in; a verdict out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from handbook_core.assess.emissions import doubts
from handbook_core.assess.emissions.ambient import check_ambients
from handbook_core.assess.emissions.chain import Chain
from handbook_core.assess.emissions.corrected import (
    CarrierReading,
    Corrected,
    Method,
    highest_carrier_reading,
)
from handbook_core.assess.emissions.coverage import Span, merged, settle_doubts, unmeasured
from handbook_core.assess.emissions.findings import Emission, emissions_in
from handbook_core.assess.emissions.harmonics import limited_orders, missed_orders
from handbook_core.assess.emissions.headline import reason_for
from handbook_core.assess.emissions.judging import Judged
from handbook_core.assess.emissions.limits import GivenLimit, limits_the_carrier, requirement_for
from handbook_core.assess.emissions.needs import missing_settings
from handbook_core.assess.emissions.notes import assumptions_for, warnings_for
from handbook_core.assess.emissions.outcome import EmissionsCheck, JudgedTrace
from handbook_core.assess.emissions.sources import Source, corrections_from, traces_from
from handbook_core.assess.emissions.sweep import NOTHING_DB, sweeps_from
from handbook_core.basics.checks import positive, single
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.correction import Correction
from handbook_core.basics.decision_rule import decision_rule_for
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.trace import Trace
from handbook_core.basics.units import convert, format_quantity
from handbook_core.basics.verdict import Verdict
from handbook_core.sm329 import TransmitterRequirement
from handbook_core.sm329.limits.frequency_range import TABLE_1
from handbook_core.sm329.measuring.resolution import BANDWIDTH_RULE, BOUNDARY_RULE, SUMMING_NOTE

CORRECTION_RULE = Citation(SM329, "Annex 2, § 3.2.1")
_Traces: TypeAlias = Trace | Source | Sequence[Trace | Source]
_Corrections: TypeAlias = Correction | Source | Sequence[Correction | Source]


@cites(BANDWIDTH_RULE, SUMMING_NOTE, BOUNDARY_RULE, CORRECTION_RULE, TABLE_1)
def check_emissions(
    traces: _Traces,
    limit: GivenLimit | Sequence[GivenLimit],
    corrections: _Corrections = (),
    *,
    discrete: bool = False,
    broadband: bool = False,
    distance_m: float | None = None,
    db_per_decade: float | None = None,
    carrier_hz: float | None = None,
    start_hz: float | None = None,
    stop_hz: float | None = None,
    steady: bool = False,
    notch: bool = False,
    ambient: _Traces = (),
    uncertainty_db: float | None = None,
    decision_rule: str = "shared-risk",
    ucispr_db: float | None = None,
) -> EmissionsCheck:
    """Compare measured traces with an emission limit, by the method of SM.329's Annex 2.

    A trace often gives only a range for the true level, for example when its detector or its bandwidth is not
    that of the limit. A pass needs the highest possible level to be within the limit. A failure needs the
    lowest possible level to be over the limit. Otherwise the verdict is inconclusive.

    Parameters
    ----------
    traces : Trace, UserFile or path, or a list of them
        The measurement. Each trace must state its units. It must also state its resolution bandwidth (RBW),
        unless ``discrete`` is True. `missing_settings` lists what is missing.
    limit : Requirement, Transmitter, LimitLine, str, UserFile or path, or a list of them
        The limit itself, a name from `limit_names`, or a limit file. If you give a list, every limit in it
        applies.
    corrections : Correction, UserFile or path, or a list of them, optional
        The corrections for everything between the device and the analyser, such as the loss of an attenuator
        or an antenna factor.
    discrete : bool, optional
        Set it to True if every point is a discrete spectral line, whose level does not depend on the
        bandwidth.
    broadband : bool, optional
        Set it to True if every emission is like noise, so that its level rises with the bandwidth. It cannot
        be used together with ``discrete``.
    distance_m : float, optional
        The distance from the device to the measuring antenna in metres, above 0. It is needed for a field
        strength.
    db_per_decade : float, optional
        How fast the field falls with distance, as you measured it, in dB per decade of distance, above 0. It
        is used to convert a field to another distance.
    carrier_hz : float, optional
        The carrier's frequency in Hz, above 0. Give it for a limit that does not apply to the carrier, or
        that is in dBc (decibels relative to the carrier).
    start_hz : float, optional
        Judge the traces only from this frequency, in Hz, 0 or more.
    stop_hz : float, optional
        Judge the traces only up to this frequency, in Hz, 0 or more.
    steady : bool, optional
        Set it to True if you know that the spectral lines have a constant level, so that every detector gives
        the same reading.
    notch : bool, optional
        Set it to True if a filter, such as a notch filter, lowers only the carrier. A carrier that reads
        below its stated power then does not prevent a pass.
    ambient : Trace, UserFile or path, or a list of them, optional
        The same sweep with the device switched off, which shows the signals that come from other sources.
    uncertainty_db : float, optional
        The expanded uncertainty of your measurement in dB, 0 or more. Every decision rule except
        ``"shared-risk"`` needs it.
    decision_rule : str, optional
        How the uncertainty affects the verdict: ``"shared-risk"``, ``"guard-band"`` or ``"cispr"``.
        `Requirement.judge` explains each.
    ucispr_db : float, optional
        Ucispr, the reference value of uncertainty that CISPR 16-4-2 gives, in dB, 0 or more. Give it with the
        rule ``"cispr"``, and only then.

    Returns
    -------
    EmissionsCheck
        The verdict for the span that was measured, with each emission and its margin in dB.

    Examples
    --------
    >>> from handbook_core.readers import Trace
    >>> from handbook_core.sm329 import Transmitter
    >>> peaks = Trace([146.52e6, 293.04e6, 439.56e6], [37.0, -20.0, -12.0], "dBm")
    >>> radio = Transmitter("A", "general", 5, 146.52e6, 16e3)
    >>> check = check_emissions(peaks, radio, discrete=True)
    >>> str(check.verdict), check.worst_margin_db, check.emissions[0].harmonic
    ('fail', -1.0, 3)
    """
    if discrete and broadband:
        raise HandbookError("An emission is discrete or broadband, not both; leave one out.", "broadband")
    requirement = requirement_for(limit, _optional("carrier_hz", carrier_hz))
    whole, is_a_part = traces_from(traces), start_hz is not None or stop_hz is not None
    given, device_off = traces_from(whole, start_hz, stop_hz), traces_from(ambient) if ambient else []
    missing = missing_settings([*given, *device_off], discrete=discrete) | missing_settings(
        whole, discrete=True
    )
    refusal = HandbookError(" ".join(missing.values()), next(iter(missing), None))
    if missing.keys() - {"rbw_hz"}:
        raise refusal
    chain = Chain(
        corrections_from(corrections),
        _optional("distance_m", distance_m),
        _optional("db_per_decade", db_per_decade),
    )
    rule = decision_rule_for(decision_rule, uncertainty_db, ucispr_db)
    method = Method(chain, discrete, broadband, steady, notch, rule, sweeps_from(device_off))
    check = _check(given, requirement, method, whole if is_a_part else [])
    # A harmonic that is a line fails in any RBW. Nothing else can be said without one.
    if missing and check.verdict is not Verdict.FAIL:
        raise refusal
    return replace(check, ambient=tuple(device_off))


def _check(
    traces: Sequence[Trace], requirement: Requirement, method: Method, uncut: Sequence[Trace]
) -> EmissionsCheck:
    """``uncut`` holds the whole traces where only a part is judged: the carrier may lie outside it."""
    carrier, sweeps = requirement.carrier, sweeps_from(traces)
    corrected = [Corrected(sweep, carrier, method) for sweep in sweeps]
    whole = [Corrected(sweep, carrier, method) for sweep in sweeps_from(uncut)] or corrected
    reading = highest_carrier_reading(whole)
    check_ambients([each.sweep for each in whole], method.ambients, carrier)
    rbw_hz = carrier.reference_bandwidth_hz if carrier else None
    fit = [each for each in whole if rbw_hz is None or each.reads_carrier_in(rbw_hz, method.discrete)]
    reference = _carrier_reference(highest_carrier_reading(fit), carrier, method.notch)
    method = replace(
        method, chain=method.chain._replace(carrier=reference and reference[:2], carrier_rbw_hz=rbw_hz)
    )
    by_line = [_judged(corrected, line, requirement, method) for line in requirement.lines]
    results = [result for group in by_line for result in group]
    _refuse_if_nothing_judged(results, method.chain)
    gaps = _gaps(requirement, by_line)
    units = dict.fromkeys(each.unit for each in requirement.lines[0].segments)
    curves = {unit: tuple(_curve(result, unit) for result in by_line[0]) for unit in units}
    lost = [*doubts.not_judged(by_line, method.chain), *doubts.not_known(results)]
    for group in by_line:
        settle_doubts(group)
    emissions = emissions_in(results, carrier)
    seen = [emission.harmonic for emission in emissions]
    missed = missed_orders(requirement, gaps, seen)
    shortfall_db = doubts.carrier_shortfall_db(reading, carrier)

    objections = list(doubts.stray_carriers(corrected, carrier))
    if not method.notch:
        is_exact = carrier and carrier.sets_limits
        weak_db = doubts.carrier_shortfall_db(reading, carrier, 0) if is_exact else shortfall_db
        objections += _weak_carrier(weak_db, emissions)
        objections += (
            doubts.stronger_than_carrier(corrected, by_line[0], reading)
            if carrier and carrier.is_limited
            else ()
        )
    if carrier and missed and missed == limited_orders(requirement) and not (uncut or lost or any(seen)):
        first = format_quantity(missed[0] * carrier.frequency_hz, "Hz", 7)
        objections.append(
            f"The measurement reaches no harmonic. Sweep {first} and above too. "
            "To judge this part alone, give --start and --stop."
        )
    reasons = [
        *objections,
        *["What could be judged is under the limit, but part could not be judged."] * bool(lost),
    ]
    verdict = Verdict.worst([*(each.verdict for each in emissions), *[Verdict.INCONCLUSIVE] * bool(reasons)])
    worst_db = emissions[0].margin_db if emissions else None
    warnings = [
        *warnings_for(requirement, by_line, method, gaps, reading),
        *method.decision_rule.cautions(worst_db),
    ]
    return EmissionsCheck(
        verdict=verdict,
        reason=reason_for(emissions, results, requirement, reasons),
        emissions=tuple(emissions),
        unmeasured_hz=tuple(gaps),
        missed_harmonics=tuple(missed),
        measure_again=tuple(dict.fromkeys([*objections, *doubts.open_doubts(results), *lost])),
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=tuple(dict.fromkeys(assumptions_for(traces, results, method))),
        limit=requirement.line,
        requirement=requirement,
        transmitter=requirement.transmitter if isinstance(requirement, TransmitterRequirement) else None,
        carrier_dbm=reference.level if reference and reference.quantity in ("power", "eirp") else None,
        carrier_confirmed=bool(
            reading and reading.quantity == "power" and carrier and carrier.power_w and not shortfall_db
        ),
        uncertainty=method.decision_rule.text,
        sources=tuple(dict.fromkeys(_sources(results, method))),
        traces=tuple(traces),
        corrections=tuple(method.chain.corrections),
        judged=curves.get(emissions[0].unit if emissions else "") or next(iter(curves.values())),
    )


def _judged(
    corrected: Sequence[Corrected], line: LimitLine, requirement: Requirement, method: Method
) -> list[Judged]:
    carrier = requirement.carrier
    if carrier and carrier.is_limited and limits_the_carrier(line, carrier.frequency_hz):
        corrected = [Corrected(each.sweep, None, method) for each in corrected]
    return [Judged(sweep, line, requirement, method) for sweep in corrected]


def _optional(name: str, value: float | None) -> float | None:
    return None if value is None else single(name, positive(name, value))


def _carrier_reference(
    reading: CarrierReading | None, carrier: Carrier | None, notch: bool
) -> CarrierReading | None:
    """What dBc is counted from: the carrier as it was measured, unless a filter has taken part of it."""
    if carrier and carrier.reference_bandwidth_hz:
        return reading if reading and reading.is_distinct and not notch else None
    stated = (
        CarrierReading(convert(carrier.power_w, "W", "dBm"), "power", 0)
        if carrier and carrier.power_w
        else None
    )
    is_whole = reading and reading.is_distinct and not notch and not (stated and reading.share_db)
    return reading if is_whole else stated


def _weak_carrier(shortfall_db: float, emissions: Sequence[Emission]) -> Iterator[str]:
    if shortfall_db > 0 and any(0 <= emission.margin_db < shortfall_db for emission in emissions):
        yield (
            f"The carrier reads {format_quantity(shortfall_db, 'dB', 3)} under its stated power. If every "
            "reading is too low by that amount, the limit is exceeded. "
            "Add any missing attenuator to the corrections. "
            "If a filter lowers only the carrier, give --notch."
        )


def _gaps(requirement: Requirement, by_line: Sequence[Sequence[Judged]]) -> list[Span]:
    return merged(
        gap
        for line, group in zip(requirement.lines, by_line, strict=True)
        for gap in unmeasured(line.between(*requirement.range_hz or (0, math.inf)), group)
    )


def _refuse_if_nothing_judged(results: Sequence[Judged], chain: Chain) -> None:
    if any(result.judged.any() for result in results):
        return
    for result in results:
        for refusal in result.refusals:
            raise refusal
    if any(result.lost.any() for result in results):
        raise HandbookError(
            f"The traces lie outside the corrections: {chain.ranges}. Extend them.", "corrections"
        )


def _sources(results: Sequence[Judged], method: Method) -> Iterator[Citation]:
    for result in results:
        for index in result.conversions:
            yield result.line.segments[index].source
            yield from result.line.segments[index].further_sources
    yield BANDWIDTH_RULE
    if any("voltage" in text for result in results for text in result.methods.values()):
        yield SUMMING_NOTE
    if method.chain.corrections:
        yield CORRECTION_RULE
    yield from method.decision_rule.sources


def _curve(result: Judged, wanted_unit: str) -> JudgedTrace:
    sweep, segments = result.sweep, result.line.segments
    shifts_db = {index: conversion.add_db for index, conversion in result.conversions.items()}
    first = min(shifts_db, key=lambda index: segments[index].unit != wanted_unit, default=None)
    unit = sweep.setup.unit if first is None else segments[first].unit
    shifts = np.full(len(segments) + 1, shifts_db.get(first or 0, 0.0))
    for index, shift_db in shifts_db.items():
        shifts[index] = shift_db if segments[index].unit == unit else np.nan
    corrected = sweep.reading + result.corrected.added_db + shifts[result.owners]
    corrected[(sweep.reading <= NOTHING_DB) | ~result.corrected.is_corrected] = np.nan
    level = np.where(result.judged & ~np.isnan(corrected), result.level, np.nan)
    return JudgedTrace(sweep.name, unit, sweep.frequency_hz, corrected, level, sweep.is_swept)

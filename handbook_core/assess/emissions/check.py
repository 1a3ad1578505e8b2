"""Traces, corrections and a limit in; a verdict out."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from handbook_core.assess.emissions.chain import Chain
from handbook_core.assess.emissions.coverage import merged, settle_doubts, spans_text, unmeasured
from handbook_core.assess.emissions.findings import emissions_in
from handbook_core.assess.emissions.judging import Judged, Method
from handbook_core.assess.emissions.limits import GivenLimit, requirement_for
from handbook_core.assess.emissions.outcome import EmissionsCheck, JudgedTrace
from handbook_core.assess.emissions.sources import Source, corrections_from, traces_from
from handbook_core.assess.emissions.sweep import NOTHING_DB, sweeps_from
from handbook_core.assess.emissions.warnings import warnings_for
from handbook_core.basics.checks import positive, single
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.correction import Correction
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.trace import UNCALIBRATED, Trace
from handbook_core.basics.units import format_span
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
    limit: GivenLimit,
    corrections: _Corrections = (),
    *,
    discrete: bool = False,
    broadband: bool = False,
    distance_m: float | None = None,
    db_per_decade: float | None = None,
    carrier_hz: float | None = None,
    start_hz: float | None = None,
    stop_hz: float | None = None,
) -> EmissionsCheck:
    """Judge a measurement as SM.329's Annex 2 does. Traces and corrections may be given as files.

    ``limit`` is a `Requirement`, a transmitter, a limit line, one of `limit_names`, or a file. Where the
    traces can be read in several ways, the worst way must pass for a pass, and the best fail for a failure.

    ``discrete`` declares every point a line, and ``broadband`` every emission noise-like. A field needs the
    antenna's ``distance_m``; ``db_per_decade`` is a prescribed law for moving it. ``carrier_hz`` names the
    carrier for a line that leaves one out. ``start_hz`` and ``stop_hz`` judge part of the traces only.

    >>> from handbook_core.sm329 import Transmitter
    >>> peaks = Trace([146.52e6, 293.04e6, 439.56e6], [37.0, -20.0, -12.0], "dBm")
    >>> check = check_emissions(peaks, Transmitter("A", "general", 5, 146.52e6, 16e3), discrete=True)
    >>> str(check.verdict), check.worst_margin_db, check.emissions[0].harmonic
    ('fail', -1.0, 3)
    """
    if discrete and broadband:
        raise HandbookError("An emission is discrete or broadband, not both; leave one out.", "broadband")
    requirement = requirement_for(limit, _optional("carrier_hz", carrier_hz))
    given = traces_from(traces, start_hz, stop_hz)
    for trace in given:
        _refuse_unknowns(trace, discrete)
    chain = Chain(
        corrections_from(corrections),
        _optional("distance_m", distance_m),
        _optional("db_per_decade", db_per_decade),
    )
    sweeps, method = sweeps_from(given), Method(chain, discrete, broadband)
    for sweep in sweeps:
        chain.measured(sweep.setup.unit)
    by_line = [[Judged(sweep, line, requirement, method) for sweep in sweeps] for line in requirement.lines]
    results = [result for group in by_line for result in group]
    _refuse_if_nothing_judged(results, chain)
    gaps = merged(
        gap
        for line, group in zip(requirement.lines, by_line, strict=True)
        for gap in unmeasured(line.between(*requirement.range_hz or (0, math.inf)), group)
    )
    curves = tuple(map(_curve, by_line[0]))
    lost = [text for group in by_line for text in _lost(group, chain)]
    for group in by_line:
        settle_doubts(group)
    emissions = emissions_in(results, requirement.carrier)
    verdicts = [emission.verdict for emission in emissions] + [Verdict.INCONCLUSIVE] * bool(lost)
    return EmissionsCheck(
        verdict=Verdict.worst(verdicts),
        emissions=tuple(emissions),
        unmeasured_hz=tuple(gaps),
        measure_again=(*_open_doubts(results), *lost),
        warnings=tuple(dict.fromkeys(warnings_for(requirement, by_line, chain, gaps))),
        assumptions=tuple(dict.fromkeys(_assumptions(given, results, method))),
        limit=requirement.line,
        requirement=requirement,
        transmitter=requirement.transmitter if isinstance(requirement, TransmitterRequirement) else None,
        traces=tuple(given),
        corrections=tuple(chain.corrections),
        judged=curves,
    )


def _optional(name: str, value: float | None) -> float | None:
    return None if value is None else single(name, positive(name, value))


def _refuse_unknowns(trace: Trace, discrete: bool) -> None:
    """Every gap at once, so that the user need not try three times."""
    gaps = {
        "unit": (trace.unit is None, "No level unit is stated: give --unit, such as dBm."),
        "offset_db": (
            trace.unit == UNCALIBRATED,
            "The levels are uncalibrated: give --offset, the decibels that turn them into dBm.",
        ),
        "frequency_unit": (
            trace.frequency_unit_guessed,
            "No frequency unit is stated: give --frequency-unit, such as MHz.",
        ),
        "rbw_hz": (
            trace.rbw_hz is None and not discrete,
            "No RBW is stated: give --rbw, or --discrete if every point is a line.",
        ),
    }
    if found := {argument: text for argument, (applies, text) in gaps.items() if applies}:
        raise HandbookError(f"{trace.name}: {' '.join(found.values())}", next(iter(found)))


def _refuse_if_nothing_judged(results: Sequence[Judged], chain: Chain) -> None:
    if any(result.judged.any() for result in results):
        return
    for result in results:
        for refusal in result.refusals:
            raise refusal
    if any(result.lost.any() for result in results):
        raise HandbookError(
            f"The traces lie outside the corrections: {_ranges(chain)}. Extend them.", "corrections"
        )


def _ranges(chain: Chain) -> str:
    return "; ".join(f"{item.name} covers {format_span(*item.span_hz)}" for item in chain.corrections)


def _lost(results: Sequence[Judged], chain: Chain) -> Iterator[str]:
    spans = merged(
        span for result in results if result.lost.any() for span in result.sweep.spans(result.lost)
    )
    if spans:
        refusals = [str(refusal) for result in results for refusal in result.refusals]
        cause = (
            refusals[0]
            if refusals
            else f"A correction is never extrapolated, and {_ranges(chain)}. Extend it."
        )
        yield f"{spans_text(spans)}: not judged. {cause} Or narrow the span with --start and --stop."


def _open_doubts(results: Sequence[Judged]) -> Iterator[str]:
    ends: dict[str, list[float]] = {}
    for result in results:
        for rows, where, text in result.doubts:
            frequency_hz = result.sweep.frequency_hz[rows][where & result.in_doubt[rows]]
            if frequency_hz.size:
                ends.setdefault(text, []).extend(frequency_hz[[0, -1]])
    for text, edges in ends.items():
        yield f"{format_span(min(edges), max(edges))}: {text}"


def _assumptions(traces: Sequence[Trace], results: Sequence[Judged], method: Method) -> Iterator[str]:
    for trace in traces:
        name = trace.file.name if trace.file else trace.name
        yield from (f"{name}: {text}" for text in trace.assumptions)
    for correction in method.chain.corrections:
        yield from (f"{correction.name}: {text}" for text in (*correction.assumptions, correction.convention))
    if len(traces) > len({id(trace.file or trace) for trace in traces}):
        yield "Every trace in each file is judged; --column picks one."
    if method.discrete:
        yield "Every point is declared a discrete line; no other emission is taken to lie between them."
    else:
        yield "The resolution filter is taken to be Gaussian."
    if method.broadband:
        yield "Every emission is declared broadband."
    for result in results:
        yield from result.assumptions


def _curve(result: Judged) -> JudgedTrace:
    sweep, segments = result.sweep, result.line.segments
    shifts_db = {index: conversion.add_db for index, conversion in result.conversions.items()}
    first = next(iter(shifts_db), None)
    unit = sweep.setup.unit if first is None else segments[first].unit
    shifts = np.full(len(segments) + 1, shifts_db.get(first or 0, 0.0))
    for index, shift_db in shifts_db.items():
        shifts[index] = shift_db if segments[index].unit == unit else np.nan
    corrected = sweep.reading + result.added_db + shifts[result.owners]
    corrected[(sweep.reading <= NOTHING_DB) | ~result.is_corrected] = np.nan
    level = np.where(result.judged & ~np.isnan(corrected), result.level, np.nan)
    return JudgedTrace(sweep.name, unit, sweep.frequency_hz, corrected, level, sweep.is_swept)

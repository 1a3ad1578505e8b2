"""What a reader should know beside the verdict of a check."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from handbook_core.assess.emissions.chain import Chain
from handbook_core.assess.emissions.coverage import Span
from handbook_core.assess.emissions.judging import Judged
from handbook_core.assess.emissions.limits import widest_rbw_hz
from handbook_core.basics.limit_line import Coverage
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.units import convert, format_quantity, format_span

_CARRIER_TOLERANCE_DB = 6.0


def warnings_for(
    requirement: Requirement, by_line: Sequence[Sequence[Judged]], chain: Chain, gaps: Sequence[Span]
) -> Iterator[str]:
    results = [result for group in by_line for result in group]
    if carrier := requirement.carrier:
        yield from _carrier_level(carrier, by_line[0])
        yield from _not_limited(requirement, carrier)
        yield from _hidden_by_the_carrier(carrier, by_line[0], gaps)
    yield from _unused(chain, results)
    for result in results:
        for index, conversion in result.conversions.items():
            yield from filter(None, (conversion.move.condition, *result.line.segments[index].cautions))
    yield from requirement.cautions


def _carrier_level(carrier: Carrier, results: Sequence[Judged]) -> Iterator[str]:
    readings = [dbm for result in results if (dbm := result.carrier_dbm()) is not None]
    if not readings or not carrier.power_w:
        return
    stated_dbm = convert(carrier.power_w, "W", "dBm")
    # A filter narrower than the emission sees only its share of the power.
    widths = [result.sweep.setup.rbw_hz or math.inf for result in results]
    share_db = min(10 * math.log10(max(widths) / (carrier.bandwidth_hz or 1)), 0)
    if not -_CARRIER_TOLERANCE_DB + share_db <= max(readings) - stated_dbm <= _CARRIER_TOLERANCE_DB:
        cause = (
            "Unless a notch explains it, an attenuator is missing from the corrections and every level "
            "is as much too low, or the carrier is at another frequency."
            if max(readings) < stated_dbm
            else "Check the power, and that no correction is counted twice."
        )
        level, stated = (format_quantity(dbm, "dBm", 3) for dbm in (max(readings), stated_dbm))
        yield f"The carrier reads {level}, but the stated power is {stated}. {cause}"


def _not_limited(requirement: Requirement, carrier: Carrier) -> Iterator[str]:
    for segment in requirement.line.segments:
        is_own_domain = segment.start_hz < carrier.frequency_hz < segment.stop_hz
        if segment.coverage is not Coverage.LIMITED and not is_own_domain:
            span = format_span(segment.start_hz, segment.stop_hz)
            yield f"{span}: {segment.coverage}. {segment.note}".strip()


def _hidden_by_the_carrier(
    carrier: Carrier, results: Sequence[Judged], gaps: Sequence[Span]
) -> Iterator[str]:
    hidden = [result.sweep.frequency_hz[result.leakage.certain & result.limited] for result in results]
    beside_hz = np.concatenate(hidden)
    beside_hz = beside_hz[beside_hz > carrier.frequency_hz / 2]
    widest_hz = widest_rbw_hz(carrier)
    if widest_hz and any(np.any((beside_hz >= low) & (beside_hz <= high)) for low, high in gaps):
        yield (
            "Beside the carrier the trace shows only the analyser's filter, so that is not measured. "
            f"Sweep it with an RBW of {format_quantity(widest_hz, 'Hz', 3)} or less."
        )


def _unused(chain: Chain, results: Sequence[Judged]) -> Iterator[str]:
    conversions = [conversion for result in results for conversion in result.conversions.values()]
    if chain.distance_m and not any(conversion.uses_distance for conversion in conversions):
        yield "--distance is not used: the levels are not a field, or the limit states no distance."
    if chain.db_per_decade and not any(conversion.move.note for conversion in conversions):
        yield "--db-per-decade is not used: no field had to be converted to another distance."

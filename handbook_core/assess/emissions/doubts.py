"""What a measurement leaves unsettled, and what to do about each."""

from collections.abc import Iterator, Sequence

import numpy as np

from handbook_core.assess.emissions.chain import Chain
from handbook_core.assess.emissions.corrected import CARRIER_TOLERANCE_DB, CarrierReading, Corrected
from handbook_core.assess.emissions.coverage import Span, merged, spans_text
from handbook_core.assess.emissions.harmonics import listed
from handbook_core.assess.emissions.judging import Judged
from handbook_core.basics.requirement import Carrier
from handbook_core.basics.units import convert, format_quantity, format_span

FREQUENCIES_NAMED = 12


def open_doubts(results: Sequence[Judged]) -> Iterator[str]:
    """Each cause once, after the emissions that it touches and the span of any noise."""
    peaks: dict[str, dict[str, tuple[float, float]]] = {}
    noise_ends_hz: dict[str, list[float]] = {}
    for result in results:
        frequency_hz = result.sweep.frequency_hz
        emission_of = result.emission_numbers() if result.doubts else np.zeros(0, dtype=np.intp)
        for rows, where, text in result.doubts:
            doubtful = rows.start + np.flatnonzero(where & result.in_doubt[rows])
            numbers = emission_of[doubtful]
            noise_hz = frequency_hz[doubtful[numbers == 0]]
            noise_ends_hz.setdefault(text, []).extend(noise_hz[[0, -1]] if noise_hz.size else [])
            # An emission that fails is settled, whatever its flanks show.
            doubtful = doubtful[(numbers > 0) & ~np.isin(numbers, emission_of[result.fails])]
            doubtful = doubtful[np.argsort(-result.sweep.reading[doubtful], kind="stable")]
            for row in doubtful[np.unique(emission_of[doubtful], return_index=True)[1]]:
                peaks.setdefault(text, {})[_hertz(frequency_hz[row])] = (
                    result.excess_db[row],
                    frequency_hz[row],
                )
    for text, ends_hz in noise_ends_hz.items():
        worst = sorted(peaks.get(text, {}).values(), reverse=True)
        places = [_hertz(hertz) for hertz in sorted(hertz for _, hertz in worst[:FREQUENCIES_NAMED])]
        places += [f"{len(worst) - len(places)} more"] * (len(worst) > len(places))
        places += [format_span(min(ends_hz), max(ends_hz))] if ends_hz else []
        if places:
            yield f"{listed(places)}: {text}"


def not_judged(by_line: Sequence[Sequence[Judged]], chain: Chain) -> Iterator[str]:
    """Each cause once, after the spans that it touches on any line."""
    by_cause: dict[str, list[Span]] = {}
    for results in by_line:
        refusals = (str(refusal) for result in results for refusal in result.refusals)
        cause = next(refusals, f"A correction is never extrapolated, and {chain.ranges}. Extend it.")
        for result in results:
            if result.lost.any():
                by_cause.setdefault(cause, []).extend(result.sweep.spans(result.lost))
    for cause, spans in by_cause.items():
        yield f"{spans_text(merged(spans))}: not judged. {cause} Or narrow the span with --start and --stop."


def not_known(results: Sequence[Judged]) -> Iterator[str]:
    for result in results:
        for index in np.unique(result.owners[result.unknown]):
            segment = result.line.segments[index]
            span = format_span(segment.start_hz, segment.stop_hz)
            yield f"{span}: not judged. {segment.note} To judge the rest alone, give --start and --stop."


def stronger_than_carrier(
    sweeps: Sequence[Corrected], results: Sequence[Judged], reading: CarrierReading | None
) -> Iterator[str]:
    if reading and reading.is_distinct:
        for sweep, result in zip(sweeps, results, strict=True):
            peak_hz = sweep.strongest_above(reading.level, result.limited)
            if peak_hz and sweep.quantity == reading.quantity:
                yield (
                    f"An emission at {_hertz(peak_hz)} reads higher than the carrier, which the rule "
                    "forbids. Check the carrier's frequency, and measure both in the same way."
                )


def stray_carriers(sweeps: Sequence[Corrected], carrier: Carrier | None) -> Iterator[str]:
    for peak_hz in dict.fromkeys(sweep.stray_carrier_hz for sweep in sweeps):
        if peak_hz and carrier:
            yield (
                f"The carrier is not at {_hertz(carrier.frequency_hz)}, and a peak at {_hertz(peak_hz)} has "
                "its power. Check the carrier's frequency."
            )


def carrier_shortfall_db(
    reading: CarrierReading | None, carrier: Carrier | None, tolerance_db: float = CARRIER_TOLERANCE_DB
) -> float:
    """How far the carrier reads under its stated power, or over it if negative. 0 within the tolerance."""
    if reading is None or reading.quantity != "power" or carrier is None or not carrier.power_w:
        return 0.0
    under_db = convert(carrier.power_w, "W", "dBm") - reading.level
    if under_db + reading.share_db > tolerance_db:
        return under_db + reading.share_db
    return under_db if under_db < -CARRIER_TOLERANCE_DB else 0.0


def _hertz(frequency_hz: float) -> str:
    return format_quantity(float(frequency_hz), "Hz", 7)

"""Which stretches of the spectrum were measured, and which doubts another sweep has settled."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from handbook_core.assess.emissions.judging import Judged
from handbook_core.assess.emissions.sweep import NOTHING_DB, Mask
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.limit_line import Coverage, LimitLine
from handbook_core.basics.open_limits import is_not_known
from handbook_core.basics.units import format_span

Span: TypeAlias = tuple[float, float]
_SPANS_NAMED = 6


def merged(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, stop in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(joined[-1][1], stop))
        else:
            joined.append((start, stop))
    return joined


def spans_text(spans: Sequence[Span]) -> str:
    more = f" and {len(spans) - _SPANS_NAMED} more" if len(spans) > _SPANS_NAMED else ""
    return ", ".join(format_span(*span) for span in spans[:_SPANS_NAMED]) + more


def unmeasured(required: LimitLine, results: Sequence[Judged]) -> list[Span]:
    """The limited stretches that no judged point stands for, less slivers that the filter reaches across."""
    asked = [s for s in required.segments if s.coverage is Coverage.LIMITED or is_not_known(s)]
    wanted = merged((s.start_hz, s.stop_hz) for s in asked)
    measured: list[Span] = []
    reached: list[Span] = []
    for result in results:
        sweep = result.sweep
        seen = result.judged & (sweep.reading > NOTHING_DB)
        # A list has no cells: it vouches for everything between its first line and its last.
        spans = sweep.spans(seen if sweep.is_swept else seen | ~result.limited)
        if not sweep.is_swept:
            # It says nothing of a limit in another kind of unit, such as a field between two powers.
            apart = [s for s in asked if is_not_known(s) or not result.can_show(s)]
            spans = _without(spans, merged((s.start_hz, s.stop_hz) for s in apart))
        reach_hz = min(sweep.typical_step_hz, sweep.setup.rbw_hz or np.inf) if sweep.is_swept else 0
        measured += spans
        reached += [(start - reach_hz, stop + reach_hz) for start, stop in spans]
    gaps = _without(wanted, merged(measured))
    if not gaps:
        return []
    is_sliver = _inside(np.array(gaps)[:, 0], np.array(gaps)[:, 1], merged(reached))
    ends = (wanted[0][0], wanted[-1][1])
    return [
        gap
        for gap, sliver in zip(gaps, is_sliver, strict=True)
        if not sliver or gap[0] in ends or gap[1] in ends
    ]


def settle_doubts(results: Sequence[Judged]) -> None:
    """Drop each doubtful point whose whole neighbourhood passes in a sweep that was set up differently."""
    by_setup: dict[object, list[Judged]] = defaultdict(list)
    for result in results:
        by_setup[result.sweep.setup, float(f"{result.sweep.typical_step_hz:.2g}")].append(result)
    if len(by_setup) < 2:
        return
    passing = {setup: _passing(group) for setup, group in by_setup.items()}
    for setup, group in by_setup.items():
        elsewhere = merged(span for other, spans in passing.items() if other != setup for span in spans)
        truer = merged(
            span
            for other, spans in passing.items()
            if not by_setup[other][0].detector_reads_high
            for span in spans
        )
        for result in group:
            _drop(result, result.in_doubt, elsewhere)
            if result.detector_reads_high:
                # Its pass is only a bound, so the margin comes from the right detector where there is one.
                _drop(result, result.judged & ~result.fails, truer)


def _drop(result: Judged, candidates: Mask, passing: Sequence[Span]) -> None:
    sweep, rows = result.sweep, np.flatnonzero(candidates)
    reach_hz = np.maximum(sweep.cell_hz[rows] * sweep.is_swept, sweep.setup.rbw_hz or 0) / 2
    low_hz = np.maximum(sweep.frequency_hz[rows] - reach_hz, sweep.frequency_hz[0])
    high_hz = np.minimum(sweep.frequency_hz[rows] + reach_hz, sweep.frequency_hz[-1])
    settled = rows[_inside(low_hz, high_hz, passing)]
    result.in_doubt[settled] = result.judged[settled] = False


def _passing(group: Sequence[Judged]) -> list[Span]:
    """Where every sweep of one setup passes."""
    passed: list[Span] = []
    troubled: list[Span] = []
    for result in group:
        sweep, trouble = result.sweep, result.fails | result.in_doubt
        if sweep.is_swept:
            passed += sweep.spans((result.judged & (sweep.reading > NOTHING_DB) & ~trouble) | ~result.limited)
            troubled += sweep.spans(trouble)
        else:
            reach_hz = max((sweep.setup.rbw_hz or 0) / 2, 1)
            for spans, chosen in ((passed, result.judged & ~trouble), (troubled, trouble)):
                spans += [
                    (hertz - reach_hz, hertz + reach_hz) for hertz in sweep.frequency_hz[chosen].tolist()
                ]
    return _without(merged(passed), merged(troubled))


def _inside(low_hz: FloatArray, high_hz: FloatArray, spans: Sequence[Span]) -> Mask:
    starts, stops = np.array([(-np.inf, -np.inf), *spans]).T
    return np.asarray(stops[np.searchsorted(starts, low_hz, "right") - 1] >= high_hz)


def _without(spans: Sequence[Span], cuts: Sequence[Span]) -> list[Span]:
    """Both lists are sorted and do not overlap themselves."""
    left: list[Span] = []
    index = 0
    for start, stop in spans:
        while index < len(cuts) and cuts[index][1] <= start:
            index += 1
        for position in range(index, len(cuts)):
            cut_start, cut_stop = cuts[position]
            if cut_start >= stop:
                break
            left += [(start, cut_start)] if cut_start > start else []
            start = max(start, cut_stop)
        left += [(start, stop)] if start < stop else []
    return left

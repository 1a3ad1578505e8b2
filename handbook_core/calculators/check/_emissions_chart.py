"""A measurement as a chart, with or without its limit."""

from collections.abc import Iterator, Sequence

import numpy as np

from handbook_core.assess import EmissionsCheck, JudgedTrace, Peak
from handbook_core.basics import LimitLine, Verdict
from handbook_core.calculators import Axis, Band, Chart, Line, Points
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.check._traces import thinned
from handbook_core.readers import Trace

_MARKERS: dict[Verdict, tuple[str, Colour]] = {
    Verdict.FAIL: ("Fails", "red"),
    Verdict.INCONCLUSIVE: ("Not settled", "orange"),
    Verdict.PASS: ("Passes", "green"),
}
_MOST_TRACES_DRAWN, _MOST_MARKERS, _MOST_BANDS = 8, 20, 20
_LOG_AXIS_FROM_RATIO = 100
_DEEPEST_DRAWN_DB = 120
_MOST_POINTS_IN_A_LIST = 50


def measured_span(traces: Sequence[Trace | JudgedTrace]) -> tuple[float, float]:
    ends = [float(edge) for trace in traces for edge in trace.frequency_hz[[0, -1]]]
    return min(ends), max(ends)


def limit_lines(check: EmissionsCheck) -> Sequence[LimitLine]:
    return check.requirement.measured_lines if check.requirement else [check.limit]


def readings_chart(traces: Sequence[Trace], peak: Peak | None) -> Chart:
    axis, marks = _frequency_axis(traces), list[Mark]()
    drawn = [trace for trace in traces if trace.unit == traces[0].unit][:_MOST_TRACES_DRAWN]
    for trace in drawn:
        kind = Points if trace.level.size < _MOST_POINTS_IN_A_LIST else Line
        label = trace.name if len(drawn) > 1 else "Readings"
        marks.append(kind(label, *thinned(trace.frequency_hz, trace.level, log=axis.log)))
    if peak and peak.unit == traces[0].unit:
        marks.append(Points("Strongest peak", [peak.frequency_hz], [peak.level], colour="red"))
    return Chart(
        "Your file, as it was read", axis, Axis("Reading", traces[0].unit or "unit not stated"), marks
    )


def check_chart(check: EmissionsCheck) -> Chart:
    unit = check.emissions[0].unit if check.emissions else check.judged[0].unit
    axis, (low_hz, high_hz) = _frequency_axis(check.judged), measured_span(check.judged)
    gaps = [(max(low, low_hz), min(high, high_hz)) for low, high in check.unmeasured_hz]
    marks: list[Mark] = [Band("Not measured", low, high) for low, high in gaps[:_MOST_BANDS] if low < high]
    marks += _trace_marks(check, unit, axis.log)
    for index, line in enumerate(limit_lines(check)):
        part = line.between(*axis.limits or (low_hz, high_hz))
        drawn = Line.from_limit(part, line.name if index else "Limit", unit=unit, dashed=index > 0)
        marks += [drawn] if len(drawn.x) else []
    shown = [each for each in check.emissions[:_MOST_MARKERS] if each.unit == unit and not each.is_noise]
    for verdict, (label, colour) in _MARKERS.items():
        if found := [each for each in shown if each.verdict is verdict]:
            x, y = [each.frequency_hz for each in found], [each.level for each in found]
            captions = [f"{each.harmonic}f" if each.harmonic else "" for each in found]
            marks.append(Points(label, x, y, colour=colour, captions=captions))
    return Chart("The measurement against its limit", axis, Axis("Level", unit), marks)


def _frequency_axis(traces: Sequence[Trace | JudgedTrace]) -> Axis:
    low_hz, high_hz = measured_span(traces)
    if low_hz > 0 and high_hz > _LOG_AXIS_FROM_RATIO * low_hz:
        return Axis("Frequency", "Hz", log=True, limits=(low_hz / 1.1, high_hz * 1.1))
    pad_hz = 0.02 * (high_hz - low_hz) or 0.01 * high_hz + 1
    return Axis("Frequency", "Hz", limits=(max(low_hz - pad_hz, 0), high_hz + pad_hz))


def _trace_marks(check: EmissionsCheck, unit: str, log: bool) -> Iterator[Mark]:
    deciding = check.emissions[0].trace if check.emissions else ""
    traces = sorted((trace for trace in check.judged if trace.unit == unit), key=lambda t: t.name != deciding)
    labels = {"sky": "In the reference bandwidth", "blue": "Corrected readings"}
    deepest = (check.emissions[0].limit if check.emissions else 0) - _DEEPEST_DRAWN_DB
    for trace in traces[:_MOST_TRACES_DRAWN]:
        x, y = thinned(trace.frequency_hz, np.maximum(trace.corrected, deepest), log=log)
        if not trace.is_swept:
            yield Points(labels.pop("blue", ""), x, y, colour="blue")
            continue
        summed_x, summed = thinned(trace.frequency_hz, np.maximum(trace.level, deepest), log=log)
        if np.mean(np.abs(summed - y) > 1) > 0.1:
            yield Line(labels.pop("sky", ""), summed_x, summed, colour="sky")
        yield Line(labels.pop("blue", ""), x, y, colour="blue")

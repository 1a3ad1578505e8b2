"""A checked measurement as a result: for the page, the terminal and the report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from handbook_core.assess.emissions import Emission, EmissionsCheck
from handbook_core.assess.emissions.check import CORRECTION_RULE
from handbook_core.basics import Citation, LimitLine, Table, UserFile, Verdict, format_quantity, format_span
from handbook_core.calculators import Answer, Axis, Band, Chart, Download, Line, Points, Result, Step
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.check._traces import fingerprints_table, thinned, traces_table
from handbook_core.sm329.limits.frequency_range import TABLE_1
from handbook_core.sm329.measuring.resolution import BANDWIDTH_RULE, BOUNDARY_RULE, SUMMING_NOTE

_MARKERS: dict[Verdict, tuple[str, Colour]] = {
    Verdict.FAIL: ("Fails", "red"),
    Verdict.INCONCLUSIVE: ("Not settled", "orange"),
    Verdict.PASS: ("Passes", "green"),
}
_MOST_TRACES_DRAWN, _MOST_MARKERS, _MOST_BANDS = 8, 20, 20
_LOG_AXIS_FROM_RATIO = 100
_DEEPEST_DRAWN_DB = 120


def emissions_result(check: EmissionsCheck, limit_file: UserFile | None = None) -> Result:
    files = [item.file for item in check.traces] + [item.file for item in check.corrections] + [limit_file]
    tables = [
        check.table(),
        *_limit_tables(check),
        traces_table(check.traces),
        _corrections_table(check),
        Table("Assumptions", ["What was assumed"], [[text] for text in check.assumptions]),
        fingerprints_table(files),
    ]
    return Result(
        verdict=check.verdict,
        answers=_answers(check),
        summary=check.headline,
        warnings=[*check.measure_again, *check.warnings],
        charts=[_chart(check)],
        tables=[table for table in tables if table.rows],
        working=list(_working(check)),
        sources=_sources(check),
        downloads=[Download("Emissions as CSV", "emissions.csv", _emissions_csv(check.emissions))],
    )


def _answers(check: EmissionsCheck) -> list[Answer]:
    if not check.emissions:
        return [Answer("Worst margin", "nothing to judge")]
    worst = check.emissions[0]
    return [
        Answer("Worst margin", worst.margin_db, "dB", "positive is under the limit"),
        Answer("At", worst.frequency_hz, "Hz", worst.kind, digits=7),
        Answer("Limit there", worst.limit, worst.unit, _in_bandwidth(worst).strip()),
    ]


def _in_bandwidth(emission: Emission) -> str:
    width_hz = emission.reference_bandwidth_hz
    return f" in {format_quantity(width_hz, 'Hz')}" if width_hz else ""


def _working(check: EmissionsCheck) -> Iterator[Step]:
    if transmitter := check.transmitter:
        power, carrier = (
            format_quantity(transmitter.power_w, "W"),
            format_quantity(transmitter.fundamental_hz, "Hz", 9),
        )
        offset = format_quantity(transmitter.spurious_offset_hz or 0, "Hz")
        yield Step("Transmitter", f"{power} on {carrier}; its own domain, ±{offset}, is left out")
    yield from (Step("Limit", line.name) for line in _lines(check))
    for worst in check.emissions[:1]:
        reading, added = format_quantity(worst.reading, "dB")[:-3], format_quantity(worst.correction_db, "dB")
        corrected = format_quantity(worst.reading + worst.correction_db, worst.unit)
        level, limit = (format_quantity(value, worst.unit) for value in (worst.level, worst.limit))
        yield Step(
            "Worst reading",
            f"{reading} in {worst.trace}, with {added} of corrections and units = {corrected}",
        )
        yield Step("In the reference bandwidth", f"{level}{_in_bandwidth(worst)}: {worst.method}")
        yield Step("Margin", f"{limit} − ({level}) = {format_quantity(worst.margin_db, 'dB')}")


def _measured_span(check: EmissionsCheck) -> tuple[float, float]:
    ends = [float(edge) for trace in check.judged for edge in trace.frequency_hz[[0, -1]]]
    return min(ends), max(ends)


def _limit_tables(check: EmissionsCheck) -> list[Table]:
    """The rows that the measurement touches."""
    low_hz, high_hz = _measured_span(check)
    touched = (
        replace(line, segments=[s for s in line.segments if s.stop_hz > low_hz and s.start_hz < high_hz])
        for line in _lines(check)
    )
    return [line.table() for line in touched]


def _lines(check: EmissionsCheck) -> Sequence[LimitLine]:
    return check.requirement.measured_lines if check.requirement else [check.limit]


def _corrections_table(check: EmissionsCheck) -> Table:
    rows = [
        (
            correction.name,
            correction.kind,
            format_span(*correction.span_hz),
            " to ".join(
                format_quantity(added_db, "dB")
                for added_db in sorted(
                    correction.sign * ends for ends in (correction.value_db.min(), correction.value_db.max())
                )
            ),
        )
        for correction in check.corrections
    ]
    return Table("Corrections", ["File", "Taken as", "Span", "Adds"], rows)


def _sources(check: EmissionsCheck) -> list[Citation]:
    sources = [*(emission.source for emission in check.emissions), BANDWIDTH_RULE]
    sources += [SUMMING_NOTE] * any("voltage" in emission.method for emission in check.emissions)
    sources += [CORRECTION_RULE] * bool(check.corrections)
    return list(dict.fromkeys(sources + [TABLE_1, BOUNDARY_RULE] * bool(check.transmitter)))


def _emissions_csv(emissions: Sequence[Emission]) -> str:
    columns = [
        "frequency_hz",
        "harmonic",
        "level",
        "least_level",
        "limit",
        "unit",
        "margin_db",
        "verdict",
        "trace",
    ]
    return Table(
        "Emissions", columns, [[getattr(item, name) for name in columns] for item in emissions]
    ).to_csv()


def _chart(check: EmissionsCheck) -> Chart:
    unit = check.emissions[0].unit if check.emissions else check.judged[0].unit
    low_hz, high_hz = _measured_span(check)
    is_log = low_hz > 0 and high_hz > _LOG_AXIS_FROM_RATIO * low_hz
    pad_hz = 0.02 * (high_hz - low_hz) or 0.01 * high_hz + 1
    limits = (low_hz / 1.1, high_hz * 1.1) if is_log else (max(low_hz - pad_hz, 0), high_hz + pad_hz)
    gaps = [(max(low, low_hz), min(high, high_hz)) for low, high in check.unmeasured_hz]
    marks: list[Mark] = [Band("Not measured", low, high) for low, high in gaps[:_MOST_BANDS] if low < high]
    marks += _trace_marks(check, unit)
    for index, line in enumerate(_lines(check)):
        drawn = Line.from_limit(
            line.between(*limits), line.name if index else "Limit", unit=unit, dashed=index > 0
        )
        marks += [drawn] if len(drawn.x) else []
    for verdict, (label, colour) in _MARKERS.items():
        found = [
            e
            for e in check.emissions[:_MOST_MARKERS]
            if (e.verdict, e.unit) == (verdict, unit) and not e.is_noise
        ]
        captions = [f"{emission.harmonic}f" if emission.harmonic else "" for emission in found]
        if found:
            x, y = [e.frequency_hz for e in found], [e.level for e in found]
            marks.append(Points(label, x, y, colour=colour, captions=captions))
    return Chart(
        "The measurement against its limit",
        Axis("Frequency", "Hz", log=is_log, limits=limits),
        Axis("Level", unit),
        marks,
    )


def _trace_marks(check: EmissionsCheck, unit: str) -> Iterator[Mark]:
    deciding = check.emissions[0].trace if check.emissions else ""
    traces = sorted((trace for trace in check.judged if trace.unit == unit), key=lambda t: t.name != deciding)
    labels = {"sky": "In the reference bandwidth", "blue": "Corrected readings"}
    deepest = (check.emissions[0].limit if check.emissions else 0) - _DEEPEST_DRAWN_DB
    for trace in traces[:_MOST_TRACES_DRAWN]:
        x, y = thinned(trace.frequency_hz, np.maximum(trace.corrected, deepest))
        if not trace.is_swept:
            yield Points(labels.pop("blue", ""), x, y, colour="blue")
            continue
        summed_x, summed = thinned(trace.frequency_hz, np.maximum(trace.level, deepest))
        if np.mean(np.abs(summed - y) > 1) > 0.1:
            yield Line(labels.pop("sky", ""), summed_x, summed, colour="sky")
        yield Line(labels.pop("blue", ""), x, y, colour="blue")

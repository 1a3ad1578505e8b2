"""A checked measurement as a result: for the page, the terminal and the report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from handbook_core.assess import Emission, EmissionsCheck
from handbook_core.assess.emissions.doubts import FREQUENCIES_NAMED
from handbook_core.basics import Citation, Table, UserFile, format_quantity, format_span
from handbook_core.calculators import Answer, Download, Result, Step
from handbook_core.calculators._text import hertz, rounded_hertz
from handbook_core.calculators.check._emissions_chart import check_chart, limit_lines, measured_span
from handbook_core.calculators.check._traces import fingerprints_table, traces_table
from handbook_core.sm329.limits.editions import LATER_TABLE_1, LATEST
from handbook_core.sm329.limits.frequency_range import TABLE_1
from handbook_core.sm329.limits.services import SERVICES
from handbook_core.sm329.measuring.resolution import BOUNDARY_RULE


def emissions_result(check: EmissionsCheck, limit_files: Sequence[UserFile] = ()) -> Result:
    files = [item.file for item in (*check.traces, *check.ambient)] + [
        item.file for item in check.corrections
    ]
    tables = [
        check.table(),
        _measure_again_table(check),
        *_limit_tables(check),
        traces_table(check.traces),
        replace(traces_table(check.ambient), title="With the device off"),
        _corrections_table(check),
        Table("Assumptions", ["What was assumed"], [[text] for text in check.assumptions]),
        fingerprints_table([*files, *limit_files]),
    ]
    blanks = dict.fromkeys(("Date", "Operator", "Instruments"), "") | {
        "Uncertainty": check.uncertainty,
        "Signature": "",
    }
    return Result(
        verdict=check.verdict,
        scope=check.scope,
        answers=_answers(check),
        summary=check.headline.removeprefix(f"Pass {check.scope}. "),
        warnings=[text for text in (*check.measure_again, *check.warnings) if text != check.reason],
        charts=[check_chart(check)],
        tables=[table for table in tables if table.rows],
        working=list(_working(check)),
        sources=[*check.sources, *_range_sources(check)],
        downloads=[Download("Emissions as CSV", "emissions.csv", _emissions_csv(check))],
        subject=list(_subject(check)),
        sign_off=[Step(*field) for field in blanks.items()],
    )


def _range_sources(check: EmissionsCheck) -> list[Citation]:
    if check.transmitter is None:
        return []
    return [LATER_TABLE_1 if check.transmitter.edition == LATEST else TABLE_1, BOUNDARY_RULE]


def _subject(check: EmissionsCheck) -> Iterator[Step]:
    yield Step("Device", "")
    if radio := check.transmitter:
        width = f", {rounded_hertz(radio.emission_width_hz)} wide" if radio.emission_width_hz else ""
        power = format_quantity(radio.power_w, "W")
        yield Step(
            "Transmitter", f"{power} on {hertz(radio.fundamental_hz, 9)}{width}. {SERVICES[radio.service]}"
        )
    elif carrier := check.requirement.carrier if check.requirement else None:
        power = f"{format_quantity(carrier.power_w, 'W')} on " if carrier.power_w else ""
        yield Step("Carrier", power + hertz(carrier.frequency_hz, 9))
    yield Step("Rule", "; ".join(line.name for line in limit_lines(check)))


def _answers(check: EmissionsCheck) -> list[Answer]:
    if not check.emissions:
        return [Answer("Worst margin", "nothing to judge")]
    worst = check.emissions[0]
    return [
        Answer("Worst margin", worst.margin_db, "dB", "the limit minus the level"),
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
        yield Step("Transmitter", f"{power} on {carrier}; the limit does not apply within ±{offset}")
    yield from (Step("Limit", line.name) for line in limit_lines(check))
    for worst in check.emissions[:1]:
        reading, added = format_quantity(worst.reading, "dB")[:-3], format_quantity(worst.correction_db, "dB")
        corrected = format_quantity(worst.reading + worst.correction_db, worst.unit)
        level, limit = (format_quantity(value, worst.unit) for value in (worst.level, worst.limit))
        yield Step(
            "Worst reading",
            f"{worst.trace} reads {reading}, in the trace's own unit. Corrections and any change of unit "
            f"add {added}, which gives {corrected}",
        )
        yield Step("In the reference bandwidth", f"{level}{_in_bandwidth(worst)}: {worst.method}")
        yield from [Step("Uncertainty", check.uncertainty)] * bool(check.uncertainty)
        yield Step("Margin", f"{limit} − ({level}) = {format_quantity(worst.margin_db, 'dB')}")


def _measure_again_table(check: EmissionsCheck) -> Table:
    """Empty where the notes have room to name them all."""
    frequencies = [hertz(each, 7) for each in check.measure_again_hz]
    rows = [[", ".join(frequencies)]] if len(frequencies) > FREQUENCIES_NAMED else []
    return Table("To measure again", ["Frequencies"], rows)


def _limit_tables(check: EmissionsCheck) -> list[Table]:
    """The rows that the measurement touches."""
    low_hz, high_hz = measured_span(check.judged)
    touched = (
        replace(line, segments=[s for s in line.segments if s.stop_hz > low_hz and s.start_hz < high_hz])
        for line in limit_lines(check)
    )
    return [line.table() for line in touched]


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


def _emissions_csv(check: EmissionsCheck) -> str:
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
    rows = [[*(getattr(item, name) for name in columns), check.dbc(item)] for item in check.emissions]
    return Table("Emissions", [*columns, "dbc"], rows).to_csv()

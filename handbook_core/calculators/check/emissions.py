"""An analyser's files against a transmitter's mask or a limit line."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from handbook_core import assess, rules, sm329
from handbook_core.assess.emissions.samples import SAMPLE_RADIO
from handbook_core.basics import HandbookError, LimitLine, Requirement, UserFile, Verdict, format_quantity
from handbook_core.calculators import Answer, Calculator, Need, Result, Step
from handbook_core.calculators._text import hertz
from handbook_core.calculators.check import _traces as shared
from handbook_core.calculators.check._emissions_chart import readings_chart
from handbook_core.calculators.check._emissions_panel import (
    INPUTS,
    NO_EQUIPMENT,
    OWN_LINE,
    PRESETS,
    RULE_CONTROLS,
    RULES,
    TRANSMITTER,
    rule_arguments,
    sample_files,
)
from handbook_core.calculators.check._emissions_preview import preview
from handbook_core.calculators.check._emissions_python import python
from handbook_core.calculators.check._emissions_result import emissions_result
from handbook_core.calculators.check._tables import TableChoice, are_in_dbc
from handbook_core.calculators.sm329 import _transmitter as controls
from handbook_core.readers import Correction, Trace, read_limit

_QUESTIONS = {
    "power": "What is the transmitter's power at the feeder? Give the mean power, or PEP for SSB and radar.",
    "bandwidth": "How wide is its signal? Narrow FM is 11 to 16 kHz wide, and SSB about 3 kHz.",
    "carrier": "What is the carrier's frequency?",
}
_SAMPLE = (
    f"The sample is a {format_quantity(SAMPLE_RADIO.power_w, 'W')} radio on "
    f"{hertz(SAMPLE_RADIO.fundamental_hz)}, {hertz(SAMPLE_RADIO.emission_width_hz or 0)} wide."
)


def compute(
    traces: Sequence[UserFile],
    corrections: Sequence[UserFile],
    gains: Sequence[UserFile],
    ambient: Sequence[UserFile],
    sample: str,
    offset: float,
    limit: str,
    limit_file: Sequence[UserFile],
    category: str,
    service: str,
    power: float | None,
    carrier: float | None,
    bandwidth: float | None,
    separation: float | None,
    distance: float | None,
    db_per_decade: float | None,
    discrete: bool,
    broadband: bool,
    steady: bool,
    notch: bool,
    rbw: float | None,
    detector: str,
    unit: str,
    frequency_unit: str,
    column: str,
    table: str,
    encoding: str,
    start: float | None,
    stop: float | None,
    uncertainty: float | None,
    decision_rule: str,
    ucispr: float | None,
    band_start: float | None,
    band_stop: float | None,
    clock: float | None,
    edition: str,
    equipment: str,
) -> Result:
    options: dict[str, Any] = {"unit": unit, "frequency_unit": frequency_unit, "detector": detector}
    options = {name: shared.stated(choice) for name, choice in options.items()}
    options |= {"column": column or None, "rbw_hz": rbw, "encoding": encoding or None}
    notes, is_sample = [], not traces
    if not traces:
        notes.append(f"{shared.SYNTHETIC} {_SAMPLE}")
        if any(options.values()):
            notes.append("The sample states its own RBW, detector, units and column, so yours are not used.")
        traces, corrections, options = sample_files(sample), corrections or [assess.sample_attenuator()], {}
        if limit == TRANSMITTER:
            power, carrier = power or SAMPLE_RADIO.power_w, carrier or SAMPLE_RADIO.fundamental_hz
            bandwidth = bandwidth or SAMPLE_RADIO.emission_width_hz
    read, device_off = (
        _read(key, files, offset_db=offset or None, **options)
        for key, files in (("traces", traces), ("ambient", ambient))
    )
    # Behind a notch, the strongest peak may be a harmonic.
    peak = None if carrier or notch else assess.strongest_peak(read)
    carrier_hz = peak.frequency_hz if peak else carrier
    needs = {}
    if limit == TRANSMITTER:
        given = {"power": power, "bandwidth": bandwidth or separation, "carrier": carrier_hz}
        needs = {key: _QUESTIONS[key] for key, value in given.items() if not value}
    arguments: dict[str, float | None] = {}
    if limit in RULES:
        typed = (power, carrier, bandwidth, band_start, band_stop, clock)
        arguments = rule_arguments(limit, dict(zip(RULE_CONTROLS.values(), typed, strict=True)), is_sample)
        needs = _rule_needs(RULES[limit], arguments)
    if needs:
        return _asking(read, peak, needs | assess.missing_settings(read, discrete=discrete))
    try:
        with controls.errors_beside_controls():
            choice = TableChoice(table, encoding)
            held_to: Any = limit
            if limit == TRANSMITTER:
                held_to = sm329.Transmitter(
                    category,
                    service,
                    power or 0,
                    carrier_hz or 0,
                    bandwidth,
                    separation,
                    edition=edition,
                    equipment=None if equipment == NO_EQUIPMENT else equipment,
                )
            elif limit in RULES:
                held_to = rules.requirement(limit, **arguments)
                if is_sample and not _suits_the_sample(held_to):
                    return preview(held_to)
            elif limit == OWN_LINE:
                held_to = _own_lines(limit_file, choice)
            if limit != TRANSMITTER and not (limit == OWN_LINE and are_in_dbc(held_to)):
                carrier_hz, peak = carrier, None
            check = assess.check_emissions(
                read,
                held_to,
                _corrections(corrections, gains, choice),
                discrete=discrete,
                broadband=broadband,
                steady=steady,
                notch=notch,
                ambient=device_off,
                carrier_hz=carrier_hz,
                distance_m=distance,
                db_per_decade=db_per_decade,
                start_hz=start,
                stop_hz=stop,
                uncertainty_db=uncertainty,
                decision_rule=decision_rule,
                ucispr_db=ucispr,
            )
    except HandbookError as error:
        if notes:
            raise HandbookError(_reworded(str(error)), error.argument) from None
        missing = assess.missing_settings(read, discrete=discrete)
        return _asking(
            read,
            peak,
            missing | ({} if error.argument in missing else {error.argument or "traces": str(error)}),
        )
    if peak and limit == TRANSMITTER and check.verdict is Verdict.PASS and not check.carrier_confirmed:
        doubt = f"The strongest peak, at {hertz(peak.frequency_hz, 7)}, does not have the stated power."
        return _asking(
            read, peak, {"carrier": f"{doubt} Check the attenuator, or type the carrier's frequency."}
        )
    notes += [_proposal(peak)] if peak else []
    result = emissions_result(check, limit_file)
    return replace(
        result, summary=_reworded(result.summary), warnings=[*notes, *map(_reworded, result.warnings)]
    )


def _rule_needs(rule: rules.Rule, arguments: Mapping[str, float | None]) -> dict[str, str]:
    questions = _QUESTIONS | {"bandwidth": f"What is {rule.bandwidth}?", "power": "What is the mean power?"}
    keys = [RULE_CONTROLS[argument] for argument in rule.needs if not arguments[argument]]
    return {key: questions[key] for key in keys}


def _suits_the_sample(requirement: Requirement) -> bool:
    carrier, units = requirement.carrier, {each.unit for each in requirement.line.segments}
    is_its_own = carrier is not None and carrier.frequency_hz == SAMPLE_RADIO.fundamental_hz
    return is_its_own and units == {"dBm"}


def _read(key: str, files: Sequence[UserFile], **options: Any) -> list[Trace]:
    try:
        return [trace for file in files for trace in shared.cached_traces(file, **options)]
    except HandbookError as error:
        raise HandbookError(_reworded(str(error)), error.argument or key) from None


def _corrections(
    corrections: Sequence[UserFile], gains: Sequence[UserFile], choice: TableChoice
) -> list[Correction]:
    with shared.blaming("corrections"):
        read = [choice.read(shared.cached_correction, file) for file in corrections]
    with shared.blaming("gains"):
        read += [choice.read(shared.cached_correction, file, kind="gain") for file in gains]
    choice.refuse_if_unused()
    return read


def _proposal(peak: assess.Peak) -> str:
    frequency = hertz(peak.frequency_hz, 7)
    return f"The carrier is taken to be the strongest peak, at {frequency}. Type another if it is not."


def _asking(traces: Sequence[Trace], peak: assess.Peak | None, questions: dict[str, str]) -> Result:
    """The file as it was read, with what is still needed to judge it."""
    needs = [
        Need(CALCULATOR.input_blamed_for(HandbookError(text, argument)) or "traces", _reworded(text))
        for argument, text in questions.items()
    ]
    answers = [Answer("Carrier, proposed", peak.frequency_hz, "Hz", digits=7)] if peak else []
    answers += [Answer("It reads", peak.level, peak.unit or "dB")] if peak else []
    return Result(
        needs=needs,
        answers=answers,
        charts=[readings_chart(traces, peak)],
        tables=[shared.traces_table(traces)],
        working=[Step(trace.name, text) for trace in traces[:1] for text in trace.assumptions],
        sources=[],
    )


def _reworded(message: str) -> str:
    for argument, key in RULE_CONTROLS.items():
        message = message.replace(f"{argument} ", f"--{key.replace('_', '-')} ")
    return shared.with_labels(message, INPUTS)


def _own_lines(files: Sequence[UserFile], choice: TableChoice) -> list[LimitLine]:
    if not files:
        raise HandbookError("Drop a file that holds the limit line.", "limit_file")
    with shared.blaming("limit_file"):
        return [choice.read(read_limit, file) for file in files]


CALCULATOR: Calculator = Calculator(
    title="Does my transmitter pass?", inputs=INPUTS, presets=PRESETS, compute=compute, python=python
)

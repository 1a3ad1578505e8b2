"""An analyser's files against a transmitter's mask or a limit line."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from handbook_core import sm329
from handbook_core.assess.emissions import check_emissions, limit_names, sample_attenuator, sample_trace
from handbook_core.assess.emissions.samples import CARRIER_HZ
from handbook_core.basics import HandbookError, LimitLine, UserFile
from handbook_core.basics.trace import DETECTORS, LEVEL_UNITS
from handbook_core.calculators import Calculator, Choice, Files, Number, Preset, Result, Toggle
from handbook_core.calculators.check import _traces as shared
from handbook_core.calculators.check._emissions_result import emissions_result
from handbook_core.calculators.sm329 import _transmitter as controls
from handbook_core.readers import read_limit

_TRANSMITTER, _OWN_LINE = "transmitter", "own"
_FOR_A_TRANSMITTER = {"limit": [_TRANSMITTER]}
_SAMPLES = {
    "bare": "As built",
    "filtered": "With a low-pass filter",
    "complete": "With the filter, five sweeps",
}


def compute(
    traces: Sequence[UserFile],
    corrections: Sequence[UserFile],
    sample: str,
    offset: float,
    limit: str,
    limit_file: Sequence[UserFile],
    category: str,
    service: str,
    power: float,
    carrier: float,
    bandwidth: float,
    separation: float | None,
    distance: float | None,
    db_per_decade: float | None,
    discrete: bool,
    broadband: bool,
    rbw: float | None,
    detector: str,
    unit: str,
    frequency_unit: str,
    column: str,
    start: float | None,
    stop: float | None,
) -> Result:
    notes = [] if traces else [shared.SYNTHETIC]
    options: dict[str, Any] = {"unit": unit, "frequency_unit": frequency_unit, "detector": detector}
    options = {name: shared.stated(choice) for name, choice in options.items()}
    options |= {"column": column or None, "rbw_hz": rbw, "offset_db": offset or None}
    if not traces:
        traces, corrections = _sample(sample), corrections or [sample_attenuator()]
        if any(value for name, value in options.items() if name != "offset_db"):
            notes.append("The sample states its own RBW, detector, units and column, so yours are not used.")
        options = {"offset_db": offset or None}
    try:
        with shared.blaming("traces"):
            read = [trace for file in traces for trace in shared.cached_traces(file, **options)]
        with shared.blaming("corrections"):
            applied = list(map(shared.cached_correction, corrections))
        with controls.errors_beside_controls():
            held_to: sm329.Transmitter | LimitLine | str = limit
            if limit == _TRANSMITTER:
                held_to = sm329.Transmitter(category, service, power, carrier, bandwidth, separation)
            elif limit == _OWN_LINE:
                held_to = _own_line(limit_file)
            check = check_emissions(
                read,
                held_to,
                applied,
                discrete=discrete,
                broadband=broadband,
                distance_m=distance,
                db_per_decade=db_per_decade,
                start_hz=start,
                stop_hz=stop,
            )
    except HandbookError as error:
        raise HandbookError(_reworded(str(error)), error.argument) from None
    result = emissions_result(check, next(iter(limit_file), None))
    return replace(result, warnings=[*notes, *map(_reworded, result.warnings)])


def _reworded(message: str) -> str:
    return shared.with_labels(message, CALCULATOR.inputs)


def _sample(name: str) -> list[UserFile]:
    sweeps = ("low", "middle", "close-in", "wide", "high") if name == "complete" else ("wide",)
    return [sample_trace(sweep, filtered=name != "bare") for sweep in sweeps]


def _own_line(files: Sequence[UserFile]) -> LimitLine:
    if len(files) != 1:
        raise HandbookError("Drop one CSV file that holds the limit line.", "limit_file")
    with shared.blaming("limit_file"):
        return read_limit(files[0])


def _or_from_the_file(key: str, label: str, options: Sequence[str]) -> Choice:
    choices = {shared.FROM_THE_FILE: "As the file states", **{option: option for option in options}}
    return Choice(key, label, choices, shared.FROM_THE_FILE, advanced=True)


CALCULATOR: Calculator = Calculator(
    title="Does my transmitter pass?",
    inputs=[
        Files("traces", "Analyser files", help="One or more exports, peak lists or tables."),
        Files("corrections", "Corrections", help="Attenuators, cables, antenna factors or .s2p files."),
        Choice("sample", "Synthetic sample, shown until you drop a file", _SAMPLES, "bare"),
        Number("offset", "Offset", "dB", 0, -100, 100, help="Added to every reading."),
        Choice(
            "limit",
            "Limit",
            {
                _TRANSMITTER: "SM.329, for a transmitter",
                _OWN_LINE: "My own CSV line",
                **{name: name for name in limit_names()},
            },
            _TRANSMITTER,
        ),
        Files("limit_file", "Limit line", only_when={"limit": [_OWN_LINE]}),
        replace(controls.CATEGORY, only_when=_FOR_A_TRANSMITTER),
        replace(controls.SERVICE, only_when=_FOR_A_TRANSMITTER),
        replace(controls.POWER, default=5, only_when=_FOR_A_TRANSMITTER),
        replace(controls.FUNDAMENTAL, key="carrier", default=CARRIER_HZ, only_when=_FOR_A_TRANSMITTER),
        replace(controls.BANDWIDTH, only_when=_FOR_A_TRANSMITTER),
        Number(
            "separation",
            "Channel separation",
            "Hz",
            None,
            100,
            10e9,
            log=True,
            optional=True,
            advanced=True,
            only_when=_FOR_A_TRANSMITTER,
            transmitter="separation",
        ),
        Toggle("discrete", "Discrete lines", help="Every point is a line, as in a peak list."),
        Toggle("broadband", "Broadband", help="Every emission is known to be noise-like.", advanced=True),
        Number(
            "rbw",
            "RBW",
            "Hz",
            None,
            1,
            100e6,
            log=True,
            optional=True,
            advanced=True,
            help="If the file states none.",
        ),
        _or_from_the_file("detector", "Detector", DETECTORS),
        _or_from_the_file("unit", "Level unit", LEVEL_UNITS[:-1]),
        shared.FREQUENCY_UNIT,
        shared.COLUMN,
        Number("distance", "Antenna distance", "m", None, 0.1, 1000, log=True, optional=True, advanced=True),
        Number(
            "db_per_decade", "Fall per decade of distance", "dB", None, 10, 60, optional=True, advanced=True
        ),
        shared.START,
        shared.STOP,
    ],
    presets=[
        Preset("As built", {"sample": "bare"}),
        Preset("With a filter", {"sample": "filtered"}),
        Preset("The whole range", {"sample": "complete"}),
        Preset("The same radio in Europe", {"sample": "filtered", "category": "B", "service": "land-mobile"}),
    ],
    compute=compute,
)

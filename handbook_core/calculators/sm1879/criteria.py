"""SM.1879's protection criteria, looked up and turned into a field."""

from dataclasses import replace

import numpy as np

from handbook_core import sm1879
from handbook_core.basics import HandbookError, Table
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Snippet,
    Step,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.sm1879._receiver import (
    ADVANCED_INPUTS,
    AIRBORNE,
    ENVIRONMENT,
    FREQUENCY,
    NOISE,
    RECEIVER_PYTHON,
    SERVICE,
    described_receiver,
    receiver_sources,
    receiver_warnings,
    receiver_working,
    why_no_field,
)
from handbook_core.calculators.sm1879._text import FIELD_UNIT
from handbook_core.companions import p372
from handbook_core.sm1879.criteria import HF_SOURCE, OTHER, SERVICES, VHF_RANGE_HZ, VHF_SOURCE


def compute(
    frequency: float,
    service: str,
    airborne: bool,
    environment: str,
    noise: float | None,
    bandwidth: float,
    receiver: float,
    antenna: str,
    gain: float,
) -> Result:
    victim = described_receiver(frequency, service, airborne, environment, noise, receiver, antenna, gain)
    try:
        allowance = victim.strictest(bandwidth)
    except HandbookError as gap:
        return Result(
            answers=[Answer("Criterion", "not covered"), Answer("Field allowed", "not covered")],
            summary=str(gap),
            charts=[_chart(victim, bandwidth, None)],
            working=[Step("Criterion", f"SM.1879 has no criterion for this service at {hertz(frequency)}")],
            sources=[HF_SOURCE, VHF_SOURCE],
        )
    criterion, field_db = allowance.criterion, allowance.field_dbuv_per_m
    ratio_db = sm1879.allowed_interference_to_noise(criterion)
    is_default = criterion.service != service
    return Result(
        answers=[
            Answer("Field allowed", "no number")
            if field_db is None
            else Answer("Field allowed", field_db, FIELD_UNIT, f"rms in {hertz(bandwidth)}, all sources", 3),
            Answer(
                "Criterion",
                str(criterion),
                detail="the criterion for services and bands that are not listed" if is_default else "",
            ),
            *([] if ratio_db is None else [Answer("Interference to noise", ratio_db, "dB", digits=3)]),
        ],
        summary=why_no_field(criterion) if field_db is None else "",
        warnings=receiver_warnings(victim, criterion),
        charts=[_chart(victim, bandwidth, field_db)],
        tables=[_neighbours(victim, bandwidth)],
        working=receiver_working(victim, allowance, bandwidth),
        sources=receiver_sources(victim, criterion),
    )


def _neighbours(victim: sm1879.Receiver, bandwidth_hz: float) -> Table:
    rows = [
        (SERVICES[row.service], row.bands_text, str(row), None if field_db is None else round(field_db, 1))
        for row in sm1879.protection_criteria(victim.frequency_hz)
        for field_db in [victim.allowance(row, bandwidth_hz).field_dbuv_per_m]
    ]
    columns = ["Service", "Bands", "Criterion", f"Field, {FIELD_UNIT}"]
    return Table(f"Every criterion that may apply at {hertz(victim.frequency_hz)}", columns, rows)


def _chart(victim: sm1879.Receiver, bandwidth_hz: float, field_db: float | None) -> Chart:
    def noise_figure(frequencies_hz: FloatArray) -> FloatArray:
        external = p372.noise_figure(frequencies_hz, victim.environment)
        return sm1879.system_noise_figure(external, np.asarray(victim.noise_figure_db))

    def default(start_hz: float, stop_hz: float, colour: Colour) -> Line:
        (criterion,) = sm1879.protection_criteria(start_hz, OTHER)
        frequencies = np.geomspace(start_hz, stop_hz, 24)
        fields = sm1879.allowed_field(
            criterion,
            frequencies,
            np.asarray(bandwidth_hz),
            noise_figure(frequencies),
            antenna=victim.antenna,
            extra_gain_db=victim.extra_gain_db,
        )
        return Line(f"{criterion.value:g} dB rise", frequencies, fields, colour=colour)

    everywhere = np.geomspace(p372.LOWEST_HZ, p372.HIGHEST_HZ, 48)
    noise = p372.noise_field(noise_figure(everywhere), everywhere, np.asarray(bandwidth_hz), victim.antenna)
    marks: list[Mark] = [
        Band("Not in Table 1 or 2", HF_TOP_HZ, VHF_RANGE_HZ[0]),
        Line(
            f"{ENVIRONMENT.options[victim.environment]} noise", everywhere, noise, colour="grey", dashed=True
        ),
        default(p372.LOWEST_HZ, HF_TOP_HZ, "blue"),
        default(VHF_RANGE_HZ[0], p372.HIGHEST_HZ, "purple"),
    ]
    if bands := _service_bands(victim, bandwidth_hz):
        marks.append(Points("This service's bands", list(bands[0]), list(bands[1]), colour="green"))
    if field_db is not None:
        marks.append(Points("Your receiver", [victim.frequency_hz], [field_db], colour="red"))
    return Chart(
        f"Noise, and the field allowed, in {hertz(bandwidth_hz)}",
        Axis("Frequency", "Hz", log=True, limits=(FREQUENCY.low, FREQUENCY.high)),
        Axis("Field", FIELD_UNIT),
        marks,
    )


def _service_bands(victim: sm1879.Receiver, bandwidth_hz: float) -> list[tuple[float, ...]]:
    """The middle of each band, and the field allowed there over P.372's noise."""
    points = []
    for row in sm1879.service_criteria(victim.service):
        for middle_hz in row.nominal_hz or [sum(band) / 2 for band in row.bands_hz]:
            moved = replace(victim, frequency_hz=middle_hz, external_noise_db=None)
            field_db = moved.allowance(row, bandwidth_hz).field_dbuv_per_m
            points += [] if field_db is None else [(middle_hz, field_db)]
    return list(zip(*points, strict=True))


def python(code: Snippet) -> None:
    code.add(RECEIVER_PYTHON)
    if code.result.answers[0].value == "not covered":
        code.add("""
            try:
                print(receiver.strictest(bandwidth_hz=$bandwidth))
            except HandbookError as gap:
                print("Criterion: not covered.", gap)
        """)
        return
    code.add("""
        allowance = receiver.strictest(bandwidth_hz=$bandwidth)
        field_db = allowance.field_dbuv_per_m
        if field_db is None:
            print("Field allowed: no number")
        else:
            print("Field allowed:", format_quantity(field_db, "dB(µV/m)", digits=3))
        print("Criterion:", allowance.criterion)
    """)


CALCULATOR = Calculator(
    title="How much interference can this receiver accept?",
    inputs=[
        FREQUENCY,
        SERVICE,
        AIRBORNE,
        ENVIRONMENT,
        NOISE,
        Number("bandwidth", "Bandwidth for the result", "Hz", 9e3, 1, 10e6, log=True),
        *ADVANCED_INPUTS,
    ],
    presets=[
        Preset(
            "Short-wave listener", {"frequency": 9.6e6, "service": "broadcasting", "environment": "rural"}
        ),
        Preset(
            "Radio telescope",
            {"frequency": 13.385e6, "service": "radio-astronomy", "bandwidth": 50e3},
        ),
        Preset("FM radio", {"frequency": 98e6, "service": "broadcasting", "bandwidth": 120e3, "receiver": 7}),
        Preset(
            "Airport control tower",
            {"frequency": 125e6, "service": "aeronautical-mobile", "antenna": "dipole"},
        ),
    ],
    compute=compute,
    python=python,
)

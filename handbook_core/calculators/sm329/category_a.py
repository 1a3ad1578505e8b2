"""Category A against power: the two options, the less strict of them, and the cap."""

import numpy as np

from handbook_core import sm329
from handbook_core.basics import convert
from handbook_core.basics.limit_line import Limit
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Line,
    Note,
    Points,
    Preset,
    Result,
    Rule,
    Snippet,
)
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.sm329 import _transmitter as controls
from handbook_core.calculators.sm329._transmitter import POWER_AXIS
from handbook_core.calculators.sm329._working import attenuation_answers, level_answer, row_working
from handbook_core.sm329.limits.bandwidths import REFERENCE_BANDWIDTHS
from handbook_core.sm329.limits.category_a import TABLE_2, TABLE_10

_OPTION_COLOURS: tuple[Colour, ...] = ("blue", "green")
_CHART_MARGIN_DB = 15


def compute(power: float, service: str, fundamental: float, frequency: float | None) -> Result:
    requirement = sm329.requirement(sm329.Transmitter("A", service, power, fundamental))
    frequency_hz = controls.chosen_frequency(frequency, fundamental)
    limit, row = requirement.at(frequency_hz), requirement.row_at(frequency_hz)
    answers = [*attenuation_answers(limit, power), level_answer("Limit", limit)]
    if limit.level is not None:
        answers.append(Answer("Limit in dBW", convert(limit.level, "dBm", "dBW"), "dBW"))
    return Result(
        answers=answers,
        summary=_summary(row, power),
        warnings=row.caveats if limit.level is not None else (),
        charts=[_chart(requirement, row, limit, frequency_hz)],
        working=row_working(row),
        sources=[TABLE_2, TABLE_10, REFERENCE_BANDWIDTHS],
    )


def _summary(row: sm329.AppliedRow, power_w: float) -> str:
    options = row.options_dbm(power_w)
    if not options:
        return " ".join(row.caveats)
    if row.deciding_option is None:
        return f"{row.name}: at this power, the absolute maximum sets the limit."
    if len(options) == 1:
        return f"{row.name}: {row.deciding_option} applies."
    return f"{row.name}: at this power, {row.deciding_option} is the less strict option, so it applies."


def _chart(
    requirement: sm329.TransmitterRequirement, row: sm329.AppliedRow, limit: Limit, frequency_hz: float
) -> Chart:
    transmitter = requirement.transmitter
    title, label = "The limit against the transmitter's power", "Highest spurious level"
    if limit.level is None:
        note = Note("No limit at any power", transmitter.power_w, 0)
        return Chart(title, POWER_AXIS, Axis(label, "dBm", limits=(-40, 40)), [note])
    ends_w = [controls.POWER.low, controls.POWER.high]
    powers_w, levels_dbm = requirement.limit_against_power(frequency_hz, *ends_w)
    at_ends = [row.options_dbm(power_w) for power_w in ends_w]
    marks: list[Mark] = [
        Line(option, ends_w, [options[option] for options in at_ends], colour=colour, dashed=True)
        for option, colour in zip(at_ends[0], _OPTION_COLOURS, strict=False)
    ]
    if row.cap_dbm is not None:
        marks.append(Rule("Absolute maximum", y=row.cap_dbm))
    marks += [
        Line("Limit", powers_w, levels_dbm, colour="red"),
        Points("Your transmitter", [transmitter.power_w], [limit.level], colour="orange"),
    ]
    limits = float(np.min(levels_dbm)) - _CHART_MARGIN_DB, float(np.max(levels_dbm)) + _CHART_MARGIN_DB
    return Chart(title, POWER_AXIS, Axis(label, "dBm", limits=limits), marks)


def python(code: Snippet) -> None:
    code.add(
        """
        transmitter = sm329.Transmitter(
            category="A", service=$service, power_w=$power, fundamental_hz=$fundamental,
        )
        limit = sm329.requirement(transmitter).at(frequency_hz=$frequency)
        """,
        frequency=controls.chosen_frequency(code["frequency"], code["fundamental"]),
    )
    first = code.result.answers[0]
    if first.label == "Attenuation":
        code.add(
            """
            attenuation_db = convert(transmitter.power_w, "W", "dBm") - limit.level
            print("Attenuation:", format_quantity(attenuation_db, $unit))
            """,
            unit=first.unit,
        )
    code.add('print("Limit:", limit)')


CALCULATOR = Calculator(
    title="How far below the carrier must my spurious emissions be?",
    inputs=[controls.POWER, controls.SERVICE, controls.FUNDAMENTAL, controls.FREQUENCY],
    presets=[
        Preset("Example 1: 10 W", {"service": "land-mobile", "power": 10}),
        Preset("Example 1: 1000 W", {"service": "land-mobile", "power": 1000}),
        Preset("Example 2: space, 20 W", {"service": "space-station", "power": 20, "fundamental": 2.25e9}),
        Preset("UHF television, 50 kW", {"service": "tv-broadcast", "power": 50e3, "fundamental": 600e6}),
        Preset("Distress beacon", {"service": "emergency", "power": 5, "fundamental": 406.04e6}),
    ],
    compute=compute,
    python=python,
)

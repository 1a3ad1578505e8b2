"""One reading against any one national limit, radiated or conducted."""

from functools import cache

from handbook_core import sm1879
from handbook_core.basics import LimitLine
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Choice,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Toggle,
)
from handbook_core.calculators._text import metres
from handbook_core.calculators.chart import Mark
from handbook_core.calculators.sm1879 import _reading
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE
from handbook_core.sm1879.named_lines import notched_line

_line = cache(sm1879.limit_line)
_RADIATED = {"rule": [name for name in sm1879.limit_line_names() if _line(name).segments[0].distance_m]}
_NOTCHABLE = {"rule": [name for name in sm1879.limit_line_names() if name.startswith(("us-", "brazil-"))]}
# Only the depth is judged. This width makes the notch visible on the chart.
_NOTCH_EDGES = (0.98, 1.02)


def compute(
    rule: str,
    level: float,
    frequency: float,
    detector: str,
    distance: float | None,
    slope: float | None,
    notch: bool,
) -> Result:
    low, high = _NOTCH_EDGES
    line = notched_line(rule, (low * frequency, high * frequency)) if notch else _line(rule)
    segment = line.at(frequency).segment
    nearest = segment or line.segments[0 if frequency < line.segments[0].start_hz else -1]
    distance_m = distance or nearest.distance_m or 0
    law = slope or sm1879.extrapolation_slope(frequency)
    judgement = _reading.judge(line, frequency, level, detector, distance_m, law)
    limit_db, margin_db = judgement.limit.level, judgement.margin_db
    is_moved = bool(segment and segment.distance_m and segment.distance_m != distance_m)
    conditions = str(judgement.limit).partition(nearest.unit)[2].strip()
    return Result(
        verdict=judgement.verdict,
        summary=" ".join([judgement.reason, *([f"{segment.note}."] if segment and segment.note else [])]),
        answers=[
            Answer("Limit", "not covered")
            if limit_db is None
            else Answer("Limit", limit_db, nearest.unit, conditions, 3),
            Answer("Margin", "none")
            if margin_db is None
            else Answer("Margin", margin_db, "dB", "positive is under", 3),
        ],
        warnings=[*_reading.cautions(line, segment), *_other_detector(rule)],
        charts=[_chart(line, nearest.unit, frequency, level, distance_m, slope)],
        working=[_reading.moving_step("Your reading", level, distance_m, law, judgement)],
        sources=[*_reading.sources(line, nearest), *[EXTRAPOLATION_SOURCE] * is_moved],
    )


def _other_detector(rule: str) -> list[str]:
    if rule in _RADIATED["rule"]:
        return []
    return ["A port has a quasi-peak limit and an average one. It must meet both."]


def _chart(
    line: LimitLine, unit: str, frequency_hz: float, level_db: float, distance_m: float, slope: float | None
) -> Chart:
    """Each part of the line stays at its own distance, except the part that the reading is judged against."""
    distances = dict.fromkeys(segment.distance_m for segment in line.segments)
    marks: list[Mark] = []
    for own_m in distances:
        part = LimitLine(line.name, [segment for segment in line.segments if segment.distance_m == own_m])
        label = f"{line.segments[0].detector} limit".capitalize()
        if own_m and own_m != distance_m and part.at(frequency_hz).segment:
            law = slope or sm1879.extrapolation_slope(frequency_hz)
            moved = sm1879.limit_at_distance(part, distance_m, law, law)
            marks.append(
                Line.from_limit(
                    moved, f"Moved to {metres(distance_m)}", unit=unit, colour="grey", dashed=True
                )
            )
        marks.append(
            Line.from_limit(part, f"{label} at {metres(own_m)}" if own_m else label, unit=unit, colour=None)
        )
    return Chart(
        line.name,
        Axis("Frequency", "Hz", log=True),
        Axis("Level", unit),
        [*marks, Points("Your reading", [frequency_hz], [level_db], colour="red")],
    )


CALCULATOR = Calculator(
    title="Does this reading meet one national limit?",
    inputs=[
        Choice(
            "rule",
            "Limit",
            {name: _line(name).name for name in sm1879.limit_line_names()},
            "japan-mains-quasi-peak",
        ),
        Number(
            "level",
            "Reading, in the limit's unit",
            "",
            25,
            -20,
            100,
            help="dB(µV/m), dB(µA) or dB(µV), as on the chart.",
        ),
        Number("frequency", "Frequency", "Hz", 12e6, 9e3, 3e9, log=True),
        _reading.DETECTOR,
        Number(
            "distance",
            "Measured at",
            "m",
            None,
            1,
            100,
            log=True,
            optional=True,
            only_when=_RADIATED,
            help="Empty means at the limit's own distance.",
        ),
        Number(
            "slope",
            "Fall per decade of distance",
            "dB",
            None,
            10,
            60,
            optional=True,
            only_when=_RADIATED,
            help="Empty means 40 dB below 30 MHz and 20 dB above.",
        ),
        Toggle("notch", "The operator has agreed to notch this frequency", only_when=_NOTCHABLE),
    ],
    presets=[
        Preset("Japan, above 15 MHz", {"frequency": 21e6}),
        Preset(
            "Germany, a complaint", {"rule": "germany", "frequency": 7.1e6, "level": 38, "detector": "peak"}
        ),
        Preset(
            "Brazil, a street line", {"rule": "brazil-mv-outside-exclusions", "frequency": 40e6, "level": 36}
        ),
        Preset("United States, a notch", {"rule": "us-lv", "frequency": 7.1e6, "level": 15, "notch": True}),
        Preset("Korea, outdoors", {"rule": "korea-class-b-outdoor", "frequency": 8.9e6, "level": 40}),
    ],
    compute=compute,
)

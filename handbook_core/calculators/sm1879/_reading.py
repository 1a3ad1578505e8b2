"""What the calculators that judge one reading share."""

from handbook_core.basics import Decision, format_quantity
from handbook_core.calculators import Answer, Choice, Step, Toggle
from handbook_core.calculators.sm1879._text import db

DETECTOR = Choice(
    "detector", "Detector", {"peak": "Peak", "quasi-peak": "Quasi-peak", "average": "Average"}, "quasi-peak"
)
COAST = Toggle("coast", "Within 1 km of a coast station")
OBSERVATORY = Toggle(
    "observatory",
    "Within the US observatory's zone",
    True,
    help="It reaches 65 km, and closes 73 to 74.6 MHz.",
)


def margin_answer(decision: Decision) -> Answer:
    if decision.margin_db is None:
        return Answer("Margin", "none")
    return Answer("Margin", decision.margin_db, "dB", "positive is under", 3)


def reading_step(label: str, decision: Decision) -> Step:
    segment = decision.limit.segment
    if segment is None or decision.level is None:
        return Step(label, decision.reason)
    level = format_quantity(decision.level, segment.unit)
    comparison = f"{level} against {decision.limit}: a margin of {db(decision.margin_db or 0)} dB"
    return Step(label, " ".join([*decision.conversions, comparison]))

"""CISPR 32, for multimedia equipment, and the later Category Z of SM.329 that quotes it."""

from dataclasses import replace
from functools import partial

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.distance_rule import DistanceRule
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.requirement import Requirement
from handbook_core.rules.mains import CLASS_A_MAINS, CLASS_B_MAINS, mains
from handbook_core.rules.pieces import layered, not_known, raised
from handbook_core.rules.rule import Rule
from handbook_core.sm329.limits.category_z import FIELD_UNIT, category_z_limit
from handbook_core.sm329.limits.editions import SM329_13

_CISPR_32 = Citation("CISPR 32 (2012)", "", Sourcing.TWO_SOURCES)
_RADIATED, _MAINS = _CISPR_32._replace(clause="radiated limits"), _CISPR_32._replace(clause="mains port")
_TABLE_6 = Citation(SM329_13, "Table 6", Sourcing.ONE_SOURCE)
_AT_3_OR_10_M = DistanceRule(permitted_m=(3, 10), correction_db=10)
_MICROWAVES_HZ = (1e9, 6e9)
_LATER_PEAKS = {"A": 80.0, "B": 74.0}
_AMENDED = "An amendment of 2019 is said to drop the step at 3 GHz. Its average limit was not seen."


def _up_to_1_ghz(ite_class: str, source: Citation, rule: DistanceRule | None) -> list[Segment]:
    """The figures have not changed since SM.329-8 quoted them."""
    segments = category_z_limit(ite_class).segments
    return [replace(each, source=source, note="", distance_rule=rule) for each in segments]


def _at_3_m(start_hz: float, stop_hz: float, level: float, detector: str, source: Citation) -> Segment:
    rule = DistanceRule(permitted_m=(3,))
    return Segment(start_hz, stop_hz, level, FIELD_UNIT, source, 1e6, detector, 3, distance_rule=rule)


def _class_b() -> Requirement:
    name = "CISPR 32, Class B"
    averages = [
        replace(_at_3_m(1e9, 3e9, 50.0, "average", _RADIATED), includes_start=False, cautions=(_AMENDED,)),
        _at_3_m(3e9, 6e9, 54.0, "average", _RADIATED),
    ]
    peaks = [replace(raised(each, 20), detector="peak") for each in averages]
    main = LimitLine(name, [*_up_to_1_ghz("B", _RADIATED, _AT_3_OR_10_M), *averages])
    return Requirement(name, [main, LimitLine(f"{name}, peak", peaks)])


def _class_a() -> Requirement:
    name, why = "CISPR 32, Class A", "no source was found for Class A's average limit above 1 GHz."
    unknown = not_known(_MICROWAVES_HZ, FIELD_UNIT, _RADIATED, why)
    main = LimitLine(name, layered(_up_to_1_ghz("A", _RADIATED, _AT_3_OR_10_M), [unknown]))
    # The highest figure of any edition, so it can prove a failure.
    peak = replace(_at_3_m(*_MICROWAVES_HZ, _LATER_PEAKS["A"], "peak", _TABLE_6), includes_start=False)
    return Requirement(name, [main, LimitLine(f"{name}, peak", [peak])])


def _category_z(ite_class: str) -> Requirement:
    name = f"SM.329-13 Category Z, Class {ite_class}"
    peak = _at_3_m(*_MICROWAVES_HZ, _LATER_PEAKS[ite_class], "peak", _TABLE_6)
    return Requirement(name, [LimitLine(name, layered(_up_to_1_ghz(ite_class, _TABLE_6, None), [peak]))])


RULES = (
    Rule("cispr-32-class-a", "Multimedia equipment, industrial, radiated", _CISPR_32, _class_a),
    Rule("cispr-32-class-b", "Multimedia equipment, domestic, radiated", _CISPR_32, _class_b),
    Rule(
        "cispr-32-class-a-mains",
        "Multimedia equipment, industrial, mains port",
        _CISPR_32,
        partial(mains, "CISPR 32, Class A, mains", CLASS_A_MAINS, _MAINS),
    ),
    Rule(
        "cispr-32-class-b-mains",
        "Multimedia equipment, domestic, mains port",
        _CISPR_32,
        partial(mains, "CISPR 32, Class B, mains", CLASS_B_MAINS, _MAINS),
    ),
    Rule("sm329-13-category-z-class-a", "IT equipment, industrial", _TABLE_6, partial(_category_z, "A")),
    Rule("sm329-13-category-z-class-b", "IT equipment, domestic", _TABLE_6, partial(_category_z, "B")),
)

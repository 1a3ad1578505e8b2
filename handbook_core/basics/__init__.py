"""What every other package uses: units, citations, errors, tables, limit lines and requirements."""

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.decibels import (
    db_from_field_ratio,
    db_from_power_ratio,
    field_ratio_from_db,
    power_ratio_from_db,
)
from handbook_core.basics.decision import Decision
from handbook_core.basics.distance_rule import DistanceRule
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, Limit, LimitLine, Segment
from handbook_core.basics.reference import Reference
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.table import Table
from handbook_core.basics.units import convert, format_quantity, format_span, parse_quantity
from handbook_core.basics.user_file import UserFile
from handbook_core.basics.verdict import Verdict

__all__ = [
    "Carrier",
    "Citation",
    "Coverage",
    "Decision",
    "DistanceRule",
    "HandbookError",
    "Limit",
    "LimitLine",
    "Reference",
    "Requirement",
    "Segment",
    "Sourcing",
    "Table",
    "UserFile",
    "Verdict",
    "convert",
    "db_from_field_ratio",
    "db_from_power_ratio",
    "field_ratio_from_db",
    "format_quantity",
    "format_span",
    "parse_quantity",
    "power_ratio_from_db",
]

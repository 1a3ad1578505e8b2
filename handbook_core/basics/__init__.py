"""What every other floor stands on: units, citations, errors, tables and the limit line."""

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.decibels import (
    db_from_field_ratio,
    db_from_power_ratio,
    field_ratio_from_db,
    power_ratio_from_db,
)
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, Limit, LimitLine, Segment
from handbook_core.basics.table import Table
from handbook_core.basics.units import convert, format_quantity, parse_quantity
from handbook_core.basics.user_file import UserFile
from handbook_core.basics.verdict import Verdict

__all__ = [
    "Citation",
    "Coverage",
    "HandbookError",
    "Limit",
    "LimitLine",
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
    "parse_quantity",
    "power_ratio_from_db",
]

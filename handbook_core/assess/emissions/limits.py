"""The requirement behind whatever a caller gives as a limit: a transmitter, a line, a name or a file."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from handbook_core import rules, sm329, sm1879
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.reference import DBC
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.user_file import UserFile
from handbook_core.readers import read_limit
from handbook_core.sm329.limits.requirement import check_has_boundary
from handbook_core.sm329.measuring.resolution import TYPICAL_SHAPE_FACTORS

GivenLimit: TypeAlias = Requirement | sm329.Transmitter | LimitLine | UserFile | str | os.PathLike[str]
_CATEGORY_Z = {"category-z-class-a": "A", "category-z-class-b": "B"}


def limit_names() -> tuple[str, ...]:
    """The names that `check_emissions` accepts as a limit.

    They name the limits of SM.329's Category Z (information technology equipment), the limits in SM.1879
    (power-line telecommunication), and the rules in force today. Some of those rules need more information
    than the carrier's frequency. For such a rule, give the result of `rules.requirement` instead of the name.

    Returns
    -------
    tuple of str
        The names, starting with those of Category Z.
    """
    return (*_CATEGORY_Z, *sm1879.limit_line_names(), *rules.rule_names())


def requirement_for(limit: GivenLimit | Sequence[GivenLimit], carrier_hz: float | None) -> Requirement:
    if isinstance(limit, sm329.Transmitter) and carrier_hz not in (None, limit.fundamental_hz):
        raise HandbookError("carrier_hz is not the transmitter's fundamental; leave it out.", "carrier_hz")
    given = limit if isinstance(limit, list | tuple) and not isinstance(limit, UserFile) else [limit]
    parts = [_requirement(each, carrier_hz) for each in given]
    requirement = Requirement.all_of(parts)
    if requirement.prohibition:
        raise HandbookError(f"{requirement.prohibition} No measurement can pass.", "limit")
    if not carrier_hz:
        return requirement
    for part in parts:
        if part.basis and part.carrier and part.carrier.frequency_hz != carrier_hz:
            raise HandbookError(f"carrier_hz is not the carrier of {part.name}; leave it out.", "carrier_hz")
        is_meant = part.carrier and part.carrier.is_limited
        if not is_meant and any(limits_the_carrier(line, carrier_hz) for line in part.lines):
            raise HandbookError(
                f"{part.name} limits the carrier's frequency too, so no carrier can be left out. "
                "Omit --carrier.",
                "carrier_hz",
            )
    carrier = requirement.carrier or Carrier(carrier_hz)
    return replace(requirement, carrier=replace(carrier, frequency_hz=carrier_hz))


def limits_the_carrier(line: LimitLine, carrier_hz: float) -> bool:
    limit = line.at(carrier_hz)
    return limit.level is not None and limit.segment is not None and limit.segment.unit != DBC


def widest_rbw_hz(carrier: Carrier | None) -> float | None:
    """The widest RBW that keeps the carrier out of the spurious domain."""
    if carrier is None or not (carrier.bandwidth_hz and carrier.boundary_hz):
        return None
    shape_factor = float(max(TYPICAL_SHAPE_FACTORS))
    return sm329.widest_resolution_bandwidth(carrier.boundary_hz, carrier.bandwidth_hz, shape_factor)


def _requirement(limit: object, carrier_hz: float | None) -> Requirement:
    if isinstance(limit, sm329.Transmitter):
        limit = sm329.requirement(limit)
    if isinstance(limit, sm329.TransmitterRequirement):
        check_has_boundary(limit.transmitter)
    if isinstance(limit, Requirement):
        return limit
    if isinstance(limit, UserFile):
        limit = read_limit(limit)
    if isinstance(limit, LimitLine):
        return Requirement.of(limit)
    if not isinstance(limit, str | os.PathLike):
        raise HandbookError(
            f"limit is {limit!r}; give a Requirement, a Transmitter, a LimitLine, a name or a path.", "limit"
        )
    name = str(limit).strip().lower()
    if name in _CATEGORY_Z:
        return Requirement.of(sm329.category_z_limit(_CATEGORY_Z[name]))
    if name in rules.rule_names():
        takes_it = "carrier_hz" in rules.rule_named(name).takes
        return rules.requirement(name, carrier_hz=carrier_hz if takes_it else None)
    if {name, f"{name}-quasi-peak"} & set(sm1879.limit_line_names()):
        return sm1879.requirement(name)
    if not os.path.isfile(limit):  # noqa: PTH113 - Path.is_file raises on an over-long name
        raise HandbookError(
            f"“{limit}” is neither a file nor a limit's name. The names are: {', '.join(limit_names())}.",
            "limit",
        )
    return Requirement.of(read_limit(Path(limit)))

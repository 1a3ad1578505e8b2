"""Bringing a field that was read at one distance to the distance of its limit."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from handbook_core.basics.units import format_quantity

if TYPE_CHECKING:
    from handbook_core.basics.limit_line import Segment

HF_TOP_HZ = 30e6
HF_DB_PER_DECADE, VHF_DB_PER_DECADE = 40.0, 20.0


@dataclass(frozen=True, kw_only=True)
class DistanceRule:
    """What a rule says about measuring at a distance other than the one that its limit is stated for.

    Attributes
    ----------
    closer_db_per_decade : float or None
        The rate at which the rule assumes that the field falls, in dB per decade of distance, for a reading
        that is taken closer than the limit's distance. None if the rule gives no rate.
    permitted_m : tuple of float
        The only distances, in metres, from which a reading can pass. Empty if the rule has no such list.
    correction_db : float or None
        How many dB higher the rule assumes the field to be at the nearest permitted distance than at the
        farthest. None if the rule gives no such value.
    condition : str
        The condition under which the nearest permitted distance may be used, in words.
    nearest_m : float
        The shortest distance, in metres. A reading at a shorter distance is in the near field, and cannot
        pass.
    farthest_m : float
        The longest distance, in metres. A reading at a longer distance cannot pass.
    """

    closer_db_per_decade: float | None = None
    permitted_m: tuple[float, ...] = ()
    correction_db: float | None = None
    condition: str = ""
    nearest_m: float = 0.0
    farthest_m: float = math.inf

    def printed_shift_db(self, from_m: float, to_m: float) -> float | None:
        """The correction that the rule itself gives for converting a field from one distance to another.

        Parameters
        ----------
        from_m : float
            The distance of the reading, in metres.
        to_m : float
            The distance to convert the reading to, in metres.

        Returns
        -------
        float or None
            The amount to add, in dB. None unless the rule has a ``correction_db`` and the two distances are
            its nearest and farthest permitted distances.
        """
        if self.correction_db is None or {from_m, to_m} != {min(self.permitted_m), max(self.permitted_m)}:
            return None
        return math.copysign(self.correction_db, from_m - to_m)


class Move(NamedTuple):
    """What to add to a reading. Where the law is not known, that is a range."""

    most_db: float = 0.0
    least_db: float = 0.0
    note: str = ""
    objection: str = ""
    """Why no reading from this distance can pass."""
    condition: str = ""


def usual_laws(segment: "Segment") -> set[float]:
    """Below 30 MHz a field may fall by anything from 20 to 40 dB per decade."""
    return {VHF_DB_PER_DECADE, HF_DB_PER_DECADE if segment.start_hz < HF_TOP_HZ else VHF_DB_PER_DECADE}


def move_to_limit(
    segment: "Segment", from_m: float, db_per_decade: float | None = None, trust_law: bool = True
) -> Move:
    """``db_per_decade`` takes the place of the other laws if it is trusted, and joins them if not."""
    rule, to_m = segment.distance_rule or DistanceRule(), segment.distance_m or from_m
    objection = condition = ""
    if rule.permitted_m and from_m not in rule.permitted_m:
        permitted = " or ".join(_metres(distance_m) for distance_m in rule.permitted_m)
        objection = f"The rule takes no reading from {_metres(from_m)} here. Measure at {permitted}."
    elif not rule.nearest_m <= from_m <= rule.farthest_m:
        where = "may lie in the near field" if from_m < rule.nearest_m else "is farther than the rule allows"
        objection = f"A reading from {_metres(from_m)} {where}. Measure at {_metres(to_m)}."
    elif rule.condition and from_m == min(rule.permitted_m):
        condition = rule.condition
    if from_m == to_m:
        return Move(objection=objection, condition=condition)
    path = f"The field is converted from {_metres(from_m)} to {_metres(to_m)}"
    if (printed_db := rule.printed_shift_db(from_m, to_m)) is not None:
        unused = ", not by your fall per decade" if db_per_decade else ""
        note = f"{path} by the rule's own {abs(printed_db):g} dB{unused}."
        return Move(printed_db, printed_db, note, objection, condition)
    laws = {rule.closer_db_per_decade} if rule.closer_db_per_decade and from_m < to_m else usual_laws(segment)
    if db_per_decade:
        laws = {db_per_decade} if trust_law else {db_per_decade, *laws}
    shifts = [law * math.log10(from_m / to_m) for law in laws]
    by = " and at ".join(f"{law:g}" for law in sorted(laws))
    return Move(max(shifts), min(shifts), f"{path} at {by} dB per decade.", objection, condition)


def _metres(distance_m: float) -> str:
    return format_quantity(distance_m, "m")

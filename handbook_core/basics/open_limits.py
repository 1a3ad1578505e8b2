"""Limits that one reading may not settle: those that are not known, and those with a second way to pass."""

from dataclasses import dataclass, field, fields

from handbook_core.basics.limit_line import Coverage, Segment

# A note starts so where the rule has a limit and the handbook lacks it. A note survives in a CSV file.
NOT_KNOWN = "Not known"


@dataclass(frozen=True)
class _Relieved(Segment):
    relief: Segment | None = field(default=None, kw_only=True, compare=False, repr=False)


def with_relief(segment: Segment, relief: Segment | None) -> Segment:
    """A limit that an emission fails only if it fails ``relief`` too. The relief's note says what to do.

    A relief never proves a pass. One with no level excuses every emission.
    """
    return _Relieved(**{each.name: getattr(segment, each.name) for each in fields(Segment)}, relief=relief)


def relief_of(segment: Segment | None) -> Segment | None:
    return segment.relief if isinstance(segment, _Relieved) else None


def is_not_known(segment: Segment | None) -> bool:
    return bool(segment and segment.coverage is Coverage.NOT_COVERED and segment.note.startswith(NOT_KNOWN))

"""Tells what kind of file a user has, and says what was read from it."""

import os
from typing import Any

from handbook_core.basics.checks import one_of
from handbook_core.basics.correction import CORRECTION_UNITS, Correction
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.trace import Trace, span_text
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.correction import is_correction, read_correction
from handbook_core.readers.exposure.description import describe
from handbook_core.readers.limit import is_limit, read_limit
from handbook_core.readers.sheet import read_sheet
from handbook_core.readers.trace import read_traces

_EXPOSURE_KINDS = ("pattern", "survey", "site")
_FOR_ANY_TABLE = ("frequency_unit", "column", "encoding")
KINDS = ("trace", "correction", "limit", *_EXPOSURE_KINDS)


def describe_file(path: str | os.PathLike[str], kind: str | None = None, **options: Any) -> dict[str, Any]:
    """What ``rf-handbook inspect`` prints. ``options`` are those of `read_traces`, and imply a trace."""
    file = UserFile.load(path)
    if kind:
        one_of("--as", kind, KINDS)
    elif any(value is not None for name, value in options.items() if name not in _FOR_ANY_TABLE):
        kind = "trace"
    if kind in (None, *_EXPOSURE_KINDS) and (fields := describe(file, kind, path=path)):
        return fields
    if kind is None:
        sheet = read_sheet(file, options.get("encoding"))
        kind = "limit" if is_limit(sheet) else "correction" if is_correction(sheet) else "trace"
    if kind == "limit":
        return _limit_fields(read_limit(file, column=options.get("column"), encoding=options.get("encoding")))
    if kind == "correction":
        return _correction_fields(read_correction(file, **{key: options.get(key) for key in _FOR_ANY_TABLE}))
    return _trace_fields(read_traces(file, **options))


def _trace_fields(traces: list[Trace]) -> dict[str, Any]:
    trace = traces[0]
    gaps = {
        "No level unit is stated: give --unit.": trace.unit is None,
        "The levels are uncalibrated: give --offset.": "uncalibrated" in (trace.unit or ""),
        "If that is wrong, or to confirm it, give --frequency-unit.": trace.frequency_unit_guessed,
        "No RBW is stated: give --rbw, or --discrete for a peak list.": trace.rbw_hz is None,
        f"This is the first of {len(traces)} traces; --column picks another.": len(traces) > 1,
    }
    return {
        "kind": "trace",
        "points": trace.frequency_hz.size,
        "start_hz": float(trace.frequency_hz[0]),
        "stop_hz": float(trace.frequency_hz[-1]),
        "unit": trace.unit,
        "rbw_hz": trace.rbw_hz if isinstance(trace.rbw_hz, float) else None,
        "detector": trace.detector,
        "peak_level": trace.peak_level,
        "peak_hz": trace.peak_hz,
        "traces": len(traces),
        "assumptions": [*trace.assumptions, *(text for text, applies in gaps.items() if applies)],
    }


def _correction_fields(correction: Correction) -> dict[str, Any]:
    return {
        "kind": "correction",
        "points": correction.frequency_hz.size,
        "start_hz": correction.span_hz[0],
        "stop_hz": correction.span_hz[1],
        "unit": CORRECTION_UNITS[correction.kind],
        "taken_as": correction.kind,
        "first_db": float(correction.value_db[0]),
        "last_db": float(correction.value_db[-1]),
        "assumptions": [*correction.assumptions, correction.convention],
    }


def _limit_fields(line: LimitLine) -> dict[str, Any]:
    return {
        "kind": "limit",
        "points": len(line.segments) + 1,
        "start_hz": line.segments[0].start_hz,
        "stop_hz": line.segments[-1].stop_hz,
        "segments": [
            f"{span_text(s.start_hz, s.stop_hz)}: {line.at((s.start_hz + s.stop_hz) / 2)}"
            for s in line.segments
        ],
        "assumptions": ["A sloping level is shown at its segment's middle."],
    }

"""What an object's ``to_frame`` method does. Numbers are not rounded, and each column names its unit."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from handbook_core.assess import EmissionsCheck, SiteAssessment, SurveyAssessment
from handbook_core.basics import Coverage, HandbookError, LimitLine, Requirement, Table
from handbook_core.basics.correction import CORRECTION_UNITS, Correction
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.table_numbers import numeric_columns
from handbook_core.basics.trace import Trace
from handbook_core.sm329 import SweepPlan
from handbook_core.solvers import moment_method, rays

if TYPE_CHECKING:
    from pandas import DataFrame

_Columns: TypeAlias = Mapping[str, Any]


def to_frame(item: object) -> "DataFrame":
    try:
        import pandas
    except ImportError:
        raise HandbookError(
            "to_frame() needs pandas, which is not installed here. Install it with “pip install pandas”. "
            "The published book cannot install it: download the notebook, and run it in JupyterLab."
        ) from None
    return pandas.DataFrame(_columns_of(item))


def _columns_of(item: object) -> _Columns:
    match item:
        case Table():
            return numeric_columns(item.columns, item.rows)
        case LimitLine():
            return _segments([item])
        case Requirement():
            return _segments(item.measured_lines)
        case SweepPlan():
            return _sweeps(item)
        case Trace():
            rbw = {} if item.rbw_hz is None else {"RBW, Hz": item.rbw_hz}
            level = f"Level, {item.unit or 'unit not stated'}"
            return {"Frequency, Hz": item.frequency_hz, level: item.level, **rbw}
        case Correction():
            return {
                "Frequency, Hz": item.frequency_hz,
                f"As written, {CORRECTION_UNITS[item.kind]}": item.value_db,
                "Added to the readings, dB": item.sign * item.value_db,
            }
        case Pattern():
            return _cuts(item)
        case EmissionsCheck():
            return _emissions(item)
        case SiteAssessment():
            return _points(item)
        case SurveyAssessment():
            return _places(item)
        case moment_method.Solution():
            return _currents(item)
        case moment_method.NearField():
            return {
                "E, V/m": np.ravel(item.strength_v_per_m),
                "H, A/m": np.ravel(item.strength_a_per_m),
                "Wave impedance, Ω": np.ravel(item.wave_impedance_ohm),
                "Equivalent power density, W/m²": np.ravel(item.equivalent_density_w_per_m2),
            }
        case rays.RayField():
            return {
                "E, V/m": np.ravel(item.strength_v_per_m),
                "Powers added, V/m": np.ravel(item.average_v_per_m),
                "Amplitudes added, V/m": np.ravel(item.worst_case_v_per_m),
            }
    raise HandbookError(f"An object of type {type(item).__name__} has no rows.", "item")


def _numbers(rows: Sequence[object], fields: Mapping[str, str], scale: float = 1) -> dict[str, Any]:
    """A column of floats for each field. None becomes NaN."""
    return {
        name: scale * np.array([getattr(row, key) for row in rows], float) for name, key in fields.items()
    }


def _words(rows: Sequence[object], fields: Mapping[str, str]) -> dict[str, Any]:
    values = {name: [getattr(row, key) for row in rows] for name, key in fields.items()}
    return {name: [each if each is None else str(each) for each in column] for name, column in values.items()}


def _by_unit(levels: _Columns, units: Sequence[str]) -> dict[str, Any]:
    """Levels in different units never share a column."""
    return {
        f"{name}, {unit}": np.where(np.array(units) == unit, column, np.nan)
        for unit in dict.fromkeys(units)
        for name, column in levels.items()
    }


def _segments(lines: Sequence[LimitLine]) -> _Columns:
    segments = [segment for line in lines for segment in line.segments]
    ends = np.full((len(segments), 2), np.nan)
    for row, segment in enumerate(segments):
        if segment.coverage is Coverage.LIMITED:
            ends[row] = segment.levels(np.array([segment.start_hz, segment.stop_hz]))
    return {
        "Line": [line.name for line in lines for _ in line.segments],
        **_numbers(segments, {"Start, Hz": "start_hz", "Stop, Hz": "stop_hz"}),
        **_by_unit({"Start limit": ends[:, 0], "Stop limit": ends[:, 1]}, [each.unit for each in segments]),
        **_numbers(segments, {"Bandwidth, Hz": "bandwidth_hz", "Distance, m": "distance_m"}),
        "Includes start": [segment.includes_start for segment in segments],
        "Includes stop": [segment.includes_stop for segment in segments],
        **_words(
            segments, {"Detector": "detector", "Coverage": "coverage", "Source": "source", "Note": "note"}
        ),
    }


def _sweeps(plan: SweepPlan) -> _Columns:
    sweeps = plan.sweeps
    limits = _numbers(sweeps, {"Start limit": "start_limit", "Stop limit": "stop_limit"})
    return {
        **_numbers(sweeps, {"Start, Hz": "start_hz", "Stop, Hz": "stop_hz", "RBW, Hz": "rbw_hz"}),
        "Least points": [sweep.least_points for sweep in sweeps],
        **_by_unit(limits, [sweep.unit for sweep in sweeps]),
        **_numbers(
            sweeps, {"Reference bandwidth, Hz": "reference_bandwidth_hz", "Distance, m": "distance_m"}
        ),
        **_words(sweeps, {"Detector": "detector", "Source": "source"}),
    }


def _cuts(pattern: Pattern) -> _Columns:
    cuts = {"horizontal": pattern.horizontal, "vertical": pattern.vertical}
    return {
        "Cut": [name for name, cut in cuts.items() for _ in cut.angle_deg],
        "Angle, °": np.concatenate([cut.angle_deg for cut in cuts.values()]),
        "Gain, dBi": np.concatenate([pattern.gain_dbi - cut.at(cut.angle_deg) for cut in cuts.values()]),
    }


def _emissions(check: EmissionsCheck) -> _Columns:
    found = check.emissions
    levels = _numbers(found, {"Level": "level", "Least level": "least_level", "Limit": "limit"})
    return {
        **_numbers(found, {"Frequency, Hz": "frequency_hz"}),
        **_words(found, {"What": "kind", "Verdict": "verdict"}),
        **_numbers(found, {"Margin, dB": "margin_db"}),
        **_by_unit(levels, [emission.unit for emission in found]),
        "Against the carrier, dBc": np.array([check.dbc(emission) for emission in found], float),
        **_numbers(found, {"Reference bandwidth, Hz": "reference_bandwidth_hz"}),
        **_words(found, {"Trace": "trace", "Source": "source"}),
    }


def _points(assessment: SiteAssessment) -> _Columns:
    points = assessment.points
    ratios = {
        "Exposure, % of the limit": "exposure_ratio",
        "Over a body, % of the limit": "body_average_ratio",
        "Nulls filled, % of the limit": "near_field_ratio",
    }
    return {
        **_words(points, {"Point": "name", "Verdict": "verdict"}),
        **_numbers(points, ratios, 100),
        **_numbers(points, {"Field, V/m": "field_v_per_m"}),
        **_words(points, {"Region": "region", "Zone": "zone", "Reason": "reason"}),
    }


def _places(assessment: SurveyAssessment) -> _Columns:
    places = assessment.places
    ratios = {
        "Exposure, % of the limit": "exposure_ratio",
        "Highest reading, % of the limit": "highest_ratio",
    }
    return {
        **_words(places, {"Place": "name", "Verdict": "verdict"}),
        **_numbers(places, ratios, 100),
        **_numbers(places, {"Field, V/m": "field_v_per_m"}),
        "Spots averaged": [place.spots_averaged for place in places],
        **_words(places, {"Rule": "rule", "Reason": "reason"}),
    }


def _currents(solution: moment_method.Solution) -> _Columns:
    current_a = np.concatenate(solution.currents_a)
    return {
        "Wire": [number for number, nodes in enumerate(solution.currents_a) for _ in nodes],
        "Along the wire, %": np.concatenate(
            [np.linspace(0, 100, len(nodes)) for nodes in solution.currents_a]
        ),
        "Current, A": np.abs(current_a),
        "Phase, °": np.angle(current_a, deg=True),
    }

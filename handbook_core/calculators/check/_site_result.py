"""A site's assessment as a result to show."""

import math
from collections.abc import Sequence

import numpy as np

from handbook_core.assess import PointExposure, SiteAssessment, ZoneMap, format_percent
from handbook_core.basics import Table, format_quantity
from handbook_core.basics.site import Antenna, Point
from handbook_core.calculators import Answer, Axis, Chart, Download, HeatMap, Points, Result, Step
from handbook_core.calculators.chart import Colour
from handbook_core.calculators.check._exposure import (
    CONCERN,
    files_table,
    rounded,
    shortened,
    uncertainty_steps,
)
from handbook_core.calculators.check._fcc_duties import with_fcc_duties
from handbook_core.companions import k52
from handbook_core.companions.exposure.summation import SEVERAL_SOURCES
from handbook_core.k61.averaging import SPACE_AVERAGE
from handbook_core.k61.methods import METHOD_TABLE
from handbook_core.k61.regions import REGIONS
from handbook_core.k61.uncertainty import FOUR_DB_RULE

_ZONE_COLOURS: tuple[Colour, ...] = ("green", "purple", "orange", "red")
_MOST_CELLS_ACROSS = 250
_MOST_CAPTIONS = 12
_MOST_WORKED = 12


def site_result(assessment: SiteAssessment) -> Result:
    site = assessment.site
    points = sorted(assessment.points, key=lambda point: (CONCERN[point.verdict], -point.exposure_ratio))
    tables = [_points_table(points), _shares_table(points)] if points else []
    result = Result(
        verdict=assessment.verdict,
        summary=assessment.summary,
        answers=_answers(assessment),
        warnings=[*assessment.warnings, *site.assumptions],
        charts=[_plan(assessment), _side(assessment)],
        tables=[*map(shortened, tables), _distances_table(assessment), files_table(site.files)],
        downloads=[Download("Points as CSV", "exposure-points.csv", tables[0].to_csv())] if points else [],
        working=[*_working(assessment), *uncertainty_steps(assessment)],
        sources=[
            *assessment.limits.sources,
            *([assessment.limits.sum_source] if len(site.antennas) > 1 else []),
            *(SEVERAL_SOURCES, REGIONS, SPACE_AVERAGE, METHOD_TABLE, k52.ZONES, k52.GROUND_FACTOR),
            *([] if assessment.uncertainty_db is None else [FOUR_DB_RULE]),
        ],
    )
    return with_fcc_duties(result, assessment)


def _rounded_up(metres: float) -> float:
    return math.ceil(100 * metres - 1e-9) / 100


def _answers(assessment: SiteAssessment) -> list[Answer]:
    joint_m = _rounded_up(assessment.joint_distance_m)
    distance = Answer("Within the limit beyond", joint_m, "m", "from every antenna", digits=6)
    site = Answer("Site", assessment.site.name, detail=assessment.limits.title)
    worst = assessment.worst_point
    if worst is None:
        return [distance, site]
    return [
        Answer(
            "Highest exposure",
            format_percent(worst.exposure_ratio),
            detail=f"of the limit, in power, at {worst.name}",
        ),
        Answer("Field there", worst.field_v_per_m, "V/m", worst.region.value, digits=3),
        distance,
        site,
    ]


def _points_table(points: Sequence[PointExposure]) -> Table:
    columns = ["Point", "Verdict", "At the point", "Over a body", "Nulls filled", "Region", "Zone"]
    rows: list[list[str | float]] = [
        [
            point.name,
            point.verdict.value,
            *(
                rounded(100 * r)
                for r in (point.exposure_ratio, point.body_average_ratio, point.near_field_ratio)
            ),
            point.region.value,
            point.zone,
        ]
        for point in points
    ]
    return Table("Exposure at each point, % of the limit", columns, rows)


def _shares_table(points: Sequence[PointExposure]) -> Table:
    rows = [
        (
            point.name,
            part.antenna,
            rounded(part.distance_m),
            round(part.gain_dbi, 1),
            format_quantity(part.power_density_w_per_m2, "W/m²", 3),
            round(100 * part.share, 1),
        )
        for point in points
        for part in sorted(point.contributions, key=lambda part: -part.share)
    ]
    columns = ["Point", "Antenna", "Distance, m", "Gain, dBi", "Power density", "Share, %"]
    return Table("Each antenna's share", columns, rows)


def _distances_table(assessment: SiteAssessment) -> Table:
    rows: list[list[str | float]] = [
        [entry.antenna.name, tier, *map(_rounded_up, distances)]
        for entry in assessment.antennas
        for tier, distances in (("public", entry.public), ("workers", entry.occupational))
    ]
    columns = ["Antenna", "For", "Main beam", "Front", "Behind", "Sides", "Above", "Below"]
    return Table("Compliance distances of each antenna alone, m, rounded up", columns, rows)


def _working(assessment: SiteAssessment) -> list[Step]:
    worst = assessment.worst_point
    ground = k52.reflection_factor(assessment.site.ground_reflection)
    steps = [Step("Ground reflection", f"(1 + {assessment.site.ground_reflection:g})² = {ground:.3g}")]
    for row, entry in enumerate(assessment.antennas[:_MOST_WORKED]):
        antenna = entry.antenna
        text = (
            f"e.i.r.p. = {antenna.power_w:.4g} W × {antenna.carriers} × {antenna.duty:g} × "
            f"10^(({antenna.gain_dbi:g} − {antenna.feeder_loss_db:g})/10) = {antenna.eirp_w:.4g} W; "
            "the limit at "
            f"{format_quantity(antenna.frequency_hz, 'Hz', 6)} is {entry.limit_w_per_m2:.4g} W/m²"
        )
        if worst:
            part = worst.contributions[row]
            down_db = max(antenna.gain_dbi - part.gain_dbi, 0)
            text += (
                f"; S = {ground:.3g} × {antenna.eirp_w:.4g} × 10^(−{down_db:.2f}/10) / "
                f"(4π × {part.distance_m:.4g}²) = {part.power_density_w_per_m2:.3g} W/m²"
            )
        steps.append(Step(antenna.name, text))
    if worst:
        terms = [format_percent(part.share * worst.exposure_ratio) for part in worst.contributions]
        shown = " + ".join(terms[:_MOST_WORKED] + ["…"] * (len(terms) > _MOST_WORKED))
        steps.append(Step(f"Sum at {worst.name}", f"{shown} = {format_percent(worst.exposure_ratio)}"))
    return steps


def _plan(assessment: SiteAssessment) -> Chart:
    title = f"Zones from above, at z = {assessment.plan.origin_m[2]:g} m"
    return _zone_chart(assessment, assessment.plan, title, Axis("East", "m"), Axis("North", "m"))


def _side(assessment: SiteAssessment) -> Chart:
    east, north, _ = assessment.side.u_axis
    title = f"Zones from the side, along azimuth {round(math.degrees(math.atan2(east, north))) % 360}°"
    return _zone_chart(assessment, assessment.side, title, Axis("Along the cut", "m"), Axis("Height", "m"))


def _zone_chart(assessment: SiteAssessment, zones: ZoneMap, title: str, across: Axis, up: Axis) -> Chart:
    site = assessment.site
    marks: list[HeatMap | Points] = [_heat_map(zones)]
    groups: dict[str, Sequence[Antenna | Point]] = {
        "Antennas": site.antennas,
        "Points, projected": site.points,
    }
    for label, things in groups.items():
        u_m, v_m, _ = zones.project(np.array([thing.position_m for thing in things], dtype=float))
        inside = (
            (zones.u_m[0] <= u_m) & (u_m <= zones.u_m[-1]) & (zones.v_m[0] <= v_m) & (v_m <= zones.v_m[-1])
        )
        names = [thing.name for thing, shown in zip(things, inside, strict=True) if shown]
        is_antennas = things is site.antennas
        captions = [] if is_antennas or len(names) > _MOST_CAPTIONS else names
        if names:
            colour: Colour = "grey" if is_antennas else "blue"
            marks.append(Points(label, u_m[inside], v_m[inside], colour=colour, captions=captions))
    return Chart(title, across, up, marks, to_scale=True)


def _heat_map(zones: ZoneMap) -> HeatMap:
    """A fine map is drawn in blocks, each in the colour of its worst cell."""
    block = math.ceil(max(zones.zones.shape) / _MOST_CELLS_ACROSS)
    rows, columns = (np.arange(0, count, block) for count in zones.zones.shape)
    worst = np.maximum.reduceat(np.maximum.reduceat(zones.zones, rows, axis=0), columns, axis=1)
    u_m, v_m = (
        (along[starts] + along[np.minimum(starts + block, len(along)) - 1]) / 2
        for along, starts in ((zones.u_m, columns), (zones.v_m, rows))
    )
    names = [name.capitalize() for name in zones.names]
    return HeatMap(
        Axis("Zone"), u_m, v_m, worst.astype(float), zones=list(zip(names, _ZONE_COLOURS, strict=True))
    )

"""Everything that SM.329 asks of one transmitter: the mask, the test plan and the working."""

from dataclasses import replace

from handbook_core import f1191, sm329
from handbook_core.basics import Citation, Coverage, Limit, LimitLine, Table
from handbook_core.calculators import (
    Answer,
    Calculator,
    Chart,
    Download,
    Result,
    Step,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.sm329 import _mask_charts as charts
from handbook_core.calculators.sm329 import _transmitter as controls
from handbook_core.calculators.sm329._my_limit_panel import F1191, INPUTS, OWN, PRESETS
from handbook_core.calculators.sm329._working import (
    attenuation_answers,
    boundary_step,
    level_answer,
    row_working,
)
from handbook_core.sm329.limits import services
from handbook_core.sm329.limits.bandwidths import REFERENCE_BANDWIDTHS
from handbook_core.sm329.limits.frequency_range import TABLE_1
from handbook_core.sm329.limits.mask import bandwidth_steps, full_line, step_caveat
from handbook_core.sm329.limits.rulings import is_laxer_than_a, ruling_at, rulings
from handbook_core.sm329.limits.sweeps import NEAR_THE_CARRIER


@controls.errors_beside_controls()
def compute(
    power: float,
    service: str,
    category: str,
    fundamental: float,
    bandwidth: float,
    separation: float | None,
    channel: str,
    source: str,
    radar_bandwidth: float | None,
    frequency: float | None,
    boundary: float | None,
    fixed_satellite: bool,
    cutoff: float | None,
    shape: float,
) -> Result:
    if category == "C":
        separation = separation or controls.channel_separation(service, channel, fundamental)
    transmitter = sm329.Transmitter(
        *(category, service, power, fundamental, bandwidth, separation),
        boundary_hz=boundary,
        fixed_satellite=fixed_satellite,
        radar_bandwidth_hz=radar_bandwidth,
        waveguide_cutoff_hz=cutoff,
    )
    masks = _masks(transmitter, source)
    mask = next(iter(masks.values()))
    frequency_hz = controls.chosen_frequency(frequency, fundamental)
    limits = _limits(transmitter, frequency_hz)
    limit = limits.pop(source)
    plan = sm329.sweep_plan(transmitter, mask if source == F1191 else None, shape_factor=shape)
    return Result(
        answers=[
            level_answer(f"Limit at {hertz(frequency_hz)}", limit),
            *attenuation_answers(limit, power),
            *(level_answer(f"The same under {other}", there) for other, there in limits.items()),
            *_strictest(mask, limit),
            *_extent(transmitter, mask),
        ],
        summary=_summary(mask, limits.get("Category A", limit), frequency_hz),
        warnings=_warnings(transmitter, masks, source, plan),
        charts=_charts(transmitter, masks),
        tables=[*([plan.table()] if plan.sweeps else []), *_passive_tables(transmitter)],
        working=_working(transmitter, source, mask, limit, frequency_hz),
        sources=_sources(mask, source),
        downloads=[
            Download("Mask, CSV", "spurious-mask.csv", mask.to_csv()),
            *([Download("Test plan, CSV", "test-plan.csv", plan.to_csv())] if plan.sweeps else []),
        ],
    )


def _is_category_b_fixed(transmitter: sm329.Transmitter) -> bool:
    return transmitter.category == "B" and transmitter.service in services.FIXED


def _masks(transmitter: sm329.Transmitter, source: str) -> dict[str, LimitLine]:
    """The mask that applies, then those to compare it with."""
    own = sm329.spurious_mask(transmitter)
    if transmitter.category == "A":
        return {"Category A": own}
    if _is_category_b_fixed(transmitter):
        both = {OWN: own, F1191: f1191.spurious_mask(transmitter)}
        masks = {source: both[source]} | both
    else:
        masks = {f"Category {transmitter.category}": own}
    return masks | {"Category A": sm329.spurious_mask(replace(transmitter, category="A"))}


def _limits(transmitter: sm329.Transmitter, frequency_hz: float) -> dict[str, Limit]:
    """Each source's limit at one frequency. Both hold beyond the range that has to be measured."""
    limits = {OWN: full_line(transmitter).at(frequency_hz)}
    if _is_category_b_fixed(transmitter):
        limits[F1191] = f1191.spurious_mask(transmitter, practical=False).at(frequency_hz)
    if is_laxer_than_a(transmitter):
        limits["Category A"] = full_line(replace(transmitter, category="A")).at(frequency_hz)
    return limits


def _strictest(mask: LimitLine, headline: Limit) -> list[Answer]:
    """Empty unless the mask holds a lower power than the headline, which would then flatter."""
    powers = [
        (segment.level, segment)
        for segment in mask.segments
        if isinstance(segment.level, float) and segment.unit == "dBm"
    ]
    lowest_dbm = min((level for level, _ in powers), default=None)
    is_power = headline.segment is not None and headline.segment.unit == "dBm"
    if lowest_dbm is None or (is_power and headline.level is not None and lowest_dbm >= headline.level):
        return []
    segments = [segment for level, segment in powers if level == lowest_dbm]
    where = f"in parts of {hertz(segments[0].start_hz, 4)} to {hertz(segments[-1].stop_hz, 4)}"
    return [Answer("Lowest limit", lowest_dbm, "dBm", where)]


def _extent(transmitter: sm329.Transmitter, mask: LimitLine) -> list[Answer]:
    if not any(segment.coverage is Coverage.LIMITED for segment in mask.segments):
        return []
    low_hz, high_hz = mask.segments[0].start_hz, mask.segments[-1].stop_hz
    offset_hz = charts.boundary_of(mask, transmitter)
    return [
        Answer("Spurious domain starts", offset_hz, "Hz", "either side of the carrier"),
        Answer("Measure up to", high_hz, "Hz", f"from {hertz(low_hz, 4)}"),
    ]


def _summary(mask: LimitLine, limit: Limit, frequency_hz: float) -> str:
    segment = limit.segment
    if segment is None:
        return f"{hertz(frequency_hz)} lies outside the range that {F1191} covers for this transmitter."
    if limit.level is None:
        return segment.note
    summary = f"At {hertz(frequency_hz)} the emission must not exceed {limit}, by {segment.source}."
    if mask.at(frequency_hz).segment is None:
        summary += " The limit holds there, though the test need not reach it."
    return summary


def _warnings(
    transmitter: sm329.Transmitter, masks: dict[str, LimitLine], source: str, plan: sm329.SweepPlan
) -> list[str]:
    notes = [
        segment.note
        for segment in next(iter(masks.values())).segments
        if segment.coverage is Coverage.LIMITED
    ]
    warnings = [
        caveat
        for ruling in rulings(transmitter)
        if source == OWN and any(note.startswith(ruling.note) for note in notes)
        for caveat in (ruling.fall_back, *ruling.caveats)
    ]
    if is_laxer_than_a(transmitter):
        warnings.append("The test plan follows Category A, so it covers both.")
    if bandwidth_steps(transmitter):
        warnings.append(step_caveat(transmitter))
    if source == F1191:
        transition = hertz(f1191.category_b_transition(transmitter.emission_width_hz or 0), 4)
        warnings.append(
            f"{F1191} keeps Category A out to {transition} from the carrier for a digital system. It quotes "
            f"an earlier SM.329, so check which text your administration applies."
        )
    if transmitter.service in services.RADAR and not transmitter.boundary_hz:
        warnings.append(
            "The boundary is for α = 1, the strictest. For another α, type the boundary under More options."
        )
    if any(sweep.unit == "dB(µA/m)" for sweep in plan.sweeps):
        warnings.append(
            "Below 30 MHz the limit is a magnetic field at 10 m, not a power: see the second chart."
        )
    return list(dict.fromkeys(filter(None, warnings)))


def _charts(transmitter: sm329.Transmitter, masks: dict[str, LimitLine]) -> list[Chart]:
    mask = next(iter(masks.values()))
    drawn = [charts.whole_mask_chart(transmitter, masks), *charts.magnetic_charts(mask)]
    reaches_hz = [step.offset_hz for step in bandwidth_steps(transmitter)]
    stepped = {label: line for label, line in masks.items() if label != "Category A"}
    if _is_category_b_fixed(transmitter):
        reaches_hz.append(f1191.category_b_transition(transmitter.emission_width_hz or 0))
    if not reaches_hz:
        return drawn
    reach_hz = 3 * max(charts.boundary_of(mask, transmitter), *reaches_hz)
    if _is_category_b_fixed(transmitter):
        drawn.append(charts.level_steps_chart(transmitter, stepped, reach_hz))
    return [*drawn, charts.bandwidth_steps_chart(transmitter, stepped, reach_hz)]


def _passive_tables(transmitter: sm329.Transmitter) -> list[Table]:
    hits = sm329.harmonics_in_passive_bands(
        transmitter.fundamental_hz, transmitter.emission_width_hz or 0, charts.HIGHEST_HARMONIC
    )
    rows = [
        (hit.order, hertz(hit.frequency_hz), str(hit.band), hit.band.service.replace("-", " "))
        for hit in hits
    ]
    title = "Harmonics that land in a passive band, where meeting the limit may not be enough"
    return [Table(title, ["Harmonic", "Centre", "Band", "Used for"], rows)] if rows else []


def _working(
    transmitter: sm329.Transmitter, source: str, mask: LimitLine, limit: Limit, frequency_hz: float
) -> list[Step]:
    if source == F1191:
        width_hz, boundary_hz = transmitter.boundary_width_hz or 1, charts.boundary_of(mask, transmitter)
        return [
            Step("Row", limit.segment.note if limit.segment else "No row holds at this frequency."),
            Step("Limit", str(limit.coverage if limit.level is None else limit)),
            Step("Boundary", f"{boundary_hz / width_hz:.3g} × {hertz(width_hz)} = {hertz(boundary_hz)}"),
        ]
    row = ruling_at(rulings(transmitter), frequency_hz).row
    steps = row_working(row, transmitter.power_w, frequency_hz)
    if limit.segment and limit.segment.bandwidth_hz:
        steps.append(
            Step("Reference bandwidth", f"{hertz(limit.segment.bandwidth_hz)} at {hertz(frequency_hz)}")
        )
    return [*steps, boundary_step(transmitter)]


def _sources(mask: LimitLine, source: str) -> list[Citation]:
    general = [TABLE_1, REFERENCE_BANDWIDTHS] if source == OWN else []
    own = [
        segment.source._replace(clause=place)
        for segment in mask.segments
        for place in segment.source.clause.split("; ")
    ]
    return list(dict.fromkeys([*own, *general, NEAR_THE_CARRIER]))


CALCULATOR = Calculator(title="What is my limit?", inputs=INPUTS, presets=PRESETS, compute=compute)

"""Clause 6: the harmonics of a carrier among the passive bands."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from handbook_core import sm329
from handbook_core.basics import Segment, Table, convert, format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Number,
    Points,
    Preset,
    Result,
    Step,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.sm329 import _passive
from handbook_core.calculators.sm329._working import scientific
from handbook_core.sm329.measuring.passive_protection import PROTECTION_CLAUSE
from handbook_core.sm329.measuring.passive_thresholds import ASTRONOMY_TABLE, PFD_UNIT, SENSOR_TABLE

_SHADES: dict[str, tuple[str, Colour]] = {
    "radio-astronomy": ("Radio astronomy", "purple"),
    "passive-sensor": ("Satellite sensors", "green"),
}
_SHARED: tuple[str, Colour] = ("Both services", "sky")


class _Case(NamedTuple):
    harmonic: sm329.PassiveHarmonic
    victim: str
    threshold: Segment
    flux_dbw_per_m2: float
    distance_m: float


def compute(
    fundamental: float, bandwidth: float, order: int, eirp: float, loss: float, gain: float
) -> Result:
    hits = sm329.harmonics_in_passive_bands(fundamental, bandwidth, order)
    eirp_w = convert(eirp, "dBm", "W")
    cases = list(_cases(hits, eirp_w, loss, gain))
    orders = sorted({hit.order for hit in hits})
    working = [
        Step(
            f"Harmonic {n}",
            f"{n} × ({hertz(fundamental, 7)} ± {hertz(bandwidth / 2, 7)}) = "
            f"{hertz(n * fundamental, 7)} ± {hertz(n * bandwidth / 2, 7)}",
        )
        for n in orders or [2]
    ]
    answers = [
        Answer(
            "Harmonics in a passive band",
            ", ".join(map(str, orders)) or "none",
            detail=f"the numbers of those harmonics, among 2 to {order}",
        )
    ]
    if cases:
        worst = max(cases, key=lambda case: case.distance_m)
        detail = f"harmonic {worst.harmonic.order}, {_passive.RECEIVERS[worst.victim].lower()}"
        answers.append(Answer("Separation in free space", worst.distance_m, "m", detail, digits=3))
        flux = scientific(convert(worst.flux_dbw_per_m2 + loss, PFD_UNIT, "W/m²"), 3)
        working.append(
            Step("Separation", f"d = √({scientific(eirp_w, 3)} W / (4π × {flux} W/m²)) = {answers[-1].text}")
        )
    else:
        answers.append(Answer("Separation in free space", "not needed", detail="for these harmonics"))
    return Result(
        answers=answers,
        summary="Each distance assumes the worst case: all the power of the harmonic falls inside the "
        "bandwidth of the threshold."
        if cases
        else "These harmonics are outside the bands that SM.329 lists (Tables 8 and 9). Other bands "
        "are also protected, so check your national frequency table.",
        warnings=[_passive.FREE_SPACE_CAUTION] if cases else [],
        charts=[_chart(fundamental, order, orders)],
        tables=[_table(cases, gain)] if cases else [],
        working=working,
        sources=[PROTECTION_CLAUSE, ASTRONOMY_TABLE, SENSOR_TABLE],
    )


def _cases(
    hits: tuple[sm329.PassiveHarmonic, ...], eirp_w: float, loss_db: float, gain_dbi: float
) -> Iterator[_Case]:
    lines = {victim: _passive.thresholds(victim, cross_track=True) for victim in _passive.RECEIVERS}
    for hit in hits:
        for victim, line in lines.items():
            for segment in line.segments:
                if (segment.start_hz, segment.source) == (hit.band.start_hz, hit.band.source):
                    inside_hz = min(max(hit.frequency_hz, segment.start_hz), segment.stop_hz)
                    flux = _passive.flux_threshold(segment, inside_hz, gain_dbi)
                    yield _Case(hit, victim, segment, flux, sm329.protection_distance(eirp_w, flux, loss_db))


def _table(cases: list[_Case], gain_dbi: float) -> Table:
    rows: list[list[str | float]] = [
        [
            case.harmonic.order,
            str(case.harmonic.band),
            _passive.RECEIVERS[case.victim]
            + (f", gain {format_quantity(gain_dbi, 'dBi')}" if case.victim == "sensor" else ""),
            format_quantity(_passive.level(case.threshold), case.threshold.unit),
            format_quantity(case.distance_m, "m", 3),
        ]
        for case in cases
    ]
    return Table(
        "Harmonics that fall in a passive band",
        ["Harmonic", "Band", "Receiver", "Threshold", "Separation"],
        rows,
    )


def _shaded_bands(low_hz: float, high_hz: float) -> Iterator[Band]:
    """A range that both services use gets its own legend entry, because two shades would mix."""
    bands = [band for band in sm329.passive_bands() if band.stop_hz > low_hz and band.start_hz < high_hz]
    edges = sorted({edge for band in bands for edge in (band.start_hz, band.stop_hz)})
    for start, stop in pairwise(edges):
        services = {band.service for band in bands if band.start_hz <= start and stop <= band.stop_hz}
        if services:
            label, colour = _SHARED if len(services) > 1 else _SHADES[services.pop()]
            yield Band(label, start, stop, colour=colour)


def _chart(fundamental_hz: float, highest: int, in_band: list[int]) -> Chart:
    low, high = fundamental_hz / 2, (highest + 0.5) * fundamental_hz
    marks: list[Mark] = [*_shaded_bands(low, high)]
    others = [n for n in range(1, highest + 1) if n not in in_band]
    marks.append(
        Points("Carrier and other harmonics", [n * fundamental_hz for n in others], others, colour="blue")
    )
    if in_band:
        captions = [f"× {n}" for n in in_band]
        marks.append(
            Points(
                "In a passive band",
                [n * fundamental_hz for n in in_band],
                in_band,
                colour="red",
                captions=captions,
            )
        )
    return Chart(
        "Harmonics and passive bands",
        Axis("Frequency", "Hz", limits=(low, high)),
        Axis("Harmonic number"),
        marks,
    )


PYTHON = """
hits = sm329.harmonics_in_passive_bands(
    fundamental_hz=$fundamental, bandwidth_hz=$bandwidth, highest_order=$order,
)
orders = sorted({hit.order for hit in hits})
print("Harmonics in a passive band:", ", ".join(map(str, orders)) or "none")
"""


CALCULATOR = Calculator(
    title="Do my harmonics fall in the band of a passive service?",
    inputs=[
        Number("fundamental", "Carrier frequency", "Hz", 706e6, 1e6, 200e9, log=True, transmitter="carrier"),
        Number(
            "bandwidth", "Bandwidth or tuning range", "Hz", 8e6, 100, 2e9, log=True, transmitter="bandwidth"
        ),
        Number("order", "Highest harmonic", "", 7, 2, 30, integer=True),
        Number(
            "eirp", "e.i.r.p. of each harmonic", "dBm", -36, -100, 60, help="The default is only an example."
        ),
        _passive.LOSS,
        Number(
            "gain", "Satellite sensor's gain", "dBi", 35, 0, 70, advanced=True, help=_passive.SENSOR_GAIN_HELP
        ),
    ],
    presets=[
        Preset("FM at 102 MHz", {"fundamental": 102e6, "bandwidth": 200e3, "order": 10, "eirp": -16}),
        Preset("Satellite at 11.9 GHz", {"fundamental": 11.9e9, "bandwidth": 36e6, "order": 3, "eirp": 0}),
        Preset("Vehicle radar", {"fundamental": 76.5e9, "bandwidth": 1e9, "order": 3, "eirp": -30}),
    ],
    compute=compute,
    python=PYTHON,
)

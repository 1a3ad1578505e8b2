"""How far in front of an antenna K.52's zones reach."""

import numpy as np

from handbook_core import k61
from handbook_core.basics import convert, format_quantity, power_ratio_from_db
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Line,
    Number,
    Preset,
    Result,
    Rule,
    Snippet,
    Step,
)
from handbook_core.calculators._text import metres
from handbook_core.calculators.k61._inputs import CARRIER, DOCUMENT, SIZE, both_tiers
from handbook_core.calculators.k61._parts import addition_warnings, far_field_step, plain
from handbook_core.companions import exposure, k52
from handbook_core.k61.regions import REGIONS


def compute(
    power: float, gain: float, frequency: float, size: float, reflection: float, limits: str, duty: float
) -> Result:
    eirp_w = power * power_ratio_from_db(gain)
    tiers = both_tiers(limits)
    allowed = [exposure.allowed_power_density(tier, frequency, duty / 100) for tier in tiers]
    sources = exposure.total_exposure(tiers[0], frequency, power_density_w_per_m2=allowed[0]).sources
    public_m, workers_m = (k52.compliance_distance(eirp_w, density, reflection) for density in allowed)
    regions = [k61.field_region(distance, frequency, size) for distance in (public_m, workers_m)]
    return Result(
        answers=[
            Answer("The public stays beyond", public_m, "m", _detail(public_m, regions[0]), digits=3),
            Answer("Workers stay beyond", workers_m, "m", _detail(workers_m, regions[1]), digits=3),
            Answer("e.i.r.p.", eirp_w, "W", "while on the air", digits=3),
        ],
        summary="These distances are in the main beam, for this transmitter alone.",
        warnings=[
            *tiers[0].grade_notes(frequency),
            *_warnings(regions, frequency, size),
            *addition_warnings(tiers[0], frequency, "These distances allow for it."),
        ],
        charts=[_chart(eirp_w, reflection, allowed, public_m, workers_m)],
        working=[
            Step("e.i.r.p.", f"{power:g} W × 10^({gain:g}/10) = {plain(eirp_w, 4)} W"),
            *(
                Step(
                    tier.title,
                    f"S may be {plain(density, 4)} W/m² at a duty of {duty:g} %, "
                    f"so R = (1 + {reflection:g}) × "
                    f"√({plain(eirp_w, 4)} / (4π × {plain(density, 4)})) = {metres(distance)}",
                )
                for tier, density, distance in zip(tiers, allowed, (public_m, workers_m), strict=True)
            ),
            far_field_step(frequency, size),
        ],
        sources=[k52.ZONES, k52.GROUND_FACTOR, *sources, REGIONS],
    )


def _detail(distance_m: float, region: k61.FieldRegion) -> str:
    return f"{format_quantity(convert(distance_m, 'm', 'ft'), 'ft', 3)}; {region}"


def _warnings(regions: list[k61.FieldRegion], frequency_hz: float, size_m: float) -> list[str]:
    _, transition_m, far_m = k61.region_boundaries(frequency_hz, size_m)
    if any(region.is_reactive for region in regions):
        return [
            f"A distance under 3λ, {metres(transition_m)}, is in the reactive field, where the formula "
            "can be too low. Measure E and H there, or compute them by the moment method."
        ]
    if k61.FieldRegion.RADIATING in regions:
        return [f"Short of the far field, {metres(far_m)}, the formula usually over-estimates on the axis."]
    return []


def _chart(
    eirp_w: float, reflection: float, allowed: list[float], public_m: float, workers_m: float
) -> Chart:
    start_m, stop_m = workers_m / 4, public_m * 4
    distances_m = np.geomspace(start_m, stop_m, 40)
    return Chart(
        "The three zones along the beam",
        Axis("Distance", "m", log=True),
        Axis("Power density while on the air", "W/m²", log=True),
        [
            Band("Exceedance", start_m, workers_m, colour="red"),
            Band("Occupational", workers_m, public_m, colour="orange"),
            Band("Compliance", public_m, stop_m, colour="green"),
            Rule("Public limit", y=allowed[0]),
            Rule("Occupational limit", y=allowed[1]),
            Line(
                "Power density", distances_m, np.asarray(k52.power_density(eirp_w, distances_m, reflection))
            ),
        ],
    )


_OVER_GROUND = {"limits": "fcc", "reflection": k52.TYPICAL_GROUND_REFLECTION, "power": 1500}


def python(code: Snippet) -> None:
    code.add(
        """
        eirp_w = $power * power_ratio_from_db($gain)
        allowed_w_per_m2 = exposure.allowed_power_density(
            limits=$limits, frequency_hz=$frequency, duty=$duty / 100,
        )
        distance_m = k52.compliance_distance(eirp_w, allowed_w_per_m2, reflection=$reflection)
        print("The public stays beyond:", format_quantity(distance_m, "m", digits=3))
        """,
        limits=both_tiers(code["limits"])[0].name,
    )


CALCULATOR = Calculator(
    title="How far from the antenna must people stay?",
    inputs=[
        Number("power", "Power into the antenna", "W", 80, 0.01, 1e6, log=True, transmitter="power"),
        Number("gain", "Gain", "dBi", 16, -10, 60),
        CARRIER,
        SIZE,
        Number(
            "reflection",
            "Ground reflection, Γ",
            "",
            k52.TYPICAL_GROUND_REFLECTION,
            0,
            1,
            help="0 is free space, 0.6 ordinary ground and 1 metal.",
        ),
        DOCUMENT,
        Number(
            "duty",
            "Time on the air",
            "%",
            100,
            0.01,
            100,
            log=True,
            advanced=True,
            help="The greatest share of any 6 minutes, or of a set's shorter period above 10 GHz. "
            "Caps on the strength of bursts limit the credit.",
        ),
    ],
    presets=[
        Preset("Sector panel", {}),
        Preset("FCC's moonbounce array", _OVER_GROUND | {"gain": 24, "frequency": 144e6, "size": 10}),
        Preset("80 m dipole", _OVER_GROUND | {"gain": 2.2, "frequency": 3.75e6, "size": 38}),
    ],
    compute=compute,
    python=python,
)

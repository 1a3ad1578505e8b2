"""K.52's two rays: the exposure along the ground under a mast."""

from dataclasses import replace

import numpy as np

from handbook_core import k61
from handbook_core.basics import format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Rule,
    Snippet,
    Step,
)
from handbook_core.calculators._text import metres
from handbook_core.calculators.k61._inputs import CARRIER, DOCUMENT, SIZE, both_tiers
from handbook_core.calculators.k61._parts import addition_warnings, plain
from handbook_core.companions import k52

_DISTANCE = Number("distance", "Distance along the ground", "m", 100, 0.5, 2000, log=True)


def compute(
    distance: float,
    mast: float,
    eirp: float,
    tilt: float,
    beamwidth: float,
    frequency: float,
    limits: str,
    height: float,
    reflection: float,
    lobes: float,
    size: float,
) -> Result:
    along_m = np.union1d(np.geomspace(_DISTANCE.low, _DISTANCE.high, 1200), [distance])
    here = int(np.searchsorted(along_m, distance))
    antenna = k61.Mast(
        eirp_w=eirp,
        frequency_hz=frequency,
        antenna_height_m=mast,
        antenna_size_m=size,
        beamwidth_deg=beamwidth,
        tilt_deg=tilt,
        side_lobe_db=lobes,
        reflection=reflection,
    )
    both, alone = (each.power_density(along_m, height) for each in (antenna, replace(antenna, reflection=0)))
    public, _ = both_tiers(limits)
    public_limit = public.level("S", frequency)
    percent = 100 * both / public_limit
    worst = int(percent.argmax())
    shown = float(percent.min()) / 4, 4 * max(float(percent[worst]), 100)
    direct, reflected = antenna.rays(distance, height)
    region, zone = antenna.region(distance, height), antenna.zone(public, distance, height)
    return Result(
        answers=[
            Answer(
                "Share of the public limit",
                percent[here],
                "%",
                format_quantity(both[here], "W/m²", 3),
                digits=3,
            ),
            Answer("Zone", str(zone or "not known")),
            Answer(
                "Highest share on the ground", percent[worst], "%", f"at {metres(along_m[worst])}", digits=3
            ),
        ],
        summary="The two rays are added in phase, which is the worst case. Real readings vary with "
        "position, and are usually below this curve.",
        warnings=public.grade_notes(frequency)
        + [f"This place is in the {region}, where the far-field pattern is not valid."]
        * (region is not k61.FieldRegion.FAR)
        + [
            "Part of this curve is within three wavelengths of the antenna. The true exposure there can be "
            "much higher than the curve shows."
        ]
        * antenna.region(_DISTANCE.low, height).is_reactive
        + addition_warnings(public, frequency, "Where that would change the zone, the zone is not known."),
        charts=[
            Chart(
                f"Exposure {metres(height)} above the ground",
                Axis("Distance along the ground", "m", log=True),
                Axis("Share of the public limit", "%", log=True, limits=shown),
                [
                    Rule("Public limit", y=100, colour="red"),
                    Line("Both rays", along_m, percent),
                    Line("Direct ray", along_m, 100 * alone / public_limit, colour="grey", dashed=True),
                    Points("You", [distance], [percent[here]], colour="purple"),
                ],
            )
        ],
        working=[
            *(
                Step(
                    name,
                    f"{metres(float(ray.length_m))} long, {plain(float(ray.depression_deg))}° below the "
                    f"horizon, relative gain {plain(float(ray.gain))}",
                )
                for name, ray in (("Direct ray", direct), ("Ground ray", reflected))
            ),
            Step(
                "Both rays in phase",
                f"S = {eirp:g}/(4π) × ({_amplitude(direct)} + {reflection:g} × {_amplitude(reflected)})² = "
                f"{plain(both[here])} W/m²",
            ),
            Step(
                "Share of the limit",
                f"{plain(both[here])} / {plain(public_limit, 4)} = {plain(percent[here])} %",
            ),
        ],
        sources=[k52.TWO_RAYS, k52.VERTICAL_PATTERN, k52.ZONES, *public.sources],
    )


def _amplitude(ray: k61.MastRay) -> str:
    return f"√{plain(float(ray.gain))}/{plain(float(ray.length_m), 4)}"


def python(code: Snippet) -> None:
    code.add(
        """
        mast = k61.Mast(
            eirp_w=$eirp, frequency_hz=$frequency, antenna_height_m=$mast, antenna_size_m=$size,
            beamwidth_deg=$beamwidth, tilt_deg=$tilt, side_lobe_db=$lobes, reflection=$reflection,
        )
        density = mast.power_density(ground_distance_m=$distance, height_m=$height)
        limit = exposure.limit_set(name=$limits).level(quantity="S", frequency_hz=$frequency)
        print("Share of the public limit:", format_quantity(100 * density / limit, "%", digits=3))
        """,
        limits=both_tiers(code["limits"])[0].name,
    )


CALCULATOR = Calculator(
    title="Where on the ground is the exposure highest?",
    inputs=[
        _DISTANCE,
        Number("mast", "Antenna's height", "m", 25, 1, 300, log=True),
        Number("eirp", "e.i.r.p.", "W", 3000, 1, 1e6, log=True),
        Number("tilt", "Downward tilt of the beam", "°", 6, -10, 30),
        Number("beamwidth", "Vertical beamwidth", "°", 10, 2, 90),
        CARRIER,
        replace(DOCUMENT, advanced=True),
        Number("height", "Height of the person's head", "m", 2, 0, 100, advanced=True),
        Number("reflection", "Ground reflection, Γ", "", k52.TYPICAL_GROUND_REFLECTION, 0, 1, advanced=True),
        Number(
            "lobes",
            "Side-lobe level",
            "dB",
            -20,
            -40,
            0,
            advanced=True,
            help="The gain outside the main beam, relative to the highest gain. The default is only an "
            "example, so take the value from the antenna's data sheet.",
        ),
        replace(SIZE, advanced=True),
    ],
    presets=[
        Preset("Street under a mast", {}),
        Preset("Low antenna on a flat roof", {"distance": 8, "mast": 3}),
    ],
    compute=compute,
    python=python,
)

"""Annex 2, § 3.3.1: whether a test site is fit for Method 2."""

from handbook_core import sm329
from handbook_core.basics import Verdict, format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Number,
    Points,
    Preset,
    Result,
    Rule,
    Snippet,
    Step,
    Text,
)
from handbook_core.calculators.sm329._readings import typed_levels
from handbook_core.sm329.measuring.methods import SITE_RULE, SITE_TOLERANCE_DB

_HELP = (
    "The measured site attenuation minus the theoretical value, at each test frequency. The defaults "
    "are only examples."
)


def compute(horizontal: str, vertical: str, frequency: float) -> Result:
    sweeps = {
        key: typed_levels(key, text, "dB")
        for key, text in (("horizontal", horizontal), ("vertical", vertical))
    }
    verdict = sm329.site_verdict(*sweeps.values())
    worst = {key: max(levels, key=abs) for key, levels in sweeps.items()}
    gap_m = sm329.largest_ground_plane_gap(frequency)
    reach_db = 1.3 * max(SITE_TOLERANCE_DB, *map(abs, worst.values()))
    bound = f"±{SITE_TOLERANCE_DB:g} dB"
    return Result(
        verdict=verdict,
        summary=f"In both polarisations, the site attenuation is within {bound} of the theoretical value."
        if verdict is Verdict.PASS
        else f"The site attenuation is not within {bound} of the theoretical value. Remove reflecting "
        "objects, or enlarge the ground plane.",
        answers=[
            *(
                Answer(f"Worst {key}", level, "dB", f"of {len(sweeps[key])} values")
                for key, level in worst.items()
            ),
            Answer("Largest hole allowed in the ground plane", gap_m, "m", digits=3),
        ],
        charts=[
            Chart(
                "Site attenuation against theory",
                Axis("Test point"),
                Axis("Deviation", "dB", limits=(-reach_db, reach_db)),
                [
                    *(
                        Points(key.capitalize(), range(1, len(levels) + 1), levels)
                        for key, levels in sweeps.items()
                    ),
                    *(
                        Rule(f"{sign}{SITE_TOLERANCE_DB:g} dB", y=side * SITE_TOLERANCE_DB, colour="red")
                        for sign, side in (("+", 1), ("−", -1))
                    ),
                ],
            )
        ],
        working=[
            *(
                Step(
                    key.capitalize(),
                    f"the largest deviation is {format_quantity(level, 'dB')}, and {bound} is allowed",
                )
                for key, level in worst.items()
            ),
            Step(
                "Largest hole",
                f"λ/10 at {format_quantity(frequency, 'Hz')} = {format_quantity(gap_m, 'm', 3)}",
            ),
        ],
        sources=[SITE_RULE],
    )


def python(code: Snippet) -> None:
    code.add(
        """
        horizontal_db = $horizontal
        vertical_db = $vertical
        print("Worst horizontal:", format_quantity(max(horizontal_db, key=abs), "dB"))
        print("Worst vertical:", format_quantity(max(vertical_db, key=abs), "dB"))
        print("Verdict:", sm329.site_verdict(horizontal_db, vertical_db))
        """,
        **{key: typed_levels(key, code[key], "dB") for key in ("horizontal", "vertical")},
    )


CALCULATOR = Calculator(
    title="Is my test site good enough?",
    inputs=[
        Text("horizontal", "Horizontal deviations, dB", "0.8 -1.2 2.1 1.4 -0.6 -2.3", help=_HELP),
        Text("vertical", "Vertical deviations, dB", "1.9 3.1 -2.8 0.4 2.2 -1.5"),
        Number("frequency", "Highest frequency measured", "Hz", 1e9, 30e6, 40e9, log=True),
    ],
    presets=[Preset("A metal fence near the site", {"vertical": "1.9 5.2 -4.6 0.4 2.2 -1.5"})],
    compute=compute,
    python=python,
)

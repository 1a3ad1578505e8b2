"""Table I.1 as a chooser, which names the chapter that carries each method."""

from dataclasses import replace

import numpy as np

from handbook_core import k61
from handbook_core.basics import Table
from handbook_core.basics.table import Column
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Choice,
    Line,
    Link,
    Points,
    Preset,
    Result,
    Step,
)
from handbook_core.calculators._text import metres
from handbook_core.calculators.k61._inputs import CARRIER, DISTANCE, DOCUMENT, SIZE, both_tiers
from handbook_core.calculators.k61._parts import far_field_step, plain, region_bands
from handbook_core.companions import exposure
from handbook_core.k61.methods import CELLS_PER_WAVELENGTH, HYBRID
from handbook_core.k61.regions import REGIONS

CHAPTERS = {
    k61.Method.FDTD: "solver_fdtd",
    k61.Method.MULTIPLE_REGION_FDTD: "solver_coupled",
    k61.Method.RAYS: "solver_rays",
    k61.Method.RAYS_WITH_FDTD: "solver_coupled",
    k61.Method.MOMENT_METHOD: "solver_moment_method",
}
TITLES = {
    "solver_fdtd": "The FDTD method",
    "solver_coupled": "Multiple-region FDTD and rays with FDTD",
    "solver_rays": "Ray tracing",
    "solver_moment_method": "The moment method for wire antennas",
}
_NEEDS = {
    k61.Method.FDTD: "Every material in the volume, and memory for all of it",
    k61.Method.MULTIPLE_REGION_FDTD: "Every material in each region, with only air between the regions",
    k61.Method.RAYS: "The far-field pattern, and surfaces much larger than λ",
    k61.Method.RAYS_WITH_FDTD: "The far-field pattern, the surfaces and a model of the body",
    k61.Method.MOMENT_METHOD: "The antenna and nearby metal, as thin wires",
}
_SURROUNDINGS = {"open": "Open", "scatterers": "Many reflecting objects"}


def compute(
    distance: float, frequency: float, size: float, surroundings: str, quantity: str, limits: str
) -> Result:
    region = k61.field_region(distance, frequency, size)
    choice = k61.suitable_methods(region, surroundings, quantity)
    length_m, _, far_m = k61.region_boundaries(frequency, size)
    start_m, stop_m = min(length_m / 3, distance / 1.5), max(3 * far_m, 1.5 * distance)
    distances_m = np.append(np.geomspace(start_m, stop_m, 60), distance)
    *curve, cells = k61.fdtd_cell_count(distances_m, frequency, size)
    return Result(
        answers=[
            *(
                Answer(label, str(method))
                for label, method in zip(("Use", "Or"), choice.methods, strict=False)
            ),
            Answer("Region", str(region), detail=f"{plain(distance / length_m)} wavelengths away"),
            Answer("Cells in one FDTD grid", _count(cells), detail="ten cells per wavelength, in air"),
        ],
        warnings=["K.61's table of methods has no row for SAR in the far field. This answer follows § I.2.4."]
        * (choice.source == HYBRID)
        + (_sar_warnings(limits, frequency) if quantity == "sar" else []),
        charts=[
            Chart(
                "The size of an FDTD grid grows quickly with distance",
                Axis("Distance from the antenna", "m", log=True),
                Axis("Millions of cells in one grid", log=True),
                [
                    *region_bands(frequency, size, start_m, stop_m),
                    Line("Cells", distances_m[:-1], np.divide(curve, 1e6), colour="blue"),
                    Points("Your problem", [distance], [cells / 1e6], colour="purple"),
                ],
            )
        ],
        tables=[
            Table(
                "The chapter for each method",
                ["Method", "What it needs", Column("Notebook", "Chapter")],
                [[str(method), _NEEDS[method], TITLES[CHAPTERS[method]]] for method in choice.methods],
            )
        ],
        working=[
            far_field_step(frequency, size),
            Step(
                "Row of Table I.1",
                f"{metres(distance)} is in the {region}; {_SURROUNDINGS[surroundings].lower()}: "
                f"{' or '.join(choice.methods)}",
            ),
            Step(
                "One cube that contains the antenna and the place",
                f"(({distance:g} + {size:g}) × {CELLS_PER_WAVELENGTH} / {plain(length_m, 4)})³ "
                f"≈ {_count(cells)} cells",
            ),
        ],
        sources=[choice.source, REGIONS],
        links=[
            Link(f"Read the chapter “{TITLES[name]}”", f"{name}.html")
            for name in (CHAPTERS[method] for method in choice.methods)
        ],
    )


def _sar_warnings(document: str, frequency_hz: float) -> list[str]:
    limits, _ = both_tiers(document)
    if limits.sar is None:
        return [f"The handbook does not have the limits on SAR of {DOCUMENT.options[document]}."]
    restricted = {each.quantity for each in exposure.basic_restrictions(limits, frequency_hz)}
    if exposure.Restricted.HEAD_AND_TRUNK_SAR in restricted:
        return []
    advice = exposure.assessment_advice(limits, frequency_hz)
    return [f"Under {DOCUMENT.options[document]}, SAR cannot show compliance at this frequency. {advice}"]


def _count(cells: float) -> str:
    # Not "billion", which is a thousand times larger in Spanish and in many other languages.
    return f"{plain(cells / 1e6, 2)} million" if cells >= 1e6 else plain(cells, 2)


PYTHON = """
region = k61.field_region(distance_m=$distance, frequency_hz=$frequency, antenna_size_m=$size)
choice = k61.suitable_methods(region, surroundings=$surroundings, quantity=$quantity)
print("Use:", ", or ".join(choice.methods))
"""


CALCULATOR = Calculator(
    title="Which numerical method suits my problem?",
    inputs=[
        DISTANCE,
        CARRIER,
        SIZE,
        Choice("surroundings", "Surroundings", _SURROUNDINGS, "open"),
        Choice("quantity", "Quantity that you need", {"field": "The field", "sar": "SAR in a body"}, "field"),
        replace(DOCUMENT, advanced=True, only_when={"quantity": ["sar"]}),
    ],
    presets=[
        Preset("Fence around a rooftop antenna", {}),
        Preset(
            "Technician in an equipment room",
            {"distance": 1.5, "surroundings": "scatterers", "quantity": "sar"},
        ),
        Preset("City street", {"distance": 150, "surroundings": "scatterers"}),
        Preset("Resident across the road", {"distance": 30, "surroundings": "scatterers", "quantity": "sar"}),
    ],
    compute=compute,
    python=PYTHON,
)

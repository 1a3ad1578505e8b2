"""A ball of tissue in a plane wave, by FDTD and by Mie's exact series."""

from dataclasses import replace

from handbook_core.basics import format_quantity
from handbook_core.calculators import Answer, Calculator, Choice, Number, Preset, Result, Snippet, Step
from handbook_core.calculators.solver import _ball
from handbook_core.companions.tissue import DENSITIES, GABRIEL, HEAD_LIQUID, TISSUES
from handbook_core.solvers import fdtd
from handbook_core.solvers.fdtd.mie import MIE_SERIES
from handbook_core.solvers.fdtd.sar import CUBE_AVERAGE, SAR_DEFINITION
from handbook_core.solvers.fdtd.solids import FDTD_METHOD

_LIQUID = "head-liquid"


def compute(
    radius: float, cell: float, tissue: str, frequency: float, field: float, courant: float
) -> Result:
    material = _ball.LIQUID if tissue == _LIQUID else fdtd.Material.of_tissue(tissue, frequency)
    wave = fdtd.PlaneWave((0, 0, field))
    settings = replace(_ball.QUICK, courant=courant)
    ball = fdtd.Sphere((0, 0, 0), radius, material)
    solution = fdtd.simulate(frequency, ball, wave, cell, settings=settings)
    grid, absorption = solution.grid, solution.absorption
    peak = absorption.peak_sar()
    area_m2 = absorption.cross_section_m2(wave.power_density_w_per_m2)
    exact_m2 = fdtd.mie_absorption_cross_section(frequency, radius, material)
    wavelength_m = fdtd.wavelength_in(material, frequency)
    return Result(
        answers=[
            *_ball.sar_answers(absorption, peak),
            Answer(
                "Absorption cross-section",
                f"{1e4 * area_m2:.1f} cm²",
                detail=f"exact value from Mie's series: {1e4 * exact_m2:.1f} cm²",
            ),
            Answer(
                "Error in absorbed power",
                f"{100 * (area_m2 / exact_m2 - 1):+.1f} %".replace("-", "−"),
                detail="the true error, found from the exact value",
            ),
        ],
        summary=f"The peak SAR in 10 g is {peak.sar_w_per_kg / absorption.whole_body_sar_w_per_kg:.1f} times "
        "the mean SAR of the ball.",
        warnings=[*solution.warnings, *absorption.peak_sar_warnings()],
        charts=[_ball.sar_map("A slice through the ball; the wave comes from the left", absorption, peak)],
        working=[
            Step(
                "Wavelength in the tissue",
                f"εᵣ = {material.relative_permittivity:.3g} and σ = {material.conductivity_s_per_m:.3g} S/m, "
                f"so λ = {format_quantity(wavelength_m, 'm', 3)}, or {wavelength_m / cell:.1f} cells",
            ),
            _ball.cell_step(frequency, ball),
            Step(
                "Time step",
                f"The Courant limit is Δ/(c√3) = {1e12 * fdtd.courant_time_step(cell):.3g} ps; "
                f"Δt = {1e12 * grid.time_step_s:.3g} ps gives {grid.steps_per_period} steps in each period",
            ),
            Step("Run", f"{_ball.grid_text(grid)}, steady after {solution.periods} periods"),
            _ball.sar_step(absorption),
            Step(
                "Cross-section",
                f"P / S = {format_quantity(absorption.power_w, 'W', 3)} / "
                f"{format_quantity(wave.power_density_w_per_m2, 'W/m²', 3)} = {1e4 * area_m2:.1f} cm²",
            ),
        ],
        sources=[
            FDTD_METHOD,
            SAR_DEFINITION,
            CUBE_AVERAGE,
            MIE_SERIES,
            *([HEAD_LIQUID] if tissue == _LIQUID else [GABRIEL, DENSITIES]),
        ],
    )


def python(code: Snippet) -> None:
    if code["tissue"] == _LIQUID:
        _ball.add_liquid(code)
    else:
        code.add("tissue = fdtd.Material.of_tissue($tissue, frequency_hz=$frequency)")
    _ball.add_settings(code, code["courant"])
    code.add("""
        ball = fdtd.Sphere(centre_m=(0, 0, 0), radius_m=$radius, material=tissue)
        wave = fdtd.PlaneWave(field_v_per_m=(0, 0, $field))
        solution = fdtd.simulate(
            frequency_hz=$frequency, solids=ball, source=wave, cell_m=$cell, settings=settings,
        )
        absorption = solution.absorption
    """)
    code.add(_ball.PRINT_SAR)


CALCULATOR = Calculator(
    title="How much of a wave does a ball of tissue absorb, and where?",
    inputs=[
        Number("radius", "Radius of the ball", "m", _ball.RADIUS_M, 0.02, 0.06),
        _ball.CELL,
        Choice(
            "tissue",
            "Tissue",
            {_LIQUID: "Head liquid at 900 MHz"} | {name: tissue.label for name, tissue in TISSUES.items()},
            _LIQUID,
        ),
        Number(
            "frequency",
            "Frequency",
            "Hz",
            _ball.FREQUENCY_HZ,
            700e6,
            1800e6,
            only_when={"tissue": [*TISSUES]},
        ),
        Number("field", "Field strength without the ball (rms)", "V/m", 41, 1, 200, log=True),
        Number(
            "courant",
            "Time step / Courant limit",
            "",
            0.99,
            0.8,
            1.1,
            advanced=True,
            help="Above 1, the run is unstable and is refused.",
        ),
    ],
    presets=[
        Preset("Cells too large", {"cell": 0.01}),
        Preset("A small ball at resonance", {"radius": 0.025}),
        Preset("Muscle at 1800 MHz", {"tissue": "muscle", "frequency": 1800e6}),
        Preset("Fat", {"tissue": "fat"}),
    ],
    compute=compute,
    python=python,
    slow=True,
)

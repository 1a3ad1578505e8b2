"""The direct ray and the ray off lossy ground."""

import numpy as np

from handbook_core.basics import db_from_field_ratio, format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Choice,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Rule,
    Snippet,
    Step,
)
from handbook_core.calculators.solver._rays import (
    AXES,
    EIRP,
    FREQUENCY,
    MATERIALS,
    POLARISATION,
    add_material,
    polar_text,
    without_zeros,
)
from handbook_core.calculators.solver._wires import upright_plane
from handbook_core.companions import k52
from handbook_core.solvers import rays
from handbook_core.solvers.rays.materials import RAY_TRACING

_DISTANCE = Number("distance", "Distance along the ground", "m", 30, 1, 2000, log=True)
_GROUNDS = {"dry": "Dry soil", "average": "Average soil", "wet": "Wet soil", "sea": "Sea", "metal": "Metal"}
_OWN = {"ground": ["own"]}


def compute(
    distance: float,
    mast: float,
    height: float,
    frequency: float,
    polarisation: str,
    ground: str,
    permittivity: float,
    conductivity: float,
    eirp: float,
) -> Result:
    material = _material(ground, permittivity, conductivity)
    source = rays.Source((0, 0, mast), frequency, eirp, axis=AXES[polarisation])
    scene, point = rays.Scene(source, ground=material), (distance, 0, height)
    here, (direct, bounced) = scene.field(point), scene.rays(point)
    field = float(here.strength_v_per_m)
    grazing_deg = bounced.elevation_deg
    coefficient = complex(
        rays.reflection_coefficients(material, frequency, grazing_deg)[polarisation == "vertical"]
    )
    extra_m = bounced.length_m - direct.length_m
    return Result(
        answers=[
            Answer("Field", field, "V/m", "the sum of both rays, rms", digits=3),
            Answer(
                "Relative to free space", db_from_field_ratio(field / direct.strength_v_per_m), "dB", digits=3
            ),
            Answer(
                "With the rays in phase", float(here.worst_case_v_per_m), "V/m", "the worst case", digits=3
            ),
        ],
        warnings=here.warnings,
        charts=[
            _field_chart(scene, distance, height, field),
            _fresnel_chart(material, frequency, grazing_deg),
        ],
        working=[
            Step("Direct ray", f"R = {direct.length_m:.6g} m; E = √(30 × {eirp:g})·f / R = {_volts(direct)}"),
            Step("Grazing angle", f"ψ = atan(({mast:g} + {height:g}) / {distance:g}) = {grazing_deg:.3g}°"),
            Step("Reflection", f"{_described(material)}: Γ = {polar_text(coefficient)}"),
            Step(
                "Ground ray",
                f"R′ = {bounced.length_m:.6g} m; E′ = |Γ|·√(30 × {eirp:g})·f′ / R′ = {_volts(bounced)}",
            ),
            Step(
                "Path difference",
                f"R′ − R = {extra_m:.4g} m = {extra_m / source.wavelength_m:.3g} wavelengths",
            ),
            Step("Vector sum", f"|E + E′| = {format_quantity(field, 'V/m', 3)}"),
        ],
        sources=[RAY_TRACING],
    )


def _volts(ray: rays.Ray) -> str:
    return format_quantity(ray.strength_v_per_m, "V/m", 3)


def _described(material: rays.Material) -> str:
    if material == rays.PERFECT_CONDUCTOR:
        return "a perfect conductor"
    return f"εᵣ = {material.relative_permittivity:g}, σ = {material.conductivity_s_per_m:g} S/m"


def _field_chart(scene: rays.Scene, distance_m: float, height_m: float, field_v_per_m: float) -> Chart:
    distances_m = np.geomspace(_DISTANCE.low, _DISTANCE.high, 1500)
    both = scene.field(upright_plane(distances_m, height_m))
    alone = rays.Scene(scene.source).field(upright_plane(distances_m[::10], height_m))
    return Chart(
        "Field along the ground",
        Axis("Distance", "m", log=True),
        Axis("Field", "V/m", log=True),
        [
            Line("Two rays", distances_m, without_zeros(both.strength_v_per_m), colour="blue"),
            Line(
                "Free space",
                distances_m[::10],
                np.asarray(alone.strength_v_per_m),
                colour="grey",
                dashed=True,
            ),
            Line(
                "In phase",
                distances_m[::10],
                np.asarray(both.worst_case_v_per_m)[::10],
                colour="red",
                dashed=True,
            ),
            Points("Your probe", [distance_m], [field_v_per_m], colour="orange"),
        ],
    )


def _fresnel_chart(material: rays.Material, frequency_hz: float, grazing_deg: float) -> Chart:
    angles_deg = 90 * np.linspace(0, 1, 301) ** 2
    horizontal, vertical = rays.reflection_coefficients(material, frequency_hz, angles_deg)
    return Chart(
        "How much the ground reflects",
        Axis("Grazing angle", "°"),
        Axis("Reflection coefficient |Γ|", limits=(0, 1.05)),
        [
            Rule("Your ray", x=grazing_deg),
            Rule(f"Typical value, {k52.TYPICAL_GROUND_REFLECTION}", y=k52.TYPICAL_GROUND_REFLECTION),
            Line("Horizontal", angles_deg, np.asarray(np.abs(horizontal)), colour="green"),
            Line("Vertical", angles_deg, np.asarray(np.abs(vertical)), colour="purple"),
        ],
    )


def _material(ground: str, permittivity: float, conductivity: float) -> rays.Material:
    return rays.Material(permittivity, conductivity) if ground == "own" else MATERIALS[ground]


def python(code: Snippet) -> None:
    add_material(code, "ground", _material(code["ground"], code["permittivity"], code["conductivity"]))
    code.add(
        """
        source = rays.Source(position_m=(0, 0, $mast), frequency_hz=$frequency, eirp_w=$eirp, axis=$axis)
        field = rays.Scene(source, ground=ground).field(($distance, 0, $height))
        print("Field:", format_quantity(field.strength_v_per_m, "V/m", digits=3))
        """,
        axis=AXES[code["polarisation"]],
    )


CALCULATOR = Calculator(
    title="What does the ground add to a dipole's field?",
    inputs=[
        _DISTANCE,
        Number("mast", "Height of the dipole", "m", 10, 0.5, 100, log=True),
        Number("height", "Height of the probe", "m", 1.5, 0.1, 5),
        FREQUENCY,
        POLARISATION,
        Choice(
            "ground",
            "Ground",
            _GROUNDS | {"own": "My own values"},
            "average",
            help="These are example values. Real soil varies with moisture and frequency.",
        ),
        Number("permittivity", "Relative permittivity", "", 15, 1, 100, log=True, only_when=_OWN),
        Number("conductivity", "Conductivity", "S/m", 0.005, 1e-5, 10, log=True, only_when=_OWN),
        EIRP,
    ],
    presets=[
        Preset("Near Brewster's angle", {"distance": 44.5}),
        Preset("Horizontal, over a metal roof", {"polarisation": "horizontal", "ground": "metal", "mast": 3}),
        Preset("Wavelength too long for rays", {"frequency": 14e6}),
    ],
    compute=compute,
    python=python,
)

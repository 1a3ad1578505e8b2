"""How a category falls back on A, and the bandwidth steps of Figures 3 to 5."""

from collections.abc import Sequence

from handbook_core import sm329
from handbook_core.basics import format_quantity
from handbook_core.sm329.limits.transmitter import CATEGORIES
from handbook_core.views.diagrams._emission import draw_emission
from handbook_core.views.sketch import Sketch


def fall_back() -> Sketch:
    sketch = Sketch("Categories B, C and D list only some equipment. Category A applies everywhere.", 215)
    for index, name in enumerate("BCD"):
        x = 10 + 210 * index
        sketch.box((x, 10), (200, 50), f"Category {name}\n{CATEGORIES[name]}", colour="blue")
        sketch.arrow((x + 100, 60), (x + 100, 92))
    sketch.box((10, 94), (620, 36), "Is there a row for this service, carrier, power and spurious frequency?")
    outcomes = ((60, "Yes", "Meet that row and Category A"), (360, "No", "Meet Category A"))
    for x, answer, outcome in outcomes:
        sketch.arrow((x + 110, 130), (x + 110, 166))
        sketch.text((x + 120, 147), answer, align="start")
        sketch.box((x, 168), (220, 38), outcome, colour="green" if answer == "Yes" else "red")
    return sketch


def fixed_steps() -> Sketch:
    caption = "Reference bandwidths for the fixed service, based on Figure 3 of Annex 6."
    return _steps_sketch(caption, sm329.fixed_service_steps(7.5e9, 500e3))


def mobile_steps_below_1_ghz() -> Sketch:
    return _steps_sketch(
        "Reference bandwidths for land mobile below 1 GHz, based on Figure 4 of Annex 7.",
        sm329.land_mobile_steps(460e6, 11e3),
    )


def mobile_steps_above_1_ghz() -> Sketch:
    return _steps_sketch(
        "Reference bandwidths for land mobile above 1 GHz, based on Figure 5 of Annex 7.",
        sm329.land_mobile_steps(1.8e9, 200e3),
    )


def _steps_sketch(caption: str, steps: Sequence[sm329.BandwidthStep]) -> Sketch:
    """Each step is as high as the noise density that it allows."""
    rise, centre, boundary, right = 22, 80, 150, 625
    floor = 70 + rise * len(steps)
    sketch = Sketch(
        f"{caption} A higher step allows more noise. The same steps apply on both sides of the carrier. "
        "Not to scale.",
        floor + 32,
    )
    sketch.line((10, floor), (right, floor))
    draw_emission(sketch, centre, floor, floor - 8, 14, boundary - centre)
    sketch.text((centre, floor + 17), "Carrier")
    step_width = (right - boundary) / (len(steps) + 1)
    edges = ["Boundary", *(step.name for step in steps)]
    widths = [*(format_quantity(step.bandwidth_hz, "Hz") for step in steps), "Usual"]
    corners = []
    for index, (edge, width) in enumerate(zip(edges, widths, strict=True)):
        x, y = boundary + step_width * index, 42 + rise * index
        corners += [(x, y), (x + step_width, y)]
        sketch.line((x, y), (x, floor + 5), colour="grey", dashed=True)
        sketch.text((x, floor + 17), edge)
        sketch.text((x + step_width / 2, y - 12), width)
    sketch.line(*corners, colour="red", width=2.5)
    return sketch

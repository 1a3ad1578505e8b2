"""The diagrams of a bench test and of the three verdicts."""

from handbook_core.calculators.chart import Colour
from handbook_core.views.sketch import Sketch


def bench() -> Sketch:
    sketch = Sketch(
        "The limit applies where the antenna's cable (the feeder) is normally connected. "
        "The analyser reads a lower level.",
        190,
    )
    boxes: list[tuple[str, Colour | None]] = [
        ("Transmitter", "blue"),
        ("Low-pass filter,\nif one is needed", "green"),
        ("Attenuator\nand cable", "orange"),
        ("Analyser", None),
    ]
    for place, (label, colour) in enumerate(boxes):
        left = 10 + 165 * place
        sketch.box((left, 55), (125, 56), label, colour=colour, dashed=colour == "green")
        if place:
            sketch.arrow((left - 40, 83), (left - 2, 83))
    sketch.line((318, 36), (318, 130), colour="red", dashed=True)
    sketch.text((318, 22), "The limit applies here")
    sketch.text((155, 140), "Part of the equipment:\nits loss is never added back")
    sketch.arrow((567, 113), (567, 140), (322, 140), colour="orange")
    sketch.text((450, 160), "Add this loss back: the correction")
    return sketch


def verdicts() -> Sketch:
    sketch = Sketch("Each bar goes from the lowest to the highest level that the emission can have.", 200)
    sketch.line((70, 90), (620, 90), colour="red", width=2)
    sketch.text((62, 90), "Limit", align="end")
    bars: list[tuple[str, int, Colour]] = [
        ("Pass:\nall under the limit", 102, "green"),
        ("Inconclusive:\nmeasure again", 66, "orange"),
        ("Fail:\nall over the limit", 30, "red"),
    ]
    for place, (label, top, colour) in enumerate(bars):
        middle = 165 + 180 * place
        sketch.box((middle - 16, top), (32, 48), colour=colour)
        sketch.text((middle, 178), label)
    return sketch

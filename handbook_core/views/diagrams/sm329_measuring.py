"""The two test set-ups of SM.329, Annex 2."""

from handbook_core.views.sketch import Point, Sketch


def conducted() -> Sketch:
    sketch = Sketch(
        "Method 1 measures the power at the antenna port. The generator replaces the transmitter for "
        "calibration. Based on Figure 1 of SM.329-8, Annex 2.",
        248,
    )
    sketch.box((10, 20), (110, 56), "Transmitter\nunder test", colour="blue")
    sketch.box((10, 150), (110, 56), "Calibrated\ngenerator", colour="orange", dashed=True)
    sketch.arrow((120, 48), (196, 48))
    sketch.arrow((120, 178), (158, 178), (158, 54), colour="orange", dashed=True)
    sketch.text((150, 112), "replaces the\ntransmitter", align="end")
    sketch.box((196, 20), (110, 56), "Directional\ncoupler")
    sketch.arrow((306, 48), (520, 48))
    sketch.text((413, 34), "nearly all the power")
    sketch.box((520, 20), (110, 56), "Dummy\nload", colour="grey")
    sketch.arrow((251, 76), (251, 178), (340, 178))
    sketch.text((260, 112), "a small sample", align="start")
    _receiving_end(sketch, 150)
    sketch.line((196, 214), (196, 220), (520, 220), (520, 214), colour="grey")
    sketch.text((358, 234), "k: the total loss from the port to the receiver")
    return sketch


def radiated() -> Sketch:
    sketch = Sketch(
        "Method 2 measures the radiated power on a test site. The generator and its antenna replace "
        "the transmitter for a substitution. Based on Figure 2 of SM.329-8, Annex 2.",
        300,
    )
    sketch.box((10, 70), (110, 56), "Transmitter\nunder test", colour="blue")
    sketch.line((120, 98), (150, 98), (150, 60))
    _antenna(sketch, (150, 60))
    sketch.text((130, 22), "Transmitter's antenna")
    sketch.box((10, 190), (110, 56), "Calibrated\ngenerator", colour="orange", dashed=True)
    sketch.line((120, 218), (150, 218), (150, 186), colour="orange", dashed=True)
    _antenna(sketch, (150, 186))
    sketch.text((130, 165), "Substitution\nantenna", align="end")
    sketch.arrow((150, 156), (150, 108), colour="orange", dashed=True)
    sketch.arrow((172, 50), (408, 50), colour="blue")
    sketch.text((290, 36), "distance d, in the far field")
    sketch.arrow((168, 64), (262, 268), (412, 66), colour="grey", dashed=True)
    sketch.text((282, 112), "the ground's reflection\nadds about 4 dB")
    _antenna(sketch, (430, 60))
    sketch.text((450, 50), "Calibrated antenna,\ngain G", align="start")
    sketch.arrow((430, 60), (430, 190))
    _receiving_end(sketch, 190)
    sketch.box((10, 270), (620, 24), "Metal ground plane", colour="grey")
    return sketch


def _receiving_end(sketch: Sketch, top: float) -> None:
    sketch.box((340, top), (140, 56), "Filter that rejects\nthe fundamental")
    sketch.arrow((480, top + 28), (520, top + 28))
    sketch.box((520, top), (110, 56), "Measuring\nreceiver", colour="green")


def _antenna(sketch: Sketch, foot: Point) -> None:
    x, y = foot
    sketch.polygon(foot, (x - 12, y - 22), (x + 12, y - 22))

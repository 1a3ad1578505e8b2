"""The two passive services of SM.329, § 6."""

from handbook_core.sm329.measuring.passive_protection import TYPICAL_SENSOR_ALTITUDE_M
from handbook_core.sm329.measuring.passive_thresholds import GEOSTATIONARY_MARGIN_DB
from handbook_core.views.sketch import Point, Sketch


def listeners() -> Sketch:
    sketch = Sketch("How a spurious emission reaches a passive service. Not to scale.", 330)
    sketch.line((10, 280), (630, 280), width=2)
    sketch.polygon((130, 62), (80, 280), (180, 280), colour="green")
    _satellite(sketch, (130, 50))
    sketch.text(
        (176, 48),
        f"Sensor, about {TYPICAL_SENSOR_ALTITUDE_M / 1e3:g} km up\nThreshold: received power",
        align="start",
    )
    sketch.line((130, 280), (130, 222), width=3)
    sketch.box((124, 204), (12, 24), colour="blue")
    sketch.text((130, 298), "Your transmitter")
    sketch.arrow((130, 198), (130, 72), colour="red", dashed=True)
    sketch.arrow((142, 216), (466, 236), colour="red", dashed=True)
    sketch.text((310, 206), "received by a side lobe")
    sketch.polygon((250, 280), (300, 246), (330, 258), (370, 280), colour="grey")
    sketch.text((310, 298), "A hill may add loss")
    sketch.polygon((506, 228), (556, 112), (584, 104), (590, 132), colour="purple")
    sketch.text((590, 176), "Main\nbeam")
    sketch.line((474, 206), (480, 228), (496, 242), (516, 248), (538, 242), width=3)
    sketch.line((484, 280), (498, 243), (514, 280))
    sketch.text((510, 305), "Radio telescope\nThreshold: flux at the site")
    _satellite(sketch, (470, 50))
    sketch.text((514, 48), f"Geostationary\nsatellite:\n{GEOSTATIONARY_MARGIN_DB} dB stricter", align="start")
    sketch.arrow((472, 66), (494, 204), colour="red", dashed=True)
    return sketch


def _satellite(sketch: Sketch, centre: Point) -> None:
    x, y = centre
    sketch.box((x - 10, y - 10), (20, 20), colour="grey")
    for left in (x - 36, x + 12):
        sketch.box((left, y - 5), (24, 10), colour="sky")

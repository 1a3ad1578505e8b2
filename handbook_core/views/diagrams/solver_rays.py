"""The diagram of a reflection and its image."""

from handbook_core.views.sketch import Sketch


def image_in_the_ground() -> Sketch:
    sketch = Sketch(
        "The ray that the ground reflects has the same length as a straight line from the antenna's mirror "
        "image. ψ is the grazing angle, and Γ is the reflection coefficient.",
        310,
    )
    ground_y, mast, probe_height = 155, 120, 50
    antenna, image, probe = (130, ground_y - mast), (130, ground_y + mast), (550, ground_y - probe_height)
    bounce = (antenna[0] + (probe[0] - antenna[0]) * mast / (mast + probe_height), ground_y)
    sketch.box((20, ground_y), (600, 148), colour="grey")
    sketch.text((608, 284), "Ground: permittivity εᵣ, conductivity σ", align="end")
    sketch.line((antenna[0], ground_y), antenna, width=3)
    sketch.line((image[0], ground_y), image, dashed=True)
    sketch.line((probe[0], ground_y), (probe[0], probe[1] + 8))
    sketch.arrow(antenna, (probe[0] - 10, probe[1] - 2), colour="blue")
    sketch.arrow(antenna, bounce, (probe[0] - 10, probe[1] + 4), colour="orange")
    sketch.line(image, bounce, colour="orange", dashed=True)
    sketch.circle(antenna, 8, colour="red")
    sketch.circle(image, 8, colour="red", dashed=True)
    sketch.circle(probe, 8, colour="green")
    sketch.text((116, antenna[1]), "Antenna", align="end")
    sketch.text((116, image[1]), "Image", align="end")
    sketch.text((564, probe[1]), "Probe", align="start")
    sketch.text((360, 54), "Direct ray, R")
    sketch.text((222, 112), "Ground ray, R′")
    sketch.text((bounce[0] - 62, ground_y - 11), "ψ")
    sketch.text((bounce[0] + 10, ground_y + 22), "Multiplied by Γ here", align="start")
    return sketch

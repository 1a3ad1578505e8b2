"""The diagram of an FDTD grid and of one of its cells."""

from handbook_core.views.sketch import Point, Sketch


def grid_and_cell() -> Sketch:
    sketch = Sketch(
        "A slice through the grid, and one of its cells. The electric field E is calculated on the edges of "
        "the cell, and the magnetic field H at the centres of its faces.",
        320,
    )
    _grid(sketch)
    _cell(sketch)
    return sketch


def _grid(sketch: Sketch) -> None:
    for corner, size in (
        ((70, 20), (260, 30)),
        ((70, 250), (260, 30)),
        ((70, 50), (30, 200)),
        ((300, 50), (30, 200)),
    ):
        sketch.box(corner, size, colour="grey")
    for step in range(20, 200, 20):
        sketch.line((100 + step, 50), (100 + step, 250), colour="grey", width=0.5)
        sketch.line((100, 50 + step), (300, 50 + step), colour="grey", width=0.5)
    sketch.circle((200, 150), 62, colour="green")
    sketch.text((200, 140), "Body", bold=True)
    sketch.text((200, 160), "εᵣ, σ, ρ")
    sketch.text((200, 35), "Absorbing layer")
    for y in (130, 150, 170):
        sketch.arrow((12, y), (62, y), colour="blue")
    sketch.text((36, 108), "Wave")
    sketch.box((260, 70), (20, 20), colour="orange")
    sketch.line((280, 80), (420, 120), dashed=True, width=1)
    sketch.text((200, 300), "At least ten cells per wavelength in the body")


def _cell(sketch: Sketch) -> None:
    front: list[Point] = [(420, 240), (540, 240), (540, 120), (420, 120)]
    back = [(x + 55, y - 45) for x, y in front]
    sketch.polygon(*front)
    sketch.line(front[3], back[3], back[2], back[1], front[1])
    sketch.line(front[2], back[2])
    for (x, y), (to_x, to_y) in zip(front, [*front[1:], front[0]], strict=True):
        start, end = ((x + share * (to_x - x), y + share * (to_y - y)) for share in (0.25, 0.75))
        sketch.line(start, end, colour="blue", width=3)
        sketch.arrow(start, (x + 0.82 * (to_x - x), y + 0.82 * (to_y - y)), colour="blue")
    sketch.arrow((480, 180), (448, 206), colour="orange")
    sketch.arrow((507, 97), (507, 52), colour="orange")
    sketch.arrow((567, 158), (615, 158), colour="orange")
    for at in ((492, 172), (520, 54), (612, 142)):
        sketch.text(at, "H", bold=True)
    for at in ((406, 180), (480, 256)):
        sketch.text(at, "E", bold=True)
    sketch.text((505, 300), "One cell, of side Δ")

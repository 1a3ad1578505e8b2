"""§ 2.7, § 2.8 and Notes 3 to 5: the boundary, and the 100 kHz zone beyond it."""

from dataclasses import replace

from handbook_core import f1191, sm329
from handbook_core.basics import format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Band,
    Calculator,
    Chart,
    Line,
    Number,
    Preset,
    Result,
    Snippet,
    Step,
    Toggle,
)
from handbook_core.calculators._text import rounded_hertz
from handbook_core.calculators.chart import Mark
from handbook_core.calculators.f1191._radio import CENTRE, POWER, SEPARATION
from handbook_core.f1191 import domains
from handbook_core.f1191.categories import TABLE_2

_EARLIER_BANDWIDTH_HZ = 4e3


def compute(planned: bool, separation: float, bandwidth: float, centre: float, power: float) -> Result:
    if planned:
        width_hz, boundary_hz = separation, f1191.spurious_boundary(centre, separation)
        reach_hz = f1191.reduced_bandwidth_reach(centre, separation, power)
    else:
        width_hz, reach_hz = bandwidth, 0.0
        boundary_hz = f1191.spurious_boundary(centre, necessary_bandwidth_hz=bandwidth)
    usual_hz = f1191.reference_bandwidth(centre)
    basis = "channel separation" if planned else "necessary bandwidth"
    share = f"{100 * boundary_hz / width_hz:.0f} % of the {basis}"
    level_dbm, end_hz = f1191.category_a_level(power), 1.5 * max(boundary_hz, reach_hz)
    stretches = [(boundary_hz, reach_hz, domains.ZONE_BANDWIDTH_HZ)] if reach_hz else []
    stretches.append((max(boundary_hz, reach_hz), end_hz, usual_hz))
    densities_dbm = [
        sm329.level_in_reference_bandwidth(level_dbm, reference_hz, _EARLIER_BANDWIDTH_HZ, "noise")
        for _, _, reference_hz in stretches
    ]
    working = [
        Step(
            "Boundary",
            f"{boundary_hz / width_hz:g} × {rounded_hertz(width_hz)} = {rounded_hertz(boundary_hz)}",
        )
    ]
    working += [
        Step(
            f"Noise allowed from {rounded_hertz(start_hz)}",
            f"{format_quantity(level_dbm, 'dBm')} − 10 log({rounded_hertz(reference_hz)} / 4 kHz) = "
            f"{format_quantity(dbm, 'dBm')} in 4 kHz",
        )
        for (start_hz, _, reference_hz), dbm in zip(stretches, densities_dbm, strict=True)
    ]
    marks: list[Mark] = [Band("Emission and out-of-band domain", 0, boundary_hz)]
    marks += [Band("Measured in 100 kHz", boundary_hz, reach_hz, colour="green")] if reach_hz else []
    offsets_hz = [edge for stretch in stretches for edge in stretch[:2]]
    marks += [
        Line("Category A", offsets_hz, [dbm for dbm in densities_dbm for _ in range(2)], colour="red"),
        Line(
            "The same limit measured in 4 kHz",
            [boundary_hz, end_hz],
            [level_dbm] * 2,
            colour="grey",
            dashed=True,
        ),
    ]
    return Result(
        answers=[
            Answer("Spurious domain starts at", boundary_hz, "Hz", share),
            Answer("Zone measured in 100 kHz", f"up to {rounded_hertz(reach_hz)}" if reach_hz else "none"),
            Answer(
                "Usual reference bandwidth", usual_hz, "Hz", "at this frequency, outside any narrower zone"
            ),
        ],
        summary=f"For a noise-like emission, a limit measured in {rounded_hertz(usual_hz)} is "
        f"{level_dbm - densities_dbm[-1]:.0f} dB stricter than the same limit measured in 4 kHz, the "
        "bandwidth of the previous edition.",
        charts=[
            Chart(
                "The noise density that Category A allows",
                Axis("Offset from the carrier", "Hz", limits=(0, end_hz)),
                Axis("Level in 4 kHz", "dBm", limits=(level_dbm - 30, level_dbm + 6)),
                marks,
            )
        ],
        working=working,
        sources=[
            domains.BOUNDARY_RULE,
            domains.NEAR_CARRIER_NOTE if planned else domains.NO_PLAN_NOTE,
            domains.DENSITY_NOTE,
            TABLE_2,
        ],
    )


def python(code: Snippet) -> None:
    if code["planned"]:
        code.add("offset_hz = f1191.spurious_boundary(centre_hz=$centre, channel_separation_hz=$separation)")
    else:
        code.add("offset_hz = f1191.spurious_boundary(centre_hz=$centre, necessary_bandwidth_hz=$bandwidth)")
    code.add('print("Spurious domain starts at:", format_quantity(offset_hz, "Hz"))')


CALCULATOR = Calculator(
    title="Where does my link's spurious domain start?",
    inputs=[
        Toggle("planned", "The band has a channel plan", True),
        replace(SEPARATION, default=1.75e6, only_when={"planned": [True]}),
        Number(
            "bandwidth",
            "Necessary bandwidth",
            "Hz",
            1.5e6,
            25e3,
            250e6,
            log=True,
            only_when={"planned": [False]},
            transmitter="bandwidth",
        ),
        CENTRE,
        POWER,
    ],
    presets=[
        Preset("20 W in a 7 MHz channel (Note 3)", {"separation": 7e6, "power": 20}),
        Preset("A 28 MHz channel", {"separation": 28e6}),
        Preset("No channel plan (Note 4)", {"planned": False}),
    ],
    compute=compute,
    python=python,
)

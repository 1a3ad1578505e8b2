"""Tones and noise of known power, as a Gaussian filter would show them, through the emissions check."""

from collections.abc import Iterator

import numpy as np

from handbook_core import sm329
from handbook_core.assess.emissions import check_emissions
from handbook_core.basics.trace import Trace
from handbook_core.validation import Reference

TITLE = "Checking a measurement: tones and noise of known power"

KNOWN_DBM, REFERENCE_HZ, CENTRE_HZ = -20.0, 100e3, 400e6


def references() -> Iterator[Reference]:
    radio = sm329.Transmitter("A", "general", 5, 146.52e6, 16e3)
    for rbw_hz in (3e3, 30e3, 100e3):
        for points_per_rbw in (1, 3):
            offset_hz = (np.arange(-200, 200) + 0.5) * rbw_hz / points_per_rbw
            response = 0.5 ** ((2 * offset_hz / rbw_hz) ** 2)
            # The filter's own area, by numerical integration, is what it passes of flat noise.
            passed_hz = np.sum(0.5 ** ((2 * np.linspace(-4, 4, 801)) ** 2)) * rbw_hz / 100
            shapes = {
                "A tone between two points": response,
                "Flat noise": np.full(400, passed_hz / REFERENCE_HZ),
            }
            for what, shape in shapes.items():
                trace = Trace(CENTRE_HZ + offset_hz, KNOWN_DBM + 10 * np.log10(shape + 1e-9), "dBm", rbw_hz)
                level = check_emissions(trace, radio).emissions[0].level
                step_khz = rbw_hz / points_per_rbw / 1e3
                case = f"{what}, RBW {rbw_hz / 1e3:g} kHz, points {step_khz:.3g} kHz apart"
                yield Reference(case, KNOWN_DBM, level, 0.3, "dBm", "The power put into the simulation")

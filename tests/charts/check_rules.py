from math import log10

import numpy as np
from pytest import approx

from tests.charts.harness import checks

LORA = {"device": "data", "power": 1, "carrier": 915e6, "bandwidth": 500e3}


@checks("rules-my-radio", LORA)
def my_radio(shown):
    carrier_hz = shown.inputs.carrier
    assert shown.xy("SM.329-8")[1] == approx(-13)
    hz, dbm = shown.xy("Harmonics")
    if shown.inputs.device == "amateur":
        assert shown.xy("Today")[1] == approx(10 * log10(0.025))
        assert hz == approx(carrier_hz * np.arange(2, 11)) and dbm == approx(10 * log10(0.025))
        return
    # A fifth of the power lies in 100 kHz. A field E at 3 m takes an e.i.r.p. of (3E)²/30.
    relative, restricted = 10 * log10(200) - 20, 10 * log10((3 * 500e-6) ** 2 / 30) + 30
    assert hz / carrier_hz == approx([2, 6, 7]) and dbm == approx(relative)
    hz, dbm = shown.xy("In a restricted band")
    assert hz / carrier_hz == approx([3, 4, 5, 8, 9, 10]) and dbm == approx(restricted, abs=0.05)
    assert shown.height("Today", np.array([1830e6, 2745e6])) == approx([relative, restricted], abs=0.05)

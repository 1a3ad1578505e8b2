import numpy as np
from pytest import approx

from tests.charts.harness import checks


@checks("primer-bandwidth", {"bandwidth": 300, "tone": -130, "noise_figure": 7})
def bandwidth(shown):
    given = shown.inputs
    hertz, dbm = shown.xy("Noise")
    assert dbm == approx(-173.975 + given.noise_figure + 10 * np.log10(hertz), abs=1e-3)
    assert shown.height("Noise", given.bandwidth) == approx(shown.answer("Noise"))
    assert shown.xy("Tone")[1] == approx(given.tone)
    assert shown.mark("Your filter").x == given.bandwidth


@checks("primer-decibels", {"power": 0.5, "loss": 7, "gain": 2})
def decibels(shown):
    given = shown.inputs
    levels = np.cumsum([30 + 10 * np.log10(given.power), -given.loss, given.gain])
    line, points = shown.marks()
    assert (line.y, points.y) == (approx(levels), approx(levels))
    assert shown.answer("e.i.r.p.") == approx(levels[-1])

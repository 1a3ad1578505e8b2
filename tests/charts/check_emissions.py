import numpy as np
from pytest import approx

from handbook_core import assess, readers
from tests.charts.harness import checks

WIDE, CLOSE = (readers.read_traces(assess.sample_trace(name))[0] for name in ("wide", "carrier"))


@checks("check-emissions", {"offset": -20})
def emissions(shown):
    hz, dbm = shown.xy("Corrected readings")
    attenuator_db = 40 + 1.2 * np.sqrt(hz / 1e9)
    assert dbm == approx(WIDE.level + attenuator_db + shown.inputs.offset, abs=0.06)
    assert set(shown.xy("Limit")[1]) == {-13}
    for label, is_over in (("Fails", True), ("Passes", False)):
        for mark in shown.marks(label):
            assert mark.y == approx(np.interp(mark.x, hz, dbm)) and all((y > -13) == is_over for y in mark.y)
    worst = (shown.marks("Fails") or shown.marks("Passes"))[0]
    assert (worst.x[0], worst.y[0]) == approx((shown.answer("At"), -13 - shown.answer("Worst margin")))


@checks("check-occupied-bandwidth")
def occupied_bandwidth(shown):
    hz, dbm = shown.xy("Trace")
    assert hz == approx(CLOSE.frequency_hz) and dbm == approx(CLOSE.level)
    band = shown.result.charts[0].marks[0]
    power = 10 ** (dbm / 10)
    assert band.stop - band.start == approx(shown.answer("Occupied"))
    assert power[(hz > band.start) & (hz < band.stop)].sum() / power.sum() == approx(0.99, abs=0.001)

"""What must hold for any trace at all."""

from dataclasses import replace

import numpy as np
import pytest

from handbook_core import sm329
from handbook_core.basics.verdict import SEVERITY, Verdict
from handbook_core.readers import Trace
from tests.emissions.analyser import RADIO, check_part

pytestmark = pytest.mark.filterwarnings("error")
SSB = sm329.Transmitter("A", "amateur", 20, 14.2e6, 2.7e3)
# A limit, its level and unit, where to sweep, and how many dB per decade its emissions add at most.
LIMITS = [
    (RADIO, -13, "dBm", 400e6, 100e3, 10),
    (SSB, -7, "dBm", 500e6, 100e3, 20),
    ("category-z-class-b", 30, "dBuV/m", 40e6, 120e3, 20),
]
SEEDS = range(6)
TRACES = 50


def random_case(rng, detectors=("peak", "rms", "sample", "quasi-peak", "average", None)):
    limit, allowed, unit, start_hz, reference_hz, law = LIMITS[rng.integers(len(LIMITS))]
    rbw_hz = rng.choice([1e3, 10e3, 30e3, reference_hz, 1e6])
    points = int(rng.choice([12, 60, 300]))
    step_hz = min(rbw_hz * rng.choice([0.3, 1, 3, 30]), 150e6 / points)
    level = allowed - rng.uniform(0, 60) + rng.normal(0, rng.choice([0.3, 2]), points)
    for _ in range(rng.integers(4)):
        first = rng.integers(points)
        level[first : first + rng.choice([1, 1, 3, 12])] = allowed + rng.uniform(-30, 12)
    trace = Trace(
        start_hz + step_hz * np.arange(points), level, unit, rbw_hz, detectors[rng.integers(len(detectors))]
    )
    options = {"distance_m": 10} if unit != "dBm" else {}
    return trace, limit, options | {"discrete": bool(rng.random() < 0.2)}, reference_hz, law


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_exceeds_what_the_readings_can_give(seed):
    rng = np.random.default_rng(seed)
    for _ in range(TRACES):
        trace, limit, options, reference_hz, law = random_case(rng)
        # The most is a reference bandwidth packed with filters that each read the highest level.
        step_hz = trace.frequency_hz[1] - trace.frequency_hz[0]
        filters = reference_hz / (min(step_hz, trace.rbw_hz) if options["discrete"] else trace.rbw_hz) + 1
        # Unless a peak detector held it, a line's top may lie between two points.
        between_db = 0 if trace.detector == "peak" else 3.02 * (step_hz / trace.rbw_hz) ** 2 + 0.3
        most = trace.peak_level + law * np.log10(filters) + between_db
        for emission in check_part(trace, limit, **options).emissions:
            assert (emission.least_level or -np.inf) <= emission.level + 1e-9 <= most, (trace, emission)


@pytest.mark.parametrize("seed", SEEDS)
def test_raising_a_reading_never_improves_a_verdict(seed):
    rng = np.random.default_rng(seed)
    for _ in range(TRACES):
        trace, limit, options, *_ = random_case(rng)
        before = check_part(trace, limit, **options)
        top = int(trace.level.argmax())
        for row in (top, max(top - 1, 0), rng.integers(trace.level.size), slice(None)):
            level = trace.level.copy()
            level[row] += rng.choice([0.5, 3, 20])
            after = check_part(replace(trace, level=level), limit, **options)
            # Higher noise can make a failure less certain, but nothing can turn it into a pass.
            least = (
                before.verdict if row is top else min(before.verdict, Verdict.INCONCLUSIVE, key=SEVERITY.get)
            )
            assert SEVERITY[after.verdict] >= SEVERITY[least], (trace, row, before, after)

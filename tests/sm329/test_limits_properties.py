"""What must hold for every transmitter."""

import math
from dataclasses import asdict, replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from handbook_core import HandbookError, sm329
from handbook_core.basics import Coverage

seeded = settings(derandomize=True, deadline=None, max_examples=120, database=None)
SERVICES = [row[0] for row in sm329.service_table().rows]
STEPPED = ["fixed", "fixed-terminal", "land-mobile"]
EDGES_HZ = [9e3, 150e3, 10e6, 30e6, 87.5e6, 100e6, 150e6, 300e6, 460e6, 1e9, 1612e6, 1.9e9, 21.2e9, 300e9]


def log_uniform(low, high):
    return st.floats(math.log(low), math.log(high)).map(lambda x: min(max(math.exp(x), low), high))


frequencies = st.sampled_from(EDGES_HZ) | log_uniform(9e3, 300e9)
powers = log_uniform(1e-4, 1e7)


@st.composite
def transmitters(draw):
    category, service = draw(
        st.tuples(st.sampled_from("ABCD"), st.sampled_from(SERVICES))
        | st.tuples(st.just("B"), st.sampled_from(STEPPED))
    )
    carrier_hz = draw(frequencies)
    separation_hz = 12.5e3 if category == "C" and service in ("land-mobile", "analogue-cellular") else None
    bandwidth_hz = carrier_hz * draw(log_uniform(1e-6, 0.5))
    return sm329.Transmitter(category, service, draw(powers), carrier_hz, bandwidth_hz, separation_hz)


@seeded
@given(transmitters())
def test_a_mask_covers_its_range_once(transmitter):
    segments = sm329.spurious_mask(transmitter).segments
    expected = sm329.measurement_range(transmitter.fundamental_hz, transmitter.necessary_bandwidth_hz)
    assert (segments[0].start_hz, segments[-1].stop_hz) == expected
    assert segments[0].includes_start and segments[-1].includes_stop
    for lower, upper in pairwise(segments):
        assert lower.stop_hz == upper.start_hz
        assert lower.includes_stop != upper.includes_start
    for segment in segments:
        assert segment.note and segment.source.clause
        assert (segment.coverage is Coverage.LIMITED) == bool(segment.bandwidth_hz and segment.detector)


@seeded
@given(transmitters())
def test_the_mask_and_the_lookup_agree(transmitter):
    mask = sm329.spurious_mask(transmitter)
    probes_hz = np.array([(each.start_hz + each.stop_hz) / 2 for each in mask.segments])
    found = sm329.spurious_limit(probes_hz, **asdict(transmitter))
    assert found.level.tolist() == mask.levels(probes_hz).tolist()
    assert found.reference_bandwidth_hz.tolist() == [each.bandwidth_hz for each in mask.segments]
    assert mask.at(transmitter.fundamental_hz).coverage is Coverage.NOT_COVERED


@seeded
@given(transmitters())
def test_a_plan_sweeps_every_limited_hertz_and_keeps_the_carrier_out(transmitter):
    masks = [sm329.spurious_mask(transmitter), sm329.narrowband_mask(transmitter)]
    limited = [each for mask in masks if mask for each in mask.segments if each.coverage is Coverage.LIMITED]
    sweeps = sm329.sweep_plan(transmitter).sweeps
    swept_hz, limited_hz = (sum(each.stop_hz - each.start_hz for each in part) for part in (sweeps, limited))
    assert swept_hz == pytest.approx(limited_hz, rel=1e-12)
    carrier_hz = transmitter.fundamental_hz
    for sweep in sweeps:
        gap_hz = max(sweep.start_hz - carrier_hz, carrier_hz - sweep.stop_hz)
        assert sweep.rbw_hz * (15 - 1) <= 2 * (gap_hz - transmitter.necessary_bandwidth_hz / 2) * (1 + 1e-6)
        assert sweep.rbw_hz <= sweep.reference_bandwidth_hz


@seeded
@given(transmitters(), frequencies)
def test_no_category_is_laxer_than_a(transmitter, frequency_hz):
    found, worldwide = (
        sm329.spurious_limit(frequency_hz, **asdict(each))
        for each in (transmitter, replace(transmitter, category="A"))
    )
    assert found.level_dbm is None or found.level_dbm <= worldwide.level_dbm + 0.05


@settings(seeded, max_examples=40)
@given(
    st.sampled_from("ABD"),
    st.sampled_from(SERVICES),
    st.lists(frequencies, min_size=1, max_size=3),
    st.lists(st.tuples(st.just(10.0) | powers, frequencies), min_size=1, max_size=3),
)
def test_limits_over_arrays_equal_scalars(category, service, frequencies_hz, sets):
    powers_w, carriers_hz = np.array(sets).T
    column_hz = np.array(frequencies_hz)[:, None]
    found = sm329.spurious_limit(column_hz, category, service, power_w=powers_w, fundamental_hz=carriers_hz)
    for row, frequency_hz in enumerate(frequencies_hz):
        for column, (power_w, carrier_hz) in enumerate(sets):
            one = sm329.spurious_limit(
                frequency_hz, category, service, power_w=power_w, fundamental_hz=carrier_hz
            )
            for name, value in one._asdict().items():
                element = getattr(found, name).tolist()[row][column]
                assert element == (pytest.approx(value) if isinstance(value, float) else value), name


def test_an_empty_array_gives_empty_answers():
    assert sm329.spurious_limit(np.array([]), power_w=1, fundamental_hz=1e8).level_dbm.shape == (0,)
    assert sm329.spurious_limit(1e9, power_w=np.array([]), fundamental_hz=1e8).level_dbm.shape == (0,)


def test_arrays_that_do_not_broadcast_are_refused():
    with pytest.raises(HandbookError, match="broadcast together"):
        sm329.spurious_limit(np.array([1e6, 2e6]), power_w=np.ones(3), fundamental_hz=1e8)


FUNCTIONS = {
    sm329.reference_bandwidth: {"frequency_hz": 1e8},
    sm329.measurement_range: {
        "fundamental_hz": 1e9,
        "necessary_bandwidth_hz": 1e3,
        "waveguide_cutoff_hz": 5e3,
    },
    sm329.spurious_boundary: {"centre_hz": 1e8, "necessary_bandwidth_hz": 1e4},
    sm329.boundary_thresholds: {"centre_hz": 1e8, "necessary_bandwidth_hz": 1e4},
    sm329.radar_boundary: {"necessary_bandwidth_hz": 1e6, "alpha": 2},
    sm329.pulse_reference_bandwidth: {"length_s": 1e-6},
    sm329.chirp_reference_bandwidth: {"sweep_hz": 1e7, "length_s": 1e-5},
}
OTHERS = {
    sm329.spurious_limit: {"frequency_hz": 1e9, "power_w": 1, "fundamental_hz": 1e8},
    sm329.emission_domain: {"frequency_hz": 1e9, "centre_hz": 1e8, "necessary_bandwidth_hz": 1e4},
    sm329.fixed_service_steps: {"fundamental_hz": 1e9, "channel_separation_hz": 1e6},
    sm329.land_mobile_steps: {"fundamental_hz": 1e9, "necessary_bandwidth_hz": 1e4},
    sm329.harmonic_products: {"fundamental_hz": 1e9, "highest_order": 3},
    sm329.intermodulation_products: {"first_hz": 1e9, "second_hz": 1e8},
    sm329.conversion_products: {"oscillator_hz": 1e9, "intermediate_hz": 1e8},
}


@pytest.mark.parametrize("function", FUNCTIONS)
@settings(seeded, max_examples=15)
@given(st.lists(frequencies, min_size=1, max_size=5))
def test_formulas_over_arrays_equal_scalars(function, values):
    first = next(iter(FUNCTIONS[function]))
    together = np.array(function(**FUNCTIONS[function] | {first: np.array(values)}))
    for index, value in enumerate(values):
        alone = function(**FUNCTIONS[function] | {first: value})
        assert {type(part) for part in (alone if isinstance(alone, tuple) else [alone])} == {float}
        assert np.array_equal(together[..., index], alone)


@pytest.mark.parametrize(("function", "arguments"), (FUNCTIONS | OTHERS).items())
def test_every_argument_refuses_nonsense(function, arguments):
    for name, good in arguments.items():
        for bad in (math.nan, math.inf, -1, "1e6", None, np.array([good, math.nan])):
            with pytest.raises(HandbookError) as error:
                function(**arguments | {name: bad})
            assert error.value.argument == name


@pytest.mark.parametrize("name", ["frequency_hz", "fundamental_hz"])
@pytest.mark.parametrize("frequency_hz", [8999, 300.001e9])
def test_limits_stop_at_9_khz_and_300_ghz(name, frequency_hz):
    with pytest.raises(HandbookError, match=f"{name} is .* from 9 kHz to 300 GHz"):
        sm329.spurious_limit(**OTHERS[sm329.spurious_limit] | {name: frequency_hz})

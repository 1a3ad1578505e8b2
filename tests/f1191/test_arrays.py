import pytest

from handbook_core import f1191
from tests.f1191.broadcasting import assert_broadcasts_and_refuses_nan

CALLS = {
    "band_edge_margin": (28e6, 2e5, 15e6),
    "bandwidth_factor": (0.4,),
    "burst_power": (0.25, 0.5),
    "category_b_transition": (28e6,),
    "channel_separation": (56e6, "alternated"),
    "highest_symbol_rate": (28e6, 0.4),
    "multicarrier_bandwidth": (6e6, 2, 7e6),
    "occupied_bandwidth": (25e6, 0.4),
    "power_spectrum": (13e6, 25e6, 0.4),
    "reduced_bandwidth_reach": (1.1e9, 2.2e6, 22.0),
    "reference_bandwidth": (1.1e9,),
    "spurious_boundary": (1.1e9, 2.2e6),
    "whole_bandwidth": (25e6, 0.4),
    "widest_necessary_bandwidth": (28e6,),
}


@pytest.mark.parametrize("name", CALLS)
def test_arrays_equal_scalars_and_nan_raises(name):
    assert_broadcasts_and_refuses_nan(getattr(f1191, name), *CALLS[name])


def test_the_range_broadcasts():
    low, high = f1191.measurement_range([2e9, 23e9], 1e9)
    assert (low.tolist(), high.tolist()) == ([1e9, 1e9], [10e9, 46e9])

"""Every public function that takes two or more arrays names the two whose shapes do not match."""

import inspect
import pickle
from itertools import combinations

import numpy as np
import pytest

from handbook_core import HandbookError, sm329, sm1879
from handbook_core.basics.citations import SM329, Citation, citations_of, cites
from handbook_core.companions.exposure import limit_set
from handbook_core.publishing.public_api import PUBLIC_MODULES, public_objects
from handbook_core.solvers import fdtd, moment_method

# A value that is allowed, by the end of the argument's name. The first that fits is used, and otherwise 1.
GOOD = {
    "criterion": sm1879.protection_criteria(7.1e6, "amateur")[0],
    "kind": "multicarrier",
    "emission": "noise",
    "category": "A",
    "service": "general",
    "limits": limit_set("icnirp-1998-public"),
    "region": "far field",
    "material": fdtd.Material(4, 0.05),
    "wave": fdtd.PlaneWave((0, 0, 1)),
    "shape_factor": 5,
    "side_lobe_db": -20,
    "distance_m": 0.3,
    "frequency_hz": 2e9,
    "fundamental_hz": 1e9,
    "centre_hz": 1e9,
    "boundary_hz": 1e7,
    "_hz": 1e6,
}
# These take lists of readings, each with a message of its own for a wrong length.
LISTS = {
    "sm329.site_verdict",
    "f1191.sampled_occupied_bandwidth",
    "k61.axis_isotropy_deviations",
    "k61.axis_isotropy_test",
    "k61.field_ratio",
    "k61.judge_readings",
    "k61.linearity_band_test",
    "k61.linearity_deviations",
    "k61.linearity_test",
    "k61.time_average",
    "companions.exposure.total_exposure",
}
_ARRAYS = ("Values", "ndarray", "Array")


def array_arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if any(w in str(each.annotation) for w in _ARRAYS)]


FUNCTIONS = {
    f"{module}.{name}": item
    for modules in PUBLIC_MODULES.values()
    for module in modules
    for name, item in public_objects(module)
    if inspect.isfunction(inspect.unwrap(item)) and len(array_arguments(item)) > 1
}


def good_arguments(function):
    return {
        name: next((value for end, value in GOOD.items() if name.endswith(end)), 1.0)
        for name, each in inspect.signature(function).parameters.items()
        if name in array_arguments(function) or (each.default is each.empty and each.kind != each.VAR_KEYWORD)
    }


def test_the_sweep_finds_the_functions():
    assert LISTS | {"sm329.field_from_eirp", "k61.wavelength", "companions.p372.noise_field"} <= {*FUNCTIONS}


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - LISTS))
def test_each_pair_of_arguments(name):
    function = FUNCTIONS[name]
    good = good_arguments(function)
    for first, second in combinations(array_arguments(function), 2):
        function(**good | {first: [good[first]] * 2, second: np.full(2, good[second])})
        with pytest.raises(HandbookError) as caught:
            function(**good | {first: [good[first]] * 2, second: np.full(3, good[second])})
        assert str(caught.value).startswith(f"{first} has the shape (2,) and {second} has the shape (3,);")
        assert caught.value.argument == first


@pytest.mark.parametrize("name", sorted(LISTS - {"sm329.site_verdict"}))
def test_lists_of_different_lengths(name):
    function = FUNCTIONS[name]
    good = good_arguments(function)
    first, second, *others = array_arguments(function)
    given = {key: value for key, value in good.items() if key not in others}
    given |= {first: good[first] * np.linspace(1, 90, 20), second: np.full(30, good[second])}
    with pytest.raises(HandbookError) as caught:
        function(**given)
    assert caught.value.argument in (first, second)
    assert "20" in str(caught.value) and "30" in str(caught.value)


def test_a_method_and_positional_arguments():
    solution = moment_method.solve(moment_method.dipole(0.15, 1e-3), 900e6)
    with pytest.raises(HandbookError, match=r"elevation_deg .* \(4, 2\) and azimuth_deg .* \(3, 1\)"):
        solution.gain_dbi(np.zeros((4, 2)), np.zeros((3, 1)))


def test_the_pair_that_is_named_is_the_one_at_fault():
    with pytest.raises(HandbookError, match=r"^noise_figure_db .* \(2,\) and loss_db .* \(3,\)"):
        sm329.noise_floor(np.ones((5, 1)), [1, 2], [1, 2, 3])


def test_other_errors_are_left_as_they_are():
    @cites()
    def faulty(first, second, fault):
        return fault()

    with pytest.raises(ValueError, match="could not convert"):
        faulty([1, 2], [1, 2, 3], lambda: float("x"))
    with pytest.raises(ValueError, match="operands could not be broadcast"):
        faulty([1, 2], [1, 2], lambda: np.ones(2) + np.ones(3))
    with pytest.raises(HandbookError, match="eirp_w contains -1"):
        sm329.field_from_eirp([1, -1], [1, 2, 3])


def test_a_wrapped_function_keeps_what_describes_it():
    function = sm329.field_from_eirp
    assert list(inspect.signature(function).parameters) == ["eirp_w", "distance_m"]
    assert function.__doc__.startswith("The rms far field")
    assert citations_of(function) == (Citation(SM329, "Annex 1, § 3"),)
    assert pickle.loads(pickle.dumps(function)) is function

import pytest

from handbook_core import k61
from handbook_core.basics import Sourcing, Verdict

PASS, FAIL = Verdict.PASS, Verdict.FAIL
REACTIVE, _, RADIATING, FAR = k61.FieldRegion


def field(level_db):
    return 10 ** (level_db / 20)


def test_the_two_factors():
    assert k61.calibration_factor(12, 15) == 0.8
    assert k61.antenna_factor(3, 0.25) == 12


@pytest.mark.parametrize(
    ("test", "allowed_db", "on_the_limit"),
    [
        (k61.calibration_factor_test, 1, FAIL),
        (k61.antenna_factor_test, 2, FAIL),
        (
            lambda db: k61.isotropy_test([field(level) for level in (20 + 2 * db, 20, 20, 20 - 2 * db)]),
            1,
            FAIL,
        ),
        (
            lambda db: k61.linearity_test([1, 10, 100], [field(db / 2), field(10 + db / 2), field(20 - db)]),
            1,
            PASS,
        ),
        # The deviations are −db/2, 0 and db/2, so their standard deviation is db/2.
        (
            lambda db: k61.linearity_band_test(
                [1, 10, 100], [field(-db / 2), field(10), field(20 + db / 2)], 3
            ),
            3,
            PASS,
        ),
        (lambda db: k61.pulsed_signal_test(2, 2 * field(db), 0.8), 0.8, FAIL),
        (lambda db: k61.pulsed_signal_test(2, 2 * field(-db), 0.8), 0.8, FAIL),
        (lambda db: k61.two_signal_test(3, 4, 5 * field(db)), 0.5, FAIL),
        (lambda db: k61.two_signal_test(3, 4, 5 * field(-db), uncertainty_db=0.2), 0.5, FAIL),
        (lambda db: k61.two_signal_test(3, 4, 5 * field(db), uncertainty_db=0.9), 0.9, FAIL),
    ],
)
def test_each_test_under_on_and_over_its_limit(test, allowed_db, on_the_limit):
    for step_db, verdict in ((-0.001, PASS), (0, on_the_limit), (0.001, FAIL)):
        found = test(allowed_db + step_db)
        assert (found.verdict, found.allowed_db) == (verdict, allowed_db)
        assert found.value_db == pytest.approx(allowed_db + step_db)


def test_a_probe_that_compresses_evenly_is_not_linear():
    powers_w = [0.01, 1, 100]
    assert k61.linearity_test(powers_w, [power**0.4 for power in powers_w]).value_db == pytest.approx(4)


@pytest.mark.parametrize(("mean_db", "verdict"), [(0.999, PASS), (1, FAIL)])
def test_one_axis_that_has_no_null(mean_db, verdict):
    leak = 10 * (field(3 * mean_db) - 1) / 3**0.5
    found = k61.axis_isotropy_test([0, 120, 90], [[10, 5, 0], [10, 5, leak], [10, 5, 0]])
    assert (found.value_db, found.verdict) == (pytest.approx(mean_db), verdict)


def test_true_cosines_of_unequal_size_are_not_isotropic():
    # Against their mean of 10, the weakest is at 0.7 for 0° and 30°, and 1.5 under 5 for 60°.
    readings = [[size, size * 3**0.5 / 2, size / 2] for size in (7, 10, 13)]
    found = k61.axis_isotropy_test([0, 30, 60], readings)
    assert (found.value_db, found.verdict) == (pytest.approx((2 * 3.098 + 2.613) / 3, abs=1e-3), FAIL)


def test_fewer_than_three_axes_can_fail_but_not_pass():
    assert k61.axis_isotropy_test([0, 60, 90], [10, 5, 0]).verdict is Verdict.INCONCLUSIVE
    assert k61.axis_isotropy_test([0, 60, 90], [10, 10, 10]).verdict is FAIL


def test_the_repaired_two_signal_formula_is_marked_as_inferred():
    assert k61.two_signal_test(3, 4, 5).source.sourcing is Sourcing.INFERRED


def test_axial_rejection_has_no_limit_to_pass():
    assert k61.axial_rejection_test(10, 0.1)[1:4] == (pytest.approx(40), None, Verdict.INCONCLUSIVE)


def test_only_the_near_field_limits_a_probes_size():
    assert k61.choose_probe(FAR, 3e9) == (("E",), (), None)
    assert k61.choose_probe(RADIATING, 3e9) == (("E",), (), pytest.approx(0.09993, rel=1e-4))
    assert k61.choose_probe(REACTIVE, 3e9).fields == ("E", "H")


@pytest.mark.parametrize(
    ("need", "word"),
    [("different_limits", "limits"), ("needs_extrapolation", "traffic"), ("needs_shares", "share")],
)
def test_each_reason_for_a_selective_instrument(need, word):
    (reason,) = k61.choose_probe(FAR, 3e9, **{need: True}).selective_because
    assert word in reason

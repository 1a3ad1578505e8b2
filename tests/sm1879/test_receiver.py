import pytest
from pytest import approx

from handbook_core import HandbookError, sm1879


@pytest.mark.parametrize(("airborne", "dbm_per_hz"), [(True, -170), (False, -181)])
def test_an_aeronautical_receiver_takes_its_own_row(airborne, dbm_per_hz):
    receiver = sm1879.Receiver(125e6, "aeronautical-mobile", airborne=airborne, antenna="isotropic")
    # E = P + 77.2 + 20 log f, with 40 dB for 10 kHz and 41.94 dB for 125 MHz.
    assert receiver.strictest(10e3).field_dbuv_per_m == approx(dbm_per_hz + 40 + 77.22 + 41.94, abs=0.01)


def test_a_criterion_with_no_number_is_not_passed_over():
    assert sm1879.Receiver(406.05e6, "mobile-satellite").strictest(9e3).field_dbuv_per_m is None
    assert sm1879.Receiver(300e6, "other").strictest(9e3).field_dbuv_per_m is None
    # Fa + 20 log 300 + 10 log 9000 − 95.5, and 19.36 dB under it for a rise of 0.05 dB.
    given = sm1879.Receiver(300e6, "other", external_noise_db=10).strictest(9e3)
    assert given.field_dbuv_per_m == approx(10 + 49.54 + 39.54 - 95.5 - 19.36, abs=0.05)


@pytest.mark.parametrize("bad", [{"airborne": True}, {"environment": "urban"}, {"noise_figure_db": -1}])
def test_bad_input_is_named(bad):
    with pytest.raises(HandbookError) as caught:
        sm1879.Receiver(7.1e6, "amateur", **bad)
    assert [caught.value.argument] == list(bad)

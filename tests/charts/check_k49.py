from pytest import approx

from tests.charts.harness import checks


@checks("k49-field", {"erp": 8, "distance": 0.5})
def field(shown):
    metres, volts_per_m = shown.xy("Field")
    assert volts_per_m == approx(7 * shown.inputs.erp**0.5 / metres)
    assert shown.point("Your telephone") == approx((shown.inputs.distance, shown.answer("Field")))
    assert shown.height("Field", shown.inputs.distance) == approx(shown.answer("Field"))
    assert (shown.mark("3 V/m").y, shown.mark("10 V/m").y) == (3, 10)

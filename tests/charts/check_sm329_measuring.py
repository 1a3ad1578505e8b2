import numpy as np
from pytest import approx

from handbook_core import sm329
from handbook_core.companions import ra769
from tests.charts.harness import checks


@checks("sm329-convert", {"given": "field", "field": 30, "distance": 3, "site": True})
def convert(shown):
    given = shown.inputs
    metres, levels = shown.xy("Free space")
    assert levels == approx(shown.answer("e.i.r.p.") + 104.77 - 20 * np.log10(metres), abs=0.01)
    assert shown.height("Open site", metres) == approx(levels + 4)
    assert shown.point("Your distance") == approx((given.distance, shown.answer("Field")))
    curve = "Open site" if given.site else "Free space"
    assert shown.height(curve, given.distance) == approx(shown.answer("Field"))


@checks("sm329-near-carrier", {"rbw": 100e3, "boundary": 708e3})
def near_carrier(shown):
    given = shown.inputs
    boundary_hz = given.boundary or 40e3
    shown.assert_steps("Emission", [(-8e3, 8e3, 0)])
    hertz, levels = shown.xy("Analyser's filter")
    assert levels == approx([-60, -3, 0, -3, -60])
    assert (hertz[3] - hertz[1], hertz[4] - hertz[0]) == approx((given.rbw, 15 * given.rbw))
    assert hertz[1] == shown.mark("Boundary").x == boundary_hz
    # The skirt clears the emission by as much as the boundary could move in.
    assert hertz[0] - 8e3 == approx(boundary_hz - shown.answer("Nearest boundary"))


@checks(
    "sm329-reading",
    {"method": "radiated", "frequency": 1e9, "distance": 10, "modulation": 2},
    {"method": "radiated-substitution", "cabinet": True, "antenna": 5},
)
def reading(shown):
    levels, limit_dbm = {
        "conducted": ([-72, -36.5], -30),
        "radiated": (np.cumsum([-72, 35.5, -7, 60 + 20 - 27.6, -2]), -30),
        "radiated-substitution": ([-40, -41.5, -34.5], -25),
    }[shown.inputs.method]
    assert (shown.xy("")[1], shown.xy("Level after each correction")[1]) == (approx(levels), approx(levels))
    assert shown.result.answers[0].value == approx(levels[-1])
    assert shown.mark("Limit").y == limit_dbm == approx(levels[-1] + shown.answer("Margin"))


@checks(
    "sm329-resolution",
    {"taken": "several", "readings": "-70 -40 -40 -60", "rbw": 500e3, "emission": "unknown"},
)
def resolution(shown):
    assert shown.mark("Limit").y == -30
    if shown.inputs.taken == "several":
        assert np.array(shown.xy("Readings")).tolist() == [[0, 500e3, 1e6, 1.5e6], [-70, -40, -40, -60]]
        for label, dbm in (("Power sum", -36.99), ("Voltage sum", -33.98)):
            assert [*shown.xy(label)[1], shown.answer(label)] == approx([dbm] * 3, abs=0.01)
        return
    for label, levels in {
        "A single line": [-55, -55],
        "Noise": [-58.01, -45],
        "Pulses": [-58.01, -35],
    }.items():
        assert shown.height(label, [50e3, 1e6]) == approx(levels, abs=0.01)
    assert shown.point("Your reading") == (100e3, -55)
    assert (shown.mark("Reference").x, shown.answer("Level")) == (1e6, -45)


@checks("sm329-sensitivity", {"amplifier": True, "loss": 12})
def sensitivity(shown):
    # kT₀ in 1 MHz, and the YIG filter's 8 dB.
    losses, floor_dbm = np.array([0, 90]), -113.975 + 8
    cascade_db = 10 * np.log10(10**0.3 + (10**2.4 - 1) / 10**2.5)
    assert shown.height("Receiver alone", losses) == approx(floor_dbm + losses + 24, abs=1e-3)
    assert shown.height("With an amplifier", losses) == approx(floor_dbm + losses + cascade_db, abs=1e-3)
    loss, answer = shown.inputs.loss, shown.answer("Noise floor")
    assert shown.point("Your set-up") == (loss, answer)
    assert shown.height("With an" if shown.inputs.amplifier else "Receiver", loss) == approx(answer)
    assert shown.mark("Limit").y == -50


@checks("sm329-site-check", {"vertical": "5.2 -4.6"})
def site_check(shown):
    for key in ("horizontal", "vertical"):
        typed = [float(word) for word in getattr(shown.inputs, key).split()]
        assert shown.xy(key.capitalize())[1] == approx(typed)
    assert (shown.mark("+4 dB").y, shown.mark("−4 dB").y) == (4, -4)


@checks("sm329-passive-harmonics", {"fundamental": 900e6, "bandwidth": 200e3, "order": 3})
def passive_harmonics(shown):
    # 1412 and 2700 MHz touch 1400 to 1427 and 2690 to 2700 MHz; 4236 MHz lies in 4200 to 4400 MHz.
    clear, landing = {706e6: ([1, 3, 4, 5, 7], [2, 6]), 900e6: ([1, 2], [3])}[shown.inputs.fundamental]
    for label, orders in (("Carrier and other", clear), ("In a passive band", landing)):
        assert np.array(shown.xy(label)) == approx(np.outer([shown.inputs.fundamental, 1], orders))
    # Tables 8 and 9 both list 1400 to 1427 MHz and 2690 to 2700 MHz; only Table 8 lists 1660 to 1670 MHz.
    assert shown.bands("Both services").tolist() == [[1400e6, 1427e6], [2690e6, 2700e6]]
    assert [1660e6, 1670e6] in shown.bands("Radio astronomy").tolist()


@checks("sm329-passive-separation", {"victim": "sensor", "loss": 13, "distance": 500e3})
def passive_separation(shown):
    given = shown.inputs
    km, flux = shown.xy("Flux")
    assert flux == approx(-60 - given.loss - 10 * np.log10(4 * np.pi * (1e3 * km) ** 2))
    assert shown.point("Your distance") == approx((given.distance / 1e3, shown.answer("Flux")))
    assert shown.height("Flux", given.distance / 1e3) == approx(shown.answer("Flux"))
    at_separation = shown.height("Flux", shown.answer("Separation") / 1e3)
    assert shown.mark("Threshold").y == shown.answer("Threshold") == approx(at_separation)


@checks("sm329-radiometer", {"frequency": 1420e6, "bandwidth": 20e3, "observation": "spectral-line"})
def radiometer(shown):
    given = shown.inputs
    hertz, widths, antenna_k, receiver_k = np.array(ra769.reference_telescopes(given.observation)).T
    watts = 0.1 * 1.380649e-23 * (antenna_k + receiver_k) * np.sqrt(widths / 2000)
    by_hand = 10 * np.log10(watts * 4 * np.pi * (hertz / 299_792_458) ** 2)
    assert np.array(shown.xy("RA.769-2")) == approx(np.array([hertz, by_hand]))
    table_8 = sm329.radio_astronomy_thresholds(given.observation)
    centres_hz, printed = shown.xy("Table 8")
    assert printed == approx(table_8.levels(centres_hz))
    assert shown.point("Your telescope") == (given.frequency, shown.answer("Harmful flux"))
    assert shown.height("RA.769-2", given.frequency) == approx(shown.answer("Harmful flux"))

"""By default the limit is ICNIRP 1998's for the public: 41.25 V/m and 4.5 W/m² at 900 MHz."""

import numpy as np
from pytest import approx

from handbook_core.companions.exposure import limit_set
from tests.charts.harness import checks

C = 299_792_458
Z0 = 120 * np.pi


def public_field(frequency_hz):
    """ICNIRP 1998's E for the public, above 10 MHz."""
    mhz = frequency_hz / 1e6
    return np.select([mhz < 400, mhz <= 2000], [28, np.minimum(1.375 * mhz**0.5, 61 + (mhz < 2000))], 61)


def decibels(field_ratio):
    return 20 * np.log10(field_ratio)


@checks("k61-compliance-distance", {"duty": 50, "reflection": 0})
def compliance_distance(shown):
    given = shown.inputs
    metres, density = shown.xy("Power density")
    eirp_w = given.power * 10 ** (given.gain / 10)
    assert density == approx((1 + given.reflection) ** 2 * eirp_w / (4 * np.pi * metres**2))
    for label, answer, limit in (
        ("Public limit", "The public", 4.5),
        ("Occupational limit", "Workers", 22.5),
    ):
        assert shown.mark(label).y == approx(limit * 100 / given.duty)
        assert shown.height("Power density", shown.answer(answer)) == approx(shown.mark(label).y)


@checks("k61-fcc-exemption", {"frequency": 2.44e9, "power": 0.1, "distance": 0.1, "duty": 50})
def fcc_exemption(shown):
    given = shown.inputs
    watts = given.power * given.duty / 100
    assert shown.point("Your available power") == approx((given.distance, watts))
    assert shown.point("Your e.r.p.") == approx((given.distance, watts * 10 ** ((given.gain - 2.15) / 10)))
    assert shown.mark("Route A").y == approx(0.001)
    metres, threshold = shown.xy("Route C")
    assert metres[0] == approx(C / given.frequency / (2 * np.pi))
    assert threshold == approx({146e6: 3.83, 2.44e9: 19.2}[given.frequency] * metres**2)
    if given.frequency < 300e6:
        assert not shown.marks("Route B")
        return
    metres, threshold = shown.xy("Route B")
    assert (metres[0], metres[-1]) == approx((0.005, 0.4))
    assert threshold == approx(3.06 * np.minimum(metres / 0.2, 1) ** np.log10(51 * 2.44**0.5))


@checks("k61-field-regions", {"frequency": C, "size": 4, "distance": 2})
def field_regions(shown):
    given = shown.inputs
    wavelength = C / given.frequency
    edges = [0, wavelength, 3 * wavelength, 2 * given.size**2 / wavelength]
    assert shown.answer("Far field") == approx(edges[3])
    assert shown.point("You") == (given.distance, 0)
    assert shown.xy("Antenna")[1] == approx([-given.size / 2, given.size / 2])
    labels = ["Reactive", "Reactive-radiating", "Radiating near field", "Far field"]
    for label, inner, outer in zip(labels, edges, [*edges[1:], None], strict=True):
        x, y = shown.xy(label)
        from_antenna = np.hypot(x, np.maximum(abs(y) - given.size / 2, 0))
        # The picture's frame cuts the rings, so only the points inside it lie on a boundary.
        top = 0.35 * 1.3 * edges[3] + given.size / 2
        assert abs(y).max() == approx(min(top, (outer or np.inf) + given.size / 2))
        inside = from_antenna[(abs(y) < top - 1e-9) & (x < 1.3 * edges[3] - 1e-9)]
        assert inside.size and (np.isclose(inside, inner) | np.isclose(inside, outer or inner)).all()

    metres, dipole = shown.xy("Short dipole", 1)
    phase = 2j * np.pi * metres / wavelength
    assert dipole == approx(Z0 * abs((1 + 1 / phase + 1 / phase**2) / (1 + 1 / phase)))
    assert shown.xy("Small loop", 1)[1] == approx(Z0**2 / dipole)
    assert (shown.mark("Z₀", 1).y, shown.mark("You", 1).x) == approx((Z0, given.distance))


@checks("k61-full-traffic", {"apc": 0.8, "dtx": 0.6, "carriers": 9})
def full_traffic(shown):
    given = shown.inputs
    carriers, worst = shown.xy("Worst case")
    assert worst == approx(given.bcch * carriers**0.5)
    curve = "With your factors" if given.apc < 1 else "Worst case"
    assert shown.xy(curve)[1] == approx(given.bcch * np.sqrt(1 + (carriers - 1) * given.apc * given.dtx))
    assert shown.point("Your base station") == approx((given.carriers, shown.answer("Field at full traffic")))
    assert shown.height(curve, given.carriers) == approx(shown.answer("Field at full traffic"))
    assert shown.mark("Limit if alone").y == approx(1.375 * 940**0.5)


@checks("k61-limits", {"quantity": "S", "frequency": 28e9, "limits": "icnirp-2020-occupational"})
def limits(shown):
    given = shown.inputs
    tier = limit_set(given.limits).tier
    for label in ("ICNIRP 1998", "ICNIRP 2020", "FCC", "Safety Code 6"):
        document = label.lower().replace(" ", "-")
        hz, levels = shown.xy(label)
        assert levels == approx(limit_set(f"{document}-{tier}").level(given.quantity, hz))
    answer, curve, level = {
        "E": ("Electric field", "ICNIRP 1998", 41.25),
        "S": ("Power density", "ICNIRP 2020", 50),
    }[given.quantity]
    assert shown.point("Your limit") == approx((given.frequency, level))
    assert (shown.answer(answer), shown.height(curve, given.frequency)) == approx((level, level))


@checks("k61-method", {"frequency": C, "size": 1, "distance": 19})
def method(shown):
    given = shown.inputs

    def cells(metres):
        return (10 * (metres + given.size) * given.frequency / C) ** 3

    metres, counts = shown.xy("Cells")
    assert counts == approx(cells(metres) / 1e6)
    assert shown.point("Your problem") == approx((given.distance, cells(given.distance) / 1e6))
    assert shown.answer("Cells") == f"{cells(given.distance) / 1e6:.2g} million"


@checks("k61-near-field", {"distance": 10, "beamwidth": 360})
def near_field(shown):
    given = shown.inputs
    wavelength = C / given.frequency
    metres, far = shown.xy("Far-field formula")
    gain = 2 * given.size / wavelength * 360 / given.beamwidth
    assert far == approx(given.power * gain / (4 * np.pi * metres**2))
    assert shown.xy("Cylindrical model")[1] == approx(
        given.power / (np.radians(given.beamwidth) * metres * given.size)
    )
    # The line as 400 small sources, each with the phase of its longer path.
    heights = ((np.arange(400) + 0.5) / 400 - 0.5) * given.size
    formed = abs(np.exp(1j * np.pi * np.outer(1 / (wavelength * metres), heights**2)).mean(axis=1)) ** 2
    assert shown.xy("Uniform line source")[1] == approx(far * formed, rel=1e-3)
    assert shown.point("You") == approx((given.distance, shown.answer("On the axis")))
    assert shown.height("Uniform line source", given.distance) == approx(
        shown.answer("On the axis"), rel=1e-3
    )


@checks("k61-probe-choice", {"lowest": 1.2e9, "highest": 1.8e9})
def probe_choice(shown):
    hz, levels = shown.xy("Limit")
    assert levels == approx(public_field(hz))
    lowest = shown.inputs.lowest
    assert shown.point("Lowest") == approx((lowest, shown.answer("Lowest limit")))
    assert shown.answer("Lowest limit") == approx(public_field(lowest))


@checks(
    "k61-probe-tests",
    {"test": "calibration"},
    {"test": "antenna"},
    {"test": "pulsed"},
    {"test": "axial"},
    {"test": "isotropy", "turns": "5; 10; 20"},
    {"test": "axis-isotropy", "axes": "0; 9; 10; 11\n60; 5; 5; 5\n90; 0; 1; 0"},
    {"test": "linearity", "steps": "1; 5\n4; 20\n16; 80"},
    {"test": "linearity-band", "steps": "1; 5\n4; 20\n16; 80", "measurement": 3},
)
def probe_tests(shown):
    test, figure = shown.inputs.test, shown.result.answers[-2].value
    doubled = decibels(np.array([0.5, 1, 2]))
    if test == "two-signals":
        assert [*shown.mark("Calculated").values, *shown.mark("On the").values] == [6, 8, 10, 14, 10.3]
        assert shown.mark("True field").x == shown.answer("It should read") == 10
    elif test == "isotropy":
        assert (shown.xy("Readings")[1], shown.mark("Mean").y) == (approx(doubled), 0)
        assert figure == approx(abs(doubled).mean())
    elif test == "axis-isotropy":
        by_hand = decibels(np.array([[0.9, 1, 1], [1, 1, 1 + 0.1 * 3**0.5], [1.1, 1, 1]]))
        for name, row in zip("xyz", by_hand, strict=True):
            assert np.array(shown.xy(f"Axis {name}")) == approx(np.array([[0, 60, 90], row]))
        assert (figure, shown.mark("Cosine").y) == (approx(by_hand[1, 2] / 3), 0)
    elif test.startswith("linearity"):
        assert np.array(shown.xy("Readings")) == approx(np.array([[1, 4, 16], doubled]))
        allowed, band = (1, []) if test == "linearity" else (3, [-figure, figure])
        assert [rule.y for rule in shown.marks("Allowed")] == [-allowed, allowed]
        assert [rule.y for rule in shown.marks("Band")] == band
        assert figure == approx(doubled[2] * (2 if band else 1))
    else:
        found, allowed = {
            "calibration": (0.4, [1]),
            "antenna": (0.4, [2]),
            "pulsed": (decibels(10.6 / 10.3), [0.4]),
            "axial": (decibels(10.3 / 0.5), []),
        }[test]
        assert (*shown.mark("Measured").values, figure) == approx((found, found))
        assert [bars.values[0] for bars in shown.marks("Allowed")] == allowed


@checks(
    "k61-sar",
    {"frequency": 900e6, "known": "current"},
    {"frequency": 900e6, "pulsed": True, "pulse": 1e-3, "pause": 3e-3},
    {"frequency": 28e9},
)
def sar(shown):
    given = shown.inputs
    fields, curve = shown.xy("SAR")
    assert curve == approx(given.conductivity * fields**2 / given.density)
    assert shown.point("Your tissue") == approx((shown.answer("Field"), shown.answer("SAR")))
    assert shown.height("SAR", shown.answer("Field")) == approx(shown.answer("SAR"))
    limits = np.array([0.08, 2] if given.frequency == 900e6 else []) * (4 if given.pulsed else 1)
    assert [rule.y for rule in shown.marks("Whole-body") + shown.marks("Head")] == approx(limits, rel=1e-4)


@checks("k61-several-sources", {"readings": "600 kHz; 50 V/m\n900 kHz; 60 V/m"})
def several_sources(shown):
    if "kHz" in shown.inputs.readings:
        shares, total = np.array([50, 60]) / 87, shown.answer("Exposure ratio") ** 0.5
    else:
        shares = ([9, 18, 22, 15] / public_field(np.array([98e6, 940e6, 1840e6, 3.6e9]))) ** 2
        total = shown.answer("Exposure ratio")
    assert shown.mark("Each source").values == approx(100 * shares)
    assert (*shown.mark("Together").values, 100 * total) == approx((100 * shares.sum(),) * 2)
    assert shown.mark("Limit").x == 100


@checks("k61-space-average", {"frequency": 100e6, "reflection": 1, "width": 3, "depth": 2})
def space_average(shown):
    given = shown.inputs

    def field(metres):
        phase = 4 * np.pi * metres * given.frequency / C
        return given.field * np.sqrt(1 + given.reflection**2 - 2 * given.reflection * np.cos(phase))

    metres, fields = shown.xy("Field")
    assert fields == approx(field(metres))
    assert shown.point("Probe") == approx((given.distance, field(given.distance)))
    assert shown.answer("The probe reads") == approx(field(given.distance))
    assert (*shown.xy("Average")[1], shown.answer("Average")) == approx((np.mean(fields**2) ** 0.5,) * 3)
    assert shown.xy("Area", 1)[1].tolist() == [0, 0, given.depth, given.depth, 0]
    middles = {(x + 0.5, y + 0.5) for x in range(int(given.width)) for y in range(int(given.depth))}
    assert set(zip(*shown.xy("Grid points", 1), strict=True)) == middles


@checks("k61-time-average", {"on": 30, "off": 90, "field": 100})
def time_average(shown):
    given = shown.inputs
    minutes = (np.arange(720) + 0.5) / 60
    drawn = shown.height("Field", minutes)
    assert drawn == approx(given.field * (60 * minutes % (given.on + given.off) < given.on))
    average = np.mean(drawn[:360] ** 2) ** 0.5
    assert (*shown.xy("Average")[1], shown.answer("Averaged field")) == approx((average,) * 3)
    assert shown.mark("Limit").y == 41.25


@checks("k61-two-rays", {"distance": 8, "mast": 3, "reflection": 1})
def two_rays(shown):
    given = shown.inputs
    metres, both = shown.xy("Both rays")

    def amplitude(drop):
        off_beam = np.arctan2(drop, metres) - np.radians(given.tilt)
        x = 1.392 * np.sin(off_beam) / np.sin(np.radians(given.beamwidth) / 2)
        lobe = np.where(abs(x) < np.pi, np.sin(x) / x, 0)
        return np.maximum(lobe, 10 ** (given.lobes / 20)) / np.hypot(metres, drop)

    direct, reflected = amplitude(given.mast - given.height), amplitude(given.mast + given.height)
    per_cent = 100 * given.eirp / (4 * np.pi) / 4.5
    assert both == approx(per_cent * (direct + given.reflection * reflected) ** 2)
    assert shown.xy("Direct ray")[1] == approx(per_cent * direct**2)
    assert shown.point("You") == approx((given.distance, shown.answer("Share of the public limit")))
    assert shown.height("Both rays", given.distance) == approx(shown.answer("Share of the public limit"))
    assert (shown.answer("Highest share"), shown.mark("Public limit").y) == approx((both.max(), 100))


@checks("k61-uncertainty", {"budget": "Probe; 6; normal\nSite; 4; standard"})
def uncertainty(shown):
    given = shown.inputs
    terms = [3, 4] if "Site" in given.budget else [0.5, 1.5 / 3**0.5, 1 / 3**0.5, 0.5 / 3**0.5, 0.8]
    assert shown.mark("Causes of error", 1).values == approx(terms)
    expanded = 2 * np.linalg.norm(terms)
    assert (*shown.point("Your reading"), shown.answer("Expanded")) == approx(
        (expanded, given.field, expanded)
    )
    u_db, highest = shown.xy("Highest reading that passes")
    assert decibels(given.limit / highest) == approx(np.maximum(u_db - 4, 0) / 2)
    assert shown.height("Highest reading that passes", expanded) == approx(
        shown.answer("Highest reading"), rel=1e-4
    )
    assert shown.mark("4 dB").x == 4

"""Published safety distances and time averages, which test the limits and K.52's estimates together."""

import math
from collections.abc import Iterator

from handbook_core import k61
from handbook_core.basics import convert
from handbook_core.companions import exposure, k52
from handbook_core.validation import Reference

TITLE = "Exposure limits: published distances, averages and exemptions"

SUPPLEMENT_B = "FCC OET Bulletin 65, Supplement B"
STATION = "W3ZR's published station evaluation"
# Watts and tier, then feet with the fraction dropped.
MOONBOUNCE_FT = {
    (150, "occupational"): 90,
    (500, "occupational"): 166,
    (1500, "occupational"): 287,
    (1500, "public"): 642,
}
DIPOLE_FT = {"occupational": 2.97, "public": 6.58}
# The case, its watts while on the air, its seconds on and off, then the 6- and 30-minute averages.
AVERAGES_W = (
    ("1500 W SSB, 2 min on and 2 off", 1500 * 0.2, 120, 120, 200, None),
    ("1500 W SSB, 7 min on and 7 off", 1500 * 0.2, 420, 420, 300, None),
    ("500 W CW, 15 s in every 2 min", 500 * 0.4, 15, 105, 25, 25),
    ("250 W FM, 5 min on and 5 off", 250, 300, 300, 208.3, 125),
)


def references() -> Iterator[Reference]:
    yield from _distances()
    yield from _averages()
    yield from _plane_waves()
    yield from _exemptions()
    yield from _safety_code_6()


def _feet(power_w: float, gain_dbi: float, frequency_hz: float, tier: str) -> float:
    limit = exposure.limit_set(f"fcc-{tier}").level("S", frequency_hz)
    distance_m = k52.compliance_distance(
        power_w * 10 ** (gain_dbi / 10), limit, k52.TYPICAL_GROUND_REFLECTION
    )
    return convert(distance_m, "m", "ft")


def _distances() -> Iterator[Reference]:
    for (power_w, tier), printed in MOONBOUNCE_FT.items():
        what = f"Compliance distance for {power_w} W into 24 dBi at 144 MHz, {tier}"
        yield Reference(what, printed, _feet(power_w, 24, 144e6, tier), 1, "ft", SUPPLEMENT_B)
    for tier, printed_ft in DIPOLE_FT.items():
        what = f"Compliance distance for 1500 W into 2.2 dBi at 3.75 MHz, {tier}"
        source = f"{STATION}, whose value is 0.05 ft more than its formula gives"
        yield Reference(what, printed_ft, _feet(1500, 2.2, 3.75e6, tier), 0.06, "ft", source)
    density = k52.power_density(1500 * 10**0.22, convert(100, "ft", "m"), k52.TYPICAL_GROUND_REFLECTION)
    what = "Power density 100 ft from that antenna"
    yield Reference(what, 0.0546, convert(density, "W/m²", "mW/cm²"), 5e-5, "mW/cm²", STATION)
    cylinder_m = k52.cylindrical_compliance_distance(10, 10, length_m=1, beamwidth_deg=60, peak=True)
    source = "Ericsson manual 124 46-EN/LZT 720 0399"
    what = "Distance to 10 W/m², for 10 W into a panel 1 m long with a 60° beam"
    yield Reference(what, 1.9, cylinder_m, 0.05, "m", source)


def _averages() -> Iterator[Reference]:
    for case, power_w, on_s, off_s, *printed_w in AVERAGES_W:
        for tier, printed in zip(("occupational", "public"), printed_w, strict=True):
            window_s = exposure.limit_set(f"fcc-{tier}").averaging_time(14e6)
            # The supplement's two SSB cases give 200 W and 159 W for 30 minutes; a sliding window does not.
            source = SUPPLEMENT_B if printed else "By hand, 300 W × 16/30"
            computed = power_w * k61.worst_duty(on_s, off_s, window_s)
            yield Reference(
                f"{case}, averaged over {window_s / 60:g} min", printed or 160, computed, 0.05, "W", source
            )


def _plane_waves() -> Iterator[Reference]:
    """At 100 MHz every whole table has all three columns, each rounded by its authors."""
    for limits in map(exposure.limit_set, exposure.limit_set_names(partial=True)):
        if limits.is_partial:
            continue
        printed = {"public": 2, "occupational": 10}[limits.tier]
        for formula, density in (
            ("E²/Z₀", k61.power_density_from_electric(limits.level("E", 100e6))),
            ("Z₀H²", k61.power_density_from_magnetic(limits.level("H", 100e6))),
        ):
            what = f"{formula} at 100 MHz, {limits.title}"
            yield Reference(what, printed, density, 0.05 * printed, "W/m²", "The table's own S column")


def _exemptions() -> Iterator[Reference]:
    program = "The program fcc-rf-formulas"
    route_b_mw = 1000 * exposure.fcc_power_threshold(450e6, 0.01)
    what = "The FCC's exemption threshold, route B, at 450 MHz and 1 cm"
    yield Reference(what, 44.37, route_b_mw, 0.005, "mW", program)
    route_c_w = exposure.fcc_erp_threshold(444e6, 1)
    yield Reference("The threshold of route C at 444 MHz and 1 m", 5.683, route_c_w, 0.0005, "W", program)
    for mhz, printed in ((1, 1920), (10, 34.5), (100, 3.83), (1000, 12.8), (10_000, 19.2)):
        per_m2 = exposure.fcc_erp_threshold(mhz * 1e6, 100) / 100**2
        what = f"The threshold of route C at {mhz} MHz, divided by the distance squared"
        yield Reference(what, printed, per_m2, 1e-9, "W/m²", "47 CFR 1.1307, Table 1")
    start_m = exposure.fcc_least_distance(239e6)
    what = "The shortest distance for route C at 239 MHz"
    yield Reference(what, 0.2, start_m, 0.0005, "m", "FCC 19-126, footnote 143")
    needed_m = math.sqrt(2 / 1.64 / exposure.fcc_erp_threshold(146e6, 1))
    what = "The distance that route C needs for K.52's 2 W e.i.r.p. at 146 MHz"
    yield Reference(what, 0.56, needed_m, 0.005, "m", "By hand, √(2 / 1.64 / 3.83)")


def _safety_code_6() -> Iterator[Reference]:
    public = exposure.limit_set("safety-code-6-public")
    # RSS-102 cuts its figures short, so each holds to one unit of its last digit.
    for mhz, printed_w, unit_w in (
        (15, 1, 0.1),
        (25, 4.49 / 25**0.5, 0.01 / 25**0.5),
        (146, 0.6, 0.1),
        (2450, 0.0131 * 2450**0.6834, 0.0001 * 2450**0.6834),
        (28_000, 5, 0.1),
    ):
        eirp_w = 4 * math.pi * 0.2**2 * public.level("S", mhz * 1e6)
        what = f"The e.i.r.p. that meets Safety Code 6 at 20 cm, {mhz} MHz"
        yield Reference(what, printed_w, eirp_w, unit_w, "W", "RSS-102's exemption (from a secondary copy)")
    for mhz, printed in ((30, 58.07 / 30**0.25), (146, 22.06), (900, 3.142 * 900**0.3417)):
        what = f"E of a plane wave at Safety Code 6's limit, {mhz} MHz"
        source = "Safety Code 6, Table 5 (from a secondary copy)"
        yield Reference(what, printed, public.level("E", mhz * 1e6), 0.01, "V/m", source)

"""Published FCC distances and hand calculations, each put through a whole site."""

import math
from collections.abc import Iterator

from handbook_core.assess import assess_site, exposure_ratio, fcc_duties
from handbook_core.basics.site import Antenna, Point, Site
from handbook_core.validation import Reference

TITLE = "Exposure around a site"

_FOOT_M = 0.3048
_SUPPLEMENT_B = "FCC OET Bulletin 65, Supplement B (from a secondary copy)"
_EVALUATION = "A published amateur station evaluation, W3ZR"


def _station(frequency_hz: float, power_w: float, gain_dbi: float) -> Site:
    antenna = Antenna("Station", frequency_hz, power_w, gain_dbi, 1, (0, 0, 0))
    return Site("Station", (antenna,), (Point("100 ft", (100 * _FOOT_M, 0, 0)),), "fcc-public", 0.6)


def references() -> Iterator[Reference]:
    for power_w, tier, printed_ft in (
        (150, "occupational", 90),
        (500, "occupational", 166),
        (1500, "occupational", 287),
        (1500, "public", 642),
    ):
        distances = getattr(assess_site(_station(144e6, power_w, 24)).antennas[0], tier)
        # The table drops the fraction of a foot.
        what = f"Compliance distance of eight Yagis at 144 MHz, {power_w} W, {tier}"
        yield Reference(what, printed_ft, distances.main_beam_m / _FOOT_M, 1, "ft", _SUPPLEMENT_B)

    dipole = assess_site(_station(3.75e6, 1500, 2.2))
    density = dipole.points[0].contributions[0].power_density_w_per_m2 / 10
    what = "Power density 100 ft from 1500 W at 3.75 MHz"
    yield Reference(what, 0.0546, density, 0.00005, "mW/cm²", _EVALUATION)
    for tier, printed in (("occupational", 2.97), ("public", 6.58)):
        # The published distances use the far-field formula in a reactive near field, which a site does not.
        feet = math.sqrt(exposure_ratio(dipole.site, [_FOOT_M, 0, 0], f"fcc-{tier}"))
        what = f"Its {tier} distance. We subtract 0.05 ft, by which the printed value exceeds the formula"
        yield Reference(what, round(printed - 0.05, 2), feet, 0.01, "ft", _EVALUATION)

    bands = tuple(Antenna("Mast", frequency_hz, 100, 10, 0.5, (0, 0, 10)) for frequency_hz in (900e6, 1800e6))
    for what, antennas, reflection, expected, working in (
        (
            "Exposure ratio 10 m from 1 kW e.i.r.p. at 900 MHz",
            bands[:1],
            0,
            0.1768,
            "1000 / (4π × 100) / 4.5",
        ),
        ("The same over ground", bands[:1], 0.6, 0.4527, "2.56 × 0.1768"),
        ("With 1 kW at 1800 MHz too, in free space", bands, 0, 0.2653, "0.7958 × (1/4.5 + 1/9)"),
    ):
        ratio = float(exposure_ratio(Site("Mast", antennas, ground_reflection=reflection), [6, 0, 2]))
        yield Reference(what, expected, ratio, 0.0001, "", f"By hand, {working}")

    # 20 kW e.i.r.p. at 2 GHz gives 1592/R² W/m², against 10 for the public and 50 for workers.
    antenna = Antenna("Mast", 2e9, 2000, 10, 0.1, (0, 0, 0))
    cases = ((13, 1, "9.42"), (12, 2, "11.1"), (5.5, 3, "52.6"), (1.7, 4, "551"))
    points = tuple(Point(f"{metres} m", (metres, 0, 0)) for metres, _, _ in cases)
    duties = fcc_duties(assess_site(Site("Mast", (antenna,), points, "fcc-public", 0)))
    for (metres, category, density_text), point in zip(cases, duties, strict=True):
        what = f"The FCC's sign category, at {metres} m from 20 kW e.i.r.p. at 2 GHz"
        yield Reference(what, category, int(point.category or 0), 0, "", f"By hand, {density_text} W/m²")
    what = "That antenna's exposure ratio at 12 m, for the 5 % rule"
    yield Reference(what, 1.105, duties[1].shares[0].exposure_ratio, 0.0005, "", "By hand, 1592 / 12² / 10")

"""Every cell and edge of the exposure tables, against a second transcription in the documents' own units."""

from itertools import pairwise
from math import sqrt

import numpy as np
import pytest

from handbook_core import HandbookError
from handbook_core.basics import Coverage, Sourcing
from handbook_core.companions import k52, tissue
from handbook_core.companions.exposure import limit_set, limit_set_names, sar_limits_table

Z0 = 120 * np.pi
MW_PER_CM2 = 10

# From and to in MHz, then (E, H, S) as a function of f in MHz.
PRINTED = {
    "icnirp-1998-public": [
        (0.003, 0.15, lambda f: (87, 5, None)),
        (0.15, 1, lambda f: (87, 0.73 / f, None)),
        (1, 10, lambda f: (87 / sqrt(f), 0.73 / f, None)),
        (10, 400, lambda f: (28, 0.073, 2)),
        (400, 2000, lambda f: (1.375 * sqrt(f), 0.0037 * sqrt(f), f / 200)),
        (2000, 300_000, lambda f: (61, 0.16, 10)),
    ],
    "icnirp-1998-occupational": [
        (0.003, 0.065, lambda f: (610, 24.4, None)),
        (0.065, 1, lambda f: (610, 1.6 / f, None)),
        (1, 10, lambda f: (610 / f, 1.6 / f, None)),
        (10, 400, lambda f: (61, 0.16, 10)),
        (400, 2000, lambda f: (3 * sqrt(f), 0.008 * sqrt(f), f / 40)),
        (2000, 300_000, lambda f: (137, 0.36, 50)),
    ],
    "icnirp-2020-public": [
        (0.1, 30, lambda f: (300 / f**0.7, 2.2 / f, None)),
        (30, 400, lambda f: (27.7, 0.073, 2)),
        (400, 2000, lambda f: (1.375 * sqrt(f), 0.0037 * sqrt(f), f / 200)),
        (2000, 300_000, lambda f: (None, None, 10)),
    ],
    "icnirp-2020-occupational": [
        (0.1, 30, lambda f: (660 / f**0.7, 4.9 / f, None)),
        (30, 400, lambda f: (61, 0.16, 10)),
        (400, 2000, lambda f: (3 * sqrt(f), 0.008 * sqrt(f), f / 40)),
        (2000, 300_000, lambda f: (None, None, 50)),
    ],
    "icnirp-2020-public, local": [
        (0.1, 30, lambda f: (671 / f**0.7, 4.9 / f, None)),
        (30, 400, lambda f: (62, 0.163, 10)),
        (400, 2000, lambda f: (4.72 * f**0.43, 0.0123 * f**0.43, 0.058 * f**0.86)),
        (2000, 6000, lambda f: (None, None, 40)),
        (6000, 300_000, lambda f: (None, None, 55 / (f / 1000) ** 0.177 if f < 300_000 else 20)),
    ],
    "icnirp-2020-occupational, local": [
        (0.1, 30, lambda f: (1504 / f**0.7, 10.8 / f, None)),
        (30, 400, lambda f: (139, 0.36, 50)),
        (400, 2000, lambda f: (10.58 * f**0.43, 0.0274 * f**0.43, 0.29 * f**0.86)),
        (2000, 6000, lambda f: (None, None, 200)),
        (6000, 300_000, lambda f: (None, None, 275 / (f / 1000) ** 0.177 if f < 300_000 else 100)),
    ],
    "fcc-public": [
        (0.3, 1.34, lambda f: (614, 1.63, 100 * MW_PER_CM2)),
        (1.34, 30, lambda f: (824 / f, 2.19 / f, 180 / f**2 * MW_PER_CM2)),
        (30, 300, lambda f: (27.5, 0.073, 0.2 * MW_PER_CM2)),
        (300, 1500, lambda f: (None, None, f / 1500 * MW_PER_CM2)),
        (1500, 100_000, lambda f: (None, None, 1 * MW_PER_CM2)),
    ],
    "fcc-occupational": [
        (0.3, 3, lambda f: (614, 1.63, 100 * MW_PER_CM2)),
        (3, 30, lambda f: (1842 / f, 4.89 / f, 900 / f**2 * MW_PER_CM2)),
        (30, 300, lambda f: (61.4, 0.163, 1 * MW_PER_CM2)),
        (300, 1500, lambda f: (None, None, f / 300 * MW_PER_CM2)),
        (1500, 100_000, lambda f: (None, None, 5 * MW_PER_CM2)),
    ],
}
every_table = pytest.mark.parametrize("name", PRINTED)
# Safety Code 6 is known only in part, and has tests of its own.
WHOLE_SETS = [name for name in PRINTED if "local" not in name]
every_set = pytest.mark.parametrize("name", WHOLE_SETS)


def named(name):
    limits = limit_set(name.removesuffix(", local"))
    return limits.local if name.endswith("local") else limits


def hz(mhz):
    return float(round(mhz * 1e6))


def cells(name, frequency_hz):
    return tuple(line.at(frequency_hz).level for line in named(name).reference)


def same(printed):
    return tuple(None if cell is None else pytest.approx(cell, rel=1e-12) for cell in printed)


def test_the_names():
    assert limit_set_names() == list(WHOLE_SETS)
    assert limit_set_names(partial=True) == [
        *WHOLE_SETS,
        "safety-code-6-public",
        "safety-code-6-occupational",
    ]
    assert [limit_set(name).tier for name in limit_set_names(partial=True)] == ["public", "occupational"] * 4
    assert limit_set("icnirp-2020-occupational", tier="public").name == "icnirp-2020-public"


@every_table
def test_each_row_holds_from_just_inside_one_edge_to_just_inside_the_other(name):
    for start, stop, row in PRINTED[name]:
        for frequency_hz in (hz(start) + 1, hz(sqrt(start * stop)), hz(stop) - 1):
            assert cells(name, frequency_hz) == same(row(frequency_hz / 1e6))


@every_table
def test_on_an_edge_icnirp_2020_takes_the_lower_row_and_the_others_the_stricter(name):
    rows = PRINTED[name]
    for (_, edge, below), (_, _, above) in pairwise(rows):
        pairs = zip(below(edge), above(edge), strict=True)
        stricter = tuple(min(filter(None, pair), default=None) for pair in pairs)
        assert cells(name, hz(edge)) == same(below(edge) if "2020" in name else stricter)


@every_table
def test_a_table_holds_its_ends_and_is_silent_beyond_them(name):
    (start, _, first), (_, stop, last) = PRINTED[name][0], PRINTED[name][-1]
    assert cells(name, hz(start)) == same(first(start))
    assert cells(name, hz(stop)) == same(last(stop))
    for outside_hz in (hz(start) - 1, hz(stop) + 1):
        assert {line.at(outside_hz).coverage for line in named(name).reference} == {Coverage.NOT_COVERED}
        with pytest.raises(HandbookError, match="covers only"):
            named(name).level("E", outside_hz)


@every_table
def test_e_h_and_s_describe_one_plane_wave(name):
    """The printed cells are rounded to two or three figures, which is worth up to 0.25 dB."""
    electric, magnetic, density = named(name).reference
    frequencies = np.geomspace(*named(name).span_hz, 400).clip(*named(name).span_hz)
    e, h, s = (line.levels(frequencies) for line in (electric, magnetic, density))
    for excess in (e**2 / Z0 / s, Z0 * h**2 / s):
        assert excess.count() > 30
        assert np.abs(10 * np.log10(excess.compressed())).max() < 0.25


@every_table
def test_no_row_jumps_away_from_its_neighbour(name):
    for _, edge, _ in PRINTED[name][:-1]:
        for quantity in "EHS":
            below, above = (named(name).level(quantity, hz(edge) + step) for step in (-1, 1))
            assert below == pytest.approx(above, rel=0.05), (edge, quantity)


@pytest.mark.parametrize("document", ["icnirp-1998", "icnirp-2020", "fcc"])
def test_workers_may_have_five_times_the_power_density(document):
    frequencies = np.geomspace(31e6, 99e9, 60)
    public, workers = (limit_set(f"{document}-{tier}") for tier in ("public", "occupational"))
    assert workers.level("S", frequencies) == pytest.approx(5 * public.level("S", frequencies))


@every_set
def test_level_is_the_printed_cell_above_10_mhz(name):
    for start, stop, row in PRINTED[name]:
        middle = sqrt(start * stop)
        for quantity, printed in zip("EHS", row(middle), strict=True):
            if printed and (middle > 10 or "2020" not in name):
                assert limit_set(name).level(quantity, middle * 1e6) == pytest.approx(printed)


def test_a_sloping_limit_is_exact_so_that_a_value_on_it_passes():
    mhz = np.arange(401.0, 1500)
    for name, divisor in {"icnirp-1998-public": 200, "fcc-public": 150, "fcc-occupational": 30}.items():
        assert (limit_set(name).level("S", mhz * 1e6) == mhz / divisor).all()


@pytest.mark.parametrize(("tier", "electric", "magnetic"), [("public", 83, 21), ("occupational", 170, 80)])
def test_icnirp_2020_stimulation_runs_from_100_khz_to_10_mhz(tier, electric, magnetic):
    limits = limit_set(f"icnirp-2020-{tier}")
    for line, printed in zip(limits.stimulation, (electric, magnetic), strict=False):
        levels = [line.at(frequency_hz).level for frequency_hz in (100e3 - 1, 100e3, 10e6, 10e6 + 1)]
        assert levels == [None, printed, printed, None]
    assert limits.level("E", 1e6) == limits.local.level("E", 1e6) == electric


def test_icnirp_2020_heating_takes_over_from_stimulation_at_6_3_mhz():
    limits = limit_set("icnirp-2020-public")
    assert limits.level("E", 6.2e6) == 83
    assert limits.level("E", 6.4e6) == pytest.approx(300 / 6.4**0.7)


def test_a_missing_column_is_the_plane_wave_of_the_strictest_other():
    assert limit_set("fcc-public").level("E", 3e9) == pytest.approx(sqrt(10 * Z0))
    assert limit_set("fcc-public").level("H", 3e9) == pytest.approx(sqrt(10 / Z0))
    assert limit_set("icnirp-1998-public").level("S", 1e6) == pytest.approx(87**2 / Z0)
    assert limit_set("icnirp-1998-occupational").level("S", 5e6) == pytest.approx(Z0 * (1.6 / 5) ** 2)


@every_set
def test_the_strictest_level_in_a_band_matches_a_fine_search(name):
    limits = limit_set(name)
    for start_hz, stop_hz in [(300e3, 5e6), (1e6, 40e6), (100e6, 3e9), (700e6, 2.6e9), (2e9, 40e9)]:
        grid = np.geomspace(start_hz, stop_hz, 4000).clip(start_hz, stop_hz)
        for quantity in "EHS":
            found, searched = (
                limits.strictest(quantity, start_hz, stop_hz),
                limits.level(quantity, grid).min(),
            )
            assert searched * 0.998 <= found.level <= searched * (1 + 1e-11)
            assert start_hz <= found.frequency_hz <= stop_hz


@pytest.mark.parametrize(
    ("name", "frequency_hz", "minutes"),
    [
        ("icnirp-1998-public", 100e3 - 1, 0),
        ("icnirp-1998-public", 100e3, 6),
        ("icnirp-1998-occupational", 10e9, 6),
        ("icnirp-1998-public", 10e9 + 1, 6.0605),
        ("icnirp-1998-public", 100e9, 0.54014),
        ("icnirp-2020-public", 100e9, 30),
        ("icnirp-2020-occupational", 1e6, 30),
        ("icnirp-2020-public, local", 1e9, 6),
        ("fcc-public", 1e9, 30),
        ("fcc-occupational", 1e9, 6),
    ],
)
def test_averaging_times(name, frequency_hz, minutes):
    assert named(name).averaging_time(frequency_hz) == pytest.approx(60 * minutes, rel=1e-4)


def test_sar_limits():
    icnirp = [[0.08, "2 in 10 g", "4 in 10 g"], [0.4, "10 in 10 g", "20 in 10 g"]]
    fcc = [[0.08, "1.6 in 1 g", "4 in 10 g"], [0.4, "8 in 1 g", "20 in 10 g"]]
    assert [row[1:] for row in sar_limits_table().rows] == icnirp + icnirp + fcc + [["not covered"] * 3] * 2


def test_a_table_prints_its_formulas_and_its_gaps():
    rows = limit_set("icnirp-1998-public").table().rows
    assert rows[2] == ["1 MHz to 10 MHz", "87/√f", "0.73/f", None]
    assert rows[4] == ["400 MHz to 2 GHz", "1.375·√f", "0.0037·√f", "f/200"]
    assert named("icnirp-2020-public, local").table().rows[-1][3] == "55/(f/1000)^0.177; 20 at 300 GHz"


@every_set
def test_no_set_claims_to_have_been_read_in_the_original(name):
    limits = limit_set(name)
    assert {source.sourcing for source in (*limits.sources, limits.sar.source)} == {Sourcing.SECONDARY}
    assert limits.sum_source.sourcing is (Sourcing.SECONDARY if "fcc" in name else Sourcing.UNCHECKED)


def test_only_the_flags_that_a_source_settles_are_lifted():
    def of_constants(name):
        return {segment.source.sourcing for segment in limit_set(name).stimulation.electric.segments}

    assert of_constants("icnirp-1998-public") == of_constants("icnirp-2020-public") == {Sourcing.SECONDARY}
    assert of_constants("icnirp-1998-occupational") == {Sourcing.UNCHECKED}
    assert str(limit_set("fcc-public").sum_source).startswith("47 CFR, § 1.1307(b)")
    assert tissue.DENSITIES.sourcing is Sourcing.SECONDARY
    assert [tissue.density(name) for name in tissue.tissue_names()] == [1090, 1109, 911, 911]
    kept = {
        k52.TWO_RAYS.sourcing,
        k52.CYLINDER.sourcing,
        *(tissue.HEAD_LIQUIDS[hz][2] for hz in (1.8e9, 2.45e9)),
    }
    assert kept == {Sourcing.UNCHECKED}


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: limit_set("icnirp"), "limits"),
        (lambda: limit_set("icnirp-2020-public, local"), "limits"),
        (lambda: limit_set("fcc-public", "children"), "tier"),
        (lambda: limit_set("fcc-public").level("B", 1e9), "quantity"),
        (lambda: limit_set("fcc-public").level("E", [1e9, np.nan]), "frequency_hz"),
        (lambda: limit_set("fcc-public").averaging_time(1e3), "frequency_hz"),
        (lambda: limit_set("fcc-public").strictest("E", 2e9, 1e9), "stop_hz"),
        (lambda: limit_set("fcc-public").strictest("E", 1e5, 1e9), "start_hz"),
    ],
)
def test_bad_input_names_its_argument(call, argument):
    with pytest.raises(HandbookError) as caught:
        call()
    assert caught.value.argument == argument

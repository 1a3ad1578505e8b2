"""Clause 6 and Annex 3: every cell of Tables 8 and 9, and RA.769's method."""

import math

import pytest

from handbook_core import HandbookError, sm329
from handbook_core.calculators import get_calculator
from handbook_core.companions import ra769

# The band; continuum pfd and MHz; spectral-line pfd and kHz.
TABLE_8_MHZ = """13.36 13.41 -201 0.05 . . | 25.55 25.67 -199 0.120 . . | 73.0 74.6 -196 1.6 . .
    | 150.05 153.0 -194 2.95 . . | 322.0 328.6 -189 6.6 -204 10 | 406.1 410.0 -189 3.9 . .
    | 608 614 -185 6 . . | 1400 1427 -180 27 -196 20 | 1610.6 1613.8 . . -194 20 | 1660 1670 -181 10 -194 20
    | 2690 2700 -177 10 . . | 4990 5000 -171 10 . ."""
TABLE_8_GHZ = """10.6 10.7 -160 100 . . | 15.35 15.4 -156 50 . . | 22.21 22.5 . . -162 250
    | 23.6 24.0 -147 400 -161 250 | 31.3 31.8 -141 500 . . | 42.5 43.5 -137 1000 -153 500
    | 86 92 -125 6000 -144 1000 | 105 116 -121 11000 -141 1000 | 164 168 -120 4000 . .
    | 182 185 . . -136 1500 | 217 231 -114 14000 -133 2500 | 265 275 -113 10000 -131 2500"""
# The band in GHz; dBW; the second figure, where there is one; MHz.
TABLE_9 = """1.4 1.427 -171 . 27 | 2.69 2.7 -174 . 10 | 4.2 4.4 -161 . 100 | 6.5 6.7 -164 . 100
    | 10.6 10.7 -163 . 20 | 15.2 15.4 -166 . 50 | 18.6 18.8 -155 . 100 | 21.2 21.4 -163 . 100
    | 22.21 22.5 -160 . 100 | 23.6 24 -163 . 100 | 31.3 31.8 -163 . 100 | 36 37 -156 . 100
    | 50.2 50.4 -161 -166 100 | 52.6 59 -161 -166 100 | 60.3 61.3 -161 -166 100 | 86 92 -153 . 200
    | 100 102 -160 . 200 | 105 126 -160 . 200 | 150 151 -160 . 200 | 155.5 158.5 -160 . 200
    | 164 168 -160 . 200 | 175 192 -160 . 200 | 200 202 -160 . 200 | 217 231 -160 . 200
    | 235 238 -160 . 200 | 250 252 -160 . 200 | 275 277 -160 . 200 | 300 302 -160 . 200
    | 324 326 -160 . 200 | 345 347 -160 . 200 | 363 365 -160 . 200 | 379 381 -160 . 200"""


def rows(text, unit_hz):
    cells = [[None if cell == "." else float(cell) for cell in row.split()] for row in text.split("|")]
    return [(round(start * unit_hz), round(stop * unit_hz), *rest) for start, stop, *rest in cells]


ASTRONOMY, SENSORS = rows(TABLE_8_MHZ, 1e6) + rows(TABLE_8_GHZ, 1e9), rows(TABLE_9, 1e9)


def assert_band(line, start_hz, stop_hz, level, bandwidth_hz):
    frequencies_hz = (start_hz - 1, start_hz, start_hz + 1, stop_hz - 1, stop_hz, stop_hz + 1)
    assert [line.at(hertz).level for hertz in frequencies_hz] == [None, *[level] * 4, None]
    if level is not None:
        assert line.at(start_hz).segment.bandwidth_hz == pytest.approx(bandwidth_hz)


@pytest.mark.parametrize(("geostationary", "stricter_db"), [(False, 0), (True, 15)])
@pytest.mark.parametrize(
    ("observation", "column", "unit_hz"), [("continuum", 2, 1e6), ("spectral-line", 4, 1e3)]
)
def test_table_8(observation, column, unit_hz, geostationary, stricter_db):
    line = sm329.radio_astronomy_thresholds(observation, geostationary=geostationary)
    for row in ASTRONOMY:
        level, width = row[column : column + 2]
        assert_band(line, *row[:2], level and level - stricter_db, width and width * unit_hz)
    assert len(line.segments) == sum(row[column] is not None for row in ASTRONOMY)


@pytest.mark.parametrize("cross_track", [False, True])
def test_table_9(cross_track):
    line = sm329.passive_sensor_thresholds(cross_track=cross_track)
    for start_hz, stop_hz, level, second, width_mhz in SENSORS:
        assert_band(line, start_hz, stop_hz, second if cross_track and second else level, width_mhz * 1e6)
    assert [segment.start_hz for segment in line.segments if "under study" in segment.note] == [18.6e9]


def test_the_defaults_are_the_first_figures():
    assert str(sm329.radio_astronomy_thresholds().at(1413e6)) == "−180 dB(W/m²) in 27 MHz"
    assert str(sm329.passive_sensor_thresholds().at(55e9)) == "−161 dBW in 100 MHz"


def test_the_tables_print_every_cell():
    assert [tuple(row[1:]) for row in sm329.radio_astronomy_table().rows] == [row[2:] for row in ASTRONOMY]
    shown = [[*row[2:4], f"{row[4]:g} MHz"] for row in SENSORS]
    assert [row[1:] for row in sm329.passive_sensor_table().rows] == shown
    assert [row[0] for row in sm329.radio_astronomy_table().rows[11:13]] == ["4990–5000 MHz", "10.6–10.7 GHz"]


def test_passive_bands():
    assert [band[:2] for band in sm329.passive_bands()] == sorted(row[:2] for row in ASTRONOMY + SENSORS)
    assert [band[:2] for band in sm329.passive_bands("passive-sensor")] == [row[:2] for row in SENSORS]


# The second harmonic of a 2 MHz emission reaches 2 MHz either side of its centre, here towards 608-614 MHz.
@pytest.mark.parametrize(("centre_hz", "hits"), [(303e6 - 1, 0), (303e6, 1), (308e6, 1), (308e6 + 1, 0)])
def test_a_harmonic_counts_as_soon_as_it_touches_a_band(centre_hz, hits):
    found = sm329.harmonics_in_passive_bands(centre_hz, 2e6, highest_order=2)
    assert [hit[:2] for hit in found] == [(2, 2 * centre_hz)] * hits


def test_harmonics_run_from_the_second_to_the_tenth():
    assert [hit.order for hit in sm329.harmonics_in_passive_bands(61e6)] == [10]
    assert not sm329.harmonics_in_passive_bands(55.5e6)  # the eleventh is at 610.5 MHz
    assert not sm329.harmonics_in_passive_bands(611e6, highest_order=2)
    assert not sm329.harmonics_in_passive_bands(304e6 - 0.1, highest_order=2)


def test_protection_distance():
    assert sm329.protection_distance(4 * math.pi, -60) == pytest.approx(1000)
    assert sm329.protection_distance(4 * math.pi, -60, loss_db=20) == pytest.approx(100)


def test_a_sensor_with_one_square_metre():
    # At a wavelength of 1 m, a gain of 4π has an area of 1 m².
    assert sm329.sensor_flux_threshold(-160, 299_792_458, 10 * math.log10(4 * math.pi)) == pytest.approx(-160)


RA769_PFD = {
    "continuum": "201 199 196 194 189 189 185 180 181 177 171 160 156 146 147 141 137 129 124 119 117",
    "spectral-line": "204 196 194 194 183 169 162 161 153 152 148 144 139 137",
}


def harmful_pfd(telescope):
    return ra769.harmful_pfd(telescope.frequency_hz, telescope.system_temperature_k, telescope.bandwidth_hz)


@pytest.mark.parametrize("observation", RA769_PFD)
def test_the_method_gives_ra769s_own_levels(observation):
    computed = [harmful_pfd(telescope) for telescope in ra769.reference_telescopes(observation)]
    assert computed == pytest.approx([-int(level) for level in RA769_PFD[observation].split()], abs=1)


@pytest.mark.parametrize("observation", RA769_PFD)
def test_the_method_is_within_1_db_of_every_entry_of_table_8_up_to_43_ghz(observation):
    telescopes = ra769.reference_telescopes(observation)
    for segment in sm329.radio_astronomy_thresholds(observation).segments:
        if segment.start_hz <= 43e9:
            telescope = min(telescopes, key=lambda one: abs(one.frequency_hz - segment.start_hz))
            assert telescope.bandwidth_hz == segment.bandwidth_hz
            assert harmful_pfd(telescope) == pytest.approx(segment.level, abs=1)


def test_the_radiometer_by_hand():
    assert ra769.noise_fluctuation(100, 5e6) == pytest.approx(1e-3)
    assert ra769.harmful_power(100, 5e6) / 1.380649e-23 == pytest.approx(0.1 * 1e-3 * 5e6)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: sm329.passive_bands("radar"), "service"),
        (lambda: sm329.radio_astronomy_thresholds("vlbi"), "observation"),
        (lambda: ra769.reference_telescopes("vlbi"), "observation"),
        (lambda: sm329.harmonics_in_passive_bands(math.nan), "fundamental_hz"),
        (lambda: sm329.harmonics_in_passive_bands(1e6, 2.1e6), "bandwidth_hz"),
        (lambda: sm329.harmonics_in_passive_bands(1e6, highest_order=1), "highest_order"),
        (lambda: sm329.harmonics_in_passive_bands(1e6, highest_order=2.5), "highest_order"),
        (lambda: sm329.harmonics_in_passive_bands(1e6, highest_order=1001), "highest_order"),
    ],
)
def test_bad_input_names_its_argument(call, argument):
    with pytest.raises(HandbookError) as caught:
        call()
    assert caught.value.argument == argument


def test_noise_counts_across_the_whole_band():
    separation = get_calculator("sm329-passive-separation")
    # √(1 µW / (4π × 10⁻¹⁸)), and then 27 times the power.
    assert separation.run().answers[0].value == pytest.approx(282_095, rel=1e-5)
    assert separation.run(emission="noise").answers[0].value == pytest.approx(282_095 * 27**0.5, rel=1e-5)


def test_the_worst_listener_sets_the_separation():
    result = get_calculator("sm329-passive-harmonics").run(fundamental=706e6, order=2, eirp=-36)
    # −66 dBW against the spectral line's −196 dB(W/m²).
    assert [answer.value for answer in result.answers] == ["2", pytest.approx(892_062, rel=1e-5)]


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        # √(1 µW / (4π × 10^−19.6)) = 1780 km for a line, and 282.1 km × √27 = 1466 km for noise.
        ({}, ["spectral-line threshold", "1780 km"]),
        ({"victim": "spectral-line", "emission": "noise"}, ["continuum threshold", "1470 km"]),
        ({"victim": "spectral-line"}, []),
        ({"emission": "noise"}, []),
        ({"continuum": "2.69GHz"}, []),
    ],
)
def test_the_separation_warns_of_a_stricter_threshold_in_the_same_band(inputs, expected):
    warnings = get_calculator("sm329-passive-separation").run(**inputs).warnings
    assert len(warnings) == (2 if expected else 1)
    assert all(words in warnings[0] for words in expected)

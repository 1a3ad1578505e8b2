"""Today's rules: a figure of each, typed from its text or worked from it by hand."""

from collections.abc import Iterator

from handbook_core import rules, sm329
from handbook_core.validation import Reference

TITLE = "Today's rules: United States, ETSI, CISPR, 3GPP and SM.329-13"

_HANDHELD = {"power_w": 5, "carrier_hz": 146e6, "bandwidth_hz": 16e3}
_HF = {"power_w": 100, "carrier_hz": 14e6, "bandwidth_hz": 3e3}
_PMR = {"power_w": 10, "carrier_hz": 460e6}
_GMRS = {"power_w": 10, "carrier_hz": 462.6e6, "bandwidth_hz": 20e3}
_LINK = {"power_w": 100, "carrier_hz": 6e9, "bandwidth_hz": 10e6}
_FOB, _915 = {"carrier_hz": 433.92e6}, {"carrier_hz": 915e6}
_CELL = {"carrier_hz": 1842e6, "bandwidth_hz": 20e6}
# The rule, its inputs, a frequency in MHz, the limit there, and how that follows from the text.
CASES: tuple[tuple[str, dict[str, float], float, float, str], ...] = (
    ("fcc-97.307", _HANDHELD, 292, -16.02, "5 W: 25 µW"),
    ("fcc-97.307", _HANDHELD | {"power_w": 100}, 292, -10, "100 W: 60 dB down"),
    ("fcc-97.307", _HF, 28, 7, "100 W: 43 dB down"),
    ("fcc-97.307-before-2003", _HF, 28, 10, "100 W: 40 dB down"),
    ("fcc-90.210-b", _PMR, 460.03, 5, "10 W: 35 dB down"),
    ("fcc-90.210-c", _PMR, 460.01, 15.01, "10 W: 83 log 2 dB down"),
    ("fcc-90.210-d", _PMR, 460.0125, -29.94, "10 W: 7.27 × 9.62 dB down"),
    ("fcc-90.210-e", _PMR, 920, -25, "10 W: 65 dB down"),
    ("fcc-95.1779", _GMRS, 462.615, 15, "10 W: 25 dB down"),
    ("fcc-95.1779-unfiltered", _GMRS, 462.64, -20, "10 W: 50 + 10 log P"),
    ("fcc-95.1779-ssb", _GMRS, 462.625, 15, "10 W: 25 dB down"),
    ("fcc-73.317", {"power_w": 10e3, "carrier_hz": 98e6}, 196, -10, "10 kW: 80 dB down"),
    ("fcc-101.111", _LINK, 6007, -11, "100 W: 35 + 0.8 × 20 + 10 dB down"),
    ("fcc-101.111-analogue", _LINK, 6007, 25, "100 W: 25 dB down"),
    ("fcc-15.209", {}, 10, 29.54, "30 µV/m"),
    ("fcc-15.207", {}, 1, 56, "quasi-peak"),
    ("fcc-15.109-class-a", {}, 500, 46.44, "210 µV/m"),
    ("fcc-15.109-class-b", {}, 100, 43.52, "150 µV/m"),
    ("fcc-15.107-class-a", {}, 1, 73, "quasi-peak"),
    ("fcc-15.107-class-b", {}, 10, 60, "quasi-peak"),
    ("fcc-15.247", _915, 2745, 53.98, "restricted: 500 µV/m"),
    ("fcc-15.247", _915, 1830, -20, "20 dB down"),
    ("fcc-15.247-averaged", _915, 1830, -30, "30 dB down"),
    ("fcc-15.249", _915, 915, 93.98, "50 mV/m"),
    ("fcc-15.231", _FOB, 433.92, 80.83, "10 997 µV/m"),
    ("fcc-15.231-quasi-peak", _FOB, 867.84, 60.83, "1100 µV/m"),
    ("fcc-15.231-e", _FOB, 433.92, 72.87, "4399 µV/m"),
    ("fcc-15.231-e-quasi-peak", _FOB, 867.84, 52.87, "440 µV/m"),
    ("en-300-220", {"carrier_hz": 868.3e6, "bandwidth_hz": 25e3}, 800, -36, "above 790 MHz"),
    ("en-300-220-idle", {}, 800, -57, "under 1 GHz"),
    ("en-300-328", {"carrier_hz": 2437e6, "bandwidth_hz": 20e6}, 750, -36, "above 694 MHz"),
    ("en-300-328-idle", {}, 2000, -47, "above 1 GHz"),
    ("cispr-32-class-a", {}, 500, 47, "at 10 m"),
    ("cispr-32-class-b", {}, 2000, 50, "average, at 3 m"),
    ("cispr-32-class-a-mains", {}, 0.3, 79, "quasi-peak"),
    ("cispr-32-class-b-mains", {}, 1, 56, "quasi-peak"),
    ("sm329-13-category-z-class-a", {}, 2000, 80, "peak, at 3 m"),
    ("sm329-13-category-z-class-b", {}, 2000, 74, "peak, at 3 m"),
    ("3gpp-base-station-a", _CELL, 3684, -13, "in 1 MHz"),
    ("3gpp-base-station-b", _CELL, 3684, -30, "in 1 MHz"),
    ("3gpp-base-station-a-nr", _CELL, 500, -13, "in 100 kHz"),
    ("3gpp-base-station-b-nr", _CELL, 500, -36, "in 100 kHz"),
)


def references() -> Iterator[Reference]:
    for name, given, megahertz, expected, how in CASES:
        limit = rules.requirement(name, **given).at(round(megahertz * 1e6))
        assert limit.level is not None and limit.segment is not None
        what = f"{name} at {megahertz:.9g} MHz, {how}"
        yield Reference(what, expected, limit.level, 0.005, limit.segment.unit, str(limit.segment.source))
    source = "ITU-R SM.329-13 and SM.1539, from second-hand sources"
    top_hz = sm329.measurement_range(433.92e6, edition="SM.329-13")[1]
    yield Reference("SM.329-13: top of the range for 433.92 MHz", 3e9, top_hz, 0, "Hz", source)
    station = sm329.Transmitter("A", "fixed", 100, 10e6, 3e3, edition="SM.329-13")
    offset_hz = station.spurious_offset_hz or 0
    yield Reference("SM.329-13: boundary of a 100 W HF fixed station", 200e3, offset_hz, 0, "Hz", source)

"""Figures printed in SM.1879-1, Annex 2, that follow from its other figures."""

import math
from collections.abc import Iterator

from handbook_core import sm1879
from handbook_core.sm1879.national.united_states import EXCLUDED_BANDS_HZ
from handbook_core.validation import Reference

TITLE = "SM.1879: national rules"

_FIELD = "dB(µV/m)"


def references() -> Iterator[Reference]:
    yield from _united_states()
    for frequency_hz, printed in ((100e6, 20), (2e9, 33)):
        field_db = sm1879.ecc_field_limit(frequency_hz)
        what = f"e.r.p. of the ECC's {field_db:g} {_FIELD} at 3 m"
        yield Reference(what, printed, sm1879.equivalent_erp(field_db), 0.5, "dBpW", "SM.1879, Appendix 2")
    computed = sm1879.ecc_field_limit(30e6)
    yield Reference("The ECC's formula at 30 MHz", 27, computed, 0.005, _FIELD, "SM.1879, Appendix 2")
    yield from _japan()
    source = "SM.1879, Table 8"
    computed = _level("korea-class-b-indoor", 450e3)
    yield Reference("Korea's formula at 450 kHz", 54, computed, 0.5, _FIELD, source)
    computed = sm1879.field_at_distance(0.0, 10, 3, 20)
    yield Reference("Korea's correction from 10 m to 3 m", 10.5, computed, 0.05, "dB", f"{source}, note 1")


def _united_states() -> Iterator[Reference]:
    width_hz = sum(stop - start for start, stop in EXCLUDED_BANDS_HZ)
    source = "SM.1879, Appendix 1, § 4.1"
    yield Reference("Width of the US excluded bands", 1731, width_hz / 1e3, 0, "kHz", source)
    yield Reference("Their share of 1.7 to 80 MHz", 2, 100 * width_hz / (80e6 - 1.7e6), 0.5, "%", source)
    class_a_db = sm1879.field_at_distance(_level("us-mv-underground", 50e6), 10, 3, 20)
    computed = class_a_db - _level("us-in-house", 50e6)
    yield Reference("US Class A relative to Class B", 10, computed, 0.5, "dB", "SM.1879, Appendix 1, § 3")
    for frequency_hz, microvolts in ((10e6, 2), (50e6, 20)):
        slope = sm1879.extrapolation_slope(frequency_hz)
        computed = 10 ** (sm1879.field_at_distance(20 * math.log10(200), 3, 30, slope) / 20)
        what = f"200 µV/m at 3 m, converted to 30 m, at {frequency_hz / 1e6:g} MHz"
        yield Reference(what, microvolts, computed, 1e-9, "µV/m", "By hand, from 47 CFR § 15.31(f)")


def _japan() -> Iterator[Reference]:
    source = "SM.1879, Appendix 3, § 3.1"
    for detector in ("quasi-peak", "average"):
        computed = _level(f"japan-mains-{detector}", 300e3) - _level(f"japan-mains-idle-{detector}", 300e3)
        what = f"Japan's current limit minus its voltage limit, {detector}"
        yield Reference(what, -30, computed, 1e-9, "dB", source)
    source = "By hand, −20 log 25; § 3.1 calls it nearly −30"
    yield Reference(
        "One microvolt across 25 Ω", -27.96, sm1879.common_mode_current(0.0), 0.005, "dB(µA)", source
    )
    computed = _level("japan-mains-quasi-peak", 10e6) - _level("japan-mains-quasi-peak", 20e6)
    yield Reference(
        "Reduction of Japan's limit above 15 MHz", 10, computed, 0, "dB", "SM.1879, Appendix 3, § 4.3"
    )
    computed = _level("japan-mains-idle-quasi-peak", 300e3)
    source = "By hand, 66 − 10 log 2 / log(10/3)"
    yield Reference("Japan's idle limit at 300 kHz", 60.24, computed, 0.005, "dB(µV)", source)


def _level(name: str, frequency_hz: float) -> float:
    level = sm1879.limit_line(name).at(frequency_hz).level
    return math.nan if level is None else level

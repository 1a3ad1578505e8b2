"""The date of each section's text, and how far a test has to look."""

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.rules.rule import Band
from handbook_core.sm329.limits.span import LOWEST_HZ

# The last amendment that a copy records, or else the copy's own date.
_DATES = {
    "15.31": "2017",
    "15.33": "1998",
    "15.35": "2017",
    "15.107": "2002",
    "15.109": "2011",
    "15.205": "2015",
    "15.207": "2014",
    "15.209": "1997",
    "15.231": "2004",
    "15.247": "2014",
    "15.249": "2024",
    "15.611": "2024",
    "73.317": "1986",
    "90.210": "2020 or later",
    "95.1779": "unknown date",
    "97.307": "2023",
    "101.111": "2024",
}
# By the top of each row of 15.33(b)(1). The wider range takes an edge.
_DIGITAL_TOPS_HZ = {1.705e6: 30e6, 108e6: 1e9, 500e6: 2e9, 1e9: 5e9}
USUAL_TOP_HZ = 40e9


def cfr(section: str, paragraph: str = "", sourcing: Sourcing = Sourcing.COPY) -> Citation:
    return Citation(f"47 CFR {section} (text of {_DATES[section]})", paragraph, sourcing)


def transmitter_range(carrier_hz: float, clock_hz: float | None = None) -> Band:
    """15.33(a), which 2.1057 repeats for licensed transmitters."""
    if carrier_hz < 10e9:
        top_hz = min(10 * carrier_hz, USUAL_TOP_HZ)
    else:
        top_hz = min(5 * carrier_hz, 100e9 if carrier_hz < 30e9 else 200e9)
    return LOWEST_HZ, max(top_hz, digital_top_hz(clock_hz) if clock_hz else 0)


def digital_top_hz(clock_hz: float) -> float:
    tops_hz = (top_hz for below_hz, top_hz in _DIGITAL_TOPS_HZ.items() if clock_hz < below_hz)
    return next(tops_hz, min(5 * clock_hz, USUAL_TOP_HZ))

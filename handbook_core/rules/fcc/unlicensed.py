"""Part 15's transmitters: 15.247, 15.249 and 15.231, each with the restricted bands."""

import math
from dataclasses import replace
from functools import partial

from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.basics.limit_line import Segment
from handbook_core.basics.open_limits import with_relief
from handbook_core.basics.reference import DBC
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.rules.fcc.fields import (
    GENERAL,
    GENERAL_ROWS,
    RESTRICTED,
    field_rows,
    peak_cap,
    with_peak_caps,
)
from handbook_core.rules.fcc.general import transmitter
from handbook_core.rules.fcc.texts import cfr
from handbook_core.rules.pieces import layered, own_domain
from handbook_core.rules.rule import Band, Rule, band_of, megahertz
from handbook_core.sm329.limits.span import HIGHEST_HZ

_SPREAD_BANDS_HZ = megahertz((902, 928), (2400, 2483.5), (5725, 5850))
_SPREAD_BANDWIDTH_HZ = 100e3
_IN_THE_RESTRICTED_BANDS = (
    "In the restricted bands the limit is a field at 3 m. A measurement at the antenna port cannot show it."
)
_NEED_NOT_BE_LOWER = "No emission has to be under the limit of 15.209. Check this one with fcc-15.209."


def _spread_spectrum(
    attenuation_db: float, carrier_hz: float, bandwidth_hz: float | None = None, clock_hz: float | None = None
) -> Requirement:
    source = cfr("15.247", "(d)")
    band_hz = band_of(carrier_hz, _SPREAD_BANDS_HZ, source)
    relative = [
        with_relief(
            Segment(
                *(each.start_hz, each.stop_hz, -attenuation_db, DBC, source, _SPREAD_BANDWIDTH_HZ, "peak"),
                note="Under the strongest 100 kHz in the band",
            ),
            replace(peak_cap(each) if each.detector == "average" else each, note=_NEED_NOT_BE_LOWER),
        )
        for each in GENERAL
    ]
    segments = layered(RESTRICTED, [own_domain(band_hz, source)], relative)
    carrier = Carrier(
        carrier_hz, bandwidth_hz or 0, is_limited=True, reference_bandwidth_hz=_SPREAD_BANDWIDTH_HZ
    )
    return transmitter(with_peak_caps("47 CFR 15.247", segments), carrier, clock_hz, _IN_THE_RESTRICTED_BANDS)


def _with_peak_power(
    carrier_hz: float, bandwidth_hz: float | None = None, clock_hz: float | None = None
) -> Requirement:
    rule = _spread_spectrum(20, carrier_hz, bandwidth_hz, clock_hz)
    caution = "If the output power was shown by averaging, the limit is 10 dB lower: use fcc-15.247-averaged."
    return replace(rule, cautions=(*rule.cautions, caution), scope="for a device rated by its peak power")


# The fundamental and the harmonics, in µV/m at 3 m.
_LOW_POWER_FIELDS = {
    (902e6, 928e6): (50e3, 500),
    (2400e6, 2483.5e6): (50e3, 500),
    (5725e6, 5875e6): (50e3, 500),
    (24.0e9, 24.25e9): (250e3, 2500),
}
_UNDER_THE_FUNDAMENTAL_DB = 50
_OR_UNDER_THE_FUNDAMENTAL = (
    "It may still pass, if it is 50 dB under the fundamental's field. Compare the two."
)


def _low_power(carrier_hz: float, clock_hz: float | None = None) -> Requirement:
    table, others = cfr("15.249", "(a)"), cfr("15.249", "(d)", Sourcing.ONE_SOURCE)
    start_hz, stop_hz = band_hz = band_of(carrier_hz, tuple(_LOW_POWER_FIELDS), table)
    fundamental, harmonic = _LOW_POWER_FIELDS[band_hz]
    harmonics = field_rows([(n * start_hz, n * stop_hz, harmonic) for n in range(2, 11)], 3, table)
    most_db = 20 * math.log10(fundamental) - _UNDER_THE_FUNDAMENTAL_DB
    elsewhere = [
        with_relief(
            replace(each, source=others, further_sources=(each.source, *each.further_sources)),
            replace(each, level=most_db, note=_OR_UNDER_THE_FUNDAMENTAL)
            if each.start_hz >= HF_TOP_HZ and each.curve()[1][0] < most_db
            else None,
        )
        for each in GENERAL
    ]
    # 15.205(d)(9) frees the second and third harmonics of the 24 GHz band.
    exempt = harmonics[:2] if start_hz == 24e9 else []
    segments = layered(exempt, RESTRICTED, [own_domain(band_hz, table)], harmonics, elsewhere)
    lines = [
        *with_peak_caps("47 CFR 15.249", segments),
        *with_peak_caps("47 CFR 15.249, fundamental", field_rows([(*band_hz, fundamental)], 3, table)),
    ]
    return transmitter(lines, Carrier(carrier_hz, is_limited=True), clock_hz)


# By the carrier's band in MHz: the fundamental at its two ends, in µV/m at 3 m.
_Fields = dict[tuple[float, float], tuple[float, float]]
_CONTROL_FIELDS: _Fields = {
    (40.66, 40.70): (2250, 2250),
    (70, 130): (1250, 1250),
    (130, 174): (1250, 3750),
    (174, 260): (3750, 3750),
    (260, 470): (3750, 12500),
    (470, HIGHEST_HZ / 1e6): (12500, 12500),
}
_ANY_USE_FIELDS: _Fields = {
    (40.66, 40.70): (1000, 1000),
    (70, 130): (500, 500),
    (130, 174): (500, 1500),
    (174, 260): (1500, 1500),
    (260, 470): (1500, 5000),
    (470, HIGHEST_HZ / 1e6): (5000, 5000),
}


def _periodic(
    fields: _Fields, source: Citation, detector: str, carrier_hz: float, clock_hz: float | None = None
) -> Requirement:
    by_band = dict(zip(megahertz(*fields), fields.values(), strict=True))
    start_hz, stop_hz = band_hz = band_of(carrier_hz, tuple(by_band), source)
    first, last = by_band[band_hz]
    fundamental = first + (last - first) * (carrier_hz - start_hz) / (stop_hz - start_hz)
    if carrier_hz >= 70e6:
        half_hz = carrier_hz * (0.005 if carrier_hz > 900e6 else 0.0025) / 2
        band_hz = (carrier_hz - half_hz, carrier_hz + half_hz)

    def tabled(span_hz: Band, microvolts: float) -> list[Segment]:
        rows = field_rows([(*span_hz, microvolts)], 3, source)
        return [replace(row, detector=detector) if row.detector == "quasi-peak" else row for row in rows]

    # Whichever allows more. Below 30 MHz that is always 15.209, at 40 dB per decade.
    tops_hz = [stop for _, stop, microvolts in GENERAL_ROWS if microvolts <= fundamental / 10]
    spurious = tabled((HF_TOP_HZ, max(tops_hz)), fundamental / 10) if tops_hz else []
    segments = layered(RESTRICTED, [own_domain(band_hz, source)], spurious, GENERAL)
    lines = [
        *with_peak_caps("47 CFR 15.231", segments),
        *with_peak_caps("47 CFR 15.231, fundamental", tabled(band_hz, fundamental)),
    ]
    return transmitter(lines, Carrier(carrier_hz, is_limited=True), clock_hz)


def _periodic_rules(name: str, subject: str, fields: _Fields, paragraph: str) -> list[Rule]:
    build = partial(_periodic, fields, cfr("15.231", paragraph))
    return [
        Rule(name, subject, cfr("15.231"), partial(build, "average")),
        Rule(f"{name}-quasi-peak", f"{subject}, by quasi-peak", cfr("15.231"), partial(build, "quasi-peak")),
    ]


_WIDTH = "the signal's width"
RULES = (
    Rule(
        "fcc-15.247", "Wi-Fi, Bluetooth, LoRa; rated by peak power", cfr("15.247"), _with_peak_power, _WIDTH
    ),
    Rule(
        "fcc-15.247-averaged",
        "Wi-Fi, Bluetooth, LoRa; rated by average power",
        cfr("15.247"),
        partial(_spread_spectrum, 30),
        _WIDTH,
    ),
    Rule("fcc-15.249", "Low power at 0.9, 2.4, 5.8 or 24 GHz", cfr("15.249"), _low_power),
    *_periodic_rules("fcc-15.231", "Remote control or alarm", _CONTROL_FIELDS, "(b)"),
    *_periodic_rules("fcc-15.231-e", "Sensor that reports at intervals", _ANY_USE_FIELDS, "(e)"),
)

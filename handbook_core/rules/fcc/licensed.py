"""The licensed services: amateur, land mobile, GMRS, FM broadcasting and fixed microwave."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from handbook_core.basics.checks import FloatArray
from handbook_core.basics.citations import Citation
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine, Segment
from handbook_core.basics.open_limits import with_relief
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.units import format_quantity
from handbook_core.rules.fcc.texts import cfr, transmitter_range
from handbook_core.rules.masks import Zone, in_unnamed_bandwidths, mask, scaled_db
from handbook_core.rules.pieces import layered, own_domain, perhaps_free
from handbook_core.rules.rule import Rule, band_of, megahertz
from handbook_core.sm329.limits.rows import dbm_from_watts
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

_AUTHORIZED = "the authorized bandwidth"


def _licensed(
    source: Citation, power_w: float, carrier_hz: float, inner_hz: float, *layers: Sequence[Segment]
) -> Requirement:
    """The first layer is the mask, which begins ``inner_hz`` from the carrier."""
    name = source.document.partition(" (")[0] + source.clause
    own = own_domain((carrier_hz - inner_hz, carrier_hz + inner_hz), source)
    return Requirement(
        name,
        [LimitLine(name, layered(layers[0], [own], *layers[1:]))],
        range_hz=transmitter_range(carrier_hz),
        carrier=Carrier(carrier_hz, 2 * inner_hz, power_w, sets_limits=True),
    )


def _two_steps(dbm: float, width_hz: float, bandwidth_hz: float | None = None) -> list[Zone]:
    """25 dB out to one authorized bandwidth from the carrier, and 35 dB out to two and a half."""
    return [Zone(width_hz, dbm - 25, bandwidth_hz), Zone(2.5 * width_hz, dbm - 35, bandwidth_hz)]


def _first_slope(dbm: float) -> Callable[[FloatArray], FloatArray]:
    return lambda offset_hz: dbm - 83 * np.log10(offset_hz / 5e3)


def _at_most(bandwidth_hz: float, widest_hz: float) -> float:
    if bandwidth_hz > widest_hz:
        raise HandbookError(
            f"bandwidth_hz is {format_quantity(bandwidth_hz, 'Hz')}, but the authorized bandwidth here is "
            f"{format_quantity(widest_hz, 'Hz')} at most. Give that, not the channel spacing.",
            "bandwidth_hz",
        )
    return bandwidth_hz


_SIDEBAND_OR_SPUR = (
    "So close to the carrier it may come from the modulation, for which 97.307 sets no figure. "
    "Measure again with no modulation."
)
_NO_FIGURE = "Above 225 MHz, 97.307 sets no figure. It asks only that spurious emissions be kept low."


def _amateur(is_old: bool, power_w: float, carrier_hz: float, bandwidth_hz: float) -> Requirement:
    dbm, source = dbm_from_watts(power_w), cfr("97.307", "(d)" if carrier_hz < 30e6 else "(e)")
    if carrier_hz > 225e6:
        nothing = Segment(LOWEST_HZ, HIGHEST_HZ, Coverage.NOT_COVERED, "dBm", cfr("97.307"), note=_NO_FIGURE)
        return Requirement("47 CFR 97.307", [LimitLine("47 CFR 97.307", [nothing])], elsewhere=_NO_FIGURE)
    if carrier_hz >= 30e6:
        small_dbm = max(dbm_from_watts(10e-6), min(dbm_from_watts(25e-6), dbm - 40))
        level_dbm = dbm - 60 if power_w > 25 else small_dbm
    elif is_old:
        level_dbm = dbm - 30 if power_w < 5 else min(dbm - 40, dbm_from_watts(50e-3))
    else:
        level_dbm = dbm - 43
    close = mask(carrier_hz, bandwidth_hz / 2, [Zone(2.5 * bandwidth_hz, level_dbm)], source)
    close = [perhaps_free(segment, _SIDEBAND_OR_SPUR) for segment in close]
    far = in_unnamed_bandwidths(level_dbm, source)
    return _licensed(source, power_w, carrier_hz, bandwidth_hz / 2, close, far)


_MAIN_BANDS_HZ = megahertz((150, 174), (421, 512))
_20_KHZ_BANDS_HZ = (*megahertz((25, 50), (72, 76)), *_MAIN_BANDS_HZ)
_BANDS_OF_MASK_HZ = {
    "b": megahertz((0.009, 220), (222, 896), (928, 935), (940, 4940), (4990, 5895), (5925, 300e3)),
    "c": megahertz(
        (0.009, 220), (222, 806), (824, 851), (869, 896), (940, 4940), (4990, 5895), (5925, 300e3)
    ),
    "d": (*_MAIN_BANDS_HZ, *megahertz((809, 824), (854, 869))),
    "e": _MAIN_BANDS_HZ,
}
_NEAR_HZ = 50e3


def _land_mobile(
    letter: str, power_w: float, carrier_hz: float, inner_hz: float, zones: Sequence[Zone]
) -> Requirement:
    """The last zone's level goes on to the ends of the range."""
    source, level_dbm = cfr("90.210", f"({letter})"), zones[-1].level_dbm
    band_of(carrier_hz, _BANDS_OF_MASK_HZ[letter], source)
    assert not callable(level_dbm)
    far = in_unnamed_bandwidths(level_dbm, source)
    if any(start_hz <= carrier_hz <= stop_hz for start_hz, stop_hz in _MAIN_BANDS_HZ):
        far = [
            Segment(*band_hz, level_dbm, "dBm", source, width_hz, "mean")
            for band_hz, width_hz in (((LOWEST_HZ, 1e9), 100e3), ((1e9, HIGHEST_HZ), 1e6))
        ]
    return _licensed(source, power_w, carrier_hz, inner_hz, mask(carrier_hz, inner_hz, zones, source), far)


def _wide_channel(
    letter: str, power_w: float, carrier_hz: float, bandwidth_hz: float | None = None
) -> Requirement:
    if any(start_hz <= carrier_hz <= stop_hz for start_hz, stop_hz in _20_KHZ_BANDS_HZ):
        bandwidth_hz = _at_most(bandwidth_hz or 20e3, 20e3)
    elif bandwidth_hz is None:
        raise HandbookError(f"bandwidth_hz is needed in this band: give {_AUTHORIZED}.", "bandwidth_hz")
    dbm, outer_hz = dbm_from_watts(power_w), 2.5 * bandwidth_hz
    beyond = Zone(bandwidth_hz / 2 + _NEAR_HZ, dbm - scaled_db(43, power_w))
    if letter == "b":
        zones = [*_two_steps(dbm, bandwidth_hz), beyond]
        return _land_mobile(letter, power_w, carrier_hz, bandwidth_hz / 2, zones)
    zones = [
        Zone(min(10e3, outer_hz), _first_slope(dbm)),
        Zone(outer_hz, lambda offset_hz: dbm - np.minimum(29 * np.log10((offset_hz / 1e3) ** 2 / 11), 50)),
        beyond,
    ]
    return _land_mobile(letter, power_w, carrier_hz, min(5e3, outer_hz), zones)


def _mask_d(power_w: float, carrier_hz: float) -> Requirement:
    dbm = dbm_from_watts(power_w)
    zones = [
        Zone(12.5e3, lambda offset_hz: dbm - 7.27 * (offset_hz / 1e3 - 2.88), 100, "peak"),
        Zone(5.625e3 + _NEAR_HZ, dbm - scaled_db(50, power_w, 70), 100, "peak"),
    ]
    return _land_mobile("d", power_w, carrier_hz, 5.625e3, zones)


def _mask_e(power_w: float, carrier_hz: float) -> Requirement:
    dbm, most_db = dbm_from_watts(power_w), scaled_db(55, power_w, 65)
    zones = [
        Zone(4.6e3, lambda hz: dbm - np.minimum(30 + 16.67 * (hz / 1e3 - 3), most_db), 100, "peak"),
        Zone(3e3 + _NEAR_HZ, dbm - most_db, 100, "peak"),
    ]
    return _land_mobile("e", power_w, carrier_hz, 3e3, zones)


def _gmrs(emission: str, power_w: float, carrier_hz: float, bandwidth_hz: float) -> Requirement:
    source, dbm, most_db = cfr("95.1779", "(b)"), dbm_from_watts(power_w), scaled_db(50, power_w)
    band_of(carrier_hz, megahertz((462, 463), (467, 468)), source)
    inner_hz, outer_hz = _at_most(bandwidth_hz, 20e3) / 2, 2.5 * bandwidth_hz
    zones = {
        "filtered": _two_steps(dbm, bandwidth_hz, 300),
        "unfiltered": [
            Zone(min(10e3, outer_hz), _first_slope(dbm), 300),
            Zone(outer_hz, lambda hz: dbm - np.minimum(116 * np.log10(hz / 6.1e3), most_db), 300),
        ],
        "ssb": [Zone(1.5 * bandwidth_hz, dbm - 25, 30e3), Zone(outer_hz, dbm - 35)],
    }[emission]
    inner_hz = min(5e3, outer_hz) if emission == "unfiltered" else inner_hz
    far = in_unnamed_bandwidths(dbm - scaled_db(43, power_w), source)
    return _licensed(source, power_w, carrier_hz, inner_hz, mask(carrier_hz, inner_hz, zones, source), far)


def _fm_broadcast(power_w: float, carrier_hz: float) -> Requirement:
    source, dbm = cfr("73.317"), dbm_from_watts(power_w)
    band_of(carrier_hz, megahertz((87.5, 108)), source)
    close = mask(carrier_hz, 120e3, [Zone(240e3, dbm - 25), Zone(600e3, dbm - 35)], source)
    # This mask alone holds its inner edge.
    close[1:3] = replace(close[1], includes_stop=True), replace(close[2], includes_start=True)
    far = in_unnamed_bandwidths(dbm - scaled_db(43, power_w, 80), source)
    return _licensed(source, power_w, carrier_hz, 120e3, close, far)


_FLOOR_DBM_PER_MHZ = -13.0
_UNDER_THE_FLOOR = "No emission has to be under −13 dBm in 1 MHz. Measure this one in 1 MHz."
_OTHER_MASKS = "MVDDS, LMDS, DEMS, the 24 GHz service and multiple-address systems have masks of their own."


def _microwave(is_digital: bool, power_w: float, carrier_hz: float, bandwidth_hz: float) -> Requirement:
    source, dbm = cfr("101.111", "(a)(2)" if is_digital else "(a)(1)"), dbm_from_watts(power_w)
    band_of(carrier_hz, megahertz((928, 71e3)), source)
    inner_hz, far_dbm = bandwidth_hz / 2, dbm - scaled_db(43, power_w, 80)
    if is_digital:
        close = _digital_mask(dbm, carrier_hz, bandwidth_hz, source)
        far = [Segment(LOWEST_HZ, HIGHEST_HZ, far_dbm, "dBm", source, 1e6, "mean")]
    else:
        close = mask(carrier_hz, inner_hz, _two_steps(dbm, bandwidth_hz), source)
        far = in_unnamed_bandwidths(far_dbm, source)
    rule = replace(_licensed(source, power_w, carrier_hz, inner_hz, close, far), cautions=(_OTHER_MASKS,))
    if not 31e9 <= carrier_hz <= 31.3e9:
        return rule
    passive = Segment(31.3e9, 31.5e9, -38.0 + 30, "dBm", cfr("101.111", "(d)(2)"), 100e6, "mean")
    return replace(rule, lines=[*rule.lines, LimitLine("47 CFR 101.111(d)(2)", [passive])])


def _digital_mask(dbm: float, carrier_hz: float, width_hz: float, source: Citation) -> list[Segment]:
    if carrier_hz == 15e9:
        raise HandbookError("carrier_hz is 15 GHz exactly, for which 101.111 names no mask.", "carrier_hz")
    base_db, slope, least_db, most_db, in_hz = (
        (35, 0.8, 50, 80, 4e3) if carrier_hz < 15e9 else (11, 0.4, 11, 56, 1e6)
    )

    def level(offset_hz: FloatArray) -> FloatArray:
        formula_db = base_db + slope * (100 * offset_hz / width_hz - 50) + 10 * math.log10(width_hz / 1e6)
        floor_dbm = _FLOOR_DBM_PER_MHZ + 10 * math.log10(in_hz / 1e6)
        return np.asarray(np.maximum(dbm - np.clip(formula_db, least_db, most_db), floor_dbm))

    segments = mask(carrier_hz, width_hz / 2, [Zone(2.5 * width_hz, level, in_hz)], source)
    if in_hz == 1e6:
        return segments
    return [
        with_relief(each, replace(each, level=_FLOOR_DBM_PER_MHZ, bandwidth_hz=1e6, note=_UNDER_THE_FLOOR))
        for each in segments
    ]


def _rule(name: str, subject: str, build: Callable[..., Requirement], bandwidth: str = "") -> Rule:
    return Rule(f"fcc-{name}", subject, cfr(name.partition("-")[0]), build, bandwidth)


_NECESSARY = "the necessary bandwidth"
_GMRS_WIDTH = f"{_AUTHORIZED}: 20 kHz, or 12.5 kHz on a 467 MHz interstitial channel"
RULES = (
    _rule("97.307", "Amateur", partial(_amateur, False), _NECESSARY),
    _rule("97.307-before-2003", "Amateur, installed by 1 January 2003", partial(_amateur, True), _NECESSARY),
    _rule("90.210-b", "Land mobile, 25 kHz, with an audio filter", partial(_wide_channel, "b"), _AUTHORIZED),
    _rule("90.210-c", "Land mobile, 25 kHz, no audio filter", partial(_wide_channel, "c"), _AUTHORIZED),
    _rule("90.210-d", "Land mobile, 12.5 kHz", _mask_d),
    _rule("90.210-e", "Land mobile, 6.25 kHz", _mask_e),
    _rule("95.1779", "GMRS, with an audio filter", partial(_gmrs, "filtered"), _GMRS_WIDTH),
    _rule("95.1779-unfiltered", "GMRS, no audio filter", partial(_gmrs, "unfiltered"), _GMRS_WIDTH),
    _rule("95.1779-ssb", "GMRS, single sideband", partial(_gmrs, "ssb"), _GMRS_WIDTH),
    _rule("73.317", "FM broadcasting", _fm_broadcast),
    _rule("101.111", "Fixed microwave link, digital", partial(_microwave, True), _AUTHORIZED),
    _rule("101.111-analogue", "Fixed microwave link, analogue", partial(_microwave, False), _AUTHORIZED),
)

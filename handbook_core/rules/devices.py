"""From a kind of device and a market to its rule, and to the row of SM.329 that it would take."""

import re
from dataclasses import dataclass, replace

from handbook_core.basics.checks import one_of, positive, single
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, LimitLine
from handbook_core.basics.reference import DBC, Reference, level_in
from handbook_core.basics.requirement import Requirement
from handbook_core.rules.catalogue import requirement, rule_named
from handbook_core.rules.pieces import raised
from handbook_core.rules.rule import Rule
from handbook_core.sm329 import Transmitter, eirp_level_from_field
from handbook_core.sm329 import requirement as sm329_requirement
from handbook_core.sm329.limits.editions import LATEST
from handbook_core.sm329.limits.rows import dbm_from_watts

MARKETS = {"us": "United States", "europe": "Europe"}
_CATEGORIES = {"us": "C", "europe": "B"}
# What it is called, its service in SM.329, and its rules in the United States and in Europe.
_DEVICES = {
    "amateur": ("Amateur transmitter", "amateur", "fcc-97.307", None),
    "data": ("Wi-Fi, Bluetooth or LoRa", "short-range", "fcc-15.247", "en-300-220"),
    "remote-control": ("Remote control or alarm", "short-range", "fcc-15.231", "en-300-220"),
    "low-power": ("Other low-power link", "short-range", "fcc-15.249", "en-300-220"),
    "land-mobile": ("Land mobile (PMR)", "land-mobile", "fcc-90.210-b", None),
    "fm-broadcast": ("FM broadcaster", "fm-broadcast", "fcc-73.317", None),
    "microwave-link": ("Digital microwave link", "fixed", "fcc-101.111", None),
    "base-station": ("LTE or NR base station", "land-mobile", "3gpp-base-station-a", "3gpp-base-station-b"),
}
DEVICES = {name: label for name, (label, *_) in _DEVICES.items()}
# By the authorized bandwidth of each narrow mask, with its channel's width.
_NARROW_MASKS = {6e3: ("fcc-90.210-e", 6.25e3), 11.25e3: ("fcc-90.210-d", 12.5e3)}


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """What `compare` returns: the limits of one radio under SM.329-8, and under the rule that applies today.

    Attributes
    ----------
    transmitter : Transmitter
        The radio as SM.329-8 describes it.
    earlier : Requirement
        Its limits under SM.329-8.
    rule : Rule or None
        Today's rule. None where the handbook has none for this radio.
    why_no_rule : str
        The reason why ``rule`` is None. It is empty if there is a rule.
    today : Requirement
        The limits of ``rule``, or those of SM.329-13 if ``rule`` is None.
    earlier_dbm : LimitLine
        The main limit line of ``earlier``, converted to a power in dBm for a chart. Do not use it to decide
        whether a radio passes.
    today_dbm : LimitLine
        The main limit line of ``today``, converted in the same way.
    """

    transmitter: Transmitter
    earlier: Requirement
    rule: Rule | None
    why_no_rule: str
    today: Requirement
    earlier_dbm: LimitLine
    today_dbm: LimitLine


def compare(device: str, market: str, power_w: float, carrier_hz: float, bandwidth_hz: float) -> Comparison:
    """Find the usual rule for a kind of device in a market, and compare it with SM.329-8.

    For the chart, the limits are converted to dBm. A field limit at 30 MHz or above is converted to the
    equivalent isotropically radiated power (e.i.r.p.) that produces that field in free space. A field limit
    below 30 MHz is left out. A limit in dB below the carrier is converted on the assumption that the
    carrier's power is spread evenly over ``bandwidth_hz``.

    Parameters
    ----------
    device : str
        A key of ``DEVICES``: ``"amateur"``, ``"data"`` (Wi-Fi, Bluetooth or LoRa), ``"remote-control"``,
        ``"low-power"``, ``"land-mobile"``, ``"fm-broadcast"``, ``"microwave-link"`` or ``"base-station"``.
    market : str
        A key of ``MARKETS``: ``"us"`` or ``"europe"``.
    power_w : float
        The power at the feeder in W, above 0.
    carrier_hz : float
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    bandwidth_hz : float
        The signal's width in Hz, above 0. For a land mobile radio, it selects the emission mask.

    Returns
    -------
    Comparison
        Both sets of limits.

    Examples
    --------
    >>> compare("data", "europe", 0.1, 2437e6, 20e6).rule.name
    'en-300-328'
    """
    _, service, *names = _DEVICES[one_of("device", device, _DEVICES)]
    name = names[list(MARKETS).index(one_of("market", market, MARKETS))]
    given = {"power_w": power_w, "carrier_hz": carrier_hz, "bandwidth_hz": bandwidth_hz}
    given = {argument: single(argument, positive(argument, value)) for argument, value in given.items()}
    separation_hz = None
    if name == "fcc-90.210-b":
        narrow = (each for widest_hz, each in _NARROW_MASKS.items() if bandwidth_hz <= widest_hz)
        name, separation_hz = next(narrow, (name, 25e3))
    elif name == "en-300-220" and carrier_hz > 1e9:
        name = "en-300-328" if device == "data" else None
    radio = Transmitter(_CATEGORIES[market], service, power_w, carrier_hz, bandwidth_hz, separation_hz)
    earlier, rule = sm329_requirement(radio), rule_named(name) if name else None
    today, why = None, "The handbook does not have Europe's product standard for this device."
    if rule:
        try:
            today = requirement(rule.name, **{key: given[key] for key in given if key in rule.takes})
        except HandbookError as error:
            rule, why = None, re.sub(r"^(\w+)_hz", r"The \1", str(error))
    try:
        today = today or sm329_requirement(replace(radio, edition=LATEST))
    except HandbookError:
        raise HandbookError(f"{why} SM.329-13's row for it is not known either.", "carrier_hz") from None
    return Comparison(
        transmitter=radio,
        earlier=earlier,
        rule=rule,
        why_no_rule="" if rule else f"{why} SM.329-13 is shown instead; your own rule may ask for more.",
        today=today,
        earlier_dbm=_as_power(earlier.line, power_w, bandwidth_hz),
        today_dbm=_as_power(today.line, power_w, bandwidth_hz),
    )


def _as_power(line: LimitLine, power_w: float, width_hz: float) -> LimitLine:
    segments = []
    for segment in line.segments:
        is_field = segment.reference is Reference.FIELD
        if segment.coverage is not Coverage.LIMITED or (is_field and segment.start_hz < HF_TOP_HZ):
            continue
        if is_field:
            by_db = eirp_level_from_field(0.0, segment.distance_m or 0)
        elif segment.unit == DBC:
            by_db = dbm_from_watts(power_w * min((segment.bandwidth_hz or width_hz) / width_hz, 1))
        else:
            by_db = level_in(0.0, segment.unit, "dBm")
        segments.append(raised(replace(segment, unit="dBm", distance_m=None), by_db))
    return LimitLine(line.name, segments)

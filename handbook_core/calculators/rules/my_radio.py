"""SM.329 beside the rule that applies to a kind of device in a market today."""

from collections.abc import Iterator
from urllib.parse import urlencode

import numpy as np

from handbook_core import rules
from handbook_core.basics import Limit, Table, format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Choice,
    Line,
    Link,
    Number,
    Points,
    Preset,
    Result,
    Step,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.chart import Mark
from handbook_core.calculators.sm329 import _transmitter as controls

_ORDERS = range(2, 11)
_CHECK = "check-emissions"
_ON_ONE_AXIS = (
    "The chart shows a field as the e.i.r.p. that gives it in free space, and it converts a limit in dBc "
    "as if the wanted signal had a flat spectrum. Bandwidths and detectors differ too: the table gives each "
    "limit as it is stated."
)


def compute(device: str, market: str, power: float, carrier: float, bandwidth: float) -> Result:
    with controls.errors_beside_controls():
        both = rules.compare(device, market, power, carrier, bandwidth)
    today, earlier = both.today, both.earlier
    top_hz = max(each.line.segments[-1].stop_hz for each in (today, earlier) if each.carrier)
    orders = [order for order in _ORDERS if order * carrier <= top_hz]
    has_restricted_bands = bool(both.rule and both.rule.name.startswith("fcc-15."))
    restricted = [n for n in orders if has_restricted_bands and rules.is_restricted(n * carrier)]
    second, before = today.at(2 * carrier), earlier.at(2 * carrier)
    segments = [each.segment for n in orders for each in (today.at(n * carrier), earlier.at(n * carrier))]
    is_converted = any(segment.unit != "dBm" for segment in today.line.segments)
    warnings = [
        today.prohibition,
        both.why_no_rule,
        today.elsewhere if second.level is None else "",
        *today.cautions,
        *(second.segment.cautions if second.segment else ()),
        _ON_ONE_AXIS * is_converted,
    ]
    return Result(
        answers=[
            Answer("Rule", today.name, detail=f"short name: {both.rule.name}" if both.rule else ""),
            _answer("Second harmonic's limit today", second),
            _answer("Its limit under SM.329-8", before),
        ],
        summary=today.basis,
        warnings=list(dict.fromkeys(filter(None, warnings))),
        charts=[_chart(both, carrier, top_hz, orders, restricted)],
        tables=[_table(both, carrier, orders, restricted)],
        working=[
            Step("Radio", f"{rules.DEVICES[device]}: {format_quantity(power, 'W')} on {hertz(carrier, 9)}"),
            Step("Earlier rule", earlier.name),
            *(Step("Today's rule", line.name) for line in today.lines),
        ],
        sources=[segment.source for segment in segments if segment] or [today.line.segments[0].source],
        links=[_link(both, {"power_w": power, "carrier_hz": carrier, "bandwidth_hz": bandwidth})],
    )


def _answer(label: str, limit: Limit) -> Answer:
    if limit.level is None or limit.segment is None:
        return Answer(label, str(limit.coverage))
    level = format_quantity(limit.level, limit.segment.unit)
    return Answer(label, limit.level, limit.segment.unit, str(limit).removeprefix(level).strip(" ,"))


def _chart(
    both: rules.Comparison, carrier_hz: float, top_hz: float, orders: list[int], restricted: list[int]
) -> Chart:
    span_hz = (carrier_hz / 3, top_hz)
    lines = (
        Line.from_limit(
            both.earlier_dbm.between(*span_hz), "SM.329-8", unit="dBm", colour="blue", dashed=True
        ),
        Line.from_limit(both.today_dbm.between(*span_hz), "Today", unit="dBm"),
    )
    marks: list[Mark] = [line for line in lines if len(line.x)]
    marks += _harmonics(both, carrier_hz, orders, restricted)
    # Without this space, two limits that are 3 dB apart lie on the top and bottom edges of the chart.
    levels = [level for line in lines for level in line.y if np.isfinite(level)]
    ends = (min(levels) - 10, max(levels) + 10) if levels else None
    axes = Axis("Frequency", "Hz", log=True), Axis("Limit", "dBm", limits=ends)
    return Chart("SM.329 beside today's rule", *axes, marks)


def _harmonics(
    both: rules.Comparison, carrier_hz: float, orders: list[int], restricted: list[int]
) -> Iterator[Points]:
    levels = {n: level for n in orders if (level := both.today_dbm.at(n * carrier_hz).level) is not None}
    for label, is_restricted in (("Harmonics", False), ("In a restricted band", True)):
        if chosen := [n for n in levels if (n in restricted) == is_restricted]:
            yield Points(
                label,
                [n * carrier_hz for n in chosen],
                [levels[n] for n in chosen],
                colour="orange" if is_restricted else "green",
                # On a phone there is no room for these two captions.
                captions=["" if n in (7, 9) else f"{n}f" for n in chosen],
            )


def _table(both: rules.Comparison, carrier_hz: float, orders: list[int], restricted: list[int]) -> Table:
    def text(limits: tuple[Limit, ...]) -> str:
        return "; ".join(map(str, limits)) or "not covered"

    rows = [
        (
            n,
            hertz(n * carrier_hz, 7),
            text(both.earlier.limits_at(n * carrier_hz)),
            text(both.today.limits_at(n * carrier_hz)),
            "yes" if n in restricted else None,
        )
        for n in orders
    ]
    table = Table(
        "Each harmonic's limit", ["Harmonic", "Frequency", "SM.329-8", "Today", "Restricted band"], rows
    )
    return table if restricted else table.without("Restricted band")


def _link(both: rules.Comparison, radio: dict[str, float]) -> Link:
    values = {
        argument.partition("_")[0]: format_quantity(value, "W" if argument == "power_w" else "Hz", 12)
        for argument, value in radio.items()
        if both.rule is None or argument in both.rule.takes
    }
    if both.rule:
        values["limit"] = both.rule.name
    else:
        values |= {"limit": "transmitter", "edition": "SM.329-13"}
        values |= {"category": both.transmitter.category, "service": both.transmitter.service}
        if separation_hz := both.transmitter.channel_separation_hz:
            values["separation"] = hertz(separation_hz)
    query = urlencode({f"{_CHECK}.{key}": value for key, value in values.items()})
    return Link("Check a trace against this rule", f"check_emissions.html?{query}#{_CHECK}")


def _preset(label: str, *values: object) -> Preset:
    return Preset(
        label, dict(zip(("device", "market", "power", "carrier", "bandwidth"), values, strict=True))
    )


PYTHON = """
both = rules.compare(
    device=$device, market=$market, power_w=$power, carrier_hz=$carrier, bandwidth_hz=$bandwidth,
)
print("Rule:", both.today.name)
print("Second harmonic's limit today:", both.today.at(2 * $carrier))
print("Its limit under SM.329-8:", both.earlier.at(2 * $carrier))
print(both.today.basis)
"""

CALCULATOR = Calculator(
    title="Which rules apply to my radio?",
    inputs=[
        Choice("device", "Kind of device", rules.DEVICES, "amateur"),
        Choice("market", "Market", rules.MARKETS, "us"),
        Number("power", "Power at the feeder", "W", 5, 1e-6, 1e6, log=True, transmitter="power"),
        Number("carrier", "Carrier frequency", "Hz", 146.52e6, 100e3, 70e9, log=True, transmitter="carrier"),
        Number("bandwidth", "Bandwidth", "Hz", 16e3, 100, 200e6, log=True, transmitter="bandwidth"),
    ],
    presets=[
        _preset("VHF handheld", "amateur", "us", 5, 146.52e6, 16e3),
        _preset("HF transceiver", "amateur", "us", 100, 14.2e6, 2.7e3),
        _preset("LoRa, 868 MHz", "data", "europe", 0.025, 868.3e6, 125e3),
        _preset("LoRa, 915 MHz", "data", "us", 1, 915e6, 500e3),
        _preset("433 MHz remote control", "remote-control", "us", 1e-4, 433.92e6, 50e3),
        _preset("Wi-Fi", "data", "europe", 0.05, 2437e6, 20e6),
        _preset("Land mobile base station", "land-mobile", "us", 25, 460e6, 11e3),
        _preset("FM broadcaster", "fm-broadcast", "us", 1000, 98e6, 180e3),
        _preset("Microwave link", "microwave-link", "us", 1, 6.2e9, 30e6),
    ],
    compute=compute,
    python=PYTHON,
)

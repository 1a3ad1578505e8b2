"""Part 15's general limits: radiated and on the mains, for transmitters and for other electronics."""

from collections.abc import Sequence
from functools import partial

from handbook_core.basics.citations import Citation
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.basics.units import format_quantity
from handbook_core.rules.fcc.fields import GENERAL, GENERAL_ROWS, field_rows, is_restricted, with_peak_caps
from handbook_core.rules.fcc.texts import USUAL_TOP_HZ, cfr, digital_top_hz, transmitter_range
from handbook_core.rules.mains import CLASS_A_MAINS, CLASS_B_MAINS, mains
from handbook_core.rules.rule import Rule, megahertz
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ

CLASS_A_ROWS = ((30e6, 88e6, 90), (88e6, 216e6, 150), (216e6, 960e6, 210), (960e6, HIGHEST_HZ, 300))
_TELEVISION_HZ = megahertz((54, 72), (76, 88), (174, 216), (470, 806))
_NO_CARRIER = (
    "No carrier is given, so these are not checked: that it avoids the restricted and television bands, "
    "and that no other emission is stronger. The range is taken to end at 40 GHz."
)
_NO_CLOCK = "The device's highest frequency is not given, so the range is taken to end at 40 GHz."


def transmitter(
    lines: Sequence[LimitLine],
    carrier: Carrier,
    clock_hz: float | None,
    *cautions: str,
    prohibition: str = "",
) -> Requirement:
    """What Part 15 adds to any transmitter's limits: 15.33's range, and 15.205's ban on a carrier."""
    if is_restricted(carrier.frequency_hz):
        frequency = format_quantity(carrier.frequency_hz, "Hz", 9)
        prohibition = f"{frequency} is in a restricted band, where 47 CFR 15.205 allows no carrier."
    return Requirement(
        lines[0].name,
        lines,
        range_hz=transmitter_range(carrier.frequency_hz, clock_hz),
        carrier=carrier,
        cautions=cautions,
        prohibition=prohibition,
    )


def _any_transmitter(carrier_hz: float | None = None, clock_hz: float | None = None) -> Requirement:
    lines = with_peak_caps("47 CFR 15.209", GENERAL)
    if carrier_hz is None:
        return Requirement(lines[0].name, lines, range_hz=(LOWEST_HZ, USUAL_TOP_HZ), cautions=(_NO_CARRIER,))
    prohibition = (
        "47 CFR 15.209 allows no carrier in a television band, other than a perimeter-protection system's."
        if any(start_hz <= carrier_hz <= stop_hz for start_hz, stop_hz in _TELEVISION_HZ)
        else ""
    )
    return transmitter(lines, Carrier(carrier_hz, is_limited=True), clock_hz, prohibition=prohibition)


def _unintentional(
    name: str,
    rows: Sequence[tuple[float, float, float]],
    distance_m: float,
    source: Citation,
    clock_hz: float | None = None,
) -> Requirement:
    top_hz = digital_top_hz(clock_hz) if clock_hz else USUAL_TOP_HZ
    cautions = () if clock_hz else (_NO_CLOCK,)
    if top_hz <= HF_TOP_HZ:
        top_hz, cautions = (
            1e9,
            ("15.33 asks for no scan above 30 MHz at this clock. One to 1 GHz is judged.",),
        )
    return Requirement(
        name,
        with_peak_caps(name, field_rows(rows, distance_m, source)),
        range_hz=(HF_TOP_HZ, top_hz),
        cautions=cautions,
        elsewhere="Below 30 MHz, 15.109 limits only CB receivers and carrier-current systems: not covered.",
    )


RULES = (
    Rule("fcc-15.209", "Any unlicensed transmitter, radiated", cfr("15.209"), _any_transmitter),
    Rule(
        "fcc-15.207",
        "Unlicensed transmitter, mains port",
        cfr("15.207"),
        partial(mains, "47 CFR 15.207", CLASS_B_MAINS, cfr("15.207", "(a)")),
    ),
    Rule(
        "fcc-15.109-class-a",
        "Digital device for business use, radiated",
        cfr("15.109"),
        partial(_unintentional, "47 CFR 15.109, Class A", CLASS_A_ROWS, 10, cfr("15.109", "(b)")),
    ),
    Rule(
        "fcc-15.109-class-b",
        "Other electronics, radiated",
        cfr("15.109"),
        partial(_unintentional, "47 CFR 15.109, Class B", GENERAL_ROWS, 3, cfr("15.109", "(a)")),
    ),
    Rule(
        "fcc-15.107-class-a",
        "Digital device for business use, mains port",
        cfr("15.107"),
        partial(mains, "47 CFR 15.107, Class A", CLASS_A_MAINS, cfr("15.107", "(b)")),
    ),
    Rule(
        "fcc-15.107-class-b",
        "Other electronics, mains port",
        cfr("15.107"),
        partial(mains, "47 CFR 15.107, Class B", CLASS_B_MAINS, cfr("15.107", "(a)")),
    ),
)

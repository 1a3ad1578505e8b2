"""One reading against the radiated limits of all five countries."""

from functools import cache

from handbook_core import sm1879
from handbook_core.basics import LimitLine, Table, Verdict
from handbook_core.calculators import (
    Answer,
    Axis,
    Calculator,
    Chart,
    Choice,
    Line,
    Number,
    Points,
    Preset,
    Result,
    Toggle,
)
from handbook_core.calculators._text import metres
from handbook_core.calculators.chart import Colour, Mark
from handbook_core.calculators.sm1879 import _reading
from handbook_core.calculators.sm1879._text import FIELD_UNIT
from handbook_core.sm1879.bands import HF_TOP_HZ
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE, HF_DB_PER_DECADE, VHF_DB_PER_DECADE
from handbook_core.sm1879.national import japan, united_states

_FREQUENCY = Number("frequency", "Frequency", "Hz", 12e6, 0.1e6, 1e9, log=True)
_COLOURS: dict[str, Colour] = {
    "United States": "blue",
    "Germany": "orange",
    "Japan": "purple",
    "Brazil": "green",
    "Korea": "sky",
}


def compute(
    field: float,
    frequency: float,
    distance: float,
    detector: str,
    wiring: str,
    hf_slope: float,
    vhf_slope: float,
    coast: bool,
    observatory: bool,
    brazil_clear: bool,
    korean_class: str,
) -> Result:
    lines = _lines(wiring, coast, observatory, brazil_clear, korean_class)
    slope = hf_slope if frequency < HF_TOP_HZ else vhf_slope
    judged = {
        country: _reading.judge(line, frequency, field, detector, distance, slope)
        for country, line in lines.items()
    }
    judged["Japan"] = _in_japan(judged["Japan"], frequency, wiring)
    at_frequency = [(lines[country], judgement.limit.segment) for country, judgement in judged.items()]
    return Result(
        answers=[_answer(country, judgement) for country, judgement in judged.items()],
        summary=f"Distances are bridged at {hf_slope:g} dB per decade below 30 MHz and {vhf_slope:g} above. "
        "Detectors are named, never converted, and your reading must be in each rule's bandwidth.",
        warnings=[caution for pair in at_frequency for caution in _reading.cautions(*pair)],
        charts=[_chart(lines, frequency, field, distance, hf_slope, vhf_slope)],
        tables=[_table(judged, field, distance)],
        working=[_reading.moving_step(country, field, distance, slope, judged[country]) for country in lines],
        sources=[
            *dict.fromkeys(item for pair in at_frequency for item in _reading.sources(*pair)),
            EXTRAPOLATION_SOURCE,
        ],
    )


@cache
def _lines(
    wiring: str, coast: bool, observatory: bool, brazil_clear: bool, korean_class: str
) -> dict[str, LimitLine]:
    korean_site = "maritime" if coast else "indoor" if wiring == "in-house" else "outdoor"
    return {
        "United States": sm1879.us_limit(wiring, near_coast_station=coast, near_observatory=observatory),
        "Germany": sm1879.ecc_limit(),
        "Japan": sm1879.japan_radiated_limit(),
        "Brazil": sm1879.brazil_limit(
            "mv" if wiring.startswith("mv") else "lv",
            excluded_bands_hz=() if brazil_clear and not coast else None,
        ),
        "Korea": sm1879.korea_limit(korean_class, korean_site),
    }


def _in_japan(judgement: sm1879.Judgement, frequency_hz: float, wiring: str) -> sm1879.Judgement:
    if wiring != "in-house":
        return judgement._replace(
            verdict=Verdict.FAIL, reason="Japan allows in-house systems only.", margin_db=None
        )
    if frequency_hz < japan.SIGNAL_BAND_HZ[1]:
        return judgement._replace(reason="Below 30 MHz Japan limits the current, not the field.")
    return judgement


def _answer(country: str, judgement: sm1879.Judgement) -> Answer:
    margin_db = judgement.margin_db
    if margin_db is None:
        detail = "in-house only" if judgement.verdict is Verdict.FAIL else "SM.1879 gives no field here"
    else:
        detail = f"{abs(margin_db):.1f} dB {'under' if margin_db >= 0 else 'over'}"
    return Answer(country, str(judgement.verdict), detail=detail)


def _table(judged: dict[str, sm1879.Judgement], field_db: float, distance_m: float) -> Table:
    rows = [
        (
            *(
                country,
                str(item.limit),
                None if item.margin_db is None else round(field_db + item.margin_db, 1),
            ),
            *(str(item.verdict), item.reason),
        )
        for country, item in judged.items()
    ]
    columns = ["Country", "Limit as written", f"At {metres(distance_m)}, {FIELD_UNIT}", "Verdict", "Why"]
    return Table("Country by country", columns, rows)


def _chart(
    lines: dict[str, LimitLine],
    frequency_hz: float,
    field_db: float,
    distance_m: float,
    hf_slope: float,
    vhf_slope: float,
) -> Chart:
    marks: list[Mark] = [
        Line.from_limit(
            sm1879.limit_at_distance(line, distance_m, hf_slope, vhf_slope),
            f"{country}, {line.segments[0].detector}",
            unit=FIELD_UNIT,
            colour=_COLOURS[country],
            # It lies on top of Brazil's line for most of its length.
            dashed=country == "United States",
        )
        for country, line in reversed(lines.items())
    ]
    return Chart(
        f"All at {metres(distance_m)}, by {hf_slope:g} dB per decade below 30 MHz and {vhf_slope:g} above",
        Axis(
            "Frequency", "Hz", log=True, limits=(min(1e6, frequency_hz / 1.2), max(100e6, frequency_hz * 1.2))
        ),
        Axis("Field", FIELD_UNIT),
        [*marks, Points("Your reading", [frequency_hz], [field_db], colour="red")],
    )


CALCULATOR = Calculator(
    title="May a modem emit this much here, in each country?",
    inputs=[
        Number("field", "Field measured", FIELD_UNIT, 45, -20, 100, help="The default is illustrative."),
        _FREQUENCY,
        Number("distance", "Measured at", "m", 3, 1, 100, log=True),
        _reading.DETECTOR,
        Choice(
            "wiring",
            "The modem is on",
            {key: text.capitalize() for key, text in united_states.WIRINGS.items()},
            "in-house",
        ),
        Number("hf_slope", "Fall per decade, below 30 MHz", "dB", HF_DB_PER_DECADE, 10, 60),
        Number("vhf_slope", "Fall per decade, from 30 MHz", "dB", VHF_DB_PER_DECADE, 10, 60),
        Toggle("coast", "Within 1 km of a coast station"),
        Toggle("observatory", "Within the US observatory's zone"),
        Toggle("brazil_clear", "Outside Brazil's excluded bands", help="SM.1879 does not list them."),
        Choice(
            "korean_class", "Korean equipment class", {"B": "Class B", "A": "Class A"}, "B", advanced=True
        ),
    ],
    presets=[
        Preset("In the 40 m amateur band", {"frequency": 7.1e6}),
        Preset(
            "Overhead line, aeronautical band",
            {"frequency": 8.9e6, "wiring": "mv-overhead", "distance": 10, "field": 40},
        ),
        Preset("At 45 MHz", {"frequency": 45e6, "field": 35}),
        Preset("Free-space law", {"hf_slope": 20}),
    ],
    compute=compute,
)

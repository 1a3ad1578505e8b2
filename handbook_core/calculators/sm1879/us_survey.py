"""A reading beside an overhead line in the United States, corrected and judged."""

from handbook_core import sm1879
from handbook_core.basics import HandbookError, Requirement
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
    Snippet,
    Step,
    Toggle,
)
from handbook_core.calculators._text import hertz, metres
from handbook_core.calculators.sm1879 import _reading
from handbook_core.calculators.sm1879._text import FIELD_UNIT, field_text, sum_text
from handbook_core.sm1879.distance import EXTRAPOLATION_SOURCE
from handbook_core.sm1879.national import us_survey as survey


def compute(
    field: float,
    frequency: float,
    horizontal: float,
    height: float,
    scanned: bool,
    antenna: float,
    wiring: str,
    slope: float | None,
    lowest: float,
    highest: float,
    coast: bool,
    observatory: bool,
) -> Result:
    if highest <= lowest:
        raise HandbookError(
            "The highest frequency of the band must be above its lowest frequency.", "highest"
        )
    line = sm1879.us_limit(wiring, near_coast_station=coast, near_observatory=observatory)
    corrected_db = field if scanned else sm1879.us_height_corrected_field(field)
    antenna_m = antenna if scanned else survey.LOWEST_ANTENNA_M
    slant_m = sm1879.slant_range(horizontal, height, antenna_m)
    decision = Requirement.of(line).judge(frequency, corrected_db, "quasi-peak", slant_m, db_per_decade=slope)
    segment, middle_hz = decision.limit.segment, (lowest + highest) / 2
    positions = sm1879.us_measuring_positions(middle_hz, lowest)
    assert segment and segment.distance_m and decision.level is not None  # the slider stays in the line
    stations = ", ".join(f"{round(position, 1):g}" for position in positions) + " m"
    height_rule = (
        f"The antenna's height was varied, so {field_text(field)} needs no correction"
        if scanned
        else f"The antenna was fixed at 1 m, so {sum_text(field, corrected_db - field)} = "
        f"{field_text(corrected_db)}"
    )
    is_unusual = horizontal not in (survey.USUAL_DISTANCE_M, survey.NOISY_SITE_DISTANCE_M)
    return Result(
        verdict=decision.verdict,
        summary=f"{decision.reason} Enter the highest reading of all {len(positions)} positions.",
        answers=[
            Answer(f"Field at {metres(segment.distance_m)}", decision.level, FIELD_UNIT, "quasi-peak", 3),
            _reading.margin_answer(decision),
            Answer("Measure at", stations, detail="along the line from the injection point"),
        ],
        warnings=[
            *decision.cautions,
            *[
                "The guidelines specify a horizontal distance of 10 m, or 3 m if other radio signals are "
                "too strong."
            ]
            * is_unusual,
            *[
                "The reading's frequency is outside the equipment's band. Check the band that you entered, "
                "because it determines the measuring positions."
            ]
            * (not lowest <= frequency <= highest),
        ],
        charts=[_plan(positions, horizontal)],
        working=[
            Step(
                "Wavelength",
                f"The middle of the band is {hertz(middle_hz)}, where λ = {metres(positions[4])}",
            ),
            Step("Height", height_rule),
            Step("Slant range", f"√({horizontal:g}² + ({height:g} − {antenna_m:g})²) = {slant_m:.4g} m"),
            _reading.reading_step("Distance", decision),
        ],
        sources=[survey.SURVEY_SOURCE, survey.MID_BAND_SOURCE, *decision.sources, EXTRAPOLATION_SOURCE],
    )


def _plan(positions_m: tuple[float, ...], horizontal_m: float) -> Chart:
    length_m = positions_m[-1]
    captions = ["0", "λ/4", "λ/2", "3λ/4", "λ", "3λ/2", "2λ", *[""] * len(positions_m)]
    return Chart(
        "The measuring positions, seen from above",
        Axis("Distance along the line", "m"),
        Axis("Distance from the line", "m", limits=(-0.3 * horizontal_m, 1.4 * horizontal_m)),
        [
            Line("Overhead line", [-0.1 * length_m, 1.1 * length_m], [0, 0], colour="grey"),
            Points("Injection point", [0], [0], colour="red"),
            Points(
                "Antenna",
                positions_m,
                [horizontal_m] * len(positions_m),
                colour="blue",
                captions=captions[: len(positions_m)],
            ),
        ],
    )


def python(code: Snippet) -> None:
    if code["scanned"]:
        code.add("field_db = $field")
    else:
        code.add("field_db = sm1879.us_height_corrected_field(field_dbuv_per_m=$field)")
    code.add(
        """
        slant_m = sm1879.slant_range(
            horizontal_m=$horizontal, line_height_m=$height, antenna_height_m=$antenna,
        )
        line = sm1879.us_limit(wiring=$wiring, near_coast_station=$coast, near_observatory=$observatory)
        decision = Requirement.of(line).judge(
            frequency_hz=$frequency, level=field_db, detector="quasi-peak", distance_m=slant_m,
            db_per_decade=$?slope,
        )
        print("Field at the limit's distance:", format_quantity(decision.level, "dB(µV/m)", digits=3))
        print("Limit:", decision.limit)
        print("Verdict:", decision.verdict)
        """,
        antenna=code["antenna"] if code["scanned"] else survey.LOWEST_ANTENNA_M,
    )


CALCULATOR = Calculator(
    title="Does this overhead line meet the US limit?",
    inputs=[
        Number(
            "field",
            "Highest quasi-peak reading",
            FIELD_UNIT,
            36,
            -20,
            100,
            help="The default is only an example.",
        ),
        Number("frequency", "Frequency of the reading", "Hz", 15e6, 1.705e6, 80e6, log=True),
        Number("lowest", "Lowest frequency of the equipment's band", "Hz", 4e6, 1.705e6, 80e6, log=True),
        Number("highest", "Highest frequency of the equipment's band", "Hz", 22e6, 1.705e6, 80e6, log=True),
        Number("horizontal", "Horizontal distance", "m", survey.USUAL_DISTANCE_M, 3, 30),
        Number("height", "Height of the line", "m", 10, 4, 30, help="The default is only an example."),
        Toggle("scanned", "The antenna's height was varied from 1 to 4 m"),
        Number(
            "antenna",
            "Antenna height at the highest reading",
            "m",
            survey.HIGHEST_ANTENNA_M,
            survey.LOWEST_ANTENNA_M,
            survey.HIGHEST_ANTENNA_M,
            only_when={"scanned": [True]},
        ),
        Choice("wiring", "Line", {"mv-overhead": "Medium voltage", "lv": "Low voltage"}, "mv-overhead"),
        _reading.COAST,
        _reading.OBSERVATORY,
        Number(
            "slope",
            "Measured extrapolation factor, per decade",
            "dB",
            None,
            10,
            60,
            optional=True,
            advanced=True,
            help="Find it from readings at four or more distances. Leave this empty to use the factor in "
            "the US rule.",
        ),
    ],
    presets=[
        Preset("In an excluded band", {"frequency": 13.3e6}),
        Preset(
            "Height varied, at 45 MHz", {"frequency": 45e6, "lowest": 30e6, "highest": 50e6, "scanned": True}
        ),
    ],
    compute=compute,
    python=python,
)

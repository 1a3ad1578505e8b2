"""K.49's criteria A and B as a verdict from a test's readings."""

from handbook_core import k49
from handbook_core.basics import Verdict, format_quantity
from handbook_core.calculators import (
    Answer,
    Axis,
    Bars,
    Calculator,
    Chart,
    Choice,
    Number,
    Preset,
    Result,
    Rule,
    Snippet,
    Step,
)
from handbook_core.k49 import criteria
from handbook_core.k49.arrangement import ARRANGEMENT_SOURCE, BACKGROUND_LIMIT_DB_SPL
from handbook_core.k49.criteria import SOUND_UNIT
from handbook_core.k49.levels import TEST_LEVELS_SOURCE

_OUTCOMES = {"yes": True, "no": False, "unchecked": None}
_WORST = (
    "Enter the highest reading of the sweep, or leave this empty if you did not measure it. The default is "
    "only an example."
)


def compute(
    line: float | None,
    sound: float | None,
    background: float | None,
    holds: str,
    memory: str,
    receives: str,
    clears: str,
    calls: str,
    field_a: float,
    field_b: float,
) -> Result:
    quiet = k49.criterion_a(line, sound, background, field_a)
    working = k49.criterion_b(
        call_held=_OUTCOMES[holds],
        memory_kept=_OUTCOMES[memory],
        receives_call=_OUTCOMES[receives],
        clears_call=_OUTCOMES[clears],
        makes_call=_OUTCOMES[calls],
        field_v_per_m=field_b,
    )
    findings = [*quiet.findings, *working.findings]
    verdict = Verdict.worst([quiet.verdict, working.verdict])
    deciding = [f"{item.requirement}: {item.reason}." for item in findings if item.verdict is verdict]
    margins = [item.margin_db for item in quiet.findings if item.margin_db is not None]
    return Result(
        verdict=verdict,
        summary="The telephone meets both criteria." if verdict is Verdict.PASS else " ".join(deciding),
        answers=[
            Answer("Criterion A", str(quiet.verdict), detail=f"noise limits in {field_a:g} V/m"),
            Answer("Criterion B", str(working.verdict), detail=f"correct operation in {field_b:g} V/m"),
            *(
                [Answer("Smallest noise margin", min(margins), "dB", "positive means under the limit", 3)]
                if margins
                else []
            ),
        ],
        charts=[_chart(quiet, background)],
        working=[
            Step(
                "Limits",
                f"{format_quantity(criteria.LINE_NOISE_LIMIT_DBM, 'dBm')} on the line, "
                f"{criteria.ACOUSTIC_LIMIT_DB_SPL:g} {SOUND_UNIT} at the ear, "
                f"and under {BACKGROUND_LIMIT_DB_SPL:g} {SOUND_UNIT} for the background",
            ),
            *(Step(item.requirement, f"{item.verdict}: {item.reason}") for item in findings),
        ],
        sources=[
            criteria.CRITERION_A_SOURCE,
            criteria.CRITERION_B_SOURCE,
            ARRANGEMENT_SOURCE,
            TEST_LEVELS_SOURCE,
        ],
    )


def _chart(quiet: k49.Performance, background_db_spl: float | None) -> Chart:
    margins = {item.requirement: item.margin_db for item in quiet.findings if item.margin_db is not None}
    if background_db_spl is not None:
        margins["Background"] = BACKGROUND_LIMIT_DB_SPL - background_db_spl
    return Chart(
        "Criterion A: margin under each limit",
        Axis("Margin", "dB"),
        Axis(""),
        [
            Bars("Margin", list(margins), list(margins.values()), colour="blue"),
            Rule("Limit", x=0, colour="red"),
        ],
    )


def _check(key: str, label: str, hint: str = "") -> Choice:
    return Choice(key, label, {"yes": "Yes", "no": "No", "unchecked": "Not checked"}, "yes", help=hint)


def python(code: Snippet) -> None:
    code.add(
        """
        quiet = k49.criterion_a(
            line_noise_dbm=$line, acoustic_db_spl=$sound, background_db_spl=$background,
            field_v_per_m=$field_a,
        )
        working = k49.criterion_b(
            call_held=$holds, memory_kept=$memory, receives_call=$receives, clears_call=$clears,
            makes_call=$calls, field_v_per_m=$field_b,
        )
        print("Criterion A:", quiet.verdict)
        print("Criterion B:", working.verdict)
        print("Verdict:", Verdict.worst([quiet.verdict, working.verdict]))
        """,
        **{key: _OUTCOMES[code[key]] for key in ("holds", "memory", "receives", "clears", "calls")},
    )


CALCULATOR = Calculator(
    title="Did the telephone pass?",
    inputs=[
        Number(
            "line",
            "A: 1 kHz tone on the line, 100 Hz bandwidth",
            "dBm",
            -56,
            -90,
            -20,
            optional=True,
            help=_WORST,
        ),
        Number(
            "sound", "A: sound at the ear, unweighted", SOUND_UNIT, 51, 20, 100, optional=True, help=_WORST
        ),
        Number("background", "A: background sound, with the field off", SOUND_UNIT, 34, 0, 70, optional=True),
        _check("holds", "B: the call stayed connected"),
        _check("memory", "B: the stored data was kept", "Choose Yes if the telephone stores no data."),
        _check("receives", "B: it received a call after the test"),
        _check("clears", "B: it ended a call after the test"),
        _check("calls", "B: it made a call after the test"),
        Number(
            "field_a",
            "Unmodulated field for criterion A",
            "V/m",
            criteria.FIELD_A_V_PER_M,
            1,
            30,
            advanced=True,
        ),
        Number(
            "field_b",
            "Unmodulated field for criterion B",
            "V/m",
            criteria.FIELD_B_V_PER_M,
            1,
            30,
            advanced=True,
        ),
    ],
    presets=[
        Preset("A buzzing earpiece", {"sound": 61}),
        Preset("A noisy test room", {"background": 46}),
        Preset("A disconnected call", {"holds": "no"}),
    ],
    compute=compute,
    python=python,
)

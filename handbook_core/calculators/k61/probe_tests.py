"""Each test of K.61's clause 7.1.3, from a laboratory's readings."""

from collections.abc import Sequence
from typing import NamedTuple

from handbook_core import k61
from handbook_core.basics import HandbookError, Verdict, db_from_field_ratio, format_quantity
from handbook_core.basics.checks import FloatArray
from handbook_core.calculators import (
    Answer,
    Axis,
    Bars,
    Calculator,
    Chart,
    Choice,
    Number,
    Points,
    Preset,
    Result,
    Rule,
    Step,
    Text,
)
from handbook_core.calculators.k61._parts import plain
from handbook_core.calculators.k61._probe_python import python
from handbook_core.calculators.k61._probe_readings import axis_readings, power_steps, turned_readings
from handbook_core.k61.probe_tests import LINEARITY_DB

_TESTS = {
    "two-signals": "Two signals",
    "calibration": "Calibration factor, CF",
    "antenna": "Antenna factor, AF",
    "isotropy": "Isotropy of the whole probe",
    "axis-isotropy": "Isotropy of each axis",
    "linearity": "Linearity: greatest deviation",
    "linearity-band": "Linearity: regression band",
    "pulsed": "Pulsed signal",
    "axial": "Axial rejection",
}


class _Outcome(NamedTuple):
    test: k61.ProbeTest
    working: str
    factor: Sequence[Answer] = ()
    chart: Chart | None = None
    doubt: str = ""


def compute(
    test: str,
    reading: float,
    first: float,
    second: float,
    reference: float,
    voltage: float,
    turns: str,
    steps: str,
    pulsed: float,
    crossed: float,
    uncertainty: float,
    axes: str,
    measurement: float,
) -> Result:
    outcome = {
        "two-signals": lambda: _two_signals(first, second, reading, uncertainty),
        "calibration": lambda: _calibration(reference, reading, uncertainty),
        "antenna": lambda: _antenna(reference, voltage, uncertainty),
        "isotropy": lambda: _isotropy(turns),
        "axis-isotropy": lambda: _axis_isotropy(axes),
        "linearity": lambda: _linearity(steps),
        "linearity-band": lambda: _linearity_band(steps, measurement),
        "pulsed": lambda: _pulsed(reference, reading, pulsed, uncertainty),
        "axial": lambda: _axial(reading, crossed),
    }[test]()
    found = outcome.test
    allowed = (
        Answer("Allowed", "no limit is set")
        if found.allowed_db is None
        else Answer("Allowed", found.allowed_db, "dB")
    )
    summaries = {
        Verdict.PASS: "The probe passes this test. It must also pass the other tests.",
        Verdict.FAIL: "The probe fails this test: correct for the error, or use another probe.",
        Verdict.INCONCLUSIVE: outcome.doubt,
    }
    return Result(
        verdict=found.verdict,
        summary=summaries[found.verdict],
        answers=[*outcome.factor, Answer(found.name, found.value_db, "dB", "the test's result"), allowed],
        charts=[outcome.chart or _bar_chart(found)],
        working=[Step(found.name, outcome.working)],
        sources=[found.source],
    )


def _decibels(test: k61.ProbeTest) -> str:
    return format_quantity(test.value_db, "dB")


def _two_signals(first: float, second: float, reading: float, uncertainty_db: float) -> _Outcome:
    test = k61.two_signal_test(first, second, reading, uncertainty_db)
    true_field = float(k61.total_field([first, second]))
    names = ["First signal", "Second signal", "Both, rms", "Sum of the two"]
    chart = Chart(
        "The true field and the probe's reading",
        Axis("Field", "V/m"),
        Axis("Signal"),
        [
            Bars("Calculated", names, [first, second, true_field, first + second]),
            Bars("On the display", ["Reading"], [reading], colour="orange"),
            Rule("True field", x=true_field),
        ],
    )
    working = f"|20 log({reading:g} / √({first:g}² + {second:g}²))| = {_decibels(test)}"
    return _Outcome(test, working, [Answer("It should read", true_field, "V/m")], chart)


def _calibration(reference: float, reading: float, uncertainty_db: float) -> _Outcome:
    factor = k61.calibration_factor(reference, reading)
    working = f"CF = {reference:g} / {reading:g} = {plain(factor, 4)}, uncertainty {uncertainty_db:g} dB"
    return _Outcome(k61.calibration_factor_test(uncertainty_db), working, [Answer("CF", factor)])


def _antenna(reference: float, voltage: float, uncertainty_db: float) -> _Outcome:
    factor = k61.antenna_factor(reference, voltage)
    working = f"AF = {reference:g} / {voltage:g} = {plain(factor, 4)} /m, uncertainty {uncertainty_db:g} dB"
    answer = Answer("AF", db_from_field_ratio(factor), "dB/m", f"{plain(factor, 4)} /m")
    return _Outcome(k61.antenna_factor_test(uncertainty_db), working, [answer])


def _pulsed(reference: float, reading: float, pulsed: float, uncertainty_db: float) -> _Outcome:
    steady_factor, pulsed_factor = (k61.calibration_factor(reference, each) for each in (reading, pulsed))
    test = k61.pulsed_signal_test(steady_factor, pulsed_factor, uncertainty_db)
    ratio = f"{plain(pulsed_factor, 4)} / {plain(steady_factor, 4)}"
    return _Outcome(test, f"|20 log(CF pulsed / CF steady)| = |20 log({ratio})| = {_decibels(test)}")


def _axial(reading: float, crossed: float) -> _Outcome:
    test = k61.axial_rejection_test(reading, crossed)
    doubt = "K.61 asks for this value but sets no limit. Include its effect in your uncertainty budget."
    return _Outcome(test, f"20 log({reading:g} / {crossed:g}) = {_decibels(test)}", doubt=doubt)


def _isotropy(turns: str) -> _Outcome:
    readings = turned_readings(turns)
    test, deviations_db = k61.isotropy_test(readings), k61.isotropy_deviations(readings)
    chart = Chart(
        "Difference between each reading and the mean",
        Axis("Position"),
        Axis("Deviation", "dB"),
        [Rule("Mean", y=0), Points("Readings", list(range(1, len(readings) + 1)), deviations_db)],
    )
    return _Outcome(test, f"mean deviation = {_mean_size(deviations_db)} = {_decibels(test)}", chart=chart)


def _axis_isotropy(axes: str) -> _Outcome:
    angles_deg, readings = axis_readings(axes)
    try:
        test = k61.axis_isotropy_test(angles_deg, readings)
    except HandbookError as error:
        raise HandbookError(str(error), "axes") from error
    by_axis = dict(zip("xyz", k61.axis_isotropy_deviations(angles_deg, readings), strict=False))
    chart = Chart(
        "Difference between each axis and a cosine",
        Axis("Angle between the axis and the field", "°"),
        Axis("Deviation", "dB"),
        [Rule("Cosine", y=0), *(Points(f"Axis {name}", angles_deg, row) for name, row in by_axis.items())],
    )
    sums = "; ".join(f"{name}: {_mean_size(row)}" for name, row in by_axis.items())
    working = f"mean deviation of {sums}; the worst is {_decibels(test)}"
    return _Outcome(
        test, working, chart=chart, doubt="A pass needs all three axes. Add the readings of the others."
    )


def _mean_size(deviations_db: FloatArray) -> str:
    return f"({' + '.join(f'{abs(each):.2f}' for each in deviations_db)}) / {len(deviations_db)}"


def _linearity(steps: str) -> _Outcome:
    powers_w, readings = power_steps(steps)
    test = k61.linearity_test(powers_w, readings)
    working = f"greatest distance of 20 log E − 10 log P from its mean = {_decibels(test)}"
    return _Outcome(test, working, chart=_linearity_chart(powers_w, readings, LINEARITY_DB))


def _linearity_band(steps: str, uncertainty_db: float) -> _Outcome:
    powers_w, readings = power_steps(steps)
    test = k61.linearity_band_test(powers_w, readings, uncertainty_db)
    squares = " + ".join(f"{abs(each):.2f}²" for each in k61.linearity_deviations(powers_w, readings))
    working = f"2 × √(({squares}) / {len(readings) - 1}) = {_decibels(test)}"
    band = [Rule("Band", y=sign * test.value_db, colour="blue") for sign in (-1, 1)]
    return _Outcome(test, working, chart=_linearity_chart(powers_w, readings, uncertainty_db, *band))


def _linearity_chart(powers_w: list[float], readings: list[float], allowed_db: float, *band: Rule) -> Chart:
    return Chart(
        "Difference between each reading and a linear response",
        Axis("Radiated power", "W", log=True),
        Axis("Deviation", "dB"),
        [
            *(Rule("Allowed", y=sign * allowed_db, colour="red") for sign in (-1, 1)),
            *band,
            Points("Readings", powers_w, k61.linearity_deviations(powers_w, readings)),
        ],
    )


def _bar_chart(test: k61.ProbeTest) -> Chart:
    bars = [Bars("Measured", ["Measured"], [test.value_db])]
    if test.allowed_db is not None:
        bars.append(Bars("Allowed", ["Allowed"], [test.allowed_db], colour="grey"))
    return Chart(test.name, Axis("Result", "dB"), Axis("Test"), bars)


def _field(key: str, label: str, default: float, *tests: str) -> Number:
    return Number(key, label, "V/m", default, 0.01, 1000, log=True, only_when={"test": tests})


CALCULATOR = Calculator(
    title="Does my probe pass K.61's tests?",
    inputs=[
        Choice("test", "Test", _TESTS, "two-signals"),
        _field("reading", "The probe reads", 10.3, "two-signals", "calibration", "pulsed", "axial"),
        _field("first", "First signal", 6, "two-signals"),
        _field("second", "Second signal", 8, "two-signals"),
        _field("reference", "Reference field", 10, "calibration", "antenna", "pulsed"),
        Number(
            "voltage",
            "Voltage at the analyser",
            "V",
            0.3,
            1e-6,
            10,
            log=True,
            only_when={"test": ["antenna"]},
        ),
        Text(
            "turns",
            "Readings as the probe turns, V/m",
            "10.0; 10.6; 10.9; 10.3; 9.5; 9.1; 9.4; 9.9",
            only_when={"test": ["isotropy"]},
        ),
        Text(
            "steps",
            "Radiated power; reading (one pair on each line)",
            "0.01 W; 1.02 V/m\n0.1 W; 3.2 V/m\n1 W; 10 V/m\n10 W; 31 V/m\n100 W; 93 V/m",
            lines=5,
            only_when={"test": ["linearity", "linearity-band"]},
        ),
        Text(
            "axes",
            "Angle to the field; readings of x, y and z in V/m",
            "0°; 10.2; 9.7; 10.0\n30°; 8.8; 8.5; 8.6\n60°; 5.2; 4.8; 5.1\n90°; 0.3; 0.2; 0.4",
            lines=4,
            help="Measure each axis separately. Turn it through the angles in the same field.",
            only_when={"test": ["axis-isotropy"]},
        ),
        Number(
            "measurement",
            "Expanded uncertainty of the measurement",
            "dB",
            1,
            0,
            12,
            only_when={"test": ["linearity-band"]},
        ),
        _field("pulsed", "Reading with pulses of the same rms field", 10.6, "pulsed"),
        _field("crossed", "Reading with the axis at 90° to the field", 0.5, "axial"),
        Number(
            "uncertainty",
            "Uncertainty of the calibration",
            "dB",
            0.4,
            0,
            4,
            only_when={"test": ["two-signals", "calibration", "antenna", "pulsed"]},
        ),
    ],
    presets=[
        Preset("A true rms probe", {}),
        Preset("A diode that adds the peaks", {"reading": 14}),
        Preset(
            "A probe that reads low in strong fields",
            {"test": "linearity", "steps": "0.1 W; 3.2 V/m\n1 W; 10 V/m\n10 W; 29 V/m\n100 W; 72 V/m"},
        ),
    ],
    compute=compute,
    python=python,
)

"""Several frequencies at one place: total field, ρ and the verdict."""

import math

import numpy as np

from handbook_core import k61
from handbook_core.basics import Coverage, HandbookError, Table, Verdict, format_quantity
from handbook_core.basics.checks import FloatArray
from handbook_core.basics.constants import FREE_SPACE_IMPEDANCE_OHM
from handbook_core.calculators import (
    Answer,
    Axis,
    Bars,
    Calculator,
    Chart,
    Number,
    Preset,
    Result,
    Rule,
    Step,
    Text,
    Toggle,
)
from handbook_core.calculators._text import hertz
from handbook_core.calculators.k61._inputs import LIMITS, UNCERTAINTY, typed_rows, typed_value
from handbook_core.calculators.k61._parts import margin_steps, plain, plane_wave_warnings
from handbook_core.companions import exposure
from handbook_core.k61.extrapolation import EXTRAPOLATION
from handbook_core.k61.scope import in_scope
from handbook_core.k61.uncertainty import FOUR_DB_RULE

_EXAMPLE = "900 MHz; 12 V/m"
_ROOFTOP = "98 MHz; 9 V/m\n940 MHz; 18 V/m\n1840 MHz; 22 V/m\n3.6 GHz; 15 V/m"


def compute(readings: str, change: float, limits: str, uncertainty: float, distant: bool) -> Result:
    chosen = exposure.limit_set(limits)
    frequencies, electric, magnetic = _read(readings, chosen)
    electric, magnetic = electric * 10 ** (change / 20), magnetic * 10 ** (change / 20)
    unmeasured = np.isnan(magnetic)
    implied = electric / FREE_SPACE_IMPEDANCE_OHM * (frequencies <= chosen.both_fields_up_to_hz) * distant
    total = exposure.total_exposure(
        chosen,
        frequencies,
        electric_v_per_m=electric,
        magnetic_a_per_m=np.where(unmeasured, implied, magnetic),
    )
    ratio, heating, stimulation = float(total.ratio), float(total.heating), float(total.stimulation)
    if not ratio:
        raise HandbookError("Every field is 0; give at least one reading above 0.", "readings")
    doubt = "" if distant else _near_field_doubt(chosen, frequencies, bool(unmeasured.any()))
    verdict = k61.measurement_verdict(ratio, uncertainty)
    if doubt and verdict is Verdict.PASS:
        verdict = Verdict.INCONCLUSIVE
    by_stimulation = stimulation**2 > heating
    shares = np.asarray(total.stimulation_shares if by_stimulation else total.heating_shares)
    effect = "stimulation" if by_stimulation else "heating"
    term = "E/E_lim" if unmeasured.all() else "max(E/E_lim, H/H_lim)"
    total_v_per_m = float(k61.total_field(electric))
    return Result(
        verdict=verdict,
        summary=doubt
        if verdict is Verdict.INCONCLUSIVE
        else f"The sum for {effect} is {plain(100 * shares.sum())} % of its limit; "
        f"{hertz(frequencies[shares.argmax()])} gives the most.",
        answers=[
            Answer("Exposure ratio", ratio, detail="goes as power; 1 is the limit", digits=3),
            Answer("ρ", math.sqrt(heating), detail="a ratio of fields, for heating", digits=3),
            Answer("Total field", total_v_per_m, "V/m", digits=3),
            Answer("Margin", k61.compliance_margin(ratio, uncertainty), "dB", "after the 4 dB rule"),
        ],
        warnings=plane_wave_warnings(chosen, frequencies[unmeasured].min())
        if distant and unmeasured.any()
        else [],
        charts=[_chart(frequencies, shares, effect)],
        tables=[_table(chosen, frequencies, electric, magnetic, total)],
        working=[
            Step(
                "Total field",
                f"√({' + '.join(f'{plain(field)}²' for field in electric)}) = {plain(total_v_per_m)} V/m",
            ),
            Step("Heating", f"ρ² = Σ ({term})² = {_sum_text(total.heating_shares)}"),
            *(
                [Step("Stimulation", f"Σ {term} = {_sum_text(total.stimulation_shares)}")]
                if stimulation
                else []
            ),
            *margin_steps(ratio, uncertainty),
        ],
        sources=[*total.sources, EXTRAPOLATION, FOUR_DB_RULE],
    )


def _read(text: str, limits: exposure.LimitSet) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Frequencies, E and H. H is NaN where a line gives none."""
    table = []
    for line, cells in typed_rows("readings", text, (2, 3), _EXAMPLE):
        values = [
            typed_value("readings", line, *pair) for pair in zip(cells, ("Hz", "V/m", "A/m"), strict=False)
        ]
        try:
            limits.covered(in_scope(values[0], "the frequency"), "it")
        except HandbookError as error:
            raise HandbookError(f"Line {line}: {error}", "readings") from error
        table.append([*values, math.nan][:3])
    frequencies, electric, magnetic = np.array(table).T
    return frequencies, electric, magnetic


def _near_field_doubt(limits: exposure.LimitSet, frequencies: FloatArray, lacks_magnetic: bool) -> str:
    if any(limits.reference.magnetic.at(hz).coverage is not Coverage.LIMITED for hz in frequencies):
        return (
            "These limits give only a power density at some of the frequencies, and within 3λ the fields "
            "do not settle it. Assess SAR."
        )
    return "Within 3λ of an antenna E alone shows nothing: add H to every line." if lacks_magnetic else ""


def _sum_text(shares: float | FloatArray) -> str:
    terms = np.asarray(shares)
    return f"{' + '.join(map(plain, terms))} = {plain(terms.sum())}"


def _table(
    limits: exposure.LimitSet,
    frequencies: FloatArray,
    electric: FloatArray,
    magnetic: FloatArray,
    total: exposure.Exposure,
) -> Table:
    levels = limits.level("E", frequencies), limits.level("H", frequencies)
    columns = np.array([electric, magnetic, *levels, total.heating_shares, total.stimulation_shares])
    rows = [
        [
            hertz(hz),
            format_quantity(e, "V/m", 3) + ("" if math.isnan(h) else f", {plain(h)} A/m"),
            format_quantity(e_level, "V/m") + ("" if math.isnan(h) else f", {plain(h_level)} A/m"),
            plain(heat),
            plain(nerve) if nerve else None,
        ]
        for hz, (e, h, e_level, h_level, heat, nerve) in zip(frequencies, columns.T, strict=True)
    ]
    return Table("Each source", ["Frequency", "Field", "Limit if alone", "Heating", "Stimulation"], rows)


def _chart(frequencies: FloatArray, shares: FloatArray, effect: str) -> Chart:
    names = [f"{number}: {hertz(hz)}" for number, hz in enumerate(frequencies, start=1)]
    return Chart(
        f"Who uses the limit on {effect}",
        Axis("Share of the limit", "%"),
        Axis("Source"),
        [
            Bars("Each source", names, 100 * shares),
            Bars("Together", ["All"], [100 * shares.sum()], colour="orange"),
            Rule("Limit", x=100, colour="red"),
        ],
    )


CALCULATOR = Calculator(
    title="Do all these signals together meet the limit?",
    inputs=[
        Text(
            "readings",
            "Readings",
            _ROOFTOP,
            lines=5,
            help="A line for each source: frequency; E; and H if you have it. Give rms values at full power.",
        ),
        Number("change", "What if every power changed by", "dB", 0, -20, 20),
        LIMITS,
        UNCERTAINTY,
        Toggle("distant", "More than 3λ from every antenna", True),
    ],
    presets=[
        Preset("Shared rooftop", {}),
        Preset(
            "Each passes, together they fail",
            {"readings": "98 MHz; 20 V/m\n940 MHz; 25 V/m\n2.1 GHz; 35 V/m"},
        ),
        Preset("Two medium-wave stations", {"readings": "600 kHz; 50 V/m\n900 kHz; 50 V/m"}),
        Preset("Beside a short-wave loop", {"readings": "14 MHz; 10 V/m; 0.1 A/m", "distant": False}),
    ],
    compute=compute,
)

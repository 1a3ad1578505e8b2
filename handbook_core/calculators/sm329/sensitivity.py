"""Annex 2, § 1.2 and § 2.2: the set-up's noise against the limit."""

import numpy as np

from handbook_core import sm329
from handbook_core.basics import format_quantity
from handbook_core.basics.checks import FloatArray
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
    Rule,
    Snippet,
    Step,
    Toggle,
)
from handbook_core.calculators.sm329._readings import against_limit, term
from handbook_core.calculators.sm329._working import scientific
from handbook_core.sm329.measuring.sensitivity import FILTER_CLAUSE, NOISE_FLOOR_RULE, REJECTION_FILTERS

# Not from the Recommendation: noise 10 dB down adds 0.4 dB to a reading at the limit.
_ADVISED_MARGIN_DB = 10
_LOSS = Number(
    "loss", "Loss of coupler, attenuator and cable", "dB", 30, 0, 90, help="The default is only an example."
)
_WITH_AMPLIFIER = {"amplifier": [True]}


def compute(
    loss: float,
    rejection: str,
    rbw: float,
    figure: float,
    limit: float,
    amplifier: bool,
    gain: float,
    noise: float,
) -> Result:
    filter_db = _filter_loss(rejection)

    def floor(loss_db: float | FloatArray, amplified: bool) -> FloatArray:
        stage = {"amplifier_gain_db": gain, "amplifier_noise_figure_db": noise} if amplified else {}
        return np.asarray(sm329.noise_floor(rbw, figure, loss_db + filter_db, **stage))

    floor_dbm, thermal_dbm = float(floor(loss, amplifier)), sm329.noise_floor(rbw, 0)
    cascade_db = floor_dbm - thermal_dbm - loss - filter_db
    losses = np.array([_LOSS.low, _LOSS.high], dtype=float)
    thermal = format_quantity(thermal_dbm, "dBm")
    per_hertz = format_quantity(sm329.noise_floor(1, 0), "dBm")
    stages = (
        f"10 log(10^({noise:g}/10) + (10^({figure:g}/10) − 1) / 10^({gain:g}/10)) = " if amplifier else ""
    )
    return Result(
        answers=[
            Answer("Noise floor", floor_dbm, "dBm", "at the transmitter's port"),
            Answer("Margin of the noise below the limit", limit - floor_dbm, "dB"),
        ],
        summary=f"The noise is {against_limit(floor_dbm, limit)}. {_advice(limit - floor_dbm)}",
        charts=[
            Chart(
                "Noise floor against loss",
                Axis(_LOSS.label, "dB"),
                Axis("Level at the transmitter's port", "dBm"),
                [
                    Line("Receiver alone", losses, floor(losses, False)),
                    Line("With an amplifier", losses, floor(losses, True), dashed=True),
                    Points("Your set-up", [loss], [floor_dbm]),
                    Rule("Limit", y=limit, colour="red"),
                ],
            )
        ],
        working=[
            Step("Thermal noise", f"{per_hertz} + 10 log({scientific(rbw)}) = {thermal}"),
            Step("Noise figure", f"{stages}{format_quantity(cascade_db, 'dB')}"),
            Step(
                "With the losses",
                f"{thermal} {term(cascade_db)} {term(loss)} {term(filter_db)} = "
                f"{format_quantity(floor_dbm, 'dBm')}",
            ),
        ],
        sources=[NOISE_FLOOR_RULE, FILTER_CLAUSE],
    )


def _advice(margin_db: float) -> str:
    if margin_db >= _ADVISED_MARGIN_DB:
        return "An emission at the limit will be clearly visible above the noise."
    if margin_db > 0:
        return (
            "The noise will raise a reading that is near the limit. Try to bring the noise at least "
            f"{_ADVISED_MARGIN_DB} dB below the limit."
        )
    return "This set-up cannot show a pass. Reduce the loss, or add a low-noise amplifier after the filter."


def _filter_loss(rejection: str) -> float:
    return REJECTION_FILTERS[rejection].most_loss_db if rejection in REJECTION_FILTERS else 0


def python(code: Snippet) -> None:
    code.add(
        """
        filter_loss_db = $filter_db
        floor_dbm = sm329.noise_floor(
            bandwidth_hz=$rbw, noise_figure_db=$figure, loss_db=$loss + filter_loss_db,
            amplifier_gain_db=$?gain, amplifier_noise_figure_db=$?noise,
        )
        print("Noise floor:", format_quantity(floor_dbm, "dBm"))
        margin_db = $limit - floor_dbm
        print("Margin of the noise below the limit:", format_quantity(margin_db, "dB"))
        """,
        filter_db=_filter_loss(code["rejection"]),
        **({} if code["amplifier"] else {"gain": None, "noise": None}),
    )


CALCULATOR = Calculator(
    title="Is my set-up sensitive enough to measure at the limit?",
    inputs=[
        _LOSS,
        Choice(
            "rejection",
            "Filter that rejects the fundamental",
            {"none": "No filter"}
            | {key: f"{kind.name}, {kind.most_loss_db} dB" for key, kind in REJECTION_FILTERS.items()},
            "yig",
        ),
        Number("rbw", "Reference bandwidth", "Hz", 1e6, 100, 50e6, log=True),
        Number("figure", "Receiver's noise figure", "dB", 24, 0, 60, help="The default is only an example."),
        Number("limit", "Limit", "dBm", -50, -80, 20),
        Toggle("amplifier", "Low-noise amplifier after the filter"),
        Number("gain", "Amplifier's gain", "dB", 25, 0, 50, only_when=_WITH_AMPLIFIER),
        Number("noise", "Amplifier's noise figure", "dB", 3, 0, 15, only_when=_WITH_AMPLIFIER),
    ],
    presets=[
        Preset("With an amplifier", {"amplifier": True}),
        Preset("VHF mobile", {"loss": 40, "rejection": "lumped", "rbw": 100e3, "limit": -36}),
        Preset("External mixer", {"loss": 40, "rejection": "none", "figure": 45, "limit": -30}),
    ],
    compute=compute,
    python=python,
)

"""Annex 3: the flux at a telescope or a satellite sensor, against its threshold."""

import numpy as np

from handbook_core import sm329
from handbook_core.basics import Segment, convert, format_quantity, power_ratio_from_db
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
from handbook_core.calculators.sm329 import _passive
from handbook_core.calculators.sm329._working import scientific
from handbook_core.sm329.measuring.conversions import FREE_SPACE_RULE
from handbook_core.sm329.measuring.passive_protection import SENSOR_INPUT_RULE, TYPICAL_SENSOR_ALTITUDE_M
from handbook_core.sm329.measuring.passive_thresholds import GEOSTATIONARY_RULE, PFD_UNIT

_GEOSTATIONARY_HEIGHT_M = 35_786e3
_SENSOR, _TELESCOPE = {"victim": ["sensor"]}, {"victim": ["continuum", "spectral-line"]}


def compute(
    victim: str,
    continuum: str,
    line: str,
    sensor: str,
    eirp: float,
    emission: str,
    reference: float,
    distance: float,
    loss: float,
    geostationary: bool,
    gain: float,
    scanner: bool,
) -> Result:
    band = {"continuum": continuum, "spectral-line": line, "sensor": sensor}[victim]
    segment = _band(victim, band, geostationary, scanner)
    width_hz = segment.bandwidth_hz or reference
    threshold = _passive.flux_threshold(segment, _passive.centre(segment), gain)

    def eirp_in(bandwidth_hz: float) -> float:
        in_band_dbm = sm329.level_in_reference_bandwidth(eirp, reference, bandwidth_hz, emission)
        return convert(in_band_dbm, "dBm", "W")

    eirp_w = eirp_in(width_hz)
    needed_m = sm329.protection_distance(eirp_w, threshold, loss)

    def flux_at(metres: float) -> float:
        return convert(sm329.pfd_from_eirp(eirp_w * power_ratio_from_db(-loss), metres), "W/m²", PFD_UNIT)

    flux, span = flux_at(distance), [min(distance, needed_m) / 10, max(distance, needed_m) * 10]
    width, limit_text = format_quantity(width_hz, "Hz"), format_quantity(threshold, PFD_UNIT)
    tabulated = format_quantity(_passive.level(segment), segment.unit)
    spread = (
        f" + 10 log({width} / {format_quantity(reference, 'Hz')})"
        if emission == "noise"
        else " (a single line)"
    )
    shielding = f" − {loss:g} dB of shielding" if loss else ""
    stricter = []
    if victim != "sensor":
        other = "spectral-line" if victim == "continuum" else "continuum"
        limit = _passive.thresholds(other, geostationary=geostationary).at(_passive.centre(segment))
        if limit.level is not None and limit.segment and limit.segment.bandwidth_hz:
            other_m = sm329.protection_distance(eirp_in(limit.segment.bandwidth_hz), limit.level, loss)
            if other_m > needed_m:
                stricter.append(
                    f"This band also has a {other} threshold, which is stricter for this emission. It needs "
                    f"a separation of {format_quantity(other_m, 'm', 3)}."
                )
    return Result(
        answers=[
            Answer("Separation in free space", needed_m, "m", digits=3),
            Answer("Threshold", threshold, PFD_UNIT, f"in {width}", digits=3),
            Answer("Flux at your distance", flux, PFD_UNIT, f"in {width}", digits=3),
        ],
        summary=f"At {format_quantity(distance, 'm')} the flux from this one source is "
        f"{format_quantity(abs(flux - threshold), 'dB', 3)} "
        f"{'over' if flux > threshold else 'under'} the threshold.",
        warnings=[*stricter, _passive.FREE_SPACE_CAUTION],
        charts=[
            Chart(
                "Flux against distance",
                Axis("Distance", "km", log=True),
                Axis(f"Flux in {width}", PFD_UNIT),
                [
                    Line("Flux", np.array(span) / 1e3, np.array([flux_at(metres) for metres in span])),
                    Points("Your distance", [distance / 1e3], [flux]),
                    Rule("Threshold", y=threshold, colour="red"),
                ],
            )
        ],
        working=[
            Step(
                "Threshold",
                f"{tabulated} − 10 log(Gλ²/(4π)) with {gain:g} dBi = {limit_text}"
                if victim == "sensor"
                else tabulated,
            ),
            Step(
                f"e.i.r.p. in {width}",
                f"{format_quantity(eirp, 'dBm')}{spread} = {format_quantity(eirp_w, 'W')}",
            ),
            Step(
                "Flux",
                f"10 log({scientific(eirp_w)} W / (4π × ({distance:.9g} m)²)){shielding} = "
                f"{format_quantity(flux, PFD_UNIT)}",
            ),
            Step(
                "Separation",
                f"{format_quantity(distance, 'm')} × 10^({format_quantity(flux - threshold)}/20) = "
                f"{format_quantity(needed_m, 'm', 3)}",
            ),
        ],
        sources=[
            segment.source,
            SENSOR_INPUT_RULE if victim == "sensor" else GEOSTATIONARY_RULE,
            FREE_SPACE_RULE,
        ],
    )


def _band_key(segment: Segment) -> str:
    return format_quantity(segment.start_hz, "Hz", 6).replace(" ", "")


def _bands(key: str, victim: str) -> Choice:
    options = {
        _band_key(segment): str(sm329.PassiveBand(segment.start_hz, segment.stop_hz, victim, segment.source))
        for segment in _passive.thresholds(victim).segments
    }
    return Choice(key, "Band", options, "1.4GHz", only_when={"victim": [victim]})


def _band(victim: str, key: str, geostationary: bool, scanner: bool) -> Segment:
    segments = _passive.thresholds(victim, geostationary=geostationary, cross_track=scanner).segments
    return next(segment for segment in segments if _band_key(segment) == key)


def python(code: Snippet) -> None:
    victim = code["victim"]
    band = code["line" if victim == "spectral-line" else victim]
    segment = _band(victim, band, code["geostationary"], code["scanner"])
    if victim == "sensor":
        code.add("thresholds = sm329.passive_sensor_thresholds(cross_track=$scanner)")
    else:
        code.add("""
            thresholds = sm329.radio_astronomy_thresholds(observation=$victim, geostationary=$geostationary)
        """)
    code.add("threshold = thresholds.at(frequency_hz=$centre)", centre=_passive.centre(segment))
    if segment.unit == PFD_UNIT:
        code.add("flux_db = threshold.level")
    else:
        code.add(
            "flux_db = sm329.sensor_flux_threshold(threshold.level, frequency_hz=$centre, gain_dbi=$gain)",
            centre=_passive.centre(segment),
        )
    code.add("""
        eirp_dbm = sm329.level_in_reference_bandwidth(
            reading_dbm=$eirp, resolution_bandwidth_hz=$reference,
            reference_bandwidth_hz=threshold.segment.bandwidth_hz, emission=$emission,
        )
        distance_m = sm329.protection_distance(
            eirp_w=convert(eirp_dbm, "dBm", "W"), threshold_dbw_per_m2=flux_db, loss_db=$loss,
        )
        print("Separation in free space:", format_quantity(distance_m, "m", digits=3))
    """)


CALCULATOR = Calculator(
    title="How far must I be from a telescope or a sensor?",
    inputs=[
        Choice("victim", "Receiver to protect", _passive.RECEIVERS, "continuum"),
        _bands("continuum", "continuum"),
        _bands("line", "spectral-line"),
        _bands("sensor", "sensor"),
        Number("eirp", "Spurious e.i.r.p. towards the receiver", "dBm", -30, -120, 60),
        Choice(
            "emission",
            "The emission is",
            {"discrete": "A single line", "noise": "Noise across the band"},
            "discrete",
        ),
        Number(
            "reference",
            "Bandwidth in which that e.i.r.p. is stated",
            "Hz",
            1e6,
            100,
            100e6,
            log=True,
            only_when={"emission": ["noise"]},
        ),
        Number("distance", "Distance", "m", 30e3, 1, 50e6, log=True),
        _passive.LOSS,
        Toggle("geostationary", "The source is a geostationary satellite", only_when=_TELESCOPE),
        Number(
            "gain",
            "Sensor's gain towards you",
            "dBi",
            35,
            -10,
            70,
            only_when=_SENSOR,
            help=_passive.SENSOR_GAIN_HELP,
        ),
        Toggle(
            "scanner",
            "The sensor scans across the satellite's track",
            only_when=_SENSOR,
            help="If you do not know, select this. It gives the lower threshold.",
        ),
    ],
    presets=[
        Preset("Behind a hill, 40 dB", {"loss": 40}),
        Preset(
            "From a geostationary satellite",
            {
                "continuum": "10.6GHz",
                "eirp": -13,
                "emission": "noise",
                "reference": 4e3,
                "distance": _GEOSTATIONARY_HEIGHT_M,
                "geostationary": True,
            },
        ),
        Preset(
            "Under a weather satellite",
            {
                "victim": "sensor",
                "sensor": "23.6GHz",
                "eirp": -13,
                "emission": "noise",
                "distance": TYPICAL_SENSOR_ALTITUDE_M,
                "gain": 45,
            },
        ),
    ],
    compute=compute,
    python=python,
)

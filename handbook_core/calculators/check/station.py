"""An amateur station's antenna and power in; maps, the distance to keep and a verdict out."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from handbook_core.assess import (
    StationAntenna,
    StationAssessment,
    assess_station,
    station_antenna,
    station_antenna_from_deck,
)
from handbook_core.assess.exposure.station_antennas import HIGHEST_HZ, LOWEST_HZ
from handbook_core.assess.exposure.station_tables import MODES, SOILS
from handbook_core.basics import HandbookError, UserFile, format_quantity
from handbook_core.basics.site import DEFAULT_LIMITS
from handbook_core.basics.verdict import SEVERITY
from handbook_core.calculators import Calculator, Choice, Files, Need, Number, Preset, Result, Snippet, Toggle
from handbook_core.calculators.check._exposure import LIMIT_TITLES
from handbook_core.calculators.check._station_result import station_result
from handbook_core.readers import read_deck
from handbook_core.solvers.moment_method import Earth

_DECK, _OWN = "deck", "own"
_ANTENNAS = {
    "dipole": "Dipole",
    "inverted-v": "Inverted V",
    "end-fed": "End-fed wire",
    "vertical": "Vertical with radials on or in the soil",
    "ground-plane": "Vertical with four raised radials",
    "yagi": "Yagi",
    "loop": "Small loop",
    _DECK: "My own NEC deck (drop a file)",
}
# Each band's edges in MHz. The limits are lowest at the first, where a resonant antenna is assessed.
_BANDS = {"160m": (2, 1.8), "80m": (4, 3.5), "60m": (5.45, 5.25), "40m": (7.3, 7), "30m": (10.15, 10.1)}
_BANDS |= {"20m": (14.35, 14), "17m": (18.168, 18.068), "15m": (21.45, 21), "12m": (24.99, 24.89)}
_BANDS |= {"10m": (29.7, 28), "6m": (54, 50), "2m": (148, 144), "70cm": (420, 450)}
_BAND_TITLES = {
    name: re.sub("(c?m)", rf" \1 ({min(mhz):g} to {max(mhz):g} MHz)", name) for name, mhz in _BANDS.items()
}
_SOIL_TITLES = {name: soil.title for name, soil in SOILS.items()}
_BUILT_IN = [name for name in _ANTENNAS if name != _DECK]
# Each size's argument, and the antennas that take it.
_SIZES = {
    "height": ("height_m", [name for name in _BUILT_IN if name != "vertical"]),
    "end_height": ("end_height_m", ["inverted-v", "end-fed"]),
    "length": ("length_m", ["dipole", "inverted-v", "end-fed", "vertical", "ground-plane"]),
    "elements": ("elements", ["yagi"]),
    "loop_diameter": ("loop_diameter_m", ["loop"]),
    "tube_diameter": ("tube_diameter_m", ["loop"]),
    "radials": ("radials", ["vertical"]),
    "radial_length": ("radial_length_m", ["vertical"]),
}
_OVER_SOIL = _SIZES["height"][1]
_DECK_KEYS = {"frequency_hz": "deck_frequency", "soil": "deck_soil", "height_m": "deck_height"}


def compute(
    *,
    antenna: str,
    deck: Sequence[UserFile],
    deck_frequency: float | None,
    deck_height: float | None,
    deck_soil: str,
    band: str,
    frequency: float,
    height: float,
    end_height: float,
    elements: str,
    loop_diameter: float,
    tube_diameter: float,
    radials: str,
    radial_length: float | None,
    length: float | None,
    soil: str,
    permittivity: float,
    conductivity: float,
    power: float,
    mode: str,
    mode_factor: float,
    on_air: float,
    distance: float,
    upstairs: bool,
    upstairs_height: float,
    upstairs_distance: float,
    limits: str,
    units: str,
) -> Result:
    try:
        if antenna == _DECK:
            built = _from_deck(deck, deck_frequency, None if deck_soil == _DECK else deck_soil, deck_height)
            if isinstance(built, Need):
                return Result(answers=[], charts=[], working=[], sources=[], needs=[built])
            antennas = [built]
        else:
            sizes = {"height": height, "end_height": end_height, "length": length, "elements": elements}
            sizes |= {"loop_diameter": loop_diameter, "tube_diameter": tube_diameter}
            sizes |= {"radials": radials, "radial_length": radial_length}
            arguments = _size_arguments(antenna, sizes)
            ground = Earth(permittivity, conductivity) if soil == _OWN else soil
            has_fixed_size = antenna == "loop" or arguments.get("length_m") is not None
            antennas = [
                station_antenna(antenna, each_hz, soil=ground if antenna in _OVER_SOIL else None, **arguments)
                for each_hz in _frequencies(band, frequency, has_fixed_size)
            ]
        stations = [
            assess_station(
                each,
                power,
                mode=mode_factor / 100 if mode == _OWN else mode,
                on_air_share=on_air / 100,
                limits=limits,
                distance_m=distance,
                upstairs_height_m=upstairs_height if upstairs else None,
                upstairs_distance_m=upstairs_distance if upstairs else 0,
            )
            for each in antennas
        ]
    except HandbookError as error:
        if antenna != _DECK:
            raise
        raise HandbookError(str(error), _DECK_KEYS.get(str(error.argument), "deck")) from error
    station = _worst(stations)
    result = station_result(station, units, deck, has_capacitor=antenna == "loop")
    return _StationResult(**vars(result), frequency_hz=station.solution.frequency_hz)


@dataclass(frozen=True, kw_only=True, repr=False)
class _StationResult(Result):
    frequency_hz: float


def _frequencies(band: str, frequency_hz: float, has_fixed_size: bool) -> list[float]:
    """A short antenna of a fixed size has its strongest fields at the bottom of the band."""
    if band == _OWN:
        return [frequency_hz]
    return [float(round(1e6 * mhz)) for mhz in _BANDS[band][: 2 if has_fixed_size else 1]]


def _worst(stations: Sequence[StationAssessment]) -> StationAssessment:
    if len(stations) == 1:
        return stations[0]

    def distances_m(station: StationAssessment) -> list[float]:
        return [math.inf if each.keep_distance_m is None else each.keep_distance_m for each in station.floors]

    other, worst = sorted(
        stations,
        key=lambda each: (SEVERITY[each.verdict], distances_m(each), [f.upper_ratio for f in each.floors]),
    )
    worst_at, other_at = (format_quantity(each.solution.frequency_hz, "Hz", 7) for each in (worst, other))
    note = (
        f"The antenna has a fixed size, so both edges of the band were assessed. This result is for "
        f"{worst_at}, which is the worse one."
    )
    for floor, at_other_m, at_worst_m in zip(
        other.floors, distances_m(other), distances_m(worst), strict=True
    ):
        if at_other_m > at_worst_m:
            where = "upstairs" if floor.floor_m else "on the ground"
            needed = f"{at_other_m:g} m ({floor.keep_distance_ft} ft)" if floor.keep_distance_m else "unknown"
            note += f" At {other_at}, however, the distance to keep {where} is {needed}."
    return replace(worst, warnings=(note, *worst.warnings))


def _size_arguments(antenna: str, sizes: Mapping[str, Any]) -> dict[str, Any]:
    """A count is chosen from a list, so it comes as text."""
    used = {name: sizes[key] for key, (name, antennas) in _SIZES.items() if antenna in antennas}
    return {name: int(size) if isinstance(size, str) else size for name, size in used.items()}


def _from_deck(
    files: Sequence[UserFile], frequency_hz: float | None, soil: str | None, height_m: float | None
) -> StationAntenna | Need:
    if not files:
        return Need("deck", "Choose the NEC-2 deck of your antenna, or drop it on the control.")
    if len(files) > 1:
        raise HandbookError(f"There are {len(files)} files here. Choose one deck.")
    deck = read_deck(files[0])
    try:
        return station_antenna_from_deck(deck, frequency_hz, soil=soil, height_m=height_m)
    except HandbookError as error:
        given = {"frequency_hz": frequency_hz, "soil": soil, "height_m": height_m}
        if error.argument in given and given[error.argument] is None:
            return Need(_DECK_KEYS[error.argument], str(error))
        raise


def python(code: Snippet) -> None:
    if code["antenna"] != _DECK:
        _add_built_in(code)
    elif not code["deck"]:
        code.add("# Choose a deck first.")
    else:
        code.add("deck = readers.read_deck($file)", file=code["deck"][0])
        if code.result.needs:
            code.add("print(deck)")
        else:
            code.add(
                "antenna = assess.station_antenna_from_deck(deck, frequency_hz=$?deck_frequency, "
                "soil=$?soil, height_m=$?deck_height)",
                soil=None if code["deck_soil"] == _DECK else code["deck_soil"],
            )
    if code.result.needs:
        return
    code.add(
        """
        station = assess.assess_station(
            antenna,
            power_w=$power,
            mode=$mode,
            on_air_share=$share,
            limits=$limits,
            distance_m=$distance,
            upstairs_height_m=$?upstairs_height,
            upstairs_distance_m=$?upstairs_distance,
        )
        """,
        mode=code["mode_factor"] / 100 if code["mode"] == _OWN else code["mode"],
        share=code["on_air"] / 100,
        **({} if code["upstairs"] else {"upstairs_height": None, "upstairs_distance": None}),
    )
    if isinstance(code.result.answers[0].value, str):
        code.add('print("Distance to keep:", station.ground.keep_distance_m or "not known")')
    else:
        code.add(f"keep = station.ground.keep_distance_{'ft' if code['units'] == 'ft' else 'm'}")
        code.add('print("Distance to keep:", format_quantity(keep, $units, digits=6))')
    code.add("""
        print("Verdict:", station.verdict, station.scope)
        print(station.summary)
        for warning in station.warnings:
            print("Warning:", warning)
    """)


def _add_built_in(code: Snippet) -> None:
    assert isinstance(code.result, _StationResult)
    antenna = code["antenna"]
    sizes = _size_arguments(antenna, {key: code[key] for key in _SIZES})
    arguments = [f"{name}=$?{name}" for name in sizes]
    if antenna in _OVER_SOIL and code["soil"] == _OWN:
        code.add(
            "soil = moment_method.Earth(relative_permittivity=$permittivity, "
            "conductivity_s_per_m=$conductivity)"
        )
        arguments.append("soil=soil")
    elif antenna in _OVER_SOIL:
        arguments.append("soil=$soil")
    code.add(
        f"antenna = assess.station_antenna($antenna, frequency_hz=$frequency, {', '.join(arguments)})",
        frequency=code.result.frequency_hz,
        **sizes,
    )


def _with(key: str) -> dict[str, list[str]]:
    return {"antenna": _SIZES[key][1]}


_WITH_DECK = {"antenna": [_DECK]}
_WITH_OWN_SOIL = {"antenna": _OVER_SOIL, "soil": [_OWN]}
_UPSTAIRS = {"upstairs": [True]}

CALCULATOR = Calculator(
    title="Is my station safe?",
    inputs=[
        Choice("antenna", "Antenna", _ANTENNAS, "dipole"),
        Files("deck", "NEC-2 deck", only_when=_WITH_DECK),
        Number(
            "deck_frequency",
            "Frequency",
            "Hz",
            None,
            100e3,
            3e9,
            log=True,
            optional=True,
            only_when=_WITH_DECK,
            help="Leave it empty to use the frequency in the deck.",
        ),
        Number(
            "deck_height",
            "Height of the lowest wire",
            "m",
            None,
            0,
            50,
            optional=True,
            only_when=_WITH_DECK,
            help="Leave it empty to use the heights in the deck.",
        ),
        Choice(
            "deck_soil", "Soil", {_DECK: "The ground in the deck"} | _SOIL_TITLES, _DECK, only_when=_WITH_DECK
        ),
        Choice(
            "band",
            "Band",
            _BAND_TITLES | {_OWN: "Another frequency"},
            "40m",
            only_when={"antenna": _BUILT_IN},
        ),
        Number(
            "frequency",
            "Frequency",
            "Hz",
            7.1e6,
            LOWEST_HZ,
            HIGHEST_HZ,
            log=True,
            only_when={"antenna": _BUILT_IN, "band": [_OWN]},
        ),
        Number(
            "height",
            "Height",
            "m",
            10,
            0.1,
            50,
            log=True,
            only_when=_with("height"),
            help="You can type any length in feet, such as 33 ft.",
        ),
        Number(
            "end_height",
            "Height of the low ends",
            "m",
            3,
            0.1,
            50,
            log=True,
            only_when=_with("end_height"),
            help="Both ends of a V, or the fed end of a wire. “Height” is the top of the V or the far end.",
        ),
        Choice(
            "elements", "Elements", {n: n for n in ("3", "5", "6", "12")}, "3", only_when=_with("elements")
        ),
        Choice(
            "radials",
            "Number of radials",
            {"4": "4 to 7", "8": "8 to 15", "16": "16 or more"},
            "4",
            only_when=_with("radials"),
            help="With 16, the first result can take over ten seconds.",
        ),
        Number(
            "radial_length",
            "Length of the radials",
            "m",
            None,
            0.1,
            100,
            log=True,
            optional=True,
            only_when=_with("radial_length"),
            help="Leave it empty for a quarter of a wavelength.",
        ),
        Number(
            "loop_diameter",
            "Diameter of the loop",
            "m",
            1,
            0.2,
            5,
            log=True,
            only_when=_with("loop_diameter"),
            help="Height is then that of the loop's centre.",
        ),
        Number(
            "tube_diameter",
            "Diameter of its tube",
            "m",
            0.022,
            0.002,
            0.1,
            log=True,
            only_when=_with("tube_diameter"),
        ),
        Choice(
            "soil",
            "Soil",
            _SOIL_TITLES | {_OWN: "My own constants"},
            "unknown",
            only_when={"antenna": _OVER_SOIL},
        ),
        Number("permittivity", "Relative permittivity", "", 13, 2, 81, only_when=_WITH_OWN_SOIL),
        Number("conductivity", "Conductivity", "S/m", 0.005, 0.0001, 5, log=True, only_when=_WITH_OWN_SOIL),
        Number("power", "Peak envelope power", "W", 100, 0.1, 10e3, log=True),
        Choice(
            "mode",
            "Mode",
            {name: f"{mode.title} ({100 * mode.factor:g} %)" for name, mode in MODES.items()}
            | {_OWN: "Another mode"},
            "carrier",
        ),
        Number(
            "mode_factor",
            "Mode factor",
            "%",
            100,
            1,
            100,
            only_when={"mode": [_OWN]},
            help="The mean power while you transmit, as a share of the peak. If in doubt, use 100 %.",
        ),
        Number(
            "on_air",
            "Time on the air",
            "%",
            100,
            1,
            100,
            help="The share of your busiest 6 minutes in which you transmit.",
        ),
        Number(
            "distance",
            "Nearest person on the ground",
            "m",
            0,
            0,
            100,
            help="Measure horizontally from the nearest wire. Type 0 if a person can stand under it.",
        ),
        Toggle("upstairs", "People can also be upstairs"),
        Number("upstairs_height", "Height of their floor", "m", 3, 0.5, 50, only_when=_UPSTAIRS),
        Number(
            "upstairs_distance",
            "Nearest person upstairs",
            "m",
            0,
            0,
            100,
            only_when=_UPSTAIRS,
            help="Measure this horizontally too.",
        ),
        Choice("limits", "Limits", LIMIT_TITLES, DEFAULT_LIMITS),
        Choice("units", "Show distances in", {"m": "Metres", "ft": "Feet"}, "m"),
        Number(
            "length",
            "Length of the wire",
            "m",
            None,
            0.1,
            200,
            log=True,
            optional=True,
            advanced=True,
            only_when=_with("length"),
            help="Leave it empty for half a wavelength, or a quarter for a vertical.",
        ),
    ],
    presets=[
        Preset("Low inverted V", {"antenna": "inverted-v", "end_height": 2}),
        Preset("Small loop", {"antenna": "loop", "band": "20m", "height": 1.5, "power": 25, "distance": 3}),
        Preset(
            "1500 W Yagi, in feet",
            {"antenna": "yagi", "band": "10m", "height": "35 ft", "power": 1500, "mode": "cw", "on_air": 50}
            | {"distance": "0 ft", "upstairs": True, "upstairs_height": "20 ft", "upstairs_distance": "25 ft"}
            | {"limits": "fcc-public", "units": "ft"},
        ),
    ],
    compute=compute,
    python=python,
    slow=True,
)

"""A station's antenna over its ground: one of the usual designs, or a deck."""

import math
from dataclasses import dataclass, replace

from handbook_core.assess.exposure.station_designs import KINDS, LOWEST_WIRE_M, YAGI_DESIGNS, raised_wires
from handbook_core.assess.exposure.station_lengths import metres_and_feet
from handbook_core.assess.exposure.station_radials import FEWEST_RADIALS, radial_wires
from handbook_core.assess.exposure.station_tables import SOIL_CONSTANTS, SOILS
from handbook_core.basics.checks import non_negative, one_of, positive, single, within
from handbook_core.basics.citations import Citation, cites
from handbook_core.basics.constants import SPEED_OF_LIGHT_M_PER_S
from handbook_core.basics.deck import Deck, describe_frequencies, describe_ground
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.basics.wire_model import MOMENT_METHOD, Earth, Wire, WireModel

LOWEST_HZ, HIGHEST_HZ = 1.8e6, 450e6

# At 7 MHz, E over 32 radials on very poor soil is up to 1.9 dB stronger than over metal.
_RADIALS_ALLOWANCE_DB = 2.0
# In wavelengths.
_SHORTEST_RADIAL = 0.02
_ON_GROUND_M = 1e-6
# Under this height the soil's loss sets the current, and a short wire's exposure varies by up to 7 dB.
_SOIL_DECIDES_WAVELENGTHS = 0.1


@cites(MOMENT_METHOD)
@dataclass(frozen=True)
class StationAntenna:
    """An antenna over its ground at one frequency, for `assess_station`.

    Get one from `station_antenna` or `station_antenna_from_deck`, or make one from your own model.

    Attributes
    ----------
    model : WireModel
        The wires, in metres, with the ground at z = 0. The ground may be earth or metal, but not free space.
    frequency_hz : float
        The frequency, in Hz.
    description : str
        What the antenna is, in words.
    warnings : tuple of str
        What the user should check before trusting a result.
    assumptions : tuple of str
        The assumptions that the model is based on.
    sources : tuple of Citation
        Where its dimensions and its soil come from.
    allowance_db : float
        How much stronger the real fields may be than the model's fields, in dB, 0 or more. A pass needs this
        margin in addition to the margin for the solver's error.
    allowance_reason : str
        The reason for ``allowance_db``, in a sentence.
    deck : Deck or None
        The NEC-2 deck that the model came from, so that a message about a wire can give its line in the file.
    other_soils : tuple of Earth
        Other soils on which the antenna must also pass. ``allowance_db`` is not added for these.
    radials : tuple of Wire
        The real radial wires, just above the soil, when the model uses a metal ground in their place. The
        exposure of a person who stands on the first of them must also be within the limits.
    """

    model: WireModel
    frequency_hz: float
    description: str = "A wire antenna"
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    sources: tuple[Citation, ...] = ()
    allowance_db: float = 0.0
    allowance_reason: str = ""
    deck: Deck | None = None
    other_soils: tuple[Earth, ...] = ()
    radials: tuple[Wire, ...] = ()


@cites(MOMENT_METHOD, SOIL_CONSTANTS, YAGI_DESIGNS)
def station_antenna(
    kind: str,
    frequency_hz: float,
    *,
    height_m: float | None = None,
    soil: str | Earth | None = None,
    end_height_m: float | None = None,
    length_m: float | None = None,
    elements: int | None = None,
    loop_diameter_m: float | None = None,
    tube_diameter_m: float | None = None,
    radials: int | None = None,
    radial_length_m: float | None = None,
) -> StationAntenna:
    """Make a model of a common type of amateur radio antenna, over its soil.

    Each kind of antenna uses only some of the arguments. It is an error to leave out an argument that the
    antenna needs, or to give one that it does not use.

    Parameters
    ----------
    kind : str
        ``"dipole"``, ``"inverted-v"``, ``"end-fed"``, ``"vertical"`` (with radials on or in the soil),
        ``"ground-plane"`` (a vertical with four radials above the ground),
        ``"yagi"`` (horizontal) or ``"loop"`` (small and upright).
    frequency_hz : float
        The frequency in Hz, from 1.8 MHz to 450 MHz.
    height_m : float, optional
        In metres, 0.1 or more: the height of a dipole or a Yagi, of the top of an inverted V, of the far end
        of an end-fed wire, of a ground plane's radials, or of a loop's centre. Do not give it for a vertical.
    soil : str or Earth, optional
        ``"very-poor"``, ``"sandy"``, ``"average"``, ``"very-good"``, ``"salt-water"``, your own constants, or
        ``"unknown"``. With ``"unknown"``, average soil is used and a pass needs 3 dB more margin. An antenna
        whose lowest point is below 0.1 wavelength must then also pass on very poor and on very good soil. Do
        not give it for a vertical, because its radials are modelled as a metal ground.
    end_height_m : float, optional
        In metres, 0.1 or more: the height of both ends of an inverted V, or of an end-fed wire's feed.
    length_m : float, optional
        The whole length of the radiating wire in metres, from 0.02 to 10 wavelengths. By default it is half a
        wavelength, or a quarter of a wavelength for a vertical or a ground plane. Do not give it for a Yagi
        or a loop.
    elements : int, optional
        A Yagi's number of elements: 3, 5, 6 or 12.
    loop_diameter_m : float, optional
        A loop's diameter in metres. The circumference may be up to a third of a wavelength.
    tube_diameter_m : float, optional
        The diameter of a loop's copper tube in metres, up to a twentieth of the loop's diameter.
    radials : int, optional
        A vertical's number of radials, 4 or more. The default is 4, which gives the strongest field beside
        each radial. The model has at most 16, and fewer if they are longer than a quarter of a wave.
    radial_length_m : float, optional
        The length of the radials in metres, from 0.02 to 1 wavelength. By default a quarter of a wavelength.

    Returns
    -------
    StationAntenna
        The model, with what it assumes.

    Examples
    --------
    >>> dipole = station_antenna("dipole", 7.3e6, height_m=10, soil="average")
    >>> print(dipole.description)
    A dipole 19.9 m (65.3 ft) long, at a height of 10 m (32.8 ft)
    """
    build, needed, optional = KINDS[one_of("kind", kind, KINDS)]
    frequency = single("frequency_hz", within("frequency_hz", frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz"))
    sizes = {
        "height_m": height_m,
        "end_height_m": end_height_m,
        "length_m": length_m,
        "elements": elements,
        "loop_diameter_m": loop_diameter_m,
        "tube_diameter_m": tube_diameter_m,
        "radials": radials,
        "radial_length_m": radial_length_m,
    }
    for name, value in (sizes | {"soil": soil}).items():
        if value is None and name in needed:
            raise HandbookError(f"The antenna {kind!r} needs {name}; give it.", name)
        if value is not None and name not in (*needed, *optional):
            raise HandbookError(f"The antenna {kind!r} does not use {name}; leave it out.", name)
    given = {name: single(name, positive(name, value)) for name, value in sizes.items() if value is not None}
    for name in given.keys() & {"height_m", "end_height_m"}:
        within(name, given[name], LOWEST_WIRE_M, math.inf, "m")
    count, radial_m = given.pop("radials", FEWEST_RADIALS), given.pop("radial_length_m", None)
    design = build(SPEED_OF_LIGHT_M_PER_S / frequency, **given)
    model = WireModel(design.wires, [design.feed], design.loads, ground=True)
    antenna = StationAntenna(
        model, frequency, design.description, design.warnings, design.assumptions, design.sources
    )
    return _on_radials(antenna, count, radial_m) if soil is None else _on_soil(antenna, soil)


@cites(MOMENT_METHOD, SOIL_CONSTANTS)
def station_antenna_from_deck(
    deck: Deck,
    frequency_hz: float | None = None,
    *,
    soil: str | Earth | None = None,
    height_m: float | None = None,
) -> StationAntenna:
    """Make a station's antenna from a NEC-2 deck, which is the input file of an antenna model.

    If your arguments change anything in the deck, the change is listed in the warnings.

    Parameters
    ----------
    deck : Deck
        As `read_deck` gives it.
    frequency_hz : float, optional
        In Hz, above 0. By default it is the frequency in the deck. You must give it if the deck has no
        frequency, or several.
    soil : str or Earth, optional
        As for `station_antenna`. By default the deck's own ground. It is needed for a deck in free space,
        and for one over a perfect conductor to which no wire is connected.
    height_m : float, optional
        The height of the lowest point of the wires in metres, 0 or more. By default the wires stay where the
        deck puts them.

    Returns
    -------
    StationAntenna
        The model, with what was changed.
    """
    own_hz, model = tuple(dict.fromkeys(deck.frequencies_hz)), deck.model
    warnings = list(deck.warnings)
    if frequency_hz is None and len(own_hz) != 1:
        has = describe_frequencies(own_hz) if own_hz else "no frequency"
        raise HandbookError(f"The deck has {has}. Give the frequency that you transmit on.", "frequency_hz")
    frequency = single(
        "frequency_hz", positive("frequency_hz", own_hz[0] if frequency_hz is None else frequency_hz)
    )
    if own_hz and not min(own_hz) * (1 - 1e-9) <= frequency <= max(own_hz) * (1 + 1e-9):
        warnings.append(
            f"The deck was written for {describe_frequencies(own_hz)}, and it is assessed at "
            f"{format_quantity(frequency, 'Hz', 7)}. Its wires and loads are not tuned again."
        )
    if soil is None and model.ground is False:
        raise HandbookError(
            "The deck is in free space, but people stand on ground, which reflects the field. Choose a soil.",
            "soil",
        )
    ground = model.ground if soil is None else _earth(soil)
    if ground != model.ground:
        warnings.append(
            f"The deck's own ground ({describe_ground(model.ground)}) is replaced by "
            f"{describe_ground(ground)}."
        )
    elif ground is True and not _is_grounded(model):
        raise HandbookError(
            "The deck's ground is a perfect conductor, and the electric field near real soil can be much "
            "stronger. Choose a soil. For a metal roof, salt water is the nearest.",
            "soil",
        )
    wires = _placed(model, height_m, warnings)
    low_m, high_m = _height_range(wires)
    description = (
        f"The deck {deck.file.name}, with wires at heights from {metres_and_feet(low_m)} to "
        f"{metres_and_feet(high_m)}"
    )
    antenna = StationAntenna(
        replace(model, wires=wires), frequency, description, tuple(warnings), deck.assumptions, deck=deck
    )
    return _on_radials(antenna) if ground is True else _on_soil(antenna, soil)


def _is_grounded(model: WireModel) -> bool:
    return model.ground is not False and _height_range(list(model.wires))[0] <= _ON_GROUND_M


def _placed(model: WireModel, height_m: float | None, warnings: list[str]) -> list[Wire]:
    lowest_m, _ = _height_range(list(model.wires))
    is_grounded = _is_grounded(model)
    if height_m is None:
        if model.ground is False and lowest_m <= _ON_GROUND_M:
            raise HandbookError(
                f"The deck's wires go down to z = {lowest_m:g} m, so it does not say how high the antenna "
                "is. Give the height of its lowest point.",
                "height_m",
            )
        return list(model.wires)
    rise_m = single("height_m", non_negative("height_m", height_m)) - lowest_m
    if is_grounded != (height_m == 0):
        change = "break its connection to the ground" if is_grounded else "connect it to the ground"
        raise HandbookError(f"Moving the antenna to this height would {change}. Edit the deck.", "height_m")
    if rise_m:
        way = "higher" if rise_m > 0 else "lower"
        warnings.append(f"The antenna is {metres_and_feet(abs(rise_m))} {way} than the deck puts it.")
    return raised_wires(model.wires, rise_m)


def _height_range(wires: list[Wire]) -> tuple[float, float]:
    heights_m = [end[2] for wire in wires for end in (wire.start_m, wire.end_m)]
    return min(heights_m), max(heights_m)


def _earth(soil: str | Earth) -> Earth:
    return soil if isinstance(soil, Earth) else SOILS[one_of("soil", soil, SOILS)].earth


def _on_radials(
    antenna: StationAntenna, count: float = FEWEST_RADIALS, length_m: float | None = None
) -> StationAntenna:
    wavelength_m = SPEED_OF_LIGHT_M_PER_S / antenna.frequency_hz
    if count < FEWEST_RADIALS or count % 1:
        raise HandbookError(
            f"radials is {count:g}. Give a whole number, {FEWEST_RADIALS} or more, or give a deck.", "radials"
        )
    length_m = wavelength_m / 4 if length_m is None else length_m
    if not _SHORTEST_RADIAL * wavelength_m <= length_m <= wavelength_m:
        raise HandbookError(
            f"At this frequency the radials may be from {metres_and_feet(_SHORTEST_RADIAL * wavelength_m)} "
            f"to {metres_and_feet(wavelength_m)} long. Check the length and the frequency, or give a deck.",
            "radial_length_m",
        )
    base, *others = {
        end for wire in antenna.model.wires for end in (wire.start_m, wire.end_m) if end[2] <= _ON_GROUND_M
    }
    if any(math.dist(base, other) > _ON_GROUND_M for other in others):
        raise HandbookError(
            "The deck's wires touch a perfect ground in several places, so the calculator cannot tell where "
            "the real radials are. Raise the wires, add the radials to the deck, and choose a soil.",
            "deck",
        )
    reason = (
        "The maps and the highest exposure are for a metal ground in place of the radials and the soil. Real "
        f"soil can make the fields stronger, so a pass needs {_RADIALS_ALLOWANCE_DB:g} dB more margin."
    )
    assumption = (
        f"The antenna has {count:g} or more radials, each {metres_and_feet(length_m)} long, on the soil or "
        "buried in it. A pass also allows for a person who stands on one. Distances are not measured from "
        "these radials. For radials above the ground, choose the vertical with raised radials, or a deck "
        "that includes them."
    )
    return replace(
        antenna,
        assumptions=(*antenna.assumptions, assumption),
        allowance_db=_RADIALS_ALLOWANCE_DB,
        allowance_reason=reason,
        radials=radial_wires(base, wavelength_m, int(count), length_m),
    )


def _on_soil(antenna: StationAntenna, soil: str | Earth | None) -> StationAntenna:
    if soil is None:
        return antenna
    antenna = replace(antenna, model=replace(antenna.model, ground=_earth(soil)))
    if isinstance(soil, Earth):
        return antenna
    antenna = replace(antenna, sources=(*antenna.sources, SOIL_CONSTANTS))
    if not (allowance_db := SOILS[soil].allowance_db):
        return antenna
    reason = (
        f"The soil is not known, so average soil is used, and a pass needs {allowance_db:g} dB more margin. "
    )
    lowest_m, _ = _height_range(list(antenna.model.wires))
    if lowest_m < _SOIL_DECIDES_WAVELENGTHS * SPEED_OF_LIGHT_M_PER_S / antenna.frequency_hz:
        antenna = replace(antenna, other_soils=(_earth("very-poor"), _earth("very-good")))
        reason += "The antenna is low, so it must also pass on very poor soil and on very good soil. "
    reason += "Choose your soil to remove this margin."
    return replace(antenna, allowance_db=allowance_db, allowance_reason=reason)

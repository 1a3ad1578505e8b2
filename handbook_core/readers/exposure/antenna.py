"""One ``[[antenna]]`` of a site file."""

import math
from collections.abc import Callable
from typing import NamedTuple

from handbook_core.basics.antenna_size import is_too_small, narrowest_beam_deg, size_for_beam
from handbook_core.basics.constants import DIPOLE_GAIN_DBI
from handbook_core.basics.deck import Deck, describe_frequencies
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.site import Antenna, EstimatedSize
from handbook_core.basics.survey import MAX_CARRIERS
from handbook_core.basics.units import format_quantity
from handbook_core.readers.exposure import site_keys
from handbook_core.readers.exposure.beamwidths import (
    DEFAULT_FRONT_TO_BACK_DB,
    DEFAULT_SIDE_LOBE_DB,
    NARROWEST_BEAM_DEG,
    pattern_from_beamwidths,
)
from handbook_core.readers.exposure.keys import Keys
from handbook_core.readers.exposure.patterns import GAIN_RANGE_DBI, TILT_DOUBT

ANTENNA_KEYS = site_keys.examples(site_keys.ANTENNA)
_NEEDS = {key.name: key.needs for key in site_keys.ANTENNA if key.needs}
# The gain of the antenna that each kind of radiated power refers to.
_REFERENCE_DBI = {"erp": DIPOLE_GAIN_DBI, "eirp": 0.0}
_MOST_POWER_W = 1e9
_MOST_RADIATED_W = 1e15
_K61_RANGE_HZ = (9e3, 300e9)
_OTHER_BAND = 0.15
_OTHER_TUNING = 1.05
_OFF_AZIMUTH_DEG = 10


class Notes(NamedTuple):
    assumptions: list[str]
    warnings: list[str]


class Loaders(NamedTuple):
    """Each reads a file by the path that the site file gives. A pattern may also need its gain in dBi."""

    pattern: Callable[[str, float | None], Pattern]
    deck: Callable[[str], Deck]


def read_antenna(keys: Keys, name: str, load: Loaders, notes: Notes) -> Antenna:
    power_key = _one_of(keys, site_keys.POWER_KEYS, "Each of them sets the power") or "power"
    # A pattern in a format that holds no gain needs “gain” as well.
    kinds = ("pattern", "deck") if keys.has("pattern") else ("gain", "deck")
    radiation_key = _one_of(keys, kinds, "Each of them sets the gain")
    if power_key == "power":
        power_w = keys.quantity("power", "W", 0, _MOST_POWER_W)
        if not radiation_key:
            raise keys.error(
                '“gain” is missing. Add a line such as gain = "17 dBi" or pattern = "panel.msi" '
                'or deck = "dipole.nec"'
            )
    elif keys.has("feeder_loss"):
        raise keys.error(f"“feeder_loss” is already included in “{power_key}”. Delete the feeder_loss line.")
    for key, needed in _NEEDS.items():
        if keys.has(key) and not keys.has(needed):
            raise keys.error(f"“{key}” works only with “{needed}”. Add that key, or delete this one.")
        if keys.has(key) and needed == "gain" and keys.has("pattern"):
            raise keys.error(f"“{key}” is not used with “pattern”, which gives the beam. Delete that line.")
    frequency_hz = keys.quantity("frequency", "Hz", *_K61_RANGE_HZ)
    pattern: Pattern | Deck | None
    if radiation_key == "deck":
        pattern = _deck(keys, name, frequency_hz, load.deck, notes)
        gain_dbi, size_m = math.nan, _size_of(pattern)
    else:
        if radiation_key == "pattern":
            pattern = _from_file(keys, name, frequency_hz, load.pattern, notes)
        else:
            pattern = _from_beamwidths(keys, name, notes)
        gain_dbi = pattern.gain_dbi if pattern else _gain(keys, name, power_key, notes)
        size_m = _size(keys, name, frequency_hz, gain_dbi, pattern, notes)
        if pattern and pattern.horizontal.attenuation_db.any() and not keys.has("azimuth_deg"):
            notes.assumptions.append(f"{name} has no azimuth_deg, so it points north.")
    if power_key != "power":
        radiated_w = keys.quantity(power_key, "W", 0, _MOST_RADIATED_W)
        power_w = radiated_w * 10 ** ((_REFERENCE_DBI[power_key] - gain_dbi) / 10)
    carriers = keys.number("carriers", 1, MAX_CARRIERS, 1)
    if carriers % 1:
        raise keys.error(f"carriers = {carriers:g} must be a whole number. For example: carriers = 2")
    x_m, y_m, z_m = keys.coordinates("position_m", 3)
    return Antenna(
        name,
        frequency_hz,
        power_w,
        gain_dbi,
        size_m,
        (x_m, y_m, z_m),
        pattern,
        keys.number("azimuth_deg", -360, 360, 0),
        keys.number("tilt_deg", -90, 90, 0),
        keys.quantity("feeder_loss", "dB", 0, 60, "0 dB"),
        keys.number("duty", 1e-6, 1, 1),
        int(carriers),
    )


def _one_of(keys: Keys, names: tuple[str, ...], why: str) -> str:
    given = [name for name in names if keys.has(name)]
    if len(given) > 1:
        raise keys.error(f"“{given[0]}” and “{given[1]}” are both given. {why}, so delete one of the lines.")
    return given[0] if given else ""


def _gain(keys: Keys, name: str, power_key: str, notes: Notes) -> float:
    if keys.has("gain"):
        return keys.quantity("gain", "dBi", *GAIN_RANGE_DBI)
    gain_dbi = _REFERENCE_DBI[power_key]
    notes.assumptions.append(f"{name} has no gain, so {gain_dbi:g} dBi is used with its {power_key}.")
    return gain_dbi


def _size(
    keys: Keys, name: str, frequency_hz: float, gain_dbi: float, pattern: Pattern | None, notes: Notes
) -> float:
    narrowest_deg = narrowest_beam_deg(pattern)
    estimate_m = size_for_beam(frequency_hz, gain_dbi, narrowest_deg)
    estimate = format_quantity(estimate_m, "m", 2)
    if keys.has("size_m"):
        size_m = keys.number("size_m", 0.001, 10_000)
        if is_too_small(size_m, frequency_hz, gain_dbi, narrowest_deg):
            notes.warnings.append(
                f"{name} has size_m = {size_m:g}, but its gain and beam need an antenna of about {estimate}. "
                "The upper estimates allow for that. Give the largest dimension, such as the height of a "
                "panel or the diameter of a dish."
            )
        return size_m
    notes.assumptions.append(
        f"{name} has no size_m, so {estimate} is estimated from its beam. The size sets where the near field "
        "ends. Give it for a better result close to the antenna."
    )
    return EstimatedSize(estimate_m)


def _deck(keys: Keys, name: str, frequency_hz: float, load: Callable[[str], Deck], notes: Notes) -> Deck:
    if keys.has("size_m"):
        raise keys.error(
            "“size_m” is not used with “deck”, because the wires give the size. Delete that line."
        )
    file_name = keys.path("deck")
    try:
        deck = load(file_name)
    except HandbookError as error:
        raise keys.error(f'deck = "{file_name}": {error}') from error
    if deck.model.ground and keys.number("tilt_deg", -90, 90, 0):
        raise keys.error(
            f"“tilt_deg” cannot be used, because {file_name} includes the ground. Tilt the wires in the deck."
        )
    notes.assumptions.extend(f"{file_name}: {assumption}" for assumption in deck.assumptions)
    notes.warnings.extend(f"{file_name}: {warning}" for warning in deck.warnings)
    if deck.model.ground:
        notes.assumptions.append(
            f"The ground of {file_name} is at z = {keys.coordinates('position_m', 3)[2]:g} m. The solver "
            f"includes it, so ground_reflection is not applied to {name}."
        )
    else:
        notes.assumptions.append(
            f"{file_name} has no ground, so ground_reflection is applied to {name}. Unless that is 0, a "
            "pass near the wires also allows for a metal floor under them."
        )
    stated_hz = deck.frequencies_hz
    if stated_hz and not min(stated_hz) / _OTHER_TUNING <= frequency_hz <= max(stated_hz) * _OTHER_TUNING:
        notes.warnings.append(
            f"{name} is solved at {format_quantity(frequency_hz, 'Hz')}, but {file_name} states "
            f"{describe_frequencies(stated_hz)}. Check that it is the right file."
        )
    return deck


def _size_of(deck: Deck) -> float:
    """The diagonal of the box round the wires."""
    axes = list(zip(*(end for wire in deck.model.wires for end in (wire.start_m, wire.end_m)), strict=True))
    return math.hypot(*(max(axis) - min(axis) for axis in axes))


def _from_file(
    keys: Keys, name: str, frequency_hz: float, load: Callable[[str, float | None], Pattern], notes: Notes
) -> Pattern:
    file_name = keys.path("pattern")
    gain_dbi = keys.quantity("gain", "dBi", *GAIN_RANGE_DBI) if keys.has("gain") else None
    try:
        pattern = load(file_name, gain_dbi)
    except HandbookError as error:
        if error.argument == "gain_dbi" and keys.has("gain"):
            raise keys.error(f"“gain” and “pattern” are both given. {error}") from error
        if error.argument == "gain_dbi":
            raise keys.error(f'“gain” is missing. {error} Add a line such as gain = "17 dBi"') from error
        raise keys.error(f'pattern = "{file_name}": {error}') from error
    for text in pattern.assumptions:
        (notes.warnings if text.startswith(TILT_DOUBT) else notes.assumptions).append(f"{file_name}: {text}")
    if pattern.frequency_hz and abs(pattern.frequency_hz / frequency_hz - 1) > _OTHER_BAND:
        notes.warnings.append(
            f"{name} works at {format_quantity(frequency_hz, 'Hz')}, but {file_name} is for "
            f"{format_quantity(pattern.frequency_hz, 'Hz')}. Check that it is the right file."
        )
    peak_deg = pattern.horizontal.peak_deg()
    if abs(peak_deg) > _OFF_AZIMUTH_DEG and not keys.has("pattern_direction"):
        notes.warnings.append(
            f"{file_name} peaks {abs(peak_deg):g}° to the {'right' if peak_deg > 0 else 'left'} of its "
            "azimuth, "
            "if its angles run clockwise. Manufacturers differ, so check the data sheet, and "
            "set pattern_direction."
        )
    if keys.choice("pattern_direction", ("clockwise", "anticlockwise"), "clockwise") == "anticlockwise":
        return pattern._replace(horizontal=pattern.horizontal.mirrored())
    return pattern


def _from_beamwidths(keys: Keys, name: str, notes: Notes) -> Pattern | None:
    horizontal_deg, vertical_deg = (
        keys.number(key, NARROWEST_BEAM_DEG, widest) if keys.has(key) else None
        for key, widest in (("horizontal_beamwidth_deg", 360), ("vertical_beamwidth_deg", 180))
    )
    if horizontal_deg is None and vertical_deg is None:
        notes.assumptions.append(f"{name} has no pattern, so it has its full gain in every direction.")
        return None
    levels_db = []
    for key, default_db in (("side_lobe", DEFAULT_SIDE_LOBE_DB), ("front_to_back", DEFAULT_FRONT_TO_BACK_DB)):
        # Data sheets print these with either sign.
        levels_db.append(abs(keys.quantity(key, "dB", -60, 60, f"{default_db} dB")))
        if keys.has(_NEEDS[key]) and not keys.has(key):
            notes.assumptions.append(f"{name} has no {key}, so {default_db:g} dB is assumed.")
    return pattern_from_beamwidths(
        keys.quantity("gain", "dBi", *GAIN_RANGE_DBI),
        horizontal_deg,
        vertical_deg,
        keys.number("electrical_tilt_deg", -90, 90, 0),
        *levels_db,
    )

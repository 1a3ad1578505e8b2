"""A site description in TOML."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.site import (
    DEFAULT_BODY_HEIGHT_M,
    DEFAULT_GROUND_REFLECTION,
    DEFAULT_LIMITS,
    Antenna,
    MapGrid,
    MapWithStructures,
    Point,
    Roof,
    Site,
    Structures,
)
from handbook_core.basics.user_file import UserFile
from handbook_core.companions.exposure import limit_set_names
from handbook_core.readers.exposure import site_keys
from handbook_core.readers.exposure.antenna import ANTENNA_KEYS, Loaders, Notes, read_antenna
from handbook_core.readers.exposure.keys import Keys
from handbook_core.readers.exposure.patterns import read_pattern
from handbook_core.readers.nec.deck import read_deck
from handbook_core.readers.text import opening, plain_text

FORMAT = 1
MOST = {"antenna": 200, "point": 10_000}
_SETTINGS = {"format": f"{FORMAT}"} | site_keys.examples(site_keys.SETTINGS)
SITE_KEYS = _SETTINGS | {"antenna": "[[antenna]]", "point": "[[point]]", "roof": "[roof]", "map": "[map]"}
POINT_KEYS = site_keys.examples(site_keys.POINT)
ROOF_KEYS = site_keys.examples(site_keys.ROOF)
MAP_KEYS = site_keys.examples(site_keys.MAP)


def is_site(file: UserFile) -> bool:
    """Whether a file is meant as a site description, even if it has mistakes.

    Parameters
    ----------
    file : UserFile
        The file's name and bytes.

    Returns
    -------
    bool
        True if its name ends in ``.toml``, or if its first lines contain the keys of a site file.
    """
    marks = r"^[ \t]*(\[\[?[ \t]*antennas?[ \t]*\]|position_m[ \t]*=)"
    return file.name.lower().endswith(".toml") or bool(re.search(marks, opening(file), re.I | re.M))


def read_site(
    source: UserFile | str | os.PathLike[str],
    patterns: Iterable[UserFile] = (),
    *,
    encoding: str | None = None,
) -> Site:
    """Read a site file, with the pattern files and NEC-2 decks (antenna models) that it refers to.

    Parameters
    ----------
    source : UserFile or str or path
        The site file, in TOML, or its path.
    patterns : iterable of UserFile, optional
        Pattern files and decks. Each file that the site refers to is first looked for among these, by its
        name. If it is not there and ``source`` is a path, it is looked for relative to the site file.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.

    Returns
    -------
    Site
        The antennas and points in SI units, with what was assumed.
    """
    file = UserFile.load(source)
    folder = None if isinstance(source, UserFile) else Path(source).parent
    text = plain_text(file, encoding)
    keys = Keys(file.name, _parse(file, text.data.decode()), SITE_KEYS)
    _check_format(keys)
    keys.refuse_unknown()
    notes = Notes(list(text.guesses), [])
    finder = _FileFinder(folder, patterns)
    load = Loaders(
        cache(lambda path, gain_dbi: read_pattern(finder.find(path), gain_dbi=gain_dbi)),
        cache(lambda path: read_deck(finder.find(path))),
    )
    tables = _tables(keys, "antenna", ANTENNA_KEYS)
    antennas = [read_antenna(table, name, load, notes) for name, table in tables]
    if not antennas:
        raise keys.error("there is no [[antenna]]. Add one, with its frequency, power, gain and position_m.")
    for key, default in (("limits", DEFAULT_LIMITS), ("ground_reflection", DEFAULT_GROUND_REFLECTION)):
        if not keys.has(key):
            notes.assumptions.append(f"The file has no “{key}”; the default is {default}.")
    body_height_m = keys.number("body_height_m", 0.3, 3, DEFAULT_BODY_HEIGHT_M)
    mast_bases_m = {
        name: _mast_base(table, antenna)
        for (name, table), antenna in zip(tables, antennas, strict=True)
        if table.has("mast_base_m")
    }
    structures = Structures(_roof(keys), mast_bases_m)
    return Site(
        keys.text("name", file.name),
        tuple(antennas),
        tuple(_point(table, name, body_height_m) for name, table in _tables(keys, "point", POINT_KEYS)),
        keys.choice("limits", limit_set_names(partial=True), DEFAULT_LIMITS),
        keys.number("ground_reflection", 0, 1, DEFAULT_GROUND_REFLECTION),
        body_height_m,
        _map(keys) if structures == Structures() else MapWithStructures.of(_map(keys), structures),
        (file, *finder.used.values()),
        tuple(dict.fromkeys(notes.assumptions)),
        tuple(dict.fromkeys(notes.warnings)),
    )


class _FileFinder:
    def __init__(self, folder: Path | None, given: Iterable[UserFile]) -> None:
        self.folder = folder
        self.given = {_base_name(file.name): file for file in given}
        self.used: dict[str, UserFile] = {}

    def find(self, written: str) -> UserFile:
        path = written.replace("\\", "/")
        file = self.given.get(_base_name(path))
        if file and any(
            other is file and known.lower() != path.lower() for known, other in self.used.items()
        ):
            raise HandbookError("a file in another folder has the same name. Rename one of them.")
        if file is None and self.folder is None:
            raise HandbookError(
                "that file was not given. Choose the site file and its patterns or decks together."
            )
        if file is None and self.folder is not None:
            if not (found := _on_disk(self.folder / path)):
                raise HandbookError(
                    "there is no such file. Put it beside the site file, or give its path from that folder."
                )
            file = UserFile.load(found)
        assert file
        self.used[path] = file
        return file


def _base_name(path: str) -> str:
    return _plain_name(path.rpartition("/")[2]).lower()


def _plain_name(name: str) -> str:
    """The site's text is read with plain dashes and spaces, so a file's name is compared in that form."""
    if name.isascii():
        return name
    return plain_text(UserFile(name, name.encode(errors="replace"))).data.decode()


def _on_disk(path: Path) -> Path | None:
    if os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a bad name
        return path
    with suppress(OSError, ValueError):
        return next((other for other in path.parent.iterdir() if _plain_name(other.name) == path.name), None)
    return None


def _parse(file: UserFile, text: str) -> dict[str, Any]:
    import tomllib  # slow to load, and only a site needs it

    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise HandbookError(f"{file.name}: the brackets are nested too deeply. Check the lists.") from error
    except ValueError as error:
        found = re.search(r"line (\d+)", str(error))
        number = int(found[1]) if found else text.rstrip().count("\n") + 1
        line = text.split("\n")[number - 1].strip()
        reason = str(error).partition(" (at")[0]
        raise HandbookError(
            f"{file.name}, line {number}: “{line[:80]}” is not valid TOML ({reason}). "
            f"{_syntax_advice(line, reason)}"
        ) from error


def _syntax_advice(line: str, reason: str) -> str:
    if re.search("[“”‘’„]", line):
        return 'Use straight quotes: "40 W".'
    if line.startswith("```"):
        return "Delete the lines that start with ```. They are not part of a site file."
    if "\\" in line:
        return "Write a path with forward slashes."
    if "overwrite" in reason or "twice" in reason:
        return "Give each key once, and start each antenna with [[antenna]] and each point with [[point]]."
    if re.search(r"= *-?\d+,\d", line):
        return "Write a decimal point, not a comma."
    return 'Put text and values with units in quotes, as in power = "40 W", and lists in square brackets.'


def _check_format(keys: Keys) -> None:
    if not keys.has("format"):
        raise keys.error(f"“format” is missing. Make the first line: format = {FORMAT}")
    given = keys.values["format"]
    if type(given) is not int or given != FORMAT:
        raise keys.error(
            f"format = {given!r} is not a format that this version reads. Write format = {FORMAT}, "
            "or upgrade rf-handbook if a later version wrote the file."
        )


def _tables(site: Keys, kind: str, examples: Mapping[str, str]) -> list[tuple[str, Keys]]:
    given = site.values.get(kind, [])
    if not isinstance(given, list) or not all(isinstance(table, dict) for table in given):
        raise site.error(f"start each {kind} with the line [[{kind}]], in double brackets.")
    if len(given) > MOST[kind]:
        raise site.error(f"{len(given)} {kind}s are more than the limit of {MOST[kind]}. Split the site.")
    tables: dict[str, Keys] = {}
    for number, values in enumerate(given, 1):
        keys = Keys(f"{site.place}, {kind} {number}", values, examples)
        name = keys.text("name", f"{kind.capitalize()} {number}")
        keys = keys._replace(place=f"{keys.place} (“{name}”)") if keys.has("name") else keys
        keys.refuse_unknown(_SETTINGS)
        while name in tables:
            name += f" ({number})"
        tables[name] = keys
    return list(tables.items())


def _point(keys: Keys, name: str, body_height_m: float) -> Point:
    x_m, y_m, z_m = keys.coordinates("position_m", 3)
    floor_m = keys.coordinate("floor_m") if keys.has("floor_m") else None
    if floor_m is not None and not 0 <= z_m - floor_m <= 2 * body_height_m:
        raise keys.error(
            f"floor_m = {floor_m:g} is not just below the point, which is at z = {z_m:g}. "
            "Give the z of the surface that a person stands on."
        )
    return Point(name, (x_m, y_m, z_m), floor_m)


def _mast_base(keys: Keys, antenna: Antenna) -> float:
    base_m, top_m = keys.coordinate("mast_base_m"), antenna.position_m[2]
    if base_m > top_m:
        raise keys.error(
            f"mast_base_m = {base_m:g} is above the antenna, which is at z = {top_m:g}. "
            "Give the z of the surface that the mast stands on."
        )
    return base_m


def _single_table(site: Keys, name: str, examples: Mapping[str, str]) -> Keys:
    given = site.values.get(name, {})
    if not isinstance(given, dict):
        raise site.error(f"start the {name}'s keys with the line [{name}], in single brackets.")
    keys = Keys(f"{site.place}, [{name}]", given, examples)
    keys.refuse_unknown(_SETTINGS)
    return keys


def _roof(site: Keys) -> Roof | None:
    keys = _single_table(site, "roof", ROOF_KEYS)
    return Roof(keys.outline("outline_m"), keys.coordinate("height_m")) if site.has("roof") else None


def _map(site: Keys) -> MapGrid:
    keys = _single_table(site, "map", MAP_KEYS)
    return MapGrid(
        keys.span("x_m"),
        keys.span("y_m"),
        keys.span("z_m"),
        keys.number("step_m", 1e-6, 1000) if keys.has("step_m") else None,
        keys.coordinate("plan_height_m") if keys.has("plan_height_m") else None,
        keys.number("side_azimuth_deg", -360, 360) if keys.has("side_azimuth_deg") else None,
    )

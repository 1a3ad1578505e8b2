"""Tells a pattern's format, and reads it."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from handbook_core.basics.checks import single, within
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.pattern import Pattern
from handbook_core.basics.user_file import UserFile
from handbook_core.readers.exposure.patterns import atoll, msi, nsma, radio_mobile
from handbook_core.readers.exposure.patterns.contents import GAIN_RANGE_DBI, Contents, Place
from handbook_core.readers.exposure.patterns.orientation import check_widths, checked_vertical_cut
from handbook_core.readers.text import opening, plain_text

_READERS: dict[str, Callable[[str, str, list[str]], Contents]] = {
    "MSI": msi.read_msi,
    "NSMA": nsma.read_nsma,
    "Atoll": atoll.read_atoll,
    "Radio Mobile": radio_mobile.read_radio_mobile,
}
_SIGNATURES = {"MSI": msi.SIGNATURE, "NSMA": nsma.SIGNATURE, "Atoll": atoll.SIGNATURE}
_OTHER_SIGNATURES = {
    "EDX": r"\A\s*'[^'\n]*'[ \t,]+[-+.\d]+[ \t,]+[12][ \t,]*$",
    "Google Network Planner": r"^-+PatternData-+",
    "NSMA WG16.89.003": r"^(?:HH|VV)[ \t]+\d+[ \t]*\n\s*-180",
    "NEC output": r"- RADIATION PATTERNS -",
    "CST far-field": r"\A\s*(?:// CST Farfield|Theta +\[deg\.?\] +Phi +\[deg)",
    "FEKO far-field": r"^##File Type: *Far field",
    "Wireless InSite": r"\A\s*begin_<parameters>",
    "XML": r"\A\s*<(?:\?xml|\w)[\s\S]{0,2000}?<\w*(?:antenna|pattern)",
}
_SUFFIXES = {
    **dict.fromkeys(("msi", "pln"), "MSI"),
    **dict.fromkeys(("adf", "nsma"), "NSMA"),
    "ant": "Radio Mobile",
    "pat": "EDX",
    **dict.fromkeys(("az", "el"), "SPLAT!"),
    **dict.fromkeys(("apa", "apb"), "WinProp"),
    "ffd": "HFSS far-field",
}
# These are archives, so they have no text to go by.
_ARCHIVES = {"paf": "Planet PAF", "pafx": "Planet PAFX"}
_SUPPORTED = "MSI (Planet), NSMA WG16.99.050, Atoll or Radio Mobile"
_OPENING_CHARACTERS = 200_000


class PatternFile(NamedTuple):
    format: str
    contents: Contents
    assumptions: tuple[str, ...]


def is_pattern(file: UserFile) -> bool:
    """By its text or its name. A format that is not supported counts too, so that it is refused by name."""
    return _suffix(file) in _ARCHIVES or _format(file, opening(file)) is not None


def read_pattern(
    source: UserFile | str | os.PathLike[str], *, encoding: str | None = None, gain_dbi: float | None = None
) -> Pattern:
    """Read an antenna pattern in the MSI (Planet), NSMA, Atoll or Radio Mobile format.

    A pattern has a gain, a horizontal cut and a vertical cut. The vertical cut is checked against the tilt
    that the file's header states. This check may show that the cut could be upside down, or that its angles
    could be measured from straight up (the zenith). The result then has the highest gain of the possible
    interpretations, and its ``assumptions`` say so.

    Parameters
    ----------
    source : UserFile or str or path
        The file or its path. Its size may be up to 200 MB.
    encoding : str, optional
        The character encoding of a file that is not Unicode, such as ``"cp1252"``.
    gain_dbi : float, optional
        The gain in dBi, from −60 to 80. You must give it for a Radio Mobile file, which contains no gain.
        Giving it for any other format raises an error.

    Returns
    -------
    Pattern
        The gain in dBi, which must be from −60 to 80, and the two cuts.
    """
    file = UserFile.load(source)
    format_name, found, assumptions = read_pattern_file(file, encoding=encoding)
    if found.gain_dbi is not None:
        if gain_dbi is not None:
            raise HandbookError(
                f"{file.name} holds its own gain, {found.gain_dbi:g} dBi. Do not give another gain.",
                "gain_dbi",
            )
        gain_dbi = found.gain_dbi
    elif gain_dbi is None:
        raise HandbookError(
            f"{file.name} is a {format_name} pattern, which holds no gain. Give the antenna's gain too.",
            "gain_dbi",
        )
    gain_dbi = single("gain_dbi", within("gain_dbi", gain_dbi, *GAIN_RANGE_DBI, "dBi"))
    return Pattern(found.name, gain_dbi, found.horizontal, found.vertical, found.frequency_hz, assumptions)


def read_pattern_file(file: UserFile, *, encoding: str | None = None) -> PatternFile:
    """As `read_pattern`, but the gain may be missing."""
    format_name, text = _ARCHIVES.get(_suffix(file)), ""
    if not format_name:
        text = plain_text(file, encoding).data.decode()
        format_name = _format(file, text[:_OPENING_CHARACTERS]) or _format_of_damaged(text)
    if format_name not in _READERS:
        what = f"in the {format_name} format, which is not supported" if format_name else "in no known format"
        raise Place(file.name, 1).error(f"this pattern is {what}. Export it as {_SUPPORTED}.")
    assumptions: list[str] = []
    found = _READERS[format_name](file.name, text, assumptions)
    check_widths(file.name, found)
    found = replace(found, name=found.name or file.name, vertical=checked_vertical_cut(found, assumptions))
    return PatternFile(format_name, found, tuple(dict.fromkeys(assumptions)))


def _suffix(file: UserFile) -> str:
    _, dot, suffix = file.name.lower().rpartition(".")
    return suffix if dot else ""


def _format(file: UserFile, text: str) -> str | None:
    """The text decides before the name, because vendors use one suffix for several formats."""
    for name, signature in _SIGNATURES.items():
        if signature.search(text):
            return name
    for name, other in _OTHER_SIGNATURES.items():
        if re.search(other, text, re.I | re.M):
            return name
    return "Radio Mobile" if radio_mobile.is_radio_mobile(text) else _SUFFIXES.get(_suffix(file))


def _format_of_damaged(text: str) -> str | None:
    """The caller knows that this is a pattern, so the nearest format's reader can name what is wrong."""
    if re.search(r'^[ \t"]*(HORIZONTAL|VERTICAL|GAIN)\b', text[:_OPENING_CHARACTERS], re.I | re.M):
        return "MSI"
    return "Radio Mobile" if radio_mobile.is_one_column(text) else None

"""Every rule by its name."""

from collections.abc import Mapping
from dataclasses import replace

from handbook_core.basics.checks import one_of, positive, single, within
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.requirement import Requirement
from handbook_core.basics.table import Column, Table
from handbook_core.rules import cispr, etsi, three_gpp
from handbook_core.rules.fcc import general, licensed, unlicensed
from handbook_core.rules.rule import Rule
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, check_fits_above_zero

_BODIES = (licensed, general, unlicensed, etsi, cispr, three_gpp)
_RULES: dict[str, Rule] = {each.name: each for body in _BODIES for each in body.RULES}
_MEANINGS = {
    "power_w": "the transmitter's power",
    "carrier_hz": "the carrier's frequency",
    "bandwidth_hz": "the bandwidth",
    "band_start_hz": "the band's start",
    "band_stop_hz": "the band's stop",
    "clock_hz": "the device's highest frequency",
}


def rule_names() -> tuple[str, ...]:
    """The names that `requirement` takes.

    Returns
    -------
    tuple of str
        The names, grouped by the organisation that issues the rule.
    """
    return tuple(_RULES)


def rule_named(name: str) -> Rule:
    """The description of a rule: the equipment that it is for, its source, and the arguments that it needs.

    Parameters
    ----------
    name : str
        One of `rule_names`, in any letter case.

    Returns
    -------
    Rule
        The description of the rule. Its source also says how the text was obtained.

    Examples
    --------
    >>> rule_named("fcc-90.210-d").needs
    ('power_w', 'carrier_hz')
    """
    return _RULES[one_of("name", name.strip().lower() if isinstance(name, str) else name, _RULES)]


def requirement(
    name: str,
    *,
    power_w: float | None = None,
    carrier_hz: float | None = None,
    bandwidth_hz: float | None = None,
    band_start_hz: float | None = None,
    band_stop_hz: float | None = None,
    clock_hz: float | None = None,
) -> Requirement:
    """All the limits that a rule sets on unwanted emissions.

    `rules_table` says which arguments each rule needs.

    If you give an argument that the rule does not use, every verdict includes a warning about it.

    Parameters
    ----------
    name : str
        One of `rule_names`.
    power_w : float, optional
        The mean power at the feeder in W, above 0.
    carrier_hz : float, optional
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    bandwidth_hz : float, optional
        In Hz, above 0. The ``bandwidth`` field of the rule (see `rule_named`) says which bandwidth to give.
    band_start_hz : float, optional
        The lower edge of a band, in Hz, above 0. For a base station, give its whole downlink band. For a
        short-range device, give the band that it may use.
    band_stop_hz : float, optional
        The upper edge of that band, in Hz, above ``band_start_hz``.
    clock_hz : float, optional
        The highest frequency that a digital device generates or uses, in Hz, above 0. It sets the range of
        frequencies to measure.

    Returns
    -------
    Requirement
        The limit lines, with their range and conditions.

    Examples
    --------
    >>> handheld = requirement(
    ...     "fcc-97.307", power_w=5, carrier_hz=146.52e6, bandwidth_hz=16e3
    ... )
    >>> print(handheld.at(293.04e6))
    −16.02 dBm in 100 kHz, mean
    >>> str(handheld.judge(293.04e6, -14.5).verdict)
    'fail'
    """
    rule = rule_named(name)
    typed = (power_w, carrier_hz, bandwidth_hz, band_start_hz, band_stop_hz, clock_hz)
    given = {
        argument: single(argument, positive(argument, value))
        for argument, value in zip(_MEANINGS, typed, strict=True)
        if value is not None
    }
    if missing := [argument for argument in rule.needs if argument not in given]:
        wanted = "; ".join(f"{argument}, {_meaning(rule, argument)}" for argument in missing)
        raise HandbookError(f"{rule.name} needs {wanted}.", missing[0])
    used = {argument: value for argument, value in given.items() if argument in rule.takes}
    _check_the_carrier(used)
    made = rule.build(**used)
    unused = [
        f"{_MEANINGS[argument].capitalize()} is not used: {rule.name} does not depend on it."
        for argument in given
        if argument not in used
    ]
    return replace(made, basis=rule.basis, cautions=(*unused, *made.cautions))


def _meaning(rule: Rule, argument: str) -> str:
    return rule.bandwidth if argument == "bandwidth_hz" else _MEANINGS[argument]


def _check_the_carrier(used: Mapping[str, float]) -> None:
    if "carrier_hz" in used:
        within("carrier_hz", used["carrier_hz"], LOWEST_HZ, HIGHEST_HZ, "Hz")
        check_fits_above_zero("bandwidth_hz", used.get("bandwidth_hz", 0), used["carrier_hz"])


def rules_table() -> Table:
    """Every rule, with the date of its text, how that text was obtained, and the inputs that the rule uses.

    Returns
    -------
    Table
        One row for each rule. An input in brackets may be left out.
    """
    rows = [
        (rule.name, rule.subject, rule.source.document, str(rule.source.sourcing), _inputs(rule) or None)
        for rule in _RULES.values()
    ]
    return Table("Rules", ["Name", "For", "Text", Column("Grade", "How it was obtained"), "Inputs"], rows)


def _inputs(rule: Rule) -> str:
    words = {argument: argument.rpartition("_")[0].replace("_", "-") for argument in rule.takes}
    return ", ".join(word if argument in rule.needs else f"[{word}]" for argument, word in words.items())

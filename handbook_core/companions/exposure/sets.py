"""The limit sets by name."""

from functools import cache

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import cites
from handbook_core.basics.table import Table
from handbook_core.companions.exposure import fcc, icnirp_1998, icnirp_2020, safety_code_6
from handbook_core.companions.exposure.documents import LEVEL_SOURCES, SAR_SOURCES
from handbook_core.companions.exposure.levels import LimitSet

TIERS = ("public", "occupational")
_BUILDERS = {
    "icnirp-1998": icnirp_1998.build,
    "icnirp-2020": icnirp_2020.build,
    "fcc": fcc.build,
    "safety-code-6": safety_code_6.build,
}


@cites(*LEVEL_SOURCES)
def limit_set_names(*, partial: bool = False) -> list[str]:
    """The names that :func:`limit_set` accepts.

    Each document has two tiers of limits, public and occupational. The FCC and Canada call them uncontrolled
    and controlled.

    Parameters
    ----------
    partial : bool, optional
        Whether to include the sets of which the handbook has only a part. These are the sets of Safety
        Code 6, whose ``sar`` is None.

    Returns
    -------
    list of str
        A name for each document and tier.

    Examples
    --------
    >>> limit_set_names()[:2]
    ['icnirp-1998-public', 'icnirp-1998-occupational']
    """
    documents = [name for name in _BUILDERS if partial or name != "safety-code-6"]
    return [f"{document}-{tier}" for document in documents for tier in TIERS]


@cites(*LEVEL_SOURCES)
def limit_set(name: str, tier: str | None = None) -> LimitSet:
    """The exposure limits of one document for one tier, which is either the public or workers.

    Parameters
    ----------
    name : str
        ``"icnirp-1998"``, ``"icnirp-2020"``, ``"fcc"`` or ``"safety-code-6"``, followed by ``"-public"`` or
        ``"-occupational"``.
    tier : str, optional
        ``"public"`` or ``"occupational"``. If given, it replaces the tier in the name.

    Returns
    -------
    LimitSet
        The levels and rules of that document and tier.

    Examples
    --------
    >>> limit_set("fcc-public").level("S", 146e6)
    2.0
    >>> limit_set("fcc-public", tier="occupational")
    LimitSet('fcc-occupational')
    """
    document, _, named_tier = one_of("limits", name, limit_set_names(partial=True)).rpartition("-")
    return _built(document, named_tier if tier is None else one_of("tier", tier, TIERS))


def as_limit_set(limits: LimitSet | str) -> LimitSet:
    return limits if isinstance(limits, LimitSet) else limit_set(limits)


@cites(*SAR_SOURCES)
def sar_limits_table() -> Table:
    """The basic restrictions on SAR of every set.

    Returns
    -------
    Table
        A row for each set, in W/kg, with the masses that local SAR is averaged over.
    """
    rows: list[list[str | float]] = [
        [
            limits.title,
            limits.sar.whole_body_w_per_kg,
            f"{limits.sar.head_and_trunk_w_per_kg:g} in {limits.sar.head_and_trunk_mass_kg * 1000:g} g",
            f"{limits.sar.limbs_w_per_kg:g} in {limits.sar.limbs_mass_kg * 1000:g} g",
        ]
        if limits.sar
        else [limits.title, *["not covered"] * 3]
        for limits in map(limit_set, limit_set_names(partial=True))
    ]
    title = f"Limits on SAR, W/kg ({SAR_SOURCES[0].sourcing})"
    return Table(title, ["Limits", "Whole body", "Head and trunk", "Limbs"], rows)


@cache
def _built(document: str, tier: str) -> LimitSet:
    return _BUILDERS[document](tier)

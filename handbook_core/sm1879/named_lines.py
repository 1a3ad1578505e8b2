"""Every national limit under a short name, for the command line and the calculators."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from handbook_core.basics.checks import one_of
from handbook_core.basics.citations import SM1879, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Requirement
from handbook_core.sm1879.bands import Band, checked_bands
from handbook_core.sm1879.national import brazil, germany, japan, korea, united_states
from handbook_core.sm1879.national.conducted import DETECTORS
from handbook_core.sm1879.national.segments import QUASI_PEAK

NATIONAL_RULES_SOURCE = Citation(SM1879, "Annex 2")
NOTCHED_RULES = ("us-", "brazil-")


@cites(NATIONAL_RULES_SOURCE)
def limit_line_names() -> tuple[str, ...]:
    """The names that :func:`limit_line` takes.

    Returns
    -------
    tuple of str
        A name for each country's rule and each of its cases.
    """
    return tuple(_builders())


@cites(NATIONAL_RULES_SOURCE)
def limit_line(name: str) -> LimitLine:
    """A national limit line, selected by its name.

    The limit is lowered in the country's excluded and protected bands, and a reading above the lowered limit
    fails. In an excluded band no carrier is allowed at any level, so a reading below the lowered limit is
    inconclusive. In a protected band, such as those of Korea, it can pass.

    Parameters
    ----------
    name : str
        One of `limit_line_names`. A less strict limit that depends on the site is used only if the name asks
        for it, as ``-outside-zones`` and ``-indoor`` do.

    Returns
    -------
    LimitLine
        The limit. A radiated limit is in dB(µV/m), and each segment has its own measuring distance. A
        conducted limit is in dB(µA) or dB(µV).

    Examples
    --------
    >>> print(limit_line("germany").at(10e6))
    31.2 dB(µV/m) in 9 kHz at 3 m, peak
    """
    builders = _builders()
    return builders[one_of("name", name, builders)]()


@cites(NATIONAL_RULES_SOURCE)
def requirement(name: str, *, notches_hz: Iterable[Band] = ()) -> Requirement:
    """Everything that a national rule requires.

    Parameters
    ----------
    name : str
        One of `limit_line_names`. The requirement of a conducted rule contains both its quasi-peak and its
        average limit, so you may leave the detector out of the name.
    notches_hz : iterable of tuple, optional
        The bands that a US or Brazilian operator has agreed to notch, each as a (start, stop) pair in Hz,
        with 0 < start < stop. The other rules do not accept this argument.

    Returns
    -------
    Requirement
        The rule's limit lines and conditions.

    Examples
    --------
    >>> mains = requirement("japan-mains")
    >>> print(mains.judge(12e6, 25, "quasi-peak", average_level=18))
    Pass, margin 2 dB. Under the average limit.
    """
    builders = _builders()
    name = f"{name}-{QUASI_PEAK}" if f"{name}-{QUASI_PEAK}" in builders else one_of("name", name, builders)
    notches = checked_bands("notches_hz", notches_hz)
    if notches and not name.startswith(NOTCHED_RULES):
        raise HandbookError(
            "Only the rules of the United States and Brazil specify a notch depth. Leave out notches_hz "
            "for this rule.",
            "notches_hz",
        )
    return Requirement.of(builders[name](notches_hz=notches) if notches else builders[name]())


@cites(NATIONAL_RULES_SOURCE)
def radiated_requirements(
    wiring: str,
    *,
    near_coast_station: bool = True,
    near_observatory: bool = True,
    outside_brazil_exclusions: bool = False,
    korean_class: str = "B",
) -> dict[str, Requirement]:
    """Each country's limit on the field of one installation.

    As in `us_limit`, the site is assumed to be inside every exclusion zone, unless the arguments say that it
    is not.

    Parameters
    ----------
    wiring : str
        ``"in-house"``, ``"lv"``, ``"mv-overhead"`` or ``"mv-underground"``.
    near_coast_station : bool, optional
        Whether the line is near a coast station: within 1 km for the United States and Korea, or in its zone
        for Brazil.
    near_observatory : bool, optional
        Whether it is in the exclusion zone of the observatory that is protected at 73 MHz.
    outside_brazil_exclusions : bool, optional
        Whether the carriers lie outside Brazil's excluded bands. It has an effect only if
        ``near_coast_station`` is False.
    korean_class : str, optional
        The equipment's class in Korea: ``"A"`` or ``"B"``.

    Returns
    -------
    dict
        The requirement of each country. The keys are ``"United States"``, ``"Germany"``, ``"Japan"``,
        ``"Brazil"`` and ``"Korea"``.

    Examples
    --------
    >>> print(radiated_requirements("lv")["Japan"].judge(50e6, 0, "quasi-peak", 10))
    Fail. Japan allows in-house systems only.
    """
    is_in_house = wiring == "in-house"
    lines = {
        "United States": united_states.us_limit(
            wiring, near_coast_station=near_coast_station, near_observatory=near_observatory
        ),
        "Germany": germany.ecc_limit(),
        "Japan": japan.japan_radiated_limit(),
        "Brazil": brazil.brazil_limit(
            "mv" if wiring.startswith("mv") else "lv",
            excluded_bands_hz=() if outside_brazil_exclusions and not near_coast_station else None,
        ),
        "Korea": korea.korea_limit(
            korean_class, "maritime" if near_coast_station else "indoor" if is_in_house else "outdoor"
        ),
    }
    requirements = {country: Requirement.of(line) for country, line in lines.items()}
    if not is_in_house:
        requirements["Japan"] = replace(
            requirements["Japan"], prohibition="Japan allows in-house systems only."
        )
    return requirements


def _builders() -> dict[str, Callable[..., LimitLine]]:
    builders: dict[str, Callable[..., LimitLine]] = {}
    for wiring in united_states.WIRINGS:
        builders[f"us-{wiring}"] = inside = partial(united_states.us_limit, wiring)
        if wiring != "in-house":
            outside = partial(inside, near_coast_station=False, near_observatory=False)
            builders[f"us-{wiring}-outside-zones"] = outside
    builders["germany"] = germany.ecc_limit
    for port in japan.PORTS:
        for detector in DETECTORS:
            builders[f"japan-{port}-{detector}"] = partial(japan.japan_conducted_limit, port, detector)
    builders["japan-radiated"] = japan.japan_radiated_limit
    for voltage in ("lv", "mv"):
        builders[f"brazil-{voltage}"] = anywhere = partial(brazil.brazil_limit, voltage)
        builders[f"brazil-{voltage}-outside-exclusions"] = partial(anywhere, excluded_bands_hz=())
    for letter in "AB":
        stem = f"korea-class-{letter.lower()}"
        for site in korea.SITES:
            builders[f"{stem}-{site}"] = partial(korea.korea_limit, letter, site)
        for detector in DETECTORS:
            builders[f"{stem}-mains-{detector}"] = partial(korea.korea_conducted_limit, letter, detector)
    return builders

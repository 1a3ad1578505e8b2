"""Whether one source, or several together, are exempt from the FCC's routine evaluation of exposure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from handbook_core.basics.checks import non_negative, positive, single, within
from handbook_core.basics.citations import Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.units import format_quantity
from handbook_core.companions.exposure.documents import FCC_EXEMPTION, FCC_ROUTE_B, FCC_TEXT_DATE
from handbook_core.companions.exposure.thresholds import (
    ROUTE_A_W,
    ROUTE_B_HZ,
    ROUTE_B_M,
    ROUTE_C_HZ,
    fcc_erp_threshold,
    fcc_least_distance,
    fcc_power_threshold,
)

# The range of § 1.1310's limits, from the start of SAR to the end of Table 1.
EXEMPTION_HZ = (100e3, 100e9)
_LEAST_SPACING_M = 0.02
# Binary rounding must not put a value on its threshold over it.
_ROUNDING = 1 + 1e-12


@cites(FCC_EXEMPTION)
@dataclass(frozen=True)
class RfSource:
    """One transmitter with its antenna, for `fcc_exemption`.

    Give each power as its highest time average, over a period of up to 30 minutes.

    Attributes
    ----------
    frequency_hz : float
        The frequency in Hz, from 100 kHz to 100 GHz.
    power_w : float
        The power available into a matched load, in W, above 0.
    distance_m : float
        The shortest distance from any part of the antenna to any part of a body, in metres, 0 or more.
    erp_w : float or None
        The e.r.p. in the direction of maximum gain, in W, above 0. Exemption routes B and C need it.
    small_antenna : bool
        Whether the antenna is no longer than λ/4, or has less gain than a half-wave dipole. Use this only if
        you do not give ``erp_w``. Route C then uses ``power_w`` as the e.r.p.
    """

    frequency_hz: float
    power_w: float
    distance_m: float
    erp_w: float | None = None
    small_antenna: bool = False

    def __post_init__(self) -> None:
        checked = {
            "frequency_hz": within("frequency_hz", self.frequency_hz, *EXEMPTION_HZ, "Hz"),
            "power_w": positive("power_w", self.power_w),
            "distance_m": non_negative("distance_m", self.distance_m),
        }
        if self.erp_w is not None:
            checked["erp_w"] = positive("erp_w", self.erp_w)
        for name, value in checked.items():
            object.__setattr__(self, name, single(name, value))
        if self.small_antenna and self.erp_w is not None:
            raise HandbookError(
                "small_antenna is for a source whose e.r.p. is not known. Give it or erp_w, not both.",
                "small_antenna",
            )


@cites(FCC_EXEMPTION, FCC_ROUTE_B)
@dataclass(frozen=True)
class ExemptionRoute:
    """One source compared with the threshold of one route. A route is one of the FCC's three exemption tests.

    Attributes
    ----------
    name : str
        ``"A"``, ``"B"`` or ``"C"``.
    power_w : float or None
        The power that is compared with the threshold, in W. It is None if the route cannot be used for this
        source.
    threshold_w : float or None
        The highest power that is exempt, in W. It is None if the route cannot be used.
    closed_because : str
        Why the route cannot be used, or an empty string.
    """

    name: str
    power_w: float | None
    threshold_w: float | None
    closed_because: str = ""

    @property
    def ratio(self) -> float:
        """The power divided by the threshold. It is infinite if the route cannot be used."""
        return math.inf if self.power_w is None or not self.threshold_w else self.power_w / self.threshold_w

    @property
    def is_met(self) -> bool:
        """Whether the source would be exempt by this route if it were alone."""
        return self.ratio <= _ROUNDING


@cites(FCC_EXEMPTION, FCC_ROUTE_B)
@dataclass(frozen=True, repr=False)
class Exemption:
    """The result of the FCC's exemption tests.

    It is not a verdict on compliance: a source that is not exempt may still meet the limits.

    Attributes
    ----------
    exempt : bool
        Whether no routine evaluation is needed. The limits apply in both cases.
    reason : str
        Why the sources are exempt or not exempt.
    routes : tuple of tuple of ExemptionRoute
        For each source, its routes A, B and C.
    claimed : tuple of ExemptionRoute
        For each source, the route that is used for it. It is empty if no route can be used for one of the
        sources.
    ratio : float or None
        The sum, for all the sources, of the power divided by the threshold, plus any ``evaluated_ratio``. For
        route A it is the highest of these ratios, not their sum. The sources are exempt if it is 1 or less.
        It is None if no route can be used for one of the sources.
    """

    exempt: bool
    reason: str
    routes: tuple[tuple[ExemptionRoute, ...], ...]
    claimed: tuple[ExemptionRoute, ...]
    ratio: float | None

    def __repr__(self) -> str:
        return self.summary

    @property
    def rests_on_one_source(self) -> bool:
        """Whether the exemption depends on route B, whose formula is from only one secondary source."""
        return self.exempt and any(route.name == "B" for route in self.claimed)

    @property
    def summary(self) -> str:
        """The result and its meaning, with the date of the rule's text and how reliable its source is."""
        text = f"47 CFR 1.1307(b)(3) as of {FCC_TEXT_DATE}, read in a copy of the official text"
        if not self.exempt:
            return (
                f"Not exempt, so evaluate the exposure. {self.reason} This is not a fail. The rule is {text}."
                + (
                    " Route B's formula is from one second-hand source."
                    if FCC_ROUTE_B in self.sources
                    else ""
                )
            )
        duty = "You do not have to evaluate the exposure, but it must still meet the limits."
        if self.rests_on_one_source:
            return (
                f"Exempt, by a formula from one second-hand source: check route B in the rule. "
                f"{self.reason} {duty} The rest of the rule is {text}."
            )
        return f"Exempt. {self.reason} {duty} The rule is {text}."

    @property
    def sources(self) -> tuple[Citation, ...]:
        """Where the thresholds come from."""
        uses_b = any(not route_b.closed_because for _, route_b, _ in self.routes)
        return (FCC_EXEMPTION, FCC_ROUTE_B) if uses_b else (FCC_EXEMPTION,)


@cites(FCC_EXEMPTION, FCC_ROUTE_B)
def fcc_exemption(
    sources: RfSource | Sequence[RfSource],
    *,
    evaluated_ratio: float = 0.0,
    antenna_spacing_m: float | None = None,
    medical_implant: bool = False,
) -> Exemption:
    """Test whether sources are exempt from the FCC's routine evaluation of exposure.

    Give all the sources, at one site or in one device, that transmit in the same averaging period. The FCC
    has three tests, which are called routes A, B and C here.

    Route A exempts a power of up to 1 mW at any distance, and cannot be combined with another route. Several
    sources meet it if their total is under 1 mW, or if each has up to 1 mW and their antennas are at least
    2 cm apart.

    Otherwise, each source's power is divided by its threshold for route B (`fcc_power_threshold`) or route C
    (`fcc_erp_threshold`). The sum of these ratios must be 1 or less. Route B is used only if route C does not
    apply or does not give an exemption.

    Parameters
    ----------
    sources : RfSource or sequence of RfSource
        One or more sources.
    evaluated_ratio : float, optional
        The contribution of other sources whose exposure at this place has already been evaluated, 0 or more.
        Divide the SAR or power density of each by its limit for the public, and add the results.
    antenna_spacing_m : float, optional
        The shortest distance between any two of the antennas, in metres, 0 or more. Only route A uses it.
    medical_implant : bool, optional
        Whether the device is a medical implant, which may use route A only.

    Returns
    -------
    Exemption
        Whether they are exempt, with each source's thresholds.

    Examples
    --------
    >>> found = fcc_exemption(RfSource(146e6, power_w=25, distance_m=5, erp_w=50))
    >>> found.exempt, found.reason
    (True, 'It uses 52.2 % of the threshold of route C.')
    """
    given = list(sources) if isinstance(sources, Sequence) else [sources]
    if not given or not all(isinstance(source, RfSource) for source in given):
        raise HandbookError("sources must be an RfSource, or a list of one or more.", "sources")
    evaluated = single("evaluated_ratio", non_negative("evaluated_ratio", evaluated_ratio))
    spacing_m = 0.0
    if antenna_spacing_m is not None:
        spacing_m = single("antenna_spacing_m", non_negative("antenna_spacing_m", antenna_spacing_m))
        if len(given) == 1:
            raise HandbookError(
                "The distance between antennas is for several sources. Add another, or leave it out.",
                "antenna_spacing_m",
            )
    routes = tuple(_routes(source, medical_implant) for source in given)
    by_a = tuple(route_a for route_a, _, _ in routes)
    if not evaluated and (reason := _met_by_route_a(by_a, spacing_m)):
        return Exemption(True, reason, routes, by_a, max(route.ratio for route in by_a))

    claimed = tuple(route_b if route_c.closed_because else route_c for _, route_b, route_c in routes)
    if evaluated + sum(route.ratio for route in claimed) > _ROUNDING:
        claimed = tuple(min(route_c, route_b, key=lambda r: r.ratio) for _, route_b, route_c in routes)
    is_alone = len(given) == 1 and not evaluated
    for number, (route, tried) in enumerate(zip(claimed, routes, strict=True), start=1):
        if route.closed_because:
            return Exemption(
                False, _no_route("it" if is_alone else f"source {number}", tried), routes, (), None
            )
    ratio = evaluated + sum(route.ratio for route in claimed)
    exempt = ratio <= _ROUNDING
    return Exemption(exempt, _used(ratio, claimed[0] if is_alone else None), routes, claimed, ratio)


def _routes(source: RfSource, medical_implant: bool) -> tuple[ExemptionRoute, ...]:
    route_a = ExemptionRoute("A", source.power_w, ROUTE_A_W)
    if medical_implant:
        return route_a, *(_closed(name, "is not for a medical implant") for name in "BC")
    return route_a, _route_b(source), _route_c(source)


def _route_b(source: RfSource) -> ExemptionRoute:
    if not ROUTE_B_HZ[0] <= source.frequency_hz <= ROUTE_B_HZ[1]:
        return _closed("B", "is for 300 MHz to 6 GHz")
    if not ROUTE_B_M[0] <= source.distance_m <= ROUTE_B_M[1]:
        return _closed("B", "is for 0.5 to 40 cm")
    if source.erp_w is None:
        return _closed("B", "needs the e.r.p.")
    threshold_w = fcc_power_threshold(source.frequency_hz, source.distance_m)
    return ExemptionRoute("B", max(source.power_w, source.erp_w), threshold_w)


def _route_c(source: RfSource) -> ExemptionRoute:
    if source.frequency_hz < ROUTE_C_HZ[0]:
        return _closed("C", "starts at 300 kHz")
    if source.distance_m < (least_m := fcc_least_distance(source.frequency_hz)):
        return _closed("C", f"starts at λ/2π, {format_quantity(least_m, 'm', 3)}")
    erp_w = source.power_w if source.small_antenna else source.erp_w
    if erp_w is None:
        return _closed("C", "needs the e.r.p.")
    return ExemptionRoute("C", erp_w, fcc_erp_threshold(source.frequency_hz, source.distance_m))


def _closed(name: str, because: str) -> ExemptionRoute:
    return ExemptionRoute(name, None, None, because)


def _met_by_route_a(by_a: Sequence[ExemptionRoute], spacing_m: float) -> str:
    """How the sources meet route A, or an empty string."""
    if not all(route.is_met for route in by_a):
        return ""
    if len(by_a) == 1:
        return "The available power is 1 mW or less (route A)."
    if sum(route.ratio for route in by_a) * _ROUNDING < 1:
        return "The available power is under 1 mW in all (route A)."
    if spacing_m >= _LEAST_SPACING_M:
        return "Each source has 1 mW or less, and the antennas are 2 cm or more apart (route A)."
    return ""


def _no_route(subject: str, tried: Sequence[ExemptionRoute]) -> str:
    route_a, route_b, route_c = tried
    why_not_a = "is not met by the sources together" if route_a.is_met else "is only for 1 mW or less"
    return (
        f"No route applies to {subject}. Route A {why_not_a}; route B {route_b.closed_because}; "
        f"route C {route_c.closed_because.removesuffix('.')}."
    )


def _used(ratio: float, alone_by: ExemptionRoute | None) -> str:
    # A ratio just over 1 must not read as 100 %.
    percent = format_quantity(100 * ratio, "%", 7 if 1 < ratio < 1.005 else 3)
    share = f"{format_quantity(ratio, '', 3)} times" if ratio >= 2 else f"{percent} of"
    if alone_by:
        return f"It uses {share} the threshold of route {alone_by.name}."
    return f"Together the sources use {share} what their thresholds allow."

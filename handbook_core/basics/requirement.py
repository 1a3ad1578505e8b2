"""Everything that binds a device, and the verdict on a reading against it."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from handbook_core.basics import bridge
from handbook_core.basics.checks import finite, non_negative, one_of, positive, single
from handbook_core.basics.cispr_bandwidths import with_bandwidths
from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.decision import Decision, Reading, decide
from handbook_core.basics.decision_rule import decision_rule_for
from handbook_core.basics.detectors import RANKS, lead
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import Coverage, Limit, LimitLine
from handbook_core.basics.open_limits import is_not_known, relief_of
from handbook_core.basics.summary import Summary
from handbook_core.basics.units import convert, format_quantity
from handbook_core.basics.verdict import SEVERITY, Verdict, is_within

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True)
class Carrier:
    """The wanted emission of a transmitter. A requirement does not normally apply its limits to it.

    Attributes
    ----------
    frequency_hz : float
        Its centre frequency, in Hz.
    bandwidth_hz : float
        Its bandwidth, in Hz. It is 0 if the bandwidth is not known.
    power_w : float or None
        Its power in watts, which a level in dBc refers to. None where it is not known.
    boundary_hz : float or None
        The offset from the carrier at which the limits begin, in Hz. None if the rule gives no offset.
    sets_limits : bool
        Whether the limits are calculated relative to ``power_w``. If they are, a carrier that is weaker than
        ``power_w`` reduces the true margin.
    is_limited : bool
        Whether a limit line that covers the carrier's frequency also applies to the carrier. If True, no
        other emission may be stronger than the carrier.
    reference_bandwidth_hz : float or None
        The bandwidth, in Hz, in which the carrier must be measured for a limit in dBc. None if any bandwidth
        may be used.
    """

    frequency_hz: float
    bandwidth_hz: float = 0.0
    power_w: float | None = None
    boundary_hz: float | None = None
    _: KW_ONLY
    sets_limits: bool = False
    is_limited: bool = False
    reference_bandwidth_hz: float | None = None

    def __post_init__(self) -> None:
        single("frequency_hz", positive("frequency_hz", self.frequency_hz))
        for name in ("bandwidth_hz", "power_w", "boundary_hz", "reference_bandwidth_hz"):
            if getattr(self, name) is not None:
                single(name, non_negative(name, getattr(self, name)))


@dataclass(frozen=True, repr=False)
class Requirement:
    """Limit lines that all apply at the same time, with the conditions under which a reading meets them.

    Each segment states its own unit, bandwidth, detector, distance and `DistanceRule`.

    Attributes
    ----------
    name : str
        The name that is used for the requirement in tables and reports.
    lines : sequence of LimitLine
        One or more limit lines, the main line first. Each needs at least one segment.
    range_hz : tuple of float or None
        The lowest and highest frequency, in Hz, that a test has to cover, if the lines extend beyond that
        range. Otherwise None.
    carrier : Carrier or None
        The wanted emission, if there is one.
    cautions : tuple of str
        Conditions that you must check before you rely on any verdict under this requirement.
    elsewhere : str
        A sentence that says what applies at the frequencies that the lines do not cover.
    prohibition : str
        If the rule forbids the device whatever its emission levels are, the reason. Otherwise it is empty.
    scope : str
        Words that must follow any pass, if the limits apply only to some devices.
    basis : str
        Which text of the rule was used, with its date and how it was obtained. Every verdict repeats it.

    Examples
    --------
    >>> from handbook_core import sm1879
    >>> rule = sm1879.requirement("us-in-house")
    >>> print(rule.judge(12e6, 45, detector="quasi-peak", distance_m=10))
    Pass, margin 3.63 dB. Under the limit.
    """

    name: str
    lines: Sequence[LimitLine]
    _: KW_ONLY
    range_hz: tuple[float, float] | None = None
    carrier: Carrier | None = None
    cautions: tuple[str, ...] = ()
    elsewhere: str = ""
    prohibition: str = ""
    scope: str = ""
    basis: str = ""

    def __post_init__(self) -> None:
        lines = self.lines if isinstance(self.lines, list | tuple) else ()
        if not lines or not all(isinstance(line, LimitLine) for line in lines):
            raise HandbookError("lines must be a list of one or more LimitLine objects.", "lines")
        if not all(line.segments for line in lines):
            raise HandbookError("A limit line has no segments; give it at least one.", "limit")
        # A field's law of distance changes at 30 MHz, and a segment has one law.
        fields_split = (line.split_at(HF_TOP_HZ) if _has_distance(line) else line for line in lines)
        object.__setattr__(self, "lines", tuple(map(with_bandwidths, fields_split)))

    @staticmethod
    def of(line: LimitLine) -> "Requirement":
        """The requirement that this line came from or, if there is none, a new one with only this line.

        Parameters
        ----------
        line : LimitLine
            Any limit line with at least one segment.

        Returns
        -------
        Requirement
            The line's ``part_of``, or a new requirement.
        """
        return line.part_of or Requirement(line.name, [line])

    @staticmethod
    def all_of(requirements: "Sequence[Requirement]") -> "Requirement":
        """Combine requirements into one, which is met only when all of them are met.

        Parameters
        ----------
        requirements : sequence of Requirement
            One or more. Those that have a carrier must have it at the same frequency.

        Returns
        -------
        Requirement
            A requirement with all their lines. Its frequency range includes the ranges of all of them.
        """
        if len(requirements) == 1:
            return requirements[0]
        carriers = {each.carrier for each in requirements if each.carrier}
        if not requirements or len({carrier.frequency_hz for carrier in carriers}) > 1:
            raise HandbookError("Give one or more limits, all for the same carrier.", "limit")
        segments = [
            segment for each in requirements for line in each.measured_lines for segment in line.segments
        ]
        return Requirement(
            "; ".join(each.name for each in requirements),
            [line for each in requirements for line in each.lines],
            range_hz=(min(each.start_hz for each in segments), max(each.stop_hz for each in segments)),
            carrier=_joined([each.carrier for each in requirements if each.carrier]),
            cautions=tuple(text for each in requirements for text in each.cautions),
            prohibition=" ".join(each.prohibition for each in requirements).strip(),
            scope=", ".join(dict.fromkeys(each.scope for each in requirements if each.scope)),
            basis=" ".join(dict.fromkeys(each.basis for each in requirements if each.basis)),
        )

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        segments = [segment for line in self.measured_lines for segment in line.segments]
        cautions = [self.prohibition, *self.cautions, *(text for each in segments for text in each.cautions)]
        return Summary(self.basis, cautions, tables=[line.table() for line in self.measured_lines])

    @cached_property
    def measured_lines(self) -> tuple[LimitLine, ...]:
        """The lines, cut to the range that a test has to cover."""
        lines = [line.between(*self.range_hz) if self.range_hz else replace(line) for line in self.lines]
        object.__setattr__(lines[0], "part_of", self)
        return tuple(line for line in lines if line.segments)

    @property
    def line(self) -> LimitLine:
        """The main line, cut to the range that a test has to cover.

        If you give this line to a check, the check still applies the whole requirement.
        """
        return self.measured_lines[0]

    def limits_at(self, frequency_hz: float) -> tuple[Limit, ...]:
        """Every numerical limit that applies at this frequency.

        Parameters
        ----------
        frequency_hz : float
            In Hz, 0 or more.

        Returns
        -------
        tuple of Limit
            The limits, in the order of ``lines``. Empty if no line has a numerical limit there.
        """
        return tuple(limit for line in self.lines if (limit := line.at(frequency_hz)).level is not None)

    def at(self, frequency_hz: float) -> Limit:
        """The lowest limit at this frequency, among those of the same kind as the main line.

        Limits are of the same kind if they have the same unit, distance and detector. If the main line has no
        numerical limit here, the first line that has one is used in its place. A limit for another detector
        or a wider bandwidth may apply as well: see `limits_at`.

        Parameters
        ----------
        frequency_hz : float
            In Hz, 0 or more.

        Returns
        -------
        Limit
            That limit. If no line has a numerical limit here, the result gives the main line's reason.
        """
        limits = self.limits_at(frequency_hz)
        if not limits:
            return self.lines[0].at(frequency_hz)
        alike = [limit for limit in limits if _kind(limit) == _kind(limits[0])]
        return min(alike, key=lambda limit: limit.level or 0.0)

    def judge(
        self,
        frequency_hz: float,
        level: float,
        detector: str | None = None,
        distance_m: float | None = None,
        *,
        unit: str | None = None,
        bandwidth_hz: float | None = None,
        discrete: bool = False,
        average_level: float | None = None,
        db_per_decade: float | None = None,
        trust_law: bool = True,
        steady: bool = False,
        uncertainty_db: float | None = None,
        decision_rule: str = "shared-risk",
        ucispr_db: float | None = None,
    ) -> Decision:
        """Compare one reading with every limit at its frequency.

        The reading passes only if it proves that all of those limits are met.

        Parameters
        ----------
        frequency_hz : float
            The emission's frequency in Hz, 0 or more.
        level : float
            The reading, in ``unit``.
        detector : str, optional
            The reading's detector: ``"peak"``, ``"PEP"`` (peak envelope power), ``"quasi-peak"``, ``"rms"``,
            ``"mean"``, ``"sample"``, ``"average"`` or ``"negative-peak"``. By default it is the detector of
            the limit that `at` returns.
        distance_m : float, optional
            The distance from the device to the measuring antenna in metres, above 0. It is needed for a field
            strength. The field is converted to the limit's distance by the rule's own method, if it has one.
            Otherwise the field is assumed to fall by 20 dB per decade of distance. Below 30 MHz, 40 dB per
            decade is tried as well, and the verdict is inconclusive unless both rates give the same one.
        unit : str, optional
            The reading's unit. By default it is the unit of the limit that `at` returns. It may also be
            ``"dBc"``, ``"dBm e.r.p."`` or ``"dBm e.i.r.p."``.
        bandwidth_hz : float, optional
            The reading's bandwidth in Hz, above 0. By default it is the bandwidth of the limit that `at`
            returns.
        discrete : bool, optional
            Whether the emission is a discrete spectral line, which gives the same reading in any bandwidth.
        average_level : float, optional
            A second reading of the same emission with the average detector, for a rule that has limits for
            both detectors. It is in ``unit``, and must not be higher than ``level``.
        db_per_decade : float, optional
            How fast the field falls with distance, as you measured it, in dB per decade of distance, above 0.
        trust_law : bool, optional
            If True, ``db_per_decade`` replaces the rates that are described under ``distance_m``. If False,
            it is tried in addition to them, and all the rates must give the same verdict.
        steady : bool, optional
            Set it to True if you know that the emission is a spectral line with a constant level, so that
            every detector gives the same reading.
        uncertainty_db : float, optional
            The expanded uncertainty of your measurement in dB, 0 or more. Every decision rule except
            ``"shared-risk"`` needs it.
        decision_rule : str, optional
            How the uncertainty affects the verdict. With ``"shared-risk"``, it has no effect. With
            ``"guard-band"``, a level passes only if it is under the limit by at least the uncertainty. With
            ``"cispr"``, the amount by which the uncertainty exceeds ``ucispr_db`` is added to the level.
        ucispr_db : float, optional
            Ucispr, the reference value of uncertainty that CISPR 16-4-2 gives, in dB, 0 or more. Give it with
            the rule ``"cispr"``, and only then.

        Returns
        -------
        Decision
            The verdict, with its reason and its margin in dB. It is inconclusive if there is no numerical
            limit at this frequency.
        """
        level = _db("level", level)
        if detector is not None:
            one_of("detector", detector, RANKS)
        given = {"distance_m": distance_m, "bandwidth_hz": bandwidth_hz, "db_per_decade": db_per_decade}
        numbers = {
            name: single(name, positive(name, value)) for name, value in given.items() if value is not None
        }
        rule = decision_rule_for(decision_rule, uncertainty_db, ucispr_db)
        main = self.at(frequency_hz)
        if self.prohibition:
            return Decision(Verdict.FAIL, self.prohibition, main, cautions=self.cautions, basis=self.basis)
        if main.segment is None or main.level is None:
            reason = self._why_no_limit(main)
            return Decision(Verdict.INCONCLUSIVE, reason, main, cautions=self.cautions, basis=self.basis)
        first = Reading(
            level=level,
            unit=unit or main.segment.unit,
            detector=detector or main.segment.detector,
            bandwidth_hz=numbers.get("bandwidth_hz", main.segment.bandwidth_hz),
            is_line=discrete or steady,
            is_steady=steady and detector != "negative-peak",
            decision_rule=rule,
            distance_m=numbers.get("distance_m"),
            db_per_decade=numbers.get("db_per_decade"),
            trust_law=trust_law,
        )
        limits = self.limits_at(frequency_hz)
        readings = _with_average(first, average_level)
        decisions = [
            self._relieved(each, readings, frequency_hz) for each in self._decisions(readings, limits)
        ]
        decision = max(decisions, key=_badness)
        for segment in (line.at(frequency_hz).segment for line in self.lines):
            if segment and is_not_known(segment) and decision.verdict is Verdict.PASS:
                reason = f"{decision.reason} Another limit also applies here. {segment.note}"
                decision = replace(decision, verdict=Verdict.INCONCLUSIVE, reason=reason)
        segments = [limit.segment for limit in limits if limit.segment]
        cautions = [
            *decision.cautions,
            *(text for each in segments for text in each.cautions),
            *self.cautions,
        ]
        cautions += rule.cautions(decision.margin_db)
        if not any(segment.distance_m for segment in segments):
            unused = [name for name in ("distance_m", "db_per_decade") if name in numbers]
            cautions += [f"{name} is not used: this limit states no distance." for name in unused]
        sources = [source for each in segments for source in (each.source, *each.further_sources)]
        sources += rule.sources
        return replace(
            decision,
            cautions=tuple(dict.fromkeys(cautions)),
            sources=tuple(dict.fromkeys(sources)),
            scope=scope_of_a_pass(self, sources) if decision.verdict is Verdict.PASS else "",
            basis=self.basis,
        )

    def _relieved(self, decision: Decision, readings: Sequence[Reading], frequency_hz: float) -> Decision:
        """A failure stands unless the rule has a second way to pass, which the reading leaves open."""
        relief = relief_of(decision.limit.segment)
        if relief is None or decision.verdict is not Verdict.FAIL:
            return decision
        if relief.coverage is Coverage.LIMITED:
            whole = LimitLine("", [replace(relief, includes_start=True, includes_stop=True)])
            try:
                if self._decisions(readings, [whole.at(frequency_hz)])[0].verdict is Verdict.FAIL:
                    return decision
            except HandbookError:
                return decision
        return replace(decision, verdict=Verdict.INCONCLUSIVE, reason=f"{decision.reason} {relief.note}")

    def _decisions(self, readings: Sequence[Reading], limits: Sequence[Limit]) -> list[Decision]:
        """For each limit, the best evidence: a failure or a pass, from the detector nearest to its own."""
        power_w = self.carrier and self.carrier.power_w
        carrier_dbm = convert(power_w, "W", "dBm") if power_w else None
        decisions, refusals = [], []
        for limit in limits:
            wanted = limit.segment.detector if limit.segment else None
            nearest = sorted(readings, key=lambda reading: abs(lead(reading.detector, wanted)))
            try:
                found = [
                    decide(reading, limit, limit_name(limit, limits), carrier_dbm) for reading in nearest
                ]
            except HandbookError as error:
                refusals.append(error)
                decisions.append(Decision(Verdict.INCONCLUSIVE, str(error), limit))
                continue
            decisions.append(min(found, key=lambda decision: decision.verdict is Verdict.INCONCLUSIVE))
        if len(refusals) == len(limits):
            raise refusals[0]
        return decisions

    def _why_no_limit(self, limit: Limit) -> str:
        if limit.segment and limit.segment.note:
            return f"{limit.coverage.capitalize()}. {limit.segment.note}"
        return self.elsewhere or "The rule gives no limit at this frequency."

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw every line against frequency, over the range that a test has to cover.

        If the axes already show levels, the limits are converted to their unit. A part that cannot be
        converted is drawn as a shaded, labelled range. If no part can be converted, an error is raised.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            The axes to draw on. By default, those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        return bridge.plot(self, ax)

    def to_frame(self) -> "DataFrame":
        """The segments of every line, over the range that a test has to cover.

        Returns
        -------
        pandas.DataFrame
            One row for each segment, with frequencies in Hz. Levels in different units are in separate
            columns.
        """
        return bridge.to_frame(self)


def scope_of_a_pass(requirement: Requirement | None, sources: Iterable[Citation]) -> str:
    has_one_source = any(source.sourcing is Sourcing.ONE_SOURCE for source in sources)
    own = requirement.scope if requirement else ""
    return ", ".join(filter(None, (own, "on limits from one second-hand source" * has_one_source)))


def _joined(carriers: Sequence[Carrier]) -> Carrier | None:
    """The first, with all that any of them asks of a measurement."""
    if not carriers:
        return None
    return replace(
        carriers[0],
        power_w=next((each.power_w for each in carriers if each.power_w), None),
        sets_limits=any(each.sets_limits for each in carriers),
        is_limited=any(each.is_limited for each in carriers),
        reference_bandwidth_hz=max(each.reference_bandwidth_hz or 0 for each in carriers) or None,
    )


def _db(name: str, level: float) -> float:
    return single(name, finite(name, level))


def _has_distance(line: LimitLine) -> bool:
    return any(segment.distance_m for segment in line.segments)


def _kind(limit: Limit) -> object:
    return limit.segment and (limit.segment.unit, limit.segment.distance_m, limit.segment.detector)


def _with_average(reading: Reading, average_level: float | None) -> list[Reading]:
    if average_level is None:
        return [reading]
    average = reading._replace(level=_db("average_level", average_level), detector="average")
    if reading.detector == "average":
        raise HandbookError("The reading is an average already; leave out average_level.", "average_level")
    if not is_within(average.level, reading.level) and reading.unit != "dBc":
        raise HandbookError(
            f"An average cannot be higher than the {reading.detector} reading of the same emission; "
            "check that the two are not swapped.",
            "average_level",
        )
    return [reading, average]


def _badness(decision: Decision) -> tuple[int, float]:
    return SEVERITY[decision.verdict], -(decision.margin_db or 0.0)


def limit_name(limit: Limit, limits: Sequence[Limit]) -> str:
    """Enough words to tell a limit from the others at its frequency."""
    own, others = limit.segment, [other.segment for other in limits if other.segment]
    if own and own.detector and any(other.detector != own.detector for other in others):
        return f"{own.detector} limit"
    if own and own.bandwidth_hz and any(other.bandwidth_hz != own.bandwidth_hz for other in others):
        return f"limit in {format_quantity(own.bandwidth_hz, 'Hz')}"
    return "limit"

"""Appendix 1: the limits, excluded bands and zones of the United States."""

from collections.abc import Iterable
from typing import NamedTuple

from handbook_core.basics.checks import non_negative, one_of, positive, single, within
from handbook_core.basics.citations import SM1879, Citation, Sourcing, cites
from handbook_core.basics.distance_rule import HF_DB_PER_DECADE, HF_TOP_HZ, DistanceRule
from handbook_core.basics.limit_line import LimitLine, Segment
from handbook_core.basics.table import Column, Table
from handbook_core.basics.units import format_quantity
from handbook_core.sm1879.bands import Band, band_text, bands_from_khz, checked_bands
from handbook_core.sm1879.national.segments import HF_NOTCH_DB, excluded, field_db, notched, noting, radiated

LIMITS_SOURCE = Citation(SM1879, "Appendix 1, § 3")
EXCLUSION_SOURCE = Citation(SM1879, "Appendix 1, § 4.1", Sourcing.INFERRED)
EXCLUDED_BANDS_SOURCE = Citation("47 CFR", "§ 15.615(f)(1)", Sourcing.SECONDARY)
EXCLUSION_ZONES_SOURCE = Citation(SM1879, "Appendix 1, § 4.2")
CONSULTATION_SOURCE = Citation(SM1879, "Appendix 1, § 4.3")
NOTCH_SOURCE = Citation(SM1879, "Appendix 1, § 5.2")
DETECTOR_SOURCE = Citation("47 CFR", "§ 15.209, detector", Sourcing.SECONDARY)
PRESENT_NOTCH_SOURCE = Citation("47 CFR", "§ 15.611(c)", Sourcing.SECONDARY)
PRESENT_HF_NOTCH_DB = 25.0
NOTICE_DAYS = 30

WIRINGS = {
    "in-house": "in-house wiring",
    "lv": "low-voltage access lines",
    "mv-overhead": "overhead medium-voltage lines",
    "mv-underground": "underground medium-voltage lines",
}
SITES = {
    "coast-station": "Coast or coastguard station",
    "vhf-observatory": "The observatory protected at 73 MHz",
    "radio-astronomy": "Another listed radio-astronomy site",
    "monitoring-station": "Monitoring station",
    "hf-station": "Aeronautical or land HF station",
    "boulder": "Department of Commerce, Boulder",
    "radar": "Radar receiving site",
}
EXCLUDED_BANDS_HZ = bands_from_khz(
    *((2850, 3025), (3400, 3500), (4650, 4700), (5450, 5680), (6525, 6685), (8815, 8965)),
    *((10005, 10100), (11275, 11400), (13260, 13360), (17900, 17970), (21924, 22000), (74800, 75200)),
)
EXCLUDED, CONSULT = "excluded", "consult"
_DISTRESS_BAND_HZ, _OBSERVATORY_BAND_HZ = (2173.5e3, 2190.5e3), (73e6, 74.6e6)
_HF_HZ, _HF_AND_VHF_HZ = (1.7e6, 30e6), (1.7e6, 80e6)
# 47 CFR 15.31(f)(2) gives its law for a reading taken closer in, and none for one taken farther out.
_HF_DISTANCES = DistanceRule(closer_db_per_decade=HF_DB_PER_DECADE)
_ACCESS = ("lv", "mv-overhead", "mv-underground")


@cites(EXCLUSION_ZONES_SOURCE, CONSULTATION_SOURCE)
class Zone(NamedTuple):
    """A circular area around a protected radio site in the United States.

    Attributes
    ----------
    site : str
        The kind of site, as `us_zones` names it.
    duty : str
        The operator's obligation. ``"excluded"`` means that the band must not be used. ``"consult"`` means
        that the operator must inform the site 30 days before the network starts.
    band_hz : tuple
        The (start, stop) of the band that it protects, in Hz.
    radius_m : float
        Its radius, in metres.
    wirings : tuple of str
        The kinds of power line that the zone applies to.
    """

    site: str
    duty: str
    band_hz: Band
    radius_m: float
    wirings: tuple[str, ...] = _ACCESS

    @property
    def band_text(self) -> str:
        """The band as text, with its unit."""
        return band_text(self.band_hz)


ZONES = (
    Zone("coast-station", EXCLUDED, _DISTRESS_BAND_HZ, 1e3),
    Zone("vhf-observatory", EXCLUDED, _OBSERVATORY_BAND_HZ, 65e3, ("mv-overhead",)),
    Zone("vhf-observatory", EXCLUDED, _OBSERVATORY_BAND_HZ, 47e3, ("lv", "mv-underground")),
    Zone("vhf-observatory", CONSULT, _HF_AND_VHF_HZ, 4e3),
    Zone("radio-astronomy", CONSULT, _HF_AND_VHF_HZ, 4e3),
    Zone("monitoring-station", CONSULT, _HF_HZ, 4e3),
    Zone("hf-station", CONSULT, _HF_HZ, 4e3),
    Zone("boulder", CONSULT, _HF_AND_VHF_HZ, 1e3),
    Zone("radar", CONSULT, _HF_HZ, 37e3),
)


@cites(
    LIMITS_SOURCE,
    EXCLUSION_SOURCE,
    EXCLUSION_ZONES_SOURCE,
    NOTCH_SOURCE,
    EXCLUDED_BANDS_SOURCE,
    DETECTOR_SOURCE,
    PRESENT_NOTCH_SOURCE,
)
def us_limit(
    wiring: str,
    *,
    near_coast_station: bool = True,
    near_observatory: bool = True,
    notches_hz: Iterable[Band] = (),
    hf_notch_db: float = HF_NOTCH_DB,
) -> LimitLine:
    """The radiated limit of the United States in dB(µV/m) from 1.705 to 88 MHz.

    No carrier is allowed in an excluded band, but the Recommendation gives no level for such a band. The
    handbook therefore lowers the limit there by the required depth of a notch. Access lines are assumed to be
    inside both exclusion zones, unless you set ``near_coast_station`` or ``near_observatory`` to False.

    Parameters
    ----------
    wiring : str
        ``"in-house"``, ``"lv"``, ``"mv-overhead"`` or ``"mv-underground"``.
    near_coast_station : bool, optional
        Whether the line is within 1 km of a coast station.
    near_observatory : bool, optional
        Whether it is in the exclusion zone of the observatory that is protected at 73 MHz.
    notches_hz : iterable of tuple, optional
        The bands that an operator has agreed to notch, each as a (start, stop) pair in Hz, with 0 < start <
        stop.
    hf_notch_db : float, optional
        The depth of a notch below 30 MHz, from 20 to 100 dB. The default is the 20 dB that SM.1879 reports.
        Today's rule requires 25 dB.

    Returns
    -------
    LimitLine
        The quasi-peak limit in dB(µV/m), each segment at its own distance.

    Examples
    --------
    >>> print(us_limit("mv-overhead").at(14e6))
    29.54 dB(µV/m) in 9 kHz at 30 m, quasi-peak
    >>> print(us_limit("mv-overhead").at(13.3e6))
    9.54 dB(µV/m) in 9 kHz at 30 m, quasi-peak
    """
    one_of("wiring", wiring, WIRINGS)
    depth_db = single("hf_notch_db", within("hf_notch_db", hf_notch_db, HF_NOTCH_DB, 100, "dB"))
    vhf_class, microvolts_per_m, distance_m = ("A", 90, 10) if wiring.startswith("mv") else ("B", 100, 3)
    segments = [
        radiated(1.705e6, HF_TOP_HZ, field_db(30), 30, LIMITS_SOURCE, distance_rule=_HF_DISTANCES),
        radiated(
            HF_TOP_HZ, 88e6, field_db(microvolts_per_m), distance_m, LIMITS_SOURCE, f"Class {vhf_class}"
        ),
    ]
    if wiring == "mv-overhead":
        reason = "an aeronautical band, where no carrier may be placed"
        segments = excluded(segments, EXCLUDED_BANDS_HZ, EXCLUSION_SOURCE, reason, depth_db)
    is_near = {"coast-station": near_coast_station, "vhf-observatory": near_observatory}
    for zone in ZONES:
        if zone.duty == EXCLUDED and wiring in zone.wirings and is_near[zone.site]:
            place = "a coast station" if zone.site == "coast-station" else "the protected observatory"
            reason = f"not to be used within {format_quantity(zone.radius_m, 'm')} of {place}"
            source = EXCLUSION_ZONES_SOURCE._replace(sourcing=Sourcing.INFERRED)
            segments = excluded(segments, [zone.band_hz], source, reason, depth_db)
    agreed = checked_bands("notches_hz", notches_hz)
    segments = notched(segments, agreed, NOTCH_SOURCE, depth_db)
    is_outside = wiring in _ACCESS and not any(is_near.values())
    name = f"United States, {WIRINGS[wiring]}{', outside exclusion zones' * is_outside}"
    return LimitLine(name, [_with_later_sources(segment, depth_db) for segment in segments])


def _with_later_sources(segment: Segment, hf_depth_db: float) -> Segment:
    bands_source = [EXCLUDED_BANDS_SOURCE] * (segment.source == EXCLUSION_SOURCE)
    segment = noting(segment, sources=[DETECTOR_SOURCE, *bands_source])
    if segment.source == LIMITS_SOURCE or segment.stop_hz > HF_TOP_HZ or hf_depth_db >= PRESENT_HF_NOTCH_DB:
        return segment
    caution = f"The United States now requires a notch depth of {PRESENT_HF_NOTCH_DB:g} dB."
    return noting(segment, caution, sources=[PRESENT_NOTCH_SOURCE])


@cites(EXCLUSION_ZONES_SOURCE, CONSULTATION_SOURCE)
def us_zones(
    site: str, distance_m: float, wiring: str, frequency_hz: float | None = None
) -> tuple[Zone, ...]:
    """The zones around a protected site that contain a given power line.

    A line exactly on the boundary of a zone is inside that zone.

    Parameters
    ----------
    site : str
        ``"coast-station"``, ``"vhf-observatory"``, ``"radio-astronomy"``, ``"monitoring-station"``,
        ``"hf-station"``, ``"boulder"`` (the Department of Commerce in Boulder) or ``"radar"``.
    distance_m : float
        The line's distance from the site, in metres, 0 or more.
    wiring : str
        ``"in-house"``, ``"lv"``, ``"mv-overhead"`` or ``"mv-underground"``.
    frequency_hz : float, optional
        A carrier's frequency in Hz, above 0. If you do not give one, the zones for all frequencies are
        returned.

    Returns
    -------
    tuple of Zone
        The zones. The tuple is empty if the line is not in any zone.

    Examples
    --------
    >>> [zone.duty for zone in us_zones("vhf-observatory", 50e3, "mv-overhead")]
    ['excluded']
    """
    one_of("site", site, SITES)
    one_of("wiring", wiring, WIRINGS)
    distance = single("distance_m", non_negative("distance_m", distance_m))
    zones = [zone for zone in ZONES if zone.site == site and wiring in zone.wirings]
    if frequency_hz is not None:
        frequency = single("frequency_hz", positive("frequency_hz", frequency_hz))
        zones = [zone for zone in zones if zone.band_hz[0] <= frequency <= zone.band_hz[1]]
    return tuple(zone for zone in zones if distance <= zone.radius_m)


@cites(EXCLUSION_ZONES_SOURCE, CONSULTATION_SOURCE, EXCLUDED_BANDS_SOURCE)
def us_duty(site: str, distance_m: float, wiring: str, frequency_hz: float) -> tuple[str | None, str]:
    """The operator's obligation for one carrier frequency, on a power line near a protected site.

    Parameters
    ----------
    site : str
        One of the sites that `us_zones` takes.
    distance_m : float
        The line's distance from the site, in metres, 0 or more.
    wiring : str
        ``"in-house"``, ``"lv"``, ``"mv-overhead"`` or ``"mv-underground"``.
    frequency_hz : float
        The carrier's frequency in Hz, above 0.

    Returns
    -------
    tuple
        The obligation and the reason for it. The obligation is ``"excluded"`` (do not use the frequency),
        ``"consult"`` (inform the site 30 days before the network starts) or None (no obligation).

    Examples
    --------
    >>> duty, reason = us_duty("radar", 100e3, "mv-overhead", 8.9e6)
    >>> duty
    'excluded'
    >>> print(reason)
    8.815–8.965 MHz must not be used on overhead medium-voltage lines at any location.
    """
    duties = {zone.duty for zone in us_zones(site, distance_m, wiring, frequency_hz)}
    for start_hz, stop_hz in EXCLUDED_BANDS_HZ if wiring == "mv-overhead" else ():
        if start_hz <= frequency_hz <= stop_hz:
            return (
                EXCLUDED,
                f"{band_text((start_hz, stop_hz))} must not be used on {WIRINGS[wiring]} at any location.",
            )
    if EXCLUDED in duties:
        return EXCLUDED, "The line is inside an exclusion zone for this frequency."
    if duties:
        return CONSULT, f"Inform the site's contact person {NOTICE_DAYS} days before the network starts."
    return None, "No zone of this site applies to this carrier. The field limit still applies."


@cites(EXCLUSION_ZONES_SOURCE, CONSULTATION_SOURCE)
def us_zones_table() -> Table:
    """Every exclusion zone and consultation zone in the United States.

    Returns
    -------
    Table
        A row for each zone, with its radius, its band and the operator's obligation.
    """
    rows = [
        (
            SITES[zone.site],
            format_quantity(zone.radius_m, "m"),
            band_text(zone.band_hz),
            "Do not use the band" if zone.duty == EXCLUDED else f"Give {NOTICE_DAYS} days' notice",
            "all access lines"
            if zone.wirings == _ACCESS
            else "; ".join(map(WIRINGS.__getitem__, zone.wirings)),
        )
        for zone in ZONES
    ]
    source = Citation(SM1879, "Appendix 1, § 4")
    return Table(
        "Zones in the United States",
        ["Site", "Within", "Band", Column("Duty", "Obligation"), Column("Binds", "Applies to")],
        rows,
        source,
    )


@cites(Citation(SM1879, "Appendix 1, § 4.1"), EXCLUDED_BANDS_SOURCE)
def us_excluded_bands_table() -> Table:
    """The bands that overhead medium-voltage lines in the United States must not use.

    SM.1879 gives only their total width.

    Returns
    -------
    Table
        A row for each band with its width in kHz, and their total.
    """
    rows = [(band_text(band), (band[1] - band[0]) / 1e3) for band in EXCLUDED_BANDS_HZ]
    rows.append(("Total", sum(width for _, width in rows)))
    return Table("Excluded bands", ["Band", "Width, kHz"], rows, EXCLUDED_BANDS_SOURCE)

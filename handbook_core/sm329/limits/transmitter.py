"""A transmitter, described once."""

import math
from dataclasses import KW_ONLY, dataclass

from handbook_core.basics.checks import one_of, positive, single, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.sm329.limits import editions, services
from handbook_core.sm329.limits.boundary import (
    GENERAL_RULE,
    NORMAL_FACTOR,
    RADAR_RULE,
    TABLE_14,
    check_boundary_outside,
    radar_boundary,
    spurious_boundary,
)
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ, check_fits_above_zero

CATEGORIES = {
    "A": "Radio Regulations, worldwide",
    "B": "Europe",
    "C": "United States and Canada",
    "D": "Japan",
}
_WIDTHS = ("necessary_bandwidth_hz", "channel_separation_hz")
_OPTIONAL_FREQUENCIES = (*_WIDTHS, "boundary_hz", "radar_bandwidth_hz", "waveguide_cutoff_hz")


@cites(Citation(SM329, "§ 2.1"), Citation(SM329, "§ 3.3"))
@dataclass(frozen=True)
class Transmitter:
    """All that SM.329 needs to know about a transmitter.

    Attributes
    ----------
    category : str
        ``"A"`` (worldwide), ``"B"`` (Europe), ``"C"`` (United States and Canada) or ``"D"`` (Japan).
    service : str
        A name from `service_table`, or a common word for the service, such as ``"wifi"`` or ``"pmr"``.
    power_w : float
        The power at the feeder in watts, above 0. Give the mean power, or the mean power during a burst if
        the transmitter sends bursts. Give the peak envelope power (PEP) if the limit is stated in PEP, as it
        is for radar, for single sideband (SSB) and for amateur stations below 30 MHz.
    fundamental_hz : float
        The carrier's frequency in Hz, from 9 kHz to 300 GHz.
    necessary_bandwidth_hz : float or None
        In Hz, above 0 and under twice the carrier's frequency.
    channel_separation_hz : float or None
        In Hz, above 0 and under twice the carrier's frequency. In the fixed service, it sets the boundary of
        the spurious domain. In other services, it does so only if no necessary bandwidth is given. It also
        selects the land mobile row of Category C. If it is not given, the strictest of those rows is used.
    boundary_hz : float or None
        The offset from the carrier, in Hz, at which the spurious domain begins. It replaces the offset that
        Annex 8 gives. Examples are 250 % of the necessary bandwidth, and a `radar_boundary`. It must be more
        than half the emission's width.
    fixed_satellite : bool
        Whether the boundary uses the thresholds of the fixed-satellite service (Table 16). For a very small
        aperture terminal (VSAT) it always does. Set it only for a space service.
    radar_bandwidth_hz : float or None
        A pulsed radar's own reference bandwidth in Hz, above 0: see `pulse_reference_bandwidth`. Give it only
        for a radar.
    waveguide_cutoff_hz : float or None
        The cut-off frequency of a waveguide in Hz, above 0 and below the carrier: see `measurement_range`.
    edition : str
        ``"SM.329-8"``, or ``"SM.329-13"`` to use that edition's measurement range, boundary and limits. The
        values of SM.329-13 come from secondary sources, which do not give Category D, or Category B's limits
        for short-range devices below 30 MHz.
    equipment : str or None
        ``"wireless-access"`` or ``"weather-radar"``, which have rows of their own in Category B of SM.329-13.

    Examples
    --------
    >>> radio = Transmitter(
    ...     "B", "land-mobile", 25, fundamental_hz=450e6, necessary_bandwidth_hz=11e3
    ... )
    >>> radio.spurious_offset_hz
    62500.0
    """

    category: str
    service: str
    power_w: float
    fundamental_hz: float
    necessary_bandwidth_hz: float | None = None
    channel_separation_hz: float | None = None
    _: KW_ONLY
    boundary_hz: float | None = None
    fixed_satellite: bool = False
    radar_bandwidth_hz: float | None = None
    waveguide_cutoff_hz: float | None = None
    edition: str = editions.DEFAULT
    equipment: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.category, str) and self.category == "Z":
            raise HandbookError(
                "category is 'Z', which limits a field and does not depend on the transmitter; "
                "use category_z_limit, or give A, B, C or D.",
                "category",
            )
        one_of("category", self.category, CATEGORIES)
        object.__setattr__(self, "service", services.service_named(self.service))
        checked = {
            "power_w": positive("power_w", self.power_w),
            "fundamental_hz": within("fundamental_hz", self.fundamental_hz, LOWEST_HZ, HIGHEST_HZ, "Hz"),
        }
        for name in _OPTIONAL_FREQUENCIES:
            if getattr(self, name) is not None:
                checked[name] = positive(name, getattr(self, name))
        for name, value in checked.items():
            object.__setattr__(self, name, single(name, value))
        self._check_edition()
        self._check_consistency()

    def _check_edition(self) -> None:
        is_latest = one_of("edition", self.edition, editions.SM329_EDITIONS) == editions.LATEST
        is_loop = self.category == "B" and self.service in services.SHORT_RANGE and self.fundamental_hz < 30e6
        if is_latest and (self.category == "D" or is_loop):
            what = "Category B's short-range devices below 30 MHz" if is_loop else "Category D"
            raise HandbookError(
                f"edition is SM.329-13, but the handbook does not have its rows for {what}. Use SM.329-8.",
                "edition",
            )
        if self.equipment is None:
            return
        row = editions.EQUIPMENT_ROWS[one_of("equipment", self.equipment, editions.EQUIPMENT_ROWS)][0]
        if not (is_latest and self.service in row.services and row.fundamental.holds(self.fundamental_hz)):
            needs = (f"the service {' or '.join(row.services)}", row.fundamental.text("f₀", "Hz"))
            raise HandbookError(
                f"equipment is {self.equipment}, whose row needs the edition SM.329-13 and "
                f"{', with '.join(filter(None, needs))}. Change those, or leave it out.",
                "equipment",
            )

    def _check_consistency(self) -> None:
        for name in _WIDTHS:
            check_fits_above_zero(name, getattr(self, name) or 0, self.fundamental_hz)
        if self.boundary_hz:
            check_boundary_outside(self.boundary_hz, self.emission_width_hz or 0)
        elif self.necessary_bandwidth_hz and self.necessary_bandwidth_hz / 2 >= min(
            self.spurious_offset_hz or math.inf, NORMAL_FACTOR * (self.boundary_width_hz or math.inf)
        ):
            raise HandbookError(
                "channel_separation_hz is so much less than the necessary bandwidth that the boundary would "
                "lie inside the emission; check the units of both.",
                "channel_separation_hz",
            )
        for name, allowed in (("radar_bandwidth_hz", services.RADAR), ("fixed_satellite", services.SPACE)):
            if getattr(self, name) and self.service not in allowed:
                raise HandbookError(
                    f"{name} does not apply to {self.service}; leave it out, or choose one of these "
                    f"services: {', '.join(allowed)}.",
                    name,
                )

    @property
    def is_fixed_satellite(self) -> bool:
        """Whether the boundary uses the thresholds of the fixed-satellite service (Table 16)."""
        return self.fixed_satellite or self.service == "vsat"

    @property
    def emission_width_hz(self) -> float | None:
        """The necessary bandwidth in Hz or, if that was not given, the channel separation."""
        return self.necessary_bandwidth_hz or self.channel_separation_hz

    @property
    def boundary_width_hz(self) -> float | None:
        """The necessary bandwidth or the channel separation, whichever sets the boundary."""
        if self.service in services.FIXED:
            return self.channel_separation_hz or self.necessary_bandwidth_hz
        return self.emission_width_hz

    @property
    def spurious_offset_hz(self) -> float | None:
        """How far from the carrier the spurious domain begins, or None if no width was given."""
        width_hz = self.boundary_width_hz
        if self.boundary_hz or width_hz is None:
            return self.boundary_hz
        if self.service in services.RADAR:
            return radar_boundary(width_hz)
        return self._fixed_service_offset_hz or spurious_boundary(
            self.fundamental_hz, width_hz, fixed_satellite=self.is_fixed_satellite, edition=self.edition
        )

    @property
    def _fixed_service_offset_hz(self) -> float | None:
        width_hz = self.boundary_width_hz
        if self.edition != editions.LATEST or self.service not in services.FIXED or width_hz is None:
            return None
        return editions.fixed_service_offset_hz(self.fundamental_hz, width_hz, self.power_w)

    @property
    def boundary_source(self) -> Citation:
        """The clause that sets `spurious_offset_hz`."""
        if self.boundary_hz:
            return GENERAL_RULE
        if self.service in services.RADAR:
            return RADAR_RULE
        if self.edition != editions.LATEST:
            return TABLE_14
        has_its_own = self.is_fixed_satellite or self._fixed_service_offset_hz
        return editions.LATER_EXCEPTIONS if has_its_own else editions.LATER_BOUNDARY


def check_transmitter(transmitter: object) -> None:
    if not isinstance(transmitter, Transmitter):
        raise HandbookError(f"transmitter is {transmitter!r}; it must be a Transmitter.", "transmitter")

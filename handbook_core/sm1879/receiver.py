"""A receiver to be protected, and the strictest criterion that Annex 1 sets for it."""

import math
from dataclasses import KW_ONLY, dataclass

from handbook_core.basics.checks import finite, non_negative, one_of, positive, single
from handbook_core.basics.citations import cites
from handbook_core.basics.errors import HandbookError
from handbook_core.companions import p372
from handbook_core.sm1879.criteria import SERVICES, Criterion, protection_criteria
from handbook_core.sm1879.interference import (
    CRITERIA_SOURCE,
    allowed_field,
    allowed_interference_to_noise,
    system_noise_figure,
)

_AERONAUTICAL = "aeronautical-mobile"


@cites(CRITERIA_SOURCE)
@dataclass(frozen=True)
class Allowance:
    """A protection criterion, with the highest rms field that it allows at the receiver.

    Attributes
    ----------
    criterion : Criterion
        The criterion: a row of Table 1 or 2 of Annex 1.
    field_dbuv_per_m : float or None
        The field, in dB(µV/m). None if the table gives no number, or the noise is not known.
    """

    criterion: Criterion
    field_dbuv_per_m: float | None


@cites(CRITERIA_SOURCE)
@dataclass(frozen=True)
class Receiver:
    """A receiver and the noise at its site.

    Attributes
    ----------
    frequency_hz : float
        The receiver's frequency in Hz, above 0.
    service : str
        One of the services that `protection_criteria` takes.
    airborne : bool
        Whether an aeronautical mobile receiver is on an aircraft. Set it only for that service.
    environment : str
        ``"city"``, ``"residential"``, ``"rural"``, ``"quiet-rural"`` or ``"galactic"``.
    external_noise_db : float or None
        The external noise figure Fa, in dB above kT₀b. If you give it, it replaces the value that
        Recommendation ITU-R P.372 gives for the ``environment``.
    noise_figure_db : float
        The receiver's own noise figure in dB, 0 or more.
    antenna : str
        The receiving antenna: ``"monopole"``, ``"isotropic"`` or ``"dipole"``.
    extra_gain_db : float
        How much the real antenna's gain towards the source exceeds the gain of ``antenna``, in dB.

    Examples
    --------
    >>> allowance = Receiver(7.1e6, "amateur").strictest(bandwidth_hz=9e3)
    >>> round(allowance.field_dbuv_per_m, 1)
    0.8
    """

    frequency_hz: float
    service: str
    _: KW_ONLY
    airborne: bool = False
    environment: str = "residential"
    external_noise_db: float | None = None
    noise_figure_db: float = 0.0
    antenna: str = "monopole"
    extra_gain_db: float = 0.0

    def __post_init__(self) -> None:
        single("frequency_hz", positive("frequency_hz", self.frequency_hz))
        single("noise_figure_db", non_negative("noise_figure_db", self.noise_figure_db))
        single("extra_gain_db", finite("extra_gain_db", self.extra_gain_db))
        if self.external_noise_db is not None:
            single("external_noise_db", finite("external_noise_db", self.external_noise_db))
        one_of("service", self.service, SERVICES)
        one_of("environment", self.environment, p372.ENVIRONMENTS)
        one_of("antenna", self.antenna, p372.RECEIVING_GAINS_DBI)
        if self.airborne and self.service != _AERONAUTICAL:
            raise HandbookError(f"airborne is only for {_AERONAUTICAL}; leave it out.", "airborne")

    @property
    def site_noise_db(self) -> float | None:
        """The external noise figure Fa, in dB above kT₀b: ``external_noise_db``, or else P.372's value.

        It is None if you gave no value and the frequency is outside P.372's range of 0.3 to 250 MHz.
        """
        if self.external_noise_db is None and p372.LOWEST_HZ <= self.frequency_hz <= p372.HIGHEST_HZ:
            return p372.noise_figure(self.frequency_hz, self.environment)
        return self.external_noise_db

    @property
    def total_noise_db(self) -> float | None:
        """The site's noise together with the receiver's own, in dB above kT₀b."""
        site_db = self.site_noise_db
        return None if site_db is None else system_noise_figure(site_db, self.noise_figure_db)

    def allowance(self, criterion: Criterion, bandwidth_hz: float) -> Allowance:
        """The field in a bandwidth, from all sources together, that just meets one criterion.

        Parameters
        ----------
        criterion : Criterion
            A criterion that `protection_criteria` returns.
        bandwidth_hz : float
            The bandwidth in which the field is stated, in Hz, above 0.

        Returns
        -------
        Allowance
            The criterion, with its rms field in dB(µV/m).
        """
        bandwidth = single("bandwidth_hz", positive("bandwidth_hz", bandwidth_hz))
        noise_db = self.total_noise_db
        needs_noise = allowed_interference_to_noise(criterion) is not None
        if criterion.value is None or (needs_noise and noise_db is None):
            return Allowance(criterion, None)
        field_db = allowed_field(
            criterion,
            self.frequency_hz,
            bandwidth,
            noise_db,
            antenna=self.antenna,
            extra_gain_db=self.extra_gain_db,
        )
        return Allowance(criterion, field_db)

    def strictest(self, bandwidth_hz: float) -> Allowance:
        """The criterion that allows the lowest field at this receiver.

        If the field cannot be calculated for a criterion that applies, that criterion is returned, because it
        may be the strictest.

        Parameters
        ----------
        bandwidth_hz : float
            The bandwidth in which the field is stated, in Hz, above 0.

        Returns
        -------
        Allowance
            The strictest criterion, with its rms field in dB(µV/m).
        """
        other_station = "ground" if self.airborne else "airborne"
        allowances = [
            self.allowance(criterion, bandwidth_hz)
            for criterion in protection_criteria(self.frequency_hz, self.service)
            if self.service != _AERONAUTICAL or criterion.case != other_station
        ]
        return min(allowances, key=_strictness)


def _strictness(allowance: Allowance) -> float:
    return -math.inf if allowance.field_dbuv_per_m is None else allowance.field_dbuv_per_m

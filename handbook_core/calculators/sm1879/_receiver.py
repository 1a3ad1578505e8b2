"""The receiver to be protected: its inputs, and the field that it can bear."""

from typing import NamedTuple

import numpy as np

from handbook_core import sm1879
from handbook_core.basics import Citation
from handbook_core.basics.distance_rule import HF_TOP_HZ
from handbook_core.calculators import Choice, Number, Step, Toggle
from handbook_core.calculators._text import hertz, metres
from handbook_core.calculators.sm1879._text import db, field_text, sum_text
from handbook_core.companions import p372
from handbook_core.sm1879.criteria import SERVICES

FREQUENCY = Number("frequency", "Frequency", "Hz", 7.1e6, 0.19e6, 470e6, log=True)
SERVICE = Choice("service", "Service to protect", SERVICES, "amateur")
AIRBORNE = Toggle(
    "airborne", "The receiver is on an aircraft", only_when={"service": ["aeronautical-mobile"]}
)
ENVIRONMENT = Choice(
    "environment",
    "Noise at the receiver",
    {name: name.replace("-", " ").capitalize() for name in p372.ENVIRONMENTS},
    "residential",
)
NOISE = Number(
    *("noise", "Or your own external noise, Fa", "dB", None, -20, 120),
    optional=True,
    help="Above kT₀b, so 0 dB is 290 K. It is needed outside P.372's 0.3 to 250 MHz.",
)
FINE_POINTS = (
    Number("receiver", "Receiver noise figure", "dB", 0, 0, 30, advanced=True),
    Choice(
        "antenna",
        "Receiving antenna",
        {"monopole": "Short monopole over ground", "isotropic": "Isotropic", "dipole": "Half-wave dipole"},
        "monopole",
        advanced=True,
    ),
    Number("gain", "Extra gain towards the source", "dB", 0, -30, 30, advanced=True),
)
# Below this the receiver's own noise is no longer negligible.
_QUIET_DB = 10


class Allowance(NamedTuple):
    """A criterion as a field. Without one, ``gap`` says what is missing."""

    criterion: sm1879.Criterion
    field_db: float | None
    gap: str = ""


class Receiver(NamedTuple):
    frequency: float
    service: str
    airborne: bool
    environment: str
    noise: float | None
    receiver: float
    antenna: str
    gain: float

    @property
    def external_db(self) -> float | None:
        if self.noise is None and p372.LOWEST_HZ <= self.frequency <= p372.HIGHEST_HZ:
            return p372.noise_figure(self.frequency, self.environment)
        return self.noise

    @property
    def total_db(self) -> float | None:
        external = self.external_db
        return None if external is None else sm1879.system_noise_figure(external, self.receiver)

    def allowance(self, criterion: sm1879.Criterion, bandwidth_hz: float) -> Allowance:
        if criterion.value is None:
            return Allowance(criterion, None, "SM.1879 gives no number for this band.")
        if self.total_db is None and _is_relative(criterion):
            return Allowance(
                criterion, None, "P.372's curves run from 0.3 to 250 MHz. Type your own noise, Fa."
            )
        field_db = sm1879.allowed_field(
            criterion,
            self.frequency,
            bandwidth_hz,
            self.total_db,
            antenna=self.antenna,
            extra_gain_db=self.gain,
        )
        return Allowance(criterion, field_db)

    def strictest(self, bandwidth_hz: float) -> Allowance:
        """A criterion that cannot be worked out might be the strictest, so it comes first."""
        other_station = "ground" if self.airborne else "airborne"
        allowances = [
            self.allowance(criterion, bandwidth_hz)
            for criterion in sm1879.protection_criteria(self.frequency, self.service)
            if self.service != "aeronautical-mobile" or criterion.case != other_station
        ]
        return min(allowances, key=lambda item: -np.inf if item.field_db is None else item.field_db)

    def working(self, allowance: Allowance, bandwidth_hz: float) -> list[Step]:
        criterion, field_db = allowance.criterion, allowance.field_db
        steps = [Step("Criterion", str(criterion))]
        if field_db is None or criterion.value is None:
            return steps
        own_hz, result = criterion.bandwidth_hz or 1, field_text(field_db)
        scaling = f"{db(criterion.value)} + 10 log({bandwidth_hz:.0f} / {own_hz:.0f})"
        if criterion.measure is sm1879.Measure.FIELD:
            return [*steps, Step("In your bandwidth", f"E = {scaling} = {result}")]
        megahertz = f"20 log {self.frequency / 1e6:.6g}"
        ratio_db = sm1879.allowed_interference_to_noise(criterion)
        if ratio_db is None or self.total_db is None:
            gain_dbi = p372.RECEIVING_GAINS_DBI[self.antenna] + self.gain
            power_dbm = criterion.value + 10 * np.log10(bandwidth_hz / own_hz)
            conversion = f"{sum_text(power_dbm, p372.FIELD_OF_0_DBM_DB, -gain_dbi)} + {megahertz}"
            return [
                *steps,
                Step("In your bandwidth", f"P = {scaling} = {db(power_dbm)} dBm"),
                Step(
                    "As a field",
                    f"E = P + {db(p372.FIELD_OF_0_DBM_DB)} − G + 20 log f = {conversion} = {result}",
                ),
            ]
        noise_db = p372.noise_field(self.total_db, self.frequency, bandwidth_hz, self.antenna)
        terms = f"{megahertz} + 10 log {bandwidth_hz:.0f} − {db(p372.field_constant(self.antenna))}"
        return [
            *steps,
            *self._noise_steps(self.total_db),
            Step("Noise field", f"En = {db(self.total_db)} + {terms} = {field_text(noise_db)}"),
            Step("Interference allowed", f"I/N = {db(ratio_db)} dB"),
            Step(
                "Field allowed",
                f"E = En + I/N − gain = {sum_text(noise_db, ratio_db, -self.gain)} = {result}",
            ),
        ]

    def warnings(self, criterion: sm1879.Criterion) -> list[str]:
        warnings = []
        if criterion.nominal_hz and not _is_relative(criterion):
            nearest = min(criterion.nominal_hz, key=lambda nominal: abs(nominal - self.frequency))
            warnings.append(
                f"Table 1 prints no band edges for this service; the nearest is about {hertz(nearest)}. "
                "Outside those bands, choose “any other service”. Enter the main beam's gain as extra gain."
            )
        if (
            _is_relative(criterion)
            and self.total_db is not None
            and self.total_db < _QUIET_DB
            and not self.receiver
        ):
            warnings.append(
                "The site is so quiet that the receiver's own noise counts. Enter its noise figure."
            )
        uses_curves = _is_relative(criterion) and self.noise is None
        if uses_curves and self.environment == "galactic" and self.frequency < HF_TOP_HZ:
            warnings.append(
                "The ionosphere shuts out galactic noise below its critical frequency, so the site may be "
                "quieter than this."
            )
        if criterion.distance_m:
            warnings.append(
                f"This criterion is set {metres(criterion.distance_m)} from the source, not at the receiver. "
                "A modem that exceeds it there breaks it, however far away the receiver is."
            )
        return warnings

    def sources(self, criterion: sm1879.Criterion) -> list[Citation]:
        uses_curves = _is_relative(criterion) and self.noise is None
        uses_antenna = criterion.measure is not sm1879.Measure.FIELD
        return [criterion.source, *[p372.NOISE_SOURCE] * uses_curves, *[p372.FIELD_SOURCE] * uses_antenna]

    def _noise_steps(self, total_db: float) -> list[Step]:
        external, curve = db(self.external_db or 0), p372.ENVIRONMENTS[self.environment]
        formula = f"{curve.at_1_mhz_db:g} − {curve.db_per_decade:g} log {self.frequency / 1e6:.6g} = "
        steps = [Step("External noise", f"Fa = {formula if self.noise is None else ''}{external} dB")]
        if self.receiver:
            total = f"F = 10 log(10^({external}/10) + 10^({self.receiver:g}/10) − 1) = {db(total_db)} dB"
            steps.append(Step("With the receiver's own", total))
        return steps


def _is_relative(criterion: sm1879.Criterion) -> bool:
    return sm1879.allowed_interference_to_noise(criterion) is not None

"""A sweep with all that is known about its points, before any limit is applied."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from handbook_core.assess.emissions.ambient import ambient_under
from handbook_core.assess.emissions.chain import Chain
from handbook_core.assess.emissions.gaussian_filter import lift_between_points
from handbook_core.assess.emissions.harmonics import harmonic_orders, orders_at
from handbook_core.assess.emissions.leakage import leakage, mark_possible_carrier
from handbook_core.assess.emissions.sweep import Mask, Sweep
from handbook_core.basics.decision_rule import DecisionRule
from handbook_core.basics.requirement import Carrier
from handbook_core.basics.units import convert

# The handbook's own: how far a carrier may read from its stated power.
CARRIER_TOLERANCE_DB = 6.0
# A carrier is typed to three digits or better.
_MISTYPED_SHARE = 0.01


@dataclass(frozen=True)
class Method:
    """What the user has declared."""

    chain: Chain
    discrete: bool
    broadband: bool
    steady: bool
    notch: bool
    decision_rule: DecisionRule
    ambients: Sequence[Sweep]


class CarrierReading(NamedTuple):
    level: float
    """In the usual unit of ``quantity``."""
    quantity: str
    share_db: float
    """How much of the emission's power a filter narrower than it sees: 0 or less."""
    is_distinct: bool = True


class Corrected:
    def __init__(self, sweep: Sweep, carrier: Carrier | None, method: Method) -> None:
        self.sweep, self._carrier = sweep, carrier
        self.quantity, self._unit_db = method.chain.measured(sweep.setup.unit)
        self.added_db, self.is_corrected = method.chain.added_db(sweep.frequency_hz)
        self.leakage = leakage(sweep, carrier)
        self.lift = lift_between_points(sweep, method.discrete)
        self.orders = harmonic_orders(sweep, carrier)
        widths_hz = self.orders * (carrier.bandwidth_hz if carrier else 0)
        self.harmonic_width_hz = np.where(widths_hz, widths_hz, np.inf)
        """The most that the emission at each point can be wide."""
        self.ambient = ambient_under(sweep, method.ambients)
        self.stray_carrier_hz = None if method.notch else self._stray_carrier_hz()
        """Where the carrier seems to be, if that is not where it was said to be."""

    def carrier_reading(self) -> CarrierReading | None:
        row = self.leakage.carrier_row
        if self._carrier is None or row is None or not self.is_corrected[row]:
            return None
        share = (self.sweep.setup.rbw_hz or math.inf) / (self._carrier.bandwidth_hz or 1)
        share_db = min(10 * math.log10(share), 0)
        return CarrierReading(self._level(row), self.quantity, share_db, bool(self.sweep.distinct[row]))

    def strongest_above(self, level: float, limited: Mask) -> float | None:
        """Where the strongest ``limited`` emission but the carrier lies, if it reads above this level."""
        others = self.sweep.distinct & self.is_corrected & ~self.leakage.certain & ~self.leakage.possible
        others &= limited
        row = int(np.where(others, self.sweep.reading + self.added_db, -np.inf).argmax())
        return float(self.sweep.frequency_hz[row]) if others[row] and self._level(row) > level else None

    def reads_carrier_in(self, bandwidth_hz: float, discrete: bool) -> bool:
        """Whether the carrier reads here as it would in that bandwidth."""
        rbw_hz, width_hz = self.sweep.setup.rbw_hz, self._carrier.bandwidth_hz if self._carrier else 0
        if rbw_hz is None:
            return discrete
        return math.isclose(rbw_hz, bandwidth_hz, rel_tol=0.01) or 0 < width_hz <= min(rbw_hz, bandwidth_hz)

    def _level(self, row: int) -> float:
        return float(self.sweep.reading[row] + self.added_db[row] + self._unit_db)

    def _stray_carrier_hz(self) -> float | None:
        """A peak with all the stated power, while the carrier's own place is empty, is no spur."""
        sweep, carrier = self.sweep, self._carrier
        if carrier is None or not carrier.power_w or self.quantity != "power":
            return None
        row = int(np.where(self.leakage.certain, -np.inf, sweep.reading + self.added_db).argmax())
        peak_hz, at_its_place = float(sweep.frequency_hz[row]), self.carrier_reading()
        least_dbm = convert(carrier.power_w, "W", "dBm") - CARRIER_TOLERANCE_DB
        if at_its_place:
            is_missing = at_its_place.level < least_dbm + at_its_place.share_db
        else:
            is_missing = abs(peak_hz / carrier.frequency_hz - 1) < _MISTYPED_SHARE
        is_outside = abs(peak_hz - carrier.frequency_hz) >= (carrier.boundary_hz or 0)
        if not (is_missing and is_outside and self._level(row) >= least_dbm) or orders_at(
            sweep, row, carrier
        ):
            return None
        mark_possible_carrier(sweep, row, self.leakage)
        return peak_hz


def highest_carrier_reading(sweeps: Sequence[Corrected]) -> CarrierReading | None:
    readings = [reading for sweep in sweeps if (reading := sweep.carrier_reading())]
    return max(readings, key=lambda reading: reading.level - reading.share_db, default=None)

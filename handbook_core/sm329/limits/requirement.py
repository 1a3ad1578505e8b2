"""Everything that SM.329 requires of one transmitter."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from handbook_core.basics.checks import FloatArray, positive, single, within
from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.requirement import Carrier, Requirement
from handbook_core.sm329.limits import category_a, mask
from handbook_core.sm329.limits.category_c import TABLE_4
from handbook_core.sm329.limits.editions import LATER_BASIS, LATEST
from handbook_core.sm329.limits.frequency_range import (
    VEHICLE_RADAR_BAND,
    VEHICLE_RADAR_HARMONIC,
    measurement_range,
)
from handbook_core.sm329.limits.rows import Level
from handbook_core.sm329.limits.rulings import category_rows, ruling_at, rulings
from handbook_core.sm329.limits.span import HIGHEST_HZ, LOWEST_HZ
from handbook_core.sm329.limits.steps import BandwidthStep
from handbook_core.sm329.limits.transmitter import Transmitter, check_transmitter
from handbook_core.sm329.limits.working import AppliedRow, applied_row

_SOURCES = (Citation(SM329, "§ 2.5"), Citation(SM329, "§ 4"))
# Far enough either side of a row's edge to fall in the rows that meet there.
_EITHER_SIDE = (1 - 1e-9, 1 + 1e-9)


@cites(*_SOURCES)
@dataclass(frozen=True, repr=False, kw_only=True)
class TransmitterRequirement(Requirement):
    """What `requirement` returns: a `Requirement` that can also say which row applies, and why.

    Attributes
    ----------
    transmitter : Transmitter
        The transmitter that it applies to.
    """

    transmitter: Transmitter

    @property
    def bandwidth_steps(self) -> tuple[BandwidthStep, ...]:
        """The narrower reference bandwidths that Category B uses close to the carrier."""
        return mask.bandwidth_steps(self.transmitter)

    def far_from_carrier(self) -> LimitLine:
        """The limit from 9 kHz to 300 GHz, as if every frequency were far from the carrier.

        This line has no gap for the emission and its out-of-band domain, and it does not use the narrower
        reference bandwidths close to the carrier.
        """
        return mask.rows_line(self.transmitter)

    def row_at(self, frequency_hz: float) -> AppliedRow:
        """The row that applies at a spurious frequency, with the calculation of its limit.

        Parameters
        ----------
        frequency_hz : float
            The spurious emission's frequency in Hz, from 9 kHz to 300 GHz.

        Returns
        -------
        AppliedRow
            The row, with its formula, source and arithmetic.
        """
        frequency = single("frequency_hz", within("frequency_hz", frequency_hz, LOWEST_HZ, HIGHEST_HZ, "Hz"))
        return applied_row(
            ruling_at(rulings(self.transmitter), frequency), self.transmitter.power_w, frequency
        )

    def limit_against_power(
        self, frequency_hz: float, lowest_w: float, highest_w: float
    ) -> tuple[FloatArray, FloatArray]:
        """The points that define the curve of the limit against the transmitter's power.

        They include the two ends, and every power at which the curve changes its slope or jumps. With a
        logarithmic power axis, the curve is straight between these points.

        Parameters
        ----------
        frequency_hz : float
            The spurious emission's frequency, in Hz.
        lowest_w : float
            The lowest power in watts, above 0.
        highest_w : float
            The highest power in watts, above 0.

        Returns
        -------
        tuple of array
            The powers in watts, and the limit at each in dBm. The limit is NaN where the row does not give a
            limit on the power at the feeder.
        """
        ends_w = [
            single(name, positive(name, w)) for name, w in (("lowest_w", lowest_w), ("highest_w", highest_w))
        ]
        corners_w = set(ends_w)
        rows = [*category_a.ROWS, *category_rows(self.transmitter)]
        levels = []
        for row in rows:
            if self.transmitter.service in row.services and isinstance(row.level, Level):
                corners_w |= {
                    edge * side for edge in (row.power.low, row.power.high) for side in _EITHER_SIDE
                }
                levels.append(row.level)
        # A flat part of any row can meet a rising part of any other.
        flats_dbm = {dbm for level in levels for dbm in level.flat_levels_dbm()}
        rising_dbc = {level.dbc for level in levels if level.dbc is not None}
        corners_w |= {10 ** ((dbm + dbc - 30) / 10) for dbm in flats_dbm for dbc in rising_dbc}
        powers_w = sorted(power_w for power_w in corners_w if ends_w[0] <= power_w <= ends_w[1])
        return np.array(powers_w), np.array([self._level_dbm(watts, frequency_hz) for watts in powers_w])

    def _level_dbm(self, power_w: float, frequency_hz: float) -> float:
        row = ruling_at(rulings(replace(self.transmitter, power_w=power_w)), frequency_hz).row
        return row.level.at(power_w) if isinstance(row.level, Level) and row.unit == "dBm" else math.nan


@cites(*_SOURCES)
def requirement(transmitter: Transmitter) -> TransmitterRequirement:
    """Every limit that a transmitter must meet: those of its category, and the worldwide ones of Category A.

    Parameters
    ----------
    transmitter : Transmitter
        The transmitter. If it has no bandwidth, every frequency is assumed to be in the spurious domain. The
        narrower reference bandwidths that Category B has close to the carrier are then not used.

    Returns
    -------
    TransmitterRequirement
        The limits. The limit lines extend from 9 kHz to 300 GHz, and ``range_hz`` is the measurement range of
        Table 1. For a mobile radar at 76 to 77 GHz, that range includes the third harmonic (§ 2.5).

    Examples
    --------
    >>> station = requirement(Transmitter("C", "fm-broadcast", 100, 98e6, 180e3))
    >>> print(station.at(196e6))
    −16 dBm in 100 kHz, mean
    >>> print(station.judge(196e6, -64.5, unit="dBc"))
    Fail, margin −1.5 dB. Over the limit.
    """
    check_transmitter(transmitter)
    return _requirement(transmitter)


@cites(*_SOURCES)
def spurious_mask(transmitter: Transmitter) -> LimitLine:
    """The main limit line of the transmitter's `requirement`, over its whole measurement range.

    The segments of the line have no gaps between them, and do not overlap.

    Each segment has its level, reference bandwidth, detector (``"mean"`` or ``"PEP"``) and clause. The
    emission and its out-of-band domain form one segment that is marked as not covered, because spurious
    limits do not apply there.

    Parameters
    ----------
    transmitter : Transmitter
        The transmitter. It needs a necessary bandwidth, a channel separation or a boundary.

    Returns
    -------
    LimitLine
        The limit in dBm at the feeder. There are two exceptions. Some rows of Category B limit the magnetic
        field. One row of Category C limits the e.i.r.p., and that row also has a `narrowband_mask`.

    Examples
    --------
    >>> radio = Transmitter("A", "general", 10, 150e6, necessary_bandwidth_hz=16e3)
    >>> mask = spurious_mask(radio)
    >>> print(mask.at(300e6))
    −13 dBm in 100 kHz, mean
    """
    check_has_boundary(transmitter)
    return requirement(transmitter).line


@cites(TABLE_4)
def narrowband_mask(transmitter: Transmitter) -> LimitLine | None:
    """A second limit that the transmitter must meet in addition to its `spurious_mask`.

    Only a Category C mobile earth terminal for non-geostationary satellites has one: −80 dBW e.i.r.p. in any
    300 Hz.

    Parameters
    ----------
    transmitter : Transmitter
        The transmitter that the limit applies to.

    Returns
    -------
    LimitLine or None
        The limit in dBm e.i.r.p., or None where there is none.
    """
    check_transmitter(transmitter)
    return mask.narrowband_line(transmitter)


def check_has_boundary(transmitter: Transmitter) -> None:
    check_transmitter(transmitter)
    if transmitter.spurious_offset_hz is None:
        raise HandbookError(
            "A mask starts at the boundary of the spurious domain, which depends on the emission's "
            "width; give necessary_bandwidth_hz or channel_separation_hz.",
            "necessary_bandwidth_hz",
        )


def carrier_of(transmitter: Transmitter, boundary_hz: float | None) -> Carrier:
    width_hz = transmitter.emission_width_hz or 0.0
    return Carrier(transmitter.fundamental_hz, width_hz, transmitter.power_w, boundary_hz)


@lru_cache(maxsize=64)
def _requirement(transmitter: Transmitter) -> TransmitterRequirement:
    main = mask.main_line(transmitter)
    further = (mask.narrowband_line(transmitter), mask.category_a_remainder(transmitter, main))
    is_vehicle_radar = transmitter.service == "other-radar" and VEHICLE_RADAR_BAND.holds(
        transmitter.fundamental_hz
    )
    low_hz, high_hz = measurement_range(
        transmitter.fundamental_hz,
        transmitter.emission_width_hz or 0.0,
        transmitter.waveguide_cutoff_hz or 0.0,
        edition=transmitter.edition,
        include_harmonic=VEHICLE_RADAR_HARMONIC if is_vehicle_radar else 1,
    )
    return TransmitterRequirement(
        main.name,
        [main, *filter(None, further)],
        range_hz=(low_hz, high_hz),
        carrier=carrier_of(transmitter, transmitter.spurious_offset_hz),
        basis=LATER_BASIS if transmitter.edition == LATEST else "",
        transmitter=transmitter,
    )

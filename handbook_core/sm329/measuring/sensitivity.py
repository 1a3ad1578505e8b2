"""Annex 2, § 1.2, § 2.2 and § 2.3: what the set-up loses, and the weakest emission that it can see."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from handbook_core.basics.checks import FloatArray, Values, finite, non_negative, positive, unwrap
from handbook_core.basics.citations import SM329, Citation, Sourcing, cites
from handbook_core.basics.constants import BOLTZMANN_J_PER_K
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Column, Table
from handbook_core.sm329.measuring.resolution import reading_list, sum_readings

FILTER_CLAUSE = Citation(SM329, "Annex 2, § 1.2")
SENSITIVITY_CLAUSE = Citation(SM329, "Annex 2, § 2.2")
# The clause names the problem and the remedy. The formula is the usual one for noise in cascade.
NOISE_FLOOR_RULE = SENSITIVITY_CLAUSE._replace(sourcing=Sourcing.INFERRED)
AVERAGING_RULE = Citation(SM329, "Annex 2, § 2.3")

FEWEST_AVERAGED_READINGS = 10
THERMAL_NOISE_DBM_PER_HZ = 10 * math.log10(BOLTZMANN_J_PER_K * 290) + 30


class RejectionFilter(NamedTuple):
    name: str
    use: str
    least_loss_db: int
    most_loss_db: int
    width: str | None = None


REJECTION_FILTERS = {
    "lumped": RejectionFilter("Tunable lumped notch", "VHF and UHF", 3, 5),
    "lumped-microwave": RejectionFilter("Tunable microwave notch", "above 1 GHz", 2, 3),
    "cavity": RejectionFilter("Quarter-wave cavity, band-pass", "above about 50 MHz", 0, 1),
    "cavity-notch": RejectionFilter("Cavity notch", "more than 10 % from the notch frequency", 0, 1),
    "varactor": RejectionFilter("Varactor tuner", "50 MHz to 1 GHz", 5, 6, "about 5 % of the frequency"),
    "yig": RejectionFilter("YIG filter", "1 to 18 GHz", 6, 8, "15 MHz at 2 GHz, 30 MHz at 18 GHz"),
}


@cites(FILTER_CLAUSE)
def rejection_filter_table() -> Table:
    """The filters that keep the fundamental out of the receiver, with their typical losses.

    Returns
    -------
    Table
        A row for each kind of filter.
    """
    rows = [
        [name, use, f"{least} to {most} dB" if least else f"under {most} dB", width]
        for name, use, least, most, width in REJECTION_FILTERS.values()
    ]
    columns = ["Filter", Column("Used", "Frequencies"), "Insertion loss", "3 dB width"]
    return Table("Filters that reject the fundamental", columns, rows, FILTER_CLAUSE)


@cites(NOISE_FLOOR_RULE)
def noise_floor(
    bandwidth_hz: Values,
    noise_figure_db: Values,
    loss_db: Values | float = 0.0,
    *,
    amplifier_gain_db: Values | float = 0.0,
    amplifier_noise_figure_db: Values | float = 0.0,
) -> Values:
    """The noise floor of the measuring equipment at 290 K, in dBm, referred to the transmitter's port.

    It is −174 + 10·log B + loss + 10·log(F₁ + (F₂ − 1)/G₁). In this formula, F₁, F₂ and G₁ are power
    ratios. The function takes them in dB, and converts them.

    Parameters
    ----------
    bandwidth_hz : float or array
        The measuring bandwidth B in Hz, above 0.
    noise_figure_db : float or array
        The receiver's noise figure F₂ in dB, 0 or more.
    loss_db : float or array, optional
        The loss after the transmitter's port, in dB, 0 or more.
    amplifier_gain_db : float or array, optional
        The gain G₁ of an amplifier placed between the loss and the receiver, in dB, 0 or more.
    amplifier_noise_figure_db : float or array, optional
        That amplifier's noise figure F₁ in dB, 0 or more.

    Returns
    -------
    float or array
        The noise in that bandwidth, in dBm.

    Examples
    --------
    >>> round(noise_floor(1e6, noise_figure_db=24, loss_db=40))
    -50
    """
    receiver = _ratio("noise_figure_db", noise_figure_db)
    gain = _ratio("amplifier_gain_db", amplifier_gain_db)
    cascade = _ratio("amplifier_noise_figure_db", amplifier_noise_figure_db) + (receiver - 1) / gain
    noise_db = 10 * np.log10(positive("bandwidth_hz", bandwidth_hz) * cascade)
    return unwrap(THERMAL_NOISE_DBM_PER_HZ + noise_db + non_negative("loss_db", loss_db))


@cites(SENSITIVITY_CLAUSE)
def modulated_level(unmodulated_dbm: Values, modulation_loss_db: Values) -> Values:
    """The level with the modulation on, in dBm: the level with it off, minus the modulation loss.

    Use it when the modulation spreads an emission over so wide a band that the equipment cannot detect the
    emission with the modulation on.

    Parameters
    ----------
    unmodulated_dbm : float or array
        The level with the modulation off, in dBm.
    modulation_loss_db : float or array
        How far the modulation lowers a level in the measuring bandwidth, in dB, 0 or more.

    Returns
    -------
    float or array
        The level with the modulation on, in dBm.
    """
    loss = non_negative("modulation_loss_db", modulation_loss_db)
    return unwrap(finite("unmodulated_dbm", unmodulated_dbm) - loss)


@cites(AVERAGING_RULE)
def average_reading(readings_dbm: Sequence[float] | FloatArray) -> float:
    """The mean power, in dBm, of ten or more readings of a varying emission.

    The function averages the powers, not the values in decibels. For noise, an average of the decibel values
    would be 2.5 dB too low.

    Parameters
    ----------
    readings_dbm : sequence of float or array
        A one-dimensional list of at least ten readings, in dBm.

    Returns
    -------
    float
        The mean power, in dBm.

    Examples
    --------
    >>> round(average_reading([-30] + [-100] * 9), 1)
    -40.0
    """
    levels = reading_list("readings_dbm", readings_dbm)
    if levels.size < FEWEST_AVERAGED_READINGS:
        raise HandbookError(
            f"readings_dbm has {levels.size} values; take {FEWEST_AVERAGED_READINGS} or more to average.",
            "readings_dbm",
        )
    return sum_readings(levels).power_sum_dbm - 10 * math.log10(levels.size)


def _ratio(name: str, decibels: object) -> FloatArray:
    return 10 ** (non_negative(name, decibels) / 10)

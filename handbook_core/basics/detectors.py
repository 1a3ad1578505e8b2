"""What a reading on one detector proves about a limit that is stated for another."""

import math
from typing import NamedTuple

import numpy as np

# The handbook's own allowances: SM.329 asks for such corrections but gives no figures.
CREST_DB = 10.0
LOG_AVERAGING_DB = 10 * np.euler_gamma / math.log(10)
# In one bandwidth, each reads at least as high as those of a lower rank.
RANKS = {
    "negative-peak": 0,
    "average": 1,
    "rms": 2,
    "sample": 2,
    "mean": 2,
    "quasi-peak": 3,
    "peak": 4,
    "PEP": 4,
}


class Spread(NamedTuple):
    """How much lower, and how much higher, the level that counts may be than the one that was read."""

    less_db: float = 0.0
    more_db: float = 0.0


def lead(used: str | None, wanted: str | None) -> int:
    """Positive where the detector that was used reads higher than the limit's. None is not stated."""
    if used is None:
        return 0
    if wanted not in RANKS:
        return min(RANKS[used] - RANKS["average"], 0)
    return RANKS[used] - RANKS[wanted]


def adds_in_voltage(wanted: str | None) -> bool:
    return RANKS.get(wanted or "", 0) > RANKS["mean"]


def detector_spread(used: str | None, wanted: str | None, *, is_line: bool, smoothed: bool = False) -> Spread:
    """A detector that reads higher than the limit's can prove a pass but not a failure, and the reverse."""
    less_db = more_db = 0.0
    ahead, is_noise_against_mean = lead(used, wanted), wanted == "mean" and not is_line
    if ahead < 0 or smoothed:
        is_only_noise_low = used != "negative-peak" and not adds_in_voltage(wanted)
        more_db = LOG_AVERAGING_DB * is_noise_against_mean if is_only_noise_low else math.inf
    if is_noise_against_mean and (ahead > 0 or used == "sample"):
        less_db = CREST_DB
    elif ahead > 0 and wanted != "mean":
        less_db = math.inf
    return Spread(less_db, more_db)


def analyser_detector(wanted: str | None) -> str:
    """The analyser's setting that measures what a limit asks for."""
    return {"mean": "rms", "PEP": "peak"}.get(wanted or "PEP", wanted or "")

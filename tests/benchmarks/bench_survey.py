"""Reading and assessing a long log, against numpy.loadtxt reading only its numbers."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from handbook_core.assess import assess_survey
from handbook_core.readers import read_survey
from tests.benchmarks.bench_emissions import peak_megabytes
from tests.benchmarks.timing import Comparison, median_seconds

BANDS = ("88-108", "791-821", "925-960", "1805-1880")


def write_log(folder, rows):
    """A reading of four bands every second, with its date and time."""
    stamps = np.datetime_as_string(np.datetime64("2025-01-01T00:00:00") + np.arange(rows))
    fields = np.random.default_rng(0).rayleigh(1, (rows, len(BANDS))).tolist()
    path = Path(folder) / f"{rows}.csv"
    with path.open("w") as file:
        file.write(",".join(["time", *(f"{band} MHz (V/m)" for band in BANDS)]) + "\n")
        for stamp, row in zip(stamps, fields, strict=True):
            file.write("{},{:.3f},{:.3f},{:.3f},{:.3f}\n".format(stamp, *row))
    return path


def assessed(path):
    return assess_survey(read_survey(path))


def comparisons():
    with tempfile.TemporaryDirectory() as folder:
        for power, rows in (("10⁵", 100_000), ("10⁶", 1_000_000)):
            path = write_log(folder, rows)
            ours = partial(assessed, path)
            peer = partial(np.loadtxt, path, delimiter=",", skiprows=1, usecols=range(1, 1 + len(BANDS)))
            ours_s, peer_s = median_seconds(ours, peer, repeats=3)
            file_mb = path.stat().st_size / 1e6
            memory = f"Peak memory: {peak_megabytes(ours):.0f} MB, for a file of {file_mb:.0f} MB."
            what = f"Read and assess a log of {power} rows"
            yield Comparison(what, ours_s, "numpy.loadtxt, without the times", peer_s, None, memory)

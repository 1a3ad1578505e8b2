"""Values printed in F.1191-1."""

from collections.abc import Iterator

import numpy as np

from handbook_core import f1191, sm329
from handbook_core.validation import Reference

TITLE = "F.1191: bandwidth and limits"

TABLE_1 = {
    0.1: 0.510,
    0.2: 0.537,
    0.3: 0.567,
    0.4: 0.600,
    0.5: 0.634,
    0.6: 0.669,
    0.7: 0.705,
    0.8: 0.742,
    0.9: 0.779,
    1.0: 0.816,
}
# Class, a frequency in the row, the field at 10 m and the e.i.r.p. printed beside it.
TABLE_4 = (("A", 100e6, 40, -49), ("A", 500e6, 47, -42), ("B", 100e6, 30, -59), ("B", 500e6, 37, -52))


def references() -> Iterator[Reference]:
    for alpha, printed in TABLE_1.items():
        yield Reference(
            f"Bandwidth factor K for α = {alpha}",
            printed,
            f1191.bandwidth_factor(alpha),
            0.0005,
            "",
            "F.1191-1, Table 1",
        )
    for equipment_class, frequency_hz, field, printed in TABLE_4:
        level = f1191.category_c_limit(equipment_class).at(frequency_hz).level
        eirp_dbm = np.nan if level is None else sm329.eirp_level_from_field(level, 10, open_site=True)
        what = f"Class {equipment_class}, {field} dB(µV/m) as e.i.r.p."
        yield Reference(what, printed, eirp_dbm, 0.5, "dBm", "F.1191-1, Table 4")
    tighter_db = sm329.level_in_reference_bandwidth(0, 4e3, f1191.reference_bandwidth(7.5e9), "noise")
    yield Reference(
        "Noise in 1 MHz relative to noise in 4 kHz", 24, tighter_db, 0.5, "dB", "F.1191-1, Note 5"
    )
    yield from _sampled_spectra()


def _sampled_spectra() -> Iterator[Reference]:
    """Shapes whose 99 % width is known in closed form or from tables."""
    x = np.linspace(-6, 6, 4001)
    gaussian = f1191.sampled_occupied_bandwidth(x, 10 * np.log10(np.exp(-(x**2) / 2))).bandwidth_hz
    source = "Tables of the normal distribution, 2 × 2.5758"
    yield Reference("99 % width of a sampled Gaussian", 5.1517, gaussian, 0.0001, "σ", source)
    x = np.linspace(-20, 20, 8001)
    exponential = f1191.sampled_occupied_bandwidth(x, 10 * np.log10(np.exp(-np.abs(x)))).bandwidth_hz
    yield Reference("99 % width of a sampled exp(−|f|)", 9.2103, exponential, 0.0001, "", "By hand, 2 ln 100")

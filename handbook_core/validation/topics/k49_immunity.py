"""K.49's test signal, losses and bursts against hand calculations."""

import math
from collections.abc import Iterator

from handbook_core import k49
from handbook_core.validation import Reference

TITLE = "K.49: test signal, losses and bursts"


def references() -> Iterator[Reference]:
    computed = 20 * math.log10(k49.modulated_peak(1.0))
    yield Reference(
        "Crest of 80 % AM relative to its carrier", 5.105, computed, 0.0005, "dB", "By hand, 20 log 1.8"
    )
    computed = k49.modulated_rms(3.0)
    yield Reference("Rms of the 3 V/m test signal", 3.447, computed, 0.0005, "V/m", "By hand, 3 × √1.32")
    computed = k49.base_station_loss(60.0)
    yield Reference(
        "Building loss and pattern loss at 60°", 30, computed, 0, "dB", "K.49, § 5.3: 10 dB and 20 dB"
    )
    for order, expected, working in ((1, 0.6366, "2/π"), (2, 0, "no even harmonics"), (3, 0.2122, "2/(3π)")):
        computed = k49.burst_harmonic(order, 0.5)
        source = f"The Fourier series of a square wave: {working}"
        yield Reference(
            f"Harmonic {order} of bursts that last half of each frame",
            expected,
            computed,
            0.00005,
            "",
            source,
        )

"""Recommendation ITU-T K.49 (12/2005): immunity of telephones near digital mobile systems.

The effective radiated power (e.r.p.) is the power into the antenna, multiplied by the antenna's gain relative
to a half-wave dipole. A digital mobile transmitter sends in bursts: it is on for only a part of each frame,
which is a short period that repeats. The frame rate is the number of frames per second.
"""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use
from handbook_core.k49.field import (
    SCENARIOS,
    Scenario,
    distance_for_field,
    erp_for_field,
    field_strength,
    field_strength_table,
)
from handbook_core.k49.levels import (
    immunity_levels_table,
    mobile_bands,
    mobile_bands_table,
    modulated_envelope,
    modulated_peak,
    modulated_rms,
    sweep_ranges,
)
from handbook_core.k49.losses import base_station_distance, base_station_loss, off_beam_angle
from handbook_core.k49.systems import (
    BASE_STATIONS,
    HANDSETS,
    MobileSystem,
    bands_text,
    base_stations_table,
    handsets_table,
)

if TYPE_CHECKING:
    from handbook_core.k49.arrangement import arrangement_table
    from handbook_core.k49.bursts import (
        audible_orders,
        audible_waveform,
        burst_envelope,
        burst_harmonic,
        buzz_over_test_tone,
        square_law_scale,
    )
    from handbook_core.k49.criteria import Finding, Performance, criterion_a, criterion_b, criterion_in_field
else:
    __getattr__, __dir__ = load_on_first_use(__name__, ["arrangement", "bursts", "criteria"])

__all__ = [
    "BASE_STATIONS",
    "HANDSETS",
    "SCENARIOS",
    "Finding",
    "MobileSystem",
    "Performance",
    "Scenario",
    "arrangement_table",
    "audible_orders",
    "audible_waveform",
    "bands_text",
    "base_station_distance",
    "base_station_loss",
    "base_stations_table",
    "burst_envelope",
    "burst_harmonic",
    "buzz_over_test_tone",
    "criterion_a",
    "criterion_b",
    "criterion_in_field",
    "distance_for_field",
    "erp_for_field",
    "field_strength",
    "field_strength_table",
    "handsets_table",
    "immunity_levels_table",
    "mobile_bands",
    "mobile_bands_table",
    "modulated_envelope",
    "modulated_peak",
    "modulated_rms",
    "off_beam_angle",
    "square_law_scale",
    "sweep_ranges",
]

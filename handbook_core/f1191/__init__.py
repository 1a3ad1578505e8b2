"""Recommendation ITU-R F.1191-1 (1997): bandwidths and unwanted emissions of digital radio relays.

A radio relay is a radio link between fixed stations, such as a microwave link. The "feeder" is the
transmission line to the antenna. The symbol rate, in baud (Bd), is 1/T, where T is the duration of one
symbol. The roll-off factor α says how gradually the spectrum falls at its edges: 0 gives a rectangular
spectrum.
"""

from typing import TYPE_CHECKING

from handbook_core.basics.on_first_use import load_on_first_use
from handbook_core.f1191.categories import (
    category_a_level,
    category_a_table,
    category_b_table,
    category_b_transition,
    category_c_limit,
    category_c_table,
)
from handbook_core.f1191.channels import (
    band_edge_margin,
    band_edge_verdict,
    burst_power,
    channel_separation,
    channel_verdict,
    highest_symbol_rate,
    widest_necessary_bandwidth,
)
from handbook_core.f1191.domains import (
    measurement_range,
    reduced_bandwidth_reach,
    reference_bandwidth,
    spurious_boundary,
)
from handbook_core.f1191.mask import requirement, spurious_mask

if TYPE_CHECKING:
    from handbook_core.f1191.heterodyne import UnwantedProduct, unwanted_products
    from handbook_core.f1191.regrowth import amplified_spectrum
    from handbook_core.f1191.roll_off import (
        bandwidth_factor,
        bandwidth_factor_table,
        carrier_offsets,
        multicarrier_bandwidth,
        multicarrier_spectrum,
        occupied_bandwidth,
        power_spectrum,
        whole_bandwidth,
    )
    from handbook_core.f1191.sampled import OccupiedBand, sampled_occupied_bandwidth
else:
    __getattr__, __dir__ = load_on_first_use(__name__, ["heterodyne", "regrowth", "roll_off", "sampled"])

__all__ = [
    "OccupiedBand",
    "UnwantedProduct",
    "amplified_spectrum",
    "band_edge_margin",
    "band_edge_verdict",
    "bandwidth_factor",
    "bandwidth_factor_table",
    "burst_power",
    "carrier_offsets",
    "category_a_level",
    "category_a_table",
    "category_b_table",
    "category_b_transition",
    "category_c_limit",
    "category_c_table",
    "channel_separation",
    "channel_verdict",
    "highest_symbol_rate",
    "measurement_range",
    "multicarrier_bandwidth",
    "multicarrier_spectrum",
    "occupied_bandwidth",
    "power_spectrum",
    "reduced_bandwidth_reach",
    "reference_bandwidth",
    "requirement",
    "sampled_occupied_bandwidth",
    "spurious_boundary",
    "spurious_mask",
    "unwanted_products",
    "whole_bandwidth",
    "widest_necessary_bandwidth",
]

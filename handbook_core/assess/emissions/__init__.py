"""Does this transmitter pass? From an analyser's files to a verdict, as SM.329's Annex 2 judges."""

from handbook_core.assess.emissions.check import check_emissions
from handbook_core.assess.emissions.findings import Emission
from handbook_core.assess.emissions.limits import limit_names
from handbook_core.assess.emissions.needs import Peak, missing_settings, strongest_peak
from handbook_core.assess.emissions.occupied import measure_occupied_bandwidth
from handbook_core.assess.emissions.outcome import EmissionsCheck, JudgedTrace
from handbook_core.assess.emissions.samples import sample_attenuator, sample_trace

__all__ = [
    "Emission",
    "EmissionsCheck",
    "JudgedTrace",
    "Peak",
    "check_emissions",
    "limit_names",
    "measure_occupied_bandwidth",
    "missing_settings",
    "sample_attenuator",
    "sample_trace",
    "strongest_peak",
]

"""Compares a measurement or a calculated field with a limit, and gives a verdict."""

from handbook_core.assess.emissions import (
    Emission,
    EmissionsCheck,
    JudgedTrace,
    Peak,
    check_emissions,
    limit_names,
    measure_occupied_bandwidth,
    missing_settings,
    sample_attenuator,
    sample_trace,
    strongest_peak,
)
from handbook_core.assess.exposure.channels import probe_band
from handbook_core.assess.exposure.distances import ComplianceDistance
from handbook_core.assess.exposure.fcc_duties import DutyShare, PointDuties, fcc_duties
from handbook_core.assess.exposure.maps import ZoneMap
from handbook_core.assess.exposure.places import PlaceExposure, SourceShare
from handbook_core.assess.exposure.points import Contribution, PointExposure
from handbook_core.assess.exposure.samples import sample_site, sample_survey
from handbook_core.assess.exposure.site import AntennaDistances, SiteAssessment, assess_site
from handbook_core.assess.exposure.sources import exposure_ratio
from handbook_core.assess.exposure.spots import LogAverage
from handbook_core.assess.exposure.station import StationAssessment, assess_station
from handbook_core.assess.exposure.station_antennas import (
    StationAntenna,
    station_antenna,
    station_antenna_from_deck,
)
from handbook_core.assess.exposure.station_floor import FloorExposure
from handbook_core.assess.exposure.survey import SurveyAssessment, assess_survey
from handbook_core.assess.exposure.wording import format_duration, format_percent

__all__ = [
    "AntennaDistances",
    "ComplianceDistance",
    "Contribution",
    "DutyShare",
    "Emission",
    "EmissionsCheck",
    "FloorExposure",
    "JudgedTrace",
    "LogAverage",
    "Peak",
    "PlaceExposure",
    "PointDuties",
    "PointExposure",
    "SiteAssessment",
    "SourceShare",
    "StationAntenna",
    "StationAssessment",
    "SurveyAssessment",
    "ZoneMap",
    "assess_site",
    "assess_station",
    "assess_survey",
    "check_emissions",
    "exposure_ratio",
    "fcc_duties",
    "format_duration",
    "format_percent",
    "limit_names",
    "measure_occupied_bandwidth",
    "missing_settings",
    "probe_band",
    "sample_attenuator",
    "sample_site",
    "sample_survey",
    "sample_trace",
    "station_antenna",
    "station_antenna_from_deck",
    "strongest_peak",
]

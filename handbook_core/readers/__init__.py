"""Reads files as instruments, spreadsheets and antenna programs save them."""

from handbook_core.basics.correction import Correction
from handbook_core.basics.deck import Deck
from handbook_core.basics.trace import Trace
from handbook_core.readers.correction import read_correction
from handbook_core.readers.exposure import (
    Antenna,
    Pattern,
    Point,
    Site,
    Survey,
    read_pattern,
    read_site,
    read_survey,
)
from handbook_core.readers.exposure.site import is_site
from handbook_core.readers.limit import read_limit
from handbook_core.readers.nec import is_deck, read_deck
from handbook_core.readers.trace import read_traces

__all__ = [
    "Antenna",
    "Correction",
    "Deck",
    "Pattern",
    "Point",
    "Site",
    "Survey",
    "Trace",
    "is_deck",
    "is_site",
    "read_correction",
    "read_deck",
    "read_limit",
    "read_pattern",
    "read_site",
    "read_survey",
    "read_traces",
]

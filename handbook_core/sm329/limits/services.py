"""The names by which a user says what a transmitter is."""

import re

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Column, Table

SERVICES = {
    "general": "Any service not listed",
    "land-mobile": "Land mobile (PMR), base or mobile",
    "fixed": "Fixed service, such as a radio link",
    "fixed-terminal": "Fixed service, subscriber's terminal",
    "short-range": "Short-range device: Wi-Fi, LoRa, microphone",
    "low-power": "Low-power device, under 100 mW",
    "amateur": "Amateur",
    "fm-broadcast": "FM broadcasting",
    "tv-broadcast": "Television broadcasting",
    "mf-hf-broadcast": "MF or HF broadcasting",
    "radiodetermination": "Radar, fixed station (radiodetermination)",
    "other-radar": "Radar: mobile, wind profiler, multi-frequency, active array",
    "maritime-mobile": "Maritime mobile, such as marine VHF",
    "aeronautical-mobile": "Aeronautical mobile",
    "aeronautical-telemetry": "Aeronautical telemetry",
    "ssb-mobile": "SSB, mobile or ship station",
    "ssb-fixed": "SSB, fixed or land station",
    "ssb-coast": "SSB, coast station",
    "citizens-band": "Citizens band",
    "cordless-telephone": "Cordless telephone or PHS",
    "analogue-cellular": "Analogue portable or car telephone",
    "space-station": "Space station",
    "fixed-earth-station": "Fixed earth station",
    "mobile-earth-station": "Mobile earth station",
    "non-gso-terminal": "Mobile earth terminal, non-geostationary",
    "vsat": "VSAT",
    "amateur-earth-station": "Amateur earth station, sending to a satellite",
    "deep-space": "Deep-space station",
    "emergency": "Distress beacon or emergency transmitter",
}

FIXED = ("fixed", "fixed-terminal")
LAND_MOBILE = ("land-mobile", "analogue-cellular")
RADAR = ("radiodetermination", "other-radar")
SHORT_RANGE = ("short-range", "low-power")
PERSONAL = ("citizens-band", "cordless-telephone")
MOBILE_EARTH = ("mobile-earth-station", "non-gso-terminal")
FIXED_EARTH = ("fixed-earth-station", "vsat")
SPACE = ("space-station", "deep-space", *MOBILE_EARTH, *FIXED_EARTH)

# Everyday words, by the services that they can mean.
_WORDS = {
    ("short-range",): "wifi, wlan, rlan, lora, lorawan, bluetooth, ble, zigbee, srd, rfid, nfc, microphone",
    ("land-mobile",): "pmr, lmr, dmr, tetra, walkie-talkie, two-way radio",
    ("fixed",): "microwave link, radio relay, radio link, point-to-point",
    ("amateur",): "ham, amateur radio",
    ("citizens-band",): "cb",
    ("cordless-telephone",): "dect, phs",
    ("emergency",): "epirb, elt, plb, sart",
    ("radiodetermination",): "fixed-radar",
    ("other-radar",): "vehicle radar, automotive radar",
    ("tv-broadcast",): "tv, television",
    # Table 3, note 7: the administration decides, site by site, which row a vessel traffic radar has.
    RADAR: "radar, vts, vessel traffic radar",
    (
        "maritime-mobile",
        "ssb-mobile",
        "ssb-coast",
        "other-radar",
        "emergency",
    ): "marine, maritime, ship, boat",
    ("ssb-mobile", "ssb-fixed", "ssb-coast", "amateur"): "ssb",
    ("fm-broadcast", "tv-broadcast", "mf-hf-broadcast"): "broadcast, broadcasting",
    ("aeronautical-mobile", "aeronautical-telemetry"): "aeronautical, aircraft, airband",
    (*FIXED_EARTH, *MOBILE_EARTH, "space-station"): "satellite, earth station, fixed-satellite",
}


def label_and_name(service: str) -> str:
    """For a message, which may be read beside a menu of labels or by someone who must type the name."""
    return f'"{SERVICES[service]}" ({service})'


def _folded(words: str) -> str:
    return re.sub(r"[\s_-]", "", words).lower()


_MEANINGS = {_folded(word): meant for meant, words in _WORDS.items() for word in words.split(",")}
_MEANINGS |= {_folded(name): (name,) for name in SERVICES}


@cites(Citation(SM329, "§ 4"))
def service_named(words: str) -> str:
    """The name of the service that a common word, such as ``"wifi"``, refers to.

    A word that could mean several services raises an error, which lists them.

    Parameters
    ----------
    words : str
        A name from `service_table`, or a common word for the service. Letter case, spaces and hyphens do not
        matter.

    Returns
    -------
    str
        The service's name.

    Examples
    --------
    >>> service_named("Wi-Fi"), service_named("microwave link")
    ('short-range', 'fixed')
    """
    meant = _MEANINGS.get(_folded(words), ()) if isinstance(words, str) else ()
    if len(meant) == 1:
        return meant[0]
    if meant:
        choices = "; ".join(f"{name} ({SERVICES[name]})" for name in meant)
        raise HandbookError(
            f"service is {words!r}, which has several rows. Give one of: {choices}.", "service"
        )
    raise HandbookError(f"service is {words!r}; it must be one of: {', '.join(SERVICES)}.", "service")


@cites(Citation(SM329, "§ 4"))
def service_table() -> Table:
    """Every service's name, with its meaning. `service_named` also accepts common words.

    Returns
    -------
    Table
        A row for each service.
    """
    return Table("Services", ["Name", Column("Stands for", "Meaning")], list(SERVICES.items()))

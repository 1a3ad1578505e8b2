"""Access broadband over power lines: 15.611 today, beside the text that SM.1879 reports."""

from handbook_core.basics.citations import cites
from handbook_core.basics.limit_line import LimitLine
from handbook_core.basics.table import Table
from handbook_core.rules.fcc.fields import GENERAL, field_rows
from handbook_core.rules.fcc.general import CLASS_A_ROWS
from handbook_core.rules.fcc.texts import cfr
from handbook_core.sm1879.national.segments import HF_NOTCH_DB, VHF_NOTCH_DB
from handbook_core.sm1879.national.united_states import LIMITS_SOURCE, PRESENT_HF_NOTCH_DB, us_limit

_SOURCE = cfr("15.611")
_PRESENT_VHF_NOTCH_DB = 10.0


@cites(_SOURCE, LIMITS_SOURCE)
def access_power_line_table() -> Table:
    """The limits of 47 CFR 15.611 for an access power-line system, compared with those in SM.1879-1 (2011).

    An access system sends data over the lines of the public electricity network.

    Returns
    -------
    Table
        The field limits and the required depths of a notch, as reported in 2011 and as they are today.
    """
    general = LimitLine("", GENERAL)
    class_a = LimitLine("", field_rows(CLASS_A_ROWS, 10, _SOURCE))
    fields = (
        ("Medium voltage, 1.705 to 30 MHz", "mv-underground", general, 10e6),
        ("Medium voltage, 30 to 88 MHz", "mv-underground", class_a, 50e6),
        ("Low voltage, 30 to 88 MHz", "lv", general, 50e6),
    )
    rows = [(case, str(us_limit(wiring).at(hz)), str(today.at(hz))) for case, wiring, today, hz in fields]
    rows += [
        ("Mains port", "No limit", "No limit"),
        ("Notch below 30 MHz", f"{HF_NOTCH_DB:g} dB", f"{PRESENT_HF_NOTCH_DB:g} dB"),
        ("Notch above 30 MHz", f"{VHF_NOTCH_DB:g} dB", f"{_PRESENT_VHF_NOTCH_DB:g} dB"),
    ]
    return Table("Access systems, then and now", ["Case", "SM.1879-1 (2011)", "Today"], rows, _SOURCE)

"""§ 7: how the telephone is set up for the test."""

from handbook_core.basics.citations import K49, Citation, cites
from handbook_core.basics.table import Table

ARRANGEMENT_SOURCE = Citation(K49, "§ 7.1")
TABLE_HEIGHT_M = 0.8
CORD_LENGTH_M = 2.0
SOCKET_HEIGHT_M, SOCKET_DISTANCE_M = 0.5, 1.5
BACKGROUND_LIMIT_DB_SPL = 40.0


@cites(ARRANGEMENT_SOURCE)
def arrangement_table() -> Table:
    """A checklist for the test set-up, with its distances.

    Returns
    -------
    Table
        A row for each item, with what to check.
    """
    rows = (
        ("Site and field", "Chosen, calibrated and swept as IEC 61000-4-3 lays down"),
        ("Table", f"Insulating, like every other support, with the telephone {TABLE_HEIGHT_M:g} m up"),
        ("Line cord", f"At least {CORD_LENGTH_M:g} m, with its usual plug; ferrite clamp on a longer one"),
        ("Socket", f"{SOCKET_HEIGHT_M:g} m above the floor, {SOCKET_DISTANCE_M:g} m from the telephone"),
        ("Onward cable", "Screened, with a filter or a ferrite choke"),
        ("Support equipment", "Battery feed, termination, audio generator and meters, all outside the room"),
        ("Line signal", "The support equipment stands in for the network throughout"),
        ("Artificial ear", "Calibrated, ITU-T P.57 type 1, sealed against the earpiece"),
        ("Link from the ear", "Non-conducting, all the way to the sound meter"),
        ("Background noise", f"Under {BACKGROUND_LIMIT_DB_SPL:g} dB(SPL); an acoustic box helps"),
        ("Line noise meter", "A selective voltmeter with a high-impedance input"),
    )
    return Table("Before you switch on the field", ["Item", "Check"], rows, ARRANGEMENT_SOURCE)

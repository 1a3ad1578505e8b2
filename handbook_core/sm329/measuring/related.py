"""Annex 4: where particular services have spurious-emission rules of their own."""

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.table import Table

_SOURCE = Citation(SM329, "Annex 4")
_RELATED = (
    ("SM.239", "A radio or television receiver", "What the receiver itself gives off"),
    ("S.726", "A VSAT", "Its limits; Category B defers to them"),
    ("RA.611", "Anything near an observatory's band", "Keeping spurious emissions out of radio astronomy"),
    ("M.1177", "A radar", "How to measure it; Annex 2 defers to it"),
    ("F.1191", "A digital microwave link", "Its bandwidth and its spurious boundary"),
    ("BT.803", "Digital equipment in a television studio", "How to stop it interfering"),
    ("M.478", "FM land mobile radio, 25 MHz to 3 GHz", "Equipment figures and channel assignment"),
    ("M.1343", "A non-geostationary satellite telephone, 1 to 3 GHz", "What the terminal must meet"),
)


@cites(_SOURCE)
def related_recommendations_table() -> Table:
    """The eight ITU-R Recommendations that Annex 4 points to, and when to open each.

    Returns
    -------
    Table
        A row for each Recommendation.
    """
    return Table("Where to look next", ["ITU-R", "If you have", "It covers"], _RELATED, _SOURCE)

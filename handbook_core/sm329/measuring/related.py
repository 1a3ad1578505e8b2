"""Annex 4: where particular services have spurious-emission rules of their own."""

from handbook_core.basics.citations import SM329, Citation, cites
from handbook_core.basics.table import Table

_SOURCE = Citation(SM329, "Annex 4")
_RELATED = (
    ("SM.239", "A radio or television receiver", "The spurious emissions of the receiver itself"),
    (
        "S.726",
        "A satellite terminal with a very small antenna (VSAT)",
        "The limits, which Category B also uses",
    ),
    ("RA.611", "Emissions near a radio astronomy band", "The protection of radio astronomy"),
    ("M.1177", "A radar", "The method of measurement, which Annex 2 also uses"),
    ("F.1191", "A digital microwave link", "Its bandwidth and its spurious boundary"),
    ("BT.803", "Digital equipment in a television studio", "How to avoid interference from it"),
    ("M.478", "FM land mobile radio, 25 MHz to 3 GHz", "Equipment characteristics and channel assignment"),
    (
        "M.1343",
        "A non-geostationary satellite telephone, 1 to 3 GHz",
        "The technical requirements for the terminal",
    ),
)


@cites(_SOURCE)
def related_recommendations_table() -> Table:
    """The eight ITU-R Recommendations that Annex 4 refers to, and the equipment that each one is for.

    Returns
    -------
    Table
        A row for each Recommendation.
    """
    return Table(
        "Recommendations for particular equipment", ["ITU-R", "If you have", "It covers"], _RELATED, _SOURCE
    )

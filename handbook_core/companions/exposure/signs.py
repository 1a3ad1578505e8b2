"""The FCC's four categories of place around a fixed source, and its 5 % rule."""

from enum import IntEnum

from handbook_core.basics.citations import cites
from handbook_core.companions.exposure.documents import FCC_SIGNS

# Category Four starts above this multiple of the occupational limit.
CATEGORY_FOUR_FACTOR = 10
# A licensee above this share of the limit, in power, shares the duty.
SHARED_DUTY_RATIO = 0.05


@cites(FCC_SIGNS)
class SignCategory(IntEnum):
    """The FCC's category of a place, which decides its warning sign. It assumes continuous exposure.

    In Category One, the exposure is within the public limit. In Category Two, it is within the occupational
    limit. In Category Three, it is within ten times the occupational limit. In Category Four, it is higher
    than that, or contact with the source would cause injury.
    """

    ONE = 1
    TWO = 2
    THREE = 3
    FOUR = 4

    @property
    def sign(self) -> str:
        """The signal word on the sign for this category, such as NOTICE, and its colour."""
        return ("INFORMATION, green, optional", "NOTICE, blue", "CAUTION, yellow", "WARNING, orange")[
            self - 1
        ]

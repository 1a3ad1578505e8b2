"""The three answers to "does it comply?"."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

# Binary rounding must not turn a verdict: −66.1 + 36.1 meets a limit of −30.
ROUNDING_DB = 1e-9


class Verdict(StrEnum):
    """Pass, fail or inconclusive. Inconclusive means that the data prove neither a pass nor a failure."""

    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"

    @classmethod
    def worst(cls, verdicts: Iterable["Verdict"]) -> "Verdict":
        """Combine several verdicts into the worst of them. An empty list is inconclusive, never a pass.

        Parameters
        ----------
        verdicts : iterable of Verdict
            The verdicts on the parts.

        Returns
        -------
        Verdict
            Fail if any verdict is a fail. Pass if there is at least one verdict and all are passes. Otherwise
            inconclusive.
        """
        found = set(verdicts)
        if cls.FAIL in found:
            return cls.FAIL
        return cls.PASS if found == {cls.PASS} else cls.INCONCLUSIVE


SEVERITY = {Verdict.PASS: 0, Verdict.INCONCLUSIVE: 1, Verdict.FAIL: 2}


def is_within(level_db: Any, limit_db: Any) -> Any:
    """Whether a level meets its limit, for numbers or arrays. A level on the limit meets it."""
    return level_db <= limit_db + ROUNDING_DB

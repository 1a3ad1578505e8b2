"""How a laboratory's measurement uncertainty enters a verdict."""

from typing import NamedTuple

from handbook_core.basics.checks import non_negative, one_of, single
from handbook_core.basics.citations import Citation, Sourcing
from handbook_core.basics.errors import HandbookError

DECISION_RULES = {"shared-risk": "Shared risk", "guard-band": "Guard band", "cispr": "CISPR 16-4-2"}
_SOURCES = {
    "guard-band": Citation("ILAC-G8:09/2019", "guard bands", Sourcing.SECONDARY),
    "cispr": Citation("CISPR 16-4-2", "compliance", Sourcing.SECONDARY),
}


class DecisionRule(NamedTuple):
    name: str = "shared-risk"
    uncertainty_db: float | None = None
    ucispr_db: float = 0.0

    @property
    def added_db(self) -> float:
        """What is added to every level: CISPR charges a laboratory for its excess over Ucispr."""
        return max((self.uncertainty_db or 0) - self.ucispr_db, 0) if self.name == "cispr" else 0.0

    @property
    def guard_db(self) -> float:
        """How far under the limit a level must be to pass."""
        return (self.uncertainty_db or 0) if self.name == "guard-band" else 0.0

    @property
    def sources(self) -> tuple[Citation, ...]:
        return (_SOURCES[self.name],) if self.name in _SOURCES else ()

    @property
    def text(self) -> str:
        """The uncertainty and its rule, for a report. Empty where none was given."""
        if self.uncertainty_db is None:
            return ""
        effect = {
            "shared-risk": "levels are compared with the limit as they were measured",
            "guard-band": "a level passes only if it is that far under the limit",
            "cispr": f"Ucispr is {self.ucispr_db:g} dB, so {self.added_db:.3g} dB is added to every level",
        }
        return f"±{self.uncertainty_db:g} dB. {DECISION_RULES[self.name]}: {effect[self.name]}."

    @property
    def guard_doubt(self) -> str:
        return (
            f"The level is within the {self.guard_db:g} dB guard band under the limit. "
            "Lower the emission, or the uncertainty."
        )

    def cautions(self, margin_db: float | None) -> tuple[str, ...]:
        if self.name != "shared-risk" or margin_db is None or abs(margin_db) >= (self.uncertainty_db or 0):
            return ()
        return (
            f"The margin is less than the uncertainty of {self.uncertainty_db:g} dB. The risk is shared.",
        )


def decision_rule_for(name: str, uncertainty_db: float | None, ucispr_db: float | None) -> DecisionRule:
    one_of("decision_rule", name, DECISION_RULES)
    if uncertainty_db is None and name != "shared-risk":
        raise HandbookError(
            "This decision rule needs your expanded uncertainty: give uncertainty_db.", "uncertainty_db"
        )
    if (name == "cispr") != (ucispr_db is not None):
        fix = (
            "give it from your edition of CISPR 16-4-2"
            if name == "cispr"
            else "leave it out, or choose that rule"
        )
        raise HandbookError(f"ucispr_db belongs with the decision rule cispr: {fix}.", "ucispr_db")
    if uncertainty_db is None:
        return DecisionRule()
    return DecisionRule(
        name,
        single("uncertainty_db", non_negative("uncertainty_db", uncertainty_db)),
        single("ucispr_db", non_negative("ucispr_db", ucispr_db or 0)),
    )

"""Where a number comes from, and how well that is known."""

from collections.abc import Callable
from enum import StrEnum
from types import FunctionType
from typing import NamedTuple, TypeVar

from handbook_core.basics.shapes import names_mismatched_shapes

SM329 = "ITU-R SM.329-8"
F1191 = "ITU-R F.1191-1"
SM1879 = "ITU-R SM.1879-1"
K49 = "ITU-T K.49 (12/2005)"
K61 = "ITU-T K.61 (09/2003)"
RECOMMENDATIONS = (SM329, F1191, SM1879, K49, K61)

_Cited = TypeVar("_Cited", bound=Callable[..., object])


class Sourcing(StrEnum):
    """How a value was obtained. Every kind except ``PRINTED`` is shown beside the citation."""

    PRINTED = "as printed"
    INFERRED = "an inferred reading of the text"
    SECONDARY = "from secondary sources"
    UNCHECKED = "not checked against the original"
    COPY = "read in an unofficial copy"
    TWO_SOURCES = "from two second-hand sources"
    ONE_SOURCE = "from one second-hand source"


class Citation(NamedTuple):
    """A document with its edition, and a place in it.

    Attributes
    ----------
    document : str
        Such as ``"ITU-R SM.329-8"``.
    clause : str
        Such as ``"§ 4.2, Table 2"`` or ``"Annex 8, § 3.3"``. Empty for the whole document.
    sourcing : Sourcing
        How the value was obtained, for example from the printed text or from a second-hand source.
    """

    document: str
    clause: str
    sourcing: Sourcing = Sourcing.PRINTED

    def __str__(self) -> str:
        place = f"{self.document}, {self.clause}" if self.clause else self.document
        return place if self.sourcing is Sourcing.PRINTED else f"{place} ({self.sourcing})"


def cites(*citations: Citation) -> Callable[[_Cited], _Cited]:
    """Record what a public function or class implements. The book's clause map is built from this.

    Every formula passes through here, so this is also where each learns to refuse arrays of mismatched shape.
    """

    def mark(implementation: _Cited) -> _Cited:
        if _has_several_arguments(implementation):
            implementation = names_mismatched_shapes(implementation)
        implementation.__citations__ = citations  # type: ignore[attr-defined]
        return implementation

    return mark


def citations_of(implementation: object) -> tuple[Citation, ...]:
    return getattr(implementation, "__citations__", ())


def _has_several_arguments(implementation: object) -> bool:
    if not isinstance(implementation, FunctionType):
        return False
    return implementation.__code__.co_argcount + implementation.__code__.co_kwonlyargcount > 1

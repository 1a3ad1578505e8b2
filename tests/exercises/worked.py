"""The form of an answer worked from the question, and the seed that draws its numbers."""

from typing import NamedTuple

SEED = 1
C = 299_792_458  # m/s


class Worked(NamedTuple):
    """One exercise at ``SEED``. The answer is in the exercise's unit, and owes nothing to the core."""

    title: str
    givens: list[str]
    answer: float

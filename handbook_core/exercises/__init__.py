"""The book's exercises. A whole number, the seed, chooses their values, and the answers are calculated.

Each module is named after its chapter and lists its exercises in ``EXERCISES``.
"""

from handbook_core.exercises.problem import Feedback, Problem, Slip
from handbook_core.exercises.registry import chapter_names, problems

__all__ = ["Feedback", "Problem", "Slip", "chapter_names", "problems"]

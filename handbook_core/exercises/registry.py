"""Finds each chapter's exercises and draws their numbers."""

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from random import Random

from handbook_core.basics.checks import one_of
from handbook_core.exercises.problem import Problem


def chapter_names() -> list[str]:
    """The chapters that have exercises, in alphabetical order.

    Returns
    -------
    list of str
        The names that `problems` takes.
    """
    modules = iter_modules([str(Path(__file__).parent / "chapters")])
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def problems(chapter: str, seed: int = 0) -> list[Problem]:
    """A chapter's exercises.

    Parameters
    ----------
    chapter : str
        One of `chapter_names`.
    seed : int, optional
        The seed for the random choice of the numbers in the questions. The same seed always gives the same
        numbers.

    Returns
    -------
    list of Problem
        The exercises, in the chapter's order.
    """
    module = import_module(f"{__package__}.chapters.{one_of('chapter', chapter, chapter_names())}")
    return [draw(Random(f"{seed} {chapter} {draw.__name__}")) for draw in module.EXERCISES]

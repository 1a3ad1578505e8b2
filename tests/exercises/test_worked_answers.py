"""Every exercise against an answer worked from its question. The workings are in ``worked_*.py``."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from handbook_core.exercises import chapter_names, problems
from tests.exercises.worked import SEED

WORKED = [
    (chapter, worked)
    for path in sorted(Path(__file__).parent.glob("worked_*.py"))
    for chapter, answers in import_module(f"tests.exercises.{path.stem}").WORKED.items()
    for worked in answers
]


def test_every_exercise_has_one_worked_answer():
    exercises = [(name, problem.title) for name in chapter_names() for problem in problems(name, SEED)]
    assert sorted((chapter, worked.title) for chapter, worked in WORKED) == sorted(exercises)


@pytest.mark.parametrize(
    ("chapter", "worked"), WORKED, ids=[f"{chapter}: {worked.title}" for chapter, worked in WORKED]
)
def test_the_answer_is_the_one_worked_from_the_question(chapter, worked):
    (problem,) = [problem for problem in problems(chapter, SEED) if problem.title == worked.title]
    for given in worked.givens:
        # "5 W" must not match "25 W", nor "0.3" match "0.35".
        whole = rf"(?<![\w.−]){re.escape(given)}(?!\.?\w)"
        assert re.search(whole, problem.question), f"The question no longer says {given!r}: work it again."
    assert problem.answer == pytest.approx(worked.answer, rel=1e-8)
    assert problem.check(f"{worked.answer:.10g} {problem.unit}").correct

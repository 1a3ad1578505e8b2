"""The functions that a notebook calls. Each gives widgets in JupyterLab, and interactive HTML in the book."""

import os
from dataclasses import dataclass
from importlib import import_module

from handbook_core.calculators import Chart
from handbook_core.exercises import problems
from handbook_core.views.exercise_html import exercises_html
from handbook_core.views.live import LiveCalculator
from handbook_core.views.page import calculator_html, chart_html

__all__ = ["calculator", "diagram", "exercises", "show"]

BOOK_BUILD_VARIABLE = "HANDBOOK_BUILDING_BOOK"


@dataclass(repr=False)
class _Output:
    text: str
    media_type: str
    content: str

    def __repr__(self) -> str:
        return self.text

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/plain": self.text, self.media_type: self.content}


def calculator(name: str, /, **starting: object) -> object:
    """Show a calculator, optionally with other starting values: ``calculator("k49-field", erp="8 W")``.

    Parameters
    ----------
    name : str
        One of ``calculators.calculator_names()``.
    **starting : object
        Starting values by the inputs' keys, as numbers in each input's unit or as typed text.

    Returns
    -------
    object
        What the notebook displays. In JupyterLab it is a widget, whose ``result`` holds the latest answers.
    """
    live = LiveCalculator(name, starting)
    if _building_book():
        return _Output(repr(live.result), "text/html", calculator_html(live))
    from handbook_core.views.widgets.calculator import CalculatorWidget

    return CalculatorWidget(live)


def exercises(chapter: str) -> object:
    """Show a chapter's exercises. Each has a box that checks an answer, and a solution that opens on a click.

    Parameters
    ----------
    chapter : str
        One of ``exercises.chapter_names()``.

    Returns
    -------
    object
        What the notebook displays.
    """
    titles = "\n".join(f"Exercise: {problem.title}" for problem in problems(chapter))
    if _building_book():
        return _Output(titles, "text/html", exercises_html(chapter))
    from handbook_core.views.widgets.exercises import ExercisesWidget

    return ExercisesWidget(chapter, titles)


def show(chart: Chart) -> object:
    """A chart with no controls.

    Parameters
    ----------
    chart : Chart
        A chart, such as one of a result's ``charts``.

    Returns
    -------
    object
        What the notebook displays.
    """
    if _building_book():
        return _Output(repr(chart), "text/html", chart_html(chart))
    from handbook_core.views.figure import picture

    return _Output(repr(chart), "image/svg+xml", picture(chart).decode())


def diagram(module: str, name: str) -> object:
    """One of the book's diagrams.

    Parameters
    ----------
    module : str
        The name of its chapter, such as ``"k49_field"``.
    name : str
        The diagram's name in that chapter.

    Returns
    -------
    object
        What the notebook displays.
    """
    return getattr(import_module(f"handbook_core.views.diagrams.{module}"), name)()


def _building_book() -> bool:
    return BOOK_BUILD_VARIABLE in os.environ

"""Exercises as HTML, for the book, the widget and the printed worksheet."""

from collections.abc import Sequence
from html import escape

from handbook_core.basics.typesetting import typeset
from handbook_core.basics.units import format_quantity
from handbook_core.exercises import Problem, problems
from handbook_core.views.document import html_document
from handbook_core.views.page import NO_TYPING_AIDS, NOT_MATHS, START_BLOCK, STATUS
from handbook_core.views.result_html import steps_html


def exercises_html(chapter: str) -> str:
    return (
        f'<div class="rfh-exercises {NOT_MATHS}" data-chapter="{chapter}">'
        '<fieldset aria-label="Exercises">'
        f'<div class="rfh-problems">{problems_html(chapter, 0)}</div><p class="rfh-seed">'
        "<label>Set of numbers "
        '<input type="number" min="0" step="1" value="0" autocomplete="off"></label> '
        '<button type="button">New numbers</button></p></fieldset>'
        f"{STATUS}</div>{START_BLOCK}"
    )


def problems_html(chapter: str, seed: int) -> str:
    return "".join(
        f'<form class="rfh-problem">{question_html(number, problem)}'
        f'<p class="rfh-attempt"><label>{typeset(escape(prompt(problem)))} '
        f'<input type="text" {NO_TYPING_AIDS}></label> '
        f'<button>Check</button></p><p class="rfh-feedback" role="status"></p>{solution_html(problem)}</form>'
        for number, problem in enumerate(problems(chapter, seed), 1)
    )


def question_html(number: int, problem: Problem) -> str:
    title = problem.title if problem.title.endswith("?") else f"{problem.title}."
    return typeset(f"<p><strong>{number}. {escape(title)}</strong> {escape(problem.question)}</p>")


def solution_html(problem: Problem) -> str:
    return f"<details><summary>Solution</summary>{_worked_answer(problem)}</details>"


def prompt(problem: Problem) -> str:
    """The unit and tolerance. A relative tolerance stays relative, so as not to give the answer away."""
    if not problem.unit and problem.margin < 0.5 and float(problem.answer).is_integer() and problem.tolerance:
        return "Answer, as a whole number:"
    in_decibels = problem.unit.startswith("dB")
    if problem.tolerance is None and not in_decibels:
        margin = f"{100 * problem.margin / abs(problem.answer):.0f} %" + " of the value" * (
            problem.unit == "%"
        )
    else:
        margin = (
            format_quantity(problem.margin, "dB")
            if in_decibels
            else format_quantity(problem.margin, problem.unit, 1)
        )
    return f"Answer in {problem.unit}, to ±{margin}:" if problem.unit else f"Answer, to ±{margin}:"


def worksheet_html(chapters: Sequence[tuple[str, Sequence[Problem]]], seed: int, *, key: bool) -> str:
    """A printable sheet, or its answer key, for chapters given as (title, problems)."""
    parts = [] if key else ['<p class="rfh-blank">Name:</p>']
    number = 0
    for title, chosen in chapters:
        parts.append(typeset(f"<h2>{escape(title)}</h2>"))
        for problem in chosen:
            number += 1
            below = (
                _worked_answer(problem)
                if key
                else f'<p class="rfh-blank rfh-room">{escape(prompt(problem))}</p>'
            )
            parts.append(f"<section>{question_html(number, problem)}{below}</section>")
    return html_document(f"{'Answer key' if key else 'Worksheet'} {seed}", "".join(parts))


def _worked_answer(problem: Problem) -> str:
    return f"{steps_html(problem.solution)}<p><strong>Answer: {escape(problem.answer_text)}</strong></p>"

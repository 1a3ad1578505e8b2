"""The parts of a result as HTML, shared by the page, the widget and the report."""

from collections.abc import Sequence
from html import escape

from handbook_core.basics.citations import Citation
from handbook_core.basics.typesetting import typeset
from handbook_core.calculators.result import Result, Step


def answers_html(result: Result) -> str:
    verdict = ""
    if result.verdict:
        scope = f" <small>{escape(result.scope)}</small>" if result.scope else ""
        verdict = f'<p class="rfh-verdict rfh-{result.verdict}">{result.verdict.capitalize()}{scope}</p>'
    if result.needs:
        questions = "".join(f"<li>{escape(need.text)}</li>" for need in result.needs)
        heading = "<p>No verdict yet. Fill in the marked controls.</p>"
        verdict = f'<div class="rfh-needs">{heading}<ul>{questions}</ul></div>'
    tiles = "".join(
        f"<div><dt>{escape(answer.label)}</dt>"
        f'<dd class="rfh-value{" rfh-words" * _is_long(answer.text)}">{escape(answer.text)}</dd>'
        + (f'<dd class="rfh-detail">{escape(answer.detail)}</dd>' if answer.detail else "")
        + "</div>"
        for answer in result.answers
    )
    links = "".join(
        f'<p class="rfh-link"><a href="{escape(link.address)}">{escape(link.label)}</a></p>'
        for link in result.links
    )
    return typeset((f"{verdict}<dl>{tiles}</dl>" if tiles else verdict) + links)


def _is_long(text: str) -> bool:
    return len(text) > 16 or any(len(word) > 9 for word in text.split())


def notes_html(result: Result) -> str:
    summary = f'<p class="rfh-summary">{escape(result.summary)}</p>' if result.summary else ""
    warnings = "".join(f'<p class="rfh-warning">{escape(warning)}</p>' for warning in result.warnings)
    return typeset(summary + warnings)


def details_html(result: Result) -> str:
    tables = "".join(table._repr_html_() for table in result.tables)
    sources = typeset(escape(by_document(result.sources)))
    working = f'<p class="rfh-heading">Working</p>{steps_html(result.working)}' if result.working else ""
    return tables + working + (f'<p class="rfh-sources">Source: {sources}.</p>' if sources else "")


def by_document(citations: Sequence[Citation]) -> str:
    """Each document is named once. Its main text comes first, or "§ 2" would seem to be in an annex."""
    places: dict[str, list[str]] = {citation.document: [] for citation in citations}
    single = (each._replace(clause=clause) for each in citations for clause in each.clause.split("; "))
    distinct = {str(citation): citation for citation in single}.values()
    for citation in sorted(distinct, key=lambda each: each.clause.startswith(("Annex", "Appendix"))):
        earlier = places[citation.document]
        earlier.append(str(citation).removeprefix(f"{citation.document}, " if earlier else ""))
    return " · ".join("; ".join(cited) for cited in places.values())


def steps_html(steps: Sequence[Step]) -> str:
    rows = "".join(f"<dt>{escape(step.label)}</dt><dd>{escape(step.text)}</dd>" for step in steps)
    return f'<dl class="rfh-working">{typeset(rows)}</dl>'

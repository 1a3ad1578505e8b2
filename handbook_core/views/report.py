"""A result as one self-contained HTML file."""

import base64
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.table import Table
from handbook_core.basics.typesetting import typeset
from handbook_core.basics.user_file import UserFile
from handbook_core.calculators.result import Result, Step
from handbook_core.views.document import html_document, save
from handbook_core.views.result_html import answers_html, details_html, notes_html

__all__ = ["write_report"]


# Every release's reports hold both.
_REPORT_MARKS = (b'<body class="rfh-document">', b'<div class="rfh-answers">')
_OPTION = re.compile(r"(?<!\S)--[a-z]")


def write_report(path: str | os.PathLike[str], title: str, result: Result) -> None:
    """Save a result as an HTML report.

    An existing file is replaced only if it is an earlier report or is empty. If saving fails, no partly
    written report is left, and the existing file is not changed.

    Parameters
    ----------
    path : str or path
        Where to save it. The name must end in ``.html`` or ``.htm``.
    title : str
        The report's heading.
    result : Result
        What a calculator returned.
    """
    save(report_path(path), report_html(title, result))


def report_path(path: str | os.PathLike[str]) -> Path:
    target = Path(path)
    if target.suffix.lower() not in (".html", ".htm"):
        raise HandbookError(f"A report is HTML, so give it a name that ends in .html, not {target.name}.")
    if target.is_file():
        earlier = UserFile.load(target).data
        if earlier and not all(mark in earlier for mark in _REPORT_MARKS):
            raise HandbookError(
                f"{target} exists, and is not one of the handbook's reports. Choose another name."
            )
    return target


def report_html(title: str, result: Result, pictures: Sequence[str] | None = None) -> str:
    """``pictures`` are the charts as data addresses, for the browser, which has no matplotlib."""
    if pictures is None:
        from handbook_core.views.figure import picture

        pictures = [
            f"data:image/svg+xml;base64,{base64.b64encode(picture(chart)).decode()}"
            for chart in result.charts
        ]
    images = "".join(
        f'<img src="{escape(address)}" alt="{escape(chart.title)}">'
        for chart, address in zip(result.charts, pictures, strict=False)
    )
    answers = f'<div class="rfh-answers">{answers_html(result)}</div>'
    result = replace(
        result,
        summary=_without_options(result.summary),
        warnings=list(filter(None, map(_without_options, result.warnings))),
        tables=[_table_without_options(table) for table in result.tables],
    )
    summary, warnings = notes_html(replace(result, warnings=())), notes_html(replace(result, summary=""))
    parts = (_fields(result.subject), answers, summary, images, warnings, details_html(result))
    return html_document(title, "".join(parts) + _fields(result.sign_off))


def _fields(fields: Sequence[Step]) -> str:
    """An empty one can be typed into before printing."""
    rows = "".join(
        f"<dt>{escape(label)}</dt>"
        + (
            f"<dd>{escape(text)}</dd>"
            if text
            else '<dd class="rfh-blank" contenteditable="plaintext-only"></dd>'
        )
        for label, text in fields
    )
    return f'<dl class="rfh-working rfh-fields">{typeset(rows)}</dl>' if rows else ""


def _table_without_options(table: Table) -> Table:
    rows = [[_without_options(cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
    return replace(table, rows=[row for row in rows if any(cell != "" for cell in row)])


def _without_options(text: str) -> str:
    """A report's reader has no command line, so a sentence stops before a clause that names an option."""
    if not _OPTION.search(text):
        return text
    kept = []
    for sentence in re.split(r"(?<=\.) ", text):
        if option := _OPTION.search(sentence):
            end = max(sentence.rfind(mark, 0, option.start()) for mark in ("; ", ": "))
            sentence = f"{sentence[:end]}." if end > 0 else ""
        kept.append(sentence)
    return " ".join(filter(None, kept))

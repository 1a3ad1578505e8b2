"""The Sphinx extension that keeps quantities, clauses and short code on one line, and raises exponents."""

from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from handbook_core.basics.typesetting import POWER, UNBROKEN, typeset

# By exact type, because code and signatures are kinds of these.
_PROSE = (nodes.paragraph, nodes.strong, nodes.emphasis, nodes.inline, nodes.reference, nodes.title)
# Longer code may not fit on one line of a phone.
_SHORT_CODE_CHARACTERS = 24


def setup(app: Sphinx) -> dict[str, Any]:
    # Before the titles are copied into the table of contents.
    app.connect("doctree-read", _join_in_text, priority=400)
    app.connect("doctree-read", _mark_short_code)
    return {"parallel_read_safe": True}


def with_unbroken_numbers(text: str) -> str:
    return UNBROKEN.sub(lambda words: words[0].replace(" ", "\N{NO-BREAK SPACE}"), text)


def _join_in_text(_app: Sphinx, tree: nodes.document) -> None:
    for text in list(tree.findall(nodes.Text)):
        if type(text.parent) not in _PROSE:
            continue
        # Raw HTML would be left out of a title's copy in the table of contents.
        if POWER.search(text) and not isinstance(text.parent, nodes.title):
            text.parent.replace(text, nodes.raw("", typeset(escape(text.astext())), format="html"))
        else:
            text.parent.replace(text, nodes.Text(with_unbroken_numbers(str(text))))


def _mark_short_code(_app: Sphinx, tree: nodes.document) -> None:
    for code in tree.findall(nodes.literal):
        if len(code.astext()) <= _SHORT_CODE_CHARACTERS:
            code["classes"].append("rfh-short")

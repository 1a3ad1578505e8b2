"""How an answer displays: what it says, then its warnings, then its sources."""

from collections.abc import Iterable

from handbook_core.basics.citations import Citation
from handbook_core.basics.table import Table

_LINE_WIDTH = 76


class Summary:
    """The ``tables`` are for a notebook. In a terminal they are shown only where there is no sentence."""

    def __init__(
        self,
        sentence: str,
        warnings: Iterable[str] = (),
        sources: Iterable[Citation | str] = (),
        tables: Iterable[Table] = (),
        assumptions: Iterable[str] = (),
    ) -> None:
        self._sentence, self._tables = sentence, [table for table in tables if table.rows]
        said = " ".join(sentence.split())
        self._notes = [
            (label, text)
            for label, texts in (("Warning", warnings), ("Assumed", assumptions))
            for text in dict.fromkeys(texts)
            if text and text not in said
        ]
        if named := list(dict.fromkeys(map(str, sources))):
            self._notes.append(("Source" if len(named) == 1 else "Sources", "; ".join(named)))

    def text(self) -> str:
        from textwrap import fill

        notes = (
            fill(f"{label}: {text}", _LINE_WIDTH, subsequent_indent="  ", break_on_hyphens=False)
            for label, text in self._notes
        )
        return "\n".join([self._sentence or "\n\n".join(map(repr, self._tables)), *notes])

    def html(self) -> str:
        from html import escape  # its table of entities is slow to load

        from handbook_core.basics.typesetting import typeset

        sentence = f"<p>{escape(self._sentence)}</p>" if self._sentence else ""
        notes = "".join(f"<p><strong>{label}:</strong> {escape(text)}</p>" for label, text in self._notes)
        tables = "".join(table._repr_html_() for table in self._tables)
        # Warnings come before a table that would push them off the screen.
        body = typeset(sentence + notes) + tables if sentence else tables + typeset(notes)
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'

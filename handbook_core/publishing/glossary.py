"""The glossary's entries, and the links to them. A link is ``glossary.md#`` and the entry's name."""

import re
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from handbook_core.publishing.sources import BOOK_ROOT, Chapter, chapters

GLOSSARY_LINK = re.compile(r"\]\((?:\.\./book/)?glossary\.md#([^)\s]*)\)")
_ENTRIES = re.compile(r"```\{glossary\}\n(.*?)\n```", re.DOTALL)
_BRACKET = re.compile(r" \((.*)\)$")
_ABBREVIATION = re.compile(r"\S*[A-Z]\S*[A-Z]\S*|(?:[a-z]\.){2,}|dB\S+|rms")


class Term(NamedTuple):
    english: str
    spanish: str
    definition: str
    """In Markdown."""

    @property
    def name(self) -> str:
        return re.sub(r"[^a-z0-9]+", "-", _BRACKET.sub("", self.english).lower()).strip("-")

    @property
    def letter(self) -> str:
        return self.name[0].upper()

    @property
    def abbreviations(self) -> list[str]:
        """Those in the heading's bracket, or the heading itself if it is made of abbreviations."""
        if bracket := _BRACKET.search(self.english):
            return [word for word in bracket[1].split(", ") if len(word) > 1 and " " not in word]
        return [word for word in self.english.split(", ") if _ABBREVIATION.fullmatch(word)]

    @property
    def explanation(self) -> str:
        """The definition and the Spanish term, as plain text."""
        definition = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", self.definition).replace("`", "")
        return f"{definition} In Spanish: {self.spanish.rstrip('.')}."

    @property
    def hover_text(self) -> str:
        return f"{self.english}: {self.explanation}"


def with_chapter_links(glossary: str, root: Path = BOOK_ROOT) -> str:
    """The glossary's Markdown, divided by letter. Each entry names the chapters that use its term most."""
    book = chapters(root)

    def entry(term: Term) -> str:
        words = [word.lower() for word in (_BRACKET.sub("", term.english), *term.abbreviations)]

        def uses(chapter: Chapter) -> tuple[bool, int]:
            in_title = any(re.search(rf"\b{re.escape(word)}s?\b", chapter.title.lower()) for word in words)
            return in_title, sum(map(chapter.prose.lower().count, words))

        linking = [chapter for chapter in book if term.name in GLOSSARY_LINK.findall(chapter.prose)]
        links = " and ".join(each.link(clauses=False) for each in sorted(linking, key=uses, reverse=True)[:2])
        return f"{term.english}\n{term.spanish}\n  {term.definition}{f' See {links}.' if links else ''}"

    ordered = sorted(terms(root).values(), key=lambda term: term.letter)
    by_letter = {
        letter: "\n\n".join(map(entry, group)) for letter, group in groupby(ordered, lambda term: term.letter)
    }
    index = " ".join(f'<a href="#{letter.lower()}">{letter}</a>' for letter in by_letter)
    parts = [
        f'<p class="rfh-shortcuts rfh-letters" role="navigation" aria-label="Letters">{index}</p>',
        *(f"### {letter}\n\n```{{glossary}}\n{entries}\n```" for letter, entries in by_letter.items()),
    ]
    return _ENTRIES.sub(lambda _: "\n\n".join(parts), glossary)


def terms(root: Path = BOOK_ROOT) -> dict[str, Term]:
    """Every entry, by its name."""
    (listed,) = _ENTRIES.findall((root / "book" / "glossary.md").read_text(encoding="utf-8"))
    entries = (entry.splitlines() for entry in re.split(r"\n\s*\n", listed.strip()))
    found = (Term(english, spanish, " ".join(map(str.strip, rest))) for english, spanish, *rest in entries)
    return {term.name: term for term in found}

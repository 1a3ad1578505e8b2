"""What the search box finds beyond the pages' own words: calculators, clauses, synonyms and Spanish terms."""

import json
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from handbook_core.calculators import get_calculator
from handbook_core.publishing.listings import clause_map
from handbook_core.publishing.sources import Chapter, chapters

SEARCH_TERMS: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_name("search_terms.toml").read_text(encoding="utf-8")
)


@dataclass(frozen=True)
class SearchEntry:
    page: str
    anchor: str
    title: str
    note: str
    phrases: Sequence[str]
    context: str = ""
    """Words that a query may add, and that find nothing alone."""


def write_search_index(path: Path, root: Path, glossary: Iterable[tuple[str, str, str]]) -> None:
    """``glossary`` gives each term with its page and anchor. Of equal matches, the earlier is shown first."""
    book = chapters(root)
    terms = (SearchEntry(page, anchor, term, "glossary", [term]) for term, page, anchor in glossary)
    entries = [asdict(entry) for entry in (*terms, *_calculators(book), *_clauses(book))]
    path.write_text(f"const SEARCH_INDEX = {json.dumps(entries)};\n", encoding="utf-8")


def _calculators(book: list[Chapter]) -> Iterator[SearchEntry]:
    for chapter in book:
        for name in chapter.calculators:
            title = get_calculator(name).title
            phrases = [title, name, *SEARCH_TERMS.get(name, ())]
            yield SearchEntry(f"notebooks/{chapter.name}", name, title, "calculator", phrases, "calculator")


def _clauses(book: list[Chapter]) -> Iterator[SearchEntry]:
    places = ((entry.document, entry.place, entry.chapter) for entry in clause_map.entries(book))
    for document, place, chapter in dict.fromkeys(places):
        if chapter:
            page = f"notebooks/{chapter.name}"
            yield SearchEntry(page, "", chapter.title, f"{document}, {place}", [place], document)

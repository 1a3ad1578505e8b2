"""From each clause and table to its functions and their chapter, worked out from the citations."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from handbook_core.basics.citations import RECOMMENDATIONS, citations_of
from handbook_core.publishing.listings import markdown_table
from handbook_core.publishing.public_api import PUBLIC_MODULES, RECOMMENDATION_MODULES, public_objects
from handbook_core.publishing.sources import PACKAGE, Chapter, chapters

_TABLE = re.compile(r"(?:, )?\bTable ((?:I\.)?\d+)")


class Entry(NamedTuple):
    document: str
    place: str
    """A clause such as "Annex 8, § 3.3", or a table such as "Table 14"."""
    function: str
    chapter: Chapter | None


def markdown(page: Path) -> str:
    found = list(entries(chapters(page.parents[1])))
    sections = []
    for document in RECOMMENDATIONS:
        places = defaultdict(list)
        for entry in found:
            if entry.document == document:
                places[entry.place].append(entry)
        rows = [_row(place, places[place]) for place in sorted(places, key=_reading_order)]
        sections.append(f"## {document}\n\n{markdown_table(['Clause or table', 'Chapter', 'Python'], rows)}")
    return "\n".join(sections)


def entries(book: list[Chapter]) -> Iterator[Entry]:
    code = {chapter: _code_behind(chapter) for chapter in book}
    for module in (*RECOMMENDATION_MODULES, *PUBLIC_MODULES["solvers"]):
        homes = _homes(module, code)
        for name, implementation in public_objects(module):
            for document, clause, _ in citations_of(implementation):
                tables = [f"Table {number}" for number in _TABLE.findall(clause)]
                for place in filter(None, [*tables, _TABLE.sub("", clause)]):
                    yield Entry(document, place, f"{module}.{name}", homes[name])


def _homes(module: str, code: dict[Chapter, str]) -> dict[str, Chapter | None]:
    """The chapter that uses each name most, or else the one that uses most of the same file."""
    package = module.rpartition(".")[2]
    # Other chapters borrow from a package, but its own chapters are the ones that explain it.
    prefix = "solver" if "." in module else module
    own = {chapter: text for chapter, text in code.items() if chapter.name.startswith(prefix)}
    uses: dict[str, Counter[Chapter]] = {}
    by_file: dict[str, Counter[Chapter]] = defaultdict(Counter)
    files = {name: getattr(item, "__module__", "") for name, item in public_objects(module)}
    for name, file in files.items():
        mention = re.compile(rf"\b{package}\.{name}\b")
        uses[name] = +Counter(
            {
                chapter: 10 * bool(mention.search(chapter.code)) + len(mention.findall(text))
                for chapter, text in own.items()
            }
        )
        by_file[file].update(uses[name])
    whole_package = sum(by_file.values(), Counter[Chapter]())
    votes = {name: uses[name] or by_file[file] or whole_package for name, file in files.items()}
    return {name: max(tally, key=tally.__getitem__, default=None) for name, tally in votes.items()}


def _code_behind(chapter: Chapter) -> str:
    modules = (name.replace("-", "/", 1).replace("-", "_") for name in chapter.calculators)
    sources = ((PACKAGE / "calculators" / f"{module}.py").read_text(encoding="utf-8") for module in modules)
    return "\n".join([chapter.code, *sources])


def _row(place: str, found: list[Entry]) -> tuple[str, str, str]:
    uses = Counter(entry.chapter.link(clauses=False) for entry in found if entry.chapter)
    links = [link for link, _ in uses.most_common()]
    functions = dict.fromkeys(f"{{py:obj}}`~handbook_core.{entry.function}`" for entry in found)
    return place, ";<br>".join(links), " ".join(functions)


def _reading_order(place: str) -> tuple[int, str]:
    kinds = ("§", "Note", "Annex", "Appendix", "Table")
    kind = next((rank for rank, start in enumerate(kinds) if place.startswith(start)), len(kinds))
    return kind, re.sub(r"\d+", lambda number: number[0].zfill(3), place)

"""What the book's sources must hold, whoever adds to them."""

import json
import re

import pytest

from handbook_core import HandbookError
from handbook_core.basics.citations import F1191, K49, K61, SM329, SM1879
from handbook_core.calculators import calculator_names
from handbook_core.exercises import chapter_names
from handbook_core.publishing.listings import calculators, clause_map, validation
from handbook_core.publishing.search_index import SEARCH_TERMS
from handbook_core.publishing.sources import BOOK_ROOT, chapters, page_order
from handbook_core.publishing.unbroken_numbers import with_unbroken_numbers
from handbook_core.validation import Reference
from tests.public_surface import current

# As numbered in the Recommendations themselves.
TABLES = {
    SM329: range(1, 17),
    F1191: range(1, 5),
    SM1879: range(1, 10),
    K49: (1, 2, "I.1", "I.2", "I.3"),
    K61: (1, "I.1"),
}
NOTEBOOKS = sorted((BOOK_ROOT / "notebooks").glob("*.ipynb"))


def prose(page):
    return (BOOK_ROOT / "book" / f"{page}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("document", TABLES)
def test_every_table_is_on_the_clause_map_with_a_chapter(document):
    entries = [entry for entry in clause_map.entries(chapters()) if entry.document == document]
    tables = {entry.place for entry in entries if entry.place.startswith("Table") and entry.chapter}
    assert tables == {f"Table {number}" for number in TABLES[document]}


def test_the_clause_map_leads_to_the_right_chapter():
    homes = {(each.document, each.place, each.chapter.name) for each in clause_map.entries(chapters())}
    assert (K49, "Table I.3", "k49_field") in homes
    assert (SM329, "Table 10", "sm329_category_a") in homes
    assert (SM329, "Table 15", "sm329_boundary") in homes
    assert (K61, "Table 1", "k61_field_regions") in homes


def test_every_page_is_in_the_contents():
    found = [*NOTEBOOKS, *(BOOK_ROOT / "book").rglob("*.md")]
    assert sorted(page_order()) == sorted(p.relative_to(BOOK_ROOT).with_suffix("").as_posix() for p in found)


def test_every_calculator_is_in_one_chapter():
    assert sorted(name for chapter in chapters() for name in chapter.calculators) == calculator_names()


def test_the_index_of_calculators_names_the_parts_and_has_no_empty_table():
    index = calculators.markdown(BOOK_ROOT / "book" / "calculators")
    assert "## K.49: telephones\n\n### Field strength at a telephone" in index
    assert all("<a href" in section for section in index.split("### ")[1:])
    assert sorted(re.findall(r"`([\w-]+)`", index)) == calculator_names()


def test_every_chapter_has_its_aims_and_ends_with_its_exercises():
    assert sorted(chapter.name for chapter in chapters()) == chapter_names()
    for chapter in chapters():
        assert "**After this chapter you can:**" in chapter.prose, chapter.name
        assert chapter.code.endswith(f'exercises("{chapter.name}")'), chapter.name


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_store_text_alone_and_dodge_no_check(path):
    notebook = json.loads(path.read_text(encoding="utf-8"))
    assert "widgets" not in notebook["metadata"]
    for cell in notebook["cells"]:
        assert "nbval" not in json.dumps([cell["metadata"], cell["source"]]).lower()
        for output in cell.get("outputs", []):
            assert output.get("name") == "stdout" or list(output["data"]) == ["text/plain"]


def test_the_front_page_starts_with_the_first_question():
    assert re.search(r"\[(.*?)\]\(", prose("index"))[1] == "What is my limit?"


def test_search_terms_belong_to_calculators():
    assert set(SEARCH_TERMS) <= set(calculator_names())


def test_every_option_is_in_the_manual():
    manual = "".join(prose(page.stem) for page in (BOOK_ROOT / "book").glob("*.md"))
    flags = {line.split()[-1] for line in current() if re.match(r"command \S+ --", line)}
    documented = {flag for flag in flags if re.search(rf"{flag}(?![\w-])", manual)}
    # `--browser` only restates the default.
    assert flags - documented == {"--browser"}


def test_the_guides_example_calculator_works():
    example = {}
    exec(re.search(r"```python\n(.*?)```", prose("architecture"), re.DOTALL)[1], example)
    assert example["CALCULATOR"].run(erp="9 W").answers[0].text == "7 m"


def test_a_value_out_of_tolerance_stops_the_build(monkeypatch):
    monkeypatch.setattr(validation, "references", lambda _: [Reference("The field", 9.9, 11, 0.05, "", "")])
    with pytest.raises(HandbookError, match=r"The field is 11, not 9\.9"):
        validation.markdown(BOOK_ROOT / "book" / "validation")


def test_a_number_stays_on_one_line_with_its_unit():
    joined = with_unbroken_numbers("§ 4.2 gives 20 000 mW, or 43 dBm, to 2 masts and 5 Watchers")
    assert joined.replace("\xa0", "~") == "§~4.2 gives 20~000~mW, or 43~dBm, to 2 masts and 5 Watchers"


def test_a_small_tolerance_in_decibels_is_not_shown_as_zero(monkeypatch):
    monkeypatch.setattr(validation, "references", lambda _: [Reference("Level", 3, 3, 0.0004, "dBm", "")])
    assert "±0.0004 dB" in validation.markdown(BOOK_ROOT / "book" / "validation")

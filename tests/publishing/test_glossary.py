import json
import re

import pytest

from handbook_core.publishing.glossary import Term, terms, with_chapter_links
from handbook_core.publishing.notebook_copies import _with_definitions
from handbook_core.publishing.sources import chapters
from tests.publishing.glossary_check import chapter_faults, faults_in

SAR = Term("Specific absorption rate (SAR)", "tasa", 'The "absorbed" power per kilogram.')
KNOWN = {SAR.name: SAR}


@pytest.mark.parametrize("chapter", chapters(), ids=lambda chapter: chapter.name)
def test_a_chapter_links_each_abbreviation_that_it_uses(chapter):
    assert chapter_faults(chapter, terms()) == []


def test_an_abbreviation_without_a_link_is_found():
    assert faults_in("The SAR is low.", KNOWN) == ["SAR is used with no link to #specific-absorption-rate"]
    assert faults_in("", KNOWN, also_shown="Find the SAR.")
    assert not faults_in("The [SAR](../book/glossary.md#specific-absorption-rate), and SAR again.", KNOWN)
    assert faults_in("[It](../book/glossary.md#sar)", KNOWN) == ["#sar is not in the glossary"]


def test_names_and_abbreviations_come_from_the_heading():
    known = terms()
    assert known["e-i-r-p"].abbreviations == ["e.i.r.p."]
    assert known["vhf-uhf"].abbreviations == ["VHF", "UHF"]
    assert known["antenna-factor"].abbreviations == ["AF"]
    assert known["far-field"].abbreviations == []


def test_every_entry_has_a_spanish_term_and_a_definition():
    assert [name for name, term in terms().items() if term.spanish[0] == " " or not term.definition] == []


def test_an_entry_leads_to_a_chapter_that_uses_it():
    listed = with_chapter_links("```{glossary}\nplaceholder\n```")
    (entry,) = (each for each in listed.split("\n\n") if each.startswith("Artificial ear"))
    assert entry.endswith("(../notebooks/k49_immunity.ipynb).")


def test_each_entry_is_under_its_letter_and_the_index_leads_to_each_letter():
    index, *sections = with_chapter_links("```{glossary}\nplaceholder\n```").split("### ")
    assert re.findall(r'href="#([a-z])"', index) == [section[0].lower() for section in sections]
    by_letter = {section[0]: section for section in sections}
    assert "\ne.i.r.p." in by_letter["E"] and "\nYagi antenna\n" in by_letter["Y"]
    assert sum(section.count("\n  ") for section in sections) == len(terms())


def test_a_notebooks_copy_carries_the_definition():
    source = json.dumps("[SAR](../book/glossary.md#specific-absorption-rate)")
    assert json.loads(_with_definitions(source, KNOWN)) == (
        "[SAR](glossary.md#Specific-absorption-rate-%28SAR%29 "
        '"Specific absorption rate (SAR): The ”absorbed” power per kilogram. In Spanish: tasa.")'
    )

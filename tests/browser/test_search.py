import re

import pytest
from playwright.sync_api import expect

from tests.browser.book_page import type_into

FIRST_RESULTS = {
    "marine": "sm329_my_limit.html#sm329-my-limit",
    "LoRa": "sm329_my_limit.html#sm329-my-limit",
    "walkie-talkies": "sm329_my_limit.html#sm329-my-limit",
    "tinySA": "check_emissions.html#check-emissions",
    "Does my transmitter pass?": "check_emissions.html#check-emissions",
    "p.i.r.e.": "glossary.html#term-",
    "emisión no esencial": "glossary.html#term-",
    "emisiones no esenciales": "glossary.html#term-",
    "SM.329 Annex 5": "sm329_category_a.html",
    "SM.329 § 4.2": "sm329_category_a.html",
    "SM.329 anexo 5": "sm329_category_a.html",
}


@pytest.mark.parametrize("words", FIRST_RESULTS)
def test_the_first_result(words, open_page):
    page = open_page("./search").page
    type_into(page.locator(".bd-search-container input[type=search]"), words)
    expect(page.locator("#search-results .search-summary")).to_contain_text(re.compile("finished"))
    assert FIRST_RESULTS[words] in page.locator("#search-results li a").first.get_attribute("href")

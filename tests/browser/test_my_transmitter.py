"""A transmitter that is described on one page is offered on the others."""

import json

from playwright.sync_api import expect

RADIO = {"power": "33 dBm", "fundamental": "868.1 MHz", "bandwidth": "125 kHz"}
STORED = {"format": 1, "parts": {"power": {"text": "8 W", "words": "8 W"}}}


def test_it_is_offered_in_one_click_and_a_link_wins(open_page):
    book = open_page("sm329_my_limit")
    limit = book.calculator("sm329-my-limit")
    for key, text in RADIO.items():
        limit.set(key, text)

    book.go_to("check_emissions", "?check-emissions.power=7+W")
    check = book.calculator("check-emissions")
    assert check.box("power").input_value() == "7 W"
    expect(check.root.locator(".rfh-transmitter")).to_contain_text("33 dBm, 868.1 MHz")
    check.click("Use my transmitter")
    assert [check.box(key).input_value() for key in ("power", "carrier", "bandwidth")] == [*RADIO.values()]

    check.click("Forget")
    book.go_to("sm329_my_limit")
    expect(book.page.get_by_role("button", name="Use my transmitter")).to_have_count(0)


def test_format_1_is_read_and_damaged_storage_is_harmless(open_page):
    book = open_page("sm329_my_limit")
    for stored, offers in ((json.dumps(STORED), 1), ('{"format": 1, "parts": {"power": 5', 0)):
        book.page.evaluate("text => localStorage.setItem('rf-handbook.transmitter', text)", stored)
        book.page.reload()
        limit = book.calculator("sm329-my-limit")
        expect(limit.root.get_by_role("button", name="Use my transmitter")).to_have_count(offers)
        if offers:
            limit.click("Use my transmitter")
            assert limit.box("power").input_value() == "8 W"
            book.go_to("sm329_my_limit")

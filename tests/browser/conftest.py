import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.book_page import BookPage
from tests.browser.built_site import built_site, served
from tests.browser.chromium import (
    PATIENCE_MS,
    checked_profile,
    find_chromium,
    launch,
    launch_lightweight,
    reset_profile,
)

expect.set_options(timeout=PATIENCE_MS)


def require_browser(path, name, variable):
    if not path:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"{name} is not on PATH; install it, or name it in {variable}")


# Playwright holds the thread's event loop, which nbval also needs, so it lives for one module only.
@pytest.fixture(scope="module")
def browser(request):
    require_browser(find_chromium(), "Chromium", "HANDBOOK_CHROMIUM")
    with sync_playwright() as playwright:
        yield (launch if request.node.get_closest_marker("full_chromium") else launch_lightweight)(playwright)


@pytest.fixture(scope="module")
def site(browser):
    return built_site()


@pytest.fixture(scope="module")
def site_address(site):
    with served(site) as address:
        yield address


@pytest.fixture(scope="module")
def profile(browser):
    """One profile for a module's tests, so that the calculators' Python starts once."""
    with checked_profile(browser) as shared:
        yield shared


@pytest.fixture
def context(profile):
    yield profile
    reset_profile(profile)


@pytest.fixture
def open_page(context, site_address):
    """Opens a chapter by its name, or any page by its path, and checks afterwards that nothing broke."""
    opened = []

    def open_one(name, query=""):
        opened.append(BookPage(context.new_page()))
        opened[-1].page.goto(f"{site_address}{name if '/' in name else f'notebooks/{name}'}.html{query}")
        return opened[-1]

    yield open_one
    for book in opened:
        # The theme trips over any element with a `data` property, such as plotly's when it saves a picture.
        assert [error for error in book.script_errors if "data.search is not" not in error] == []
        assert book.failed_requests == []

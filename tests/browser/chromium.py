"""Starts Chromium so that it can reach this machine and nothing else."""

import os
import re
import shutil
from contextlib import contextmanager

_ELSEWHERE = re.compile(r"^(?!(blob|data|file|about):|(https?|wss?)://127\.0\.0\.1[:/])")
_DRAWING = re.compile(r"//127\.0\.0\.1:.*/(plotly\.min|tex-chtml)\.js")
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Generous, because starting Python in a page takes several seconds even on an idle machine.
PATIENCE_MS = 180_000


def find_chromium():
    names = (os.environ.get("HANDBOOK_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)


def launch_lightweight(playwright):
    """The same engine with no window, where it is installed, and with all tabs in one process.

    The window is slow to make for each profile. A process compiles plotly and MathJax only once.
    """
    shell = None if os.environ.get("HANDBOOK_CHROMIUM") else shutil.which("chromium-headless-shell")
    flags = [*_FLAGS, "--process-per-site"]
    return playwright.chromium.launch(executable_path=shell or find_chromium(), args=flags)


def launch_with_profile(playwright, folder, **options):
    """As a reader's own browser, with a cache on disk."""
    return playwright.chromium.launch_persistent_context(
        folder, executable_path=find_chromium(), args=_FLAGS, **options
    )


def leave_out_drawing(context):
    """For a test of text alone: plotly and MathJax take most of the time that a page needs."""
    context.route(_DRAWING, lambda route: route.abort())


def reset_profile(context):
    """Remove all that a test can leave in a profile, except the shared Python, which keeps no values."""
    for page in context.pages:
        page.close()
    context.unroute(_DRAWING)
    context.clear_permissions()
    context.set_storage_state({"cookies": [], "origins": []})


def offline_context(browser, blocked, **options):
    """A browser profile that refuses every request to another host, and lists each in ``blocked``."""

    def refuse(route):
        blocked.append(route.request.url)
        route.abort()

    context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
    context.set_default_timeout(PATIENCE_MS)
    context.route(_ELSEWHERE, refuse)
    return context


@contextmanager
def checked_profile(browser, **options):
    """An offline profile that fails the test if a page asked for another host."""
    blocked = []
    with offline_context(browser, blocked, **options) as profile:
        yield profile
    assert blocked == []

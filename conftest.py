import os
from pathlib import Path

TESTS = Path(__file__).parent / "tests"

# A test must never try Pyodide's own release.
os.environ["HANDBOOK_RUNTIME_SOURCE"] = "registry"


def pytest_collectstart(collector):
    # The notebooks store text alone. Their pictures and HTML are checked in the browser.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html", "image/svg+xml", "application/vnd.jupyter.widget-view+json")


def pytest_collection_modifyitems(items):
    # Unit tests run while the book builds. The doctests and notebooks are short, so they come after the
    # browser's long modules, and the workers finish together.
    items.sort(key=lambda item: (TESTS not in item.path.parents, TESTS / "browser" in item.path.parents))

"""The Sphinx extension that ``_config.yml`` names: it adds the scripts and fills in the listings."""

import os
import re
from functools import cache
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

from handbook_core.basics.user_file import MAX_FILE_BYTES
from handbook_core.publishing.assets import copy_assets
from handbook_core.publishing.browser_python import worker_settings
from handbook_core.publishing.editor import EDITOR_ENTRY
from handbook_core.publishing.search_index import write_search_index
from handbook_core.publishing.sources import Chapter
from handbook_core.views.notebook import BOOK_BUILD_VARIABLE
from handbook_core.views.page import cells_html

PYTHON_VARIABLE = "HANDBOOK_PACKED_PYTHON"
_ASSETS = "_static/handbook"
_LISTING = re.compile(r"^<!-- generated: (\w+) -->$", re.MULTILINE)
_LIVE_BLOCK = re.compile(r'class="rfh-(calculator|exercises|fixed-chart)|class="cell_input')
_BLOCK_SCRIPTS = ("plot_text", "chart", "result", "field", "transmitter", "calculator", "exercises", "book")
_CELL_SCRIPTS = ("code_box", "cell_output", "cell", "chapter_cells", "as_python")


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ[BOOK_BUILD_VARIABLE] = "1"
    for name in ("result", "calculator", "book", "book_calculator", "cell"):
        app.add_css_file(f"handbook/{name}.css", priority=900)
    app.add_js_file("handbook/scroll_hints.js", loading_method="defer")
    app.connect("builder-inited", _copy_assets)
    app.connect("source-read", _fill_in_listings)
    app.connect("env-updated", _write_search_index)
    app.connect("html-page-context", _add_scripts)
    app.connect("html-page-context", _add_cells)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _empty_icon_script)
    for name in ("docstrings", "glossary_links", "moved_anchors", "unbroken_numbers"):
        app.setup_extension(f"handbook_core.publishing.{name}")
    return {"parallel_read_safe": True}


def _packed_python() -> Path | None:
    return Path(folder) if (folder := os.environ.get(PYTHON_VARIABLE)) else None


@cache
def _worker_query() -> str:
    return urlencode(worker_settings(python)) if (python := _packed_python()) else ""


def _copy_assets(app: Sphinx) -> None:
    copy_assets(Path(app.outdir, _ASSETS), _packed_python())


def _write_search_index(app: Sphinx, environment: BuildEnvironment) -> None:
    objects = environment.get_domain("std").get_objects()
    glossary = [(name, page, anchor) for name, _, kind, page, anchor, _ in objects if kind == "term"]
    write_search_index(Path(app.outdir, _ASSETS, "search_index.js"), Path(app.srcdir), glossary)


def _fill_in_listings(app: Sphinx, page: str, source: list[str]) -> None:
    def listing(marker: re.Match[str]) -> str:
        module = import_module(f"handbook_core.publishing.listings.{marker[1]}")
        return str(module.markdown(Path(app.srcdir, page)))

    source[0] = _LISTING.sub(listing, source[0])


def _add_scripts(app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object) -> None:
    is_live = bool(_LIVE_BLOCK.search(context.get("body", "")))
    # Among the meta tags, because a script waits for the style sheets above it, and Python should not.
    # On every page, so that Python outlives one that has no use for it.
    script = context["pathto"](f"{_ASSETS}/python.js", resource=True)
    start = "yes" if is_live else "no"
    tag = f'<script src="{script}?{escape(_worker_query())}" data-start="{start}"></script>'
    context["metatags"] = context.get("metatags", "") + tag
    if page.startswith("book/api/"):
        # The theme opens a module's list only while most of the module is on the screen.
        context["theme_show_toc_level"] = 2
    if page == "search":
        app.add_js_file("handbook/search_index.js", loading_method="defer")
        app.add_js_file("handbook/search.js", loading_method="defer")
    if is_live:
        settings = (
            f"window.PlotlyConfig = {{MathJaxConfig: 'local'}}; const MAX_FILE_BYTES = {MAX_FILE_BYTES};"
        )
        app.add_js_file(None, body=settings)
        for name in (*_BLOCK_SCRIPTS, *_CELL_SCRIPTS):
            app.add_js_file(f"handbook/{name}.js")
        app.add_js_file("handbook/plotly.min.js", loading_method="async", onload="plotlyHasLoaded()")


def _add_cells(app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object) -> None:
    notebook = Path(app.srcdir, f"{page}.ipynb")
    if not notebook.is_file() or not _LIVE_BLOCK.search(context["body"]):
        return
    cells = Chapter(notebook).code_cells
    # The page pairs cells with listings by their order.
    if sum(cell.shown for cell in cells) != context["body"].count('<div class="cell_input'):
        raise ExtensionError(f"{notebook.name}: hide a cell only with the tag remove-cell or remove-input.")
    labelled = [cell._asdict() | {"label": str(number)} for number, cell in enumerate(cells, 1)]
    python = _packed_python()
    has_editor = python and (python / EDITOR_ENTRY).is_file()
    editor = context["pathto"](f"{_ASSETS}/runtime/{EDITOR_ENTRY}", resource=True) if has_editor else None
    context["body"] += cells_html(labelled, editor)


def _empty_icon_script(app: Sphinx, _error: object) -> None:
    """The theme's icons also come as a font. Its script is 1.5 MB, and searches every chart that is drawn."""
    for script in Path(app.outdir).glob("_static/vendor/fontawesome/*/js/all.min.js"):
        script.write_text("")


def _drop_thebe(_app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: object) -> None:
    """Jupyter Book always adds Thebe, which we do not use. It adds it twice, which is a script error."""
    scripts = context.get("script_files", [])
    scripts[:] = [each for each in scripts if "thebe" not in f"{each.filename}{each.attributes}".lower()]

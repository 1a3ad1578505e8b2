"""What the worker that runs a page's cells calls. No calculator shares that worker."""

import json
import os
from collections.abc import Iterable
from importlib import invalidate_caches
from pathlib import Path
from typing import Any

from handbook_core.views.cells.axes import draw_in_page
from handbook_core.views.cells.session import Cell, Session
from handbook_core.views.notebook import BOOK_BUILD_VARIABLE
from handbook_core.views.plotting import use_drawer

_FOLDER = Path.cwd()
_session = Session()


def start() -> None:
    """From here on, objects draw in the page, and the notebook's helpers give the book's HTML."""
    os.environ[BOOK_BUILD_VARIABLE] = "1"
    use_drawer(draw_in_page)


def save_files(files: Iterable[Any]) -> None:
    for file in files:
        (_FOLDER / Path(file.name).name).write_bytes(file.data.to_bytes())
    invalidate_caches()
    _session.forget_runs()


def handle(request_json: str) -> str:
    request = json.loads(request_json)
    action = {"plan": _session.plan, "run": _session.run}[request["action"]]
    return json.dumps(action([Cell(**cell) for cell in request["cells"]], request["index"]), allow_nan=False)

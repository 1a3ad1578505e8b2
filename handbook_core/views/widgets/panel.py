"""The widget that shows a result, with the same script and styles as the book."""

from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from handbook_core.views.document import static_text
from handbook_core.views.live import LiveCalculator
from handbook_core.views.page import RESULT_SCRIPTS


def plotly_script() -> Path:
    return Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))


class ResultPanel(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = static_text(*RESULT_SCRIPTS, "widget.js")
    _css = static_text("result.css", "calculator.css", "widget.css")
    view = traitlets.Dict().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)

    def __init__(self, live: LiveCalculator, **traits: object) -> None:
        super().__init__(view=live.view(), **traits)
        self._live = live
        self.on_msg(self._answer)

    @property
    def typed(self) -> dict[str, object]:
        """The inputs that are filled in the panel itself."""
        return {}

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        # plotly.js is 5 MB, so the page asks for it once rather than get it with every widget.
        if request["action"] == "plotly":
            self.send({"id": request["id"]}, [plotly_script().read_bytes()])
        else:
            self.send({"id": request["id"], **self._live.export(**request["wanted"])})

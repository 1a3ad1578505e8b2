"""The result's panel with the site editor in it, which runs the same script as in the book."""

from collections.abc import Callable
from typing import Any

import traitlets

from handbook_core.basics.user_file import UserFile
from handbook_core.views.document import static_text
from handbook_core.views.live import EMPTY_VIEW, LiveCalculator
from handbook_core.views.page import EDITOR_SCRIPTS, EDITOR_STYLES, RESULT_SCRIPTS
from handbook_core.views.widgets.panel import ResultPanel


class SitePanel(ResultPanel):
    _esm = static_text(*RESULT_SCRIPTS, *EDITOR_SCRIPTS, "widget.js")
    _css = static_text("result.css", "calculator.css", "widget.css", *EDITOR_STYLES)
    # The kernel keeps the site, so that it is still there when the browser's page is loaded again.
    site = traitlets.Dict().tag(sync=True)

    def __init__(self, live: LiveCalculator, on_change: Callable[[], dict[str, Any]]) -> None:
        values, _ = live.calculator.read(live.starting)
        super().__init__(live)
        self._on_change = on_change
        self._keep({"files": values["files"], "site": values["site"]})

    @property
    def typed(self) -> dict[str, object]:
        return self._typed

    def _keep(self, typed: dict[str, Any]) -> None:
        self._typed = typed
        self.site = {
            "files": [file._asdict() for file in typed["files"]],
            "text": typed["site"],
            "form": self._live.edit(typed, {"do": "describe"})["form"],
        }

    def _answer(self, widget: object, request: dict[str, Any], buffers: Any) -> None:
        if request["action"] == "clear":
            # Otherwise an unchanged result would not be sent again.
            self.view = EMPTY_VIEW
            return
        if request["action"] not in ("edit", "calculate"):
            super()._answer(widget, request, buffers)
            return
        files = [UserFile(name, bytes(data)) for name, data in zip(request["names"], buffers, strict=True)]
        typed, reply = {"files": files, "site": request["text"]}, {}
        try:
            if request["action"] == "edit":
                reply = self._live.edit(typed, request["edit"])
            else:
                self._keep(typed)
                reply = {"error": self._on_change()["controls"]["files"]["error"]}
        except Exception as error:
            reply = {"failure": str(error)}
            raise
        finally:
            # The editor waits for an answer, and ipywidgets only logs a callback's failure.
            self.send({"id": request["id"], **reply})

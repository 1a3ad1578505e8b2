"""What a running cell shows, in order, as the plain data that the page draws."""

import io
from contextvars import ContextVar
from typing import Any, Self

from handbook_core.calculators import Chart, Result
from handbook_core.views.plotly_figure import plotly_figure
from handbook_core.views.result_html import answers_html, details_html, notes_html

# A loop that prints or draws without end must not fill the browser's memory.
MOST_CHARACTERS = 100_000
MOST_ITEMS = 200
_current: ContextVar["Outputs"] = ContextVar("outputs")


class Outputs:
    """Collects while it is the open context. Each item has a ``kind`` and its ``text``."""

    def __init__(self) -> None:
        self.items: list[dict[str, Any]] = []
        self._characters = 0
        self._is_cut = False
        self._drawings: dict[object, dict[str, Any]] = {}

    def __enter__(self) -> Self:
        self._token = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)

    def stream(self, kind: str) -> io.StringIO:
        return _Stream(self, kind)

    def add_text(self, kind: str, text: str) -> None:
        if self._is_cut or not text:
            return
        kept = text[: MOST_CHARACTERS - self._characters]
        self._characters += len(kept)
        if kind != "value" and self.items and self.items[-1]["kind"] == kind:
            self.items[-1]["text"] += kept
        else:
            self.add({"kind": kind, "text": kept})
        if kept != text:
            self._cut()

    def add_error(self, text: str) -> None:
        self.items.append({"kind": "error", "text": text[:MOST_CHARACTERS]})

    def add(self, item: dict[str, Any]) -> None:
        if len(self.items) >= MOST_ITEMS:
            self._cut()
        if not self._is_cut:
            self.items.append(item)

    def draw(self, owner: object, chart: Chart) -> None:
        """Show a chart, in place of the one that its owner drew earlier in this run."""
        if owner not in self._drawings:
            self.add(self._drawings.setdefault(owner, {"kind": "chart"}))
        self._drawings[owner].update(text=repr(chart), figure=plotly_figure(chart))

    def _cut(self) -> None:
        if not self._is_cut:
            self.items.append({"kind": "stderr", "text": "The rest of the output is too long to show."})
        self._is_cut = True


class _Stream(io.StringIO):
    def __init__(self, outputs: Outputs, kind: str) -> None:
        super().__init__()
        self._outputs, self._kind = outputs, kind

    def write(self, text: str) -> int:
        self._outputs.add_text(self._kind, text)
        return len(text)


def current_outputs() -> Outputs:
    return _current.get()


def display(*values: object) -> None:
    """Show each value under the cell, as IPython's function of this name does."""
    outputs = current_outputs()
    for value in values:
        if isinstance(value, Chart):
            outputs.draw(object(), value)
        elif isinstance(value, Result):
            answers = f'<div class="rfh-answers">{answers_html(value)}</div>{notes_html(value)}'
            outputs.add({"kind": "html", "text": repr(value), "html": answers})
            display(*value.charts)
            outputs.add({"kind": "html", "text": "", "html": details_html(value)})
        elif hasattr(type(value), "_ipython_display_"):
            value._ipython_display_()  # type: ignore[attr-defined]
        elif html := _html(value):
            outputs.add({"kind": "html", "text": repr(value), "html": html})
        else:
            outputs.add_text("value", repr(value))


def _html(value: Any) -> str:
    # Asked of the type, because a class has its instances' methods too.
    if hasattr(type(value), "_repr_mimebundle_"):
        bundle = value._repr_mimebundle_()
        if isinstance(bundle, dict) and "text/html" in bundle:
            return str(bundle["text/html"])
    return str(value._repr_html_() or "") if hasattr(type(value), "_repr_html_") else ""

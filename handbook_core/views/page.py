"""A calculator, a chart or the cells as HTML for the book. A calculator comes with its first result."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from handbook_core.basics.typesetting import typeset
from handbook_core.calculators import Calculator, Chart, Choice, Files, Number, Text, Toggle
from handbook_core.calculators.inputs import Input
from handbook_core.views.document import static_text
from handbook_core.views.live import LiveCalculator, as_typed
from handbook_core.views.number_box import FEET, first_unit, placeholder, slider_text, unit_shown
from handbook_core.views.plotly_figure import plotly_figure

NOT_MATHS = "tex2jax_ignore mathjax_ignore"
NO_TYPING_AIDS = 'autocomplete="off" autocapitalize="off" spellcheck="false"'
STATUS = '<div class="rfh-progress"><p class="rfh-status" role="status"></p></div>'
RESULT_SCRIPTS = ("plot_text.js", "chart.js", "result.js")
EDITOR_SCRIPTS = ("site_drawing.js", "site_plan.js", "site_form.js", "site_editor.js")
EDITOR_STYLES = ("site_editor.css",)
# It follows each block, so that the block works as soon as it is on screen.
START_BLOCK = "<script>startBlock(document.currentScript.previousElementSibling)</script>"


def calculator_html(live: LiveCalculator) -> str:
    calculator, name, view = live.calculator, live.name, live.view()
    values, _ = calculator.read(live.starting)
    texts = typed_values(calculator, live.starting)
    unused = calculator.unused_inputs(values)
    fields = {
        advanced: "".join(
            _field(f"{name}--{item.key}", item, values[item.key], texts.get(item.key, ""), item in unused)
            for item in calculator.inputs
            if item.advanced == advanced and item.key not in live.editor_keys
        )
        for advanced in (False, True)
    }
    more = f"<details><summary>More options</summary>{fields[True]}</details>" if fields[True] else ""
    setup = {
        "starting": texts,
        "presets": [typed_values(calculator, preset.values) for preset in calculator.presets],
        "slow": calculator.slow,
        # Written out, so that a slider shows its value before Python has started.
        "sliders": {
            item.key: {
                unit: [slider_text(item, step, unit) for step in range(item.slider_steps() + 1)]
                for unit in (("", FEET) if item.unit == "m" else ("",))
            }
            for item in calculator.inputs
            if isinstance(item, Number)
        },
        "view": {"charts": view["charts"], "downloads": view["downloads"]},
    }
    editor = editor_code = ""
    if live.editor_keys:
        setup["site"] = {
            "form": live.edit(live.starting, {"do": "describe"})["form"],
            "drawing": view["site"],
        }
        editor = '<div class="rfh-site-editor"></div>'
        # Only one page has the editor, so its code is in that page and not in every page's scripts.
        editor_code = f"<style>{static_text(*EDITOR_STYLES)}</style>"
        editor_code += f"<script>{static_text(*EDITOR_SCRIPTS)}</script>"
    takes_transmitter = any(item.transmitter for item in calculator.inputs)
    transmitter = '<div class="rfh-transmitter"></div>' if takes_transmitter else ""
    return (
        f'{editor_code}<div class="rfh-calculator {NOT_MATHS}" id="{name}" role="group" '
        f'aria-labelledby="{name}--title">'
        f'<div class="rfh-header"><p class="rfh-title" id="{name}--title">{escape(calculator.title)}</p>'
        f'{transmitter}</div><div class="rfh-layout"><div class="rfh-stage"><div class="rfh-in-view">'
        f'{STATUS}<div class="rfh-answers" aria-live="polite">{view["answers"]}</div>'
        '<div class="rfh-first-chart"></div></div>'
        f'<div class="rfh-notes" tabindex="0">{view["notes"]}</div></div>'
        f'<fieldset class="rfh-controls" aria-label="Inputs">'
        f"{editor}{_presets(calculator)}{fields[False]}{more}</fieldset></div>"
        f'<div class="rfh-charts"></div><div class="rfh-details">{view["details"]}</div>'
        f'<div class="rfh-actions"></div>{_json_script(setup)}</div>{START_BLOCK}'
    )


def chart_html(chart: Chart) -> str:
    return f'<div class="rfh-fixed-chart {NOT_MATHS}">{_json_script(plotly_figure(chart))}</div>{START_BLOCK}'


def cells_html(cells: Sequence[Mapping[str, object]], editor: str | None) -> str:
    """Follows a chapter's last cell, and makes all its listings editable."""
    start = "new ChapterCells(JSON.parse(document.currentScript.previousElementSibling.textContent))"
    return f"{_json_script({'cells': cells, 'editor': editor})}<script>{start}</script>"


def typed_values(calculator: Calculator, given: Mapping[str, object]) -> dict[str, str]:
    """Every input but the files, as it would be typed."""
    values, _ = calculator.read(given)
    return {
        item.key: as_typed(item, given.get(item.key), values[item.key])
        for item in calculator.inputs
        if not isinstance(item, Files)
    }


def presets_on_show(calculator: Calculator) -> int:
    """A long row of examples would push the controls away from the answer, so the rest are folded."""
    return len(calculator.presets) if len(calculator.presets) <= 5 else 3


def _presets(calculator: Calculator) -> str:
    buttons = [
        f'<button type="button" data-preset="{index}">{escape(preset.label)}</button>'
        for index, preset in enumerate(calculator.presets)
    ]
    count = presets_on_show(calculator)
    shown, folded = (
        f'<div class="rfh-presets">{"".join(part)}</div>' for part in (buttons[:count], buttons[count:])
    )
    return shown + (f"<details><summary>More examples</summary>{folded}</details>" if buttons[count:] else "")


def _field(identifier: str, item: Input, value: Any, text: str, hidden: bool) -> str:
    shared = f'id="{identifier}" class="rfh-input" aria-describedby="{identifier}--help {identifier}--error"'
    label = f'<label for="{identifier}">{typeset(escape(item.label))}</label>'
    part = f' data-transmitter="{item.transmitter}"' if item.transmitter else ""
    return (
        f'<div class="rfh-field rfh-{type(item).__name__.lower()}" data-key="{item.key}"{part}'
        f"{' hidden' * hidden}>{label}{_control(item, value, text, shared)}"
        f'<p class="rfh-help" id="{identifier}--help">{typeset(escape(item.help))}</p>'
        f'<p class="rfh-error" id="{identifier}--error" role="alert"></p></div>'
    )


def _control(item: Input, value: Any, typed: str, shared: str) -> str:
    text = escape(typed)
    box = f'<input type="text" {shared} value="{text}" {NO_TYPING_AIDS}'
    match item:
        case Number():
            steps = item.slider_steps()
            unit = unit_shown(item, typed) or first_unit(item, value)
            return (
                f'{box} placeholder="{escape(placeholder(item, unit))}" data-unit="{escape(unit)}" '
                f'data-link-unit="{escape(item.unit)}">'
                f'<input type="range" max="{steps}" value="{round(item.position(value) * steps)}" '
                f'autocomplete="off" aria-label="{escape(item.label)}, slider" aria-valuetext="{text}">'
            )
        case Choice():
            options = "".join(
                f'<option value="{escape(option)}"{" selected" * (option == value)}>{escape(label)}</option>'
                for option, label in item.options.items()
            )
            return f'<select {shared} autocomplete="off">{options}</select>'
        case Toggle():
            return f'<input type="checkbox" {shared} autocomplete="off"{" checked" * value}>'
        case Text(lines=1):
            return f"{box}>"
        case Text():
            return f'<textarea {shared} rows="{item.lines}" spellcheck="false">{text}</textarea>'
        case Files():
            return (
                f'<input type="file" {shared} multiple>'
                '<p class="rfh-chosen">Or drop files here. They stay in your browser.</p>'
                '<button type="button" class="rfh-clear" hidden>Remove the files</button>'
            )


def _json_script(data: object) -> str:
    text = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return f'<script type="application/json">{text}</script>'

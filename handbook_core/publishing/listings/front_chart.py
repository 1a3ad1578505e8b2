"""The front page's chart: the first one of "What is my limit?", for one of its examples."""

from html import escape
from pathlib import Path
from urllib.parse import urlencode

from handbook_core.basics.typesetting import typeset
from handbook_core.calculators import get_calculator
from handbook_core.views.page import chart_html, typed_values

_NAME = "sm329-my-limit"


def markdown(page: Path) -> str:
    calculator = get_calculator(_NAME)
    example = calculator.presets[0]
    result, texts = calculator.run(**example.values), typed_values(calculator, example.values)
    query = escape(urlencode({f"{_NAME}.{key}": texts[key] for key in example.values}))
    caption = (
        f"The chart shows the limits on the spurious emissions of one transmitter: {example.label}, "
        f"{texts['power']} at {texts['fundamental']}. {result.summary}"
    )
    return (
        f"```{{raw}} html\n{chart_html(result.charts[0])}\n<p>{typeset(escape(caption))} "
        f'<a href="../notebooks/sm329_my_limit.html?{query}#{_NAME}">Change the numbers</a>.</p>\n```'
    )

import re
from html import escape, unescape

import pytest

from handbook_core.basics.typesetting import typeset
from handbook_core.calculators import get_calculator
from handbook_core.views.exercise_html import problems_html
from handbook_core.views.result_html import details_html


def marked(text):
    """[…] for what stays on one line, and {…} for what is raised."""
    html = re.sub(r'<span style="font-size:0">.*?</span>', "", typeset(escape(text)))
    return re.sub(r"<sup.*?>(.*?)</sup>", r"{\1}", re.sub(r"<span.*?>(.*?)</span>", r"[\1]", html))


@pytest.mark.parametrize(
    "expected",
    [
        "from [9 kHz] to [1.46528 GHz], or [−13 dBm] (in [100 kHz])",
        "[30 dB(µV/m)], [4.5 W/m²], [2 × 10⁻³ mW/cm²], [2.3 × 10⁵] and [20 log] 3",
        "[20 000 mW] in [697 950] cells, 2 masts and 5 Watchers",
        "[Annex 2], [§ 4.2], [Appendix I], [§ I.2.5], [Table I.3], [note 4]. Table Of 3",
        "[6 min], [33 ft], [290 K], [5 %], [1.6 W/kg], [25 MBd]",
    ],
)
def test_what_stays_on_one_line(expected):
    assert marked(re.sub(r"[][]", "", expected)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 × 10^(−3/20) = 1.4 V/m", "2 × 10{−3/20} = [1.4 V/m]"),
        ("10 log(10^((14 − 2)/10) − 1)", "[10 log](10{(14 − 2)/10} − 1)"),
        ("55/f^0.177 and (f/1000)^1.2.", "55/f{0.177} and (f/1000){1.2}."),
        ("a^b, ^(x) and 10^(open", "a^b, ^(x) and 10^(open"),
    ],
)
def test_what_is_raised(text, expected):
    assert marked(text) == expected


def test_the_text_and_the_attributes_do_not_change():
    text = '<b title="5 W"> roof 3 m.csv & 10^(<i>/10) 10^(3 dB/10)'
    opening = '<p aria-label="5 W, 10^(3)">'
    html = typeset(f"{opening}{escape(text)}</p>")
    assert html.startswith(opening) and "<b" not in html and "<i" not in html
    assert unescape(re.sub(r"<.*?>", "", html)) == text


def test_the_working_and_the_exercises_are_typeset():
    for html in (details_html(get_calculator("k49-field").run(loss=6)), problems_html("k49_field", 0)):
        assert "</sup>" in html and " V/m</span>" in html and "10^(" not in html

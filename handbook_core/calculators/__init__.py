"""The book's calculators, and the classes from which a calculator is made.

The module ``calculators/k49/field.py`` holds the ``CALCULATOR`` named ``k49-field``. The widget, the live
page, the figure, the ``calc`` command and the tests are all made from that one object.
"""

from handbook_core.calculators.calculator import Calculator, Preset
from handbook_core.calculators.chart import Axis, Band, Bars, Chart, HeatMap, Line, Note, Points, Rule
from handbook_core.calculators.inputs import Choice, Files, Number, Text, Toggle
from handbook_core.calculators.registry import calculator_names, get_calculator
from handbook_core.calculators.result import Answer, Download, Link, Need, Result, Step
from handbook_core.calculators.snippet import Snippet

__all__ = [
    "Answer",
    "Axis",
    "Band",
    "Bars",
    "Calculator",
    "Chart",
    "Choice",
    "Download",
    "Files",
    "HeatMap",
    "Line",
    "Link",
    "Need",
    "Note",
    "Number",
    "Points",
    "Preset",
    "Result",
    "Rule",
    "Snippet",
    "Step",
    "Text",
    "Toggle",
    "calculator_names",
    "get_calculator",
]

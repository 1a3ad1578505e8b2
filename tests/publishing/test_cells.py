"""The Python side of the book's cells, without a browser."""

import pytest

from handbook_core.views import plotting
from handbook_core.views.cells.axes import draw_in_page
from handbook_core.views.cells.outputs import MOST_CHARACTERS
from handbook_core.views.cells.session import Cell, Session


def cells_of(*sources):
    return [Cell(str(number), source) for number, source in enumerate(sources, 1)]


def run(session, cells, index):
    """As the page does: the earlier cells that are due, and then this one."""
    for each in [*session.plan(cells, index), index]:
        reply = session.run(cells, each)
        if reply["failed"]:
            break
    return reply


def text_of(*sources, session=None, index=None):
    reply = run(session or Session(), cells_of(*sources), len(sources) - 1 if index is None else index)
    return "".join(output["text"] for output in reply["outputs"])


@pytest.mark.parametrize(
    ("sources", "plan", "text"),
    [
        (["a = 1", "b = 2", "c = a + 1", "c"], [0, 2], "2"),
        (["a = 1", "a = 2", "a"], [1], "2"),
        (["a = 1", "a = a + 1; a"], [0], "2"),
        (["a = 1", "a += 1", "a"], [0, 1], "2"),
        (["a = 1", "a = 2\na"], [], "2"),
        (["a = 1", "if False:\n    a = 2", "a"], [0, 1], "1"),
        (["a = 1", "for a in [5]:\n    print(a)"], [], "5\n"),
        (["a = 1", "[a for a in (5,)]"], [], "[5]"),
        (["a = 1", "b = [a for a in (5,)]", "a"], [0], "1"),
        (["a = []", "a.append(1)", "a[0] += 1", "a.count(2)", "a"], [0, 1, 2], "[2]"),
        (["import math as m", "m.sqrt(4)", "m.floor(2.5)"], [0], "2"),
        (["from math import *", "floor(2.5)"], [0], "2"),
        (["def f():\n    return a", "a = 3", "f()"], [0, 1], "3"),
        (["a = 1", "def f(a=a):\n    return a", "f()"], [0, 1], "1"),
        (["a = 1", "def f(a):\n    return a", "f(2)"], [1], "2"),
        (
            ["from dataclasses import dataclass", "@dataclass\nclass A:\n    x: 'int'", "A(1)"],
            [0, 1],
            "A(x=1)",
        ),
    ],
)
def test_a_cell_runs_what_it_needs_and_no_more(sources, plan, text):
    assert Session().plan(cells_of(*sources), len(sources) - 1) == plan
    assert text_of(*sources) == text


def test_a_cell_sees_the_cells_above_it_whatever_ran_last():
    session, sources = Session(), ["a = 1", "a", "a = 2", "a"]
    assert [text_of(*sources, session=session, index=index) for index in (3, 1, 3, 1)] == ["2", "1", "2", "1"]


def test_an_earlier_cell_runs_again_only_after_an_edit_or_a_new_file():
    session, cells = Session(), cells_of("a = 1", "b = 2 * a", "b")
    run(session, cells, 2)
    assert session.plan(cells, 2) == []
    assert text_of("a = 4", "b = 2 * a", "b", session=session) == "8"
    assert run(session, cells, 0)["dependents"] == [1, 2]
    assert session.plan(cells, 2) == [1]
    session.forget_runs()
    assert session.plan(cells, 2) == [0, 1]


@pytest.mark.parametrize("broken", ["a = (", "a = 1 / 0", "import math as a("])
def test_a_broken_earlier_cell_is_reported_and_its_old_value_is_not_used(broken):
    session = Session()
    assert text_of("a = 1", "a", session=session) == "1"
    assert "Error" in text_of(broken, "a", session=session)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("x = 0\n1 / x", "Line 2: 1 / x\nZeroDivisionError: division by zero"),
        (
            "print('before')\nraise SystemExit(3)",
            "before\nLine 2: raise SystemExit(3)\nSystemExit: 3",
        ),
        ("x = 1\ny = (", "Line 2: y = (\nSyntaxError: '(' was never closed"),
        ("1 + 1;", ""),
        ("", ""),
    ],
)
def test_what_a_cell_shows(source, text):
    assert text_of(source) == text


def test_a_traceback_holds_only_the_readers_lines():
    place, cause = text_of("from handbook_core import k49", "k49.field_strength(-2, 1)").splitlines()
    assert place == "Line 1: k49.field_strength(-2, 1)" and cause.startswith("HandbookError: ")


@pytest.mark.parametrize("source", ["import absent_package.part", "%timeit 1", "!ls"])
def test_what_the_browser_lacks_points_to_jupyterlab(source):
    assert "JupyterLab" in text_of(source) and "Error" not in text_of(source)


def test_endless_output_is_cut_and_says_so():
    text = text_of("for _ in range(50_000):\n    print('many words')")
    assert len(text) < MOST_CHARACTERS + 100 and text.endswith("too long to show.")


def test_charts_overlay_in_one_output(monkeypatch):
    monkeypatch.setattr(plotting, "_drawer", draw_in_page)
    source = """
from handbook_core import readers
ax = readers.Trace([1e6, 2e6], [-10, -20], "dBm").plot()
readers.Trace([1e6, 2e6], [-60, -70], "dBW").plot(ax).set_ylim(-50, 0)
ax
"""
    (output,) = run(Session(), cells_of(source), 0)["outputs"]
    assert [trace["y"] for trace in output["figure"]["data"]] == [[-10, -20], [-30, -40]]
    assert output["figure"]["layout"]["yaxis"]["range"] == [-50, 0]
    assert "JupyterLab" in text_of(source, "ax.twinx()")

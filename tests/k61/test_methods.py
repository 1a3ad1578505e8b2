import json
from pathlib import Path

import pytest

from handbook_core import k61
from handbook_core.basics import Sourcing
from handbook_core.calculators.k61.method import CALCULATOR, CHAPTERS, TITLES
from handbook_core.publishing.sources import chapters

*NEAR, FAR = k61.FieldRegion
TABLE_I_1 = [
    (NEAR, "open", "field", "FDTD, moment method"),
    (NEAR, "open", "sar", "FDTD"),
    (NEAR, "scatterers", "field", "FDTD, moment method"),
    (NEAR, "scatterers", "sar", "FDTD, multiple-region FDTD"),
    ([FAR], "open", "field", "ray tracing, moment method"),
    ([FAR], "scatterers", "field", "ray tracing"),
]


@pytest.mark.parametrize(("regions", "surroundings", "quantity", "methods"), TABLE_I_1)
def test_each_row(regions, surroundings, quantity, methods):
    for region in regions:
        choice = k61.suitable_methods(region, surroundings, quantity)
        assert (", ".join(choice.methods), choice.source.sourcing) == (methods, Sourcing.PRINTED)


def test_the_printed_table():
    rows = k61.numerical_methods_table().rows
    assert [row[3] for row in rows] == [row[3] for row in TABLE_I_1]
    assert rows[0][:3] == ["Near field", "Open", "Field"]
    assert rows[3][:3] == ["Near field", "Closed, many scatterers", "SAR"]
    assert rows[5][:3] == ["Far field", "Many scatterers, as in a city", "Field"]


@pytest.mark.parametrize("surroundings", ["open", "scatterers"])
def test_far_field_sar_is_an_inferred_answer(surroundings):
    choice = k61.suitable_methods(FAR, surroundings, "sar")
    assert (choice.methods, choice.source.sourcing) == ((k61.Method.RAYS_WITH_FDTD,), Sourcing.INFERRED)


def test_the_chapter_links_every_method_to_the_notebook_that_the_chooser_names():
    notebook = json.loads((Path(__file__).parents[2] / "notebooks" / "k61_methods.ipynb").read_text("utf-8"))
    prose = "".join("".join(cell["source"]) for cell in notebook["cells"]).lower()
    for method in k61.Method:
        assert f"[{method.lower()}]({CHAPTERS[method]}.ipynb)" in prose


def test_the_chooser_gives_each_chapters_title_and_links_to_it():
    titles = {chapter.name: chapter.title.partition(" (")[0] for chapter in chapters()}
    assert {name: titles[name] for name in CHAPTERS.values()} == TITLES
    result = CALCULATOR.run(distance=150, surroundings="scatterers")
    assert result.tables[0].rows[0][2] == "Ray tracing"
    assert [link.address for link in result.links] == ["solver_rays.html"]

"""Holds every public docstring to its signature, as the reference pages read it."""

import inspect
import re
import subprocess
import sys
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import NamedTuple

import pytest

from handbook_core.publishing.docstrings import field_names, restructured, with_links
from handbook_core.publishing.listings.api import markdown
from handbook_core.publishing.public_api import PUBLIC_MODULES, public_objects

MODULES = [name for names in PUBLIC_MODULES.values() for name in names]
STARS = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def parameters_of(function):
    every = inspect.signature(function).parameters.values()
    return [STARS.get(each.kind, "") + each.name for each in every if each.name != "self"]


def section_faults(text, role, section, expected):
    entries = re.findall(rf"^:{role} (.+?):(.*)", text.replace("\\*", "*"), re.MULTILINE)
    if (listed := [name for name, _ in entries]) != expected:
        yield f"{section} lists {listed}, not {expected}"
    yield from (f"{name} has no description" for name, description in entries if not description.strip())


def function_faults(function):
    text = "\n".join(restructured(function))
    yield from section_faults(text, "param", "Parameters", parameters_of(function))
    returns_nothing = inspect.signature(function).return_annotation in (None, "None")
    if returns_nothing == (":returns:" in text):
        yield "it has Returns, but returns nothing" if returns_nothing else "Returns describes nothing"


def is_ours(member):
    is_function = inspect.isfunction(member) or inspect.ismethod(member)
    return is_function and (member.__module__ or "").startswith(("handbook_core", __name__))


def faults(documented):
    if not inspect.isclass(documented):
        return list(function_faults(documented)) if callable(documented) else []
    text = "\n".join(restructured(documented))
    found = list(section_faults(text, "ivar", "Attributes", field_names(documented)))
    if not is_dataclass(documented) and is_ours(documented.__init__):
        found += section_faults(text, "param", "Parameters", parameters_of(documented.__init__))
    for name, method in inspect.getmembers(documented, is_ours):
        # A method without arguments is described in one sentence, as a property is.
        if not name.startswith("_") and (parameters_of(method) or "Parameters\n" in (method.__doc__ or "")):
            found += [f"{name}: {fault}" for fault in function_faults(method)]
    return found


@pytest.mark.parametrize("module", MODULES)
def test_public_docstrings_match_their_signatures(module):
    assert {name: found for name, each in public_objects(module) if (found := faults(each))} == {}


POWER = "power_w : float\n    In watts.\n"
LOSS = "loss_db : float\n    In dB.\n"
RETURNS = "\nReturns\n-------\nfloat\n    In V/m.\n"


def docstring(section, entries):
    return f"A summary.\n\n{section}\n----------\n{entries}"


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        (POWER + LOSS + RETURNS, []),
        (POWER + RETURNS, ["Parameters lists ['power_w'], not ['power_w', 'loss_db']"]),
        (LOSS + POWER + RETURNS, ["Parameters lists ['loss_db', 'power_w'], not ['power_w', 'loss_db']"]),
        (
            POWER + LOSS.replace("loss", "gain") + RETURNS,
            ["Parameters lists ['power_w', 'gain_db'], not ['power_w', 'loss_db']"],
        ),
        (POWER + "loss_db : float\n" + RETURNS, ["loss_db has no description"]),
        (POWER + LOSS, ["Returns describes nothing"]),
        (POWER + LOSS + "\nReturns\n-------\nfloat\n", ["Returns describes nothing"]),
    ],
)
def test_a_wrong_docstring_is_caught_on_a_function_and_on_a_method(entries, expected):
    def field(power_w, *, loss_db=0) -> float: ...

    class Antenna:
        def field(self, power_w, *, loss_db=0) -> float: ...

    field.__doc__ = Antenna.field.__doc__ = docstring("Parameters", entries)
    assert faults(field) == expected
    assert faults(Antenna) == [f"field: {fault}" for fault in expected]


def test_an_undescribed_field_is_caught():
    class Link(NamedTuple):
        power_w: float
        loss_db: float

    @dataclass
    class Radio:
        power_w: float

    @dataclass
    class FedRadio(Radio):
        loss_db: float

    Link.__doc__ = Radio.__doc__ = docstring("Attributes", POWER + "\nExamples\n--------\n>>> 1\n1\n")
    FedRadio.__doc__ = docstring("Attributes", "loss_db : float\n")
    assert faults(Link) == ["Attributes lists ['power_w'], not ['power_w', 'loss_db']"]
    assert faults(Radio) == []
    assert faults(FedRadio) == ["loss_db has no description"]
    assert ":vartype power_w: float" in restructured(FedRadio)


def test_a_reference_page_shows_parameters_fields_and_members(tmp_path):
    (tmp_path / "conf.py").write_text(
        "extensions = ['myst_parser', 'handbook_core.publishing.docstrings']\n"
        "add_module_names = False\nautodoc_typehints = 'none'\nautodoc_preserve_defaults = True\n"
    )
    (tmp_path / "index.md").write_text("# Reference\n\n" + markdown(Path("companions")), encoding="utf-8")
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "-b", "text", tmp_path, tmp_path / "out"]
    subprocess.run(command, check=True)
    page = " ".join((tmp_path / "out" / "index.txt").read_text(encoding="utf-8").replace("*", "").split())
    assert "eirp_w (float or array) -- The e.i.r.p. towards the place, in watts, 0 or more." in page
    assert "Returns: The power density, in W/m²." in page
    assert "Fields: electric (LimitLine) -- The rms electric field E, in V/m." in page
    assert "Alias for field" not in page
    assert not re.search(r"\w=[A-Z_]{4,}[,)]", page)
    assert "class Zone The exposure zones" in page
    assert "COMPLIANCE = 'compliance' OCCUPATIONAL = 'occupational' EXCEEDANCE = 'exceedance'" in page


def test_a_public_name_of_the_same_module_becomes_a_link():
    line = "Give a `Wire` to `solve`, not ``solve`` or `other`."
    assert with_links(line, "handbook_core.solvers.moment_method.Feed.at") == (
        "Give a :py:obj:`~handbook_core.solvers.moment_method.Wire` to "
        ":py:obj:`~handbook_core.solvers.moment_method.solve`, not ``solve`` or `other`."
    )

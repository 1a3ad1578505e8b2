import ast
import subprocess
import sys
from importlib import import_module
from inspect import getsource

import pytest

from handbook_core.publishing.public_api import RECOMMENDATION_MODULES

IMPORT_WHAT_THE_BROWSER_RUNS = """
import sys
before = set(sys.modules)
from handbook_core import assess, f1191, k49, k61, readers, sm329, sm1879
from handbook_core.calculators import calculator_names, get_calculator
from handbook_core.exercises import chapter_names
from handbook_core.views import worker_api
for name in calculator_names():
    get_calculator(name)
for name in chapter_names():
    __import__(f"handbook_core.exercises.chapters.{name}")
loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
print(*sorted(name for name in loaded - sys.stdlib_module_names if not name.startswith(("_", "cython"))))
"""


def test_the_lower_floors_load_only_numpy_and_the_standard_library():
    run = subprocess.run([sys.executable, "-c", IMPORT_WHAT_THE_BROWSER_RUNS], capture_output=True, text=True)
    assert run.stdout.split() == ["handbook_core", "numpy"], run.stderr


@pytest.mark.parametrize("name", RECOMMENDATION_MODULES)
def test_a_name_that_loads_on_first_use_is_the_one_that_type_checkers_see(name):
    package = import_module(f"handbook_core.{name}")
    imports = [node for node in ast.walk(ast.parse(getsource(package))) if isinstance(node, ast.ImportFrom)]
    homes = {alias.name: node.module for node in imports for alias in node.names}
    for public in package.__all__:
        assert getattr(package, public) is getattr(import_module(homes[public]), public), public
    assert set(package.__all__) <= set(dir(package)) and not hasattr(package, "misspelt")

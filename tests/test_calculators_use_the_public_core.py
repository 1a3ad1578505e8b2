"""A calculator lays out what the public core answers, so a script can always get the same."""

import ast
import inspect
from importlib import import_module
from pathlib import Path

import pytest

from handbook_core import calculators
from handbook_core.publishing.public_api import PUBLIC_MODULES, public_objects

FOLDER = Path(calculators.__file__).parent
FILES = sorted(path for path in FOLDER.glob("*/*.py") if path.stem != "__init__")
PUBLIC = {id(item) for group in PUBLIC_MODULES.values() for name in group for _, item in public_objects(name)}


def functions_used(path):
    module = import_module(f"{calculators.__name__}.{path.parent.name}.{path.stem}")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Name):
            yield getattr(module, node.id, None)
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            owner = getattr(module, node.value.id, None)
            yield getattr(owner, node.attr, None) if inspect.ismodule(owner) else None


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_no_private_function_is_called_and_no_verdict_is_made(path):
    private = {
        f"{item.__module__}.{item.__name__}"
        for item in functions_used(path)
        if inspect.isfunction(item)
        and item.__module__.startswith("handbook_core.")
        and not item.__module__.startswith(calculators.__name__)
        and not {id(item), id(inspect.unwrap(item))} & PUBLIC
    }
    assert not private
    tree = ast.parse(path.read_text(encoding="utf-8"))
    # A verdict may be compared with, or be the key of a table. Anywhere else it is being decided.
    read = {id(part) for node in ast.walk(tree) for part in parts_that_only_read(node)}
    made = [node.lineno for node in ast.walk(tree) if is_a_verdict(node) and id(node) not in read]
    assert not made


def parts_that_only_read(node):
    return (
        ast.walk(node) if isinstance(node, ast.Compare) else node.keys if isinstance(node, ast.Dict) else ()
    )


def is_a_verdict(node):
    return isinstance(node, ast.Attribute) and node.attr in ("PASS", "FAIL", "INCONCLUSIVE")

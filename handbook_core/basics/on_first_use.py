"""Lets ``handbook_core.sm329`` and ``handbook_core.solvers.fdtd`` work after a plain import."""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType


def submodules_on_first_use(package: str) -> tuple[Callable[[str], ModuleType], Callable[[], list[str]]]:
    """The package's ``__getattr__``, which imports, and its ``__dir__``, for completion by Tab."""

    def load(name: str) -> ModuleType:
        if name.isidentifier() and not name.startswith("_"):
            try:
                return import_module(f"{package}.{name}")
            except ModuleNotFoundError as error:
                if error.name != f"{package}.{name}":
                    raise
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    def names() -> list[str]:
        from pkgutil import iter_modules

        module = sys.modules[package]
        return sorted({*vars(module), *(found.name for found in iter_modules(module.__path__))})

    return load, names

"""Loads a package's submodules, and its less used names, when they are first asked for."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module


def load_on_first_use(
    package: str, deferred: Sequence[str] = ()
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's ``__getattr__``, which imports, and its ``__dir__``, for completion by Tab.

    A name in ``__all__`` that the package has not imported is looked for in the ``deferred`` submodules.
    Call this only where type checkers do not look, or they will accept any misspelt name.
    """
    known = vars(sys.modules[package])

    def load(name: str) -> object:
        if name in known.get("__all__", ()):
            for module in (import_module(f"{package}.{each}") for each in deferred):
                if hasattr(module, name):
                    return known.setdefault(name, getattr(module, name))
        elif name.isidentifier() and not name.startswith("_"):
            try:
                return import_module(f"{package}.{name}")
            except ModuleNotFoundError as error:
                if error.name != f"{package}.{name}":
                    raise
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    def names() -> list[str]:
        from pkgutil import iter_modules

        submodules = (found.name for found in iter_modules(known["__path__"]))
        return sorted({*known, *known.get("__all__", ()), *submodules})

    return load, names

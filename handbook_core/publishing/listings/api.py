"""One page of the API reference, from the docstrings."""

from collections.abc import Iterator
from pathlib import Path

from handbook_core.publishing.public_api import PUBLIC_MODULES, public_objects


def markdown(page: Path) -> str:
    modules = PUBLIC_MODULES[page.name]
    return "\n".join(
        (f"## `{module}`\n\n" if len(modules) > 1 else "")
        + f"```python\n{_import_line(module)}\n```\n\n"
        + f"The examples leave out the prefix `{module.rpartition('.')[2]}.` before each name.\n\n"
        + f"```{{eval-rst}}\n.. automodule:: handbook_core.{module}\n"
        + "   :members:\n   :imported-members:\n   :undoc-members:\n   :member-order: bysource\n"
        + "".join(_constants(module))
        + "```\n"
        for module in modules
    )


def _constants(module: str) -> Iterator[str]:
    """autodoc leaves out a constant that its package imports from another file."""
    for name, value in public_objects(module):
        if name.isupper():
            yield f"\n.. py:data:: {name}\n   :type: {type(value).__name__}\n"


def _import_line(module: str) -> str:
    package, _, name = f"handbook_core.{module}".rpartition(".")
    return f"from {package} import {name}"

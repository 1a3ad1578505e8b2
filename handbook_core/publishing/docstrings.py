"""A Sphinx extension that fits autodoc to the handbook's docstrings, which are in numpydoc form."""

import dataclasses
import inspect
import re
import sys
from collections.abc import Iterator
from enum import Enum
from functools import reduce
from itertools import dropwhile, takewhile
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.ext.napoleon import Config
from sphinx.ext.napoleon.docstring import NumpyDocstring

from handbook_core.basics.citations import citations_of
from handbook_core.views.result_html import by_document

_BAR_OR_CODE = re.compile(r"``.*?``|\|")
_NAME = re.compile(r"(?<![`:])`(\w+)`(?!`)")
_NAMED_DEFAULT = re.compile(r"=((?:\w+\.)?[A-Z_][A-Z\d_]+)(?=[,)])")
# Napoleon's own extension is not loaded: it reads whatever precedes a colon in a property's text as a type.
_NAPOLEON: Any = Config(napoleon_use_ivar=True)


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-docstring", _finish_docstring)
    app.connect("autodoc-process-signature", _drop_machinery_signature)
    app.connect("autodoc-process-signature", _show_default_values)
    app.connect("autodoc-skip-member", _skip_field)
    app.connect("doctree-read", _head_fields)
    return {"parallel_read_safe": True}


def restructured(documented: object) -> list[str]:
    """The docstring as Sphinx's lists of parameters and fields. A class takes in the fields of its bases."""
    lines = _parsed(documented)
    if inspect.isclass(documented):
        inherited = [
            line
            for base in reversed(documented.__mro__[1:])
            if field_names(base)
            for line in takewhile(_continues_fields, dropwhile(_is_no_field, _parsed(base)))
        ]
        start = len(list(takewhile(_is_no_field, lines)))
        if inherited:
            lines[start:start] = ["", *inherited]
    return lines


def field_names(owner: object) -> list[str]:
    """The public fields of a dataclass or a named tuple, in order. Anything else has none."""
    if dataclasses.is_dataclass(owner):
        return [field.name for field in dataclasses.fields(owner) if not field.name.startswith("_")]
    return list(getattr(owner, "_fields", ()))


def _parsed(documented: object) -> list[str]:
    return NumpyDocstring(inspect.getdoc(documented) or "", _NAPOLEON).lines()


def _is_no_field(line: str) -> bool:
    return not line.startswith(":ivar ")


def _continues_fields(line: str) -> bool:
    return not line or line.startswith((":ivar ", ":vartype ", " "))


def _finish_docstring(
    _app: Sphinx, kind: str, name: str, documented: object, _options: object, lines: list[str]
) -> None:
    if kind in ("function", "method", "class", "exception"):
        lines[:] = restructured(documented)
    lines[:] = [with_links(line, name) for line in _with_bars_escaped(lines)]
    if citations := citations_of(documented):
        lines += ["", f"*Source:* {by_document(citations)}.", ""]


def with_links(line: str, documented_name: str) -> str:
    """A name between single backquotes becomes a link, if the same module makes it public."""
    module = documented_name
    while module not in sys.modules:
        module = module.rpartition(".")[0]
    public = getattr(sys.modules[module], "__all__", ())
    return _NAME.sub(lambda name: f":py:obj:`~{module}.{name[1]}`" if name[1] in public else name[0], line)


def _with_bars_escaped(lines: list[str]) -> Iterator[str]:
    """In these docstrings a bar is an absolute value, never one of reStructuredText's substitutions."""
    in_example = False
    for line in lines:
        in_example = ">>>" in line or (in_example and bool(line))
        yield line if in_example else _BAR_OR_CODE.sub(_escaped_bar, line)


def _escaped_bar(found: re.Match[str]) -> str:
    return r"\|" if found[0] == "|" else found[0]


def _drop_machinery_signature(
    _app: Sphinx, kind: str, _name: str, documented: Any, *_: object
) -> tuple[str, None] | None:
    """A reader never calls an Enum's machinery, a Protocol, or a result that has private fields."""
    if kind != "class":
        return None
    is_private = any(name.startswith("_") for name in getattr(documented, "__dataclass_fields__", ()))
    is_protocol = getattr(documented, "_is_protocol", False)
    return ("", None) if issubclass(documented, Enum) or is_protocol or is_private else None


def _show_default_values(
    _app: Sphinx, _kind: str, _name: str, documented: Any, _options: object, signature: str | None, _: object
) -> tuple[str, None] | None:
    """A default that is written as a constant's name shows its number or text, which the reader needs."""
    if not signature or not _NAMED_DEFAULT.search(signature):
        return None
    module = inspect.getmodule(documented)

    def with_value(found: re.Match[str]) -> str:
        default: object = reduce(lambda owner, name: getattr(owner, name, None), found[1].split("."), module)
        return f"={default!r}" if type(default) in (int, float, str) else found[0]

    return _NAMED_DEFAULT.sub(with_value, signature), None


def _skip_field(app: Sphinx, kind: str, name: str, *_: object) -> bool | None:
    """A field is described in its class's list."""
    if kind == "module":
        return None
    reading = app.env.temp_data
    owner = getattr(sys.modules[reading["autodoc:module"]], reading["autodoc:class"])
    return True if name in field_names(owner) else None


def _head_fields(_app: Sphinx, page: nodes.document) -> None:
    for heading in page.findall(nodes.field_name):
        if heading.astext() == "Variables":
            heading[:] = [nodes.Text("Fields")]

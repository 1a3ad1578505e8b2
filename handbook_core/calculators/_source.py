"""Writes Python source as a person would: literals, line breaks and imports."""

import ast
import builtins
import math
import re
from collections.abc import Iterator
from decimal import Decimal
from importlib.util import find_spec
from itertools import pairwise
from numbers import Real

from handbook_core import basics
from handbook_core.basics import UserFile

# ruff's default, since the code goes into the reader's own files.
WIDTH = 88
_INDENT = "    "
_TEXT_OR_MARK = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*|[()\[\]{},]| for """)
_PACKAGES = ("handbook_core", "handbook_core.companions", "handbook_core.solvers")


def literal(value: object) -> str:
    """Source that gives exactly this value. A file is written as its name."""
    if isinstance(value, UserFile):
        return literal(value.name)
    if isinstance(value, str):
        quoted = repr(str(value))
        return quoted if '"' in quoted else f'"{quoted[1:-1]}"'
    if value is None or isinstance(value, int):
        return repr(value)
    if isinstance(value, Real):
        return _number(float(value))
    if isinstance(value, list | tuple):
        items = ", ".join(map(literal, value))
        return f"({items})" if isinstance(value, tuple) and len(value) > 1 else f"[{items}]"
    raise TypeError(f"{type(value).__name__} cannot be written as a literal.")


def _number(value: float) -> str:
    """With the exponent of its SI prefix, as in 460e6, and every digit that it has."""
    if not math.isfinite(value):
        return repr(value).replace("nan", "np.nan").replace("inf", "np.inf")
    digits = Decimal(repr(value)).normalize()
    if not value or 1e-3 <= abs(value) < 1e4:
        return f"{digits:f}"
    exponent = 3 * (digits.adjusted() // 3)
    return f"{digits.scaleb(-exponent):f}e{exponent}"


def wrapped(line: str) -> list[str]:
    """A statement that is too wide, broken inside its longest brackets."""
    groups = list(_brackets(line)) if len(line) > WIDTH else []
    if not groups:
        return [line]
    marks = max(groups, key=lambda group: group[-1] - group[0])
    start, stop = marks[0], marks[-1]
    indent = line[: len(line) - len(line.lstrip())]
    inner, inside = indent + _INDENT, line[start + 1 : stop]
    is_call = line[start] == "(" and line[start - 1] not in " =(["
    is_comprehension = any(line[mark] == " " for mark in marks)
    if is_comprehension or (is_call and len(inner + inside) <= WIDTH):
        items = [inside]
    else:
        items = [f"{line[left + 1 : right].strip()}," for left, right in pairwise(marks)]
    return [
        line[: start + 1],
        *(part for item in items for part in wrapped(inner + item)),
        indent + line[stop:],
    ]


def _brackets(line: str) -> Iterator[list[int]]:
    """For each outermost pair of brackets that holds anything, where they and their own commas are."""
    depth, marks = 0, []
    for found in _TEXT_OR_MARK.finditer(line):
        opens, closes = found[0] in ("(", "[", "{"), found[0] in (")", "]", "}")
        depth += opens
        if depth == 1 and found[0][0] not in "\"'#":
            marks.append(found.start())
        depth -= closes
        if closes and not depth:
            if marks[-1] - marks[0] > 1:
                yield marks
            marks = []


def imports_for(body: str) -> str:
    """The imports of the names that the code uses and does not define, each group before a blank line."""
    used: set[str] = set()
    defined = set(dir(builtins))
    for node in ast.walk(ast.parse(body)):
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else defined).add(node.id)
        elif isinstance(node, ast.arg):
            defined.add(node.arg)
        elif isinstance(node, ast.ExceptHandler | ast.FunctionDef):
            defined.add(node.name or "")
        elif isinstance(node, ast.alias):
            defined.add(node.asname or node.name)
    wanted = used - defined
    homes: dict[str, list[str]] = {}
    for name in sorted(wanted - {"np"}):
        homes.setdefault(_home(name), []).append(name)
    ours = [f"from {home} import {', '.join(names)}" for home, names in sorted(homes.items())]
    groups = ["import numpy as np" if "np" in wanted else "", "\n".join(map(_wrapped_import, ours))]
    return "".join(f"{group}\n\n" for group in groups if group)


def _home(name: str) -> str:
    if name in basics.__all__:
        return basics.__name__
    for package in _PACKAGES:
        if find_spec(f"{package}.{name}"):
            return package
    raise NameError(f"The code uses {name}, which is neither a module of the core nor a name in its basics.")


def _wrapped_import(line: str) -> str:
    return line if len(line) <= WIDTH else "\n".join(wrapped(line.replace(" import ", " import (") + ")"))

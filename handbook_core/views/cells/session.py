"""One page's cells and names. A name that the cells above have set always has the value that they gave it."""

import ast
import builtins
import linecache
import sys
import warnings
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from types import ModuleType
from typing import Any, NamedTuple

from handbook_core.views.cells.errors import CELL_FILE_PREFIX, error_text
from handbook_core.views.cells.names import names_in
from handbook_core.views.cells.outputs import Outputs, display


class Cell(NamedTuple):
    label: str
    """Unique on its page."""
    source: str

    @property
    def filename(self) -> str:
        return CELL_FILE_PREFIX + self.label


@dataclass(eq=False)
class _Run:
    source: str
    built_on: list["_Run | None"]
    values: dict[str, Any]


class Session:
    def __init__(self) -> None:
        # A dataclass looks its module up by name.
        module = sys.modules["__page__"] = ModuleType("__page__")
        self._names = vars(module)
        self._names["display"] = display
        self._runs: dict[str, _Run] = {}

    def forget_runs(self) -> None:
        """Have earlier cells run again when they are next needed, because a file has changed."""
        self._runs.clear()

    def plan(self, cells: Sequence[Cell], index: int) -> list[int]:
        """The earlier cells to run first: those that this one needs, and that have no up-to-date run."""
        due: list[int] = []
        for earlier in _all_needed(cells, index):
            run, needed = self._runs.get(cells[earlier].label), _needed(cells, earlier)
            if (
                run is None
                or run.source != cells[earlier].source
                or run.built_on != self._runs_of(cells, needed)
                or set(needed) & set(due)
            ):
                due.append(earlier)
        return due

    def run(self, cells: Sequence[Cell], index: int) -> dict[str, Any]:
        """Run one cell. The reply has its ``outputs``, whether it ``failed``, and its ``dependents``."""
        cell = cells[index]
        for earlier in cells[:index]:
            # A later cell, or one that ran since, may have given these names other values.
            if (run := self._runs.get(earlier.label)) and run.source == earlier.source:
                self._names.update(run.values)
        before = dict(self._names)
        self._runs.pop(cell.label, None)
        failed = False
        with Outputs() as outputs, warnings.catch_warnings():
            try:
                with redirect_stdout(outputs.stream("stdout")), redirect_stderr(outputs.stream("stderr")):
                    self._execute(cell)
            except BaseException as error:
                failed = True
                outputs.add_error(error_text(error, cell.filename))
        if not failed:
            always = names_in(cell.source).always_sets
            values = {
                name: value
                for name, value in self._names.items()
                if name in always or name not in before or before[name] is not value
            }
            self._runs[cell.label] = _Run(cell.source, self._runs_of(cells, _needed(cells, index)), values)
        dependents = [later for later in range(index + 1, len(cells)) if index in _all_needed(cells, later)]
        return {"outputs": outputs.items, "failed": failed, "dependents": dependents}

    def _runs_of(self, cells: Sequence[Cell], indices: Sequence[int]) -> list[_Run | None]:
        return [self._runs.get(cells[index].label) for index in indices]

    def _execute(self, cell: Cell) -> None:
        filename = cell.filename
        linecache.cache[filename] = (len(cell.source), None, cell.source.splitlines(True), filename)
        tree = ast.parse(cell.source, filename)
        last = tree.body[-1] if tree.body else None
        if isinstance(last, ast.Expr) and not cell.source.rstrip().endswith(";"):
            exec(compile(ast.Module(tree.body[:-1], []), filename, "exec"), self._names)
            value = eval(compile(ast.Expression(last.value), filename, "eval"), self._names)
            if value is not None:
                display(value)
        else:
            exec(compile(tree, filename, "exec"), self._names)


def _needed(cells: Sequence[Cell], index: int) -> list[int]:
    """The earlier cells that set or alter the names that this one reads."""
    needed: set[int] = set()
    wanted, seen = set(names_in(cells[index].source).reads), set()
    while wanted:
        name = wanted.pop()
        seen.add(name)
        for earlier in _sources_of(name, cells[:index]):
            needed.add(earlier)
            wanted |= names_in(cells[earlier].source).reads_when_called - seen
    return sorted(needed)


def _sources_of(name: str, cells: Sequence[Cell]) -> list[int]:
    found: list[int] = []
    unknown: list[int] = []
    for index in reversed(range(len(cells))):
        names = names_in(cells[index].source)
        if name in names.sets | names.alters:
            found.append(index)
        elif names.imports_all:
            unknown.append(index)
        if name in names.always_sets:
            return found
    return found if hasattr(builtins, name) else found + unknown


def _all_needed(cells: Sequence[Cell], index: int) -> list[int]:
    needed = set(_needed(cells, index))
    for earlier in reversed(range(index)):
        if earlier in needed:
            needed.update(_needed(cells, earlier))
    return sorted(needed)

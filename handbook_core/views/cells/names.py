"""Which of a page's names a cell reads, sets and alters, found without running it."""

import ast
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

# A cell's last call is usually there to be shown. These are there to alter their object.
_ALTERING_METHODS = {
    *("add", "append", "clear", "discard", "extend", "fill", "insert", "pop"),
    *("remove", "reverse", "seed", "setdefault", "sort", "update"),
}


@dataclass
class Names:
    reads: set[str] = field(default_factory=set)
    """Those whose value may come from an earlier cell."""
    reads_when_called: set[str] = field(default_factory=set)
    """Those that the cell's functions look up each time that they are called."""
    sets: set[str] = field(default_factory=set)
    always_sets: set[str] = field(default_factory=set)
    alters: set[str] = field(default_factory=set)
    imports_all: bool = False


@lru_cache(maxsize=256)
def names_in(source: str) -> Names:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        # A cell with a typing mistake still stands for its names, so that later cells report the mistake.
        return _names_in_broken(source)
    reader = _Reader(tree.body[-1] if tree.body else None)
    reader.visit(tree)
    return reader.names


def _names_in_broken(source: str) -> Names:
    names = Names(imports_all=True)
    for line in source.splitlines():
        target, equals, _ = line.partition("=")
        if equals and target.rstrip().isidentifier():
            names.sets.add(target.rstrip())
    return names


class _Reader(ast.NodeVisitor):
    """Visits in the order in which Python evaluates."""

    def __init__(self, last_statement: ast.stmt | None = None) -> None:
        self.names = Names()
        self._last_statement = last_statement

    def visit_Name(self, node: ast.Name) -> None:
        if not isinstance(node.ctx, ast.Store):
            self._read([node.id])
        if not isinstance(node.ctx, ast.Load):
            self._set(node.id)

    def visit_alias(self, node: ast.alias) -> None:
        self.names.imports_all |= node.name == "*"
        self._set(node.asname or node.name.partition(".")[0])

    def visit_arg(self, node: ast.arg) -> None:
        self._set(node.arg)

    def visit_Assign(self, node: ast.Assign) -> None:
        self._visit_all([node.value, *node.targets])

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        self._visit_all([node.annotation, *([node.value, node.target] if node.value else [])])

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        self._visit_all([node.value, node.target])

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self._read(_root(node.target))
        self._visit_all([node.value, node.target])

    def visit_Attribute(self, node: ast.Attribute | ast.Subscript) -> None:
        if not isinstance(node.ctx, ast.Load):
            self.names.alters.update(_root(node))
        self.generic_visit(node)

    visit_Subscript = visit_Attribute

    def visit_Expr(self, node: ast.Expr) -> None:
        match node.value:
            case ast.Call(func=ast.Attribute(attr=method) as called):
                if node is not self._last_statement or method in _ALTERING_METHODS:
                    self.names.alters.update(_root(called))
        self.generic_visit(node)

    def visit_For(self, node: ast.For) -> None:
        self.visit(node.iter)
        self._perhaps([node.target, *node.body], node.orelse)

    def visit_If(self, node: ast.If | ast.While) -> None:
        self.visit(node.test)
        self._perhaps(node.body, node.orelse)

    visit_While = visit_If

    def visit_Try(self, node: ast.Try) -> None:
        self._perhaps([*node.body, *node.orelse], *([handler] for handler in node.handlers))
        self._visit_all(node.finalbody)

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> None:
        self.names.always_sets.add(node.name or "")
        self.generic_visit(node)

    def visit_match_case(self, node: ast.match_case) -> None:
        self._perhaps(ast.iter_child_nodes(node))

    def visit_ListComp(self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp) -> None:
        loops = [part for loop in node.generators for part in (loop.iter, loop.target, *loop.ifs)]
        self._inner_scope(
            [*loops, *([node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt])]
        )

    visit_SetComp = visit_GeneratorExp = visit_DictComp = visit_ListComp

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.ClassDef | ast.Lambda) -> None:
        if not isinstance(node, ast.ClassDef):
            self._visit_all(filter(None, [*node.args.defaults, *node.args.kw_defaults]))
        self.names.reads_when_called |= self._inner_scope(ast.iter_child_nodes(node))
        if not isinstance(node, ast.Lambda):
            self._set(node.name)

    visit_ClassDef = visit_Lambda = visit_FunctionDef

    def _inner_scope(self, nodes: Iterable[ast.AST]) -> set[str]:
        inner = _Reader()
        inner._visit_all(nodes)
        self._read(inner.names.reads)
        self.names.reads_when_called |= inner.names.reads_when_called
        self.names.alters |= inner.names.alters - inner.names.sets
        return inner.names.reads

    def _perhaps(self, *blocks: Iterable[ast.AST]) -> None:
        """Blocks that may not run, so that what they set may still come from an earlier cell."""
        before = self.names.always_sets
        for block in blocks:
            self.names.always_sets = set(before)
            self._visit_all(block)
        self.names.always_sets = before

    def _visit_all(self, nodes: Iterable[ast.AST]) -> None:
        for node in nodes:
            self.visit(node)

    def _read(self, names: Iterable[str]) -> None:
        self.names.reads |= set(names) - self.names.always_sets

    def _set(self, name: str) -> None:
        self.names.sets.add(name)
        self.names.always_sets.add(name)


def _root(node: ast.expr) -> list[str]:
    """The ``a`` of ``a.b[0].c``, if there is one."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return [node.id] if isinstance(node, ast.Name) else []

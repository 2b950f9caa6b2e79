"""Finds the global names in a piece of code, and renames them."""

import ast
from collections.abc import Callable, Iterator

from ledchain_cli._build.simplify import Function

_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_Scope = Function | ast.Lambda | ast.ClassDef | _Comprehension


def bound(node: ast.AST) -> Iterator[str]:
    """The names that `node` sets or deletes in the scope that it stands in."""
    if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        yield node.id
    elif isinstance(node, ast.alias):
        yield node.asname or node.name
    elif isinstance(node, Function | ast.ClassDef | ast.ExceptHandler) and node.name:
        yield node.name
    if not isinstance(node, _Scope):
        for child in ast.iter_child_nodes(node):
            yield from bound(child)


def arguments(node: Function | ast.Lambda) -> list[ast.arg]:
    args = node.args
    return [*args.args, *args.kwonlyargs, *filter(None, [args.vararg, args.kwarg])]


class Globals(ast.NodeTransformer):
    """Gives each global, wherever it is set or read, the name that `rename` returns for it."""

    def __init__(self, rename: Callable[[str], str]) -> None:
        self._rename = rename
        self._locals: set[str] = set()  # of this function, and of those around it
        self._members: set[str] | None = None  # that a class has so far, directly in its body

    def _name(self, name: str, is_set: bool) -> str:
        if self._members is not None and (is_set or name in self._members):
            self._members.add(name)
            return name
        return name if name in self._locals else self._rename(name)

    def _inside(self, nodes: list[ast.AST], own: set[str], members: set[str] | None = None) -> None:
        outer = self._locals, self._members
        self._locals, self._members = self._locals | own, members
        for node in nodes:
            self.visit(node)
        self._locals, self._members = outer

    def visit_Name(self, node: ast.Name) -> ast.AST:
        node.id = self._name(node.id, isinstance(node.ctx, ast.Store))
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        for child in node.value, *node.targets:  # in the order in which they run
            self.visit(child)
        return node

    def visit_Global(self, node: ast.Global) -> ast.AST:
        node.names = [self._rename(name) for name in node.names]
        return node

    def visit_alias(self, node: ast.alias) -> ast.AST:
        node.asname = self._name(node.asname or node.name, True)
        return node

    def visit_FunctionDef(self, node: Function) -> ast.AST:
        for child in *node.decorator_list, *node.args.defaults, *node.args.kw_defaults:
            if child and not ast.unparse(child).startswith("micropython."):  # the compiler's own
                self.visit(child)
        node.name = self._name(node.name, True)
        declared = [each.names for each in node.body if isinstance(each, ast.Global)]
        own = {name for each in node.body for name in bound(each)}.difference(*declared)
        self._inside([*node.body], own | {each.arg for each in arguments(node)})
        return node

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self.visit(node.args)
        self._inside([node.body], {each.arg for each in arguments(node)})
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        for base in node.bases:
            self.visit(base)
        self._inside([*node.body], set(), set())
        node.name = self._name(node.name, True)
        return node

    def visit_ListComp(self, node: _Comprehension) -> ast.AST:
        first = node.generators[0]
        self.visit(first.iter)  # which runs in the scope around it
        rest = [each for each in ast.iter_child_nodes(node) if each is not first]
        own = {name for each in node.generators for name in bound(each.target)}
        self._inside([*rest, *first.ifs], own)
        return node

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp

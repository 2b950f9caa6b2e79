"""All the device source for one runtime, as definitions that name each other in full.

A global `live` of `ledchain._core.driver` becomes `ledchain._core.driver:live`, there and in each
module that imports it. After that, modules no longer matter.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from ledchain._base.late import FOREIGN
from ledchain_cli._build.bundles import PROBED
from ledchain_cli._build.scopes import Globals, bound
from ledchain_cli._build.simplify import Fold, Strip, literal

_SMALL_INT = 1 << 30
_ARITHMETIC = ast.Constant | ast.BinOp | ast.UnaryOp | ast.operator | ast.unaryop


class BuildError(Exception):
    """The source or the table of bundles asks for something that the build cannot do."""


@dataclass(eq=False)
class Statement:
    """One of a module's top level. `path` is its source file."""

    node: ast.stmt
    module: str
    path: str

    @cached_property
    def sets(self) -> list[str]:
        return list(bound(self.node))

    @cached_property
    def words(self) -> set[str]:
        """Every variable and argument."""
        nodes = ast.walk(self.node)
        return {getattr(node, "id", None) or getattr(node, "arg", None) or "" for node in nodes}

    @cached_property
    def uses(self) -> list[str]:
        names = [node.id for node in ast.walk(self.node) if isinstance(node, ast.Name)]
        return [name for name in dict.fromkeys(names) if ":" in name]


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


class Program:
    """`sources` has each file's text by a path such as ledchain/text.py.

    `replaced` leads from definitions to those that stand in for them. `last_pass` may change any
    module, once its names are in full.
    """

    def __init__(
        self,
        sources: Mapping[str, str],
        runtime: str,
        replaced: Mapping[str, str],
        last_pass: ast.NodeTransformer,
    ) -> None:
        self.runtime = runtime
        self.paths = {module_name(path): path for path in sorted(sources)}
        self.offers: dict[str, list[str]] = {}  # each module's own names, and those it passes on
        self._needs: dict[str, list[str]] = {}
        self._aliases = dict(replaced)
        self._trees = {
            module: self._read(module, sources[path])
            for module, path in self.paths.items()
            if not set(module.split(".")) & set(FOREIGN[runtime])
        }
        for module, tree in self._trees.items():
            _Follow(self).visit(tree)
            names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
            used = {name.partition(":")[0] for name in names - set(replaced.values())}
            self._needs[module] = sorted(used & self._trees.keys() - {module})
        self.attributes = PROBED | {
            node.attr for node in self.nodes() if isinstance(node, ast.Attribute)
        }
        while self._inline_constants():
            pass
        self.statements = [
            Statement(node, module, self.paths[module])
            for module in TopologicalSorter(self._needs).static_order()
            if module in self._trees
            for node in last_pass.visit(self._trees[module]).body
        ]
        self.definitions: dict[str, list[Statement]] = defaultdict(list)
        for statement in self.statements:
            for name in statement.sets or [statement.module]:
                self.definitions[name].append(statement)

    def nodes(self) -> Iterator[ast.AST]:
        return (node for tree in self._trees.values() for node in ast.walk(tree))

    def resolve(self, name: str) -> str:
        """What a name stands for in the end: a definition, a module of ours, or a built-in one."""
        while self._aliases.get(name, name) != name:
            name = self._aliases[name]
        module, _, child = name.partition(":")
        is_submodule = f"{module}.{child}" in self.paths and child not in self.offers.get(module, ())
        return f"{module}.{child}" if is_submodule else name

    def _read(self, module: str, source: str) -> ast.Module:
        tree = Strip(self.runtime).visit(ast.parse(source))
        imported = self._take_imports(module, tree)
        for node in [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]:
            tree.body.remove(node)
            for alias in node.names:
                name = alias.asname or alias.name
                if isinstance(node, ast.Import):
                    imported[name] = f"{alias.name}:"
                elif name != "const" and node.module != "builtins":
                    imported[name] = f"{node.module}:{alias.name}"
        own = list(dict.fromkeys(name for node in tree.body for name in bound(node)))
        passed_on = [
            alias.name
            for node in ast.parse(source).body
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
            if alias.asname == alias.name or f'"{alias.name}"' in _all_of(source)
        ]
        self.offers[module] = own + passed_on
        self._aliases |= {f"{module}:{name}": target for name, target in imported.items()}
        known = {*own, *imported}
        return Globals(lambda name: f"{module}:{name}" if name in known else name).visit(tree)

    def _take_imports(self, module: str, tree: ast.Module) -> dict[str, str]:
        """Remove the imports of our own modules, and return what each name stood for."""
        imported = {}
        for parent in ast.walk(tree):
            body = getattr(parent, "body", None)
            for node in list(body) if isinstance(body, list) else ():
                if isinstance(node, ast.ImportFrom) and node.module in self.paths:
                    if not isinstance(parent, ast.Module | ast.If):
                        raise BuildError(f"{module} imports {node.module} late: use `late`")
                    imported |= {a.asname or a.name: f"{node.module}:{a.name}" for a in node.names}
                    parent.body[parent.body.index(node)] = ast.Pass()
        tree.body = [node for node in tree.body if not isinstance(node, ast.Pass)]
        return imported

    def _inline_constants(self) -> bool:
        """Put small numbers in place of their names. Returns whether that changed anything."""
        times_set = defaultdict(int)
        for node in self.nodes():
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                times_set[node.id] += 1
        constants = {
            name: value
            for tree in self._trees.values()
            for node in tree.body
            for name, value in _constants(node)
            if times_set[name] == 1 and name.partition(":")[2] not in PROBED
        }
        inline = _Inline(constants)
        for tree in self._trees.values():
            inline.visit(tree)
        return inline.changed


def _all_of(source: str) -> str:
    return source.partition("\n__all__ = ")[2].partition("\n")[0]


def _constants(node: ast.stmt) -> Iterator[tuple[str, object]]:
    if not isinstance(node, ast.Assign):
        return
    for target in node.targets:
        pairs = [(target, node.value)]
        if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
            pairs = zip(target.elts, node.value.elts, strict=True)
        for name, value in pairs:
            if isinstance(value, ast.Call) and ast.unparse(value.func) == "const":
                value = value.args[0]
            if isinstance(name, ast.Name) and all(isinstance(n, _ARITHMETIC) for n in ast.walk(value)):
                found = eval(ast.unparse(value))
                if found is None or (isinstance(found, int) and abs(found) < _SMALL_INT):
                    yield name.id, found


class _Follow(ast.NodeTransformer):
    """Follows imports, so that `checks.whole` and an imported `whole` are one name."""

    def __init__(self, program: Program) -> None:
        self._program = program

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if isinstance(node.ctx, ast.Load):
            node.id = self._program.resolve(node.id)
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.value, ast.Name) and node.value.id in self._program.paths:
            return ast.Name(self._program.resolve(f"{node.value.id}:{node.attr}"), node.ctx)
        return node


class _Inline(Fold):
    def __init__(self, constants: Mapping[str, object]) -> None:
        self._constants = constants
        self.changed = False

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id not in self._constants or not isinstance(node.ctx, ast.Load):
            return node
        self.changed = True
        return literal(self._constants[node.id])

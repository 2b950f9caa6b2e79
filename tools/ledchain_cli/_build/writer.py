"""Writes each bundle out as one module of Python."""

import ast
import pickle
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledchain._base.late import MODULES
from ledchain_cli._build.linker import Unit, is_public
from ledchain_cli._build.program import Program, Statement
from ledchain_cli._build.scopes import Globals
from ledchain_cli._build.shorten import short_globals, shorten_arguments, shorten_attributes
from ledchain_cli._build.simplify import Function

# What private functions and classes are called in a traceback. The firmware has this word too.
_UNNAMED = "function"
# MicroPython searches flash for these before it takes its own, for 2 ms. With a "u" it does not.
_SEARCHED = ("array", "binascii", "os", "struct", "time")
_COMMON_BUILT_INS = """abs any bool bytearray bytes float getattr hasattr int isinstance len list max
memoryview min slice str tuple type""".split()


class Written(NamedTuple):
    """`origins` has the source's file and line for each line of `text` that begins a statement."""

    text: str
    origins: dict[int, tuple[str, int]]


class Writer:
    """`compiler` is the definition that compiles coroutines on the board, if that has to."""

    def __init__(
        self, program: Program, package: str, units: Sequence[Unit], compiler: str | None
    ) -> None:
        self._program, self._package, self._compiler = program, package, compiler
        self._names = {unit: self._choose_names(unit) for unit in units}
        self._public = {
            definition
            for unit in units
            for name, definition in unit.exports.items()
            if _is_open(unit) or (name in MODULES and name[0].isupper())
        }
        self._public |= {base for each in list(self._public) for base in self._bases_of(each)}
        self._public_methods = {
            each.name
            for node in map(self._class_of, self._public)
            for each in (node.body if node else ())
            if isinstance(each, Function)
        }
        self._keywords = {"self"} | {
            node.arg for node in program.nodes() if isinstance(node, ast.keyword) and node.arg
        }
        in_order = [each for unit in units for each in program.statements if each in unit.statements]
        private = [
            each.node
            for each in dict.fromkeys(in_order)
            if isinstance(each.node, ast.ClassDef) and not self._is_seen(each.node.name)
        ]
        shorten_attributes(private, list(program.nodes()))

    def write(self, unit: Unit, first_line: str = "") -> Written:
        names, origins = self._names[unit], {}
        lines = [first_line, *self._imports(unit)]
        for statement in self._program.statements:
            if statement not in unit.statements:
                continue
            for node in self._renamed(statement, names):
                text = ast.unparse(ast.fix_missing_locations(node)).strip("\n")
                pairs = zip(_statements(node), _statements(ast.parse(text)), strict=True)
                for old, new in pairs:
                    origins.setdefault(len(lines) + new.lineno, (statement.path, old.lineno))
                lines += text.split("\n")
        lines += [f"{name} = {names[each]}" for name, each in unit.exports.items() if names[each] != name]
        return Written("\n".join(lines) + "\n", origins)

    def _choose_names(self, unit: Unit) -> dict[str, str]:
        taken = {word for statement in unit.statements for word in statement.words}
        short = short_globals(taken | set(unit.exports), hidden=_is_open(unit))
        # Where a variable would hide an export, that gets its name last, as a second one.
        names = {
            each: name
            for name, each in unit.exports.items()
            if not any({name, each} <= statement.words for statement in unit.statements)
        }
        names |= {name: next(short) if _is_open(unit) else name for name in _built_ins(unit)}
        return names | {each: next(short) for each in sorted({*unit.own, *unit.imports} - {*names})}

    def _imports(self, unit: Unit) -> list[str]:
        names, lines = self._names[unit], []
        by_module: dict[str, list[str]] = {}
        for name in _built_ins(unit):
            by_module.setdefault("builtins", []).append(f"{name} as {names[name]}")
        # The firmware's come first: if one is missing, no other bundle need be loaded.
        for each, source in sorted(unit.imports.items(), key=lambda item: (bool(item[1]), item[0])):
            module, _, name = each.partition(":")
            if source:
                module, name = f"{self._package}.{source.bundle.name}", self._names[source][each]
            elif module in _SEARCHED and self._program.runtime == "micropython":
                module = "u" + module
            if name:
                by_module.setdefault(module, []).append(f"{name} as {names[each]}")
            else:
                lines.append(f"import {module} as {names[each]}")
        return lines + [f"from {module} import {', '.join(each)}" for module, each in by_module.items()]

    def _renamed(self, statement: Statement, names: dict[str, str]) -> list[ast.stmt]:
        tree = ast.Module([pickle.loads(pickle.dumps(statement.node))], [])  # a quick copy
        node = tree.body[0]
        own = node.name if isinstance(node, Function | ast.ClassDef) else None
        if not is_public(".".join(statement.module.split(".")[:2])):
            for function in node.body if isinstance(node, ast.ClassDef) else [node]:
                if isinstance(function, Function) and not self._takes_keywords(function, own):
                    shorten_arguments(function, self._keywords)
        Globals(lambda name: names.get(name, name)).visit(tree)
        _BareTuples().visit(tree)
        if self._compiler:
            _CompileLater(names.get(self._compiler, "")).visit(tree)
        if own and isinstance(node, Function | ast.ClassDef) and tree.body == [node]:
            # It is defined under the name that errors should show, and then moved to its short one.
            is_shown = self._is_seen(own) if isinstance(node, ast.ClassDef) else own in self._public
            shown = own.partition(":")[2] if is_shown else _UNNAMED
            if node.name != own.partition(":")[2] and shown not in names.values():
                tree.body += ast.parse(f"{node.name} = {shown}\ndel {shown}").body
                for extra in tree.body[1:]:
                    ast.copy_location(extra, node)
                node.name = shown
        return tree.body

    def _is_seen(self, definition: str) -> bool:
        """Whether a user may meet this class: by name, in a public package, or as a display."""
        node = self._class_of(definition)
        package = ".".join(definition.partition(":")[0].split(".")[:2])
        return definition in self._public or is_public(package) or bool(node and node.bases)

    def _takes_keywords(self, function: Function, owner: str | None) -> bool:
        """Whether a user's program may call it, and so name its arguments."""
        name = function.name.rpartition(":")[2]
        if name == "__init__":
            return owner in self._public
        return function.name in self._public or name.lstrip("_") in self._public_methods

    def _class_of(self, definition: str) -> ast.ClassDef | None:
        nodes = [each.node for each in self._program.definitions.get(definition, ())]
        return next((node for node in nodes if isinstance(node, ast.ClassDef)), None)

    def _bases_of(self, definition: str) -> Iterator[str]:
        node = self._class_of(definition)
        for base in map(ast.unparse, node.bases if node else ()):
            yield base
            yield from self._bases_of(base)


def _is_open(unit: Unit) -> bool:
    """Whether users see its globals, as it is a public module or stands in for one."""
    return unit.bundle.name[0] != "_" or unit.bundle.holds == "ledchain_boards"


def _built_ins(unit: Unit) -> list[str]:
    """Those that it uses. Else a board searches all the bundle's globals first, at each use."""
    return [name for name in _COMMON_BUILT_INS if any(name in s.words for s in unit.statements)]


def _statements(tree: ast.AST) -> list[ast.stmt]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]


class _BareTuples(ast.NodeTransformer):
    """With the brackets that `unparse` adds, a board would allocate for `a, b = c, d`."""

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        if isinstance(node.targets[0], ast.Tuple):
            node.targets[0], node.value = self._bare(node.targets[0]), self._bare(node.value)
        return node

    def _bare(self, node: ast.expr) -> ast.expr:
        is_several = isinstance(node, ast.Tuple) and node.elts[1:]
        return ast.Name(", ".join(map(ast.unparse, node.elts))) if is_several else node  # pyright: ignore


class _CompileLater(ast.NodeTransformer):
    def __init__(self, compiler: str) -> None:
        self._compiler = compiler

    def visit_AsyncFunctionDef(self, node: ast.AsyncFunctionDef) -> ast.AST:
        call = f"{node.name} = {self._compiler}({ast.unparse(node)!r}, globals())"
        return ast.copy_location(ast.parse(call).body[0], node)

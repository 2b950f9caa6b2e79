"""Picks the library's files that a program can load.

A module brings all that it imports, asks `late` for or may take from the shelf. The exception is
`Display`'s methods, which between them name most of the library: one counts only if some code
mentions it, on whatever object.

A built file holds several modules, so the source tells better which methods may run. The built
files then add only what they need in order to load.
"""

import ast
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from ledchain_cli._build import shelf
from ledchain_cli._build.linker import is_public
from ledchain_cli._deploy.imports import imported, lineage, module_name, running, running_children
from ledchain_cli._deploy.library import Library

EXTRAS = ("lamp", "patterns", "sound")  # large packages, without which the source fits a Pico
_BY_NAME = ("getattr", "hasattr", "setattr")
_UNREADABLE = (*_BY_NAME, "__import__", "import_module", "eval", "exec", "execfile", "dir", "vars")
_UNREADABLE_ATTRIBUTES = ("__dict__", "__getattr__", "import_module", "modules")


class TooDynamic(Exception):
    """Reading a program does not tell what it uses. The message says why."""


@dataclass
class _Mentions:
    modules: set[str] = field(default_factory=set)  # `from a import b` gives "a" and "a.b"
    attributes: set[str] = field(default_factory=set)
    late: set[str] = field(default_factory=set)  # the attributes that may be names of `late`

    def add(self, other: "_Mentions") -> None:
        self.modules |= other.modules
        self.attributes |= other.attributes
        self.late |= other.late

    def __len__(self) -> int:
        return len(self.modules) + len(self.attributes) + len(self.late)


def reached(library: Library, program: Mapping[str, bytes]) -> dict[str, bytes]:
    """Of `library.files`, perhaps too many. Raises `TooDynamic` where they might be too few."""
    seen = _Mentions()
    for path, source in program.items():
        seen.add(_of_program(path, source))
    chosen = _follow(seen, Library(library.runtime, is_source=True))
    if not library.is_source:
        seen.modules = set(filter(is_public, seen.modules))
        chosen = _follow(seen, library)
    if "lib/ledchain/__init__.py" in chosen:
        data = (path for path in library.files if not path.endswith((".py", ".mpy")))
        needs = {"ledfont": "text" in seen.attributes, "html": "Server" in seen.late}
        chosen |= {path for path in data if needs.get(path.rpartition(".")[2], True)}
    return {path: content for path, content in library.files.items() if path in chosen}


def without_extras(library: Library, program: Mapping[str, bytes]) -> dict[str, bytes]:
    """`library.files`, less those of `EXTRAS` that `program` is not seen to use."""
    try:
        used = reached(library, program)
    except (TooDynamic, SyntaxError):
        used = {}
    extras = tuple(f"lib/ledchain/{name}/" for name in EXTRAS)
    files = library.files.items()
    return {path: content for path, content in files if path in used or not path.startswith(extras)}


def _follow(seen: _Mentions, library: Library) -> set[str]:
    """The paths of the modules that `seen` leads to. What they mention is added to it."""
    texts, serving = library.code()
    paths = {module_name(path): path for path in texts}
    chosen, size = set[str](), None
    while size != (size := len(seen)):
        if any(name.partition(".")[0] == "ledchain" for name in seen.modules):
            seen.modules.update(each for name in seen.late for each in serving(name) if each)
        chosen = {paths[each] for name in seen.modules for each in lineage(name) if each in paths}
        for path in chosen:
            for method, mentions in _of_module(path, texts[path], library.is_source).items():
                if method is None or method in seen.attributes:
                    seen.add(mentions)
    return chosen


def _of_program(path: str, source: bytes) -> _Mentions:
    modules, words = set[str](), set[str]()
    followed: list[ast.expr] = []
    for node in running(ast.parse(source)):
        match node:
            case ast.Import() | ast.ImportFrom():
                names = imported(node, path)
                if names[-1].startswith("ledchain") and names[-1].endswith("*"):
                    raise TooDynamic(f"{path} has `import *` on line {node.lineno}")
                modules.update(names)
                words.update(word for name in names for word in name.split("."))
            case ast.Call(ast.Name(name), [_, ast.Constant(str(word)), *_]) if name in _BY_NAME:
                words.add(word)
                followed.append(node.func)
            case ast.Name(name) if name in _UNREADABLE and node not in followed:
                raise TooDynamic(f"{path} has `{name}` on line {node.lineno}")
            case ast.Attribute(_, name):
                if name in _UNREADABLE_ATTRIBUTES:
                    raise TooDynamic(f"{path} has `{name}` on line {node.lineno}")
                words.add(name)
    # `ledchain.Strip` and `effects.Fire` load late, and their packages may go by any variable.
    return _Mentions(modules, words, words)


@cache
def _of_module(path: str, text: str | bytes, is_source: bool) -> dict[str | None, _Mentions]:
    """By the method of `Display` that they stand in. The rest are under None."""
    tree, found = ast.parse(text), defaultdict[str | None, _Mentions](_Mentions)
    # The build renames `late`, so any global may be it.
    own_globals: set[str] = set()
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            own_globals.update(alias.asname or alias.name for alias in node.names)
        elif isinstance(node, ast.Assign):
            own_globals.update(map(ast.unparse, node.targets))

    def read(parent: ast.AST | None, node: ast.AST, method: str | None) -> None:
        match parent, node:
            case ast.ClassDef(), ast.FunctionDef(name) if not is_source and name != "__init__":
                return
            case ast.ClassDef("Display"), ast.FunctionDef(name, decorator_list=[]):
                method = None if name.startswith("_") else name
            case ast.Module(), ast.FunctionDef(_, ast.arguments(_, [ast.arg("self"), *_]), [_]):
                return  # such a method's one line again, as machine code
            case _, ast.Constant(str(start)) if is_source and "." in start:
                # A shelved module's name, or the start of one that is computed.
                shelved = (name for name in shelf.MODULES if name.startswith(start))
                found[method].modules.update(f"ledchain.{name}" for name in shelved)
            case _, ast.Import() | ast.ImportFrom() as statement:
                found[method].modules.update(imported(statement, path))
            case _, ast.Attribute(owner, name):
                found[method].attributes.add(name)
                if isinstance(owner, ast.Attribute) and name[0].isupper():
                    owner = owner.value  # `late.effects.Crossfade` loads late twice over
                if isinstance(owner, ast.Name) and owner.id in own_globals:
                    found[method].late.add(name)
        for child in running_children(node):
            read(node, child, method)

    read(None, tree, None)
    return found

"""Reads what a module imports, and which of its code a board may run."""

import ast
from collections.abc import Iterable, Iterator


def module_name(path: str) -> str:
    """The name by which a file on a board is imported."""
    stem = path.removeprefix("lib/").rpartition(".")[0].replace("/_built/", "/")
    return stem.removesuffix("/__init__").replace("/", ".")


def lineage(name: str) -> list[str]:
    """The modules that importing `name` loads: "a", "a.b" and "a.b.c"."""
    parts = name.split(".")
    return [".".join(parts[: count + 1]) for count in range(len(parts))]


def imported(node: ast.Import | ast.ImportFrom, path: str) -> list[str]:
    """The full names in an import statement of the file `path`, modules or not."""
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    package = path.removeprefix("lib/").split("/")[: -node.level] if node.level else []
    base = ".".join([*package, *filter(None, [node.module])])
    return [base, *(f"{base}.{alias.name}" for alias in node.names)]


def running(node: ast.AST) -> Iterator[ast.AST]:
    """`ast.walk`, less what a board never runs: docstrings and what is there for type checkers."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    yield node
    for child in running_children(node):
        yield from running(child)


def running_children(node: ast.AST) -> Iterable[ast.AST]:
    if isinstance(node, ast.If) and ast.unparse(node.test).split(".")[-1] == "TYPE_CHECKING":
        return node.orelse
    annotations = (getattr(node, "annotation", None), getattr(node, "returns", None))
    return [child for child in ast.iter_child_nodes(node) if child not in annotations]

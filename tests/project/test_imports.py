"""A reader or a tool can follow the device code's imports, and never comes round in a circle."""

import ast
import graphlib

import pytest

from compiled import IMPORT_ROOTS

# The only functions that may import by a string: each picks a module that its caller names.
MAY_IMPORT_BY_STRING = {"ledchain._load", "ledchain._kernels._fastest"}
_LOADERS = {"__import__", "import_module", "importlib.import_module", "exec", "eval"}


def device_sources():
    """Each module's source by its path under an import root, such as ledchain/text.py."""
    return {
        path.relative_to(root).as_posix(): path.read_text("utf-8")
        for root in IMPORT_ROOTS
        for path in root.rglob("*.py")
    }


def module_name(path):
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def running(node, scope=""):
    """Each node that a board can run, with the function or class that it is in."""
    yield node, scope
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        scope += f".{node.name}"
    for_checkers = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if for_checkers else ast.iter_child_nodes(node):
        yield from running(child, scope)


def imports(path, source, modules):
    """Which of `modules` this one imports, at its top or in a function."""
    name, found = module_name(path), set()
    for node, _ in running(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            above = path.split("/")[: -node.level] if node.level else []
            origin = ".".join(filter(None, [*above, node.module]))
            for alias in node.names:
                found.add(whole if (whole := f"{origin}.{alias.name}") in modules else origin)
    # An import also runs each package on the way, but for those that this module is inside.
    packages = {each[:at] for each in found for at, letter in enumerate(each) if letter == "."}
    found |= {package for package in packages if not name.startswith(package + ".")}
    return (found & modules) - {name}


def circle(sources):
    modules = {*map(module_name, sources)}
    graph = {module_name(path): imports(path, text, modules) for path, text in sources.items()}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return " imports ".join(reversed(error.args[1]))
    return None


def test_no_imports_go_in_a_circle():
    assert circle(device_sources()) is None


@pytest.mark.parametrize(
    ("source", "is_circle"),
    [
        ("import p.a", True),
        ("from p import a", True),
        ("from .a import name", True),
        ("from p.q import c", True),
        ("def lazy():\n from p.a import name", True),
        ("if TYPE_CHECKING:\n pass\nelse:\n import p.a", True),
        ("if TYPE_CHECKING:\n from p.a import name", False),
    ],
)
def test_what_counts_as_a_circle(source, is_circle):
    others = {"p/a.py": "from p import b", "p/q/__init__.py": "import p.b", "p/q/c.py": ""}
    assert bool(circle({"p/__init__.py": "", "p/b.py": source, **others})) == is_circle


def test_only_kernels_and_public_submodules_are_imported_by_a_string():
    found = {
        module_name(path) + scope
        for path, source in device_sources().items()
        for node, scope in running(ast.parse(source))
        if isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node) in _LOADERS
    }
    assert found == MAY_IMPORT_BY_STRING

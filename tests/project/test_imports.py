"""A reader or a tool can follow the device code's imports, and they all lead downward."""

import ast
import graphlib

import pytest

from compiled import IMPORT_ROOTS, ROOT
from ledchain._base.late import MODULES

LATE = "ledchain._base.late"
# From the top. A module uses only those of its own floor and the floors below.
FLOORS = [
    "lamp",
    "stream shows sound",
    "effects patterns text images interop sevensegment selftest",
    "layouts panels compat electrical",
    "_strips _registers",
    "_core",
    "_drawing _encode",
    "_media _kernels _ports chips colours",
    "_base",
]
_LOADERS = {"__import__", "import_module", "importlib.import_module", "exec", "eval"}
_FUNCTION = ast.FunctionDef | ast.AsyncFunctionDef


def device_sources():
    """Each module's source by its path under an import root, such as ledchain/text.py."""
    return {
        path.relative_to(root).as_posix(): path.read_text("utf-8")
        for root in IMPORT_ROOTS
        for path in root.rglob("*.py")
    }


def module_name(path):
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def nodes(node, for_checkers):
    """Each node that a board can run, and if asked, those that only type checkers read."""
    yield node
    is_guard = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if is_guard and not for_checkers else ast.iter_child_nodes(node):
        yield from nodes(child, for_checkers)


def behind(row):
    """Every module that may serve as `late.<row>`, on any runtime."""
    listed = MODULES.get(row, "." + row)
    paths = [listed] if isinstance(listed, str) else filter(None, listed)
    return {"ledchain" + path if path[0] == "." else path for path in paths}


def named_by(node, path, modules):
    """The modules that an import statement names, or a use of `late`."""
    if isinstance(node, ast.Import):
        return {alias.name for alias in node.names}
    if isinstance(node, ast.ImportFrom):
        above = path.split("/")[: -node.level] if node.level else []
        origin = ".".join(filter(None, [*above, node.module]))
        wholes = [f"{origin}.{alias.name}" for alias in node.names]
        return {whole if whole in modules else origin for whole in wholes}
    if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "late":
        return behind(node.attr)
    return set()


def graph(sources, for_checkers=False):
    """Which of `sources` each one imports, or loads late."""
    modules, uses = {*map(module_name, sources)}, {}
    for path, source in sources.items():
        name, found = module_name(path), set()
        for node in nodes(ast.parse(source), for_checkers):
            found |= named_by(node, path, modules)
        # An import also runs each package on the way, but for those that this module is inside.
        packages = {each[:at] for each in found for at, letter in enumerate(each) if letter == "."}
        found |= {package for package in packages if not name.startswith(package + ".")}
        uses[name] = (found & modules) - {name}
    return uses


def circle(uses):
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return " imports ".join(reversed(error.args[1]))
    return None


def test_no_imports_go_in_a_circle():
    assert circle(graph(device_sources())) is None


@pytest.mark.parametrize(
    ("source", "is_circle"),
    [
        ("import p.a", True),
        ("from p import a", True),
        ("from .a import name", True),
        ("from p.q import c", True),
        ("def lazy():\n from p.a import name", True),
        ("def lazy():\n late.wheel.rainbow()", True),
        ("def lazy():\n late.frames.load()", False),
        ("if TYPE_CHECKING:\n pass\nelse:\n import p.a", True),
        ("if TYPE_CHECKING:\n from p.a import name", False),
    ],
)
def test_what_counts_as_a_circle(source, is_circle):
    others = {"p/a.py": "from p import b", "p/q/__init__.py": "import p.b", "p/q/c.py": ""}
    others["ledchain/_drawing/wheel.py"] = "import p.b"
    assert bool(circle(graph({"p/__init__.py": "", "p/b.py": source, **others}))) == is_circle


def test_each_floor_uses_only_those_below_it_even_for_types():
    depths = {name: depth for depth, floor in enumerate(FLOORS) for name in floor.split()}

    def depth(module):
        package, *inside = module.split(".")
        return len(FLOORS) if package != "ledchain" else depths[inside[0]] if inside else -1

    upward = [
        f"{module} uses {other}"
        for module, used in graph(device_sources(), for_checkers=True).items()
        for other in sorted(used)
        if depth(other) < depth(module)
    ]
    assert upward == []


def test_our_modules_are_imported_only_at_the_top():
    inside = [
        f"{path}:{node.lineno}"
        for path, source in device_sources().items()
        for function in ast.walk(ast.parse(source))
        if isinstance(function, _FUNCTION)
        for node in ast.walk(function)
        if isinstance(node, ast.Import | ast.ImportFrom)
        and any(name.startswith("ledchain") for name in named_by(node, path, ()))
    ]
    assert inside == []


def test_only_late_imports_by_a_string():
    found = {
        module_name(path)
        for path, source in device_sources().items()
        for node in nodes(ast.parse(source), for_checkers=False)
        if isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node) in _LOADERS
    }
    # Patterns run the code that they write, which imports nothing.
    assert {module for module in found if ".patterns._renderers." not in module} == {LATE}


def test_every_row_of_late_names_modules_that_exist():
    assert set().union(*map(behind, MODULES)) <= {*map(module_name, device_sources())}


def test_late_has_a_type_for_each_row_that_is_no_class():
    stub = ast.parse((ROOT / "drivers/ledchain/_base/late.pyi").read_text("utf-8"))
    [late] = [node for node in stub.body if isinstance(node, ast.ClassDef)]
    typed = {node.target.id for node in late.body if isinstance(node, ast.AnnAssign)}
    for node in late.body:
        for alias in node.names if isinstance(node, ast.ImportFrom) else ():
            assert f"{node.module}.{alias.name}" in behind(alias.asname)
            typed.add(alias.asname)
    assert typed == {row for row in MODULES if row[0].islower()}

import ast
import importlib.metadata
import re
import sys

import pytest

import ledchain
from compiled import IMPORT_ROOTS, NO_PINS, ROOT, compiled_source, run_micropython, source_for
from ledchain_mocks.firmware import library_files

PACKAGES = [
    "ledchain_pio",
    "ledchain",
    "ledchain_mocks",
    "ledchain_cli",
]  # each may use earlier ones


def test_the_versions_agree():
    assert ledchain.__version__ == importlib.metadata.version("ledchain")


def test_every_device_module_compiles():
    compiled = compiled_source(for_every_runtime=True)
    assert len(compiled) == len(library_files())
    modules = [data for path, data in compiled.items() if not path.endswith((".ledfont", ".html"))]
    assert all(content.startswith(b"M\x06") for content in modules)


def test_no_device_code_has_adjacent_f_strings():
    """CircuitPython 9 cannot parse them. Join them with +."""
    for root in [*IMPORT_ROOTS, ROOT / "examples"]:
        for path in root.rglob("*.py"):
            assert not re.search(r'\bf"[^\n]*"\s*\n\s*f"', path.read_text()), path


def test_every_device_module_imports_on_micropython():
    """But for those that need ARM or 32 bits, which tests/kernels imports on firmware."""
    names = [
        path.removeprefix("lib/").removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        for path, source in source_for("micropython").items()
        if path.endswith(".py") and "/thumb/" not in path
        if "/_drawing/viper/" not in path and b"\nrequire_words()" not in source
    ]
    printed = run_micropython(f"{NO_PINS}for name in {names}:\n __import__(name)\n print(name)")
    assert printed.split() == names


@pytest.mark.parametrize("root", [*IMPORT_ROOTS, ROOT / "host_mocks"], ids=lambda root: root.name)
def test_imports_point_one_way(root):
    for path in root.rglob("*.py"):
        package = path.relative_to(root).parts[0]
        allowed = {package}
        if package in PACKAGES:
            allowed |= set(PACKAGES[: PACKAGES.index(package)])
        if package == "ledchain_mocks":
            allowed.add("ledchain_boards")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = [getattr(node, "module", None) or alias.name for alias in node.names]
                ours = {name.split(".")[0] for name in modules if name.startswith("ledchain")}
                assert ours <= allowed, path


def test_an_unknown_name_is_an_ordinary_error():
    with pytest.raises(ImportError):
        from ledchain import Stripe  # noqa: F401


def test_a_desktop_without_pins_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "digitalio", None)
    with pytest.raises(RuntimeError, match="ledchain run"):
        ledchain.Strip(2, 8)

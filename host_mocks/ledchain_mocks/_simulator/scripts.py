"""Reads and compiles a program's files as a board does."""

import __future__

import ast
import codecs
import io
import re
import sys
import tokenize
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from ledchain_mocks._simulator.modules import ONLY_THE_COMPUTERS, U_MODULES, is_adafruits

_CURE = "save it as UTF-8, which is what a board reads"
_BLINKAS = ("bitbangio", "onewireio", "pulseio", "usb_hid")  # they would look for real pins
_OVERDUE = "__import__('ledchain_mocks._simulator.session', fromlist=['Overdue']).Overdue"
_UNDECODED = re.compile("[\udc80-\udcff]")


class EncodingError(SyntaxError):
    """A script is not in UTF-8."""


def read_source(path: Path) -> str:
    """A script as a board reads it. Raises `SyntaxError` if more than comments is not UTF-8."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        raise EncodingError(f"{path} is in UTF-32: {_CURE}")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or _is_wide(data):
        raise EncodingError(f'{path} is in UTF-16, which Windows calls "Unicode": {_CURE}')
    encoding = "utf-8-sig"
    with suppress(SyntaxError):
        encoding = tokenize.detect_encoding(io.BytesIO(data).readline)[0]
    source = re.sub(r"\r\n?", "\n", data.decode(encoding, "surrogateescape"))
    if _UNDECODED.search(source):
        for line, text in _outside_comments(source):
            if bad := _UNDECODED.search(text):
                line += text.count("\n", 0, bad.start())
                raise EncodingError(
                    f"{path} is in a code page such as Windows-1252, going by the byte"
                    f" 0x{ord(bad[0]) & 0xFF:02X} on line {line}: {_CURE}"
                )
    return _UNDECODED.sub("?", source)


def _is_wide(data: bytes) -> bool:
    return data[:200].count(0) * 4 > len(data[:200])


def _outside_comments(source: str) -> Iterator[tuple[int, str]]:
    """Each piece of text, with its line."""
    plain, lines = _UNDECODED.sub("_", source), source.split("\n")
    with suppress(SyntaxError, tokenize.TokenError):
        for token in tokenize.generate_tokens(io.StringIO(plain).readline):
            if token.type == tokenize.COMMENT:
                row, column = token.start
                lines[row - 1] = lines[row - 1][:column]
    return enumerate(lines, 1)


def compile_for_board(source: str | bytes, path: Path) -> CodeType:
    """A board never evaluates annotations, and its compiler knows `const` with no import."""
    tree = ast.fix_missing_locations(_ForBoard().visit(ast.parse(source, str(path))))
    flags = __future__.annotations.compiler_flag
    return compile(tree, str(path), "exec", flags, dont_inherit=True)


class _ForBoard(ast.NodeTransformer):
    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        match node:
            case ast.Assign([ast.Name()], ast.Call(ast.Name("const"), [value], [])):
                node.value = value
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        """A board's "long" has 32 bits, and the computer's may have 64."""
        match node:
            case ast.Call(
                ast.Name("array") | ast.Attribute(attr="array" | "cast"),
                [ast.Constant("l" | "L") as code, *_],
            ):
                code.value = "I" if code.value == "L" else "i"
        return self.generic_visit(node)

    def visit_Try(self, node: ast.Try) -> ast.AST:
        """A bare `except:` in an endless loop would keep a run from ever ending."""
        if any(handler.type is None for handler in node.handlers):
            overdue = ast.parse(_OVERDUE, mode="eval").body
            node.handlers.insert(0, ast.ExceptHandler(overdue, None, [ast.Raise()]))
        return self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        kept = (each for each in node.decorator_list if ast.unparse(each) != "micropython.native")
        node.decorator_list = list(kept)
        return self.generic_visit(node)


class _BoardSource(SourceFileLoader):
    """It also leaves no `__pycache__`, as the folder may be a board's drive."""

    def get_code(self, fullname: str) -> CodeType:
        return compile_for_board(read_source(Path(self.path)), Path(self.path))


class _Ready(Loader):
    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = self._module


def _is_users(name: str) -> bool:
    """Whether the search path has such a module that no installer put there."""
    spec = PathFinder.find_spec(name)
    return bool(spec and spec.origin and "-packages" not in spec.origin)


class BoardImports(MetaPathFinder):
    """`frozen` modules yield to a file in `folder`, which is that of the running script."""

    def __init__(self, runtime: str, frozen: Mapping[str, ModuleType]) -> None:
        self.folder: Path | None = None
        self._runtime = runtime
        self._frozen = frozen

    def find_spec(
        self, fullname: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if fullname.startswith("ledchain"):
            return None
        beside, in_lib = (self._find_own(fullname, path, where) for where in ("", "lib"))
        if fullname in self._frozen and not (beside or (not in_lib and _is_users(fullname))):
            return ModuleSpec(fullname, _Ready(self._frozen[fullname]))
        spec = beside or (None if fullname in sys.stdlib_module_names else in_lib)
        if not spec and self._runtime == "micropython" and fullname in U_MODULES:
            return ModuleSpec(fullname, _Ready(import_module(fullname[1:])))
        if (
            not spec
            and self._runtime != "blinka"
            and fullname in _BLINKAS
            and not _is_users(fullname)
        ):
            raise ModuleNotFoundError(f"No module named {fullname!r}", name=fullname)
        if not spec and self.folder and fullname in ONLY_THE_COMPUTERS:  # it may be a plain folder
            return PathFinder.find_spec(fullname, [str(self.folder)])
        if not spec and is_adafruits(fullname):
            spec = PathFinder.find_spec(fullname, path)
        if spec and spec.origin and type(spec.loader) is SourceFileLoader:
            spec.loader = _BoardSource(fullname, spec.origin)
            return spec
        return None

    def _find_own(self, name: str, path: Sequence[str] | None, where: str) -> ModuleSpec | None:
        if self.folder is None:
            return None
        root = self.folder / where
        places = [str(root)]
        if path is not None:
            package = root.joinpath(*name.split(".")[:-1])
            places = [each for each in path if Path(each) == package]
        spec = PathFinder.find_spec(name, places)
        return spec if spec and spec.loader else None

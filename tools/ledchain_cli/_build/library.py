"""The built library of one runtime: its modules as text, and its files as a board holds them."""

import ast
import functools
import subprocess
import tempfile
import zlib
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path

from ledchain._base.late import MODULES
from ledchain_cli._build import on_board, shelf
from ledchain_cli._build.bundles import BUNDLES, Bundle
from ledchain_cli._build.linker import Linker
from ledchain_cli._build.program import BuildError, Program
from ledchain_cli._build.shorten import ErrorTexts
from ledchain_cli._build.writer import Writer, Written

RUNTIMES = ("micropython", "circuitpython")
FOLDER = "ledchain/_built"
SWITCH = "ledchain/__init__.py"
MPY_CROSS = "1.29.0"
_ON_BOARD = "ledchain._on_board"
_ERRORS = f"{FOLDER}/errors.txt"

# These two hide whatever an older install has left beside them. mpremote writes 256 bytes at once,
# so one that is no longer is never half written.
_SWITCH = """\
__path__ += "/_built"
try:
    from ._base import __all__, __getattr__, __version__, _late, deinit_all
except (ImportError, ValueError):
    raise ImportError("ledchain is damaged, or for other firmware: install it again")
"""
_BOARDS_SWITCH = """\
from . import _built
from ._built import NAMES, Wiring, __all__, __getattr__, named
_built.globals = lambda own=globals(): own
"""


def sources(suffix: str) -> dict[str, bytes]:
    """The device packages' files of one kind, by paths such as ledchain/text.py."""
    files = {}
    for package in ("ledchain", "ledchain_pio", "ledchain_boards"):
        spec = find_spec(package)
        assert spec and spec.origin
        root = Path(spec.origin).parent
        for path in root.rglob("*" + suffix):
            files[f"{package}/{path.relative_to(root).as_posix()}"] = path.read_bytes()
    return dict(sorted(files.items()))


class Library:
    """`modules` has each linked module by its name. Making it needs no compiler."""

    def __init__(self, runtime: str) -> None:
        self.runtime = runtime
        texts = {path: source.decode().replace("\r\n", "\n") for path, source in sources(".py").items()}
        texts["ledchain/_on_board.py"] = Path(on_board.__file__).read_text("utf-8")
        texts |= shelf.SOURCES
        self._texts = dict(texts)
        boards = {path: texts.pop(path) for path in self._texts if "_boards/" in path}
        modules, self.shelf = shelf.split(self._link_library(texts))
        self.modules = modules | self._link_boards(boards)

    @functools.cached_property
    def files(self) -> dict[str, bytes]:
        """By their paths in a board's lib/, in the order in which to write them."""
        files = {_ERRORS: self._errors, f"{FOLDER}/{shelf.FILE}": self.shelf}
        for path, data in (sources(".ledfont") | sources(".html")).items():
            files[f"{FOLDER}/{Path(path).name}"] = data
        for name, written in self.modules.items():
            files[self.path(name)] = self._compile(name, written.text)
        files["ledchain_boards/__init__.py"] = _BOARDS_SWITCH.encode()
        return files | {SWITCH: _SWITCH.encode()}

    def path(self, module: str) -> str:
        is_package = any(other.startswith(module + ".") for other in self.modules)
        path = module.replace(".", "/").replace("ledchain/", FOLDER + "/")
        return path + ("/__init__.mpy" if is_package else ".mpy")

    def source_of(self, module: str, line: int) -> tuple[str, int, str] | None:
        """The source's file, line number and line, for a line of a built module."""
        origin = self.modules[module].origins.get(line) if module in self.modules else None
        return origin and (*origin, self._texts[origin[0]].splitlines()[origin[1] - 1].strip())

    def _link_library(self, texts: dict[str, str]) -> dict[str, Written]:
        replaced = {old: f"{_ON_BOARD}:{new}" for new, old in on_board.REPLACES.items()}
        errors = ErrorTexts(f"{_ON_BOARD}:text")
        program = Program(texts, self.runtime, replaced, errors)
        self._errors = errors.file
        compiler = f"{_ON_BOARD}:compiled" if self.runtime == "circuitpython" else None
        for statement in program.statements:
            if compiler and any(isinstance(n, ast.AsyncFunctionDef) for n in ast.walk(statement.node)):
                statement.uses.append(compiler)
        self.linker = linker = shelf.link(program, BUNDLES)
        if unheld := MODULES.keys() - linker.table.keys():
            raise BuildError(f"no bundle holds {', '.join(sorted(unheld))}: add it to bundles.py")
        mark = f"{zlib.crc32(repr((sorted(texts.items()), BUNDLES)).encode()):08x}"
        for name, value in ("TABLE", _as_text(linker.table)), ("MARK", mark):
            (statement,) = program.definitions[f"{_ON_BOARD}:{name}"]
            statement.node.value = ast.Constant(value)  # pyright: ignore
        writer = Writer(program, "ledchain", linker.units, compiler)
        check = f"from ledchain._base import _check; _check({mark!r}); del _check"
        return {
            f"ledchain.{unit.bundle.name}": writer.write(unit, check if unit.above else "")
            for unit in linker.units
        }

    def _link_boards(self, texts: dict[str, str]) -> dict[str, Written]:
        program = Program(texts, self.runtime, {}, ast.NodeTransformer())
        units = Linker(program, "ledchain_boards", [Bundle("_built", "ledchain_boards", "")]).units
        writer = Writer(program, "ledchain_boards", units, None)
        return {"ledchain_boards._built": writer.write(units[0])}

    def _compile(self, name: str, text: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "module.py")
            source.write_bytes(text.encode())
            command = [_compiler(), "-march=armv6m", "-s", name, source]  # which suits an RP2350 too
            result = subprocess.run(command, capture_output=True, text=True)
            if result.returncode:
                raise BuildError(f"{name} does not compile: {result.stderr}")
            code = source.with_suffix(".mpy").read_bytes()
        # CircuitPython has the same bytecode, but wants its own first letter.
        return b"C" + code[1:] if self.runtime == "circuitpython" else code


library = functools.cache(Library)


def _compiler() -> str:
    """One release, so that everyone's build has the same bytes."""
    if not (find_spec("mpy_cross") and metadata.version("mpy-cross").startswith(MPY_CROSS)):
        raise BuildError(f'the build needs a compiler: pip install "mpy-cross=={MPY_CROSS}.*"')
    return import_module("mpy_cross").mpy_cross


def _as_text(table: dict[str, list[str]]) -> str:
    names: dict[str, list[str]] = {}
    for name, bundles in table.items():
        names.setdefault(",".join(bundles), []).append(name)
    return "".join(f" {' '.join(each)} :{bundles}\n" for bundles, each in names.items())

"""Finds the modules, images, fonts, shows and maps that a script takes from its own folder."""

import ast
import glob
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ledchain_cli._deploy.imports import imported, lineage, running
from ledchain_cli.errors import CommandError

_MEDIA = (".ledimg", ".ledfont", ".ledshow", ".ledmap", ".bmp")
_PLACEHOLDER = re.compile(r"%[-0-9.]*[dsx]|\{[^{}]*\}")
_LIBRARY = re.compile(r"(lib/)?ledchain(_pio|_boards)?(/|$)")
_WIFI = "wifi.txt"
_RUN_AT_BOOT = ("boot.py", "main.py", "code.py", "main.txt", "code.txt")
# Modules that firmware commonly has, beyond those that CPython has too.
_FIRMWARE = """
    _thread alarm analogio bitbangio bitmaptools bluetooth board btree busio countio cryptolib
    deflate dht digitalio displayio ds18x20 esp esp32 espnow framebuf keypad machine microcontroller
    micropython mip neopixel neopixel_write network ntptime onewire pulseio pwmio pyb rainbowio
    requests rotaryio rp2 rp2pio rtc socketpool storage supervisor touchio uctypes ulab usb_cdc
    usb_hid usb_midi vfs watchdog webrepl wifi
"""
_BUILT_IN = {*sys.stdlib_module_names, *_FIRMWARE.split()}


class OwnFiles:
    """What `script` imports or names in a string, and so on through its modules.

    Paths are relative to the script's folder, which stands for the root of the board.
    """

    def __init__(self, script: Path) -> None:
        self.script = _read_source(script)
        self.files: dict[str, bytes] = {}
        self.written: set[str] = set()  # files that the program opens for writing
        self.missing_modules: set[str] = set()
        self.missing_files: set[str] = set()
        self._script = script
        self._folder = script.parent
        self._search(script.name, self.script)
        # A name may be only the end of a path that the program puts together.
        self.missing_files -= {PurePosixPath(path).name for path in self.files} | self.written

    @property
    def sources(self) -> dict[str, bytes]:
        modules = {path: data for path, data in self.files.items() if path.endswith(".py")}
        return modules | {self._script.name: self.script}

    def _search(self, path: str, source: bytes) -> None:
        in_f_string: list[ast.expr] = []
        for node in running(ast.parse(source)):
            match node:
                case ast.Import() | ast.ImportFrom():
                    for name in imported(node, path):
                        self._add_module(name)
                case ast.Call(ast.Name("__import__"), [ast.Constant(str(name)), *_]):
                    self._add_module(name)
                case ast.Call(ast.Name("open"), [ast.Constant(str(name)), ast.Constant(mode), *_]):
                    if set(str(mode)) & set("wax+"):
                        self.written.add(_relative(name))
                case ast.Call(ast.Name("Server" | "WiFi") | ast.Attribute(attr="Server" | "WiFi")):
                    if b"lamp" in source and _joins_as_usual(node):
                        self._add_wifi()
                case ast.JoinedStr(parts):
                    in_f_string += parts
                    texts = (p.value if isinstance(p, ast.Constant) else "{}" for p in parts)
                    self._add_named("".join(map(str, texts)))
                case ast.Constant(str(text)) if node not in in_f_string:
                    self._add_named(text)

    def _add_wifi(self) -> None:
        """From the current folder too, as a bundled example's own is not the user's."""
        for folder in (self._folder, Path()):
            if (folder / _WIFI).is_file():
                self.files[_WIFI] = _read(folder / _WIFI)
                return
        self.missing_files.add(_WIFI)

    def _add_module(self, name: str) -> None:
        top = name.partition(".")[0]
        if not top or _LIBRARY.match(top):
            return
        root = next((root for root in ("", "lib/") if self._module_path(root + top)), None)
        if root is None:
            if top not in _BUILT_IN and top.removeprefix("u") not in _BUILT_IN:
                self.missing_modules.add(top)
            return
        for module in lineage(name):
            path = self._module_path(root + module.replace(".", "/"))
            if path in _RUN_AT_BOOT:
                # Brought along, it would run at boot as well as the script, or in its place.
                self.missing_modules.add(module)
            elif path and not path.endswith("/"):
                self._add(path)

    def _module_path(self, stem: str) -> str | None:
        """The file that holds a module, or "stem/" for a package that has no `__init__`."""
        for ending in ("/__init__.py", "/__init__.mpy", ".py", ".mpy"):
            if (self._folder / (stem + ending)).is_file():
                return stem + ending
        return f"{stem}/" if any((self._folder / stem).glob("*.*py")) else None

    def _add_named(self, text: str) -> None:
        name = _relative(text)
        if name and len(name) < 200 and name.isprintable():
            found = list(self._matches(name))
            for path in found:
                self._add(path)
            if not found and name.lower().endswith(_MEDIA) and name not in _MEDIA:
                self.missing_files.add(name)

    def _matches(self, name: str) -> Iterator[str]:
        """The file of that name. For a folder or a name with a gap, the media files in it."""
        if any(part.startswith(".") for part in name.split("/")) and name not in _MEDIA:
            return
        pieces = _PLACEHOLDER.split("{}" + name if name in _MEDIA else name)
        if not re.search(r"\w", "".join(pieces)):
            return
        pattern = re.sub(r"\*+", "*", "*".join(map(glob.escape, pieces)))
        for found in sorted(glob.glob(pattern, root_dir=self._folder)):
            entry = self._folder / found
            for file in sorted(entry.rglob("[!.]*")) if entry.is_dir() else [entry]:
                path = file.relative_to(self._folder).as_posix()
                is_wanted = path == name or file.suffix.lower() in _MEDIA
                is_taken = path in (*_RUN_AT_BOOT, self._script.name) or _LIBRARY.match(path)
                if is_wanted and not is_taken and file.is_file():
                    yield path

    def _add(self, path: str) -> None:
        if path in self.files:
            return
        if path.endswith(".py"):
            self.files[path] = _read_source(self._folder / path)
            self._search(path, self.files[path])
        else:
            self.files[path] = _read(self._folder / path)


def _joins_as_usual(call: ast.Call) -> bool:
    """Whether this `lamp.Server()` or `lamp.WiFi()` reads wifi.txt, by name or by default."""
    paths = [each.value for each in call.keywords if each.arg in ("wifi", "path")]
    paths += call.args[:1] if ast.unparse(call.func).endswith("WiFi") else []
    return all(getattr(path, "value", None) == _WIFI for path in paths)


def _relative(name: str) -> str:
    """Without what may stand for the script's folder: "/", "./" or a gap and a slash."""
    return re.sub(r"^(\.?/|(\{[^{}]*\}|%s)/)+", "", name).rstrip("/")


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror}") from None


def _read_source(path: Path) -> bytes:
    # MicroPython takes the byte order mark that some editors write for part of a name.
    source = _read(path).removeprefix(b"\xef\xbb\xbf")
    try:
        ast.parse(source)
    except (SyntaxError, ValueError) as error:
        _check_encoding(path)
        raise CommandError(f"{path} is not valid Python: {error}") from None
    return source


def _check_encoding(path: Path) -> None:
    from ledchain_mocks.simulator import read_source

    try:
        read_source(path)
    except SyntaxError as error:
        raise CommandError(str(error)) from None

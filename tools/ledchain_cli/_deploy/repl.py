"""A MicroPython board at the other end of a serial port, reached through mpremote."""

import ast
import base64
import io
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from ledchain_cli._deploy.install import PARTIAL, Stored
from ledchain_cli.errors import CommandError

_TIMEOUT_S = 20
_CHUNK = 3072
_PATHS_A_CALL = 12
_SOFT_RESET = b"\x04"
_USE_THE_DRIVE = "A CircuitPython board is deployed to with --path, through its CIRCUITPY drive."

# mpremote's own file calls take a round trip for every 256 bytes, and cannot rename.
_HELPERS = f"""
import binascii, hashlib, os, sys
os.chdir(([p[:-3] for p in sys.path if p.endswith("/lib")] or ["/"])[0])
def chunks(path):
 with open(path, "rb") as file:
  while chunk := file.read(512):
   yield chunk
def size(path):
 try:
  return os.stat(path)[6]
 except OSError:
  return None
def survey(path):
 if size(path) is not None:
  digest = hashlib.sha256()
  for chunk in chunks(path):
   digest.update(chunk)
  return size(path), binascii.hexlify(digest.digest()).decode()
def walk(folder):
 if size(folder) is not None:
  for entry in os.ilistdir(folder):
   path = folder + "/" + entry[0]
   if entry[1] == 0x4000:
    walk(path)
   else:
    print(entry[3] if len(entry) > 3 else size(path), path)
def folders(path):
 return 1 + sum(folders(path + "/" + each[0]) for each in os.ilistdir(path) if each[1] == 0x4000)
def is_littlefs():
 try:
  return any(type(fs).__name__ == "VfsLfs2" for fs, at in os.mount() if at == os.getcwd())
 except (AttributeError, TypeError):
  return False
def remove(path):
 os.remove(path)
 while (path := path[:max(0, path.rfind("/"))]) and not os.listdir(path):
  os.rmdir(path)
def make_folders(path):
 for end in range(len(path)):
  if path[end] == "/" and size(path[:end]) is None:
   os.mkdir(path[:end])
def begin():
 global partial
 make_folders({PARTIAL!r})
 partial = open({PARTIAL!r}, "wb")
def add(text):
 partial.write(binascii.a2b_base64(text))
def finish(path):
 partial.close()
 make_folders(path)
 os.rename({PARTIAL!r}, path)
"""


class Repl:
    """The `Storage` of a MicroPython board."""

    def __init__(self, transport: SerialTransport) -> None:
        self.name: str = transport.device_name
        self._transport = transport
        self.run(_HELPERS)

    def run(self, code: str) -> str:
        """What `code` prints on the board. Whatever goes wrong is an OSError."""
        try:
            printed, traceback = self._transport.exec_raw(code, timeout=_TIMEOUT_S)
        except TransportError:
            raise OSError("it stopped answering") from None
        if traceback:
            reason = traceback.decode(errors="replace").strip().splitlines()[-1]
            if number := re.match(r"OSError: (?:\[Errno )?(\d+)", reason):
                raise OSError(int(number[1]), os.strerror(int(number[1])))
            raise OSError(reason)
        return printed.decode(errors="replace")

    def evaluate(self, expression: str) -> Any:
        printed = self.run(f"print(repr({expression}))")
        try:
            return ast.literal_eval(printed.strip())
        except (SyntaxError, ValueError):
            raise OSError(f"something else is printing on it: {printed[:60]!r}") from None

    def survey(self, paths: Iterable[str]) -> dict[str, Stored]:
        paths = list(paths)
        found = []
        for start in range(0, len(paths), _PATHS_A_CALL):
            batch = paths[start : start + _PATHS_A_CALL]
            found += self.evaluate(f"[survey(path) for path in {batch!r}]")
        return {path: Stored(*facts) for path, facts in zip(paths, found, strict=True) if facts}

    def sizes(self, folder: str) -> dict[str, int]:
        lines = re.findall(r"^(\d+) (.+?)\r?$", self.run(f"walk({folder!r})"), re.M)
        return {path: int(size) for size, path in lines}

    def exists(self, path: str) -> bool:
        return self.evaluate(f"size({path!r})") is not None

    def read(self, path: str) -> bytes | None:
        if not self.exists(path):
            return None
        return bytes.fromhex(
            self.run(f"for chunk in chunks({path!r}): print(binascii.hexlify(chunk).decode())")
        )

    def write(self, path: str, content: bytes) -> None:
        chunks = (content[start : start + _CHUNK] for start in range(0, len(content), _CHUNK))
        calls = [f"add({base64.b64encode(chunk)!r})" for chunk in chunks] or ["pass"]
        calls[0] = f"begin();{calls[0]}"
        calls[-1] += f";finish({path!r})"
        for call in calls:
            self.run(call)

    def remove(self, path: str) -> None:
        self.run(f"remove({path!r})")

    def space(self) -> tuple[int, int]:
        _, block, _, _, free_blocks = self.evaluate("os.statvfs(os.getcwd())[:5]")
        # On littlefs, statvfs counts a folder's two blocks twice.
        if self.exists("lib") and self.evaluate("is_littlefs()"):
            free_blocks += 2 * self.evaluate("folders('lib')")
        return free_blocks * block, block


@contextmanager
def connect(port: str) -> Iterator[Repl]:
    """Stop the board's program, and start it afresh afterwards."""
    try:
        transport = SerialTransport(port, timeout=_TIMEOUT_S)
    except (TransportError, ValueError):
        raise CommandError(
            f"cannot open {port}. Check the name and your permission to use it, and close "
            "any editor or terminal that has it open."
        ) from None
    try:
        _enter_repl(transport)
        yield Repl(transport)
    finally:
        with suppress(OSError):
            if transport.in_raw_repl:
                transport.serial.write(b"\x03")  # abandons a half-sent command
                transport.exit_raw_repl()
                transport.serial.write(_SOFT_RESET)
                transport.read_until(1, b"soft reboot", timeout_overall=2)
        with suppress(OSError):
            transport.close()


def _enter_repl(transport: SerialTransport) -> None:
    port = transport.device_name
    try:
        with redirect_stdout(io.StringIO()):  # mpremote prints what it heard instead of a prompt
            transport.enter_raw_repl(timeout_overall=_TIMEOUT_S // 2)
        runtime = transport.eval("__import__('sys').implementation.name")
    except (TransportError, SyntaxError):
        raise CommandError(
            f"MicroPython does not answer on {port}. Reset the board and try again. "
            + _USE_THE_DRIVE
        ) from None
    if runtime != "micropython":
        raise CommandError(f"{port} runs {runtime}, not MicroPython. {_USE_THE_DRIVE}")

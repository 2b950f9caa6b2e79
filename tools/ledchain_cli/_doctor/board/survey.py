"""What the board is, and which ledchain it has."""

import os
import sys
from binascii import crc32

_PACKAGES = ("ledchain", "ledchain_pio", "ledchain_boards")
_FOLDER = 0x4000


def firmware() -> "tuple[str, str, str]":
    """The runtime, its version and the board."""
    runtime = sys.implementation
    version = ".".join([str(part) for part in runtime.version[:3]])
    if len(runtime.version) > 3 and runtime.version[3]:
        version += f"-{runtime.version[3]}"
    return runtime.name, version, getattr(runtime, "_machine", sys.platform)


def imported() -> "tuple[str, str, str]":
    """ledchain's version and file, or else why it cannot be imported."""
    try:
        ledchain = __import__("ledchain")
    except Exception as error:
        return "", "", f"{type(error).__name__}: {error}"
    return getattr(ledchain, "__version__", ""), getattr(ledchain, "__file__", ""), ""


def files() -> "dict[str, int]":
    """The checksum of each file of ledchain's, wherever Python looks. Only a build's are read."""
    found = {}
    for root in sys.path:
        for package in _PACKAGES:
            _walk(f"{root.rstrip('/')}/{package}", found)
    return found


def deployed(file: str) -> "list[str]":
    """What `ledchain deploy` says that it installed, beside ledchain's `file`."""
    try:
        with open(file.rpartition("/")[0] + "/deployed.txt") as record:
            return record.read().split()
    except (OSError, UnicodeError):
        return []


def _walk(path: str, found: "dict[str, int]") -> None:
    try:
        is_folder = os.stat(path)[0] & _FOLDER
    except OSError:
        return
    if is_folder:
        for name in os.listdir(path):
            if name[0] != ".":  # a Mac leaves these on a drive
                _walk(f"{path}/{name}", found)
        return
    checksum = 0
    if "/_built" in path or path.endswith("/__init__.py"):
        with open(path, "rb") as file:
            while chunk := file.read(1024):
                checksum = crc32(chunk, checksum)
    found[path] = checksum

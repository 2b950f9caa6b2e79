"""Device code that only a built library has. `REPLACES` names the source that it stands in for."""

import sys

from ledchain._base.heap import Packing
from ledchain._base.late import first_of

REPLACES = {"load": "ledchain._base.late:load", "font_path": "ledchain._media.fonts:_source_of"}
_FEW_MODULES = 9  # which leave much of the heap in one piece. Packing it takes 40 ms a load.
FOLDER = __file__.rpartition("/")[0] + "/"
# The build writes `late`'s table here. Each line is some names, a colon, and their bundles.
TABLE = ""
MARK = ""  # and here, a checksum of the source


def load(name: str) -> object:
    at = TABLE.find(f" {name} ")
    bundles = name if at < 0 else TABLE[TABLE.find(":", at) + 1 : TABLE.find("\n", at)]
    paths = [each and "ledchain." + each for each in bundles.split(",")]
    if len(sys.modules) <= _FEW_MODULES:
        return first_of(paths) or None
    with Packing():
        return first_of(paths) or None


def _check(mark: str) -> None:
    """Every bundle begins by calling this, as private names change from build to build."""
    if mark != MARK:
        raise ImportError("files of two versions are mixed: install ledchain again")


def font_path(name: str) -> str:
    return f"{FOLDER}{name}.ledfont"


def text(place: int, *values: object) -> str:
    """An error's text, which stays in flash until it is raised."""
    with open(FOLDER + "errors.txt", "rb") as file:
        file.seek(place)
        return file.readline()[:-1].decode().format(*values)


def compiled(source: str, scope: "dict[str, object]") -> object:
    """A coroutine function. CircuitPython's bytecode differs from MicroPython's only in these."""
    names: "dict[str, object]" = {}
    exec(source, scope, names)
    return names.popitem()[1]

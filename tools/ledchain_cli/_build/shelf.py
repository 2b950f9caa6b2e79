"""The shelf: one file of small modules, as text, which a board compiles one by one when chosen.

Precompiled, each would need a file of its own, or else load with all the others.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ledchain_cli._build import shelf_on_board
from ledchain_cli._build.bundles import Bundle
from ledchain_cli._build.linker import Linker
from ledchain_cli._build.program import Program
from ledchain_cli._build.writer import Written

FILE = "shelf.txt"
# Each public name of these modules is shelved by itself. It may import from the bundles given.
MODULES = {
    "_media.palettes": "colours",
    "effects._comet": "effects",
    "effects._fire": "effects colours",
    "effects._plasma": "effects colours",
    "effects._recipes": "patterns",
    "effects._sound_recipes": "patterns",
    "effects._sweeps": "effects colours",
    "effects._twinkle": "effects colours",
    "interop._frame_buffer": "_core",
    "patterns._sound": "patterns",
}
SOURCES = {"ledchain/_base/shelf.py": Path(shelf_on_board.__file__).read_text("utf-8")}
_PREFIX = "_shelf:"


def link(program: Program, bundles: Sequence[Bundle]) -> Linker:
    """Link `bundles`, and one more for each shelved name."""
    shelved = {
        Bundle(f"{_PREFIX}{module}.{name}", f".{module}:{name}", above): name
        for module, above in MODULES.items()
        for name in program.offers[f"ledchain.{module}"]
        if name[0] != "_"
    }
    linker = Linker(program, "ledchain", [*bundles, *shelved])
    for unit in linker.units:
        if unit.bundle in shelved:
            unit.exports[shelved[unit.bundle]] = "ledchain" + unit.bundle.holds
    return linker


def split(modules: Mapping[str, Written]) -> tuple[dict[str, Written], bytes]:
    """The modules that stay files, and the shelf.

    Every module begins with the same check of its version, so the shelf has that once, as its
    first line. Then each module follows a line "module.name size", indented by single spaces.
    """
    files, check, shelf = {}, "", ""
    for name, written in modules.items():
        if _PREFIX in name:
            check, _, text = written.text.partition("\n")
            text = re.sub(r"(?m)^(    )*\n?", lambda indent: " " * (len(indent[0]) // 4), text)
            shelf += f"{name.partition(_PREFIX)[2]} {len(text.encode())}\n{text}"
        else:
            files[name] = written
    return files, f"{check}\n{shelf}".encode()

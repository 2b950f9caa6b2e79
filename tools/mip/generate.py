"""Writes package.json and a package-NAME.json for each part, from the library's imports.

python tools/mip/generate.py
"""

import json
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import ledchain
from ledchain_cli._deploy.library import MICROPYTHON, Library
from ledchain_cli._deploy.released import RELEASED
from ledchain_mocks.firmware import library_files

ROOT = Path(__file__).parents[2]
_EMPTY = "tools/mip/empty.py"
_HOMES = {"ledchain": "drivers", "ledchain_pio": "pio", "ledchain_boards": "boards"}


class Part(NamedTuple):
    """A part has `modules`, what is inside them, and what they import.

    A lazy import of another part's module is not followed, so that part stays optional.
    """

    modules: str
    in_package_json: bool = True


_EVERY_DISPLAY = (
    "ledchain._drawing ledchain.chips ledchain.colours ledchain.effects ledchain_boards"
)
PARTS = {
    "strips": Part(f"ledchain._strips {_EVERY_DISPLAY}"),
    "panels": Part(f"ledchain._registers ledchain.panels ledchain.selftest {_EVERY_DISPLAY}"),
    "extras": Part(
        "ledchain._media ledchain.electrical ledchain.images ledchain.interop ledchain.layouts"
        " ledchain.sevensegment ledchain.text"
    ),
    "compat": Part("ledchain.compat ledchain._strips"),
    "panel-hardware": Part(
        "ledchain._registers.spread ledchain._registers.shifted_rows ledchain._registers.start_up"
        " ledchain._mappings ledchain._registers.facts"
        " ledchain_pio.micropython.gaps ledchain._more_chips",
        in_package_json=False,
    ),
    "strip-hardware": Part(
        "ledchain._strips.clocked ledchain._strips.timed ledchain._more_chips",
        in_package_json=False,
    ),
    "stream": Part("ledchain.stream", in_package_json=False),
    "portable": Part("ledchain._kernels.portable"),
}


def files_of(part: Part, library: Library) -> set[str]:
    """The paths on a board of a part's modules."""
    own = [module for module in library.modules if _holds(part, module)]

    def is_anothers(module: str) -> bool:
        # A portable kernel is named only where nothing else will do.
        is_kernel = module.startswith("ledchain._kernels.")
        return not (is_kernel or module in own) and any(_holds(p, module) for p in PARTS.values())

    return set(library.needed_by(own, is_anothers))


def packages() -> dict[str, str]:
    """The text of each package file, by its name."""
    sources = library_files()
    library = Library(sources, MICROPYTHON)
    parts = {name: files_of(part, library) for name, part in PARTS.items()}
    if homeless := sorted(set(library.files).difference(*parts.values())):
        raise SystemExit(f"no part imports {', '.join(homeless)}: add to PARTS in {__file__}")
    whole = set[str]().union(*(parts[name] for name in PARTS if PARTS[name].in_package_json))
    # With the assembly it would not fit a Pico W. Viper does the same work, more slowly.
    whole = {path for path in whole if "/thumb/" not in path}
    named = {"package.json": whole} | {f"package-{name}.json": parts[name] for name in parts}
    retired = [path for path in RELEASED if path not in sources]
    return {name: _text(paths, retired) for name, paths in named.items()}


def _holds(part: Part, module: str) -> bool:
    """A module belongs to the parts that name it most exactly."""
    return 0 < _exactness(part, module) == max(_exactness(p, module) for p in PARTS.values())


def _exactness(part: Part, module: str) -> int:
    names = (name for name in part.modules.split() if f"{module}.".startswith(f"{name}."))
    return max(map(len, names), default=0)


def _text(paths: set[str], retired: list[str]) -> str:
    # mip cannot delete. Emptying an older layout's files first frees their blocks for this one,
    # and keeps a module that this part does not replace from running on a mix of versions.
    folders = {PurePosixPath(path).parent for path in paths}
    urls = {path: _EMPTY for path in retired if PurePosixPath(path).parent in folders}
    urls |= {path: path.replace("lib", _HOMES[path.split("/")[1]], 1) for path in sorted(paths)}
    lines = ",\n".join(
        f"    {json.dumps([path.removeprefix('lib/'), url])}" for path, url in urls.items()
    )
    return f'{{\n  "version": "{ledchain.__version__}",\n  "urls": [\n{lines}\n  ]\n}}\n'


if __name__ == "__main__":
    for name, text in packages().items():
        (ROOT / name).write_text(text)

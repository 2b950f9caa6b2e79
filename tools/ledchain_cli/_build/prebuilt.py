"""What the build leaves in the repository."""

import json
from collections.abc import Iterable
from pathlib import Path

_README = """\
# Generated files

`make prebuilt` makes these from `drivers/`, `pio/` and `boards/`. Do not edit them.
[Installing](../docs/deploy.md) says how they get onto a board.
"""
# An install writes `UNFINISHED` in the place of these first, and the real ones last. It must stay
# within the 256 bytes that mpremote writes at once, which littlefs stores even when it is full.
ENTRANCES = ("ledchain/__init__.py", "ledchain_boards/__init__.py")
UNFINISHED = b"""\
raise ImportError(
    "ledchain's install did not finish: install it again. If flash is full, first run"
    " mpremote rm -r :lib/ledchain :lib/ledchain_pio"
)
"""


def generated() -> dict[str, bytes]:
    """Each file by its path from the repository's root."""
    from ledchain_cli._build.library import RUNTIMES, library

    files = {"prebuilt/README.md": _README.encode()}
    for runtime in RUNTIMES:
        built = library(runtime).files
        files |= {f"prebuilt/{runtime}/{path}": content for path, content in built.items()}
    return files | for_mip(library("micropython").files)


def for_mip(paths: Iterable[str]) -> dict[str, bytes]:
    """package.json, which installs `paths` of prebuilt/micropython, and what else it names."""
    from ledchain import __version__

    urls = [(path, "prebuilt/unfinished.py") for path in ENTRANCES]
    urls += [(path, f"prebuilt/micropython/{path}") for path in paths]
    lines = ",\n".join("    " + json.dumps(url) for url in urls)
    manifest = f'{{\n  "version": "{__version__}",\n  "urls": [\n{lines}\n  ]\n}}\n'
    return {"prebuilt/unfinished.py": UNFINISHED, "package.json": manifest.encode()}


def shipped(runtime: str) -> dict[str, bytes]:
    """The built files that came with this command, by their paths on a board."""
    package = Path(__file__).parents[1]
    root = next(each for each in (package, package.parents[1]) if (each / "prebuilt").is_dir())
    folder = root / "prebuilt" / runtime
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"lib/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}

"""What the build leaves in the repository."""

import json
from pathlib import Path

from ledchain import __version__
from ledchain_cli._build.library import RUNTIMES, SWITCH, library

_README = """\
# Generated files

`make prebuilt` makes these from `drivers/`, `pio/` and `boards/`. Do not edit them.
[Installing](../docs/deploy.md) says how they get onto a board.
"""
# An install writes this in the place of `SWITCH` first, and the real one last.
UNFINISHED = """\
raise ImportError(
    "ledchain's install did not finish: install it again. If flash is full, first run"
    " mpremote rm -r :lib/ledchain :lib/ledchain_pio"
)
"""


def generated() -> dict[str, bytes]:
    """Each file by its path from the repository's root."""
    files = {"prebuilt/README.md": _README.encode(), "prebuilt/unfinished.py": UNFINISHED.encode()}
    urls = [(SWITCH, "prebuilt/unfinished.py")]
    for runtime in RUNTIMES:
        for path, content in library(runtime).files.items():
            files[f"prebuilt/{runtime}/{path}"] = content
            urls += [(path, f"prebuilt/{runtime}/{path}")] * (runtime == "micropython")
    lines = ",\n".join("    " + json.dumps(url) for url in urls)
    manifest = f'{{\n  "version": "{__version__}",\n  "urls": [\n{lines}\n  ]\n}}\n'
    return files | {"package.json": manifest.encode()}


def shipped(runtime: str) -> dict[str, bytes]:
    """The built files that came with this command, by their paths on a board."""
    package = Path(__file__).parents[1]
    root = next(each for each in (package, package.parents[1]) if (each / "prebuilt").is_dir())
    folder = root / "prebuilt" / runtime
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"lib/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}

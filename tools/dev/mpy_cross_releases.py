"""The releases of mpy-cross that the tests compile with. As a script, it installs what is missing.

One environment holds one version of a package, so each goes in a folder of its own.
"""

import subprocess
import sys
from pathlib import Path

FOLDER = Path(sys.prefix) / "mpy-cross"
VERSIONS = ["1.25.0", "1.26.1", "1.27.0", "1.28.0", "1.29.0"]


def path(version: str) -> Path | None:
    """The compiler, or None."""
    return next((FOLDER / version / "mpy_cross").glob("mpy-cross*"), None)


if __name__ == "__main__":
    for version in VERSIONS:
        if not path(version):
            install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
            subprocess.run([*install, FOLDER / version, f"mpy-cross=={version}.*"], check=True)

"""Refreshes prebuilt/ and package.json, in a clone of the repository."""

import shutil
import sys
from pathlib import Path

from ledchain_cli._build.prebuilt import generated
from ledchain_cli._build.program import BuildError

if __name__ == "__main__":
    root = Path(__file__).parents[3]
    try:
        files = generated()
    except BuildError as error:
        sys.exit(str(error))
    shutil.rmtree(root / "prebuilt", ignore_errors=True)
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)

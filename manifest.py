"""Freezes ledchain into a MicroPython firmware. docs/deploy.md says how.

In your board's own manifest, write `include("path/to/ledchain")`. Add `arm=False` for a processor
that is not ARM.
"""

# MicroPython's build supplies `options` and `freeze`, and runs this file in its own folder.
# ruff: noqa: F821

import atexit
import shutil
import tempfile
from pathlib import Path

options.defaults(arm=True)
left_out = {"circuitpython", "ulab"} | (set() if options.arm else {"thumb"})
for root in map(Path, ("drivers", "pio", "boards")):
    paths = [path.relative_to(root) for path in sorted(root.rglob("*.py"))]
    freeze(str(root), [path.as_posix() for path in paths if not left_out & set(path.parts)])

# A firmware holds only modules, so the fonts become one.
made = Path(tempfile.mkdtemp())
atexit.register(shutil.rmtree, made)
fonts = sorted(Path("drivers").rglob("*.ledfont"))
modules = {"_ledchain_fonts.py": "".join(f"{font.stem} = {font.read_bytes()}\n" for font in fonts)}
if not options.arm:
    modules["ledchain/_kernels/thumb/__init__.py"] = "raise ImportError('not ARM')\n"
for name, source in modules.items():
    (made / name).parent.mkdir(parents=True, exist_ok=True)
    (made / name).write_text(source)
freeze(str(made), list(modules))

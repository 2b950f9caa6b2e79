"""Freezes ledchain into a MicroPython firmware. docs/deploy.md says how."""

# MicroPython's build supplies `freeze`, and runs this file in its own folder.
# ruff: noqa: F821

import atexit
import shutil
import sys
import tempfile
from pathlib import Path

command, freezer = " ".join(sys.argv), Path(sys.argv[0]).with_name("mpy-tool.py")
is_arm = "-march=armv6m" in command or "-march=armv7" in command
if "-march=armv6m" in command and "aligned (2)" in freezer.read_text():
    raise SystemExit(
        "Frozen machine code would crash on this processor, as MicroPython aligns it to 2 bytes."
        f' In {freezer}, change "aligned (2)" to "aligned (4)".'
    )

left_out = {"circuitpython", "ulab"} | (set() if is_arm else {"thumb"})
for root in map(Path, ("drivers", "pio", "boards")):
    paths = [path.relative_to(root) for path in sorted(root.rglob("*.py"))]
    freeze(str(root), [path.as_posix() for path in paths if not left_out & set(path.parts)])

# A firmware holds only modules, so the fonts and the lamp's page become one.
made = Path(tempfile.mkdtemp())
atexit.register(shutil.rmtree, made)
data = sorted(path for kind in ("ledfont", "html") for path in Path("drivers").rglob(f"*.{kind}"))
modules = {"_ledchain_fonts.py": "".join(f"{path.stem} = {path.read_bytes()}\n" for path in data)}
if not is_arm:
    modules["ledchain/_kernels/thumb/__init__.py"] = "raise ImportError('not ARM')\n"
for name, source in modules.items():
    (made / name).parent.mkdir(parents=True, exist_ok=True)
    (made / name).write_text(source)
freeze(str(made), list(modules))

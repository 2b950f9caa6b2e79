"""Turns source into .mpy files, where a board's firmware can load them."""

import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

# In the order in which `sys.implementation._mpy` and a .mpy header number them.
_ARCHITECTURES = dict(
    enumerate(
        [
            *("x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp"),
            *("xtensa", "xtensawin", "rv32imc", "rv64imc"),
        ],
        1,
    )
)


def has_thumb(mpy: int) -> bool:
    """Whether firmware whose `_mpy` is `mpy` runs the kernels that are in ARM assembler."""
    return _ARCHITECTURES.get(mpy >> 10 & 15, "").startswith(("armv6m", "armv7"))


def precompile(sources: Mapping[str, bytes], mpy: int) -> dict[str, bytes]:
    """`sources`, with a .mpy in place of each one that firmware whose `_mpy` is `mpy` can load."""
    try:
        import mpy_cross
    except (ImportError, SystemExit):  # it exits if it has no binary for this computer
        print("Copying source: `pip install mpy-cross` to precompile, which saves time and memory.")
        return dict(sources)
    architecture = _ARCHITECTURES.get(mpy >> 10 & 15)
    options = [f"-march={architecture}"] if architecture else []
    modules = {path: content for path, content in sources.items() if path.endswith(".py")}
    files = {path: content for path, content in sources.items() if path not in modules}
    with tempfile.TemporaryDirectory() as folder:
        source, compiled = Path(folder, "module.py"), Path(folder, "module.mpy")
        for path, content in modules.items():
            source.write_bytes(content)
            arguments = [*options, "-s", path.removeprefix("lib/"), "-o", compiled, source]
            failed = mpy_cross.run(*arguments, stderr=subprocess.DEVNULL).wait()
            if failed or not _loadable(compiled.read_bytes(), mpy):
                files[path] = content
            else:
                files[path.removesuffix(".py") + ".mpy"] = compiled.read_bytes()
    if left := len(files.keys() & modules.keys()):
        print(
            f"Copying {left} of {len(modules)} modules as source: mpy-cross can't suit this board."
        )
    return files


def _loadable(compiled: bytes, mpy: int) -> bool:
    """Bytecode needs the firmware's version; machine code needs its sub-version too."""
    version, features = compiled[1:3]
    has_machine_code = features >> 2 != 0
    return version == mpy & 255 and (not has_machine_code or features & 3 == mpy >> 8 & 3)

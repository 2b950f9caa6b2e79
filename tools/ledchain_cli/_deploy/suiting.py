"""Whether a board's firmware can load the built files."""

import re

from ledchain_cli._build import prebuilt

# How `sys.implementation._mpy` numbers the processors that run ARMv6-M code.
_THUMB = range(4, 9)
# These run MicroPython's bytecode, though CircuitPython does not promise that any version will.
_CIRCUITPYTHONS = (9, 10)


def micropython_objection(mpy: int) -> str | None:
    """Why firmware whose `sys.implementation._mpy` is `mpy` needs source, if it does."""
    own, built = mpy & 255, _machine_code_header()[1]
    if own == built:
        return None
    loads = f".mpy version {own}" if own else "no .mpy files"
    return f"this firmware loads {loads}, and the precompiled files are version {built}"


def runs_machine_code(mpy: int) -> bool:
    return mpy >> 10 & 15 in _THUMB and mpy >> 8 & 3 == _machine_code_header()[2] & 3


def circuitpython_objection(boot_out: bytes | None) -> str | None:
    """Why the firmware that wrote `boot_out` as boot_out.txt needs source, if it does."""
    found = re.search(rb"CircuitPython (\d{1,4})\.", boot_out or b"")
    if found and int(found[1]) in _CIRCUITPYTHONS:
        return None
    board = f"this is version {int(found[1])}" if found else "boot_out.txt gives no version"
    known = " and ".join(map(str, _CIRCUITPYTHONS))
    return f"the precompiled files are for CircuitPython {known}, and {board}"


def _machine_code_header() -> bytes:
    """A letter, the version, and then the processor above two bits of sub-version."""
    files = prebuilt.shipped("micropython")
    return max(content[:3] for path, content in files.items() if path.endswith(".mpy"))

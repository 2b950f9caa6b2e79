"""What a board says of itself and its firmware."""

import gc
import os
import platform
import sys
from typing import NamedTuple

from ledchain_mocks._soc import SoC
from ledchain_mocks._stand_in import Patches
from ledchain_mocks._virtual_time import current_clock

UNIQUE_ID = b"ledchain"
_HEAP_FREE, _HEAP_USED = 200_000, 20_000  # about a Pico's at the start; here they never change


class _Uname(NamedTuple):
    sysname: str
    nodename: str
    release: str
    version: str
    machine: str


class _Version(NamedTuple):
    """With CPython's fields, for the host's code that reads them meanwhile."""

    major: int
    minor: int
    micro: int
    releaselevel: str = "final"
    serial: int = 0


def identify(soc: SoC, patches: Patches, system: str) -> None:
    name = f"{soc.spec.title} with {soc.spec.chip.name}"
    release = ".".join(map(str, soc.version))
    identity = _Uname(system, system, release, f"v{release}", name)
    host = platform.uname()  # cached from here on, so it never learns the board's name
    host_uname = getattr(os, "uname", lambda: host)
    patches.attributes(os, uname=lambda: identity if current_clock() else host_uname())
    patches.attributes(gc, mem_free=lambda: _HEAP_FREE, mem_alloc=lambda: _HEAP_USED)
    major, minor, micro = soc.version
    patches.attributes(sys.implementation, _machine=name, version=_Version(major, minor, micro))

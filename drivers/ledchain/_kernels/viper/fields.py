"""Waves and heat, on fields of a byte a pixel, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._kernels.viper.types import ptr8, ptr32, uint
    from ledchain._types import Buffer


@micropython.viper
def sample(cycle, table: ptr8, phase: int):
    write = ptr8(cycle)
    step = 0x10000 // int(len(cycle))
    for at in range(int(len(cycle))):
        write[at] = table[phase >> 8 & 255]
        phase += step


@micropython.viper
def _add_rows(write: ptr8, at: int, cycle: ptr8, period: int, size, width, slant, keep: int):
    start = at
    for _ in range(int(size) // int(width)):
        at = start
        end = uint(write) + int(width)
        while uint(write) != end:
            write[0] = (write[0] & keep) + cycle[at]
            write = ptr8(uint(write) + 1)
            at += 1
            if at == period:
                at = 0
        start = (start + int(slant)) % period


@micropython.native  # as bytecode, each call would take its frame from the heap
def add_wave(
    field: "Buffer", width: int, cycle: "Bytes", start: int, slant: int, keep: int
) -> None:
    _add_rows(field, start % len(cycle), cycle, len(cycle), len(field), width, slant, keep)


@micropython.viper
def diffuse(field, heat: ptr8, taps: ptr32, cooling: ptr8, start: int):
    write = ptr8(field)
    first = taps[0]
    second = taps[1]
    third = taps[2]
    fourth = taps[3]
    for at in range(int(len(field))):
        level = (heat[first] + heat[second] + heat[third] + heat[fourth] >> 2) - cooling[start + at]
        write[at] = level if level > 0 else 0
        heat = ptr8(uint(heat) + 1)

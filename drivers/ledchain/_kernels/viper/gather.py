"""Copying a layout's pixels to the LEDs that show them, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Numbers
    from ledchain._kernels.viper.types import ptr16, ptr32
    from ledchain._types import Buffer


@micropython.viper
def _gather(write: ptr32, read: ptr32, stop: int, route):
    # Only the first three locals get registers, so the arguments go on to serve the inner loops.
    # Every index is a constant: MicroPython 1.26 and 1.27 corrupt one that is in a register.
    # `a ^ b` stands for `a != b`, which is slower as it makes a bool.
    canvas = int(write)
    source = int(read)
    size = stop
    run = ptr16(route)
    end = int(run) + 2 * int(len(route))
    gap = 0xFFFF
    while int(run) != end:
        write = ptr32(canvas + 4 * run[0])
        stop = int(write) + 4 * run[1]
        if run[3]:
            step = ((run[3] ^ 0x8000) - 0x8000) * size
            read = ptr32(source + run[2] * size)
            while int(write) ^ stop:
                write[0] = read[0]
                write = ptr32(int(write) + 4)
                read = ptr32(int(read) + step)
            run = ptr16(int(run) + 8)
        else:
            last = stop
            read = ptr32(int(run) + 8)
            while int(write) ^ last:
                stop = ptr16(read)[0]  # the pixel
                if stop ^ gap:
                    write[0] = ptr32(source + stop * size)[0]
                write = ptr32(int(write) + 4)
                read = ptr32(int(read) + 2)
            run = ptr16(read)


class Gather:
    def __init__(self, canvas: "Buffer", source: "Buffer", route: "Numbers") -> None:
        self._canvas = canvas
        self._source = source
        self._size = 4 if len(source) > 4 else 0
        self._route = route

    def run(self) -> None:
        _gather(self._canvas, self._source, self._size, self._route)

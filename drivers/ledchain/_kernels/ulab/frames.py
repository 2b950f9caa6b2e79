"""Whole frames, in ulab, and with no garbage: finding room for it takes longer than the work."""

from struct import pack_into, unpack_from

from ulab import numpy as np

from ledchain._kernels.portable.frames import spread_wheel as spread_wheel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer


def copy(canvas: "Buffer", to: int, source: "Buffer", start: int, count: int) -> None:
    pixels = memoryview(source)[4 * start : 4 * (start + count)]
    memoryview(canvas)[4 * to : 4 * (to + count)] = pixels


def rotated(canvas: "Buffer", rows: int, line: "Buffer", start: int, width: int, by: int) -> None:
    """The first row is doubled until it fills the rest. Nothing else can draw meanwhile."""
    copy(canvas, 0, line, start + by, width - by)
    copy(canvas, width - by, line, start, by)
    pixels, done, end = memoryview(canvas), 4 * width, 4 * width * rows
    while done < end:
        size = done if 2 * done < end else end - done
        pixels[done : done + size] = pixels[:size]
        done += size


def unpack(canvas: "Buffer", data: "Bytes", count: int, size: int) -> None:
    # Zeros to add to, as in `levels`. The format is bytes, as making a str takes 0.1 ms.
    pack_into(b"%ds" % (4 * count), canvas, 0, b"")
    pixels = np.frombuffer(canvas, dtype=np.uint8, count=4 * count).reshape((count, 4))
    source = np.frombuffer(data, dtype=np.uint8).reshape((count, size))
    if size == 4:
        white = pixels[:, 3:]
        white += source[:, 3:]
        source = source[:, :3]
    colours = pixels[:, 2::-1]
    colours += source


class PaletteLookup:
    def __init__(self, table: bytearray) -> None:
        self._words = unpack_from("256i", table)

    def run(self, canvas: "Buffer", indices: "Bytes", count: int, offset: int) -> None:
        words, pixels, at = self._words, memoryview(canvas).cast("i"), 0
        offset -= 256  # an index below 0 counts from the end, so it wraps by itself
        for index in memoryview(indices)[:count]:
            pixels[at] = words[index + offset]
            at += 1  # noqa: SIM113 - enumerate would allocate

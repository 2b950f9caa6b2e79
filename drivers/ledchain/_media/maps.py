"""Reads a `.ledmap`, for `layouts.points` and `layouts.remap`."""

import struct

from ledchain._media import container
from ledchain._media.container import Container

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ledchain._media._types import Source

HEADER = "<HHHH"  # LEDs, the grid's width and height, which way is up
UPS = ("-y", "y", "z")
GAP = 0xFFFF
_POSITIONS = container.HEADER_SIZE + 8


class _Map(Container):
    """Its items are read as they are wanted, since a list of them would fill a board's heap."""

    def __init__(self, source: "Source") -> None:
        super().__init__(source, container.MAP)

    def _read_contents(self) -> None:
        self.leds, self.width, self.height, up = self._unpack(HEADER, container.HEADER_SIZE)
        if not self.leds or up >= len(UPS):
            raise self._damaged("its header makes no sense")
        self.up = UPS[up]
        self._expect(_POSITIONS, 6 * self.leds + 2 * self.width * self.height)

    def _records(self, layout: str, offset: int, count: int) -> "Iterator[tuple[int, ...]]":
        size = struct.calcsize(layout)
        chunk = bytearray(64 * size)
        for n in range(count):
            if not n % 64:
                self._load(offset + n * size, chunk, min(64, count - n) * size)
            yield struct.unpack_from(layout, chunk, n % 64 * size)


class Positions(_Map):
    """Each LED's x, y and z."""

    def __len__(self) -> int:
        return self.leds

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        return self._records("<HHH", _POSITIONS, self.leds)


class Grid(_Map):
    """Each cell's LED, or None."""

    def __len__(self) -> int:
        if not self.width:
            raise ValueError(f"{self._name} has positions, but no grid: use layouts.points()")
        return self.width * self.height

    def __iter__(self) -> "Iterator[int | None]":
        for (led,) in self._records("<H", _POSITIONS + 6 * self.leds, len(self)):
            yield None if led == GAP else led

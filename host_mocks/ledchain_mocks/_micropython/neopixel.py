"""`neopixel`, which the firmware has frozen in."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._stand_in import OnBoard, as_int

_TIMINGS = ((800, 1700, 1600, 900), (400, 850, 800, 450))
_PYTHON_NS = 60_000  # about what a call takes on a board, where it gives the strip its reset


class NeoPixel(OnBoard):
    ORDER = (1, 0, 2, 3)

    _bitstream: ClassVar[Callable[..., None]]

    def __init__(self, pin: Pin, n: int, bpp: int = 3, timing: int | Sequence[int] = 1) -> None:
        self.pin, self.n, self.bpp = pin, n, bpp
        self.buf = bytearray(n * bpp)
        self.timing = _TIMINGS[bool(timing)] if isinstance(timing, int) else timing
        pin.init(pin.OUT)

    def __len__(self) -> int:
        return self.n

    def __setitem__(self, index: int, colour: Sequence[int]) -> None:
        for channel, place in enumerate(self._places(index)):
            self.buf[place] = as_int(colour[channel]) & 0xFF

    def __getitem__(self, index: int) -> tuple[int, ...]:
        return tuple(self.buf[place] for place in self._places(index))

    def fill(self, colour: Sequence[int]) -> None:
        for channel, place in enumerate(self._places(0)):
            self.buf[place :: self.bpp] = bytes([as_int(colour[channel]) & 0xFF]) * self.n

    def write(self) -> None:
        self._soc.clock.spend(_PYTHON_NS)
        type(self)._bitstream(self.pin, 0, self.timing, self.buf)

    def _places(self, index: int) -> list[int]:
        return [index * self.bpp + offset for offset in self.ORDER[: self.bpp]]

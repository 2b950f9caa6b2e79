"""`machine.I2S`, as far as a microphone uses it. No pin moves."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

import numpy

from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._micropython.timer import schedule
from ledchain_mocks._stand_in import OnBoard, as_buffer, as_int, timed

_BYTES_A_FRAME = 8  # in the firmware's own buffer


class I2S(OnBoard):
    RX, TX = 0, 1
    MONO, STEREO = 0, 1
    _pin: ClassVar[type[Pin]]

    @timed
    def __init__(
        self,
        id: int,
        /,
        *,
        sck: object,
        ws: object,
        sd: object,
        mode: int,
        bits: int,
        format: int,
        rate: int,
        ibuf: int,
    ) -> None:
        clock, select, _ = map(self._pin._find, (sck, ws, sd))
        if self._soc.blocks and select != clock + 1:
            raise ValueError("invalid ws (must be sck+1)")
        if bits not in (16, 32):
            raise ValueError("invalid bits")
        if mode != self.RX:
            raise NotImplementedError("the virtual board's I2S only listens")
        self._bits, self._channels, self._rate = bits, 1 + (format == self.STEREO), as_int(rate)
        self._backlog_ns = ibuf // _BYTES_A_FRAME * 1e9 / rate
        self._next_ns = self._soc.clock.now  # when the next sample to be read was taken
        self._handler: Callable[[I2S], object] | None = None

    def irq(self, handler: "Callable[[I2S], object] | None", /) -> None:
        self._handler = handler

    @timed
    def readinto(self, buffer: object, /) -> int:
        """With a handler it returns at once, and calls that when the buffer is full."""
        view, clock = as_buffer(buffer, writable=True), self._soc.clock
        frames = numpy.frombuffer(view, f"<i{self._bits // 8}").reshape(-1, self._channels)
        start = max(self._next_ns, clock.now - self._backlog_ns)
        self._next_ns = start + len(frames) * 1e9 / self._rate
        sound = self._soc.inputs.heard(start, len(frames), self._rate)
        frames[:] = (sound[:, None] * ((1 << self._bits - 1) - 1)).round()
        if self._handler:
            clock.call_at(self._next_ns, partial(schedule, clock, self._handler, self))
        else:
            clock.spend(max(0.0, self._next_ns - clock.now))
        return view.nbytes

    @timed
    def deinit(self) -> None:
        self._handler = None

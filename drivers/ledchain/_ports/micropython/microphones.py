"""Microphones on MicroPython. The hardware fills one block of samples while the last is read."""

# pyright: reportAttributeAccessIssue=false

import sys
from array import array

import machine

try:
    import rp2
except ImportError:
    rp2 = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Closable, Pin

listeners: "list[Closable]" = []  # held, as DMA must not write to a buffer that was collected
_IS_RP2350 = "RP2350" in sys.implementation._machine
_ADC, _ADC_DREQ = (0x400A0000, 48) if _IS_RP2350 else (0x4004C000, 36)
_FIFO_CONTROL, _FIFO, _DIVIDER = _ADC + 8, _ADC + 12, _ADC + 16
_RUN, _READY, _EMPTY = 8, 256, 256
_FIFO_FOR_DMA = 1 << 24 | 9
_ADC_HZ = 48_000_000
# The firmware's I2S buffer keeps its oldest samples when it is full, so those are thrown away.
_STALE = 128


class Analogue:
    """DMA takes one block at a time, as before MicroPython 1.27 it runs on after a soft reset."""

    bits = 12

    def __init__(self, pin: "Pin", rate: int, count: int) -> None:
        if not rp2:
            raise ValueError("an analogue microphone needs an RP2040 or RP2350: use an I2S one")
        try:
            self._adc = machine.ADC(machine.Pin(pin))
        except ValueError:
            raise ValueError(f"microphone={pin} is no analogue pin: use one such as 26") from None
        self._filling, self._spare = array("h", bytes(2 * count)), array("h", bytes(2 * count))
        self._divider = _ADC_HZ // rate - 1 << 8
        dma = self._dma = rp2.DMA()
        # The chain and the ring are spelt out, as their defaults are corrupt on some RP2350s.
        dma.ctrl = dma.pack_ctrl(
            size=1, inc_read=False, treq_sel=_ADC_DREQ, chain_to=dma.channel, ring_size=0
        )
        dma.read, dma.count = _FIFO, count
        self._start()

    def take(self) -> "array[int] | None":
        if self._dma.active():
            return None
        self._filling, self._spare = self._spare, self._filling
        self._start()
        return self._spare

    def deinit(self) -> None:
        self._dma.ctrl = 0
        self._dma.active(0)
        self._dma.close()
        self._stop()

    def _start(self) -> None:
        registers = machine.mem32
        self._stop()
        self._adc.read_u16()  # which chooses this pin
        registers[_FIFO_CONTROL], registers[_DIVIDER] = _FIFO_FOR_DMA, self._divider
        self._dma.write = self._filling
        self._dma.active(1)
        registers[_ADC] |= _RUN

    def _stop(self) -> None:
        registers = machine.mem32
        registers[_ADC] &= ~_RUN
        while not registers[_ADC] & _READY:
            pass
        while not registers[_FIFO_CONTROL] & _EMPTY:
            registers[_FIFO]
        registers[_FIFO_CONTROL] = 0


class I2S:
    bits = 16

    def __init__(self, sd: "Pin", sck: "Pin", ws: "Pin", rate: int, count: int) -> None:
        if not hasattr(machine, "I2S"):
            raise ValueError("this firmware has no I2S: use a board that has, such as a Pico")
        bus, as_pin = machine.I2S, machine.Pin
        blocks = [array("h", bytes(2 * (_STALE + count))) for _ in range(2)]
        self._filling, self._spare = [(block, memoryview(block)[_STALE:]) for block in blocks]
        self._is_full = False
        form = {"mode": bus.RX, "bits": 16, "format": bus.MONO, "rate": rate, "ibuf": 8 * _STALE}
        self._bus = bus(0, sck=as_pin(sck), ws=as_pin(ws), sd=as_pin(sd), **form)
        self._bus.irq(self._filled)
        self._bus.readinto(self._filling[0])

    def take(self) -> "memoryview | None":
        if not self._is_full:
            return None
        self._filling, self._spare, self._is_full = self._spare, self._filling, False
        self._bus.readinto(self._filling[0])
        return self._spare[1]

    def deinit(self) -> None:
        self._bus.deinit()

    def _filled(self, bus: object) -> None:
        self._is_full = True

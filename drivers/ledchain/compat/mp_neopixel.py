"""MicroPython's `neopixel`, on any runtime. docs/compatibility.md lists the differences."""

from ledchain import chips
from ledchain._base import checks, gate
from ledchain._base.late import late
from ledchain.compat._output import NeoPixelStrip, release

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Pin, Spi

    Timing = int | Sequence[int]

_FAST = (400, 850, 800, 450)
_SLOW = (800, 1700, 1600, 900)
# How far a pulse may be from a custom timing. A chip reads the high time, so that is held closer.
_HIGH_SLACK_NS = 75
_LOW_SLACK_NS = 150
_MOST_NS = 6000
_TIMINGS = (
    "use 1, 0 or the ns of (high 0, low 0, high 1, low 1), each a whole number from 125 to 6000"
)
_LISTS = (tuple, list)


class NeoPixel:
    """`n` pixels of `bpp` bytes, kept in `buf` as they go on the wire.

    pin: a pin or GPIO number, or an SPI bus. On a Raspberry Pi, `board.MOSI`.
    timing: 1 for 800 kbps, 0 for 400 kbps, or the ns of (high 0, low 0, high 1, low 1).
    """

    ORDER = (1, 0, 2, 3)  # where red, green, blue and white go in a pixel's bytes

    def __init__(self, pin: "Pin | Spi", n: int, bpp: int = 3, timing: "Timing" = 1) -> None:
        self.pin = pin
        self.n = checks.whole("n", n, 1, checks.MOST_PIXELS)
        self.bpp = checks.whole("bpp", bpp, 3, 4)
        self.timing = timing if isinstance(timing, _LISTS) else _nanoseconds(timing)
        try:
            self.buf = bytearray(self.n * self.bpp)
        except MemoryError:
            raise MemoryError(f"n={n} does not fit in memory: use fewer pixels") from None
        self._strip: "NeoPixelStrip | None" = None
        self._send_job = self._send  # binding it for each frame would allocate
        gate.attempt(self._claim)  # or else the first write does it

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: int) -> "tuple[int, ...]":
        start = index * self.bpp
        return tuple([self.buf[start + place] for place in self.ORDER[: self.bpp]])

    def __setitem__(self, index: int, colour: "Sequence[int]") -> None:
        buf, order, start = self.buf, self.ORDER, index * self.bpp
        buf[start + order[0]] = colour[0]
        buf[start + order[1]] = colour[1]
        buf[start + order[2]] = colour[2]
        if self.bpp == 4:
            buf[start + order[3]] = colour[3]

    def fill(self, colour: "Sequence[int]") -> None:
        """Give every pixel one colour."""
        pixel = bytearray(self.bpp)
        for channel in range(self.bpp):
            pixel[self.ORDER[channel]] = colour[channel]
        self.buf[:] = bytes(pixel) * (len(self.buf) // self.bpp)

    if not TYPE_CHECKING and late.quick_neopixel and late.quick_neopixel.METHODS:
        _read, _write, _fill = __getitem__, __setitem__, fill
        __len__, __getitem__, __setitem__, fill = late.quick_neopixel.METHODS

    def write(self) -> None:
        """Send `buf`, and return once the LEDs show it."""
        strip = gate.attempt(self._send_job)
        if strip is None:
            gate.leave(self._send_job)
        else:
            strip._driver.wait()

    def deinit(self) -> None:
        """Go dark and free the pin, until the next `write()`. The original has no such method."""
        if self._strip is not None:
            self._strip.deinit()

    def _send(self) -> NeoPixelStrip:
        strip = self._strip
        if strip is None or strip._closed or len(self.buf) != self._length or self._retimed():
            strip = self._claim()
        strip.send(self.buf)
        return strip

    def _retimed(self) -> bool:
        timing, last = self.timing, self._timing
        return not (timing is last or (isinstance(timing, _LISTS) and timing == last))

    def _claim(self) -> NeoPixelStrip:
        """Take the pin, from any other NeoPixel. That one takes it back when it next writes."""
        count, spare = divmod(len(self.buf), self.bpp)
        if spare:
            raise ValueError(f"buf has {len(self.buf)} bytes: use a multiple of bpp={self.bpp}")
        count = checks.whole("n", count, 1, checks.MOST_PIXELS)
        pin, timing = self.pin, _nanoseconds(self.timing)
        on_spi = hasattr(pin, "write") or not late.pio
        chip = None if timing == _FAST else _chip_for(timing, on_spi)
        release(pin)
        try:
            self._strip = NeoPixelStrip(pin, count, "GRBW"[: self.bpp], chip)
        except ValueError as error:
            raise _blame_timing(error, self.timing) from None
        # A list may be changed in place.
        self._timing = self.timing[:] if isinstance(self.timing, list) else self.timing
        self._length = len(self.buf)
        return self._strip


def _nanoseconds(timing: "Timing") -> "tuple[int, ...]":
    # A bool is no int on MicroPython, and NumPy's numbers are none anywhere.
    if isinstance(timing, (int, bool)) or getattr(timing, "shape", None) == ():
        return _FAST if timing else _SLOW
    try:
        if len(timing) == 4:
            return tuple([checks.whole("timing", ns, 1, _MOST_NS) for ns in timing])
        error = ValueError
    except (TypeError, ValueError) as refusal:
        error = type(refusal) if isinstance(timing, _LISTS) else ValueError
    raise error(f"timing={timing!r}: {_TIMINGS}")


def _chip_for(timing: "tuple[int, ...]", on_spi: bool) -> chips.OneWire:
    high_0, low_0, high_1, low_1 = timing
    # SPI gives every bit one length, so there the shorter bit may stay low for longer.
    longer_by = high_1 + low_1 - high_0 - low_0 if on_spi else 0
    return chips.OneWire(
        f"timing {timing}",
        t0h=(high_0 - _HIGH_SLACK_NS, high_0 + _HIGH_SLACK_NS),
        t0l=(low_0 - _LOW_SLACK_NS, low_0 + max(0, longer_by) + _LOW_SLACK_NS),
        t1h=(high_1 - _HIGH_SLACK_NS, high_1 + _HIGH_SLACK_NS),
        t1l=(low_1 - _LOW_SLACK_NS, low_1 + max(0, -longer_by) + _LOW_SLACK_NS),
    )


def _blame_timing(error: ValueError, timing: "Timing") -> ValueError:
    """An error about the chip that `_chip_for` made up is one about `timing`."""
    text = str(error)
    if text.startswith("chip="):
        return ValueError(f"timing={timing!r}: {_TIMINGS}")
    if "timing (" in text and "widen" in text:  # no user can widen that chip's windows
        cure = ": use timing=1 or 0, or highs that are further apart"
        return ValueError(text[: text.rindex(": ")] + cure)
    return error

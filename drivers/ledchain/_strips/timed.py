"""Has the firmware time a strip's pulses on a plain pin, for boards with no PIO."""

from ledchain._base.late import late
from ledchain._core.pins import port
from ledchain.chips import SK6812, WS2812B, OneWire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._ports.circuitpython.pulses import Line as FixedLine
    from ledchain._ports.micropython.pulses import Line as FreeLine
    from ledchain._types import Buffer, Facts, Gpio

_PULSES = ("t0h", "t0l", "t1h", "t1l")
_MARGIN_NS = 150  # enough to be safe; more would only make a frame longer
_STEP_NS = 25  # of an ESP32's pulse generator
_ERROR_NS = 30  # how far `machine.bitstream` may be out
_USE_SPI = "use Strip(None, count, spi=spi)"


class TimedSender:
    """It blocks until the frame and its reset are out."""

    def __init__(self, chip: OneWire, data: "list[Gpio]", backup: "Gpio | None") -> None:
        line = late.pulses.Line
        if backup is not None:
            raise ValueError(f"backup={backup!r} needs PIO: here, drive DIN alone")
        if not late.pulses.AVAILABLE:
            named = data if len(data) > 1 else data[0]
            raise ValueError(f"data={named!r} needs PIO: here, {_USE_SPI}")
        if len(data) > 1:
            raise ValueError(f"data={data!r} needs PIO: here, use a Strip for each pin")
        fixed = line.fixed_ns()
        if fixed and _missed(chip, fixed):
            raise _refusal(chip, fixed)
        self._timing = fixed or _timing(chip)
        self._line_type, self._gpio, self._reset_us = line, data[0], chip.reset_us
        self._sleep_us = port().sleep_us
        self._line: "FreeLine | FixedLine | None" = None
        self._rested = False

    def open(self) -> None:
        self._line = self._line_type(self._gpio)

    def busy(self) -> bool:
        return False

    def send(self, frame: "Buffer") -> None:
        assert self._line
        if not self._rested:  # this is the first frame, or Ctrl-C has cut a reset short
            self._sleep_us(self._reset_us)
        self._rested = False
        self._line.send(self._timing, frame)
        self._sleep_us(self._reset_us)
        self._rested = True

    def pause(self) -> bool:
        return False

    def describe(self) -> "Facts":
        return {}

    def retime(self) -> None:
        """The firmware reads the processor's clock for each frame."""

    def close(self) -> None:
        if self._line:
            self._line.close()


def firmware_chip() -> "OneWire | None":
    """A chip that takes whatever `neopixel_write` sends, as `neopixel` programs assume."""
    fixed = late.pulses.AVAILABLE and late.pulses.Line.fixed_ns()
    if not fixed:
        return None
    t0h, t0l, t1h, t1l = [(ns - _MARGIN_NS, ns + _MARGIN_NS) for ns in fixed]
    return OneWire("NeoPixel", t0h=t0h, t0l=t0l, t1h=t1h, t1l=t1l)


def _timing(chip: OneWire) -> "tuple[int, ...]":
    """The ns of each pulse: in the middle of its window, or near the start of a wide one."""
    timing = []
    for name in _PULSES:
        least, most = getattr(chip, name)
        ns = int(min((least + most) / 2, least + _MARGIN_NS) / _STEP_NS + 0.5) * _STEP_NS
        if not least + _ERROR_NS <= ns <= most - _ERROR_NS:
            raise ValueError(
                f"chip={chip!r} has {name}={(least, most)}: use a window at least 85 ns wide"
            )
        timing.append(ns)
    return tuple(timing)


def _missed(chip: OneWire, timing: "tuple[int, ...]") -> "str | None":
    """The first of the chip's windows that `timing` misses."""
    for name, ns in zip(_PULSES, timing):
        least, most = getattr(chip, name)
        if not least <= ns <= most:
            return f"{name.upper()} from {least} to {most} ns, and neopixel_write gives {ns} here"
    return None


def _refusal(chip: OneWire, fixed: "tuple[int, ...]") -> ValueError:
    ways = f"{_USE_SPI} with DIN on MOSI; or MicroPython, if it has machine.bitstream here"
    for other in WS2812B, SK6812:
        if not _missed(other, fixed):
            ways += f"; or try these pulses anyway, with chip=chips.{other}, order={chip.order!r}"
            break
    return ValueError(f"the {chip} needs {_missed(chip, fixed)}: {ways}")

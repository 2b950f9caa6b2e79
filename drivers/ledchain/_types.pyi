"""The kinds of argument, and the seams between the layers. Only type checkers read this file."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, TypeAlias, TypedDict

import busio
import machine
import microcontroller

from ledchain._core.light import LightSettings

class Array(Protocol):
    """A number or an array of NumPy or ulab."""

    @property
    def dtype(self) -> object: ...

Colour: TypeAlias = float | Sequence[float] | Array
Pin: TypeAlias = int | str | machine.Pin | microcontroller.Pin
PinOrPins: TypeAlias = Pin | Sequence[Pin]
Spi: TypeAlias = machine.SPI | machine.SoftSPI | busio.SPI
Gpio: TypeAlias = int | str  # a pin's number, or its name on a processor that has no numbers
Buffer: TypeAlias = bytearray | memoryview
Place: TypeAlias = int | tuple[int, int]  # a pixel's index, or its x and y
Facts: TypeAlias = dict[str, object]

class Differences(TypedDict, total=False):
    """The ratings in which one sink differs from the usual."""

    vdd: tuple[float, float]
    ambient: tuple[float, float]
    overdrive: float
    logic_high: float
    output_volts: float
    borrowed: tuple[str, ...]
    _reference_volts: float
    _gains: tuple[float, float]
    _inner_ohms: float
    _low_headroom: float
    _own_milliamps: tuple[float, float]

class PixelWriter(Protocol):
    def direct(
        self, canvas: Buffer | None, width: int, channels: int, auto_write: bool
    ) -> memoryview | None: ...
    def set_pixel(self, display: Surface, key: int, colour: int | tuple[int, ...]) -> None: ...

class Surface(Protocol):
    """All that drawing needs of a display."""

    _canvas: Buffer  # four bytes a pixel: blue, green, red, white
    _width: int
    _height: int
    _count: int
    _channels: int
    _wheel: bytearray | None
    @property
    def _direct(self) -> memoryview | None:
        """What `late.pixels.direct` made."""
    @property
    def _writer(self) -> PixelWriter: ...
    @property
    def _sharing(self) -> Surface | None: ...
    def _check(self) -> None:
        """Raise if it is closed."""
    def _begin_drawing(self, colour: object) -> int: ...
    def _drawn(self) -> None:
        """End a drawing call."""
    def _erase(self) -> None: ...
    def _index(self, key: object) -> int: ...
    def _set(self, key: object, value: object) -> None: ...

class Port(Protocol):
    """A runtime's pins and clocks: a package of `_ports`."""

    @property
    def named(self) -> Mapping[Gpio, Pin]:
        """The pins that `identify` has met, where the runtime cannot make one from its `Gpio`."""
    def identify(self, value: object) -> Gpio | None:
        """None if `value` is no pin."""
    def ticks_ms(self) -> int: ...
    def ticks_us(self) -> int: ...
    def sleep_us(self, microseconds: int, /) -> None: ...
    def cpu_hz(self) -> int: ...
    def at_exit(self, handler: Callable[[], None]) -> None:
        """Call `handler` before the firmware frees the hardware, if it does as a program ends."""

class Io(Protocol):
    """A runtime's outputs, PWM and SPI: the `io` module of its port."""

    @property
    def SET_AND_CLEAR(self) -> tuple[int, int] | None: ...
    @property
    def PWM_HZ(self) -> int: ...
    @property
    def Input(self) -> Callable[[Gpio], Input]: ...
    @property
    def Output(self) -> Callable[[Gpio, int], Output]: ...
    @property
    def Dimmer(self) -> Callable[[Gpio, int], Dimmer]: ...
    @property
    def Bus(self) -> Callable[[Spi, int, int], Bus]: ...
    def bus_pins(self, spi: Spi) -> Sequence[int | None]: ...

class Input(Protocol):
    def read(self) -> int: ...
    def close(self) -> None: ...

class Output(Protocol):
    def write(self, level: int, /) -> object: ...
    def close(self, level: int | None = None) -> None: ...

class Closable(Protocol):
    def deinit(self) -> None: ...

class Microphone(Closable, Protocol):
    bits: int  # of each sample
    def take(self) -> array[int] | memoryview | None:
        """A new block of samples, if there is one. It lasts until the next call."""

class Listening(Protocol):
    """A `sound.Listener`."""

    def poll(self) -> bool: ...

class Dimmer(Protocol):
    """PWM on an active-low pin. `lit` is of 65535."""

    def at_most(self, lit: int) -> int:
        """The longest low time that it can give, up to `lit`."""
    def write(self, lit: int) -> None: ...
    def retime(self) -> None: ...
    def close(self) -> None: ...

class Bus(Protocol):
    """An SPI bus, set to one rate and phase for each write."""

    def true_rate(self) -> int | None: ...
    def slowest(self, rate: int) -> float:
        """The least that the bus may really give when `true_rate` says `rate`."""
    def check_steady(self, length: int) -> None: ...
    def write(self, data: bytes | Buffer) -> None: ...
    def exchange(self, data: bytes, reply: bytearray) -> None: ...

class Engine(Protocol):
    """Encodes one display's canvas, and sends it. Its `Driver` calls it only inside the gate."""

    @property
    def patience_ms(self) -> int:
        """How long two frames may take to be lit."""
    def relight(self, light: LightSettings) -> None:
        """Take the light settings, or raise ValueError. This comes before `open`."""
    def open(self, settle: Callable[[], None]) -> None:
        """Claim the hardware, and go dark. `settle` waits until `busy` is false."""
    def read_from(self, canvas: Buffer) -> None:
        """Take snapshots of this canvas, of the same size, in place of the display's own."""
    def encode(self) -> None:
        """Take a snapshot, perhaps while the last frame is still going out."""
    def send(self) -> None:
        """Send that snapshot. The engine is not busy."""
    def busy(self) -> bool: ...
    def milliamps(self) -> float: ...
    def pause(self) -> bool:
        """Make the LEDs safe while clocks stand. True if `retime` must follow."""
    def retime(self, light: LightSettings) -> None:
        """Go on with the same picture, timed for the processor's clock as it is now."""
    def close(self) -> None:
        """Free whatever was claimed, however far `open` got."""
    def describe(self) -> Facts:
        """The kind of display, its chip and its pins."""

class Zones(Protocol):
    """The parts of a display that a layout's `intensity` dims."""

    def dim(self) -> None:
        """Fill the canvas that the engine reads. It is called inside the gate."""
    def intensity_at(self, led: int) -> float: ...
    def set(self, route: array[int], intensity: float) -> None: ...

class Sender(Protocol):
    """Puts a strip's frames on a wire."""

    def open(self) -> None: ...
    def send(self, frame: Buffer) -> None: ...
    def busy(self) -> bool: ...
    def pause(self) -> bool:
        """True if `retime` must follow."""
    def retime(self) -> None: ...
    def close(self) -> None: ...
    def describe(self) -> Facts:
        """What it adds to the engine's facts, or changes in them."""

class Scanner(Protocol):
    """Shows one of two buffers of bit planes, row by row. Times are in its own ticks."""

    runs_alone: bool  # or else it is lit only inside `play` and `hold`, and can `retime`
    unit: int  # the lowest bit's pulse at full brightness
    least: int  # the shortest pulse
    frame: int  # one pass
    @property
    def refresh_rate(self) -> float | None: ...
    def open(self) -> None: ...
    def set_unit(self, unit: int) -> None:
        """In sixteenths of a tick."""
    def play(self, which: int) -> None: ...
    def busy(self) -> bool: ...
    def hold(self, seconds: float) -> None: ...
    def retime(self) -> None: ...
    def pulses(self) -> dict[str, int]:
        """The lengths that the chips set limits to, by name."""
    def close(self) -> None: ...

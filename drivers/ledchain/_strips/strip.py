"""Strips of pixels."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import Display
from ledchain._core.driver import Driver
from ledchain._core.light import LightSettings
from ledchain._core.pins import Pins
from ledchain._strips.engine import StripEngine
from ledchain.chips import WS2818, OneWire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Pin, PinOrPins, Spi
    from ledchain.chips import TwoWire


class Strip(Display):
    """A strip of WS2818 or similar pixels, or up to sixteen strips side by side.

    Wire a GPIO, through a 3.3 V to 5 V buffer, to the first chip's DIN.

        strip = Strip(2, 60)
        strip.fill(0x102030)
        strip.show()

    data: the pin on DIN; or consecutive pins, each a row of the display; or None.
    count: pixels on each pin.
    order: the colours as they go on the wire, as "GRB" or "GRBW". The default is the chip's.
    backup: the pin on the first chip's BIN, beside `data` or alone.
    clock: the pin on the clock input of an APA102 or SK9822.
    spi: a bus in place of `data` and `clock`. Its MOSI drives DIN.
    invert_data: send the opposite levels, for a level shifter of one transistor.
    state_machine, dma_channel: which to take on MicroPython. The default is a free one.
    dither: vary levels from frame to frame, so that dim fades are smooth.
    """

    _Engine = StripEngine

    def __init__(
        self,
        data: "PinOrPins | None",
        count: int,
        *,
        chip: "OneWire | TwoWire" = WS2818,
        order: "str | None" = None,
        backup: "Pin | None" = None,
        clock: "Pin | None" = None,
        spi: "Spi | None" = None,
        invert_data: bool = False,
        state_machine: "int | None" = None,
        dma_channel: "int | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        white_balance: "Sequence[float]" = (1, 1, 1),
        max_milliamps: "float | None" = None,
        dither: bool = False,
        auto_write: bool = False,
    ) -> None:
        if not (isinstance(chip, OneWire) or hasattr(chip, "late")):
            raise TypeError(f"chip={chip!r}: use a one-wire chip such as chips.WS2818, or APA102")
        pins = Pins()
        order = checks.colour_order(chip.order if order is None else order, True)
        gpios = [] if data is None else pins.several("data", data)
        bin_gpio = None if backup is None else pins.one("backup", backup)
        clock_gpio = None if clock is None else pins.one("clock", clock)
        lanes = len(gpios) or 1
        backend = None if spi else late.pio
        if spi is not None:
            if pins.uses:
                other = "data or backup" if clock is None else "clock"
                raise ValueError(f"both spi and {other} are given: use Strip(None, count, spi=spi)")
            pins.bus(spi)
        elif backup is not None and not (lanes == 1 and getattr(chip, "backup", False)):
            raise ValueError(f"backup={backup!r}: use it on a single strip of chips that have BIN")
        elif not pins.uses or lanes > 16:
            raise ValueError(f"data={data!r}: use one to sixteen pins; or give spi= or backup=")
        count = checks.whole("count", count, 1, checks.MOST_PIXELS // lanes)
        if state_machine is not None:
            state_machine = checks.whole("state_machine", state_machine, 0, 11)
        if dma_channel is not None:
            dma_channel = checks.whole("dma_channel", dma_channel, 0, 15)
        light = LightSettings(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )
        try:
            Display.__init__(self, count, lanes, len(order))
            engine = self._Engine(self._canvas, chip, order, gpios, bin_gpio)
            if clock is not None or not isinstance(chip, OneWire):
                late.clocked.connect(
                    engine, chip, clock_gpio, spi, invert_data, state_machine, dma_channel
                )
            elif backend:
                engine.use_pio(backend, state_machine, dma_channel, invert_data)
            elif invert_data:
                raise ValueError(
                    "invert_data needs a pin with PIO: use a buffer such as a 74AHCT541"
                )
            elif spi is not None:
                engine.use(late.spi.SpiSender(spi, chip, engine.length))
            else:
                engine.use(late.timed.TimedSender(chip, gpios, bin_gpio))
        except MemoryError:
            self._canvas, self._direct, engine = bytearray(), None, None
            raise checks.too_big("count", count, (40 if spi else 16) * lanes)
        self._drive(Driver(self, engine, light, pins.port.ticks_ms))
        self.auto_write = auto_write
        self._driver.start(pins)

    @property
    def dither(self) -> bool:
        """Whether levels vary from frame to frame, so that dim fades are smooth."""
        return bool(self._driver.light.dither)

    @dither.setter
    def dither(self, value: bool) -> None:
        self._adjust("dither", value)

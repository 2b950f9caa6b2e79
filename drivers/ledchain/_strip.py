"""One-wire strips."""

from ledchain import _checks, _colour, _levels, _pins, _runtime
from ledchain._display import Display, setting
from ledchain._driven import Driven
from ledchain._one_wire import WS2818, OneWire
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Strip(Driven):
    """A strip of WS2818 or similar pixels, or up to eight strips side by side.

    Wire a GPIO, through a 3.3 V to 5 V buffer, to the first chip's DIN.

        strip = Strip(2, 60)
        strip.fill(0x102030)
        strip.show()

    data: the pin on DIN; or consecutive pins, each a row of the display; or None.
    count: pixels on each pin.
    order: the colours as they go on the wire, as "GRB" or "GRBW". The default is the chip's.
    backup: the pin on the first chip's BIN, beside `data` or alone.
    spi: a bus whose MOSI drives DIN, in place of `data`, where there is no PIO.
    state_machine, dma_channel: which to take on MicroPython. The default is a free one.
    dither: vary levels from frame to frame, so that dim fades are smooth.
    """

    _encoder: "Any"
    _frames: "Any"

    def __init__(
        self,
        data: "Any",
        count: int,
        *,
        chip: OneWire = WS2818,
        order: "str | None" = None,
        backup: "Any" = None,
        spi: "Any" = None,
        state_machine: "int | None" = None,
        dma_channel: "int | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        white_balance: "tuple[float, ...]" = (1, 1, 1),
        max_milliamps: "float | None" = None,
        dither: bool = False,
        auto_write: bool = False,
    ) -> None:
        if not isinstance(chip, OneWire):
            raise errors().not_one_wire(chip)
        pins = _pins.Pins()
        self._chip = chip
        self._order = _checks.colour_order(chip.order if order is None else order, True)
        self._data = [] if data is None else pins.several("data", data)
        self._backup = None if backup is None else pins.one("backup", backup)
        self._spi = spi
        lanes = len(self._data) or 1
        if spi is not None:
            _runtime.load("ledchain._strip_spi").check_wiring(pins, spi)
        else:
            fits = 0 < len(self._data) <= 8 if backup is None else lanes == 1 and chip.backup
            if not (fits and pins.port.pio()):
                raise errors().strip_wiring(data, backup, pins.port.pio())
            _pins.consecutive("data", self._data)
        count = _checks.whole("count", count, 1, _checks.MOST_PIXELS // lanes)
        if state_machine is not None:
            state_machine = _checks.whole("state_machine", state_machine, 0, 11)
        if dma_channel is not None:
            dma_channel = _checks.whole("dma_channel", dma_channel, 0, 15)
        try:
            self._allocate(count, lanes)
            self._senders = self._make_senders(pins.port, state_machine, dma_channel)
        except MemoryError:
            self._canvas = self._encoder = self._frames = self._direct = None
            raise errors().too_big("count", count, (40 if spi else 16) * lanes)
        self._patience_ms = 100 + count // 5
        self._start(
            pins,
            auto_write,
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )

    dither: bool = setting("dither")

    def _allocate(self, count: int, lanes: int) -> None:
        """One frame goes out while the other is encoded."""
        size = len(self._order)
        Display.__init__(self, count, lanes, size)
        self._lead = 0 if self._backup is None else size  # the pixel that a chip on BIN drops
        runs = []
        for place, letter in enumerate(self._order):
            channel = _colour.CHANNELS.index(letter)
            runs.append((channel, len(self), channel, 4, self._lead + place, size, 1, 0, 0))
        length = self._lead + len(self) * size
        if lanes == 1:
            levels = self._frames = [bytearray(length), bytearray(length)]
        else:
            self._interleave = _runtime.kernels("lanes").interleave
            self._frames = [bytearray(8 * count * size), bytearray(8 * count * size)]
            levels = [bytearray(length)]
        self._encoder = _levels.Encoder(self._canvas, levels, runs)
        self._turn = 0

    def _make_senders(self, port: "Any", number: "int | None", channel: "int | None") -> "Any":
        """Pairs of a sender and its view of each frame."""
        if self._spi is not None:
            from ledchain._strip_spi import SpiSender

            return [(SpiSender(port, self._spi, self._chip, len(self._frames[0])), self._frames)]
        from ledchain._pulses import pio_pulses
        from ledchain_pio import one_wire
        from ledchain_pio.sender import Sender

        zero, one, period = pio_pulses(self._chip)
        program = one_wire.program(self._height, zero, one, period, self._chip.reset_us)
        feeds: "Any" = [(self._data, [memoryview(frame)[self._lead :] for frame in self._frames])]
        feeds = feeds if self._data else []
        if self._backup is not None:  # second, so that a chip never hears BIN with DIN silent
            feeds.append(([self._backup], self._frames))
        senders = []
        for gpios, frames in feeds:
            sender = Sender(port.pio(), program, gpios, len(frames[0]), number, channel)
            senders.append((sender, frames))
            number = channel = None
        return senders

    def _open(self) -> None:
        for sender, _ in self._senders:
            sender.open()
        self._settle()
        self._send(0)  # the pixels still hold whatever they were last sent

    def _close(self) -> None:
        for sender, _ in self._senders:
            sender.close()

    def _relight(self) -> None:
        light = self._light
        limit = light["max_milliamps"]
        budget = None if limit is None else int(limit * 255 / self._chip.milliamps)
        scales = _levels.channel_scales(light["brightness"], light["white_balance"])
        self._encoder.configure(light["gamma"], scales, budget, light["dither"])

    def _milliamps(self) -> float:
        load = self._encoder.load(self._turn if self._height == 1 else 0)
        return load * self._chip.milliamps / 255

    def _pause(self) -> bool:
        return self._spi is not None  # waking gives an RP2's SPI another clock

    def _retime(self) -> None:
        for sender, _ in self._senders:
            sender.retime()

    def _encode(self) -> None:
        if self._height == 1:
            self._encoder.encode(1 - self._turn)
        else:
            self._encoder.encode()
            self._interleave(self._encoder.levels[0], self._frames[1 - self._turn], self._height)

    def _show(self) -> None:
        self._send(1 - self._turn)

    def _send(self, turn: int) -> None:
        self._turn = turn
        for sender, frames in self._senders:
            sender.send(frames[turn])

    def _busy(self) -> bool:
        for sender, _ in self._senders:  # noqa: SIM110 - a generator would allocate
            if sender.busy():
                return True
        return False

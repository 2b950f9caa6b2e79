"""Sends to chips that have a clock input, such as the APA102: by PIO, on SPI or pin by pin."""

from array import array

from ledchain._base.late import late
from ledchain._core.pins import port
from ledchain.chips import TwoWire
from ledchain_pio import MachinePins, two_wire
from ledchain_pio.sender import Sender

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._strips.engine import StripEngine
    from ledchain._types import Buffer, Facts, Gpio, Output, Spi
    from ledchain.chips import OneWire
    from ledchain_pio._types import Backend

_START = 4  # zero bytes before a frame; as many after it make an SK9822 show it
_HEADER = 0xFF  # three ones and the top level: a lower one would make an APA102 flicker
_CALL_NS = 500  # the least that a call from Python to set a pin takes


def connect(
    engine: "StripEngine",
    chip: "OneWire | TwoWire",
    clock: "Gpio | None",
    spi: "Spi | None",
    invert: bool,
    number: "int | None",
    channel: "int | None",
) -> None:
    """Give `engine` the best way out that there is for these pins."""
    if not isinstance(chip, TwoWire):
        raise ValueError(
            f"clock={clock}: the {chip} has none, so drop it or give chip=chips.APA102"
        )
    data, order = engine._data, engine._order
    if len(order) != 3:
        raise ValueError(f"order={order!r}: the {chip} has no white, so use the letters RGB")
    hz = min(chip.max_hz, 500_000_000 // chip.setup_ns)
    count = engine.length // 3
    # Each chip delays the data by half a clock, so the far ones need more edges at the end.
    wave = bytearray(_START + 4 * count + _START + (count + 15) // 16)
    backend = None if spi else late.pio
    if spi is not None:
        wire = _OnSpi(spi, hz)
    elif clock is None or len(data) != 1:
        raise ValueError(f"chip={chip} needs one data pin and clock=, or else spi=")
    elif backend:
        wire = _OnPio(
            backend, MachinePins([int(data[0])], side=int(clock)), hz, len(wave), number, channel
        )
    else:
        wire = _OnPins(data[0], clock, hz)
    facts: "Facts" = {"kind": "clocked", "clock": clock, "spi": spi, "invert_data": bool(invert)}
    engine.patience_ms += 32_000 * len(wave) // hz
    engine.use(_Framer(engine._frames, wave, wire, facts))


class _Framer:
    """Makes a word of each pixel of a frame, in `wave`, and hands that to `wire`."""

    def __init__(
        self,
        frames: "list[bytearray]",
        wave: bytearray,
        wire: "_OnPio | _OnSpi | _OnPins",
        facts: "Facts",
    ) -> None:
        self._frames, self._wave, self._wire, self._facts = frames, wave, wire, facts
        self.open, self.busy, self.retime = wire.open, wire.busy, wire.retime
        self.close = wire.close
        count, flip = len(frames[0]) // 3, 0xFF if facts["invert_data"] else 0
        for at in range(len(wave)):
            is_header = _START <= at < _START + 4 * count and at % 4 == 0
            wave[at] = _HEADER ^ flip if is_header else flip
        self._table = bytearray([level ^ flip for level in range(256)])
        kernels = late.level_kernels
        # Where arithmetic beats a table, this plan is to copy.
        self._plan = (
            kernels.plan(1, array("H", [4096]), 0, 255) if kernels.plan and not flip else None
        )
        runs = [array("i", (0, count, n, 3, _START + 1 + n, 4, 1, 0, 0)) for n in range(3)]
        self._lookups = kernels.Lookup(frames[0], wave, runs), kernels.Lookup(frames[1], wave, runs)

    def send(self, frame: "Buffer") -> None:
        self._lookups[0 if frame is self._frames[0] else 1].run(self._table, self._plan)
        self._wire.send(self._wave)

    def pause(self) -> bool:
        return self._facts["spi"] is not None  # waking gives an RP2's SPI another clock

    def describe(self) -> "Facts":
        return self._facts


class _OnPio(Sender):
    """Sends in the background, with a clock of up to `hz`."""

    def __init__(
        self,
        backend: "Backend",
        pins: MachinePins,
        hz: int,
        length: int,
        number: "int | None",
        channel: "int | None",
    ) -> None:
        self._program = two_wire.program(2 * hz)
        self._most_hz = self._program.hz
        super().__init__(
            backend.Group(self._program, [pins], number, channel, False), 8 * length, {}
        )

    def open(self) -> None:
        # A whole divider, as a fractional one would make some periods too short.
        cpu_hz = port().cpu_hz()
        self._program.hz = cpu_hz // -(-cpu_hz // self._most_hz)
        super().open()


class _OnSpi:
    """It blocks. The chips do not mind a pause between bytes, so any bus will do."""

    def __init__(self, spi: "Spi", hz: int) -> None:
        self._bus = late.io.Bus(spi, hz, 0)

    def open(self) -> None:
        """The bus is open already."""

    def busy(self) -> bool:
        return False

    def send(self, frame: "Buffer") -> None:
        self._bus.write(frame)

    def retime(self) -> None:
        self._bus.true_rate()  # which works the bus's dividers out afresh

    def close(self) -> None:
        """The bus stays its owner's."""


class _OnPins:
    """Python moves the pins. It blocks."""

    def __init__(self, data: "Gpio", clock: "Gpio", hz: int) -> None:
        self._gpios, self._sleep_us = (data, clock), port().sleep_us
        half_ns = 500_000_000 // hz + 1
        self._half_us = 0 if half_ns <= _CALL_NS else half_ns // 1000 + 1
        self._data: "Output | None" = None
        self._clock: "Output | None" = None
        self._is_between_frames = True

    def open(self) -> None:
        output = late.io.Output
        self._clock = output(self._gpios[1], 0)
        self._data = output(self._gpios[0], 0)

    def busy(self) -> bool:
        return False

    def send(self, frame: "Buffer") -> None:
        if (
            not self._is_between_frames
        ):  # Ctrl-C has left a chip in mid-word, which would eat the start frame
            self._shift(frame[:_START])
        self._is_between_frames = False
        self._shift(frame)
        self._is_between_frames = True

    def retime(self) -> None:
        """The chips set no least rate."""

    def close(self) -> None:
        if self._clock:
            self._clock.close(0)
        if self._data:
            self._data.close()

    def _shift(self, frame: "Buffer") -> None:
        data, clock, half_us = self._data, self._clock, self._half_us
        assert data and clock
        clock.write(0)
        for byte in frame:
            for shift in range(7, -1, -1):
                data.write(byte >> shift & 1)
                if half_us:
                    self._sleep_us(half_us)
                clock.write(1)
                if half_us:
                    self._sleep_us(half_us)
                clock.write(0)

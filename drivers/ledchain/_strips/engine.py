"""Encodes a strip's frames, and hands them to its senders."""

from ledchain._core.colour import CHANNELS
from ledchain._core.pins import consecutive
from ledchain._encode import Encoder, channel_scales
from ledchain._kernels import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ledchain._core.checks import Light
    from ledchain._strips import OneWire
    from ledchain._types import Buffer, Facts, Gpio, Sender, Spi
    from ledchain_pio._types import Backend


class StripEngine:
    """One frame goes out while the other is encoded. `use` gives it a way out.

    A frame is `length` bytes: on one lane, each pixel's levels in the chip's order.
    """

    def __init__(
        self,
        canvas: "Buffer",
        chip: "OneWire",
        order: str,
        data: "list[Gpio]",
        backup: "Gpio | None",
    ) -> None:
        self._chip, self._order, self._data, self._backup = chip, order, data, backup
        self._spi: "Spi | None" = None
        self._lanes = lanes = len(data) or 1
        size, pixels = len(order), len(canvas) // 4
        self.patience_ms = 100 + pixels // lanes // 5
        self._lead = 0 if backup is None else size  # the pixel that a chip on BIN drops
        count = pixels // lanes
        length = self._lead + count * size
        step = 1 if lanes == 1 else 16 if lanes > 8 else 8  # bytes of a frame for each level
        self.length = length * step
        levels = self._frames = [bytearray(self.length), bytearray(self.length)]
        self._interleaver = interleaver = None if lanes == 1 else pick("wire").Lanes(levels, lanes)
        if interleaver and interleaver.levels:
            levels, step, count, starts = [interleaver.levels], 1, pixels, [0]
        elif interleaver:
            starts = [(7 - lane % 8) * step // 8 + lane // 8 for lane in range(lanes)]
        else:
            starts = [self._lead]
        runs = []
        for lane, start in enumerate(starts):
            for place, letter in enumerate(order):
                channel = CHANNELS.index(letter)
                source, to = 4 * count * lane + channel, start + place * step
                runs.append((channel, count, source, 4, to, size * step, 1, 0, 0))
        self._encoder = Encoder(canvas, levels, runs)
        self._each_own = len(levels) - 1  # 1 if each frame has levels of its own, or else 0
        self._feeds: "list[tuple[Sender, Sequence[Buffer]]]" = []  # and its view of each frame
        self._turn = 0

    def use(self, sender: "Sender", skip: int = 0) -> None:
        """Hand each frame, less its first `skip` bytes, to `sender`."""
        frames = [memoryview(frame)[skip:] for frame in self._frames] if skip else self._frames
        self._feeds.append((sender, frames))

    def use_pio(
        self, backend: "Backend", number: "int | None", channel: "int | None", invert: bool = False
    ) -> None:
        from ledchain._strips.pulses import pio_pulses
        from ledchain_pio.one_wire import Sender, program

        zero, one, period = pio_pulses(self._chip)
        code = program(self._lanes, zero, one, period, self._chip.reset_us, invert)
        if self._data:
            gpios = consecutive("data", self._data)
            length = self.length - self._lead
            self.use(Sender(backend, code, gpios, length, number, channel, invert), self._lead)
            number = channel = None
        if self._backup is not None:  # second, so that a chip never hears BIN with DIN silent
            gpios = [int(self._backup)]
            self.use(Sender(backend, code, gpios, self.length, number, channel, invert))

    def use_spi(self, spi: "Spi") -> None:
        from ledchain._strips.spi import SpiSender

        self._spi = spi
        self.use(SpiSender(spi, self._chip, self.length))

    def relight(self, light: "Light") -> None:
        limit = light.max_milliamps
        budget = None if limit is None else int(limit * 255 / self._chip.milliamps)
        scales = channel_scales(light.brightness, light.white_balance)
        self._encoder.configure(light.gamma, scales, budget, bool(light.dither))

    def open(self, settle: "Callable[[], None]") -> None:
        for sender, _ in self._feeds:
            sender.open()
        settle()
        self.send()  # zeros: the pixels still hold whatever they were last sent

    def read_from(self, canvas: "Buffer") -> None:
        self._encoder.read_from(canvas)

    def encode(self) -> None:
        spare = 1 - self._turn
        self._encoder.encode(spare & self._each_own)
        if self._interleaver:
            self._interleaver.run(spare)

    def send(self) -> None:
        turn = self._turn = 1 - self._turn
        for sender, frames in self._feeds:
            sender.send(frames[turn])

    def busy(self) -> bool:
        for sender, _ in self._feeds:  # noqa: SIM110 - a generator would allocate
            if sender.busy():
                return True
        return False

    def milliamps(self) -> float:
        return self._encoder.load(self._turn & self._each_own) * self._chip.milliamps / 255

    def pause(self) -> bool:
        stopped = [getattr(sender, "pause", bool)() for sender, _ in self._feeds]
        return any(stopped) or self._spi is not None  # waking gives an RP2's SPI another clock

    def retime(self, light: "Light") -> None:
        for sender, _ in self._feeds:
            sender.retime()

    def close(self) -> None:
        for sender, _ in self._feeds:
            sender.close()

    def describe(self) -> "Facts":
        facts: "Facts" = {
            "kind": "strip",
            "chip": self._chip,
            "order": self._order,
            "data": self._data,
            "backup": self._backup,
            "spi": self._spi,
            "invert_data": False,
        }
        for sender, _ in self._feeds:
            facts.update(getattr(sender, "describe", dict)())
        return facts

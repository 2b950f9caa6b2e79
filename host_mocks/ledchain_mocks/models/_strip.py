"""A strip of one-wire pixel chips."""

from collections import deque
from dataclasses import dataclass, field
from functools import cached_property
from random import Random

from ledchain.chips import OneWire
from ledchain_mocks.models._model import Model, require_count, require_distinct
from ledchain_mocks.models._pulses import PulseDecoder
from ledchain_mocks.wires import Wires

Pixel = tuple[int, ...]


def pixels_of(held: bytes | bytearray, order: str) -> list[Pixel]:
    channels = (held[order.index(letter) :: len(order)] for letter in "RGBW"[: len(order)])
    return list(zip(*channels, strict=True))


@dataclass(frozen=True)
class Frame:
    """What one reset latched: `data` as on the wire, between its first rise and its last fall."""

    start_ns: float
    end_ns: float
    data: bytes
    _held: bytes = field(repr=False)
    _order: str = field(repr=False)

    @cached_property
    def pixels(self) -> list[Pixel]:
        """The whole strip after this frame."""
        return pixels_of(self._held, self._order)


class StripModel(Model):
    """`count` chips, with GPIO `data` on the first one's DIN and `backup` on its BIN.

    `order` is how the LEDs are really wired; four letters make it RGBW. A `count` of None grows to
    as many pixels as arrive. Otherwise the chips start with random colours, as if another program
    had left them so. The last `keep` frames are kept. `invert_data` puts an inverter before DIN
    and BIN.
    """

    def __init__(
        self,
        wires: Wires,
        chip: OneWire,
        count: int | None,
        *,
        data: int | None = None,
        backup: int | None = None,
        order: str | None = None,
        invert_data: bool = False,
        keep: int = 256,
        strict: bool = True,
        resolution_ns: float = 0,
        seed: int | None = 0,
    ) -> None:
        super().__init__(wires, chip.name, strict, resolution_ns)
        if count is not None:
            require_count("count", count)
        if data is None and backup is None:
            raise ValueError("data=None, backup=None: give a GPIO for one of them or both")
        if backup is not None and not chip.backup:
            raise ValueError(f"backup={backup}: the {chip.name} has no BIN input, so use data")
        require_distinct((data, backup))
        self.order = (chip.order if order is None else order).upper()
        if sorted(self.order) not in (sorted("RGB"), sorted("RGBW")):
            raise ValueError(f"order={order!r}: use the letters RGB or RGBW, in any order")
        self.chip = chip
        self.count = count
        self._held = bytearray(Random(seed).randbytes((count or 0) * len(self.order)))
        self._dead: set[int] = set()
        self._frames: deque[Frame] = deque(maxlen=keep)
        self._frame_count = 0
        self._limit("T0H", *chip.t0h)
        self._limit("T0L", *chip.t0l)
        self._limit("T1H", *chip.t1h)
        self._limit("T1L", *chip.t1l)
        self._limit("RES", chip.reset_us * 1000)
        self._din = PulseDecoder(chip, self.timing, resolution_ns, self._settle)
        self._bin = PulseDecoder(chip, self.timing, resolution_ns, self._settle)
        self._first_input = self._bin if data is None else self._din
        for pin, decoder in (data, self._din), (backup, self._bin):
            if pin is not None:
                self._watch(pin, decoder.on_inverted_edge if invert_data else decoder.on_edge)

    @property
    def pixels(self) -> list[Pixel]:
        """The (r, g, b) or (r, g, b, w) that each chip shows now."""
        self._settle(self._wires.now)
        return pixels_of(self._held, self.order)

    @property
    def held(self) -> bytes:
        """The same as `pixels`, as bytes in the order of the wire."""
        self._settle(self._wires.now)
        return bytes(self._held)

    @property
    def frames(self) -> list[Frame]:
        """The latest frames that have latched, oldest first."""
        self._settle(self._wires.now)
        return list(self._frames)

    @property
    def frame_count(self) -> int:
        """How many frames have latched in all."""
        self._settle(self._wires.now)
        return self._frame_count

    def receive(self, data: bytes, start_ns: float, end_ns: float) -> None:
        """Take a frame's bytes with no edges: on DIN, or on BIN if only that is wired.

        It latches a reset time after `end_ns`. Only the gap before it is checked.
        """
        self._first_input.receive(data, start_ns, end_ns)

    def _cut_at(self, since_ns: float, whole_frames: bool) -> int | None:
        """The pixels that have had their colour, if a frame has been unfinished since then.

        Unless the sender is known to send `whole_frames`, one may end after any pixel.
        """
        source = self._first_input
        pixels, odd_bits = divmod(source.bits, 8 * len(self.order))
        pixels = max(0, pixels - (source is self._bin))
        short = whole_frames and pixels < (self.count or 0)
        unfinished = short or odd_bits or source.in_pulse
        return pixels if unfinished and source.active_since(since_ns) else None

    def kill(self, index: int) -> None:
        """Make a chip dark and silent. Chips that this cuts off keep their last colour."""
        if index < 0 or (self.count is not None and index >= self.count):
            last = "up" if self.count is None else f"to {self.count - 1}"
            raise IndexError(f"index={index}: use a chip from 0 {last}")
        self._settle(self._wires.now)
        self._dead.add(index)
        self._darken_dead()

    def _settle(self, time_ns: float) -> None:
        if (data := self._din.take(time_ns)) is not None:
            self._latch(self._din, data)
        data = self._bin.take(time_ns)
        # A chip turns to BIN only while DIN is silent.
        if data is not None and self._din.end_ns < self._bin.start_ns:
            self._latch(self._bin, data)

    def _latch(self, source: PulseDecoder, data: bytes) -> None:
        size = len(self.order)
        colours = data[size:] if source is self._bin else data
        reached = len(colours) // size
        if self.count is not None:
            reached = min(reached, self.count)
        for dead in self._dead:
            # The next chip's BIN is the dead one's DIN, which is silent if the frame came by BIN.
            silent = dead - 1 in self._dead or (dead == 0 and source is self._bin)
            if silent or not self.chip.backup:
                reached = min(reached, dead)
        self._held[: reached * size] = colours[: reached * size]
        self._darken_dead()
        self._frame_count += 1
        self._frames.append(
            Frame(source.start_ns, source.end_ns, data, bytes(self._held), self.order)
        )

    def _darken_dead(self) -> None:
        size = len(self.order)
        for dead in self._dead:
            if dead * size < len(self._held):
                self._held[dead * size : (dead + 1) * size] = bytes(size)

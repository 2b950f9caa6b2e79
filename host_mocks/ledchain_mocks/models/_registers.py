"""Shift registers, latches and their timing: what a chain and a panel have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import reduce
from operator import and_
from random import Random

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import ShiftRegister
from ledchain_mocks.models._light import unpack
from ledchain_mocks.models._model import Model, require_count
from ledchain_mocks.wires import Listener, Wires


class Registers(Model, ABC):
    """A cascade of `count` chips on each data pin, all sharing clock, latch and enable.

    One integer holds every lane, with bit `output * lanes + lane` for each output, so that a clock
    edge is one shift. Each handler changes state before it measures, and so a model stays true
    after it has raised.

    A chip with `start_up` words lights nothing until each is in its register. The number of clocks
    inside a latch pulse says which register takes the chip's 16 bits.
    """

    def __init__(
        self,
        wires: Wires,
        chip: ShiftRegister,
        count: int,
        data: Sequence[int],
        latch_mode: str,
        strict: bool,
        resolution_ns: float,
        seed: int | None,
    ) -> None:
        super().__init__(wires, chip.name, strict, resolution_ns)
        require_count("count", count)
        if latch_mode not in ("level", "edge"):
            raise ValueError(f"latch_mode={latch_mode!r}: use 'level' or 'edge'")
        self.chip = chip
        self.count = count
        self.latch_count = 0
        self._data = tuple(data)
        self._lanes = len(data)
        self._outputs = count * chip.outputs
        self._level_latch = latch_mode == "level"
        random = Random(seed)
        self._shifted = random.getrandbits(self._lanes * self._outputs)
        self._latched = random.getrandbits(self._lanes * self._outputs)
        self._everything = (1 << self._lanes * self._outputs) - 1
        # For each register, by its clocks, the outputs of the chips that have the right word in it.
        self._written = {clocks: 0 for _, clocks in chip.start_up}
        self._awake = 0 if chip.start_up else self._everything
        self._latched &= self._awake
        self._clocks_in_latch = 0
        # A broken cascade takes a bit out of the first mask, and may put it in the second.
        self._passing = self._everything
        self._stuck_high = 0
        self._inputs = sum(wires.level(pin) << lane for lane, pin in enumerate(data))
        self._transparent = False
        self._enabled = True
        self._clock_rose_at: float | None = None
        self._clock_fell_at: float | None = None
        self._latch_rose_at: float | None = None
        self._enabled_at: float | None = None
        # Each of these is an edge that still waits for the edge it is measured against.
        self._data_before_clock: float | None = None
        self._clock_before_data: float | None = None
        self._latch_before_clock: float | None = None
        self._clock_before_latch: float | None = None
        self._period = self._limit("clock period", 1e9 / chip.max_hz)
        self._cascade = None
        if count > 1:
            self._cascade = self._limit("cascade period", chip.serial_out_ns + chip.setup_ns)
        self._clock_high = self._limit("clock high", chip.clock_ns)
        self._clock_low = self._limit("clock low", chip.clock_ns)
        self._data_setup = self._limit("data set-up", chip.setup_ns)
        self._data_hold = self._limit("data hold", chip.hold_ns)
        self._latch_pulse = self._limit("latch pulse", chip.latch_ns)
        self._latch_setup = self._limit("latch set-up", chip.latch_setup_ns)
        self._latch_hold = self._limit("latch hold", chip.latch_hold_ns)
        self._enable_pulse = self._limit("enable pulse", chip.enable_ns)

    @property
    def awake(self) -> NDArray[np.uint8]:
        """1 for each [lane, output] whose chip has had the start-up writes that it needs."""
        return unpack(self._awake, self._lanes * self._outputs).reshape(-1, self._lanes).T

    def lose_power(self) -> None:
        """Forget the start-up writes, as if the LEDs' supply had been off for a moment."""
        self._advance(self._wires.now)
        self._written = dict.fromkeys(self._written, 0)
        self._awake = 0 if self._written else self._everything
        self._latched &= self._awake

    def break_after(self, chip_index: int, stuck: int = 0) -> None:
        """Cut the wire from a chip's serial out, in every lane. What follows reads `stuck`."""
        if not 0 <= chip_index < self.count:
            raise IndexError(f"chip_index={chip_index}: use a chip from 0 to {self.count - 1}")
        if stuck not in (0, 1):
            raise ValueError(f"stuck={stuck!r}: use 0 or 1")
        if chip_index < self.count - 1:
            inputs = (1 << self._lanes) - 1 << (chip_index + 1) * self.chip.outputs * self._lanes
            self._passing &= ~inputs
            self._stuck_high = self._stuck_high & ~inputs | inputs * stuck

    @abstractmethod
    def _advance(self, time_ns: float) -> None:
        """Add up the light until `time_ns`, when what is lit may change."""

    def _connect(self, clock: int, latch: int, enable: int | None) -> None:
        wires = self._wires
        if enable is not None:
            wires.pull_up(enable)
            self._enabled = not wires.level(enable)
            self._watch(enable, self._on_enable)
        if self._level_latch and wires.level(latch):
            self._transparent = True
            self._latched = self._shifted & self._awake
        for lane, pin in enumerate(self._data):
            self._watch(pin, self._data_listener(1 << lane))
        self._watch(clock, self._on_clock)
        self._watch(latch, self._on_latch)

    def _data_listener(self, lane_bit: int) -> Listener:
        def on_data(time_ns: float, level: int) -> None:
            self._inputs ^= lane_bit
            self._data_before_clock = time_ns
            if (clock_at := self._clock_before_data) is not None:
                self._clock_before_data = None
                self._data_hold.measure(time_ns - clock_at, time_ns)

        return on_data

    def _on_clock(self, time_ns: float, level: int) -> None:
        rose_at = self._clock_rose_at
        if not level:
            self._clock_fell_at = time_ns
            if rose_at is not None:
                self._clock_high.measure(time_ns - rose_at, time_ns)
            return
        self._shift(time_ns)
        self._clocks_in_latch += 1
        data_at, latch_at = self._data_before_clock, self._latch_before_clock
        self._data_before_clock = self._latch_before_clock = None
        self._clock_rose_at = self._clock_before_data = self._clock_before_latch = time_ns
        if rose_at is not None:
            self._period.measure(time_ns - rose_at, time_ns)
            if self._cascade:
                self._cascade.measure(time_ns - rose_at, time_ns)
        if self._clock_fell_at is not None:
            self._clock_low.measure(time_ns - self._clock_fell_at, time_ns)
        if data_at is not None:
            self._data_setup.measure(time_ns - data_at, time_ns)
        if latch_at is not None:
            self._latch_hold.measure(time_ns - latch_at, time_ns)

    def _shift(self, time_ns: float) -> None:
        shifted = self._shifted << self._lanes | self._inputs
        self._shifted = shifted & self._passing | self._stuck_high
        if self._transparent:
            self._load(time_ns)

    def _load(self, time_ns: float) -> None:
        self._advance(time_ns)
        self._latched = self._shifted & self._awake

    def _write_register(self, clocks: int, time_ns: float) -> None:
        lanes, size = self._lanes, self.chip.outputs
        word = {clocks: word for word, clocks in self.chip.start_up}[clocks]
        chip_bits = sum(1 << output * lanes for output in range(size))
        wanted = sum((word >> output & 1) << output * lanes for output in range(size))
        firsts = (chip * size * lanes + lane for chip in range(self.count) for lane in range(lanes))
        self._written[clocks] = sum(
            chip_bits << first for first in firsts if self._shifted >> first & chip_bits == wanted
        )
        self._awake = reduce(and_, self._written.values())
        self._load(time_ns)

    def _on_latch(self, time_ns: float, level: int) -> None:
        # Both edges must keep clear of a rising clock: each is the active one in some reading.
        clock_at, self._clock_before_latch = self._clock_before_latch, None
        self._latch_before_clock = time_ns
        self._transparent = self._level_latch and bool(level)
        if level:
            self._latch_rose_at = time_ns
            self._load(time_ns)
            self.latch_count += 1
            self._clocks_in_latch = 0
        elif self._latch_rose_at is not None:
            if self._clocks_in_latch in self._written:
                self._write_register(self._clocks_in_latch, time_ns)
            self._latch_pulse.measure(time_ns - self._latch_rose_at, time_ns)
        if clock_at is not None:
            self._latch_setup.measure(time_ns - clock_at, time_ns)

    def _on_enable(self, time_ns: float, level: int) -> None:
        self._advance(time_ns)
        self._enabled = not level
        if not level:
            self._enabled_at = time_ns
        elif self._enabled_at is not None:
            self._enable_pulse.measure(time_ns - self._enabled_at, time_ns)

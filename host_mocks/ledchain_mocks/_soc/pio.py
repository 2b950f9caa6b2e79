"""rp2040py's PIO blocks, driven through their registers as the Pico SDK drives the real ones."""

import struct
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from rp2040py.peripherals import pio_registers as registers
from rp2040py.peripherals.pio import RPPIO, WaitType
from rp2040py.utils.fifo import FIFO

from ledchain_mocks._paced_pio import PacedPIO
from ledchain_mocks._soc.bus import PIO_BASE, PIO_STRIDE
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks._soc.pio_config import JOIN_RX, JOIN_TX, WORDS, Config

if TYPE_CHECKING:
    from ledchain_mocks._soc import SoC

_MACHINE_STRIDE = registers.SM1_CLKDIV - registers.SM0_CLKDIV
_ROUNDING_CYCLES = 0.01


class _Inputs:
    """Stands where rp2040py's state machines expect a whole RP2040."""

    def __init__(self, soc: "SoC", block: "Block") -> None:
        self.dma = soc.dma.block
        self.gpio = self
        self._wires = soc.wires
        self._block = block

    def __len__(self) -> int:
        return 32

    def __getitem__(self, pin: int) -> SimpleNamespace:
        return SimpleNamespace(input_value=bool(self._wires.level(self._block.watch(pin))))

    @property
    def gpio_values(self) -> int:
        return sum(self._wires.level(self._block.gpio_base + pin) << pin for pin in range(32))


class Block:
    def __init__(self, soc: "SoC", index: int) -> None:
        self.index = index
        self.used = 0  # a bit for each instruction word
        self.gpio_base = 0
        self._soc = soc
        self._values = self._directions = 0
        self._watched: set[int] = set()
        # `gpio` must stay empty: the compiled block would take anything in it for its own pin type.
        owner: Any = SimpleNamespace(
            gpio=[], dma=soc.dma.block, simulator=self, set_interrupt=soc.bus.set_interrupt
        )
        self.core: Any = RPPIO(owner, f"PIO{index}", 0, index)
        self.paced = PacedPIO(self.core, soc.clock.alarms, soc.hz, self._drive_pins)
        self.machines = [Machine(soc, self, number) for number in range(4)]

    def room_for(self, length: int, origin: int = -1) -> int | None:
        mask = (1 << length) - 1
        offsets = range(WORDS - length, -1, -1)  # the SDK fills from the top
        fits = (at for at in offsets if origin in (-1, at) and not self.used & mask << at)
        return next(fits, None)

    def load(self, words: Sequence[int], origin: int = -1) -> int | None:
        """Return where the program went, or None if there is no room."""
        offset = self.room_for(len(words), origin)
        if offset is not None:
            for address, word in enumerate(words, offset):
                is_jump = word >> 13 == 0
                self.paced.write_uint32(registers.INSTR_MEM0 + 4 * address, word + offset * is_jump)
                self.used |= 1 << address
        return offset

    def unload(self, offset: int, length: int) -> None:
        self.used &= ~((1 << length) - 1 << offset)

    def preset_pin(self, pin: int, level: int, is_output: int) -> None:
        self.core.pin_values_changed(level, (pin - self.gpio_base) % 32, 1)
        self.core.pin_directions_changed(is_output, (pin - self.gpio_base) % 32, 1)
        self._drive_pins()

    def watch(self, pin: int) -> int:
        """Have edges on one of the block's pins end a `wait`. Return its GPIO number."""
        gpio = self.gpio_base + pin
        if gpio not in self._watched:
            self._watched.add(gpio)
            alarm = self._soc.clock.alarms.create_alarm(self._check_waits)
            self._soc.wires.watch(gpio, lambda time_ns, level: alarm.schedule(0))
        return gpio

    def _check_waits(self) -> None:
        self.paced.write_uint32(registers.IRQ_FORCE, 0)  # forces nothing, but wakes what is ready

    def _drive_pins(self) -> None:
        directions = self.core.pin_directions
        values = self.core.pin_values & directions
        changed = values ^ self._values | directions ^ self._directions
        self._values, self._directions = values, directions
        while changed:
            bit = changed & -changed
            changed ^= bit
            level = (1 if values & bit else 0) if directions & bit else None
            self._soc.gpio.output(self, self.gpio_base + bit.bit_length() - 1, level)


class Machine:
    def __init__(self, soc: "SoC", block: Block, index: int) -> None:
        self.block = block
        self.id = 4 * block.index + index
        self.claimed = False
        self.config = Config(0, 256, 0, 0)
        self.bypass: Bypass | None = None
        self.tx_dreq = 8 * block.index + index
        self.tx_address = PIO_BASE + PIO_STRIDE * block.index + registers.TXF0 + 4 * index
        self.rx_address = self.tx_address + registers.RXF0 - registers.TXF0
        self._soc = soc
        self._index = index
        self._fed_until = 0.0  # in cycles
        self._core = block.core.machines[index]
        self._core.rp2040 = _Inputs(soc, block)
        self._core.dreq_tx, self._core.dreq_rx = self.tx_dreq, self.tx_dreq + 4
        self._empty_fifos()

    @property
    def running(self) -> bool:
        return self.bypass is not None or self._core.enabled

    @property
    def rx_level(self) -> int:
        return self._core.rx_fifo.item_count

    @property
    def tx_level(self) -> int:
        return int(self._bypass_busy) if self.bypass else self._core.tx_fifo.item_count

    @property
    def tx_depth(self) -> int:
        return self._core.tx_fifo.size

    @property
    def tx_stalled(self) -> bool:
        """Whether the machine has wanted a word in vain since `clear_tx_stall`."""
        if self.bypass:
            return not self._bypass_busy
        return bool(self.block.core.fdebug & registers.FDEBUG_TXSTALL << self._index)

    def clear_tx_stall(self) -> None:
        self.block.paced.write_uint32(registers.FDEBUG, registers.FDEBUG_TXSTALL << self._index)

    def init(self, config: Config) -> None:
        """Stop, empty the FIFOs, and get ready to run from the program's first word."""
        self.stop()
        self.config = config

        def local(gpio: int) -> int:
            return (gpio - self.block.gpio_base) % 32

        relocation = config.offset << 12 | config.offset << 7
        self.set_divider(config.div256)
        self._write(
            registers.SM0_EXECCTRL, config.exec_control + relocation | local(config.jmp_pin) << 24
        )
        self._write(registers.SM0_SHIFTCTRL, config.shift_control)
        self._write(
            registers.SM0_PINCTRL,
            config.sideset_bits << 29
            | len(config.set_pins) << 26
            | len(config.out_pins) << 20
            | local(config.in_base) << 15
            | local(config.sideset_pins.start) << 10
            | local(config.set_pins.start) << 5
            | local(config.out_pins.start),
        )
        self._empty_fifos()
        self.restart()

    def set_divider(self, div256: int) -> None:
        self.config = self.config._replace(div256=div256)
        self._write(registers.SM0_CLKDIV, div256 << 8 & 0xFFFF_FFFF)
        self.disturb_bypass()

    def disturb_bypass(self) -> None:
        if self.bypass:
            self.bypass.disturb(self._tick_hz, self._soc.clock.now)

    def start(self) -> None:
        if self.running:
            return
        config, hook = self.config, self._soc.bypass_hook
        if hook:
            pins = config.out_pins, config.set_pins, config.sideset_pins
            services = self._push_at, lambda: self._soc.clock.now, self._after, self._drive
            self.bypass = hook(Started(self.id, *pins, self._tick_hz, *services))
        if self.bypass:
            self._feed_queued_words()
        else:
            self._control(self._enabled_mask | 1 << self._index)

    def stop(self) -> None:
        self._control(self._enabled_mask & ~(1 << self._index))
        bypass, self.bypass, self._fed_until = self.bypass, None, 0.0
        if bypass:
            bypass.stop(self._soc.clock.now)

    def restart(self) -> None:
        self._control(self._enabled_mask | 0x10 << self._index)
        self._core.pc = self.config.offset

    def execute(self, word: int) -> None:
        core = self._core
        if core.waiting and core.wait_type != WaitType.RX_FIFO:
            # Silicon runs `word` and then retries the stalled instruction; rp2040py would not.
            if core.wait_type in (WaitType.TX_FIFO, WaitType.OUT):
                core.output_shift_count = 32
            core.waiting = False
        self._write(registers.SM0_INSTR, word & 0xFFFF)

    def put(self, item: int, size: int = 4) -> None:
        """Queue an item, once there is room."""
        self._soc.clock.wait_until(lambda: not self._core.tx_fifo.full, "writing the TX FIFO")
        self._soc.bus.write(size, self.tx_address, item)

    def get(self) -> int:
        self._soc.clock.wait_until(lambda: self.rx_level, "reading the RX FIFO")
        return self._soc.bus.read(4, self.rx_address)

    def feed(self, data: bytes, item_size: int, swap: bool) -> tuple[float, float]:
        """Give the bypass a buffer, after those it already has. Return its span in cycles."""
        assert self.bypass
        soc = self._soc
        start = max(soc.cycles.now, self._fed_until)
        ns = self.bypass.feed(data, item_size, swap, soc.clock.now + soc.cycles.ns_until(start))
        least = len(data) / item_size  # or a DMA loop would stop time
        self._fed_until = start + max(ns * soc.hz / 1e9, least)
        return start, self._fed_until

    def wait_for_bypass(self) -> None:
        self._soc.clock.spend(self._soc.cycles.ns_until(self._fed_until))

    @property
    def _tick_hz(self) -> float:
        return self._soc.hz * 256 / self.config.div256

    @property
    def _bypass_busy(self) -> bool:
        return self._soc.cycles.now < self._fed_until - _ROUNDING_CYCLES

    @property
    def _enabled_mask(self) -> int:
        return self.block.paced.read_uint32(registers.CTRL)

    def _control(self, value: int) -> None:
        self.block.paced.write_uint32(registers.CTRL, value)

    def _write(self, register: int, value: int) -> None:
        self.block.paced.write_uint32(register + _MACHINE_STRIDE * self._index, value)

    def _empty_fifos(self) -> None:
        # rp2040py ignores the join bits.
        tx, rx = {JOIN_TX: (8, 0), JOIN_RX: (0, 8)}.get(self.config.shift_control >> 30, (4, 4))
        self._core.tx_fifo, self._core.rx_fifo = FIFO(tx), FIFO(rx)
        self._soc.dma.block.clear_dreq(self._core.dreq_rx)
        self._soc.dma.block.set_dreq(self.tx_dreq)

    def _feed_queued_words(self) -> None:
        words = self._core.tx_fifo.items
        for channel in self._soc.dma.channels:
            del words[len(words) - channel.rewind(self, len(words)) :]
        self._core.tx_fifo.reset()
        self._soc.dma.block.set_dreq(self.tx_dreq)
        for word in words:
            self.feed(struct.pack("<I", word), 4, False)

    def _push_at(self, word: int, time_ns: float) -> None:
        def push() -> None:
            self._core.rx_fifo.push(word)
            self._soc.dma.block.set_dreq(self._core.dreq_rx)

        self._after(time_ns - self._soc.clock.now, push)

    def _after(self, ns: float, action: Callable[[], None]) -> None:
        soc, bypass = self._soc, self.bypass

        def act() -> None:
            if self.bypass is bypass:
                with soc.clock.deferring():
                    action()

        soc.cycles.call_at(soc.cycles.now + ns * soc.hz / 1e9, act)

    def _drive(self, pin: int, level: int, time_ns: float) -> None:
        with self._soc.clock.deferring():
            self._soc.wires._output(pin, level, time_ns)

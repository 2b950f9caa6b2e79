"""The chip beneath every runtime: pins, PIO, DMA and PWM on one clock, with no CPU."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ledchain_mocks._calendar import Calendar
from ledchain_mocks._clock import Clock
from ledchain_mocks._inputs import Inputs
from ledchain_mocks._soc.bus import Bus
from ledchain_mocks._soc.bypass import BypassHook
from ledchain_mocks._soc.converter import Converter
from ledchain_mocks._soc.cycles import Cycles
from ledchain_mocks._soc.dma import Controller
from ledchain_mocks._soc.gpio import Gpio
from ledchain_mocks._soc.pio import Block, Machine
from ledchain_mocks._soc.pwm import Slice
from ledchain_mocks._specs import BoardSpec
from ledchain_mocks.wires import Wires

USB_HZ = 48_000_000
_WIFI_WORDS = 6
_WIFI_DMA_CHANNELS = 2


class Halt(NamedTuple):
    """PIO and PWM are about to stop: for good, or for a sleep in which their pins stay driven.

    `moving` has the pins that they have yet to move.
    """

    asleep: bool
    moving: frozenset[int]


class SoC:
    """`on_frequency` hears by what factor the system clock has changed."""

    def __init__(self, spec: BoardSpec, hz: int | None, version: tuple[int, ...]) -> None:
        chip = spec.chip
        self.spec = spec
        self.version = version  # of the firmware that runs on it
        self.hz = self.boot_hz = hz or chip.hz
        self.peripheral_hz = self.hz  # what the SPI buses divide
        self.on_frequency: list[Callable[[float], None]] = []
        self.on_halt: list[Callable[[Halt], None]] = []
        self.bypass_hook: BypassHook | None = None
        # For other libraries' strips: see `_simulator.foreign`.
        self.pulse_hook: Callable[[int, Sequence[float], bytes], bool] = lambda *pulses: False
        self.put_hook: Callable[[Machine, int], None] = lambda machine, words: None
        self.clock = Clock()
        self.cycles = Cycles(self.clock, self.hz)
        self.calendar = Calendar(self.clock)
        self.wires = Wires(lambda: self.clock.now, self.clock.call_at)
        self.inputs = Inputs(
            lambda: self.clock.now, self.clock.call_at, self.wires._press, chip.gpios, chip.analogue
        )
        self.gpio = Gpio(self.wires, self.clock)
        self.bus = Bus(self)
        self.dma = Controller(self, chip.dma_channels)
        self.converter = Converter(self)
        self.blocks = [Block(self, index) for index in range(chip.pio_blocks)]
        self.machines = [machine for block in self.blocks for machine in block.machines]
        self.slices = [Slice(self) for _ in range(12 if chip.gpios > 32 else 8)]
        if spec.wifi:
            self.blocks[-1].machines[0].claimed = True
            self.blocks[-1].load([0] * _WIFI_WORDS)
            self.dma.claimed.update(range(_WIFI_DMA_CHANNELS))

    def set_frequency(self, hz: int, peripheral_hz: int = USB_HZ) -> None:
        """Every divider stays as it is. The SDK moves the SPI buses to USB's clock."""
        factor, self.hz, self.peripheral_hz = hz / self.hz, hz, peripheral_hz
        if factor == 1:
            return
        self.cycles.set_frequency(hz)
        for block in self.blocks:
            block.paced.set_frequency(hz)
        for machine in self.machines:
            machine.disturb_bypass()
        for channel in self.dma.channels:
            channel.follow_clock()
        for pwm in self.slices:
            pwm.set_period(pwm.div16, pwm.top)
        for listener in self.on_frequency:
            listener(factor)

    def announce_halt(self, *, asleep: bool) -> None:
        moving = {
            pin
            for pin, function in self.gpio.functions.items()
            if isinstance(function, Slice) and function.will_move(pin)
        }
        for machine in self.machines:
            machine.disturb_bypass()
            if machine.running and machine.tx_level:
                config = machine.config
                moving.update(config.out_pins, config.set_pins, config.sideset_pins)
        for listener in self.on_halt:
            listener(Halt(asleep, frozenset(moving)))

    def sleep(self, ns: float) -> None:
        """Light sleep: PIO, DMA and PWM stand still, with their pins as they are."""
        self.announce_halt(asleep=True)
        self.clock.raise_deferred()
        self.clock.sleep(ns)

    def pwm_slice(self, pin: int) -> Slice:
        return self.slices[pin // 2 % 8 if pin < 32 else 8 + pin // 2 % 4]

    def pwm_pins(self) -> tuple[int, ...]:
        functions = sorted(self.gpio.functions.items())
        return tuple(pin for pin, pwm in functions if isinstance(pwm, Slice) and pwm.enabled)

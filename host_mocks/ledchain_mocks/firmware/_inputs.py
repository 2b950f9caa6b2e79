"""Buttons and knobs on the emulated chip."""

from collections.abc import Callable
from functools import partial

from rp2040py.gpio_pin import FUNCTION_SIO, GPIOPinState
from rp2040py.rp2040 import RP2040

from ledchain_mocks._inputs import Inputs

_ANALOGUE = range(26, 30)
_NO_FUNCTION = 0x1F
BOARDS_OWN = (23, 24, 25, 29)
_OUTPUTS = (GPIOPinState.LOW, GPIOPinState.HIGH)


def call_at(mcu: RP2040, time_ns: float, action: Callable[[], None]) -> None:
    mcu.clock.create_alarm(action).schedule(time_ns - mcu.clock.nanos)


class EmulatedInputs(Inputs):
    """What a program has opened is told from the chip's registers, by `look`."""

    def __init__(self, mcu: RP2040) -> None:
        super().__init__(
            lambda: mcu.clock.nanos, partial(call_at, mcu), self._work, len(mcu.gpio), _ANALOGUE
        )
        self._mcu = mcu
        self._wired: set[int] = set()
        self._convert = mcu.adc.on_adc_read
        mcu.adc.on_adc_read = self._sample

    def look(self) -> None:
        for pin, gpio in enumerate(self._mcu.gpio):
            if pin in BOARDS_OWN:
                continue
            is_bare = not (gpio.input_enable or gpio.pulldown_enabled or gpio.output_disable)
            if pin in _ANALOGUE and gpio.function_select == _NO_FUNCTION and is_bare:
                self.opened[pin,] = "knob"
            elif gpio.function_select == FUNCTION_SIO:
                if gpio.output_enable or not gpio.input_enable:
                    self.opened.pop((pin,), None)
                else:
                    self.opened.setdefault((pin,), "button")

    def _work(self, pin: int, down: bool) -> None:
        gpio = self._mcu.gpio[pin]

        def follow_pull(state: GPIOPinState, before: GPIOPinState) -> None:
            if state not in _OUTPUTS:
                self._work(pin, self.is_down(pin))

        if pin not in self._wired:
            self._wired.add(pin)
            gpio.add_listener(follow_pull)
        level = gpio.pullup_enabled != down
        if level != gpio.input_value:  # the emulator takes each call for an edge
            gpio.set_input_value(level)

    def _sample(self, channel: int) -> None:
        if channel < len(_ANALOGUE):
            self.opened[_ANALOGUE[channel],] = "knob"
        self._mcu.adc.channel_values[channel] = self.convert(channel)
        self._convert(channel)

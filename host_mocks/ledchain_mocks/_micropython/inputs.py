"""`machine.ADC` and `machine.RTC`."""

from collections.abc import Sequence
from typing import ClassVar

from ledchain_mocks._inputs import to_16_bits
from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._stand_in import OnBoard, as_int, in_range, timed


class ADC(OnBoard):
    CORE_TEMP: ClassVar[int]
    _pin: ClassVar[type[Pin]]

    @timed
    def __init__(self, source: object, /) -> None:
        pins = self._soc.inputs.analogue
        if type(source) is int and 0 <= source <= len(pins):
            self._channel = source
        elif (gpio := self._pin._find(source)) in pins:
            self._channel = pins.index(gpio)
        else:
            raise ValueError("Pin doesn't have ADC capabilities")
        if self._channel != self.CORE_TEMP:
            self._soc.gpio.reset(pins[self._channel])
            self._soc.inputs.opened[pins[self._channel],] = "knob"

    def read_u16(self) -> int:
        self._soc.clock.poll()
        self._soc.converter.choose(self._channel)
        return to_16_bits(self._soc.inputs.convert(self._channel))

    def __repr__(self) -> str:
        return f"<ADC channel={self._channel}>"


class Esp32ADC(OnBoard):
    """A knob's full turn is full scale, whatever the attenuation."""

    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = range(9, 13)
    _pin: ClassVar[type[Pin]]

    @timed
    def __init__(self, pin: object, /, *, atten: int = ATTN_11DB) -> None:
        self._gpio, self._bits = self._pin._find(pin), 12
        if self._gpio not in self._soc.inputs.analogue:
            raise ValueError("invalid pin")
        self.atten(atten)
        self._soc.gpio.reset(self._gpio)
        self._soc.inputs.opened[self._gpio,] = "knob"

    def atten(self, atten: int, /) -> None:
        if not self.ATTN_0DB <= as_int(atten) <= self.ATTN_11DB:
            raise ValueError("invalid attenuation")

    def width(self, bits: int, /) -> None:
        self._bits = in_range("bits", as_int(bits), self.WIDTH_9BIT, self.WIDTH_12BIT)

    def read(self) -> int:
        return self.read_u16() >> 16 - self._bits

    def read_u16(self) -> int:
        self._soc.clock.poll()
        return to_16_bits(self._soc.inputs.reading(self._gpio))


class RTC(OnBoard):
    def datetime(self, fields: Sequence[int] | None = None, /) -> tuple[int, ...] | None:
        """Year, month, day, weekday, hour, minute, second and a 0."""
        if fields is None:
            now = self._soc.calendar.eight_fields()
            return (*now[:3], now.tm_wday, *now[3:6], 0)
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        self._soc.calendar.set([as_int(field) for field in (*fields[:3], *fields[4:7])])
        return None

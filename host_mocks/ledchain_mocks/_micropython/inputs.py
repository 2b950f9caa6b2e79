"""`machine.ADC` and `machine.RTC`."""

from collections.abc import Sequence
from typing import ClassVar

from ledchain_mocks._inputs import ROOM_TEMPERATURE, to_16_bits
from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._stand_in import OnBoard, as_int, timed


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
        inputs = self._soc.inputs
        if self._channel == self.CORE_TEMP:
            return to_16_bits(ROOM_TEMPERATURE)
        return to_16_bits(inputs.reading(inputs.analogue[self._channel]))

    def __repr__(self) -> str:
        return f"<ADC channel={self._channel}>"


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

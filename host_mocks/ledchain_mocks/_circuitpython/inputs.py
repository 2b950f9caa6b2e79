"""`analogio`, `analogbufio`, `touchio`, `rotaryio` and `rtc`."""

import time
from types import ModuleType

import numpy

from ledchain_mocks._circuitpython.pin import PinOwner
from ledchain_mocks._inputs import to_16_bits
from ledchain_mocks._soc import SoC
from ledchain_mocks._stand_in import OnBoard, as_buffer, bind, live, module, timed

_UNTOUCHED, _TOUCHED = 400, 2000
_QUARTERS = {0b11: 0, 0b01: 1, 0b00: 2, 0b10: 3}  # of a click, by the levels of A and B


class AnalogIn(PinOwner):
    reference_voltage = 3.3

    @timed
    def __init__(self, pin: object) -> None:
        self._number = self._free_pin(pin, "pin")
        if self._number not in self._soc.inputs.analogue:
            raise ValueError("Invalid pin")
        self._open("knob", self._number)

    @property
    def value(self) -> int:
        self._check_live()
        self._soc.clock.poll()
        return to_16_bits(self._soc.inputs.reading(self._number))


class BufferedIn(PinOwner):
    @timed
    def __init__(self, pin: object, *, sample_rate: int) -> None:
        number, self._rate = self._free_pin(pin, "pin"), sample_rate
        if number not in self._soc.inputs.analogue:
            raise ValueError("Invalid pin")
        self._claim(number)

    @live
    def readinto(self, buffer: object) -> int:
        view, clock = as_buffer(buffer, writable=True), self._soc.clock
        if view.format not in ("B", "H"):
            raise ValueError("buffer must be a bytearray or array of type 'H' or 'B'")
        sound = self._soc.inputs.heard(clock.now, len(view), self._rate)
        readings = to_16_bits(((1 + sound) / 2 * 4095).round().astype(int))  # pyright: ignore
        numpy.asarray(view)[:] = readings >> 16 - 8 * view.itemsize
        clock.spend(len(view) * 1e9 / self._rate)
        return len(view)


class TouchIn(PinOwner):
    @timed
    def __init__(self, pin: object, pull: object = None) -> None:
        self._number = self._free_pin(pin, "pin")
        self._open("pad", self._number)
        self.threshold = int(_UNTOUCHED * 1.05) + 100

    @property
    def raw_value(self) -> int:
        self._check_live()
        self._soc.clock.poll()
        return _TOUCHED if self._soc.inputs.is_down(self._number) else _UNTOUCHED

    @property
    def value(self) -> bool:
        return self.raw_value > self.threshold


class IncrementalEncoder(PinOwner):
    @timed
    def __init__(self, pin_a: object, pin_b: object, divisor: int = 4) -> None:
        self._pins = self._free_pin(pin_a, "pin_a"), self._free_pin(pin_b, "pin_b")
        if abs(self._pins[0] - self._pins[1]) != 1:
            raise RuntimeError("Pins must be sequential GPIO pins")
        self.divisor = divisor
        self._open("encoder", *self._pins, pulled_up=True)
        self._position = self._part = 0
        self._quarter = self._read_quarter()
        for pin in self._pins:
            self._soc.wires.watch(pin, self._on_edge)

    @property
    def position(self) -> int:
        self._check_live()
        self._soc.clock.poll()
        return self._position

    @position.setter
    @live
    def position(self, position: int) -> None:
        self._position = position

    def _read_quarter(self) -> int:
        a, b = map(self._soc.wires.level, self._pins)
        return _QUARTERS[a << 1 | b]

    def _on_edge(self, time_ns: float, level: int) -> None:
        before, self._quarter = self._quarter, self._read_quarter()
        self._part += (0, 1, 0, -1)[(self._quarter - before) % 4]
        if abs(self._part) >= self.divisor:
            self._position += 1 if self._part > 0 else -1
            self._part = 0

    def _release(self) -> None:
        for pin in self._pins:
            self._soc.wires.unwatch(pin, self._on_edge)
        super()._release()


class RTC(OnBoard):
    calibration = 0

    @property
    def datetime(self) -> time.struct_time:
        return self._soc.calendar.nine_fields()

    @datetime.setter
    def datetime(self, fields: time.struct_time) -> None:
        self._soc.calendar.set(fields)


def input_modules(soc: SoC, owners: object) -> list[ModuleType]:
    return [
        module("analogio", AnalogIn=bind(AnalogIn, soc, _owners=owners)),
        module("analogbufio", BufferedIn=bind(BufferedIn, soc, _owners=owners)),
        module("touchio", TouchIn=bind(TouchIn, soc, _owners=owners)),
        module("rotaryio", IncrementalEncoder=bind(IncrementalEncoder, soc, _owners=owners)),
        module("rtc", RTC=bind(RTC, soc)),
    ]

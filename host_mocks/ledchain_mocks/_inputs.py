"""Buttons, knobs, rotary encoders and the microphone, and a hand and a sound to work them."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy
from numpy.typing import ArrayLike, NDArray

from ledchain_mocks.wires import Scheduler

Kind = Literal["button", "pad", "knob", "encoder"]
Pins = tuple[int, ...]

PRESS_SECONDS = 0.2
ROOM_TEMPERATURE = 876  # what the chip's own sensor reads at 27 °C
_FULL_SCALE = 4095
_KNOB_AT_FIRST = 0.5
_QUARTER_CLICK_NS = 5e6
_MOST_CLICKS = 1000
_LAST_WORD_NS = 0.5e9  # what a program gets to answer the last input, if it has ended


def to_16_bits(reading: int) -> int:
    """As both runtimes stretch the converter's 12 bits."""
    return reading << 4 | reading >> 8


class Inputs:
    """`switch(pin, down)` works a button. Each `at` is in seconds from now."""

    def __init__(
        self,
        now: Callable[[], float],
        call_at: Scheduler,
        switch: Callable[[int, bool], None],
        gpios: int,
        analogue: Sequence[int],
    ) -> None:
        self.opened: dict[Pins, Kind] = {}
        self.analogue = analogue
        self.attended = False  # someone is at the keys
        self.on_silence: Callable[[], None] | None = None  # a microphone finds nothing playing
        self._now = now
        self._call_at = call_at
        self._switch = switch
        self._gpios = gpios
        self._presses = Counter[int]()
        self._knobs: dict[int, float] = {}
        self._turning_until: dict[frozenset[int], float] = {}
        self._busy_until = -math.inf
        self._sound, self._sound_rate, self._sound_start = numpy.zeros(1), 1.0, 0.0

    @property
    def expected(self) -> bool:
        """Whether there is more to come."""
        return self.attended or self._now() < self._busy_until

    def look(self) -> None:
        """Bring `opened` up to date. The virtual board's modules keep it so themselves."""

    def is_down(self, pin: int) -> bool:
        return self._presses[pin] > 0

    def position(self, pin: int) -> float:
        return self._knobs.get(pin, _KNOB_AT_FIRST)

    def reading(self, pin: int) -> int:
        """A pin that no knob was turned on has the sound, about the middle of its range."""
        if pin in self._knobs:
            return round(self._knobs[pin] * _FULL_SCALE)
        at, part = divmod((self._now() - self._sound_start) * self._sound_rate / 1e9, 1)
        before, after = (self._sound.item(int(at + n) % len(self._sound)) for n in (0, 1))
        return round((1 + before + (after - before) * part) / 2 * _FULL_SCALE)

    def convert(self, channel: int) -> int:
        """What the converter reads on one of its channels. The last is the chip's thermometer."""
        is_pin = channel < len(self.analogue)
        return self.reading(self.analogue[channel]) if is_pin else ROOM_TEMPERATURE

    def record(self) -> None:
        """A program is recording."""
        if self.on_silence:
            self.on_silence()
            self.on_silence = None

    def heard(self, start_ns: float, count: int, rate: float) -> NDArray[numpy.floating]:
        """`count` samples of the sound, from -1 to 1."""
        self.record()
        seconds = (start_ns - self._sound_start) / 1e9 + numpy.arange(count) / rate
        at, part = numpy.divmod(seconds * self._sound_rate, 1)
        before, after = (self._sound[(at.astype(int) + n) % len(self._sound)] for n in (0, 1))
        return before + (after - before) * part

    def play(self, samples: ArrayLike, rate: float) -> None:
        sound = numpy.asarray(samples, numpy.float32)
        if sound.ndim != 1 or not (sound.size and numpy.isfinite(sound).all()):
            raise ValueError("samples: use one channel of numbers from -1 to 1")
        if not (isinstance(rate, int | float) and 0 < rate < math.inf):
            raise ValueError(f"rate={rate!r}: use a number of samples a second")
        self._sound, self._sound_rate, self._sound_start = sound.clip(-1, 1), rate, self._now()
        self.on_silence = None

    def press(self, pin: int | Sequence[int], at: float = 0, hold: float = PRESS_SECONDS) -> None:
        pins = self._pins("pin", pin if isinstance(pin, tuple | list) else [pin])
        start = self._time(at)
        if not (isinstance(hold, int | float) and 0 < hold < math.inf):
            raise ValueError(f"hold={hold!r}: use a number of seconds above 0")
        self._do(start, partial(self.hold, pins, True))
        self._do(start + hold * 1e9, partial(self.hold, pins, False))

    def hold(self, pins: Pins, down: bool) -> None:
        """Presses may overlap. The button comes up when the last of them ends."""
        for pin in pins:
            self._presses[pin] += 1 if down else -1
            self._switch(pin, self.is_down(pin))

    def turn(self, pin: int, to: float, at: float = 0) -> None:
        if not (type(pin) is int and pin in self.analogue):
            if not self.analogue:
                raise ValueError("this board has no analogue input: use a Pico or a Feather")
            first, last = self.analogue[0], self.analogue[-1]
            has_gaps = len(self.analogue) <= last - first
            choices = ", ".join(map(str, self.analogue)) if has_gaps else f"{first} to {last}"
            raise ValueError(f"pin={pin!r} is no analogue input: use GPIO {choices}")
        if not (isinstance(to, int | float) and 0 <= to <= 1):
            raise ValueError(f"to={to!r}: use 0 to 1, the share of a full turn")
        self._do(self._time(at), partial(self._knobs.__setitem__, pin, to))

    def rotate(self, pins: Sequence[int], clicks: int, at: float = 0) -> None:
        if not (isinstance(pins, tuple | list) and len(pins) == 2 and pins[0] != pins[1]):
            raise ValueError(f"pins={pins!r}: use the encoder's two GPIOs, such as (10, 11)")
        if not (type(clicks) is int and abs(clicks) <= _MOST_CLICKS):
            most = _MOST_CLICKS
            raise ValueError(f"clicks={clicks!r}: use a whole number from -{most} to {most}")
        first, second = self._pins("pins", pins)[:: 1 if clicks > 0 else -1]
        time_ns = self._time(at)
        if not at:  # clicks in quick succession queue up
            time_ns = max(time_ns, self._turning_until.get(frozenset(pins), 0))
        click = [(first, True), (second, True), (first, False), (second, False)]
        for pin, down in click * abs(clicks):
            self._do(time_ns, partial(self.hold, (pin,), down))
            time_ns += _QUARTER_CLICK_NS
        if not at:
            self._turning_until[frozenset(pins)] = time_ns

    def _pins(self, name: str, pins: Sequence[object]) -> Pins:
        numbers = tuple(pin for pin in pins if type(pin) is int and 0 <= pin < self._gpios)
        if not pins or len(numbers) < len(pins):
            given = pins[0] if len(pins) == 1 else pins
            raise ValueError(f"{name}={given!r}: use a GPIO number from 0 to {self._gpios - 1}")
        return numbers

    def _time(self, at: float) -> float:
        if not (isinstance(at, int | float) and 0 <= at < math.inf):
            raise ValueError(f"at={at!r}: use a number of seconds from now, 0 or more")
        return self._now() + at * 1e9

    def _do(self, time_ns: float, action: Callable[[], None]) -> None:
        self._busy_until = max(self._busy_until, time_ns + _LAST_WORD_NS)
        if time_ns <= self._now():
            action()
        else:
            self._call_at(time_ns, action)

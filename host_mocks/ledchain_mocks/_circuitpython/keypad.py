"""`keypad`: keys that are scanned in the background."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import ModuleType

from ledchain_mocks._circuitpython.pin import PinOwner
from ledchain_mocks._circuitpython.supervisor import ticks_at
from ledchain_mocks._clock import Clock
from ledchain_mocks._soc import SoC
from ledchain_mocks._stand_in import bind, in_range, live, module, timed


@dataclass(unsafe_hash=True, repr=False)
class Event:
    key_number: int = 0
    pressed: bool = True
    timestamp: int | None = field(default=None, compare=False)

    @property
    def released(self) -> bool:
        return not self.pressed

    def __repr__(self) -> str:
        return f"<Event: key_number {self.key_number} {'pressed' if self.pressed else 'released'}>"


class EventQueue:
    def __init__(self, clock: Clock, size: int) -> None:
        self.overflowed = False
        self._clock = clock
        self._size = size
        self._events = deque[Event]()

    def get(self) -> Event | None:
        return self._events.popleft() if self else None

    def get_into(self, event: Event) -> bool:
        if found := self.get():
            vars(event).update(vars(found))
        return found is not None

    def clear(self) -> None:
        self._events.clear()
        self.overflowed = False

    def __len__(self) -> int:
        self._clock.poll()
        return len(self._events)

    def _record(self, key: int, pressed: bool) -> None:
        if len(self._events) < self._size:
            self._events.append(Event(key, pressed, ticks_at(self._clock.now)))
        else:
            self.overflowed = True


class _Scanner(PinOwner):
    def _begin(self, interval: float, max_events: int, debounce_threshold: int) -> None:
        self.events = EventQueue(self._soc.clock, max_events)
        self.key_count = len(self._read())
        self._interval_ns = max(interval, 0.001) * 1e9
        self._threshold = in_range("debounce_threshold", debounce_threshold, 1, 127)
        self.reset()

    @live
    def reset(self) -> None:
        self._down = [False] * self.key_count
        self._doubts = [0] * self.key_count  # scans in a row that have said otherwise
        self._scan()

    def _read(self) -> list[bool]:
        raise NotImplementedError

    def _scan(self) -> None:
        for key, down in enumerate(self._read()):
            self._doubts[key] = 0 if down == self._down[key] else self._doubts[key] + 1
            if self._doubts[key] >= self._threshold:
                self._down[key], self._doubts[key] = down, 0
                self.events._record(key, down)
        self._soc.clock.timers[self._scan] = self._soc.clock.now + self._interval_ns

    def _release(self) -> None:
        self._soc.clock.timers.pop(self._scan, None)
        super()._release()


class Keys(_Scanner):
    @timed
    def __init__(
        self,
        pins: Sequence[object],
        *,
        value_when_pressed: bool,
        pull: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        self._pins = [self._free_pin(pin, "pin") for pin in pins]
        self._active = int(bool(value_when_pressed))
        for pin in self._pins:  # without `pull`, the resistor is on the breadboard
            self._open("button", pin, pulled_up=not value_when_pressed)
        self._begin(interval, max_events, debounce_threshold)

    def _read(self) -> list[bool]:
        return [self._soc.wires.level(pin) == self._active for pin in self._pins]


class KeyMatrix(_Scanner):
    """A key is down while both its row and its column are pressed."""

    @timed
    def __init__(
        self,
        row_pins: Sequence[object],
        column_pins: Sequence[object],
        columns_to_anodes: bool = True,
        interval: float = 0.02,
        max_events: int = 64,
        debounce_threshold: int = 1,
    ) -> None:
        rows = [self._free_pin(pin, "row_pins") for pin in row_pins]
        columns = [self._free_pin(pin, "column_pins") for pin in column_pins]
        self._width = len(columns)
        self._keys = [(row, column) for row in rows for column in columns]
        for key in self._keys:
            self._open("button", *key)
        self._begin(interval, max_events, debounce_threshold)

    def key_number_to_row_column(self, key_number: int) -> tuple[int, int]:
        return divmod(in_range("key_number", key_number, 0, self.key_count - 1), self._width)

    def row_column_to_key_number(self, row: int, column: int) -> int:
        return row * self._width + column

    def _read(self) -> list[bool]:
        return [all(map(self._soc.inputs.is_down, key)) for key in self._keys]


def keypad_module(soc: SoC, owners: object) -> ModuleType:
    return module(
        "keypad",
        Event=Event,
        EventQueue=EventQueue,
        Keys=bind(Keys, soc, _owners=owners),
        KeyMatrix=bind(KeyMatrix, soc, _owners=owners),
    )

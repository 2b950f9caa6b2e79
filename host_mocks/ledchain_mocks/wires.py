"""The wires between a controller and its chips: all that a chip model can see."""

from collections import defaultdict
from collections.abc import Callable

Listener = Callable[[float, int], None]
Scheduler = Callable[[float, Callable[[], None]], None]  # calls an action at a time in ns

_ROUNDING_NS = 1


class Wires:
    """The level of each GPIO over time.

    A virtual board, the firmware emulator or a recorded capture drives the wires, in time order.
    Models and recorders watch them. `clock` gives the present time in ns. With `call_at`, a change
    that is given a later time waits for it.
    """

    def __init__(self, clock: Callable[[], float], call_at: Scheduler | None = None) -> None:
        self._clock = clock
        self._call_at = call_at
        self._levels: dict[int, int] = {}
        self._driven: dict[int, int] = {}
        self._outputs: dict[int, int] = {}  # the virtual board's own
        self._pulled_up: set[int] = set()
        self._pulled_up_inside: set[int] = set()
        self._pressed: set[int] = set()
        self._listeners: defaultdict[int, tuple[Listener, ...]] = defaultdict(tuple)

    @property
    def now(self) -> float:
        """The present time in ns."""
        return self._clock()

    def level(self, pin: int) -> int:
        return self._levels.get(pin, 0)

    def watch(self, pin: int, listener: Listener) -> None:
        """Call `listener(time_ns, level)` at each edge of `pin`."""
        self._listeners[pin] += (listener,)

    def unwatch(self, pin: int, listener: Listener) -> None:
        self._listeners[pin] = tuple(other for other in self._listeners[pin] if other != listener)

    def unwatch_all(self) -> None:
        """Take every chip and pull-up off the wires."""
        self._listeners.clear()
        self._pulled_up.clear()

    def drive(self, pin: int, level: int, time_ns: float) -> None:
        """Hold `pin` at `level` from `time_ns` on. This overcomes any pull."""
        if self._call_at and time_ns > self._clock() + _ROUNDING_NS:
            self._call_at(time_ns, lambda: self.drive(pin, level, self.now))
        else:
            self._driven[pin] = level
            self._change(pin, level, time_ns)

    def release(self, pin: int, time_ns: float) -> None:
        """Stop driving `pin`. It goes low, unless it has a pull-up."""
        if self._call_at and time_ns > self._clock() + _ROUNDING_NS:
            self._call_at(time_ns, lambda: self.release(pin, self.now))
        else:
            self._driven.pop(pin, None)
            self._settle(pin, time_ns)

    def pull_up(self, pin: int) -> None:
        """Fit the external resistor that an active-low input needs."""
        self._pulled_up.add(pin)
        self._settle(pin, self.now)

    def _has_moved(self, pin: int) -> bool:
        return pin in self._levels

    def _output(self, pin: int, level: int, time_ns: float) -> None:
        self._outputs[pin] = level
        self._change(pin, level, time_ns)

    def _input(self, pin: int, pulled_up: bool, time_ns: float) -> None:
        self._outputs.pop(pin, None)
        (self._pulled_up_inside.add if pulled_up else self._pulled_up_inside.discard)(pin)
        self._settle(pin, time_ns)

    def _press(self, pin: int, down: bool) -> None:
        """A button is taken to be wired against the pin's pull, whichever that is or becomes."""
        (self._pressed.add if down else self._pressed.discard)(pin)
        self._settle(pin, self.now)

    def _settle(self, pin: int, time_ns: float) -> None:
        pulled_up = pin in self._pulled_up or pin in self._pulled_up_inside
        undriven = int(pulled_up != (pin in self._pressed))
        self._change(pin, self._outputs.get(pin, self._driven.get(pin, undriven)), time_ns)

    def _change(self, pin: int, level: int, time_ns: float) -> None:
        if self._levels.get(pin, 0) != level:
            self._levels[pin] = level
            for listener in self._listeners[pin]:
                listener(time_ns, level)

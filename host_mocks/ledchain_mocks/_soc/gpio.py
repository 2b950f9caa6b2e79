"""The pin multiplexer: each pin follows the one peripheral that it is switched to."""

from ledchain_mocks._clock import Clock
from ledchain_mocks.wires import Wires

SIO = "SIO"  # the function of a pin that software drives


class Gpio:
    def __init__(self, wires: Wires, clock: Clock) -> None:
        self.functions: dict[int, object] = {}
        self.claimed: set[int] = set()  # only CircuitPython makes pins exclusive
        self._wires = wires
        self._clock = clock
        self._outputs: dict[tuple[object, int], int | None] = {}
        self._pulled_up: set[int] = set()

    def select(self, pin: int, function: object) -> None:
        self.functions[pin] = function
        self._apply(pin, self._outputs.get((function, pin)))

    def output(self, function: object, pin: int, level: int | None) -> None:
        """Set what `function` puts on `pin` whenever it has it. None drives nothing."""
        self._outputs[function, pin] = level
        if self.functions.get(pin) is function:
            self._apply(pin, level)

    def set_pull_up(self, pin: int, pulled_up: bool) -> None:
        (self._pulled_up.add if pulled_up else self._pulled_up.discard)(pin)
        self.select(pin, self.functions.get(pin))

    def reset(self, pin: int) -> None:
        """Leave `pin` floating and unclaimed."""
        self.claimed.discard(pin)
        self._pulled_up.discard(pin)
        self.select(pin, None)

    def _apply(self, pin: int, level: int | None) -> None:
        try:
            if level is None:
                self._wires._input(pin, pin in self._pulled_up, self._clock.now)
            else:
                self._wires._output(pin, level, self._clock.now)
        except BaseException as error:
            self._clock.defer(error)

"""What every model shares: watching wires, a timing table, and the violations of it."""

from collections.abc import Iterable

from ledchain_mocks.models._timing import Parameter, TimingError
from ledchain_mocks.wires import Listener, Wires

_VIOLATIONS_KEPT = 100


class Model:
    """A chip on some wires.

    A `strict` model raises `TimingError` from the edge that breaks a limit. Either way the first
    hundred are in `violations`, and `violation_count` counts all. `resolution_ns` is how far a
    measured time may be from the true one, as in a sampled capture: only what is certainly beyond
    a limit counts. `timing` holds each `Parameter` by name.
    """

    def __init__(self, wires: Wires, name: str, strict: bool, resolution_ns: float) -> None:
        if not resolution_ns >= 0:
            raise ValueError(f"resolution_ns={resolution_ns!r}: use 0 or more")
        self.strict = strict
        self.resolution_ns = resolution_ns
        self.timing: dict[str, Parameter] = {}
        self.violations: list[TimingError] = []
        self.violation_count = 0
        self._wires = wires
        self._name = name
        self._watched: list[tuple[int, Listener]] = []

    def detach(self) -> None:
        """Stop watching the wires."""
        while self._watched:
            self._wires.unwatch(*self._watched.pop())

    def _watch(self, pin: int, listener: Listener) -> None:
        self._watched.append((pin, listener))
        self._wires.watch(pin, listener)

    def _limit(self, name: str, least: float | None, greatest: float | None = None) -> Parameter:
        self.timing[name] = Parameter(name, least, greatest, self.resolution_ns, self._violate)
        return self.timing[name]

    def _violate(self, parameter: str, limit: float, measured: float, time_ns: float) -> None:
        self._report(TimingError(self._name, parameter, limit, measured, time_ns))

    def _report(self, error: TimingError) -> None:
        self.violation_count += 1
        if len(self.violations) < _VIOLATIONS_KEPT:
            self.violations.append(error)
        if self.strict:
            raise error


def require_count(name: str, value: int) -> None:
    if not isinstance(value, int) or value < 1:
        raise ValueError(f"{name}={value!r}: use a whole number from 1 up")


def require_distinct(pins: Iterable[int | None]) -> None:
    given = [pin for pin in pins if pin is not None]
    for pin in given:
        if given.count(pin) > 1:
            raise ValueError(f"GPIO {pin} is given twice: use one pin for each input")

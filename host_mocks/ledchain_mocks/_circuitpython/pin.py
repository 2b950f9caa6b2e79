"""`microcontroller.Pin`, and the rule that a pin has one owner."""

from typing import ClassVar

from ledchain_mocks._inputs import Kind
from ledchain_mocks._specs import BoardSpec
from ledchain_mocks._stand_in import Releasable


class Pin:
    """As on a board, it has no public attribute that gives its number."""

    def __init__(self, spec: BoardSpec, number: int) -> None:
        self._number = number
        labels = (f"board.{name}" for name, gpio in spec.labels.items() if gpio == number)
        self._name = next(labels, f"microcontroller.pin.GPIO{number}")

    def __repr__(self) -> str:
        return self._name


def number_of(pin: object, argument: str) -> int:
    if not isinstance(pin, Pin):
        raise TypeError(f"{argument} must be of type Pin, not {type(pin).__name__}")
    return pin._number


class PinOwner(Releasable):
    """Its pins float once it, and any state machine that shares them, is released."""

    _owners: ClassVar[dict[int, list[Releasable]]]

    def _free_pin(self, pin: object, argument: str) -> int:
        number = number_of(pin, argument)
        self._check_free(number)
        return number

    def _check_free(self, number: int) -> None:
        if number in self._owners:
            name = repr(Pin(self._soc.spec, number)).rpartition(".")[2]
            raise ValueError(f"{name} in use")

    def _claim(self, number: int) -> None:
        self._owners.setdefault(number, []).append(self)
        self._soc.gpio.claimed.add(number)

    def _open(self, kind: Kind, *numbers: int, pulled_up: bool = False) -> None:
        """Claim the pins of an input."""
        self._soc.inputs.opened[numbers] = kind
        for number in numbers:
            if self not in self._owners.get(number, ()):
                self._claim(number)
            self._soc.gpio.set_pull_up(number, pulled_up)

    def _release(self) -> None:
        opened = self._soc.inputs.opened
        for pins in [pins for pins in opened if self in self._owners.get(pins[0], ())]:
            del opened[pins]
        for number, owners in sorted(self._owners.items()):
            if self in owners:
                owners.remove(self)
                if not owners:
                    del self._owners[number]
                    self._soc.gpio.reset(number)

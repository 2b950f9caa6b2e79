"""Which display has which pin."""

from ledchain import _runtime
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def consecutive(name: str, gpios: "list[int]") -> None:
    if gpios and gpios != list(range(gpios[0], gpios[0] + len(gpios))):
        raise errors().not_consecutive(name, gpios)


class Pins:
    """The pins of one display, each checked against the board and against every other use."""

    def __init__(self) -> None:
        self.port = _runtime.port()
        self.uses: "dict[int | str, str]" = {}

    def one(self, name: str, value: "Any") -> "Any":
        """The GPIO number of a pin, or its name on a processor that has no numbers."""
        gpio = self.port.identify(value)
        if gpio is None:
            raise errors().no_such_pin(name, value, self)
        if gpio in self.uses:
            raise errors().pin_twice(name, value, self.uses[gpio])
        for display in _runtime.live:
            if gpio in display._pins.uses:
                raise errors().pin_taken(name, value, display)
        self.uses[gpio] = name
        return gpio

    def several(self, name: str, value: "Any") -> "list[Any]":
        """The same for a pin or a sequence of pins."""
        if not isinstance(value, (range, list, tuple)):
            value = (value,)
        return [self.one(name, pin) for pin in value]

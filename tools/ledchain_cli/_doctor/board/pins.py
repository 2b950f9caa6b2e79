"""Finds pins that are stuck, or joined to each other. It needs no ledchain."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_SETTLE_US = 100  # for a weak pull to charge a cable

if sys.implementation.name == "micropython":
    from time import sleep_us  # pyright: ignore[reportAttributeAccessIssue]

    from machine import Pin

    class _Pin:  # pyright: ignore[reportRedeclaration]
        def __init__(self, gpio: int) -> None:
            self._pin = Pin(gpio)

        def drive(self, level: int) -> None:
            self._pin.init(Pin.OUT, value=level)

        def pull(self, level: int) -> None:
            self._pin.init(Pin.IN, Pin.PULL_UP if level else Pin.PULL_DOWN)

        def read(self) -> int:
            return self._pin.value()

        def close(self) -> None:
            pass

else:
    import microcontroller
    from digitalio import DigitalInOut, Pull

    sleep_us = microcontroller.delay_us

    class _Pin:
        def __init__(self, gpio: int) -> None:
            known = microcontroller.pin  # pyright: ignore[reportAttributeAccessIssue]
            self._pin = DigitalInOut(getattr(known, f"GPIO{gpio}"))

        def drive(self, level: int) -> None:
            self._pin.switch_to_output(bool(level))

        def pull(self, level: int) -> None:
            self._pin.switch_to_input(Pull.UP if level else Pull.DOWN)

        def read(self) -> int:
            return int(self._pin.value)

        def close(self) -> None:
            self._pin.deinit()


def faults(
    gpios: "Sequence[int]", guard: "int | None", dark: int
) -> "tuple[dict[int, int], list[tuple[int, int]]]":
    """The level of each stuck pin, and the pairs that are shorted.

    Only one pin is tried at a time, so two never fight. `guard` keeps the LEDs off while it is at
    the level `dark`: it goes first, and is then held there.
    """
    pins, stuck, shorts = {}, {}, []
    try:
        for gpio in gpios:
            try:
                pins[gpio] = _Pin(gpio)
            except (AttributeError, ValueError):
                raise ValueError(f"this board has no free GPIO {gpio}")  # noqa: B904
        waiting = sorted(gpios, key=lambda gpio: gpio != guard)
        while waiting:
            gpio = waiting.pop(0)
            rest = dark if gpio == guard else 0
            followers = waiting[:]
            for level in (1 - rest, rest):
                seen = _try(pins[gpio], level, [pins[other] for other in followers])
                pins[gpio].pull(rest)
                if seen is None:
                    stuck[gpio], followers = 1 - level, []
                    break
                followers = [other for at, other in enumerate(followers) if seen[at] == level]
            for other in followers:
                shorts.append((gpio, other))
                waiting.remove(other)
            if gpio == guard and gpio not in stuck:
                pins[gpio].drive(dark)
    finally:
        for gpio, pin in pins.items():
            pin.pull(dark if gpio == guard else 0)
            pin.close()
    return stuck, shorts


def _try(pin: _Pin, level: int, others: "Sequence[_Pin]") -> "list[int] | None":
    """What `others` read, pulled the other way, while `pin` is driven. None if it does not move."""
    for other in others:
        other.pull(1 - level)
    pin.drive(level)
    sleep_us(_SETTLE_US)
    return [other.read() for other in others] if pin.read() == level else None

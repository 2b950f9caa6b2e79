"""A push button and a knob."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

PRESSED, HELD = 1, 2
_BOUNCE_MS, _HOLD_MS = 25, 600
_NOISE = 1000  # of 65,535


def _pin(name: str, value: object) -> object:
    """As this runtime's classes take it."""
    gpio = late.port.identify(value) if late.port else None
    if gpio is None or not late.port:
        raise ValueError(f"{name}={value!r}: use a pin of this board")
    return late.port.named.get(gpio, gpio)


class Button:
    """Between a pin and ground."""

    def __init__(self, pin: object) -> None:
        pin = _pin("button", pin)
        try:
            from machine import Pin

            self._is_up = Pin(pin, Pin.IN, Pin.PULL_UP).value  # pyright: ignore
        except ImportError:
            import digitalio

            line = digitalio.DigitalInOut(pin)  # pyright: ignore[reportArgumentType]
            line.switch_to_input(digitalio.Pull.UP)
            self._is_up = lambda: line.value
        self._down, self._since, self._event = False, 0, 0

    def read(self, now: int) -> int:
        """PRESSED as a short press ends, HELD once in a long one, and otherwise 0."""
        down = not self._is_up()
        if down != self._down:
            self._down, self._since = down, now
        steady, before = (now - self._since) & TICKS_MASK, self._event
        if steady < _BOUNCE_MS:
            return 0
        if not down:
            self._event = 0
            return PRESSED if before == PRESSED else 0
        if before != HELD:
            self._event = HELD if steady >= _HOLD_MS else PRESSED
        return HELD if self._event == HELD != before else 0


class Knob:
    def __init__(self, pin: object) -> None:
        pin = _pin("knob", pin)
        try:
            from machine import ADC

            self._level = ADC(pin).read_u16  # pyright: ignore[reportArgumentType]
        except ImportError:
            import analogio

            line = analogio.AnalogIn(pin)  # pyright: ignore[reportArgumentType]
            self._level = lambda: line.value
        self._smooth = self._told = self._level()

    def read(self) -> "float | None":
        """Its place from 0 to 1, if it has been turned."""
        self._smooth = (3 * self._smooth + self._level()) // 4
        if abs(self._smooth - self._told) < _NOISE:
            return None
        self._told = self._smooth
        return min(1, max(0, (self._smooth - 2 * _NOISE) / (65535 - 4 * _NOISE)))

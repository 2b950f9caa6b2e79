"""What every display does: showing, light settings and life cycle."""

import time

from ledchain import _checks, _runtime
from ledchain._pixels import Pixels
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Coroutine
    from typing import Any

    from typing_extensions import Self

    from ledchain._pins import Pins

_TICKS_MASK = (1 << 29) - 1  # the shortest period of any runtime's millisecond counter


def setting(name: str) -> "Any":
    """A property for one of the light settings."""
    return property(
        lambda self: self._roots[0]._light[name], lambda self, value: self._adjust(name, value)
    )


class Display(Pixels):
    """A grid of pixels that reaches the LEDs at each `show()`. docs/api.md has the rules.

    `d[i]`, `d[x, y]` and `d[a:b:c]` read and write pixels, row by row.
    """

    # A subclass supplies `_show`. One that drives hardware also supplies `_open`, `_close`,
    # `_relight` and `_milliamps`, and ends its constructor with `_start`.

    _patience_ms = 100  # how long the hardware may stay busy

    def __init__(self, width: int, height: int, channels: int = 3, canvas: "Any" = None) -> None:
        Pixels.__init__(self, width, height, channels, canvas)
        self._roots: "tuple[Display, ...]" = (self,)  # the displays whose LEDs this one lights
        self._light: "dict[str, Any]" = {}

    def show(self) -> None:
        """Send the pixels as they are now. Where hardware does the sending, return meanwhile."""
        self._check()
        self._show()

    def show_async(self) -> "Coroutine[Any, Any, None]":
        """`show()`, then let other tasks run until the frame has reached the LEDs."""
        return _runtime.load("ledchain._async").show(self)

    @property
    def busy(self) -> bool:
        """Whether the last frame has yet to reach the LEDs."""
        self._check()
        return self._busy()

    def wait(self) -> None:
        """Return once the last frame has reached the LEDs."""
        self._check()
        self._wait()

    def hold(self, seconds: float) -> None:
        """Keep the last frame up for a time: `time.sleep`, which also runs a software scan."""
        self._check()
        time.sleep(seconds)

    @property
    def auto_write(self) -> bool:
        """Whether every change is followed by `show()`."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, value: bool) -> None:
        self._check()
        self._auto_write = bool(value)
        self._route_writes()

    # Light settings apply from the next `show()`, and never change the pixels.
    brightness: float = setting("brightness")  # from 0.0 to 1.0
    gamma: float = setting("gamma")  # light is (level / 255) ** gamma
    white_balance: "tuple[float, ...]" = setting("white_balance")  # a factor for each channel
    max_milliamps: "float | None" = setting("max_milliamps")  # frames are dimmed to fit

    @property
    def milliamps(self) -> float:
        """The estimated mean current of the LEDs in the last frame."""
        self._check()
        return sum(root._milliamps() for root in self._roots)

    def deinit(self) -> None:
        """Go dark, and free the pins and hardware. A second call does nothing."""
        if self._closed:
            if self in _runtime.live:  # Ctrl-C cut the last call short
                self._stop()
            return
        self._closed = True
        try:
            self._route_writes()
            self._darken()
        finally:
            self._stop()

    def __enter__(self) -> "Self":
        self._check()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()

    def _adjust(self, name: str, value: "Any") -> None:
        self._check()
        for root in self._roots:
            value = root._admit(name, value)
        for root in self._roots:
            before, root._light[name] = root._light[name], value
            try:
                root._relight()
            except BaseException:
                root._light[name] = before
                root._relight()
                raise
        self._drawn()

    def _admit(self, name: str, value: "Any") -> "Any":
        """The value to keep for a light setting, unless this display cannot have it."""
        if name == "brightness":
            return _checks.number(name, value, 0, 1)
        if name == "gamma":
            return _checks.number(name, value, 0.1, 10)
        if name == "max_milliamps":
            return None if value is None else _checks.number(name, value, 0, 10_000_000)
        if name == "white_balance":
            if not isinstance(value, (tuple, list)) or not 3 <= len(value) <= 4:
                raise errors().bad_balance(value)
            return tuple(_checks.number(name, factor, 0, 1) for factor in value)
        return bool(value)

    def _start(self, pins: "Pins", auto_write: bool, **light: "Any") -> None:
        """Take the light settings, claim the hardware and go dark; or leave nothing claimed."""
        self._pins = pins
        self._ticks_ms = pins.port.ticks_ms
        for name, value in light.items():
            self._light[name] = self._admit(name, value)
        self._relight()
        self.auto_write = auto_write
        try:
            _runtime.live.append(self)
            self._open()
            _runtime.shed()
        except BaseException:
            self._stop()
            raise

    def _stop(self) -> None:
        self._close()
        if self in _runtime.live:
            _runtime.live.remove(self)

    def _wait(self) -> None:
        if self._busy():
            started = self._roots[0]._ticks_ms()
            while self._busy():
                self._check_patience(started)

    def _check_patience(self, started: int) -> None:
        waited = (self._roots[0]._ticks_ms() - started) & _TICKS_MASK
        if waited > self._patience_ms and self._busy():
            raise errors().stuck(waited)

    def _darken(self) -> None:
        self._erase()
        self._show()
        self._wait()

    def _busy(self) -> bool:
        return False

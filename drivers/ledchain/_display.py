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

    from ledchain._pause import Pause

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

    # A subclass supplies `_show`. Those that drive LEDs are built on `Driven`.

    _taken = 0  # the number of the last frame that `show()` took

    def __init__(self, width: int, height: int, channels: int = 3, canvas: "Any" = None) -> None:
        Pixels.__init__(self, width, height, channels, canvas)
        self._roots: "tuple[Display, ...]" = (self,)  # the displays whose LEDs this one lights
        self._light: "dict[str, Any]" = {}

    def show(self) -> None:
        """Send the pixels as they are now. Where hardware does the sending, return meanwhile."""
        self._check()
        self._post()

    def show_async(self) -> "Coroutine[Any, Any, None]":
        """`show()`, then let other tasks run until the frame has reached the LEDs."""
        return _runtime.load("ledchain._async").show(self)

    @property
    def busy(self) -> bool:
        """Whether the last frame has yet to reach the LEDs."""
        self._check()
        for root in self._roots:  # noqa: SIM110 - a generator would allocate
            if root._awaits(root._taken):
                return True
        return False

    def wait(self) -> None:
        """Return once the last frame has reached the LEDs."""
        self._check()
        self._wait()

    def paused(self) -> "Pause":
        """For a `with` block in which the processor sleeps, or changes its clock.

        The last frame is out before the block begins, and a scan stands dark until it ends.
        """
        self._check()
        return _runtime.load("ledchain._pause").Pause(self._roots)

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
        if not self._closed:
            self._closed = True
            try:
                self._route_writes()
                self._darken()
            finally:
                self._close()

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
            root._set_light(name, value)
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

    def _set_light(self, name: str, value: "Any") -> None:
        self._light[name] = value

    def _post(self) -> None:
        self._show()

    def _awaits(self, frame: int) -> bool:
        """Whether the frame of that number has yet to reach the LEDs."""
        return False

    def _wait(self) -> None:
        for root in self._roots:
            frame = root._taken
            if root._awaits(frame):
                started = root._ticks_ms()
                while root._awaits(frame):
                    root._check_patience(started, frame)

    def _stand(self) -> None:
        """Begin a pause."""

    def _go_on(self) -> None:
        """End a pause."""

    def _darken(self) -> None:
        self._erase()
        self._post()
        self._wait()

    def _close(self) -> None:
        """Free what this display holds."""

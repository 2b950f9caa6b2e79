"""A moving rainbow."""

from ledchain._core import checks
from ledchain._core.display import checked_display

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display


class Rainbow:
    """The colour wheel moves along the display.

    speed: hues a frame, of which 256 are a full turn. A negative speed reverses it.
    """

    def __init__(self, display: "Display", *, speed: float = 2) -> None:
        self._display = checked_display("display", display)
        self._speed = round(256 * checks.number("speed", speed, -128, 128))
        self._hue = 0  # with 8 bits of fraction

    def step(self) -> None:
        """Draw the next frame."""
        self._display.rainbow(self._hue >> 8)
        self._hue = (self._hue + self._speed) & 0xFFFF

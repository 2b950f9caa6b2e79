"""The moving colour wheel, and what the other effects share."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._core.display import checked_display

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour


class Sweep:
    """Its `_place` moves on by `_stride` in each frame. Both have 8 bits of fraction."""

    _speeds = -128, 128

    def __init__(self, display: "Display", speed: float) -> None:
        self._display = checked_display("display", display)
        self._place = 0
        self.speed = speed

    @property
    def speed(self) -> float:
        """How far it moves in a frame."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = speed = checks.number("speed", value, *self._speeds)
        self._stride = round(256 * speed) or (speed > 0) - (speed < 0)  # only 0 stands still


class Rainbow(Sweep):
    """The colour wheel moves along the display.

    speed: hues a frame, of which 256 are a full turn. A negative speed reverses it.
    """

    def __init__(self, display: "Display", *, speed: float = 2) -> None:
        super().__init__(display, speed)

    def step(self) -> None:
        """Draw the next frame."""
        self._display.rainbow(self._place >> 8)
        self._place = (self._place + self._stride) & 0xFFFF


def listed(colours: "Sequence[Colour]") -> "tuple[Colour, ...]":
    colours = checks.plain(colours)
    if not isinstance(colours, (list, tuple)) or not colours:
        error = ValueError if isinstance(colours, (list, tuple)) else TypeError
        raise error(f"colours={colours!r}: use a list of one or more colours")
    return tuple([_colour.frozen(colour) for colour in colours])

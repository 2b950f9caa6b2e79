"""Effects that move one simple pattern: a breath, a chase and a wipe."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._core.display import checked_display
from ledchain.colours import Palette
from ledchain.effects._rainbow import Sweep, listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour

_BREATH = 0x10000 // 120  # of a cycle of 65,536, in each frame


class Breathe(Sweep):
    """One colour swells and fades.

    speed: 1 makes a breath last 120 frames.
    """

    _speeds = 0.01, 30

    def __init__(
        self, display: "Display", colour: "Colour" = 0xFF6010, *, speed: float = 1
    ) -> None:
        super().__init__(display, speed)
        self.colour = colour
        self._levels = [0] * 4  # a new tuple would allocate

    @property
    def colour(self) -> "Colour":
        """At the top of a breath."""
        return self._colour

    @colour.setter
    def colour(self, value: "Colour") -> None:
        self._colour = _colour.frozen(value)

    def step(self) -> None:
        """Draw the next frame."""
        self._place = (self._place + (self._stride * _BREATH >> 8)) & 0xFFFF
        rise = (0x8040 - abs(0x8000 - self._place)) >> 7
        share = rise * rise * (768 - 2 * rise) >> 16  # of 256, and level at both ends
        levels, colour = self._levels, self._colour
        rgb = _colour.rgb(colour)
        for channel in range(3):
            levels[channel] = (rgb >> 16 - 8 * channel & 255) * share + 128 >> 8
        levels[3] = _colour.white(colour) * share + 128 >> 8
        self._display.fill(levels)


class Chase(Sweep):
    """Groups of `size` lit pixels, `gap` apart, run along the display.

    speed: pixels a frame. A negative speed reverses it.
    """

    _speeds = -32, 32

    def __init__(
        self,
        display: "Display",
        colour: "Colour" = 0xFFB040,
        *,
        size: int = 2,
        gap: int = 4,
        speed: float = 0.25,
    ) -> None:
        super().__init__(display, speed)
        self._indices = bytearray(len(display))
        self._period = 0
        self._lay_out(colour, size, gap)

    @property
    def colour(self) -> "Colour":
        """Of the lit pixels."""
        return self._colour

    @colour.setter
    def colour(self, value: "Colour") -> None:
        self._lay_out(value, self._size, self.gap)

    @property
    def size(self) -> int:
        """Lit pixels in a group."""
        return self._size

    @size.setter
    def size(self, value: int) -> None:
        self._lay_out(self._colour, value, self.gap)

    @property
    def gap(self) -> int:
        """Dark pixels between groups."""
        return self._period - self._size

    @gap.setter
    def gap(self, value: int) -> None:
        self._lay_out(self._colour, self._size, value)

    def step(self) -> None:
        """Draw the next frame."""
        period = self._period
        self._display.paint(self._indices, self._palette, -((self._place >> 8 << 8) // period))
        self._place = (self._place + self._stride) % (period << 8)

    def _lay_out(self, colour: "Colour", size: int, gap: int) -> None:
        """A group and its gap go once round the palette, so that turning that moves them."""
        colour, size = _colour.frozen(colour), checks.whole("size", size, 1, 32)
        period = size + checks.whole("gap", gap, 1, 32)
        lit = 256 * size // period
        self._palette = Palette([colour] * lit + [0] * (256 - lit), smooth=False)
        if period != self._period:
            width = self._display.width
            for index in range(len(self._indices)):
                self._indices[index] = (index % width % period * 256 + 128) // period
        self._colour, self._size, self._period = colour, size, period


class Wipe(Sweep):
    """Each of `colours` in turn sweeps across the display, over the one before.

    speed: pixels a frame. The default crosses the display in about 60 frames.
    """

    _speeds = 0.01, checks.MOST_PIXELS

    def __init__(
        self,
        display: "Display",
        colours: "Sequence[Colour]" = (0xFF0000, 0x00FF00, 0x0000FF),
        *,
        speed: "float | None" = None,
    ) -> None:
        width = checked_display("display", display).width
        super().__init__(display, max(0.25, width / 60) if speed is None else speed)
        self.colours = colours
        self._turn = 0

    @property
    def colours(self) -> "Sequence[Colour]":
        """In their order."""
        return self._colours

    @colours.setter
    def colours(self, value: "Sequence[Colour]") -> None:
        self._colours = listed(value)

    def step(self) -> None:
        """Draw the next frame."""
        display, colours = self._display, self._colours
        self._place += self._stride
        turn = self._turn % len(colours)
        display.rect(0, 0, self._place >> 8, display.height, colours[turn], True)
        if self._place >> 8 >= display.width:
            self._place, self._turn = 0, turn + 1

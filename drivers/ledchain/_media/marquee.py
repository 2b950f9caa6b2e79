"""Scrolling text. The line is drawn once into a mask of bits, and a frame is a window on that."""

from ledchain._core import checks
from ledchain._core import colour as _colour
from ledchain._core.display import checked_display
from ledchain._drawing import pixels
from ledchain._media import bitmaps, lettering

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._media.fonts import Font
    from ledchain._types import Colour


class Marquee:
    """A line that comes in at the right, leaves at the left, and starts again.

        marquee = Marquee(display, "Hello, world", 0xFF8000)
        pacer = effects.Pacer(display, 30)
        while True:
            marquee.step()
            pacer.wait()
            display.show()

    y: the top of the line. The default centres it.
    scale: of the font, as for `text`.
    speed: pixels a frame.
    background: the colour of the rest of the line's rows. None leaves them as they are.
    """

    def __init__(
        self,
        display: "Display",
        text: str,
        colour: "Colour" = 0xFFFFFF,
        *,
        y: "float | None" = None,
        font: "Font | None" = None,
        scale: int = 1,
        speed: float = 1,
        background: "Colour | None" = 0,
    ) -> None:
        self._display = checked_display("display", display)
        self._font = font = lettering.choose(font)
        self._scale = scale = lettering.check_scale(scale)
        self._y = (display._height - scale * font.height) // 2 if y is None else pixels("y", y)
        self._speed = round(256 * checks.number("speed", speed, 0.01, 256))
        self._background = None if background is None else _colour.frozen(background)
        self._top, self._bottom = 0, scale * font.height  # the rows that any text has reached
        self.colour = colour
        self._lay_out(text)

    @property
    def text(self) -> str:
        """Setting it to another string starts again from the right."""
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        if text != self._text:
            self._lay_out(text)

    @property
    def colour(self) -> "Colour":
        """Of the text."""
        return self._colour

    @colour.setter
    def colour(self, colour: "Colour") -> None:
        self._display._check()
        self._ink = _colour.frozen(colour)
        self._colour = colour

    @property
    def passes(self) -> int:
        """How many times the text has crossed the display and left it."""
        return self._passes

    def step(self) -> None:
        """Draw the next frame."""
        display, y = self._display, self._y
        display._check()
        mask, top, width, height = self._line
        ink, background, scale = self._ink, self._background, self._scale
        lap = display._width + width * scale << 8
        travelled = self._travelled + self._speed
        self._passes += travelled // lap
        self._travelled = travelled % lap
        if background is not None:
            rgb, white = _colour.rgb(background), _colour.white(background)
            rows = self._bottom - self._top
            bitmaps.clear(display, 0, y + self._top, display._width, rows, rgb, white)
        x = display._width - (self._travelled >> 8)
        bitmaps.stamp(
            display, x, y + top, mask, width, height, _colour.rgb(ink), _colour.white(ink), scale
        )
        display._drawn()

    def _lay_out(self, text: str) -> None:
        line = lettering.check_string("text", text).replace("\r\n", " ").replace("\n", " ")
        left, top, right, bottom = self._font._extent(line)
        mask = lettering.render(self._font, line, -left, -top, right - left, bottom - top)
        scale = self._scale
        self._top = min(self._top, top * scale)
        self._bottom = max(self._bottom, bottom * scale)
        self._line = mask, top * scale, right - left, bottom - top  # as one: a timer may `step`
        self._text = text
        self._passes = 0
        self._travelled = 0  # in 256ths, as a float would allocate

"""Text on any display. docs/text.md has the rules.

display.text("Hello", 0, 0, 0xFF8000)
display.text("12:30", 0, 8, 0x0080FF, font=text.SMALL)
"""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.checks import coordinate
from ledchain._core.display import checked_display
from ledchain._drawing import bitmaps, lettering
from ledchain._drawing.lettering import measure as measure
from ledchain._media.fonts import Font as Font
from ledchain._media.fonts import built_in

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour

    STANDARD: Font
    SMALL: Font

_FONTS = ("SMALL", "STANDARD")  # each is opened when it is first used


def draw(
    display: "Display",
    string: str,
    x: float = 0,
    y: float = 0,
    colour: "Colour" = 0xFFFFFF,
    *,
    font: "Font | None" = None,
    scale: int = 1,
) -> int:
    """Draw `string` with its top left at x, y. Returns the x at which more text would follow."""
    return lettering.write_text(display, string, x, y, colour, font, scale)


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
    speed: pixels a frame. A negative one runs from left to right.
    background: the colour of the rest of the line's rows. None leaves them as they are.

    The line is drawn once into a mask of bits, and a frame is a window on that.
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
        self._y = (display._height - scale * font.height) // 2 if y is None else coordinate("y", y)
        speed = checks.number("speed", speed, -256, 256)
        if abs(speed) < 0.01:
            raise ValueError(f"speed={speed}: use 0.01 or more, or -0.01 or less to run rightward")
        self._speed, self._rightward = round(256 * abs(speed)), speed < 0
        self._background = None if background is None else _colour.frozen(background)
        self._top, self._bottom = 0, scale * font.height  # the rows that any text has reached
        self.colour = colour
        self._lay_out(text)

    @property
    def text(self) -> str:
        """Setting it to another string starts again from the edge."""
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
        x = self._travelled >> 8
        x = x - width * scale if self._rightward else display._width - x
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


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> Font:
        if name not in _FONTS:
            raise AttributeError(name)  # no more words: a board's `dir()` tries 2,000 names
        found = globals()[name] = built_in(name.lower())
        return found

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(_FONTS))

"""A display as a `framebuf.FrameBuffer`, with what nano-gui expects of a device driver."""

import framebuf

from ledchain._base import colour as _colour
from ledchain._base.late import late
from ledchain._drawing import bitmaps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour

_paint = late.packed_kernels.paint


class View(framebuf.FrameBuffer):
    """framebuf has no format as wide as a canvas, so this keeps pixels of its own."""

    def __init__(self, display: "Display", colour: "Colour | None") -> None:
        self.width, self.height = display._width, display._height
        self._display = display
        self._bits, mode = (16, framebuf.RGB565) if colour is None else (1, framebuf.MONO_HLSB)
        self._pens = bytearray(8)
        if colour is not None:
            bitmaps.fill(self._pens, 1, 1, _colour.rgb(colour), _colour.white(colour))
        self._stride = self.width * self._bits + 7 >> 3
        self._buffer = bytearray(self._stride * self.height)
        self.palette = _Palette(mode)
        if colour is not None:
            self.rgb = lambda red, green, blue: int(bool(red or green or blue))
        super().__init__(self._buffer, self.width, self.height, mode)

    @staticmethod
    def rgb(red: int, green: int, blue: int) -> int:
        """The value to draw with, for channels from 0 to 255."""
        return (red & 0xF8) << 8 | (green & 0xFC) << 3 | (blue & 0xF8) >> 3

    def show(self) -> None:
        """Replace the display's pixels with these, and show them."""
        display = self._display
        display._check()
        width, height, pens = display._width, display._height, self._pens
        source, stride, bits = self._buffer, self._stride, self._bits
        _paint(
            display._canvas, 0, width, width, height, source, 0, stride, bits, pens, bitmaps.OPAQUE
        )
        display.show()


class _Palette(framebuf.FrameBuffer):
    """The two colours through which `blit` passes a glyph."""

    def __init__(self, mode: int) -> None:
        super().__init__(bytearray(4), 2, 1, mode)

    def bg(self, colour: int) -> None:
        """Set the colour of a glyph's clear bits."""
        self.pixel(0, 0, colour)

    def fg(self, colour: int) -> None:
        """Set the colour of its set bits."""
        self.pixel(1, 0, colour)

"""Images and animations from `ledchain convert`, streamed from flash. See docs/images.md.

Image("logo.ledimg").draw(display)

player = Player(display, Image("flame.ledimg"))
while not player.done:
    if player.step():
        display.show()
"""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.checks import coordinate
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain._drawing import bitmaps
from ledchain._media import container
from ledchain._media.container import Container, give_turn, take_turn, uint24
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._media._types import Source
    from ledchain._types import Colour

_paint = late.packed_kernels.paint
_HEADER = "<HHHH"  # width, height, frames, plays
_TABLE = container.HEADER_SIZE + 8
_ENTRY = "<IIIHBB"  # delay, offset of the pixels, offset of the palette, colours, bits, transparent
_ENTRY_SIZE = 16
_BUFFER_SIZE = 1024
_MOST_CATCH_UP_MS = 1000


class _Buffers:
    """What one caller needs to draw a frame."""

    def __init__(self, pens: int) -> None:
        self.entry = bytearray(_ENTRY_SIZE)
        self.palette = bytearray(4 * pens)
        self.palette_offset = self.colours = 0  # of the palette that is loaded
        self.pixels = bytearray(_BUFFER_SIZE)


class Image(Container):
    """One frame or many. However large the file, it takes two small buffers of heap.

    source: a path, or an open binary file.
    """

    def __init__(self, source: "Source") -> None:
        super().__init__(source, container.IMAGE)

    @property
    def width(self) -> int:
        """In pixels."""
        return self._width

    @property
    def height(self) -> int:
        """In pixels."""
        return self._height

    def __len__(self) -> int:
        """The number of frames."""
        return self._frames

    def draw(self, display: "Display", x: float = 0, y: float = 0, frame: int = 0) -> None:
        """Draw a frame with its top left at x, y. Transparent pixels leave the display as it is."""
        checked_display("display", display)
        x, y = coordinate("x", x), coordinate("y", y)
        self._paint(display, x, y, checks.whole("frame", frame, 0, self._frames - 1), None)
        display._drawn()

    def _read_contents(self) -> None:
        header = self._unpack(_HEADER, container.HEADER_SIZE)
        self._width, self._height, self._frames, self._plays = header
        if not (self._width and self._height and self._frames):
            raise self._damaged("it holds no pixels")
        pens = 1
        for frame in range(self._frames):
            entry = self._unpack(_ENTRY, _TABLE + _ENTRY_SIZE * frame)
            delay, first, palette, colours, bits, transparent = entry
            if not (
                0 < delay < 1 << 24
                and bits in (1, 2, 4, 8, 24)
                and transparent <= 1
                and (colours == transparent if bits == 24 else 0 < colours <= 1 << bits)
            ):
                raise self._damaged(f"frame {frame} makes no sense")
            self._expect(first, (self._width * bits + 7 >> 3) * self._height)
            self._expect(palette, 4 * colours)
            if bits <= 8:
                pens = max(pens, 1 << bits)
        self._pens = pens
        self._spares = [_Buffers(pens)]

    def _borrow(self) -> _Buffers:
        """Each caller at once gets buffers of its own, which are kept for the next time."""
        taken = take_turn()
        try:
            return self._spares.pop() if self._spares else _Buffers(self._pens)
        finally:
            give_turn(taken)

    def _hand_back(self, buffers: _Buffers) -> None:
        taken = take_turn()
        try:
            self._spares.append(buffers)
        finally:
            give_turn(taken)

    def _describe(self, frame: int, entry: bytearray) -> bytearray:
        return self._load(_TABLE + _ENTRY_SIZE * frame, entry, len(entry))

    def _delay_ms(self, frame: int, scratch: "bytearray | None" = None) -> int:
        return uint24(self._describe(frame, scratch or bytearray(3)), 0) or 1

    def _load_palette(self, buffers: _Buffers, offset: int, colours: int) -> None:
        if offset != buffers.palette_offset or colours != buffers.colours:
            self._load(offset, buffers.palette, 4 * colours)
            bitmaps.fill(buffers.palette, colours, self._pens - colours, 0, 0)
            buffers.palette_offset, buffers.colours = offset, colours

    def _paint(
        self, display: "Display", x: int, y: int, frame: int, background: "Colour | None"
    ) -> None:
        buffers = self._borrow()  # not handed back after an error, as they may be half read
        entry = self._describe(frame, buffers.entry)
        bits, colours, palette = entry[14], entry[12] | entry[13] << 8, buffers.palette
        # CIRCUITPY can be rewritten under an open file, and the kernel trusts these.
        if bits != 24 and (bits not in (1, 2, 4, 8) or len(palette) < 4 << bits):
            raise self._damaged("it has changed since it was opened")
        self._load_palette(buffers, uint24(entry, 8), colours)
        key = bitmaps.OPAQUE
        if entry[15]:
            key = uint24(palette, 0) if bits == 24 else 0
            if background is not None:
                rgb, white = _colour.rgb(background), _colour.white(background)
                bitmaps.clear(display, x, y, self._width, self._height, rgb, white)
        across, first = display._width, uint24(entry, 4)
        stride = self._width * bits + 7 >> 3
        left, right = max(0, -x), min(self._width, across - x)
        top, bottom = max(0, -y), min(self._height, display._height - y)
        # Each read takes as many visible rows as fit in the buffer, or a part of one.
        while left < right:
            columns = min(right - left, 8 * (_BUFFER_SIZE - 1) // bits)
            start = left * bits & 7
            span = start + columns * bits + 7 >> 3
            row = top
            while row < bottom:
                rows = min(bottom - row, (_BUFFER_SIZE - span) // stride + 1)
                offset = first + row * stride + (left * bits >> 3)
                source = self._load(offset, buffers.pixels, (rows - 1) * stride + span)
                at, canvas = (y + row) * across + x + left, display._canvas
                _paint(canvas, at, across, columns, rows, source, start, stride, bits, palette, key)
                row += rows
            left += columns
        self._hand_back(buffers)


class Player:
    """Plays an image's frames at their own delays. Call `step()` often.

    plays: how many times to run through, or 0 for ever. The default is what the file says.
    background: the colour of transparent pixels. None leaves them as they are.
    """

    def __init__(
        self,
        display: "Display",
        image: Image,
        x: float = 0,
        y: float = 0,
        *,
        plays: "int | None" = None,
        background: "Colour | None" = 0,
    ) -> None:
        checked_display("display", display)
        if not isinstance(image, Image):
            raise TypeError(f"image={image!r}: use images.Image(path)")
        self._display = display
        self._image = image
        self._x, self._y = coordinate("x", x), coordinate("y", y)
        self._plays = image._plays if plays is None else checks.whole("plays", plays, 0, 65535)
        self._background = None if background is None else _colour.frozen(background)
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        self._delay = bytearray(3)  # the start of a frame's entry
        self._tick = 0
        self._frame = -1
        self._remaining_ms = 0
        self._done = False

    @property
    def done(self) -> bool:
        """Whether the last frame of the last play has had its time. It stays on the display."""
        return self._done

    def step(self) -> bool:
        """Draw a frame if one is due, and say whether one was. Frames that are past are skipped."""
        self._display._check()
        if self._done:
            return False
        image, before, now = self._image, self._frame, self._ticks_ms()
        elapsed = 0 if before < 0 else (now - self._tick) & TICKS_MASK
        self._tick = now
        self._remaining_ms = max(self._remaining_ms - elapsed, -_MOST_CATCH_UP_MS)
        while self._remaining_ms <= 0:
            if self._frame == image._frames - 1:
                if self._plays == 1:
                    self._done = True
                    break
                self._plays = max(0, self._plays - 1)
            self._frame = (self._frame + 1) % image._frames
            self._remaining_ms += image._delay_ms(self._frame, self._delay)
        if self._frame == before:
            return False
        image._paint(self._display, self._x, self._y, self._frame, self._background)
        self._display._drawn()
        return True

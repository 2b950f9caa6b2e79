"""`framebuf`."""

from collections.abc import Sequence
from itertools import pairwise, product
from types import ModuleType

from ledchain_mocks._stand_in import as_buffer, as_int, module

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
_BITS = (1, 16, 4, 1, 1, 2, 8)
_CELL = 8


class FrameBuffer:
    def __init__(
        self, buffer: object, width: int, height: int, format: int, stride: int | None = None, /
    ) -> None:
        if format not in range(len(_BITS)):
            raise ValueError("invalid format")
        self.__bytes = as_buffer(buffer, writable=True).cast("B")
        self.__width, self.__height, self.__format = as_int(width), as_int(height), format
        self.__bits = _BITS[format]
        self.__stride = width if stride is None else stride
        if format != MONO_VLSB:
            self.__stride += -self.__stride % max(1, 8 // self.__bits)
        if min(width, height) < 1 or self.__stride < width:
            raise ValueError
        if self.__locate(width - 1, height - 1)[0].stop > len(self.__bytes):
            raise ValueError

    def pixel(self, x: int, y: int, colour: int | None = None, /) -> int | None:
        if colour is None:
            return self.__get(as_int(x), as_int(y))
        self.__set(as_int(x), as_int(y), colour)
        return None

    def fill(self, colour: int, /) -> None:
        self.__block(0, 0, self.__width, self.__height, colour)

    def fill_rect(self, x: int, y: int, width: int, height: int, colour: int, /) -> None:
        self.__block(x, y, width, height, colour)

    def hline(self, x: int, y: int, width: int, colour: int, /) -> None:
        self.__block(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int, /) -> None:
        self.__block(x, y, 1, height, colour)

    def rect(self, x: int, y: int, w: int, h: int, colour: int, fill: bool = False, /) -> None:
        sides = (x, y, w, 1), (x, y + h - 1, w, 1), (x, y, 1, h), (x + w - 1, y, 1, h)
        for part in [(x, y, w, h)] if fill else sides:
            self.__block(*part, colour)

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int, /) -> None:
        steps = max(abs(as_int(x2) - as_int(x1)), abs(as_int(y2) - as_int(y1)), 1)

        def along(start: int, end: int, step: int) -> int:
            moved = (2 * abs(end - start) * step + steps) // (2 * steps)
            return start + (moved if end > start else -moved)

        for step in range(steps + 1):
            self.__set(along(x1, x2, step), along(y1, y2, step), colour)

    def ellipse(
        self, x: int, y: int, xr: int, yr: int, colour: int, fill: bool = False, mask: int = 15, /
    ) -> None:
        def inside(dx: int, dy: int) -> bool:
            return (dx / (xr + 0.5)) ** 2 + (dy / (yr + 0.5)) ** 2 <= 1

        for dx, dy in product(range(xr + 1), range(yr + 1)):
            if inside(dx, dy) and (fill or not (inside(dx + 1, dy) and inside(dx, dy + 1))):
                for bit, (right, down) in enumerate(((1, -1), (-1, -1), (-1, 1), (1, 1))):
                    if mask >> bit & 1:
                        self.__set(x + right * dx, y + down * dy, colour)

    def poly(
        self, x: int, y: int, points: Sequence[int], colour: int, fill: bool = False, /
    ) -> None:
        corners = [(x + a, y + b) for a, b in zip(points[::2], points[1::2], strict=False)]
        sides = list(pairwise(corners + corners[:1]))
        for start, end in sides:
            FrameBuffer.line(self, *start, *end, colour)
        for row in range(self.__height if fill else 0):
            crossings = sorted(
                round(x1 + (x2 - x1) * (row - y1) / (y2 - y1))
                for (x1, y1), (x2, y2) in sides
                if (y1 > row) != (y2 > row)
            )
            for left, right in zip(crossings[::2], crossings[1::2], strict=True):
                self.__block(left, row, right - left + 1, 1, colour)

    def text(self, string: str, x: int, y: int, colour: int = 1, /) -> None:
        """In the firmware's 8x8 cells, but with this library's letters."""
        from ledchain._media.fonts import built_in

        for index, character in enumerate(string):
            _, _, top, width, height, rows = built_in("standard")._glyph(character)
            left = as_int(x) + _CELL * index + (_CELL - width) // 2
            for row, column in product(range(height), range(width)):
                if rows[row * (width + 7 >> 3) + column // 8] << column % 8 & 0x80:
                    self.__set(left + column, as_int(y) + top + row, colour)

    def scroll(self, dx: int, dy: int, /) -> None:
        for x, y, colour in self.__pixels():
            self.__set(x + dx, y + dy, colour)

    def blit(
        self, source: object, x: int, y: int, key: int = -1, palette: object = None, /
    ) -> None:
        colours = None if palette is None else _readable(palette)
        for dx, dy, colour in _readable(source).__pixels():
            colour = colour if colours is None else colours.__get(colour, 0) or 0
            if colour != key:
                self.__set(x + dx, y + dy, colour)

    # Programs subclass this, so its own names are mangled, out of the way of theirs.

    def __pixels(self) -> list[tuple[int, int, int]]:
        places = product(range(self.__width), range(self.__height))
        return [(x, y, self.__get(x, y) or 0) for x, y in places]

    def __block(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        columns = range(max(0, as_int(x)), min(self.__width, x + as_int(width)))
        rows = range(max(0, as_int(y)), min(self.__height, y + as_int(height)))
        for column, row in product(columns, rows):
            self.__set(column, row, colour)

    def __locate(self, x: int, y: int) -> tuple[slice, int]:
        """A pixel's bytes, and its lowest bit in them."""
        if self.__format == MONO_VLSB:
            at, shift = y // 8 * self.__stride + x, y % 8
        else:
            at, shift = divmod((y * self.__stride + x) * self.__bits, 8)
            if self.__format in (MONO_HLSB, GS4_HMSB):
                shift = 8 - self.__bits - shift
        return slice(at, at + (self.__bits + 7) // 8), shift

    def __get(self, x: int, y: int) -> int | None:
        if not (0 <= x < self.__width and 0 <= y < self.__height):
            return None
        place, shift = self.__locate(x, y)
        return int.from_bytes(self.__bytes[place], "little") >> shift & (1 << self.__bits) - 1

    def __set(self, x: int, y: int, colour: int) -> None:
        if (old := self.__get(x, y)) is not None:
            new = as_int(colour) != 0 if self.__bits == 1 else colour & (1 << self.__bits) - 1
            place, shift = self.__locate(x, y)
            word = int.from_bytes(self.__bytes[place], "little") ^ (old ^ new) << shift
            self.__bytes[place] = word.to_bytes(place.stop - place.start, "little")


def _readable(source: object) -> FrameBuffer:
    if isinstance(source, tuple | list):
        return FrameBuffer(bytearray(source[0]), *source[1:])
    if not isinstance(source, FrameBuffer):
        raise TypeError(f"object '{type(source).__name__}' isn't a tuple or list")
    return source


def framebuf_module() -> ModuleType:
    names = "MONO_VLSB", "RGB565", "GS4_HMSB", "MONO_HLSB", "MONO_HMSB", "GS2_HMSB", "GS8"
    formats = {name: number for number, name in enumerate(names)}
    return module("framebuf", FrameBuffer=FrameBuffer, MVLSB=MONO_VLSB, **formats)

"""`adafruit_pixelbuf`, which the firmware has built in and Adafruit's `neopixel` stands on."""

from collections.abc import Iterator, Sequence

Colour = float | Sequence[float]
_DOTSTAR_MARK = 0xE0
_FULL = 256


class PixelBuf:
    """Libraries subclass this, so its own names are mangled, out of the way of theirs."""

    def __init__(
        self,
        size: int,
        *,
        byteorder: str = "BGR",
        brightness: float = 1.0,
        auto_write: bool = False,
        header: bytes | None = None,
        trailer: bytes | None = None,
    ) -> None:
        if not isinstance(byteorder, str):
            raise TypeError(f"byteorder must be of type str, not {type(byteorder).__name__}")
        if "".join(sorted(byteorder)) not in ("BGR", "BGRW", "BGPR") or "P" in byteorder[1:]:
            raise ValueError("Invalid byteorder")
        self.__order, self.__is_dotstar = byteorder, byteorder[0] == "P"
        self.__places = [byteorder.index(letter) for letter in "RGBWP" if letter in byteorder]
        self.__ends = bytes(header or b""), bytes(trailer or b"")
        self.__bytes = bytearray((b"\xff\0\0\0" if self.__is_dotstar else bytes(self.bpp)) * size)
        self.__brightness = min(max(float(brightness), 0.0), 1.0)
        self.auto_write = auto_write

    @property
    def bpp(self) -> int:
        return len(self.__order)

    @property
    def byteorder(self) -> str:
        return self.__order

    @property
    def brightness(self) -> float:
        return self.__brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        before, self.__brightness = self.__brightness, min(max(float(brightness), 0.0), 1.0)
        if int(before * _FULL) != int(self.__brightness * _FULL):
            self.__changed()

    def show(self) -> None:
        scale = int(self.__brightness * _FULL)
        scaled = self.__bytes.translate(bytes(level * scale // _FULL for level in range(256)))
        if self.__is_dotstar:
            scaled[::4] = self.__bytes[::4]
        self._transmit(bytearray(self.__ends[0] + scaled + self.__ends[1]))

    def fill(self, colour: Colour, /) -> None:
        self.__bytes[:] = self.__encode(colour) * self.__count
        self.__changed()

    def __len__(self) -> int:
        return self.__count

    def __iter__(self) -> Iterator[tuple[float, ...]]:
        return map(self.__get, range(self.__count))

    def __getitem__(self, index: int | slice) -> object:
        if isinstance(index, slice):
            return tuple(map(self.__get, range(self.__count)[index]))
        return self.__get(index)

    def __setitem__(self, index: int | slice, value: Colour | Sequence[Colour]) -> None:
        chosen, colours = [index], [value]
        if isinstance(index, slice):
            chosen, colours = range(self.__count)[index], list(value)  # pyright: ignore[reportArgumentType]
            if len(colours) == len(chosen) * self.bpp:
                colours = list(zip(*[iter(colours)] * self.bpp, strict=True))
            if len(colours) != len(chosen):
                counts = f"expected {len(chosen)}, got {len(colours)}"
                raise ValueError(f"Unmatched number of items on RHS ({counts}).")
        for each, colour in zip(chosen, colours, strict=True):
            self.__bytes[self.__span(each)] = self.__encode(colour)  # pyright: ignore[reportArgumentType]
        self.__changed()

    def _transmit(self, buffer: bytearray) -> None:
        raise NotImplementedError("PixelBuf must be subclassed")

    @property
    def __count(self) -> int:
        return len(self.__bytes) // len(self.__order)

    def __changed(self) -> None:
        if self.auto_write:
            PixelBuf.show(self)

    def __span(self, index: int) -> slice:
        if not -self.__count <= index < self.__count:
            raise IndexError(f"{type(self).__name__} index out of range")
        start = index % self.__count * self.bpp
        return slice(start, start + self.bpp)

    def __get(self, index: int) -> tuple[float, ...]:
        held = self.__bytes[self.__span(index)]
        levels = tuple(held[place] for place in self.__places)
        return (*levels[:3], (levels[3] & 31) / 31) if self.__is_dotstar else levels

    def __encode(self, colour: Colour) -> bytearray:
        if isinstance(colour, int | float):
            colour = tuple((int(colour) & 0xFFFFFF).to_bytes(3, "big"))
        if len(colour) not in (3, 4):
            raise ValueError("color length must be 3-4")
        levels = [int(level) & 0xFF for level in colour[:3]]
        if len(colour) == 4:
            levels.append(
                int(255 * colour[3] if isinstance(colour[3], float) else colour[3]) & 0xFF
            )
        elif "W" in self.__order and len(set(levels)) == 1:
            levels = [0, 0, 0, levels[0]]
        else:
            levels.append(255 * self.__is_dotstar)
        if self.__is_dotstar:
            levels[3] = _DOTSTAR_MARK | levels[3] >> 3
        encoded = bytearray(self.bpp)
        for place, level in zip(self.__places, levels, strict=False):
            encoded[place] = level
        return encoded

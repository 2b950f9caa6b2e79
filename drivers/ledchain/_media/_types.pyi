"""What images, fonts, maps and `interop` are given. Only type checkers read this file."""

from collections.abc import Sequence
from os import PathLike
from typing import Protocol, TypeAlias

from ledchain._media import maps

class File(Protocol):
    """An open binary file."""

    def seek(self, offset: int, whence: int = 0, /) -> int: ...
    def read(self, size: int, /) -> bytes: ...
    def readinto(self, buffer: bytearray, /) -> int: ...
    def close(self) -> None: ...

Path: TypeAlias = str | PathLike[str]
Source: TypeAlias = Path | File
Positions: TypeAlias = Sequence[Sequence[float]] | maps.Positions
Indices: TypeAlias = Sequence[int | None] | maps.Grid
Glyph: TypeAlias = tuple[int, int, int, int, int, bytearray]
"""Its advance, left, top, width, height and rows."""

class Bitmap(Protocol):
    """A `displayio.Bitmap`."""

    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def bits_per_value(self) -> int: ...
    def __getitem__(self, index: int, /) -> int: ...

class Palette(Protocol):
    """A `displayio.Palette`."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> int | None: ...
    def is_transparent(self, index: int, /) -> bool: ...

class ColorConverter(Protocol):
    """A `displayio.ColorConverter`."""

    def convert(self, colour: int, /) -> int: ...

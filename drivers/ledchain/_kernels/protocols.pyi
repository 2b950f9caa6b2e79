"""What each kernel does, whatever its flavour. Only type checkers read this file.

A canvas has four bytes a pixel: blue, green, red, white. Places and counts are in pixels, and a
colour is `rgb` (0xRRGGBB) and `white`. Bounds are the caller's to check. `portable/` says more.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from ledchain._types import Buffer

Bytes: TypeAlias = bytes | Buffer  # only read
Numbers: TypeAlias = array[int]
Samples: TypeAlias = array[int] | memoryview  # 512 of 16 bits, which for viper must be signed

class Bits(Protocol):
    """On/off outputs, a bit each."""

    def pack(self, canvas: Buffer, bits: bytearray, /) -> int: ...
    @property
    def shift(self) -> Callable[[Bytes, Numbers], None] | None:
        """Clocks bits out through an RP2's registers. Only viper can: elsewhere it is None."""

class Canvas(Protocol):
    """Runs of one colour."""

    def fill(self, canvas: Buffer, start: int, count: int, rgb: int, white: int, /) -> None: ...

class Fields(Protocol):
    """Waves and heat, on fields of a byte a pixel."""

    def sample(self, cycle: bytearray, table: Bytes, phase: int, /) -> None: ...
    def add_wave(
        self, field: Buffer, width: int, cycle: Bytes, start: int, slant: int, keep: int, /
    ) -> None: ...
    def diffuse(
        self, field: Buffer, heat: Bytes, taps: Numbers, cooling: Bytes, start: int, /
    ) -> None: ...

class Painter(Protocol):
    def run(self, canvas: Buffer, indices: Bytes, count: int, offset: int, /) -> None: ...

class Frames(Protocol):
    """Whole frames: from another canvas, from R, G, B bytes, or from a palette's indices."""

    def copy(self, canvas: Buffer, to: int, source: Buffer, start: int, count: int, /) -> None: ...
    def rotated(
        self, canvas: Buffer, rows: int, line: Buffer, start: int, width: int, by: int, /
    ) -> None: ...
    def spread_wheel(self, wheel: Buffer, width: int, rows: int, /) -> None: ...
    def unpack(self, canvas: Buffer, data: Bytes, count: int, size: int, /) -> None: ...
    @property
    def PaletteLookup(self) -> Callable[[bytearray], Painter]: ...

class Gatherer(Protocol):
    def run(self) -> None: ...

class Gather(Protocol):
    """From a layout's pixels to the LEDs that show them."""

    @property
    def Gather(self) -> Callable[[Buffer, Buffer, Numbers], Gatherer]:
        """Of a canvas, a source and a route."""

Plan: TypeAlias = Sequence[object]

class LevelLookup(Protocol):
    def run(self, tables: bytearray, plan: Plan | None, /) -> int | None:
        """A `plan` stands in for the tables. Returns the levels' sum, if that costs nothing."""

class Levels(Protocol):
    """From a canvas to the level of each LED. Every program loads it."""

    def tabulate(
        self, tables: bytearray, curve: Numbers, scales: Numbers, rounding: int, shift: int, /
    ) -> None: ...
    @property
    def plan(self) -> Callable[[float, Numbers, int, float], Plan] | None:
        """Where arithmetic beats tables: of gamma, the scales, the rounding and the top level."""
    @property
    def dim_tables(self) -> Callable[[Buffer, int], None] | None:
        """As `Wire.dim`, where a lookup returns the sum."""
    @property
    def Lookup(self) -> Callable[[Buffer, Buffer, list[Numbers]], LevelLookup]:
        """Of a source, the levels and the runs."""

class Mixing(Protocol):
    """Mixing colours, by weights in 256ths."""

    def weight_of(self, amount: float, /) -> int: ...
    def mix(self, canvas: Buffer, other: Buffer, count: int, weight: int, /) -> None: ...
    def tint(self, canvas: Buffer, count: int, weight: int, rgb: int, white: int, /) -> None: ...
    def blur(self, canvas: Buffer, width: int, height: int, side: int, /) -> None: ...
    def ramp(
        self,
        canvas: Buffer,
        start: int,
        width: int,
        rows: int,
        vertical: int,
        rgb: int,
        white: int,
        last_rgb: int,
        last_white: int,
        /,
    ) -> None: ...

class Boxes(Protocol):
    def box(
        self,
        canvas: Buffer,
        start: int,
        width: int,
        rows: int,
        stride: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...

class Moves(Boxes, Protocol):
    """Copying rectangles, and rotating rows."""

    def blit(
        self,
        canvas: Buffer,
        to: int,
        stride: int,
        source: Buffer,
        start: int,
        source_stride: int,
        width: int,
        rows: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...
    def copy(self, canvas: Buffer, to: int, source: Buffer, start: int, count: int, /) -> None: ...
    def roll(self, canvas: Buffer, width: int, rows: int, distance: int, /) -> None: ...

class Masks(Protocol):
    """Drawing masks of one bit a pixel, such as glyphs."""

    def stamp(
        self,
        canvas: Buffer,
        at: int,
        across: int,
        columns: int,
        rows: int,
        source: Bytes,
        start: int,
        stride: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...
    def enlarge(
        self,
        canvas: Buffer,
        at: int,
        across: int,
        columns: int,
        rows: int,
        source: Bytes,
        left: int,
        top: int,
        stride: int,
        scale: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...

class Packed(Protocol):
    """Drawing packed pixels: image files and frame buffers."""

    def paint(
        self,
        canvas: Buffer,
        at: int,
        across: int,
        columns: int,
        rows: int,
        source: Bytes,
        start: int,
        stride: int,
        bits: int,
        palette: Bytes,
        key: int,
        /,
    ) -> None: ...
    def unfold(self, levels: Buffer, to: int, end: int, steps: Bytes, /) -> bool: ...
    def checksum(self, data: Bytes, /) -> int: ...

class Packets(Protocol):
    """Copying, comparing and summing the bytes of a stream's packets."""

    def copy_bytes(
        self, target: bytearray, to: int, data: Bytes, at: int, count: int, /
    ) -> None: ...
    def erase(self, target: bytearray, count: int, /) -> None: ...
    def same(self, known: Bytes, start: int, data: Bytes, at: int, count: int, /) -> bool: ...
    def find(self, data: Bytes, at: int, end: int, one: int, other: int, /) -> int: ...
    def add_up(self, sums: bytearray, data: Bytes, at: int, count: int, /) -> None: ...

class Splitter(Protocol):
    def run(self, which: int, /) -> None: ...

class Planes(Protocol):
    """From levels to the bit planes that a panel scans."""

    def brightest(self, canvas: Buffer, grey: bytearray, /) -> None: ...
    @property
    def Planes(self) -> Callable[[Sequence[bytearray], Sequence[Buffer], int, int, int], Splitter]:
        """Of the levels' low and high bytes, the frames, and how many lanes, columns and bits."""
    @property
    def Shuffle(self) -> Callable[[bytearray, Buffer, Numbers], Gatherer]:
        """Of straight levels, those to send, and the straight column of each column sent.

        Here and in `Planes`, the columns are a multiple of four.
        """

class Shapes(Boxes, Protocol):
    """Lines and circles."""

    def stroke(
        self,
        canvas: Buffer,
        at: int,
        error: int,
        count: int,
        step: int,
        side_step: int,
        rise: int,
        run: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...
    def ring(
        self,
        canvas: Buffer,
        width: int,
        height: int,
        x: int,
        y: int,
        radius: int,
        filled: int,
        rgb: int,
        white: int,
        /,
    ) -> None: ...

class Analyser(Protocol):
    def run(self, powers: Numbers, samples: Samples, /) -> None: ...

class Spectra(Protocol):
    """How loud each band of some sound is."""

    @property
    def Spectrum(self) -> Callable[[Bytes], Analyser]:
        """Of the bands' edges."""

class Interleaver(Protocol):
    @property
    def levels(self) -> bytearray | None:
        """The lanes, one after another. If None, each level is put in the frame itself: at the
        moment 7 - lane % 8 of its eight, in the byte lane // 8."""
    def run(self, which: int, /) -> None: ...

class Wire(Protocol):
    """From levels to a wire: dimming them to a budget, expanding them, and interleaving strips."""

    def total(self, levels: Bytes, /) -> int: ...
    def dim(self, levels: Buffer, factor: int, /) -> None: ...
    def expand(self, source: Bytes, target: Buffer, patterns: Bytes, /) -> None: ...
    @property
    def Lanes(self) -> Callable[[Sequence[Buffer], int], Interleaver]:
        """Of the frames, and the number of lanes."""

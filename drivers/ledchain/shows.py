"""Light shows, streamed from flash or an SD card. See docs/shows.md.

with Show(display, "song.ledshow") as show:
    while not show.done:
        if show.step():
            display.show()
"""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain._media import container
from ledchain._media.container import Container, uint24
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._media._types import File, Source

_HEADER = "<IIII"  # channels, frames, microseconds a frame, offset of the index
_ENTRY_SIZE = 11  # offset of the frame's steps, offset of its key frame's, checksum
_STEP_SIZE = 6
_MOST_CHANNELS = 65535
_FSEQ_MAGICS = (b"PSEQ", b"FSEQ")
# Offset of the frames, major version, channels, frames, ms a frame, compression; and filler.
_FSEQ_HEADER = "<IHBBHIIBBB"


class Show(Container):
    """Plays a `.ledshow`, or an uncompressed `.fseq`. Call `step()` often.

    source: a path, or an open binary file.
    plays: how many times to run through, or 0 for ever.
    """

    def __init__(self, display: "Display", source: "Source", *, plays: int = 1) -> None:
        self._display = checked_display("display", display)
        self._plays = checks.whole("plays", plays, 0, 65535)
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        self._kernels = late.packed_kernels
        try:
            super().__init__(source, container.SHOW)
        except (OSError, ValueError):
            self._go_dark()
            raise
        self._plays_left = self._plays
        self.seek(0)

    def __len__(self) -> int:
        """The number of frames."""
        return self._frames

    @property
    def fps(self) -> float:
        """Frames a second."""
        return 1_000_000 / self._frame_us

    @property
    def frame(self) -> int:
        """The frame that `step()` has reached, from 0."""
        return self._frame

    @property
    def done(self) -> bool:
        """Whether the last frame of the last play has had its time. It stays on the display."""
        return self._done

    def seek(self, seconds: float) -> None:
        """Play on from this time, starting at the next `step()`, even if the show was done."""
        seconds = checks.number("seconds", seconds, 0, self._frames * self._frame_us / 1_000_000)
        frame, self._into_us = divmod(1000 * round(1000 * seconds), self._frame_us)
        self._frame = min(frame, self._frames - 1)
        self._tick: "int | None" = None
        self._done = False

    def step(self) -> bool:
        """Draw a frame if one is due, and say whether one was. Frames that are past are skipped."""
        if self._done:
            return False
        before, now = self._tick, self._ticks_ms()
        self._tick = now
        if before is not None:
            self._into_us += 1000 * ((now - before) & TICKS_MASK)
            if self._into_us < self._frame_us:
                return False
            was = self._frame
            self._advance(self._into_us // self._frame_us)
            self._into_us %= self._frame_us
            if self._done and self._frame == was:
                return False
        self.draw(self._frame)
        return True

    def draw(self, frame: int) -> None:
        """Draw any frame, counted from 0. The time that `step()` keeps does not change."""
        display = self._display
        display._check()
        frame = checks.whole("frame", frame, 0, self._frames - 1)
        try:
            levels = self._read_plain(frame) if self._is_fseq else self._decode(frame)
        except (OSError, ValueError):
            self._go_dark()
            raise
        if self._has_white:
            display.load(levels)
        else:
            count = min(self._channels // 3, display._count)
            self._kernels.paint(display._canvas, 0, count, count, 1, levels, 0, 0, 24, levels, -1)
            display._drawn()

    def _advance(self, frames: int) -> None:
        frame = self._frame + frames
        if self._plays:
            self._plays_left -= frame // self._frames
            if self._plays_left <= 0:
                self._done, self._plays_left, frame = True, self._plays, self._frames - 1
        self._frame = frame % self._frames

    def _go_dark(self) -> None:
        self._display.clear()
        self._display.show()

    def _verify(self, file: "File", wanted: int) -> None:
        self._size = file.seek(0, 2)
        file.seek(0)
        self._is_fseq = file.read(4) in _FSEQ_MAGICS
        if not self._is_fseq:
            super()._verify(file, wanted)

    def _read_contents(self) -> None:
        if self._is_fseq:
            _, start, _, major, _, size, frames, ms, _, packing = self._unpack(_FSEQ_HEADER, 0)
            if major != 1 and (major != 2 or packing & 15):
                why = "is compressed" if major == 2 else "has an unknown version"
                command = "ledchain convert " + self._name.split("/")[-1]
                raise ValueError(f"{self._name} {why}: on a computer, run {command}")
            frame_us, stride = 1000 * ms, size
        else:
            size, frames, frame_us, start = self._unpack(_HEADER, container.HEADER_SIZE)
            stride = _ENTRY_SIZE
        if not (size >= 3 and frames and frame_us and (self._is_fseq or size <= _MOST_CHANNELS)):
            raise self._damaged("its header makes no sense")
        self._expect(start, stride * frames)
        self._channels, self._frames, self._frame_us, self._start = size, frames, frame_us, start
        count = self._display._count
        self._has_white = self._display._channels == 4 and size == 4 * count
        if self._is_fseq:
            self._levels = bytearray(size if self._has_white else min(size, 3 * count))
            return
        self._entry, self._steps = bytearray(_ENTRY_SIZE), bytearray(size + _STEP_SIZE)
        self._levels = bytearray(2 * size)  # a key frame, and then a frame that copies from it
        self._halves = memoryview(self._levels)[:size], memoryview(self._levels)[size:]
        self._key = -1  # the offset of the key frame that is loaded

    def _read_plain(self, frame: int) -> bytearray:
        return self._load(self._start + frame * self._channels, self._levels, len(self._levels))

    def _decode(self, frame: int) -> memoryview:
        entry = self._load(self._start + frame * _ENTRY_SIZE, self._entry, _ENTRY_SIZE)
        own, key = uint24(entry, 0) | entry[3] << 24, uint24(entry, 4) | entry[7] << 24
        loaded, self._key = self._key, -1  # an error may leave half of one
        levels = self._halves[0 if own == key else 1]
        if not (
            (key == loaded or self._unfold(key, 0))
            and (own == key or self._unfold(own, self._channels))
            and self._kernels.checksum(levels) == uint24(entry, 8)
        ):
            raise self._damaged(f"frame {frame} is wrong")
        self._key = key
        return levels

    def _unfold(self, offset: int, to: int) -> bool:
        steps = self._load(offset, self._steps, _STEP_SIZE)
        return self._kernels.unfold(self._levels, to, to + self._channels, steps)

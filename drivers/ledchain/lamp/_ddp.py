"""DDP's pixels, and nothing else of it. `stream.DDP` would leave a Pico W no heap for patterns."""

from ledchain.stream._wled import WLED

_VERSION, _TIMECODE = 0x40, 0x10
_VERSION_AND_KIND = 0xCE  # of the flags
_DISPLAY, _ALL, _RGB, _RGBW = 1, 255, 0x0B, 0x1B
_STAY_MS = 2500


class PlainDDP(WLED):
    def _take(self, data: memoryview, now: int) -> None:
        if len(data) > 10 and data[0] & _VERSION_AND_KIND == _VERSION:
            levels = data[14 if data[0] & _TIMECODE else 10 :]
            if data[3] in (_DISPLAY, _ALL) and len(levels) == data[8] << 8 | data[9]:
                size = 3 if data[2] == _RGB else 4 if data[2] == _RGBW else self._output.pixel_size
                self._heard_at, self._stay_ms = now, _STAY_MS
                self._write(int.from_bytes(bytes(data[4:8]), "big"), levels, size)

"""Copying a layout's pixels to the LEDs that show them, a line at a time in ulab."""

from array import array

from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer
_LONGEST_LINE = 256  # a line is copied by way of the heap, which may have no large block free


class Gather:
    def __init__(self, canvas: "Buffer", source: "Buffer", route: "Numbers") -> None:
        self._targets = memoryview(canvas)
        self._source = memoryview(source).cast("I")
        self._copies = []
        self._batches = []
        self._jumbles = []
        self._fills = []
        # ulab's only type of four bytes is float. Copying one leaves its bits alone.
        words = np.frombuffer(source, dtype=np.float)
        plain = len(source) == 4
        at = 0
        while at < len(route):
            led, count, pixel, step = route[at : at + 4]
            at += 4
            step = (step ^ 0x8000) - 0x8000
            if not step:
                self._add_table(led, memoryview(route)[at : at + count], plain)
                at += count
            elif step == 1 and not plain:
                line = memoryview(source)[4 * pixel : 4 * (pixel + count)]
                self._copies.append((self._target(led, count), line))
            else:
                for done in range(0, count, _LONGEST_LINE):
                    length = min(_LONGEST_LINE, count - done)
                    target = self._target(led + done, length)
                    if plain:
                        self._fills.append(target)
                        continue
                    start, last = pixel + done * step, pixel + (done + length - 1) * step
                    line = words[min(start, last) : max(start, last) + 1 : abs(step)]
                    self._add_line(target, line if step > 0 else line[::-1])

    def run(self) -> None:
        for target, line in self._copies:
            target[:] = line
        for lines, targets in self._batches:
            pixels = memoryview(np.concatenate(lines).tobytes())
            for target, start, stop in targets:
                target[:] = pixels[start:stop]
        source = self._source
        for target, pixels in self._jumbles:
            target[:] = bytes(array("I", [source[pixel] for pixel in pixels]))
        for target in self._fills:
            target[:] = bytearray(source) * (len(target) // 4)

    def _add_line(self, target: memoryview, line: "ndarray") -> None:
        """Short lines are copied together, as finding room on the heap takes longer than a copy."""
        lines, targets = self._batches.pop() if self._batches else ((), [])
        start = targets[-1][2] if targets else 0
        if start + len(target) > 4 * _LONGEST_LINE:
            self._batches.append((lines, targets))
            lines, targets, start = (), [], 0
        targets.append((target, start, start + len(target)))
        self._batches.append((lines + (line,), targets))

    def _add_table(self, led: int, pixels: memoryview, plain: bool) -> None:
        start = 0
        for at in range(len(pixels) + 1):
            gap = at == len(pixels) or pixels[at] == 0xFFFF
            if gap or at - start == _LONGEST_LINE:
                if start < at:
                    target = self._target(led + start, at - start)
                    if plain:
                        self._fills.append(target)
                    else:
                        self._jumbles.append((target, pixels[start:at]))
                start = at + 1 if gap else at

    def _target(self, led: int, count: int) -> memoryview:
        return self._targets[4 * led : 4 * (led + count)]

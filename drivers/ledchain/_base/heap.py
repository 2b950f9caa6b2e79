"""Keeping a small heap in one piece."""

import gc
import sys

_GARBAGE_BYTES = 8192


class Packing:
    """Within `with Packing():`, garbage is collected early, so what is kept lies close together.

    MicroPython collects only when its heap is full, and moves nothing. What survives an import is
    then strewn over the whole heap, which can have 90 kB free and no 4 kB in one piece.
    """

    def __enter__(self) -> None:
        threshold = getattr(gc, "threshold", None)
        self._restore = threshold if threshold and threshold() < 0 else None
        if self._restore:
            self._restore(_GARBAGE_BYTES)
        elif sys.implementation.name == "circuitpython":  # which has no threshold
            gc.collect()

    def __exit__(self, *_exception: object) -> None:
        if self._restore:
            self._restore(-1)

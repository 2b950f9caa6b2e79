"""`Receiver`: a display, and the ways by which its frames arrive."""

import sys

from ledchain._base import checks
from ledchain._core.display import checked_display
from ledchain._ports import TICKS_MASK
from ledchain.stream._output import Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import Self

    from ledchain._core.display import Display
    from ledchain.stream._output import Counters
    from ledchain.stream._types import Source

# A board queues only a few packets, so it must not sleep: on MicroPython 1.25 even `sleep(0)` can
# stall the radio. A computer can, and has other work.
_ON_COMPUTER = sys.implementation.name == "cpython"
_NAP_SECONDS = 0.001 if _ON_COMPUTER else 0.00001


class Receiver:
    """Shows the frames that lighting software sends.

        with Receiver(strip, DDP(), Serial()) as receiver:
            receiver.run()

    display: any display or layout. Its brightness, gamma and `max_milliamps` apply.
    sources: one or more of `DDP()`, `E131()`, `ArtNet()`, `WLED()` and `Serial()`.
    timeout: seconds without pixels before the display goes dark. None keeps the last frame.
    channels_per_pixel: what the sender sends: 3 for RGB, 4 for RGBW or 1 for a single level.
        By default it is 4 for an RGBW display, and otherwise 3.
    wait_for_sync: False shows each frame at once, even if its sender follows it with a sync.
    """

    def __init__(
        self,
        display: "Display",
        *sources: "Source",
        timeout: "float | None" = 2.5,
        channels_per_pixel: "int | None" = None,
        wait_for_sync: bool = True,
    ) -> None:
        checked_display("display", display)
        if not sources or not all([_is_source(source) for source in sources]):
            raise TypeError(f"sources={sources!r}: give DDP(), E131(), ArtNet() or Serial()")
        seconds = 0 if timeout is None else checks.number("timeout", timeout, 0.01, 86400)
        size = checks.plain(channels_per_pixel)
        if size is not None and (type(size) is not int or size not in (1, 3, 4)):
            raise ValueError(f"channels_per_pixel={size!r}: use 1, 3 or 4")
        self._output = Output(display, round(1000 * seconds), size, bool(wait_for_sync))
        scans = [getattr(root, "_scan", None) for root in display._roots]
        self._naps = _ON_COMPUTER or any([scan and scan.hold(0) for scan in scans])
        self._sources: "list[Source]" = []
        try:
            for source in sources:
                source._open(self._output)
                self._sources.append(source)
        except BaseException:
            self.deinit()
            raise

    @property
    def active(self) -> bool:
        """Whether a stream has the display. While it is false, the program may draw."""
        return self._output.owner is not None

    @property
    def counters(self) -> "Counters":
        """Frames shown, and packets dropped and why. Print it, or read `.shown` and the like."""
        return self._output.counters

    def poll(self) -> bool:
        """Take what has arrived, without waiting for more. True if a frame was shown."""
        if not self._sources:
            raise ValueError("this Receiver is closed by deinit(): make a new one")
        output = self._output
        now = output.ticks_ms()
        for source in self._sources:
            source._poll(now)
        return output.update(now)

    def run(self, seconds: "float | None" = None) -> None:
        """Show frames for ever, or for that many seconds."""
        if seconds is not None:
            seconds = round(1000 * checks.number("seconds", seconds, 0, 86400))
        output = self._output
        started = output.ticks_ms()
        while seconds is None or (output.ticks_ms() - started) & TICKS_MASK < seconds:
            packets = output.counters.packets
            self.poll()
            if self._naps and packets == output.counters.packets:
                output.display.hold(_NAP_SECONDS)  # which also runs a software scan

    async def serve(self) -> None:
        """As `run()`, while other tasks run too."""
        import asyncio

        while True:
            self.poll()
            await asyncio.sleep(_NAP_SECONDS if _ON_COMPUTER else 0)

    def deinit(self) -> None:
        """Stop listening, and darken a stream's picture. The display stays open."""
        while self._sources:
            self._sources.pop()._close()
        output = self._output
        display = output.display
        if output.owner and not any([each._closed for each in display._roots + (display,)]):
            output.end(output.owner)
        output.owner = None

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()


def _is_source(source: object) -> bool:
    return hasattr(source, "_poll") and not isinstance(source, type)

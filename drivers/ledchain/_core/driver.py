"""Takes a display's frames to its engine one at a time, whoever asks."""

from ledchain._base.gate import attempt, leave, run
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._core.display import Display
    from ledchain._core.light import LightSettings
    from ledchain._core.pins import Pins
    from ledchain._types import Engine, Zones

STOPPED, FREED = -1, -2  # in place of a clock rate
_FRAME_MASK = 0xFFFFFF  # frame numbers wrap, and so stay small integers

# Those that hold hardware. This also keeps the buffers that DMA reads from being collected.
live: "list[Driver]" = []
# Hears of each step in the life of every display.
observer: "Callable[[str, Display], None] | None" = None
ending = False  # whether the program has ended, and its hardware is about to be freed


def announce(event: str, display: "Display") -> None:
    if observer:
        observer(event, display)


def close_all() -> None:
    """One that fails does not keep the others lit."""
    failure = None
    for driver in list(live):
        try:
            driver.display.deinit()
        except BaseException as error:
            failure = error
    if failure:
        raise failure


def _finish() -> None:
    """See every frame out, now and in any later exit handler."""
    global ending
    ending = True
    for driver in live:
        driver.wait()


class Driver:
    """A frame is taken (encoded), then sent once the one before it is out, and then lit.

    The gate is held for each step, but not for the waits between them.
    """

    def __init__(
        self,
        display: "Display",
        engine: "Engine",
        light: "LightSettings",
        ticks_ms: "Callable[[], int]",
    ) -> None:
        self.display = display
        self.engine = engine
        self.light = light
        self.ticks_ms = ticks_ms
        self.pins: "Pins | None" = None
        self.zones: "Zones | None" = None  # parts that are dimmed by themselves
        self.blocking = False  # whether `post` waits until the frame is lit
        self.taken = self._sent = 0
        self._lit = _FRAME_MASK  # frame 0 is the dark one of `Engine.open`
        self._cpu_hz: "Callable[[], int]" = int
        self.timed_hz = 0  # the clock that the hardware is set for
        self.pauses = 0
        self.held = False  # whether a frame waits for the end of a pause
        self._stale = False  # whether the engine has yet to hear of the light settings
        # Binding these for each frame would allocate.
        self._take_job, self._poll_job, self._send_job = self._take, self._poll, self.take_and_send
        engine.relight(light)

    def start(self, pins: "Pins") -> None:
        """Claim the hardware and go dark; or leave nothing claimed."""
        self.pins = pins
        self._cpu_hz = pins.port.cpu_hz
        self.timed_hz = self._cpu_hz()
        pins.port.at_exit(_finish)
        announce("start", self.display)
        try:
            live.append(self)
            if not attempt(self._open):  # a constructor cannot be left for later
                self._open()
        except BaseException:
            self.stop("failed")
            raise

    def post(self) -> None:
        """`show()`"""
        queued = attempt(self._take_job)
        if queued is None:
            leave(self._send_job)
        elif queued:
            frame, started = self.taken, self.ticks_ms()
            while self._sent != frame and self.awaits(frame):
                self.check_patience(started, frame)
        if self.blocking or ending:
            self.wait()

    def awaits(self, frame: int) -> bool:
        """Whether the frame of that number has yet to reach the LEDs."""
        if attempt(self._poll_job) is None:
            return False  # a callback cannot wait for the call that it has interrupted
        return 0 < (frame - self._lit) & _FRAME_MASK <= 2

    def wait(self) -> None:
        frame, started = self.taken, self.ticks_ms()
        while self.awaits(frame):
            self.check_patience(started, frame)

    def check_patience(self, started: int, frame: int) -> None:
        waited = (self.ticks_ms() - started) & TICKS_MASK
        if waited > self.engine.patience_ms and self.awaits(frame):
            raise _stuck(waited)

    def set_light(self, name: str, value: object) -> None:
        before = getattr(self.light, name)
        try:
            setattr(self.light, name, value)
            self._stale = True
            attempt(self._relight)  # or else the next frame does it
        except BaseException:
            setattr(self.light, name, before)
            self._stale = True
            raise

    def shut(self) -> None:
        """`deinit()`"""
        run(self._shut)

    # The rest runs inside the gate.

    def take_and_send(self) -> None:
        if self._take():
            self.drain(False)

    def drain(self, until_lit: bool = True) -> None:
        """Wait until every frame is lit, or else sent."""
        while not self._poll() and (until_lit or self._sent != self.taken):
            self._settle()

    def retime(self) -> None:
        self.drain()
        hz, self.timed_hz = self._cpu_hz(), STOPPED  # so that after a failure it is tried again
        self.engine.retime(self.light)
        announce("retimed", self.display)
        self._settle()
        self.timed_hz = hz

    def stop(self, event: str = "closed") -> None:
        """Free the hardware. If Ctrl-C cuts this short, the next `deinit()` finishes it."""
        self.timed_hz = FREED
        self.engine.close()
        if self in live:
            live.remove(self)
            announce(event, self.display)

    def _open(self) -> bool:
        self.engine.open(self._settle)
        return True

    def _take(self, last: bool = False) -> bool:
        """Take a frame, and send it if that needs no wait. Returns whether it is still to send."""
        if (self.pauses or self.display._closed) and not last:
            self.held = True
            return False
        if self._sent != self.taken:
            self.drain(False)
        if self.timed_hz != self._cpu_hz():
            self.retime()
        if self._stale:
            self._relight()
        if self.zones:
            self.zones.dim()
        self.engine.encode()
        self.taken = taken = (self.taken + 1) & _FRAME_MASK
        self._poll()
        return self._sent != taken

    def _poll(self) -> bool:
        """Send the frame that is due, if the hardware is ready. Returns whether all are lit."""
        taken, sent = self.taken, self._sent
        if self.timed_hz < 0:  # STOPPED or FREED
            self._lit = self._sent = taken
            return True
        if self._lit != sent:
            if self.engine.busy():
                return False
            self._lit = sent
        if sent == taken:
            return True
        if observer:
            observer("closing" if self.display._closed else "showing", self.display)
        self._sent = taken
        self.engine.send()
        if observer and not self.display._closed:
            observer("shown", self.display)
        return False

    def _settle(self) -> None:
        started, waited = self.ticks_ms(), 0
        while self.engine.busy():
            if waited > self.engine.patience_ms:
                raise _stuck(waited)
            waited = (self.ticks_ms() - started) & TICKS_MASK

    def _relight(self) -> None:
        if self.timed_hz != FREED:
            self._stale = False
            self.engine.relight(self.light)

    def _shut(self) -> None:
        try:
            if self.timed_hz != FREED:
                self.display._erase()
                self._take(True)
                self.drain()
        finally:
            if self in live:
                self.stop()


def _stuck(waited_ms: int) -> RuntimeError:
    return RuntimeError(
        f"the last frame is still not out after {waited_ms} ms:"
        " has other code taken this display's state machine or DMA channel? On a board with PSRAM,"
        " a write to flash stops DMA: reset, and write files inside `with display.paused():`"
    )

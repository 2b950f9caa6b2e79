"""Takes frames to the hardware one at a time, whoever asks for them, and whenever."""

from ledchain import _gate, _runtime
from ledchain._display import _TICKS_MASK, Display
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._pins import Pins

_FRAME_MASK = 0xFFFFFF  # frame numbers wrap, and so stay small integers
_STOPPED, _FREED = -1, -2  # in place of a clock rate


class Driven(Display):
    """A display with LEDs of its own.

    A frame is taken (encoded), then sent once the one before it is out, and then lit. The gate is
    held for each step, but not for the waits between them.

    A subclass ends its constructor with `_start`. It supplies `_open`, `_close`, `_relight`,
    `_encode`, `_show`, `_busy`, `_milliamps`, `_retime` and perhaps `_pause`.
    """

    _patience_ms = 100  # how long a frame may take to be lit
    _blocking = False  # whether `show()` waits for that

    def deinit(self) -> None:
        self._closed = True
        self._route_writes()
        _gate.run(self._shut)

    def _start(self, pins: "Pins", auto_write: bool, **light: "Any") -> None:
        """Take the light settings, claim the hardware and go dark; or leave nothing claimed."""
        self._pins = pins
        self._ticks_ms = pins.port.ticks_ms
        self._cpu_hz = pins.port.cpu_hz
        self._timed_hz = self._cpu_hz()  # the clock that the hardware is set for
        self._taken = self._sent = 0
        self._lit = _FRAME_MASK  # frame 0 is the constructor's dark one
        self._pauses = 0
        self._held = False  # whether a frame waits for the end of a pause
        self._stale = False  # whether the light settings have yet to be applied
        # Binding these for each frame would allocate.
        self._take_job, self._poll_job, self._whole_job = self._take, self._poll, self._take_whole
        for name, value in light.items():
            self._light[name] = self._admit(name, value)
        self._relight()
        self.auto_write = auto_write
        try:
            _runtime.live.append(self)
            if not _gate.attempt(self._claim):  # a constructor cannot be left for later
                self._claim()
        except BaseException:
            self._stop()
            raise

    def _post(self) -> None:
        queued = _gate.attempt(self._take_job)
        if queued is None:
            _gate.leave(self._whole_job)
        elif queued:
            frame, started = self._taken, self._ticks_ms()
            while self._awaits(frame) and self._sent != frame:
                self._check_patience(started, frame)
        if self._blocking or _runtime.ending:
            self._wait()

    def _awaits(self, frame: int) -> bool:
        if _gate.attempt(self._poll_job) is None:
            return False  # a callback cannot wait for the call that it has interrupted
        return 0 < (frame - self._lit) & _FRAME_MASK <= 2

    def _check_patience(self, started: int, frame: int) -> None:
        waited = (self._ticks_ms() - started) & _TICKS_MASK
        if waited > self._patience_ms and self._awaits(frame):
            raise errors().stuck(waited)

    def _set_light(self, name: str, value: "Any") -> None:
        before, self._light[name] = self._light[name], value
        self._stale = True
        try:
            _gate.attempt(self._freshen)  # or else the next frame does it
        except BaseException:
            self._light[name] = before
            self._stale = True
            raise

    def _stand(self) -> None:
        self._wait()
        if not _gate.attempt(self._begin_pause):
            raise RuntimeError("paused() has interrupted a display: call it from the main program")

    def _go_on(self) -> None:
        _gate.run(self._end_pause)

    # The rest runs inside the gate.

    def _claim(self) -> bool:
        self._open()
        return True

    def _take(self) -> bool:
        """Take a frame, and send it if that needs no wait. Returns whether it is still to send."""
        if self._closed:  # by another caller, since this one checked
            return False
        if self._pauses:
            self._held = True
            return False
        self._queue()
        self._poll()
        return self._sent != self._taken

    def _take_whole(self) -> None:
        if self._take():
            self._drain(False)

    def _queue(self) -> None:
        if self._sent != self._taken:
            self._drain(False)
        if self._timed_hz != self._cpu_hz():
            self._follow_clock()
        if self._stale:
            self._freshen()
        self._encode()
        self._taken = (self._taken + 1) & _FRAME_MASK

    def _poll(self) -> bool:
        """Send the frame that is due, if the hardware is ready. Returns whether all are lit."""
        if self._timed_hz == _STOPPED or self._timed_hz == _FREED:
            self._lit = self._sent = self._taken
        elif self._lit == self._sent or not self._busy():
            self._lit = self._sent
            if self._sent != self._taken:
                self._sent = self._taken
                self._show()
        return self._lit == self._taken

    def _drain(self, until_lit: bool = True) -> None:
        """Wait, without leaving the gate, until every frame is lit or else sent."""
        while not self._poll() and (until_lit or self._sent != self._taken):
            self._settle()

    def _settle(self) -> None:
        """Wait, without leaving the gate, until the hardware is idle."""
        started, waited = self._ticks_ms(), 0
        while self._busy():
            if waited > self._patience_ms:
                raise errors().stuck(waited)
            waited = (self._ticks_ms() - started) & _TICKS_MASK

    def _freshen(self) -> None:
        if self._timed_hz != _FREED:
            self._stale = False
            self._relight()

    def _follow_clock(self) -> None:
        self._drain()
        hz, self._timed_hz = self._cpu_hz(), _STOPPED  # so that after a failure it is tried again
        self._retime()
        self._settle()
        self._timed_hz = hz

    def _begin_pause(self) -> bool:
        if not self._pauses and self._timed_hz != _FREED:
            self._drain()
            if self._pause():
                self._timed_hz = _STOPPED
        self._pauses += 1
        return True

    def _end_pause(self) -> None:
        self._pauses -= 1
        if not self._pauses and not self._closed:
            if self._timed_hz == _STOPPED:
                self._follow_clock()
            if self._held:
                self._held = False
                self._take_whole()

    def _pause(self) -> bool:
        """Make the LEDs safe while clocks stand. Returns whether `_retime` must undo that."""
        return False

    def _shut(self) -> None:
        try:
            if self._timed_hz != _FREED:
                self._darken()
        finally:
            if self in _runtime.live:
                self._stop()

    def _darken(self) -> None:
        self._erase()
        self._queue()
        self._drain()

    def _stop(self) -> None:
        """Free the hardware. If Ctrl-C cuts this short, the next `deinit()` finishes it."""
        self._timed_hz = _FREED
        self._close()
        if self in _runtime.live:
            _runtime.live.remove(self)

"""One run of a script: when it is to stop, and what its LEDs show meanwhile and at the end."""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

from ledchain_mocks._simulator.clocked_finder import FoundStripModel
from ledchain_mocks._simulator.leds import Leds, Light
from ledchain_mocks._simulator.monitor import DESCRIBED, Monitor, Picture
from ledchain_mocks._simulator.searching import SearchingMonitor
from ledchain_mocks._simulator.strip import StripLeds
from ledchain_mocks.models import ChainModel, ClockedStripModel, StripModel

_TICK_NS = 1e6
_CATCH_UP_NS = 100e6  # how long the other displays get, once the busiest has had its last frame
_UNWIND_NS = 5e9  # how long a script gets to clean up
IDLE_SECONDS = 120


class Finished(SystemExit):
    """Unwinds a script that has reached its limit. As a SystemExit, it also ends asyncio's loop."""


class Overdue(Finished):
    """The script has caught `Finished` and gone on. Its handlers do not see this one."""


class Limits(NamedTuple):
    """`frames` counts the shows of the busiest display; `seconds` is the board's time."""

    frames: int | None = None
    seconds: float | None = None

    def checked(self) -> "Limits":
        frames = self.frames
        if frames is not None and not (isinstance(frames, int) and frames > 0):
            raise ValueError(f"frames={frames!r}: use a whole number from 1 up")
        return self


class Session:
    """The board calls `tell` for the probe, and `tick` as time moves. Both may raise `Finished`.

    Each of `observers` is called about once a millisecond of the board's time.
    """

    def __init__(self, monitor: Monitor, limits: Limits, keep_all: bool = False) -> None:
        self.monitor = monitor
        self.limits = limits
        self.observers: list[Callable[[], None]] = []
        self.all_displays: list[Leds] = []  # with `keep_all`: even those since replaced
        self.result: list[Picture] | None = None
        self.went_idle = False
        self.interrupt_pending = self.was_interrupted = False
        self._keep_all = keep_all
        self._has_raised = False
        self._wires = monitor.wires
        self._start_ns = self._next_tick = self._wires.now
        self._end_ns = self._idle_at = inf
        self._before_blanking: dict[int, Light] = {}
        self._last_lit: list[Picture] | None = None

    @property
    def seconds(self) -> float:
        """Since the script began."""
        return (self._wires.now - self._start_ns) / 1e9

    def begin(self) -> None:
        self._start_ns = self._wires.now
        if self.limits.seconds is not None:
            self._end_ns = self._start_ns + self.limits.seconds * 1e9
        self._postpone_idle()

    def stop(self) -> None:
        """As if the time were up."""
        if self.result is None:
            self._end_ns = self._wires.now

    def watch_foreign(self, facts: dict[str, Any]) -> None:
        """Attach chips that no `Display` drives. Their frames are counted on the wire."""
        self.tell("start", DESCRIBED, facts)

    def tell(self, event: str, key: Any, facts: Any) -> None:
        displays, limit = self.monitor.displays, self.limits.frames
        if event == "showing" and (self.result is not None or displays[key].frames == limit):
            self._finish()
        if event == "closing" and self.result is None:
            self.monitor.settle(displays[key])
            self._before_blanking[key] = displays[key].light()
        self.monitor.tell(event, key, facts)
        if event == "start":
            self._before_blanking = {
                k: v for k, v in self._before_blanking.items() if k in displays
            }
            if self._keep_all:
                new = displays[key]
                if new.real:
                    self.all_displays = [leds for leds in self.all_displays if leds.facts.name]
                self.all_displays.append(new)
        elif event == "shown" and self.result is None:
            self._after_frame(displays[key])

    def keep_lights(self) -> None:
        """The pins are about to be freed. Chains and panels keep the picture that they had."""
        others = (
            leds for leds in list(self.monitor.displays.values()) if not isinstance(leds, StripLeds)
        )
        for leds in others:
            self.monitor.settle(leds)
            leds.close()

    def tick(self) -> None:
        now = self._wires.now
        if now < self._next_tick:
            return
        self._next_tick = now + _TICK_NS
        if self.interrupt_pending:
            self.interrupt_pending = False
            raise KeyboardInterrupt
        if now >= min(self._end_ns, self._idle_at):
            self.went_idle = self.went_idle or now >= self._idle_at
            self._finish()
        if self.result is None:
            self._count_foreign()
            for observer in self.observers:
                observer()

    def pictures(self) -> list[Picture]:
        """What the LEDs show now."""
        return self.monitor.pictures(self._lights())

    def end(self) -> list[Picture]:
        """The frame that a limit stopped at; or else the last one that was lit."""
        if self.result is None:
            self.result = self._settled()
            if self._last_lit and not _any_lit(self.result):
                self.result = self._last_lit
        return self.result

    def _lights(self) -> dict[int, Light]:
        return {key: leds.light() for key, leds in self.monitor.displays.items()}

    def _settled(self) -> list[Picture]:
        if isinstance(self.monitor, SearchingMonitor) and not self.monitor.displays:
            self.monitor.finish_search()
        self.monitor.settle()
        self._drop_lost()
        for foreign in self._foreign():
            foreign.expect_frame()
            self.monitor.settle(foreign)
            foreign.frames = _frames_on_wire(foreign)
        return self.monitor.pictures(self._lights() | self._before_blanking)

    def _after_frame(self, leds: Leds) -> None:
        self._postpone_idle()
        if _any_lit(pictures := self.pictures()):
            self._last_lit = pictures
        if leds.frames == self.limits.frames:
            live = (other for other in self.monitor.displays.values() if not other.closed)
            if all(other.frames >= leds.frames for other in live):
                self._finish()
            self._end_ns = min(self._end_ns, self._wires.now + _CATCH_UP_NS)

    def _count_foreign(self) -> None:
        if isinstance(self.monitor, SearchingMonitor):
            self.monitor.finder.poll()
        self._drop_lost()
        for leds in self._foreign():
            while leds.frames < _frames_on_wire(leds):
                leds.count_frame()
                leds.time_frames(_frames_on_wire(leds))
                if leds.frames == self.limits.frames:  # it has come, and another may be on its way
                    self.result = self.pictures()
                self._after_frame(leds)

    def _drop_lost(self) -> None:
        if isinstance(self.monitor, SearchingMonitor) and self.monitor.drop_lost():
            self._last_lit = None

    def _foreign(self) -> list[Leds]:
        return [leds for leds in self.monitor.displays.values() if leds.facts.name is None]

    def _postpone_idle(self) -> None:
        if self.limits.frames is not None:
            self._idle_at = self._wires.now + IDLE_SECONDS * 1e9

    def _finish(self) -> None:
        is_overdue, self._has_raised = self._has_raised and self._wires.now >= self._end_ns, True
        if self.result is None:
            self.result = self._settled()
        self._end_ns, self._idle_at = self._wires.now + _UNWIND_NS, inf
        raise Overdue if is_overdue else Finished


def _any_lit(pictures: list[Picture]) -> bool:
    return any(picture.levels.any() for picture in pictures)


def _frames_on_wire(leds: Leds) -> int:
    model = leds.models[0]
    if isinstance(model, ClockedStripModel):
        return model._frames_sent()
    assert isinstance(model, StripModel | FoundStripModel | ChainModel)
    return model.latch_count if isinstance(model, ChainModel) else model.frame_count

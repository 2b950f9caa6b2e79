"""Observes the library's drivers, and reports how each display is wired and when it shows.

Firmware runs this file too, so it keeps to MicroPython's Python, and reports only literals.
It reports no pixels: those come from the pins.
"""

from ledchain import _late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ledchain import Display

_TIMING = ("ticks", "tick_ns", "full_ns", "pass_ns")


class Probe:
    """Calls `tell(event, key, facts)`, where `key` numbers the displays from 0.

    start    the arguments are checked, and no pin has been touched; `facts` is the wiring
    failed   the constructor has raised since
    view     a layout or a row of digits has been made; `facts` is its shape and sources
    showing, shown   either side of each frame of the program's own
    retimed  it has paused or resumed; or `facts` is a scan's new timing
    closing  `deinit()` is about to blank the LEDs
    closed   the pins have been let go

    `bus_pins(spi)` gives what to report of a bus's clock and data pins.
    """

    def __init__(self, tell: "Callable[..., None]", bus_pins: "Callable[[Any], Any]") -> None:
        self._tell = tell
        self._bus_pins = bus_pins
        self._count = 0
        self._keys: dict[int, int] = {}  # by id, so that a closed display can be collected
        self._new_views: list[Display] = []

    def install(self) -> None:
        _late.driver.observer = self._observe

    def remove(self) -> None:
        _late.driver.observer = None

    def key(self, display: object) -> "int | None":
        return self._keys.get(id(display))

    def describe(self, display: "Display") -> "dict[str, Any]":
        """Each of a layout's `sources` is a key times 65536 plus a pixel, or -1 for a gap."""
        facts: dict[str, Any] = display._describe()
        keys = self._keys
        if facts["kind"] == "layout":
            facts["sources"] = [
                -1 if at is None else keys[id(at[0])] << 16 | at[1] for at in facts["sources"]
            ]
        elif facts["kind"] == "digits":
            base, starts, outputs = facts.pop("display"), facts.pop("starts"), facts.pop("outputs")
            pixels = self.describe(base).get("sources")
            if pixels is None:  # it is no layout
                pixels = range(keys[id(base)] << 16, (keys[id(base)] + 1) << 16)
            no_point = [-1] * (8 - len(outputs))
            rows = ([pixels[start + output] for output in outputs] + no_point for start in starts)
            facts.update(width=8, height=len(starts), sources=[at for row in rows for at in row])
        elif "chip" in facts:
            facts["chip"] = dict(facts["chip"].__dict__)
            facts["spi"] = None if facts["spi"] is None else self._bus_pins(facts["spi"])
        return facts

    def _observe(self, event: str, display: "Display") -> None:
        facts = None
        if event == "view":  # reported at the next frame, when the outermost has been made
            self._new_views.append(display)
            return
        if event == "start":
            self._keys[id(display)] = self._count
            self._count += 1
            facts = self.describe(display)
        key = self.key(display)
        if key is None or display._driver.pins is None:  # a canvas
            return
        if event == "showing":
            self._report_views()
        elif event == "retimed":
            wiring = display._describe()
            facts = {name: wiring[name] for name in _TIMING if name in wiring} or None
        self._tell("retimed" if event == "paused" else event, key, facts)

    def _report_views(self) -> None:
        while self._new_views:
            try:
                self._tell("view", None, self.describe(self._new_views.pop(0)))
            except (KeyError, MemoryError):
                continue  # it is on a canvas, or the board has no room: its displays are shown

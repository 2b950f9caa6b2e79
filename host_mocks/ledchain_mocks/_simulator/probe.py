"""Wraps `Display` from outside, and reports how each one is wired and when it shows.

Firmware runs this file too, so it keeps to MicroPython's Python, and reports only literals.
It reports no pixels: those come from the pins.
"""

from ledchain._display import Display
from ledchain._driven import Driven

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Probe:
    """Calls `tell(event, key, facts)`, where `key` numbers the displays from 0.

    start    the arguments are checked, and no pin has been touched; `facts` is the wiring
    failed   the constructor has raised since
    view     a layout of displays has been made; `facts` is its shape and sources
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
        self._new: list[Any] = []
        self._originals = Display.__init__, Driven._start

    def install(self) -> None:
        initialise, start = self._originals

        def on_init(display: "Any", *args: "Any", **kwargs: "Any") -> None:
            initialise(display, *args, **kwargs)
            if hasattr(type(display), "_sources"):
                self._new.append(display)

        def on_start(display: "Any", *args: "Any", **kwargs: "Any") -> None:
            facts = self._wiring(display)
            if not facts:
                start(display, *args, **kwargs)
                return
            display._probe_key = self._count
            self._count += 1
            self._tell("start", display._probe_key, facts)
            try:
                start(display, *args, **kwargs)
            except Exception:
                self._tell("failed", display._probe_key, None)
                raise
            # Only now, so that the constructor's blank frame does not count. A strip is followed
            # at `_send`, as the neopixel drop-ins hand it frames that are already encoded.
            self._follow(display, "_send" if facts["kind"] == "strip" else "_show")

        self._replace(on_init, on_start)

    def remove(self) -> None:
        self._replace(*self._originals)

    def _replace(self, initialise: "Any", start: "Any") -> None:
        Display.__init__, Driven._start = initialise, start

    def _follow(self, display: "Any", method: str) -> None:
        tell, key = self._tell, display._probe_key
        send, stop = getattr(display, method), display._stop

        def on_frame(*args: "Any") -> None:
            if display._closed:
                tell("closing", key, None)
                send(*args)
                return
            while self._new:  # by now, their constructors have finished
                self._report_view(self._new.pop(0))
            tell("showing", key, None)
            send(*args)
            if timing := _new_timing(display):
                tell("retimed", key, timing)
            tell("shown", key, None)

        def follow_timing(name: str) -> None:
            change = getattr(display, name)

            def on_change(*args: "Any") -> "Any":
                result = change(*args)
                tell("retimed", key, _new_timing(display))
                return result

            setattr(display, name, on_change)

        def on_stop() -> None:
            stop()
            tell("closed", key, None)

        setattr(display, method, on_frame)
        display._stop = on_stop
        for name in "_pause", "_resume", "_retime":
            if hasattr(display, name):
                follow_timing(name)

    def _report_view(self, view: "Any") -> None:
        try:
            facts = describe_view(view)
        except (AttributeError, MemoryError):
            return  # its constructor failed, or the board has no room: its displays are shown
        self._tell("view", None, facts)

    def _wiring(self, display: "Any") -> "dict[str, Any] | None":
        facts = {"name": type(display).__name__, "width": display.width, "height": display.height}
        if hasattr(display, "_order"):
            chip, spi = display._chip, display._spi
            facts.update(kind="strip", order=display._order)
            facts.update(data=list(display._data), backup=display._backup)
        elif hasattr(display, "_wiring"):
            wiring, engine = display._wiring, display._engine
            chip, spi = wiring.chip, wiring.spi
            facts.update(kind="chain", count=wiring.count, milliamps=engine._output_milliamps)
            facts.update(data=list(wiring.data), clock=wiring.clock)
            facts.update(latch=wiring.latch, enable=wiring.enable)
            if hasattr(engine, "geometry"):
                facts.update(_scan(engine))
                facts.update(_timing(engine))
        else:
            return None
        facts["chip"] = dict(chip.__dict__)
        facts["spi"] = None if spi is None else self._bus_pins(spi)
        return facts


def describe_view(view: "Any") -> "dict[str, Any]":
    """Each of `sources` is a display's key times 65536 plus a pixel of it, or -1 for a gap."""
    sources = [-1 if at is None else at[0]._probe_key << 16 | at[1] for at in view._sources()]
    return {"width": view.width, "height": view.height, "sources": sources}


def _scan(engine: "Any") -> "dict[str, Any]":
    geometry = engine.geometry
    rows = geometry.rows
    return {
        "kind": "scan",
        "depth": engine.depth,
        "columns": geometry.columns,
        "runs": geometry.runs(),
        "coloured": bool(geometry.order),
        "invert_data": geometry.invert_data,
        "invert_enable": geometry.invert_enable,
        "rows": rows.count,
        "address": list(rows.gpios) if rows.decoded else [],
        "row_pins": [] if rows.decoded else list(rows.gpios),
        "row_outputs": list(rows.outputs),
        "rows_active_low": rows.active_low,
    }


def _new_timing(display: "Any") -> "dict[str, Any] | None":
    engine = getattr(display, "_engine", None)
    scanner = getattr(engine, "_scanner", None)
    return None if scanner is None or hasattr(scanner, "_probed") else _timing(engine)


def _timing(engine: "Any") -> "dict[str, Any]":
    scanner, ticks = engine._scanner, {}
    scanner._probed = True
    rate = scanner.refresh_rate  # a software scan has yet to measure its own
    tick_ns = 1e9 / rate / scanner.frame if rate else 1000
    if timing := getattr(scanner, "_timing", None):
        high, low = timing.clock_high, timing.data_setup + 1
        ticks = {"clock period": high + low, "clock high": high, "latch pulse": timing.latch}
    return {
        "ticks": ticks,
        "tick_ns": tick_ns,
        "full_ns": tick_ns * scanner.unit * ((1 << engine.depth) - 1),
        "pass_ns": 1e9 / rate if rate else 0,
    }

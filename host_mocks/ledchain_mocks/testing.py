"""What the `led_board` fixture gives a test. docs/testing.md has a worked example."""

import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from types import FunctionType
from typing import Any

from ledchain import Display
from ledchain_mocks._simulator.chain import ChainLeds
from ledchain_mocks._simulator.leds import Facts, Leds, Levels
from ledchain_mocks._simulator.letters import letters
from ledchain_mocks._simulator.on_board import WatchedBoard, forgetting_imports, modules_under
from ledchain_mocks._simulator.scan import ScanLeds
from ledchain_mocks._simulator.scripts import read_source
from ledchain_mocks._simulator.session import Limits, Session
from ledchain_mocks._simulator.strip import StripLeds
from ledchain_mocks._simulator.views import View
from ledchain_mocks.models import Model

__all__ = ["LedBoard", "Lights"]

_TIME_FUNCTIONS = ("sleep", "monotonic", "monotonic_ns")
Pixel = int | tuple[int, ...]


class LedBoard(WatchedBoard):
    """A `VirtualBoard` that puts chips on the pins of each display that is made on it.

    A chip raises `TimingError` when its limits are broken. Only with `exact` are PIO programs
    executed, which is far slower. Modules in the folder `project` follow the board's clock even
    if they took `sleep` from `time` beforehand, and those first imported on this board are
    forgotten with it. `time.localtime()` reads the board's RTC, and so does `time.time()` in `run`.
    """

    def __init__(
        self,
        board: str = "pico",
        runtime: str = "micropython",
        *,
        hz: int | None = None,
        version: str | None = None,
        exact: bool = False,
        project: str | os.PathLike[str] | None = None,
    ) -> None:
        super().__init__(board, runtime, hz=hz, version=version, exact=exact, strict=True)
        self._project = None if project is None else Path(project).absolute()

    def __enter__(self) -> "LedBoard":
        real = {name: getattr(time, name) for name in _TIME_FUNCTIONS}
        super().__enter__()
        if self._project:
            self._patches.enter_context(forgetting_imports(self._project))
            virtual = {function: getattr(time, name) for name, function in real.items()}
            kinds = (type(real["sleep"]), FunctionType)
            for module in modules_under(self._project).values():
                for name, value in list(vars(module).items()):
                    if type(value) in kinds and value in virtual:
                        self._patches.attributes(module, **{name: virtual[value]})
        return self

    def leds(self, display: Any = None) -> "Lights":
        """The LEDs of a display or a layout; by default, of the only display there is.

        For LEDs that another library drives, give the number of their data pin.
        """
        displays = self._monitor.displays
        own = {key: leds for key, leds in displays.items() if leds.facts.name}
        if type(display) is int or not own:
            self._monitor.finish_search()
        if type(display) is int:
            displays = {key: leds for key, leds in displays.items() if display in leds.facts.data}
            if not displays:
                raise ValueError(f"display={display}: no frame has gone out on that pin yet")
            return Lights(displays, None, self._monitor.settle)
        displays = own or displays
        if display is None:
            if len(displays) != 1:
                raise ValueError(f"there are {len(displays)} displays: give leds() the one meant")
            return Lights(dict(displays), None, self._monitor.settle)
        view = None
        if isinstance(display, Display) and display._describe()["kind"] == "layout":
            with suppress(KeyError):
                view = View(Facts(**self._probe.describe(display)))
        keys: list[Any] = view.keys if view else [self._probe.key(display)]
        if not all(key in displays for key in keys):
            raise ValueError(f"display={display!r}: use one that was made on this board")
        return Lights({key: displays[key] for key in keys}, view, self._monitor.settle)

    def run(
        self,
        script: str | os.PathLike[str],
        *,
        frames: int | None = None,
        seconds: float | None = None,
    ) -> list["Lights"]:
        """Run a file as `ledchain run` does, and give what that would draw at the end."""
        path = Path(script).resolve()
        session = Session(self._monitor, Limits(frames, seconds).checked())
        self._run_script(session, read_source(path), path)
        return [_Still(picture.levels, picture.milliamps) for picture in session.end()]


class Lights:
    """Reading one first lets the last frame reach the LEDs, which can move the board's clock."""

    def __init__(
        self, displays: Mapping[Any, Leds], view: View | None, settle: Callable[..., None]
    ) -> None:
        self._displays = displays
        self._view = view
        self._settle = settle

    @property
    def pixels(self) -> list[Pixel]:
        """Row by row: (r, g, b) or (r, g, b, w), or one level for one-colour LEDs."""
        levels = self._levels()
        flat = levels.reshape(-1, levels.shape[2]).tolist()
        return [tuple(pixel) if len(pixel) > 1 else pixel[0] for pixel in flat]

    @property
    def picture(self) -> str:
        """A line for each row: `.` dark, `#` lit, or the nearest of R, Y, G, C, B, M and W."""
        return "\n".join(letters(self._levels()))

    @property
    def milliamps(self) -> float:
        self._settle(*self._displays.values())
        return float(sum(leds.light().milliamps for leds in self._displays.values()))

    @property
    def model(self) -> Model:
        """The `StripModel`, `ChainModel` or `PanelModel`: of the first lane, if there are more."""
        leds = self._only("model")
        if isinstance(leds, ScanLeds) and leds.bypassed:
            raise ValueError("a scan's model sees no edges on this board: use exact=True")
        self._settle(leds)
        return leds.models[0]

    def assert_picture(self, expected: str, legend: Mapping[str, Pixel] | None = None) -> None:
        """Compare with `picture`, ignoring spaces. `legend` gives letters for exact levels."""
        __tracebackhide__ = True
        actual = self.picture.splitlines()
        if legend:
            names, width = {pixel: name for name, pixel in legend.items()}, len(actual[0])
            line = "".join(
                names.get(pixel, "?" if letter in legend else letter)
                for pixel, letter in zip(self.pixels, "".join(actual), strict=True)
            )
            actual = [line[at : at + width] for at in range(0, len(line), width)]
        wanted = ["".join(line.split()) for line in expected.splitlines() if line.strip()]
        if wanted != actual:
            raise AssertionError(_difference(wanted, actual, self.pixels))

    def kill(self, pixel: int) -> None:
        """Make one chip of a strip dead. Pixels count along the wire, lane after lane.

        A WS2818 beyond it carries on through BIN. Past two in a row, or on a chip with no BIN,
        the rest keep their last colours.
        """
        leds = self._only("kill")
        if not isinstance(leds, StripLeds):
            raise TypeError("kill() is for a strip: on shift registers, use break_after()")
        width, count = leds.facts.width, leds.facts.width * leds.facts.height
        if not 0 <= pixel < count:
            raise IndexError(f"pixel={pixel}: use 0 to {count - 1}")
        self._settle(leds)
        leds.kill(pixel % width, pixel // width)

    def break_after(self, chip: int, stuck: int = 0) -> None:
        """Cut a cascade after a chip, counted from 0, so that those beyond it read `stuck`."""
        leds = self._only("break_after")
        if not isinstance(leds, ChainLeds | ScanLeds):
            raise TypeError("break_after() is for shift registers: on a strip, use kill()")
        leds.break_after(chip, stuck)
        leds.expect_frame()

    def _only(self, what: str) -> Leds:
        if len(self._displays) != 1:
            raise ValueError(f"{what} needs the leds() of one live display")
        return next(iter(self._displays.values()))

    def _levels(self) -> Levels:
        self._settle(*self._displays.values())
        levels = {key: leds.light().levels for key, leds in self._displays.items()}
        return self._view.arrange(levels) if self._view else next(iter(levels.values()))


class _Still(Lights):
    """The LEDs as they were at the end of a run."""

    def __init__(self, levels: Levels, milliamps: float) -> None:
        self._displays = {}
        self._kept = levels, milliamps

    @property
    def milliamps(self) -> float:
        return self._kept[1]

    def _levels(self) -> Levels:
        return self._kept[0]


def _difference(wanted: list[str], actual: list[str], pixels: list[Pixel]) -> str:
    width, height = len(actual[0]), len(actual)
    rows = list(zip_longest(wanted, actual, fillvalue=""))
    marks = ["".join(".^"[a != b] for a, b in zip_longest(*row)) for row in rows]
    if len(wanted) != height or any(len(row) != width for row in wanted):
        size = f"{max(map(len, wanted), default=0)}x{len(wanted)}"
        summary = f"the LEDs are {width}x{height}, and the picture is {size} or ragged"
    else:
        first = "".join(marks).index("^")
        summary = (
            f"{''.join(marks).count('^')} of {width * height} pixels differ; the first, at"
            f" x={first % width}, y={first // width}, is {pixels[first]}"
        )
    table = [("expected", "shown", "differences")]
    table += [(*row, mark) for row, mark in zip(rows, marks, strict=True)]
    column = max(len(cell) for row in table for cell in row[:2])
    return "\n".join([summary, *(f"{a:{column}}  {b:{column}}  {c}" for a, b, c in table)])

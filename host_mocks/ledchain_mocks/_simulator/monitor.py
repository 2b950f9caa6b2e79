"""Keeps the LEDs of every display that the probe reports."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ledchain_mocks._simulator import views
from ledchain_mocks._simulator.chain import ChainLeds
from ledchain_mocks._simulator.described import completed
from ledchain_mocks._simulator.leds import Facts, Leds, Levels, Light
from ledchain_mocks._simulator.scan import ScanLeds
from ledchain_mocks._simulator.strip import ClockedLeds, StripLeds
from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks.models import HaltError
from ledchain_mocks.wires import Wires

DESCRIBED = -1  # the key of LEDs that the user has described
_KINDS = {"strip": StripLeds, "clocked": ClockedLeds, "chain": ChainLeds, "scan": ScanLeds}


class Picture(NamedTuple):
    """A display or a layout, as it looks at one moment.

    `levels` is [y, x, channel], linear in light: R, G, B and perhaps W, or one channel.
    The rest count its pixels row by row. `places`, for `layouts.points`, is [pixel, (x, y, z)].
    `digits`, for `Digits`, is [digit, segment]: the pixel that lights each of a to g and the
    point, or -1.
    """

    title: str
    levels: Levels
    milliamps: float
    frames: int
    frame_rate: float
    places: views.Places | None = None
    digits: views.Indices | None = None

    def beside_digits(self) -> Levels:
        """The pixels that are part of no digit, as a line."""
        pixels = self.levels.reshape(1, -1, self.levels.shape[2])
        return (
            pixels if self.digits is None else np.delete(pixels, self.digits[self.digits >= 0], 1)
        )


class Monitor:
    """`wait(ns)` lets the hardware run. A `strict` model raises at a timing violation."""

    def __init__(self, wires: Wires, wait: Callable[[float], None], strict: bool = False) -> None:
        self.wires = wires
        self.displays: dict[int, Leds] = {}
        self.halts: dict[tuple[str, str], HaltError] = {}  # the first of each kind on a display
        self.matrix: views.Matrix | None = None  # how a strip is really laid out
        self._wait = wait
        self._strict = strict
        self._described: Leds | None = None
        self._views: list[views.View] = []
        self._digits: list[views.View] = []
        self._hidden: set[int] = set()

    def tell(self, event: str, key: Any, facts: Any) -> None:
        """Take an event from the probe."""
        if event == "start":
            self._attach(key, Facts(**facts))
        elif event == "failed":
            self.displays.pop(key).close()
        elif event == "view" and facts["kind"] == "digits":
            new = views.View(Facts(**facts))
            self._digits = [row for row in self._digits if row.covers.isdisjoint(new.covers)] + [
                new
            ]
        elif event == "view":
            self._choose_views(views.View(Facts(**facts)))
        elif event == "shown":
            self.displays[key].count_frame()
        elif event == "retimed":
            self.displays[key].retime(facts)
        elif event == "closed":
            self.displays[key].close()

    def follow_clock(self, factor: float) -> None:
        for leds in self.displays.values():
            leds.follow_clock(factor)

    def judge(self, halt: Halt, since_ns: float | None = None) -> bool:
        """Report what a halt does to the LEDs, and say whether it does any harm."""
        now, harmful = self.wires.now, False
        for leds in self.displays.values():
            if not leds.closed and (harm := leds.harm_of(halt, since_ns or now)):
                error, harmful = HaltError(leds.title, *harm, now), True
                self.halts.setdefault((error.chip, error.parameter), error)
                leds.models[0]._report(error)
        return harmful

    def bypass(self, started: Started) -> Bypass | None:
        """The board's bypass hook. A state machine that is no display's runs in full."""
        live = (leds for leds in self.displays.values() if not leds.closed)
        offers = (leds.bypass(started) for leds in live if not leds.real)  # it needs the edges
        return next(filter(None, offers), None)

    def settle(self, *displays: Leds) -> None:
        """Let the last frame of these displays, or of all, reach the LEDs."""
        live = [leds for leds in displays or self.displays.values() if not leds.closed]
        left_ns = max((leds.settled_at for leds in live), default=0) - self.wires.now
        if left_ns > 0:
            self._wait(left_ns)

    def pictures(self, lights: Mapping[int, Light]) -> list[Picture]:
        """The outermost layouts, and the displays that they do not wholly show."""
        levels = {key: light.levels for key, light in lights.items()}
        folded = self.matrix.choose(levels) if self.matrix else []
        shown = [view for view in self._views if set(folded).isdisjoint(view.keys)]
        hidden = self._hidden.intersection(key for view in shown for key in view.keys)
        parts = [
            ("Layout", view.keys, view.arrange(levels), view.places, view.sources) for view in shown
        ]
        for key in self.displays.keys() - hidden:
            own = levels[key]
            sources = np.arange(own[..., 0].size) + (key << 16)
            if self.matrix and key in folded:
                own, sources = self.matrix.fold(own), sources[:0]
            parts.append((self.displays[key].facts.name or "LEDs", [key], own, None, sources))
        pictures = []
        for name, keys, picture, places, sources in sorted(parts, key=lambda part: part[1]):
            height, width, _ = picture.shape
            size = f"{width}x{height}" if height > 1 else f"of {width}"
            wiring = ", ".join(self.displays[key].title for key in keys)
            busiest = max((self.displays[key] for key in keys), key=lambda leds: leds.frames)
            milliamps = float(sum(lights[key].milliamps for key in keys))
            digits = views.digits_among(sources, self._digits) if self._digits else None
            figures = milliamps, busiest.frames, busiest.frame_rate
            pictures.append(Picture(f"{name} {size}, {wiring}", picture, *figures, places, digits))
        return pictures

    def misfit(self) -> str | None:
        """What to say if `matrix` is not the size of the LEDs."""
        if not (self.matrix and self.displays):
            return None
        levels = {key: leds.light().levels for key, leds in self.displays.items()}
        width, height = self.matrix[:2]
        if not (keys := self.matrix.choose(levels)):
            return f"there is no single strip or chain to draw as {width}x{height}"
        if (count := levels[keys[0]].shape[1]) == width * height:
            return None
        title = self.displays[keys[0]].title
        return (
            f"the {title} has {count} pixels, and a matrix of {width}x{height} has {width * height}"
        )

    def _attach(self, key: int, facts: Facts) -> None:
        if facts.spi:
            facts.data = [facts.spi[1]]
            if facts.kind != "strip":
                facts.clock = facts.spi[0]
        leds = _KINDS[facts.kind](self.wires, facts, self._strict)
        described = self._described
        if not facts.name:
            self._described = leds
        elif described and described.pins & leds.pins and facts.kind != "scan":
            real = completed(described.facts, facts)
            leds.real = _KINDS[real.kind](self.wires, real, self._strict)
            if self.displays.get(DESCRIBED) is described:
                described.close()
                del self.displays[DESCRIBED]
        for old, other in list(self.displays.items()):
            shared_bus = set(facts.spi) if facts.spi and other.facts.spi else set()
            # One that still has these pins was ended by a reset, or its own library would object.
            if other.facts.name and other.pins & leds.pins - (
                set() if other.closed else shared_bus
            ):
                self.displays.pop(old).close()
        self.displays[key] = leds
        self._choose_views()

    def _choose_views(self, *new: views.View) -> None:
        self._views = views.choose([*self._views, *new], self.displays)
        keys = {key for view in self._views for key in view.keys}
        self._hidden = {key for key in keys if views.covered(self._views, key, self.displays[key])}

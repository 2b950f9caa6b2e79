"""A schematic on a grid, with the parts that every circuit shares."""

import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

import schemdraw
import schemdraw.elements as elm

from ledchain_boards import Wiring

Point = tuple[float, float]
Pins = Mapping[float, str]  # a label for each place along one side of a box

BOARD_EDGE = 3.6
_BOARD_LEFT = -1.0
BUFFER_IN, BUFFER_OUT = 7.0, 10.7
_PULL_X = 4.7
_SMALL = 10
# Every fifth pin of a Pico's header is a ground, from pin 3, and pin 30 is RUN.
_PICO_PLACES = [place for place in range(1, 35) if place % 5 != 3 and place != 30]
_PICO_PINS = dict(zip([*range(23), 26, 27, 28], _PICO_PLACES, strict=True))


class Sheet:
    def __init__(self, wiring: Wiring, title: str) -> None:
        self.wiring = wiring
        self._title = title
        self._is_pico = title == "Pico"
        self._drawing = schemdraw.Drawing(canvas="svg", show=False)
        self._drawing.config(inches_per_unit=0.42, fontsize=_SMALL, lw=1.3, bgcolor="white")
        self._drawing.config(margin=0.5)
        self.add = self._drawing.add

    def save(self, path: Path) -> None:
        svg = self._drawing.get_imagedata("svg").decode()
        svg = re.sub(r"(\.\d)\d+", r"\1", svg).replace("stroke-dasharray:-;", "")
        # Not every viewer heeds the style that schemdraw gives the background.
        corner = re.search(r'viewBox="(\S+) (\S+)', svg)
        assert corner
        paper = f'<rect x="{corner[1]}" y="{corner[2]}" width="100%" height="100%" fill="white"/>'
        path.write_text(svg.replace(">", ">" + paper, 1) + "\n", encoding="utf-8")

    def text(self, at: Point, text: str, align: Any = "center", size: float = _SMALL) -> None:
        label = elm.Label().right().at((at[0] - 0.1, at[1] - 0.07))  # schemdraw sets it off centre
        self.add(label.label(text, halign=align, valign="center", fontsize=size, ofst=0))

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self.add(elm.Line().endpoints(start, end))

    def dot(self, at: Point) -> None:
        self.add(elm.Dot(radius=0.09).at(at))

    def power(self, at: Point, name: str = "5 V") -> None:
        self.add(elm.Vdd().right().at(at).label(name))

    def ground(self, at: Point) -> None:
        self.add(elm.Ground().right().at(at))

    def resistor(self, start: Point, end: Point, value: str) -> None:
        self.add(elm.ResistorIEC().endpoints(start, end))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[0] == end[0]:
            self.text((x + 0.35, y), value, "left")
        else:
            self.text((x, y + 0.5), value)

    def box(self, low: Point, high: Point, name: str, **sides: Pins) -> None:
        """`sides` may be left, right, top and bottom."""
        (x0, y0), (x1, y1) = low, high
        self.add(elm.Rect(low, high, fill="#eef2f7").right().at((0, 0)).zorder(0))
        self.text(((x0 + x1) / 2, y1 - 1.05), name, size=12)
        for side, pins in sides.items():
            for place, label in pins.items():
                at, align = {
                    "left": ((x0 + 0.15, place), "left"),
                    "right": ((x1 - 0.15, place), "right"),
                    "top": ((place, y1 - 0.3), "center"),
                    "bottom": ((place, y0 + 0.3), "center"),
                }[side]
                self.text(at, label, align)

    def powered_box(self, low: Point, high: Point, name: str, supply: str, **sides: Pins) -> None:
        """A box with 5 V on its top pin, `supply`, and ground on its bottom one."""
        middle = (low[0] + high[0]) / 2
        self.box(low, high, name, top={middle: supply}, bottom={middle: "GND"}, **sides)
        self.power((middle, high[1]))
        self.ground((middle, low[1]))

    def board(self, gpios: Mapping[float, int]) -> None:
        """The controller, with a GPIO at each height, its power, and the supply beneath it."""
        self.controller(gpios)
        y, x = max(gpios), _BOARD_LEFT - 2.6
        if self._is_pico:
            self.text((_BOARD_LEFT + 0.15, y), "VSYS (39)", "left")
            self.add(elm.Schottky().endpoints((x, y), (_BOARD_LEFT, y)))
            self.text((x + 1.2, y - 0.9), "1N5817,\nband at right")
            self.power((x, y))
        else:
            self.text((_BOARD_LEFT + 0.15, y), "socket", "left")
            self.wire((x, y), (_BOARD_LEFT, y))
            self.text((x + 1.2, y + 0.3), "USB cable")
        self._supply(min(gpios) - 4)

    def controller(self, gpios: Mapping[float, int]) -> None:
        top, bottom, middle = max(gpios) + 2, min(gpios) - 1, (_BOARD_LEFT + BOARD_EDGE) / 2
        pins = {y: self._label(gpio) for y, gpio in gpios.items()}
        out, ground = ("3V3 out (36)", "GND (3, 38)") if self._is_pico else ("3.3V out", "GND")
        ends = {"top": {middle: out}, "bottom": {middle: ground}}
        self.box((_BOARD_LEFT, bottom), (BOARD_EDGE, top), self._title, right=pins, **ends)
        self.power((middle, top), "3.3 V")
        self.ground((middle, bottom))

    def buffer(self, signals: Pins) -> None:
        """A level shifter in the wires at these heights, which start at the board."""
        top, bottom = max(signals) + 2, min(signals) - 1
        first, second = BUFFER_IN + 0.9, BUFFER_OUT - 1.0
        middle = (BUFFER_IN + BUFFER_OUT) / 2
        self.box(
            (BUFFER_IN, bottom),
            (BUFFER_OUT, top),
            "74AHCT541",
            left={y: f"A{number} ({1 + number})" for number, y in enumerate(signals, 1)},
            right={y: f"Y{number} ({19 - number})" for number, y in enumerate(signals, 1)},
            top={middle: "VCC (20)"},
            bottom={first: "GND (10)", second: "/OE (1, 19)"},
        )
        self.power((middle, top))
        for x in (first, second):
            self.ground((x, bottom))
        for y, name in signals.items():
            self.wire((BOARD_EDGE, y), (BUFFER_IN, y))
            self.text((BUFFER_IN - 0.15, y + 0.3), name, "right")

    def pull_up(self, y: float) -> None:
        self.dot((_PULL_X, y))
        self.resistor((_PULL_X, y), (_PULL_X, y + 1.7), "4.7 kΩ")
        self.power((_PULL_X, y + 1.7), "3.3 V")

    def pull_down(self, y: float) -> None:
        self.dot((_PULL_X, y))
        self.resistor((_PULL_X, y), (_PULL_X, y - 1.5), "4.7 kΩ")
        self.ground((_PULL_X, y - 1.5))

    def _supply(self, top: float) -> None:
        bottom, source, capacitor = top - 2, 2.6, 4.6
        self.add(elm.SourceV().endpoints((source, bottom), (source, top)))
        self.text((source - 0.7, top - 1), "5 V supply", "right")
        self.add(elm.Capacitor(polar=True).endpoints((capacitor, top), (capacitor, bottom)))
        self.text((capacitor + 0.6, top - 1), "1,000 µF, and 100 nF at each chip", "left")
        for y, rail in ((top, self.power), (bottom, self.ground)):
            self.wire((source, y), (capacitor, y))
            self.dot((3.6, y))
            rail((3.6, y))

    def _label(self, gpio: int) -> str:
        label = next(label for label, number in self.wiring.pins.items() if number == gpio)
        return f"{label} ({_PICO_PINS[gpio]})" if self._is_pico else f"{label} (GPIO {gpio})"

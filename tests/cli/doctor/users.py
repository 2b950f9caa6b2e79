"""Users who answer the doctor from what a chip model shows. They know nothing of its pictures."""

import re

import numpy as np

from ledchain import chips
from ledchain._registers.mappings import named
from ledchain_mocks.models import ChainModel, ClockedStripModel, PanelModel, StripModel

NAMES = {(1, 0, 0, 0): "red", (0, 1, 0, 0): "green", (0, 0, 1, 0): "blue", (0, 0, 0, 1): "white"}
HUB75 = {"data": range(6), "address": range(6, 11), "clock": [11], "latch": [12], "enable": [13]}
CHAIN = {"data": [3], "clock": [2], "latch": [4], "enable": [5]}
P10 = {"data": [3], "address": [6, 7], "clock": [2], "latch": [4], "enable": [5]}


def name_of(levels):
    return NAMES.get((*(int(level > 0) for level in levels), 0)[:4], "mixed")


def yes(condition):
    return "yes" if condition else "no"


class User:
    """`board` has `wires` and `advance`. `look` gives the colour of each lit LED, by its place."""

    def __init__(self, board):
        self.board, self.questions, self.lacks = board, [], None

    def __call__(self, question):
        assert not question.startswith("Type"), f"refused the answer to {self.questions[-1]}"
        self.questions.append(question)
        if re.search("own supply|GND|arrows|cathode|5 V buffer", question):
            return yes(not (self.lacks and self.lacks in question))
        if "How many LEDs are lit" in question:
            return str(len(self.look()))
        return self.answer(question)


class StripUser(User):
    """`grid` has the index of the LED at each [y, x]."""

    def __init__(self, board, chip, count, order=None, grid=None, data=2):
        super().__init__(board)
        self.count, self.grid = count, grid
        if isinstance(chip, chips.TwoWire):
            self.model = ClockedStripModel(board.wires, chip, count, data=3, clock=2, order=order)
        else:
            self.model = StripModel(board.wires, chip, count, data=data, order=order, strict=False)

    def look(self):
        self.board.advance(0.001)
        return {at: name_of(pixel) for at, pixel in enumerate(self.model.pixels) if any(pixel)}

    def look_at_grid(self):
        seen = self.look()
        return {(x, y): seen[at] for (y, x), at in np.ndenumerate(self.grid) if at in seen}

    def answer(self, question):
        if "matrix" in question:
            return "0" if self.grid is None else str(self.grid.shape[1])
        seen = self.look()
        if "What colour" in question:
            colours = set(seen.values())
            return "several" if len(colours) > 1 or "mixed" in colours else [*colours, "no"][0]
        if "first LED red" in question:
            return yes(seen == {self.count - 1: "blue", 1: "green", 0: "red"} or self.count < 3)
        seen, (height, width) = self.look_at_grid(), self.grid.shape
        if "top row" in question:
            wanted = {(0, y): "green" for y in range(height)} | {
                (x, 0): "red" for x in range(width)
            }
            return yes(seen == wanted | {(width - 1, height - 1): "blue"})
        spots = {colour: spot for spot, colour in seen.items()}
        (x, y), (green_x, green_y) = spots["red"], spots["green"]
        if "corner" in question:
            return f"{'bottom' if y else 'top'} {'right' if x else 'left'}"
        if "Where" in question:
            return "left" if y == green_y else "above"
        return yes(abs(x - green_x) + abs(y - green_y) == 1)


class ChainUser(User):
    def __init__(self, board, chip, count, pins=CHAIN, loopback=None):
        super().__init__(board)
        lines = {role: gpio for role, (gpio,) in pins.items()}
        self.model = ChainModel(
            board.wires, chip, count, **lines, serial_out=loopback, strict=False
        )

    def light(self):
        self.board.advance(0.002)
        self.model.reset_light()
        self.board.advance(0.002)
        return np.array(self.model.light())

    def look(self):
        return self.light().nonzero()[0].tolist()

    def answer(self, question):
        light = self.light()
        lit = light.nonzero()[0].tolist()
        if "two LEDs" in question:
            return yes(lit == [0, len(light) - 1])
        if lit != [0, 1, 2] or "by turns" not in question:
            return yes(lit == [0, 1, 2])
        self.board.advance(0.4)
        return yes(0 < self.light()[0] < light[0] / 4)


class PanelUser(User):
    """`self.leds[y, x]` has the row, first lane and output of that pixel."""

    def look(self):
        self.model.reset_light()
        self.board.advance(0.008)
        light, seen = self.model.light(), {}
        light[light < light.max() / 20] = 0  # ghosts
        for spot, (row, lane, output) in self.leds.items():
            levels = light[row, lane : lane + 3, output].tolist()
            if any(levels):
                seen[spot] = self.colour(levels)
        return seen

    def sees_the_frame(self, colours):
        seen, width, height = self.look(), self.width, self.height
        edge = {(x, y) for x, y in self.leds if x in (0, width - 1) or y in (0, height - 1)}
        if {seen.pop(spot, None) for spot in edge} != {colours[0]}:
            return False
        slope = (height - 1) / (width - 1)
        return (
            seen.pop((width - 3, 2), None) == colours[2]
            and set(seen.values()) == {colours[1]}
            and len(seen) >= max(width, height) * 3 / 4
            and all(abs(y - x * slope) <= max(1, slope) for x, y in seen)
        )


class Hub75User(PanelUser):
    def __init__(
        self,
        board,
        width,
        height,
        mapping=None,
        chip=chips.HUB75,
        rows=None,
        order="RGB",
        pins=HUB75,
    ):
        super().__init__(board)
        self.width, self.height, self.order = width, height, order
        block, starts, mirrored, stride = named(width).get(mapping, (width, (0,), (), width))
        half = height * 3 // len(pins["data"])
        scan, length = half // len(starts), width * len(starts)
        self.leds = {}
        for y, x in np.ndindex(height, width):
            band = y % half // scan
            within = block - 1 - x % block if band in mirrored else x % block
            position = starts[band] + stride * (x // block) + within
            self.leds[x, y] = y % scan, y // half * 3, length - 1 - position
        lines = rows.lines(scan) if rows else (scan - 1).bit_length()
        self.model = PanelModel(
            board.wires,
            chip,
            -(-length // 16),
            data=pins["data"],
            clock=11,
            latch=12,
            enable=13,
            rows=scan,
            address=range(6, 6 + lines),
            row_driver=rows,
            strict=False,
        )

    def colour(self, levels):
        return name_of([levels[self.order.index(letter)] for letter in "RGB"])

    def answer(self, question):
        if "wide and high" in question:
            return f"{self.width}x{self.height}"
        if "frame" in question:
            return yes(self.sees_the_frame(("red", "green", "blue")))
        seen = self.look()
        if "Which colours" in question:
            lit = list(seen.values())
            colours = sorted(set(lit), key=lit.count, reverse=True)
            if len(colours) != 2 or "mixed" in colours:
                return "something" if colours else "nothing"
            return "mostly {}, and some {}".format(*colours)
        if "One LED" in question:
            return ",".join(str(each + 1) for each in next(iter(seen))) if len(seen) == 1 else "0,0"
        rows = {(y, colour) for (_, y), colour in seen.items()}
        reds = [y for y, colour in rows if colour == "red"]
        if 0 not in reds or rows != {(y, "red") for y in reds} | {(y + 1, "green") for y in reds}:
            return "something"
        word = {1: "one", 2: "two", 4: "four"}.get(len(reds), "something")
        return word if f". {word}" in question else "something"


class P10User(PanelUser):
    """`panels` has the column and row of each from the board on, and whether it is upside down."""

    def __init__(self, board, panels):
        super().__init__(board)
        wires = board.wires
        self.width, self.height = (
            size * (1 + max(p[n] for p in panels)) for n, size in ((0, 32), (1, 16))
        )
        for pin in (3, 5):  # the panel inverts data and enable
            wires.drive(100 + pin, 1 - wires.level(pin), wires.now)
            wires.watch(pin, lambda at, level, pin=pin: wires.drive(100 + pin, 1 - level, at))
        self.model = PanelModel(
            wires,
            chips.HC595,
            16 * len(panels),
            data=[103],
            clock=2,
            latch=4,
            enable=105,
            rows=4,
            address=[6, 7],
            strict=False,
        )
        self.leds = {}
        for number, (column, row, is_turned) in enumerate(panels):
            for y, x in np.ndindex(16, 32):
                position = 24 - y // 4 * 8 + x // 8 * 32 + x % 8
                across, down = (31 - x, 15 - y) if is_turned else (x, y)
                self.leds[32 * column + across, 16 * row + down] = (
                    y % 4,
                    0,
                    128 * number + 127 - position,
                )

    def colour(self, levels):
        return "red"

    def answer(self, question):
        if "wide and high" in question:
            return f"{self.width}x{self.height}"
        if "frame" in question:
            return yes(self.sees_the_frame(("red",) * 3))
        (x, y), *_ = self.look()
        edge, side = ["top"] if y < 16 else ["bottom"], ["left"] if x < 32 else ["right"]
        return " ".join(edge * (self.height > 16) + side * (self.width > 32)) or "the only"

"""Finds which HUB75 panel this is, or how P10 panels are cabled.

Until the mapping is known, pictures are drawn by place on the chain, counted from its input.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from ledchain import chips
from ledchain._registers import mappings
from ledchain._registers.walls import Wall
from ledchain_cli._doctor.asking import (
    BLUE,
    COLOURS,
    CORNERS,
    GREEN,
    MOST_MILLIAMPS,
    NOTHING,
    OTHER,
    RED,
    YES_NO,
    Fault,
    Interview,
)
from ledchain_cli._doctor.circuit import Chip, Circuit, chip_code
from ledchain_cli._doctor.link import BoardError, Picture, Stroke

# Chips with other names take the same signals as one of these. Plain panels are the commonest.
_CHIPS = (chips.HUB75, chips.FM6126A, chips.FM6124, chips.FM6127)
_ROW_DRIVERS = (None, chips.SM5368, chips.SM5266P, chips.AB_SHIFT, chips.SM5368_NO_B)
_DIM = f"depth=1, refresh_rate=150, brightness=0.25, max_milliamps={MOST_MILLIAMPS}"
_USUAL = "bottom-right"
_DIRECTION = "Is the cable in the panel's input, where the arrows on its back start?"
_FRAME = "Do you see a red frame, a blue dot at its top right, and one straight green line?"

Layout = list[tuple[int, int]]  # the column and band of each place on the chain


@dataclass(frozen=True)
class _Panel:
    """What is known so far."""

    circuit: Circuit
    width: int
    height: int
    chip: Chip = chips.HUB75
    order: str = "RGB"
    row_driver: chips.RowDriver | None = None

    @property
    def halves(self) -> int:
        return len(self.circuit.pins["data"]) // 3

    @property
    def rows(self) -> int:
        return self.height // self.halves

    def keywords(self) -> list[str]:
        words = [f"row_driver=chips.{self.row_driver}"] if self.row_driver else []
        return (
            words + [f'order="{self.order}"'] * (self.order != "RGB") + [self.circuit.arguments()]
        )

    def most_rows(self) -> int:
        """That the address pins can select, in a number that divides `rows`; or 0."""
        lines, driver = len(self.circuit.pins["address"]), self.row_driver
        fits = [
            count
            for count in range(2, min(self.rows, 32) + 1)
            if self.rows % count == 0
            and (driver.lines(count) <= lines if driver else count <= 1 << lines)
        ]
        return max(fits, default=0)

    def by_place(self, scan: int, places: Sequence[int], strokes: list[Stroke]) -> Picture:
        """Column x of the picture is `places[x]`. The highest sets the length of the chain."""
        size = f"{len(places)}, {scan * self.halves}, scan={scan}, column_map={places!r}"
        return Picture(
            f"Panel({chip_code(self.chip)}, {size}, {', '.join(self.keywords())}, {_DIM})", strokes
        )


def identify_hub75(ask: Interview, circuit: Circuit) -> str:
    print(
        "\nConnect one panel, with its input at your right as you face the LEDs."
        "\nSwitch it off and on first, as its chips remember their settings."
    )
    question = "How many LEDs wide and high is it? Type them as 64x32."
    width, height = ask.numbers(None, question, range(8, 257), range(4, 65, 2))
    panel = _Panel(circuit, width, height)
    layouts = _layouts(panel)
    if not layouts:
        raise Fault(f"no panel of {width}x{height} is known that has three data lines.")
    longest = max(map(len, layouts.values()))
    panel = _wake(ask, panel, longest)
    panel, length = _find_rows(ask, panel, sorted({len(each) for each in layouts.values()}))
    mapping = _find_mapping(ask, panel, {k: v for k, v in layouts.items() if len(v) == length})
    words = [f"chip={chip_code(panel.chip)}"] * (panel.chip is not chips.HUB75)
    words += [f'mapping="{mapping}"'] * bool(mapping) + panel.keywords()
    call = f"panels.hub75({width}, {height}, {', '.join(words)}"
    if not ask.choose(Picture(f"{call}, {_DIM})", _frame(width, height)), _FRAME, YES_NO):
        raise Fault(
            "the whole picture is wrong, though its first rows were right. Check the size, and"
            " the order of the address lines and of the lower half's data lines."
        )
    return f"panel = {call})"


def identify_p10(ask: Interview, circuit: Circuit) -> str:
    question = "How many LEDs wide and high is the whole sign? One panel is 32x16."
    width, height = ask.numbers(None, question, range(32, 513, 32), range(16, 129, 16))
    wide, high = width // 32, height // 16

    def call(*words: str) -> str:
        return f"panels.p10({', '.join([str(wide), str(high), *words, circuit.arguments()])}"

    first: list[Stroke] = [("rect", (width - 20, height - 10, 8, 4, RED))]
    options = CORNERS
    if high == 1:
        options = {"left": "bottom-left", "right": _USUAL} if wide > 1 else {"the only one": _USUAL}
    elif wide == 1:
        options = {"top": "top-right", "bottom": _USUAL}
    question = "One panel should show a few lit LEDs. Which, seen from the front?"
    corner = ask.choose(Picture(f"{call()}, {_DIM})", first), question, options | {NOTHING: ""})
    if not corner:
        ask.why_dark(_DIRECTION)
    cablings = [(corner, False), (corner, True)][: wide * high]
    if wide == 1 < high:  # the first panel may be upside down
        cablings.append((corner.replace("right", "left"), True))
    question = "Do you see a frame, a dot at its top right, and one straight line?"
    for corner, serpentine in cablings:
        words = [f'corner="{corner}"'] * (corner != _USUAL) + ["serpentine=True"] * serpentine
        if ask.choose(Picture(f"{call(*words)}, {_DIM})", _frame(width, height)), question, YES_NO):
            return f"panel = {call(*words)})"
    raise Fault(
        "the picture is wrong. Check the size, lines A and B, and which way up the panels are:"
        " see docs/panels.md."
    )


def _frame(width: int, height: int) -> list[Stroke]:
    return [
        ("line", (0, 0, width - 1, height - 1, GREEN)),
        ("rect", (0, 0, width, height, RED)),
        ("pixel", (width - 3, 2, BLUE)),
    ]


def _layouts(panel: _Panel) -> dict[str | None, Layout]:
    """Each mapping that fits this size, leaving out those that repeat another."""
    layouts: dict[str | None, Layout] = {}
    width = panel.width
    if panel.halves == 2:
        layouts[None] = [(x, 0) for x in reversed(range(width))]
    for name in mappings.named(width):
        try:
            pattern, scan = mappings.resolve(name, width, panel.rows, None)
        except ValueError:
            continue
        # A wall gives each pixel's place on the chain, band by band from the left.
        wall = Wall((width, panel.height), scan, pattern, 1, 1, False, _USUAL)
        by_place = sorted((place, at % width, at // width) for at, place in enumerate(wall))
        layout = [(x, band) for _, x, band in by_place]
        if scan > 1 and layout not in layouts.values():
            layouts[name] = layout
    return layouts


def _wake(ask: Interview, panel: _Panel, length: int) -> _Panel:
    """Finds the start-up writes and the order. Counting to 8 lights rows on any row driver."""
    scan = min(8, 1 << len(panel.circuit.pins["address"]))
    places = [0, 1, 2, 3, 6, length - 1]
    strokes: list[Stroke] = [("line", (x, 0, x, scan - 1, RED)) for x in range(4)]
    strokes.append(("line", (4, 0, 4, scan - 1, GREEN)))
    options = {
        f"mostly {first}, and some {second}": COLOURS[first] + COLOURS[second] + COLOURS[third]
        for first, second, third in permutations(COLOURS)
    }
    given = panel.circuit.chip
    for chip in _CHIPS if given in (None, chips.HUB75) else (given,):
        assert chip
        panel = replace(panel, chip=chip)
        picture = panel.by_place(scan, places, strokes)
        question = "Which colours do you see? Their shape does not matter."
        order = ask.choose(picture, question, options | {OTHER: "?", NOTHING: ""})
        if order == "?":
            raise Fault(
                "the panel misreads its data. Check the data, clock and latch wires and the ground,"
                " and see docs/panels.md for chips that ledchain cannot drive."
            )
        if order:
            return replace(panel, order=order)
    ask.why_dark(_DIRECTION)


def _find_rows(ask: Interview, panel: _Panel, lengths: list[int]) -> tuple[_Panel, int]:
    """Finds the row driver and the chain's length."""
    for driver in _ROW_DRIVERS:
        panel = replace(panel, row_driver=driver)
        # With no driver, counting further could pass for one's clock and data.
        scan = panel.most_rows() if driver else 2
        if scan and (length := _try_rows(ask, panel, scan, lengths)):
            if panel.most_rows() < panel.rows * panel.width // length:
                raise Fault("this panel has more address lines than --address names.")
            return panel, length
    raise Fault(
        "no row driver fits. Check the size and the order of the address lines, and that the"
        " panel is not upside down."
    )


def _try_rows(ask: Interview, panel: _Panel, scan: int, lengths: list[int]) -> int:
    """The chain's length, as rows 0 and 1 show once in each band; or 0 if they are wrong."""
    places = range(lengths[-1] - 1, -1, -5)
    end = len(places) - 1
    strokes: list[Stroke] = [("line", (0, 0, end, 0, RED)), ("line", (0, 1, end, 1, GREEN))]
    names = {1: "one such pair, and nothing else", 2: "two such pairs", 4: "four such pairs"}
    options = {names[length // panel.width]: length for length in lengths} | {OTHER: 0}
    question = (
        "Look for a dotted red row along the top edge, with a dotted green row just below it."
        "\nThe pair may repeat further down. What do you see?"
    )
    try:
        return ask.choose(panel.by_place(scan, places, strokes), question, options)
    except BoardError as error:
        if not error.is_out_of_memory or len(lengths) == 1:
            raise
    return _try_rows(ask, panel, scan, lengths[:-1])  # the longest chains are the rarest


def _find_mapping(ask: Interview, panel: _Panel, layouts: dict[str | None, Layout]) -> str | None:
    length = len(next(iter(layouts.values())))
    scan = panel.rows * panel.width // length

    def doubt(place: int) -> tuple[int, int]:
        """How many mappings may be left after lighting it, and how far the user must count."""
        spots = Counter(layout[place] for layout in layouts.values())
        return max(spots.values()), max(x for x, _ in spots)

    question = (
        "One LED is lit. In which column and row? The top left is 1,1."
        "\nIf several are lit, or none, type 0,0."
    )
    while len(layouts) > 1:
        place = min(range(length), key=doubt)
        picture = panel.by_place(scan, sorted({place, length - 1}), [("pixel", (0, 0, GREEN))])
        x, y = ask.numbers(picture, question, range(panel.width + 1), range(panel.height + 1))
        spot = x - 1, (y - 1) / scan
        layouts = {name: layout for name, layout in layouts.items() if layout[place] == spot}
    if not layouts:
        raise Fault('no known mapping fits: see "A mapping of your own" in docs/panels.md.')
    return next(iter(layouts))

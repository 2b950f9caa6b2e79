"""Draws docs/images/wall-*.svg from the order in which ledchain feeds the panels.

pip install schemdraw && python docs/diagrams/walls.py
"""

from itertools import pairwise
from pathlib import Path

import schemdraw.elements as elm
from sheet import Point, Sheet

import ledchain_boards
from ledchain._registers.walls import cabling

IMAGES = Path(__file__).parent.parent / "images"
WIDTH, HEIGHT, GAP = 5.0, 2.5, 1.0
CABLE = "#c2410c"
CORNERS = ("top-left", "top-right", "bottom-left", "bottom-right")


def wall(sheet: Sheet, at: Point, grid: tuple[int, int], serpentine: bool, corner: str) -> None:
    """`at` is the top left corner."""
    plugs = []  # the input and output of each panel
    for number, (column, row, is_turned) in enumerate(cabling(*grid, serpentine, corner), 1):
        left, top = at[0] + column * (WIDTH + GAP), at[1] - row * (HEIGHT + GAP)
        right, y = left + WIDTH, top - HEIGHT / 2
        first, second = ("IN", "OUT") if is_turned else ("OUT", "IN")
        sheet.box(
            (left, top - HEIGHT), (right, top), str(number), left={y: first}, right={y: second}
        )
        sheet.text((left + WIDTH / 2, y - 0.6), "upside down" if is_turned else "upright")
        plugs.append(((left, y), (right, y)) if is_turned else ((right, y), (left, y)))
    (x, y), outward = plugs[0][0], _outward(*plugs[0])
    board = x + outward * GAP / 2, y + (1 if corner.startswith("top") else -1) * (HEIGHT / 2 + 0.6)
    _cable(sheet, board, (board[0], y), (x, y))
    sheet.text((board[0], board[1] + (0.35 if board[1] > y else -0.35)), "board")
    for before, after in pairwise(plugs):
        (x0, y0), (x1, y1) = start, end = before[1], after[0]
        leave, enter = x0 + 0.3 * _outward(*before[::-1]), x1 + 0.6 * _outward(*after)
        if y0 == y1:
            _cable(sheet, start, end)
        elif x0 == x1:
            _cable(sheet, start, (enter, y0), (enter, y1), end)
        else:  # back through the gap between two rows
            between = (y0 + y1) / 2
            _cable(sheet, start, (leave, y0), (leave, between), (enter, between), (enter, y1), end)


def _outward(plug: Point, other: Point) -> int:
    return 1 if plug[0] > other[0] else -1


def _cable(sheet: Sheet, *points: Point) -> None:
    for start, end in pairwise(points):
        part = elm.Arrow() if end == points[-1] else elm.Line()
        sheet.add(part.endpoints(start, end).color(CABLE))


def picture(name: str, grid: tuple[int, int], walls: list[tuple[bool, str]]) -> None:
    """The walls stand two abreast, each under its arguments."""
    sheet = Sheet(ledchain_boards.named("pico"), "")
    width, height = grid[0] * (WIDTH + GAP) - GAP, grid[1] * (HEIGHT + GAP) - GAP
    for index, (serpentine, corner) in enumerate(walls):
        left, top = index % 2 * (width + 3.5), -(index // 2) * (height + 4)
        caption = f'corner="{corner}"' + ", serpentine=True" * serpentine
        sheet.text((left + width / 2, top + 1.7), caption, size=12)
        wall(sheet, (left, top), grid, serpentine, corner)
    sheet.save(IMAGES / f"wall-{name}.svg")


if __name__ == "__main__":
    picture("upright", (2, 2), [(False, "bottom-right"), (False, "top-right")])
    picture("serpentine", (2, 2), [(True, corner) for corner in CORNERS])
    picture("p10", (3, 2), [(False, "bottom-right")])

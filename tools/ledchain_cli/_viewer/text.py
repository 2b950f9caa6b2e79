"""Sets pictures out as lines of text, to fit a terminal."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from ledchain_cli._viewer.colours import on_screen, wrapped
from ledchain_mocks.simulator import Levels, Picture, letters

_BOARD = "\x1b[48;2;12;12;14m"
_PLAIN = "\x1b[0m"
_UNLIT_DOT, _UNLIT_BLOCK = 38, 16
_NUMBERS = [str(value) for value in range(256)]


def caption(picture: Picture) -> str:
    return f"{picture.title}: {_figures(picture)}"


def plain(pictures: Sequence[Picture]) -> list[str]:
    """Every pixel, as a letter."""
    return [line for each in pictures for line in (caption(each), *letters(each.levels))]


def fitted(pictures: Sequence[Picture], columns: int, rows: int, colour: bool) -> list[str]:
    """At most `rows` lines of at most `columns` cells. Small pictures leave room for large ones."""
    drawn: dict[int, list[str]] = {}
    left = rows
    for index in sorted(range(len(pictures)), key=lambda index: pictures[index].levels.size):
        picture = pictures[index]
        share = max(1, left // (len(pictures) - len(drawn)) - 1)
        lines, reduced = _draw(picture.levels, columns, share, colour)
        note = ", reduced to fit" if reduced else ""
        heading = caption(picture) + note
        if len(heading) > columns:
            heading = _figures(picture) + note
        while len(heading) > columns:
            heading = heading.rpartition(", ")[0]
        drawn[index] = [heading, *lines]
        left -= len(drawn[index])
    return [line for index in sorted(drawn) for line in drawn[index]][:rows]


def flowed(items: Sequence[str], columns: int) -> list[str]:
    """As many whole items to a line as fit."""
    lines: list[str] = []
    for item in items:
        if lines and len(joined := f"{lines[-1]}   {item}") <= columns:
            lines[-1] = joined
        else:
            lines.append(item[:columns])
    return lines


def _figures(picture: Picture) -> str:
    rate = f", {picture.frame_rate:.1f} fps" if picture.frame_rate else ""
    return f"frame {picture.frames}{rate}, {picture.milliamps:,.0f} mA"


def _draw(levels: Levels, columns: int, rows: int, colour: bool) -> tuple[list[str], bool]:
    """The roomiest style that fits, and whether pixels had to be merged."""
    height, width, _ = levels.shape
    if height == 1:
        for cell in ("● ", "●") if colour else ("?",):
            each = max(1, min(width, columns // len(cell)))
            if ceil(width / each) <= rows and len(cell) <= columns:
                each = ceil(width / ceil(width / each))  # even lines
                parts = [levels[:, at : at + each] for at in range(0, width, each)]
                return [(_dots(p, cell) if colour else letters(p))[0] for p in parts], False
        levels = wrapped(levels, min(width, columns))
    elif colour and 2 * width <= columns and height <= rows:
        return _dots(levels, "● "), False
    small = _reduced(levels, columns, 2 * rows if colour else rows)
    return (_blocks(small) if colour else letters(small)), small is not levels


def _reduced(levels: Levels, columns: int, rows: int) -> Levels:
    """The brightest of each block, so that a lone lit pixel still shows."""
    height, width, _ = levels.shape
    down, across = ceil(height / rows), ceil(width / columns)
    if down == across == 1:
        return levels
    if width <= 8 * height:  # a picture keeps its shape; long strips side by side stay apart
        down = across = max(down, across)
    levels = np.maximum.reduceat(levels, range(0, height, down), axis=0)
    return np.maximum.reduceat(levels, range(0, width, across), axis=1)


def _codes(levels: Levels, unlit: int) -> list[list[str]]:
    colours = on_screen(levels)
    colours = np.where(colours.max(axis=2, keepdims=True) < unlit, colours + unlit // 2, colours)
    colours[~levels.any(axis=2)] = unlit
    n = _NUMBERS
    return [[f"{n[r]};{n[g]};{n[b]}" for r, g, b in row] for row in colours.tolist()]


def _dots(levels: Levels, cell: str) -> list[str]:
    return [
        _BOARD + "".join(f"\x1b[38;2;{code}m{cell}" for code in row) + _PLAIN
        for row in _codes(levels, _UNLIT_DOT)
    ]


def _blocks(levels: Levels) -> list[str]:
    """Two rows to a line."""
    rows = _codes(np.pad(levels, ((0, len(levels) % 2), (0, 0), (0, 0))), _UNLIT_BLOCK)
    return [
        "".join(f"\x1b[38;2;{a};48;2;{b}m▀" for a, b in zip(upper, lower, strict=True)) + _PLAIN
        for upper, lower in zip(rows[::2], rows[1::2], strict=True)
    ]

"""Sets pictures out as lines of text, to fit a terminal."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from ledchain_cli._viewer.colours import on_screen, wrapped
from ledchain_cli._viewer.places import Sight, is_solid, sight_of
from ledchain_mocks.simulator import Levels, Picture, letters

_BOARD = "\x1b[48;2;12;12;14m"
_PLAIN = "\x1b[0m"
_UNLIT_DOT, _UNLIT_BLOCK = 38, 16
_NUMBERS = [str(value) for value in range(256)]
_PIPE_COLUMNS, _PIPE_ROWS = 100, 40
# Where each segment of a digit goes, and what it is drawn with: in plain text, and in colour.
_SEGMENTS = "abcdefg."
_DIGITS = {
    False: ((" a  ", "fgb ", "edc."), "_||_||_."),
    True: ((" aaa   ", "f   b  ", " ggg   ", "e   c  ", " ddd . "), "━┃┃━┃┃━●"),
}

_Cell = tuple[int, str] | None  # a pixel, and the character that stands for it


def caption(picture: Picture) -> str:
    return f"{picture.title}: {_figures(picture)}"


def plain(pictures: Sequence[Picture]) -> list[str]:
    """With no colour, and with a letter for every pixel of a line or a grid."""
    lines: list[str] = []
    for picture in pictures:
        if picture.digits is not None:
            drawn = _digits(picture, _PIPE_COLUMNS, False)
            drawn += filter(None, letters(picture.beside_digits()))
        elif picture.places is not None:
            drawn = _placed(picture, _PIPE_COLUMNS, _PIPE_ROWS, False, 0)
        else:
            drawn = letters(picture.levels)
        lines += [caption(picture), *drawn]
    return lines


def fitted(
    pictures: Sequence[Picture], columns: int, rows: int, colour: bool, turn: float = 0
) -> list[str]:
    """At most `rows` lines of at most `columns` cells. Small pictures leave room for large ones."""
    drawn: dict[int, list[str]] = {}
    left = rows
    for index in sorted(range(len(pictures)), key=lambda index: pictures[index].levels.size):
        picture = pictures[index]
        share = max(1, left // (len(pictures) - len(drawn)) - 1)
        lines, reduced = _shaped(picture, columns, share, colour, turn)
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


def _shaped(
    picture: Picture, columns: int, rows: int, colour: bool, turn: float
) -> tuple[list[str], bool]:
    if picture.digits is not None:
        lines, rest = _digits(picture, columns, colour), picture.beside_digits()
        if lines and len(lines) + bool(rest.size) <= rows:
            below, reduced = (
                _draw(rest, columns, rows - len(lines), colour) if rest.size else ([], False)
            )
            return lines + below, reduced
    elif picture.places is not None:
        return _placed(picture, columns, rows, colour, turn), False
    return _draw(picture.levels, columns, rows, colour)


def _digits(picture: Picture, columns: int, colour: bool) -> list[str]:
    """No lines, if even one digit is too wide."""
    assert picture.digits is not None
    form, strokes = _DIGITS[colour]
    digits, each = picture.digits.tolist(), columns // len(form[0])
    lit = picture.levels.any(axis=2).ravel()

    def cell(digit: list[int], segment: int) -> _Cell:
        pixel = -1 if segment < 0 else digit[segment]
        return (pixel, strokes[segment]) if pixel >= 0 and (colour or lit[pixel]) else None

    cells = [
        [cell(digit, _SEGMENTS.find(name)) for digit in digits[at : at + each] for name in line]
        for at in (range(0, len(digits), each) if each else ())
        for line in form
    ]
    return _set_out(cells, picture.levels, colour)


def _placed(picture: Picture, columns: int, rows: int, colour: bool, turn: float) -> list[str]:
    """A cell is twice as tall as it is wide. It shows the brightest of the LEDs that fall in it."""
    sight = sight_of(picture, turn)
    scale = min(
        (3 if is_solid(picture) else 1 if _is_lattice(sight) else 2) / sight.spacing,
        (columns - 1) / 2 / (sight.width or 1e-9),
        (rows - 1) / (sight.height or 1e-9),
    )
    across, down = (
        np.rint(each * scale).astype(int).tolist() for each in (2 * sight.across, sight.down)
    )
    width, height = round(2 * sight.width * scale) + 1, round(sight.height * scale) + 1
    cells: list[list[_Cell]] = [[None] * width for _ in range(height)]
    marks = "●" * len(across) if colour else "".join(letters(picture.levels))
    for pixel in np.lexsort((sight.nearness, picture.levels.max(axis=2).ravel())).tolist():
        cells[min(down[pixel], height - 1)][min(across[pixel], width - 1)] = pixel, marks[pixel]
    return _set_out(cells, picture.levels, colour)


def _is_lattice(sight: Sight) -> bool:
    """Whether a row for each LED is enough. A curve needs more, to look like one."""
    steps = np.concatenate((sight.across, sight.down)) / sight.spacing
    return bool(np.allclose(steps, np.rint(steps), atol=0.05))


def _set_out(cells: list[list[_Cell]], levels: Levels, colour: bool) -> list[str]:
    if not colour:
        return ["".join(cell[1] if cell else " " for cell in row).rstrip() for row in cells]
    [codes] = _codes(levels.reshape(1, -1, levels.shape[2]), _UNLIT_DOT)
    return [
        _BOARD
        + "".join(f"\x1b[38;2;{codes[cell[0]]}m{cell[1]}" if cell else " " for cell in row)
        + _PLAIN
        for row in cells
    ]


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

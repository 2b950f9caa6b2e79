"""Cuts a sprite sheet into the frames of an animation."""

from collections.abc import Iterator

from PIL import Image

# Anything squatter may well be one picture that is meant to shrink.
_LEAST_OBVIOUS_FRAMES = 4

Size = tuple[int, int]


def frames_in_line(sheet: Size, frame: tuple[int | None, int | None]) -> int:
    """How many frames fill the sheet exactly, in one row or one column. 0 if they do not."""
    width, height = frame
    if not (width and height) or sheet[0] % width or sheet[1] % height:
        return 0
    across, down = sheet[0] // width, sheet[1] // height
    return across * down if 1 in (across, down) else 0


def is_obvious(sheet: Size, frame: tuple[int | None, int | None]) -> bool:
    return sheet[0] == frame[0] and frames_in_line(sheet, frame) >= _LEAST_OBVIOUS_FRAMES


def frame_size(sheet: Size, given: tuple[int | None, int | None]) -> Size:
    width, height = given[0] or sheet[0], given[1] or sheet[1]
    if sheet[0] % width or sheet[1] % height:
        raise ValueError(
            f"it is {sheet[0]}x{sheet[1]}, which frames of {width}x{height} do not fill: "
            "give --sheet the size of one frame"
        )
    return width, height


def cut(sheet: Image.Image, frame: Size) -> Iterator[Image.Image]:
    """In reading order, without the transparent cells that fill out the last row of a grid."""
    width, height = frame
    for top in range(0, sheet.height, height):
        row = sheet.crop((0, top, sheet.width, top + height))
        end = sheet.width
        if top and top + height == sheet.height and (drawn := row.getchannel("A").getbbox()):
            end = drawn[2]
        for left in range(0, end, width):
            yield row.crop((left, 0, left + width, height))

"""Turns a colour into two numbers: `rgb`, as 0xRRGGBB, and `white`.

A canvas keeps them as the little-endian word 0xWWRRGGBB. They travel apart because MicroPython
would allocate so large a number, and not in a buffer because a timer or a thread could change that.
"""

from builtins import int, isinstance, len, type  # noqa: UP029 - a module's own names are found sooner

from ledchain._base.checks import NUMBERS, plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Colour

CHANNELS = "BGRW"
SEQUENCES = (tuple, list, bytes, bytearray)


def rgb(colour: object) -> int:
    """Checks the whole colour, and so comes before `white`."""
    if type(colour) is int and 0 <= colour <= 0xFFFFFF:
        return colour
    if type(colour) in SEQUENCES and len(colour) == 3:  # pyright: ignore[reportArgumentType]
        red, green, blue = colour  # pyright: ignore[reportGeneralTypeIssues]
        if type(red) is type(green) is type(blue) is int and not (red | green | blue) >> 8:
            return red << 16 | green << 8 | blue
    return _any_rgb(colour)


def _any_rgb(colour: object) -> int:
    if not isinstance(colour, SEQUENCES):
        colour = plain(colour)
        if isinstance(colour, NUMBERS) and 0 <= colour <= 0xFFFFFF:
            return int(colour)
        if not isinstance(colour, list):
            raise _refusal(colour, ValueError if isinstance(colour, NUMBERS) else TypeError)
    if not 3 <= len(colour) <= 4:
        raise _refusal(colour, ValueError)
    packed = 0
    for index in range(len(colour)):
        level = colour[index]
        if type(level) is not int:
            level = plain(level)
            if not isinstance(level, NUMBERS):
                raise _refusal(colour, TypeError)
        if index < 3:
            packed = packed << 8 | (255 if level > 255 else int(level) if level > 0 else 0)
    return packed


def white(colour: object) -> int:
    if type(colour) is int:
        return 0
    if not isinstance(colour, SEQUENCES):
        colour = plain(colour)
        if not isinstance(colour, list):
            return 0
    return clamped(colour[3]) if len(colour) == 4 else 0


def clamped(level: float) -> int:
    """A channel from 0 to 255, rounded down. NaN is dark."""
    return 255 if level > 255 else int(level) if level > 0 else 0


def frozen(colour: object) -> "Colour":
    """`colour`, checked, in a form that cannot change."""
    packed, level = rgb(colour), white(colour)
    if not level:
        return packed
    return (
        colour if type(colour) is tuple else (packed >> 16, packed >> 8 & 255, packed & 255, level)
    )


def turned(name: str, hue: float) -> float:
    """`hue` without its whole turns."""
    kind = type(hue)
    if kind is int or (kind is float and hue - hue == 0):
        return hue % 256
    hue = plain(hue)
    if not isinstance(hue, NUMBERS):
        raise TypeError(f"{name}={hue!r}: use a number, of which 256 is a full turn")
    if isinstance(hue, float) and hue - hue != 0:
        raise ValueError(f"{name}={hue!r}: use a finite number, of which 256 is a full turn")
    return hue % 256


def colour_at(position: int) -> int:
    """The wheel from 0 to 1529: six edges of the colour cube, each of 255 steps."""
    edge, rising = position // 255, position % 255
    colour = (255 - rising) << 16 | 0xFF00 if edge & 1 else 0xFF0000 | rising << 8
    for _ in range(edge >> 1):  # a third of a turn on, each channel does as the one before it did
        colour = colour >> 8 | (colour & 255) << 16
    return colour


def _refusal(colour: object, error: "type[Exception]") -> Exception:
    shown, advice = repr(colour), "0xRRGGBB, (r, g, b) or (r, g, b, w)"
    if type(colour) is int and colour > 0:
        shown = "0x" + hex(colour)[2:].upper()
        if colour >> 24 < 256:
            levels = colour >> 16 & 255, colour >> 8 & 255, colour & 255, colour >> 24
            advice = f"0xRRGGBB, or {levels} if the top byte is white"
    elif isinstance(colour, str):
        advice += "; names are in ledchain.colours, as colours.RED"
    return error(f"colour={shown}: use {advice}")

"""Finds a strip's colour order, its length and its shape."""

from collections.abc import Iterable

from ledchain import chips
from ledchain_cli._doctor.asking import (
    COLOURS,
    CORNERS,
    MOST_MILLIAMPS,
    NOTHING,
    YES_NO,
    Fault,
    Interview,
)
from ledchain_cli._doctor.circuit import Chip, Circuit, chip_code
from ledchain_cli._doctor.link import Picture, Stroke

_LEVEL = 40
_RED, _GREEN, _BLUE = _LEVEL << 16, _LEVEL << 8, _LEVEL
_LIMIT = f"max_milliamps={MOST_MILLIAMPS}"
_GROUPS = 3  # of twelve bytes, which are four RGB pixels or three RGBW ones
_REACHES = (400, 2000)
_GARBLED = (
    "the LEDs misread the signal. Name their chip with --chip, join the grounds, keep the lead"
    " short, and fit a 74AHCT541 buffer: see docs/wiring.md."
)


def chip_of(circuit: Circuit) -> Chip:
    return circuit.chip or (chips.APA102 if "clock" in circuit.pins else chips.WS2818)


def identify_strip(ask: Interview, circuit: Circuit) -> str:
    chip = chip_of(circuit)
    order = _order(ask, circuit, chip)
    if circuit.chip is None and len(order) == 4:
        chip = chips.WS2814 if order == chips.WS2814.order else chips.SK6812_RGBW

    def strip(count: int, *more: str) -> str:
        return _call(circuit, chip, order, count, *more)

    def marks(indices: range) -> Picture:
        return Picture(strip(indices[-1] + 1, _LIMIT), _dots(indices, _GREEN))

    count = circuit.count or ask.count(marks, (100, 10, 1), _REACHES)
    dim = strip(count, _LIMIT)
    width = _width(ask, count)
    if not width:
        ends = [*_dots([0], _RED), *_dots(range(1, count)[:1], _GREEN)]
        ends += _dots(range(2, count)[-1:], _BLUE)
        sights = ["the first LED red", "the second green", "the very last blue"][:count]
        if not ask.choose(Picture(dim, ends), f"Is {', '.join(sights)}?", YES_NO):
            raise Fault(f"a colour or the count was wrong, so try again. Or else {_GARBLED}")
        return f"strip = {strip(count)}"
    height = count // width
    shape = f"{width}, {height}{_layout(ask, dim, width, height)}"
    strokes: list[Stroke] = [
        ("line", (0, 0, 0, height - 1, _GREEN)),
        ("line", (0, 0, width - 1, 0, _RED)),
        ("pixel", (width - 1, height - 1, _BLUE)),
    ]
    question = "Is the top row red, the rest of the left edge green, and the bottom right blue?"
    if not ask.choose(Picture(f"layouts.matrix({dim}, {shape})", strokes), question, YES_NO):
        raise Fault("this is no single grid. For one made of tiles, see docs/layouts.md.")
    return f"strip = {strip(count)}\nmatrix = layouts.matrix(strip, {shape})"


def _call(circuit: Circuit, chip: Chip, order: str, count: int, *more: str) -> str:
    arguments = [str(circuit.pin("data")), str(count)]
    if chip is not chips.WS2818:
        arguments.append(f"chip={chip_code(chip)}")
    if order != getattr(chip, "order", None):
        arguments.append(f'order="{order}"')
    if "clock" in circuit.pins:
        arguments.append(f"clock={circuit.pin('clock')}")
    return f"Strip({', '.join([*arguments, *more])})"


def _dots(indices: Iterable[int], colour: int) -> list[Stroke]:
    return [("pixel", (index, 0, colour)) for index in indices]


def _order(ask: Interview, circuit: Circuit, chip: Chip) -> str:
    """Lights one byte on the wire at a time. The fourth is the next pixel's first, unless RGBW."""
    has_clock = isinstance(chip, chips.TwoWire)
    colours = COLOURS if has_clock else COLOURS | {"white": "W"}
    options = colours | {"several colours, or flicker": "?", NOTHING: ""}

    def colour_of(byte: int, count: int = 0) -> str:
        pixel, channel = divmod(byte, 3)
        strokes = _dots(range(pixel, 4 * _GROUPS, 4), _RED >> 8 * channel)
        picture = Picture(_call(circuit, chip, "RGB", max(count, 4 * _GROUPS)), strokes)
        letter = ask.choose(picture, "What colour are the lit LEDs, near the start?", options)
        if letter == "?":
            raise Fault(_GARBLED)
        return letter

    # The first picture is long, to darken whatever the last program left lit.
    first = colour_of(0, -(-4 * circuit.count // 3) if circuit.count else _REACHES[-1])
    if not first:
        ask.why_dark("Is the board wired to the end marked DIN or DI, where the arrows start?")
    second = colour_of(1)
    fourth = "" if has_clock else colour_of(3).replace(first, "")
    rest = set("RGBW" if fourth else "RGB") - {first, second, fourth}
    order = first + second + "".join(rest) + fourth
    if sorted(order) not in (sorted("RGB"), sorted("RGBW")) or not second:
        raise Fault(f"no colour order fits those answers. Perhaps {_GARBLED}")
    return order


def _width(ask: Interview, count: int) -> int:
    """0 for a plain strip."""
    widths = [width for width in range(2, count) if count % width == 0]
    if not widths:
        return 0
    question = (
        f"That makes {count} LEDs. If they form a matrix, how many wide is it? If not, type 0."
    )
    (width,) = ask.numbers(None, question, range(count + 1))
    if width in (0, 1, count):
        return 0
    if width not in widths:
        raise Fault(f"{count} LEDs make no rows of {width}. Is one dead, or was one miscounted?")
    return width


def _layout(ask: Interview, strip: str, width: int, height: int) -> str:
    """The keywords for `layouts.matrix`."""

    def pair(green: int) -> Picture:
        return Picture(strip, _dots([0], _RED) + _dots([green], _GREEN))

    corner = ask.choose(pair(1), "Seen from the front, in which corner is the red LED?", CORNERS)
    sides = {"left or right of it": False, "above or below it": True}
    columns = ask.choose(pair(1), "Where is the green LED, from the red one?", sides)
    question = "Is the green LED still directly beside, above or below the red one?"
    serpentine = not ask.choose(pair(height if columns else width), question, YES_NO)
    keywords = ", serpentine=True" * serpentine + ", columns=True" * columns
    return keywords + f', corner="{corner}"' * (corner != "top-left")

"""Seven-segment digits on a `Chain`, or on any display with an output for each segment.

 aaa
f   b
 ggg
e   c
 ddd  .
"""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain._core.driver import announce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour, Facts

_fill = late.canvas_kernels.fill
_SEGMENTS = "abcdefg."
_POINT = 1 << 7
_FLOAT_DIGITS = 6  # all that a board's float can be trusted with
# A letter that is missing here is shown in its other case.
_SHAPES = (
    "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg"
    " Aabcefg bcdefg Cadef cdeg dbcdeg Eadefg Faefg Gacdef Hbcefg hcefg Ief ie Jbcde Ldef nceg"
    " Oabcdef ocdeg Pabefg qabcfg reg Sacdfg tdefg Ubcdef ucde ybcdfg -g _d =dg °abfg"
)
_PATTERNS = {
    shape[0]: sum(1 << _SEGMENTS.index(segment) for segment in shape[1:])
    for shape in _SHAPES.split()
}


class Digits:
    """A row of digits.

        digits = Digits(chain)
        digits.write(-12.5)
        chain.show()

    count: how many digits. The default is as many as the display has outputs for.
    segments: what each output of a digit lights, in order. "-" is an output that is left alone.
    order: the place along the chain of each digit, from the left. The default is 0, 1, 2 and so on.
    start: the first output of the digit at place 0.
    """

    def __init__(
        self,
        display: "Display",
        count: "int | None" = None,
        *,
        segments: str = _SEGMENTS,
        order: "Sequence[int] | None" = None,
        start: int = 0,
    ) -> None:
        checked_display("display", display)
        used = sorted(segments.replace("-", "")) if isinstance(segments, str) else None
        if used not in (sorted(_SEGMENTS), sorted(_SEGMENTS[:7])):
            raise ValueError(
                f"segments={segments!r}: use each of a to g once, with . for a decimal point"
                " and - for each spare output"
            )
        start = checks.whole("start", start, 0, display._count - 1)
        outputs = display._count - start
        room = outputs // len(segments)
        if not room:
            raise ValueError(f"a digit needs {len(segments)} outputs, and there are {outputs}")
        if count is not None:
            count = checks.whole("count", count, 1, room)
        if order is None:
            order = range(count or room)
        places = [checks.whole("order", place, 0, room - 1) for place in order]
        if not places or len(set(places)) != len(places) or count not in (None, len(places)):
            raise ValueError(f"order={places}: use one place for each digit, and none twice")
        self._display = display
        self._starts = [start + place * len(segments) for place in places]
        self._outputs = [segments.index(segment) for segment in _SEGMENTS if segment in segments]
        announce("view", self)  # pyright: ignore[reportArgumentType]

    def __len__(self) -> int:
        return len(self._starts)

    def write(
        self, value: "str | float", colour: "Colour" = 0xFFFFFF, *, decimals: "int | None" = None
    ) -> None:
        """Draw a number at the right, or a string at the left, and darken the other digits.

        decimals: places after the point. By default a float is rounded to fit.
        """
        rgb, white = self._display._begin_drawing(colour), _colour.white(colour)
        value = checks.plain(value)
        string = self._spell(value, decimals)
        patterns = self._patterns(string)
        spare = len(self) - len(patterns)
        if spare < 0:
            raise ValueError(
                f"value={value!r} needs {len(patterns)} digits: use one that fits in {len(self)}"
            )
        patterns = patterns + [0] * spare if isinstance(value, str) else [0] * spare + patterns
        canvas = self._display._canvas
        for start, pattern in zip(self._starts, patterns):
            for bit, output in enumerate(self._outputs):
                lit = pattern >> bit & 1
                _fill(canvas, start + output, 1, rgb * lit, white * lit)
        self._display._drawn()

    def _describe(self) -> "Facts":
        display, starts, outputs = self._display, self._starts, self._outputs
        return {"kind": "digits", "display": display, "starts": starts, "outputs": outputs}

    def _spell(self, value: "str | float", decimals: "int | None") -> str:
        if isinstance(value, str):
            if decimals is not None:
                raise ValueError(f"decimals={decimals!r} is for numbers: leave it out for a string")
            return value
        if not isinstance(value, checks.NUMBERS):
            raise TypeError(f"value={value!r}: use a number or a str")
        if value - value != 0:
            raise ValueError(f"value={value!r}: use a finite number")
        if decimals is not None:
            return _fixed(value, checks.whole("decimals", decimals, 0, len(self) - 1))
        most = min(len(self), _FLOAT_DIGITS + (value < 0)) if len(self._outputs) == 8 else 0
        for places in range(most - 1, 0, -1):
            string = _fixed(value, places)
            if len(string) - 1 <= most:
                return string.rstrip("0").rstrip(".")
        return _fixed(value, 0)

    def _patterns(self, string: str) -> "list[int]":
        patterns = []
        for character in string:
            if character not in ".,":
                patterns.append(_pattern(character, string))
            elif len(self._outputs) < 8:
                raise ValueError(
                    f"{string!r} has a decimal point: add . to segments, if it is wired"
                )
            elif patterns and not patterns[-1] & _POINT:
                patterns[-1] |= _POINT
            else:
                patterns.append(_POINT)
        return patterns


def _fixed(value: float, places: int) -> str:
    if isinstance(value, int):  # exact, where a board's float would round
        return str(int(value)) + ("." + "0" * places if places else "")
    string = "%.*f" % (places, value)  # noqa: UP031
    return string if string.strip("-0.") else string.lstrip("-")


def _pattern(character: str, string: str) -> int:
    if character == " ":
        return 0
    for form in (character, character.upper(), character.lower()):
        if form in _PATTERNS:
            return _PATTERNS[form]
    raise ValueError(
        f"value={string!r}: seven segments cannot show {character!r}:"
        " use a space, a point or any of " + "".join(sorted(_PATTERNS))
    )

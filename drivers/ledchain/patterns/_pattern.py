"""`Pattern`: an effect made from a function of one pixel."""

import sys
from struct import pack_into

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._base.shelf import take
from ledchain._core.display import checked_display
from ledchain.patterns._floats import LARGEST
from ledchain.patterns._pixel import Pixel
from ledchain.patterns._player import Player
from ledchain.patterns._trace import FRAME, Trace, Value, node, tidy
from ledchain.patterns._words import Shade, clamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour, Listening
    from ledchain.colours import Palette
    from ledchain.patterns._trace import Number

_MOST_SECONDS = 1_000_000_000


class Pattern(Player):
    """Draws what `function(p, **knobs)` gives for each pixel. docs/patterns.md teaches it.

    function: returns a colour, or a number from 0 to 1 that picks from `colours`. It is called
        only once, with symbols, and what it does to them is compiled.
    colours: a list of colours or a `Palette`. The default is `colours.RAINBOW`.
    speed: how fast `p.t` runs, from -100 to 100.
    sound: a `sound.Listener`, which `step()` polls. `function` then gets a `sound` too.
    knobs: numbers for `function`. Each becomes an attribute, which can be set at any time. Boards
        cannot see a function's default arguments, so name here each knob that you will turn.
    """

    def __init__(
        self,
        display: "Display",
        function: "Callable[..., Shade | Number]",
        colours: "Sequence[Colour] | Palette | None" = None,
        speed: float = 1,
        *,
        sound: "Listening | None" = None,
        **knobs: float,
    ) -> None:
        self._display = checked_display("display", display)
        if not callable(function):
            raise TypeError(f"function={function!r}: use a function of one pixel, as `def glow(p)`")
        self._colours = self._palette = self._tick = None
        self.speed = speed
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        self._seconds = self._microseconds = 0
        self._double = bytearray(10)
        if sys.implementation.name == "cpython":
            knobs = _with_defaults(function, knobs)
        self._knobs = sorted(knobs)
        self._settings: "list[object]" = [None] * len(knobs)  # as the renderer has them
        trace, symbols = Trace(), {}
        for at, name in enumerate(self._knobs):
            if name[0] == "_" or hasattr(Pattern, name):
                raise ValueError(f"a knob cannot be called {name}: use another name")
            checks.number(name, knobs[name], -LARGEST, LARGEST)
            setattr(self, name, knobs[name])
            symbols[name] = trace.add("knob", (at,), FRAME, -LARGEST, LARGEST)
        self._sound, heard = sound, getattr(sound, "_heard", None)
        if heard:
            symbols["sound"] = take("patterns._sound", "Sound")(trace)  # pyright: ignore
        elif sound is not None:
            raise TypeError(f"sound={sound!r}: use a sound.Listener")
        if colours is not None:
            self.colours = colours
        renderer = late.pattern_renderer.Renderer  # now, before the trace is scattered in the heap
        tidy(0)
        try:
            levels = _levels(function(Pixel(display, trace), **symbols))
            picks = not levels[1:]  # a lone number, from `colours`
            steps = trace.ended("entry" if picks else "pixel", levels)
            if colours is None and (picks or "lookup" in [step.op for step in steps]):
                self.colours = late.colours.RAINBOW
            self._renderer = renderer(display, steps, len(knobs), heard)
        except TypeError as error:
            raise _explained(error)
        except MemoryError:
            raise MemoryError(
                "this pattern does not fit in memory: make it earlier, or use fewer octaves of"
                " noise or shorter loops"
            ) from None

    def draw(self, t: float) -> None:
        """Draw the picture for `p.t` = `t`. It does not move the clock of `step()`."""
        if not (type(t) in checks.NUMBERS and -_MOST_SECONDS <= t <= _MOST_SECONDS):
            t = checks.number("t", t, -_MOST_SECONDS, _MOST_SECONDS)
        part = _part_of(t, self._double) if type(t) is float else 0
        self._render(int(t) - (t < 0 < part), (-part if t < 0 else part) & 65535)

    if TYPE_CHECKING:  # the knobs

        def __getattr__(self, name: str) -> float: ...
        def __setattr__(self, name: str, value: object) -> None: ...


def _part_of(t: float, double: bytearray) -> int:
    """The fraction of `abs(t)` in 65,536ths, from its bits: arithmetic on floats allocates."""
    pack_into("<d", double, 0, t)
    shift = 1075 - 16 - ((double[7] & 127) << 4 | double[6] >> 4)
    double[6], double[7] = double[6] & 15 | 16, 0
    at = min(shift >> 3, 7)
    return (double[at] | double[at + 1] << 8 | double[at + 2] << 16) >> (shift & 7) & 65535


def _with_defaults(function: object, knobs: "dict[str, float]") -> "dict[str, float]":
    """`knobs`, and those of the function's default arguments that are numbers."""
    found = dict(getattr(function, "__kwdefaults__", None) or {})
    if defaults := getattr(function, "__defaults__", None):
        code = function.__code__  # pyright: ignore[reportAttributeAccessIssue]
        found.update(zip(code.co_varnames[code.co_argcount - len(defaults) :], defaults))
    found = {
        name: value
        for name, value in found.items()
        if type(value) in (int, float) and abs(value) <= LARGEST and not hasattr(Pattern, name)
    }
    found.update(knobs)
    return found


def _levels(result: object) -> "list[Number]":
    """The bytes of a pixel, from 0 to 255: its blue, green, red and white, or a palette's entry."""
    result = checks.plain(result)
    if isinstance(result, Shade):
        levels = []
        for at in (2, 1, 0, 3):
            levels.append(node("level", clamp(result.channels[at])))
        return levels
    if isinstance(result, Value) or (isinstance(result, checks.NUMBERS) and result < 255):
        return [node("level", clamp(result))]
    shown = "a " + type(result).__name__ if isinstance(result, (tuple, list)) else repr(result)
    raise TypeError(
        f"the pattern returned {shown}: use `return` with rgb(), hsv() or a number from 0 to 1"
    )


def _explained(error: TypeError) -> TypeError:
    """Python's own words for a symbol that it could not use do not name the cure."""
    text = str(error)
    if Value.__name__ not in text:
        return error
    if "'float'" in text or "'int'" in text:
        for name in ("__lt__", "__gt__", "__le__", "__ge__"):
            if name in text:
                return TypeError(
                    "a board cannot compare `0.5 < p.x`: use `p.x > 0.5`, and minimum() and"
                    " maximum() for min() and max()"
                )
    return TypeError(
        f"{error}: a place, the time or a knob is no plain number. Use the words of"
        " ledchain.patterns, such as wave() for math.sin() and floor() for int()"
    )

"""What a compiled pattern needs in order to run, which is far less than its compiler."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.patterns._floats import LARGEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence

    from ledchain._core.display import Display
    from ledchain._types import Buffer, Colour, Listening
    from ledchain.colours import Palette
    from ledchain.patterns._renderers.portable import Renderer

_LONGEST_STEP_MS = 10_000  # after a longer pause it goes on as after this, in small integers


class Player:
    """A pattern's clock, colours and knobs."""

    _display: "Display"
    _renderer: "Loops | Renderer"
    _ticks_ms: "Callable[[], int]"
    _tick: "int | None"
    _sound: "Listening | None"
    _knobs: "list[str]"
    _settings: "list[object]"

    @property
    def knobs(self) -> "dict[str, float]":
        """The name and the value of each knob."""
        return {name: getattr(self, name) for name in self._knobs}

    @property
    def colours(self) -> "Sequence[Colour] | Palette | None":
        """What a lone number and `p.palette()` pick from."""
        return self._colours

    @colours.setter
    def colours(self, value: "Sequence[Colour] | Palette") -> None:
        kind = late.colours.Palette
        self._palette = value if isinstance(value, kind) else kind(value)
        self._colours = value

    @property
    def speed(self) -> float:
        """A factor for the time. Changing it makes no jump, and a negative one runs backwards."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = checks.number("speed", value, -100, 100)
        self._rate = round(1000 * self._speed)

    def step(self) -> None:
        """Draw the picture for now. The time is 0 at the first call."""
        if self._sound:
            self._sound.poll()
        now = self._ticks_ms() & TICKS_MASK
        passed = 0 if self._tick is None else (now - self._tick) & TICKS_MASK
        microseconds = self._microseconds + min(passed, _LONGEST_STEP_MS) * self._rate
        self._tick, self._microseconds = now, microseconds % 1_000_000
        self._seconds += microseconds // 1_000_000
        self._render(self._seconds, self._microseconds * 1024 // 15625)

    def _render(self, seconds: int, part: int) -> None:
        """part: of a second, in 65,536ths."""
        display, settings = self._display, self._settings
        display._check()
        for at in range(len(settings)):  # CircuitPython has no __setattr__ to tell of a change
            name = self._knobs[at]
            value = getattr(self, name)
            if value is not settings[at]:
                self._renderer.turn(at, checks.number(name, value, -LARGEST, LARGEST))
                settings[at] = value
        self._renderer.draw(display._canvas, seconds, part, self._palette)
        display._drawn()


class Loops:
    """Runs the viper renderer's machine code. `_last` draws `_together` rows at a call."""

    _memory: "array[int]"
    _first: "list[Callable[..., None]]"
    _last: "list[Callable[..., None]]"
    _rows: int
    _together: int

    def turn(self, knob: int, value: float) -> None:
        self._memory[2 + knob] = round(value * 65536)

    def draw(self, canvas: "Buffer", seconds: int, part: int, palette: "Palette | None") -> None:
        memory, row, together = self._memory, 0, self._together
        table = palette._table if palette else memory
        memory[0], memory[1] = seconds, part
        for run in self._first:
            run(memory, 0, 1, canvas, table)
        while row < self._rows:
            for run in self._last:
                run(memory, row, row + together, canvas, table)
            row += together


def detached(pattern: object) -> "Player | None":
    """A pattern in machine code, as objects that do not keep its compiler in the heap.

    The build gives the caller's bundle its own copy of this module's classes.
    """
    if not hasattr(getattr(pattern, "_renderer", None), "_together"):
        return None
    player, loops = Player(), Loops()
    for old, new in (pattern, player), (pattern._renderer, loops):  # pyright: ignore
        for name, value in old.__dict__.items():
            setattr(new, name, value)
    player._renderer = loops
    return player

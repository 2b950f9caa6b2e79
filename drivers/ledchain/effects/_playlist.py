"""Going from one effect to another."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain._ports import TICKS_MASK
from ledchain.effects._menu import NAMES, Effect, known

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Protocol

    from ledchain._core.display import Display

    class Steps(Protocol):
        def step(self) -> object: ...


class Crossfade:
    """Runs one effect, and fades to the next that `to()` is given.

    An effect is a name from `NAMES`, anything whose `step()` draws on `display`, or None for black.
    """

    def __init__(
        self, display: "Display", effect: "Steps | str | None" = None, *, seconds: float = 1
    ) -> None:
        self._display = checked_display("display", display)
        self.seconds = seconds
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        # Each effect keeps its own picture, as some build on their last frame.
        self._old_pixels, self._new_pixels = (
            bytearray(4 * len(display)),
            bytearray(4 * len(display)),
        )
        self._old: "Steps | None" = None
        self._new = self._made(effect)
        self._fading = False
        self._started: "int | None" = None

    @property
    def effect(self) -> "Steps | None":
        """The one that runs, or that is fading in."""
        return self._new

    @property
    def fading(self) -> bool:
        """Whether a fade is under way."""
        return self._fading

    @property
    def seconds(self) -> float:
        """How long a fade takes."""
        return self._fade_ms / 1000

    @seconds.setter
    def seconds(self, value: float) -> None:
        self._fade_ms = round(1000 * checks.number("seconds", value, 0, 3600))

    def to(self, effect: "Steps | str | None") -> None:
        """Begin a fade at the next `step()`. During another, it sets out from the mixed picture."""
        display = self._display
        display._check()
        effect = self._made(effect)
        if effect is not None and effect is self._new:
            return
        self._old, self._new = None if self._fading else self._new, effect
        late.frame_kernels.copy(self._old_pixels, 0, display._canvas, 0, display._count)
        late.canvas_kernels.fill(self._new_pixels, 0, display._count, 0, 0)
        self._fading, self._started = True, None

    def step(self) -> None:
        """Draw the next frame."""
        if self._fading:
            self._mix()
        elif self._new is not None:
            self._new.step()

    def _mix(self) -> None:
        display, now = self._display, self._ticks_ms()
        display._check()
        if self._started is None:
            self._started = now
        elapsed = (now - self._started) & TICKS_MASK
        auto_write, display._auto_write = display._auto_write, False  # only the mix may be shown
        try:
            self._draw(self._old, self._old_pixels)
            self._draw(self._new, self._new_pixels)
        finally:
            display._auto_write = auto_write
        if elapsed < self._fade_ms:
            weight = 256 - 256 * elapsed // self._fade_ms
            late.mixing_kernels.mix(display._canvas, self._old_pixels, display._count, weight)
        else:
            self._old, self._fading = None, False
        display._drawn()

    def _draw(self, effect: "Steps | None", pixels: bytearray) -> None:
        display, copy = self._display, late.frame_kernels.copy
        copy(display._canvas, 0, pixels, 0, display._count)
        if effect is not None:
            effect.step()
            copy(pixels, 0, display._canvas, 0, display._count)

    def _made(self, effect: "Steps | str | None") -> "Steps | None":
        effect = _checked(effect)
        return Effect(self._display, effect) if isinstance(effect, str) else effect


class Playlist:
    """Plays `effects` in turn, round and round, for `seconds` each, with fades of `fade` seconds.

    They are as for `Crossfade`. One that is given by name takes memory only while it plays.
    """

    def __init__(
        self,
        display: "Display",
        effects: "Sequence[Steps | str | None]" = NAMES,
        *,
        seconds: float = 30,
        fade: float = 1,
    ) -> None:
        if not isinstance(effects, (list, tuple)) or not effects:
            error = ValueError if isinstance(effects, (list, tuple)) else TypeError
            raise error(f"effects={effects!r}: use a list of one or more effects or names")
        self._effects = [_checked(effect) for effect in effects]
        self.seconds = seconds
        fade = checks.number("fade", fade, 0, 3600)
        self._fader = Crossfade(display, effects[0], seconds=fade)
        self._turn = 0
        self._started: "int | None" = None

    @property
    def effect(self) -> "Steps | None":
        """The one that plays, or that is fading in."""
        return self._fader.effect

    @property
    def seconds(self) -> float:
        """From the start of one effect to that of the next."""
        return self._turn_ms / 1000

    @seconds.setter
    def seconds(self, value: float) -> None:
        self._turn_ms = round(1000 * checks.number("seconds", value, 0.01, 86400))

    def skip(self) -> None:
        """Go on to the next effect now."""
        self._turn, self._started = (self._turn + 1) % len(self._effects), None
        if len(self._effects) > 1:
            self._fader.to(self._effects[self._turn])

    def step(self) -> None:
        """Draw the next frame."""
        started, ticks_ms = self._started, self._fader._ticks_ms
        if started is not None and (ticks_ms() - started) & TICKS_MASK >= self._turn_ms:
            self.skip()
        if self._started is None:
            self._started = ticks_ms()
        self._fader.step()


def _checked(effect: "Steps | str | None") -> "Steps | str | None":
    if isinstance(effect, str):
        return known(effect)
    if effect is not None and (isinstance(effect, type) or not hasattr(effect, "step")):
        raise TypeError(f"effect={effect!r}: use a name, or an effect such as Fire(display)")
    return effect

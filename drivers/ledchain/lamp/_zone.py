"""A part of a lamp, with an effect and a brightness of its own."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.late import late
from ledchain._core.display import Display
from ledchain._ports import TICKS_MASK
from ledchain.lamp._room import Loan, gut, is_short, tidily
from ledchain.patterns._player import detached

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain.effects._playlist import Crossfade
    from ledchain.lamp._types import Maker, Steps

FULL = 1024


def one_of(name: str, value: object, choices: "Sequence[object]") -> None:
    if value not in choices:
        raise ValueError(f"{name}={value!r}: use one of {', '.join(map(str, choices))}")


def changed(old: dict, changes: dict) -> dict:
    """A copy of `old` with these changes, of which `on` and `brightness` are checked."""
    new = dict(old)
    for key in changes:
        if key not in old:
            raise TypeError(f"{key} is no setting of a lamp: see docs/lamp.md")
        new[key] = changes[key]
    one_of("on", new["on"], (True, False))
    new["on"] = bool(new["on"])
    new["brightness"] = checks.number("brightness", new["brightness"], 0, 1)
    return new


def part_of(display: Display, start: int, stop: int) -> Display:
    """As `layouts.segment`, whose 14 kB a plain display can do without."""
    if display._roots[0] is not display:
        return late.layouts.segment(display, start, stop)
    start = checks.whole("start", start, 0, len(display) - 1)
    stop = checks.whole("stop", stop, start + 1, len(display))
    canvas = memoryview(display._canvas)[4 * start : 4 * stop]
    part = Display(stop - start, 1, display._channels, canvas)
    part._drive(display._driver)
    return part


class Fade:
    """A level from 0 to FULL that moves evenly to its target. `top` is the most on its way."""

    def __init__(self, level: int) -> None:
        self.level = self.top = self._first = self._target = level
        self._began = 0

    def move(self, target: int, now: int, ms: int) -> None:
        if target != self._target:
            self._first, self._target, self._began = self.level, target, now
        left = 0 if self.level == target else ms - ((now - self._began) & TICKS_MASK)
        self.level = target + (self._first - target) * left // ms if left > 0 else target
        self.top = max(self._first, target) if left > 0 else target


class _Solid:
    def __init__(self, display: "Display", colour: "list[int]") -> None:
        self._display, self._colour = display, colour

    def step(self) -> None:
        self._display.fill(self._colour)


class _Look:
    """An effect, and what it was like before the lamp turned anything."""

    def __init__(self, effect: "Steps | None", ranges: "dict[str, tuple[float, float]]") -> None:
        self.effect = effect
        self.parts: "list[object]" = []  # of the effect, which no program can hold
        self.speed, self.colours = getattr(effect, "speed", None), getattr(effect, "colours", None)
        self.knobs: "dict[str, float]" = dict(getattr(effect, "knobs", {}))
        self.ranges: "dict[str, tuple[float, float]]" = {}
        ranges = getattr(effect, "ranges", ranges)
        for knob, usual in self.knobs.items():
            self.ranges[knob] = ranges.get(knob) or (min(0, 2 * usual), max(1, 2 * usual))


class Menu:
    """What a lamp can show. `shared` has the code that all effects need, and `own` that of some."""

    def __init__(
        self, makers: "dict[str, Maker]", ranges: "dict[str, tuple[float, float]]"
    ) -> None:
        self._makers, self._ranges = makers, ranges
        self.shared, self.own = Loan(), Loan()
        with self.shared:
            others = [each for each in ("solid",) + late.effects.NAMES if each not in makers]
            self.effects = others[:1] + sorted(makers) + others[1:]
            self.palettes = ["default", "colour"] + [each.lower() for each in late.colours.PALETTES]

    def look(self, display: "Display", name: str, colour: "list[int]") -> _Look:
        one_of("effect", name, self.effects)
        with self.shared:
            kind = late.effects.Effect
        if name == "solid" and name not in self._makers:
            return _Look(_Solid(display, colour), {})
        make = self._makers.get(name)
        with self.own:
            effect = tidily(make, display) if make else tidily(kind, display, name)
        look = _Look(effect, self._ranges)
        player = detached(effect._inner if isinstance(effect, kind) else effect)
        if player and is_short():
            if isinstance(effect, kind):
                effect._inner = player  # pyright: ignore[reportAttributeAccessIssue]
            else:  # the program may hold its own pattern
                effect._renderer = player._renderer  # pyright: ignore[reportAttributeAccessIssue]
            self.own.repay()
        if isinstance(effect, kind) and not make:
            look.parts = [effect, effect._inner, getattr(effect._inner, "_renderer", None)]
        return look


class Zone:
    """It has no effect at first, or after `drop()`. Its next step then makes one."""

    def __init__(self, display: "Display", menu: Menu) -> None:
        self.display, self._menu, self._is_new = display, menu, False
        self.settings: dict = {
            "on": True, "brightness": 1.0, "colour": [255, 144, 48, 0], "effect": "solid",
            "speed": 1.0, "palette": "default", "knobs": {},
        }  # fmt: skip
        self.look = _Look(None, {})
        self._fader: "Crossfade | None" = None
        self.fade, self.target = Fade(FULL), FULL

    def prepare(self, changes: dict, afresh: bool = False) -> "tuple[dict, _Look]":
        """Check `changes`, and change nothing. `intensity`, from 0 to 1, turns the first knob."""
        changes, old, look = dict(changes), self.settings, self.look
        intensity = changes.pop("intensity", None)
        new = changed(old, changes)
        rgb, name = _colour.rgb(new["colour"]), new["effect"]
        new["colour"] = list(rgb.to_bytes(3, "big")) + [_colour.white(new["colour"])]
        new["speed"] = checks.number("speed", new["speed"], 0.05, 8)
        one_of("palette", new["palette"], self._menu.palettes)
        is_other = name != old["effect"]
        if is_other or afresh or (name == "solid" and new["colour"] != old["colour"]):
            look = self._menu.look(self.display, name, new["colour"])
        new["knobs"] = knobs = dict(look.knobs if is_other else old["knobs"])
        if knobs and intensity is not None:
            least, most = look.ranges[min(knobs)]
            knobs[min(knobs)] = min(most, least + (most - least) * intensity)
        for knob, value in dict(changes.get("knobs", {})).items():
            one_of("knob", knob, sorted(knobs))
            if value != knobs[knob]:
                least, most = look.ranges[knob]
                knobs[knob] = checks.number(knob, value, least, most)
        return new, look

    def commit(self, new: dict, look: _Look, seconds: float) -> None:
        old, effect, palette = self.settings, look.effect, new["palette"]
        turns = dict(new["knobs"])
        if look.speed:
            turns["speed"] = look.speed * new["speed"]
        is_same = look is self.look and (palette, new["colour"]) == (old["palette"], old["colour"])
        if not is_same and hasattr(effect, "colours"):
            if palette == "colour":
                tint = new["colour"]
                turns["colours"] = [[level // 8 for level in tint], tint]
            elif palette != "default":
                turns["colours"] = getattr(late.colours, palette.upper())
            else:
                turns["colours"] = look.colours
        for name, value in turns.items() if effect else ():
            try:
                setattr(effect, name, value)
            except (TypeError, ValueError):
                pass  # a program's own effect may have narrower limits
        if look is not self.look:
            self._fader = fader = self._fader or late.effects.Crossfade(self.display)
            fader.seconds, self._is_new = seconds, True
            fader.to(effect)
        self.settings, self.look = new, look
        self.target = round(FULL * new["brightness"] * new["on"])

    def drop(self) -> None:
        """Free the effect. Its last picture stays, and the next effect fades from that."""
        gut(self.look.parts + [self._fader])
        self.look.parts, self.look.effect, self._fader = [], None, None

    def step(self) -> None:
        if not self._fader:
            try:
                settings, look = self.prepare({}, True)
            except (MemoryError, RuntimeError) as error:  # of the heap, or of the stack
                print(self.settings["effect"], "is left out:", error)
                settings, look = self.prepare({"effect": "solid"}, True)
            self.commit(settings, look, 0)
        assert self._fader
        if self._is_new:  # it may load more as it draws
            self._is_new = False
            with self._menu.own:
                self._fader.step()
        else:
            self._fader.step()

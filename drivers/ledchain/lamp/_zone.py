"""A part of a lamp, with an effect and a brightness of its own."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain.lamp._types import Maker, Steps

FULL = 1024


def palettes() -> "list[str]":
    return ["default", "colour"] + [name.lower() for name in late.colours.PALETTES]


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


class Fade:
    """A level from 0 to FULL that moves evenly to its target."""

    def __init__(self, level: int) -> None:
        self.level = self._first = self._target = level
        self._began = 0

    def moves(self, target: int, now: int, ms: int) -> bool:
        if target != self._target:
            self._first, self._target, self._began = self.level, target, now
        if self.level == target:
            return False
        left = ms - ((now - self._began) & TICKS_MASK)
        self.level = target + (self._first - target) * left // ms if left > 0 else target
        return True


class _Solid:
    def __init__(self, display: "Display", colour: "list[int]") -> None:
        self._display, self._colour = display, colour

    def step(self) -> None:
        self._display.fill(self._colour)


class _Look:
    """An effect, and what it was like before the lamp turned anything."""

    def __init__(self, effect: "Steps", ranges: "dict[str, tuple[float, float]]") -> None:
        self.effect: "Steps | None" = effect
        self.speed, self.colours = getattr(effect, "speed", None), getattr(effect, "colours", None)
        self.knobs: "dict[str, float]" = dict(getattr(effect, "knobs", {}))
        self.ranges: "dict[str, tuple[float, float]]" = {}
        ranges = getattr(effect, "ranges", ranges)
        for knob, usual in self.knobs.items():
            self.ranges[knob] = ranges.get(knob) or (min(0, 2 * usual), max(1, 2 * usual))


class Zone:
    def __init__(
        self,
        display: "Display",
        makers: "dict[str, Maker]",
        ranges: "dict[str, tuple[float, float]]",
    ) -> None:
        self.display, self._makers, self._ranges = display, makers, ranges
        self.settings: dict = {
            "on": True, "brightness": 1.0, "colour": [255, 144, 48, 0], "effect": "solid",
            "speed": 1.0, "palette": "default", "knobs": {},
        }  # fmt: skip
        self.look = _Look(_Solid(display, self.settings["colour"]), {})
        self.fader = late.effects.Crossfade(display, self.look.effect)
        self.fade, self.target = Fade(FULL), FULL

    def prepare(self, changes: dict) -> "tuple[dict, _Look]":
        """Check `changes`, and change nothing. `intensity`, from 0 to 1, turns the first knob."""
        changes, old, look = dict(changes), self.settings, self.look
        intensity = changes.pop("intensity", None)
        new = changed(old, changes)
        rgb, name = _colour.rgb(new["colour"]), new["effect"]
        new["colour"] = list(rgb.to_bytes(3, "big")) + [_colour.white(new["colour"])]
        new["speed"] = checks.number("speed", new["speed"], 0.05, 8)
        one_of("palette", new["palette"], palettes())
        is_other = name != old["effect"]
        if is_other or look.effect is None or (name == "solid" and new["colour"] != old["colour"]):
            with Packing():  # or compiling a pattern leaves a small heap in pieces
                look = _Look(self._make(name, new["colour"]), self._ranges)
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
        for name, value in turns.items():
            try:
                setattr(effect, name, value)
            except (TypeError, ValueError):
                pass  # a program's own effect may have narrower limits
        if look is not self.look:
            self.fader.seconds = seconds
            self.fader.to(effect)
        self.settings, self.look = new, look
        self.target = round(FULL * new["brightness"] * new["on"])

    def step(self) -> None:
        if self.look.effect is None:  # it made way for a change that then failed
            try:
                settings, look = self.prepare({})
            except MemoryError:
                settings, look = self.prepare({"effect": "solid"})
            self.commit(settings, look, 0)
        self.fader.step()

    def _make(self, name: str, colour: "list[int]") -> "Steps":
        one_of("effect", name, ["solid"] + sorted(self._makers) + list(late.effects.NAMES))
        # A board needs the old effect's memory to compile the new, so its last picture fades out.
        self.look.effect = None
        self.fader.to(None)
        self.fader.to(None)  # as a fade keeps the effect before
        if name in self._makers:
            return self._makers[name](self.display)
        if name == "solid":
            return _Solid(self.display, colour)
        return late.effects.Effect(self.display, name)

"""Every effect by its name, with one way to set its speed, colours and knobs."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain._base.shelf import take
from ledchain.colours import Palette
from ledchain.effects import _shelved

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from ledchain._core.display import Display
    from ledchain._types import Colour, Listening
    from ledchain.colours import Colours

    Choice = Colours | Palette | str | int | None

    class Inner(Protocol):
        speed: float
        colour: Colour
        colours: Colours

        def step(self) -> None: ...


NAMES = (
    "aurora", "balls", "beacon", "breathe", "candle", "chase", "clouds", "comet", "confetti",
    "contours", "fire", "fireworks", "flames", "heartbeat", "kaleidoscope", "lava", "ocean",
    "orbits", "plasma", "pool", "rain", "rainbow", "ribbons", "ripples", "scanner", "snow",
    "spiral", "stars", "storm", "stripes", "tunnel", "twinkle", "wipe",
)  # fmt: skip
SOUND_NAMES = ("blaze", "glitter", "meter", "pulse", "spectrum")
_CLASSES = ("breathe", "chase", "comet", "fire", "plasma", "twinkle", "wipe")  # others are recipes


class Effect:
    """The effect of this name from `NAMES`. Its arguments can be set later too, as attributes.

    colours: a list, stops, a name from `colours.PALETTES`, or one 0xRRGGBB. None is its own.
    speed: a factor from 0.05 to 8. At 30 frames a second, 1 is its own pace.
    sound: a `sound.Listener`, for those in `SOUND_NAMES`. Others pay it no heed.
    knobs: numbers of its own. `ranges` has the least and the most of each, by name.
    """

    def __init__(
        self,
        display: "Display",
        name: str,
        colours: "Choice" = None,
        speed: float = 1,
        *,
        sound: "Listening | None" = None,
        **knobs: float,
    ) -> None:
        self.name = name = known(name, sound is not None)
        self.ranges: "dict[str, tuple[float, float]]" = {}
        if name in _CLASSES:
            inner = _shelved(name[0].upper() + name[1:])(display)  # pyright: ignore[reportCallIssue]
            self._own_colours = [inner.colour] if hasattr(inner, "colour") else inner.colours
            if name == "chase":
                self.ranges = {"size": (1, 32), "gap": (1, 32)}
            elif name == "comet":
                self.ranges = {"tail": (1, max(display.width, display.height))}
            elif name == "fire":
                self.ranges = {"height": (0.05, 2)}
        else:
            function, own, usual = _recipe(name)
            self._own_colours = _named(own) if isinstance(own, str) else own
            for knob in usual:
                self.ranges[knob], usual[knob] = usual[knob][1:], usual[knob][0]
            palette = Palette(self._own_colours)
            usual["sound"] = sound if name in SOUND_NAMES else None
            try:
                inner = late.patterns.Pattern(display, function, palette, **usual)
            except MemoryError:
                inner = None
            if inner is None:
                with Packing():  # which takes twice as long, but suits a crowded heap
                    inner = late.patterns.Pattern(display, function, palette, **usual)
        self._inner: "Inner" = inner  # pyright: ignore[reportAttributeAccessIssue]
        self._knobs = tuple(self.ranges)
        self._settings = [getattr(inner, knob) for knob in self._knobs]
        self._own_speed, self._colours = inner.speed, None
        self.speed = speed
        if colours is not None:
            self.colours = colours
        for knob in knobs:
            if knob not in self.ranges:
                offered = ", ".join(("colours", "speed") + self._knobs)
                raise TypeError(f"{name} has no knob called {knob}: use {offered}")
        for knob, setting in zip(self._knobs, self._settings):
            setattr(self, knob, knobs.get(knob, setting))
        self._turn_knobs()

    @property
    def knobs(self) -> "dict[str, float]":
        """The name and the value of each knob."""
        return {knob: getattr(self, knob) for knob in self._knobs}

    @property
    def speed(self) -> float:
        """A factor."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = checks.number("speed", value, 0.05, 8)
        self._inner.speed = max(0.01, self._speed * self._own_speed)

    @property
    def colours(self) -> "Choice":
        """As they were given. An effect of one colour takes the most vivid."""
        return self._colours

    @colours.setter
    def colours(self, value: "Choice") -> None:
        inner, colours = self._inner, self._own_colours if value is None else _listed(value)
        if hasattr(inner, "colour"):
            inner.colour = _most_vivid(colours)[0]
        else:
            inner.colours = colours if value is None else _suited(self.name, colours)
        self._colours = value

    def step(self) -> None:
        """Draw the next frame."""
        self._turn_knobs()
        self._inner.step()

    def _turn_knobs(self) -> None:
        """CircuitPython has no __setattr__ to tell of a change. A bad value is put back."""
        for at in range(len(self._knobs)):
            knob = self._knobs[at]
            value = getattr(self, knob)
            if value is not self._settings[at]:
                setattr(self, knob, self._settings[at])
                number = checks.number(knob, value, *self.ranges[knob])
                setattr(self._inner, knob, round(number) if self.name == "chase" else number)
                setattr(self, knob, value)
                self._settings[at] = value

    if TYPE_CHECKING:  # the knobs

        def __getattr__(self, name: str) -> float: ...
        def __setattr__(self, name: str, value: object) -> None: ...


def known(name: str, has_sound: bool = False) -> str:
    if not (isinstance(name, str) and name.lower() in NAMES + SOUND_NAMES):
        error = ValueError if isinstance(name, str) else TypeError
        raise error(f"name={name!r}: use one of {', '.join(NAMES + SOUND_NAMES)}")
    if name.lower() in SOUND_NAMES and not has_sound:
        raise ValueError(f"{name} follows sound: use Effect(display, {name!r}, sound=listener)")
    return name.lower()


def _recipe(name: str) -> "tuple[Callable[..., float], Colours | str, dict]":
    module = "effects._sound_recipes" if name in SOUND_NAMES else "effects._recipes"
    function, colours, knobs = take(module, name)  # pyright: ignore
    return function, colours, dict(knobs)


def _named(name: str) -> "Colours":
    palette = getattr(late.colours, name.upper(), None)
    if not (isinstance(palette, tuple) and type(palette[0]) is int):
        raise ValueError(f"colours={name!r}: use one of {', '.join(late.colours.PALETTES)}")
    return palette


def _listed(colours: "Colours | Palette | str | int") -> "Colours":
    colours = checks.plain(colours)
    if isinstance(colours, str):
        return _named(colours)
    if isinstance(colours, Palette):
        return [colours[at] for at in range(0, 256, 17)]
    colours = [colours] if isinstance(colours, int) else colours
    Palette(colours)  # which checks them
    return colours


def _in_order(colours: "Colours") -> "list[Colour]":
    """Each colour once."""
    found = []
    for at in sorted(colours) if isinstance(colours, dict) else range(len(colours)):
        if _colour.frozen(colours[at]) not in found:
            found.append(_colour.frozen(colours[at]))
    return found


def _most_vivid(colours: "Colours") -> "list[Colour]":
    def dullness(colour: "Colour") -> int:
        levels = _colour.rgb(colour).to_bytes(3, "big")
        return min(levels) - 2 * max(levels) - _colour.white(colour)

    return sorted(_in_order(colours), key=dullness)


def _suited(name: str, colours: "Colours") -> "Colours":
    """`colours` in the form that looks right in this effect."""
    different = _in_order(colours)
    if name == "twinkle":
        return _most_vivid(colours)[:4]
    if name == "wipe":
        lit = [colour for colour in different if colour]
        return lit if lit[1:] else lit + [0]
    if not different[1:]:  # shades of it, or nothing would be seen to move
        dim = Palette([0, different[0]])[64]
        colours = [dim, different[0], dim] if name in ("plasma", "rainbow") else [dim, different[0]]
    if name == "fire" and different[0]:  # what is cold must be dark
        palette = Palette(colours)
        return [0] + [palette[at] for at in range(0, 256, 51)]
    return colours

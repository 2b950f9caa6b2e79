"""`Lamp`: settings, presets and a playlist, and the frames that follow from them."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain._ports import TICKS_MASK
from ledchain.lamp._controls import PRESSED, Button, Knob
from ledchain.lamp._room import is_short
from ledchain.lamp._store import read, write
from ledchain.lamp._zone import FULL, Fade, Menu, Zone, changed, one_of, part_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from typing_extensions import Unpack

    from ledchain._core.display import Display
    from ledchain.lamp._types import Maker, Settings

MOST_PRESETS = 16
_LONGEST_NAME = 32
_QUIET_MS, _MOST_UNSAVED_MS = 3000, 60_000


def _setting(key: str) -> property:
    def get(lamp: "Lamp") -> object:
        return lamp._settings[key] if key in lamp._settings else lamp.zones[0][key]

    return property(get, lambda lamp, value: lamp.set(None, **{key: value}))


def checked_name(name: object) -> str:
    if not (isinstance(name, str) and 1 <= len(name) <= _LONGEST_NAME):
        raise ValueError(f"name={name!r}: use text of 1 to {_LONGEST_NAME} characters")
    codes: "list[int]" = []
    for code in map(ord, name):  # a board's `json` leaves an escaped emoji in two halves
        if code >> 10 == 0x37 and codes and codes[-1] >> 10 == 0x36:
            code = 0x10000 + ((codes.pop() & 1023) << 10) + (code & 1023)
        codes.append(code)
    if any([code < 32 or code >> 11 == 0x1B for code in codes]):
        raise ValueError("a name must be printable text")
    return "".join(map(chr, codes))


class Lamp:
    """Makes a lamp of any display. Call `step()` often, or `run()`. docs/lamp.md has the details.

    The display's brightness, as it is now, is the lamp's brightest.
    effects: your own, by name. Each is a function that takes a display and returns an effect.
    knobs: the least and the most of their knobs, as {"zoom": (1, 8)}.
    zones: the start and the stop of each part that has its own effect, as [(0, 30), (30, 60)].
    button, knob: pins. A press switches the lamp, a long one picks the next effect. The knob dims.
    path: the file that keeps the settings, or None.
    """

    on, brightness = _setting("on"), _setting("brightness")
    colour, effect, speed = _setting("colour"), _setting("effect"), _setting("speed")
    palette, knobs, transition = _setting("palette"), _setting("knobs"), _setting("transition")

    def __init__(
        self,
        display: "Display",
        name: str = "Lamp",
        *,
        effects: "dict[str, Maker] | None" = None,
        knobs: "dict[str, tuple[float, float]] | None" = None,
        zones: "Sequence[tuple[int, int]] | None" = None,
        button: object = None,
        knob: object = None,
        path: "str | None" = "lamp.json",
    ) -> None:
        self.display, self.name = checked_display("display", display), checked_name(name)
        own = dict(effects or {})
        for key in own:
            if not callable(own[checked_name(key)]):
                raise TypeError(f"effects[{key!r}]: use a function, as lambda d: Pattern(d, glow)")
        self._pacer, self._copy = late.effects.Pacer(display, 30), late.frame_kernels.copy
        self._menu = menu = Menu(own, knobs or {})
        self.effects, self.palettes = menu.effects, menu.palettes
        self._spans = list(zones or [(0, len(display))])
        views = [part_of(display, *span) for span in zones] if zones else [display]
        self._undimmed = bytearray(4 * len(display))
        self._evict: "Callable[[], None] | None" = None  # frees the streams' code
        self._zones = [Zone(view, menu) for view in views]
        self._button = None if button is None else Button(button)
        self._knob = None if knob is None else Knob(knob)
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        self._ceiling, self._fade, self._top = display.brightness, Fade(0), 0
        display.auto_write, display.brightness = False, 0
        self._settings: dict = {"on": True, "brightness": 0.5, "transition": 0.7}
        self._presets: "dict[int, dict]" = {}
        self.preset: "int | None" = None  # the one that is showing
        self.playlist: "list[int]" = []
        self._turn = self._turn_ms = self._turned_at = 0
        self._revision = self._presets_revision = 0
        self._is_live = self._is_woken = False  # by a stream
        self._path, self._unsaved_since, self._changed_at = path, None, 0
        self._apply({})
        if path:
            read(path, self._restore)

    @property
    def zones(self) -> "list[dict]":
        """A copy of each zone's settings."""
        return [dict(zone.settings) for zone in self._zones]

    @property
    def presets(self) -> "dict[int, str]":
        """The name of each, by its number."""
        return {number: preset["name"] for number, preset in self._presets.items()}

    def set(self, zone: "int | None" = None, **settings: "Unpack[Settings]") -> None:
        """Change several settings at once, in one zone or in all. A bad one changes nothing."""
        whole: dict = {}
        part = dict(settings)
        if zone is None:
            whole = {key: part.pop(key) for key in self._settings if key in part}
        else:
            checks.whole("zone", zone, 0, len(self._zones) - 1)
        whole["zones"] = [part if zone in (None, at) else {} for at in range(len(self._zones))]
        self._change(whole)

    def save_preset(self, number: int, name: str) -> None:
        """Keep the brightness and the zones as they are now, under a number from 1 to 16."""
        checks.whole("preset", number, 1, MOST_PRESETS)
        settings = {"on": True, "brightness": self.brightness, "zones": self.zones}
        self._presets[number] = {"name": checked_name(name), "settings": settings}
        self.preset = number
        self._presets_revision += 1
        self._touch()

    def load_preset(self, number: int) -> None:
        """Fade to a preset."""
        self._change(self._preset_settings(number))
        self.preset = number

    def delete_preset(self, number: int) -> None:
        """Forget a preset, and take it out of the playlist."""
        self._preset_settings(number)
        del self._presets[number]
        self.playlist = [each for each in self.playlist if each != number]
        self.preset = None if self.preset == number else self.preset
        self._presets_revision += 1
        self._touch()

    def play(self, presets: "Sequence[int]", seconds: float = 30) -> None:
        """Show these presets in turn, until an effect or a colour is chosen. [] stops it too."""
        self._turn_ms = self._checked_turn(presets, seconds)
        self.playlist, self._turn = list(presets), -1
        if presets:
            self._next_turn(self._ticks_ms())
        self._touch()

    def step(self) -> None:
        """Show a frame if one is due, and return without waiting."""
        if self._pacer.due():
            self._frame()

    def run(self) -> None:
        """Be a lamp for ever."""
        while True:
            self._pacer.wait()
            self._frame()

    def save(self) -> None:
        """Write the file now. The lamp does so by itself, three seconds after the last change."""
        self._unsaved_since = None
        if self._path:
            settings = dict(self._settings, zones=self.zones)
            saved = {"settings": settings, "playlist": self.playlist, "turn_ms": self._turn_ms}
            saved["presets"] = list(self._presets.items())
            write(self._path, saved, self.display)

    def _restore(self, saved: dict) -> None:
        presets = {}
        for number, preset in saved["presets"]:
            kept = {"name": checked_name(preset["name"]), "settings": dict(preset["settings"])}
            presets[checks.whole("preset", number, 1, MOST_PRESETS)] = kept
        playlist = [number for number in saved["playlist"] if number in presets]
        turn_ms = checks.whole("turn_ms", saved["turn_ms"], 0, 86_400_000)
        settings = dict(saved["settings"])
        zones = settings.pop("zones")
        self._apply(settings)
        try:
            self._apply({"zones": zones}, 0)
        except (ValueError, MemoryError, RuntimeError) as error:  # the presets must stay
            print("The lamp's last effect is gone:", error)
        self._presets, self.playlist, self._turn_ms = presets, playlist, turn_ms
        self._turn, self._turned_at = -1, self._ticks_ms() - turn_ms

    def _preset_settings(self, number: int) -> dict:
        one_of("preset", checks.whole("preset", number, 1, MOST_PRESETS), sorted(self._presets))
        return dict(self._presets[number]["settings"])

    def _checked_turn(self, presets: "Sequence[int]", seconds: float) -> int:
        checks.whole("the playlist's length", len(presets), 0, 2 * MOST_PRESETS)
        for number in presets:
            self._preset_settings(number)
        return round(1000 * checks.number("seconds", seconds, 1, 86400))

    def _change(self, changes: dict, seconds: "float | None" = None) -> None:
        """What a person asks for, unlike the playlist's turns."""
        before = self.zones
        self._apply(changes, seconds)
        if self.zones != before:
            self.preset, self.playlist = None, []
        if "on" in changes:
            self._is_woken = False
        self._touch()

    def _apply(self, changes: dict, seconds: "float | None" = None) -> None:
        changes = dict(changes)
        parts = [(z, dict(part)) for z, part in zip(self._zones, changes.pop("zones", ())) if part]
        new = changed(self._settings, changes)
        new["transition"] = checks.number("transition", new["transition"], 0, 600)
        seconds = float(new["transition"] if seconds is None else seconds)
        leaving = [
            zone
            for zone, part in parts
            if part.get("effect", "solid") not in ("solid", zone.settings["effect"])
        ]
        if leaving and is_short():
            self._make_room(leaving)
        ready = []
        for zone, part in parts:  # a comprehension would take stack that patterns need
            ready.append((zone, zone.prepare(part)))
        for zone, (settings, look) in ready:
            zone.commit(settings, look, seconds)
        self._settings, self._fade_ms = new, round(1000 * seconds)
        self._target = round(FULL * new["brightness"] ** (1 / self.display.gamma))
        self._revision += 1

    def _make_room(self, leaving: "list[Zone]") -> None:
        """For the new effects of these zones."""
        if self._evict:
            self._evict()
        for zone in leaving:
            zone.drop()
        if all([zone in leaving or zone.settings["effect"] == "solid" for zone in self._zones]):
            self._menu.own.repay()

    def _stand_aside(self) -> None:
        """Leave a short heap to a stream."""
        if is_short():
            for zone in self._zones:
                zone.drop()
            self._menu.own.repay()
            self._menu.shared.repay()

    def _touch(self) -> None:
        self._revision += 1
        self._changed_at = self._ticks_ms()
        if self._unsaved_since is None:
            self._unsaved_since = self._changed_at

    def _stream(self, is_live: bool) -> None:
        """A stream lights even a lamp that is off, until someone switches it."""
        if is_live != self._is_live:
            self._is_live = self._is_woken = is_live
            self._fade_ms = 0
            self._revision += 1

    def _next_turn(self, now: int) -> None:
        self._turn, self._turned_at = (self._turn + 1) % len(self.playlist), now
        number = self.playlist[self._turn]
        try:
            self._apply({"zones": self._presets[number]["settings"]["zones"]})
            self.preset = number
        except (ValueError, TypeError, KeyError, MemoryError, RuntimeError) as error:
            print("Preset", number, "is skipped:", error)

    def _frame(self) -> None:
        self._read_controls()
        now, is_on, is_live = self._ticks_ms(), self._settings["on"], self._is_live
        is_playing = self.playlist and is_on and not is_live
        if is_playing and (now - self._turned_at) & TICKS_MASK >= self._turn_ms:
            self._next_turn(now)
        display, fade = self.display, self._fade
        fade.move(
            self._target if is_on or self._is_woken else 0, now, self._fade_ms * (not is_live)
        )
        if fade.top != self._top:
            display.brightness = self._ceiling * (fade.top / FULL) ** display.gamma
            self._top = fade.top
            if is_live:
                display.show()
        if not is_live:
            self._draw(now)
        if self._unsaved_since is not None and (
            (now - self._changed_at) & TICKS_MASK >= _QUIET_MS
            or (now - self._unsaved_since) & TICKS_MASK >= _MOST_UNSAVED_MS
        ):
            self.save()

    def _draw(self, now: int) -> None:
        """Fades dim the pixels, as setting a display's brightness allocates."""
        display, fade = self.display, self._fade
        is_dimmed = fade.level < fade.top
        for zone in self._zones:
            zone.step()
            zone.fade.move(zone.target, now, self._fade_ms)
            is_dimmed = is_dimmed or zone.fade.level < FULL
        if not is_dimmed:
            return display.show()
        self._copy(self._undimmed, 0, display._canvas, 0, display._count)
        for zone in self._zones:
            kept = zone.fade.level * fade.level // (fade.top or 1)
            part, weight = zone.display, 256 - 256 * kept // FULL
            late.mixing_kernels.tint(part._canvas, part._count, weight, 0, 0)
        display.show()
        self._copy(display._canvas, 0, self._undimmed, 0, display._count)  # effects build on it

    def _read_controls(self) -> None:
        event = self._button and self._button.read(self._ticks_ms())
        if event == PRESSED:
            self.on = not self.on
        elif event:
            self._next_effect()
        place = self._knob and self._knob.read()
        if place is not None:
            self._change({"brightness": place * place}, 0.1)

    def _next_effect(self) -> None:
        at = self.effects.index(self.effect) + 1
        for name in self.effects[at:] + self.effects[:at]:
            try:
                return self.set(on=True, effect=name)
            except (MemoryError, RuntimeError) as error:  # of the heap, or of the stack
                print(name, "is skipped:", error)

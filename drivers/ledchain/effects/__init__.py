"""Animations for strips, matrices and trees, and a pacer. docs/effects.md has the details.

    aurora, pacer = effects.Effect(display, "aurora"), effects.Pacer(display, 30)
    while True:
        aurora.step()
        pacer.wait()
        display.show()

`step()` draws one frame and returns at once. `NAMES` lists the effects, and each loads when it is
first used.
"""

import sys

from ledchain._base.late import late
from ledchain._base.shelf import take
from ledchain.effects._pacer import Pacer as Pacer
from ledchain.effects._rainbow import Rainbow as Rainbow

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain.effects._comet import Comet as Comet
    from ledchain.effects._fire import Fire as Fire
    from ledchain.effects._menu import NAMES as NAMES
    from ledchain.effects._menu import SOUND_NAMES as SOUND_NAMES
    from ledchain.effects._menu import Effect as Effect
    from ledchain.effects._plasma import Plasma as Plasma
    from ledchain.effects._playlist import Crossfade as Crossfade
    from ledchain.effects._playlist import Playlist as Playlist
    from ledchain.effects._sweeps import Breathe as Breathe
    from ledchain.effects._sweeps import Chase as Chase
    from ledchain.effects._sweeps import Wipe as Wipe
    from ledchain.effects._twinkle import Twinkle as Twinkle

_LATE = ("Crossfade", "Effect", "NAMES", "Playlist", "SOUND_NAMES")
_SWEEPS = ("Breathe", "Chase", "Wipe")
_SHELVED = ("Comet", "Fire", "Plasma", "Twinkle")  # each in a module of its name


def _shelved(name: str) -> object:
    """The class of this name. Unless the program has asked for it, it goes with its last effect."""
    module = "effects._" + ("sweeps" if name in _SWEEPS else name.lower())
    return globals().get(name) or take(module, name)


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name in _LATE:
            return getattr(getattr(late, name), name)
        if name not in _SWEEPS + _SHELVED:
            raise AttributeError(f"ledchain.effects has no {name!r}: Effect() takes those in NAMES")
        return globals().setdefault(name, _shelved(name))


if sys.implementation.name == "cpython":  # a board's dir() asks `__getattr__`

    def __dir__() -> "list[str]":
        return sorted(set(globals()).union(_LATE + _SWEEPS + _SHELVED))

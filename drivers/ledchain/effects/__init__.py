"""Animations for strips and matrices, and a pacer. docs/effects.md has the details.

    fire, pacer = effects.Fire(display), effects.Pacer(display, 30)
    while True:
        fire.step()
        pacer.wait()
        display.show()

`step()` draws one frame and returns at once. An effect loads when it is first used.
"""

from ledchain._base.late import late
from ledchain.effects._pacer import Pacer as Pacer
from ledchain.effects._rainbow import Rainbow as Rainbow

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain.effects._comet import Comet as Comet
    from ledchain.effects._fire import Fire as Fire
    from ledchain.effects._plasma import Plasma as Plasma
    from ledchain.effects._sweeps import Breathe as Breathe
    from ledchain.effects._sweeps import Chase as Chase
    from ledchain.effects._sweeps import Wipe as Wipe
    from ledchain.effects._twinkle import Twinkle as Twinkle

_LATE = ("Breathe", "Chase", "Comet", "Fire", "Plasma", "Twinkle", "Wipe")

if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"ledchain.effects has no {name!r}")
        return getattr(getattr(late, name), name)

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(_LATE))

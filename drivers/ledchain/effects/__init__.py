"""Animations for strips and matrices, and a pacer. docs/effects.md has the details.

    fire, pacer = effects.Fire(display), effects.Pacer(display, 30)
    while True:
        fire.step()
        pacer.wait()
        display.show()

`step()` draws one frame and returns at once. Each name loads when it is first used.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain.effects._comet import Comet as Comet
    from ledchain.effects._fire import Fire as Fire
    from ledchain.effects._pacer import Pacer as Pacer
    from ledchain.effects._plasma import Plasma as Plasma
    from ledchain.effects._rainbow import Rainbow as Rainbow
    from ledchain.effects._twinkle import Twinkle as Twinkle


def __getattr__(name: str) -> "Any":
    if name not in ("Comet", "Fire", "Pacer", "Plasma", "Rainbow", "Twinkle"):
        raise AttributeError(f"ledchain.effects has no {name!r}")
    return getattr(__import__("ledchain.effects._" + name.lower(), None, None, (name,)), name)

"""Text on any display. docs/text.md has the rules.

display.text("Hello", 0, 0, 0xFF8000)
display.text("12:30", 0, 8, 0x0080FF, font=text.SMALL)
"""

from ledchain._core.loading import whole
from ledchain._media.fonts import Font as Font
from ledchain._media.fonts import built_in
from ledchain._media.lettering import draw as draw
from ledchain._media.lettering import measure as measure

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain._media.marquee import Marquee as Marquee

    STANDARD: Font
    SMALL: Font

_LAZY = ("Marquee", "SMALL", "STANDARD")  # each loads when it is first used


def _marquee() -> "type[Marquee]":
    from ledchain._media.marquee import Marquee

    return Marquee


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"ledchain.text has no {name!r}")
        found = globals()[name] = whole(_marquee) if name == "Marquee" else built_in(name.lower())
        return found

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(_LAZY))

"""Text on any display. docs/text.md has the rules.

display.text("Hello", 0, 0, 0xFF8000)
display.text("12:30", 0, 8, 0x0080FF, font=text.SMALL)
"""

from ledchain._media import fonts as _fonts
from ledchain._media.fonts import Font as Font
from ledchain._media.lettering import draw as draw
from ledchain._media.lettering import measure as measure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._media.marquee import Marquee as Marquee

    STANDARD: Font
    SMALL: Font


def __getattr__(name: str) -> "Any":
    """The fonts and the marquee load when they are first used."""
    if name in ("STANDARD", "SMALL"):
        font = globals()[name] = _fonts.built_in(name.lower())
        return font
    if name == "Marquee":
        from ledchain._media.marquee import Marquee

        return Marquee
    raise AttributeError(f"ledchain.text has no {name!r}")

"""LED strips, chains and panels behind one Display API.

    from ledchain import Strip

    strip = Strip(2, 60)
    strip[0] = (255, 0, 0)
    strip.show()

Each name loads when it is first used, so a board holds only what its program needs.
"""

from ledchain._base import VERSION
from ledchain._base.late import late

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._registers.chain import Chain
    from ledchain._registers.panel import Panel
    from ledchain._strips.strip import Strip

__version__ = VERSION
_late = late  # the way in for the simulator and for tests, as the build hides private modules
__all__ = ("Chain", "Display", "Panel", "Strip", "deinit_all")
_MODULES = (
    "chips colours compat effects electrical images interop lamp layouts panels"
    " patterns selftest sevensegment shows sound stream text"
)


def deinit_all() -> None:
    """Darken every display and free its pins, even one that no longer has a name."""
    late.driver.close_all()


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(getattr(late, name), name)
        # MicroPython asks here for submodules too, and gives up if this raises.
        if name not in _MODULES or name not in _MODULES.split():  # the first is quick, for dir()
            raise AttributeError("ledchain has no '" + name + "'")
        return getattr(late, name)

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(__all__) | set(_MODULES.split()))

"""LED strips, chains and panels behind one Display API.

    from ledchain import Strip

    strip = Strip(2, 60)
    strip[0] = (255, 0, 0)
    strip.show()

Each name loads when it is first used, so a board holds only what its program needs.
"""

from ledchain._heap import Packing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._chain import Chain as Chain
    from ledchain._display import Display as Display
    from ledchain._panel import Panel as Panel
    from ledchain._strip import Strip as Strip

__version__ = "0.1.0"


def deinit_all() -> None:
    """Darken every display and free its pins, even one that no longer has a name."""
    from ledchain import _runtime

    _runtime.deinit_all()


def __getattr__(name: str) -> "Any":
    is_class = name in ("Chain", "Display", "Panel", "Strip")
    # MicroPython asks here for submodules too, and gives up if this raises.
    path = "ledchain._" + name.lower() if is_class else "ledchain." + name
    try:
        with Packing():
            module = __import__(path, None, None, ("__name__",))
    except ImportError as error:
        if path not in str(error):
            raise
        raise AttributeError(f"ledchain has no {name!r}")
    return getattr(module, name) if is_class else module

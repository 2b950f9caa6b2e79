"""A lamp that remembers its setting, and that phones and Home Assistant control. See docs/lamp.md.

    light = lamp.Lamp(strip, name="Desk")
    lamp.Server(light).run()

`Lamp` and `Server` each load when first used.
"""

from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain.lamp._wifi import WiFi as WiFi

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain.lamp._lamp import Lamp as Lamp
    from ledchain.lamp._server import Server as Server

if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name not in ("Lamp", "Server"):
            raise AttributeError(f"ledchain.lamp has no {name!r}")
        with Packing():
            return getattr(getattr(late, name), name)

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | {"Lamp", "Server"})

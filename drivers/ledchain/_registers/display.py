"""What chains and panels share."""

import gc

from ledchain._base import checks
from ledchain._core.display import Display
from ledchain._core.driver import Driver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.light import LightSettings
    from ledchain._core.pins import Pins
    from ledchain._registers.scanned import Scanned
    from ledchain._types import Engine


class RegisterDisplay(Display):
    """Shift registers, whose outputs are switched once a frame or else scanned."""

    _scan: "Scanned | None" = None

    @property
    def refresh_rate(self) -> "float | None":
        """Scans of the whole picture a second, or None for on/off outputs that need no scan."""
        self._check()
        return self._scan.refresh_rate if self._scan else None

    def hold(self, seconds: float) -> None:
        """Keep the last frame up for a time: `time.sleep`, which also runs a software scan."""
        self._check()
        if not (self._scan and self._scan.hold(seconds)):
            Display.hold(self, seconds)

    def _attach(
        self, engine: "Engine", light: "LightSettings", pins: "Pins", auto_write: bool
    ) -> None:
        self._drive(Driver(self, engine, light, pins.port.ticks_ms))
        self.auto_write = auto_write

    def _drop_buffers(self) -> None:
        self._canvas, self._direct = bytearray(), None


def no_room(depth: int, bytes_at_8: int, name: str, value: int, bytes_each: int) -> MemoryError:
    """As `checks.too_big`, but it blames the depth if the display would fit at depth 8."""
    error = checks.too_big(name, value, bytes_each)
    if depth > 8 and bytes_at_8 < getattr(gc, "mem_free", int)() * 3 // 4:
        return MemoryError(f"depth={depth} does not fit in memory: use less, such as depth=8")
    return error

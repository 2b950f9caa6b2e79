"""What chains and panels share: a display whose work an engine does."""

from ledchain._display import Display
from ledchain._driven import Driven
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._shifter import Wiring


class RegisterDisplay(Driven):
    """A subclass sets `_engine` to a `Switched` or a `Scanned`."""

    _engine: "Any"

    def __init__(self, width: int, height: int, wiring: "Wiring") -> None:
        Display.__init__(self, width, height)
        self._wiring = wiring
        self._bound_settle = self._settle  # binding it each frame would allocate

    @property
    def refresh_rate(self) -> "float | None":
        """Scans of the whole picture a second, or None for on/off outputs that need no scan."""
        self._check()
        return self._engine.refresh_rate

    def hold(self, seconds: float) -> None:
        self._check()
        if not self._engine.hold(seconds):
            Display.hold(self, seconds)

    def _too_big(self, name: str, value: int, bytes_each: int) -> Exception:
        self._canvas = self._direct = None
        return errors().too_big(name, value, bytes_each)

    def _admit(self, name: str, value: "Any") -> "Any":
        value = Display._admit(self, name, value)
        self._engine.admit(name, value)
        return value

    def _relight(self) -> None:
        self._engine.relight(self._light)

    def _open(self) -> None:
        self._engine.open()
        self._patience_ms = self._engine.patience_ms

    def _close(self) -> None:
        self._engine.close()

    def _pause(self) -> bool:
        self._engine.pause()
        return True

    def _retime(self) -> None:
        self._engine.pause()
        self._resume()

    def _resume(self) -> None:
        self._engine.resume(self._light)
        self._patience_ms = self._engine.patience_ms

    def _encode(self) -> None:
        self._engine.encode()

    def _show(self) -> None:
        self._engine.show(self._bound_settle)

    def _busy(self) -> bool:
        return self._engine.busy()

    def _milliamps(self) -> float:
        return self._engine.milliamps()

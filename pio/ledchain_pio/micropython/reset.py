"""Blanks panels just before a soft reset, which would halt PIO with a row lit.

MicroPython has no hook for that. But it announces the reset on the console first, and a stream
given to `os.dupterm` sees the console. There is room for only one such stream, so one that is
already there, such as WebREPL's, is left alone.
"""

import io
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio.micropython import Group

_dupterm = getattr(os, "dupterm", None)
_scanning: "list[Group]" = []


def _halt() -> None:
    for group in _scanning:
        for machine in group.machines:
            machine.stop()
        group.starve()


class _Listener(io.IOBase):
    # MicroPython delivers Ctrl-C at a branch, and dupterm would swallow it. So these have none.

    def write(self, text: bytes) -> int:
        _ACTIONS[b"MPY: soft reboot" in text]()
        return len(text)

    def readinto(self, buffer: bytearray) -> None:
        return None

    def ioctl(self, request: int, argument: int) -> int:
        return 0


_ACTIONS = (int, _halt)
_listener = _Listener()


def guard(groups: "list[Group]") -> None:
    """Listen while any panel is scanning, and no longer."""
    _scanning[:] = [group for group in groups if group.looping]
    if _dupterm:
        before = _dupterm(_listener if _scanning else None)
        if before is not None and before is not _listener:
            _dupterm(before)

"""Feeds a state machine for ever from two DMA channels, with no interrupt and no Python.

A soft reset would halt such a loop with a row lit. MicroPython has no hook for that, but it
announces the reset on the console first, and a stream given to `os.dupterm` sees the console.
There is room for one such stream, so one that is there already, such as WebREPL's, is left alone.
"""

import io
import os
from array import array

from uctypes import addressof

from ledchain_pio.micropython.claim import groups, pack_ctrl

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain_pio.micropython import Group, Machine

_READ_AND_TRIGGER = 15


class Loop:
    """Repeats one of `buffers`, which are arrays of words or bytearrays, all of one size.

    At the end of each pass the data channel starts the control channel, which copies a pointer
    into the data channel and so starts it again. Changing the pointer changes the buffer.
    """

    def __init__(self, machine: "Machine", buffers: "Sequence[bytearray | array[int]]") -> None:
        assert machine.control
        self._data, self._control = data, control = machine.data, machine.control
        self._addresses = [addressof(buffer) for buffer in buffers]
        self._size = len(buffers[0]) * (4 if isinstance(buffers[0], array) else 1)
        self._pointer = array("I", [0])
        self._pending = False
        data.read = 0  # until the first pass
        data.count = self._size // 4
        control.config(
            read=self._pointer,
            write=data.registers[_READ_AND_TRIGGER:],
            count=1,
            ctrl=control.pack_ctrl(
                default=pack_ctrl(control, True, control.channel), inc_read=False
            ),
        )
        _guard()

    def play(self, which: int) -> None:
        """Repeat `buffers[which]` from the end of this pass."""
        self._pointer[0] = self._addresses[which]
        if not self._data.read:
            self._control.active(1)
        self._pending = True

    def pending(self) -> bool:
        """Whether the buffer before the last `play` is still in use."""
        if self._pending:  # the channel may rest at a buffer's start, but never at its end
            self._pending = not 0 <= self._data.read - self._pointer[0] < self._size
        return self._pending

    def close(self) -> None:
        """Call once the machine's group is closed."""
        _guard()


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


def _guard() -> None:
    """Listen while any panel is scanning, and no longer."""
    _scanning[:] = [group for group in groups if group.looping]
    if _dupterm:
        before = _dupterm(_listener if _scanning else None)
        if before is not None and before is not _listener:
            _dupterm(before)

"""Feeds a state machine for ever from two DMA channels, with no interrupt and no Python."""

from array import array

from uctypes import addressof

from ledchain_pio.micropython import reset
from ledchain_pio.micropython.claim import pack_ctrl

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

    def __init__(
        self, machine: "Machine", buffers: "Sequence[bytearray | array[int]]", groups: "list[Group]"
    ) -> None:
        assert machine.control
        self._groups = groups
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
        reset.guard(self._groups)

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
        reset.guard(self._groups)

"""Feeds a state machine for ever, through `background_write`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence

    from ledchain_pio.circuitpython import Machine


class Loop:
    """Repeats one of `buffers`. An interrupt restarts each pass, so a pass can start late."""

    def __init__(self, machine: "Machine", buffers: "Sequence[bytearray | array[int]]") -> None:
        self._sm = machine.sm
        self._buffers = [memoryview(buffer).cast("B").cast("I") for buffer in buffers]

    def play(self, which: int) -> None:
        """Repeat `buffers[which]` from the end of this pass."""
        self._sm.background_write(loop=self._buffers[which])

    def pending(self) -> bool:
        """Whether the buffer before the last `play` is still in use."""
        return self._sm.pending_write > 0

    def close(self) -> None:
        """The firmware releases everything at a reset, so there is no guard to remove."""

"""Feeds a strip's program its frames, in the background."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio._types import Buffer, Group


class Sender:
    """The program is fed a frame's count of `bits` once, and answers each frame with a token.

    `facts` is what `describe` tells of it.
    """

    def __init__(self, group: "Group", bits: int, facts: "dict[str, object]") -> None:
        self._group, self._bits, self._facts = group, bits, facts
        self._machine = group.machines[0]

    def open(self) -> None:
        self._group.open()
        self._machine.put(self._bits - 1)

    def pause(self) -> bool:
        """An idle state machine may stand and go on."""
        return False

    def describe(self) -> "dict[str, object]":
        return self._facts

    def retime(self) -> None:
        """Follow the processor's clock. Call only when not busy."""
        self.close()
        self.open()

    def busy(self) -> bool:
        """Whether a frame or its reset is still going out."""
        return not self._machine.tokens() or self._machine.feeding()

    def send(self, frame: "Buffer") -> None:
        """Call only when not busy. Ctrl-C at any step can leave a token over, but lose none."""
        machine = self._machine
        while machine.tokens() > 1:
            machine.take_token()
        machine.feed(frame)
        machine.take_token()

    def close(self) -> None:
        self._group.close()

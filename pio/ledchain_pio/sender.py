"""Feeds frames to the `one_wire` program."""

from ledchain_pio import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio import Program
    from ledchain_pio._types import Backend, Buffer


class Sender:
    """Sends frames of `length` bytes in the background.

    `number` and `channel` name the state machine and
    DMA channel, if they are not None.
    """

    def __init__(
        self,
        backend: "Backend",
        program: "Program",
        gpios: "list[int]",
        length: int,
        number: "int | None" = None,
        channel: "int | None" = None,
    ) -> None:
        self._bits = length * 8 if len(gpios) == 1 else length
        self._group = backend.Group(program, [Wiring(gpios)], number, channel, False)
        self._machine = self._group.machines[0]

    def open(self) -> None:
        self._group.open()
        self._machine.put(self._bits - 1)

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

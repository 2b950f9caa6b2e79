"""The streams that may take over a lamp."""

from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.lamp._room import Loan
from ledchain.stream._sockets import listening, poller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain.lamp._lamp import Lamp
    from ledchain.stream._receiver import Receiver
    from ledchain.stream._types import Socket, Source

DDP_PORT, WLED_PORT = 4048, 21324
_QUIET_MS = 10_000  # after packets that showed nothing, such as a question


class Streams:
    """For DDP and WLED's UDP, a board keeps only two sockets. The rest loads when a packet comes,
    and has the effects' memory until the stream ends.
    """

    def __init__(self, lamp: "Lamp") -> None:
        self.override = 0  # if not 0, streams are ignored
        self.receiver: "Receiver | None" = None
        self._lamp, self._loan = lamp, Loan()
        self._sockets: "list[Socket]" = []
        self._heard: "list[Socket]" = []  # those that the receiver reads
        self._poller, self._heard_at = None, 0

    def open(self, sources: "Sequence[Source] | None", address: str) -> None:
        if sources:
            self.receiver = late.stream.Receiver(self._lamp.display, *sources)
        elif sources is None:
            for port in (DDP_PORT, WLED_PORT):
                self._sockets.append(listening(address, port))
            self._poller = poller(*self._sockets)
            if self._poller:
                self._lamp._evict = self._rest
            else:
                self._receive(self._sockets)

    def poll(self, now: int) -> None:
        if self.override:
            return
        for socket, _ in self._poller.ipoll(0) if self._poller else ():
            if socket not in self._heard:
                self._wake(socket)
                self._heard_at = now
                break
        lamp, is_live = self._lamp, False
        if self.receiver:
            packets = self.receiver.counters.packets
            self.receiver.poll()
            is_live = self.receiver.active
            if packets != self.receiver.counters.packets:
                self._heard_at = now
            if is_live and not lamp._is_live and self._poller:
                lamp._stand_aside()
            if not is_live and (lamp._is_live or (now - self._heard_at) & TICKS_MASK > _QUIET_MS):
                self._rest()
        lamp._stream(is_live)

    def end(self) -> None:
        """Hand the lamp back now."""
        if self.receiver and self.receiver.active:
            self.receiver._output.end(self.receiver._output.owner)
        self._rest()
        self._lamp._stream(False)

    def close(self) -> None:
        if self.receiver:
            self.receiver.deinit()
        self.end()
        while self._sockets:
            self._sockets.pop().close()
        self.receiver = self._poller = self._lamp._evict = None

    def _wake(self, socket: "Socket") -> None:
        sockets = self._heard + [socket]
        for _ in range(2):
            self._rest()
            try:
                with self._loan, Packing():
                    self._receive(sockets)
                self._heard = sockets
                return
            except MemoryError:
                self._lamp._stand_aside()
        self._rest()
        print("There is no memory for a stream")
        if self._poller:
            self._poller.unregister(socket)

    def _receive(self, sockets: "list[Socket]") -> None:
        sources = []
        for socket in sockets:
            sources.append(late.stream.DDP() if socket is self._sockets[0] else late.stream.WLED())
            sources[-1]._lent = socket
        self.receiver = late.stream.Receiver(self._lamp.display, *sources)

    def _rest(self) -> None:
        if self._poller:
            if self.receiver:
                self.receiver.deinit()
            self.receiver, self._heard = None, []
            self._loan.repay()

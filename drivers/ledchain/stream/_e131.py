"""ANSI E1.31, or streaming ACN."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.stream._frame import FORGET_MS
from ledchain.stream._universes import UNKNOWN, Universes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_kernels = late.packet_kernels
_SIGNATURE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
_DATA, _EXTENDED = 4, 8
_PREVIEW, _TERMINATED = 0x80, 0x40
_HIGHEST_PRIORITY = 200
# Where the fields are
_KIND, _SENDER, _VECTOR, _SYNC_OF = 21, 22, 43, 45
_PRIORITY, _SYNC, _SEQUENCE, _OPTIONS, _UNIVERSE = 108, 109, 111, 112, 113
_SLOTS, _START_CODE, _LEVELS = 123, 125, 126
_SYNC_SIZE = 49


class E131(Universes):
    """E1.31 (sACN) over UDP. Each universe goes to the sender with the highest priority.

    universe: the first of this display's. It takes as many as its pixels need.
    channels: how many of each universe the sender fills: 510, or 512 if it splits pixels.
    multicast: join the universes' groups, for a sender that is not given the board's address.
    sync: the universe whose group carries the sync, for a sender that does not say.
    address: which of the board's addresses to listen on.
    """

    _HEADER = 38
    _MARKS = (0x10, 0x10, 1)
    _LAST = 63999
    _SYNC_MS = FORGET_MS

    def __init__(
        self,
        universe: int = 1,
        channels: int = 510,
        multicast: bool = False,
        port: int = 5568,
        *,
        sync: "int | None" = None,
        address: str = "0.0.0.0",
    ) -> None:
        universe = checks.whole("universe", universe, 1, self._LAST)
        Universes.__init__(self, universe, channels, address, port)
        self._multicast = multicast
        self._sync_group = 0 if sync is None else checks.whole("sync", sync, 1, self._LAST)

    def _prepare(self, output: "Output") -> int:
        count = Universes._prepare(self, output)
        self._senders = bytearray(16 * count)
        self._priorities = [UNKNOWN] * count
        self._heard = [0] * count
        self._named_sync = 0
        self._outranked_at: "int | None" = None
        self._may_join = self._multicast and not self._sync_group
        return count

    def _open(self, output: "Output") -> None:
        Universes._open(self, output)
        groups = list(range(self._first, self._first + self._count)) if self._multicast else []
        if self._sync_group and self._sync_group not in groups:
            groups.append(self._sync_group)
        for joined, universe in enumerate(groups):
            if not self._join(universe):
                self._close()
                setting = "multicast=True" if self._multicast else f"sync={universe}"
                raise ValueError(
                    f"{setting}: only {joined} of {len(groups)} groups could be joined."
                    + " Connect to the network first, or leave it out and send by unicast"
                )

    def _join(self, universe: int) -> bool:
        assert self._link
        try:
            self._link.join(bytes((239, 255, universe >> 8, universe & 255)))
        except (ImportError, OSError):
            return False
        return True

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        if end - at < self._HEADER or not _kernels.same(_SIGNATURE, 0, data, at, 16):
            return 0
        if data[at + _KIND] == _DATA:
            if end - at < _LEVELS:
                return _LEVELS
            return _START_CODE + (data[at + _SLOTS] << 8 | data[at + _SLOTS + 1])
        return max(_SYNC_SIZE, 16 + ((data[at + 16] & 15) << 8 | data[at + 17]))

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        counters, kind, vector = self._counters, data[at + _KIND], data[at + _VECTOR]
        if kind == _EXTENDED and vector == 1:
            universe = data[at + _SYNC_OF] << 8 | data[at + _SYNC_OF + 1]
            if universe == (self._named_sync or self._sync_group or universe):
                self._sync(now)
            else:
                counters.outside += 1
        elif kind != _DATA:
            counters.unsupported += 1
        elif end - at > _LEVELS + 512:
            counters.long += 1
        elif vector != 2 or end - at < _LEVELS or data[at + _PRIORITY] > _HIGHEST_PRIORITY:
            counters.malformed += 1
        else:
            index = (data[at + _UNIVERSE] << 8 | data[at + _UNIVERSE + 1]) - self._first
            if 0 <= index < self._count:
                self._universe(index, data, at, end, now)
            else:
                counters.outside += 1

    def _universe(self, index: int, data: "Bytes", at: int, end: int, now: int) -> None:
        counters, options, priority = self._counters, data[at + _OPTIONS], data[at + _PRIORITY]
        is_live = not (options & (_PREVIEW | _TERMINATED) or data[at + _START_CODE])
        if is_live and not self._frame.live:
            self._forget()
        held = self._is_held(index, now)
        is_holder = held and _kernels.same(self._senders, 16 * index, data, at + _SENDER, 16)
        if is_live and not is_holder:
            if held and priority <= self._priorities[index]:
                counters.outranked += 1
                self._outranked_at = now
                return
            if self._frame.seen[index]:
                self._frame.cut(now)
            _kernels.copy_bytes(self._senders, 16 * index, data, at + _SENDER, 16)
            self._sequences[index] = self._numbers[index] = UNKNOWN
            is_holder = True
        step = self._step(index, data[at + _SEQUENCE], 256) if is_holder else 0
        if options & _PREVIEW:
            counters.preview += 1
        elif options & _TERMINATED:
            if is_holder:
                self._release(index, now)
        elif not is_live:
            counters.unsupported += 1
        elif step < 0:
            counters.late += 1
        else:
            self._priorities[index], self._heard[index] = priority, now
            self._note_sync(data[at + _SYNC] << 8 | data[at + _SYNC + 1])
            self._levels(index, step, data, at + _LEVELS, end, now)

    def _is_held(self, index: int, now: int) -> bool:
        return self._priorities[index] >= 0 and (now - self._heard[index]) & TICKS_MASK < FORGET_MS

    def _note_sync(self, universe: int) -> None:
        """Naming a sync universe holds nothing back, as its packets may never get here."""
        if universe == self._named_sync:
            return
        self._named_sync = universe
        if not universe:
            self._frame.synced = False
        elif self._may_join:
            self._may_join = False
            self._join(universe)

    def _release(self, index: int, now: int) -> None:
        self._priorities[index] = UNKNOWN
        for other in range(self._count):
            if self._is_held(other, now):
                return
        self._frame.forget()
        waiting = self._outranked_at
        if waiting is None or (now - waiting) & TICKS_MASK >= FORGET_MS:
            self._output.end(self._frame)
        self._outranked_at = None

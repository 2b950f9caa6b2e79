"""ANSI E1.31, or streaming ACN."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.stream._frame import GONE_MS
from ledchain.stream._universes import UniverseSource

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


class _Claim:
    """The sender that has a universe, and when another last sent to it in vain."""

    def __init__(self) -> None:
        self.sender, self.priority = bytearray(16), 0
        self.heard_at: "int | None" = None
        self.rival_at: "int | None" = None

    def is_by(self, data: "Bytes", packet: int) -> bool:
        return _kernels.same(self.sender, 0, data, packet + _SENDER, 16)


class E131(UniverseSource):
    """E1.31 (sACN) over UDP. Each universe goes to the sender with the highest priority.

    universe: the first of this display's. It takes as many as its pixels need.
    channels: how many of each universe the sender fills: 510, or 512 if it splits pixels.
    multicast: join the universes' groups, for a sender that is not given the board's address.
    sync: the universe whose group carries the sync, for a sender that does not say.
    start_channel: the display's first channel in that first universe, counted from 1.
    address: which of the board's addresses to listen on.
    """

    _HEADER = 38
    _MARKS = (0x10, 0x10, 1)
    _HIGHEST_UNIVERSE = 63999

    def __init__(
        self,
        universe: int = 1,
        channels: int = 510,
        multicast: bool = False,
        port: int = 5568,
        *,
        sync: "int | None" = None,
        start_channel: int = 1,
        address: str = "0.0.0.0",
    ) -> None:
        universe = checks.whole("universe", universe, 1, self._HIGHEST_UNIVERSE)
        UniverseSource.__init__(self, universe, channels, start_channel, address, port)
        self._multicast = multicast
        self._sync_group = (
            0 if sync is None else checks.whole("sync", sync, 1, self._HIGHEST_UNIVERSE)
        )

    def _prepare(self, output: "Output") -> int:
        count = UniverseSource._prepare(self, output)
        self._claims = [_Claim() for _ in range(count)]
        self._named_sync = 0
        self._may_join = self._multicast and not self._sync_group
        return count

    def _open(self, output: "Output") -> None:
        UniverseSource._open(self, output)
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
        assert self._inbox
        try:
            self._inbox.join(bytes((239, 255, universe >> 8, universe & 255)), self._address)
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
            is_ours = universe == (self._named_sync or self._sync_group or universe)
            if is_ours and self._is_from_a_holder(data, at):
                self._frame.sync(now)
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
                self._take_universe(index, data, at, end, now)
            else:
                counters.outside += 1

    def _take_universe(self, index: int, data: "Bytes", at: int, end: int, now: int) -> None:
        claim, options, priority = self._claims[index], data[at + _OPTIONS], data[at + _PRIORITY]
        is_held = _is_recent(claim.heard_at, now)
        is_holder = is_held and claim.is_by(data, at)
        if options & _PREVIEW:
            self._counters.preview += 1
        elif options & _TERMINATED:
            if is_holder:
                claim.heard_at = None
                self._end_if_all_left(now)
        elif data[at + _START_CODE]:
            self._counters.unsupported += 1
        elif is_held and not is_holder and priority <= claim.priority:
            self._counters.outranked += 1
            claim.rival_at = now
            if self._output.owner is self._frame:  # stay lit until a backup can take over
                self._output.heard_at = now
        else:
            if not is_holder:
                _kernels.copy_bytes(claim.sender, 0, data, at + _SENDER, 16)
                claim.rival_at = self._sequences[index].last = None
            claim.priority, claim.heard_at = priority, now
            self._named_sync = data[at + _SYNC] << 8 | data[at + _SYNC + 1]
            if self._named_sync and self._may_join:
                self._may_join = False
                self._join(self._named_sync)
            self._take_levels(index, data[at + _SEQUENCE], data, at + _LEVELS, end, now)

    def _is_from_a_holder(self, data: "Bytes", at: int) -> bool:
        for claim in self._claims:  # noqa: SIM110 - a generator would allocate
            if claim.is_by(data, at):
                return True
        return False

    def _end_if_all_left(self, now: int) -> None:
        for claim in self._claims:
            if _is_recent(claim.heard_at, now) or _is_recent(claim.rival_at, now):
                return
        self._frame.forget_sender()
        self._output.end(self._frame)


def _is_recent(time: "int | None", now: int) -> bool:
    return time is not None and (now - time) & TICKS_MASK < GONE_MS

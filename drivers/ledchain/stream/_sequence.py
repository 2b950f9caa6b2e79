"""Tells a packet that the network has delayed or doubled, by its sequence number."""

from ledchain._ports import TICKS_MASK

_DELAY_MS = 100  # a low number after a longer silence is a sender that has started again


class Sequence:
    """Numbers repeat every `period`, and one that is up to `window` behind the last is late.

    That holds only while they are seen to rise. With one counter for a whole show, a board's own
    numbers may seem to fall or to stand still.
    """

    def __init__(self, period: int, window: int) -> None:
        self._period, self._window = period, window
        self.last: "int | None" = None
        self._heard_at = 0
        self._rises = False

    def admits(self, number: int, is_copy: bool, now: int) -> bool:
        """Notes the number, unless it is late. `is_copy`: it has the last's number and levels."""
        if self.last is None:
            self._rises = True
        else:
            behind = (self.last - number) % self._period
            is_old = is_copy or 0 < behind <= self._window
            if is_old and self._rises and (now - self._heard_at) & TICKS_MASK < _DELAY_MS:
                return False
            self._rises = 2 * behind > self._period
        self.last, self._heard_at = number, now
        return True

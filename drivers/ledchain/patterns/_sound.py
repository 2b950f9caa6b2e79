"""The `sound` that a pattern's function is given."""

from ledchain.patterns._trace import FRAME, Trace, Value, floor, known
from ledchain.patterns._words import clamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.patterns._trace import Number

_BANDS = 16


class Sound:
    """What a `sound.Listener` hears. Each is a place in its table, which has the bands first.

    level: the loudness, from 0 to 1.
    beat: 1 at a beat, falling to 0 in 0.4 s.
    beats: how many there have been. After 255 comes 0.
    """

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self.level, self.beat = self._heard(_BANDS), self._heard(_BANDS + 1)
        self.beats = self._heard(_BANDS + 2) * 256

    def band(self, place: "Number") -> "Number":
        """The loudness, from 0 to 1, of the band that is `place` of the way from bass to treble."""
        return self._heard(known(floor(clamp(place * _BANDS, 0, _BANDS - 1))))

    def _heard(self, at: "Number") -> Value:
        return self._trace.add("heard", (at,), at.level if isinstance(at, Value) else FRAME, 0, 1)

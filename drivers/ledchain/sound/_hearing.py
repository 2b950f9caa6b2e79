"""A noise gate, automatic gain and beats, all from the power of each band.

Powers are logarithms, as the spectrum kernels give them, with 0 for full scale. A sound that does
not change is noise, unless it is loud. So the room's noise is learnt whenever nothing has changed
for a while, and only what stands out from it is shown. But what was learnt may have been music, so
the gate sinks again as one change follows another.
"""

from array import array

BANDS = 16
_DB = 85  # steps in a decibel
_FAINTEST, _LOUD = -95 * _DB, -30 * _DB
# How many decibels above its average noise can reach by chance. A narrow band varies the most.
_CHANCE = bytes((17, 17, 17, 14, 14, 12, 11, 10, 9, 8, 8, 7, 7, 6, 6, 6))
_AVERAGE_MS, _STEADY_MS = 300, 3000
_SINK = 6 * _DB  # at each change
_TILT = 60  # music has less treble than bass, so each band is lifted by this much over the last
_RANGE = 27 * _DB  # from 0 to 255, so nine steps make one
_GAIN_MS = 3  # for one step, so the gain rises by 4 dB a second
_FALL_MS = 300  # from 255 to 0
_DRUM_BANDS = 10  # up to 1.5 kHz, which has kicks and snares but no cymbals
_LEAST_JUMP, _JUMPS_MS, _BEAT_GAP_MS = 120, 1000, 240


class Hearing:
    """Keeps `bands` and `level` up to date."""

    def __init__(self, bands: bytearray) -> None:
        self.bands, self.level = bands, 0
        self._averages = array("h", [0] * BANDS)  # so that no sound is a change at first
        self._gates = array("h", [_LOUD] * BANDS)  # what is below these is noise
        self._steady_ms = _STEADY_MS
        self._top = _FAINTEST  # the power that is shown as 255
        self._since_beat_ms = self._usual_jump = self._last_jump = 0

    def hear(self, powers: "array[int]", full_scale: int, ms: int) -> bool:
        """Take a block that came `ms` after the last, and say whether it has a beat."""
        loudest = self._follow(powers, full_scale, ms)
        self._top = max(loudest, self._top - ms // _GAIN_MS)
        return self._is_beat(self._show(powers, ms), ms)

    def _follow(self, powers: "array[int]", full_scale: int, ms: int) -> int:
        """Learn the noise. Returns the loudest power that stands out from it."""
        averages, gates, loudest = self._averages, self._gates, _FAINTEST
        steady_ms = self._steady_ms = min(self._steady_ms + ms, _STEADY_MS)
        is_steady = steady_ms == _STEADY_MS
        for band in range(BANDS):
            power = powers[band] - full_scale
            powers[band] = power = power if power > _FAINTEST else _FAINTEST
            average = averages[band]
            averages[band] = average + (power - average) * ms // _AVERAGE_MS
            gate = average + _CHANCE[band] * _DB
            if power > gate:
                self._steady_ms = 0
            if is_steady or gate < gates[band]:
                gates[band] = gate if gate < _LOUD else _LOUD
            if power > gates[band] and power + _TILT * band > loudest:
                loudest = power + _TILT * band
        if self._steady_ms == 0 and ms < steady_ms < _STEADY_MS:  # a new change, but not the first
            for band in range(BANDS):
                gates[band] = max(gates[band] - _SINK, _FAINTEST)
        return loudest

    def _show(self, powers: "array[int]", ms: int) -> int:
        """Set `bands` and `level`. Returns how far the drums' bands have jumped."""
        bands, gates, bottom = self.bands, self._gates, self._top - _RANGE
        fall, highest, jump = 255 * ms // _FALL_MS, 0, 0
        for band in range(BANDS):
            power, shown = powers[band], bands[band]
            value = (power + _TILT * band - bottom) // 9
            clear = (power - gates[band]) // 3  # what barely passes the gate is dim
            value = value if value < clear else clear
            highest = value if value > highest else highest
            if value > shown and band < _DRUM_BANDS:
                jump += (value * value - shown * shown) >> 8
            value = value if value > shown - fall else shown - fall
            bands[band] = value if value > 0 else 0
        self.level = max(highest * highest // 255, self.level - fall)
        return jump

    def _is_beat(self, jump: int, ms: int) -> bool:
        """A beat is a jump far above the usual, in a sound that changes."""
        usual = self._usual_jump >> 4  # it is kept in sixteenths
        self._usual_jump += (16 * jump - self._usual_jump) * ms // _JUMPS_MS
        jump, self._last_jump = jump + self._last_jump // 2, jump  # a drum may straddle two blocks
        self._since_beat_ms = min(self._since_beat_ms + ms, _BEAT_GAP_MS)
        may_beat = self._steady_ms < _STEADY_MS and self._since_beat_ms == _BEAT_GAP_MS
        if not may_beat or jump < _LEAST_JUMP + 2 * usual:
            return False
        self._since_beat_ms = 0
        return True

"""`Listener`: from a microphone to a level, bands and beats."""

from array import array

from ledchain._base.late import late
from ledchain._core.pins import Pins, consecutive
from ledchain._ports import TICKS_MASK
from ledchain.sound._hearing import BANDS, Hearing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Microphone, Pin

RATE, BLOCK = 22050, 512
# In bins of 43 Hz. From the fourth band up, each is about two fifths of an octave.
EDGES = bytes((1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 86, 115, 154, 216))
_FULL_SCALE = 3734 - 512  # plus 512 a bit: the power of a sine wave that just fits the samples
_LONGEST_STEP_MS = 250
_PULSE_MS = 400


class Listener:
    """Listens to a microphone. Call `poll()` often, or give it to a pattern, which does.

    microphone: an analogue microphone's pin. Or an I2S one's data pin, with `sck` and `ws`.

    `level` and the 16 `bands`, lowest first, go from 0 to 255. `beat` is true if the last `poll()`
    found one. There is one listener at a time: making another closes this one.
    """

    def __init__(
        self, microphone: "Pin", *, sck: "Pin | None" = None, ws: "Pin | None" = None
    ) -> None:
        pins = Pins()
        gpios = [pins.one("microphone", microphone)]
        if sck is not None or ws is not None:
            gpios += [pins.one("sck", sck), pins.one("ws", ws)]
            if late.pio:
                consecutive("sck, ws", gpios[1:])
        data, *clocks = [pins.port.named.get(gpio, gpio) for gpio in gpios]
        self._open = late.microphones.listeners
        while self._open:
            self._open[0].deinit()
        self.level, self.bands, self.beat = 0, bytearray(BANDS), False
        self._spectrum, self._hearing = late.spectrum_kernels.Spectrum(EDGES), Hearing(self.bands)
        self._powers = array("i", bytes(4 * BANDS))
        # For patterns, in 65,536ths: the bands, the level, the last beat's pulse, and their count.
        self._heard = array("H", bytes(64))
        self._ticks_ms = pins.port.ticks_ms
        self._tick = self._block_tick = self._ticks_ms()
        self._microphone: "Microphone" = (
            late.microphones.I2S(data, clocks[0], clocks[1], RATE, BLOCK)
            if clocks
            else late.microphones.Analogue(data, RATE, BLOCK)
        )
        self._open.append(self)

    def poll(self) -> bool:
        """Take in the newest sound, and say whether there was any. It comes in blocks of 23 ms."""
        if self not in self._open:
            raise ValueError("this Listener is closed: make a new one")
        microphone, hearing, heard = self._microphone, self._hearing, self._heard
        samples, now = microphone.take(), self._ticks_ms()
        fallen = min((now - self._tick) & TICKS_MASK, _PULSE_MS) * 65535 // _PULSE_MS
        self._tick, self.beat, heard[BANDS + 1] = now, False, max(0, heard[BANDS + 1] - fallen)
        if not samples:
            return False
        self._spectrum.run(self._powers, samples)
        ms, self._block_tick = min((now - self._block_tick) & TICKS_MASK, _LONGEST_STEP_MS), now
        self.beat = hearing.hear(self._powers, _FULL_SCALE + 512 * microphone.bits, ms)
        self.level = hearing.level
        for band in range(BANDS):
            heard[band] = 257 * self.bands[band]
        heard[BANDS] = 257 * self.level
        if self.beat:
            heard[BANDS + 1], heard[BANDS + 2] = 65535, heard[BANDS + 2] + 256 & 65535
        return True

    def deinit(self) -> None:
        """Stop listening, and free the pins. It is safe to call twice."""
        if self in self._open:
            self._microphone.deinit()
            self._open.remove(self)

    def __enter__(self) -> "Listener":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

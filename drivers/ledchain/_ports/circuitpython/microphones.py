"""Microphones on CircuitPython. They do not record in the background: `take()` waits."""

from array import array

try:
    import analogbufio
except ImportError:
    analogbufio = None
try:
    import rp2pio
except ImportError:
    rp2pio = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    from microcontroller import Pin

    from ledchain._types import Closable

listeners: "list[Closable]" = []
# Two instructions a bit and 64 bits a frame, of which it keeps the left channel's top 16. It never
# stalls, as a microphone sleeps when its clock stops. Side-set: WS, then SCK.
_I2S = (
    0xE82F,  # set x, 15       side 01
    0xA042,  # nop             side 00
    0x4801,  # in pins, 1      side 01
    0x0042,  # jmp x-- 2       side 00
    0xE82D,  # set x, 13       side 01
    0xA042,  # nop             side 00
    0x0845,  # jmp x-- 5       side 01
    0x9000,  # push noblock    side 10
    0xF83E,  # set x, 30       side 11
    0xB042,  # nop             side 10
    0x1849,  # jmp x-- 9       side 11
    0xA042,  # nop             side 00
)


class Analogue:
    bits = 16

    def __init__(self, pin: "Pin", rate: int, count: int) -> None:
        if not analogbufio:
            raise ValueError(
                "this board cannot record from an analogue pin: use one such as a Pico"
            )
        try:
            self._adc = analogbufio.BufferedIn(pin, sample_rate=rate)
        except ValueError as error:
            raise ValueError(f"microphone={pin}: {error}. Use a free analogue pin") from None
        self._samples = array("H", bytes(2 * count))

    def take(self) -> "array[int] | None":
        count = self._adc.readinto(self._samples)  # a bad conversion ends it early
        return self._samples if count == len(self._samples) else None

    def deinit(self) -> None:
        self._adc.deinit()


class I2S:
    bits = 16

    def __init__(self, sd: "Pin", sck: "Pin", ws: "Pin", rate: int, count: int) -> None:
        if not rp2pio:
            raise ValueError("an I2S microphone needs an RP2040 or RP2350 here: use such a board")
        self._samples = array("h", bytes(2 * count))
        self._program = array("H", _I2S)  # the firmware knows a program by its address
        self._machine = rp2pio.StateMachine(
            self._program,
            128 * rate,
            first_in_pin=sd,
            first_sideset_pin=sck,
            sideset_pin_count=2,
            in_shift_right=False,
        )

    def take(self) -> "array[int] | None":
        self._machine.clear_rxfifo()
        self._machine.readinto(self._samples)
        return self._samples

    def deinit(self) -> None:
        self._machine.deinit()

"""Chains of shift registers, with an LED on each output."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.light import LightSettings
from ledchain._registers.cascade import Cascade, check_chip, output_current
from ledchain._registers.display import RegisterDisplay, no_room
from ledchain._registers.switched import Switched

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Pin, Spi
    from ledchain.chips import ShiftRegister


class Chain(RegisterDisplay):
    """Shift registers in cascade. Pixel 0 is OUT0 of the chip nearest the controller.

    Wire data to the first chip's serial in, and clock, latch and enable to every chip. Pull enable
    up with 4.7 kΩ or so.

        chain = Chain(chips.CS8826, 4, data=3, clock=2, latch=4, enable=5)
        chain[0] = 255
        chain.show()

    count: chips in the cascade.
    spi: a bus that takes the place of `data` and `clock`. Other devices may share it.
    enable: leave it out if it is tied low. Then there is no dimming.
    baudrate: the most that the clock may run at. The default is the most that the chips allow.
    depth: bits of grey an output, 1 to 12. From 2 up, the chain is refreshed as a `Panel` is.
    refresh_rate: of that refresh, in Hz.
    output_milliamps: what Rext sets an output to, for `milliamps`. The default is the chip's most.
    """

    def __init__(
        self,
        chip: "ShiftRegister",
        count: int,
        *,
        latch: "Pin",
        data: "Pin | None" = None,
        clock: "Pin | None" = None,
        enable: "Pin | None" = None,
        spi: "Spi | None" = None,
        baudrate: "int | None" = None,
        depth: int = 1,
        refresh_rate: "float | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        max_milliamps: "float | None" = None,
        output_milliamps: "float | None" = None,
        auto_write: bool = False,
    ) -> None:
        check_chip(chip)
        count = checks.whole("count", count, 1, checks.MOST_PIXELS // chip.outputs)
        width = chip.outputs * count
        depth = checks.whole("depth", depth, 1, 12)
        cascade = Cascade(chip, data, clock, latch, enable, spi)
        cascade.set_length(count, baudrate)
        if spi is None and len(cascade.data) != 1:
            raise ValueError(f"data={data!r}: use one pin, or a Panel for several")
        if depth == 1 and refresh_rate is not None:
            raise ValueError(f"refresh_rate={refresh_rate}: leave it out, or use depth=2 or more")
        milliamps = output_current(chip, output_milliamps)
        light = LightSettings(brightness=brightness, gamma=gamma, max_milliamps=max_milliamps)
        try:
            RegisterDisplay.__init__(self, width, 1)
            if depth == 1:
                engine = Switched(self._canvas, cascade, milliamps)
            else:
                engine = self._scan = late.scanned.single_row(
                    self._canvas, cascade, depth, refresh_rate, milliamps
                )
        except MemoryError:
            self._drop_buffers()
            each = chip.outputs * (4 if depth == 1 else 6 + 2 * depth)
            raise no_room(depth, 22 * width, "count", count, each)
        self._attach(engine, light, cascade.pins, auto_write)
        self._driver.start(cascade.pins)

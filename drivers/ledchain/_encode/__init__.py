"""From the canvas to the level of each LED: gamma, brightness, order and the power limit."""

from array import array

from ledchain._core.loading import once
from ledchain._kernels import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer

kernels = pick("levels")
# What is added to a level before its 8 bits of fraction are dropped, for eight frames in turn,
# ordered so that each fraction flickers as fast as it can.
_DITHER = b"\x10\x90\x50\xd0\x30\xb0\x70\xf0"


class Encoder:
    """Fills buffers of `levels`, a byte for each LED, from the bytes of `source`.

    Each of `runs` is nine numbers that tell where a block of LEDs of one colour is:

        channel, count, source offset, source step, levels offset, levels step,
        rows, source row step, levels row step

    `top` is the level of full brightness.
    """

    def __init__(
        self,
        source: "Buffer",
        levels: "list[bytearray]",
        runs: "list[tuple[int, ...]]",
        top: int = 255,
    ) -> None:
        self.levels = levels
        self._top = top
        self._runs = [array("i", run) for run in runs]
        self.read_from(source)
        self._curve = array("H", range(0, 65536, 256))  # 8 bits of level, 8 of fraction
        self._gamma = 1.0
        self._scales = array("H", [0] * (1 + max(runs)[0]))  # for each channel, of 4096
        self._tables = bytearray(256 * len(self._scales))
        self._rounding = 255 if top == 1 else 128  # on/off outputs round up
        self._dither_phase: "int | None" = None
        self._budget: "int | None" = None

    def read_from(self, source: "Buffer") -> None:
        lookups = []
        for buffer in self.levels:  # a comprehension would take a frame of CircuitPython's stack
            lookups.append(kernels.Lookup(source, buffer, self._runs))
        self._lookups = lookups

    def configure(
        self,
        gamma: float,
        scales: "list[float]",
        budget: "int | None" = None,
        dither: bool = False,
    ) -> None:
        """`scales` has a factor for each channel. `budget` caps the sum of a frame's levels."""
        if gamma != self._gamma and self._top > 1:
            self._gamma = gamma
            for level in range(1, 255):
                self._curve[level] = int((level / 255) ** gamma * 0xFF00)
        for channel in range(len(self._scales)):
            self._scales[channel] = int(scales[channel] * self._top * 4096 / 255 + 0.5)
        if budget is not None:
            once(_power)  # now, as a frame may not allocate
        self._budget = budget
        self._dither_phase = 0 if dither else None
        kernels.tabulate(self._tables, self._curve, self._scales, self._rounding)

    def encode(self, which: int = 0) -> None:
        """Fill `levels[which]`."""
        rounding = self._rounding
        if self._dither_phase is not None:
            self._dither_phase = (self._dither_phase + 1) % len(_DITHER)
            rounding = _DITHER[self._dither_phase]
            kernels.tabulate(self._tables, self._curve, self._scales, rounding)
        # Without a curve, a kernel may multiply in place of looking up.
        linear = self._gamma == 1 and self._top == 255
        self._lookups[which].run(self._tables, self._scales if linear else None, rounding)
        if self._budget is not None:
            self.limit(which, self._budget)

    def load(self, which: int = 0) -> int:
        """The sum of `levels[which]`."""
        return once(_power).total(self.levels[which])

    def limit(self, which: int, budget: int) -> None:
        """Scale `levels[which]` down, if need be, until their sum is `budget` or less."""
        load = self.load(which)
        if load > budget:
            # 4096 * budget / load, rounded down, in steps that stay within small integers
            factor = (budget << 6) // ((load + 63) >> 6) if load >> 17 else (budget << 12) // load
            once(_power).dim(self.levels[which], factor)


def _power():  # noqa: ANN202 - its type is the kernel's
    return pick("wire")


def channel_scales(brightness: float, white_balance: "tuple[float, ...]") -> "list[float]":
    """A factor for each byte of a canvas pixel."""
    red, green, blue, white = (white_balance + (1,))[:4]
    return [brightness * factor for factor in (blue, green, red, white)]

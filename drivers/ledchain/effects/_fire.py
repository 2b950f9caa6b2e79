"""Flames."""

from array import array
from random import getrandbits

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain.colours import HEAT, Palette

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain.colours import Colours

_kernels = late.field_kernels


class Fire:
    """Flames rise from the bottom row, or along a single row from its first pixel.

    colours: from cold to hot.
    height: how far up the flames reach, as a share of the display.
    speed: a factor.
    """

    def __init__(
        self,
        display: "Display",
        colours: "Colours" = HEAT,
        *,
        height: float = 0.8,
        speed: float = 1,
    ) -> None:
        self._display = checked_display("display", display)
        self.colours, self.speed = colours, speed
        count, width = len(display), display.width
        # Each frame, a pixel takes the mean heat of four below it. The lowest draw on the fuel,
        # which lies just outside the picture.
        if display.height > 1:
            self._rise = width
            below = (width - 1, width, width + 1, 2 * width)
            fuel, picture, fuel_start = 2 * width, 0, count
            self._fuel_width = width
            draughts = _upright_draughts(width)
        else:
            self._rise = rise = -1 - count // 80
            below = (rise, rise - 1, rise + rise // 2, 2 * rise)
            fuel, picture, fuel_start = -2 * rise, -2 * rise, 0
            self._fuel_width = fuel
            draughts = bytes(level for level in _noise(151) for _ in range(-rise))
        self._taps = array("i", [picture + tap for tap in below])
        self._fields = []
        for _ in range(2):
            heat = memoryview(bytearray(count + fuel))
            self._fields.append(
                (heat, heat[picture : picture + count], heat[fuel_start : fuel_start + fuel])
            )
        self._frames_to_edge = count * 4 / abs(sum(below))
        self._noise, self._draughts = draughts, len(draughts)
        self.height = height
        self._embers = _embers(61), _embers(83)
        self._frame = self._draught = self._owed = 0

    @property
    def colours(self) -> "Colours":
        """From cold to hot."""
        return self._colours

    @colours.setter
    def colours(self, value: "Colours") -> None:
        self._palette, self._colours = Palette(value), value

    @property
    def height(self) -> float:
        """How far the flames reach, as a share of the display."""
        return self._height

    @height.setter
    def height(self, value: float) -> None:
        self._height = checks.number("height", value, 0.05, 2)
        mean = 200 / (self._height * self._frames_to_edge)
        self._cooling = _cooling(self._noise, mean, len(self._display))

    @property
    def speed(self) -> float:
        """A factor."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = checks.number("speed", value, 0.01, 8)
        self._stride = round(256 * self._speed)

    def step(self) -> None:
        """Draw the next frame."""
        self._owed += self._stride
        while self._owed > 0:
            self._owed -= 256
            self._burn()
        self._display.paint(self._fields[1 - self._frame & 1][1], self._palette)

    def _burn(self) -> None:
        frame = self._frame = (self._frame + 1) & 0xFFFF
        heat, _, fuel = self._fields[frame & 1]
        picture = self._fields[1 - frame & 1][1]
        _kernels.add_wave(fuel, self._fuel_width, self._embers[0], frame >> 1, 0, 0)
        _kernels.add_wave(fuel, self._fuel_width, self._embers[1], -frame, 0, 255)
        self._draught = (self._draught + self._rise) % self._draughts  # they rise with the flames
        _kernels.diffuse(picture, heat, self._taps, self._cooling, self._draught)


# These work in place, as a crowded heap has no room for buffers that grow.


def _noise(length: int) -> bytearray:
    noise = bytearray(length)
    for at in range(length):
        noise[at] = getrandbits(8)
    return noise


def _upright_draughts(width: int) -> bytearray:
    noise = _noise(1021)  # a prime, so that they fall on other columns each time round
    mixed = bytearray(1021)
    for at in range(1021):
        mixed[at] = (noise[at] + noise[(at + width) % 1021] + noise[(at + 2 * width) % 1021]) // 3
    return mixed


def _cooling(draughts: "bytes | bytearray", mean: float, count: int) -> bytearray:
    """Mostly slight and here and there strong, which tears the flames into tongues."""
    period = len(draughts)
    scale = mean * period / (1 + sum(level**3 >> 10 for level in draughts))
    cooling = bytearray(count + period)
    for at in range(period):
        cooling[at] = min(255, int(scale * (draughts[at] ** 3 >> 10) + 0.5))
    for at in range(count):
        cooling[period + at] = cooling[at]
    return cooling


def _embers(length: int) -> bytes:
    """Half of the fuel's heat, which varies smoothly from pixel to pixel."""
    noise = _noise(length)
    return bytes(min(127, 50 + (noise[at] + noise[at - 1]) // 4) for at in range(length))

"""Adafruit's `neopixel`, on any runtime. docs/compatibility.md lists the differences."""

from builtins import int, list, slice, tuple, type  # noqa: UP029 - found sooner as its own

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.checks import NUMBERS, plain
from ledchain._base.late import late
from ledchain._core.pins import port
from ledchain.compat._output import NeoPixelStrip, board_member

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import overload

    from typing_extensions import Self

    from ledchain._types import Colour, Output, Pin, Spi

RGB = "RGB"
GRB = "GRB"
BGR = "BGR"
RGBW = "RGBW"
GRBW = "GRBW"


class NeoPixel:
    """A sequence of `n` pixels, which by default are sent at every change.

    pin: a pin or GPIO number, or an SPI bus. On a Raspberry Pi, `board.MOSI`.
    pixel_order: letters, or their places in "RGBW". It overrides `bpp`.
    """

    def __init__(
        self,
        pin: "Pin | Spi",
        n: int,
        *,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
    ) -> None:
        n = checks.whole("n", n, 1, checks.MOST_PIXELS)
        self.pin = pin
        self._strip = NeoPixelStrip(pin, n, _letters(pixel_order, bpp))
        self._has_white = self.bpp == 4
        self._power = None
        try:
            self.brightness = brightness
            self._power = _switch_on(pin)
        except BaseException:
            self._strip._driver.stop()
            raise
        self.auto_write = auto_write

    @property
    def n(self) -> int:
        """The number of pixels."""
        return len(self._strip)

    @property
    def bpp(self) -> int:
        """Bytes a pixel: 3, or 4 with white."""
        return len(self.byteorder)

    @property
    def byteorder(self) -> str:
        """The colours as they go on the wire, as "GRB"."""
        return self._strip.order

    @property
    def auto_write(self) -> bool:
        """Whether every change is followed by `show()`."""
        return self._strip.auto_write

    @auto_write.setter
    def auto_write(self, value: bool) -> None:
        self._strip.auto_write = value

    @property
    def brightness(self) -> float:
        """Clamped to 0.0 to 1.0, and applied in 256 steps, as CircuitPython does."""
        return self._brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        value = plain(value)
        if isinstance(value, NUMBERS):
            value = min(max(value, 0), 1)
        self._brightness = checks.number("brightness", value, 0, 1)
        stepped = int(self._brightness * 256) / 256
        if stepped != self._strip.brightness:
            self._strip.brightness = stepped

    def __len__(self) -> int:
        return len(self._strip)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: int) -> "tuple[int, ...]": ...
        @overload
        def __getitem__(self, key: slice) -> "tuple[tuple[int, ...], ...]": ...

    def __getitem__(self, key: "int | slice") -> "tuple[int | tuple[int, ...], ...]":
        return tuple(self._strip[key]) if type(key) is slice else self._strip[key]  # pyright: ignore

    def __setitem__(self, key: "int | slice", value: "Colour | Iterable[Colour]") -> None:
        if type(key) is slice:
            self._set_slice(key, value)
        elif self._has_white or not (
            type(value) is tuple or (type(value) is int and not value >> 24) or type(value) is list
        ):
            self._strip[key] = self._colour(value)
        else:
            self._strip[key] = value

    def __repr__(self) -> str:
        return repr(self._strip[:])

    def fill(self, color: "Colour") -> None:
        """Give every pixel one colour."""
        self._strip.fill(self._colour(color))

    def show(self) -> None:
        """Send the pixels, and return once the LEDs show them."""
        self._strip.show()

    def write(self) -> None:
        """The old name of `show`."""
        self.show()

    def deinit(self) -> None:
        """Go dark and free the pin."""
        power, self._power = self._power, None
        try:
            self._strip.deinit()
        finally:
            if power:
                power.close()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()

    def _colour(self, colour: object) -> "Colour":
        """On RGBW, a grey that names no white goes to the white LED alone."""
        if type(colour) is not int:
            colour = plain(colour)
        if isinstance(colour, int):
            colour &= 0xFFFFFF
        if self._has_white and not (isinstance(colour, _colour.SEQUENCES) and len(colour) == 4):
            rgb = _colour.rgb(colour)
            return (0, 0, 0, rgb & 255) if rgb == (rgb & 255) * 0x010101 else rgb
        return colour  # pyright: ignore[reportReturnType] - the strip checks it

    def _set_slice(self, key: slice, value: object) -> None:
        if type(value) is list and not self._has_white:
            try:
                self._strip[key] = value
                return
            except (TypeError, ValueError):
                pass  # nothing has changed, and the forms that only a NeoPixel takes come next
        self._strip[key] = self._for_slice(len(late.slices.sliced(key, len(self))), value)

    def _for_slice(self, count: int, value: object) -> "Colour | list[Colour]":
        """A slice takes one colour, a colour for each pixel, or all their channels in a row."""
        size = self.bpp
        value = plain(value)
        if isinstance(value, NUMBERS) or (
            isinstance(value, tuple) and (_numbers(value, 3) or _numbers(value, 4))
        ):
            return self._colour(value)
        if isinstance(value, _colour.SEQUENCES) and _numbers(value, count * size):
            return [tuple(value[at : at + size]) for at in range(0, len(value), size)]
        return [self._colour(colour) for colour in value]  # pyright: ignore[reportGeneralTypeIssues]


def _numbers(value: object, length: int) -> bool:
    """Whether `value` is a sequence of `length` numbers."""
    if not isinstance(value, _colour.SEQUENCES) or len(value) != length:
        return False
    return all(isinstance(plain(each), NUMBERS) for each in value)


def _letters(pixel_order: "str | tuple[int, ...] | None", bpp: int) -> str:
    if not pixel_order:
        return GRB if bpp == 3 else GRBW
    letters = pixel_order
    if isinstance(pixel_order, tuple) and all(place in (0, 1, 2, 3) for place in pixel_order):
        letters = "".join([RGBW[place] for place in pixel_order])
    if not isinstance(letters, str) or "".join(sorted(letters)) not in ("BGR", "BGRW"):
        raise ValueError(
            f"pixel_order={pixel_order!r}: use the letters of RGB or RGBW, in any order"
        )
    return letters


def _switch_on(pin: "Pin | Spi") -> "Output | None":
    """Power a board's own pixels, if `pin` is theirs and they have a switch."""
    own = board_member("NEOPIXEL")
    if own is None or port().identify(own) != port().identify(plain(pin)):
        return None
    for name, level in (("NEOPIXEL_POWER_INVERTED", 0), ("NEOPIXEL_POWER", 1)):
        switch = port().identify(board_member(name))
        if switch is not None:
            try:
                return late.io.Output(switch, level)
            except ValueError:
                break  # the program drives the switch itself
    return None

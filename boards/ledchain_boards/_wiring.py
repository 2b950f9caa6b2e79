"""Which GPIO of one board does what."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    import microcontroller
    from typing_extensions import Unpack

    from ledchain_boards._types import ChainPins, Circuits, Hub75Pins, PanelPins, Spi

_ROLES = (
    "strip",
    "backup",
    "lanes",
    "chain",
    "loopback",
    "panel",
    "hub75",
    "strip_clock",
    "pixel",
    "power",
    "featherwing",
    "pico_rgb_matrix",
    "microphone",
)
_POWER_UP_S = 0.01  # for a switched supply to rise before the first frame


class Wiring:
    """A board's labels (`pins`, label to GPIO number) and the GPIOs of each circuit on it.

    Give only the circuits that the board has; asking for another raises AttributeError.

    strip     a strip's DIN; None where there is no PIO, and the strip goes on the SPI bus
    backup    that strip's BIN
    lanes     eight consecutive GPIOs, for strips in parallel
    chain     data, clock, latch and enable, with data and clock on an SPI bus's MOSI and SCK
    loopback  that bus's MISO, for the chain's last serial out
    panel     data, clock, latch, enable and four consecutive address lines
    hub75     the same, with six consecutive data lines and five address lines

    strip_clock      the clock beside `strip`, for an APA102
    pixel            the board's own NeoPixel
    power            the pin that must be high for `pixel` or `strip` to light
    featherwing      `hub75` for Adafruit's RGB Matrix FeatherWing
    pico_rgb_matrix  `hub75` for Waveshare's Pico-RGB-Matrix
    microphone       an analogue pin
    """

    strip: "int | None"
    backup: int
    lanes: "Sequence[int]"
    chain: "ChainPins"
    loopback: int
    panel: "PanelPins"
    hub75: "Hub75Pins"
    strip_clock: int
    pixel: int
    power: int
    featherwing: "Hub75Pins"
    pico_rgb_matrix: "Hub75Pins"
    microphone: int

    def __init__(
        self, name: str, pins: "dict[str, int] | None" = None, **circuits: "Unpack[Circuits]"
    ) -> None:
        self.name = name
        self.pins = pins or {}
        for role, gpios in circuits.items():
            if role not in _ROLES:
                raise TypeError(f"{role}={gpios}: a Wiring takes {', '.join(_ROLES)}")
            setattr(self, role, gpios)

    def spi(self) -> "Spi":
        """Make the runtime's own SPI bus on the chain's clock and data, and on `loopback`."""
        clock, data = self.chain["clock"], self.chain["data"]
        loopback = getattr(self, "loopback", None)
        if has_machine():
            from machine import SPI, Pin

            # On the RP2040 and RP2350, the two buses take turns every eight GPIOs.
            miso = None if loopback is None else Pin(loopback)
            return SPI(clock // 8 % 2, sck=Pin(clock), mosi=Pin(data), miso=miso)
        import busio

        return busio.SPI(_pin(clock), _pin(data), None if loopback is None else _pin(loopback))

    def strip_spi(self) -> "Spi | None":
        """What `Strip` needs for `spi=`: None where the strip has a pin, otherwise the bus."""
        return self.spi() if self.strip is None else None

    if not TYPE_CHECKING:  # or a type checker would pass any name

        def __getattr__(self, role: str) -> object:
            if role not in _ROLES:
                raise AttributeError(f"'Wiring' object has no attribute '{role}'")
            own = [name.lstrip("_") for name in self.__dict__]
            offered = ", ".join(other for other in _ROLES if other in own)
            raise AttributeError(f"{self.name} has no pins for {role}; it has {offered or 'none'}")

    def __repr__(self) -> str:
        return f"<Wiring of {self.name}>"


class Switched(Wiring):
    """The LEDs of one `role` have a power switch. Asking for their pin turns it on.

    That happens only while this is the `wiring` in `package`, and so describes the real board.
    """

    def __init__(self, plain: Wiring, role: str, package: "dict[str, object]") -> None:
        for name, value in plain.__dict__.items():
            setattr(self, "_" + name if name == role else name, value)
        self._role, self._package = role, package
        self._switch: object = None

    def __getattr__(self, role: str) -> object:
        if role != self._role:
            return Wiring.__getattr__(self, role)  # pyright: ignore[reportAttributeAccessIssue]
        if self._switch is None and self._package.get("wiring") is self:
            self._switch = _switch_on(self.power)
            time.sleep(_POWER_UP_S)
        return getattr(self, "_" + role)


def _switch_on(gpio: int) -> object:
    if has_machine():
        from machine import Pin

        return Pin(gpio, Pin.OUT, value=1)
    try:
        from digitalio import DigitalInOut

        switch = DigitalInOut(_pin(gpio))
    except (ImportError, ValueError):
        return None  # this is a desktop, or the program drives the switch itself
    switch.switch_to_output(True)
    return switch


def has_machine() -> bool:
    """Whether pins come from MicroPython's `machine`, rather than CircuitPython or Blinka."""
    try:
        import machine
    except ImportError:
        return False
    return hasattr(machine, "Pin")


def _pin(gpio: int) -> "microcontroller.Pin":
    import microcontroller

    # CircuitPython says GPIO10 where Blinka on a Raspberry Pi says D10.
    pins = microcontroller.pin  # pyright: ignore[reportAttributeAccessIssue]
    return getattr(pins, f"GPIO{gpio}", None) or getattr(pins, f"D{gpio}")

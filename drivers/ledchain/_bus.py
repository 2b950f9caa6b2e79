"""Checks the SPI bus that a display is given."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._pins import Pins


def check_bus(pins: "Pins", spi: "Any") -> None:
    """`spi` must be a bus, on none of `pins`. Displays may share it."""
    if not hasattr(spi, "write"):
        raise TypeError(f"spi={spi!r}: use this runtime's own SPI object")
    for gpio in pins.port.io().bus_pins(spi):
        if gpio in pins.uses:
            raise ValueError(f"{pins.uses[gpio]}={gpio} is a pin of spi: use another")

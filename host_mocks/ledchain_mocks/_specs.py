"""What each virtual board is made of, and what its firmware calls it."""

from typing import NamedTuple


class Chip(NamedTuple):
    name: str
    hz: int
    gpios: int
    pio_blocks: int
    dma_channels: int
    analogue: range = range(26, 30)
    # The high and low times of a 0 and of a 1 that CircuitPython's `neopixel_write` gives.
    neopixel_ns: tuple[float, float, float, float] = (312.5, 937.5, 703.125, 546.875)


class BoardSpec(NamedTuple):
    chip: Chip
    title: str  # MicroPython's name for it
    board_id: str  # CircuitPython's or Blinka's
    labels: dict[str, int]
    spi_pins: tuple[tuple[int, int, int], ...] = ((18, 19, 16), (10, 11, 8))  # SCK, MOSI, MISO
    wifi: bool = False


def _numbered(prefix: str, *gpios: int) -> dict[str, int]:
    return {f"{prefix}{gpio}": gpio for gpio in gpios}


_RP2040 = Chip("RP2040", 125_000_000, 30, 2, 12)
_RP2350A = Chip("RP2350", 150_000_000, 30, 3, 16)
_RP2350B = _RP2350A._replace(gpios=48, analogue=range(40, 48))
_BCM283X = Chip("BCM283x", 250_000_000, 28, 0, 0, range(0))

_PICO_W = _numbered("GP", *range(23), 26, 27, 28) | {"A0": 26, "A1": 27, "A2": 28}
_PICO = _PICO_W | _numbered("GP", 23, 24, 25) | {"LED": 25, "A3": 29}
_FEATHERS = (
    _numbered("D", 9, 10, 11, 12, 13, 24, 25)
    | {f"A{index}": 26 + index for index in range(4)}
    | {"TX": 0, "D1": 0, "RX": 1, "D0": 1, "SDA": 2, "SCL": 3, "LED": 13}
)
_FEATHER = _FEATHERS | dict(D4=6, D5=7, D6=8, SCK=18, MOSI=19, MISO=20, NEOPIXEL=16)
_SCORPIO = (
    _FEATHERS
    | dict(D4=4, D5=5, D6=6, SCK=14, MOSI=15, MISO=8, NEOPIXEL=4)
    | {f"NEOPIXEL{index}": 16 + index for index in range(8)}
)
_FEATHER_SPI = ((18, 19, 20), (10, 11, 8))
_PI = _numbered("D", *range(28)) | dict(
    SDA=2, SCL=3, CE1=7, CE0=8, MISO=9, MOSI=10, SCK=11, SCLK=11
)

SPECS = {
    "pico": BoardSpec(_RP2040, "Raspberry Pi Pico", "raspberry_pi_pico", _PICO),
    "pico_w": BoardSpec(_RP2040, "Raspberry Pi Pico W", "raspberry_pi_pico_w", _PICO_W, wifi=True),
    "pico2": BoardSpec(_RP2350A, "Raspberry Pi Pico2", "raspberry_pi_pico2", _PICO),
    "pico2_w": BoardSpec(
        _RP2350A, "Raspberry Pi Pico 2 W", "raspberry_pi_pico2_w", _PICO_W, wifi=True
    ),
    "feather_rp2040": BoardSpec(
        _RP2040, "Adafruit Feather RP2040", "adafruit_feather_rp2040", _FEATHER, _FEATHER_SPI
    ),
    # MicroPython has no build for the SCORPIO, so there it is titled as a custom build would be.
    "feather_rp2040_scorpio": BoardSpec(
        _RP2040,
        "Adafruit Feather RP2040 SCORPIO",
        "adafruit_feather_rp2040_scorpio",
        _SCORPIO,
        _FEATHER_SPI,
    ),
    "raspberry_pi": BoardSpec(_BCM283X, "Raspberry Pi", "RASPBERRY_PI_3B", _PI, ((11, 10, 9),)),
    "rp2350b": BoardSpec(
        _RP2350B, "Generic RP2350B", "generic_rp2350b", _numbered("GP", *range(48))
    ),
}

"""What each virtual board is made of, and what its firmware calls it."""

from collections.abc import Sequence
from typing import NamedTuple


class Chip(NamedTuple):
    name: str
    hz: int
    gpios: int
    pio_blocks: int
    dma_channels: int
    analogue: Sequence[int] = range(26, 30)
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

# Stand-ins for processors with no PIO. Their pins, SPI and PWM behave as an RP2040's do.
_ESP32_ADC = (0, 2, 4, *range(12, 16), *range(25, 28), *range(32, 40))
_ESP32 = Chip("ESP32", 240_000_000, 40, 0, 0, _ESP32_ADC, (325, 987.5, 725, 587.5))
_ESP32S3 = _ESP32._replace(name="ESP32S3", gpios=49, analogue=range(1, 21))
_SAMD51 = Chip("SAMD51J19", 120_000_000, 30, 0, 0, neopixel_ns=(300, 936, 688, 548))
_STM32 = Chip("STM32F405RG", 168_000_000, 30, 0, 0, neopixel_ns=(300, 880, 768, 412))

_PICO_W = _numbered("GP", *range(23), 26, 27, 28) | {"A0": 26, "A1": 27, "A2": 28}
_PICO_W |= dict(GP26_A0=26, GP27_A1=27, GP28_A2=28)
_PICO = _PICO_W | _numbered("GP", 23, 24, 25) | {"LED": 25, "A3": 29}
_PICO |= dict(VOLTAGE_MONITOR=29, VBUS_SENSE=24, SMPS_MODE=23)
_FEATHERS = (
    _numbered("D", 9, 10, 11, 12, 13, 24, 25)
    | {f"A{index}": 26 + index for index in range(4)}
    | {"TX": 0, "D1": 0, "RX": 1, "D0": 1, "SDA": 2, "SCL": 3, "LED": 13}
)
_FEATHER = _FEATHERS | dict(
    D4=6, D5=7, D6=8, SCK=18, MOSI=19, MISO=20, NEOPIXEL=16, BUTTON=4, BOOT=4
)
_LATER_FEATHERS = _FEATHERS | dict(D4=4, D5=5, D6=6, SCK=14, MOSI=15, MISO=8, NEOPIXEL=4, BOOT=7)
_SCORPIO = _LATER_FEATHERS | {f"NEOPIXEL{index}": 16 + index for index in range(8)}
_RFM = _LATER_FEATHERS | dict(BUTTON=7)
_PROP_MAKER = _RFM | dict(EXTERNAL_NEOPIXELS=21, EXTERNAL_POWER=23)
_FEATHER_RP2350 = _FEATHERS | dict(
    D5=5, D6=6, D12=4, D13=7, LED=7, SCK=22, MOSI=23, MISO=20, NEOPIXEL=21
)
_QT_PY = (
    dict(A0=29, A1=28, A2=27, A3=26, SDA=24, SCL=25, TX=20, RX=5, SCK=6, MISO=4, MOSI=3)
    | dict(D0=29, D1=28, D2=27, D3=26, D4=24, D5=25, D6=20, D7=5, D8=6, D9=4, D10=3)
    | dict(NEOPIXEL=12, NEOPIXEL_POWER=11, BUTTON=21)
)
_ANALOGUE = dict(A0=26, A1=27, A2=28, A3=29)
_XIAO = (
    _ANALOGUE
    | dict(SDA=6, SCL=7, TX=0, RX=1, SCK=2, MISO=4, MOSI=3)
    | dict(D0=26, D1=27, D2=28, D3=29, D4=6, D5=7, D6=0, D7=1, D8=2, D9=4, D10=3)
    | dict(LED=25, NEOPIXEL=12, NEOPIXEL_POWER=11)
)
_KB2040 = (
    _ANALOGUE
    | _numbered("D", *range(14))
    | dict(TX=0, RX=1, SDA=12, SCL=13, SCK=18, MOSI=19, MISO=20, NEOPIXEL=17)
)
_ZERO = _numbered("GP", *range(30)) | _ANALOGUE | dict(TX=0, RX=1, NEOPIXEL=16)
_PIMORONI = _numbered("GP", 19, 20, 21, 26, 27, 28) | dict(SDA=20, SCL=21, A0=26, A1=27, A2=28)
_INTERSTATE = (
    _PIMORONI
    | dict(R0=0, G0=1, B0=2, R1=3, G1=4, B1=5, CLK=11, LAT=12, OE=13)
    | dict(ROW_A=6, ROW_B=7, ROW_C=8, ROW_D=9, ROW_E=10)
)
_PLASMA = _PIMORONI | dict(CLK=14, GP14=14, DATA=15, GP15=15)
_GENERIC = _numbered("D", *range(30)) | dict(SCK=18, MOSI=19, MISO=16)
# The names of Adafruit's SAMD boards, whose own LED is a NeoPixel or a DotStar.
_SAMD = (
    _GENERIC
    | _ANALOGUE
    | dict(LED=13, SDA=20, SCL=21, NEOPIXEL=24)
    | dict(APA102_SCK=22, APA102_MOSI=23, DOTSTAR_CLOCK=22, DOTSTAR_DATA=23)
)
_ESP32_PINS = _GENERIC | _numbered("D", *range(40)) | _numbered("IO", *range(40))
_ESP32S3_PINS = _GENERIC | _numbered("IO", *range(49)) | _numbered("GPIO", *range(49))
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
    # A board with no MicroPython build, such as this one, is titled as a custom build would be.
    "feather_rp2040_scorpio": BoardSpec(
        _RP2040,
        "Adafruit Feather RP2040 SCORPIO",
        "adafruit_feather_rp2040_scorpio",
        _SCORPIO,
        _FEATHER_SPI,
    ),
    "feather_rp2040_prop_maker": BoardSpec(
        _RP2040,
        "Adafruit Feather RP2040 Prop-Maker",
        "adafruit_feather_rp2040_prop_maker",
        _PROP_MAKER,
    ),
    "feather_rp2040_rfm": BoardSpec(
        _RP2040, "Adafruit Feather RP2040 RFM", "adafruit_feather_rp2040_rfm", _RFM
    ),
    "feather_rp2350": BoardSpec(
        _RP2350A,
        "Adafruit Feather RP2350",
        "adafruit_feather_rp2350",
        _FEATHER_RP2350,
        ((22, 23, 20), (10, 11, 8)),
    ),
    "qtpy_rp2040": BoardSpec(
        _RP2040, "Adafruit QT Py RP2040", "adafruit_qtpy_rp2040", _QT_PY, ((6, 3, 4), (10, 11, 8))
    ),
    "kb2040": BoardSpec(_RP2040, "Adafruit KB2040", "adafruit_kb2040", _KB2040, _FEATHER_SPI),
    "xiao_rp2040": BoardSpec(
        _RP2040,
        "Seeed Studio XIAO RP2040",
        "seeeduino_xiao_rp2040",
        _XIAO,
        ((2, 3, 4), (10, 11, 8)),
    ),
    "rp2040_zero": BoardSpec(_RP2040, "Waveshare RP2040-Zero", "waveshare_rp2040_zero", _ZERO),
    "interstate75": BoardSpec(_RP2040, "Interstate 75", "pimoroni_interstate75", _INTERSTATE),
    "plasma2040": BoardSpec(_RP2040, "Plasma 2040", "pimoroni_plasma2040", _PLASMA),
    "plasma2040_w": BoardSpec(
        _RP2040, "Plasma Stick 2040 W", "pimoroni_plasma2040w", _PICO_W | {"DATA": 15}, wifi=True
    ),
    "plasma2350": BoardSpec(
        _RP2350A, "Pimoroni Plasma 2350 (LTE + WiFi)", "pimoroni_plasma2350", _PLASMA
    ),
    "esp32": BoardSpec(_ESP32, "Generic ESP32", "generic_esp32", _ESP32_PINS),
    "esp32s3": BoardSpec(_ESP32S3, "Generic ESP32S3", "generic_esp32s3", _ESP32S3_PINS),
    "samd51": BoardSpec(_SAMD51, "Generic SAMD51", "generic_samd51", _SAMD),
    "stm32": BoardSpec(_STM32, "Generic STM32", "generic_stm32", _GENERIC),
    "raspberry_pi": BoardSpec(_BCM283X, "Raspberry Pi", "RASPBERRY_PI_3B", _PI, ((11, 10, 9),)),
    "rp2350b": BoardSpec(
        _RP2350B, "Generic RP2350B", "generic_rp2350b", _numbered("GP", *range(48))
    ),
}

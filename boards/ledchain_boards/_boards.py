"""Every board that is known: its names, its labels and its default wiring."""

from ledchain_boards._wiring import Switched, Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ledchain_boards._types import ChainPins, Circuits, PanelPins

NAMES = (
    "pico",
    "pico_w",
    "pico2",
    "pico2_w",
    "feather_rp2040",
    "feather_rp2040_scorpio",
    "raspberry_pi",
    "feather_rp2040_prop_maker",
    "feather_rp2040_rfm",
    "feather_rp2350",
    "qtpy_rp2040",
    "kb2040",
    "xiao_rp2040",
    "rp2040_zero",
    "interstate75",
    "plasma2040",
    "plasma2040_w",
    "plasma2350",
)
# What firmware calls a board, in lower case and without spaces or underscores, if not by its name.
ALIASES = {
    "adafruitfeatherrp2040prop-maker": "feather_rp2040_prop_maker",
    "seeeduinoxiaorp2040": "xiao_rp2040",
    "seeedstudioxiaorp2040": "xiao_rp2040",
    "wavesharerp2040zero": "rp2040_zero",
    "wavesharerp2040-zero": "rp2040_zero",
    "pimoroniinterstate75": "interstate75",
    "interstate75w": "interstate75",
    "interstate75(picow)": "interstate75",
    "interstate75(pico2w)": "interstate75",
    "pimoroniplasma2040": "plasma2040",
    "pimoroniplasma2040w": "plasma2040_w",
    "plasmastick2040w": "plasma2040_w",
    "pimoroniplasma2350": "plasma2350",
    "pimoroniplasma2350w": "plasma2350",
    "pimoroniplasma2350(lte+wifi)": "plasma2350",
}


def wiring_of(name: str, package: "dict[str, object]") -> Wiring:
    """`package` holds the globals of `ledchain_boards`."""
    if name.startswith("pico"):
        return _pico(name)
    if name.startswith("feather"):
        wiring = _feather(name)
        return Switched(wiring, "strip", package) if name.endswith("prop_maker") else wiring
    if name in ("qtpy_rp2040", "xiao_rp2040"):
        return Switched(_thumb_sized(name), "pixel", package)
    if name == "raspberry_pi":
        return _raspberry_pi(name)
    if name == "kb2040":
        return _kb2040(name)
    return _zero(name) if name == "rp2040_zero" else _pimoroni(name)


def _pico(name: str) -> Wiring:
    """Raspberry Pi Pico, Pico W, Pico 2 and Pico 2 W, which have the same header."""
    chain: "ChainPins" = {"data": 3, "clock": 2, "latch": 4, "enable": 5}
    return Wiring(
        name,
        # GPIO 23 to 25 stay on the board, for its supply and its LED or radio.
        {f"GP{gpio}": gpio for gpio in range(29) if not 23 <= gpio <= 25},
        strip=2,
        backup=3,
        lanes=range(8, 16),
        chain=chain,
        loopback=16,
        microphone=28,
        panel=_scanned(chain, range(6, 10)),
        hub75={"data": range(6), "address": range(6, 11), "clock": 11, "latch": 12, "enable": 13},
        pico_rgb_matrix={
            "data": (2, 3, 4, 5, 8, 9),
            "address": (10, 16, 18, 20, 22),
            "clock": 11,
            "latch": 12,
            "enable": 13,
        },
    )


def _scanned(chain: "ChainPins", address: range) -> "PanelPins":
    return dict(chain, address=address)  # pyright: ignore[reportReturnType]


def _feather(name: str) -> Wiring:
    """Adafruit's Feathers, whose labels hide different GPIOs."""
    if name == "feather_rp2040":
        pins = {"D4": 6, "D5": 7, "D6": 8, "SCK": 18, "MOSI": 19, "MISO": 20}
        return _any_feather(name, pins, 6, strip=7, backup=8, lanes=range(6, 14), pixel=16)
    if name == "feather_rp2040_scorpio":
        pins = {"D4": 4, "D5": 5, "D6": 6, "SCK": 14, "MOSI": 15, "MISO": 8}
        pins.update({f"NEOPIXEL{lane}": 16 + lane for lane in range(8)})
        return _any_feather(name, pins, 8, strip=16, backup=17, lanes=range(16, 24), pixel=4)
    if name == "feather_rp2350":
        pins = {"D5": 5, "D6": 6, "D12": 4, "D13": 7, "SCK": 22, "MOSI": 23, "MISO": 20}
        return _any_feather(name, pins, 2, strip=5, backup=6, lanes=range(8), pixel=21)
    pins = {"D5": 5, "D6": 6, "SCK": 14, "MOSI": 15, "MISO": 8}
    if name == "feather_rp2040_rfm":
        return _any_feather(name, pins, 8, strip=5, backup=6, lanes=range(8, 16), pixel=4)
    pins["EXTERNAL_NEOPIXELS"] = 21
    return _any_feather(name, pins, 8, strip=21, power=23, lanes=range(8, 16), pixel=4)


def _any_feather(
    name: str, own: "dict[str, int]", hub75_data: int, **circuits: "Unpack[Circuits]"
) -> Wiring:
    """`own` has the labels that differ between Feathers, and `hub75_data` is the first of six."""
    pins = {"TX": 0, "D1": 0, "RX": 1, "D0": 1, "SDA": 2, "SCL": 3}
    pins.update({f"D{gpio}": gpio for gpio in (9, 10, 11, 12, 13, 24, 25)})
    pins.update({f"A{number}": 26 + number for number in range(4)})
    pins.update(own)
    chain: "ChainPins" = {"data": pins["MOSI"], "clock": pins["SCK"], "latch": 9, "enable": 10}
    circuits.update(
        chain=chain,
        loopback=pins["MISO"],
        microphone=28,
        panel=_scanned(chain, range(26, 30)),
        hub75={
            "data": range(hub75_data, hub75_data + 6),
            "address": range(25, 30),
            "clock": pins["SCK"],
            "latch": pins["MOSI"],
            "enable": 24,
        },
        featherwing={
            "data": (pins["D6"], pins["D5"], 9, 11, 10, pins["D12"]),
            "address": (25, 24, 29, 28),
            "clock": pins["D13"],
            "latch": 1,
            "enable": 0,
        },
    )
    return Wiring(name, pins, **circuits)


def _thumb_sized(name: str) -> Wiring:
    """Adafruit's QT Py and Seeed's XIAO: one header, with different GPIOs behind it."""
    if name == "qtpy_rp2040":
        gpios = (29, 28, 27, 26, 24, 25, 20, 5, 6, 4, 3)
    else:
        gpios = (26, 27, 28, 29, 6, 7, 0, 1, 2, 4, 3)
    labels = ("A0", "A1", "A2", "A3", "SDA", "SCL", "TX", "RX", "SCK", "MISO", "MOSI")
    pins: "dict[str, int]" = dict(zip(labels, gpios))
    pins.update({f"D{number}": gpio for number, gpio in enumerate(gpios)})
    chain: "ChainPins" = {
        "data": 3,
        "clock": pins["SCK"],
        "latch": pins["TX"],
        "enable": pins["RX"],
    }
    panel = _scanned(chain, range(26, 30))
    return Wiring(
        name,
        pins,
        strip=26,
        backup=27,
        chain=chain,
        loopback=4,
        panel=panel,
        pixel=12,
        power=11,
        microphone=28,
    )


def _kb2040(name: str) -> Wiring:
    pins = {f"D{gpio}": gpio for gpio in range(11)}
    pins.update(TX=0, RX=1, SCK=18, MOSI=19, MISO=20, A0=26, A1=27, A2=28, A3=29)
    chain: "ChainPins" = {"data": 19, "clock": 18, "latch": 9, "enable": 10}
    return Wiring(
        name,
        pins,
        strip=2,
        backup=3,
        lanes=range(2, 10),
        chain=chain,
        loopback=20,
        panel=_scanned(chain, range(26, 30)),
        hub75={"data": range(6), "address": range(6, 11), "clock": 18, "latch": 19, "enable": 20},
        pixel=17,
        microphone=28,
    )


def _zero(name: str) -> Wiring:
    """Waveshare's RP2040-Zero is wired as a Pico, but that GPIO 16 has the pixel."""
    as_pico = _pico(name)
    return Wiring(
        name,
        {f"GP{gpio}": gpio for gpio in range(30) if gpio != 16},
        strip=as_pico.strip,
        backup=as_pico.backup,
        lanes=as_pico.lanes,
        chain=as_pico.chain,
        loopback=0,
        panel=as_pico.panel,
        hub75=as_pico.hub75,
        pixel=16,
        microphone=28,
    )


def _raspberry_pi(name: str) -> Wiring:
    """Any with the 40-pin header, under Blinka. Numbers are BCM GPIOs, not header pins."""
    # GPIO 0 and 1 are reserved for a HAT's EEPROM.
    pins = {f"D{gpio}": gpio for gpio in range(2, 28)}
    pins.update(SDA=2, SCL=3, CE1=7, CE0=8, MISO=9, MOSI=10, SCK=11, TX=14, RX=15)
    # Enable is on a GPIO below 9: those are pulled up at power-on, which is dark. On a P10 it
    # is lit, until that panel's pull-down overpowers it. Data and clock are SPI's, so that one
    # circuit serves both ways of driving it; ledchain hands them back after bit-banging.
    chain: "ChainPins" = {"data": 10, "clock": 11, "latch": 5, "enable": 6}
    return Wiring(
        name,
        pins,
        strip=None,
        chain=chain,
        loopback=9,
        panel=_scanned(chain, range(22, 26)),
        hub75={
            "data": range(16, 22),
            "address": range(22, 27),
            "clock": 11,
            "latch": 5,
            "enable": 6,
        },
    )


def _pimoroni(name: str) -> Wiring:
    """These have only the connector for their own kind of LEDs."""
    if name == "interstate75":
        labels = "R0 G0 B0 R1 G1 B1 ROW_A ROW_B ROW_C ROW_D ROW_E CLK LAT OE"
        pins = {label: gpio for gpio, label in enumerate(labels.split())}
        return Wiring(name, pins, hub75=_pico(name).hub75)
    if name == "plasma2040_w":
        return Wiring(name, {"DATA": 15}, strip=15)
    return Wiring(name, {"DATA": 15, "CLK": 14}, strip=15, strip_clock=14)

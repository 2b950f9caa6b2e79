"""The default wiring of each board that is known here."""

from ledchain_boards._wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_boards._types import ChainPins, PanelPins


def pico(name: str) -> Wiring:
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
        panel=_scanned(chain, range(6, 10)),
        hub75={"data": range(6), "address": range(6, 11), "clock": 11, "latch": 12, "enable": 13},
    )


def feather(name: str) -> Wiring:
    """Adafruit Feather RP2040 and Feather RP2040 SCORPIO, whose labels hide different GPIOs."""
    pins = {"TX": 0, "D1": 0, "RX": 1, "D0": 1, "SDA": 2, "SCL": 3}
    pins.update({f"D{gpio}": gpio for gpio in (9, 10, 11, 12, 13, 24, 25)})
    pins.update({f"A{number}": 26 + number for number in range(4)})
    if name == "feather_rp2040_scorpio":
        pins.update(D4=4, D5=5, D6=6, SCK=14, MOSI=15, MISO=8)
        pins.update({f"NEOPIXEL{lane}": 16 + lane for lane in range(8)})
        strip, lanes, hub75_data = 16, range(16, 24), range(8, 14)
    else:
        pins.update(D4=6, D5=7, D6=8, SCK=18, MOSI=19, MISO=20)
        strip, lanes, hub75_data = 7, range(6, 14), range(6, 12)
    chain: "ChainPins" = {"data": pins["MOSI"], "clock": pins["SCK"], "latch": 9, "enable": 10}
    return Wiring(
        name,
        pins,
        strip=strip,
        backup=strip + 1,
        lanes=lanes,
        chain=chain,
        loopback=pins["MISO"],
        panel=_scanned(chain, range(26, 30)),
        hub75={
            "data": hub75_data,
            "address": range(25, 30),
            "clock": pins["SCK"],
            "latch": pins["MOSI"],
            "enable": 24,
        },
    )


def raspberry_pi(name: str) -> Wiring:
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


def _scanned(chain: "ChainPins", address: range) -> "PanelPins":
    return dict(chain, address=address)  # pyright: ignore[reportReturnType]

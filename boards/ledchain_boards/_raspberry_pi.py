"""A Raspberry Pi with the 40-pin header, under Blinka. Numbers are BCM GPIOs, not header pins."""

from ledchain_boards._wiring import Wiring


def describe(name: str) -> Wiring:
    # GPIO 0 and 1 are reserved for a HAT's EEPROM.
    pins = {f"D{gpio}": gpio for gpio in range(2, 28)}
    pins.update(SDA=2, SCL=3, CE1=7, CE0=8, MISO=9, MOSI=10, SCK=11, TX=14, RX=15)
    # Enable is on a GPIO below 9: those are pulled up at power-on, which is dark. On a P10 it
    # is lit, until that panel's pull-down overpowers it. Data and clock are SPI's, so that one
    # circuit serves both ways of driving it; ledchain hands them back after bit-banging.
    chain = {"data": 10, "clock": 11, "latch": 5, "enable": 6}
    return Wiring(
        name,
        pins,
        strip=None,
        chain=chain,
        loopback=9,
        panel=dict(chain, address=range(22, 26)),
        hub75=dict(chain, data=range(16, 22), address=range(22, 27)),
    )

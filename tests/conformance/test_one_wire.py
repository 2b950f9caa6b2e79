"""Every colour order and every chip, on PIO and on SPI; and the buses that a strip refuses."""

import itertools
import re

import pytest

import ledchain_boards
from conformance.runtimes import virtual
from ledchain import Strip, chips
from ledchain_mocks.models import StripModel

ROWS = [getattr(chips, name) for name in dir(chips)]
ONE_WIRE = [chip for chip in ROWS if isinstance(chip, chips.OneWire)]
ORDERS = ["".join(letters) for letters in itertools.permutations("RGB")]
ROUTES = [
    ("micropython", "pico", "pio"),
    ("micropython", "pico", "spi"),
    ("micropython", "pico2", "pio"),
    ("micropython", "pico2", "spi"),
    ("circuitpython", "pico", "pio"),
    ("circuitpython", "pico", "spi"),
    ("circuitpython", "pico2", "pio"),
    ("circuitpython", "pico2", "spi"),
    ("blinka", "raspberry_pi", "spi"),
]
every_route = pytest.mark.parametrize("route", ROUTES, ids="-".join)
COLOURS = [(0x00, 0xFF, 0xA5, 0x0F), (0x80, 0x01, 0x5A, 0xFE)]


def send_twice(route, chip, order):
    """The model of a strip that has been sent COLOURS in two frames, back to back."""
    runtime, board, way = route
    with virtual(runtime, board) as device:
        wiring = ledchain_boards.wiring
        spi = wiring.spi() if way == "spi" else None
        gpio = wiring.chain["data"] if spi else wiring.strip
        model = StripModel(device.wires, chip, 2, data=gpio, order=order)
        strip = Strip(None if spi else gpio, 2, chip=chip, order=order, spi=spi)
        strip[:] = COLOURS
        strip.show()
        strip.show()
        strip.wait()
        assert model.frame_count == 3
        return model


@every_route
@pytest.mark.parametrize("order", [*ORDERS, "WRGB"])
def test_colour_orders(route, order):
    wanted = bytes(colour["RGBW".index(letter)] for colour in COLOURS for letter in order)
    assert send_twice(route, chips.WS2818, order).frames[-1].data == wanted


@every_route
@pytest.mark.parametrize("chip", ONE_WIRE, ids=str)
def test_every_chip_gets_pulses_inside_its_windows(route, chip):
    model = send_twice(route, chip, None)
    assert model.pixels == [colour[: len(chip.order)] for colour in COLOURS]
    assert model.violations == []


def test_all_the_chips_are_found():
    assert len(ONE_WIRE) >= 9


def test_a_bus_whose_real_rate_cannot_fit_is_refused():
    with virtual("circuitpython", hz=3_000_000) as device:
        spi = ledchain_boards.wiring.spi()
        model = StripModel(device.wires, chips.WS2818, 1, data=3)
        with pytest.raises(ValueError, match=r"\[1500000\] Hz.*WS2818.*3\.2 MHz"):
            Strip(None, 1, spi=spi)
        device.advance(0.001)
        assert model.frame_count == 0


def test_a_software_bus_is_refused():
    with virtual("micropython"):
        from machine import Pin, SoftSPI

        with pytest.raises(ValueError, match="use a hardware SPI bus"):
            Strip(None, 1, spi=SoftSPI(sck=Pin(2), mosi=Pin(3), miso=Pin(4)))


def test_a_frame_that_spidev_would_split_is_refused_with_the_setting_that_mends_it(monkeypatch):
    monkeypatch.delenv("SPI_BUFSIZE", raising=False)
    with virtual("blinka"), pytest.raises(ValueError, match=r"spidev\.bufsiz=\d+") as refusal:
        Strip(None, 400, spi=ledchain_boards.wiring.spi())
    monkeypatch.setenv("SPI_BUFSIZE", re.search(r"SPI_BUFSIZE=(\d+)", str(refusal.value))[1])
    with virtual("blinka") as device:
        model = StripModel(device.wires, chips.WS2818, 400, data=10)
        strip = Strip(None, 400, spi=ledchain_boards.wiring.spi())
        strip.fill((1, 2, 3))
        strip.show()
        assert model.pixels == [(1, 2, 3)] * 400


def test_a_pin_is_refused_where_there_is_no_pio():
    with virtual("blinka"), pytest.raises(ValueError, match=r"data=18 needs PIO.*spi=spi"):
        Strip(18, 1)

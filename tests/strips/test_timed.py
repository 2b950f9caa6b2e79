"""A strip on a plain pin with no PIO: `machine.bitstream` and `neopixel_write`."""

import re
import sys

import pytest

from ledchain import Strip, chips
from ledchain.compat import adafruit_neopixel, mp_neopixel
from ledchain_mocks import VirtualBoard
from ledchain_mocks._simulator.on_board import WatchedBoard
from ledchain_mocks.models import StripModel

ROWS = [getattr(chips, name) for name in dir(chips)]
ONE_WIRE = [chip for chip in ROWS if isinstance(chip, chips.OneWire)]
COLOURS = [(0x00, 0xFF, 0xA5, 0x0F), (0x80, 0x01, 0x5A, 0xFE)]


def send_twice(board, chip, **options):
    """A strict model must see three whole frames: the dark one, and two back to back."""
    model = StripModel(board.wires, chip, 2, data=5, order=options.get("order"))
    with Strip(5, 2, chip=chip, **options) as strip:
        strip[:] = COLOURS
        strip.show()
        strip.show()
        assert model.pixels == [colour[: len(model.order)] for colour in COLOURS]
        assert model.frame_count == 3
    assert not any(model.held) and board.claimed().pins == ()
    model.detach()
    return model


@pytest.mark.parametrize("chip", ONE_WIRE, ids=str)
def test_bitstream_suits_every_chip_with_room_for_its_error(chip):
    with VirtualBoard("esp32") as board:
        timing = send_twice(board, chip).timing
        assert min(timing[name].margin for name in ("T0H", "T0L", "T1H", "T1L")) >= 60


@pytest.mark.parametrize("name", ["esp32", "samd51", "stm32"])
@pytest.mark.parametrize("chip", ONE_WIRE, ids=str)
def test_neopixel_write_is_refused_exactly_where_its_pulses_miss(name, chip):
    with VirtualBoard(name, "circuitpython") as board:
        import board as pins
        from digitalio import DigitalInOut
        from neopixel_write import neopixel_write

        judge = StripModel(board.wires, chip, 1, data=4, strict=False)
        with DigitalInOut(pins.D4) as pin:
            neopixel_write(pin, b"\x55")
        if not judge.violations:
            send_twice(board, chip)
            return
        with pytest.raises(ValueError, match=rf"the {chip} needs T.. .*spi=spi.*MicroPython") as no:
            Strip(5, 2, chip=chip)
        assert board.claimed().pins == ()
        other, order = re.search(r"chip=chips.(\w+), order='(\w+)'", str(no.value)).groups()
        assert order == chip.order
        send_twice(board, getattr(chips, other), order=order)


def test_the_reset_is_kept_when_ctrl_c_comes_straight_after_a_frame():
    with VirtualBoard("esp32") as board:
        model = StripModel(board.wires, chips.WS2818, 1, data=5)
        strip = Strip(5, 1)
        edges = []
        board.wires.watch(5, lambda *edge: edges.append(edge))

        def interrupt():
            if len(edges) == 48:
                board.on_advance.clear()
                raise KeyboardInterrupt

        board.on_advance.append(interrupt)
        with pytest.raises(KeyboardInterrupt), strip:
            strip[0] = 0xFFFFFF
            strip.show()
        assert [frame.data for frame in model.frames] == [bytes(3), b"\xff" * 3, bytes(3)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (dict(data=[4, 5]), r"data=\[4, 5\] needs PIO.*a Strip for each pin"),
        (dict(backup=4), "backup=4 needs PIO"),
        (dict(data=None, backup=4), "backup=4 needs PIO"),
        (dict(invert_data=True), "invert_data needs a pin with PIO.*74AHCT541"),
        (
            dict(
                chip=chips.OneWire("x", **dict.fromkeys(["t0h", "t0l", "t1h", "t1l"], (300, 350)))
            ),
            "85",
        ),
    ],
)
def test_what_a_plain_pin_cannot_do(arguments, message):
    with VirtualBoard("esp32"), pytest.raises(ValueError, match=message):
        Strip(count=1, **dict(data=5) | arguments)


def test_firmware_with_no_bitstream_is_sent_to_spi():
    with VirtualBoard("esp32"):
        del sys.modules["machine"].bitstream
        with pytest.raises(ValueError, match=r"data=5 needs PIO.*spi=spi"):
            Strip(5, 1)
        with pytest.raises(ValueError, match="pass an SPI bus"):
            mp_neopixel.NeoPixel(5, 1)


@pytest.mark.parametrize("drop_in", [adafruit_neopixel, mp_neopixel])
@pytest.mark.parametrize("bpp", [3, 4])
@pytest.mark.parametrize(
    "where", [("esp32", "micropython"), ("esp32", "circuitpython"), ("stm32", "circuitpython")]
)
def test_the_drop_ins_light_in_the_simulator(where, bpp, drop_in):
    with WatchedBoard(*where, strict=True) as board:
        pixels = drop_in.NeoPixel(5, 1, bpp=bpp)
        pixels[0] = COLOURS[0][:bpp]
        pixels.write()
        assert board._monitor.displays[0].light().levels.tolist() == [[list(COLOURS[0][:bpp])]]


def test_a_drop_in_sends_the_timing_that_it_is_given():
    with VirtualBoard("esp32", hz=200_000_000) as board:
        edges = []
        board.wires.watch(5, lambda time, _level: edges.append(time))
        pixels = mp_neopixel.NeoPixel(5, 1, timing=(500, 2000, 1200, 900))
        pixels[0] = (0, 0x40, 0)
        pixels.write()
        assert [round(edges[n + 1] - edges[n]) for n in range(4)] == [500, 2000, 1200, 900]


# An RP2040's `bitstream` ends each byte with a low 256 ns longer than the others. Of the rows, only
# the WS2814 allows that, so the drop-ins are held to the WS2812B's highs and its shortest lows.
LONGER_LOWS = chips.OneWire("x", t0h=(250, 500), t0l=(750, 1100), t1h=(750, 950), t1l=(300, 600))
WITHOUT_PIO = """
from ledchain import Strip, _late, chips
from ledchain.compat import adafruit_neopixel, mp_neopixel
_late.pio = None
strip = Strip(5, 2, chip=chips.%s, order="RGB")
adafruit, micro = adafruit_neopixel.NeoPixel(6, 1), mp_neopixel.NeoPixel(7, 1)
try:
    Strip(8, 1).deinit()
    refusal = None
except ValueError as error:
    refusal = str(error)
strip[0], strip[1] = 0x00FFA5, 0x80015A
strip.show()
strip.show()
adafruit[0] = micro[0] = (1, 0xFE, 0x55)
micro.write()
"""


@pytest.mark.firmware
def test_on_firmware(pico):
    free = pico.runtime == "micropython"
    chip, usual = (chips.WS2814, LONGER_LOWS) if free else (chips.SK6812, chips.SK6812)
    model = StripModel(pico.wires, chip, 2, data=5, order="RGB")
    drop_ins = [StripModel(pico.wires, usual, 1, data=gpio) for gpio in (6, 7)]
    pico.run(WITHOUT_PIO % chip)
    assert (model.pixels, model.frame_count) == ([colour[:3] for colour in COLOURS], 3)
    assert [each.pixels for each in drop_ins] == [[(1, 0xFE, 0x55)]] * 2
    refusal = pico.evaluate("refusal")
    if free:
        assert refusal is None
    else:
        assert "needs T1H from 750 to 2000 ns, and neopixel_write gives 703" in refusal
        assert model.timing["T1H"].low == pytest.approx(703, abs=8)
    pico.run("strip.deinit()")
    assert not any(model.held)

"""The drop-in for MicroPython's `neopixel`, against the one in the firmware."""

from pathlib import Path

import numpy as np
import pytest

from conformance.runtimes import every_virtual_runtime, virtual
from ledchain import Strip, chips
from ledchain.compat import mp_neopixel
from ledchain.compat.mp_neopixel import NeoPixel
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import StripModel

PROGRAM = (Path(__file__).parent / "device" / "mp_program.py").read_text()
DROP_IN = "from ledchain.compat import mp_neopixel as neopixel"
# What the original sends, as the first test shows.
FRAMES = [
    bytes([0, 255, 128, 2, 1, 3, 8, 9, 7]),
    bytes([0, 16, 32, 48, 1, 3, 8, 9, 7]),
    b"abcdef",
    bytes([4, 4, 4, 0, 20, 10, 30, 40]),
    b"ihgfedcba",
    bytes([2, 3, 1, 5, 6, 4]),
]
# Takes both the WS2812B's pulses and the SK6812's, and the original's stretched ones.
LENIENT = chips.OneWire("any", t0h=(200, 480), t0l=(500, 5000), t1h=(550, 1000), t1l=(250, 5000))


def play(device, importing, pin, gpio=2):
    model = StripModel(device.wires, LENIENT, None, data=gpio)
    device.run(importing)
    reads = device.evaluate(f"program(neopixel, lambda: {pin})")
    model.detach()
    return reads, [frame.data for frame in model.frames]


def test_same_program_same_bytes_as_the_original(micropython_pico):
    micropython_pico.run(PROGRAM + "from machine import Pin")
    original = play(micropython_pico, "import neopixel", "Pin(2, Pin.OUT)")
    assert original[1] == FRAMES
    assert play(micropython_pico, DROP_IN, "Pin(2, Pin.OUT)") == original


def test_on_circuitpython_firmware(newest_circuitpython):
    newest_circuitpython.run(PROGRAM)
    assert play(newest_circuitpython, DROP_IN, "2")[1] == FRAMES


@every_virtual_runtime
def test_on_every_runtime(runtime):
    gpio = 10 if runtime == "blinka" else 2
    with virtual(runtime) as device:
        device.run(PROGRAM)
        assert play(device, DROP_IN, gpio, gpio)[1] == FRAMES


@pytest.mark.parametrize(
    ("bpp", "chip"), [(3, chips.WS2812B), (3, chips.WS2818), (4, chips.SK6812_RGBW)], ids=str
)
def test_write_returns_once_the_chips_show_it(bpp, chip):
    with virtual("micropython") as device:
        model = StripModel(device.wires, chip, 2, data=2, order="GRBW"[:bpp])
        pixels = NeoPixel(2, 2, bpp)
        pixels.fill((1, 2, 3, 4))
        pixels.write()
        assert model.pixels == [(1, 2, 3, 4)[:bpp]] * 2


@pytest.mark.parametrize(
    ("timing", "pulses"), [(0, (800, 1700, 1600, 900)), ((350, 800, 700, 600),) * 2], ids=str
)
@pytest.mark.parametrize("assigned", [False, True])
def test_other_timings(timing, pulses, assigned):
    with virtual("micropython") as device:
        model = StripModel(device.wires, chip_within(pulses), 1, data=2)
        pixels = NeoPixel(2, 1, timing=1 if assigned else timing)
        if assigned:
            pixels.timing = pulses
        pixels[0] = (0x0F, 0xA5, 0x80)
        pixels.write()
        assert (pixels.timing, model.pixels) == (pulses, [(0x0F, 0xA5, 0x80)])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"bpp": 5}, "bpp=5.*3 to 4"),
        ({"timing": (400, 850)}, r"timing=\(400, 850\).*high 0"),
        ({"timing": (100, 200, 200, 100)}, r"timing=\(100, 200, 200, 100\).*125 to 6000"),
        ({"timing": None}, "^timing=None: use 1, 0"),
        ({"pin": 99}, "^pin=99"),
        ({"n": 0}, "^n=0"),
    ],
)
def test_refusals_leave_nothing_claimed(options, words):
    with virtual("micropython") as device:
        before = device.claimed()
        with pytest.raises(ValueError, match=words):
            NeoPixel(**{"pin": 2, "n": 1, **options})
        assert device.claimed() == before


def test_making_many_on_one_pin_uses_up_nothing():
    with virtual("micropython") as device:
        NeoPixel(2, 1)
        claimed = device.claimed()
        for count in range(1, 20):
            NeoPixel(2, count).write()
        assert device.claimed() == claimed


def test_deinit_goes_dark_and_frees_the_pin():
    with virtual("circuitpython") as device:
        model = StripModel(device.wires, chips.WS2812B, 1, data=2)
        pixels = NeoPixel(2, 1)
        pixels.fill((9, 9, 9))
        pixels.write()
        pixels.deinit()
        assert model.pixels == [(0, 0, 0)]
        with (
            Strip(2, 1, chip=chips.WS2812B),
            pytest.raises(ValueError, match=r"^pin=2 is in use by a Strip"),
        ):
            pixels.write()
        pixels.write()
        assert model.pixels == [(9, 9, 9)]


def test_a_bus_in_place_of_the_pin():
    with virtual("micropython") as device:
        from ledchain_boards import wiring

        model = StripModel(device.wires, chips.WS2812B, 1, data=wiring.chain["data"])
        pixels = mp_neopixel.NeoPixel(wiring.spi(), 1)
        pixels[0] = (1, 2, 3)
        pixels.write()
        assert model.pixels == [(1, 2, 3)]


FAST, SLOW, UNEQUAL = (400, 850, 800, 450), (800, 1700, 1600, 900), (350, 700, 800, 600)
TIMINGS = [
    UNEQUAL,
    [350, 700, 800, 600],
    (220, 580, 580, 220),  # 1.25 Mbps
    (500, 2000, 1200, 1300),
    (300, 1200, 900, 200),
    (2100, 6000, 6000, 4100),
]


def chip_within(pulses, low_slack=150):
    names, slacks = ("t0h", "t0l", "t1h", "t1l"), (75, low_slack, 75, low_slack)
    windows = {name: (ns - by, ns + by) for name, ns, by in zip(names, pulses, slacks, strict=True)}
    return chips.OneWire("custom", **windows)


def sends(device, timing, chip):
    """The model raises at any pulse that is outside the chip's windows."""
    model = StripModel(device.wires, chip, 2, data=2)
    device.run(
        f"{DROP_IN}\npixels = neopixel.NeoPixel(2, 2, timing={timing})\n"
        "pixels[0], pixels[1] = (0x0F, 0xA5, 0x80), (1, 2, 3)\npixels.write()\n"
        "pixels[1] = (3, 2, 0)\npixels.write()"
    )
    model.detach()
    return [frame.data for frame in model.frames] == [b"\xa5\x0f\x80\2\1\3", b"\xa5\x0f\x80\2\3\0"]


def test_timings_on_firmware(newest_pico):
    for timing in TIMINGS:
        assert sends(newest_pico, timing, chip_within(timing)), timing
    assert sends(newest_pico, True, chips.WS2812B)
    assert sends(newest_pico, False, chip_within(SLOW))


@pytest.mark.parametrize("high", [125, 157, 400, 1999, 6000])
@pytest.mark.parametrize("low", [125, 219, 850, 2050, 6000])
def test_every_timing_in_the_advised_range_is_taken(high, low):
    with virtual("micropython"):
        for timing in ((high, low, 800, 450), (400, 850, high, low), (high, low, high, low)):
            NeoPixel(2, 1, timing=timing).write()


@pytest.mark.parametrize(
    ("timing", "wanted"),
    [(np.array(UNEQUAL), UNEQUAL), (np.int64(0), SLOW), (np.True_, FAST), (True, FAST)],
    ids=str,
)
def test_timings_of_other_types(timing, wanted):
    with virtual("micropython"):
        pixels = NeoPixel(2, np.uint8(100), np.uint8(3), timing)
        pixels.write()
        assert (pixels.timing, len(pixels.buf)) == (wanted, 300)


def test_a_list_that_is_changed_in_place():
    with virtual("micropython") as device:
        pixels = NeoPixel(2, 1, timing=list(FAST))
        pixels.timing[:] = SLOW
        model = StripModel(device.wires, chip_within(SLOW), 1, data=2)
        pixels.fill((1, 2, 3))
        pixels.write()
        assert model.pixels == [(1, 2, 3)]


def test_on_spi_the_shorter_bit_stays_low_for_longer():
    with virtual("blinka") as device:
        model = StripModel(device.wires, chip_within(UNEQUAL, 500), 1, data=10)
        pixels = NeoPixel(10, 1, timing=UNEQUAL)
        pixels.fill((1, 2, 3))
        pixels.write()
        assert model.pixels == [(1, 2, 3)]
        with pytest.raises(ValueError, match="use timing=1 or 0, or highs that are further apart"):
            NeoPixel(10, 1, timing=(800, 450, 400, 850))


def test_too_many_pixels_are_called_n(newest_micropython):
    for count in (20_000, 65_000):
        with pytest.raises(DeviceError, match=f"MemoryError: n={count} "):
            newest_micropython.run(f"{DROP_IN}\nneopixel.NeoPixel(2, {count}, 4)")

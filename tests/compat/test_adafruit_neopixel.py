"""The drop-in for Adafruit's `neopixel`, against the real package on each of its pixelbufs."""

import ast
import importlib.util
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from compat.device.adafruit_program import program
from conformance.runtimes import every_virtual_runtime, virtual
from ledchain import chips
from ledchain.compat import adafruit_neopixel
from ledchain.compat.adafruit_neopixel import NeoPixel
from ledchain_mocks.models import StripModel

PROGRAM = (Path(__file__).parent / "device" / "adafruit_program.py").read_text()
ORIGINAL = importlib.util.find_spec("neopixel")


def original(options):
    """The real package's module, reads and frames, with `neopixel_write` captured."""
    frames = []
    capture = SimpleNamespace(neopixel_write=lambda pin, data: frames.append(bytes(data)))
    with virtual("circuitpython"), pytest.MonkeyPatch.context() as patch:
        import board

        patch.setitem(sys.modules, "neopixel_write", capture)
        neopixel = importlib.util.module_from_spec(ORIGINAL)
        ORIGINAL.loader.exec_module(neopixel)
        reads = program(neopixel, board.GP2, **options)
    return neopixel, reads, frames


def watch(device, bpp, gpio=2):
    return StripModel(device.wires, chips.SK6812_RGBW if bpp == 4 else chips.WS2812B, 4, data=gpio)


def drop_in(runtime, options, bpp):
    gpio = 10 if runtime == "blinka" else 2
    with virtual(runtime) as device:
        model = watch(device, bpp, gpio)
        reads = program(adafruit_neopixel, gpio, **options)
        return reads, [frame.data for frame in model.frames]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"bpp": 4},
        {"brightness": 0.25, "auto_write": False},
        {"pixel_order": "BGR", "bpp": 4},
        {"pixel_order": "WRGB", "brightness": 0.5},
        {"pixel_order": (1, 0, 2, 3)},
        {"pixel_order": (2, 0, 1)},
    ],
    ids=str,
)
@every_virtual_runtime
def test_same_program_same_bytes_as_the_original(runtime, options):
    _, reads, frames = original(options)
    assert len(frames) >= 3
    assert drop_in(runtime, options, len(frames[0]) // 4) == (reads, frames)


def test_any_brightness_is_within_one_level_of_the_python_pixelbuf():
    frames = original({"brightness": 0.3})[2]
    ours = drop_in("circuitpython", {"brightness": 0.3}, 3)[1]
    assert np.abs(np.array([*map(list, frames)]) - [*map(list, ours)]).max() <= 1


def test_same_bytes_as_the_original_on_the_firmwares_own_pixelbuf(newest_circuitpython):
    pico = newest_circuitpython
    source = ast.parse(Path(ORIGINAL.origin).read_text())
    for node in ast.walk(source):  # docstrings would only slow the transfer
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ""
    pico.run(ast.unparse(source) + "\n" + PROGRAM)
    pico.run(
        "import __main__ as original\n"
        "from ledchain.compat import adafruit_neopixel\n"
        "frames = []\n"
        "def neopixel_write(pin, data): frames.append(bytes(data))"
    )
    model = watch(pico, 4)
    arguments = "board.GP2, bpp=4, brightness=0.3"
    reads = pico.evaluate(f"program(original, {arguments})")
    assert pico.evaluate(f"program(adafruit_neopixel, {arguments})") == reads
    assert [frame.data for frame in model.frames] == pico.evaluate("frames")


def test_on_micropython_firmware(newest_micropython):
    _, reads, frames = original({"bpp": 4})
    model = watch(newest_micropython, 4)
    newest_micropython.run(PROGRAM + "from ledchain.compat import adafruit_neopixel")
    assert newest_micropython.evaluate("program(adafruit_neopixel, 2, bpp=4)") == reads
    assert [frame.data for frame in model.frames] == frames


def test_a_slice_may_have_huge_parts_on_firmware(newest_pico):
    newest_pico.run("""
from ledchain.compat.adafruit_neopixel import NeoPixel
pixels = NeoPixel(2, 3)
pixels[-(1 << 70) : 1 << 70] = 1
pixels[1 : 1 << 32] = (0, 0, 2, 0, 0, 3)
pixels[:: -(1 << 40)] = ((0, 0, 4),)
""")
    assert newest_pico.evaluate("pixels[:]") == ((0, 0, 1), (0, 0, 2), (0, 0, 4))


def test_every_public_name_of_the_original_is_there():
    neopixel = original({})[0]
    constants = {name: value for name, value in vars(neopixel).items() if name.isupper()}
    assert constants and constants.items() <= vars(adafruit_neopixel).items()
    members = {name for name in dir(neopixel.NeoPixel) if not name.startswith("_")}
    # The firmware's pixelbuf has no parse_byteorder either.
    assert members - set(dir(NeoPixel)) == {"parse_byteorder"}


def test_slices_take_one_colour_or_channels_in_a_row():
    with virtual("circuitpython") as device:
        model, pixels = watch(device, 4), NeoPixel(2, 4, bpp=4)
        pixels[:3] = (7, 7, 7)
        pixels[2:] = bytes(range(8))
        assert model.pixels == [(0, 0, 0, 7)] * 2 + [(0, 1, 2, 3), (4, 5, 6, 7)]
        assert (pixels[:], repr(pixels)) == (tuple(model.pixels), repr(model.pixels))
        with pytest.raises(ValueError, match="1 colours for a slice of 2"):
            pixels[:2] = [0]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"pixel_order": "RGG"}, ValueError),
        ({"pixel_order": (0, 1, 7)}, ValueError),
        ({"brightness": "high"}, TypeError),
    ],
)
def test_refusals_name_the_argument_and_leave_nothing_claimed(options, error):
    with virtual("circuitpython") as device:
        before = device.claimed()
        with pytest.raises(error, match=f"{next(iter(options))}=.*use"):
            NeoPixel(2, 4, **options)
        assert device.claimed() == before


@pytest.mark.parametrize(("name", "on"), [("NEOPIXEL_POWER", 1), ("NEOPIXEL_POWER_INVERTED", 0)])
def test_a_boards_own_pixel_is_switched_on(name, on):
    with virtual("circuitpython", "feather_rp2040") as device:
        import board

        setattr(board, name, board.D12)
        if not on:
            device.wires.pull_up(12)
        before = device.claimed()
        with NeoPixel(board.D5, 1):
            assert device.wires.level(12) != on
        with NeoPixel(board.NEOPIXEL, 1):
            assert device.wires.level(12) == on
        assert device.claimed() == before


def test_a_raspberry_pi_uses_mosi_and_says_so():
    with virtual("blinka") as device:
        import board

        with pytest.raises(ValueError, match=r"pin=18 .*MOSI \(GPIO 10\)"):
            NeoPixel(board.D18, 4)
        model = watch(device, 3, 10)
        NeoPixel(board.D10, 4).fill(0x010203)
        assert model.pixels == [(1, 2, 3)] * 4


@pytest.mark.parametrize(
    "grey",
    [
        np.uint32(0x505050),
        float(0x505050),
        (80.2, 80.7, 80),
        np.full(3, 80, np.uint8),
        tuple(np.full(3, 80, np.uint8)),
    ],
)
def test_a_grey_of_any_type_goes_to_the_white_led(grey):
    with virtual("circuitpython"), NeoPixel(2, np.uint8(4), bpp=4, auto_write=False) as pixels:
        pixels.brightness = np.float32(2)
        pixels.fill(grey)
        filled = pixels[3]
        pixels.fill(0)
        pixels[0] = grey
        pixels[1:3] = [grey, grey]
        assert (filled, *pixels[:3]) == ((0, 0, 0, 80),) * 4
        assert pixels.brightness == 1


@pytest.mark.parametrize("pin", [99, None, "nowhere"])
def test_a_wrong_pin_is_called_pin(pin):
    with virtual("circuitpython"), pytest.raises((TypeError, ValueError), match=r"^pin=.* no pin"):
        NeoPixel(pin, 4)


def test_too_many_pixels_are_called_n(monkeypatch):
    def full(*_arguments):
        raise MemoryError

    monkeypatch.setattr("ledchain._strips.engine.StripEngine.use_pio", full)
    with virtual("circuitpython"), pytest.raises(MemoryError, match=r"^n=4000 does not fit"):
        NeoPixel(2, 4000)

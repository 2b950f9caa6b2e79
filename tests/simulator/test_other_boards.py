"""Programs for other boards, older firmware, ulab and strips with a clock wire."""

import sys
import textwrap

import pytest

from ledchain_cli.commands.run import _BOARDS
from ledchain_mocks._specs import SPECS

RED_ON = """
import machine, neopixel
{}
np = neopixel.NeoPixel(machine.Pin({}), 2)
np[0] = (255, 0, 0)
np.write()
"""
BUS = """
import time
from machine import SPI, Pin
send = SPI(0, 2_000_000, sck=Pin(2), mosi=Pin(3), bits={}).write
"""
RED, GREEN, BLUE = b"\xff\0\0\xff", b"\xff\0\xff\0", b"\xff\xff\0\0"
DARK, WHITE = b"\xff\0\0\0", b"\xff" * 4


@pytest.fixture
def run(tmp_path, ledchain):
    def write_and_run(source, *options):
        (tmp_path / "main.py").write_text(textwrap.dedent(source))
        return ledchain("run", tmp_path / "main.py", *options)

    return write_and_run


def test_every_simulated_board_is_offered():
    assert sorted(_BOARDS) == sorted(SPECS)


@pytest.mark.parametrize(
    ("before", "pin", "board"),
    [
        ("", "33", "esp32"),
        ("DIN = const(48)", "DIN", "esp32s3"),
        ("import rp2", "33", "rp2350b"),
        ("if machine.freq() > 2e8: machine.Pin(33)", "4", None),
    ],
)
def test_a_pin_number_chooses_the_board(run, before, pin, board):
    ran = run(RED_ON.format(before, pin))
    assert (ran.status, ran.lines[1:]) == (0, ["R."])
    assert f"so this runs on {board}:" in ran.err if board else not ran.err


def test_a_named_board_is_kept(run):
    ran = run(RED_ON.format("", 33), "--board", "pico")
    assert ran.status == 1 and "invalid pin" in ran.err and "runs on" not in ran.err


def test_a_pin_name_chooses_a_board_without_pio(run):
    ran = run("import board; board.DOTSTAR_DATA; print(board.board_id)")
    assert ran.lines == ["generic_samd51"] and "no board.DOTSTAR_DATA" in ran.err


@pytest.mark.parametrize("board", ["esp32", "esp32s3", "samd51", "stm32"])
def test_ledchain_lights_a_strip_without_pio(run, board):
    source = "from ledchain import Strip\ns = Strip(4, 2)\ns[0] = 0xFF0000\ns.show()"
    assert run(source, "--board", board).lines[1:] == ["R."]


def test_an_esp32_s_knob(run):
    source = """
        from machine import ADC, Pin
        import time
        knob = ADC(Pin(34), atten=ADC.ATTN_11DB)
        time.sleep_ms(1)
        print(knob.read(), knob.width(ADC.WIDTH_10BIT) or knob.read(), knob.read_u16())
    """
    assert run(source, "--turn", "34=1").lines == ["4095 1023 65535"]
    assert "use GPIO 0, 2, 4, 12" in run(source, "--turn", "5=1").err


def test_version_6_s_pixelbuf(run):
    source = """
        from _pixelbuf import PixelBuf, colorwheel, wheel
        print(colorwheel(85), wheel(170), len(PixelBuf(3)))
    """
    assert run(source).lines == ["65280 255 3"]


def test_ulab_has_its_own_types_and_plain_numbers(run):
    source = """
        import ulab.numpy
        from ulab import numpy as np
        levels = np.array([200, 300], dtype=np.uint8)
        print(levels[0] << 16, [each << 8 for each in levels], np.array(range(2)).tolist())
        print((levels + 100).tolist(), (levels * 300).tolist(), np.max(levels) * 2)
        print(round(np.sin(levels)[0], 5))
        rows = np.array([(1, 2, 3), (9, 9, 9)], dtype=np.int16)
        rows += np.array((-2, -2, -2), dtype=np.int16)
        rows[1] = (300, 0, 5)
        print(np.clip(rows, 0, 255).tolist())
    """
    assert run(source).lines == [
        "13107200 [51200, 11264] [0.0, 1.0]",
        "[44, 144] [60000, 13200] 400",
        "-0.8733",
        "[[0, 0, 1], [255, 0, 5]]",
    ]
    assert "ulab" not in sys.modules


def test_the_library_leaves_ulab_alone(run):
    source = """
        import ulab
        from ledchain._base.late import load
        print(load("level_kernels").__name__)
    """
    assert run(source).lines == ["ledchain._kernels.portable.levels"]


@pytest.mark.parametrize("pause", ["time.sleep_ms(2)", "pass"])
@pytest.mark.parametrize(
    ("pixels", "end", "picture"),
    [
        (RED + GREEN + BLUE + DARK, b"\xff", "RGB."),
        (RED + GREEN + BLUE + DARK, WHITE, "RGB."),
        (RED + DARK, bytes(5), "R."),
        (RED + WHITE, b"\xff", "RW"),
        (BLUE * 70, b"\xff" * 5, "B" * 70),
    ],
    ids=["short-end", "long-end", "zeros", "white", "long"],
)
def test_a_dotstar_is_found_on_the_wire(run, pixels, end, picture, pause):
    frames = [bytes(4) + each + end for each in (GREEN * len(picture), pixels)]
    ran = run(BUS.format(8) + f"for frame in {frames}:\n send(frame)\n {pause}")
    assert "DotStar on GP3: frame 2" in ran.lines[0]
    assert ran.lines[1:] == [picture]


@pytest.mark.parametrize("bits", [8, 24])
def test_a_ws2801_is_found_on_the_wire(run, bits):
    loop = "for at in (0, 1, 5):\n send(bytes(at) + b'\\xff' + bytes(8 - at))\n time.sleep_ms(1)"
    ran = run(BUS.format(bits) + loop)
    assert "WS2801 on GP3: frame 3" in ran.lines[0]
    assert ran.lines[1:] == [".B."]


def test_a_device_with_a_select_pin_is_no_clocked_strip(run):
    loop = """select = Pin(5, Pin.OUT, value=1)
for _ in range(3):
    select(0), send(b"abc" * 10), time.sleep_ms(1), select(1)"""
    assert "made no display" in run(BUS.format(8) + loop).err


@pytest.mark.parametrize("chip", ["APA102", "sk9822"])
def test_a_named_clocked_strip_is_checked(run, chip):
    source = BUS.format(8) + f"send({bytes(4) + RED + BLUE + bytes(5)})"
    options = "--chip", chip, "--pin", "3,2", "--check"
    ran = run(source, *options, "--count", 2)
    assert ran.status == 0 and "RB" in ran.lines
    assert run(source.replace("2_000_000", "9_000_000"), *options, "--count", 2).status == 1
    assert "needs --pin DATA,CLOCK and --count" in run(source, *options).err


def test_a_capture_of_a_clocked_strip_is_refused(ledchain, tmp_path):
    (tmp_path / "dots.vcd").touch()
    ran = ledchain("check", tmp_path / "dots.vcd", "--chip", "apa102", "--data", "D0")
    assert ran.status and "APA102 cannot be checked" in ran.err

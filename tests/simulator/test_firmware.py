"""The virtual board agrees with release firmware, and `--firmware` works."""

import textwrap

import numpy as np
import pytest

import firmware_images
from ledchain_mocks._simulator.monitor import Monitor
from ledchain_mocks._simulator.on_firmware import FirmwareRun, files_beside
from ledchain_mocks._simulator.session import Limits, Session
from ledchain_mocks.testing import LedBoard

SCRIPT = """
import ledchain
from ledchain import chips
from ledchain_boards import wiring
spi, displays = wiring.spi(), []
try:
    displays.append(ledchain.Strip(22, 5, order="GRB", gamma=2, brightness=0.5))
    displays.append(ledchain.Chain(chips.CS8818, 2, spi=spi, latch=4, enable=5, brightness=0.6))
    {}
    for step in range(99):
        for display in displays:
            display[step] = (250 - 70 * step, 90 * step, 33)
            display.show()
        print("step", step)
finally:
    for display in reversed(displays):
        display.deinit()
    spi.deinit()
"""
# Only on MicroPython: CircuitPython would take longer to compile a scan than the rest takes to run.
PANEL = """displays.append(ledchain.Panel(
    chips.CS8818, 8, 2, data=range(6, 9), address=[9], clock=10, latch=11, enable=12, depth=4
))"""


def test_a_script_gives_the_same_frames(newest_pico, tmp_path, capsys):
    pico, printed = newest_pico, []
    source = SCRIPT.format(PANEL if pico.runtime == "micropython" else "")
    session = Session(Monitor(pico.wires, lambda ns: pico.advance(ns / 1e9), True), Limits(3))
    FirmwareRun(pico, session, printed.append).run(source, "main.py")
    (tmp_path / "main.py").write_text(source)
    with LedBoard("pico", pico.runtime) as board:
        virtual = board.run(tmp_path / "main.py", frames=3)
    assert {picture.frames for picture in session.end()} == {3}
    for emulated, leds in zip(session.end(), virtual, strict=True):
        assert emulated.levels.ravel().tolist() == np.ravel(leds.pixels).tolist()
        assert np.count_nonzero(emulated.levels.any(axis=2)) == 3
    for output in "".join(printed), capsys.readouterr().out:
        assert output.startswith("step 0\nstep 1\n")


MISUSE = {
    "micropython": """
        from machine import PWM, SPI, Pin, SoftSPI, Timer, freq
        import rp2, time
        Pin(30)
        Pin("nowhere")
        Pin(2.5)
        SPI(2)
        SPI(0, sck=Pin(3))
        SPI(0).write(5)
        SPI(0).write_readinto(b"ab", bytearray(1))
        SoftSPI(sck=Pin(2))
        PWM(Pin(20)).freq(1)
        Timer(3)
        freq(1234)
        rp2.PIO(2)
        rp2.StateMachine(8)
        rp2.DMA().pack_ctrl(size=9)
        rp2.asm_pio_encode("nop()[99]", 0)
        time.sleep_ms(1.5)
        time.ticks_add(0, 1 << 29)
    """,
    "circuitpython": """
        import array, board, busio, digitalio, pwmio, rp2pio
        pin, spi = digitalio.DigitalInOut(board.GP20), busio.SPI(board.GP18, board.GP19)
        board.GP99
        digitalio.DigitalInOut(board.GP20)
        digitalio.DigitalInOut(20)
        pin.value = True
        pwmio.PWMOut(board.GP20)
        busio.SPI(board.GP3, board.GP2)
        spi.write(b"a")
        rp2pio.StateMachine(array.array("H", [0] * 33), 10_000)
        rp2pio.StateMachine(array.array("H", [0]), 1 << 29)
        rp2pio.StateMachine(array.array("H", [0x6001]), 10_000)
        pin.deinit(); spi.deinit(); pin.value
    """,
}
LIBRARY_MISUSE = ["Strip(99, 1)", "Strip(2, 0)", "Strip(2, 1, backup=2)", "Strip(2.5, 1)"]
TRY_EACH = """
from ledchain import Strip
for statement in {}:
    try:
        exec(statement)
        print(statement, "passes")
    except Exception as error:
        print(statement, type(error).__name__)
"""


def test_the_same_misuse_raises_the_same_type(newest_pico, capsys):
    first, second, *misuse = textwrap.dedent(MISUSE[newest_pico.runtime]).strip().splitlines()
    code = f"{first}\n{second}" + TRY_EACH.format(misuse + LIBRARY_MISUSE)
    emulated = newest_pico.run(code)
    with LedBoard("pico", newest_pico.runtime):
        exec(code, {})
    assert capsys.readouterr().out.splitlines() == emulated.splitlines()
    assert "passes" not in emulated


def downloaded(name):
    if name in firmware_images.missing():
        pytest.skip(f"{name}.uf2 is missing: run `make firmware`")
    return firmware_images.path(name)


@pytest.fixture
def image():
    return downloaded(firmware_images.NEWEST[0])


@pytest.mark.firmware
def test_check_reports_the_violations_of_the_firmwares_neopixel(ledchain, image, tmp_path):
    (tmp_path / "colour.txt").write_text("255")
    (tmp_path / "main.py").write_text(
        "import machine, neopixel, time\n"
        "pixels = neopixel.NeoPixel(machine.Pin(2), 4)\n"
        "for step in range(99):\n"
        "    pixels[step] = (int(open('colour.txt').read()), 0, 0)\n"
        "    pixels.write()\n"
        "    time.sleep_ms(2)\n"
    )
    options = ["--chip", "WS2818", "--order", "GRB", "--pin", 2, "--frames", 2, "--check"]
    ran = ledchain("run", tmp_path / "main.py", "--firmware", image, *options)
    assert (ran.status, ran.lines[1]) == (1, "RR..")
    assert ran.lines[-1].startswith("WS2818: T1L is")


@pytest.mark.firmware
def test_an_error_on_firmware_shows_its_traceback_and_the_last_frame(ledchain, script, image):
    body = """
        with layouts.matrix(Strip(2, 4), 2, 2) as matrix:
            matrix[0, 1] = 0xFF
            matrix.show()
            matrix[9]
    """
    path = script(body)
    ran = ledchain("run", path, "--firmware", image)
    assert (ran.status, ran.lines[1:]) == (1, ["..", "B."])
    assert f'File "{path}", line 6' in ran.err
    assert ran.err.splitlines()[-1].startswith("IndexError")


@pytest.mark.firmware
@pytest.mark.parametrize("name", [firmware_images.PICO_W[-1], *firmware_images.FEATHER])
def test_releases_for_other_boards_run_a_script(ledchain, script, name):
    path = script("strip = Strip(5, 3)\nstrip[1] = 0xFF\nstrip.show()\nstrip.wait()")
    ran = ledchain("run", path, "--firmware", downloaded(name))
    assert (ran.status, ran.lines[1:]) == (0, [".B."]), ran.err


@pytest.mark.firmware
def test_a_release_for_another_chip_is_refused(ledchain, script):
    ran = ledchain("run", script(""), "--firmware", downloaded(firmware_images.PICO_2[-1]))
    assert ran.status != 0
    assert "for an RP2040: use a release for the Pico" in ran.err


@pytest.mark.firmware
@pytest.mark.parametrize("name", [firmware_images.PICO_W[-1], firmware_images.NEWEST[1]])
def test_files_that_overflow_the_flash_are_refused(boot, name):
    with pytest.raises(ValueError, match="1,100,000 bytes do not fit"):
        boot(name, {"film": b"x" * 1_100_000})


def test_only_the_files_that_a_script_names_go_to_the_board(tmp_path):
    files = {"main.py": "import a", "a.py": "open('art/b.bmp')", "art/b.bmp": "", "lib/c.py": ""}
    for name, content in (files | {"diary.txt": "", "lib/ledchain/old.py": ""}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    assert sorted(files_beside(tmp_path / "main.py")) == ["a.py", "art/b.bmp", "lib/c.py"]

"""Programs that have never heard of ledchain run with no flags."""

import re
import sys
import textwrap

import pytest

import firmware_images
from ledchain_mocks import VirtualBoard
from ledchain_mocks.testing import LedBoard

NEOPIXEL = """
    import neopixel
    np = neopixel.NeoPixel(machine.Pin(4), 4{})
    for at, colour in enumerate([(255, 0, 0, 0), (0, 255, 0, 0), (0, 0, 300, 0)]):
        np[at] = colour
        np.write()
"""
PIO = """
    import array, rp2
    from machine import Pin
    @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh={})
    def bits():
        label("next")
        out(x, 1).side(0)[2]
        jmp(not_x, "zero").side(1)[1]
        jmp("next").side(1)[4]
        label("zero")
        nop().side(0)[4]
    sm = rp2.StateMachine(0, bits, freq=8_000_000, sideset_base=Pin(4))
    sm.active(1)
    for blue in range(3):
        sm.put(array.array("L", [0x00FF00, 0xFF0000, blue, 0, 0, 0]), 8)
"""
RP2PIO = """
    import array, board, rp2pio
    sm = rp2pio.StateMachine(
        array.array("H", [0x6221, 0x1123, 0x1400, 0xA442]), 8_000_000, first_sideset_pin=board.GP4,
        auto_pull=True, pull_threshold=8, out_shift_right=False,
    )
    for blue in range(3):
        sm.write(bytes([0, 9, 0, 9, 0, 0, 0, 0, blue]))
"""
ADAFRUIT = """
    import board, neopixel
    pixels = neopixel.NeoPixel(board.{}, 4, pixel_order={!r}, auto_write=False)
    for at, colour in enumerate([0xFF0000, (0, 255.0, 0), (0, 0, 44)]):
        pixels[at] = colour
        pixels.show()
"""
SHIFTED = """
    from machine import Pin, SPI
    Pin(9, Pin.OUT, value=1)
    latch = Pin(5, Pin.OUT)
    {}
    for frame in (b"\\0\\0", b"\\x80\\0", b"\\x01\\x05"):
        latch({})
        send(frame)
        latch(0), latch(1)
"""
BY_SPI = "send = SPI(0, sck=Pin(2), mosi=Pin(3)).write"
BY_HAND = """clock, data = Pin(2, Pin.OUT), Pin(3, Pin.OUT)
    def send(frame):
        for bit in f"{int.from_bytes(frame, 'big'):016b}":
            data(int(bit)), clock(1), clock(0)"""


@pytest.fixture
def run(tmp_path, ledchain):
    def write_and_run(source, *options, **files):
        for name, text in {"main": source, **files}.items():
            path = tmp_path / f"{name.replace('__', '/')}.py"
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())
        return ledchain("run", tmp_path / "main.py", *options)

    return write_and_run


@pytest.mark.parametrize(
    ("source", "picture"),
    [
        (NEOPIXEL.format(""), "RGB."),
        (NEOPIXEL.format(", bpp=4"), "RGB."),
        (NEOPIXEL.format(", timing=0"), "RGB."),
        (PIO.format(24), "RGB..."),
        (PIO.format(32), "RGB..."),
        (
            PIO.format(24).replace(
                "sm.put(array",
                "(lambda words, shift: [sm.put(word, shift) for word in words])(array",
            ),
            "RGB...",
        ),
        (ADAFRUIT.format("D21", "GRB").replace("board.D21", "board.D21 and board.D4"), "RGB."),
        (RP2PIO, "RGB"),
        (ADAFRUIT.format("GP4", "GRB"), "RGB."),
        (ADAFRUIT.format("GP4", "RGBW"), "RGB."),
    ],
    ids=[
        "mp",
        "mp-rgbw",
        "mp-slow",
        "pio",
        "pio-rgbw",
        "pio-by-word",
        "raspberry-pi",
        "rp2pio",
        "adafruit",
        "adafruit-rgbw",
    ],
)
def test_a_strip_is_found_on_the_wire(run, source, picture):
    ran = run(source)
    moved = "a Pico has no board.D21, so this runs on raspberry_pi: --board chooses another"
    note = f"ledchain: {moved}\n" if "D21" in source else ""
    assert (ran.status, ran.err, ran.lines[1:]) == (0, note, [picture])
    assert "NeoPixel on GP4: frame 3" in ran.lines[0]


@pytest.mark.parametrize("rest", [0, 1], ids=["latch-low", "latch-high"])
@pytest.mark.parametrize("sender", [BY_SPI, BY_HAND], ids=["spi", "pins"])
def test_a_chain_is_found_on_the_wire(run, sender, rest):
    ran = run(SHIFTED.format(sender, rest))
    assert "74HC595 on GP3" in ran.lines[0]
    assert ran.lines[1:] == ["#.#.....#......."]


def test_a_clock_and_pwm_are_no_strips(run):
    source = """
        from machine import PWM, SPI, Pin
        import time
        pwm = PWM(Pin(8), freq=800_000, duty_u16=20000)
        SPI(0, 1_000_000, phase=1, sck=Pin(2), mosi=Pin(3)).write(b"\\x0f" * 12)
        time.sleep_ms(1)
        pwm.deinit()
    """
    assert "made no display" in run(source).err


def test_the_board_is_told_from_its_pins_names(run):
    assert "on GP16" in run(ADAFRUIT.format("NEOPIXEL", "GRB")).lines[0]


def test_an_import_that_is_only_tried_decides_nothing(run):
    assert run("try:\n import board\nexcept ImportError:\n print('none')").lines == ["none"]


def test_led_animation_needs_nothing_for_its_annotations(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "circuitpython_typing", None)
    source = """
        import board, neopixel, annotated
        from adafruit_led_animation.animation.solid import Solid
        Solid(neopixel.NeoPixel(board.GP2, annotated.count(), auto_write=False), 0xFF).animate()
    """
    library = "N = const(3)\ndef count() -> NeverImported:\n return N"
    assert run(source, lib__annotated=library).lines[1:] == ["BBB"]


def test_a_neopixel_beside_the_script_comes_before_the_firmware_s(run):
    assert run("import neopixel", neopixel="print('own')").lines == ["own"]


def test_own_files_come_before_the_computer_s_modules(run):
    ran = run("import secrets, test.part", secrets="print('own')", test__part="print('too')")
    assert ran.lines == ["own", "too"]


def test_a_bare_except_cannot_outlast_the_limit(run):
    source = "import time\nfor _ in range(99):\n try: time.sleep(1)\n except: print('caught')"
    assert run(source, "--seconds", 1).lines == ["caught"]


def test_the_fixture_reads_a_found_strip_by_its_pin(led_board):
    import neopixel
    from machine import Pin

    for pin in (2, 3):
        strip = neopixel.NeoPixel(Pin(pin), 2)
        strip.fill((pin, 0, 9))
        strip.write()
    assert led_board.leds(3).pixels == [(3, 0, 9)] * 2
    with pytest.raises(ValueError, match="no frame"):
        led_board.leds(4)


def test_a_strip_that_is_also_described_is_drawn_once(script, ledchain):
    path = script("strip = Strip(2, 3)\nstrip.fill(0xFF)\nstrip.show()")
    assert ledchain("run", path, "--chip", "WS2818", "--pin", 2).lines[1:] == ["BBB"]


def test_frames_that_are_counted_together_give_a_true_rate(run):
    endless = SHIFTED.format(BY_SPI, 0).replace('5"):', '5") * 9999:')
    for frames in (2, 200):
        heading = run(endless, "--chip", "CS8818", "--pin", "3,2,5", "--frames", frames).lines[0]
        rates = [float(rate) for rate in re.findall(r"([\d.]+) fps", heading)]
        assert rates == ([pytest.approx(32_000, rel=0.1)] if frames > 2 else [])


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("import dht", "the module dht is not simulated: run the script on real firmware"),
        ("from machine import I2CTarget", "machine.I2CTarget is not simulated"),
        ("import board, pulseio", "the module pulseio is not simulated"),
        ("import machine, board", "try --runtime circuitpython"),
        ("import board, adafruit_no_such", "pip install adafruit-circuitpython-no-such"),
        ("import board; board.P99", "choose another with --board"),
        ("from plasma import plasma2040", "built into Pimoroni's firmware"),
        ("import breakout_bme280", "built into Pimoroni's firmware"),
        ("import esp32", "a Pico's firmware lacks it"),
        ("import machine; machine.I2C(0).writeto(60, b'')", "nothing answers at I2C address 0x3c"),
        (
            "import machine\ntry: machine.SoftI2C(0, 1).readfrom(9, 1)\nexcept OSError: 1 / 0",
            "nothing answers at I2C address 0x09",
        ),
        (
            "import board, busio; from adafruit_bus_device.i2c_device import I2CDevice\n"
            "I2CDevice(busio.I2C(board.GP1, board.GP0), 0x68)",
            "nothing answers at I2C address 0x68",
        ),
        ("import packed", "packed is compiled (.mpy)"),
    ],
)
def test_what_is_missing_is_named_with_a_way_forward(run, tmp_path, source, advice):
    (tmp_path / "packed.mpy").write_bytes(b"C")
    ran = run(source)
    assert ran.status == 1 and advice in ran.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("utf-16", "UTF-16"),
        ("utf-16-be", "UTF-16"),
        ("utf-32", "UTF-32"),
        ("cp1252", "0xE9 on line 2"),
    ],
)
def test_a_script_in_another_encoding_is_named(run, tmp_path, encoding, cause):
    source = "# café\nprint('café')".encode(encoding)
    for ran, name in (run(source), "main.py"), (run("import other", other=source), "other.py"):
        assert ran.status == 1 and re.search(f"{name} is in .*{cause}.*as UTF-8", ran.err)
    with LedBoard() as board, pytest.raises(SyntaxError, match=cause):
        board.run(tmp_path / "other.py")


@pytest.mark.parametrize(
    "start", [b"# caf\xe9\n", b"\xef\xbb\xbf", b"# coding: cp1252\n'\xe9'\r\n"]
)
def test_bytes_that_do_no_harm_are_let_through(run, start):
    assert run(start + b"print(1)").lines == ["1"]


TAKEN_FOR_GRANTED = {
    "micropython": """
import array, framebuf, gc, machine, neopixel, ubinascii, ujson, urandom, ustruct
print(gc.mem_free() > 0, ujson.dumps(ustruct.unpack("<H", b"ab")), urandom.randint(3, 3))
for kind in range(7):
    memory = bytearray(11 * 9 * 2)
    canvas = framebuf.FrameBuffer(memory, 11, 9, kind)
    canvas.line(10, 1, -2, 6, 0x1235), canvas.line(1, 0, 3, 8, 3), canvas.rect(6, 5, 9, 3, 2)
    canvas.scroll(2, -1)
    canvas.blit((b"\\xa0\\x40", 3, 2, framebuf.MONO_HLSB), 0, 7, 0)
    print(ubinascii.hexlify(memory), canvas.pixel(0, 7), canvas.pixel(11, 0))
np = neopixel.NeoPixel(machine.Pin(4), 3, 4)
np.fill((1, 2, 3, 4))
np[-1] = (300, 6, 7, 8)
print(bytes(np.buf), np[2], len(np), np.timing)
""",
    "circuitpython": """
import adafruit_pixelbuf
class Shown(adafruit_pixelbuf.PixelBuf):
    def _transmit(self, buffer):
        print(bytes(buffer))
for order in ("GRB", "RGBW", "PBGR"):
    pixels = Shown(3, byteorder=order, brightness=0.3, auto_write=True, header=b"<", trailer=b">")
    pixels.fill(0x909090)
    pixels[-1] = (200.9, 100, 50)
    pixels[:2] = [(255, 2, 3, 1.0), 0x102030]
    pixels.brightness = 2
    print(pixels[0], pixels[1:], len(pixels), pixels.bpp, pixels.brightness)
""",
}


def test_stand_ins_agree_with_the_firmware_s_modules(newest_pico, run):
    source = TAKEN_FOR_GRANTED[newest_pico.runtime]
    expected = newest_pico.run(source).splitlines()
    assert run(source, "--runtime", newest_pico.runtime).lines == expected


@pytest.mark.firmware
def test_on_firmware_a_found_strip_answers_a_press(run):
    source = """
        import machine, neopixel
        np = neopixel.NeoPixel(machine.Pin(4), 3)
        def light(pin):
            np[1] = (0, machine.ADC(26).read_u16() >> 15, 0)
            np.write()
        machine.Pin(15, machine.Pin.IN).irq(light)
    """
    image = firmware_images.path(firmware_images.NEWEST[0])
    if not image.exists():
        pytest.skip("no firmware: run `make firmware`")
    ran = run(source, "--firmware", image, "--press", "15@0.2", "--turn", "26=1")
    assert (ran.status, ran.lines[1:]) == (0, [".G."])


def test_nothing_answers_on_an_i2c_bus():
    with VirtualBoard():
        from machine import I2C, Pin

        bus = I2C(0, sda=Pin(0), scl=Pin(1))
        assert bus.scan() == []
        with pytest.raises(OSError, match="EIO"):
            bus.readfrom_mem(0x68, 0, 7)
    with VirtualBoard("feather_rp2040", "circuitpython"):
        import board

        assert board.I2C().try_lock() and board.I2C().scan() == []
        with pytest.raises(OSError, match="ENODEV"):
            board.I2C().writeto(0x68, b"")

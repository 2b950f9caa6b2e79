"""The picture is what the LEDs would show: those that --chip names, and no others."""

import pytest

import firmware_images

DOTSTARS = """
    from machine import SPI, Pin
    spi = SPI(0, 2_000_000, sck=Pin(2), mosi=Pin(3))
    for count in range(1, 5):
        spi.write(bytes(4) + bytes((255, 255, 0, 0)) * count + bytes(12))
        time.sleep({})
"""
RED_STRIP = """
    with Strip(2, 4) as strip:
        for count in range(1, 5):
            strip[:count] = 0xFF0000
            strip.show()
"""
SCREEN = """
    from machine import SPI, Pin
    spi, select = SPI(0, 8_000_000, sck=Pin(2), mosi=Pin(3)), Pin(5, Pin.OUT, value=1)
    {0} = Pin(6, Pin.OUT)
    def send(is_data, data):
        {0}(is_data), select(0), spi.write(data), select(1)
        time.sleep_ms(2)
    for each in {1}:
        send(len(each) > 1, each)
"""
WHOLE_FRAME = r'[b"\xae", b"\x21", b"\xaf", b"\x55" * 256]'
DOT_BY_DOT = r'[b"\x2a", b"\0\5\0\5", b"\x2c", b"\xff\xff"] * 3'
NEOPIXELS = """
    import neopixel
    pixels = neopixel.NeoPixel(Pin(9), 3)
    for at in range(3):
        pixels[at] = (0, 0, 9)
        pixels.write()
        time.sleep_ms(5)
"""


@pytest.mark.parametrize("chip", ["APA102", "SK9822"])
@pytest.mark.parametrize("count", [4, 9])
def test_a_clocked_strip_lights_as_far_as_it_is_driven(script, ledchain, chip, count):
    options = script(DOTSTARS.format(0.1)), "--chip", chip, "--count", count, "--pin", "3,2"
    for limit, frames in ((), 4), (("--frames", 2), 2):
        heading, picture = ledchain("run", *options, *limit).lines
        assert picture == ("B" * frames).ljust(count, ".")
        assert f"frame {frames}," in heading


def test_short_frames_with_no_pause_are_counted(script, ledchain):
    options = "--chip", "APA102", "--count", 9, "--pin", "3,2"
    assert "frame 4," in ledchain("run", script(DOTSTARS.format(0)), *options).lines[0]


@pytest.mark.parametrize(
    ("options", "picture"),
    [
        ("--chip WS2812B --count 6", "GGGG.."),
        ("--chip WS2812B --count 6 --frames 1", "G....."),
        ("--chip WS2812B --count 2", "GG"),
        ("--chip WS2812B", "GGGG"),
        ("--chip WS2812B --order BRG", "BBBB"),
        ("--chip WS2812B --order RGBW --count 3", "WBG"),
    ],
)
def test_a_strip_is_shown_on_the_chips_that_are_named(script, ledchain, options, picture):
    ran = ledchain("run", script(RED_STRIP), "--pin", 2, *options.split())
    assert (ran.status, ran.lines[1:]) == (0, [picture])
    assert "WS2812B on GP2" in ran.lines[0]


@pytest.mark.parametrize(("count", "rows"), [(4, ["GG", "GG"]), (3, ["GG", "G."])])
def test_a_layout_keeps_its_shape_on_named_chips(script, ledchain, count, rows):
    path = script("grid = layouts.matrix(Strip(2, 4), 2, 2)\ngrid.fill(0xFF0000)\ngrid.show()")
    ran = ledchain("run", path, "--chip", "WS2812B", "--pin", 2, "--count", count)
    assert ran.lines[1:] == rows


@pytest.mark.parametrize(
    ("options", "picture"), [((), "#" + "." * 15), (("--count", 1), "#.......")]
)
def test_a_chain_is_as_long_as_its_script_says_unless_told(script, ledchain, options, picture):
    path = script("""
        chain = Chain(chips.CS8818, 2, data=3, clock=2, latch=4)
        chain[0] = 0xFFFFFF
        chain.show()
    """)
    ran = ledchain("run", path, "--chip", "74HC595", "--pin", "3,2,4", *options)
    assert ran.lines[1:] == [picture] and "74HC595" in ran.lines[0]


def test_only_the_named_chips_are_checked(script, ledchain):
    ran = ledchain("run", script(RED_STRIP), "--chip", "WS2812B", "--pin", 2, "--check")
    assert [line for line in ran.lines if line.endswith("on GP2")] == ["WS2812B on GP2"]


@pytest.mark.firmware
def test_on_firmware_named_chips_do_not_count_the_blank_frame(script, ledchain):
    name = firmware_images.NEWEST[0]
    if name in firmware_images.missing():
        pytest.skip(firmware_images.how_to_get(name))
    options = "--chip", "WS2812B", "--pin", 2, "--count", 6, "--frames", 1
    ran = ledchain("run", script(RED_STRIP), "--firmware", firmware_images.path(name), *options)
    assert (ran.status, ran.lines[1:]) == (0, ["G....."])


@pytest.mark.parametrize("sent", [WHOLE_FRAME, DOT_BY_DOT])
@pytest.mark.parametrize("pin", ["dc", "mode"])
def test_a_screen_is_no_shift_register(script, ledchain, pin, sent):
    ran = ledchain("run", script(SCREEN.format(pin, sent)))
    assert ran.lines == [] and "made no display" in ran.err


def test_a_screens_commands_are_no_frames(script, ledchain):
    ran = ledchain("run", script(SCREEN.format("lcd_dc", WHOLE_FRAME) + NEOPIXELS), "--frames", 2)
    assert ran.lines[1:] == ["BB."]


def test_a_chain_may_be_cleared_with_more_bytes(script, ledchain):
    sent = r'[b"\1", b"\0\0", b"\2", b"\0\0"] * 3 + [b"\3"]'
    ran = ledchain("run", script(SCREEN.format("mode", sent).replace("mode(is_data), ", "")))
    assert ran.lines[1:] == ["##......"]

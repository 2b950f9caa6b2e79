import re

import pytest

from compiled import ROOT
from ledchain import chips, interop, text
from ledchain.layouts import Canvas
from ledchain.sevensegment import Digits
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import StripModel

CANVAS = "from ledchain.layouts import Canvas\nd = Canvas({}, {})\n"
WRITING = """
marquee = text.Marquee(d, "Z\\u00f6\\u0142w", (9, 8, 7, 200), speed=17.5)
marquee.step()
d.text("\\u4e00", -1, 5, 0x010203)
Digits(d, 4).write(-3.14159)
"""


def words(pico):
    content = bytes.fromhex(
        pico.run("import binascii\nprint(binascii.hexlify(d._canvas).decode())")
    )
    return memoryview(content).cast("I").tolist()


def test_text_and_digits_are_as_on_the_desktop(newest_pico):
    imports = "from ledchain import text\nfrom ledchain.sevensegment import Digits"
    newest_pico.run(CANVAS.format(16, 9) + imports + WRITING)
    canvas = Canvas(16, 9)
    exec(WRITING, {"d": canvas, "text": text, "Digits": Digits})
    assert words(newest_pico) == memoryview(canvas._canvas).cast("I").tolist()


def test_a_version_1_image_is_read_and_a_cut_one_refused(newest_pico, golden, golden_frames):
    content = (golden / "v1.ledimg").read_bytes()
    newest_pico.run(
        CANVAS.format(9, 12)
        + f"import io\nfrom ledchain.images import Image\ncontent = {content!r}\n"
        + "image = Image(io.BytesIO(content))\nd.fill(7)\n"
        + "for frame in range(6):\n    image.draw(d, -1, 2 * frame, frame)"
    )
    expected = [7] * 108
    for frame, colours in enumerate(golden_frames):
        for at in range(108 - 18 * frame):
            if (colour := colours[at // 9 * 19 + at % 9 + 1]) is not None:
                expected[18 * frame + at] = colour
    with pytest.raises(DeviceError, match="ValueError: the file is damaged"):
        newest_pico.run("Image(io.BytesIO(content[:-1])).draw(d)")
    assert words(newest_pico) == expected


def test_long_runs_of_pixels_fit_circuitpython_s_stack(newest_circuitpython):
    newest_circuitpython.run(
        CANVAS.format(384, 1) + "from ledchain import _late\npaint = _late.packed_kernels.paint\n"
        "paint(d._canvas, 0, 384, 384, 1, b'\\1' * 384, 0, 384, 8, b'\\5\\0\\0\\0' * 256, -1)"
    )
    assert words(newest_circuitpython) == [5] * 384


def test_a_frame_buffer_reaches_the_display(newest_micropython):
    newest_micropython.run(
        CANVAS.format(3, 1) + "from ledchain import interop\nview = interop.frame_buffer(d)\n"
        "view.hline(1, 0, 5, view.rgb(255, 0, 255))\nview.show()"
    )
    assert words(newest_micropython) == [0, 0xFF00FF, 0xFF00FF]


def test_bitmaps_are_shaded_clipped_and_transparent(newest_circuitpython):
    newest_circuitpython.run(
        CANVAS.format(4, 4)
        + """
import displayio
from ledchain.interop import blit_bitmap
d.fill(7)
bitmap, palette = displayio.Bitmap(5, 2, 16), displayio.Palette(4)
for index in range(5):
    bitmap[index, 1] = index
for index in range(4):
    palette[index] = 0x102030 * index
palette.make_transparent(2)
blit_bitmap(d, bitmap, palette, -1, -1)
blit_bitmap(d, bitmap, palette, 2**40, 0)
blit_bitmap(d, bitmap, palette, 1, 0, transparent=0)
bitmap = displayio.Bitmap(3, 1, 65535)
bitmap[0], bitmap[1] = 0xF800, 0x07E0
for y, space in ((2, displayio.Colorspace.RGB565), (3, displayio.Colorspace.BGR565)):
    converter = displayio.ColorConverter(input_colorspace=space)
    blit_bitmap(d, bitmap, converter, 0, y, transparent=0x07E0 if y == 3 else None)
"""
    )
    assert words(newest_circuitpython) == [
        *(0x102030, 7, 0x306090, 7),
        *(7, 7, 0x102030, 7),
        *(0xFF0000, 0x00FF00, 0, 7),
        *(0x0000FF, 7, 0, 7),
    ]


def test_interop_says_what_it_needs_elsewhere():
    with pytest.raises(RuntimeError, match="MicroPython"):
        interop.frame_buffer(Canvas(1))
    with pytest.raises(TypeError, match=r"use a displayio\.Bitmap"):
        interop.blit_bitmap(Canvas(1), [0], [0])


def test_the_docs_programs_that_need_firmware(newest_pico):
    name, index, colour = {
        "micropython": ("frame_buffer", 8 * 16 + 2, (41, 0, 16)),  # as RGB565 rounds it
        "circuitpython": ("blit_bitmap", 4 * 8 + 3, (32, 8, 0)),
    }[newest_pico.runtime]
    programs = re.findall(r"```py\n(.*?)```", (ROOT / "docs/images.md").read_text("utf-8"), re.S)
    (program,) = (program for program in programs if name in program)
    leds = StripModel(newest_pico.wires, chips.WS2818, None, data=2)
    newest_pico.run(program)
    newest_pico.advance(0.01)
    assert leds.pixels[index] == colour

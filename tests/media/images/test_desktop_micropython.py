"""Images, text and the frame buffer, under the real interpreter."""

import ast

from compiled import run_micropython

PRELUDE = """
import framebuf, io, micropython, random
from ledchain import images, interop, text
from ledchain.layouts import Canvas
random.seed(1)
def noise(count):
    return bytearray(random.getrandbits(8) for _ in range(count))
"""


def result(code):
    return ast.literal_eval(run_micropython(PRELUDE + code))


def test_no_file_and_no_coordinate_reaches_outside_the_canvas(golden):
    opened, refused, spoiled = result(f"""
import binascii
from ledchain._core.display import Display
memory = bytearray(b"\\xaa" * 12000)
display = Display(9, 7, 3, memoryview(memory)[6000 : 6000 + 4 * 63])
display._driver = type("Stopped", (), dict(ticks_ms=int))
display._post = int
places = (0, -3, 4, 8, -18, 2**30, -2**31, 2**32, 2**63 - 1, 2**64, -2**64 + 2)
opened = refused = 0
for name in ("v1.ledimg", "v1.ledfont"):
    good = open({str(golden)!r} + "/" + name, "rb").read()
    for trial in range(400):
        content = bytearray(good)
        content[random.randrange(16, 100)] = random.choice((0, 1, 8, 24, 127, 128, 255))
        content[12:16] = binascii.crc32(content[16:]).to_bytes(4, "little")
        try:
            for _ in range(6):
                x, y = (random.choice(places[: random.choice((4, 11))]) for _ in "xy")
                if name == "v1.ledimg":
                    image = images.Image(io.BytesIO(content))
                    image.draw(display, x, y, random.randrange(len(image)))
                    images.Player(display, image, x, y).step()
                else:
                    font = text.Font(io.BytesIO(content))
                    display.text("jL\\u2192?", x, y, font=font)
                    text.Marquee(display, "jL\\u2192?", y=y, font=font, speed=11).step()
            opened += 1
        except ValueError:
            refused += 1
print((opened, refused, sum(byte != 0xAA for byte in memory[:6000] + memory[6252:])))
""")
    assert min(opened, refused) > 100
    assert spoiled == 0


def test_frames_are_drawn_with_the_heap_locked(golden):
    assert result(f"""
canvas = Canvas(32, 16)
marquee = text.Marquee(canvas, "Gr\\u00f6\\u00dfe", (1, 2, 3))
image = images.Image({str(golden / "v1.ledimg")!r})
player, view = images.Player(canvas, image), interop.frame_buffer(canvas)
def frames():
    for frame in range(6):
        view.show()
        image.draw(canvas, -1, 2, frame)
        player.step()
        marquee.step()
        canvas.text("21\\u00b0C", 0, 0, 0x010203)
frames()
micropython.heap_lock()
frames()
micropython.heap_unlock()
print(canvas[1, 0])
""") == (1, 2, 3)


def test_the_colour_view_has_what_nano_gui_s_cwriter_uses():
    assert result("""
canvas = Canvas(3, 2)
view = interop.frame_buffer(canvas)
view.palette.fg(type(view).rgb(255, 130, 0))
view.palette.bg(view.rgb(0, 0, 255))
glyph = framebuf.FrameBuffer(bytearray(b"\\x80"), 2, 1, framebuf.MONO_HLSB)
view.blit(glyph, 1, 1, -1, view.palette)
view.pixel(0, 0, 0xFFFF)
view.show()
print((isinstance(view, framebuf.FrameBuffer), hasattr(view, "lut"), view.width, view.height,
    canvas[0], canvas[3:]))
""") == ((True, False, 3, 2, (255, 255, 255), [(0, 0, 0), (255, 130, 0), (0, 0, 255)]))


def test_the_one_bit_view_lights_what_nano_gui_s_writer_blits():
    assert result("""
canvas = Canvas(9, 2)
canvas.fill(7)
view = interop.frame_buffer(canvas, 0x102030)
view.blit(framebuf.FrameBuffer(bytearray(b"\\xa0"), 3, 1, framebuf.MONO_HLSB), 6, 1)
view.pixel(0, 0, view.rgb(0, 0, 1))
view.show()
print({at: pixel for at, pixel in enumerate(canvas[:]) if any(pixel)})
""") == dict.fromkeys((0, 15, 17), (16, 32, 48))

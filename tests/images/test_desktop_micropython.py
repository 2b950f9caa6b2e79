"""The viper kernels and the frame buffer, under the real interpreter."""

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


def test_viper_and_portable_kernels_write_the_same_bytes():
    differing, changed = result("""
from ledchain._kernels.portable import packed
from ledchain._kernels.viper import packed
differing = changed = 0
for trial in range(600):
    bits = random.choice((1, 2, 4, 8, 16, 24))
    columns, rows = (random.randint(1, 20), random.randint(1, 3)) if trial % 20 else (56, 7)
    across = columns + random.choice((0, 3))
    start = bits * random.randint(0, 9)
    stride = (columns * bits + 7) // 8 + random.choice((0, 2))
    source = noise(start // 8 + 1 + stride * rows)
    before, palette = noise(4 * (5 + across * rows)), noise(1024)
    first = {16: source[start // 8 : start // 8 + 2], 24: source[start // 8 : start // 8 + 3]}
    key = int.from_bytes(first.get(bits, b"\\0"), "little" if bits == 16 else "big")
    calls = [("paint", (bits, palette, -1)), ("paint", (bits, palette, key))]
    for name, rest in calls + [("stamp", (0x123456, palette[3]))] * (bits == 1):
        canvases = bytearray(before), bytearray(before)
        for module, canvas in zip((packed, packed_viper), canvases):
            getattr(module, name)(canvas, 2, across, columns, rows, source, start, stride, *rest)
        differing += canvases[0] != canvases[1]
        changed += canvases[0] != before
print((differing, changed))
""")
    assert differing == 0
    assert changed > 1200


def test_no_file_and_no_coordinate_reaches_outside_the_canvas(golden):
    opened, refused, spoiled = result(f"""
import binascii
from ledchain._core.display import Display
memory = bytearray(b"\\xaa" * 12000)
display = Display(9, 7, 3, memoryview(memory)[6000 : 6000 + 4 * 63])
display._ticks_ms = int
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

"""Programs that need most of a board's heap or stack. All but the one with HTTPS ran on 0.1.0."""

from binascii import crc32

import numpy as np
import pytest
from PIL import Image

import firmware_images
from compiled import built
from ledchain.layouts import Canvas
from ledchain_cli.main import main

pytestmark = pytest.mark.firmware
PICO_W = firmware_images.PICO_W[-1]
HUB75 = dict(data=range(6), address=range(6, 11), clock=11, latch=12, enable=13)


def check_picture(pico, drawing, width, height):
    """The board's `display` holds what `drawing` makes on the desktop."""
    display = Canvas(width, height)
    exec(drawing, {"display": display})
    assert pico.evaluate("__import__('binascii').crc32(display._canvas)") == crc32(display._canvas)


def test_a_64x64_panel_with_a_title_on_a_pico_w(boot):
    drawing = """
display.rainbow(0)
display.rect(2, 20, 60, 11, 0, filled=True)
display.text("64 x 64", 12, 22)
display.show()
"""
    pico = boot(PICO_W)
    pico.run(
        f"from ledchain import panels\ndisplay = panels.hub75(64, 64, gamma=2.2, **{HUB75})"
        + drawing
    )
    check_picture(pico, drawing, 64, 64)


def test_a_strip_of_12000_pixels_on_a_pico_w(boot):
    pico = boot(PICO_W)
    pico.run("from ledchain import Strip\nstrip = Strip(2, 12000, brightness=0.25)")
    assert pico.evaluate("len(strip)") == 12000


CLOCK = f"""
import io, network, requests, ssl
from ledchain import colours, images, panels, text

network.WLAN(network.STA_IF)
panel = panels.hub75(64, 32, gamma=2.2, **{HUB75})
icon = images.Image("icon.ledimg")
ticker = text.Marquee(panel, "Showers at first, then dry and 17°C", colours.CYAN, y=24)
icon.draw(panel, 0, 2)
panel.text("08:45", 20, 2, colours.ORANGE)
panel.text("17°C", 20, 12, font=text.SMALL)
ticker.step()
panel.show()

class Unanswered(io.IOBase):
    def ioctl(self, request, argument):
        return 0

context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
secure = context.wrap_socket(Unanswered(), do_handshake_on_connect=False)
"""


def test_a_64x32_clock_leaves_a_pico_w_room_for_https(boot, tmp_path):
    """The radio stays off: starting it takes 20 s to emulate, and none of Python's heap."""
    picture, icon = tmp_path / "icon.png", tmp_path / "icon.ledimg"
    Image.fromarray(np.arange(768).astype(np.uint8).reshape(16, 16, 3)).save(picture)
    main(["convert", str(picture), "-o", str(icon)])
    pico = boot(PICO_W, built() | {icon.name: icon.read_bytes()})
    pico.run(CLOCK)
    assert pico.evaluate("(type(secure).__name__, panel[1, 2])") == ("SSLSocket", (3, 4, 5))


def test_a_rainbow_on_eight_lanes_of_1024(newest_micropython):
    drawing = "display.rainbow(5)\ndisplay.show()"
    newest_micropython.run(
        f"from ledchain import Strip\ndisplay = Strip(range(8, 16), 1024)\n{drawing}"
    )
    check_picture(newest_micropython, drawing, 1024, 8)


# In calls, as on 0.1.0. CircuitPython's stack grew in version 10.
DEEPEST = {"micropython-1": 10, "circuitpython-9": 18, "circuitpython-10": 29}


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.ENDS)
def test_a_first_text_from_deep_in_a_program(boot, image):
    pico = boot(image)
    drawing = f"""
def nest(calls):
    return nest(calls - 1) if calls > 1 else display.text("Hi", 0, 0, 9)
nest({DEEPEST[image.partition(".")[0]]})
"""
    pico.run("from ledchain import layouts\ndisplay = layouts.Canvas(16, 8)" + drawing)
    check_picture(pico, drawing, 16, 8)

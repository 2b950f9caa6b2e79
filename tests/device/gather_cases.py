"""Runs the tuned gather kernel and the portable one on the same routes. Runs on a board."""

from array import array

from ledchain._kernels import pick
from ledchain._kernels.portable import gather

GAP = 0xFFFF
LEDS, PIXELS, GUARD = 620, 600, 8
ROUTES = {
    "forwards": [3, 59, 7, 1],
    "backwards": [0, 59, 58, 0xFFFF],
    "columns": [5, 9, 2, 30, 14, 9, 243, 0xFFE2],
    "long": [20, 600, 599, 0xFFFF],
    "table": [2, 7, 0, 0, 9, 0, GAP, GAP, 599, 4, 1],
    "long table": [0, 300, 0, 0] + [n * 7 % 600 for n in range(300)],
    "mixed": [0, 1, 0, 0, 5, 8, 8, 100, 2, 16, 3, 0, 0, 1, GAP, 3, 612, 8, 0, 1],
}


def gathered(kernels, route, source):
    """The whole buffer, of which the canvas is the middle."""
    memory = bytearray(b"\xaa" * (4 * LEDS + 2 * GUARD))
    kernels.Gather(memoryview(memory)[GUARD:-GUARD], source, array("H", route)).run()
    return memory


def compare():
    """The names of the cases that differ, or that copy nothing."""
    portable, tuned = gather, pick("gather")
    assert tuned is not portable
    picture = bytearray(4 * PIXELS)
    for at in range(len(picture)):
        picture[at] = (at * 37 + at // 256) & 255
    picture[28:32] = b"\x01\x00\x80\x7f"  # a signalling NaN, to ulab
    wrong = []
    for name, route in ROUTES.items():
        for source in (picture, bytearray(b"\1\2\3\4")):
            wanted = gathered(portable, route, source)
            if gathered(tuned, route, source) != wanted or wanted == gathered(portable, [], source):
                wrong.append(name)
    return wrong

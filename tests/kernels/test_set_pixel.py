"""`set_pixel` takes short cuts, which must end as `Display._set` does."""

import pytest

import firmware_images
from compiled import with_source_of

WORDS = "_kernels/viper/words.py"
NEWEST = firmware_images.MICROPYTHON[-1]

SET_PIXEL = """
from collections import namedtuple
from ledchain import Display
def outcome(write, key, colour):
    display = Display(3, 2, 4)
    try:
        write(display, key, colour)
    except (TypeError, ValueError, IndexError) as error:
        return type(error), display._canvas
    return display._canvas
big = 1 << 32
keys = [0, 5, 6, -1, -6, -7, big, "a", None, 1.0, (2, 1), (3, 0), (0, 2), (-1, -1), (0, 1 << 29),
        (0, big), (1.0, 0), True, (True, False), (1,), (1, 1, 1)]
colours = [0, 0xFFFFFF, 1 << 24, -1, big, True, 2.5, None, "red", (1, 2, 3), (1, 2, 3, 255),
           [1, 2, 3], (True, False, True), float("nan"), (float("nan"), 1, 2),
           (256, 0, 0), (0, -1, 0), (0, 0, big), (0, 0, 0, 256), (1.5, 2, 3), (1, 2), (),
           (1, "a", 3), (1, 2, 3, 4, 5), namedtuple("Colour", "r g b")(1, 2, 3)]
cases = [(key, (9, 8, 7)) for key in keys] + [(key, 7) for key in keys]
cases += [(4, colour) for colour in colours]
def assign(display, key, colour):
    display[key] = colour
general = Display._set
differing = [repr(case) for case in cases if outcome(assign, *case) != outcome(general, *case)]
"""


# Each stands for a firmware whose objects are not as the viper kernels expect.
OTHER_WORDS = {
    "small integers": ("return word\n", "return word ^ 2\n"),
    "lists": ("ptr32(word)[2] - 1]", "ptr32(word)[2] - 2]"),
    "tuples": ("ptr32(address + 4 * offset)", "ptr32(address + 4 * offset + 4)"),
}


def test_the_quick_way_to_set_a_pixel_matches_the_general_one(every_pico):
    every_pico.run(SET_PIXEL)
    assert every_pico.evaluate("differing") == []


def test_the_quick_way_matches_the_general_one_on_cpython():
    results = {}
    exec(SET_PIXEL, results)
    assert results["differing"] == []


@pytest.mark.firmware
@pytest.mark.parametrize("change", OTHER_WORDS)
def test_pixels_go_the_general_way_where_objects_are_laid_out_otherwise(boot, change):
    files = with_source_of(WORDS)
    source = files["lib/ledchain/" + WORDS].decode()
    assert OTHER_WORDS[change][0] in source
    files["lib/ledchain/" + WORDS] = source.replace(*OTHER_WORDS[change]).encode()
    pico = boot(NEWEST, files)
    pico.run(
        "from ledchain import Display\n"
        "class Counting(Display):\n"
        "    def _set(self, key, colour):\n"
        "        general.append(key)\n"
        "        Display._set(self, key, colour)\n"
        "general, display = [], Counting(2, 1)\n"
        "display[0], display[1, 0] = 0x102030, (2, 4, 6)\n"
        "display.fade(0.5)"
    )
    assert pico.evaluate("(general, display[:])") == ([0, (1, 0)], [(8, 16, 24), (1, 2, 3)])

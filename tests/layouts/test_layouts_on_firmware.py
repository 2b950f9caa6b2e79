"""Layouts on a small heap."""

import pytest

from ledchain_mocks.firmware import DeviceError


def test_a_layout_that_does_not_fit_says_so_and_spoils_nothing(newest_pico):
    newest_pico.soft_reset()
    newest_pico.run(
        "from ledchain import layouts\n"
        "canvas = layouts.Canvas(64, 32)\n"
        "canvas[5] = 7\n"
        "layouts.window(canvas, 0, 0, 2, 2)\n"
        "room, ballast = [bytearray(1000) for _ in range(6)], []\n"
        "try:\n"
        "    while True: ballast.append(bytearray(4000))\n"
        "except MemoryError:\n"
        "    room = None"
    )
    with pytest.raises(DeviceError, match="MemoryError: a layout of 32x64 pixels does not fit"):
        newest_pico.run("layouts.rotate(canvas, 90)")
    printed = newest_pico.run(
        "ballast = None\nturned = layouts.rotate(canvas, 90)\nprint(canvas[5], turned[0, 58])"
    )
    assert printed.strip() == "(0, 0, 7) (0, 0, 7)"


def test_a_piece_that_was_never_drawn_on_shows_without_allocating(newest_micropython):
    printed = newest_micropython.run(
        "import micropython\n"
        "from ledchain import layouts\n"
        "canvas = layouts.Canvas(40, 20)\n"
        "canvas.fill(9)\n"
        "piece = layouts.window(canvas, 1, 0, 30, 20)\n"
        "canvas.fill(1)\n"
        "micropython.heap_lock()\n"
        "try:\n"
        "    piece.show()\n"
        "finally:\n"
        "    micropython.heap_unlock()\n"
        "print(canvas[0][2], canvas[1][2], canvas[30, 19][2], canvas[31, 19][2])"
    )
    assert printed.split() == ["1", "9", "9", "1"]


@pytest.mark.firmware
def test_a_wall_of_four_panels_fits_from_source(boot):
    printed = boot("micropython-1.28.0").run(
        "from ledchain import layouts, panels\n"
        "from ledchain_boards import wiring\n"
        "panel = panels.hub75(64, 32, chained=4, depth=1, **wiring.hub75)\n"
        "panel._scan.close()  # a running scan makes the emulator slow\n"
        "a, b, c, d = (layouts.window(panel, 64 * n, 0, 64, 32) for n in range(4))\n"
        "wall = layouts.tile([a, b, layouts.rotate(d, 180), layouts.rotate(c, 180)], across=2)\n"
        "wall[0, 0], wall[64, 0], wall[0, 32], wall[127, 63] = 1, 2, 3, 4\n"
        "wall._gathers[0].run()\n"
        "print(*[panel[at][2] for at in ((0, 0), (64, 0), (255, 31), (128, 0))])",
        timeout=120,
    )
    assert printed.split() == ["1", "2", "3", "4"]

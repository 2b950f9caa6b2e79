"""LEDs are drawn in their shape: as digits, as a matrix, or each in its own place."""

import math
import re

import numpy as np
import pytest
from PIL import Image, ImageSequence

import firmware_images
from compiled import built
from ledchain_cli._viewer import images, text
from ledchain_mocks.simulator import Matrix, Picture, Simulation

ESCAPE = re.compile(r"\x1b\[[0-9;]*m")
DIGITS = """
    from ledchain.sevensegment import Digits
    chain = Chain(chips.CS8818, {}, data=3, clock=2, latch=4)
    {}
    chain.show()
"""
FOUR_POINT_TWO = ["     _", "|_|  _|", "  |.|_"]


def lit_in(image, channel):
    """The middle of what is lit in one primary colour, as shares of the width and height."""
    pixels = np.asarray(image.convert("RGB")).astype(int)
    down, across = np.nonzero(2 * pixels[..., channel] - pixels.sum(axis=2) > 150)
    return across.mean() / image.width, down.mean() / image.height


@pytest.mark.parametrize(
    "drawing",
    [
        "Digits(chain).write(4.2)",
        "Digits(chain, segments='.gfedcba', order=[1, 0]).write(4.2)",
        "chain = layouts.mirror(chain); Digits(chain).write(4.2)",
        "Digits(chain, 1); Digits(chain).write(4.2)",
    ],
)
def test_digits_read_the_same_however_they_are_wired(script, ledchain, drawing):
    assert ledchain("run", script(DIGITS.format(2, drawing))).lines[1:] == FOUR_POINT_TWO


def test_other_leds_are_drawn_below_the_digits(script, ledchain):
    path = script(DIGITS.format(3, "Digits(chain, start=8).write(4.2); chain[1] = 0xFFFFFF"))
    assert ledchain("run", path).lines[1:] == [*FOUR_POINT_TWO, ".#......"]


def test_two_rows_of_digits_stand_apart(script, ledchain):
    drawing = "Digits(chain, 1).write(1); Digits(chain, 1, segments='abcdefg', start=8).write(7)"
    lines = ledchain("run", script(DIGITS.format(2, drawing))).lines
    assert lines[1:] == ["         _", "  |       |", "  |       |", "."]


def test_digits_on_a_canvas_are_not_drawn(script, ledchain):
    path = script(DIGITS.format(1, "Digits(layouts.Canvas(8)).write(8)"))
    assert ledchain("run", path).lines[1:] == ["........"]


def test_a_test_still_reads_the_outputs_of_digits(script, led_board):
    [leds] = led_board.run(script(DIGITS.format(1, "Digits(chain).write(1)")))
    assert leds.picture == ".##....."


def test_each_segment_is_painted_in_its_place():
    middles = {}
    for pixel, segment in enumerate("abcdefg."):
        levels = np.zeros((1, 8, 3), np.uint8)
        levels[0, pixel, 0] = 255
        picture = Picture("", levels, 0, 0, 0, digits=np.arange(8).reshape(1, 8))
        middles[segment] = lit_in(images.render([picture], 400), 0)
    across, down = ({name: at[axis] for name, at in middles.items()} for axis in (0, 1))
    assert down["a"] < down["b"] < down["g"] < down["c"] < down["d"]
    assert down["a"] < down["f"] < down["g"] < down["e"] < down["d"]
    assert across["f"] < across["g"] < across["b"]
    assert across["e"] < across["d"] < across["c"] < across["."]


@pytest.mark.firmware
def test_digits_are_drawn_on_firmware(script):
    name = firmware_images.NEWEST[0]
    if name in firmware_images.missing():
        pytest.skip(firmware_images.how_to_get(name))
    digits = DIGITS.format(2, "chain = layouts.mirror(chain); Digits(chain).write(4.2)")
    path = script(digits)
    simulation = Simulation(path, firmware=firmware_images.path(name), library=built())
    outcome = simulation.run()
    assert outcome.traceback is None
    lines = text.plain(outcome.pictures)
    assert [line for line in lines if "GP" not in line] == FOUR_POINT_TWO


NEOPIXELS = """
    import machine, neopixel
    for pin, count in {}:
        pixels = neopixel.NeoPixel(machine.Pin(pin), count)
        for at, colour in enumerate([(9, 0, 0), (0, 9, 0), (0, 0, 9), (9, 9, 9)][:count]):
            pixels[at] = colour
        pixels.write()
"""


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ("", ["RGB", "W.."]),
        ("--serpentine", ["RGB", "..W"]),
        ("--columns", ["RB.", "GW."]),
        ("--columns --serpentine", ["RW.", "GB."]),
        ("--chip WS2812B --pin 2 --order GRB", ["RGB", "W.."]),
    ],
)
def test_another_librarys_strip_is_drawn_as_a_matrix(script, ledchain, options, rows):
    ran = ledchain("run", script(NEOPIXELS.format([(2, 6)])), "--matrix", "3x2", *options.split())
    assert (ran.status, ran.err, ran.lines[1:]) == (0, "", rows)
    assert "3x2" in ran.lines[0]


@pytest.mark.parametrize("serpentine", [False, True])
@pytest.mark.parametrize("columns", [False, True])
def test_the_options_mean_what_they_do_for_a_layout(script, serpentine, columns):
    path = script(f"""
        matrix = layouts.matrix(Strip(2, 12), 4, 3, serpentine={serpentine}, columns={columns})
        matrix[:] = range(1, 13)
        matrix.show()
    """)
    [picture] = Simulation(path, matrix=Matrix(4, 3, serpentine, columns)).run().pictures
    assert picture.title.startswith("Strip 4x3")
    assert picture.levels[..., 2].ravel().tolist() == list(range(1, 13))


@pytest.mark.parametrize(("count", "rows"), [(4, ["RGB", "W.."]), (9, ["RGB", "W.."])])
def test_a_strip_of_another_length_is_remarked_on(script, ledchain, count, rows):
    ran = ledchain("run", script(NEOPIXELS.format([(2, count)])), "--matrix", "3x2")
    assert ran.lines[1:] == rows
    assert f"has {count} pixels, and a matrix of 3x2 has 6" in ran.err


def test_only_the_strip_that_fits_becomes_the_matrix(script, ledchain):
    ran = ledchain("run", script(NEOPIXELS.format([(2, 4), (3, 5)])), "--matrix", "2x2")
    assert [line for line in ran.lines if "GP" not in line] == ["RG", "BW", "RGBW."]


def test_lanes_are_no_matrix(script, ledchain):
    ran = ledchain("run", script("Strip([2, 3], 4).show()"), "--matrix", "2x2")
    assert ran.lines[1:] == ["....", "...."] and "no single strip" in ran.err


@pytest.mark.parametrize("size", ["32", "0x8", "8x", "300x300", "-1x2", "2x2x2", "9" * 5000 + "x1"])
def test_a_bad_size_is_refused(script, ledchain, capsys, size):
    with pytest.raises(SystemExit):
        ledchain("run", script(""), f"--matrix={size}")
    assert "as 32x8" in capsys.readouterr().err


def test_serpentine_needs_a_matrix(script, ledchain):
    ran = ledchain("run", script(""), "--serpentine")
    assert ran.status == 1 and "--matrix 32x8" in ran.err


def placed(places):
    """The first LED is red, the second green and the third blue."""
    levels = np.zeros((1, len(places), 3), np.uint8)
    levels[0, :3] = 255 * np.eye(3)[: len(places)]
    return Picture("", levels, 0, 0, 0, np.array(places, float))


SOLID = placed([(0, 0.5, 0.5), (1, 0.5, 0.5), (0.5, 0, 0.5), (0.5, 1, 0), (0.5, 1, 1)])
RING = placed([((1 + math.cos(at / 4)) / 2, (1 + math.sin(at / 4)) / 2, 0) for at in range(25)])
ROW_OF_DIGITS = Picture(
    "", np.ones((1, 83, 1), np.uint8), 0, 0, 0, None, np.arange(80).reshape(-1, 8)
)


@pytest.mark.parametrize(
    "places",
    [
        [(0, 0, 0), (1, 0, 0), (0, 1, 0)],
        [(0, 0, 0.02), (1, 0, 0), (0, 1, 0)],
        [(0, 0, 1), (1, 0, 1), (0, 0, 0)],
        [(0, 0, 0), (0, 0, 1), (0, 1, 0)],
    ],
)
def test_a_flat_shape_is_seen_face_on_and_stays_still(places):
    picture = placed(places)
    image = images.render([picture], 400)
    red, green, blue = (lit_in(image, channel) for channel in range(3))
    assert red[0] < 0.5 < green[0] and red[1] < 0.5 < blue[1]
    assert images.render([picture], 400, turn=0.3) == image
    assert text.plain([picture])[1:] == ["R G", "B"]


def test_a_solid_turns_about_its_upright_axis():
    front, back = (images.render([SOLID], 400, turn=turn) for turn in (0, 0.5))
    assert front.size == back.size
    assert lit_in(front, 0)[0] < 0.3 and lit_in(back, 0)[0] > 0.7
    assert lit_in(front, 2) == pytest.approx(lit_in(back, 2), abs=0.01)
    assert lit_in(front, 2)[1] < 0.2
    for turn, order in (0, "RG"), (0.5, "GR"):
        lines = text.fitted([SOLID], 80, 24, False, turn)[1:]
        columns = {
            letter: line.index(letter) for line in lines for letter in "RG" if letter in line
        }
        assert "".join(sorted(columns, key=columns.get)) == order


@pytest.mark.parametrize("colour", [True, False])
@pytest.mark.parametrize(("columns", "rows"), [(200, 60), (80, 22), (20, 9), (1, 4)])
@pytest.mark.parametrize("picture", [SOLID, RING, ROW_OF_DIGITS, placed([(0, 0, 0)] * 2)])
def test_any_shape_fits_any_terminal(picture, columns, rows, colour):
    lines = text.fitted([picture] * 2, columns, rows, colour, 0.3)
    assert len(lines) <= rows
    assert max(len(ESCAPE.sub("", line)) for line in lines) <= columns
    assert re.search("38;2;" if colour else "[RGB#|]", "".join(lines))


@pytest.mark.parametrize("places", [[(0, 0, 0)], [(0, 0, 0)] * 3, [(0, 0, 0), (0, 1, 0)]])
def test_a_shape_with_no_width_is_painted(places):
    assert np.asarray(images.render([placed(places)], 400)).max() == 255


POINTS = """
    shape = layouts.points({}, {}, up="z")
    shape[0], shape[1], shape[2] = 0xFF0000, 0x00FF00, 0x0000FF
    shape.show()
"""


def test_points_are_drawn_where_they_are(script, ledchain):
    path = script(POINTS.format("Strip(2, 3)", [(0, 0, 0), (5, 0, 0), (5, 0, 5)]))
    assert ledchain("run", path).lines[1:] == ["  B", "R G"]


def test_points_on_part_of_a_strip_are_drawn_beside_it(script, ledchain):
    part = "layouts.segment(Strip(2, 5), 1, 4)"
    lines = ledchain("run", script(POINTS.format(part, [(0, 0, 0), (5, 0, 0), (5, 0, 5)]))).lines
    assert [line for line in lines if "GP" not in line] == ["  B", "R G", ".RGB."]


def test_a_gif_turns_a_solid_once_though_its_script_has_ended(script, ledchain, tmp_path):
    path = script(POINTS.format("Strip(2, 4)", [(0, 0, 0), (2, 0, 0), (1, 1, 1), (1, -1, 0)]))
    assert ledchain("run", path, "--gif", tmp_path / "out.gif").status == 0
    with Image.open(tmp_path / "out.gif") as film:
        across = [lit_in(frame, 0)[0] for frame in ImageSequence.Iterator(film)]
    assert across[0] < 0.3 and across[len(across) // 2] > 0.7
    assert across[-1] == pytest.approx(across[0], abs=0.05)

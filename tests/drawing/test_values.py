"""Every way of drawing takes the same values, NumPy's and ulab's among them."""

import numpy as np
import pytest

from compiled import run_micropython
from ledchain import Display, colours, effects, layouts, sevensegment, text
from ledchain._base import checks

NAN = float("nan")
ORANGE = (200, 100, 50, 0)
INTEGERS = [np.uint8, np.int16, np.uint16, np.int32, np.int64, np.uint64]
KINDS = [*INTEGERS, np.float32, np.float64]
COLOURS = [
    *[(form(np.array(ORANGE[:3], kind)), ORANGE) for kind in KINDS for form in (tuple, np.array)],
    (np.array([1, 2, 3, 255], np.uint8), (1, 2, 3, 255)),
    ((np.uint8(200), 100, np.int32(50)), ORANGE),
    (np.uint32(0xC86432), ORANGE),
    (np.float32(0xC86432), ORANGE),
    (np.uint8(50), (0, 0, 50, 0)),
    (b"\xc8\x64\x32", ORANGE),
    ((True, np.True_, False), (1, 1, 0, 0)),
    ([300, -1, 2.9, float("inf")], (255, 0, 2, 255)),
    ((NAN, np.float32(NAN), 9, NAN), (0, 0, 9, 0)),
]


def marquee(display, colour):
    text.Marquee(display, " ", background=colour).step()


PATHS = {
    "index": lambda d, c: d.__setitem__(0, c),
    "x, y": lambda d, c: d.__setitem__((0, 0), c),
    "slice": lambda d, c: d.__setitem__(slice(0, 2), [c, c]),
    "fill": lambda d, c: d.fill(c),
    "pixel": lambda d, c: d.pixel(0, 0, c),
    "line": lambda d, c: d.line(0, 0, 3, 2, c),
    "rect": lambda d, c: d.rect(0, 0, 3, 3, c),
    "circle": lambda d, c: d.circle(0, 1, 1, c),
    "blend": lambda d, c: d.blend(c, 1),
    "gradient": lambda d, c: d.gradient(c, 0),
    "text": lambda d, c: d.text("H", 0, 0, c),
    "marquee": marquee,
    "digits": lambda d, c: sevensegment.Digits(d, 1).write(8, c),
    "palette": lambda d, c: d.paint(bytes(len(d)), colours.Palette([c, 0])),
    "comet": lambda d, c: effects.Comet(d, c).step(),
}


def canvas():
    return layouts.Canvas(20, 7, channels=4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", PATHS)
def test_a_colour_gives_the_same_light_by_every_path(path):
    for colour, light in COLOURS:
        display = canvas()
        PATHS[path](display, colour)
        assert display[0] == light, colour


@pytest.mark.parametrize("path", PATHS)
def test_every_path_refuses_the_same_colours(path):
    for colour in (NAN, np.int8(-1), np.zeros(2), np.zeros((3, 3)), "red", (1, 2, 3, None), 1j):
        display = canvas()
        with pytest.raises((TypeError, ValueError), match="colour="):
            PATHS[path](display, colour)
        assert not any(display._canvas)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", INTEGERS)
@pytest.mark.parametrize(
    "call",
    [
        lambda d, n: d.__setitem__(n(130), 5),
        lambda d, n: d.__setitem__((n(19), n(6)), d[n(139)][::-1]),
        lambda d, n: d.__setitem__(slice(n(2), n(130), n(3)), n(200)),
        lambda d, n: d.rect(n(2), n(1), n(255), n(255), 5),
        lambda d, n: d.scroll(n(3), n(2)),
        lambda d, n: d.rainbow(n(200)),
        lambda d, n: d.fade(n(1)),
        lambda d, n: d.fill(colours.hsv(n(200), n(200), n(200))),
        lambda d, n: d.fill(colours.Palette(colours.HEAT)[n(200)]),
        lambda d, n: d.paint(bytes(140), colours.Palette(colours.HEAT), n(200)),
        lambda d, n: sevensegment.Digits(d, n(3), start=n(100)).write(n(200)),
        lambda d, n: effects.Comet(d, tail=n(9), speed=n(2)).step(),
    ],
)
def test_numpy_s_integers_do_as_python_s(call, kind):
    displays = canvas(), canvas()
    for display, number in zip(displays, (int, kind), strict=True):
        display.gradient(0xFF0000, 0x00FF40)
        call(display, number)
    assert displays[1][:] == displays[0][:]


def test_checks_return_python_s_numbers():
    assert type(checks.whole("n", np.uint8(3), 0, 9)) is int
    assert type(checks.number("n", np.float32(0.5), 0, 9)) is float
    with pytest.raises(TypeError, match=r"n=3\.0"):
        checks.whole("n", np.float32(3), 0, 9)


@pytest.mark.parametrize("kind", KINDS)
def test_arrays_are_frames_slices_and_palettes(kind):
    frame = np.arange(18).astype(kind).reshape(3, 2, 3).transpose(1, 0, 2)  # not contiguous
    rows = frame.reshape(6, 3)
    loaded, sliced, painted = (layouts.Canvas(3, 2) for _ in range(3))
    loaded.load(frame)
    sliced[:] = rows
    painted.paint(np.arange(6).reshape(2, 3), colours.Palette(rows, smooth=False))
    assert loaded[:] == sliced[:] == painted[:] == [tuple(row) for row in rows.tolist()]


def test_load_clamps_an_array_as_a_colour_is_clamped():
    display = layouts.Canvas(1)
    display.load(np.array([300, NAN, -4]))
    assert display[0] == (255, 0, 0)
    with pytest.raises(TypeError, match="whole numbers"):
        display.paint(np.array([0.5]), colours.Palette([0]))


def test_a_bool_is_a_number_on_micropython_too():
    code = (
        "from ledchain import colours, layouts\n"
        "d = layouts.Canvas(2)\n"
        "d[True] = colours.hsv(False, True, True)\n"
        "d.fade(False)\n"
        "print(d[True])"
    )
    assert run_micropython(code) == "(1, 1, 1)\n"


def test_ulab_s_arrays_are_colours_and_frames(newest_circuitpython):
    newest_circuitpython.run(
        "from ulab import numpy as np\n"
        "from ledchain.layouts import Canvas\n"
        "d, seen = Canvas(2), []\n"
        "for kind in (np.uint8, np.int16, np.float):\n"
        "    frame = np.array([[200, 100, 50], [1, 2, 3]], dtype=kind)\n"
        "    d.load(frame)\n"
        "    seen.append(d[:])\n"
        "    d[:] = frame[::-1]\n"
        "    d[0] = frame[0]\n"
        "    seen.append(d[:])"
    )
    first, second = ORANGE[:3], (1, 2, 3)
    assert newest_circuitpython.evaluate("seen") == [[first, second], [first, first]] * 3


def test_a_colour_with_a_top_byte_is_refused_in_hex_with_its_tuple():
    with pytest.raises(ValueError, match=r"colour=0x40FF0000: .*\(255, 0, 0, 64\)"):
        canvas().fill(0x40FF0000)


def test_a_canvas_that_is_too_short_is_refused():
    with pytest.raises(ValueError, match="four for each pixel"):
        Display(2, 2, 3, bytearray(15))

"""Calls of every form, good and bad. Each runtime must print the same pixels, values and errors.

CPython has only the general methods, so its lines are what the quick ones are held to.
"""

import gc
from binascii import crc32

from ledchain import colours, layouts, text
from ledchain.compat.mp_neopixel import NeoPixel

BIG, EDGE, NAN, INF = 1 << 32, (1 << 30) - 1, float("nan"), float("inf")
INK = (9, 8, 7, 6)
COLOURS = (
    [0, 6, 0xFFFFFF, 1 << 24, -1, BIG, True, 2.5, None, "red", b"abc", (), [], (1, 2), [1] * 5]
    + [(1, 2, 3), [1, 2, 3], (1, 2, 3, 255), [4, 5, 6, 200], (256, -1, EDGE), [0, 0, 0, 256]]
    + [(0.99, 1.0, 254.99), [255.0, 256.0, 1e30, 128.5], (-0.0, -3.5, NAN), (INF, -INF, 1e-30)]
    + [(True, 2, 3), (1, None, 3), [1, 2, "a"], (0, 0, BIG), (1, 2, 3, None), ((1, 2, 3),) * 3]
)
KEYS = [0, 19, 20, -1, -20, -21, EDGE, BIG, True, None, "a", 1.0, (4, 3), (5, 0), (0, 4), (-1, -1)]
KEYS += [(0, 1 << 29), (1.0, 0), (1,), [1, 1]]
PLACES = (-EDGE - 1, -600, -3, -1, 0, 0, 1, 1, 2, 2, 3, 4, 5, 7, 600, EDGE, BIG, 1.5, True, None)
ENDS = (None, None, 0, 3, 19, 20, 25, -1, -6, -20, -30, EDGE)
state = [1]


def one_of(items):
    state[0] = state[0] * 171 % 30269
    return items[state[0] % len(items)]


class Cut:
    def __getitem__(self, key):
        return key


def put(target, key, value):
    target[key] = value


def get(target, key):
    return target[key]


def report(display, call, *arguments, **named):
    try:
        result = call(*arguments, **named)
    except (TypeError, ValueError, IndexError) as error:
        result = type(error).__name__, str(error)[:6]  # runtimes print floats differently
    print(result, crc32(display._canvas), display.shown)


def watched(display):
    def count():
        display.shown += 1

    display.shown, display._post = 0, count
    return display


def every_method(d, colour):
    for method, arguments in (
        (d.pixel, (1, 1)),
        (d.pixel, (-1, 1)),
        (d.line, (0, 3, 4, 0)),
        (d.rect, (1, 0, 3, 3)),
        (d.rect, (1, 0, 0, 3)),
        (d.circle, (2, 2, 1)),
        (d.text, ("i", 0, 0)),
    ):
        report(d, method, *(arguments + (colour,)))
    report(d, put, d, 3, colour)
    report(d, put, d, Cut()[4:6], [0, colour])
    report(d, put, d, Cut()[7:10], colour)
    report(d, get, d, 3)
    report(d, get, d, Cut()[2:5])


def shapes(d, rounds):
    for n in range(rounds):
        a, b, c, e = (one_of(PLACES) for _ in range(4))
        report(d, d.pixel, a, b, n)
        report(d, d.line, a, b, c, e, (n, 1, 2))
        report(d, d.line, *([one_of(range(-2, 7)) for _ in range(4)] + [n]))
        report(d, d.rect, a, b, c, e, [n, 2, 3, 4], n & 1)
        report(d, d.circle, a, b, one_of((-1, 0, 1, 2, 3, 2.5, None)), n, n & 2)
        string = one_of(("Hi", "", "é…i", "Hi", "i\nH", "i\0H", "\U0001f600.", "\ti", b"Hi"))
        font, scale = one_of((None, None, text.SMALL, "a")), one_of((1, 1, 1, 2, 3, 0, 1.0))
        report(d, d.text, string, a, one_of(PLACES[2:11]), n, font=font, scale=scale)
        report(d, colours.hsv, a, one_of(PLACES) if n & 1 else 255 - n, one_of(PLACES))
        report(d, colours.hsv, 37 * n, 255, 255 - 3 * n)
    report(d, d.pixel, colour=1, y=2, x=3)
    report(d, d.line, 0, 0, y1=2, x1=4, colour=2)
    report(d, d.rect, 0, 0, 3, 3, filled=True, colour=3)
    report(d, d.circle, 2, 2, radius=1, colour=4, filled=True)
    report(d, d.text, string="i", y=1)


def slices(d, rounds):
    for n in range(rounds):
        key = Cut()[one_of(ENDS) : one_of(ENDS) : one_of((None, None, 1, 2, 7, -1, -3, EDGE))]
        count = len(range(*key.indices(len(d))))
        many = [one_of((n, (n, 2, 3), [4, n, 6.5], INK)) for _ in range(count + (n % 7 == 0))]
        report(d, put, d, key, one_of((many, many, tuple(many), n, INK)))
        report(d, get, d, key)


def drop_in(thorough):
    pixels = object.__new__(NeoPixel)  # with no pin
    kinds = (4, NeoPixel.ORDER), (3, NeoPixel.ORDER), (3, (2, 0, 1)), (3, [0, 1, 2])
    for size, order in kinds if thorough else kinds[:1]:
        pixels.buf, pixels.bpp, pixels.ORDER = bytearray(3 * size), size, order
        for index in (0, 2, 3, -1, -3, -4, 1 << 20, None, "every"):
            for colour in ((1, 2, 255), [5, 6, 7, 8], (1, 2), (3, None, 4), b"abcd"):
                try:
                    pixels.fill(colour) if index == "every" else put(pixels, index, colour)
                    read = pixels[1 if index == "every" else index]
                except (TypeError, IndexError) as error:
                    read = type(error).__name__
                print(read, crc32(pixels.buf))


def compare(thorough):
    rounds = 50 if thorough else 10
    d = watched(layouts.Canvas(5, 4, channels=4))
    every_method(d, (1.5, 2, 3))
    for colour in COLOURS[:: 1 if thorough else 4]:
        every_method(d, colour)
    for key in KEYS:
        report(d, put, d, key, (1.5, 2, 3))
        report(d, get, d, key)
    shapes(d, rounds)
    slices(d, rounds)
    d.auto_write = True
    every_method(d, INK)
    every_method(d, 5)
    base, other = layouts.Canvas(300), layouts.Canvas(1)
    view = watched(layouts.matrix(layouts.segment(base, 0, 20), 5, 4))
    for closing in (other, base, view):
        every_method(view, 5)
        closing.deinit()
        every_method(view, 7)
    drop_in(thorough)


def quick_calls():
    """Those of the common calls that allocate, or that leave the work to a general method."""
    d, every, listed = layouts.mirror(layouts.Canvas(8, 8)), Cut()[:], [1, 2.5, 3, 4]
    many = [(1, 2, 3), listed] * 32
    calls = (
        lambda: put(d, (1, 1), listed),
        lambda: put(d, every, many),
        lambda: put(d, every, INK),
        lambda: d.pixel(1, 1, (1, 2, 3)) or d.pixel(1, 1, listed),
        lambda: d.line(-4, 0, 9, 5, INK),
        lambda: d.rect(-1, 1, 4, 4, INK),
        lambda: d.circle(3, 3, 5, INK),
        lambda: d.text("é…", 0, 0, INK, scale=2) and d.text("H", font=text.SMALL),
    )
    slow, general = [], []
    for call in calls:
        call()
    d._check = lambda: general.append(1)  # every general method begins with it
    for number, call in enumerate(calls):
        before = gc.mem_alloc()
        call()
        if gc.mem_alloc() != before or general:
            slow.append(number)
    return slow, d[1], d[2:3], general

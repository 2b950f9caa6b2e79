"""Seeded random drawing. Every runtime must print the same checksums, and keep off the margins."""

from array import array
from binascii import crc32

from ledchain import Display, colours, layouts
from ledchain import _late as late

MARGIN = b"\xa5" * 512
HUGE = (2**15, 2**16, 2**27, 2**29, 2**30, 2**31, 2**32, 2**62, 2**64, 10**30)
state = [1]


def below(limit):
    state[0] = state[0] * 171 % 30269
    return state[0] % limit


POOL = bytes(below(256) for _ in range(251))


def noise(length):
    start = below(len(POOL))
    return bytearray((POOL * (length // len(POOL) + 2))[start : start + length])


def place():
    near = below(30) - 8
    return near + (below(2) * 2 - 1) * HUGE[below(len(HUGE))] if below(4) == 0 else near


def colour():
    return tuple(noise(4))


def scribbled(width, height):
    canvas = layouts.Canvas(width, height, channels=4)
    canvas.load(noise(4 * width * height))
    return canvas


def long_line(display):
    """One that passes through the display from far away."""
    x, y, dx, dy = below(display.width), below(display.height), place(), place()
    scale = HUGE[below(len(HUGE))] // 16
    display.line(x - dx * scale, y - dy * scale, x + dx * scale + 1, y + dy * scale, colour())


def long_circle(display):
    radius = HUGE[below(len(HUGE))]
    display.circle(below(9) - radius, below(9), radius, colour(), below(2))


def sprite(display):
    source = scribbled(4, 3)
    source[6] = source[9] = source[5]
    display.blit(source, below(display.width) - 1, below(display.height) - 1, source[5])


def through(view):
    view.scroll(1, 1, True)
    view.show()


def holed(display):
    """A map with a hole, a jumble, a line backwards and a line that skips."""
    indices = [None, 1, 0, 3] + list(range(13, 4, -1)) + list(range(14, 32, 2))
    return layouts.remap(display, [n for n in indices if n is None or n < len(display)])


def fields(display):
    kernels, count = late.field_kernels, len(display)
    field, cycle = noise(count), bytearray(1 + below(40))
    for keep in (0, 255):
        kernels.sample(cycle, bytes(range(128)) * 2, below(30000))
        kernels.add_wave(field, display.width, cycle, below(99) - 50, below(9) - 4, keep)
    taps = array("i", [below(9) for _ in range(4)])
    kernels.diffuse(field, field + noise(8), taps, noise(count + 4), below(5))
    display.load(bytes(field) * 3)


PALETTE = colours.Palette([colour(), colour(), colour()])
CALLS = (
    lambda d: d.load(memoryview(noise((3 + below(2)) * len(d)))),
    lambda d: d.pixel(place(), place(), colour()),
    lambda d: d.line(place(), place(), place(), place(), colour()),
    lambda d: d.rect(place(), place(), place(), place(), colour(), below(2)),
    lambda d: d.circle(place(), place(), place(), colour(), below(2)),
    lambda d: d.scroll(place(), place(), True),
    lambda d: d.fade(below(9) / 16),
    lambda d: d.blend(colour(), below(17) / 16),
    lambda d: d.blend(scribbled(d.width, d.height), below(17) / 16),
    lambda d: d.blit(d, below(5) - 2, below(5) - 2),
    long_line,
    long_circle,
    sprite,
    lambda d: d.blit(scribbled(3, 2), place(), place()),
    lambda d: through(holed(d)),
    lambda d: through(layouts.matrix(d, d.width, d.height, serpentine=True)),
    lambda d: d.scroll(place() if below(3) == 0 else below(5) - 2, below(5) - 2),
    lambda d: d.gradient(colour(), colour(), below(2)),
    lambda d: d.paint(noise(len(d)), PALETTE, place()),
    lambda d: d.rainbow(place()),
    fields,
)


class Fenced(Display):
    def _post(self):
        pass


def scribble(width, height, rounds):
    memory = bytearray(MARGIN + bytes(4 * width * height) + MARGIN)
    display = Fenced(width, height, 4, memoryview(memory)[len(MARGIN) : -len(MARGIN)])
    for _ in range(rounds):
        for number, call in enumerate(CALLS):
            call(display)
            assert memory[: len(MARGIN)] == memory[-len(MARGIN) :] == MARGIN, number
            print(number, crc32(memory))

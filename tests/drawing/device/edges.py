"""Seeded calls with values at the edges of a machine word. Every runtime must print the same."""

from binascii import crc32

from ledchain import Display, layouts, text

GUARD = b"\xa5" * 256
POWERS = (8, 15, 16, 24, 29, 30, 30, 31, 31, 32, 64)
state = [1]


def below(limit):
    state[0] = state[0] * 171 % 30269
    return state[0] % limit


def number():
    if below(3):
        return below(17) - 5
    return (below(2) * 2 - 1) * (1 << POWERS[below(len(POWERS))]) + below(5) - 2


def part():
    return (None, True, 1.0)[below(8) // 6 * below(3)] if below(4) == 0 else number()


def place():
    return number() if below(8) else below(40) / 4 - 2


def colour():
    kind = below(8)
    if kind < 4:
        return number() if kind == 0 else 1 + below(30000) * 509
    return tuple([number() if kind == 4 else below(256) for _ in range(2 + (below(9) + 4) // 5)])


def fill_slice(display):
    display[part() : part() : part()] = colour()


def copy_slice(display):
    start, stop, step = part(), part(), part()
    pixels = display[start:stop:step]
    display[start:stop:step] = [colour() for _ in pixels] if below(2) else reversed(pixels)
    return pixels


def set_pixel(display):
    key = (number(), number()) if below(2) else number()
    display[key] = colour()
    return display[key]


def through(view):
    fill_slice(view)
    view.show()


def marquee(display):
    speed = (below(2) * 2 - 1) * (1 + below(9))
    text.Marquee(display, "Wé", colour(), y=place(), scale=number(), speed=speed).step()


CALLS = (
    fill_slice,
    copy_slice,
    fill_slice,
    copy_slice,
    set_pixel,
    marquee,
    lambda d: d.pixel(place(), place(), colour()),
    lambda d: d.line(place(), place(), place(), place(), colour()),
    lambda d: d.rect(place(), place(), place(), place(), colour(), below(2)),
    lambda d: d.circle(place(), place(), place(), colour(), below(2)),
    lambda d: d.text("W\né"[below(3) :], place(), place(), colour(), scale=1 + below(2) * number()),
    lambda d: d.scroll(place(), place(), below(4)),
    lambda d: d.blit(d, place(), place(), colour() if below(2) else None),
    lambda d: d.load(bytes([below(256)]) * (below(2) + len(d) * (2 + below(3)))),
    lambda d: through(layouts.segment(d, number(), number())),
    lambda d: through(layouts.window(d, below(3), below(2), number(), 1 + below(2))),
    lambda d: through(layouts.remap(d, [number(), None, below(len(d))])),
)


class Guarded(Display):
    def _post(self):
        pass


def try_edges(seed, width, height, rounds):
    state[0] = seed
    memory = bytearray(GUARD + bytes(4 * width * height) + GUARD)
    display = Guarded(width, height, 4, memoryview(memory)[len(GUARD) : -len(GUARD)])
    for _ in range(rounds):
        for index, call in enumerate(CALLS):
            try:
                result = crc32(repr(call(display)).encode())
            except (IndexError, TypeError, ValueError) as error:
                result = type(error).__name__
            assert memory[: len(GUARD)] == memory[-len(GUARD) :] == GUARD, index
            print(index, result, crc32(memory))

"""Routes, which say what pixel of a layout lights each LED of a strip, chain or panel.

A run is `(led, count, pixel, step)`: `count` LEDs in a row take pixels that are `step` apart.
A route is an array of 16-bit numbers, with four for each run, in the order of the LEDs. Where the
pixels follow no pattern, `step` is 0 and a table comes next, with a pixel or NO_PIXEL for each LED.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import TypeAlias

    Run: TypeAlias = "tuple[int, int, int, int]"
    Route: TypeAlias = "array[int]"

NO_PIXEL = 0xFFFF
_SHORTEST_RUN = 8  # fewer pixels are copied sooner from a table
_WIDEST_GAP = 4  # a table passes over this many LEDs sooner than another one starts


def unpack(route: "Route") -> "Iterator[Run]":
    """The runs of a route. Each entry of a table is a run of one."""
    at = 0
    while at < len(route):
        led, count, pixel, step = route[at : at + 4]
        at += 4
        if step:
            # A run is too long for its step to reach 0x8000 in either direction.
            yield led, count, pixel, (step ^ 0x8000) - 0x8000
            continue
        for n in range(count):
            if route[at + n] != NO_PIXEL:
                yield led + n, 1, route[at + n], 0
        at += count


def pack(runs: "Iterable[Run]") -> "Route":
    route = array("H")
    table = None  # where the last run begins, if it has a table
    for led, count, pixel, step in _joined(runs):
        if count >= _SHORTEST_RUN:
            route.extend(array("H", (led, count, pixel, step & 0xFFFF)))
            table = None
            continue
        if table is None or led - route[table] - route[table + 1] > _WIDEST_GAP:
            table = len(route)
            route.extend(array("H", (led, 0, 0, 0)))
        for n in range(route[table] + route[table + 1] - led, count):
            route.append(NO_PIXEL if n < 0 else pixel + n * step)
        route[table + 1] = led + count - route[table]
    return route


def merged(streams: "list[Iterator[Run]]", name: str) -> "Iterator[Run]":
    """The runs of several displays that reach the same `name`, in the order of its LEDs."""
    heads = [(run, n) for n, stream in enumerate(streams) if (run := _next(stream))]
    reached = 0
    while heads:
        run, n = head = min(heads)
        heads.remove(head)
        if run[0] < reached:
            raise ValueError(f"displays share pixel {run[0]} of a {name}: use ones that are apart")
        reached = run[0] + run[1]
        yield run
        if run := _next(streams[n]):
            heads.append((run, n))


def _next(stream: "Iterator[Run]") -> "Run | None":
    for run in stream:  # boards lack next() with a default
        return run
    return None


def _joined(runs: "Iterable[Run]") -> "Iterator[Run]":
    """`runs`, with each that carries on from the one before made part of it."""
    led = count = pixel = step = 0
    for next_led, more, next_pixel, next_step in runs:
        if count == 1:
            step = next_pixel - pixel
        carries_on = next_led == led + count and next_pixel == pixel + count * step
        if count and carries_on and (more == 1 or next_step == step):
            count += more
            continue
        if count:
            yield led, count, pixel, step
        led, count, pixel, step = next_led, more, next_pixel, next_step
    if count:
        yield led, count, pixel, step

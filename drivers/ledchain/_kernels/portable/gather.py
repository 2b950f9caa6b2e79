"""Copying a layout's pixels to the LEDs that show them."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer


class Gather:
    """Copies pixels of `source` to `canvas`, by a route as `layouts._routes` packs them.

    A `source` of one pixel stands for any number of that colour.
    """

    def __init__(self, canvas: "Buffer", source: "Buffer", route: "Numbers") -> None:
        self._canvas = memoryview(canvas)
        self._source = memoryview(source)
        self._route = route

    def run(self) -> None:
        canvas, source, route = self._canvas, self._source, self._route
        size = 4 if len(source) > 4 else 0
        at = 0
        while at < len(route):
            led, count, pixel, step = route[at : at + 4]
            at += 4
            to = 4 * led
            if size and step == 1:
                canvas[to : to + 4 * count] = source[4 * pixel : 4 * (pixel + count)]
                continue
            if step:
                step = (step ^ 0x8000) - 0x8000
                pixels = range(pixel, pixel + count * step, step)
            else:
                pixels = memoryview(route)[at : at + count]
                at += count
            for pixel in pixels:
                if pixel != 0xFFFF:
                    canvas[to : to + 4] = source[size * pixel : size * pixel + 4]
                to += 4

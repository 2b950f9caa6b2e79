"""Dimming part of a display. Its engine reads a copy of the canvas, and the copy is dimmed."""

from ledchain._base import gate
from ledchain._base.late import late
from ledchain.layouts._routes import stretches

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain.layouts._routes import Route

    Span = tuple[int, int, float]  # the first LED, the one after the last, and their intensity


class Zones:
    def __init__(self, root: "Display", shown: bytearray) -> None:
        self._canvas, self._count = root._canvas, len(root)
        self._driver, self.shown = root._driver, shown
        self._copy, self._tint = late.frame_kernels.copy, late.mixing_kernels.tint
        self._is_read = False
        self._spans: "list[Span]" = []
        self._tints: "list[tuple[memoryview, int, int]]" = []
        gate.attempt(self._divert)  # or else the next frame does it

    def dim(self) -> None:
        self._divert()
        self._copy(self.shown, 0, self._canvas, 0, self._count)
        for pixels, count, weight in self._tints:
            self._tint(pixels, count, weight, 0, 0)

    def intensity_at(self, led: int) -> float:
        for start, stop, intensity in self._spans:
            if start <= led < stop:
                return intensity
        return 1.0

    def set(self, route: "Route", intensity: float) -> None:
        spans = self._spans
        for start, stop in stretches(route):
            before = [(a, min(b, start), old) for a, b, old in spans if a < start]
            after = [(max(a, stop), b, old) for a, b, old in spans if b > stop]
            spans = before + [(start, stop, intensity)] * (intensity < 1) + after
        shown = memoryview(self.shown)
        tints = [(shown[4 * a : 4 * b], b - a, 256 - round(256 * kept)) for a, b, kept in spans]
        self._spans, self._tints = spans, tints

    def _divert(self) -> None:
        if not self._is_read:
            self._driver.engine.read_from(self.shown)
            self._is_read = True


def zones_of(root: "Display", setting: str) -> Zones:
    if not root._driver.zones:
        root._driver.zones = Zones(root, spare_canvas(root, setting))
    return root._driver.zones  # pyright: ignore[reportReturnType]


def spare_canvas(root: "Display", setting: str) -> bytearray:
    try:
        return bytearray(root._canvas)
    except MemoryError:
        raise MemoryError(
            f"{setting} needs {len(root._canvas)} bytes in one piece: set it earlier"
        ) from None


def set_intensity(routes: "list[tuple[Display, Route]]", intensity: float) -> None:
    for root, _ in routes:  # first, so that a lack of memory changes no light
        if intensity < 1:
            zones_of(root, "intensity")
    for root, route in routes:
        if root._driver.zones:
            root._driver.zones.set(route, intensity)

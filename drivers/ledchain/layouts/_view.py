"""A display whose pixels are those of other displays.

A root is a display that is no view. A view has a route to each of its roots: see `_routes`.
"""

from ledchain._base.checks import number
from ledchain._base.late import late
from ledchain._core.display import Display
from ledchain._core.driver import announce
from ledchain._core.light import light_setting
from ledchain._ports import TICKS_MASK
from ledchain.layouts._routes import stretches, unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Gatherer
    from ledchain._types import Buffer, Facts
    from ledchain.layouts._routes import Route

_closings = late.pixels.closings
SMALL = 256  # a view of up to this many pixels always has a canvas


class View(Display):
    """`bases` must stay open for this view to work. If it `owns` them, it closes them too.

    canvas: may be a single pixel. The view is then plain: it is all of that colour, and has no
        `_canvas` until something asks for it.
    sharing: the display whose canvas `canvas` is part of, if any.
    """

    _canvas: "Buffer"
    _any_limits = False  # whether a layout has been given one, which `_limits` then keeps

    def __init__(
        self,
        width: int,
        height: int,
        channels: int,
        canvas: "Buffer",
        routes: "list[tuple[Display, Route]]",
        bases: "Sequence[Display]",
        owns: bool,
        sharing: "Display | None" = None,
    ) -> None:
        self._plain = canvas if len(canvas) < 4 * width * height else None
        Display.__init__(self, width, height, channels, canvas)
        self._sharing = sharing
        self._lent = sharing is not None  # whether another display draws on the same canvas
        self._routes = routes
        self._bases = bases
        self._owns = owns
        self._roots = tuple(route[0] for route in routes)
        self._gathers = self._gathers_from(canvas)
        self._software_scans = [root for root in self._roots if _scans_in_software(root)]
        self._post = self._gather_and_post
        self._check()
        announce("view", self)

    if not TYPE_CHECKING:  # or a type checker would pass any name

        def __getattr__(self, name: str) -> "Buffer":
            if name != "_canvas":
                raise AttributeError(f"a layout has no {name!r}")
            return self._make_canvas()

    @property
    def dither(self) -> bool:
        """As for a `Strip`."""
        return any(root._driver.light.dither for root in self._roots)

    @dither.setter
    def dither(self, value: bool) -> None:
        if not all(root._driver.light.dither is not None for root in self._roots):
            raise ValueError(f"dither={value!r}: use it on a layout of strips alone")
        self._adjust("dither", value)

    @property
    def intensity(self) -> float:
        """From 0.0 to 1.0. It dims this layout's LEDs alone, and never changes the pixels."""
        root, route = self._routes[0]
        zones = root._driver.zones
        return zones.intensity_at(route[0]) if zones else 1.0

    @intensity.setter
    def intensity(self, value: float) -> None:
        self._check()
        late.zones.set_intensity(self._routes, number("intensity", value, 0, 1))
        self._drawn()

    @property
    def max_milliamps(self) -> "float | None":
        """A frame in which this layout's LEDs would draw more is dimmed to fit."""
        if limit := self._any_limits and late.limits.limit_of(self._routes):
            return limit.milliamps
        limits = [root.max_milliamps for root in self._roots]
        return None if None in limits else sum(limits)  # pyright: ignore

    @max_milliamps.setter
    def max_milliamps(self, value: "float | None") -> None:
        root, route = self._routes[0]
        if len(self._roots) == 1 and stretches(route) == [[0, len(root)]]:
            self._adjust("max_milliamps", value)  # the same LEDs have the same limit
            return
        self._check()
        if value is not None or self._any_limits:
            late.limits.set_limit(self._routes, light_setting("max_milliamps", value))  # pyright: ignore
            View._any_limits = True
        self._drawn()

    @property
    def refresh_rate(self) -> "float | None":
        """That of the slowest scanned display, or None if there is none."""
        self._check()
        rates = [getattr(root, "refresh_rate", None) for root in self._roots]
        return min((rate for rate in rates if rate is not None), default=None)

    def hold(self, seconds: float) -> None:
        """Keep the last frame up for a time."""
        self._check()
        scans = self._software_scans
        if len(scans) < 2:
            (scans or self._roots)[0].hold(seconds)
            return
        ticks_ms = scans[0]._driver.ticks_ms
        started = ticks_ms()
        while (ticks_ms() - started) & TICKS_MASK < seconds * 1000:
            for root in scans:
                root.hold(0.00001)  # one pass each, in turn

    def deinit(self) -> None:
        """Go dark. A layout of the whole of its displays closes them too."""
        if self._closed:
            return
        self._closed = True
        self._route_writes()
        if self._owns:
            self._close_bases()
            return
        self._erase()
        self._post()
        for root, route in self._routes:
            root._driver.wait()
            if root._driver.zones:  # or whatever is drawn there next would be dim
                late.zones.set_intensity([(root, route)], 1.0)

    def _describe(self) -> "Facts":
        """`sources` has, for each pixel, the root and the index of the LED that it lights."""
        sources: "list[object]" = [None] * self._count
        for root, route in self._routes:
            for led, count, pixel, step in unpack(route):
                for n in range(count):
                    sources[pixel + n * step] = root, led + n
        return {"kind": "layout", "width": self._width, "height": self._height, "sources": sources}

    def _gathers_from(self, canvas: "Buffer") -> "list[Gatherer]":
        return [
            late.gather_kernels.Gather(root._canvas, canvas, route)
            for root, route in self._routes
            if root is not self._sharing
        ]

    def _make_canvas(self) -> "Buffer":
        plain = self._plain
        if plain:
            try:
                canvas = filled(plain, self._count)
                gathers = self._gathers_from(canvas)
            except MemoryError:
                raise too_big(self._width, self._height) from None
            if self._plain:  # or an interrupt has made one meanwhile
                self._canvas, self._gathers, self._plain = canvas, gathers, None
                self._route_writes()
        return self._canvas

    def _drop_canvas(self) -> None:
        """Become plain, if that loses nothing: a view inside another is seldom drawn on."""
        if self._count > SMALL and not (self._plain or self._lent):
            pixels = memoryview(self._canvas)
            if pixels[4:] == pixels[:-4]:
                plain = bytearray(pixels[:4])
                self._gathers, self._plain = self._gathers_from(plain), plain
                self._route_writes()

    def _route_writes(self) -> None:
        if self._plain:
            # So that the kernel leaves every write to `_set`.
            self._canvas = None  # pyright: ignore[reportAttributeAccessIssue]
            Display._route_writes(self)
            del self._canvas
        else:
            Display._route_writes(self)
        self._trust(-1)

    def _erase(self) -> None:
        if self._plain:
            self._plain[:] = bytes(4)  # going dark must not need a canvas
        else:
            Display._erase(self)

    def _check(self) -> None:
        closings = _closings[0]
        if closings != self._trusted:
            Display._check(self)
            for base in self._bases:
                base._check()
            self._trust(closings)

    def _trust(self, closings: int) -> None:
        """Take the bases as open, here and in the quick paths, until more displays are closed."""
        self._trusted = closings
        late.pixels.trust(self._direct, closings)

    def _gather_and_post(self) -> None:
        for gather in self._gathers:
            gather.run()
        if self._any_limits and len(self._roots) > 1:
            late.limits.post(self._roots)
            return
        for root in self._roots:
            if not root._closed:
                root._post()

    def _adjust(self, name: str, value: object) -> None:
        self._check()
        roots = self._roots
        before = [getattr(root._driver.light, name) for root in roots]
        changed = 0
        try:
            for root in roots:
                root._adjust(name, value)
                changed += 1
        except BaseException:
            for root, old in zip(roots[:changed], before):
                root._adjust(name, old)
            raise
        self._drawn()

    def _close_bases(self) -> None:
        failure = None
        for base in self._bases:
            try:
                base.deinit()
            except BaseException as error:  # the others must still go dark
                failure = error
        if failure:
            raise failure


def filled(pixel: "Buffer", count: int) -> bytearray:
    canvas = bytearray(4 * count)
    late.canvas_kernels.fill(canvas, 0, count, pixel[2] << 16 | pixel[1] << 8 | pixel[0], pixel[3])
    return canvas


def too_big(width: int, height: int) -> MemoryError:
    return MemoryError(
        f"a layout of {width}x{height} pixels does not fit in memory ({4 * width * height} bytes"
        " in one piece): make it before other large things and before drawing, or use fewer pixels"
    )


def _scans_in_software(root: Display) -> bool:
    scan = getattr(root, "_scan", None)
    return scan is not None and scan.hold(0)

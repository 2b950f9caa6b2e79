"""Limits on the current of a layout that is part of a display, or covers several.

A `Limit` has a `_Share` on each root that it reaches. Before each frame, the root's `_Limiter` has
the engine encode each share's pixels alone, to learn their current. Floats would allocate, so
currents are in ticks of 1/64 mA and factors in 4096ths, always rounded the safe way.
"""

from ledchain._base import gate
from ledchain._base.late import late
from ledchain._encode import dimming
from ledchain.layouts._gauges import gauge_of
from ledchain.layouts._routes import stretches

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._core.light import LightSettings
    from ledchain._types import Buffer
    from ledchain.layouts._routes import Route

    Routes = list[tuple[Display, Route]]

_TICKS = 64
_WHOLE = 4096


class Limit:
    def __init__(self) -> None:
        self.shares: "list[_Share]" = []
        self.milliamps = 0.0
        self.ticks = 0


class _Share:
    """The LEDs of one root that lie under a limit. `spans` has the start and stop of each row."""

    def __init__(self, limit: Limit, limiter: "_Limiter", spans: "list[list[int]]") -> None:
        self.limit, self.limiter, self.spans = limit, limiter, spans
        self.count = sum([stop - start for start, stop in spans])
        self.pieces: "list[tuple[int, int, memoryview]]" = []  # none if it is the whole root
        self.alone = 0  # its ticks when the other roots are not shown with it
        self.demand = self.drawn = 0  # of the next frame undimmed, and of the last as sent

    def factor(self, fitting: bool) -> int:
        """What dims all shares evenly; or less, if it must be `fitting` beside those now lit."""
        room, together = self.limit.ticks, True  # assigning four at once would allocate
        demand = others = 0
        for share in self.limit.shares:
            limiter = share.limiter
            room -= limiter.rounding + 1
            demand += share.demand
            if share is not self and not limiter.root._closed:
                others += share.drawn
                together = together and limiter.is_surveyed
        factor = _fitted(_WHOLE, demand, room)
        rounding = self.limiter.rounding
        if not together:  # or the first to be shown would leave the others nothing
            factor = _fitted(factor, self.demand, self.alone - rounding)
        if fitting and others:
            factor = _fitted(factor, self.demand, self.limit.ticks - others - rounding)
        return factor


class _Limiter:
    """An `Engine` that stands in front of a root's own."""

    def __init__(self, root: "Display") -> None:
        self.root, self._driver = root, root._driver
        self._engine = engine = root._driver.engine
        self.open, self.send, self.busy = engine.open, engine.send, engine.busy
        self.pause, self.close = engine.pause, engine.close
        self.milliamps, self.describe = engine.milliamps, engine.describe
        self.gauge = gauge_of(engine)
        self.shares: "list[_Share]" = []  # the smallest first
        self.is_surveyed = self.rises = False
        self.survey = self._survey  # binding it for each frame would allocate
        self._source = root._canvas
        self._trial: "bytearray | None" = None  # what the engine reads, once a share is a part
        self.relight(root._driver.light)

    def relight(self, light: "LightSettings") -> None:
        self._engine.relight(light)
        self._calibrate()

    def retime(self, light: "LightSettings") -> None:
        self._engine.retime(light)
        self.relight(light)

    def read_from(self, canvas: "Buffer") -> None:
        self._source = canvas
        if not self._trial:
            self._engine.read_from(canvas)

    def encode(self) -> None:
        self._encode(True)

    def ticks(self, load: int) -> int:
        return -(-_scaled(load << self._up, self._rate) >> self._down)

    def divide(self, share: _Share) -> None:
        """Get ready to dim a part. The zones' copy of the canvas is the one to dim it in."""
        zones = late.zones.zones_of(self.root, "max_milliamps")
        self._copy, self._tint = late.frame_kernels.copy, late.mixing_kernels.tint
        self._fill = late.canvas_kernels.fill
        pixels = memoryview(zones.shown)
        share.pieces = [(a, b - a, pixels[4 * a : 4 * b]) for a, b in share.spans]
        if not self._trial:
            trial = late.zones.spare_canvas(self.root, "max_milliamps")
            self._engine.read_from(trial)
            self._source, self._trial = zones.shown, trial

    def _calibrate(self) -> None:
        self.patience_ms = self._engine.patience_ms
        rate, up, down = self.gauge.calibrate() * _TICKS * _WHOLE, 0, 0
        while rate > 2 * _WHOLE:
            rate, up = rate / 2, up + 1
        while rate < _WHOLE:
            rate, down = rate * 2, down + 1
        self._rate, self._up, self._down = int(rate) + 1, up, down
        self.rounding = self.ticks(1) + 1  # the most that rounding up adds to a share

    def _survey(self) -> None:
        """Learn what the next frame asks for, and send nothing."""
        driver = self._driver
        if self.shares and not (driver.pauses or self.root._closed):
            driver.drain(False)
            if driver._stale:
                driver._relight()
            if driver.zones:
                driver.zones.dim()
            self._encode(False)
            self.gauge.rewind()
            self.is_surveyed = True

    def _encode(self, is_sent: bool) -> None:
        gauge, factor = self.gauge, _WHOLE  # for the whole root
        gauge.begin()
        for share in self.shares:
            if share.pieces:
                load = self._load_of(share)
                own_factor = self._settle(share, load, is_sent)
                if gauge.has_levels:
                    self._dim(share, load, _scaled(load, own_factor))
                else:
                    factor = min(factor, own_factor)
        if self._trial:
            self._copy(self._trial, 0, self._source, 0, self.root._count)
        load = gauge.load(gauge.own)
        for share in self.shares:
            if not share.pieces:
                factor = min(factor, self._settle(share, load, is_sent))
        # On/off outputs may be read again when they are sent, so they always get their cap.
        if is_sent and self.shares and (factor < _WHOLE or not gauge.has_levels):
            gauge.load(_scaled(load, factor))

    def _settle(self, share: _Share, load: int, is_sent: bool) -> int:
        share.demand = self.ticks(load)
        if not (is_sent or share.pieces):
            return _WHOLE  # a survey dims only what another share may cover
        factor = share.factor(is_sent)
        if is_sent:
            share.drawn = self.ticks(_scaled(load, factor))
        return factor

    def _load_of(self, share: _Share) -> int:
        trial = self._trial
        assert trial
        self._fill(trial, 0, self.root._count, 0, 0)
        for start, count, pixels in share.pieces:
            self._copy(trial, start, pixels, 0, count)
        return self.gauge.load(self.gauge.own)

    def _dim(self, share: _Share, load: int, cap: int) -> None:
        while load > cap:  # rounding may call for another turn
            weight = self.gauge.weight(dimming(load, cap))
            for _, count, pixels in share.pieces:
                self._tint(pixels, count, weight, 0, 0)
            load = self._load_of(share)


def limit_of(routes: "Routes") -> "Limit | None":
    """The limit on exactly these LEDs, whichever layout set it."""
    wanted = [(root, stretches(route)) for root, route in routes]
    limiter = _limiter_of(routes[0][0])
    for share in limiter.shares if limiter else ():
        covered = [(each.limiter.root, each.spans) for each in share.limit.shares]
        if len(covered) == len(wanted) and all([each in wanted for each in covered]):
            return share.limit
    return None


def set_limit(routes: "Routes", milliamps: "float | None") -> None:
    gate.run(lambda: _set_limit(routes, milliamps))


def post(roots: "Sequence[Display]") -> None:
    """Show `roots` together. Those whose current falls go first, to make room for the rest."""
    try:
        for root in roots:
            if limiter := _limiter_of(root):
                gate.attempt(limiter.survey)
        for root in roots:
            if limiter := _limiter_of(root):
                limiter.rises = False
                for share in limiter.shares:
                    if _scaled(share.demand, share.factor(False)) > share.drawn:
                        limiter.rises = True
        for rising in (False, True):
            for root in roots:
                limiter = _limiter_of(root)
                if not root._closed and rising == (limiter.rises if limiter else False):
                    root._post()
    finally:
        for root in roots:
            if limiter := _limiter_of(root):
                limiter.is_surveyed = False


def _set_limit(routes: "Routes", milliamps: "float | None") -> None:
    limit = limit_of(routes)
    if milliamps is None:
        for share in limit.shares if limit else ():
            share.limiter.shares.remove(share)
        return
    if not limit:
        limit = Limit()
        for root, route in routes:
            limiter = root._driver.engine = _limiter_of(root) or _Limiter(root)
            share = _Share(limit, limiter, stretches(route))
            if share.count < len(root):
                limiter.divide(share)
            limit.shares.append(share)
    for share in limit.shares:  # all that can fail comes first, so that it changes no limit
        share.limiter.gauge.prepare(milliamps)
    limit.milliamps, limit.ticks = milliamps, int(milliamps * _TICKS)
    count = sum([share.count for share in limit.shares])
    for share in limit.shares:
        share.alone = int(limit.ticks * (share.count / count))
        shares = share.limiter.shares
        if share not in shares:
            shares.insert(len([each for each in shares if each.count < share.count]), share)


def _limiter_of(root: "Display") -> "_Limiter | None":
    engine = root._driver.engine
    return engine if isinstance(engine, _Limiter) else None


def _scaled(value: int, factor: int) -> int:
    """value * factor / 4096, rounded up, in steps that stay within small integers."""
    return (value >> 12) * factor + ((value & 4095) * factor + 4095 >> 12)


def _fitted(factor: int, demand: int, room: int) -> int:
    """`factor`, or as much less as brings `demand` within `room`."""
    if demand <= room or not demand or _scaled(demand, factor) <= room:
        return factor
    return min(factor, dimming(demand, max(0, room)))

"""Scanned panels, 8 bits a channel unless named (MicroPython / CircuitPython)"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from bench import CIRCUITPYTHON, MICROPYTHON, Board, Cost, Row

from ledchain import chips
from ledchain_mocks.models import PanelModel

_MONO = dict(clock=3, latch=4, enable=5, address=range(6, 10))
_RGB = dict(data=range(6), clock=11, latch=12, enable=13)
_SPIN = "for _ in range(1500):\n    pass"


class _Figures(NamedTuple):
    mono_hz: float
    rising: bool
    error: float
    at_zero: float
    cpu: float
    rgb_hz: float
    reported_hz: float
    lit: float
    show: Cost
    linear_ms: float
    free: int


def measure() -> Iterator[Row]:
    ours, other = _figures(Board(MICROPYTHON)), _figures(Board(CIRCUITPYTHON))

    def both(form: str) -> str:
        return " / ".join(form.format(f=figures) for figures in (ours, other))

    yield Row(
        "32×16, one colour", both("{f.mono_hz:,.0f} Hz"), "1,000 Hz or more", ours.mono_hz >= 1000
    )
    yield Row("64×32 RGB", both("{f.rgb_hz:.1f} Hz"), "600 Hz or more", ours.rgb_hz >= 600)
    yield Row("Its `refresh_rate`", both("{f.reported_hz:.1f} Hz"))
    yield Row("Time lit at full white", both("{f.lit:.1%}"), "80% or more", ours.lit >= 0.8)
    yield Row("CPU while a picture stands", both("{f.cpu:.1%}"), "none", ours.cpu < 0.0005)
    show = both("{f.show.ms:.2f} ms, {f.show.allocated} bytes")
    met = ours.show.ms <= 1.8 and not ours.show.allocated and other.show.ms <= 20
    yield Row("`show()` of 64×32 RGB with gamma", show, "1.8 ms, 0 bytes / 20 ms", met)
    yield Row("The same at gamma 1", both("{f.linear_ms:.2f} ms"))
    yield Row("Light rises at every level", both("{f.rising}"), "True", ours.rising)
    yield Row(
        "Greatest error from a straight line", both("{f.error:.3%}"), "1%", ours.error <= 0.01
    )
    yield Row("Light at level 0", both("{f.at_zero:g}"), "none", not ours.at_zero)
    free = " / ".join(
        f"{each.free / 1000:.0f} kB" if each.free else "no room" for each in (ours, other)
    )
    yield Row("Heap left beside 64×64 RGB", free, "80 kB or more", ours.free >= 80_000)
    yield from _deep(Board(MICROPYTHON))


def _deep(board: Board) -> Iterator[Row]:
    pins = _RGB | {"address": range(6, 10)}
    model = PanelModel(board.wires, chips.HUB75, 4, rows=16, planes=10, **pins)
    board.run(
        f"from ledchain import panels\npanel = panels.hub75(depth=10, gamma=2.2, **{pins})\n"
        "panel.fill(0xFFFFFF)\npanel[1024:1280] = range(256)"
    )
    show = board.cost("panel.show()", before="panel.show()\npanel.wait()")
    board.run("panel.wait()\npanel.hold(0.005)")
    light, hz = model.scans[-1].light, model.refresh_rate
    lit, levels = light[:, 0, 0].sum(), len(set((light[:4, 5] / light.max() * 1023).round().flat))
    measured = f"{hz:.0f} Hz, lit {lit:.1%}, {levels} levels"
    met = hz >= 500 and lit >= 0.75 and levels >= 230
    yield Row("64×32 HUB75 at depth 10 and gamma 2.2", measured, "500 Hz, 75%, 230", met)
    yield Row("Its `show()`", f"{show.ms:.2f} ms, {show.allocated} bytes")


def _figures(board: Board) -> _Figures:
    board.run("from ledchain import Panel, chips")
    free = int(
        board.run(
            f"try:\n    with Panel(chips.CS8826, 64, 64, address=range(6, 11), **{_RGB}):\n"
            "        gc.collect()\n        print(gc.mem_free())\n"
            "except MemoryError:\n    print(0)"
        )
    )
    return _Figures(*_mono(board), *_rgb(board), free)


def _mono(board: Board) -> tuple[float, bool, float, float, float]:
    model = PanelModel(board.wires, chips.LD1018, 2, data=[2], rows=16, **_MONO)
    board.run(f"panel = Panel(chips.LD1018, 32, 16, data=2, **{_MONO})\npanel[:256] = range(256)")
    idle = min(board.cost(_SPIN).ms for _ in range(2))
    board.run("panel.show()")
    cpu = min(board.cost(_SPIN).ms for _ in range(2)) / idle - 1
    light = model.scans[-1].light.ravel()[:256]
    error = np.abs(light / light[255] - np.arange(256) / 255).max()
    figures = model.refresh_rate, bool((np.diff(light) > 0).all()), error, light[0], cpu
    board.run("panel.deinit()\ndel panel")
    model.detach()
    return figures


def _rgb(board: Board) -> tuple[float, float, float, Cost, float]:
    pins = _RGB | {"address": range(6, 10)}
    model = PanelModel(board.wires, chips.CS8826, 4, rows=16, **pins)
    board.run(f"panel = Panel(chips.CS8826, 64, 32, gamma=2.2, **{pins})\npanel.fill(0xFFFFFF)")
    show = board.cost("panel.show()", before="panel.show()\npanel.wait()")
    lit = model.scans[-1].light[:, 0, 0].sum()
    linear = board.cost("panel.show()", before="panel.gamma = 1\npanel.wait()")
    return model.refresh_rate, board.evaluate("panel.refresh_rate"), lit, show, linear.ms

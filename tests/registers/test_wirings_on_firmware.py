"""Colour orders, row wirings and presets, on release firmware in the emulator."""

import numpy as np

from ledchain import chips
from ledchain.chips import _P10 as P10
from ledchain_mocks.models import PanelModel, StripModel

CONTROL = dict(clock=11, latch=12, enable=13)


def lit_by(pico, leds, panel, drawing):
    """The row, lane and output of each LED that a whole scan lights."""
    pico.run(
        f"from ledchain import Panel, chips, panels\nwith {panel} as p:\n    {drawing}\n"
        "    p.show()\n    p.hold(3.5 / p.refresh_rate)"
    )
    leds.detach()
    return np.argwhere(leds.scans[1].light).tolist()


def test_a_strip_has_every_colour_order(newest_pico):
    orders = ["RGB", "RBG", "GRB", "GBR", "BRG", "BGR"]
    leds = StripModel(newest_pico.wires, chips.WS2818, 1, data=2)
    newest_pico.run(
        f"from ledchain import Strip\nfor order in {orders}:\n"
        "    with Strip(2, 1, order=order, auto_write=True) as strip:\n"
        "        strip[0] = tuple(b'RGB')"
    )
    assert [frame.data.decode() for frame in leds.frames if any(frame.data)] == orders


def test_rows_on_pins_and_on_the_chain(newest_pico):
    for rows, order, count, output in (
        (dict(row_pins=range(6, 10), rows_active_low=True), None, 1, 5),
        (dict(row_outputs=range(8, 12)), None, 2, 5),
        (dict(address=range(6, 8)), "RGB", 3, 16),
    ):
        pins = dict(data=[0], **CONTROL, **rows)
        leds = PanelModel(newest_pico.wires, chips.CS8818, count, rows=4, **pins)
        panel = f"Panel(chips.CS8818, 8, 4, depth=1, order={order!r}, **{pins})"
        lit = lit_by(newest_pico, leds, panel, "p[5, 2] = 0x00FF00")
        selectors = rows.get("row_outputs", ())
        assert [led for led in lit if led[2] not in selectors] == [[2, 0, output]], rows


def test_hub75(newest_pico):
    pins = dict(data=range(6), address=range(6, 10), **CONTROL)
    leds = PanelModel(newest_pico.wires, chips.HUB75, 2, rows=16, **pins)
    panel = f"panels.hub75(32, 32, depth=1, **{pins})"
    assert lit_by(newest_pico, leds, panel, "p[5, 17] = 255") == [[1, 5, 26]]


def test_p10(newest_pico):
    wires = newest_pico.wires
    for pin, inverted in ((17, 40), (28, 41)):
        wires.drive(inverted, 1 - wires.level(pin), wires.now)
        wires.watch(pin, lambda time_ns, level, to=inverted: wires.drive(to, 1 - level, time_ns))
    pins = CONTROL | dict(address=[6, 7])
    leds = PanelModel(wires, P10, 16, rows=4, **pins | dict(data=[40], enable=41))
    panel = f"panels.p10(depth=1, **{pins | dict(data=17, enable=28)})"
    assert lit_by(newest_pico, leds, panel, "p[9, 6] = 255") == [[2, 0, 78]]

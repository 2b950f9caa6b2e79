"""Timers, threads and tasks that use displays at once."""

import asyncio
import itertools
import sys
import threading

import numpy as np
import pytest

import ledchain
from compiled import IMPORT_ROOTS, ROOT, run_micropython
from ledchain import Chain, Panel, Strip, chips, layouts
from ledchain.compat import adafruit_neopixel, mp_neopixel
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

DEVICE_CODE = tuple(str(root) for root in IMPORT_ROOTS)
RACE = (ROOT / "tests/device/interrupted.py").read_text()
PINS = dict(data=3, clock=2, latch=4, enable=5)
RED, BLUE, DARK = (64, 0, 0), (0, 0, 64), (0, 0, 0)


def interrupted_at_each_line(call, callback):
    """Yields after each run of `call`, with `callback` run before one more of its lines."""
    for step in itertools.count():
        lines, seen, fired = itertools.count(), set(), []

        def trace(frame, event, _arg, step=step, lines=lines, seen=seen, fired=fired):
            name = frame.f_code.co_filename
            if not name.startswith(DEVICE_CODE) or "_kernels" in name:
                return None
            place = frame.f_code, frame.f_lineno
            if event == "line" and place not in seen:
                seen.add(place)
                if next(lines) == step:
                    fired.append(callback())
            return trace

        before = sys.gettrace()
        sys.settrace(trace)
        try:
            call()
        finally:
            sys.settrace(before)
        if not fired:
            assert step > 10
            return
        yield step


def paint(display, colour):
    display.fill(colour)
    (getattr(display, "show", None) or display.write)()


ONE_WIRE = {
    "strip": lambda: Strip(2, 2),
    "lanes": lambda: Strip([2, 3], 2),
    "backup": lambda: Strip(2, 2, backup=3),
    "spi": lambda: Strip(None, 2, spi=bus(sck=10, mosi=11)),
    "layout": lambda: layouts.mirror(Strip(2, 2)),
    "adafruit": lambda: adafruit_neopixel.NeoPixel(2, 2, auto_write=False),
    "micropython": lambda: mp_neopixel.NeoPixel(2, 2),
}


def bus(sck=2, mosi=3):
    from machine import SPI

    return SPI(sck // 8, sck=sck, mosi=mosi, miso=None)


@pytest.mark.parametrize("kind", ONE_WIRE)
def test_a_callback_shows_at_any_line_of_show(board, kind):
    chip = chips.WS2812B if kind in ("adafruit", "micropython") else chips.WS2818
    leds = StripModel(board.wires, chip, 2, data=11 if kind == "spi" else 2, keep=2000)
    display = ONE_WIRE[kind]()
    show = getattr(display, "show", None) or display.write
    display.fill(RED)
    for step in interrupted_at_each_line(show, lambda: paint(display, BLUE)):
        board.advance(0.001)
        assert leds.pixels == [BLUE] * 2, step
        paint(display, RED)
    assert {tuple(frame.pixels) for frame in leds.frames} <= {(c, c) for c in (RED, BLUE, DARK)}


def test_a_callback_dims_at_any_line_of_show(board):
    leds = StripModel(board.wires, chips.WS2818, 1, data=2, keep=2000)
    strip = Strip(2, 1)
    strip.fill((200, 200, 200))

    def dim():
        strip.brightness = 0.5
        strip.show()

    for step in interrupted_at_each_line(strip.show, dim):
        board.advance(0.001)
        assert leds.pixels == [(100, 100, 100)], step
        strip.brightness = 1
    assert all(len(set(frame.pixels[0])) == 1 for frame in leds.frames)


def test_a_callback_closes_at_any_line_of_show(board):
    leds = StripModel(board.wires, chips.WS2818, 1, data=2)
    before, strips = board.claimed(), [Strip(2, 1)]

    def show():
        try:
            strips[0].show()
        except ValueError as error:
            assert "closed by deinit" in str(error)

    strips[0].fill(RED)
    for step in interrupted_at_each_line(show, lambda: strips[0].deinit()):
        board.advance(0.001)
        assert (leds.pixels, board.claimed()) == ([DARK], before), step
        strips[0] = Strip(2, 1)
        strips[0].fill(RED)


def test_two_micropython_drop_ins_share_a_pin_with_a_callback(board):
    leds = StripModel(board.wires, chips.WS2812B, 1, data=2, keep=2000)
    first, second = mp_neopixel.NeoPixel(2, 1), mp_neopixel.NeoPixel(2, 1)
    first.fill(RED)
    second.fill(BLUE)
    for step in interrupted_at_each_line(first.write, second.write):
        board.advance(0.001)
        assert sorted(frame.pixels for frame in leds.frames[-2:]) == [[BLUE], [RED]], step
        second.write()


def test_a_callback_shows_another_chain_on_the_same_bus(board):
    spi = bus()
    models = [
        ChainModel(board.wires, chips.CS8818, 1, data=3, clock=2, latch=latch) for latch in (4, 6)
    ]
    first, second = (Chain(chips.CS8818, 1, spi=spi, latch=latch) for latch in (4, 6))
    first[0] = second[7] = 1
    for step in interrupted_at_each_line(first.show, second.show):
        assert [model.outputs.index(1) for model in models] == [0, 7], step


@pytest.mark.parametrize("scan", ["pio", "software"])
def test_a_callback_shows_at_any_line_of_a_panels_show(board, scan):
    pins = dict(latch=4, enable=5, address=[6])
    leds = PanelModel(board.wires, chips.CS8818, 1, rows=2, data=[3], clock=2, **pins)
    feed = dict(data=3, clock=2) if scan == "pio" else dict(spi=bus())
    panel = Panel(chips.CS8818, 8, 2, depth=1, **pins, **feed)

    def draw(x):
        panel[:] = [255 * (n == x) for n in range(16)]
        panel.show()

    for step in interrupted_at_each_line(panel.show, lambda: draw(11)):
        panel.wait()
        leds.reset_light()
        panel.hold(0.001)
        assert np.argwhere(leds.light()).tolist() == [[1, 0, 3]], step
        draw(2)


def test_threads_lose_no_frame(board):
    leds = StripModel(board.wires, chips.WS2818, 2, data=2, keep=500)
    strip = Strip(2, 2)

    def work(index, colour):
        for _ in range(40):
            strip[index] = colour
            strip.show()

    threads = [threading.Thread(target=work, args=job) for job in enumerate((RED, BLUE))]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    strip.wait()
    board.advance(0.001)
    assert (leds.frame_count, leds.pixels) == (81, [RED, BLUE])


@pytest.mark.parametrize("make", [lambda strip: strip, layouts.mirror], ids=["strip", "layout"])
def test_show_async_waits_for_its_own_frame_alone(board, make):
    leds = StripModel(board.wires, chips.WS2818, 40, data=2)
    display = make(Strip(2, 40))

    async def hog():
        for _ in range(20):
            display.show()
            await asyncio.sleep(0)

    async def own():
        await display.show_async()
        board.advance(1e-4)  # the model ends a frame at its next edge, or when it is asked
        return leds.frame_count

    async def main():
        return (await asyncio.gather(own(), hog()))[0]

    assert 2 <= asyncio.run(main()) <= 4


def test_deinit_all_frees_displays_that_have_no_name(either_board):
    leds = StripModel(either_board.wires, chips.WS2818, 1, data=8)
    before = either_board.claimed()
    paint(Strip(8, 1), RED)
    Chain(chips.CS8818, 1, **PINS)
    with pytest.raises(ValueError, match=r"ledchain\.deinit_all\(\)"):
        Strip(8, 1)
    ledchain.deinit_all()
    either_board.advance(0.001)
    assert (leds.pixels, either_board.claimed()) == ([DARK], before)


def test_threads_meet_no_half_imported_module():
    printed = run_micropython("""
import _thread, time
from ledchain import layouts
display, done = layouts.Canvas(8, 8), []
def draw():
    try:
        display[0:2] = 1
        display.scroll(1)
        display.text("A")
        done.append("drawn")
    except Exception as error:
        done.append(repr(error))
for _ in range(4):
    _thread.start_new_thread(draw, ())
while len(done) < 4:
    time.sleep(0.01)
print(*done)""")
    assert printed.split() == ["drawn"] * 4


def test_a_timer_and_the_program_paint_one_strip_on_firmware(micropython_pico):
    pico = micropython_pico
    leds = StripModel(pico.wires, chips.WS2818, 4, data=2, keep=500)
    pico.run(
        RACE
        + f"""
import micropython
from ledchain import Strip
strip = Strip(2, 4)
def paint(colour):
    micropython.heap_lock()
    try:
        strip.fill(colour)
        strip.show()
    finally:
        micropython.heap_unlock()
result = race(lambda n: paint({RED}), lambda n: paint({BLUE}), 1730, 40)
strip.wait()"""
    )
    calls, errors = pico.evaluate("result")
    assert (calls > 10, errors) == (True, [])
    assert {tuple(frame.pixels) for frame in leds.frames[1:]} == {(RED,) * 4, (BLUE,) * 4}


def test_a_timer_never_mixes_a_panels_colours_on_firmware(newest_micropython):
    pico = newest_micropython
    pins = dict(data=range(8, 11), clock=2, latch=4, enable=5)
    leds = PanelModel(pico.wires, chips.CS8818, 1, rows=1, planes=1, keep=2000, **pins)
    pico.run(
        RACE
        + f"""
from ledchain import Panel, chips
panel = Panel(chips.CS8818, 8, 1, depth=1, **{pins})
def paint(turn):
    panel.wait()  # or show() would wait, and the timer would nearly always be last to draw
    panel.fill(0xFF0000)
    panel.show()
result = race(paint, lambda n: panel.fill(0x0000FF), 2930, 40)"""
    )
    assert pico.evaluate("result[1]") == []
    lit = {tuple(scan.light[0, :, 0] > 0) for scan in leds.scans}
    assert lit == {(True, False, False), (False, False, True)}


def test_a_timer_that_is_faster_than_the_wire_does_not_trap_the_program(newest_micropython):
    pico = newest_micropython
    leds = StripModel(pico.wires, chips.WS2818, 30, data=2, keep=2000)
    pico.run(
        f"""
from machine import Timer
from ledchain import Strip
strip = Strip(2, 30)
strip.fill({RED})
timer = Timer(period=1, callback=lambda _: strip.show())
strip.show()
timer.deinit()
strip.wait()""",
        timeout=1,
    )
    assert {tuple(frame.pixels) for frame in leds.frames[1:]} == {(RED,) * 30}


def test_a_timer_draws_while_the_program_imports_a_module(newest_micropython):
    pico = newest_micropython
    pico.run(
        RACE
        + """
from ledchain import layouts
display, loading, during = layouts.Canvas(4, 4), [1], []
def main(_):
    display.scroll(0)
    loading.clear()
def callback(_):
    during.extend(loading)
    display.pixel(1, 1, 9)
result = race(main, callback, 10_000, 1)"""
    )
    _, errors = pico.evaluate("result")
    assert (errors, pico.evaluate("(any(during), display[1, 1])")) == ([], (True, (0, 0, 9)))

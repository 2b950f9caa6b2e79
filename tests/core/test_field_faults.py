"""Faults that users of other LED libraries report, on the virtual board.

test_on_firmware.py has those that the emulator can show.
"""

import itertools
import sys
from contextlib import contextmanager, suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compiled import IMPORT_ROOTS
from ledchain import Chain, Panel, Strip, chips
from ledchain._core.driver import live
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

PINS = dict(data=3, clock=2, latch=4, enable=5)
MAKERS = {
    "strip": lambda: Strip(2, 2, backup=3),
    "chain": lambda: Chain(chips.CS8818, 1, brightness=0.5, **PINS),
    "panel": lambda: Panel(chips.CS8818, 8, 2, address=[6], depth=2, refresh_rate=500, **PINS),
}
ROW_NS = 1_000_000  # the time for one row of that panel
DEVICE_CODE = tuple(str(root) for root in IMPORT_ROOTS)
# These touch no hardware, so failing in them is the same as failing on the line that calls them.
ARITHMETIC = (
    "_kernels",
    "levels",
    "checks",
    "pulses",
    "_base/heap",
    "_base/late",
    "pio/__init__",
    "geometry",
    "timing",
)


@contextmanager
def failing_at(step, error):
    """Raises `error` before the `step`th line of device code. Each line counts once."""
    steps = itertools.count()
    visited = set()
    outcome = {"raised": False}

    def on_call(frame, _event, _arg):
        name = frame.f_code.co_filename
        is_traced = name.startswith(DEVICE_CODE) and not any(part in name for part in ARITHMETIC)
        return on_line if is_traced else None

    def on_line(frame, event, _arg):
        place = frame.f_code, frame.f_lineno
        # Raising from a tracer inside an `except` block corrupts CPython's exception state.
        if event == "line" and place not in visited and sys.exc_info()[0] is None:
            visited.add(place)
            if next(steps) == step:
                outcome["raised"] = True
                raise error
        return on_line

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        with suppress(error):
            yield outcome
    finally:
        sys.settrace(before)


@pytest.mark.parametrize("kind", MAKERS)
def test_100_rounds_leave_nothing_claimed(either_board, kind):
    before = either_board.claimed()
    for _ in range(100):
        MAKERS[kind]().deinit()
    assert either_board.claimed() == before
    assert live == []


@pytest.mark.parametrize("kind", MAKERS)
def test_a_constructor_that_runs_out_of_memory_at_any_line_claims_nothing(either_board, kind):
    MAKERS[kind]().deinit()  # imports
    before = either_board.claimed()
    for step in itertools.count():
        with failing_at(step, MemoryError) as outcome:
            MAKERS[kind]()
        if not outcome["raised"]:
            break
        assert (either_board.claimed(), live) == (before, []), step
    assert step > 100


@pytest.mark.parametrize("name", ["pico_w", "pico2_w"])
def test_wifi_keeps_its_state_machine_and_program(name):
    with VirtualBoard(name) as board:
        before = board.claimed()
        leds = StripModel(board.wires, chips.WS2818, 1, data=6)
        strips = [Strip(pin, 1) for pin in range(7)]
        strips[6].fill(7)
        strips[6].show()
        for strip in strips:
            strip.deinit()
        assert leds.frames[1].pixels == [(0, 0, 7)]
        assert any(before.pio_words)
        assert board.claimed() == before


@pytest.mark.parametrize("mhz", [125, 133, 150, 200])
@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_pulses_on_a_pico_2(runtime, mhz):
    with VirtualBoard("pico2", runtime, hz=mhz * 10**6) as board:
        leds = StripModel(board.wires, chips.WS2818, 4, data=2)
        with Strip(2, 4) as strip:
            strip.fill(0x0FA536)
            strip.show()
        assert min(leds.timing[name].margin for name in ("T0H", "T0L", "T1H", "T1L")) >= 60


def test_pins_above_31_work_or_say_why_not():
    with VirtualBoard("rp2350b") as board:
        with pytest.raises(ValueError, match=r"GPIO 40 is beyond .* use 0 to 31"):
            Strip(40, 8)
        pins = dict(data=40, clock=41, latch=42, enable=43)
        leds = ChainModel(board.wires, chips.CS8818, 1, **pins)
        Chain(chips.CS8818, 1, auto_write=True, **pins)[2] = 1
        assert leds.outputs == [0, 0, 1, 0, 0, 0, 0, 0]


def test_slices_act_as_on_a_list(board):
    strip = Strip(2, 7)
    bound = st.none() | st.integers(-10, 10)
    colours = st.tuples(*[st.integers(0, 255)] * 3)

    @given(
        bound, bound, bound.filter(lambda step: step != 0), colours | st.lists(colours, max_size=7)
    )
    def check(start, stop, step, value):
        key = slice(start, stop, step)
        strip[:] = plain = [(n, n, n) for n in range(7)]
        assert strip[key] == plain[key]
        if isinstance(value, tuple):
            strip[key] = value
            plain[key] = [value] * len(plain[key])
        elif len(value) == len(plain[key]):
            strip[key] = plain[key] = value
        else:
            with pytest.raises(ValueError, match="colours for a slice"):
                strip[key] = value
        assert list(strip) == plain

    check()


@pytest.mark.parametrize("action", ["show", "deinit"])
@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_ctrl_c_at_any_line_leaves_a_panel_scanning_or_dark(runtime, action):
    with VirtualBoard(runtime=runtime) as board:
        before = board.claimed()
        for step in itertools.count():
            pins = PINS | dict(data=[3], address=[6])
            leds = PanelModel(board.wires, chips.CS8818, 1, rows=2, strict=False, **pins)
            panel = MAKERS["panel"]()
            panel.fill(255)
            panel.show()
            panel.brightness = 0.5
            with failing_at(step, KeyboardInterrupt) as outcome:
                getattr(panel, action)()
            board.advance(0.002)
            assert leds.longest_lit_ns < ROW_NS, step
            panel.deinit()
            assert (leds.lit, board.claimed()) == (False, before), step
            leds.detach()
            if not outcome["raised"]:
                break
        assert step > 30


def test_ctrl_c_at_any_line_leaves_a_software_scan_dark(board):
    from machine import SPI

    pins = dict(latch=4, enable=5, address=[6])
    leds = PanelModel(board.wires, chips.CS8818, 1, rows=2, data=[3], clock=2, **pins)
    panel = Panel(chips.CS8818, 8, 2, depth=1, spi=SPI(0, sck=2, mosi=3, miso=None), **pins)
    panel.fill(255)
    for step in itertools.count():
        with failing_at(step, KeyboardInterrupt) as outcome:
            panel.show()
        assert not leds.lit, step
        if not outcome["raised"]:
            break
    assert leds.longest_lit_ns > 0


def test_ctrl_c_at_any_line_of_a_strips_show_spoils_no_later_frame(either_board):
    leds = StripModel(either_board.wires, chips.WS2818, 2, data=2, keep=2000)
    strip = Strip(2, 2)
    for step in itertools.count():
        strip.fill(0xFFFFFF)
        with failing_at(step, KeyboardInterrupt) as outcome:
            strip.show()
        strip.fill(step)
        strip.show()
        strip.wait()
        either_board.advance(0.001)
        assert leds.pixels == [(0, step >> 8, step & 255)] * 2
        if not outcome["raised"]:
            break
    assert all(frame.pixels[0] == frame.pixels[1] for frame in leds.frames)


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_a_reset_in_mid_scan_ends_dark(runtime):
    with VirtualBoard(runtime=runtime) as board:
        pins = PINS | dict(data=[3], address=[6])
        leds = PanelModel(board.wires, chips.CS8818, 1, rows=2, strict=False, **pins)
        panel = MAKERS["panel"]()
        panel.fill(255)
        panel.show()
        while not leds.lit:
            board.advance(1e-6)
        board.soft_reset()
        assert not leds.lit


def test_the_reset_guard_leaves_another_console_alone(board):
    import io
    import os

    webrepl = type("WebREPL", (io.IOBase,), {})()
    MAKERS["panel"]().deinit()
    assert os.dupterm(webrepl) is None
    MAKERS["panel"]().deinit()
    assert os.dupterm(None) is webrepl


def test_a_starved_scan_stalls_dark(either_board):
    pins = PINS | dict(data=[3], address=[6])
    leds = PanelModel(either_board.wires, chips.CS8818, 1, rows=2, **pins)
    for delay_us in range(0, 2000, 170):
        with MAKERS["panel"]() as panel:
            panel.fill(255)
            panel.show()
            either_board.advance(delay_us * 1e-6)
            panel._scan._scanner._group.starve()
            either_board.advance(0.005)
            assert not leds.lit
            panel._driver.stop()  # nothing more can be shown
    assert 0 < leds.longest_lit_ns < ROW_NS


def test_a_locked_bus_ends_the_wait_with_an_error():
    with VirtualBoard(runtime="circuitpython"):
        import busio
        from microcontroller import pin

        spi = busio.SPI(pin.GPIO2, pin.GPIO3)
        chain = Chain(chips.CS8818, 1, spi=spi, latch=4)
        assert spi.try_lock()
        with pytest.raises(RuntimeError, match="locked for 1 s"):
            chain.show()

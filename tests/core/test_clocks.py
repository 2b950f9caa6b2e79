"""Displays while the processor's clock changes or stops, and on older firmware."""

import numpy as np
import pytest

from ledchain import Chain, Panel, Strip, chips, layouts
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

PULSES = ("T0H", "T0L", "T1H", "T1L")
PINS = dict(data=3, clock=2, latch=4, enable=5)
PANEL = dict(address=[6], depth=2, **PINS)
SET_CLOCK = {
    "micropython": "import machine\nset_clock = machine.freq\n",
    "circuitpython": "from microcontroller import cpu\n"
    "def set_clock(hz):\n    cpu.frequency = hz\n",
}


def panel_model(wires, **options):
    return PanelModel(
        wires, chips.CS8818, 1, rows=2, address=[6], **PINS | dict(data=[3]) | options
    )


def light_over(leds, advance, seconds=0.004):
    leds.reset_light()
    advance(seconds)
    return leds.light()


def test_a_strip_follows_the_clock_on_firmware(pico):
    leds = [StripModel(pico.wires, chips.WS2818, 2, data=pin) for pin in (2, 8)]
    pico.run(
        SET_CLOCK[pico.runtime]
        + """
from ledchain import Strip
strips = Strip(2, 2, backup=3), Strip([8, 9], 2)
try:
    for mhz in 200, 48, 133:
        set_clock(mhz * 1_000_000)
        for strip in strips:
            strip.fill((mhz, 0x0F, 0xA5))
            strip.show()
            strip.wait()
finally:
    set_clock(125_000_000)"""
    )
    for model in leds:
        assert [frame.pixels[1][0] for frame in model.frames] == [0, 200, 48, 133]
        assert min(model.timing[name].margin for name in PULSES) >= 60


@pytest.mark.parametrize("mhz", [200, 48])
def test_a_panel_follows_the_clock_on_firmware(newest_pico, mhz):
    pico = newest_pico
    pico.run(
        SET_CLOCK[pico.runtime]
        + f"""
from ledchain import Panel, chips
panel = Panel(chips.CS8818, 8, 2, refresh_rate=1000, **{PANEL})
panel.show()
set_clock({mhz}_000_000)
panel[2, 1] = 255
panel.show()"""
    )
    pico.advance(0.002)
    leds = panel_model(pico.wires, strict=False)
    pico.advance(0.004)
    light, rate = leds.scans[-1].light, leds.refresh_rate
    leds.detach()
    pico.run("set_clock(125_000_000)")
    assert rate == pytest.approx(1000, rel=0.01)
    assert light[1, 0, 2] == pytest.approx(0.5, abs=0.02)
    assert not leds.violations


def test_a_paused_panel_stands_dark_and_goes_on_on_firmware(pico):
    leds = panel_model(pico.wires)
    pico.run(
        f"""
from ledchain import Panel, chips
panel = Panel(chips.CS8818, 8, 2, **{PANEL})
panel[2, 1] = 255
panel.show()
panel[0, 0] = 255
pause = panel.paused()
pause.__enter__()"""
    )
    assert not light_over(leds, pico.advance).any()
    assert not leds.lit
    pico.run("pause.__exit__(None, None, None)")
    assert np.argwhere(light_over(leds, pico.advance)).tolist() == [[1, 0, 2]]


@pytest.mark.parametrize("mhz", [200, 48, 18])
def test_a_panel_keeps_its_light_and_the_chips_limits_across_a_change(board, mhz):
    import machine

    leds = panel_model(board.wires)
    panel = Panel(chips.CS8818, 8, 2, brightness=0.5, **PANEL)
    panel[2, 1] = 255
    panel.show()
    panel.wait()
    before = light_over(leds, board.advance, 0.02)
    with panel.paused():
        machine.freq(mhz * 1_000_000)
    assert light_over(leds, board.advance, 0.02) == pytest.approx(before, abs=0.01)
    last = leds.scans[-1]
    assert 1e9 / (last.end_ns - last.start_ns) == pytest.approx(panel.refresh_rate, rel=0.002)


def test_a_rate_that_the_new_clock_cannot_reach_falls_back(board):
    import machine

    panel = Panel(chips.CS8818, 8, 2, refresh_rate=160_000, **PANEL)
    machine.freq(18_000_000)
    panel.show()
    assert panel.refresh_rate == pytest.approx(2000, rel=0.01)


def test_a_bit_banged_chain_keeps_its_baudrate_on_firmware(newest_micropython):
    """The emulated processor keeps its speed, so a faster clock shows as a longer delay."""
    pico = newest_micropython
    edges = []
    pico.run(
        "import machine\nfrom ledchain import Chain, chips\n"
        f"chain = Chain(chips.CS8818, 1, baudrate=100_000, **{PINS})"
    )
    pico.wires.watch(2, lambda time, level: edges.append(time))
    pico.run("chain.show()\nmachine.freq(250_000_000)\nchain.show()\nmachine.freq(125_000_000)")
    assert (edges[17] - edges[16]) / (edges[1] - edges[0]) == pytest.approx(2, rel=0.05)


def test_a_pause_sees_a_strips_frame_out_and_holds_the_next_back(either_board):
    leds = StripModel(either_board.wires, chips.WS2818, 50, data=2)
    view = layouts.mirror(Strip(2, 50))
    view.fill(1)
    view.show()
    with view.paused():
        assert leds.pixels == [(0, 0, 1)] * 50
        with view.paused():
            view.fill(2)
            view.show()
        either_board.advance(0.003)
        assert leds.pixels == [(0, 0, 1)] * 50
    view.wait()
    assert leds.pixels == [(0, 0, 2)] * 50


@pytest.mark.parametrize(("brightness", "paused"), [(0.5, 0), (1, 1)])
def test_a_paused_chain_stays_lit_unless_it_needs_pwm(either_board, brightness, paused):
    leds = ChainModel(either_board.wires, chips.CS8818, 1, **PINS)
    chain = Chain(chips.CS8818, 1, brightness=brightness, auto_write=True, **PINS)
    chain[0] = 1
    with chain.paused():
        assert light_over(leds, either_board.advance)[0] == paused
    assert light_over(leds, either_board.advance, 0.02)[0] == pytest.approx(brightness, abs=0.02)


def test_a_panel_can_be_closed_in_a_pause(either_board):
    leds, before = panel_model(either_board.wires), either_board.claimed()
    panel = Panel(chips.CS8818, 8, 2, auto_write=True, **PANEL)
    panel.fill(255)
    with panel.paused():
        panel.deinit()
    assert not light_over(leds, either_board.advance).any()
    assert either_board.claimed() == before


@pytest.mark.parametrize(
    "change", [tuple, lambda fields: fields[::-1], lambda f: [f[0], 0, *f[1:]]]
)
def test_an_unknown_form_of_pio_program_is_refused_untouched(board, monkeypatch, change):
    import rp2

    asm_pio, before = rp2.asm_pio, board.claimed()
    monkeypatch.setattr(rp2, "asm_pio", lambda **kw: lambda code: change(asm_pio(**kw)(code)))
    with pytest.raises(RuntimeError, match=r"MicroPython 1\.\d+\.\d .* update ledchain"):
        Strip(2, 1)
    assert board.claimed() == before


def test_the_third_pio_block_names_its_firmware(micropython_pico):
    from ledchain_mocks.firmware import DeviceError

    with pytest.raises(DeviceError, match=r"ValueError: state_machine=8.* (1\.26|missing)"):
        micropython_pico.run("from ledchain import Strip\nStrip(2, 1, state_machine=8)")

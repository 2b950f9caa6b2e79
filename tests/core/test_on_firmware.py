"""Faults that users of other LED libraries report, on release firmware in the emulator."""

import numpy as np
import pytest

from ledchain import chips
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

PULSES = ("T0H", "T0L", "T1H", "T1L")
PINS = dict(data=3, clock=2, latch=4, enable=5)
PRELUDE = f"""
import gc, time
from ledchain import Chain, Panel, Strip, chips
try:
    from machine import disable_irq as mask, enable_irq as unmask
    def delay_us(us):  # sleep_us would wait for an interrupt
        start = time.ticks_us()
        while time.ticks_diff(time.ticks_us(), start) < us:
            pass
except ImportError:
    from microcontroller import delay_us, disable_interrupts as mask, enable_interrupts
    unmask = lambda state: enable_interrupts()
PINS = {PINS}
def small_panel():
    return Panel(chips.CS8818, 8, 4, address=[6, 7], depth=3, **PINS)
def masked(ms):
    state = mask()
    delay_us(1000 * ms)
    unmask(state)
"""


def strip_model(pico, count, **options):
    return StripModel(pico.wires, chips.WS2818, count, data=2, **options)


def panel_model(pico, **options):
    pins = PINS | dict(data=[3], address=[6, 7])
    return PanelModel(pico.wires, chips.CS8818, 1, rows=4, keep=500, **pins, **options)


def test_masked_interrupts_do_not_break_a_frame(pico):
    leds = strip_model(pico, 250)
    pico.run(PRELUDE + "strip = Strip(2, 250)\nstrip.fill(0x123456)")
    busy = pico.run("gc.collect()\nstrip.show()\nmasked(5)\nprint(strip.busy)\nstrip.wait()")
    assert busy.strip() == "True"
    assert [frame.pixels for frame in leds.frames[1:]] == [[(0x12, 0x34, 0x56)] * 250]


def test_the_reset_holds_however_soon_the_next_show_comes(pico):
    leds = strip_model(pico, 20)
    pico.run(
        PRELUDE + "strip = Strip(2, 20)\nfor n in range(4):\n    strip[0] = n\n    strip.show()"
    )
    pico.advance(0.002)
    assert [frame.pixels[0][2] for frame in leds.frames[1:]] == [0, 1, 2, 3]
    assert 300_000 <= leds.timing["RES"].low < 1_500_000


def test_pulses_at_every_system_clock(micropython_pico):
    pico = micropython_pico
    pico.run(PRELUDE + "import machine")
    for mhz in (133, 150, 200, 125):
        leds = strip_model(pico, 2)
        pico.run(
            f"machine.freq({mhz}_000_000)\n"
            "with Strip(2, 2) as strip:\n    strip.fill(0x0FA536)\n    strip.show()"
        )
        leds.detach()
        assert min(leds.timing[name].margin for name in PULSES) >= 60, mhz


def test_backup_and_lanes(newest_pico):
    bridged = strip_model(newest_pico, 3, backup=3)
    bridged.kill(0)
    lanes = [StripModel(newest_pico.wires, chips.WS2818, 2, data=8 + n) for n in range(8)]
    newest_pico.run(
        PRELUDE
        + """
for strip in Strip(2, 3, backup=3), Strip(range(8, 16), 2):
    strip[:] = [(n, 16 * n, 255 - n) for n in range(len(strip))]
    strip.show()
    strip.wait()"""
    )
    drawn = [(n, 16 * n, 255 - n) for n in range(16)]
    assert bridged.pixels == [(0, 0, 0), *drawn[1:3]]
    assert [pixel for lane in lanes for pixel in lane.pixels] == drawn


def test_colours_do_not_decay_with_brightness(pico):
    leds = strip_model(pico, 1)
    pico.run(PRELUDE + "strip = Strip(2, 1, auto_write=True)\nstrip[0] = (200, 3, 77)")
    pico.run("strip.brightness = 0.01\nstrip.brightness = 1\nstrip.wait()")
    assert [frame.pixels[0] for frame in leds.frames[1:]] == [(200, 3, 77), (2, 0, 1), (200, 3, 77)]
    assert pico.evaluate("strip[0]") == (200, 3, 77)


def test_a_panel_has_every_colour_order(newest_pico):
    pins = dict(data=range(8, 11), clock=2, latch=4, enable=5)
    leds = PanelModel(newest_pico.wires, chips.CS8818, 1, rows=1, planes=2, **pins)
    newest_pico.run(PRELUDE)
    for order in ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR"):
        newest_pico.run(
            f"panel = Panel(chips.CS8818, 8, 1, depth=2, order='{order}', **{pins})\n"
            "panel[0] = (85, 170, 255)\npanel.show()\npanel.wait()"
        )
        leds.reset_light()
        newest_pico.advance(0.001)
        light = leds.light()[0, :, 0]
        assert (light * 3).round().tolist() == ["RGB".index(letter) + 1 for letter in order]
        newest_pico.run("panel.deinit()")


def test_100_rounds_leave_the_heap_level(newest_micropython):
    """Twelve DMA channels and 64 words of PIO would run out long before, were any kept."""
    newest_micropython.run(
        PRELUDE
        + """
heaps = [0] * 11
def rounds():
    for batch in range(11):
        for _ in range(10 if batch else 3):
            Strip(2, 1).deinit()
        gc.collect()
        heaps[batch] = gc.mem_alloc()
rounds()""",
        timeout=60,
    )
    # Any word that looks like a pointer can keep a dead strip for good, but that spoils only one
    # batch. A leak of the smallest block a round adds 160 bytes to every batch.
    assert np.median(np.diff(newest_micropython.evaluate("heaps"))) == 0


def test_panels_can_be_made_again_and_again(newest_pico):
    leds = panel_model(newest_pico)
    newest_pico.run(
        PRELUDE
        + """
for _ in range(5):
    small_panel().deinit()
panel = small_panel()
panel[1, 2] = 255
panel.show()
panel.hold(0.002)"""
    )
    assert np.argwhere(leds.scans[-1].light).tolist() == [[2, 0, 1]]


def test_frames_need_no_heap(micropython_pico):
    leds = strip_model(micropython_pico, 4)
    micropython_pico.run(
        PRELUDE
        + """
import micropython
from machine import SPI
light = dict(brightness=0.5, gamma=2, max_milliamps=20)
displays = [
    Strip(2, 4, dither=True, **light),
    Strip(range(6, 9), 2, **light),
    Strip(None, 2, spi=SPI(1, sck=10, mosi=11, miso=None), **light),
    Chain(chips.CS8818, 1, data=12, clock=13, latch=14, enable=15, **light),
    Chain(chips.CS8818, 1, spi=SPI(0, sck=18, mosi=19, miso=None), latch=16),
    Panel(chips.CS8818, 8, 2, data=20, clock=21, latch=22, enable=26, address=27, depth=2, **light),
]
def frames(displays):
    micropython.heap_lock()
    try:
        for display in displays:
            for _ in range(2):
                display.fill((255, 200, 100))
                display[0] = 0x102030
                display[-1] = (1.5, 300, 3)
                display[1, 0] = (1, 2, 3)
                display.show()
            display.wait()
    finally:
        micropython.heap_unlock()
frames(displays)"""
    )
    assert leds.frame_count == 3


def test_a_constructor_short_of_memory_claims_nothing(newest_micropython):
    failures, channel, running = newest_micropython.evaluate(
        f"exec({_SHORT_OF_MEMORY!r}) or result", timeout=60
    )
    assert failures >= 5
    assert (channel, running) == (0, [False] * 4)


_SHORT_OF_MEMORY = """
import gc, rp2
from ledchain import Strip
Strip(2, 1).deinit()
gc.collect()
ballast = []
for size in (8192, 320):
    try:
        while True:
            ballast.append(bytearray(size))
            if size > 320 and gc.mem_free() < 40000:
                break
    except MemoryError:
        pass
ballast.pop()
failures = 0
while True:
    try:
        Strip(2, 100).deinit()
        break
    except MemoryError:
        failures += 1
        ballast.pop()
del ballast
dma = rp2.DMA()
result = failures, dma.channel, [rp2.StateMachine(n).active() for n in range(4)]
dma.close()
"""


def test_a_scan_has_no_ghosts_and_the_rate_that_it_reports(pico):
    pins = PINS | dict(data=[3], address=[6, 7])
    leds = PanelModel(pico.wires, chips.CS8826, 16, rows=4, row_off_ns=1500, **pins)
    pico.run(PRELUDE + f"panel = Panel(chips.CS8826, 256, 4, depth=2, **{pins})")
    rate = pico.run(
        "panel[200, 1] = 255\npanel.show()\npanel.hold(0.003)\nprint(panel.refresh_rate)"
    )
    assert np.argwhere(leds.scans[-1].light).tolist() == [[1, 0, 200]]
    assert leds.refresh_rate == pytest.approx(float(rate), rel=0.002)
    assert leds.timing["dark around latch"].low > 0


def test_a_scan_needs_no_processor(micropython_pico):
    leds = panel_model(micropython_pico)
    micropython_pico.run(PRELUDE + "panel = small_panel()\npanel.fill(255)\npanel.show()")
    micropython_pico.run(
        "masked(5)\ngc.collect()\nwith open('scratch', 'w') as file:\n    file.write('x')"
    )
    lengths = {round(scan.end_ns - scan.start_ns) for scan in list(leds.scans)[1:]}
    assert leds.scan_count > 10
    assert len(lengths) == 1


def test_circuitpython_stalls_dark_while_interrupts_are_masked(newest_circuitpython):
    pico, leds = newest_circuitpython, panel_model(newest_circuitpython)
    pico.run(PRELUDE + "panel = small_panel()\npanel.fill(255)\npanel.show()\npanel.hold(0.002)")
    pico.run("masked(5)")
    pico.advance(0.002)
    lengths = [scan.end_ns - scan.start_ns for scan in leds.scans]
    # The stalled scan may begin a little after the mask, as DMA runs ahead of the pins.
    assert max(lengths) > 5e6 - np.median(lengths) > 4e6
    assert leds.longest_lit_ns < 125_000
    assert leds.scans[-1].light.min() > 0.2


def test_ctrl_c_in_a_with_block_ends_dark(pico):
    leds = panel_model(pico)
    pico.start(
        PRELUDE + "with small_panel() as p:\n    p.fill(255)\n    while True:\n        p.show()"
    )
    pico.run_until(lambda: leds.scan_count > 2, 10)
    pico.interrupt()
    with pytest.raises(DeviceError, match="KeyboardInterrupt"):
        pico.finish()
    assert not leds.lit
    assert leds.longest_lit_ns < 125_000


def test_a_soft_reset_in_mid_scan_goes_dark_and_the_next_frame_is_right(micropython_pico):
    pico = micropython_pico
    leds = panel_model(pico, strict=False)
    pico.run(PRELUDE + "panel = small_panel()\npanel.fill(255)\npanel.show()\npanel.hold(0.001)")
    pico.soft_reset()
    assert not leds.lit
    assert leds.longest_lit_ns < 125_000
    leds.detach()

    leds = panel_model(pico)
    pico.run(PRELUDE + "panel = small_panel()\npanel[5, 3] = 255\npanel.show()\npanel.hold(0.002)")
    assert [np.argwhere(scan.light).tolist() for scan in list(leds.scans)[:2]] == [[[3, 0, 5]]] * 2


def test_no_old_dma_runs_after_a_reset_that_the_guard_could_not_see(micropython_pico):
    pico = micropython_pico
    pico.run(PRELUDE + "panel = small_panel()\npanel.fill(255)\npanel.show()")
    pico.run("import os\nos.dupterm(None)")
    pico.soft_reset()
    leds = StripModel(pico.wires, chips.WS2818, None, data=10)
    pico.run(PRELUDE + "strip = Strip(10, 2, state_machine=1, auto_write=True)\nstrip.fill(7)")
    pico.advance(0.002)
    assert [frame.pixels for frame in leds.frames] == [[(0, 0, 0)] * 2, [(0, 0, 7)] * 2]
    pico.run("Chain(chips.CS8818, 1, **PINS).deinit()")  # takes the frozen enable pin back


def test_nothing_lights_before_zeros_are_latched(pico):
    leds = ChainModel(pico.wires, chips.CS8826, 2, **PINS)
    assert any(leds.latched)
    pico.run(PRELUDE + "chain = Chain(chips.CS8826, 2, **PINS)\nchain.show()")
    assert not any(leds.light())


def test_only_whole_frames_latch_on_a_shared_bus(pico):
    bus = {
        "micropython": """
from machine import SPI
spi = SPI(0, sck=2, mosi=3, miso=None)
def other(mode):
    spi.init(baudrate=1_000_000, polarity=mode >> 1, phase=mode & 1)
    spi.write(b"\\xff\\x0f\\xff")""",
        "circuitpython": """
import board, busio
spi = busio.SPI(board.GP2, board.GP3)
def other(mode):
    spi.try_lock()
    spi.configure(baudrate=1_000_000, polarity=mode >> 1, phase=mode & 1)
    spi.write(b"\\xff\\x0f\\xff")
    spi.unlock()""",
    }[pico.runtime]
    # Another device's mode may break the chips' set-up time; what matters is what is latched.
    leds = ChainModel(pico.wires, chips.CS8826, 1, strict=False, **PINS)
    pico.run(
        PRELUDE
        + bus
        + """
with Chain(chips.CS8826, 1, spi=spi, latch=4, enable=5) as chain:
    for mode in range(4):
        other(mode)
        chain[mode] = 1
        chain.show()
    other(0)
spi.deinit()"""
    )
    assert [sum(bit << n for n, bit in enumerate(bits)) for _, bits in leds.history] == [
        0,
        1,
        3,
        7,
        15,
        0,
    ]

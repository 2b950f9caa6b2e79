"""What the end of a script, a sleep and a change of clock do to LEDs, decoded whole or exactly."""

import time

import numpy as np
import pytest

from ledchain import Chain, Panel, Strip, chips
from ledchain_mocks.models import HaltError, TimingError
from ledchain_mocks.testing import LedBoard

CONTROL = dict(data=0, clock=11, latch=12, enable=13)
DISPLAYS = {
    "frame cut": lambda: Strip(2, 8),
    "row left lit": lambda: Panel(chips.CS8818, 8, 2, address=[6], depth=2, **CONTROL),
    "dimming stopped": lambda: Chain(chips.CS8818, 1, brightness=0.5, **CONTROL),
}
MODES = pytest.mark.parametrize("options", [[], ["--check"]], ids=["fast", "exact"])


@pytest.fixture(params=["micropython", "circuitpython"])
def runtime(request):
    return request.param


@pytest.fixture(params=[False, True], ids=["fast", "exact"])
def pico(request, runtime):
    with LedBoard("pico", runtime, exact=request.param) as board:
        yield board


def light_sleep(runtime):
    if runtime == "micropython":
        __import__("machine").lightsleep(1000)
    else:
        alarm = __import__("alarm")
        alarm.light_sleep_until_alarms(alarm.time.TimeAlarm(monotonic_time=time.monotonic() + 1))


def set_clock(runtime, hz):
    if runtime == "micropython":
        __import__("machine").freq(hz)
    else:
        __import__("microcontroller").cpu.frequency = hz


def shown(harm):
    display = DISPLAYS[harm]()
    display[:3] = 0xFFFFFF
    display.show()
    if harm != "frame cut":
        display.wait()
        time.sleep(0.002)
    return display


@pytest.mark.parametrize("harm", DISPLAYS)
def test_sleeping_on_a_running_display_is_reported(pico, runtime, harm):
    shown(harm)
    with pytest.raises(HaltError, match=rf"{harm} at .* `with display.paused\(\):`"):
        light_sleep(runtime)


@pytest.mark.parametrize("harm", DISPLAYS)
def test_sleeping_in_a_pause_is_safe_and_keeps_the_picture(pico, runtime, harm):
    display = shown(harm)
    level = 128 if harm == "dimming stopped" else 255
    with display.paused():
        light_sleep(runtime)
        assert bool(pico.leds().milliamps) == (harm == "frame cut")
    brightest = np.reshape(pico.leds().pixels, (len(display), -1)).max(axis=1)
    assert brightest.tolist() == pytest.approx([level] * 3 + [0] * (len(display) - 3), abs=1)


@pytest.mark.parametrize("harm", DISPLAYS)
def test_sleeping_on_a_dark_display_at_rest_is_not(pico, runtime, harm):
    DISPLAYS[harm]().wait()
    light_sleep(runtime)
    assert pico.now > 1e9
    assert not pico.leds().milliamps


@MODES
def test_run_shows_what_a_sleep_makes_of_a_frame(ledchain, script, options):
    body = """
        import machine
        strip = Strip(2, 8)
        strip[:] = [0xFF0000] * 3 + [0x0000FF] * 5
        strip.show()
        time.sleep_us({})
        machine.lightsleep(1000)
        time.sleep(5)
    """
    pictures = []
    for us in range(90, 95):  # five places in a bit
        ran = ledchain("run", script(body.format(us)), "--seconds", 0.5, *options)
        assert ran.status == 1
        assert ran.err.startswith("ledchain: WS2818 on GP2: frame cut at 0.00")
        assert "s: sleep stopped it after 3 of 8 pixels" in ran.err
        pictures.append(ran.lines[1])
    assert set(pictures) == {"RRR.....", "........"}  # a line that stands high latches nothing


@MODES
@pytest.mark.parametrize("guard, reports", [("if True", 1), ("with panel.paused()", 0)])
def test_run_reports_a_row_left_lit_once(ledchain, script, options, guard, reports):
    body = f"""
        import machine
        panel = Panel(chips.CS8818, 8, 2, address=[6], data=0, clock=11, latch=12, enable=13)
        panel.fill(255)
        panel.show()
        panel.wait()
        for _ in range(3):
            {guard}:
                machine.lightsleep(100)
    """
    ran = ledchain("run", script(body), *options)
    assert (ran.status, ran.err.count("row left lit")) == (reports, reports)
    assert reports or ran.lines[1:3] == ["########"] * 2


UNWAITED = """
    strip = Strip(2, 8)
    strip.fill(0xFF0000)
    strip.show()
    time.sleep(0.0001)
"""
UNAWARE = "    import ledchain._core.driver; ledchain._core.driver.live.clear()\n"


@MODES
def test_circuitpython_cuts_a_frame_that_nothing_waits_for(ledchain, script, options):
    ran = ledchain("run", script(UNWAITED + UNAWARE), "--runtime", "circuitpython", *options)
    assert (ran.status, ran.lines[1]) == (1, "RRR.....")
    assert "s: CircuitPython freed the pin after 3 of 8 pixels" in ran.err


@MODES
def test_the_library_sees_its_frame_out_on_circuitpython(ledchain, script, options):
    ran = ledchain("run", script(UNWAITED), "--runtime", "circuitpython", *options)
    assert (ran.status, ran.err, ran.lines[1]) == (0, "", "RRRRRRRR")


@MODES
def test_micropython_lets_a_frame_run_on(ledchain, script, options):
    ran = ledchain("run", script(UNWAITED + UNAWARE), *options)
    assert (ran.status, ran.err, ran.lines[1]) == (0, "", "RRRRRRRR")


@pytest.mark.parametrize("ending", ["pass", "1 / 0", "raise SystemExit"])
def test_handlers_run_however_the_script_ends(ledchain, script, ending):
    body = f"import atexit\natexit.register(print, 'bye')\nStrip(2, 1)\n{ending}"
    assert ledchain("run", script(body), "--runtime", "circuitpython").lines[0] == "bye"


@MODES
def test_a_panel_that_circuitpython_frees_leaves_its_last_picture(ledchain, script, options):
    body = """
        panel = Panel(chips.CS8818, 4, 2, address=[6], data=0, clock=11, latch=12, enable=13)
        panel[5] = 255
        panel.show()
    """
    ran = ledchain("run", script(body), "--runtime", "circuitpython", *options)
    assert (ran.status, ran.lines[1:3]) == (0, ["....", ".#.."])


@MODES
@pytest.mark.parametrize("hz, picture", [(200_000_000, "RRR....."), (48_000_000, "RRRWWWWW")])
def test_a_frame_in_flight_follows_the_clock(ledchain, script, options, hz, picture):
    body = f"""
        import machine
        strip = Strip(2, 8)
        strip.fill(0xFF0000)
        strip.show()
        time.sleep_us(80)
        machine.freq({hz})
        strip.wait()
    """
    assert ledchain("run", script(body), *options).lines[1] == picture


def test_a_frame_in_flight_breaks_its_limits_at_another_clock(pico, runtime):
    strip = Strip(2, 400)  # CircuitPython takes 10 ms to change its clock
    strip.show()
    with pytest.raises(TimingError, match=r"T0[HL] is"):
        set_clock(runtime, 200_000_000)
        strip.wait()


def test_a_scan_gives_the_same_light_at_a_slower_clock(pico, runtime):
    shown("row left lit")
    before = pico.leds().pixels, pytest.approx(pico.leds().milliamps, rel=0.01)
    set_clock(runtime, 48_000_000)
    assert (pico.leds().pixels, pico.leds().milliamps) == before


@pytest.mark.parametrize("hz", [48_000_000, 200_000_000, 250_000_000])
@pytest.mark.parametrize("harm", DISPLAYS)
def test_the_picture_follows_a_display_that_is_retimed(pico, runtime, harm, hz):
    display = shown(harm)
    before = np.ravel(pico.leds().pixels).tolist()
    if harm == "row left lit" and hz > pico.hz:  # or it scans too fast until the next show()
        with display.paused():
            set_clock(runtime, hz)
    else:
        set_clock(runtime, hz)
    display.show()
    assert np.ravel(pico.leds().pixels).tolist() == pytest.approx(before, abs=1)
    display[0] = 0
    display.show()
    assert not np.any(pico.leds().pixels[0])


@pytest.mark.parametrize("harm", ["frame cut", "row left lit"])
def test_a_frame_shown_with_stale_dividers_is_reported(pico, runtime, harm):
    display = shown(harm)
    display.wait()
    display._driver._cpu_hz = lambda: 125_000_000
    with pytest.raises(TimingError, match="must be at least"):
        set_clock(runtime, 250_000_000)
        display.show()
        display.wait()

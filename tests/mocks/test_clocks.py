"""Changes of the system clock, and sleep."""

import time
from itertools import pairwise

import pytest

from ledchain_mocks import VirtualBoard


def shortest_period(edges):
    rises = [time_ns for time_ns, level in edges if level]
    return min(later - earlier for earlier, later in pairwise(rises))


def square_wave(pin):
    import machine
    import rp2

    @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
    def toggle():
        set(pins, 1)  # noqa: F821
        set(pins, 0)  # noqa: F821

    rp2.StateMachine(0, toggle, freq=10_000, set_base=machine.Pin(pin)).active(1)


def test_pio_and_pwm_stand_still_in_light_sleep_and_then_go_on(pico, record):
    import machine

    square_wave(2)
    machine.PWM(machine.Pin(4), freq=5000, duty_u16=32768)
    waves = record(pico, 2), record(pico, 4)
    time.sleep_ms(1)
    before = time.ticks_ms()
    machine.lightsleep(500)
    assert time.ticks_diff(time.ticks_ms(), before) == 500
    time.sleep_ms(1)
    for edges in waves:
        gaps = [round(b[0] - a[0], -3) for a, b in pairwise(edges[1:])]
        assert sorted(set(gaps)) == [100_000, 500_100_000]


def test_a_timer_ends_a_light_sleep(pico):
    import machine

    fired = []
    machine.Timer(period=30, callback=fired.append)
    machine.lightsleep(1000)
    assert (len(fired), round(pico.now / 1e6)) == (1, 30)


def test_sleeps_that_cannot_end_are_refused(pico):
    import machine

    with pytest.raises(RuntimeError, match="for ever"):
        machine.lightsleep()
    with pytest.raises(ValueError, match="sleep too long"):
        machine.lightsleep(5_000_000)


def test_deep_sleep_ends_in_a_reset(pico):
    import machine

    square_wave(2)
    with pytest.raises(SystemExit):
        machine.deepsleep(20)
    assert (pico.claimed().state_machines, round(pico.now / 1e6)) == ((), 20)


def test_micropythons_spi_keeps_its_rate_until_a_sleep_resets_the_clocks(pico, record):
    import machine

    spi, edges = machine.SPI(0, 1_000_000), record(pico, 18)
    machine.freq(200_000_000)
    spi.write(b"a")
    assert shortest_period(edges) == pytest.approx(1000)
    machine.lightsleep(10)
    spi.write(b"a")
    assert (machine.freq(), shortest_period(edges)) == (125_000_000, pytest.approx(1000 * 48 / 125))
    edges.clear()
    spi.init(baudrate=2_500_000)
    spi.write(b"a")
    assert shortest_period(edges) == pytest.approx(400)


def test_circuitpythons_pwm_and_spi_follow_their_clocks(record):
    with VirtualBoard(runtime="circuitpython") as pico:
        import board
        import busio
        import microcontroller
        import pwmio

        pwmio.PWMOut(board.GP4, duty_cycle=32768, frequency=5000)
        spi = busio.SPI(board.GP18, board.GP19)
        spi.try_lock()
        spi.configure(baudrate=2_500_000)
        with pytest.raises(ValueError, match="Invalid frequency"):
            microcontroller.cpu.frequency = 1234
        microcontroller.cpu.frequency = 250_000_000
        pwm, clock = record(pico, 4), record(pico, 18)
        spi.write(b"a")
        time.sleep(0.001)
    assert shortest_period(pwm) == pytest.approx(100_000)
    assert shortest_period(clock) == pytest.approx(400 * 125 / 48)


def test_circuitpython_sleeps_until_its_alarm(record):
    with VirtualBoard(runtime="circuitpython") as pico:
        import alarm
        import board
        import pwmio

        pwmio.PWMOut(board.GP4, duty_cycle=32768)
        edges, ring = record(pico, 4), alarm.time.TimeAlarm(monotonic_time=time.monotonic() + 2)
        assert alarm.light_sleep_until_alarms(ring) is ring is alarm.wake_alarm
        assert (edges, round(time.monotonic(), 3)) == ([], 2)
        with pytest.raises(ValueError, match="in the past"):
            alarm.time.TimeAlarm(monotonic_time=1)

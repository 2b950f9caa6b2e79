import io
import os
import time
from itertools import pairwise

import pytest


def spans(edges):
    return [round(b[0] - a[0]) for a, b in pairwise(edges)]


def test_pins_drive_only_as_outputs(pico, record):
    from machine import Pin

    edges = record(pico, 2)
    pin = Pin(2)
    assert repr(pin) == "Pin(GPIO2, mode=ALT, pull=PULL_DOWN, alt=31)"
    pin.on()
    assert edges == []
    assert repr(Pin("GP2", Pin.OUT)) == "Pin(GPIO2, mode=OUT)"
    pin(0)
    pin.toggle()
    pin.init(Pin.IN)
    assert [level for _, level in edges] == [1, 0, 1, 0]
    assert Pin(3, Pin.IN, Pin.PULL_UP).value() == 1


@pytest.mark.parametrize("pin", [30, -1, 2.0, None, "D2"])
def test_pins_the_board_lacks(pico, pin):
    from machine import Pin

    with pytest.raises(ValueError, match=r"invalid pin|unknown named pin"):
        Pin(pin)


@pytest.mark.parametrize("polarity", [0, 1])
@pytest.mark.parametrize("phase", [0, 1])
def test_spi_modes(pico, record, spi_bytes, polarity, phase):
    from machine import SPI

    spi = SPI(0, 10_000_000, polarity=polarity, phase=phase, sck=2, mosi=3, miso=4)
    assert repr(spi) == (
        f"SPI(0, baudrate=8000000, polarity={polarity}, phase={phase}, bits=8, "
        "sck=2, mosi=3, miso=4)"
    )
    edges, sent = record(pico, 2), spi_bytes(pico, 2, 3, polarity ^ phase ^ 1)
    pico.wires.watch(3, lambda time_ns, level: pico.wires.drive(4, level, time_ns))
    echo = bytearray(2)
    spi.write_readinto(b"\xa5\x3c", echo)
    assert sent() == echo == b"\xa5\x3c"
    assert (
        spans(edges[::2]) == [125] * 7 + [125 if phase else pytest.approx(312.5, abs=1)] + [125] * 7
    )
    assert pico.wires.level(2) == polarity


def test_spi_pin_rules(pico):
    from machine import SPI, Pin

    with pytest.raises(ValueError, match="bad SCK pin"):
        SPI(1, sck=2)
    latch = Pin(16, Pin.OUT, value=1)
    SPI(0, sck=2, mosi=3)
    assert (latch.value(), "alt=SPI" in repr(latch)) == (0, True)


def test_soft_spi(pico, spi_bytes):
    from machine import SoftSPI

    with pytest.raises(ValueError, match="must specify all"):
        SoftSPI(sck=5, mosi=6)
    sent = spi_bytes(pico, 5, 6)
    SoftSPI(sck=5, mosi=6, miso=7).write(b"hi")
    SoftSPI(sck=5, mosi=6, miso=7, firstbit=SoftSPI.LSB).write(b"\x01")
    assert sent() == b"hi\x80"


def test_pwm_is_quantised_and_changes_at_the_wrap(pico, record):
    from machine import PWM

    edges = record(pico, 4)
    pwm = PWM(4, freq=10_000, duty_ns=20_003)
    assert (pwm.freq(), pwm.duty_ns()) == (10_000, 20_000)
    pico.advance(0.0001)
    pwm.duty_u16(32768)
    pico.advance(0.0002)
    assert spans(edges)[:6] == [20_000, 80_000, 20_000, 80_000, 50_000, 50_000]


def test_a_steady_pwm_keeps_its_phase(pico, record):
    from machine import PWM

    pwm = PWM(4, freq=10_000, duty_u16=0)
    started = pico.now
    edges = record(pico, 4)
    pico.advance(100.00002)
    pwm.duty_u16(65535)
    pico.advance(100)
    assert edges == [(pytest.approx(started + 100.0001e9, abs=1), 1)]


def test_pwm_deinit_halts_both_outputs_of_a_slice(pico):
    from machine import PWM

    first = PWM(4, freq=1000, duty_u16=30000)
    PWM(5, duty_u16=100)
    assert pico.claimed().pwm_pins == (4, 5)
    first.deinit()
    assert (pico.claimed().pwm_pins, pico.wires.level(4)) == ((), 1)
    with pytest.raises(ValueError, match="freq too small"):
        first.freq(7)


def test_freq(pico):
    import machine

    machine.freq(200_000_000)
    assert machine.freq() == pico.hz == 200_000_000
    with pytest.raises(ValueError, match="cannot change frequency"):
        machine.freq(123_457_000)


def test_timers_run_during_sleep_unless_masked(pico):
    import machine

    fired = []
    timer = machine.Timer(period=10, callback=lambda _: fired.append(time.ticks_ms()))
    time.sleep_ms(25)
    state = machine.disable_irq()
    pico.advance(0.01)
    machine.enable_irq(state)
    timer.deinit()
    time.sleep(1)
    assert fired == [10, 20, 35]


def test_ticks_wrap(pico):
    before = time.ticks_us()
    time.sleep(1074)
    assert time.ticks_us() < 1_000_000
    assert time.ticks_diff(time.ticks_add(before, -50), before) == -50


def test_soft_reset_speaks_first_and_leaves_pins_driven(pico):
    import machine

    heard = []

    class Terminal(io.IOBase):
        def write(self, data):
            heard.append((bytes(data), pico.claimed().pwm_pins))

    machine.Pin(2, machine.Pin.OUT, value=1)
    machine.PWM(4, freq=1000, duty_u16=1)
    assert os.dupterm(Terminal()) is None
    with pytest.raises(SystemExit):
        machine.soft_reset()
    assert heard == [(b"MPY: soft reboot\r\n", (4,))]
    assert (pico.claimed().pwm_pins, pico.wires.level(2), os.dupterm(None)) == ((), 1, None)


def test_a_negative_sleep_returns_at_once(pico):
    time.sleep(-1)
    time.sleep_ms(-1)
    assert 0 < pico.now < 10_000


def test_scheduled_calls_run_in_order_when_time_moves(pico):
    import micropython

    calls = []
    for number in range(8):
        micropython.schedule(calls.append, number)
    with pytest.raises(RuntimeError, match="schedule queue full"):
        micropython.schedule(calls.append, 8)
    pico.advance(0.001)
    assert calls == list(range(8))

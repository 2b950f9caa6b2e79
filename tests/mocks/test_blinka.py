import importlib.util
from itertools import pairwise

import pytest

from ledchain_mocks import VirtualBoard


@pytest.fixture
def pi():
    with VirtualBoard("raspberry_pi", "blinka") as board:
        yield board


def test_real_digitalio_drives_low_before_high(pi, record):
    import board
    import digitalio
    import microcontroller

    assert digitalio.DigitalInOut.__mro__[1].__module__ == "adafruit_blinka"
    assert microcontroller.pin.D17.id == board.D17.id == 17
    pi.wires.pull_up(17)
    edges = record(pi, 17)
    digitalio.DigitalInOut(board.D17).switch_to_output(value=True)
    assert [level for _, level in edges] == [0, 1]


def test_spi_runs_slower_than_blinka_reports(pi, record, spi_bytes):
    import board
    from adafruit_bus_device import spi_device

    assert spi_device.__file__.endswith("spi_device.py")
    spi, edges, sent = board.SPI(), record(pi, 11), spi_bytes(pi, 11, 10)
    with spi_device.SPIDevice(spi, baudrate=8_000_000) as bus:
        bus.write(b"hello")
    assert (sent(), spi.frequency) == (b"hello", 8_000_000)
    assert {round(b[0] - a[0]) for a, b in pairwise(edges[::2])} == {128}


@pytest.mark.parametrize(("setting", "gaps"), [(None, [4096]), ("8192", [])])
def test_long_writes_are_split(pi, record, monkeypatch, setting, gaps):
    import board

    monkeypatch.delenv("SPI_BUFSIZE", raising=False)
    if setting:
        monkeypatch.setenv("SPI_BUFSIZE", setting)
    edges = record(pi, 11)
    board.SPI().write(bytes(4100))
    waits = enumerate((b[0] - a[0] for a, b in pairwise(edges)), 1)
    assert [index // 16 for index, wait in waits if wait > 20_000] == gaps


def test_pwm(pi, record):
    import board
    import pwmio

    edges = record(pi, 18)
    with pwmio.PWMOut(board.D18, frequency=1000, duty_cycle=0x4000):
        pi.advance(0.002)
        assert pi.claimed().pwm_pins == (18,)
    assert [round(b[0] - a[0]) for a, b in pairwise(edges)][:2] == [250_000, 750_000]
    assert (pi.claimed().pwm_pins, pi.wires.level(18)) == ((), 0)


def test_missing_blinka_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ImportError, match="pip install adafruit-blinka"):
        VirtualBoard("raspberry_pi", "blinka").__enter__()
    with VirtualBoard() as board:
        assert board.now == 0


def test_a_virtual_pi_cannot_reach_the_computer_that_it_runs_on():
    with VirtualBoard("raspberry_pi", "blinka") as device:
        for _ in range(2):
            from ledchain._ports.circuitpython.linux import pi

            assert not (pi.ROOT / "proc").exists() and not (pi.ROOT / "dev").exists()
            device.soft_reset()

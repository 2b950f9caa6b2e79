"""A strip on each port's SPI fits, or is refused with a cure that works."""

import itertools
import re
import sys

import pytest

import ledchain_boards
from conformance.runtimes import every_virtual_runtime, virtual
from ledchain import Chain, Strip, chips
from ledchain._strips import spi
from ledchain.compat.mp_neopixel import NeoPixel
from ledchain_mocks.models import StripModel

SLOW = chips.OneWire("slow", t0h=(350, 650), t0l=(1850, 2150), t1h=(1050, 1350), t1l=(1150, 1450))
TIMING_0 = chips.OneWire("0", t0h=(725, 875), t0l=(1550, 1850), t1h=(1525, 1675), t1l=(750, 1050))


class Bus:
    """A `machine.SPI` whose `divide` gives the true rate for the one asked."""

    def __init__(self, divide, honest=True):
        self.divide, self.honest, self.writes = divide, honest, []
        self.init(1_000_000, 0, 0)

    def init(self, baudrate, polarity, phase):
        self.asked, self.rate = baudrate, self.divide(baudrate)

    def __repr__(self):
        return f"SPI(1, baudrate={int(self.rate) if self.honest else self.asked}, phase=1)"

    def write(self, data):
        self.writes.append((self.rate, bytes(data)))

    def decode(self, chip):
        """The last write's bytes. Every pulse must be inside the chip's windows."""
        rate, data = self.writes[-1]
        bits = "".join(f"{byte:08b}" for byte in data).lstrip("0")
        runs = [len(list(run)) * 1e9 / rate for _, run in itertools.groupby(bits)]
        assert runs[-1] >= chip.reset_us * 1000
        read = ""
        for high, low in zip(runs[::2], runs[1::2], strict=True):
            one = high > chip.t0h[1]
            highs, lows = (chip.t1h, chip.t1l) if one else (chip.t0h, chip.t0l)
            assert highs[0] <= high <= highs[1]
            assert lows[0] <= low <= lows[1] or low == runs[-1]
            read += "01"[one]
        return int(read, 2).to_bytes(len(read) // 8, "big")


def esp32():
    return Bus(lambda asked: 80e6 / round(80e6 / asked))


def samd():
    return Bus(lambda asked: 24e6 / min(48_000_000 // (2 * asked), 256), honest=False)


def stm32(source=84e6):
    return Bus(lambda asked: next(source / 2**n for n in range(1, 9) if source / 2**n <= asked))


@pytest.fixture
def on(monkeypatch):
    with virtual("micropython"):
        yield lambda part: monkeypatch.setattr(sys.implementation, "_machine", f"A with {part}")
        monkeypatch.undo()


def shown(spi, chip, count=2):
    strip = Strip(None, count, chip=chip, order="RGB", spi=spi)
    strip.fill(0xA5FF00)
    strip.show()
    assert spi.decode(chip) == b"\xa5\xff\x00" * count
    return strip


@pytest.mark.parametrize("chip", [chips.WS2818, chips.WS2812B, chips.SK6812, SLOW], ids=str)
@pytest.mark.parametrize(
    ("part", "bus"), [("ESP32S3", esp32), ("SAMD21G18A", samd), ("STM32F405RG", stm32)]
)
def test_pulses_fit_the_true_rate_and_follow_a_reset(on, part, bus, chip):
    on(part)
    spi = bus()
    shown(spi, chip)
    rate, data = spi.writes[-1]
    assert (len(data) - len(data.lstrip(b"\0"))) * 8e6 / rate >= chip.reset_us


def test_an_stm32f4_sends_a_ws2812b_at_three_bits_a_bit(on):
    on("STM32F405RG")
    spi = stm32()
    shown(spi, chips.WS2812B)
    assert spi.writes[-1][0] == 2_625_000


def test_an_esp32_takes_exactly_the_count_that_its_refusal_names(on):
    on("ESP32")
    with pytest.raises(ValueError, match="pauses after 4092 bytes") as refusal:
        Strip(None, 1000, spi=esp32())
    most = int(re.search(r"at most (\d+) RGB", str(refusal.value))[1])
    assert most > 400
    spi = esp32()
    shown(spi, chips.WS2818, most)
    assert len(spi.writes[-1][1]) <= 4092
    with pytest.raises(ValueError, match="pauses"):
        Strip(None, most + 1, spi=esp32())


@pytest.mark.parametrize("hz", [18_000_000, 15_000_000, 7_000_000, 4_000_000])
def test_an_esp32_never_clocks_a_chain_faster_than_asked(on, hz):
    on("ESP32S3")
    spi = esp32()
    Chain(chips.ShiftRegister("fast", 8, hz), 1, spi=spi, latch=4, baudrate=hz)
    assert {rate for rate, _ in spi.writes} == {80e6 / -(-80e6 // hz)}


@pytest.mark.parametrize("part", ["SAMD51J19A", "MIMXRT1062DVJ6A"])
def test_a_bus_that_pauses_between_bytes_is_refused(on, part):
    on(part)
    spi = samd()
    with pytest.raises(ValueError, match=r"pauses between bytes.*neopixel"):
        Strip(None, 1, spi=spi)
    assert spi.writes == []


@pytest.mark.parametrize(
    ("platform", "part", "longest"),
    [
        ("Espressif", "ESP32S3", 4092),
        ("MicroChip SAMD51", "samd51j19", 65535),
        ("nRF52840", "nRF52840", 8192),
        ("Feather", "STM32F405RG", 65535),
        ("RP2040", "rp2040", None),
    ],
)
def test_circuitpythons_ports_are_told_apart(on, monkeypatch, platform, part, longest):
    on(part)
    monkeypatch.setattr(sys, "platform", platform)
    assert spi._longest_write() == longest


def test_a_samd_never_clocks_a_chain_faster_than_its_chips_allow(on):
    on("SAMD51J19A")
    spi = samd()
    Chain(chips.CS8818, 2, spi=spi, latch=4).show()
    assert spi.writes[-1][0] == 12e6


@every_virtual_runtime
@pytest.mark.parametrize("drop_in", [False, True])
def test_400_kbps(runtime, drop_in):
    with virtual(runtime) as device:
        wiring = ledchain_boards.wiring
        spi = wiring.spi()
        chip = TIMING_0 if drop_in else SLOW
        model = StripModel(device.wires, chip, 2, data=wiring.chain["data"])
        pixels = NeoPixel(spi, 2, timing=0) if drop_in else Strip(None, 2, chip=chip, spi=spi)
        pixels.fill((1, 0xA5, 255))
        pixels.write() if drop_in else pixels.show()
        assert model.pixels == [(1, 0xA5, 255)] * 2
        assert model.violations == []


@pytest.mark.parametrize("chip", [chips.WS2818, chips.WS2811, SLOW, TIMING_0], ids=str)
def test_the_rate_that_a_refusal_names_works(on, chip):
    with pytest.raises(ValueError, match="no pattern") as refusal:
        Strip(None, 1, chip=chip, spi=Bus(lambda asked: 1e6))
    rate = 1e6 * float(re.search(r"([\d.]+) MHz", str(refusal.value))[1])
    shown(Bus(lambda asked: rate), chip)


def test_retiming_follows_the_clock_and_sends_nothing_while_no_pattern_fits(on):
    spi = stm32()
    strip = shown(spi, chips.WS2818)
    ((sender, frames),) = strip._driver.engine._feeds
    spi.divide = lambda asked: 1e6
    spi.writes.clear()
    for attempt in (sender.retime, lambda: sender.send(frames[0])):
        with pytest.raises(ValueError, match="no pattern"):
            attempt()
    assert spi.writes == []
    spi.divide = stm32(64e6).divide
    sender.retime()
    strip.show()
    assert spi.decode(chips.WS2818) == b"\xa5\xff\x00" * 2

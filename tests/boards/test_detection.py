"""`wiring` is that of the board which the runtime names."""

import sys
from types import SimpleNamespace

import pytest

import firmware_images
import ledchain_boards
from ledchain_mocks import VirtualBoard


def bits_sent(wires, wiring, send):
    clock, data = wiring.chain["clock"], wiring.chain["data"]
    bits = []
    wires.watch(clock, lambda _time, level: level and bits.append(wires.level(data)))
    send()
    return "".join(map(str, bits))


@pytest.fixture
def runtime(monkeypatch):
    """Call it with MicroPython's `_machine`, or with a `board_id`."""

    def become(machine=None, board_id=None):
        fake = SimpleNamespace(implementation=SimpleNamespace(_machine=machine), platform="linux")
        monkeypatch.setattr(ledchain_boards, "sys", fake)
        monkeypatch.setitem(sys.modules, "machine", machine and SimpleNamespace(Pin=object))
        monkeypatch.setitem(sys.modules, "board", board_id and SimpleNamespace(board_id=board_id))

    ledchain_boards._forget()
    yield become
    ledchain_boards._forget()


@pytest.mark.parametrize(
    ("machine", "name"),
    [
        ("Raspberry Pi Pico with RP2040", "pico"),
        ("Raspberry Pi Pico W with RP2040", "pico_w"),
        ("Raspberry Pi Pico2 with RP2350", "pico2"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", "pico2"),
        ("Raspberry Pi Pico 2 W with RP2350", "pico2_w"),
        ("Adafruit Feather RP2040 with RP2040", "feather_rp2040"),
        ("Adafruit Feather RP2350 with RP2350", "feather_rp2350"),
        ("Adafruit QT Py RP2040 with RP2040", "qtpy_rp2040"),
        ("Seeed Studio XIAO RP2040 with RP2040", "xiao_rp2040"),
        ("Waveshare RP2040-Zero with RP2040", "rp2040_zero"),
        ("Interstate 75 with RP2040", "interstate75"),
        ("Interstate 75 (Pico W) with RP2040", "interstate75"),
        ("Interstate 75 (Pico2 W) with RP2350", "interstate75"),
        ("Interstate 75 W with RP2350", "interstate75"),
        ("Plasma 2040 with RP2040", "plasma2040"),
        ("Plasma Stick 2040 W with RP2040", "plasma2040_w"),
        ("Pimoroni Plasma 2350 (LTE + WiFi) with RP2350", "plasma2350"),
    ],
)
def test_micropython(runtime, machine, name):
    runtime(machine=machine)
    assert ledchain_boards.wiring.name == name


@pytest.mark.parametrize(
    ("board_id", "name"),
    [
        ("raspberry_pi_pico", "pico"),
        ("raspberry_pi_pico_w", "pico_w"),
        ("raspberry_pi_pico2", "pico2"),
        ("raspberry_pi_pico2_w", "pico2_w"),
        ("adafruit_feather_rp2040", "feather_rp2040"),
        ("adafruit_feather_rp2040_scorpio", "feather_rp2040_scorpio"),
        ("adafruit_feather_rp2040_prop_maker", "feather_rp2040_prop_maker"),
        ("adafruit_feather_rp2040_rfm", "feather_rp2040_rfm"),
        ("adafruit_feather_rp2350", "feather_rp2350"),
        ("adafruit_qtpy_rp2040", "qtpy_rp2040"),
        ("adafruit_kb2040", "kb2040"),
        ("seeeduino_xiao_rp2040", "xiao_rp2040"),
        ("waveshare_rp2040_zero", "rp2040_zero"),
        ("pimoroni_interstate75", "interstate75"),
        ("pimoroni_plasma2040", "plasma2040"),
        ("pimoroni_plasma2040w", "plasma2040_w"),
        ("pimoroni_plasma2350", "plasma2350"),
        ("pimoroni_plasma2350w", "plasma2350"),
        ("RASPBERRY_PI_4B", "raspberry_pi"),
        ("RASPBERRY_PI_A_PLUS", "raspberry_pi"),
        ("RASPBERRY_PI_ZERO_2_W", "raspberry_pi"),
    ],
)
def test_circuitpython_and_blinka(runtime, board_id, name):
    runtime(board_id=board_id)
    assert ledchain_boards.wiring.name == name


@pytest.mark.parametrize(
    "board_id", ["adafruit_feather_rp2040_dvi", "RASPBERRY_PI_B_REV2", "raspberry_pi_pico3", None]
)
def test_an_unknown_board_is_told_how_to_describe_itself(runtime, board_id):
    runtime(board_id=board_id)
    with pytest.raises(RuntimeError, match=board_id or "linux") as raised:
        from ledchain_boards import wiring
    advice = [line.strip() for line in str(raised.value).splitlines() if line.startswith("  ")]
    exec("\n".join(advice), {})
    from ledchain_boards import wiring

    assert (wiring.name, wiring.strip, wiring.strip_spi()) == ("my_board", 2, None)


def test_detection_lasts_until_it_is_forgotten(runtime):
    runtime(board_id="raspberry_pi_pico")
    first = ledchain_boards.wiring
    runtime(board_id="RASPBERRY_PI_5")
    assert ledchain_boards.wiring is first
    ledchain_boards._forget()
    assert ledchain_boards.wiring.name == "raspberry_pi"


def test_a_raspberry_pis_strip_goes_on_spi0(runtime, monkeypatch):
    runtime(board_id="RASPBERRY_PI_4B")
    pins = SimpleNamespace(D9="MISO", D10="MOSI", D11="SCLK")
    monkeypatch.setitem(sys.modules, "microcontroller", SimpleNamespace(pin=pins))
    monkeypatch.setitem(sys.modules, "busio", SimpleNamespace(SPI=lambda *pins: pins))
    assert ledchain_boards.wiring.strip is None
    assert ledchain_boards.wiring.strip_spi() == ("SCLK", "MOSI", "MISO")


@pytest.mark.parametrize("name", ["pico", "pico2_w", "feather_rp2040", "feather_rp2040_scorpio"])
def test_the_virtual_board_is_detected_and_accepts_the_spi_pins(name):
    with VirtualBoard(name) as board:
        wiring = ledchain_boards.wiring
        assert wiring.name == name
        assert bits_sent(board.wires, wiring, lambda: wiring.spi().write(b"\xc5")) == "11000101"


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.ALL)
def test_release_firmware_finds_a_pico_and_clocks_its_spi_pins(boot, image):
    pico = boot(image)
    pico.run("from ledchain_boards import wiring\nspi = wiring.spi()")
    assert pico.evaluate("(wiring.name, wiring.strip, wiring.strip_spi())") == ("pico", 2, None)
    if pico.runtime == "circuitpython":
        pico.run("spi.try_lock()")
    wiring = ledchain_boards.named("pico")
    assert bits_sent(pico.wires, wiring, lambda: pico.run("spi.write(b'\\xc5')")) == "11000101"

"""On every board, each circuit of the wiring lights its LEDs, power switch and all."""

import sys

import numpy as np
import pytest

import firmware_images
import ledchain_boards
from ledchain import Chain, Strip, chips, panels
from ledchain_boards import NAMES, named
from ledchain_mocks import VirtualBoard
from ledchain_mocks._simulator.on_board import WatchedBoard
from ledchain_mocks._specs import SPECS
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

RP2 = [name for name in NAMES if name != "raspberry_pi"]
SWITCHED = [("qtpy_rp2040", "pixel", 12, 11), ("xiao_rp2040", "pixel", 12, 11)]
SWITCHED += [("feather_rp2040_prop_maker", "strip", 21, 23)]
either_runtime = pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])


@pytest.mark.parametrize("name", RP2)
def test_labels_agree_with_the_firmwares_and_each_circuit_has_pins_of_its_own(name):
    wiring, labels = named(name), SPECS[name].labels
    assert wiring.pins.items() <= labels.items()
    assert getattr(wiring, "pixel", None) == labels.get("NEOPIXEL")
    switch = labels.get("NEOPIXEL_POWER", labels.get("EXTERNAL_POWER"))
    assert getattr(wiring, "power", None) == switch
    for role in "chain", "panel", "hub75", "featherwing", "pico_rgb_matrix":
        gpios = [int(pin) for pins in getattr(wiring, role, {}).values() for pin in np.ravel(pins)]
        assert len(set(gpios)) == len(gpios)
        assert set(gpios) <= set(wiring.pins.values())


@either_runtime
@pytest.mark.parametrize("name", RP2)
def test_each_board_is_detected_and_lights_its_strips_and_its_chain(name, runtime):
    with VirtualBoard(name, runtime) as board:
        wiring = ledchain_boards.wiring
        assert wiring.name == name
        for gpio in [getattr(wiring, role) for role in ("strip", "pixel") if hasattr(wiring, role)]:
            model = StripModel(board.wires, chips.WS2818, 1, data=gpio)
            with Strip(gpio, 1, auto_write=True) as strip:
                strip[0] = (1, 2, 3)
                strip.wait()
                assert model.pixels == [(1, 2, 3)]
            model.detach()
        if hasattr(wiring, "chain"):
            model = ChainModel(board.wires, chips.CS8818, 1, **wiring.chain)
            control = {role: wiring.chain[role] for role in ("latch", "enable")}
            Chain(chips.CS8818, 1, spi=wiring.spi(), auto_write=True, **control)[6] = 1
            assert np.flatnonzero(model.latched).tolist() == [6]


@either_runtime
@pytest.mark.parametrize(("name", "role", "gpio", "power"), SWITCHED)
def test_asking_for_switched_leds_powers_them(name, role, gpio, power, runtime):
    with VirtualBoard(name, runtime) as board:
        wiring = ledchain_boards.wiring
        assert wiring.chain and not board.wires.level(power)
        for _ in range(2):
            assert getattr(wiring, role) == gpio
            assert board.wires.level(power)
        with pytest.raises(AttributeError, match=f"it has .*{role}"):
            _ = wiring.strip_clock


@either_runtime
def test_another_boards_wiring_moves_no_pin_until_it_is_assigned(runtime):
    with VirtualBoard("feather_rp2040", runtime) as board:
        wiring = named("feather_rp2040_prop_maker")
        assert wiring.strip == 21 and not board.wires.level(23)
        ledchain_boards.wiring = wiring
        assert wiring.strip == 21 and board.wires.level(23)


def test_a_program_may_keep_the_switch_to_itself():
    with VirtualBoard("qtpy_rp2040", "circuitpython") as device:
        import board
        import digitalio

        digitalio.DigitalInOut(board.NEOPIXEL_POWER).switch_to_output(False)
        assert ledchain_boards.wiring.pixel == 12 and not device.wires.level(11)


def test_the_adapters_have_their_makers_pins():
    wing, waveshare = named("feather_rp2040").featherwing, named("pico2_w").pico_rgb_matrix
    assert list(wing.values()) == [(8, 7, 9, 11, 10, 12), (25, 24, 29, 28), 13, 1, 0]
    assert list(waveshare.values()) == [(2, 3, 4, 5, 8, 9), (10, 16, 18, 20, 22), 11, 12, 13]


@either_runtime
@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("pico", "pico_rgb_matrix"),
        ("feather_rp2040", "featherwing"),
        ("feather_rp2040_scorpio", "featherwing"),
        ("feather_rp2350", "featherwing"),
        ("feather_rp2350", "hub75"),
        ("kb2040", "hub75"),
        ("interstate75", "hub75"),
    ],
)
def test_a_panel_lights(name, role, runtime):
    with WatchedBoard(name, runtime, strict=True) as board:
        panel = panels.hub75(16, 32, depth=1, **getattr(ledchain_boards.wiring, role))
        panel[3, 5], panel[9, 26] = 0xFF0000, 0x00FFFF
        panel.show()
        board._monitor.settle()
        lit = np.argwhere(board._monitor.displays[0].light().levels).tolist()
        assert lit == [[5, 3, 0], [26, 9, 1], [26, 9, 2]]


def test_a_pico_does_not_load_the_other_boards(board, monkeypatch):
    monkeypatch.delitem(sys.modules, "ledchain_boards._more", raising=False)
    assert ledchain_boards.wiring.strip == 2
    assert "ledchain_boards._more" not in sys.modules


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.FEATHER)
def test_the_feather_rfms_wiring_on_its_firmware(boot, image):
    feather, wiring = boot(image), named("feather_rp2040_rfm")
    feather.run("import board, microcontroller\nfrom ledchain_boards import wiring")
    assert feather.evaluate("wiring.name") == wiring.name
    for label, gpio in {**wiring.pins, "NEOPIXEL": wiring.pixel}.items():
        assert feather.evaluate(f"board.{label} is microcontroller.pin.GPIO{gpio}")
    pixel = StripModel(feather.wires, chips.WS2818, None, data=wiring.pixel)
    wing = PanelModel(feather.wires, chips.HUB75, 1, rows=16, **wiring.featherwing)
    feather.run("""
from ledchain import Strip, panels
strip = Strip(wiring.pixel, 1)
panel = panels.hub75(16, 32, depth=1, **wiring.featherwing)
strip[0], panel[0, 21] = 0x123456, 0x00FF00
strip.show()
panel.show()
panel.hold(0.003)
""")
    assert pixel.frames[-1].data.hex() == "123456"
    assert np.argwhere(wing.scans[-1].light).tolist() == [[5, 4, 15]]


@pytest.mark.firmware
def test_a_power_switch_on_firmware(newest_pico):
    newest_pico.run("""
import ledchain_boards
ledchain_boards.wiring = ledchain_boards.named("qtpy_rp2040")
""")
    assert not newest_pico.wires.level(11)
    assert newest_pico.evaluate("ledchain_boards.wiring.pixel") == 12
    assert newest_pico.wires.level(11)

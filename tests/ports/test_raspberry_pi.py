"""A Raspberry Pi's core clock, SPI pins and PWM, with its files in a temporary folder."""

import importlib
import subprocess
import warnings
from types import SimpleNamespace

import pytest

import ledchain_boards
from conformance.runtimes import virtual
from ledchain import Chain, Strip, chips, panels


@pytest.fixture
def pi(tmp_path, monkeypatch):
    with virtual("blinka"):
        module = importlib.import_module("ledchain._ports.circuitpython.linux.pi")
        pi = SimpleNamespace(commands=[], tools=["pinctrl"], at_exit=[])

        def write(path, text):
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_text(text)

        def run(command, **options):
            if command[0] not in pi.tools:
                raise FileNotFoundError(command[0])
            pi.commands.append(" ".join(command))

        monkeypatch.setattr(module, "ROOT", tmp_path)
        monkeypatch.setattr(subprocess, "run", run)
        exits = SimpleNamespace(register=pi.at_exit.append, unregister=pi.at_exit.remove)
        monkeypatch.setattr(module, "atexit", exits)
        write("proc/device-tree/model", "Raspberry Pi 4 Model B Rev 1.4\0")
        write("dev/spidev0.0", "")
        pi.write, pi.root, pi.wiring = write, tmp_path, ledchain_boards.wiring
        yield pi


def strip_warnings(pi):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        Strip(None, 1, spi=pi.wiring.spi()).deinit()
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("model", "config", "cure"),
    [
        ("3 Model B Rev 1.2", "dtparam=spi=on", 250),
        ("3 Model B Plus Rev 1.3", "[pi4]\ncore_freq=250", 250),
        ("3 Model B Rev 1.2", "#core_freq=250\nenable_uart=1", 250),
        ("3 Model B Rev 1.2", "[pi3]\ncore_freq=250", None),
        ("Zero 2 W Rev 1.0", "", 250),
        ("Zero W Rev 1.1", "[pi02]\ncore_freq=250", 250),
        ("4 Model B Rev 1.4", "core_freq=250", 500),
        ("4 Model B Rev 1.4", "[cm4]\ncore_freq_min=500", 500),
        ("4 Model B Rev 1.4", "[none]\n[pi4]\ncore_freq_min=500", 500),
        ("4 Model B Rev 1.4", "core_freq_min=500\nhdmi_enable_4kp60=1", 550),
        ("4 Model B Rev 1.4", "[pi5]\n[all]\ncore_freq_min=500", None),
        ("4 Model B Rev 1.4", "include fixed.txt", None),
        ("400 Rev 1.0", "force_turbo=1", None),
        ("Compute Module 4 Rev 1.0", "force_turbo=0", 500),
        ("2 Model B Rev 1.1", "", None),
        ("2 Model B Rev 1.1", "gpu_freq=500", 250),
        ("5 Model B Rev 1.0", "", None),
        ("500 Rev 1.0", "", None),
    ],
)
def test_a_core_clock_that_can_fall_gets_a_warning_whose_cure_works(pi, model, config, cure):
    pi.write("proc/device-tree/model", f"Raspberry Pi {model}\0")
    pi.write("boot/config.txt", "This file has moved.")
    pi.write("boot/firmware/fixed.txt", "core_freq_fixed=1")
    pi.write("boot/firmware/config.txt", config + "\n")
    said = strip_warnings(pi)
    assert len(said) == bool(cure)
    if cure:
        lines = ["[all]", f"core_freq={cure}", f"core_freq_min={cure}"]
        assert all(words in said[0] for words in [*lines, "full white"])
        pi.write("boot/firmware/config.txt", "\n".join([config, *lines]))
        assert strip_warnings(pi) == []


def test_with_no_config_to_read_there_is_no_warning(pi):
    assert strip_warnings(pi) == []


@pytest.mark.parametrize("tool", ["pinctrl", "raspi-gpio"])
def test_bit_banging_gives_spi_its_pins_back(pi, tool):
    pi.tools = [tool]
    with Chain(chips.CS8826, 1, **pi.wiring.chain):
        assert pi.commands == []
    assert sorted(pi.commands) == [f"{tool} set 10 a0", f"{tool} set 11 a0"]
    assert pi.at_exit == []


def test_so_does_a_program_that_ends_without_deinit(pi):
    panels.hub75(32, 16, depth=1, **pi.wiring.hub75)
    for handler in pi.at_exit[:]:
        handler()
    assert pi.commands == ["pinctrl set 11 a0"]


def test_the_next_user_of_spi_mends_what_a_killed_program_left(pi):
    strip_warnings(pi)
    assert pi.commands == ["pinctrl set 10 a0", "pinctrl set 11 a0"]


def test_pins_are_left_alone_where_spi_is_off(pi):
    (pi.root / "dev/spidev0.0").unlink()
    Chain(chips.CS8826, 1, **pi.wiring.chain).deinit()
    assert pi.commands == []


def test_with_no_tool_to_give_them_back_a_warning_says_so(pi):
    pi.tools = []
    with pytest.warns(RuntimeWarning, match="SPI is dead until a reboot: install pinctrl"):
        Chain(chips.CS8826, 1, **pi.wiring.chain).deinit()


def lit_percent(**light):
    """What Blinka 9 would give, and what the chain says that it draws: 100 mA at full."""
    wiring = ledchain_boards.wiring
    with Chain(chips.CS8818, 1, output_milliamps=12.5, **light, **wiring.chain) as chain:
        chain.fill(255)
        chain.show()
        return 100 - round(chain._driver.engine._dimmer._pwm.duty_cycle / 655.35), chain.milliamps


@pytest.mark.parametrize("asked", [1, 1.6, 7, 25, 29, 57.9, 99.7])
def test_pwm_rounds_down_to_a_whole_percent(pi, asked):
    for light in ({"brightness": asked / 100}, {"max_milliamps": asked}):
        assert lit_percent(**light) == (int(asked), pytest.approx(int(asked), abs=0.002))


@pytest.mark.parametrize("light", [{"brightness": 0.006}, {"max_milliamps": 0.6}])
def test_under_a_percent_is_dark_and_says_so(pi, light):
    with pytest.warns(RuntimeWarning, match="under 1%"):
        assert lit_percent(**light) == (0, 0)

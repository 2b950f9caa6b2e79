"""Whole runs of the command, on release firmware."""

import threading
from types import SimpleNamespace

import numpy as np
import pytest
import serial

import firmware_images
from cli.doctor.users import ChainUser, Hub75User, StripUser
from compiled import built
from ledchain import chips
from ledchain_cli._deploy.install import MANIFEST
from ledchain_cli._deploy.library import Library
from ledchain_cli._deploy.minimal import reached
from ledchain_cli._doctor import chain, install, link, visit
from ledchain_cli.errors import CommandError
from ledchain_cli.main import main

pytestmark = pytest.mark.firmware
MICROPYTHON, CIRCUITPYTHON = firmware_images.NEWEST


class Cable:
    """A serial port on the emulator, which runs while the command waits for it."""

    def __init__(self, pico):
        self._pico, self._console = pico, pico._console
        self._unsent, self._lock = bytearray(), threading.Lock()
        self.is_pulled = False
        pico.on_advance.append(self._deliver)

    def write(self, data):
        if self.is_pulled:
            raise serial.SerialException("unplugged")
        with self._lock:
            self._unsent += data

    def _deliver(self):
        with self._lock:
            data, self._unsent = self._unsent, bytearray()
        self._console.send(bytes(data))

    def inWaiting(self):
        if not self._console.received:
            self._deliver()
            self._pico.advance(0.001)
        return len(self._console.received)

    def read(self, count):
        self._pico.run_until(lambda: len(self._console.received) >= count, 20)
        return self._console.take(count)

    def isOpen(self):
        return True

    def close(self):
        self._deliver()


class Clinic:
    """A board whose `pins` read what is on their wires."""

    def __init__(self, pico, monkeypatch, capsys, pins):
        self.pico, self.cable = pico, Cable(pico)
        self._monkeypatch, self._capsys = monkeypatch, capsys
        for pin in pins:
            pico.listen(pin)
        monkeypatch.setattr(serial, "serial_for_url", lambda *_, **__: self.cable)
        clock = SimpleNamespace(sleep=lambda _: None, monotonic=lambda: pico.now / 1e9)
        monkeypatch.setattr("mpremote.transport_serial.time", clock)

    def alter_cases(self, code):
        load = link.Board.load

        def load_and_alter(board, program):
            load(board, program)
            if program == "kernel_cases":
                board.run(code)

        self._monkeypatch.setattr(link.Board, "load", load_and_alter)

    def run(self, options, user=None):
        self._monkeypatch.setattr("builtins.input", user)
        status = main(["doctor", "--port", "emulated", *options.split()])
        printed = self._capsys.readouterr()
        print(printed.out + printed.err)
        return status, printed.out + printed.err


@pytest.fixture
def clinic(boot, monkeypatch, capsys):
    """Reading the install and trying the kernels take longest, so most tests leave them out."""

    def clinic(image, pins=(), *, files=None, whole=False):
        if not whole:
            monkeypatch.setattr(visit, "_check_board", lambda *_: True)
        monkeypatch.setattr(install, "shipped", built)
        return Clinic(boot(image, files), monkeypatch, capsys, pins)

    return clinic


@pytest.mark.parametrize("image", [MICROPYTHON, CIRCUITPYTHON])
def test_a_sound_board_passes_and_its_matrix_is_found(clinic, image):
    board = clinic(image, [2], whole=True)
    board.alter_cases("LANES = (5,)")  # each count takes the portable kernel seconds
    pico, moved = board.pico, set()
    for pin in range(23):
        pico.wires.watch(pin, lambda *_, pin=pin: moved.add(pin))
    flash = bytes(pico._mcu.flash[: 2 << 20])
    user = StripUser(pico, chips.WS2812B, 6, grid=np.array([[2, 1, 0], [3, 4, 5]]))
    status, printed = board.run("--pin 2 --chip WS2812B --count 6", user)
    assert status == 0
    passed = [line.split()[1] for line in printed.splitlines() if line.startswith("ok")]
    assert passed == ["Install", "Kernels", "Pins", "Pulses"]
    assert (
        "strip = Strip(2, 6, chip=chips.WS2812B)\n"
        'matrix = layouts.matrix(strip, 3, 2, serpentine=True, corner="top-right")\n'
    ) in printed
    for name in ("T0H", "T0L", "T1H", "T1L"):
        timed = int(printed.partition(name)[2].split()[0].rstrip(","))
        assert timed == pytest.approx(user.model.timing[name].low, abs=24)
    assert not user.look()
    assert moved == {2}
    assert bytes(pico._mcu.flash[: 2 << 20]) == flash


@pytest.mark.parametrize(("image", "is_source"), [(MICROPYTHON, True), (CIRCUITPYTHON, False)])
def test_a_minimal_install_passes(clinic, monkeypatch, image, is_source):
    monkeypatch.setattr("ledchain_cli._build.prebuilt.shipped", built)
    library = Library(image.partition("-")[0], is_source)
    files = reached(library, {"main.py": b"from ledchain import Strip"})
    board = clinic(
        image, [2, 3, 4], files=files | {MANIFEST: "\n".join(files).encode()}, whole=True
    )
    board.alter_cases("CASES = {row: CASES[row] for row in ('level_kernels', 'plane_kernels')}")
    status, printed = board.run("--pin 2 --clock 3 --latch 4 --chip CS8818 --loopback 5")
    passed = [line.split()[1] for line in printed.splitlines() if line.startswith("ok")]
    assert (status, passed) == (0, ["Install", "Kernels", "Pins"])
    assert "Chain     not checked: that needs the whole library" in printed


def test_a_chain_with_every_line_astray_is_put_right(clinic, monkeypatch):
    monkeypatch.setattr(chain, "_MOST_CHIPS", 4)
    board = clinic(MICROPYTHON, [2, 3, 4, 5, 16])
    crossed = {"data": [2], "clock": [3], "latch": [5], "enable": [4]}
    user = ChainUser(board.pico, chips.CS8818, 3, crossed, loopback=16)
    status, printed = board.run("--wiring chain --chip CS8818 --loopback 16", user)
    assert status == 1
    assert "data and clock are swapped" in printed
    assert "latch and enable are swapped" in printed
    assert "chain = Chain(chips.CS8818, 3, data=2, clock=3, latch=5, enable=4)" in printed
    assert not user.look()


def test_a_panel_is_found(clinic):
    board = clinic(CIRCUITPYTHON, range(14))
    user = Hub75User(board.pico, 16, 8, "u", chips.FM6126A, None, "RBG")
    options = "--data 0-5 --address 6-10 --clock 11 --latch 12 --enable 13"
    status, printed = board.run(options, user)
    assert status == 0
    assert 'hub75(16, 8, chip=chips.FM6126A, mapping="u", order="RBG", data=range(0, 6)' in printed
    assert not user.look()


@pytest.mark.parametrize("image", [MICROPYTHON, CIRCUITPYTHON])
def test_bad_pins_are_named_on_a_board_with_no_library(clinic, image):
    board = clinic(image, [2, 4, 5, 7], files={}, whole=True)
    gpio, wires = board.pico._mcu.gpio, board.pico.wires
    gpio[6].set_input_value(True)  # and 3 stays low
    wires.watch(2, lambda _, level: gpio[7].set_input_value(level))
    status, printed = board.run("--data 3 --clock 2 --latch 4 --enable 5 --address 6,7")
    assert status == 1
    assert [line[5:].partition(":")[0] for line in printed.splitlines() if line[:4] == "FAIL"] == [
        "Install   none. Run `ledchain deploy`.",
        "Pins      GPIO 3 (data) is stuck low",
        "Pins      GPIO 6 (A) is stuck high",
        "Pins      GPIO 2 (clock) is shorted to GPIO 7 (B)",
    ]


def test_a_wrong_kernel_and_stretched_pulses_are_named(clinic):
    board = clinic(MICROPYTHON, whole=True)
    wires, pin = board.pico.wires, board.pico._mcu.gpio[2]
    wires.watch(2, lambda at, level: wires.drive(102, level, at + 200 * (not level)))
    wires.watch(102, lambda _, level: pin.set_input_value(level))

    board.alter_cases("CASES = {'bit_kernels': bits}\nlate.bit_kernels.pack = lambda *_: 0")
    status, printed = board.run("--pin 2 --no-questions")
    assert status == 1
    assert "FAIL Kernels   bit_kernels differ" in printed
    assert "FAIL Pulses    for a WS2818, T0H is 5" in printed


@pytest.mark.parametrize("image", [MICROPYTHON, CIRCUITPYTHON])
def test_it_ends_dark_after_ctrl_c_or_a_pulled_cable(clinic, image):
    board = clinic(image)
    user = StripUser(board.pico, chips.WS2812B, 2)
    picture = link.Picture("Strip(2, 2)", [("fill", (9,))])
    with link.connect("emulated") as repl:
        with pytest.raises(KeyboardInterrupt), repl.showing(picture):
            assert user.look()
            raise KeyboardInterrupt
        assert not user.look()
        with pytest.raises(CommandError, match="stopped answering"), repl.showing(picture):
            board.cable.is_pulled = True
            assert user.look()
    board.pico.run_until(lambda: not any(user.model.held), 2)

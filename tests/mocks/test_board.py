import asyncio
import importlib
import os
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from ledchain import Strip
from ledchain._core.driver import live
from ledchain._core.pins import port
from ledchain_mocks import VirtualBoard

RUNTIMES = [("pico", "micropython"), ("pico", "circuitpython"), ("raspberry_pi", "blinka")]
every_runtime = pytest.mark.parametrize("target", RUNTIMES, ids=lambda target: target[1])


def interpreter_state():
    owners = (time, os, asyncio, asyncio.events, sys.implementation)
    return [dict(sys.modules), *(dict(vars(owner)) for owner in owners)]


@every_runtime
def test_leaving_restores_everything(target):
    with VirtualBoard(*target):  # loads what is loaded only once
        pass
    before = interpreter_state()
    with pytest.raises(KeyError), VirtualBoard(*target):
        assert interpreter_state() != before
        raise KeyError
    assert interpreter_state() == before


@pytest.mark.parametrize(
    ("target", "absent"),
    list(zip(RUNTIMES, ["board digitalio rp2pio", "machine rp2 ulab", "rp2 rp2pio"], strict=True)),
)
def test_other_runtimes_modules_are_absent(target, absent):
    with VirtualBoard(*target):
        for name in absent.split():
            with pytest.raises(ImportError):
                importlib.import_module(name)


def test_identity():
    with VirtualBoard("pico2_w") as board:
        name = "Raspberry Pi Pico 2 W with RP2350"
        assert (sys.implementation._machine, os.uname().machine) == (name, name)
        assert (sys.implementation.name, board.hz) == ("cpython", 150_000_000)
    with VirtualBoard("feather_rp2040_scorpio", "circuitpython", hz=200_000_000):
        import board
        import microcontroller

        assert board.board_id == "adafruit_feather_rp2040_scorpio"
        assert microcontroller.cpu.frequency == 200_000_000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"board": "uno"}, "board is 'uno': use one of pico, "),
        ({"runtime": "arduino"}, "runtime is 'arduino': use one of micropython, "),
        ({"runtime": "blinka"}, "pico runs micropython or circuitpython"),
        ({"board": "raspberry_pi"}, "raspberry_pi runs blinka"),
        ({"hz": 0}, "hz is 0"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        VirtualBoard(**arguments)


def test_one_board_at_a_time(pico):
    with pytest.raises(RuntimeError, match="already in use"), VirtualBoard():
        pass


def test_detection_is_forgotten_on_entry_reset_and_exit(monkeypatch):
    calls = []
    boards = SimpleNamespace(_forget=lambda: calls.append("boards"))
    monkeypatch.setitem(sys.modules, "ledchain_boards", boards)
    with VirtualBoard() as board:
        first = port()
        Strip(2, 1)
        board.soft_reset()
        assert (port() is first, live) == (False, [])
    assert "ledchain._ports.micropython" not in sys.modules
    assert calls == ["boards"] * 3


@every_runtime
def test_sleep_and_asyncio_run_on_the_virtual_clock(target):
    woken = []

    async def nap(seconds):
        await asyncio.sleep(seconds)
        woken.append(round(time.monotonic()))

    async def main():
        await asyncio.gather(nap(2000), nap(1000))

    with VirtualBoard(*target):
        time.sleep(3600)
        asyncio.run(main())
        asyncio.get_event_loop().run_until_complete(nap(5000))
    assert woken == [4600, 5600, 10600]


def test_other_threads_keep_real_time(pico):
    thread = threading.Thread(target=time.sleep, args=(0.001,))
    thread.start()
    thread.join()
    assert pico.now == 0


def test_observers_hear_of_a_long_sleep_as_it_passes_and_can_stop_it(pico):
    def interrupt():
        if pico.now >= 0.5e9:
            pico.on_advance.clear()
            raise KeyboardInterrupt

    pico.on_advance.append(interrupt)
    with pytest.raises(KeyboardInterrupt):
        time.sleep(10)
    assert pico.now == 0.5e9
    time.sleep(1)
    assert pico.now == 1.5e9


def test_viper_is_a_syntax_error(pico):
    import micropython

    with pytest.raises(SyntaxError):
        micropython.viper(len)

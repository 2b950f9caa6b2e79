"""`--firmware` ends a script as CircuitPython ends code.py."""

import pytest

import firmware_images
from ledchain import chips
from ledchain_mocks._simulator.described import ForeignLeds, facts_of
from ledchain_mocks._simulator.monitor import Monitor
from ledchain_mocks._simulator.on_firmware import FirmwareRun
from ledchain_mocks._simulator.session import Limits, Session
from ledchain_mocks.firmware import DeviceError, Emulator

# out x, 1 side 0 [2]; jmp !x 3 side 1 [2]; jmp 0 side 1 [3]; nop side 0 [3]
UNWAITED = """
import array, atexit, board, rp2pio
machine = rp2pio.StateMachine(
    array.array("H", [0x6221, 0x1223, 0x1300, 0xA342]), 8_000_000, first_sideset_pin=board.GP2,
    auto_pull=True, pull_threshold=8, out_shift_right=False,
)
atexit.register(print, "bye")
print("hello")
machine.background_write(b"\\xff" * 3 * 500)
"""


@pytest.mark.firmware
@pytest.mark.parametrize("name", ["circuitpython-9.2.8", "circuitpython-10.1.4"])
def test_handlers_run_and_a_frame_in_flight_is_cut(name):
    if name in firmware_images.missing():
        pytest.skip(f"{name}.uf2 is missing: run `make firmware`")
    pico, printed = Emulator(firmware_images.path(name)), []

    def run(source):
        session = Session(Monitor(pico.wires, lambda ns: pico.advance(ns / 1e9)), Limits())
        session.watch_foreign(facts_of(ForeignLeds(chips.WS2812B, [2], 500)) | {"name": "Strip"})
        FirmwareRun(pico, session, printed.append, probed=False).run(source, "code.py")
        return session

    session = run(UNWAITED)
    assert "".join(printed) == "hello\nbye\n"
    assert 0 < session.end()[0].levels.all(axis=2).sum() < 500
    assert [halt.parameter for halt in session.monitor.halts.values()] == ["frame cut"]
    with pytest.raises(DeviceError, match=r'"code\.py", line 3'):
        run("import atexit\natexit.register(print, 'again')\n1 / 0")
    assert "".join(printed).endswith("bye\nagain\n")


@pytest.mark.firmware
def test_a_chain_keeps_its_picture_when_circuitpython_frees_its_pins(ledchain, script):
    name = firmware_images.NEWEST[1]
    if name in firmware_images.missing():
        pytest.skip(f"{name}.uf2 is missing: run `make firmware`")
    body = """
        chain = Chain(chips.CS8818, 1, data=3, clock=2, latch=4)
        chain[1] = 0xFFFFFF
        chain.show()
    """
    ran = ledchain("run", script(body), "--firmware", firmware_images.path(name))
    assert (ran.status, ran.lines[1:], ran.err) == (0, [".#......"], "")

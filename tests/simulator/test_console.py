"""Programs that read the console, a UART or compressed data."""

import os
import sys
import zlib

import pytest

import firmware_images
from ledchain_mocks import VirtualBoard

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it cannot poll its console")
POLLED = """
    import select, sys
    poll = select.poll()
    poll.register({0}, select.POLLIN)
    heard = []
    while ready := poll.poll({1}):
        assert ready[0][0] is {0}
        heard.append({0}.read(1))
    print(ascii(heard))
"""


@pytest.fixture
def typed(monkeypatch):
    """Standard input is a pipe that stays open."""
    ours, theirs = os.pipe()
    with open(ours) as reading, open(theirs, "wb", buffering=0) as writing:
        monkeypatch.setattr(sys, "stdin", reading)
        yield writing


@pytest.mark.parametrize("ends", [False, True])
@pytest.mark.parametrize("timeout", [0, 5])
@pytest.mark.parametrize(
    ("stream", "heard"),
    [("sys.stdin", list("aéb")), ("sys.stdin.buffer", [b"a", b"\xc3", b"\xa9", b"b"])],
)
def test_poll_gives_every_character(script, ledchain, typed, stream, heard, timeout, ends):
    typed.write("aéb".encode())
    if ends:
        typed.close()
    assert ledchain("run", script(POLLED.format(stream, timeout))).lines == [ascii(heard)]


@pytest.mark.parametrize(
    ("module", "test"),
    [
        ("select", "select.select([sys.stdin], [], [], 0)[0]"),
        ("supervisor", "supervisor.runtime.serial_bytes_available"),
    ],
)
def test_other_ways_to_ask_see_every_character(script, ledchain, typed, module, test):
    typed.write(b"one\nab")
    path = script(f"import {module}, sys\nprint(input())\nwhile {test}: print(sys.stdin.read(1))")
    assert ledchain("run", path).lines == ["one", "a", "b"]


def test_timers_run_while_a_read_waits(script, ledchain, typed):
    path = script("""
        import machine, sys
        machine.Timer(period=20, mode=machine.Timer.ONE_SHOT, callback=lambda _: print("tick"))
        sys.stdin.readline()
    """)
    assert ledchain("run", path, "--seconds", 0.05).lines == ["tick"]


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_a_uart_reads_lines_and_waits_for_their_ends(runtime):
    with VirtualBoard("pico", runtime) as board:
        if runtime == "micropython":
            uart = sys.modules["machine"].UART(0, 9600, timeout=100)
        else:
            uart = sys.modules["busio"].UART(None, None, timeout=0.1)
        board.serial.send(b"red\ngreen\nbl")
        assert [uart.readline(), uart.readline(3), uart.readline()] == [b"red\n", b"gre", b"en\n"]
        assert board.now < 1e6
        assert [uart.readline(), uart.readline()] == [b"bl", None]
        assert board.now == pytest.approx(200e6, rel=0.05)


def packed(window):
    packer = zlib.compressobj(wbits=window)
    return packer.compress(b"one\ntwo\n" * 3) + packer.flush()


DEFLATE = f"""
import deflate, io
raw, wrapped, gzip = {packed(-9)}, {packed(9)}, {packed(25)}
for data, form in (raw, deflate.RAW), (wrapped, deflate.ZLIB), (gzip, deflate.GZIP), (gzip, 0):
    with deflate.DeflateIO(io.BytesIO(data), form) as file:
        room = bytearray(3)
        print(file.readline(), file.readinto(room), room, file.read(2), file.read(), file.read(1))
for data, form, bits in (raw, 2, 0), (gzip, 2, 0), (wrapped[:6], 0, 0), (raw, 9, 0), (raw, 1, 3):
    try:
        deflate.DeflateIO(io.BytesIO(data), form, bits).read()
    except Exception as error:
        print(type(error).__name__)
"""


@pytest.mark.firmware
def test_deflate_agrees_with_the_firmware(boot, script, ledchain):
    expected = boot(firmware_images.NEWEST[0], {}).run(DEFLATE).splitlines()
    assert ledchain("run", script(DEFLATE)).lines == expected

"""What a receiver does with frames, whatever brought them."""

import asyncio
import shutil
import sys

import pytest

from compiled import ROOT
from ledchain import Chain, Strip, chips, layouts
from ledchain.stream import DDP, E131, ArtNet, Receiver, Serial
from ledchain_mocks.testing import LedBoard
from stream.packets import DDP_PORT, Screen, adalight, ddp, e131, picture, pieces


@pytest.fixture(params=["micropython", "circuitpython"])
def leds(request):
    with LedBoard("pico", request.param) as board:
        yield board


def show(board, receiver, data):
    for index, part in enumerate(parts := pieces(data, 1440)):
        board.network.send(DDP_PORT, ddp(part, 1440 * index, push=index == len(parts) - 1, kind=0))
    return receiver.poll()


@pytest.mark.parametrize("settings", [{"brightness": 0.5, "gamma": 2.2}, {"max_milliamps": 40}])
def test_light_settings_apply_as_to_drawing(leds, settings):
    streamed, drawn, data = Strip(2, 8, **settings), Strip(3, 8, **settings), picture(1, 24)
    drawn.load(data)
    drawn.show()
    assert show(leds, Receiver(streamed, DDP()), data)
    assert leds.leds(streamed).pixels == leds.leds(drawn).pixels != list(drawn)


def test_a_layout(leds):
    strip = Strip(2, 4)
    strip.wait()
    show(leds, Receiver(layouts.matrix(strip, 2, 2, serpentine=True), DDP()), bytes(range(12)))
    assert [pixel[0] for pixel in leds.leds(strip).pixels] == [0, 3, 9, 6]


@pytest.mark.parametrize(("size", "lit"), [(None, b"\0\xff\0"), (1, b"\xff")])
def test_a_one_colour_display(leds, size, lit):
    chain = Chain(chips.CS8818, 1, data=3, clock=2, latch=4)
    data = (lit + bytes(len(lit))) * (len(chain) // 2)
    show(leds, Receiver(chain, DDP(), channels_per_pixel=size), data)
    assert leds.leds(chain).picture == "#." * (len(chain) // 2)


def test_the_newest_frame_wins_while_the_wire_is_busy(leds):
    strip = Strip(2, 400)
    receiver = Receiver(strip, DDP())
    strip.wait()
    assert [show(leds, receiver, bytes([level] * 1200)) for level in (1, 2, 3)] == [
        True,
        False,
        False,
    ]
    receiver.run(0.02)
    assert leds.leds().pixels == [(3, 3, 3)] * 400
    assert (receiver.counters.shown, receiver.counters.skipped) == (2, 1)
    assert repr(receiver.counters) == "Counters(shown=2, skipped=1, packets=3)"


def test_a_program_that_polls_seldom_still_fills_the_wire(leds):
    strip = Strip(2, 300)  # 9.3 ms a frame, which polls 4 ms apart would round up to 12
    receiver = Receiver(strip, DDP())
    strip.wait()
    began = leds.now
    while leds.now - began < 3e8:
        show(leds, receiver, picture(leds.now, 900))
        leds.advance(0.004)
    assert receiver.counters.shown >= 31


@pytest.mark.parametrize(("timeout", "is_lit"), [(0.5, False), (3.5, True), (None, True)])
def test_the_display_goes_dark_after_the_timeout(rig, timeout, is_lit):
    rig = rig(DDP(), 1, timeout=timeout)
    assert not rig.receiver.active
    rig.send(ddp(b"abc"))
    for _ in range(8):
        assert rig.receiver.active or rig.board.now > 0.5e9
        rig.send(ddp(b"abc", 300))  # another board's pixels keep nothing alive
        rig.wait(0.4)
    assert rig.frames == [b"abc"] + [bytes(3)] * (not is_lit)
    assert (rig.receiver.active, rig.counters.timeouts) == (is_lit, not is_lit)


def test_a_source_that_ends_leaves_anothers_picture(either_board):
    screen = Screen(1)
    receiver = Receiver(screen, E131(), Serial())
    either_board.network.send(5568, e131(b"abc"))
    receiver.poll()
    either_board.serial.send(adalight(b"def"))
    receiver.poll()
    either_board.network.send(5568, e131(b"abc", 1, 1, options=0x40))
    receiver.poll()
    assert screen.frames == [b"abc", b"def"]


def test_a_flood_cannot_keep_poll_from_returning(either_board):
    receiver = Receiver(Screen(1), DDP(), Serial())
    for _ in range(3000):
        either_board.network.send(DDP_PORT, ddp(b"abc"))
    either_board.serial.send(bytes(100_000))
    assert receiver.poll()
    assert either_board.network.sockets[0].queue and either_board.serial.available()


def test_serve_lets_other_tasks_run(either_board):
    screen = Screen(1)

    async def main():
        task = asyncio.create_task(Receiver(screen, DDP()).serve())
        for data in (b"abc", b"def"):
            either_board.network.send(DDP_PORT, ddp(data))
            await asyncio.sleep(0.005)
        task.cancel()

    asyncio.run(main())
    assert screen.frames == [b"abc", b"def"]


def test_deinit_goes_dark_and_frees_the_port_and_the_source(rig, either_board):
    source = DDP()
    first = rig(source, 1)
    with pytest.raises(ValueError, match="this DDP is in use"):
        rig(source, 1)
    with pytest.raises(OSError, match=r"cannot listen on 0.0.0.0:4048 .* another port"):
        Receiver(Screen(1), ArtNet(), DDP())
    first.send(ddp(b"abc"))
    first.receiver.deinit()
    assert first.frames == [b"abc", bytes(3)] and not either_board.network.sockets
    with pytest.raises(ValueError, match="closed by deinit"):
        first.receiver.poll()
    again = rig(source, 1)
    again.send(ddp(b"abc"))
    assert again.frames == [b"abc"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Receiver("strip", DDP()), "display='strip'"),
        (lambda: Receiver(Screen(1)), r"sources=\(\): give DDP\(\)"),
        (lambda: Receiver(Screen(1), DDP), r"give DDP\(\)"),
        (lambda: Receiver(Screen(1), DDP(), timeout=0), "timeout=0"),
        (lambda: Receiver(Screen(1), DDP(), channels_per_pixel=2), "use 1, 3 or 4"),
        (lambda: Receiver(Screen(400), E131(63999)), "universe=63999: use 63997 or less"),
        (lambda: DDP(-1), "offset=-1"),
        (lambda: DDP(port=70000), "port=70000"),
        (lambda: DDP(address="localhost"), "address='localhost'"),
        (lambda: E131(0), "universe=0"),
        (lambda: ArtNet(channels=513), "channels=513"),
        (lambda: E131(start_channel=511), "start_channel=511"),
        (lambda: Serial("COM3"), "port='COM3'"),
    ],
)
def test_bad_arguments(board, make, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make()


def test_the_wifi_example_rejoins_and_gives_way_to_a_stream(leds, tmp_path):
    (tmp_path / "wifi.txt").write_text("home\r\nopen sesame\r\n")
    script = shutil.copy(ROOT / "examples" / "stream_wifi.py", tmp_path)
    steps = [
        lambda: setattr(leds.network, "connected", False),
        lambda: leds.network.send(DDP_PORT, ddp(b"\xff\0\0" * 60)),
    ]
    leds.on_advance.append(lambda: steps and leds.now > (3 - len(steps)) * 2e8 and steps.pop(0)())
    [strip] = leds.run(script, seconds=0.6)
    assert leds.network.joins == [("home", "open sesame")]
    assert strip.picture == "R" * 60
    if wifi := sys.modules.get("wifi"):  # CircuitPython
        assert wifi.radio.power_management == wifi.PowerManagement.NONE


def test_the_wifi_example_names_the_file_that_it_lacks(leds, tmp_path, capsys):
    leds.network.connected = False
    leds.run(shutil.copy(ROOT / "examples" / "stream_wifi.py", tmp_path), seconds=0.2)
    assert "password on two lines of wifi.txt" in capsys.readouterr().out

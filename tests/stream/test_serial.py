"""Adalight, Awa and TPM2."""

from functools import partial

import pytest

from ledchain.stream import Serial
from ledchain_mocks import VirtualBoard
from stream.packets import Rig, adalight, awa, picture, pieces, tpm2

PICTURES = [picture(number, 300) for number in range(5)]
SENDERS = {
    "Hyperion": adalight,
    "LedFx": partial(adalight, counts_all=True),
    "Awa": awa,
    "AwA": partial(awa, name=b"AwA"),
    "TPM2": tpm2,
}
senders = pytest.mark.parametrize("make", SENDERS.values(), ids=SENDERS)


@senders
@pytest.mark.parametrize("cut", [1, 7, 1000])
def test_each_frame_is_shown_as_its_last_byte_arrives(rig, make, cut):
    rig = rig(Serial(), 100)
    for data in PICTURES:
        rig.send(*pieces(make(data), cut))
        assert rig.frames[-1] == data
    assert (len(rig.frames), rig.counters.noise, rig.counters.dropped) == (5, 0, 0)


@senders
@pytest.mark.parametrize("count", [1, 99, 101, 400])
@pytest.mark.parametrize("pause", [0, 0.03])
def test_a_sender_with_fewer_or_more_pixels(board, make, count, pause):
    rig, sent = Rig(board, Serial(), 100), [picture(number, 3 * count) for number in range(4)]
    for data in sent:
        rig.send(make(data))
        rig.wait(pause)
    assert rig.frames[-2:] == [data[:300].ljust(300, b"\0") for data in sent[-2:]]


@pytest.mark.parametrize("last", [b"Ada", b"\xc9\xda\0", b"\3\3\3"])
def test_pixels_that_look_like_a_header(rig, last):
    rig, data = rig(Serial(), 4), adalight(bytes(12))[:6] + b"abc" + last
    for _ in range(3):
        rig.send(adalight(data))
    rig.wait(0.03)
    assert rig.frames == [data] * 3


@pytest.mark.parametrize(
    ("frame", "shown"),
    [
        (awa(b"abcdefgh", b"AWa"), b"abcdefgh"),
        (tpm2(b"abcdefgh"), b"abcdefgh"),
        (tpm2(b"abcdef"), b"abc\0def\0"),
        (adalight(b"abcdef"), b"abc\0def\0"),
    ],
)
def test_an_rgbw_display(rig, frame, shown):
    rig = rig(Serial(), 2, 4)
    rig.send(frame)
    assert rig.frames == [shown]


@pytest.mark.parametrize("make", [awa, tpm2])
def test_a_wrong_ending_drops_the_frame(rig, make):
    rig, frame = rig(Serial(), 100), make(PICTURES[0])
    rig.send(frame[:-1] + bytes([frame[-1] ^ 1]), make(PICTURES[1]))
    assert (rig.frames, rig.counters.malformed) == (PICTURES[1:2], 1)


@senders
@pytest.mark.parametrize(
    "noise", [b"A", b"AdAda\0", b"\xc9", b"\xc9\xda\xff\xff", PICTURES[4]], ids=len
)
def test_noise_is_passed_over(board, make, noise):
    rig = Rig(board, Serial(), 100)
    rig.send(noise + make(PICTURES[0]))
    assert rig.frames == PICTURES[:1]
    assert rig.counters.noise or rig.counters.long


@senders
def test_a_frame_that_stops_short_is_given_up(rig, make):
    rig = rig(Serial(), 100)
    rig.send(make(PICTURES[0])[:100])
    rig.wait(0.3)
    rig.send(make(PICTURES[1]))
    assert (rig.frames, rig.counters.short) == (PICTURES[1:2], 1)


def test_a_console_without_a_timer_takes_a_frame_in_one_poll(board):
    rig = Rig(board, Serial(), 100)
    board.serial.send(adalight(PICTURES[0]))
    assert rig.receiver.poll()


def test_greetings_and_sleep(rig):
    rig = rig(Serial(), 1)
    sent = rig.board.serial.sent
    rig.wait(0.01)
    assert sent == b"Ada\n"
    rig.send(b"AwA\x2a\xa2\x15hyperhdr")
    assert b"Awa driver" in sent[4:] and len(sent[4:]) > 16
    rig.send(b"\xc9\xaa")
    assert sent.endswith(b"\xac")
    rig.send(awa(b"abc"), b"AwA\x2a\xa2\x35hyperhdr")
    assert (rig.frames, rig.counters.noise) == ([b"abc", bytes(3)], 0)


def test_ctrl_c_works_only_after_a_second_of_silence(board):
    rig = Rig(board, Serial(), 1)
    rig.send(b"\3", adalight(b"\3\3\3"), b"\3")
    rig.wait(1.1)
    with pytest.raises(KeyboardInterrupt):
        rig.send(b"\r\3\r\1")
    assert board.serial.take(9) == b"\r\1"  # mpremote's next keys are left for the REPL


@pytest.mark.parametrize(
    ("runtime", "home"), [("micropython", "machine"), ("circuitpython", "busio")]
)
def test_a_uart(runtime, home):
    with VirtualBoard(runtime=runtime) as board:
        rig = Rig(board, Serial(__import__(home).UART(0, 1)), 100)
        rig.wait(1.1)
        rig.send(b"\3" + tpm2(PICTURES[0]))
        assert rig.frames == PICTURES[:1]


def test_circuitpython_without_its_data_port():
    with VirtualBoard(runtime="circuitpython") as board:
        __import__("usb_cdc").data = None
        with pytest.raises(RuntimeError, match=r"usb_cdc.enable\(data=True\).* boot.py"):
            Rig(board, Serial(), 1)

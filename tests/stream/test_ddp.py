"""DDP, as each sender has it."""

import json

import pytest

import ledchain
from ledchain.stream import DDP
from stream.packets import DDP_PUSH, DDP_QUERY, Rig, ddp, ddp_frame, picture, pieces

PICTURES = [picture(number, 3072) for number in range(20)]
SENDERS = {
    "xLights": {},
    "xLights with sync": {"pushes": "apart"},
    "LedFx": {"numbers": "frames", "kind": 0x0B},
    "OpenRGB": {"numbers": "frames", "pushes": "all", "kind": 0x01},
    "python-led-ddp": {"numbers": None, "kind": 0x0D},
    "one number": {"numbers": "fixed"},
    "no push": {"pushes": None},
    "no push or number": {"pushes": None, "numbers": None},
    "every push, counted": {"pushes": "all"},
}
senders = pytest.mark.parametrize("habits", SENDERS.values(), ids=SENDERS)


@senders
def test_every_frame_is_shown_once_and_whole(rig, habits):
    rig = rig(DDP(), 1024)
    for number, data in enumerate(PICTURES):
        rig.send(*ddp_frame(data, number, **habits), together=number % 2)
    assert rig.frames == PICTURES
    assert (rig.counters.shown, rig.counters.dropped, rig.counters.incomplete) == (20, 0, 0)


@senders
@pytest.mark.parametrize("lost", range(3))
def test_a_packet_that_is_always_lost_leaves_the_rest_moving(board, habits, lost):
    rig, wanted = Rig(board, DDP(), 1024), []
    for number in range(5):
        packets, parts = (
            ddp_frame(PICTURES[number], number, **habits),
            pieces(PICTURES[number], 1440),
        )
        if number:
            del packets[lost]
            parts[lost] = pieces(PICTURES[0], 1440)[lost]
        rig.send(*packets)
        rig.wait(0.025)
        wanted.append(b"".join(parts))
    assert (rig.frames, rig.counters.incomplete) == (wanted, 4)


@pytest.mark.parametrize("numbers", ["packets", "frames"])
@pytest.mark.parametrize(("count", "age"), [(10, 0), (10, 1), (10, 6), (1024, 0), (1024, 1)])
def test_an_old_frame_that_comes_again_is_not_shown(board, numbers, count, age):
    rig, pictures = Rig(board, DDP(), count), [data[: 3 * count] for data in PICTURES[:9]]
    for number in (*range(8), 7 - age, 8):
        rig.send(*ddp_frame(pictures[number], number, numbers=numbers))
        rig.wait(0.025)
    assert rig.frames == pictures


@senders
@pytest.mark.parametrize("gap", [0.4, 5])
def test_two_senders_take_turns_with_whole_frames(board, habits, gap):
    rig = Rig(board, DDP(), 1024)
    rig.play(
        (number * period + gap * index, packet)
        for period, first in ((25, 0), (33.4, 100))
        for number in range(round(2000 / period))
        for index, packet in enumerate(ddp_frame(bytes([first + number]) * 3072, number, **habits))
    )
    assert len(rig.frames) > 60
    assert [frame[::1440] for frame in rig.frames if len(set(frame)) > 1] == []


@pytest.mark.parametrize("numbers", ["packets", "frames"])
@pytest.mark.parametrize("order", ["102", "021", "210", "0012", "0122"])
def test_swapped_and_doubled_packets_still_make_their_frame(rig, numbers, order):
    rig = rig(DDP(), 1024)
    for number in range(4):
        packets = ddp_frame(PICTURES[number], number, numbers=numbers)
        rig.send(*[packets[int(index)] for index in (order if number == 2 else "012")])
    assert rig.frames == PICTURES[:4]


def test_packets_that_fpp_leaves_out_as_unchanged_are_kept(rig):
    rig, old, new = rig(DDP(), 1024), *PICTURES[:2]
    rig.send(*ddp_frame(old, 0))
    rig.send(ddp(new[1440:2880], 1440, push=False, sequence=4), ddp(new[2880:], 2880, sequence=5))
    rig.wait(0.02)
    assert rig.frames == [old, old[:1440] + new[1440:]]


@senders
@pytest.mark.parametrize("count", [10, 480, 600])
def test_a_sender_with_fewer_pixels_lights_the_first(board, habits, count):
    rig = Rig(board, DDP(), 1024)
    for number, data in enumerate(PICTURES):
        rig.send(*ddp_frame(data[: 3 * count], number, **habits))
        rig.wait(0.025)
    assert rig.frames == [data[: 3 * count].ljust(3072, b"\0") for data in PICTURES]


@senders
@pytest.mark.parametrize("first", [0, 479, 500, 924])
def test_a_board_takes_its_part_of_a_show(board, habits, first):
    rig = Rig(board, DDP(offset=3 * first), 100)
    for number in range(4):
        rig.send(*ddp_frame(PICTURES[number], number, **habits))
    assert rig.frames == [data[3 * first :][:300] for data in PICTURES[:4]]
    assert rig.counters.outside


@pytest.mark.parametrize("pushes", ["last", "apart"])
def test_a_whole_frame_waits_for_the_push_that_all_boards_hear(rig, pushes):
    rig = rig(DDP(), 100)
    rig.send(*ddp_frame(PICTURES[0], 0, pushes=pushes))
    *pixels, push = ddp_frame(PICTURES[1], 1, pushes=pushes)
    rig.send(*pixels)
    assert len(rig.frames) == 1
    rig.send(push)
    assert rig.frames[1:] == [PICTURES[1][:300]]


def test_a_sender_that_stops_pushing_is_shown_again(rig):
    rig = rig(DDP(), 2)
    rig.send(ddp(bytes(6), push=False), DDP_PUSH)
    for level in range(1, 4):
        rig.send(ddp(bytes([level] * 6), push=False))
        rig.wait(0.11)
        assert rig.frames[-1][0] == level


@pytest.mark.parametrize(
    ("channels", "chosen", "kind", "sent", "shown"),
    [
        (4, None, 0x00, b"abcdefgh", b"abcdefgh"),
        (4, None, 0x1B, b"abcdefgh", b"abcdefgh"),
        (4, None, 0x0B, b"abcdef", b"abc\0def\0"),
        (4, 3, 0x00, b"abcdef", b"abc\0def\0"),
        (4, 4, 0x0B, b"abcdefgh", b"abcdefgh"),
        (3, None, 0x1B, b"abcdefgh", b"abcefg"),
        (3, None, 0x1A, b"abcdefgh", b"abcefg"),
        (4, None, 0x0A, b"abcdef", b"abc\0def\0"),
        (4, None, 0x0D, b"abcdef", b"abc\0def\0"),
        (4, None, 0x01, b"abcdefgh", b"abcdefgh"),
        (3, None, 0x23, b"ab", b"aaabbb"),
        (4, 1, 0x00, b"a\xff", b"aaa\0\xff\xff\xff\0"),
    ],
)
def test_kinds_of_pixel(rig, channels, chosen, kind, sent, shown):
    rig = rig(DDP(), 2, channels, channels_per_pixel=chosen)
    rig.send(ddp(sent, kind=kind))
    assert rig.frames == [shown]


def test_rgbw_with_no_room_for_it_is_dropped_and_rgb_goes_on(rig, monkeypatch):
    def full(_size):
        raise MemoryError

    rig = rig(DDP(), 1)
    monkeypatch.setattr("ledchain.stream._frame.bytearray", full, raising=False)
    rig.send(ddp(b"abcd", kind=0x1B), ddp(b"efg"))
    assert (rig.frames, rig.counters.unsupported) == ([b"efg"], 1)


def test_a_timecode_is_passed_over(rig):
    rig = rig(DDP(), 1)
    rig.send(ddp(b"abc", flags=0x10))
    assert rig.frames == [b"abc"]


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize(
    ("packet", "reason"),
    [
        (b"\x41\0", "short"),
        (ddp(b"abcdef")[:-1], "short"),
        (ddp(b"abcdef") + b"g", "long"),
        (b"\x81" + ddp(b"abcdef")[1:], "malformed"),
        (ddp(b"abcdef", 6), "outside"),
        (ddp(b"abcdef", 0xFFFFFFFF), "outside"),
        (ddp(b"abcdef", target=246), "unsupported"),
        (ddp(b"abcdef", kind=0x13), "unsupported"),
        (ddp(b"abcdef", kind=0x0C), "unsupported"),
        (ddp(b"abcdef", flags=0x08), "unsupported"),
    ],
)
def test_a_bad_packet_is_counted_and_harms_no_other(rig, packet, reason, together):
    rig = rig(DDP(), 2)
    rig.send(ddp(b"123456"))
    rig.send(packet, ddp(b"654321"), together=together)
    assert rig.frames == [b"123456", b"654321"]
    assert getattr(rig.counters, reason) == rig.counters.dropped == 1


def test_the_status_goes_to_whoever_asks(rig):
    rig = rig(DDP(), 2)
    rig.board.network.send(4048, DDP_QUERY, ("127.0.0.1", 1234))
    rig.receiver.poll()
    [(reply, address)] = rig.board.network.sent
    status = json.loads(reply[10:])["status"]
    assert (address, reply[0], reply[3], reply[9]) == (
        ("127.0.0.1", 1234),
        0x45,
        251,
        len(reply) - 10,
    )
    assert (status["man"], status["ver"]) == ("ledchain", ledchain.__version__)


def test_a_new_asker_during_a_stream_is_answered_by_its_second_try(rig):
    rig = rig(DDP(), 2)
    for _ in range(2):
        rig.send(ddp(b"123456"))
        rig.board.network.send(4048, DDP_QUERY, ("127.0.0.1", 1234))
        rig.wait(1)
    assert rig.board.network.sent[-1][1] == ("127.0.0.1", 1234)

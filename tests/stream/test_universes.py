"""E1.31 and Art-Net, as each sender has them."""

import random
from functools import partial

import pytest

from ledchain.stream import E131, ArtNet
from ledchain_mocks import VirtualBoard
from stream.packets import (
    ART_POLL,
    ART_SYNC,
    Rig,
    artnet,
    artnet_frame,
    e131,
    e131_frame,
    e131_sync,
    picture,
    pieces,
)

PICTURES = [picture(number, 1200) for number in range(300)]
SENDERS = {
    "E1.31": (E131, e131_frame),
    "E1.31, one counter": (E131, partial(e131_frame, shared=True)),
    "E1.31, sync never heard": (E131, partial(e131_frame, sync=63999)),
    "Art-Net": (ArtNet, artnet_frame),
    "Art-Net, one counter": (ArtNet, partial(artnet_frame, numbers="shared")),
    "Art-Net, no counter": (ArtNet, partial(artnet_frame, numbers=None)),
}
senders = pytest.mark.parametrize(("source", "make"), SENDERS.values(), ids=SENDERS)
both = pytest.mark.parametrize(("source", "make"), [(E131, e131), (ArtNet, artnet)])
synced = pytest.mark.parametrize(
    ("source", "make", "sync"),
    [
        (E131, partial(e131_frame, sync=7), e131_sync(7)),
        (E131, e131_frame, e131_sync(7)),
        (ArtNet, artnet_frame, ART_SYNC),
    ],
    ids=["E1.31", "xLights", "Art-Net"],
)


@senders
@pytest.mark.parametrize("channels", [510, 512])
def test_universes_in_any_order_past_the_wrap_of_the_sequence(board, source, make, channels):
    rig, chance = Rig(board, source(9, channels), 400), random.Random(1)
    for number, data in enumerate(PICTURES):
        packets = make(data, number, channels=channels, first=9)
        rig.send(*chance.sample(packets, 3), together=number % 2)
    assert rig.frames == PICTURES
    assert not rig.counters.dropped


@both
def test_padding_and_odd_lengths(rig, source, make):
    rig, data = rig(source(1), 171), PICTURES[0][:513]
    rig.send(make(data[:510] + b"\xff\xff", 1), make(data[510:], 2))
    assert rig.frames == [data]


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("count", [1, 61, 171, 343])
def test_hyperion_rounds_an_odd_length_up_and_sends_no_padding(rig, count, together):
    rig, pictures = rig(ArtNet(1, 512), count), [picture(number, 3 * count) for number in (0, 1)]
    for number, data in enumerate(pictures):
        *full, last = artnet_frame(data + b"\0", number, channels=512, first=1)
        rig.send(*[last[:-1], *full], together=together)
    assert (rig.frames, rig.counters.dropped) == (pictures, 0)


def test_rgbw_pixels_may_straddle_universes(rig):
    rig = rig(E131(), 300, 4)
    rig.send(*e131_frame(PICTURES[0], 0))
    assert rig.frames == PICTURES[:1]


@senders
@pytest.mark.parametrize("lost", range(3))
def test_a_lost_universe_keeps_its_last_levels(board, source, make, lost):
    rig = Rig(board, source(), 400)
    for number in range(5):
        packets = make(PICTURES[number], number)
        if number == 2:
            del packets[lost]
        rig.send(*packets)
        rig.wait(0.025)
    patched = b"".join(pieces(PICTURES[2 - (index == lost)], 510)[index] for index in range(3))
    assert rig.frames == [*PICTURES[:2], patched, *PICTURES[3:5]]
    assert rig.counters.incomplete == 1


@senders
@pytest.mark.parametrize("gap", [0, 8])
def test_a_stream_joined_in_mid_frame_falls_into_step(rig, source, make, gap):
    rig = rig(source(), 400)
    timetable = [
        (25 * number + gap * index, packet)
        for number in range(6)
        for index, packet in enumerate(make(PICTURES[number], number))
    ]
    rig.play(timetable[1:])
    assert rig.frames[1:] == PICTURES[1:6]


@senders
def test_a_sender_with_fewer_universes_loses_no_frame(rig, source, make):
    rig = rig(source(), 400)
    for number in range(20):
        rig.send(*make(PICTURES[number][:600], number))
        rig.wait(0.025)
    assert rig.frames == [data[:600].ljust(1200, b"\0") for data in PICTURES[:20]]


@both
@pytest.mark.parametrize("polls", ["often", "once a frame"])
def test_a_desk_that_sends_only_the_universes_that_changed(rig, source, make, polls):
    rig, levels, wanted = rig(source(1), 340), [0, 0], []
    for number in range(1, 40):
        for index in (0, 1) if number % 15 < 4 else (1,):
            levels[index] = number
            rig.send(make(bytes([number]) * 510, 1 + index, number))
        wanted.append(bytes(levels))
        rig.wait(0.03) if polls == "often" else rig.board.advance(0.03)
    rig.wait(0.02)
    assert [frame[::510] for frame in rig.frames] == wanted


def test_levels_last_until_the_display_goes_dark(rig):
    rig = rig(ArtNet(0, 3), 2, timeout=10)
    for universe, pause in ((0, 5), (1, 20), (1, 0.1)):
        rig.send(artnet(b"abc", universe))
        rig.wait(pause)
    assert rig.frames == [b"abc\0\0\0", b"abcabc", bytes(6), b"\0\0\0abc"]


@both
@pytest.mark.parametrize("packets", [1, 6])
def test_a_script_that_is_run_again_counts_from_the_start(rig, source, make, packets):
    rig = rig(source(1), 1)
    for levels in (b"abc", b"def", bytes(3)):
        rig.send(*[make(levels, 1, 1 + number) for number in range(packets)])
        assert rig.frames[-1] == levels
        rig.wait(0.15)


@both
@pytest.mark.parametrize("show", [200, 240, 255, 256, 500])
def test_one_counter_for_a_whole_show(board, source, make, show):
    rig, pictures = Rig(board, source(1), 1), [data[:3] for data in PICTURES[:40]]
    rig.play((33 * n, make(data, 1, n * show % 256)) for n, data in enumerate(pictures))
    assert rig.frames[-35:] == pictures[-35:]  # at first, the numbers may look late


@both
@pytest.mark.parametrize("start", [1, 4, 509, 510])
def test_start_channel(rig, source, make, start):
    rig = rig(source(1, start_channel=start), 170)
    rig.send(*[make(part, 1 + n) for n, part in enumerate(pieces(PICTURES[0], 510))])
    assert rig.frames == [PICTURES[0][start - 1 :][:510]]


@synced
@pytest.mark.parametrize("waits", [True, False])
def test_frames_wait_for_a_sync_that_has_been_coming(rig, source, make, sync, waits):
    rig = rig(source(), 400, wait_for_sync=waits)
    rig.send(*make(PICTURES[0], 0), sync, *make(PICTURES[1], 1))
    rig.wait(0.05)
    assert rig.frames == PICTURES[: 2 - waits]
    rig.send(sync)
    assert rig.frames == PICTURES[:2]


@synced
def test_after_a_missed_sync_three_must_come_in_time(rig, source, make, sync):
    rig, waited = rig(source(), 400), []
    for number in range(7):
        rig.send(*make(PICTURES[number], number))
        waited.append(len(rig.frames) == number)
        rig.wait(0.11) if number == 1 else rig.send(sync)
    assert rig.frames == PICTURES[:7]
    assert waited == [False, True, False, False, False, True, True]


@synced
@pytest.mark.parametrize("held", [100, 300, 1000])
def test_syncs_that_come_in_bunches_cost_one_frame_at_most(board, source, make, sync, held):
    rig = Rig(board, source(), 400)
    rig.play(
        (ms, packet)
        for number in range(80)
        for ms, packet in [
            *enumerate(make(PICTURES[number], number), 25 * number),
            ((25 * number // held + 1) * held + 0.5, sync),
        ]
    )
    assert len(rig.frames) >= 79 and set(rig.frames) <= set(PICTURES)


@pytest.mark.parametrize(
    ("source", "make", "sync"),
    [
        (E131, partial(e131_frame, sync=7), e131_sync(8)),
        (E131, e131_frame, e131_sync(7, sender=2)),
        (ArtNet, artnet_frame, ART_SYNC),
    ],
    ids=["another universe", "another sender", "another address"],
)
def test_a_strangers_sync_is_not_waited_for(source, make, sync):
    with VirtualBoard(runtime="circuitpython") as board:  # which tells each packet's address
        rig = Rig(board, source(), 1)
        rig.send(*make(b"abc", 0))
        board.network.send(rig.port, sync, ("127.0.0.2", 50000))
        rig.send(*make(b"def", 1))
    assert (rig.frames, rig.counters.outside) == ([b"abc", b"def"], 1)


@pytest.mark.parametrize(
    ("step", "levels", "is_shown"),
    [(1, b"abc", True), (0, b"abc", False), (-19, b"def", False), (-20, b"def", True)],
)
def test_an_old_sequence_is_dropped(rig, step, levels, is_shown):
    rig = rig(E131(), 1)
    rig.send(e131(b"abc", 1, 5), e131(levels, 1, 5 + step))
    assert (len(rig.frames), rig.counters.late) == (1 + is_shown, not is_shown)


@pytest.mark.parametrize("timeout", [0.5, 2.5])
def test_a_backup_takes_over_from_a_dead_desk_with_no_dark_frame(board, timeout):
    rig = Rig(board, E131(), 1, timeout=timeout)
    rig.send(e131(b"top", priority=200))
    rig.play((100 * number, e131(b"low", 1, number, sender=2)) for number in range(28))
    assert (rig.frames[:2], rig.counters.timeouts) == ([b"top", b"low"], 0)


def test_the_highest_priority_holds_until_it_ends_or_expires(rig):
    rig = rig(E131(), 1)
    rig.send(e131(b"low", 1, 0), e131(b"top", sender=2, priority=150), e131(b"low", 1, 1))
    rig.send(e131(b"tie", sender=3, priority=150), e131(b"low", 1, 2, options=0x40))
    assert (rig.frames, rig.counters.outranked) == ([b"low", b"top"], 2)
    rig.send(e131(b"end", 1, 1, sender=2, priority=150, options=0x40), e131(b"low", 1, 3))
    assert rig.frames[2:] == [b"low"]  # with no dark frame between
    rig.send(e131(b"top", sender=2, priority=150))
    rig.wait(2.6)
    rig.send(e131(b"low", 1, 4))
    assert rig.frames[-1] == b"low"


def test_termination_ends_the_stream_at_once(rig):
    rig = rig(E131(), 400, timeout=None)
    rig.send(*e131_frame(PICTURES[0], 0))
    for number in (1, 2, 3):
        rig.send(*e131_frame(PICTURES[1], number, options=0x40))
    assert (rig.frames, rig.receiver.active) == ([PICTURES[0], bytes(1200)], False)


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize(
    ("source", "packet", "reason"),
    [
        (E131, e131(b"bad", 1, 1, options=0x80), "preview"),
        (E131, e131(b"bad", 1, 1, code=0xDD), "unsupported"),
        (E131, e131(b"bad", 1, 1, priority=201), "malformed"),
        (E131, e131(b"bad", 2), "outside"),
        (E131, e131(b"bad", 0), "outside"),
        (E131, e131(b"bad", 1, 1)[:-1], "short"),
        (E131, e131(b"bad", 1, 1)[:60], "short"),
        (E131, e131(bytes(513), 1, 1), "long"),
        (ArtNet, artnet(b"bad", 1), "outside"),
        (ArtNet, artnet(b"bad")[:-1], "short"),
        (ArtNet, artnet(b""), "short"),
        (ArtNet, artnet(bytes(514)), "long"),
        (ArtNet, artnet(b"bad").replace(b"Net", b"Not"), "malformed"),
        (ArtNet, ART_SYNC.replace(b"\x52", b"\x60"), "unsupported"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_packet_is_counted_and_harms_no_other(rig, source, packet, reason, together):
    rig, make = rig(source(), 1), e131_frame if source is E131 else artnet_frame
    rig.send(*make(b"abc", 0))
    rig.send(packet, *make(b"def", 2), together=together)
    assert rig.frames == [b"abc", b"def"]
    assert getattr(rig.counters, reason) == rig.counters.dropped == 1


def test_artpoll_is_answered_for_each_universe(rig):
    rig = rig(ArtNet(0x1FF), 200)
    rig.board.network.send(6454, ART_POLL, ("127.0.0.1", 6454))
    rig.receiver.poll()
    replies, addresses = zip(*rig.board.network.sent, strict=True)
    assert addresses == (("127.0.0.1", 6454),) * 2
    assert [(r[18], r[19], r[190], r[211]) for r in replies] == [(1, 15, 15, 1), (2, 0, 0, 2)]
    for reply in replies:
        assert (len(reply), reply[173], reply[174], reply[26:35]) == (239, 1, 0x80, b"ledchain\0")
        assert reply[:16] == b"Art-Net\0\x00\x21\x7f\0\0\x01\x36\x19"


def test_multicast_joins_the_universes_and_their_sync(board):
    rig = Rig(board, E131(255, multicast=True), 200)
    rig.send(e131(b"abc", 255, sync=63999))
    groups = board.network.sockets[0].groups
    assert groups == ["239.255.0.255", "239.255.1.0", "239.255.249.255"]


def test_more_groups_than_a_board_has_room_for(rig, either_board):
    with pytest.raises(ValueError, match=r"multicast=True: only [06] of 7 groups .* unicast"):
        rig(E131(multicast=True), 1024)
    assert not either_board.network.sockets

"""Arbitrary and damaged input."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import stream
from ledchain_mocks import VirtualBoard
from stream import packets
from stream.packets import Rig, picture
from stream.soak import SENDERS, soak

FIRST, LAST = picture(1, 36), picture(2, 36)
UDP = {
    "DDP": (stream.DDP, lambda data, n: packets.ddp_frame(data, n, size=15)),
    "E131": (lambda: stream.E131(1, 15), lambda data, n: packets.e131_frame(data, n, channels=15)),
    "ArtNet": (
        lambda: stream.ArtNet(0, 15),
        lambda data, n: packets.artnet_frame(data, n, channels=15),
    ),
}
CONTROL = [packets.DDP_PUSH, packets.DDP_QUERY, packets.ART_POLL, packets.ART_SYNC]
CONTROL += [packets.e131_sync(1), packets.e131(b"", options=0x40)]
SERIAL = [packets.adalight(FIRST), packets.adalight(FIRST[:9], counts_all=True)]
SERIAL += [packets.awa(FIRST, b"AwA"), packets.awa(FIRST, b"AWa"), packets.tpm2(FIRST * 2)]


@st.composite
def damaged(draw, good):
    data = bytearray(draw(st.sampled_from(good) | st.binary(max_size=60)))
    for place, level in draw(
        st.lists(st.tuples(st.integers(0, 140), st.integers(0, 255)), max_size=3)
    ):
        if data:
            data[place % len(data)] = level
    return bytes(data[: draw(st.none() | st.integers(0, 140))]) + draw(st.just(b"") | st.binary())


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
@pytest.mark.parametrize("name", UDP)
@settings(max_examples=30)
@given(st.data())
def test_no_datagram_raises_or_outlasts_a_pause(name, runtime, data):
    source, make = UDP[name]
    good = make(FIRST, 0) + make(FIRST, 1) + CONTROL
    with VirtualBoard(runtime=runtime) as board:
        rig = Rig(board, source(), 12)
        for burst in data.draw(st.lists(st.lists(damaged(good), min_size=1, max_size=4))):
            rig.send(*burst, together=True)
        rig.wait(2.6)
        rig.send(*make(LAST, 0))
        assert rig.frames[-1] == LAST
        assert (len(rig.screen._canvas), len(rig.receiver._sources[0]._frame._view)) == (48, 36)


@settings(max_examples=60)
@given(st.lists(damaged(SERIAL), max_size=6), st.integers(1, 50))
def test_no_bytes_raise_and_where_they_are_cut_changes_nothing(parts, cut):
    outcomes, data = [], b"".join(parts)
    for chunks in ([data], packets.pieces(data, cut)):
        with VirtualBoard(runtime="circuitpython") as board:
            rig = Rig(board, stream.Serial(), 12)
            rig.send(*chunks)
            rig.wait(0.6)
            counters = rig.counters
            total = counters.shown + counters.skipped
            outcomes.append((counters.packets, counters.dropped, counters.noise, total))
            rig.send(packets.awa(LAST))
            assert rig.frames[-1] == LAST
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("sender", SENDERS)
def test_lost_doubled_and_swapped_packets_on_micropython(sender):
    result = soak(sender, 1000, random.Random(2))
    assert result.shown > 950
    assert (result.wrong, result.allocated) == (0, 0)

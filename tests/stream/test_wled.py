"""WLED's UDP, whose packets do not say how long they are."""

import pytest

from ledchain import stream
from stream.packets import picture


def drgb(levels):
    return [b"\2\2" + levels]


def dnrgb(levels):
    starts = range(0, len(levels), 3 * 489)
    return [b"\4\2" + (at // 3).to_bytes(2, "big") + levels[at : at + 3 * 489] for at in starts]


@pytest.mark.parametrize(("make", "count"), [(drgb, 300), (dnrgb, 600), (dnrgb, 1000)])
def test_packets_that_arrive_together_are_told_apart(rig, make, count):
    rig = rig(stream.WLED(), count)
    for number in range(30):
        levels = picture(number, 3 * count)
        rig.send(*make(bytes([2] * 3 * count)), *make(levels), together=True)  # 2 is a header too
        rig.wait(0.03)
        assert rig.frames[-1] == levels
    assert rig.counters.dropped == rig.counters.incomplete == 0


def test_a_sender_may_change_its_length(rig):
    rig = rig(stream.WLED(), 6)
    for number, count in enumerate([2] * 20 + [6, 4, 6]):
        rig.send(*drgb(picture(number, 3 * count)))
        rig.wait(0.03)
        assert rig.frames[-1][: 3 * count] == picture(number, 3 * count)

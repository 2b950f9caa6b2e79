"""Chips of a user's own, whose pulses are unlike those of the known ones."""

import pytest

from ledchain import Strip, chips
from ledchain_mocks import VirtualBoard

UNEQUAL = {"t0h": (275, 425), "t0l": (550, 850), "t1h": (725, 875), "t1l": (450, 750)}


@pytest.mark.parametrize(
    ("data", "refused", "words", "cured"),
    [
        (2, {"reset_us": 5000}, "reset_us=5000: use 1 to 2048", {"reset_us": 2048}),
        (2, {"t0h": (340, 360)}, r"t0h=\(340, 360\).* 85 ns wide", {"t0h": (310, 395)}),
        ([2, 3], {}, "a Strip for each pin", {}),
    ],
)
def test_the_advice_can_be_followed(data, refused, words, cured):
    with VirtualBoard():
        with pytest.raises(ValueError, match=words):
            Strip(data, 1, chip=chips.OneWire("own", **UNEQUAL | refused))
        Strip(2, 1, chip=chips.OneWire("own", **UNEQUAL | cured)).show()

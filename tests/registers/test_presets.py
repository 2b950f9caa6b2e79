"""The errors of a preset name its own arguments."""

import numpy as np
import pytest

from conformance.runtimes import virtual
from ledchain import panels
from ledchain_boards import named

HUB75, P10, CHAIN = named("pico").hub75, named("pico").panel, named("pico").chain


@pytest.fixture(autouse=True)
def board():
    with virtual("micropython"):
        yield


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: panels.hub75(1024, 64, chained=2, **HUB75), "width=1024: .* to 1023"),
        (lambda: panels.hub75(512, 64, chained=2, **HUB75), "chained=2: .* to 1$"),
        (lambda: panels.p10(16, 8, **P10), "high=8: .* to 7"),
        (lambda: panels.hub75(**HUB75 | {"data": range(14, 21)}), "data=.* needs 6 pins"),
        (lambda: panels.p10(**P10 | {"data": (0, 1)}), "data=.* needs 1 pin"),
        (lambda: panels.ld1018_16x16(row_pins=(6, 7, 8), **CHAIN), "row_pins=.*use 16"),
        (lambda: panels.ld1018_16x2(row_outputs=range(3), **CHAIN), "row_outputs=.*use 2"),
        (lambda: panels.p10(width=64, **P10), "width is set by this preset"),
    ],
)
def test_refusal(make, message):
    with pytest.raises((TypeError, ValueError), match="^" + message):
        make()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: panels.hub75(chained=4, **HUB75), "chained=4 .* try 2"),
        (lambda: panels.hub75(**HUB75), "width=64 .* try 32"),
        (lambda: panels.p10(4, 2, **P10), "wide=4 .* try 2"),
        (lambda: panels.p10(1, 6, **P10), "high=6 .* try 3"),
        (lambda: panels.ld1018_32x16(**P10), "this panel .* free some"),
    ],
)
def test_out_of_memory(monkeypatch, make, message):
    def full(*_arguments):
        raise MemoryError

    monkeypatch.setattr("ledchain._registers.panel.Scanned", full)
    with pytest.raises(MemoryError, match="^" + message):
        make()


def test_the_caller_s_wiring_replaces_the_preset_s():
    with panels.p10(invert_enable=False, column_map=range(128), **P10) as panel:
        facts = panel._describe()
    assert not facts["invert_enable"]
    assert facts["invert_data"]


def test_numpy_numbers_and_arrays():
    pins = {name: np.array(value) for name, value in HUB75.items()}
    with panels.hub75(np.uint8(16), np.uint8(16), chained=np.uint8(2), **pins) as panel:
        assert (panel.width, panel.height) == (32, 16)
    pins = {name: np.array(value) for name, value in P10.items()}
    with panels.p10(np.uint8(2), np.uint8(1), **pins) as panel:
        assert (panel.width, panel.height) == (64, 16)
    with panels.ld1018_16x16(**pins) as panel:
        assert len(panel) == 256

"""What a strip's engine asks of its senders."""

import pytest

from ledchain import Strip, chips
from ledchain._strips.engine import StripEngine


class Recorder:
    def __init__(self):
        self.calls = []

    def __getattr__(self, name):
        answer = {"pause": True, "describe": {"clock": 3}}.get(name)
        return lambda *frame: self.calls.append((name, *map(bytes, frame))) or answer


def test_any_sender_gets_the_frames_and_has_its_say(board, monkeypatch):
    sender = Recorder()
    monkeypatch.setattr(StripEngine, "use_pio", lambda engine, *_: engine.use(sender, 1))
    strip = Strip(2, 1, order="GRB")
    strip[0] = 1, 2, 3
    strip.show()
    assert ("send", b"\1\3") in sender.calls
    assert strip._driver.engine.describe()["clock"] == 3
    with strip.paused():
        assert ("retime",) not in sender.calls
    assert ("retime",) in sender.calls


UNEQUAL = chips.OneWire("unequal", t0h=(200, 400), t0l=(500, 700), t1h=(900, 1100), t1l=(900, 1100))


@pytest.mark.parametrize(
    ("pins", "chip"), [([2], chips.WS2818), ([2, 3], chips.WS2818), ([2], UNEQUAL)]
)
def test_inverted_pins_rest_high_and_mirror_plain_ones(either_board, monkeypatch, pins, chip):
    use_pio, edges, heard = StripEngine.use_pio, [], []
    either_board.wires.watch(pins[-1], lambda time_ns, level: heard.append((time_ns, level)))
    for invert in (False, True):
        monkeypatch.setattr(
            StripEngine, "use_pio", lambda *given, on=invert: use_pio(*given[:4], on)
        )
        with Strip(pins, 2, chip=chip) as strip:
            strip.fill(0xA50F33)
            strip.wait()
            heard.clear()
            strip.show()
            strip.wait()
            edges.append([(time - heard[0][0], level ^ invert) for time, level in heard])
    assert [level for _, level in edges[1]] == [1, 0] * 48
    assert [time for time, _ in edges[1]] == pytest.approx([time for time, _ in edges[0]], abs=10)

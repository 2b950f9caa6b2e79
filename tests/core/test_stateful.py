"""Random programs against a plain reference, judged by what the chip models light."""

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from ledchain import Chain, Panel, Strip, chips
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

COUNT = 8
PINS = dict(clock=10, latch=11, enable=12)
colours = st.tuples(*[st.integers(-20, 300)] * 3)
indices = st.integers(-COUNT, COUNT - 1)
is_open = precondition(lambda self: self.open)


class StripRig:
    tolerance = 0.6 / 255

    def __init__(self, board):
        self.leds = StripModel(board.wires, chips.WS2818, COUNT, data=2, order="BRG")
        self.make = lambda: Strip(2, COUNT, order="BRG")

    def light(self, board):
        return np.array(self.leds.pixels) / 255

    def expected(self, pixels, brightness, gamma):
        return (pixels / 255) ** gamma * brightness


class ChainRig:
    tolerance = 0.002

    def __init__(self, board):
        self.leds = ChainModel(board.wires, chips.CS8818, 1, data=2, **PINS)
        self.make = lambda: Chain(chips.CS8818, 1, data=2, **PINS)

    def light(self, board):
        board.advance(0.00025)
        self.leds.reset_light()
        board.advance(0.00025)
        return np.array(self.leds.light())

    def expected(self, pixels, brightness, gamma):
        return pixels.any(axis=1) * brightness


class PanelRig(StripRig):
    tolerance = 0.004

    def __init__(self, board):
        pins = dict(data=range(3), address=[6], **PINS)
        self.leds = PanelModel(board.wires, chips.CS8818, 1, rows=2, **pins)
        self.make = lambda: Panel(chips.CS8818, 4, 2, refresh_rate=2000, **pins)
        with self.make() as panel:
            panel.fill(0xFFFFFF)
            panel.show()
            panel.wait()
            self.full = 1
            self.full = self.light(board).max()

    def light(self, board):
        self.leds.reset_light()
        board.advance(0.0005)  # one whole scan, from wherever it is
        return self.leds.light()[:, :, :4].transpose(0, 2, 1).reshape(COUNT, 3) / self.full


class Program(RuleBasedStateMachine):
    def __init__(self, rig, runtime):
        super().__init__()
        self.board = VirtualBoard(runtime=runtime).__enter__()
        self.unclaimed = self.board.claimed()
        self.rig = rig(self.board)
        self.open = False

    def teardown(self):
        self.board.__exit__()

    @initialize()
    def create(self):
        self.display = self.rig.make()
        self.open = True
        self.pixels = np.zeros((COUNT, 3))
        self.settings = dict(brightness=1, gamma=1)
        self.shown = self.rig.expected(self.pixels, **self.settings)

    @precondition(lambda self: not self.open)
    @rule()
    def create_again(self):
        with pytest.raises(ValueError, match="deinit"):
            self.display[0] = 1
        self.create()

    @is_open
    @rule(key=indices | st.slices(COUNT), colour=colours)
    def draw(self, key, colour):
        self.display[key] = colour
        self.pixels[key] = np.clip(colour, 0, 255)

    @is_open
    @rule(colour=colours)
    def fill_and_show(self, colour):
        self.display.fill(colour)
        self.pixels[:] = np.clip(colour, 0, 255)
        self.show()

    @is_open
    @rule(brightness=st.floats(0, 1), gamma=st.sampled_from([1, 0.5, 2.2]))
    def adjust(self, brightness, gamma):
        self.display.brightness, self.display.gamma = brightness, gamma
        self.settings = dict(brightness=brightness, gamma=gamma)

    @is_open
    @rule()
    def show(self):
        self.display.show()
        self.shown = self.rig.expected(self.pixels, **self.settings)

    @is_open
    @rule()
    def deinit(self):
        self.display.deinit()
        self.open = False
        self.shown = self.shown * 0
        assert self.board.claimed() == self.unclaimed

    @invariant()
    def the_leds_show_the_last_frame(self):
        if self.open:
            self.display.wait()
            assert self.display[:] == [tuple(pixel) for pixel in self.pixels]
        assert np.abs(self.rig.light(self.board) - self.shown).max() <= self.rig.tolerance


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
@pytest.mark.parametrize("rig", [StripRig, ChainRig, PanelRig])
def test_random_programs(rig, runtime):
    limits = settings(max_examples=15, stateful_step_count=20)
    run_state_machine_as_test(lambda: Program(rig, runtime), settings=limits)

"""`invert_data`, and the rows of chips that load only when they are named."""

import pytest

import ledchain_boards
from ledchain import Strip, chips
from ledchain_mocks._simulator.on_board import WatchedBoard
from ledchain_mocks.models import StripModel


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    "arguments",
    [
        dict(data=2, invert_data=True),
        dict(data=[2, 3], invert_data=True),
        dict(data=2, backup=3, invert_data=True),
        dict(data=2, chip=chips.WS2811_400K, invert_data=True),
        dict(data=2, chip=chips.WS2814),
    ],
    ids=str,
)
def test_the_simulator_shows_the_strip(arguments, exact, runtime):
    with WatchedBoard(runtime=runtime, exact=exact, strict=True) as board:
        with Strip(count=2, **arguments) as strip:
            strip.fill(0x01A5FF)
            strip.show()
            board._monitor.settle()
            leds = board._monitor.displays[0]
            assert leds.light().levels[..., :3].reshape(-1, 3).tolist() == [[1, 165, 255]] * len(
                strip
            )
            assert board.wires.level(2) == arguments.get("invert_data", False)
        assert not leds.light().levels.any()


def test_a_bus_cannot_invert_one_wire_pulses(board):
    with pytest.raises(ValueError, match="invert_data needs a pin with PIO"):
        Strip(None, 1, spi=ledchain_boards.wiring.spi(), invert_data=True)


@pytest.mark.firmware
def test_on_firmware(newest_pico):
    wires = newest_pico.wires
    wires.pull_up(4)
    models = [
        StripModel(wires, chips.WS2814, 1, data=2),
        StripModel(wires, chips.WS2811_400K, 1, data=3),
        StripModel(wires, chips.WS2818, 1, data=4, invert_data=True),
    ]
    newest_pico.run("""
from ledchain import Strip, chips
strips = [
    Strip(2, 1, chip=chips.WS2814),
    Strip(3, 1, chip=chips.WS2811_400K),
    Strip(4, 1, invert_data=True),
]
for strip in strips:
    strip[0] = (1, 0xA5, 0xFF, 0x80)
    strip.show()
    strip.wait()
""")
    assert [model.frames[-1].data.hex() for model in models] == ["8001a5ff", "01a5ff", "01a5ff"]
    newest_pico.run("for strip in strips:\n    strip.deinit()")
    newest_pico.advance(0.001)
    assert wires.level(4) == 1 and not any(models[2].held)

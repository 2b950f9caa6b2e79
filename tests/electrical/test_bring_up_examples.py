import runpy
from contextlib import suppress
from pathlib import Path

import pytest

import ledchain_boards
from ledchain import Strip, chips
from ledchain._registers.display import RegisterDisplay
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import ChainModel, PanelModel, StripModel

EXAMPLES = Path(__file__).parents[2] / "examples"
BOARDS = {"micropython": "pico", "circuitpython": "feather_rp2040", "blinka": "raspberry_pi"}


@pytest.fixture(params=BOARDS)
def board(request):
    with VirtualBoard(BOARDS[request.param], request.param) as board:
        yield board


@pytest.fixture
def watch(monkeypatch):
    """Runs an example with its pauses cut short, and returns what `look` saw at each."""

    def watch(name, pauses, look):
        seen, real_hold = [], RegisterDisplay.hold

        def hold(display, seconds):
            display.wait()
            seen.append(look(lambda seconds: real_hold(display, seconds)))
            if len(seen) == pauses:
                raise KeyboardInterrupt

        monkeypatch.setattr(RegisterDisplay, "hold", hold)
        monkeypatch.setattr(Strip, "hold", hold)
        with suppress(KeyboardInterrupt):
            runpy.run_path(str(EXAMPLES / f"{name}.py"))
        return seen

    return watch


def strip_model(board, count, **options):
    wiring = ledchain_boards.wiring
    data = wiring.chain["data"] if wiring.strip is None else wiring.strip
    return StripModel(board.wires, chips.WS2818, count, data=data, **options)


@pytest.mark.parametrize("order", ["GRB", "BRG"])
def test_blinks_spell_the_colour_order(board, watch, order):
    model = strip_model(board, 8, order=order)
    seen = watch("find_colour_order", 15, lambda _: model.pixels[0])
    blinks = ["RGB"[pixel.index(max(pixel))] for pixel in seen if any(pixel)]
    assert blinks == [order[0]] + [order[1]] * 2 + [order[2]] * 3


@pytest.mark.parametrize("order", ["RGB", "GRB"])
def test_ruler_reads_as_the_length(board, watch, order):
    model = strip_model(board, 123, order=order)
    (pixels,) = watch("find_length", 1, lambda _: model.pixels)
    letters = {(1, 1, 1): "W", (0, 0, 1): "B", (1, 1, 0): "Y"}
    marks = "".join(letters[tuple(map(bool, pixel))] for pixel in pixels)
    tail = marks.rpartition("W")[2]
    assert (marks.count("W"), tail.count("B"), len(tail.rpartition("B")[2])) == (1, 2, 3)


def test_walk_lights_the_output_that_it_names(board, watch, capsys):
    model = ChainModel(board.wires, chips.CS8826, 2, **ledchain_boards.wiring.chain)
    seen = watch("walk_chain", 32, lambda _: model.outputs)
    assert seen == [[int(output == step) for output in range(32)] for step in range(32)]
    assert "chain[17]: chip 1, OUT1" in capsys.readouterr().out


def test_panel_shows_a_corner_then_rows_then_columns(board, watch):
    pins = ledchain_boards.wiring.panel
    model = PanelModel(board.wires, chips.LD1018, 2, rows=16, **pins | {"data": [pins["data"]]})

    def look(hold):
        hold(0.0002)
        model.reset_light()
        hold(0.0006)
        rows, _, columns = model.light().nonzero()
        return set(zip(columns.tolist(), rows.tolist(), strict=True))

    steps = [{(x, 0) for x in range(6)} | {(0, 1), (0, 2)}]
    steps += [{(x, y) for x in range(32)} for y in range(16)] + [{(0, 0)}, {(1, 0)}]
    if ledchain_boards.wiring.name != "raspberry_pi":
        del steps[2:]  # a scan on PIO is slow to simulate
    assert watch("walk_panel", len(steps), look) == steps

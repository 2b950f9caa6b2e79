"""Modules on one chain, judged by a panel model that knows only how one of them is wired."""

import numpy as np
import pytest

from ledchain import Panel, chips, panels
from ledchain_mocks.models import PanelModel

PINS = dict(data=[3], clock=2, latch=4, enable=5)
ADDRESS = dict(address=range(6, 10))
# A wall 2 wide and 3 high, counted from the controller. Negative is upside down.
CABLING = {
    ("top-left", False): [[1, 2], [3, 4], [5, 6]],
    ("top-right", False): [[2, 1], [4, 3], [6, 5]],
    ("bottom-left", False): [[5, 6], [3, 4], [1, 2]],
    ("bottom-right", False): [[6, 5], [4, 3], [2, 1]],
    ("top-left", True): [[1, 2], [-4, -3], [5, 6]],
    ("top-right", True): [[-2, -1], [3, 4], [-6, -5]],
    ("bottom-left", True): [[5, 6], [-4, -3], [1, 2]],
    ("bottom-right", True): [[-6, -5], [3, 4], [-2, -1]],
}


def scribbled(panel, colours=1):
    """A random picture, as [y, x, colour]."""
    picture = np.random.default_rng(2).integers(0, 2, (panel.height, panel.width, colours))
    panel[:] = [
        tuple(pixel * (3 // colours)) for pixel in (255 * picture).reshape(-1, colours).tolist()
    ]
    panel.show()
    panel.wait()
    panel.hold(2.2 / panel.refresh_rate)
    return picture


def hung(leds, cabling, face):
    """The wall, if `face` makes an upright module's picture of its [row, lane, output]."""
    modules = np.split(leds.scans[-1].light > 0, np.size(cabling), axis=2)
    rows = [[np.rot90(face(modules[abs(n) - 1]), 2 * (n < 0)) for n in row] for row in cabling]
    return np.vstack([np.hstack(row) for row in rows])


def plain(lit):
    return lit.transpose(0, 2, 1)


@pytest.mark.parametrize(("corner", "serpentine"), CABLING)
def test_every_cabling(board, corner, serpentine):
    leds = PanelModel(board.wires, chips.LD1018, 6, rows=16, **PINS, **ADDRESS)
    wall = panels.ld1018_16x16(
        wide=2, high=3, corner=corner, serpentine=serpentine, depth=1, **PINS, **ADDRESS
    )
    picture = scribbled(wall)
    assert np.array_equal(hung(leds, CABLING[corner, serpentine], plain), picture)


def test_a_row_of_modules_is_one_wide_panel(board):
    leds = PanelModel(board.wires, chips.LD1018, 6, rows=16, **PINS, **ADDRESS)
    picture = scribbled(panels.ld1018_32x16(wide=3, depth=2, **PINS, **ADDRESS))
    assert picture.shape == (16, 96, 1)
    assert np.array_equal(hung(leds, [[1]], plain), picture)


SNAKE = dict(wide=2, high=3, serpentine=True, depth=1)
SIX = dict(data=range(10, 16))
OWN = {  # width, height, chips, rows, colours, options, and the module's picture
    "spare outputs": (10, 4, 1, 4, 1, {}, lambda lit: plain(lit[..., :10])),
    "two bands": (8, 8, 1, 4, 1, {}, lambda lit: plain(np.vstack([lit[..., :8], lit[..., 8:]]))),
    "RGB in turn": (7, 4, 2, 4, 3, {"order": "RGB"}, lambda lit: lit[..., :21].reshape(4, 7, 3)),
    "two halves": (16, 8, 1, 4, 3, SIX, lambda lit: plain(np.vstack([lit[:, :3], lit[:, 3:]]))),
    "jumbled": (
        8, 4, 1, 4, 1, {"column_map": [0, 9, 3, 2, 7, 1, 4, 12]},
        lambda lit: plain(lit[..., [0, 9, 3, 2, 7, 1, 4, 12]]),
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", OWN)
def test_a_panel_of_one_s_own(board, name):
    width, height, count, rows, colours, options, face = OWN[name]
    pins = PINS | {"address": (6, 7), "data": options.get("data", [3])}
    leds = PanelModel(board.wires, chips.CS8826, 6 * count, rows=rows, **pins)
    picture = scribbled(Panel(chips.CS8826, width, height, **SNAKE, **pins | options), colours)
    assert np.array_equal(hung(leds, CABLING["top-left", True], face), picture)


def test_a_module_whose_input_is_at_the_right(board):
    pins = PINS | {"address": (6, 7)}
    leds = PanelModel(board.wires, chips.CS8818, 6, rows=4, **pins)
    wall = Panel(
        chips.CS8818, 8, 4, column_map=range(7, -1, -1), corner="top-right", **SNAKE, **pins
    )
    picture = scribbled(wall)
    cabling = [[2, 1], [-3, -4], [6, 5]]
    assert np.array_equal(hung(leds, cabling, lambda lit: plain(lit[..., ::-1])), picture)


@pytest.mark.parametrize("module", range(3))
def test_each_module_selects_its_own_rows(board, module):
    outputs = range(16 * module + 8, 16 * module + 16)
    leds = PanelModel(board.wires, chips.CS8818, 6, rows=8, row_outputs=outputs, **PINS)
    picture = scribbled(
        Panel(chips.CS8818, 8, 8, row_outputs=range(8, 16), wide=3, depth=1, **PINS)
    )
    lit = plain(leds.scans[-1].light > 0)
    assert np.array_equal(lit[:, 16 * module :][:, :8], picture[:, 8 * module :][:, :8])


@pytest.mark.parametrize("rows", [ADDRESS, {"row_outputs": range(16, 32)}], ids=str)
def test_the_simulator_draws_the_wall_upright(led_board, rows):
    wall = panels.ld1018_16x16(wide=2, high=2, serpentine=True, **PINS, **rows)
    wall[1, 0] = wall[30, 17] = wall[2, 31] = 255
    wall.show()
    lit = [at for at, pixel in enumerate(led_board.leds(wall).pixels) if np.any(pixel)]
    assert lit == [1, 17 * 32 + 30, 31 * 32 + 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"wide": 0}, "wide=0: use a whole number from 1 to 64"),
        ({"wide": 64, "high": 2}, "high=2: .* to 1$"),
        ({"corner": "left"}, "corner='left': use one of"),
        ({"serpentine": "yes"}, "serpentine='yes': use True or False"),
    ],
)
def test_refusals(board, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        panels.ld1018_32x16(**options, **PINS, **ADDRESS)


def test_a_wall_that_does_not_fit_blames_its_longer_side(board, monkeypatch):
    def full(*_arguments):
        raise MemoryError

    monkeypatch.setattr("ledchain._registers.panel.Scanned", full)
    with pytest.raises(MemoryError, match=r"^wide=6 .* try 3"):
        panels.ld1018_32x16(wide=6, high=2, **PINS, **ADDRESS)


def test_on_firmware(newest_pico):
    pins = PINS | {"address": (6, 7)}
    leds = PanelModel(newest_pico.wires, chips.LD1018, 2, rows=4, **pins)
    newest_pico.run(
        "from ledchain import Panel, chips\n"
        f"wall = Panel(chips.LD1018, 16, 4, high=2, serpentine=True, depth=1, **{pins})\n"
        "wall[1, 0] = wall[2, 4] = 255\nwall.show()\nwall.wait()"
    )
    newest_pico.advance(0.002)
    assert np.argwhere(hung(leds, [[1], [-2]], plain)[..., 0]).tolist() == [[0, 1], [4, 2]]

"""Outdoor scans and walls, judged by the LEDs that light on the panel model."""

import random

import numpy as np
import pytest

from ledchain import Panel, chips, panels
from ledchain._registers import mappings as _mappings
from ledchain.chips import _P10 as P10
from ledchain_mocks.models import PanelModel
from ledchain_mocks.testing import LedBoard

PINS = dict(data=range(6), address=range(6, 11), clock=11, latch=12, enable=13)
P10_PINS = PINS | dict(data=[0], address=[6, 7])
# Name, width, height, scan, and when (0, 0), (9, 1) and (9, scan + 1) are clocked in.
WORKED = [
    ("stripe", 64, 32, 8, (64, 73, 9)),
    ("stripe-swapped", 64, 32, 8, (0, 9, 73)),
    ("checker", 32, 16, 4, (16, 25, 9)),
    ("checker-swapped", 32, 32, 8, (0, 9, 25)),
    ("quarters", 64, 32, 8, (16, 25, 9)),
    ("spiral", 32, 16, 4, (7, 22, 25)),
    ("z", 32, 16, 4, (0, 17, 25)),
    ("z-swapped", 32, 16, 4, (8, 25, 17)),
    ("u-swapped", 32, 16, 4, (15, 30, 17)),
    ("z-mirrored", 16, 16, 4, (15, 30, 22)),
    ("u-mirrored", 16, 16, 4, (7, 22, 25)),
    ("u-mirrored", 80, 40, 10, (7, 22, 25)),
    ("u-mirrored", 40, 20, 5, (7, 22, 25)),
    ("u", 16, 16, 4, (0, 17, 30)),
    ("z4", 40, 20, 5, (4, 21, 17)),
    ("z1", 64, 64, 16, (1, 19, 18)),
    ("snake", 32, 16, 2, (7, 38, 41)),
    ("snake-swapped", 32, 16, 2, (31, 62, 49)),
    ("split-u", 32, 16, 2, (71, 86, 89)),
    ("split-z", 32, 16, 2, (72, 89, 81)),
    ("stairs", 32, 16, 4, (24, 57, 49)),  # on three data lines
    (dict(block=8, start=[8, 0], mirrored=[0]), 32, 16, 4, (15, 30, 17)),
    (dict(block=8, start=[64, 72, 0, 8], mirrored=[0, 2], stride=16), 32, 16, 2, (71, 86, 89)),
]


def light(board, panel, leds):
    """One whole scan, by address, lane and position: position 0 is clocked in first."""
    panel.show()
    panel.wait()
    panel.hold(2.2 / panel.refresh_rate)
    return leds.scans[-1].light[..., ::-1]


@pytest.mark.parametrize(("mapping", "width", "height", "scan", "positions"), WORKED, ids=str)
def test_worked_positions(board, mapping, width, height, scan, positions):
    pins = PINS | dict(data=range(3 if mapping == "stairs" else 6))
    outputs = width * height * 3 // len(pins["data"]) // scan
    leds = PanelModel(board.wires, chips.HUB75, outputs // 16, rows=scan, **pins)
    panel = panels.hub75(width, height, mapping=mapping, scan=scan, depth=1, **pins)
    panel[0, 0], panel[9, 1], panel[9, scan + 1] = 0xFF0000, 0x00FF00, 0x0000FF
    lit = np.argwhere(light(board, panel, leds)).tolist()
    assert lit == [[0, 0, positions[0]], [1, 1, positions[1]], [1, 2, positions[2]]]


def test_every_name_has_worked_positions():
    assert {row[0] for row in WORKED if isinstance(row[0], str)} == set(_mappings.named(32))


@pytest.mark.parametrize(("height", "lines"), [(4, 1), (10, 3), (20, 4), (40, 5), (48, 5)])
def test_any_height(board, height, lines):
    pins = PINS | dict(address=range(6, 6 + lines))
    leds = PanelModel(board.wires, chips.HUB75, 1, rows=height // 2, **pins)
    panel = panels.hub75(16, height, depth=1, **pins)
    panel[3, height - 1] = 0xFF0000
    assert np.argwhere(light(board, panel, leds)).tolist() == [[height // 2 - 1, 3, 3]]


def scribble(panel):
    """A random picture of whole colours, as [y, x, red, green or blue]."""
    picture = np.random.default_rng(1).integers(0, 2, (panel.height, panel.width, 3))
    panel[:] = [tuple(pixel) for pixel in (255 * picture).reshape(-1, 3).tolist()]
    return picture


# The panels of a wall 2 wide and 3 high, counted from the controller. Negative is upside down.
CABLING = {
    ("top-right", False): [[2, 1], [4, 3], [6, 5]],
    ("top-left", False): [[1, 2], [3, 4], [5, 6]],
    ("bottom-right", False): [[6, 5], [4, 3], [2, 1]],
    ("bottom-left", False): [[5, 6], [3, 4], [1, 2]],
    ("top-right", True): [[2, 1], [-3, -4], [6, 5]],
    ("top-left", True): [[-1, -2], [4, 3], [-5, -6]],
    ("bottom-right", True): [[6, 5], [-3, -4], [2, 1]],
    ("bottom-left", True): [[-5, -6], [4, 3], [-1, -2]],
}


def hang(lit, cabling, face):
    """What a wall looks like, if `face` makes one upright panel's picture from its outputs."""
    nearest_first = np.split(lit, np.size(cabling), axis=2)[::-1]
    rows = [
        [np.rot90(face(nearest_first[abs(number) - 1]), 2 * (number < 0)) for number in row]
        for row in cabling
    ]
    return np.vstack([np.hstack(row) for row in rows])


def plain_face(lit):
    return np.vstack([lit[:, :3], lit[:, 3:]]).transpose(0, 2, 1)


def u_face(lit):
    """Eight pixels of the upper band to the right, then eight of the lower band back."""
    blocks = lit.reshape(*lit.shape[:2], -1, 2, 8)
    bands = blocks[..., 0, :], blocks[..., 1, ::-1]
    return plain_face(np.vstack([band.reshape(*lit.shape[:2], -1) for band in bands]))


def p10_face(lit):
    """Eight pixels of each band, from the bottom one up."""
    return lit.reshape(4, 4, 4, 8)[:, :, ::-1].transpose(2, 0, 1, 3).reshape(16, 32)


@pytest.mark.parametrize(("corner", "serpentine"), CABLING)
@pytest.mark.parametrize(("mapping", "face"), [(None, plain_face), ("u", u_face)])
def test_a_wall(board, corner, serpentine, mapping, face):
    count, height = (12, 8) if mapping else (6, 4)
    leds = PanelModel(board.wires, chips.HUB75, count, rows=2, **PINS)
    grid = dict(wide=2, high=3, corner=corner, serpentine=serpentine)
    wall = panels.hub75(16, height, mapping=mapping, depth=1, **grid, **PINS)
    picture = scribble(wall)
    assert (hang(light(board, wall, leds) > 0, CABLING[corner, serpentine], face) == picture).all()


@pytest.mark.parametrize(
    "cabling", [{}, dict(corner="top-left"), dict(corner="top-right", serpentine=True)], ids=str
)
def test_a_p10_wall(board, cabling):
    leds = PanelModel(board.wires, P10, 96, rows=4, **P10_PINS)
    upright = dict(invert_data=False, invert_enable=False)
    wall = panels.p10(2, 3, depth=1, **cabling, **upright, **P10_PINS)
    picture = scribble(wall).max(axis=2)
    order = CABLING[cabling.get("corner", "bottom-right"), "serpentine" in cabling]
    assert (hang(light(board, wall, leds) > 0, order, p10_face) == picture).all()


def test_chained_is_one_row_of_a_wall(board):
    leds = PanelModel(board.wires, chips.HUB75, 4, rows=2, **PINS)
    wall = panels.hub75(16, 8, mapping="u", chained=2, depth=1, **PINS)
    picture = scribble(wall)
    assert (hang(light(board, wall, leds) > 0, [[2, 1]], u_face) == picture).all()


def scrambled(count):
    return random.Random(1).sample(range(count + 5), count)


SIMULATED = {
    "z4": lambda: panels.hub75(40, 20, mapping="z4", **PINS),
    "plain wall": lambda: panels.hub75(16, 4, wide=2, high=2, serpentine=True, **PINS),
    "odd wall": lambda: panels.hub75(
        12, 8, mapping="spiral", high=3, serpentine=True, corner="top-left", **PINS
    ),
    "p10": lambda: panels.p10(1, 2, serpentine=True, **P10_PINS),
    "p10 of colours in turn": lambda: panels.p10(1, 2, serpentine=True, order="GRB", **P10_PINS),
    "any column_map": lambda: Panel(
        chips.CS8818,
        9,
        4,
        column_map=scrambled(18),
        row_outputs=range(3, 5),
        order="BGR",
        **P10_PINS | dict(address=None),
    ),
}


@pytest.mark.parametrize("name", SIMULATED)
def test_the_simulator_shows_what_was_drawn(name):
    with LedBoard() as board, SIMULATED[name]() as panel:
        picture = 255 * scribble(panel).reshape(-1, 3)
        panel.show()
        expected = picture.max(axis=1).tolist() if name == "p10" else list(map(tuple, picture))
        assert board.leds().pixels == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (dict(height=33), "height=33: .* an even"),
        (dict(height=33, high=2), "height=33: .* an even"),
        (dict(corner="top-left", column_map=range(64)), "column_map describes the whole"),
        (dict(height=48, address=range(6, 10)), "address=.* needs 5 pins"),
        (dict(mapping="z", address=[6, 7]), "address=.* needs 3 pins"),
        (dict(scan=8), "scan=8 at height=32 needs a mapping"),
        (dict(scan=17), "scan=17: .* 1 to 16"),
        (dict(scan=4, mapping="z"), "scan=4 does not suit mapping='z', which scans 8"),
        (dict(scan=16, mapping="z"), "scan=16 does not suit .* or use no mapping"),
        (dict(scan=5), "scan=5 at height=32: use a scan that divides 16"),
        (dict(scan=5, mapping="z"), "scan=5 at height=32: use a scan that divides 16"),
        (dict(mapping="zed"), "mapping='zed': .* stripe, "),
        (dict(mapping=1), "mapping=1: use a dict"),
        (dict(mapping="snake", height=20), "mapping='snake' has 4 bands"),
        (dict(mapping="z", width=20), "mapping='z' does not fit width=20"),
        (dict(mapping="spiral", width=2), "mapping='spiral' does not fit width=2"),
        (dict(mapping="checker", width=33), "mapping='checker' does not fit"),
        (dict(mapping=dict(block=8)), "mapping=.* give block and start"),
        (dict(mapping=dict(block=8, start=[0, 8], mirror=[0])), "mapping=.* give block and start"),
        (dict(mapping=dict(block=8, start=[0, 4])), "mapping=.* gaps or overlaps"),
        (dict(mapping=dict(block=8, start=[0, 8], stride=8)), "mapping=.* gaps or overlaps"),
        (dict(mapping=dict(block=0, start=[0, 8])), "block=0"),
        (dict(mapping=dict(block=8, start=8)), "start=8: use a list"),
        (dict(mapping=dict(block=8, start=[])), r"start=\[\]"),
        (dict(mapping=dict(block=8, start=[0, 8], mirrored=[2])), "mirrored=2: .* 0 to 1"),
        (dict(mapping="z", column_map=range(128)), "column_map describes the whole chain"),
        (dict(data=range(3)), "data=.* needs 6 pins"),
        (dict(chained=4, high=2), "chained=4 is one row"),
        (dict(wide=8, high=4), "high=4: .* 1 to 3"),
        (dict(corner="left"), "corner='left': use one of top-left"),
        (dict(serpentine="no"), "serpentine='no'"),
        (dict(chip=chips.WS2818), "chip=.* use a shift register"),
    ],
    ids=str,
)
def test_refusal(board, arguments, message):
    with pytest.raises((TypeError, ValueError), match="^" + message):
        panels.hub75(**PINS | arguments)


def test_a_mapped_serpentine_wall_on_firmware(newest_pico):
    leds = PanelModel(newest_pico.wires, chips.HUB75, 8, rows=2, **PINS)
    newest_pico.run(
        "from ledchain import panels\n"
        "with panels.hub75(32, 8, mapping='u', high=2, serpentine=True, depth=1,"
        f" **{PINS}) as wall:\n"
        "    wall.line(0, 0, 15, 15, 0xFF0000)\n"
        "    wall.line(31, 0, 16, 15, 0x00FFFF)\n"
        "    wall.show()\n"
        "    wall.hold(3.5 / wall.refresh_rate)"
    )
    leds.detach()
    picture, y = np.zeros((16, 32, 3)), np.arange(16)
    picture[y, y, 0] = picture[y, 31 - y, 1:] = 1
    assert (hang(leds.scans[1].light[..., ::-1] > 0, [[-2], [1]], u_face) == picture).all()

"""The questions, on the virtual board: each display is found, and the printed code drives it."""

import re
import runpy
from contextlib import contextmanager
from itertools import cycle, permutations, product
from pathlib import Path

import numpy as np
import pytest

import ledchain
from cli.doctor.users import CHAIN, HUB75, P10, ChainUser, Hub75User, P10User, StripUser
from ledchain import chips
from ledchain._registers.mappings import named
from ledchain_cli._doctor import chain, link, panel, strip
from ledchain_cli._doctor.asking import Fault, Interview
from ledchain_cli._doctor.circuit import describe
from ledchain_cli._doctor.report import Report
from ledchain_cli._doctor.visit import identify

SHOWING = Path(link.__file__).with_name("board") / "showing.py"
ORDERS = ["".join(order) for order in permutations("RGB")]
ROWS = {name: row for name, row in vars(chips).items() if name[0] != "_"}
PIXELS = [name for name, row in ROWS.items() if isinstance(row, chips.OneWire | chips.TwoWire)]
COLUMN_CHIPS = [chips.HUB75, *(row for row in ROWS.values() if getattr(row, "start_up", ()))]
ROW_DRIVERS = [None, *(row for row in ROWS.values() if isinstance(row, chips.RowDriver))]


def consult(user, pins, chip=None, count=None):
    """The printed code. Pictures are drawn as the board's program does, less its wait for keys."""
    program = runpy.run_path(str(SHOWING)) | {name: getattr(ledchain, name) for name in link._NAMES}
    board = user.board

    @contextmanager
    def showing(picture):
        def advance(seconds):
            if picture.blink and seconds > 0.3:
                display.brightness = program["FAINT"]
                return display.show()
            return type(board).advance(board, seconds)

        try:
            display = eval(picture.make, program)
            program["draw"](display, picture.strokes)
            board.advance = advance
            yield
        finally:
            vars(board).pop("advance", None)
            ledchain.deinit_all()
            program["let_go"](picture.loose)

    try:
        return identify(Interview(showing, user), describe(pins, chip, None, count), Report())
    finally:
        assert len(user.questions) <= 12
        assert not user.look()


def made_by(code, name):
    names = {}
    exec(code, names)
    return names[name]


def check_strip(user, code):
    leds = made_by(code, "strip")
    size = len(user.model.order)
    colours = [tuple(range(1 + at % 50, 1 + at % 50 + size)) for at in range(user.count)]
    leds[:] = colours
    leds.show()
    leds.wait()
    user.look()
    assert user.model.pixels == colours


@pytest.mark.parametrize("order", ORDERS + ["".join(order) for order in permutations("RGBW")])
def test_every_order_of_an_unnamed_strip(board, order):
    user = StripUser(board, chips.SK6812_RGBW if "W" in order else chips.WS2812B, 7, order)
    check_strip(user, consult(user, {"data": [2]}, count=7))


@pytest.mark.parametrize("name", PIXELS)
def test_every_pixel_chip(board, name):
    user = StripUser(board, ROWS[name], 5)
    pins = {"data": [3], "clock": [2]} if isinstance(ROWS[name], chips.TwoWire) else {"data": [2]}
    check_strip(user, consult(user, pins, name, 5))
    assert not user.model.violations


def test_a_strip_is_counted(board, monkeypatch):
    monkeypatch.setattr(strip, "_REACHES", (100,))
    user = StripUser(board, chips.SK6812, 23, "GRBW")
    check_strip(user, consult(user, {"data": [2]}))


def test_every_length_is_counted_from_a_few_lit_leds():
    @contextmanager
    def showing(indices):
        lit.append(len(range(indices.start, min(indices.stop, length), indices.step)))
        yield

    ask = Interview(showing, lambda _: str(lit[-1]))
    for length in range(1, 2000):
        lit = []
        assert ask.count(lambda indices: indices, (100, 10, 1), (400, 2000)) == length
        assert len(lit) <= 4
        assert max(lit) <= 16
    length = 2000
    with pytest.raises(Fault, match="--count"):
        ask.count(lambda indices: indices, (100, 10, 1), (400, 2000))


@pytest.mark.parametrize("turns", list(product((0, 1), repeat=4)), ids=str)
def test_every_matrix(board, turns):
    columns, serpentine, right, bottom = turns
    grid = np.arange(12).reshape((4, 3) if columns else (3, 4))
    if serpentine:
        grid[1::2] = grid[1::2, ::-1]
    grid = (grid.T if columns else grid)[:: -1 if bottom else 1, :: -1 if right else 1]
    user = StripUser(board, chips.WS2812B, 12, grid=grid)
    matrix = made_by(consult(user, {"data": [2]}, count=12), "matrix")
    for y, x in np.ndindex(3, 4):
        matrix[x, y] = x, y, 9
    matrix.show()
    matrix.wait()
    assert [user.model.pixels[at] for at in grid.flat] == [(x, y, 9) for y, x in np.ndindex(3, 4)]


def swapped(one, other):
    return CHAIN | {one: CHAIN[other], other: CHAIN[one]}


@pytest.mark.parametrize(
    ("name", "count", "pins", "fault"),
    [
        ("CS8816", 1, CHAIN, ""),
        ("CS8818", 11, {role: CHAIN[role] for role in ("data", "clock", "latch")}, ""),
        ("CS8826", 8, swapped("data", "clock"), "data and clock"),
        ("LD1018", 2, swapped("latch", "enable"), "latch and enable"),
        ("CS8818", 3, swapped("data", "latch"), "data and latch"),
        ("CS8818", 3, swapped("data", "enable"), "data and enable"),
        ("CS8818", 3, swapped("clock", "latch"), "clock and latch"),
        ("CS8818", 3, swapped("clock", "enable"), "clock and enable"),
    ],
)
def test_chains_with_no_loop_back(board, capsys, monkeypatch, name, count, pins, fault):
    monkeypatch.setattr(chain, "_MOST_CHIPS", 16)
    user = ChainUser(board, ROWS[name], count, pins)
    leds = made_by(consult(user, {role: CHAIN[role] for role in pins}, name), "chain")
    assert capsys.readouterr().out[15:].partition(" are swapped")[0] == fault
    leds[1] = leds[-2] = 255
    leds.show()
    assert user.look() == [1, count * ROWS[name].outputs - 2]
    assert not user.model.violation_count or fault


def check_panel(user, code, colours):
    leds = made_by(code.removesuffix(")") + ", depth=1, refresh_rate=150)", "panel")
    assert (leds.width, leds.height) == (user.width, user.height)
    picks = np.random.default_rng(0).integers(len(colours) + 1, size=(user.width, user.height))
    wanted = {spot: list(colours)[pick - 1] for spot, pick in np.ndenumerate(picks) if pick}
    for spot, name in wanted.items():
        leds[spot] = colours[name]
    leds.show()
    leds.wait()
    assert user.look() == wanted


def hub75_cases():
    """Every mapping, while the chips, row drivers and orders take turns."""
    turns = cycle(COLUMN_CHIPS), cycle(ROW_DRIVERS), cycle(ORDERS)
    for case in zip([None, *named(32)], *turns, strict=False):
        yield 32, 8 if case[0] in ("stripe", "z1", "z4") else 16, *case, HUB75
    yield 32, 16, "u-mirrored", chips.FM6127, chips.AB_SHIFT, "GBR", HUB75  # the most questions
    yield 8, 64, None, chips.HUB75, chips.SM5266P, "RBG", HUB75
    yield 40, 20, "z4", chips.HUB75, None, "RGB", HUB75
    yield 32, 16, "stairs", chips.HUB75, None, "BGR", HUB75 | {"data": range(3), "address": [6, 7]}


@pytest.mark.parametrize("case", list(hub75_cases()), ids=lambda case: "-".join(map(str, case[:6])))
def test_hub75_panels(board, case):
    user = Hub75User(board, *case)
    code = consult(user, case[-1])
    check_panel(user, code, {"red": 0xFF0000, "green": 0x00FF00, "blue": 0x0000FF})


@pytest.mark.parametrize("width", [16, 32, 40, 64, 80, 96, 128])
def test_two_questions_tell_all_mappings_apart_at_any_width(width):
    """The size, chip, row driver and last look take up to ten."""

    @contextmanager
    def showing(picture):
        x, band = layout[int(re.search(r"column_map=\[(\d+)", picture.make)[1])]
        spots.append(f"{x + 1},{1 + band * 16 * width // len(layout)}")
        yield

    known = panel._Panel(describe(HUB75, None, None, None), width, 32)
    every, ask = panel._layouts(known), Interview(showing, lambda _: spots[-1])
    assert len(every) > 8
    for name, layout in every.items():
        spots, alike = [], {k: v for k, v in every.items() if len(v) == len(layout)}
        assert panel._find_mapping(ask, known, alike) == name
        assert len(spots) <= 2


@pytest.mark.parametrize(
    "cabling",
    [
        [(0, 0, False)],
        [(0, 0, False), (1, 0, False)],
        [(0, 0, False), (0, 1, True)],
    ],
    ids=["one", "from the left", "serpentine"],
)
def test_p10_signs(board, cabling):
    user = P10User(board, cabling)
    check_panel(user, consult(user, P10), {"red": 255})


@pytest.mark.parametrize(
    ("lacks", "cure"),
    [
        ("own supply", "no power"),
        ("GND", "no common ground"),
        ("arrows", "wrong end"),
        ("5 V buffer", "3.3 V signal"),
        (None, "first chip may be dead"),
    ],
)
def test_a_dark_strip_gets_the_cure_for_what_it_lacks(board, lacks, cure):
    user = StripUser(board, chips.WS2812B, 8, data=9)
    user.model.receive(bytes(24), -2e6, -1e6)  # it has never been lit
    user.lacks = lacks
    with pytest.raises(Fault, match=cure):
        consult(user, {"data": [2]}, count=8)


def test_a_dark_chain_or_panel_is_walked_through_too(board):
    user = ChainUser(board, chips.CS8818, 1, {role: [20 + n] for n, role in enumerate(CHAIN)})
    with pytest.raises(Fault, match="first chip may be dead"):
        consult(user, CHAIN, "CS8818", 1)
    user = Hub75User(board, 16, 8)
    with pytest.raises(Fault, match="first chip may be dead"):
        consult(user, HUB75 | {"enable": [14]})


def test_an_unclear_answer_is_asked_again():
    answers = iter(["", "7", "b", "²", " BLU ", "64", "64x33", "64 × 32"])
    ask = Interview(None, lambda _: next(answers))
    assert ask.choose(None, "?", {"blue": 1, "black": 2}) == 1
    assert ask.numbers(None, "?", range(99), range(0, 99, 2)) == [64, 32]

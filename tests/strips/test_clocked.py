"""APA102 and SK9822 strips, by PIO, on SPI and pin by pin."""

from itertools import pairwise

import pytest

import ledchain_boards
from ledchain import Strip, chips
from ledchain_mocks import VirtualBoard
from ledchain_mocks._simulator.on_board import WatchedBoard
from ledchain_mocks.models import ClockedStripModel, TimingError
from ledchain_mocks.wires import Wires

ROUTES = [
    ("pico", "micropython", "pins"),
    ("pico", "circuitpython", "pins"),
    ("pico2", "micropython", "pins"),
    ("esp32", "micropython", "pins"),
    ("samd51", "circuitpython", "pins"),
    ("raspberry_pi", "blinka", "pins"),
    ("pico", "micropython", "spi"),
    ("pico", "circuitpython", "spi"),
    ("raspberry_pi", "blinka", "spi"),
]
every_route = pytest.mark.parametrize("route", ROUTES, ids="-".join)
COLOURS = [(0x00, 0xFF, 0xA5), (0x80, 0x01, 0x5A), (0, 0, 0)]


def wired(route):
    """The model's pins, and the arguments of `Strip`."""
    if route[2] == "pins":
        return dict(data=15, clock=14), dict(data=15, clock=14)
    chain = ledchain_boards.wiring.chain
    pins = dict(data=chain["data"], clock=chain["clock"])
    return pins, dict(data=None, spi=ledchain_boards.wiring.spi())


def rising_edges(wires, data, clock):
    """Fills with the time of each rising edge of `clock`, and the level of `data` then."""
    edges = []
    wires.watch(clock, lambda time, level: level and edges.append((time, wires.level(data))))
    return edges


@every_route
@pytest.mark.parametrize(("chip", "invert"), [(chips.APA102, False), (chips.SK9822, True)], ids=str)
def test_frames_arrive_whole_and_the_strip_starts_and_ends_dark(route, chip, invert):
    with VirtualBoard(*route[:2]) as board:
        pins, arguments = wired(route)
        model = ClockedStripModel(board.wires, chip, 3, invert_data=invert, **pins)
        before = board.claimed()
        with Strip(count=3, chip=chip, invert_data=invert, **arguments) as strip:
            strip.wait()
            assert model.pixels == [(0, 0, 0)] * 3
            for colours in COLOURS[::-1], COLOURS:
                strip[:] = colours
                strip.show()
            strip.wait()
            assert (model.pixels, model.frame_count) == (COLOURS, 3)
        assert model.pixels == [(0, 0, 0)] * 3
        assert board.claimed() == before


def test_the_bytes_on_the_wire(board):
    strip = Strip(15, 17, chip=chips.APA102, clock=14)
    strip.wait()
    edges = rising_edges(board.wires, 15, 14)
    strip[0] = (1, 2, 3)
    strip.show()
    strip.wait()
    sent = int("".join(str(bit) for _, bit in edges), 2).to_bytes(len(edges) // 8, "big")
    assert sent == bytes(4) + b"\xff\x03\x02\x01" + b"\xff\0\0\0" * 16 + bytes(4 + 2)
    assert {round(b[0] - a[0]) for a, b in pairwise(edges)} == {256}


@pytest.mark.parametrize("chip", [chips.APA102, chips.SK9822], ids=str)
def test_the_far_end_of_a_long_strip_is_reached(board, chip):
    model = ClockedStripModel(board.wires, chip, 150, data=3, clock=2)
    strip = Strip(None, 150, chip=chip, spi=ledchain_boards.wiring.spi())
    strip.fill(0x010203)
    strip.show()
    assert model.pixels == [(1, 2, 3)] * 150


@pytest.mark.parametrize(
    "light", [dict(brightness=0.3, gamma=2.2), dict(max_milliamps=20), dict(order="GRB")], ids=str
)
def test_the_simulator_shows_the_same_light_as_from_a_one_wire_strip(light):
    with WatchedBoard(strict=True) as board:
        strips = [
            Strip(15, 3, chip=chips.SK9822, clock=14, **light),
            Strip(None, 3, chip=chips.APA102, spi=ledchain_boards.wiring.spi(), **light),
            Strip(6, 3, chip=chips.WS2812B, **light),
        ]
        for strip in strips:
            strip[:] = COLOURS
            strip.show()
        board._monitor.settle()
        *clocked, plain = [leds.light() for leds in board._monitor.displays.values()]
        assert plain.levels.any()
        for seen, strip in zip(clocked, strips, strict=False):
            assert seen.levels.tolist() == plain.levels.tolist()
            assert seen.milliamps == pytest.approx(plain.milliamps) == strip.milliamps


@pytest.mark.parametrize("route", [ROUTES[0], ROUTES[3], ROUTES[6]], ids="-".join)
def test_a_slow_clock_is_kept_after_a_sleep_and_at_another_processor_clock(route):
    slow = chips.TwoWire("long lead", max_hz=50_000)
    with VirtualBoard(*route[:2]) as board:
        import machine

        pins, arguments = wired(route)
        model = ClockedStripModel(board.wires, slow, 1, **pins)
        strip = Strip(count=1, chip=slow, **arguments)
        with strip.paused():
            machine.lightsleep(5)
            machine.freq(200_000_000)
        strip[0] = COLOURS[0]
        strip.show()
        strip.wait()
        assert model.pixels == COLOURS[:1]


def test_a_frame_that_ctrl_c_cuts_does_not_keep_the_next_from_going_dark():
    with VirtualBoard("esp32") as board:
        model = ClockedStripModel(board.wires, chips.APA102, 2, data=15, clock=14)
        strip = Strip(15, 2, chip=chips.APA102, clock=14)
        edges = rising_edges(board.wires, 15, 14)

        def interrupt():
            if len(edges) == 32 + 32 + 12:
                board.on_advance.clear()
                raise KeyboardInterrupt

        board.on_advance.append(interrupt)
        with pytest.raises(KeyboardInterrupt), strip:
            strip.fill(0xFFFFFF)
            strip.show()
        assert model.pixels == [(0, 0, 0)] * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (dict(chip=chips.WS2818), "clock=14: the WS2818 has none.*chips.APA102"),
        (dict(clock=None), "needs one data pin and clock=, or else spi="),
        (dict(data=[4, 5]), "needs one data pin"),
        (dict(data=None), "needs one data pin"),
        (dict(clock=15), "clock=15 is already the data pin"),
        (dict(order="RGBW"), "has no white"),
        (dict(backup=3), "chips that have BIN"),
        (dict(data=None, spi=object()), "both spi and clock"),
    ],
)
def test_mistakes(board, arguments, message):
    before = board.claimed()
    with pytest.raises(ValueError, match=message):
        Strip(count=2, **dict(data=15, clock=14, chip=chips.APA102) | arguments)
    assert board.claimed() == before


@pytest.mark.parametrize("fact", [dict(max_hz=4), dict(setup_ns=200.0), dict(milliamps=0)], ids=str)
def test_a_row_of_your_own_is_checked(fact):
    with pytest.raises((ValueError, TypeError), match=f"^{next(iter(fact))}=.*: use"):
        chips.TwoWire("mine", **fact)


class Bench:
    def __init__(self, chip, count):
        self.now = 0
        self.wires = Wires(lambda: self.now)
        self.model = ClockedStripModel(self.wires, chip, count, data=0, clock=1)

    def send(self, data, setup_ns=125, high_ns=125):
        for bit in "".join(f"{byte:08b}" for byte in data):
            for pin, level, ns in (0, int(bit), setup_ns), (1, 1, high_ns), (1, 0, 0):
                self.wires.drive(pin, level, self.now)
                self.now += ns


def test_the_model_needs_a_start_frame_and_clocks_for_the_far_chips():
    bench, red = Bench(chips.APA102, 20), b"\xff\0\0\xff"
    bench.send(red * 20)
    assert (255, 0, 0) not in bench.model.pixels
    bench.send(bytes(4) + red * 20)
    assert bench.model.pixels.count((255, 0, 0)) == 19
    bench.send(bytes(2))
    assert bench.model.pixels == [(255, 0, 0)] * 20


def test_the_model_of_an_sk9822_waits_for_the_next_start_frame_and_heeds_the_level():
    bench = Bench(chips.SK9822, 1)
    bench.send(bytes(4) + b"\xe1\x1f\x3e\xf8" + bytes(3))
    assert bench.model.frame_count == 0
    bench.send(bytes(1))
    assert bench.model.pixels == [(8, 2, 1)]


@pytest.mark.parametrize(("timing", "limit"), [((100, 100), "period"), ((20, 300), "setup")])
def test_the_model_objects_to_a_fast_clock_and_to_late_data(timing, limit):
    with pytest.raises(TimingError, match=limit):
        Bench(chips.APA102, 1).send(b"\x55", *timing)


ON_FIRMWARE = f"""
import gc
from ledchain import Strip, chips
from ledchain_boards import wiring
spi = wiring.spi()
strips = [
    Strip(15, 3, chip=chips.APA102, clock=14),
    Strip(6, 3, chip=chips.SK9822, clock=9, invert_data=True),
    Strip(None, 3, chip=chips.SK9822, spi=spi),
]
def show_all():
    for strip in strips:
        strip.show()
        strip.wait()
for strip in strips:
    strip[:] = {COLOURS}
show_all()
"""


@pytest.mark.firmware
def test_on_firmware(pico):
    models = [
        ClockedStripModel(pico.wires, chips.APA102, 3, data=15, clock=14),
        ClockedStripModel(pico.wires, chips.SK9822, 3, data=6, clock=9, invert_data=True),
        ClockedStripModel(pico.wires, chips.SK9822, 3, data=3, clock=2),
    ]
    pico.run(ON_FIRMWARE)
    assert [model.pixels for model in models] == [COLOURS] * 3
    assert models[0].timing["clock period"].low == pytest.approx(256)
    if pico.runtime == "micropython":
        pico.run("def garbage():\n n = gc.mem_alloc()\n show_all()\n return gc.mem_alloc() - n")
        assert pico.evaluate("garbage()") == 0
    pico.run("for strip in strips:\n    strip.deinit()")
    assert [model.pixels for model in models] == [[(0, 0, 0)] * 3] * 3


PIN_BY_PIN = f"""
from ledchain import Strip, _late, chips
_late.pio = None
strip = Strip(15, 3, chip=chips.SK9822, clock=14)
strip[:] = {COLOURS}
strip.show()
"""


def test_pin_by_pin_on_firmware(newest_pico):
    model = ClockedStripModel(newest_pico.wires, chips.SK9822, 3, data=15, clock=14)
    newest_pico.run(PIN_BY_PIN)
    assert model.pixels == COLOURS
    assert model.timing["clock period"].low > 1000  # which PIO's is not
    newest_pico.run("strip.deinit()")
    assert not any(model.held)

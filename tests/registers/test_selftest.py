import runpy
from contextlib import contextmanager
from pathlib import Path

import pytest

import ledchain_boards
from ledchain import Chain, chips, selftest
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import ChainModel

BOARDS = {"micropython": "pico", "circuitpython": "feather_rp2040", "blinka": "raspberry_pi"}
EXAMPLES = Path(__file__).parents[2] / "examples"


class Rig:
    """A chain on a board's default pins. The model raises at any edge that is too fast."""

    def __init__(self, board, way, chip, count, **options):
        self.board = board
        self.wiring = wiring = ledchain_boards.wiring
        self.model = ChainModel(
            board.wires, chip, count, **wiring.chain, serial_out=wiring.loopback, **options
        )
        self.pins = dict(wiring.chain, loopback=wiring.loopback)
        if way == "spi":
            self.pins.update(data=None, clock=None, loopback=None, spi=wiring.spi())

    def run(self, count=None, chip=None, most=8):
        claimed = self.board.claimed()
        result = selftest.run(chip or self.model.chip, count, most=most, **self.pins)
        assert not any(self.model.light())
        assert not any(any(latched) for _, latched in self.model.history)
        assert self.board.claimed() == claimed
        return result

    def registers(self):
        for level in (1, 0):
            self.board.advance(1e-6)
            self.board.wires.drive(self.pins["latch"], level, self.board.now)
        return self.model.latched


@contextmanager
def rigged(count=3, chip=chips.CS8826, runtime="micropython", way="spi", **options):
    with VirtualBoard(BOARDS[runtime], runtime) as board:
        yield Rig(board, way, chip, count, **options)


each_runtime = pytest.mark.parametrize("runtime", BOARDS)
each_way = pytest.mark.parametrize("way", ["spi", "pins"])


@each_runtime
@each_way
def test_sound_chain_is_counted_and_left_clear(runtime, way):
    with rigged(runtime=runtime, way=way) as rig:
        result = rig.run(3)
        assert result and (result.fault, result.chips, result.outputs) == (None, 3, 48)
        assert result.baudrate == chips.CS8826.fastest_hz(3)
        assert str(result).startswith("ok: 3 CS8826; reliable at ")
        assert ("bit-banged" in str(result)) == (way == "pins")
        assert not any(rig.model.latched) and not any(rig.registers())


@each_way
def test_clock_is_the_one_on_the_wire(way):
    with rigged(way=way) as rig:
        result = rig.run()
        fastest = 1e9 / rig.model.timing["clock period"].low
        assert result.clock_hz == pytest.approx(fastest, rel=0.02)


@pytest.mark.parametrize("latch_mode", ["level", "edge"])
@pytest.mark.parametrize(
    ("chip", "count"),
    [(chips.CS8818, 1), (chips.LD1018, 8), (chips.ShiftRegister("slow", 12, 50_000), 3)],
)
def test_other_chips_and_lengths(chip, count, latch_mode):
    with rigged(count, chip, "circuitpython", latch_mode=latch_mode) as rig:
        result = rig.run()
        assert result and result.chips == count
        assert result.clock_hz <= chip.fastest_hz(count)


@each_way
@pytest.mark.parametrize("expected", [2, 4])
def test_wrong_count(way, expected):
    with rigged(way=way) as rig:
        result = rig.run(expected)
        assert not result and result.chips == 3
        assert str(result).startswith(f"wrong count: 3 CS8826, not {expected};")
        assert not any(rig.registers())


def test_wrong_kind_of_chip():
    with rigged(3, chips.CS8818) as rig:
        result = rig.run(chip=chips.CS8826)
        assert (result.fault, result.outputs, result.chips) == ("wrong count", 24, None)


@each_runtime
@each_way
@pytest.mark.parametrize(("level", "name"), [(0, "low"), (1, "high")])
def test_break_is_located_after_power_up_and_then_reads_stuck(runtime, way, level, name):
    with rigged(5, runtime=runtime, way=way) as rig:
        rig.model.break_after(2, level)
        result = rig.run(5)
        assert (result.fault, result.chips, result.baudrate) == ("broken", None, None)
        assert f"stuck {name} somewhere before the last 2 chip" in str(result)
        assert rig.run(5).fault == f"stuck {name}"


@pytest.mark.parametrize(("level", "fault"), [(0, "stuck low"), (1, "stuck high")])
def test_stuck_loop_back(level, fault):
    with rigged() as rig:
        rig.model.break_after(2, level)
        assert rig.run(3).fault == fault
        assert not any(rig.registers())


@each_way
def test_loop_back_on_data_is_shorted(way):
    with rigged(way=way) as rig:
        wires = rig.board.wires
        rig.model.break_after(2)
        rig.model.detach()
        wires.watch(3, lambda time_ns, level: wires.drive(16, level, time_ns))
        assert rig.run(3).fault == "shorted"


@each_runtime
def test_poor_wiring_gives_a_clock_that_a_chain_can_use(runtime):
    with rigged(runtime=runtime, reliable_hz=5e6) as rig:
        result = rig.run(3)
        assert result and "faster clocks fail" in str(result)
        assert 4e6 < result.clock_hz <= 5e6 * (1.03 if runtime == "blinka" else 1)
        assert not any(rig.registers())
        del rig.pins["loopback"]
        with Chain(chips.CS8826, 3, baudrate=result.baudrate, **rig.pins) as chain:
            chain[::3] = 255
            chain.show()
            assert rig.model.outputs == [1, 0, 0] * 16


def test_hopeless_wiring_is_garbled():
    with rigged(reliable_hz=20_000) as rig:
        assert rig.run(3).fault == "garbled"


@pytest.mark.parametrize("count", [9, 17, 21, 30, 70])
def test_chain_longer_than_the_search_is_never_miscounted(count):
    with rigged(count) as rig:
        for _ in range(3):  # each run finds what the one before left in the registers
            result = rig.run(most=8)
            assert not result and result.chips is None and "most=" in str(result)
        assert rig.run(count, most=None).chips == count


def test_chain_with_enable_tied_low_ends_dark():
    with VirtualBoard() as board:
        model = ChainModel(board.wires, chips.CS8818, 2, data=3, clock=2, latch=4, serial_out=16)
        assert any(model.outputs)
        assert selftest.run(chips.CS8818, data=3, clock=2, latch=4, loopback=16, most=2)
        assert [latched for _, latched in model.history] == [[0] * 16]


def test_ctrl_c_leaves_zeros_and_frees_the_pins():
    with rigged(runtime="circuitpython", way="pins") as rig:
        started = rig.board.now

        def interrupt():
            if rig.board.now > started + 9e6:
                rig.board.on_advance.clear()
                raise KeyboardInterrupt

        rig.board.on_advance.append(interrupt)
        with pytest.raises(KeyboardInterrupt):
            rig.run()
        assert not rig.board.claimed().pins and not any(rig.registers())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"loopback": None}, "loopback=None: give a pin"),
        ({"loopback": 3}, "loopback=3 is already"),
        ({"data": (6, 7)}, "use one pin"),
        ({"count": 0}, "count=0: use a whole number from 1"),
        ({"count": 4, "most": 3}, "most=3: use a whole number from 4"),
    ],
)
def test_bad_arguments(change, message):
    with rigged(way="pins") as rig, pytest.raises(ValueError, match=message):
        selftest.run(chips.CS8826, **rig.pins | change)


@each_runtime
def test_example(runtime, capsys):
    with rigged(4, runtime=runtime, way="pins"):
        runpy.run_path(str(EXAMPLES / "selftest.py"))
    assert capsys.readouterr().out.startswith("ok: 4 CS8826")


@each_way
def test_on_firmware(newest_pico, way):
    pico = newest_pico
    pins = {"data": 3, "clock": 2, "latch": 4, "enable": 5}
    pico.wires.release(5, pico.now)  # an earlier test may have left it low
    model = ChainModel(pico.wires, chips.CS8826, 8, **pins, serial_out=16, reliable_hz=7e6)
    pico.listen(16)
    arguments = "spi=spi, latch=4, enable=5" if way == "spi" else f"loopback=16, **{pins}"
    pico.run(
        "from ledchain import chips, selftest\n"
        "from ledchain_boards import wiring\n"
        f"spi = {'wiring.spi()' if way == 'spi' else None}\n"
        f"result = selftest.run(chips.CS8826, most=9, {arguments})\n"
        "spi and spi.deinit()"
    )
    fault, found, clock_hz = pico.evaluate("(result.fault, result.chips, result.clock_hz)")
    assert (fault, found) == (None, 8)
    assert (5.9e6 if way == "spi" else 5e3) < clock_hz <= 7e6
    assert not any(model.light()) and [any(latched) for _, latched in model.history] == [False]

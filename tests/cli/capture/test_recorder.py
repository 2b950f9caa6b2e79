import pytest

from cli.capture.analyser import COLOURS, needs_sigrok, sigrok
from ledchain_mocks.vcd import Recorder, Replay
from models.bench import DATA, ENABLE, Bench


def read_back(path):
    """The opening level and the edges of each signal."""
    traces = {}
    with Replay(path) as replay:
        for pin, name in enumerate(replay.signals):
            replay.connect(name, pin)
            trace = traces[name] = [replay.wires.level(pin)]
            replay.wires.watch(pin, lambda *edge, trace=trace: trace.append(edge))
        replay.run()
    return traces


def test_records_only_the_pins_in_use_to_the_nearest_ns(tmp_path):
    bench, path = Bench(), tmp_path / "trace.vcd"
    bench.set(ENABLE, 1, 100)
    with Recorder(bench.wires, path) as recorder:
        bench.pulse(29, 6.67, 10)
        bench.pulse(DATA, 0, 50)
    bench.set(DATA, 1)
    recorder.close()
    assert read_back(path) == {
        "GP2": [0, (117, 1), (117, 0)],
        "GP5": [1],
        "GP29": [0, (100, 1), (107, 0)],
    }
    with Replay(path) as replay:
        replay.run()
    assert (replay.resolution_ns, replay.rate_inferred, replay.wires.now) == (1, False, 167)


def test_named_pins_are_written_even_if_idle_and_even_after_an_error(tmp_path):
    bench, path = Bench(), tmp_path / "trace.vcd"
    with pytest.raises(KeyboardInterrupt), Recorder(bench.wires, path, [3, 40]):
        bench.wait(10)
        bench.set(DATA, 1)
        bench.set(40, 1)
        raise KeyboardInterrupt
    assert read_back(path) == {"GP3": [0], "GP40": [0, (10, 1)]}


def test_bad_path_fails_before_the_run(tmp_path):
    with pytest.raises(FileNotFoundError):
        Recorder(Bench().wires, tmp_path / "missing" / "trace.vcd")


@needs_sigrok
def test_sigrok_decodes_a_strip(tmp_path):
    bench, path = Bench(), tmp_path / "trace.vcd"
    with Recorder(bench.wires, path):
        bench.wait(1000)
        bench.send(COLOURS)
    decoded = sigrok("-i", path, "-P", "rgb_led_ws281x:din=GP2", "-A", "rgb_led_ws281x=rgb")
    assert decoded.split()[1::2] == ["#00ff00", "#800000", "#020103"]  # it assumes GRB


@needs_sigrok
def test_sigrok_decodes_a_chain(tmp_path):
    bench, path = Bench(), tmp_path / "trace.vcd"
    with Recorder(bench.wires, path):
        bench.wait(1000)
        bench.load([0xA53C >> n & 1 for n in range(16)])
    decoded = sigrok("-i", path, "-P", "spi:mosi=GP2:clk=GP3", "-A", "spi=mosi-data")
    assert decoded.split()[1::2] == ["A5", "3C"]

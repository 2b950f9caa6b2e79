"""examples/identify_panel.py names the call that suits the panel."""

import re
import runpy
from pathlib import Path

from ledchain import chips, panels
from ledchain._registers import mappings as _mappings
from ledchain._registers.display import RegisterDisplay
from ledchain_boards import named
from ledchain_mocks.testing import LedBoard

EXAMPLE = Path(__file__).parents[2] / "examples" / "identify_panel.py"


def wiring_of(panel):
    """The chip, and what is latched for each row: equal only if the picture would look the same."""
    panel.wait()
    scan, facts = panel._scan, panel._describe()
    return (
        facts["chip"].name,
        str(facts["row_driver"]),
        facts["rows"],
        bytes(scan._frames[scan._turn]),
    )


def test_ctrl_c_prints_the_call_for_the_picture_that_is_up(monkeypatch, capsys):
    seen = []

    def hold(panel, seconds):
        if seconds == 3:
            seen.append(wiring_of(panel))
        if seconds == 3 and len(seen) == 24 + 11:
            raise KeyboardInterrupt

    monkeypatch.setattr(RegisterDisplay, "hold", hold)
    with LedBoard():
        example = runpy.run_path(str(EXAMPLE))
        printed = capsys.readouterr().out
        call = printed.rpartition("panel = ")[2]
        assert (
            call == "panels.hub75(64, 32, chip=chips.FM6126A, mapping='spiral', **wiring.hub75)\n"
        )
        names = dict(panels=panels, chips=chips, wiring=named("pico"))
        with eval(call.replace("**", "depth=1, **"), names) as panel:
            example["draw"](panel)
            assert wiring_of(panel) == seen[-1]
    assert all(hasattr(chips, name) for name in re.findall(r"chips\.([^,]+),", printed))
    assert len(set(seen)) == len(seen)
    assert example["MAPPINGS"].split() == list(_mappings.named(64))


def test_an_adapters_call_is_printed_and_a_full_heap_ends_only_one_try(monkeypatch, capsys):
    def hub75(*size, mapping, data, **options):
        assert data == named("pico").pico_rgb_matrix["data"]
        raise MemoryError

    monkeypatch.setattr(panels, "hub75", hub75)
    with LedBoard():
        exec(EXAMPLE.read_text().replace("wiring.hub75", "wiring.pico_rgb_matrix"), {})
    *_, last_try, end = capsys.readouterr().out.splitlines()
    assert last_try == (
        "No memory for panels.hub75(64, 32, chip=chips.FM6124, mapping='split-z',"
        " **wiring.pico_rgb_matrix)"
    )
    assert end.startswith("That was all")


def test_it_ends_if_nothing_looks_right_and_skips_what_does_not_fit(tmp_path, capsys):
    script = tmp_path / "identify.py"
    source = EXAMPLE.read_text().replace("= 64, 32", "= 20, 12")
    script.write_text(source.replace("SECONDS = 3", "SECONDS = 0"))
    with LedBoard() as board:
        board.run(script)
    printed = capsys.readouterr().out
    assert "Skipped: mapping='z' does not fit width=20" in printed
    assert "chip=chips.FM6127, mapping='z4'" in printed
    assert printed.endswith("'If nothing looks right'.\n")


def test_on_firmware(newest_micropython):
    source = EXAMPLE.read_text().replace("= 64, 32", "= 16, 8").replace("hold(0.1)", "hold(0)")
    source = source.replace("SECONDS = 3", "SECONDS = 0").replace("in CHIPS:", "in CHIPS[1:2]:")
    printed = newest_micropython.run(source.replace("in tries:", "in tries[1::10]:"))
    assert re.findall(r"Trying .*FM6126A, (.*),", printed) == [
        "row_driver=chips.SM5368",
        "mapping='z'",
        "mapping='snake-swapped'",
    ]

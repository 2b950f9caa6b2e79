import gc
import itertools

import numpy as np
import pytest
from PIL import Image, ImageSequence

WALK = """
    with Strip(2, 6) as strip:
        for step in range(10**9):
            strip.fill(0)
            strip[step % 6] = 0xFF0000
            strip.show()
            time.sleep(0.1)
"""


@pytest.mark.parametrize("options", [[], ["--runtime", "circuitpython"], ["--check"]])
def test_frames_stops_at_that_frame(ledchain, script, options):
    ran = ledchain("run", script(WALK), "--frames", 3, *options)
    assert (ran.status, ran.err, ran.lines[1]) == (0, "", "..R...")
    assert ran.lines[0].startswith("Strip of 6, WS2818 on GP2: frame 3, 10.0 fps, 20 mA")


def test_seconds_stops_by_the_boards_clock(ledchain, script):
    assert ledchain("run", script(WALK), "--seconds", 0.45).lines[1] == "....R."


def test_a_script_that_ends_shows_its_last_lit_frame(ledchain, script):
    body = """
        with Strip(2, 3) as strip:
            for colour in 0xFF0000, 0x00FF00, 0:
                strip.fill(colour)
                strip.show()
    """
    assert ledchain("run", script(body)).lines[1:] == ["GGG"]
    assert ledchain("run", script(body), "--frames", 3).lines[1:] == ["..."]


def test_every_display_gets_the_last_frame(ledchain, script):
    body = """
        strip = Strip(2, 4, auto_write=True)
        chain = Chain(chips.CS8818, 1, data=6, clock=7, latch=8, auto_write=True)
        for step in range(4):
            strip[step] = 0x0000FF
            chain[step] = 1
    """
    assert ledchain("run", script(body), "--frames", 2).lines[1::2] == ["BB..", "##......"]


def test_a_strip_is_shown_as_its_outermost_layout(ledchain, script):
    body = """
        matrix = layouts.rotate(layouts.matrix(Strip(2, 6), 3, 2), 90)
        corner = layouts.window(matrix, 1, 1, 1, 2)
        corner.fill(0xFFFF00)
        corner.show()
    """
    ran = ledchain("run", script(body))
    assert ran.lines[0].startswith("Layout 2x3, WS2818 on GP2")
    assert ran.lines[1:] == ["..", ".Y", ".Y"]


def test_a_segment_does_not_hide_its_strip(ledchain, script):
    body = "part = layouts.segment(Strip(2, 4), 1, 3)\npart.fill(0xFF)\npart.show()"
    assert ledchain("run", script(body)).lines[1:] == [".BB."]


def test_a_new_display_on_the_same_pins_takes_the_place_of_the_old(ledchain, script):
    body = """
        with Chain(chips.CS8818, 1, data=2, clock=3, latch=4) as chain:
            chain.show()
        with Strip(2, 2) as strip:
            strip.fill(0xFF)
            strip.show()
    """
    ran = ledchain("run", script(body), "--check")
    assert (ran.status, ran.lines[1]) == (0, "BB")
    assert "CS8818 on GP2" in ran.lines


def test_timers_outlive_the_script(ledchain, script):
    body = """
        from machine import Timer
        strip, steps = Strip(2, 4, auto_write=True), iter(range(4))
        Timer(period=50, callback=lambda timer: strip.__setitem__(next(steps), 0xFF))
    """
    assert ledchain("run", script(body), "--frames", 3).lines[1] == "BBB."


def test_frames_ends_a_background_task_quietly(ledchain, script, caplog):
    body = """
        import asyncio
        async def blink(strip):
            for step in range(4):
                strip[step] = 0xFF
                await strip.show_async()
        async def main():
            asyncio.create_task(blink(Strip(2, 4)))
            await asyncio.sleep(1)
            print("still running")
        asyncio.run(main())
    """
    ran = ledchain("run", script(body), "--frames", 2)
    gc.collect()
    assert (ran.status, ran.lines[1:], ran.err, caplog.text) == (0, ["BB.."], "", "")


def test_the_neopixel_drop_in_is_a_display(ledchain, script):
    body = """
        from ledchain.compat.mp_neopixel import NeoPixel
        from machine import Pin
        pixels = NeoPixel(Pin(2), 3)
        for step in range(3):
            pixels[step] = (0, 9, 0)
            pixels.write()
    """
    assert ledchain("run", script(body), "--frames", 2).lines[1:] == ["GG."]


def test_frames_that_never_come_end_the_run(ledchain, script):
    body = "strip = Strip(2, 1)\nstrip.fill(0xFF)\nstrip.show()\nwhile True: time.sleep(9)"
    ran = ledchain("run", script(body), "--frames", 2)
    assert (ran.status, ran.lines[1]) == (0, "B")
    assert "no new frame" in ran.err


def test_an_error_shows_the_scripts_own_traceback(ledchain, script):
    path = script("def pick():\n    import machine\n    machine.Pin(99)\npick()")
    ran = ledchain("run", path)
    frames = [line.strip() for line in ran.err.splitlines() if line.startswith("  File")]
    assert frames == [f'File "{path}", line 6, in <module>', f'File "{path}", line 5, in pick']
    assert (ran.status, ran.err.splitlines()[-1]) == (1, "ValueError: invalid pin")


def test_a_syntax_error_names_its_line(ledchain, script):
    ran = ledchain("run", script("def ("))
    assert (ran.status, ran.err.count("File")) == (1, 1)
    assert "line 3" in ran.err


def test_files_and_modules_beside_the_script_are_found(ledchain, script, tmp_path):
    (tmp_path / "colour.txt").write_text("65280")
    script("COLOUR = int(open('colour.txt').read())", "settings.py")
    body = "from settings import COLOUR\nStrip(2, 2, auto_write=True).fill(COLOUR)"
    assert ledchain("run", script(body)).lines[1] == "GG"


def test_a_board_is_chosen_by_name(ledchain):
    ran = ledchain("run", "rainbow", "--frames", 1, "--board", "feather_rp2040")
    assert ran.lines[0].startswith("Strip of 60, WS2818 on GP7")


BIT_BANGED = """
    from machine import Pin
    data, clock, latch = (Pin(number, Pin.OUT) for number in (3, 2, 4))
    while True:
        for bit in 0, 0, 0, 0, 0, 1, 0, 1:
            data(bit), clock(1), clock(0)
        latch(1), latch(0)
        time.sleep(0.01)
"""


def test_another_librarys_chain(ledchain, script):
    ran = ledchain("run", script(BIT_BANGED), "--chip", "cs8818", "--pin", "3,2,4", "--frames", 2)
    assert (ran.status, ran.lines[1]) == (0, "#.#.....")
    assert "frame 2" in ran.lines[0]


def test_check_fails_on_a_violation(ledchain, script):
    body = "from machine import Pin\npin = Pin(2, Pin.OUT)\npin(1), pin(0)"
    ran = ledchain("run", script(body), "--chip", "WS2818", "--pin", 2, "--check")
    assert ran.status == 1
    assert "T1H is 3,000 ns and must be at most 2,000 ns" in ran.lines[-1]


def test_check_fails_with_nothing_to_measure(ledchain, script):
    ran = ledchain("run", script("pass"), "--check")
    assert (ran.status, ran.lines[-1]) == (1, "FAILED: there was no pulse to measure.")


def test_check_reads_back_the_trace(ledchain, script, tmp_path):
    ledchain("run", script(WALK), "--frames", 2, "--vcd", tmp_path / "out.vcd")
    ran = ledchain("check", tmp_path / "out.vcd", "--chip", "WS2818", "--data", "GP2")
    assert (ran.status, ran.lines[1][:10]) == (0, "Frames: 4.")  # with the two blank ones


def lit_place(image):
    """Which of six LEDs is red. The margin is one LED wide."""
    row = np.asarray(image.convert("RGB"))[image.height // 2].astype(int)
    return int((row[:, 0] - row[:, 2]).argmax()) * 8 // image.width - 1


def test_png_and_gif_show_the_run(ledchain, script, tmp_path):
    png, gif = tmp_path / "out.png", tmp_path / "out.gif"
    assert ledchain("run", script(WALK), "--frames", 5, "--png", png, "--gif", gif).status == 0
    with Image.open(png) as still, Image.open(gif) as film:
        assert lit_place(still) == 4
        frames = [(lit_place(each), each.info["duration"]) for each in ImageSequence.Iterator(film)]
    assert [place for place, _ in frames] == [0, 1, 2, 3, 4]
    starts = list(itertools.accumulate(duration for _, duration in frames))
    assert starts[:4] == pytest.approx([100, 200, 300, 400], abs=40)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("nothing", "rainbow"),
        ("rainbow --chip WS2818", "give both"),
        ("rainbow --count 3", "describe --chip"),
        ("rainbow --chip CS8818 --pin 2", "DATA,CLOCK,LATCH"),
        ("rainbow --chip CS8818 --pin 2,2,3", "twice"),
        ("rainbow --chip WS2818 --pin 2 --order RGX", "any order"),
        ("rainbow --board raspberry_pi --runtime micropython", "runs blinka"),
        ("rainbow --firmware main.py --runtime circuitpython", "decides the runtime"),
        ("rainbow --firmware main.py", "no UF2"),
        ("rainbow --firmware absent.uf2", "absent.uf2: No such file"),
        ("rainbow --png absent/out.png", "folder"),
        ("main.py --vcd main.py", "named twice"),
    ],
)
def test_bad_options(ledchain, script, monkeypatch, options, message):
    path = script("pass")
    source = path.read_text()
    monkeypatch.chdir(path.parent)
    ran = ledchain("run", *options.split())
    assert (ran.status, path.read_text()) == (1, source)
    assert message in ran.err


def test_an_example_leaves_nothing_beside_itself(ledchain, tmp_path, monkeypatch):
    monkeypatch.setattr("ledchain_cli._viewer.scripts._PACKAGE", tmp_path)
    (tmp_path / "examples").mkdir()
    (tmp_path / "examples/saver.py").write_text(
        "from ledchain import Strip, lamp\nlamp.Lamp(Strip(2, 4)).save()\n"
        "print(open('lamp.json').read())"
    )
    assert '"version": 1' in ledchain("run", "saver").out
    assert [path.name for path in (tmp_path / "examples").iterdir()] == ["saver.py"]

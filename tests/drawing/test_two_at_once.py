"""Drawing from a timer, an interrupt or a thread while other code draws."""

import itertools
import sys
from pathlib import Path

import pytest

import ledchain
from compiled import ROOT, run_micropython
from ledchain import colours, effects, images, layouts, sevensegment, text
from ledchain._media import fonts

LIBRARY = str(Path(ledchain.__file__).parent)
GOLDEN = ROOT / "tests/media/images/golden"
COLOURS = (250, 0, 10, 200), (0, 90, 0, 7)
PALETTE = colours.Palette(colours.HEAT)


class Shared:
    """What both callers use. Each draws in its own half, or on a display of its own."""

    def __init__(self):
        self.display = layouts.Canvas(8, 4, channels=4)
        self.own = [layouts.Canvas(4, 2, channels=4) for _ in COLOURS]
        self.sprite = layouts.Canvas(2, 1, channels=4)
        self.sprite[:] = COLOURS
        for display in self.own:
            display.fill(0x808080)
        self.font = text.Font(GOLDEN / "v1.ledfont")
        self.image = images.Image(GOLDEN / "v1.ledimg")
        fonts.built_in("small")._cache = {}

    def finish(self):
        self.font.deinit()
        self.image.deinit()
        return [display[:] for display in (self.display, *self.own)]


CALLS = {
    "index": lambda s, n, c: s.display.__setitem__(n, c),
    "slice": lambda s, n, c: s.display.__setitem__(slice(n, 8, 2), c),
    "pixel": lambda s, n, c: s.display.pixel(n, 0, c),
    "line": lambda s, n, c: s.display.line(4 * n, 0, 4 * n + 3, 2, c),
    "rect": lambda s, n, c: s.display.rect(4 * n, 0, 4, 4, c),
    "circle": lambda s, n, c: s.display.circle(4 * n + 1, 1, 1, c),
    "blit": lambda s, n, c: s.display.blit(s.sprite, 4 * n, 0, c),
    "text": lambda s, n, c: s.display.text("17"[n], 4 * n, 0, c, font=text.SMALL),
    "font file": lambda s, n, c: s.own[n].text("A?"[n], 0, -1, c, font=s.font),
    "digits": lambda s, n, c: sevensegment.Digits(s.display, 1, start=8 * n).write(n, c),
    "image": lambda s, n, c: s.image.draw(s.own[n], -n, -n, 1 + n),
    "fade": lambda s, n, c: s.own[n].fade(0.1 + n / 2),
    "blend": lambda s, n, c: s.own[n].blend(c, 0.1 + n / 2),
    "gradient": lambda s, n, c: s.own[n].gradient(0, c),
    "paint": lambda s, n, c: s.own[n].paint(bytes(range(8)), PALETTE, 99 * n),
}


def interrupted(call, interruption, line):
    """Run `interruption` before the library's `line`th line. False if `call` ends sooner."""
    lines = itertools.count()
    happened = []

    def trace(frame, event, _argument):
        if event == "line" and next(lines) == line:
            happened.append(interruption())
        return trace if frame.f_code.co_filename.startswith(LIBRARY) else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    finally:
        sys.settrace(before)
    return bool(happened)


@pytest.mark.parametrize("name", CALLS)
def test_an_interruption_at_any_line_changes_neither_picture(name):
    def draw(caller):
        return lambda: CALLS[name](shared, caller, COLOURS[caller])

    shared = Shared()
    draw(0)()
    draw(1)()
    expected = shared.finish()
    for line in itertools.count():
        shared = Shared()
        happened = interrupted(draw(0), draw(1), line)
        drawn = shared.finish()
        if not happened:
            break
        assert drawn == expected, line
    assert line > 5


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.fill(0x010203),
        lambda d: d.rainbow(0),
        lambda d: d.gradient(0x010203, 0x040506),
        lambda d: d.load(b"\1\2\3" * len(d)),
    ],
)
def test_a_pixel_set_meanwhile_is_whole_and_does_not_spread(call):
    display = layouts.Canvas(3, 30)
    call(display)
    expected = display[:]
    for line in itertools.count():
        if not interrupted(lambda: call(display), lambda: display.pixel(0, 0, 0x808080), line):
            break
        assert display[0] in (expected[0], (128, 128, 128))
        assert display[1:] == expected[1:]


def test_a_comet_leaves_auto_write_on_for_others():
    display, seen = layouts.Canvas(4), []
    display.auto_write = True
    step = effects.Comet(display).step
    for line in itertools.count():
        if not interrupted(step, lambda: seen.append(display.auto_write), line):
            break
    assert set(seen) == {True}


def test_a_marquee_may_step_while_its_text_is_set():
    """It draws one text or the other, never one's pixels at the other's width."""
    display = layouts.Canvas(8, 8)

    def frame(before, after, line):
        marquee = text.Marquee(display, before, speed=8)
        happened = interrupted(lambda: setattr(marquee, "text", after), marquee.step, line)
        return happened and display[:]

    whole = [frame(string, string, 0) for string in ("WWW", "i")]
    for line in itertools.count():
        if not (drawn := frame("WWW", "i", line)):
            break
        assert drawn in whole


THREADS = f"""
import _thread, time
from ledchain import images, layouts
display, image = layouts.Canvas(20, channels=4), images.Image("{GOLDEN}/v1.ledimg")
def paint(n, colour, rounds):
    own = layouts.Canvas(8, 8)
    image.draw(own, frame=n + 1)
    picture, wrong = bytes(own._canvas), 0
    try:
        for _ in range(rounds):
            display[10 * n : 10 * n + 10] = colour
            wrong += display[10 * n] != colour
            display.rect(10 * n, 0, 10, 1, colour)
            image.draw(own, frame=n + 1)
            wrong += display[10 * n] != colour or own._canvas != picture
    finally:
        results.append(wrong)
results = []
paint(0, (0, 0, 0, 0), 1)
_thread.start_new_thread(paint, (1, {COLOURS[1]}, 3000))
paint(0, {COLOURS[0]}, 3000)
while len(results) < 3:
    time.sleep(0.01)
print(results)
"""


def test_two_threads_keep_their_colours_on_micropython():
    assert run_micropython(THREADS) == "[0, 0, 0]\n"


TIMER = """
from machine import Timer
from ledchain.layouts import Canvas
display, ticks, wrong = Canvas(4, channels=4), 0, 0
def tick(_timer):
    global ticks
    ticks += 1
    display[2] = (0, 90, 0, 7)
    display.pixel(3, 0, (0, 90, 0, 7))
tick(None)
timer = Timer(freq=1100, callback=tick, hard=True)
try:
    for _ in range(150):
        for _ in range(10):
            display[0] = (250, 0, 10, 200)
            wrong += display._canvas[3] != 200
        display.pixel(1, 0, (250, 0, 10, 200))
        wrong += display._canvas[7] != 200
finally:
    timer.deinit()
"""


def test_a_hard_timer_and_the_main_program_keep_their_colours(newest_micropython):
    """A hard callback may not allocate, either."""
    assert newest_micropython.run(TIMER) == ""
    assert newest_micropython.evaluate("ticks") > 50
    assert newest_micropython.evaluate("wrong") == 0
    assert newest_micropython.evaluate("display[:]") == [COLOURS[0]] * 2 + [COLOURS[1]] * 2

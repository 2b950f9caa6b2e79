"""Each back end draws what the function gives in floats."""

import pytest

from compiled import NO_PINS, run_built, run_micropython
from patterns.samples import FORMS, PRELUDE, SHAPES, TOLERANCE, call, errors, sample

MONTH = 30 * 86400
# These rates are exact in binary, so the floats can be followed however late it is. The times are
# whole, as a board's float could not hold their fractions.
AGED = [
    (SHAPES[0], "rgb(wave(p.x+p.t/8),fraction((p.y-p.t)/8),noise(p.x,p.t/4))", MONTH + 1),
    (SHAPES[3], "rgb(wave(p.t*random(p.index)),minimum(p.t*10,1),p.t/4-floor(p.t/4))", MONTH + 1),
    (SHAPES[0], "rgb(floor(p.t+0.5)%4/4,random(floor(p.t+p.x)),p.t%8/8)", 12 * MONTH + 3),
]
AGED = [(shape, "lambda p,k:" + body, t) for shape, body, t in AGED]
LONG = (
    SHAPES[3],
    "lambda p,k:hsv(noise(p.x*k,p.y*k,p.z+p.t,octaves=3),p.radius/(p.angle+.5))",
    1.5,
)
# What is too large, or has no answer, must still leave the neighbours' pixels alone.
WILD = """
whole = layouts.Canvas(12)
whole.fill(0x010203)
part = layouts.segment(whole, 2, 10)
def wild(p, k):
    v = (p.x - 0.4) * 30000
    for _ in range(6):
        v = v * v * k - v / (p.index - 3) + sqrt(v) + distance(v, v) + angle(v, v) + v % (v * k)
    return p.palette(v) + hsv(v, noise(v), random(v))
effect = Pattern(part, wild, k=0)
for k in (0, 30000):
    effect.k = k
    effect.draw(1e9)
Pattern(part, lambda p, k: rgb(1 / k, -1 / k + 1, k / k + p.x % k + 0.2), k=0).draw(0)
print(whole[:2] + whole[10:] == [(1, 2, 3)] * 4, set(part[:]))
"""
TAMED = "True {(255, 0, 51)}"


def check(samples, printed):
    pictures = printed.split()
    compared = 0
    for each, picture in zip(samples, pictures, strict=True):
        found = errors(each, picture)
        assert max(found, default=0) <= TOLERANCE, each
        compared += len(found)
    assert compared > 0.97 * sum(map(len, pictures)) / 6  # few pixels are at a jump


def source(samples):
    return PRELUDE + "".join(map(call, samples))


def test_cpython(capsys):
    samples = [*map(sample, range(150)), *AGED, LONG]
    exec(source(samples), {})
    check(samples, capsys.readouterr().out)
    exec(PRELUDE + WILD, {})
    assert capsys.readouterr().out.strip() == TAMED


def test_viper_on_the_desktop():
    samples = [*map(sample, range(300)), *AGED, LONG]
    check(samples, run_micropython(NO_PINS + source(samples)))
    proof = "import ledchain; print(ledchain._late.pattern_renderer.__name__)"
    assert run_micropython(NO_PINS + PRELUDE + WILD + proof).splitlines() == [
        TAMED,
        "ledchain.patterns._renderers.viper",
    ]


def test_a_board_that_refuses_machine_code_draws_the_same(tmp_path):
    samples = [*map(sample, range(20)), *AGED]
    check(samples, run_built(NO_PINS + source(samples), tmp_path))


def every_form(seed):
    """Patterns that between them use each word once, on each kind of display in turn."""
    forms = FORMS.split()
    for n, at in enumerate(range(0, len(forms), 9)):
        sums = ["+".join(forms[at + first : at + 9 : 3]) or "0" for first in range(3)]
        result = "rgb(triangle({}),triangle({}),triangle({}))".format(*sums)
        yield sample(seed + n, 0, result)


def test_every_firmware(every_pico):
    """Each compiler makes other code, and each ulab has other functions."""
    samples = [*every_form(0), LONG, *AGED]
    samples.append((SHAPES[2], "lambda p,k:p.palette(p.x)*p.y+p.palette(wave(p.t))/4", 0.5))
    samples.append((SHAPES[1], "lambda p,k:p.x", 0))
    every_pico.run(PRELUDE)
    check(samples, "\n".join(every_pico.run(call(each)) for each in samples))


def test_overflow_on_firmware(newest_pico):
    assert newest_pico.run(PRELUDE + WILD.replace("range(6)", "range(3)")).strip() == TAMED


def test_a_frame_allocates_nothing(newest_micropython):
    code = """
import gc
effect = Pattern(layouts.Canvas(8, 8), lambda p, k: noise(p.x * k, p.y + p.t), k=3, speed=2.5)
def frames():
    before = gc.mem_alloc()
    effect.step()
    effect.draw(2592000.5)
    return gc.mem_alloc() - before
frames()
print(frames())
"""
    assert newest_micropython.run(PRELUDE + code).strip() == "0"


@pytest.mark.parametrize("source", ["wave(p.x + p.t)", "p.x * 0.98"])
def test_the_comparison_notices_a_wrong_picture(source, capsys):
    exec(PRELUDE + call((SHAPES[0], "lambda p,k:rgb(p.x,0,0)", 1)), {})
    found = errors((SHAPES[0], f"lambda p,k:rgb({source},0,0)", 1), capsys.readouterr().out)
    assert max(found) > TOLERANCE


def test_a_crowded_heap_gets_shorter_loops_that_draw_the_same():
    samples = [*map(sample, range(40)), LONG]
    packing = "import gc; gc.threshold(1 << 20)\n"
    check(samples, run_micropython(NO_PINS + packing + source(samples)))
    loops = f"print(len(Pattern({LONG[0]}, {LONG[1]}, k=1)._renderer._last))"
    usual, crowded = (run_micropython(NO_PINS + each + PRELUDE + loops) for each in ("", packing))
    assert int(crowded) > int(usual)

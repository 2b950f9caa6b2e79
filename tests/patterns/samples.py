"""Seeded random patterns, and what each should draw by the same function in floats."""

import math
import random
from types import SimpleNamespace

from ledchain import colours, layouts, patterns

WORDS = {name: value for name, value in vars(patterns).items() if name[0] != "_"}
KNOB = 1.7
TOLERANCE = 3
_SPIRAL = [(n % 5 * (-1) ** n, n * 7 % 11, n) for n in range(21)]
SHAPES = [
    "layouts.Canvas(6, 4)",
    "layouts.Canvas(70)",
    "layouts.Canvas(4, 6, channels=4)",
    f"layouts.points(layouts.Canvas(21), {_SPIRAL}, up='z')",
    "layouts.Canvas(1, 9)",
]
_LEAVES = "p.x p.x p.y p.y p.z p.radius p.angle k (p.index/p.count) wave(p.t/7) {c}"
# {} is another expression, {c} a constant, and {p} a positive one.
FORMS = """
({}+{}) ({}-{}) ({}*{}) ({}*{c}) ({c}-{}) ({}/{c}) ({}/(abs({})+0.4)) ({}/-k) ({}%{p}) ({}%k)
({}%(abs({})+0.3)) ({}//{p}) (-{}) ({}**2) (clamp({},-1,1)**3) abs({}) floor({}*3) fraction({})
wave({}) triangle({}) square({},0.3) sqrt(abs({})+0.01) sqrt({}) distance({},{}) distance({},{},{})
angle({},{}) minimum({},{}) maximum({},{},{c}) clamp({}) mix({},{},{}) smoothstep({c},2.5,{})
smoothstep(k,-1,{}) where(p.y+{}>{},{},{}) where((p.x+{}<=0.6)|(p.y*k>=0.4),{},{c})
where((p.index!=4)&(p.x+p.y<0.7),{},{}) noise({}) noise({},{}) noise({},{}-p.t,p.t/4)
noise({}*2,{},octaves=2) random(p.index) random(floor({}*2),floor(p.t*k)) random(p.index//2,3)
wave({}+p.t*{c}) fraction(({}-p.t)/k) triangle(p.t*random(p.index)+{}) (({}+p.t)%{p})
minimum(p.t/9,{}) random(floor(p.t*random(p.index)-2)) (p.t-floor(p.t+{})) (floor(p.x-p.t)%3)
smoothstep(0,30,p.t*random(p.index)) ((p.index%3==1)*{})
"""
_RESULTS = [
    "rgb({},wave({}),triangle({}))",
    "rgb(triangle({}),{},fraction({}))",
    "hsv({},{},wave({}))",
    "triangle({})",
    "p.palette(wave({}))*wave({})+rgb(0x102040)",
    "mix(hsv({}),rgb({},0.5,0),wave({}))",
    "where(p.x+{}>0.5,hsv({}),0.2)",
]


def sample(seed, depth=2, result=None):
    """A shape, a pattern and a time. The first two are source."""
    chance = random.Random(seed)

    def filled(form, depth):
        parts = [expression(depth - 1) for _ in range(form.count("{}"))]
        number, positive = (chance.choice((1, 2, 3, 0.37, 0.5, 1.9)) for _ in range(2))
        return form.format(*parts, c=number * chance.choice((1, -1)), p=positive)

    def expression(depth):
        return filled(chance.choice((FORMS if depth > 0 else _LEAVES).split()), depth)

    source = "lambda p,k:" + filled(result or chance.choice(_RESULTS), depth + 1)
    return SHAPES[seed % len(SHAPES)], source, chance.randrange(-640, 1920) / 64 + 1 / 256


PRELUDE = f"""
from ledchain import colours, layouts
from ledchain.patterns import *
def show(d, f, t):
    Pattern(d, f, colours.HEAT, k={KNOB}).draw(t)
    print(''.join(['%02x%02x%02x' % d[n][:3] for n in range(len(d))]))
"""


def call(sample):
    """Source that prints the sample's picture as a line of hexadecimal, after `PRELUDE`."""
    return "show({}, {}, {})\n".format(*sample)


def pixels_of(display):
    """The `p` of each pixel, by the definitions in the manual."""
    places = display._describe().get("places")
    longest = max(display.width, display.height)
    if places:
        sizes = [max(axis) for axis in zip(*places, strict=True)]
    else:
        sizes = display.width / longest, display.height / longest, 0
        cells = (divmod(n, display.width) for n in range(len(display)))
        places = [((column + 0.5) / longest, (row + 0.5) / longest, 0) for row, column in cells]
    for index, (x, y, z) in enumerate(places):
        dx, dy, dz = (at - size / 2 for at, size in zip((x, y, z), sizes, strict=True))
        angle = math.atan2(dz if sizes[2] else dy, dx) / math.tau % 1
        radius = math.hypot(dx, dy, dz)
        yield dict(x=x, y=y, z=z, radius=radius, angle=angle, index=index, count=len(display))


def in_floats(function, pixel, t, knob, palette):
    def pick(value):
        return patterns.rgb(palette[round(255 * patterns.clamp(value))])

    result = function(SimpleNamespace(**pixel, t=t, palette=pick), knob)
    channels = (result if hasattr(result, "channels") else pick(result)).channels
    return [255 * patterns.clamp(channel) for channel in channels[:3]]


def errors(sample, printed):
    """How many levels each pixel is out. Those at a jump are left out."""
    shape, source, t = sample
    function, palette = eval(source, dict(WORDS)), colours.Palette(colours.HEAT)
    drawn, found = bytes.fromhex(printed), []
    for n, pixel in enumerate(pixels_of(eval(shape, {"layouts": layouts}))):
        wanted = in_floats(function, pixel, t, KNOB, palette)
        error = _apart(wanted, drawn[3 * n : 3 * n + 3])
        if error <= TOLERANCE or not _is_at_a_jump(source, pixel, t, palette, wanted):
            found.append(error)
    return found


def _is_at_a_jump(source, pixel, t, palette, wanted):
    """Whether the floats themselves move by over 3 levels when values move by a 5,000th."""
    chance = random.Random(0)

    def nudged(value):
        return value + chance.uniform(-2e-4, 2e-4)

    words = dict(WORDS)
    for name in ("floor", "fraction", "square", "sqrt", "angle", "wave", "triangle"):
        words[name] = lambda first, *rest, word=WORDS[name]: word(nudged(first), *rest)
    function = eval(source, words)
    for _ in range(30):
        near = {
            name: at if name in ("index", "count") else nudged(at) for name, at in pixel.items()
        }
        if _apart(wanted, in_floats(function, near, nudged(t), nudged(KNOB), palette)) > TOLERANCE:
            return True
    return False


def _apart(levels, others):
    return max(abs(a - b) for a, b in zip(levels, others, strict=True))

"""The effects that are patterns. Copy one, and give it to `Pattern` with its colours and knobs."""

from ledchain.effects._stage import altitude, is_strip, recipe, spacing, upright
from ledchain.patterns import (
    angle,
    clamp,
    distance,
    floor,
    fraction,
    maximum,
    minimum,
    noise,
    random,
    rgb,
    smoothstep,
    triangle,
    wave,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.patterns import Number, Pixel, Shade


@recipe("aurora", zoom=(2, 0.5, 6))
def aurora(p: "Pixel", zoom: float) -> "Shade":
    """Curtains of northern light."""
    hem = 0.05 + 0.6 * noise(p.x * zoom + p.t / 5, p.t / 4)
    above = altitude(p) - hem
    rays = noise(p.x * zoom * 5 - p.t / 2, p.t)
    light = smoothstep(-0.12, 0.03, above) * clamp(0.6 + 0.5 * rays - above * 1.1)
    return p.palette(light) * clamp(light * 3)


@recipe("neon", size=(1.5, 0.8, 4))
def balls(p: "Pixel", size: float) -> "Shade | Number":
    """Three balls bounce."""
    across, up = upright(p)
    sharp = 1 / (size * max(spacing(p), 0.01))  # more would overflow when it is squared
    tall, picture = 1 if is_strip(p) else p.height, 0
    for n in range(3):
        flight = fraction(p.t * (0.5 + 0.09 * n) + n / 3)
        y = (up - 0.04 - flight * (1 - flight) * (3.6 - 0.6 * n)) * tall * sharp
        x = 0 if is_strip(p) else (triangle(p.t / (7 + 2 * n) + n / 4) - 0.5) * 0.8 * p.width
        x = (across - x) * sharp
        picture += p.palette(n / 3) * clamp(1.3 - x * x * 0.8 - y * y * 0.8)
    return picture


@recipe("candle", beams=(1, 1, 4))
def beacon(p: "Pixel", beams: float) -> "Shade":
    """A beam sweeps round, with an afterglow."""
    glow = fraction((p.x if is_strip(p) else p.angle) * floor(beams + 0.5) - p.t * 0.4)
    light = glow * glow * smoothstep(1, 0.96, glow) * 1.1
    return p.palette(light) * clamp(light * 3)


@recipe("candle", draught=(0.5, 0, 1))
def candle(p: "Pixel", draught: float) -> "Shade":
    """One flame sways and flickers. A strip is a row of candles."""
    flicker = 1 - draught * noise(p.x * 7 if is_strip(p) else 0, p.t * 4, octaves=2)
    if is_strip(p):
        return p.palette(flicker * 1.5 - 0.4) * (0.4 + 0.6 * flicker)
    across, up = upright(p)
    sway = (noise(up * 1.5 - p.t * 2) - 0.5) * draught * up * 0.7
    x = (across / p.height - sway) * (2 + 3.5 * up * up)
    heat = 1.25 - distance(x * 1.5, (up - 0.33) * (2.7 - flicker * 1.2))
    return p.palette(maximum(heat, 0.16 * flicker + heat * 0.12)) * clamp(heat + 1)


@recipe("sky", zoom=(3, 1, 10), cover=(0.5, 0, 1))
def clouds(p: "Pixel", zoom: float, cover: float) -> "Number":
    """Clouds drift across the sky."""
    mist = noise(p.x * zoom - p.t / 3, p.y * zoom * 1.5 + p.t / 20, octaves=3)
    return smoothstep(0.3, 0.75, mist + (cover - 0.55) * 0.6) * 0.6


@recipe("rainbow", density=(0.5, 0.05, 1))
def confetti(p: "Pixel", density: float) -> "Shade":
    """Specks of colour pop up and fade."""
    life = p.t * 0.7 + random(p.index)
    luck = random(p.index, floor(life))
    return p.palette(fraction(luck * 40)) * ((luck < density) * (1 - fraction(life)) ** 2)


@recipe("berry", zoom=(2, 0.5, 6), lines=(4, 1, 10))
def contours(p: "Pixel", zoom: float, lines: float) -> "Shade":
    """The contour lines of a shifting landscape."""
    land = noise(p.x * zoom, p.y * zoom, p.z * zoom + p.t / 6)
    return p.palette(triangle(land + p.t / 30)) * wave(land * lines - p.t / 3)


@recipe("neon", size=(0.42, 0.15, 0.8))
def fireworks(p: "Pixel", size: float) -> "Shade | Number":
    """Shells burst into glittering sparks."""
    glitter, picture = 0.3 + 2.2 * random(p.index, floor(p.t * 12)) ** 2, 0
    for n in range(2):
        life = p.t * 0.55 + n / 2
        luck, rest = random(floor(life) + 99 * n), 1 - fraction(life)
        x = p.x - 0.2 * p.width - 0.6 * p.width * luck
        y = p.y - 0.25 * p.height - 0.4 * p.height * fraction(luck * 7)
        flash = rest**4
        out = (x * x + y * y) * (1 / (size * (1 - flash) + 0.03)) ** 2
        sparks = clamp(minimum(out + flash, 4 - out * 4))
        picture += p.palette(fraction(luck * 23)) * (sparks * (flash + glitter * rest))
    return picture


@recipe("heat", height=(0.8, 0.2, 1.5))
def flames(p: "Pixel", height: float) -> "Shade":
    """Tongues of flame that rise on any shape."""
    across, up = upright(p)
    tongues = noise((across + p.z) * 6, up * 3 - p.t * 2.2, p.t * 0.8)
    heat = 0.95 - up * (1 / height) + (tongues - 0.55) * (0.5 + up)
    return p.palette(heat) * clamp(heat * 6)


@recipe((0x300010, 0xC00020, 0xFF1040, 0xFF90A0))
def heartbeat(p: "Pixel") -> "Shade":
    """A heart thumps twice, and rests."""
    beat = fraction(p.t * 0.9)
    thump = smoothstep(0.14, 0, abs(beat - 0.14)) + 0.6 * smoothstep(0.2, 0, abs(beat - 0.42))
    side = 1 if is_strip(p) else min(p.height, max(p.width, 0.4))
    x = abs(p.x - p.width / 2) / side
    y = 0 if is_strip(p) else (p.y - p.height / 2) / side * 1.15 + x * 0.75 - 0.12
    light = clamp((0.36 + 0.12 * thump - distance(x, y)) * 7) * (0.55 + 0.4 * thump)
    return p.palette(light) * clamp(light * 4)


@recipe("peacock", mirrors=(5, 2, 8))
def kaleidoscope(p: "Pixel", mirrors: float) -> "Shade":
    """Mirrored petals turn and unfold."""
    wedge = triangle((p.angle + p.t / 40) * floor(mirrors + 0.5)) * p.radius
    glass = noise(wedge * 4 + p.t / 5, p.radius * 6 - p.t / 2)
    return p.palette(triangle(glass * 0.6 + p.t / 12)) * (0.25 + 0.75 * wave(glass * 1.5))


@recipe("lava", size=(0.3, 0.15, 0.5))
def lava(p: "Pixel", size: float) -> "Number":
    """Blobs rise, merge and sink, as in a lava lamp."""
    across, up = upright(p)
    wax = clamp(0.7 - up * 4)
    for n in range(4):
        sharp = 1 / (size * (0.45 if is_strip(p) else 1) * (1.2 - 0.1 * n))
        y = (up - wave(p.t / (9 + 2.3 * n) + n * 0.37)) * sharp
        x = 0 if is_strip(p) else across - (wave(p.t / (23 - n) + n * 0.41) - 0.5) * 0.75 * p.width
        wax += clamp(1 - (x * sharp) ** 2 - y * y) ** 2
    return 0.2 + smoothstep(0.25, 0.45, wax) * 0.3 + wax * 0.28


@recipe((0x000838, 0x003090, 0x0070C0, 0x00B8C8, 0xE0FFFF), zoom=(1.5, 0.5, 6))
def ocean(p: "Pixel", zoom: float) -> "Number":
    """Swells roll in, and foam where they meet."""
    x, y = p.x * zoom, p.y * zoom
    bend = noise(x + p.t / 7, y - p.t / 5)
    swell = wave(y * 1.3 + x * 0.5 + bend * 0.9 - p.t / 3) + wave(y * 0.6 - x * 1.3 - p.t / 5) / 4
    return 0.1 + swell * 0.45 + clamp(swell + bend * 0.5 - 1.3) * 1.3


@recipe("rainbow", size=(0.3, 0.1, 0.6))
def orbits(p: "Pixel", size: float) -> "Shade | Number":
    """Three glowing lights circle, and mix where they cross."""
    picture = 0
    for n in range(3):
        x = (p.x - p.width * (0.12 + 0.76 * wave(p.t / (4 + n) + n / 3))) * (1 / size)
        y = (p.y - p.height * (0.12 + 0.76 * wave(p.t / (5.3 - n) + n / 5))) * (1 / size)
        picture += p.palette(0.02 + n * 0.3) * clamp(1 - x * x - y * y) ** 2
    return picture


@recipe((0x004878, 0x0088B0, 0x30D0D8, 0xF0FFFF), zoom=(3.5, 1, 10))
def pool(p: "Pixel", zoom: float) -> "Number":
    """Sunlight plays on the floor of a pool."""
    x, y = p.x * zoom, p.y * zoom
    first, second = noise(x + p.t / 3, y + p.t / 5), noise(x - p.t / 4 + 9.5, y - p.t / 3 + 4.5)
    return clamp(1 - abs(first - second) * 2.6) ** 3


@recipe("ice", density=(0.6, 0.1, 1))
def rain(p: "Pixel", density: float) -> "Shade":
    """Drops streak down."""
    _, up = upright(p)
    lane = 0 if is_strip(p) else floor(p.x / spacing(p))
    pace = 1.2 + 0.4 * floor(random(lane) * 3)
    fall = up * (4 if is_strip(p) else 1.3) + p.t * pace + random(lane, 1)
    light = clamp(1 - fraction(fall) * 1.7) * (random(lane, floor(fall)) < density)
    return p.palette(light) * clamp(light * 3)


@recipe("rainbow", zoom=(1, 0.2, 5))
def rainbow(p: "Pixel", zoom: float) -> "Number":
    """The colours slide along the longest side."""
    return fraction((p.x if p.width >= p.height else p.y) * zoom + p.t * 0.23)


@recipe("neon", zoom=(1, 0.3, 3))
def ribbons(p: "Pixel", zoom: float) -> "Shade | Number":
    """Three ribbons weave through each other."""
    picture = 0
    for n in range(3):
        swing = wave(p.x * zoom * (0.7 + 0.3 * n) + p.t * (0.3, -0.22, 0.17)[n]) - 0.5
        middle = 0.5 + swing * (0.5 + 0.35 * wave(p.t / 7 + n / 3))
        picture += p.palette(0.05 + n * 0.33) * clamp(1.2 - abs(altitude(p) - middle) * 8)
    return picture


@recipe("ice", rings=(6, 2, 12))
def ripples(p: "Pixel", rings: float) -> "Shade":
    """Drops fall on a pond, and rings spread."""
    water = 0.2
    for n in range(2):
        life = p.t * 0.3 + n / 2
        drop, age = floor(life), fraction(life)
        x, y = p.x - p.width * random(drop, n), p.y - p.height * random(drop, n + 2)
        behind = clamp(age * 0.9 - distance(x, y))
        water += (wave(behind * rings) - 0.5) * clamp(1 - behind * 2.2) * (2 - 2 * age)
    return p.palette(water) * clamp(water * 5 + 0.2)


@recipe((0x400000, 0xFF0000, 0xFF6030), tail=(0.25, 0.05, 0.5))
def scanner(p: "Pixel", tail: float) -> "Shade":
    """A bar of light sweeps to and fro."""
    along = (p.x if p.width >= p.height else p.y) / 2
    since = minimum(fraction(p.t * 0.4 - along), fraction(p.t * 0.4 + along))
    light = clamp(1 - since * (1 / tail)) ** 2
    return p.palette(light) * clamp(light * 3)


@recipe((0x000828, 0x7090D0, 0xFFFFFF), density=(0.5, 0.1, 1))
def snow(p: "Pixel", density: float) -> "Number":
    """Flakes drift down, the near ones faster."""
    down, light = (1 - p.x if is_strip(p) else p.y) / spacing(p), 0
    for n in range(2):
        y = down / 5 - p.t * (0.9 - 0.4 * n)
        x = 0.5 if is_strip(p) else p.x / spacing(p) / 4 + wave(p.t / 5 + n / 3) * 0.6
        luck = random(floor(x) + 99 * n, floor(y))
        across = 0 if is_strip(p) else abs(fraction(x) - 0.25 - fraction(luck * 9) / 2) * 4
        along = abs(fraction(y) - 0.25 - fraction(luck * 31) / 2) * 5
        light += clamp(1.3 - across) * clamp(1.2 - along) * (luck < density) * (1 - 0.5 * n)
    return light


@recipe("sunset", arms=(2, 1, 5), twist=(2.5, 0, 6))
def spiral(p: "Pixel", arms: float, twist: float) -> "Shade":
    """Arms wind round the middle, or up a tree."""
    out = p.y if p.depth else p.radius
    arm = wave(p.angle * floor(arms + 0.5) + out * twist - p.t * 0.6)
    return p.palette(triangle(out * 0.6 - p.t / 9)) * smoothstep(0.1, 0.8, arm)


@recipe("nebula", density=(0.2, 0.02, 0.6))
def stars(p: "Pixel", density: float) -> "Shade":
    """Stars glimmer in front of a drifting nebula."""
    luck = random(p.index)
    glimmer = wave(p.t / 2 + luck * 90) * wave(p.t / 7 + luck * 230)
    gas = noise(p.x * 3 + p.t / 9, p.y * 3)
    return p.palette(0.1 + gas * gas * 0.5) + rgb(1, 0.95, 0.85) * (luck < density) * (
        0.15 + glimmer
    )


@recipe((0x080820, 0x384080, 0x9090F0, 0xFFFFFF), fury=(0.8, 0.1, 1))
def storm(p: "Pixel", fury: float) -> "Number":
    """Lightning flashes through dark clouds."""
    strike, age = floor(p.t * 0.8), fraction(p.t * 0.8)
    flash = (random(strike) < fury) * clamp(1 - age * 1.6) * (0.6 + 0.4 * wave(age * 3 + 0.25))
    fork = p.width * (0.2 + 0.6 * random(strike, 1)) + noise(p.y * 6, strike) * 0.3 - 0.15
    away = abs(p.x - fork)
    cloud = noise(p.x * 4 - p.t / 2, p.y * 5)
    return cloud * 0.38 + flash * (clamp(1.2 - away * 16) + cloud * clamp(0.6 - away))


@recipe("candy", zoom=(1, 0.3, 4))
def stripes(p: "Pixel", zoom: float) -> "Number":
    """Slanting stripes climb like a barber's pole."""
    slant = p.y * zoom + (p.angle if p.depth else p.x * zoom)
    band = fraction(slant + p.t / 5) * 5
    return (floor(band) + smoothstep(0.7, 1, fraction(band))) / 5


@recipe("neon", rings=(0.8, 0.3, 2))
def tunnel(p: "Pixel", rings: float) -> "Shade":
    """A flight down a winding tunnel."""
    x = p.x - p.width * (0.35 + 0.3 * wave(p.t / 7))
    y = p.y - p.height * (0.35 + 0.3 * wave(p.t / 5))
    out = distance(x, y)
    depth = rings / (out + 0.15)
    walls = wave(depth + p.t) * (0.75 + 0.25 * wave(angle(x, y) * 6 + p.t / 3))
    return p.palette(triangle(depth / 8 + p.t / 8)) * (walls * clamp(out * 5))

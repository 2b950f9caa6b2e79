"""The effects that follow sound. They are patterns, like those in `_recipes`."""

from ledchain.effects._stage import is_strip, recipe, spacing, upright
from ledchain.patterns import clamp, floor, fraction, noise, random, triangle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.patterns import Pixel, Shade, Sound


@recipe("rainbow")
def spectrum(p: "Pixel", sound: "Sound") -> "Shade":
    """A bar for each band, from bass to treble. On a strip, the bands glow side by side."""
    place = p.angle if p.depth else p.x / p.width
    loud = sound.band(place)
    light = loud if is_strip(p) else clamp((loud - upright(p)[1]) * p.height / spacing(p))
    return p.palette(place * 0.8) * light


@recipe((0x00FF20, 0x20FF00, 0xFFC000, 0xFF0000))
def meter(p: "Pixel", sound: "Sound") -> "Shade":
    """A level meter, along the longest side."""
    along = p.x if p.width > p.height else 1 - p.y / p.height
    return p.palette(along) * clamp((sound.level - along) / spacing(p))


@recipe("neon")
def pulse(p: "Pixel", sound: "Sound") -> "Shade":
    """Each beat sends out a ring in a new colour, from a core that swells with the level."""
    ring = clamp(1.2 - abs(p.radius - 0.65 * (1 - sound.beat)) * 9) * clamp(sound.beat * 3)
    core = clamp((sound.level * 0.3 - p.radius) * 12)
    return p.palette(fraction(sound.beats * 0.375)) * (ring + core)


@recipe("heat")
def blaze(p: "Pixel", sound: "Sound") -> "Shade":
    """Flames that leap with the bass."""
    across, up = upright(p)
    tongues = noise((across + p.z) * 6, up * 3 - p.t * 2.5, p.t)
    heat = (sound.band(0.1) + sound.level) * (0.35 + 0.55 * tongues) - up * 0.8
    return p.palette(heat) * clamp(heat * 6)


@recipe("rainbow", density=(0.5, 0.1, 1))
def glitter(p: "Pixel", sound: "Sound", density: float) -> "Shade":
    """Sparks that each belong to a band, and flash with it."""
    life = p.t * 2 + random(p.index)
    luck = random(p.index, floor(life))
    place = fraction(luck * 20)
    light = (luck < density) * triangle(life) * sound.band(place)
    return p.palette(place * 0.8) * clamp(light * 2.5)

"""The part of `ledchain.colours` that stays on the shelf until it is used."""

from ledchain._base import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

PALETTES = (
    "AURORA", "AUTUMN", "BERRY", "CANDLE", "CANDY", "DESERT", "FESTIVE", "FOREST", "HEAT", "ICE",
    "LAVA", "NEBULA", "NEON", "OCEAN", "PASTEL", "PEACOCK", "PHOSPHOR", "RAINBOW", "SKY", "SUNSET",
)  # fmt: skip

# From dark to bright
AURORA = (0x000008, 0x381070, 0x2050A0, 0x00B890, 0x20FF60, 0xC0FFA0)
CANDLE = (0x000000, 0x702000, 0xC85808, 0xFF9020, 0xFFC060)
ICE = (0x000000, 0x001860, 0x1050C0, 0x50B0F0, 0xB0E8FF, 0xFFFFFF)
LAVA = (0x100000, 0x500008, 0xB00800, 0xFF3800, 0xFF8800, 0xFFD830)
NEBULA = (0x000008, 0x181060, 0x6018A8, 0xD02898, 0xFF8878, 0xFFF0D0)
PHOSPHOR = (0x000000, 0x004810, 0x009018, 0x10E030, 0xC8FFC8)

# These end as they begin.
AUTUMN = (0x701008, 0xD83000, 0xFF8000, 0xFFC020, 0x887810, 0xB04800, 0x701008)
BERRY = (0x300870, 0x8010C0, 0xF01078, 0xFF7090, 0xC00028, 0x300870)
CANDY = (0xFF1030, 0xFFFFFF, 0xFF50B0, 0x50E0FF, 0xFFFFFF, 0xFF1030)
DESERT = (0x682038, 0xC85020, 0xF8A040, 0xFFE0A0, 0xD88050, 0x682038)
FESTIVE = (0xFF0000, 0xFF0000, 0xFFB020, 0x00C020, 0x00C020, 0xFFE8C0, 0xFF0000)
FOREST = (0x003818, 0x088020, 0x60C010, 0xD8E850, 0x209860, 0x003818)
NEON = (0xFF00A0, 0x7000FF, 0x00D0FF, 0x00FF90, 0xE0FF00, 0xFF00A0)
PASTEL = (0xFF98B0, 0xFFD890, 0xA0FFB0, 0x90D0FF, 0xD0A0FF, 0xFF98B0)
PEACOCK = (0x101890, 0x0078E0, 0x00D0A0, 0xE0C020, 0x008868, 0x6010B0, 0x101890)
SKY = (0x0840D0, 0x2070F0, 0x70B0FF, 0xFFFFFF, 0x80B8F8, 0x0840D0)


def from_fastled(gradient: "Sequence[int] | Sequence[Sequence[int]]") -> "dict[int, int]":
    """A FastLED or WLED gradient as stops, for a `Palette` or an effect.

    Each stop is a position, red, green and blue: as a tuple, or with all the numbers in one list.
    """
    gradient = checks.plain(gradient)
    if not isinstance(gradient, (list, tuple, bytes, bytearray)):
        raise TypeError(f"gradient={gradient!r}: use a list of (position, red, green, blue)")
    numbers: "list[int]" = []
    for item in gradient:
        is_stop = isinstance(item, (list, tuple)) and len(item) == 4
        for number in item if is_stop else (item,):  # pyright: ignore[reportGeneralTypeIssues]
            numbers.append(checks.whole("a gradient's number", number, 0, 255))
    if not numbers or len(numbers) % 4:
        raise ValueError(f"gradient has {len(numbers)} numbers: use four for each stop")
    stops: "dict[int, int]" = {}
    for at in range(0, len(numbers), 4):
        position, red, green, blue = numbers[at : at + 4]
        if at and position < numbers[at - 4]:
            raise ValueError(f"position {position} follows {numbers[at - 4]}: put them in order")
        while position in stops and position < 255:  # two stops in one place make a hard edge
            position += 1
        stops.setdefault(position, red << 16 | green << 8 | blue)
    return stops

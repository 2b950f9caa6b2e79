"""A pattern of two lines: embers rise on a 16 by 16 serpentine matrix of WS2818 pixels.

docs/patterns.md shows how to write your own.
"""

from ledchain import Strip, colours, effects, layouts
from ledchain.patterns import Pattern, Pixel, noise
from ledchain_boards import wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.patterns import Number


def embers(p: Pixel, zoom: "Number") -> "Number":
    heat = noise(p.x * zoom, p.y * zoom + p.t * 2, p.t / 2, octaves=2)
    return heat * p.y * 1.5


with Strip(wiring.strip, 256, spi=wiring.strip_spi(), brightness=0.2, gamma=2.2) as strip:
    matrix = layouts.matrix(strip, 16, 16, serpentine=True)
    effect, pacer = Pattern(matrix, embers, colours.HEAT, zoom=4), effects.Pacer(matrix, 30)
    while True:
        effect.step()
        pacer.wait()
        matrix.show()

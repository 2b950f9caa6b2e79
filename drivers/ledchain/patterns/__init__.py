"""Effects that are written as one pixel's colour, and run compiled. docs/patterns.md teaches them.

def ripple(p):
    return hsv(p.radius - p.t / 4)

effect = Pattern(display, ripple)
while True:
    effect.step()
    display.show()
"""

from ledchain.patterns._pattern import Pattern as Pattern
from ledchain.patterns._pixel import Pixel as Pixel
from ledchain.patterns._trace import floor as floor
from ledchain.patterns._words import angle as angle
from ledchain.patterns._words import clamp as clamp
from ledchain.patterns._words import distance as distance
from ledchain.patterns._words import fraction as fraction
from ledchain.patterns._words import hsv as hsv
from ledchain.patterns._words import maximum as maximum
from ledchain.patterns._words import minimum as minimum
from ledchain.patterns._words import mix as mix
from ledchain.patterns._words import noise as noise
from ledchain.patterns._words import random as random
from ledchain.patterns._words import rgb as rgb
from ledchain.patterns._words import smoothstep as smoothstep
from ledchain.patterns._words import sqrt as sqrt
from ledchain.patterns._words import square as square
from ledchain.patterns._words import triangle as triangle
from ledchain.patterns._words import wave as wave
from ledchain.patterns._words import where as where

TYPE_CHECKING = False
if TYPE_CHECKING:  # for annotations, which boards do not read
    from ledchain.patterns._sound import Sound as Sound
    from ledchain.patterns._trace import Number as Number
    from ledchain.patterns._words import Shade as Shade

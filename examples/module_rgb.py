"""A rainbow on a full-colour 16×16 module of CS8816s: a chain for each of red, green and blue."""

from ledchain import Panel, chips
from ledchain_boards import wiring

pins = wiring.hub75.copy()
pins["data"] = pins["data"][:3]

with Panel(chips.CS8816, 16, 16, gamma=2.2, **pins) as module:
    offset = 0
    while True:
        module.rainbow(offset)
        module.show()
        module.hold(0.03)
        offset += 4

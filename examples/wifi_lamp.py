"""A lamp of 60 pixels that phones and Home Assistant control. docs/lamp.md has the steps.

Put wifi.txt on the board too: the network's name on its first line, and its password on the second.
"""

from ledchain import Strip, lamp
from ledchain_boards import wiring

with Strip(wiring.strip, 60, spi=wiring.strip_spi(), gamma=2.2, max_milliamps=400) as strip:
    light = lamp.Lamp(strip, name="Desk")
    lamp.Server(light, wifi="wifi.txt").run()

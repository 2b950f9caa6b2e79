"""A lamp of 60 pixels that phones and Home Assistant control.

A board needs wifi.txt: the network's name on its first line, and its password on the second.
docs/lamp.md has the steps.
"""

from ledchain import Strip, lamp
from ledchain_boards import wiring

with Strip(wiring.strip, 60, spi=wiring.strip_spi(), gamma=2.2, max_milliamps=400) as strip:
    light = lamp.Lamp(strip, name="Desk")
    lamp.Server(light).run()

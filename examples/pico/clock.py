"""A clock on a 64×32 HUB75 panel, with the date and a bar for the seconds."""

import time

from ledchain import colours, panels, text

with panels.hub75(
    64, 32, data=range(6), address=range(6, 11), clock=11, latch=12, enable=13, brightness=0.3
) as panel:
    while True:
        year, month, day, hour, minute, second = time.localtime()[:6]
        panel.clear()
        for line, y, colour, scale in (
            (f"{hour:02}:{minute:02}", 2, colours.ORANGE, 2),
            (f"{year}-{month:02}-{day:02}", 20, colours.CYAN, 1),
        ):
            width, _ = text.measure(line, scale=scale)
            panel.text(line, (panel.width - width) // 2, y, colour, scale=scale)
        panel.line(2, 30, 2 + second, 30, colours.BLUE)
        panel.show()
        panel.hold(0.2)

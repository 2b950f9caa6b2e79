"""A shop sign on two P10 panels: a heading that stays, above a message that scrolls."""

from ledchain import effects, panels, text

HEADING = "OPEN"
MESSAGE = "Fresh bread from 7:00 • Coffee 2 €"

with panels.p10(wide=2, data=3, clock=2, latch=4, enable=5, address=[6, 7], depth=4) as sign:
    width, _ = text.measure(HEADING)
    sign.text(HEADING, (sign.width - width) // 2, 0)

    marquee = text.Marquee(sign, MESSAGE, y=9)
    pacer = effects.Pacer(sign, 25)
    while True:
        marquee.step()
        pacer.wait()
        sign.show()

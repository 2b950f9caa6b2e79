"""One strip of 120 WS2812B pixels in two zones: a steady desk light, and a shelf that breathes."""

from ledchain import Strip, chips, colours, effects, layouts

with Strip(2, 120, chip=chips.WS2812B, brightness=0.5, gamma=2.2, max_milliamps=3000) as strip:
    desk = layouts.segment(strip, 0, 80)
    shelf = layouts.segment(strip, 80, 120)

    desk.fill((255, 200, 120))  # a warm white
    desk.intensity = 0.8
    breathe = effects.Breathe(shelf, colour=colours.BLUE)

    pacer = effects.Pacer(strip, 30)
    while True:
        breathe.step()
        pacer.wait()
        strip.show()

"""A lamp of 60 WS2812B pixels. A button picks the next light, and a knob dims it."""

from machine import ADC, Pin

from ledchain import Strip, chips, colours, effects

button = Pin(15, Pin.IN, Pin.PULL_UP)
knob = ADC(26)

with Strip(2, 60, chip=chips.WS2812B, max_milliamps=1500) as strip:
    rainbow = effects.Rainbow(strip)
    pacer = effects.Pacer(strip, 30)
    mode = 0
    was_down = False
    while True:
        down = button.value() == 0
        if down and not was_down:
            mode = (mode + 1) % 3
        was_down = down

        if mode == 0:
            strip.fill(colours.WARM_WHITE)
        elif mode == 1:
            rainbow.step()
        else:
            strip.clear()

        turned = knob.read_u16() / 65535
        strip.brightness = 0.4 * turned * turned
        pacer.wait()
        strip.show()

"""Prints the bytes that each call allocates once it has been used."""

import gc

from ledchain import colours, effects, layouts


def report(name, call):
    call()
    gc.collect()
    before = gc.mem_alloc()
    for _ in range(3):
        call()
    print(name, gc.mem_alloc() - before)


def steady(root):
    d = layouts.join(layouts.segment(root, 0, 4), layouts.segment(root, 4, 12))
    d = layouts.matrix(d, 4, 3, serpentine=True)
    other, palette = layouts.Canvas(4, 3), colours.Palette(colours.HEAT)
    rgb, indices, pacer = bytes(36), bytes(12), effects.Pacer(d, 300)
    report("show", lambda: d.show())
    report("rainbow", lambda: d.rainbow(-300))
    report("pixel", lambda: d.pixel(1, 1, colours.hsv(40, 200, 100)))
    report("line", lambda: d.line(-5, -2, 9, 4, 0x123456))
    report("rect", lambda: d.rect(1, 1, 9, 2, (1, 2, 3, 255)))
    report("circle", lambda: d.circle(1, 1, 2, 0x123456))
    report("blit", lambda: d.blit(other, 1, -1, transparent=(0, 0, 0, 255)))
    report("scroll", lambda: d.scroll(1, -1) or d.scroll(1, 1, wrap=True))
    report("fade", lambda: d.fade(0.1) or d.blend(other, 0.7))
    report("gradient", lambda: d.gradient(0, (9, 9, 9, 255)) or d.fill((1, 2, 3, 200)))
    report("load", lambda: d.load(rgb) or d.paint(indices, palette, 3))
    report("pacer", lambda: pacer.wait() or pacer.due())
    for name in ("Rainbow", "Comet", "Fire", "Twinkle", "Plasma", "Breathe", "Chase", "Wipe"):
        report(name, getattr(effects, name)(d).step)

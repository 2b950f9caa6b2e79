"""A strip of 60 pixels that xLights, FPP, LedFx or QLC+ drives over Wi-Fi, with a rainbow between.

Put wifi.txt on the board too: the network's name on its first line, and its password on the second.
"""

from ledchain import Strip, effects, lamp, stream
from ledchain_boards import wiring

wifi = lamp.WiFi("wifi.txt")
strip = Strip(wiring.strip, 60, spi=wiring.strip_spi(), brightness=0.25, max_milliamps=400)
with strip, stream.Receiver(strip, stream.DDP(), stream.E131(), stream.ArtNet()) as receiver:
    rainbow = effects.Rainbow(strip)
    while True:
        if not receiver.active:  # there is no show, so play an effect and look after the network
            rainbow.step()
            strip.show()
            wifi.poll()
        receiver.run(1 / 30)

"""Turns a strip into a ruler, so that its length can be read off its far end."""

from ledchain import Strip
from ledchain_boards import wiring

MOST = 300  # more pixels than the strip can have

print("Every 100th pixel is white, every other 10th is blue, and the rest are yellow.")
print("Length = 100 x whites + 10 x blues after the last white + yellows after the last mark.")
print("If the colours differ, run `ledchain doctor`. If the far end is dark, raise MOST.")

with Strip(wiring.strip, MOST, spi=wiring.strip_spi(), max_milliamps=300) as strip:
    for number in range(1, MOST + 1):
        if number % 100 == 0:
            strip[number - 1] = 0x404040
        else:
            # These look the same whether red or green goes first on the wire.
            strip[number - 1] = 0x060600 if number % 10 else 0x000040
    while True:
        strip.show()
        strip.hold(1)

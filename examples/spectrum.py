"""Sixteen bars follow what a microphone hears, on a 16 by 16 serpentine matrix of WS2818 pixels.

Try it with no board: ledchain run spectrum --sound song.wav
"""

from ledchain import Strip, effects, layouts, sound
from ledchain_boards import wiring

strip = Strip(wiring.strip, 256, spi=wiring.strip_spi(), brightness=0.2, gamma=2.2)
matrix = layouts.matrix(strip, 16, 16, serpentine=True)
with matrix, sound.Listener(wiring.microphone) as listener:
    bars, pacer = effects.Effect(matrix, "spectrum", sound=listener), effects.Pacer(matrix, 30)
    while True:
        bars.step()
        pacer.wait()
        matrix.show()

"""Built-in effects fade into one another, on a strip of 60 WS2818 pixels."""

from ledchain import Strip
from ledchain.effects import Pacer, Playlist
from ledchain_boards import wiring

with Strip(wiring.strip, 60, spi=wiring.strip_spi(), brightness=0.25, gamma=2.2) as strip:
    playlist = Playlist(strip, ["fire", "aurora", "comet", "confetti", "rainbow"], seconds=3)
    pacer = Pacer(strip, 30)
    while True:
        playlist.step()
        pacer.wait()
        strip.show()

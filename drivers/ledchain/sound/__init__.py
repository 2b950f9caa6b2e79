"""Light that follows sound. docs/sound.md shows how.

listener = Listener(26)
effect = effects.Effect(display, "spectrum", sound=listener)
"""

from ledchain.sound._listener import Listener as Listener

"""A strip of 60 pixels that Hyperion, HyperHDR, LedFx or Prismatik drives over USB.

Choose Adalight, Awa or TPM2 there. On CircuitPython, boot.py needs this line:
import usb_cdc; usb_cdc.enable(data=True)
"""

from ledchain import Strip, stream
from ledchain_boards import wiring

strip = Strip(wiring.strip, 60, spi=wiring.strip_spi(), max_milliamps=400)
with strip, stream.Receiver(strip, stream.Serial()) as receiver:
    receiver.run()

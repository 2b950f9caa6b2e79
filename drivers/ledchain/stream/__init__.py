"""Shows what lighting software sends, over the network or a serial port. See docs/streaming.md.

    with stream.Receiver(display, stream.DDP(), stream.Serial()) as receiver:
        receiver.run()

Each source loads when it is first used.
"""

from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain.stream._receiver import Receiver as Receiver

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain.stream._artnet import ArtNet as ArtNet
    from ledchain.stream._ddp import DDP as DDP
    from ledchain.stream._e131 import E131 as E131
    from ledchain.stream._serial import Serial as Serial
    from ledchain.stream._wled import WLED as WLED

_LATE = ("ArtNet", "DDP", "E131", "Serial", "WLED")

if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"ledchain.stream has no {name!r}")
        with Packing():  # to leave room in one piece for the buffers
            return getattr(getattr(late, name), name)

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(_LATE))

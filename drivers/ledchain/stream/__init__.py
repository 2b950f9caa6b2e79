"""Shows what lighting software sends, over the network or a serial port. See docs/streaming.md.

    with stream.Receiver(display, stream.DDP(), stream.Serial()) as receiver:
        receiver.run()

Each name loads when it is first used.
"""

from ledchain._core.loading import Packing, whole

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain.stream._artnet import ArtNet as ArtNet
    from ledchain.stream._ddp import DDP as DDP
    from ledchain.stream._e131 import E131 as E131
    from ledchain.stream._receiver import Receiver as Receiver
    from ledchain.stream._serial import Serial as Serial

_LAZY = ("ArtNet", "DDP", "E131", "Receiver", "Serial")


def _load(name: str) -> object:
    if name == "ArtNet":
        from ledchain.stream._artnet import ArtNet

        return ArtNet
    if name == "DDP":
        from ledchain.stream._ddp import DDP

        return DDP
    if name == "E131":
        from ledchain.stream._e131 import E131

        return E131
    if name == "Serial":
        from ledchain.stream._serial import Serial

        return Serial
    from ledchain.stream._receiver import Receiver

    return Receiver


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"ledchain.stream has no {name!r}")
        with Packing():  # the radio has taken much of the heap, and buffers are yet to come
            found = globals()[name] = whole(lambda: _load(name))
        return found

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | set(_LAZY))

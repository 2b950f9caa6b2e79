"""Reads a Pico W's sockets in the midst of a burst, which no ordinary Python can.

The radio's driver fetches every waiting packet in one go, and a socket drops all but the first
few. Only a hard interrupt gets in between. The fall of the radio's chip select is a safe moment
for one: the driver is then about to use its bus, so lwIP is not changing its lists of buffers.
The driver asks the radio for more after every packet, so the last is read too.
"""

# pyright: reportAttributeAccessIssue=false

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_RADIO_SELECT = 25
_readers: "list[Callable[[], None]]" = []


def add_reader(reader: "Callable[[], None]") -> bool:
    """Call `reader`, which must not allocate, between packets. False on any other board."""
    board = getattr(sys.implementation, "_machine", "")
    if sys.implementation.name != "micropython" or not ("Pico W" in board or "Pico 2 W" in board):
        return False
    _readers.append(reader)
    _set_handler(_on_select)
    return True


def remove_reader(reader: "Callable[[], None]") -> None:
    _readers.remove(reader)
    if not _readers:
        _set_handler(None)


def _set_handler(handler: "Callable[[object], None] | None") -> None:
    from machine import Pin

    Pin(_RADIO_SELECT).irq(handler, Pin.IRQ_FALLING if handler else 0, hard=True)


def _on_select(_pin: object) -> None:
    for reader in _readers:
        reader()

"""A long stream with packets lost, doubled and swapped, on desktop MicroPython."""

import ast
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

from compiled import run_micropython
from stream import packets

SENDERS = {
    "DDP": ("DDP", packets.ddp_frame),
    "DDP, a number a frame": ("DDP", partial(packets.ddp_frame, numbers="frames")),
    "E1.31": ("E131", packets.e131_frame),
    "Art-Net": ("ArtNet", packets.artnet_frame),
    "Art-Net, one counter": ("ArtNet", partial(packets.artnet_frame, numbers="shared")),
}
_PIXELS = 1020
_PACKET, _WHOLE, _DAMAGED = range(3)


class Result(NamedTuple):
    shown: int
    wrong: int  # frames that arrived unharmed, and were not on the display afterwards
    allocated: int


def soak(sender, frames, chance):
    """One packet in twenty is harmed. A swap may be with the first packet of the next frame."""
    name, make = SENDERS[sender]
    with tempfile.NamedTemporaryFile() as file:
        held = None
        for number in range(frames):
            level, is_whole = number % 255 + 1, held is None
            for packet in make(bytes([level]) * 3 * _PIXELS, number):
                harm = chance.randrange(60) if number > 2 and held is None else None
                out, held = [packet] + [held] * (held is not None), None
                if harm in (0, 1, 2):
                    out, held = (([], None), (out * 2, None), ([], packet))[harm]
                    is_whole = False
                for each in out:
                    file.write(bytes([_PACKET]) + len(each).to_bytes(2, "big") + each)
            file.write(bytes([_WHOLE if is_whole else _DAMAGED, 0, 1, level]))
        file.flush()
        source = (Path(__file__).parent / "device" / "soak.py").read_text("utf-8")
        printed = run_micropython(f"{source}\nprint(play({file.name!r}, {name!r}, {_PIXELS}))")
    return Result(*ast.literal_eval(printed))

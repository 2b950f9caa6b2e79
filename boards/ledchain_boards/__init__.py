"""Pin maps and default wiring, so that a program need hold no pin numbers.

    from ledchain_boards import wiring

    strip = Strip(wiring.strip, 60, spi=wiring.strip_spi())

`wiring` describes the board that the program runs on. To choose another, or to describe one that
is not known here, assign to it first. docs/boards.md lists every pin.

    ledchain_boards.wiring = ledchain_boards.named("feather_rp2040_scorpio")
    ledchain_boards.wiring = ledchain_boards.Wiring("my_board", strip=2)
"""

import sys

from ledchain_boards._boards import ALIASES, NAMES, wiring_of
from ledchain_boards._wiring import Wiring, has_machine

__all__ = ["NAMES", "Wiring", "named", "wiring"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    wiring: Wiring


def named(name: str) -> Wiring:
    """The default wiring of one of `NAMES`, whatever board this is."""
    if name not in NAMES:
        raise ValueError(f"name={repr(name)}: use one of {', '.join(NAMES)}")  # noqa: RUF010
    return wiring_of(name, globals())


def _identity() -> str:
    """What the runtime calls this board, such as "Raspberry Pi Pico2" or "RASPBERRY_PI_4B"."""
    if has_machine():
        return sys.implementation._machine.split(" with ")[0]
    try:
        import board
    except (ImportError, NotImplementedError):  # no Blinka, or a computer that it does not know
        return sys.platform
    return str(board.board_id)


def _detect() -> Wiring:
    identity = _identity()
    # The runtimes differ only in case, spaces and underscores.
    key = identity.lower().replace(" ", "").replace("_", "")
    model = key.replace("raspberrypi", "").replace("adafruit", "")
    for name in NAMES:
        if model == name.replace("_", ""):
            return named(name)
    # The first models' 26-pin header lacks pins that the wiring uses.
    early = model in ("a", "brev1", "brev2")
    if key.startswith("raspberrypi") and "pico" not in model and not early:
        return named("raspberry_pi")
    if key in ALIASES:
        return named(ALIASES[key])
    raise RuntimeError(
        f'no wiring is known for "{identity}". Describe the board before importing `wiring`:\n'
        "  import ledchain_boards\n"
        '  ledchain_boards.wiring = ledchain_boards.Wiring("my_board", strip=2)\n'
        'or assign ledchain_boards.named("pico") if it has the pins of one of: ' + ", ".join(NAMES)
    )


def _forget() -> None:
    """Drop the detected or assigned wiring, so that its next use detects afresh."""
    globals().pop("wiring", None)


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> Wiring:
        if name != "wiring":
            raise AttributeError(f"module 'ledchain_boards' has no attribute '{name}'")
        found = globals()["wiring"] = _detect()
        return found

    def __dir__() -> "list[str]":
        return sorted(set(globals()) | {"wiring"})

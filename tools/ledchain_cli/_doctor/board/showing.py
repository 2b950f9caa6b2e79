"""Shows a picture for as long as the computer keeps asking for it."""

import sys

import ledchain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ledchain import Display

    Stroke = tuple[str, tuple[object, ...]]

LIT, STAY, SILENT = "*", "+", "?"
_TURN_S = 0.05
_PATIENCE_TURNS = 30
_BLINK_TURNS = 6
BRIGHT, FAINT = 0.25, 0.01

if sys.implementation.name == "circuitpython":
    import supervisor

    def _has_input() -> bool:
        return bool(supervisor.runtime.serial_bytes_available)

else:
    import select

    def _has_input() -> bool:
        poll = select.poll()
        poll.register(sys.stdin, select.POLLIN)
        return bool(poll.poll(0))


def draw(display: "Display", strokes: "Sequence[Stroke]") -> None:
    for method, arguments in strokes:
        getattr(display, method)(*arguments)
    display.show()
    display.wait()


def show(
    make: "Callable[[], Display]", strokes: "Sequence[Stroke]", blink: bool, loose: "Sequence[int]"
) -> None:
    """Prints LIT. Any key but STAY ends it, and so does silence, after which it prints SILENT."""
    try:
        display = make()
        draw(display, strokes)
        print(LIT, end="")
        turn = heard = 0
        while turn - heard < _PATIENCE_TURNS:
            display.hold(_TURN_S)
            turn += 1
            if blink and turn % _BLINK_TURNS == 0:
                display.brightness = FAINT if turn // _BLINK_TURNS % 2 else BRIGHT
                display.show()
            while _has_input():
                if sys.stdin.read(1) != STAY:
                    return
                heard = turn
    finally:
        ledchain.deinit_all()
        let_go(loose)
    print(SILENT, end="")


def let_go(gpios: "Sequence[int]") -> None:
    """Any of these may really be enable, so leave none driven low. CircuitPython never does."""
    if sys.implementation.name == "micropython":
        from machine import Pin

        for gpio in gpios:
            Pin(gpio, Pin.IN, Pin.PULL_UP)

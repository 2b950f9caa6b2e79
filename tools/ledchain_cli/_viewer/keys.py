"""Keys of the terminal that work the script's buttons and knobs."""

import builtins
import os
import re
import select
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from ledchain_mocks.simulator import Simulation

_BUTTON_KEYS = "asdfghjklqwertyuiopzxcvbnm"
_KNOB_KEYS = (("left", "right"), ("down", "up"), ("1", "2"), ("3", "4"), ("5", "6"), ("7", "8"))
_KNOB_STEP = 0.05
_KEY = re.compile(r"(?s)\x1b(?:O|\[[0-9;]*).|\xe0.|.")
_ARROWS = {
    prefix + code: name
    for prefix, codes in (("\x1b[", "ABCD"), ("\x1bO", "ABCD"), ("\xe0", "HPMK"))
    for code, name in zip(codes, ("up", "down", "right", "left"), strict=True)
}


class Keys:
    """The keyboard is left alone until the script has opened an input."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation
        self._held: set[tuple[int, ...]] = set()
        self._actions: dict[str, Callable[[], None]] = {}
        self._taken = ExitStack()

    @contextmanager
    def listening(self) -> Iterator[None]:
        ask = builtins.input

        def ask_with_echo(prompt: object = "", /) -> str:
            self._hand_back()
            return ask(prompt)

        builtins.input = ask_with_echo
        try:
            yield
        finally:
            builtins.input = ask
            self._hand_back()

    def serve(self) -> list[str]:
        """Act on what has been typed, and say what each key does."""
        if self._simulation.awaits_typing:
            self._hand_back()
            return []
        if self._simulation.attended:
            for key in _KEY.findall(_typed()):
                if action := self._actions.get(_ARROWS.get(key) or key):
                    action()
        legend = self._assign()
        if legend and not self._simulation.attended:
            self._taken.enter_context(_unbuffered())
            self._simulation.attended = True
        return legend

    def _hand_back(self) -> None:
        self._simulation.attended = False
        self._taken.close()

    def _assign(self) -> list[str]:
        simulation, legend = self._simulation, list[str]()
        self._actions = {}
        letters, pairs = iter(_BUTTON_KEYS), iter(_KNOB_KEYS)
        for kind, pins, position in simulation.controls():
            name = f"{kind} GP{'+'.join(map(str, pins))}"
            if kind in ("button", "pad"):
                if key := next(letters, None):
                    self._actions[key] = partial(simulation.press, pins)
                    self._actions[key.upper()] = partial(self._toggle, pins)
                    legend.append(f"[{key}] {name}" + " down" * bool(position))
            elif pair := next(pairs, None):
                move = self._turn if kind == "knob" else simulation.rotate
                for key, step in zip(pair, (-1, 1), strict=True):
                    self._actions[key] = partial(move, pins, step)
                share = f" {position:.0%}" * (kind == "knob")
                legend.append(f"[{'/'.join(pair)}] {name}{share}")
        return legend + ["Shift holds"] * ("A" in self._actions)

    def _toggle(self, pins: tuple[int, ...]) -> None:
        self._held ^= {pins}
        self._simulation.hold(pins, pins in self._held)

    def _turn(self, pins: tuple[int, ...], step: int) -> None:
        [knob] = (each for each in self._simulation.controls() if each.pins == pins)
        position = round(knob.position + step * _KNOB_STEP, 6)
        self._simulation.turn(pins[0], min(1, max(0, position)))


def has_keyboard() -> bool:
    """A job in the background would be stopped if it touched the terminal."""
    if not (sys.stdin and sys.stdin.isatty()):
        return False
    try:
        return sys.platform == "win32" or os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except OSError:
        return False


@contextmanager
def _unbuffered() -> Iterator[None]:
    """Keys arrive at once and unechoed. Ctrl-C works as ever."""
    if sys.platform == "win32":
        yield
        return
    import termios
    import tty

    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin)
    try:
        yield
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, before)


def _typed() -> str:
    if sys.platform == "win32":
        import msvcrt

        return "".join(msvcrt.getwch() for _ in iter(msvcrt.kbhit, False))
    if not select.select([sys.stdin], [], [], 0)[0]:
        return ""
    return os.read(sys.stdin.fileno(), 1024).decode("ascii", "ignore")

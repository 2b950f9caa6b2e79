"""The raw REPL of a MicroPython or CircuitPython board."""

import ast
import io
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from ledchain_cli._deploy.discovery import find_board
from ledchain_cli.errors import CommandError

_PROGRAMS = Path(__file__).with_name("board")
_NAMES = ("Chain", "Panel", "Strip", "chips", "layouts", "panels")
_TIMEOUT_S = 60
_KNOCKS = 8
_HEARTBEAT_S = 0.25
_LIT, _STAY, _SILENT, _GO = b"*", b"+", b"?", b"-"  # as board/showing.py has them
_END, _CTRL_C = b"\x04", b"\x03"
_TITLE = re.compile(r"\x1b\].*?\x1b\\")  # CircuitPython sets the terminal's at any time

_Result = TypeVar("_Result")
Stroke = tuple[str, tuple[object, ...]]


class Picture(NamedTuple):
    """`make` is the call that makes a display, and each stroke one of its methods with arguments.

    blink: go bright and faint by turns. loose: pins of which any may really be enable.
    """

    make: str
    strokes: Sequence[Stroke]
    blink: bool = False
    loose: Sequence[int] = ()


class BoardError(CommandError):
    """Code on the board raised."""

    @property
    def is_out_of_memory(self) -> bool:
        return str(self).startswith("MemoryError")

    @property
    def lacks_a_module(self) -> bool:
        return "no module named 'ledchain" in str(self)


class Board:
    def __init__(self, transport: SerialTransport) -> None:
        self._transport = transport
        self._loaded: set[str] = set()

    def reset(self) -> None:
        """Free the heap and the pins. The user's program does not start."""
        self._loaded.clear()
        with self._talking(), redirect_stdout(io.StringIO()):  # mpremote prints what it heard
            self._transport.enter_raw_repl(timeout_overall=_TIMEOUT_S)

    def load(self, program: str) -> None:
        """Run a file of board/, unless it has been run since the last reset."""
        if program not in self._loaded:
            self.run((_PROGRAMS / f"{program}.py").read_text("utf-8"))
            self._loaded.add(program)

    def run(self, code: str) -> str:
        with self._talking():
            printed, traceback = self._transport.exec_raw(code, timeout=_TIMEOUT_S)
        _raise_if(traceback)
        return _TITLE.sub("", printed.decode(errors="replace"))

    def evaluate(self, expression: str, kind: type[_Result]) -> _Result:
        printed = self.run(f"print(repr({expression}))")
        with suppress(SyntaxError, ValueError):
            if isinstance(value := ast.literal_eval(printed.strip()), kind):
                return value
        raise CommandError(f"something else is printing on the board: {printed[:60]!r}")

    @contextmanager
    def showing(self, picture: Picture) -> Iterator[None]:
        """The board shows `picture` meanwhile. It goes dark by itself if the heartbeat stops."""
        self.load("showing")
        transport, over = self._transport, threading.Event()
        make, *others = picture
        modules = "".join(f"from ledchain import {name}\n" for name in _NAMES if name in make)
        with self._talking():
            transport.exec_raw_no_follow(f"{modules}show(lambda: {make}, *{others!r})")
            while (mark := transport.serial.read(1)) != _LIT:
                if mark == _END:
                    _raise_if(transport.read_until(1, _END))
                if not mark:
                    raise TransportError
        heart = threading.Thread(target=self._beat, args=(over,), daemon=True)
        heart.start()
        try:
            yield
        finally:
            over.set()
            heart.join()
            with self._talking():
                transport.serial.write(_GO)
                printed, traceback = transport.follow(_TIMEOUT_S)
                transport.serial.write(_CTRL_C)  # drops any keys that came too late
        _raise_if(traceback)
        if _SILENT in printed:
            raise CommandError("the board went dark, as this computer was silent: run this again")

    def _beat(self, over: threading.Event) -> None:
        with suppress(OSError):  # `showing` meets the same fault, and reports it
            while not over.wait(_HEARTBEAT_S):
                self._transport.serial.write(_STAY)

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except (OSError, TransportError):
            raise CommandError(
                f"the board on {self._transport.device_name} stopped answering. Check its cable,"
                " and that the LEDs have a supply of their own."
            ) from None


def _raise_if(traceback: bytes) -> None:
    if lines := traceback.rstrip(_END).decode(errors="replace").strip().splitlines():
        raise BoardError(lines[-1])


@contextmanager
def connect(port: str) -> Iterator[Board]:
    """Stop the board's program. It is not started again, so the LEDs stay dark."""
    try:
        transport = SerialTransport(port, timeout=_TIMEOUT_S)
    except (TransportError, ValueError):
        raise CommandError(
            f"cannot open {port}. Check the name and your permission to use it, and close "
            "any editor or terminal that has it open."
        ) from None
    try:
        _knock(transport)
        board = Board(transport)
        board.reset()
        yield board
    finally:
        with suppress(OSError):
            transport.serial.write(_CTRL_C)
            transport.exit_raw_repl()
        with suppress(OSError):
            transport.close()


def _knock(transport: SerialTransport) -> None:
    """CircuitPython swallows a key on its way into the REPL."""
    for _ in range(_KNOCKS):
        with suppress(OSError, TransportError), redirect_stdout(io.StringIO()):
            transport.enter_raw_repl(soft_reset=False, timeout_overall=1)
            return
    raise CommandError(
        f"neither MicroPython nor CircuitPython answers on {transport.device_name}."
        " Reset the board and try again."
    )


def find_port() -> str:
    """The console of the one board that is plugged in."""
    usb = (port for port in list_ports.comports() if port.vid is not None)
    ports = sorted(usb, key=lambda port: (len(port.device), port.device))
    with suppress(CommandError, OSError):
        found = find_board()
        if isinstance(found, str):
            return found
        # CircuitPython writes its USB serial number there. Its console is the first of its ports.
        facts = (found / "boot_out.txt").read_text(errors="replace")
        for port in ports:
            if port.serial_number and f"UID:{port.serial_number.upper()}" in facts:
                return port.device
    if not ports:
        raise CommandError(
            "found no board. Plug one in with a cable that carries data, or name it with --port."
        )
    choices = (f"--port {port.device}  ({port.description})" for port in ports)
    raise CommandError("\n  ".join(["cannot tell which board you mean. Choose one:", *choices]))

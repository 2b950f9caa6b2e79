"""Shows a run on standard output: live on a terminal, or as plain text down a pipe."""

import io
import os
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import TextIO

from ledchain_cli._viewer import text
from ledchain_cli._viewer.colours import exposed
from ledchain_cli._viewer.keys import Keys, has_keyboard
from ledchain_cli._viewer.places import TURN_SECONDS
from ledchain_mocks import real_sleep
from ledchain_mocks.simulator import Picture, Simulation

_DRAW_SECONDS = 1 / 60
_SHORTEST_SLEEP = 0.002
_LONGEST_LAG = 0.1  # time lost beyond this is not made up by running fast
_ERASE_BELOW, _ERASE_RIGHT = "\x1b[J", "\x1b[K"
_TAKE_OVER, _HAND_BACK = "\x1b[?25l", "\x1b[0m\x1b[?7h\x1b[?25h"
_BEGIN_UPDATE, _END_UPDATE = "\x1b[?2026h", "\x1b[?2026l"  # no tearing, where it is understood
_NO_WRAP, _WRAP = "\x1b[?7l", "\x1b[?7h"


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def open_screen(simulation: Simulation, limited: bool) -> "Terminal | Pipe":
    if not is_terminal(sys.stdout):
        return Pipe(simulation, sys.stdout, limited)
    # With a buffer of its own: under `python -u`, a signal would cut a long write short.
    buffered = open(sys.stdout.fileno(), "wb", closefd=False)  # noqa: SIM115
    stream = io.TextIOWrapper(buffered, sys.stdout.encoding, "replace")
    return Terminal(simulation, stream, Keys(simulation) if has_keyboard() else None)


class Terminal:
    """Redraws in place, and holds the board's time to real time.

    The cursor rests at the picture's top left, so what the script prints scrolls away above it.
    """

    def __init__(self, simulation: Simulation, stream: TextIO, keys: Keys | None = None) -> None:
        self.draws = 0
        self._keys = keys
        self._simulation = simulation
        self._stream = stream
        unicode = (stream.encoding or "").lower().replace("-", "") == "utf8"
        self._colour = unicode and not os.environ.get("NO_COLOR")
        self._origin = time.perf_counter()
        self._next_draw = 0.0
        self._peak = 0
        self._lines: list[str] = []
        self._unfinished = ""
        self._is_prompting = False

    @contextmanager
    def showing(self) -> Iterator[None]:
        prints = _Prints(self)
        with ExitStack() as stack:
            stack.enter_context(redirect_stdout(prints))
            if sys.stderr.isatty():
                stack.enter_context(redirect_stderr(prints))
            if self._keys:
                stack.enter_context(self._keys.listening())
            self._stream.write(_TAKE_OVER)
            try:
                yield
            finally:
                self._pass_prompt()
                unfinished = self._unfinished + "\n" if self._unfinished else ""
                self._stream.write(f"\r{_HAND_BACK}{_ERASE_BELOW}{unfinished}")
                self._stream.flush()

    def tick(self) -> None:
        now = time.perf_counter()
        if now >= self._next_draw:
            self._next_draw = max(self._next_draw + _DRAW_SECONDS, now + _DRAW_SECONDS / 2)
            self._draw()
            now = time.perf_counter()
        lead = self._simulation.seconds - (now - self._origin)
        if lead > _SHORTEST_SLEEP:
            real_sleep(lead)
        elif lead < -_LONGEST_LAG:
            self._origin -= lead + _LONGEST_LAG

    def finish(self, pictures: list[Picture]) -> None:
        self._stream.writelines(f"{line}\n" for line in self._fit(pictures))
        self._stream.flush()

    def print(self, printed: str) -> None:
        self._pass_prompt()
        lines, newline, self._unfinished = (self._unfinished + printed).rpartition("\n")
        if newline:
            self._stream.write(f"\r{_ERASE_BELOW}{lines}\n")
            self._put(self._lines)

    def _fit(self, pictures: list[Picture], legend: Sequence[str] = ()) -> list[str]:
        self._peak = max([self._peak, *(int(picture.levels.max()) for picture in pictures)])
        if self._colour:
            pictures = [exposed(each, self._peak) for each in pictures]
        columns, rows = shutil.get_terminal_size()
        columns, rows = columns or 80, rows or 24  # Python 3.10 passes on an unknown size as 0
        # The last column stays free: erasing to the right of it would take its own cell too.
        columns = max(1, columns - 1)
        below = text.flowed(legend, columns)[: rows // 3]
        rows, turn = max(1, rows - 2 - len(below)), self._simulation.seconds / TURN_SECONDS
        return text.fitted(pictures, columns, rows, self._colour, turn) + below

    def _pass_prompt(self) -> None:
        """Once it is answered, Enter has left the prompt and its echo above the cursor."""
        if self._is_prompting and not self._simulation.awaits_typing:
            self._is_prompting, self._unfinished, self._lines = False, "", self._lines[1:]

    def _draw(self) -> None:
        self._pass_prompt()
        lines = self._fit(self._simulation.pictures(), self._keys.serve() if self._keys else ())
        if self._unfinished:
            lines.insert(0, self._unfinished.rpartition("\r")[2])
        is_prompting = bool(self._keys and self._unfinished and self._simulation.awaits_typing)
        if lines != self._lines or is_prompting != self._is_prompting:
            self._is_prompting = is_prompting
            self.draws += 1
            self._put(lines)

    def _put(self, lines: list[str]) -> None:
        self._lines = lines
        if lines:
            body = "".join(f"{line}{_ERASE_RIGHT}\n" for line in lines)
            picture = f"\r{_NO_WRAP}{body}{_ERASE_BELOW}{_WRAP}\x1b[{len(lines)}A"
            picture += f"\x1b[{len(lines[0])}C" * self._is_prompting
            self._stream.write(_BEGIN_UPDATE + picture + _END_UPDATE)
        self._stream.flush()


class _Prints(io.TextIOBase):
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal

    def write(self, printed: str) -> int:
        self._terminal.print(printed)
        return len(printed)


class Pipe:
    """Runs flat out, and prints the last picture. With no limit, it prints one a second too."""

    def __init__(self, simulation: Simulation, stream: TextIO, limited: bool) -> None:
        self._simulation = simulation
        self._stream = stream
        self._next_second = float("inf") if limited else 1.0
        self._frames: list[int] = []

    @contextmanager
    def showing(self) -> Iterator[None]:
        yield

    def tick(self) -> None:
        if self._simulation.seconds >= self._next_second:
            self._next_second = self._simulation.seconds + 1
            pictures = self._simulation.pictures()
            if (frames := [picture.frames for picture in pictures]) != self._frames:
                self._frames = frames
                self.finish(pictures)

    def finish(self, pictures: list[Picture]) -> None:
        self._stream.writelines(f"{line}\n" for line in text.plain(pictures))
        self._stream.flush()
